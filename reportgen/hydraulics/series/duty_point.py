"""Finds the flow at which a line runs."""

import math
from collections.abc import Callable
from dataclasses import replace
from itertools import count

from reportgen.hydraulics.liquid import Properties
from reportgen.hydraulics.losses import jump_flows
from reportgen.hydraulics.restart import Restart
from reportgen.hydraulics.series.flow import SeriesFlow
from reportgen.hydraulics.solution import ROUNDING, Duty, Installation, Solution, Stall
from reportgen.physics.roots import root

# This share of the flow is a step aside, to look at one side of a jump.
_ASIDE = 1e-7
# Pump and line that differ by more than this share of the pump's pressure have met in a jump.
_MISMATCH = 1e-5
# In Pa: a line that is this near to balance at the flow of another has the same losses.
_SAME = 1e-4
# A trickle is this share of the curve's largest flow. A yield stress resists even that in full.
_TRICKLE = 1e-6
# In m/s: the flow of a line without a pump is sought between these.
_CREEP, _FASTEST = 1e-4, 1e3
# A long curve is searched at this many of its points.
_MOST_CURVE_POINTS = 12

AtFlow = Callable[..., SeriesFlow]


def duty_point(installation: Installation, fluid: Properties, margin: float, guess: float) -> SeriesFlow:
    """Return the line at its duty point. A `guess` at the flow is kept if it balances, saving the search."""
    pipework = installation.pipework

    def line_at(flow: float, duty: Duty = "steady") -> SeriesFlow:
        return SeriesFlow(installation, fluid, flow, margin, duty)

    if pipework.runs_by_itself:
        return _by_itself(line_at, installation, fluid)
    low, high = installation.flow_range
    if pipework.fixed_flow is not None:
        flow = _throttled(line_at, pipework.fixed_flow) if pipework.is_at_limit else pipework.fixed_flow
        if flow < low * (1 - 1e-9):
            return line_at(flow, "below-curve")
        return line_at(flow, "beyond-curve" if flow > high * (1 + 1e-9) else "steady")
    if low < guess < high and abs((same := line_at(guess)).surplus()) < _SAME:
        return same
    start = max(low, high * _TRICKLE)
    if low >= high or line_at(start).surplus() <= 0 or installation.fill_shortfall(fluid) > 0:
        return line_at(low, "below-curve") if low else line_at(0.0, "no-delivery")
    ends = [*(flow for flow in _kinks(installation, fluid) if start < flow < high), high]
    # Few lines run slack, and finding out costs more than the losses do.
    if_full = _lowest_balance(line_at, SeriesFlow.surplus_if_full, start, ends)
    return _lowest_balance(line_at, SeriesFlow.surplus, start, ends) if if_full.slack_loss else if_full


def _throttled(line_at: AtFlow, flow: float) -> float:
    """Return the flow, reduced where thicker slurry would overload a pump that runs at its limit."""

    def overload(trial: float) -> float:
        loads = []
        for duty in line_at(trial).duties:
            if specified := duty.pump.specified:
                loads.append(duty.demand / (specified.most_at_flow or math.inf))
                loads.append((duty.shaft_power(extra=duty.filling) or 0.0) / specified.most_power)
        return max(loads) - 1

    if overload(flow) <= 1e-9 or overload(_TRICKLE * flow) >= 0:
        return flow
    return (1 - _ASIDE) * root(overload, _TRICKLE * flow, flow, tolerance=1e-9)


def _narrowest_area(installation: Installation) -> float:
    return min(pipe.section.area for pipe in installation.pipework.pipes)


def _by_itself(line_at: AtFlow, installation: Installation, fluid: Properties) -> SeriesFlow:
    """Return the flow that takes up all of the head. A siphon does not start by itself."""
    area = _narrowest_area(installation)
    start, high = _CREEP * area, _FASTEST * area
    can_fill = installation.is_filled or installation.fill_shortfall(fluid) <= ROUNDING
    if line_at(start).surplus() <= 0 or not can_fill:
        return line_at(0.0, "no-delivery")
    kinks = (flow for flow in _kinks(installation, fluid) if start < flow < high)
    return _lowest_balance(line_at, SeriesFlow.surplus, start, sorted({*kinks, area, 4 * area, high}))


def _lowest_balance(
    line_at: AtFlow, surplus: Callable[[SeriesFlow], float], start: float, ends: list[float]
) -> SeriesFlow:
    """Return the line at the lowest flow without a surplus. Between the `ends` its need rises smoothly."""
    for end in ends:
        if surplus(line_at(end)) <= 0:
            break
        start = end
    else:
        return line_at(start, "beyond-curve")
    balanced = line_at(root(lambda flow: surplus(line_at(flow)), start, end, tolerance=1e-11))
    scale = max(sum(balanced.curve_pressures.values()) or balanced.loss(), 1.0)
    if abs(surplus(balanced)) > _MISMATCH * scale:
        return line_at(balanced.flow * (1 + _ASIDE), "transition")
    return balanced


def _kinks(installation: Installation, fluid: Properties) -> list[float]:
    """Return the flows at which a pump's curve bends or a pipe's loss jumps."""
    pipework = installation.pipework
    flows = {
        flow / pump.share
        for pump, curve in installation.curves.items()
        for flow in curve.flows[:: 1 + len(curve.flows) // _MOST_CURVE_POINTS]
    }
    for section, share in {(pipe.section, pipe.share) for pipe in pipework.pipes}:
        jumps = jump_flows(section, fluid.rheology, pipework.line.method)
        flows |= {flow / share * (1 + side * _ASIDE) for flow in jumps for side in (-1, 1)}
    return sorted(flows)


def stall_of(solution: Solution) -> Stall:
    installation = solution.installation
    shortfall = installation.fill_shortfall(solution.fluid)
    if solution.pipework.runs_by_itself:
        creeping = SeriesFlow.like(solution, _CREEP * _narrowest_area(installation))
        return Stall("stands-still", max(shortfall, -creeping.surplus()), 0.0, "Pa")
    if solution.duty != "no-delivery":
        low, high = installation.flow_range
        return Stall(solution.duty, solution.flow, low if solution.duty == "below-curve" else high, "m3/s")
    restart = Restart(installation, solution.streams.steps, solution.fluid, solution.margin)
    to_start = restart.needed(stress=solution.fluid.rheology.yield_stress)
    given = solution.curve_pressure
    return Stall("no-delivery", max(given + shortfall, to_start), given, "Pa")


def capacity(line: SeriesFlow) -> float:
    """Return the most flow that the head of a line without a pump carries, with that fluid and margin."""

    def spare(share: float) -> float:
        return -replace(line, flow=share * line.flow).pump_needed

    if line.pipework.runs_by_itself:
        return line.flow
    if spare(_TRICKLE) <= 0:
        return 0.0
    high = next(share for share in (4.0**power for power in count()) if spare(share) <= 0)
    return line.flow * root(spare, _TRICKLE, high, tolerance=1e-9)
