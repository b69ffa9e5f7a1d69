"""Traces the curves behind the charts that every line gets."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import islice

import numpy as np

from reportgen.advice.trial_lines import with_flow
from reportgen.case.fluids import Rheogram
from reportgen.case.route import CentrifugalPump
from reportgen.checks.rating import ratings
from reportgen.checks.strength import within_relief
from reportgen.engine.band import operations_at_ends
from reportgen.engine.by_length import flow_by_length
from reportgen.engine.transients import surge_curves
from reportgen.errors import Unsolvable
from reportgen.formula.formula import Array
from reportgen.hydraulics.duty_point import flow_range
from reportgen.hydraulics.gas_study import GasStudy
from reportgen.hydraulics.layout import Layout
from reportgen.hydraulics.liquid import Properties, plain_water
from reportgen.hydraulics.liquid_study import LiquidStudy
from reportgen.hydraulics.network.operation import NetworkOperation
from reportgen.hydraulics.pump_curve import characteristic
from reportgen.hydraulics.terrain import Track
from reportgen.messages import Message
from reportgen.results.curves import Curve, FlowCurve, LineCurves, LongSection, PumpAndSystem, Shade
from reportgen.units import ATMOSPHERE

_POINTS = 48
_MOST_WALLS, _MOST_PUMPS = 20, 6


def liquid_curves(study: LiquidStudy) -> LineCurves:
    expected, has_pumps = study.expected, bool(study.layout.stations)
    if isinstance(expected, NetworkOperation):
        return LineCurves(
            losses=(),
            long_section=_liquid_section(study) if expected.delivers else None,
            flow_curve=_flow_curve(study) if isinstance(study.line.fluid, Rheogram) else None,
            surges=surge_curves(study),
            pumps=tuple(islice(_pump_curves(study), _MOST_PUMPS)),
        )
    losses = _liquid_losses(study) if expected.flow else ()
    return LineCurves(
        losses=losses,
        loss_band=_around(losses[0], study, lambda flow, fluid: study.at(flow, fluid).loss())
        if losses
        else None,
        long_section=_liquid_section(study)
        if expected.delivers and (study.line.checks or has_pumps)
        else None,
        pump_and_system=_pump_and_system(study) if has_pumps else None,
        flow_curve=_flow_curve(study) if study.line.fluid.type != "water" else None,
        surges=surge_curves(study),
        by_length=flow_by_length(study) if study.line.checks else None,
    )


def _pump_curves(study: LiquidStudy) -> Iterator[Curve]:
    """Also of those that stand still in this situation."""
    density = study.properties.rheology.density
    for station in study.layout.stations:
        if isinstance(station.pump, CentrifugalPump):
            curve = characteristic(station.pump)
            flows = np.linspace(curve.flows[0], curve.flows[-1], _POINTS).tolist()
            pressures = (curve.pressure(curve.nearest(it), density, study.gravity) for it in flows)
            yield Curve.through(station.label, flows, pressures)


def gas_curves(study: GasStudy) -> LineCurves:
    layout = study.layout
    ends = np.array([(each.inlet, each.outlet) for each in study.passages if each.losses])[layout.point_run]
    # In isothermal flow it is the square of the pressure that falls evenly.
    squares = ends[:, 0] ** 2 + layout.point_passed * (ends[:, 1] ** 2 - ends[:, 0] ** 2)
    section = _long_section(layout, study.gas.temperature, [np.sqrt(squares) - ATMOSPHERE], layout.track)
    return LineCurves(losses=(_gas_losses(study),), long_section=section)


def _gas_losses(study: GasStudy) -> Curve:
    """Against the inlet flow, as far as the line carries it."""
    flows, losses = [], []
    for factor in np.linspace(0.02, 1.6, _POINTS // 2).tolist():
        trial = study.with_line(with_flow(study.line, factor))
        try:
            losses.append(trial.loss)
        except Unsolvable:
            break
        flows.append(trial.inlet_flow(trial.inlet))
    return Curve.through(Message("chart.gas"), flows, losses)


def _liquid_losses(study: LiquidStudy) -> tuple[Curve, ...]:
    flows = (np.linspace(0.01, 1.6, _POINTS) * study.expected.flow).tolist()
    fluids = {"chart.slurry" if study.line.fluid.IS_SLURRY else "chart.liquid": study.properties}
    if study.line.fluid.type != "water":
        fluids["chart.water"] = plain_water(study.properties.temperature)
    return tuple(
        Curve.through(Message(code), flows, (study.at(flow, fluid).loss() for flow in flows))
        for code, fluid in fluids.items()
    )


def _liquid_section(study: LiquidStudy) -> LongSection:
    running = (study.running if study.line.checks else []) or [study.expected]
    track = study.expected.track
    section = _long_section(
        study.layout,
        study.hottest,
        [within_relief(scenario, scenario.pressures) for scenario in running],
        track,
    )
    ends = [end.pressures[track.points] for end in operations_at_ends(study) if end and end.delivers]
    return replace(section, band=_shade(section.expected, ends))


def _shade(expected: Curve, ends: Sequence[Iterable[float]]) -> Shade | None:
    values = np.array([expected.y, *map(list, ends)])
    return (
        Shade(expected.x, tuple(values.min(axis=0).tolist()), tuple(values.max(axis=0).tolist()))
        if ends
        else None
    )


def _around(expected: Curve, study: LiquidStudy, at: Callable[[float, Properties], float]) -> Shade | None:
    """Against flow."""
    return _shade(expected, [[at(flow, fluid) for flow in expected.x] for fluid in study.band_ends])


def _long_section(layout: Layout, temperature: float, pressures: list[Array], track: Track) -> LongSection:
    """`pressures` are those of each scenario, the expected one first."""

    def along(label: Message | str, values: Array) -> Curve:
        return Curve.through(label, track.distances, values[track.points])

    varies = len(pressures) > 1
    return LongSection(
        ground=along("", layout.point_level),
        rating=along(Message("label.rating"), ratings(layout, temperature)),
        expected=along(Message("chart.expected"), pressures[0]),
        highest=along(Message("chart.highest"), np.max(pressures, axis=0)) if varies else None,
        lowest=along(Message("chart.lowest"), np.min(pressures, axis=0)) if varies else None,
    )


def _flow_curve(study: LiquidStudy) -> FlowCurve:
    fluid, given = study.properties.rheology, study.line.fluid
    rates = sorted({each.flow.wall_shear_rate for each in study.expected.runs} - {0.0})
    measured = [point.shear_rate for point in given.points] if isinstance(given, Rheogram) else []
    if window := study.fluid.rheogram and study.fluid.rheogram.fit.window:
        measured = [window[1] / 1.3]
    grid = np.linspace(0, 1, _POINTS) ** 2 * 1.3 * max(rates + measured, default=100.0)
    model = "chart.calibrated" if study.fluid.consistency_factor != 1 else f"name.model.{fluid.model}"
    walls = np.array(rates[:_MOST_WALLS])
    return FlowCurve(
        model=Curve.through(Message(model), grid, fluid.stress(grid)),
        at_walls=Curve.through(Message("chart.at-the-wall"), walls, fluid.stress(walls)),
    )


def _systems(study: LiquidStudy) -> list[tuple[Message, Properties, float]]:
    thin, thick = study.range_extremes
    margin = study.line.loss_margin if study.line.checks else 0.0
    systems = [(Message("chart.system-expected"), study.properties, 0.0)]
    slurry = study.line.fluid.IS_SLURRY
    if thin != study.properties:
        systems.append((Message("chart.system-thin" if slurry else "chart.system-least"), thin, 0.0))
    if thick != study.properties:
        systems.append((Message("chart.system-thick" if slurry else "chart.system-most"), thick, 0.0))
    if margin:
        systems.append((Message("chart.system-worst"), thick, margin))
    return systems


def _pump_and_system(study: LiquidStudy) -> PumpAndSystem:
    layout, flow = study.layout, study.expected.flow
    low, high = flow_range(study.installation)
    reach = max(high if layout.centrifugals else 1.5 * flow, 1.1 * (layout.target or 0), 1.1 * flow)
    flows = (np.linspace(0.005, 1, _POINTS) * reach).tolist()
    centrifugal = displacement = most = None
    if layout.centrifugals and low < high:
        covered = np.linspace(low, high, _POINTS).tolist()
        given = (sum(study.at(each).centrifugal_pressures.values()) for each in covered)
        name = Message("chart.pumps" if len(layout.centrifugals) > 1 else "chart.pump")
        centrifugal = Curve.through(name, covered, given)
    if layout.displacers:
        most = max(scenario.required_pressure() for scenario in study.scenarios)
        displacement = _displacement(study, most)
    systems = tuple(
        Curve.through(label, flows, (_need(study, each, fluid, margin) for each in flows))
        for label, fluid, margin in _systems(study)
    )
    band = _around(systems[0], study, lambda flow, fluid: _need(study, flow, fluid, 0.0))
    return PumpAndSystem(
        systems=systems, centrifugal=centrifugal, displacement=displacement, most_needed=most, band=band
    )


def _need(study: LiquidStudy, flow: float, fluid: Properties, margin: float) -> float:
    """At a small flow a booster would starve itself, which says nothing about the line."""
    operation = study.at(flow, fluid, margin)
    is_boosted = len(study.layout.stations) > 1 and not study.expected.slack_loss
    return operation.required_if_full() if is_boosted else operation.required_pressure()


def _displacement(study: LiquidStudy, most_needed: float) -> Curve:
    """Straight up to where the relief valves open, or past what is needed if they are not known."""
    label, flow = Message("chart.displacement"), study.expected.flow
    reliefs = study.line.relief_settings
    if study.layout.specified and not study.layout.has_relief:
        return Curve.through(Message("chart.specified"), (flow, flow), (0, most_needed))
    if not all(reliefs):
        return Curve.through(label, (flow, flow), (0, 1.2 * most_needed))
    top = sum(reliefs) + sum(study.expected.centrifugal_pressures.values())
    return Curve.through(label, (flow, flow, 0), (0, top, top))
