"""Traces the curves behind the charts of a result.

They take hundreds of operating points, and only a dossier wants them. So they are not among the results, but
are traced from the design that a result holds.
"""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import islice

import numpy as np

from reportgen.case.edits import SetElementKey, applied, scaled_flows
from reportgen.case.fluids import Rheogram
from reportgen.case.model import Case
from reportgen.case.route import CentrifugalPump
from reportgen.checks.strength import within_relief
from reportgen.engine.band import solutions_at_ends
from reportgen.engine.design_curves import design_curves
from reportgen.engine.designs import Studies
from reportgen.engine.transients import peak_histories
from reportgen.errors import Unsolvable
from reportgen.formula.formula import Array
from reportgen.hydraulics.gas_study import GasStudy
from reportgen.hydraulics.liquid import Properties, plain_water
from reportgen.hydraulics.liquid_study import LiquidStudy
from reportgen.hydraulics.paths import track_of
from reportgen.hydraulics.pipework import Pipework, Step
from reportgen.hydraulics.pump_curve import characteristic
from reportgen.hydraulics.pump_limits import lengthened_pipe, reach_of, reachable_flow
from reportgen.hydraulics.series.flow import SeriesFlow, is_series
from reportgen.hydraulics.terrain import Track
from reportgen.messages import Message
from reportgen.results.curves import (
    Curve,
    DesignCurves,
    FlowByLength,
    FlowCurve,
    LineCurves,
    LongSection,
    PumpAndSystem,
    Shade,
)
from reportgen.results.line import LineResult
from reportgen.units import ATMOSPHERE

_POINTS, _LENGTHS = 48, 14
# The chart of flow against length ends between these multiples of the present length of the hose.
_LEAST_SPAN, _MOST_SPAN = 2.0, 6.0
_MOST_WALLS, _MOST_PUMPS = 20, 6


class Tracer:
    def __init__(self, case: Case) -> None:
        self._gravity, self._maker = case.gravity, Studies(case)
        self._studies: dict[int, LiquidStudy] = {}

    def line_curves(self, result: LineResult) -> LineCurves:
        if result.is_gas:
            return _gas_curves(GasStudy(result.given, self._gravity))
        return _liquid_curves(self._study(result))

    def design_curves(self, result: LineResult) -> tuple[DesignCurves, ...]:
        """Return the curves of the `charts` that the case asks for."""
        return tuple(design_curves(self._study(result))) if result.given.charts else ()

    def peak_histories(self, result: LineResult) -> list[Curve]:
        shown = result.worked_alternative or result
        governing = next((other for other in shown.situations if other.name == shown.governing), shown)
        study = self._study(result).with_closing_time(governing.closing_time)
        return list(peak_histories(study, result.transients))

    def _study(self, result: LineResult) -> LiquidStudy:
        if id(result.given) not in self._studies:
            self._studies[id(result.given)] = self._maker.gauged(result.given).study
        return self._studies[id(result.given)]


def _liquid_curves(study: LiquidStudy) -> LineCurves:
    expected, has_pumps = study.expected, bool(study.pipework.pumps)
    if not is_series(study.pipework):
        # Curves against the flow exist only where one flow decides all pressures.
        return LineCurves(
            losses=(),
            long_section=_liquid_section(study) if expected.delivers else None,
            flow_curve=_flow_curve(study) if isinstance(study.line.fluid, Rheogram) else None,
            pumps=tuple(islice(_pump_curves(study), _MOST_PUMPS)),
        )

    def loss(flow: float, fluid: Properties) -> float:
        return SeriesFlow(study.installation, fluid, flow).loss()

    flows = (np.linspace(0.01, 1.6, _POINTS) * expected.flow).tolist()
    fluids = {"chart.slurry" if study.line.fluid.IS_SLURRY else "chart.liquid": study.properties}
    if study.line.fluid.type != "water":
        fluids["chart.water"] = plain_water(study.properties.temperature)
    losses = []
    for code, fluid in fluids.items() if expected.flow else ():
        losses.append(Curve.through(Message(code), flows, (loss(flow, fluid) for flow in flows)))
    at_ends = ([loss(flow, fluid) for flow in flows] for fluid in study.band_ends)
    has_section = expected.delivers and (study.line.checks or has_pumps)
    return LineCurves(
        losses=tuple(losses),
        loss_band=_shade(losses[0], list(at_ends)) if losses else None,
        long_section=_liquid_section(study) if has_section else None,
        pump_and_system=_pump_and_system(study) if has_pumps else None,
        flow_curve=_flow_curve(study) if study.line.fluid.type != "water" else None,
        by_length=_flow_by_length(study) if study.line.checks else None,
    )


