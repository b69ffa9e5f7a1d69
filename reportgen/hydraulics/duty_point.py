"""Finds the flow at which a line settles."""

import math
from collections.abc import Callable
from dataclasses import replace
from itertools import count

import numpy as np

from reportgen.case.route import DisplacementPump, SpecifiedPump
from reportgen.formula.formula import Array
from reportgen.hydraulics.grade_line import DUST
from reportgen.hydraulics.liquid import Properties
from reportgen.hydraulics.losses import jump_flows
from reportgen.hydraulics.network.layout import NetworkLayout
from reportgen.hydraulics.network.operation import NetworkOperation
from reportgen.hydraulics.network.steady import settle_network
from reportgen.hydraulics.operation import Duty, Installation, Operation
from reportgen.physics.roots import root

# How far to step aside to look at one side of a jump.
_ASIDE = 1e-7
# Pump and line that differ by more than this share of the pump's pressure have met in a jump.
_MISMATCH = 1e-5
# In Pa: a line that is this near to balance at the flow of another has the same losses.
_SAME = 1e-4
# A trickle, as a share of the curve's largest flow: a yield stress resists even that in full.
_TRICKLE = 1e-6
# In m/s: a line without a pump is searched between these.
_CREEP, _FASTEST = 1e-4, 1e3
# A long curve is searched at this many of its points.
_MOST_CURVE_POINTS = 12


def settle(
    installation: Installation, fluid: Properties, margin: float = 0.0, known: float = 0.0
) -> Operation:
    """`known` is the duty point of a like line. It is kept if it holds here too, which saves the search."""
    layout = installation.layout
    if isinstance(layout, NetworkLayout):
        return settle_network(installation, fluid, margin)

    def at(flow: float, duty: Duty = "steady") -> Operation:
        return Operation(installation, fluid, flow, margin, duty)

    if layout.runs_by_itself:
        return _by_itself(at, installation, fluid)
    low, high = flow_range(installation)
    if layout.fixed_flow is not None:
        flow = _throttled(at, layout.fixed_flow) if layout.is_at_limit else layout.fixed_flow
        return at(
            flow,
            "below-curve"
            if flow < low * (1 - 1e-9)
            else "beyond-curve"
            if flow > high * (1 + 1e-9)
            else "steady",
        )
    if low < known < high and abs((same := at(known)).surplus()) < _SAME:
        return same
    start = max(low, high * _TRICKLE)
    if low >= high or at(start).surplus() <= 0 or fill_shortfall(at(start)) > 0:
        return at(low, "below-curve") if low else at(0.0, "no-delivery")
    ends = [*(flow for flow in _landmarks(installation, fluid) if start < flow < high), high]
    # Few lines run slack, and finding out costs more than the losses do.
    found = _lowest_balance(at, Operation.surplus_if_full, start, ends)
    return _lowest_balance(at, Operation.surplus, start, ends) if found.slack_loss else found


def _throttled(at: Callable[[float], Operation], flow: float) -> float:
    """A pump that gives all that it may, gives less flow when the slurry is thicker than it was set for."""

    def overload(trial: float) -> float:
        specified = [
            (it, pump) for it in at(trial).pumps if isinstance(pump := it.station.pump, SpecifiedPump)
        ]
        shares = [it.demand / (pump.most_at_flow or math.inf) for it, pump in specified]
        shares += [(it.shaft_power(extra=it.filling) or 0.0) / pump.most_power for it, pump in specified]
        return max(shares) - 1

    if overload(flow) <= 1e-9 or overload(_TRICKLE * flow) >= 0:
        return flow
    return (1 - _ASIDE) * root(overload, _TRICKLE * flow, flow, tolerance=1e-9)


def _by_itself(at: Callable[..., Operation], installation: Installation, fluid: Properties) -> Operation:
    """The flow that takes up all of the head. A siphon does not start by itself."""
    unit = min(run.section.area for run in installation.layout.runs)
    start, high = creeping(at(0.0)).flow, _FASTEST * unit
    if at(start).surplus() <= 0 or (not installation.layout.is_filled and fill_shortfall(at(start)) > DUST):
        return at(0.0, "no-delivery")
    ends = sorted(
        {*(it for it in _landmarks(installation, fluid) if start < it < high), unit, 4 * unit, high}
    )
    return _lowest_balance(at, Operation.surplus, start, ends)