def _pump_curves(study: LiquidStudy) -> Iterator[Curve]:
    """Yield the curve of each centrifugal pump, also of one that stands still in this situation."""
    density = study.properties.rheology.density
    for pump in study.pipework.pumps:
        if isinstance(pump.given, CentrifugalPump):
            curve = characteristic(pump.given)
            flows = np.linspace(curve.flows[0], curve.flows[-1], _POINTS).tolist()
            pressures = (curve.pressure(curve.nearest(flow), density, study.gravity) for flow in flows)
            yield Curve.through(pump.label, flows, pressures)


def _gas_curves(study: GasStudy) -> LineCurves:
    pipework, points = study.pipework, study.pipework.points
    ends = np.array([(passage.inlet, passage.outlet) for passage in study.passages if passage.losses])
    inlets, outlets = points.spread(ends).T
    # In isothermal flow it is the square of the pressure that falls evenly.
    pressures = np.sqrt(inlets**2 + points.fraction * (outlets**2 - inlets**2)) - ATMOSPHERE
    track = track_of(pipework, (Step(pipe.position, True) for pipe in pipework.pipes))
    section = _long_section(pipework, study.gas.temperature, [pressures], track)
    return LineCurves(losses=(_gas_losses(study),), long_section=section)


def _gas_losses(study: GasStudy) -> Curve:
    """Return the loss against the inlet flow, as far as the line carries that."""
    flows, losses = [], []
    for factor in np.linspace(0.02, 1.6, _POINTS // 2).tolist():
        trial = study.with_line(applied(study.line, scaled_flows(study.line, factor)))
        try:
            losses.append(trial.loss)
        except Unsolvable:
            break
        flows.append(trial.inlet_flow(trial.inlet))
    return Curve.through(Message("chart.gas"), flows, losses)


def _liquid_section(study: LiquidStudy) -> LongSection:
    running = study.running if study.line.checks and study.running else [study.expected]
    track = study.expected.track
    pressures = [within_relief(scenario, scenario.pressures) for scenario in running]
    section = _long_section(study.pipework, study.hottest, pressures, track)
    ends = [end.pressures[track.points] for end in solutions_at_ends(study) if end and end.delivers]
    return replace(section, band=_shade(section.expected, ends))


def _shade(expected: Curve, ends: Sequence[Iterable[float]]) -> Shade | None:
    """Return the band between the expected curve and those at the ends of the likely range, if any."""
    if not ends:
        return None
    values = np.array([expected.y, *map(list, ends)])
    return Shade(expected.x, tuple(values.min(axis=0).tolist()), tuple(values.max(axis=0).tolist()))


def _long_section(pipework: Pipework, hottest: float, pressures: list[Array], track: Track) -> LongSection:
    """Return the curves along the track. `pressures` are those of each scenario, the expected one first."""

    def along(label: Message | str, values: Array) -> Curve:
        return Curve.through(label, track.distances, values[track.points])

    varies = len(pressures) > 1
    return LongSection(
        ground=along("", pipework.points.level),
        rating=along(Message("label.rating"), pipework.ratings(hottest)),
        expected=along(Message("chart.expected"), pressures[0]),
        highest=along(Message("chart.highest"), np.max(pressures, axis=0)) if varies else None,
        lowest=along(Message("chart.lowest"), np.min(pressures, axis=0)) if varies else None,
    )


def _flow_curve(study: LiquidStudy) -> FlowCurve:
    fluid, given = study.properties.rheology, study.line.fluid
    rates = sorted({losses.flow.wall_shear_rate for losses in study.expected.losses} - {0.0})
    measured = [point.shear_rate for point in given.points] if isinstance(given, Rheogram) else []
    if window := study.fluid.rheogram and study.fluid.rheogram.fit.window:
        measured = [window[1] / 1.3]
    grid = np.linspace(0, 1, _POINTS) ** 2 * 1.3 * max(rates + measured, default=100.0)
    model = "chart.calibrated" if study.fluid.consistency_factor != 1 else f"name.model.{fluid.model}"
    at_walls = np.array(rates[:_MOST_WALLS])
    return FlowCurve(
        model=Curve.through(Message(model), grid, fluid.stress(grid)),
        at_walls=Curve.through(Message("chart.at-the-wall"), at_walls, fluid.stress(at_walls)),
    )


def _systems(study: LiquidStudy) -> Iterator[tuple[str, Properties, float]]:
    """Yield the name, the fluid and the margin of each system curve."""
    (thin, thick), is_slurry = study.range_extremes, study.line.fluid.IS_SLURRY
    yield "expected", study.properties, 0.0
    if thin != study.properties:
        yield "thin" if is_slurry else "least", thin, 0.0
    if thick != study.properties:
        yield "thick" if is_slurry else "most", thick, 0.0
    if study.line.checks and study.line.loss_margin:
        yield "worst", thick, study.line.loss_margin


def _pump_and_system(study: LiquidStudy) -> PumpAndSystem:
    pipework, installation, flow = study.pipework, study.installation, study.expected.flow
    low, high = installation.flow_range
    widest = max(high if pipework.curve_pumps else 1.5 * flow, 1.1 * (pipework.asked_flow or 0), 1.1 * flow)
    flows = (np.linspace(0.005, 1, _POINTS) * widest).tolist()

    def pressure_needed(flow: float, fluid: Properties, margin: float = 0.0) -> float:
        line = SeriesFlow(installation, fluid, flow, margin)
        # At a small flow a booster would starve itself, which says nothing about the line.
        is_boosted = len(pipework.pumps) > 1 and not study.expected.slack_loss
        return line.required_if_full() if is_boosted else line.required_pressure()

    centrifugal = displacement = most = None
    if pipework.curve_pumps and low < high:
        covered = np.linspace(low, high, _POINTS).tolist()
        lines = (SeriesFlow(installation, study.properties, flow) for flow in covered)
        label = Message("chart.pumps" if len(pipework.curve_pumps) > 1 else "chart.pump")
        centrifugal = Curve.through(label, covered, (sum(line.curve_pressures.values()) for line in lines))
    if pipework.set_flow_pumps:
        most = max(scenario.required_pressure for scenario in study.scenarios)
        displacement = _displacement(study, most)
    systems = []
    for name, fluid, margin in _systems(study):
        pressures = (pressure_needed(flow, fluid, margin) for flow in flows)
        systems.append(Curve.through(Message(f"chart.system-{name}"), flows, pressures))
    band = _shade(systems[0], [[pressure_needed(flow, fluid) for flow in flows] for fluid in study.band_ends])
    return PumpAndSystem(tuple(systems), centrifugal, displacement, most_needed=most, band=band)


def _displacement(study: LiquidStudy, most_needed: float) -> Curve:
    """Return a vertical line up to where the relief valves open, or else to beyond the pressure needed."""
    label, flow, reliefs = Message("chart.displacement"), study.expected.flow, study.line.relief_settings
    if study.pipework.specified_pumps and not study.pipework.has_relief_valve:
        return Curve.through(Message("chart.specified"), (flow, flow), (0, most_needed))
    if not all(reliefs):
        return Curve.through(label, (flow, flow), (0, 1.2 * most_needed))
    top = sum(reliefs) + study.expected.curve_pressure
    return Curve.through(label, (flow, flow, 0), (0, top, top))


def _flow_by_length(study: LiquidStudy) -> FlowByLength | None:
    """Return the flow as the longest hose grows and the rest of the line stays.

    There is no such chart without a hose, or with a named displacement pump, whose flow would not change.
    """
    pipework, hose = study.pipework, lengthened_pipe(study.pipework)
    if not hose.is_hose or not pipework.pumps or not all(pump.specified for pump in pipework.set_flow_pumps):
        return None
    reach = reach_of(study) if pipework.asked_flow else None
    rest = pipework.length - hose.length
    beyond_reach = 1.25 * (reach.longest - rest) if reach else 0.0
    longest = float(np.clip(beyond_reach, _LEAST_SPAN * hose.length, _MOST_SPAN * hose.length))
    rows = []
    for length in sorted({*(longest * np.linspace(0.15, 1, _LENGTHS) ** 1.5).tolist(), hose.length}):
        with suppress(Unsolvable):
            changed = study.with_line(applied(study.line, [SetElementKey(hose.position, "length", length)]))
            rows.append((rest + length, *_flows_reached(changed)))
    lengths, expected, worst = np.array(rows).reshape(-1, 3).T
    if np.isnan(worst).all():
        return None
    return FlowByLength(
        expected=Curve.through(Message("chart.expected"), lengths, expected),
        worst=Curve.through(Message("chart.worst-case"), lengths, worst),
        wanted=pipework.asked_flow,
        booster_from=reach.longest if reach and 0 < reach.longest <= rest + longest else None,
    )


def _flows_reached(study: LiquidStudy) -> tuple[float, float]:
    """Return the flow as expected and in the worst case. It is NaN beyond a pump's curve."""
    if study.pipework.specified_pumps:
        expected, worst = reachable_flow(study, as_expected=True), reachable_flow(study)
        return expected.flow if expected else 0.0, worst.flow if worst else 0.0
    flows = [
        scenario.flow if scenario.delivers or scenario.duty == "no-delivery" else np.nan
        for scenario in study.scenarios
    ]
    return flows[0], float(np.min(flows))