def creeping(operation: Operation) -> Operation:
    """A line without a pump, at the least flow that counts as running."""
    return replace(operation, flow=_CREEP * min(run.section.area for run in operation.layout.runs))


def _lowest_balance(
    at: Callable[[float], Operation], surplus: Callable[[Operation], float], start: float, ends: list[float]
) -> Operation:
    """Between the `ends` the line's need rises smoothly, so the first change of sign is the lowest."""
    for end in ends:
        if surplus(at(end)) <= 0:
            break
        start = end
    else:
        return replace(at(start), duty="beyond-curve")
    found = at(root(lambda flow: surplus(at(flow)), start, end, tolerance=1e-11))
    if abs(surplus(found)) > _MISMATCH * max(sum(found.centrifugal_pressures.values()) or found.loss(), 1.0):
        return replace(at(found.flow * (1 + _ASIDE)), duty="transition")
    return found


def flow_range(installation: Installation) -> tuple[float, float]:
    """The line's flows that every pump curve covers."""
    curves = installation.curves.items()
    return (
        max((curve.flows[0] / station.share for station, curve in curves), default=0.0),
        min((curve.flows[-1] / station.share for station, curve in curves), default=math.inf),
    )


def _landmarks(installation: Installation, fluid: Properties) -> list[float]:
    layout = installation.layout
    method = layout.line.method
    flows = {
        flow / station.share
        for station, curve in installation.curves.items()
        for flow in curve.flows[:: 1 + len(curve.flows) // _MOST_CURVE_POINTS]
    }
    for section, share in {(run.section, run.share) for run in layout.runs}:
        jumps = jump_flows(section, fluid.rheology, method)
        flows |= {flow / share * (1 + side * _ASIDE) for flow in jumps for side in (-1, 1)}
    return sorted(flows)


def standstill_pressures(operation: Operation, *, highest: bool) -> Array | None:
    """At the layout's points, with the pumps running against a closed outlet.

    None if a relief valve is unknown.

    With `highest`, a centrifugal pump gives the top of its curve, without derating.
    """
    if isinstance(operation, NetworkOperation):
        return operation.at_standstill(highest)
    layout = operation.layout
    pressures = layout.line.inlet_pressure - operation.weight * layout.point_level
    added = 0.0
    for station in layout.stations:
        if isinstance(station.pump, DisplacementPump):
            if not station.pump.max_pressure:
                return None
            inlet = layout.line.inlet_pressure + added - operation.weight * station.level
            gain = max(station.pump.max_pressure - inlet, 0.0)
        else:
            gain = operation.shut_off(station, highest)
        added += gain
        pressures = pressures + np.where(layout.point_position > station.position, gain, 0.0)
    result: Array = pressures
    return result


def fill_shortfall(operation: Operation) -> float:
    """How much pressure the pumps lack to lift the liquid to the highest point beyond them."""
    pressures = standstill_pressures(operation, highest=False)
    discharge = ~operation.layout.point_is_suction
    return 0.0 if pressures is None or not discharge.any() else max(-float(pressures[discharge].min()), 0.0)


def telling_flow(operation: Operation) -> float:
    """Its own, or where nothing flows the middle of the pumps' curves, or else a metre a second."""
    middles = (curve.flows[-1] / 2 for curve in operation.installation.curves.values())
    return operation.flow or max(middles, default=operation.layout.runs[0].section.area)


def capacity(operation: Operation) -> float:
    """Of a line without a pump, the most flow that its head carries, with that fluid and margin."""

    def spare(share: float) -> float:
        return -replace(operation, flow=share * operation.flow).pump_needed

    if operation.layout.runs_by_itself or spare(_TRICKLE) <= 0:
        return operation.flow if operation.layout.runs_by_itself else 0.0
    high = next(share for share in (4.0**power for power in count()) if spare(share) <= 0)
    return operation.flow * root(spare, _TRICKLE, high, tolerance=1e-9)
