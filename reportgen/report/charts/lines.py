"""Defines the charts of a line: of its results, of its simulated events, and those that a case asks for."""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from reportgen.case.fluids import Rheogram
from reportgen.messages import Message
from reportgen.report.charts.plot import Axis, Plot, Series, series_of
from reportgen.report.notation import pressure_unit
from reportgen.results.curves import (
    Curve,
    DesignCurves,
    FlowByLength,
    FlowCurve,
    LineCurves,
    LongSection,
    PumpAndSystem,
)
from reportgen.results.line import LineResult, TransientResult
from reportgen.units import round_down

_FLOW = Axis("label.flow", "m3/h")
# A rating far above the pressure would flatten the line that matters.
_RATING_IN_VIEW = 8
# The lowest pressure is drawn only if it differs from the expected one by this share of the chart's height.
_TOLD_APART = 0.02
_MOST_NAMED = 12
_PRESSURE = Axis("label.pressure", "bar")
# A limit far above the wave would flatten it.
_LIMIT_IN_VIEW = 2
_VELOCITY = Axis("label.velocity", "m/s")
_DRY_MATTER = Axis("label.dry-matter", "%", from_zero=False)
_GRADIENT = Axis("label.loss", "kPa/100 m")
_FLOW_INDEX = Axis("label.flow-index-short", from_zero=False)
_DESIGN_AXES = {
    "loss-velocity": (_VELOCITY, _GRADIENT),
    "loss-flow": (_FLOW, _GRADIENT),
    "water-ratio": (_VELOCITY, Axis("label.water-ratio", log=True)),
    "shear-rate": (replace(_FLOW, log=True), Axis("label.shear-rate", "1/s", log=True)),
    "loss-dry-matter": (_DRY_MATTER, _GRADIENT),
    "critical-velocity": (_DRY_MATTER, _VELOCITY),
    "transport-efficiency": (_DRY_MATTER, Axis("label.transport-efficiency")),
    "parameters": (_DRY_MATTER, Axis("label.pipe-consistency", "Pa.s^n", log=True)),
    "friction-diagram": (Axis("label.reynolds", log=True), Axis("label.friction-factor", log=True)),
    "measured-friction": (
        Axis("label.predicted-friction", log=True),
        Axis("label.measured-friction", log=True),
    ),
}


def result_charts(line: LineResult, curves: LineCurves) -> list[Plot]:
    plots = [_long_section(line, curves.long_section)] if curves.long_section else []
    plots += [_pump_and_system(line, curves.pump_and_system)] if curves.pump_and_system else []
    plots += [_duty_points(line, curves.pumps)] if curves.pumps else []
    plots += [_flow_by_length(line, curves.by_length)] if curves.by_length else []
    last = [_loss_against_flow(line, curves)] if curves.losses else []
    last += [_rheogram(line, curves.flow_curve)] if curves.flow_curve else []
    return plots + [replace(plot, wide=len(last) == 1) for plot in last]


def _duty_points(network: LineResult, pumps: Sequence[Curve]) -> Plot:
    """Plot the pump curves with their duty points. A network has no single system curve to add."""
    situations = (situation for situation in network.situations or (network,) if situation.delivers)
    stations = (station for situation in situations for station in situation.stations)
    duties = [station.duty for station in stations if hasattr(station.given, "curve") and station.duty.flow]
    flows, pressures = [duty.flow for duty in duties], [duty.pressure for duty in duties]
    points = Series(Message("chart.duty-point"), flows, pressures, "point")
    series = [*series_of("curve", *pumps), *([points] if duties else [])]
    return Plot(Message("chart.duty-points"), _FLOW, _PRESSURE, series, wide=True)


def _flow_by_length(line: LineResult, curves: FlowByLength) -> Plot:
    series, lengths = series_of("curve", curves.expected, curves.worst), curves.worst.x
    if curves.wanted:
        series.append(Series(Message("chart.target"), [0, lengths[-1]], [curves.wanted] * 2, "reference"))
    if length := curves.booster_from:
        top = float(np.nanmax([*curves.expected.y, *curves.worst.y]))
        label = Message("chart.booster-from", length=round_down(length))
        series.append(Series(label, [length] * 2, [0, top], "limit"))
    if line.delivers:
        series.append(Series(Message("chart.this-line"), [line.length], [line.flow], "point"))
    return Plot(Message("chart.flow-by-length"), Axis("label.length", "m"), _FLOW, series, wide=True)


def _point(line: LineResult, code: str) -> Message:
    """Return the label of the operating point, which is no duty point if the relief valve opens first."""
    return Message("label.pressure-needed" if line.opens_relief else code)


def _loss_against_flow(line: LineResult, curves: LineCurves) -> Plot:
    series = series_of("curve", *curves.losses)
    series.append(Series(_point(line, "chart.operating-point"), [line.flow], [line.loss], "point"))
    losses = Axis("label.loss", pressure_unit(line))
    return Plot(Message("chart.loss-against-flow"), _FLOW, losses, series, band=curves.loss_band)


def _rheogram(line: LineResult, curve: FlowCurve) -> Plot:
    series = series_of("curve", curve.model)
    if isinstance(fluid := line.given.fluid, Rheogram):
        shown = (point for point in fluid.points if point.shear_rate <= 1.001 * curve.model.x[-1])
        rates, stresses = zip(*((point.shear_rate, point.stress) for point in shown), strict=True)
        series.append(Series(Message("chart.measured"), rates, stresses, "readings"))
    series += series_of("point", curve.at_walls) if curve.at_walls.x else []
    rate, stress = Axis("label.shear-rate", "1/s"), Axis("label.shear-stress", "Pa")
    return Plot(Message("chart.rheogram"), rate, stress, series)


def _pump_and_system(line: LineResult, curves: PumpAndSystem) -> Plot:
    series = series_of("curve", *curves.systems)
    series += series_of("ground", curves.centrifugal) + series_of("limit", curves.displacement)
    pumped = [y for curve in (curves.centrifugal, curves.displacement) if curve for y in curve.y]
    highest = max(line.required_pressure, curves.systems[-1].y[0], *pumped, curves.most_needed or -math.inf)
    highest = max(highest, line.band.high / 1.15) if line.band else highest
    if line.delivers:
        pressure = sum(pump.pressure for pump in line.pumps)
        series.append(Series(_point(line, "chart.duty-point"), [line.flow], [pressure], "point"))
    if line.target and not curves.displacement:
        series.append(Series(Message("chart.target"), [line.target] * 2, [0, 1.15 * highest], "limit"))
    pressures = Axis("label.pressure", pressure_unit(line), top=1.25 * highest if highest > 0 else None)
    return Plot(Message("chart.pump-and-system"), _FLOW, pressures, series, wide=True, band=curves.band)


def _long_section(line: LineResult, section: LongSection) -> Plot:
    series = series_of("curve", section.expected, section.highest)
    if section.highest and section.lowest:
        gap = _TOLD_APART * (max(section.highest.y) - min(section.lowest.y))
        if (np.array(section.lowest.y) < np.array(section.expected.y) - gap).any():
            series += series_of("curve", section.lowest)
    caption = Message("chart.long-section")
    if named := [Message("name.node-at", name=name, distance=distance) for name, distance in line.path]:
        nodes = named if len(named) <= _MOST_NAMED else [*named[:2], "…", *named[-2:]]
        caption = Message("chart.on-path", caption=caption, nodes=nodes)
    plot = _along_route(caption, pressure_unit(line), series, section.rating, section.ground)
    return replace(plot, band=section.band)


def _along_route(caption: Message, unit: str, pressures: list[Series], rating: Curve, ground: Curve) -> Plot:
    label, distances, limits = rating
    if min(limits) < _RATING_IN_VIEW * max(max(series.y) for series in pressures):
        known_limits = np.where(np.isfinite(limits), limits, np.nan)
        pressures = [*pressures, Series(label, distances, known_limits, "limit")]
    elevation = Axis("label.elevation", "m", from_zero=False, least_span=2)
    x, y = Axis("label.distance", "m"), Axis("label.pressure", unit)
    return Plot(caption, x, y, pressures, wide=True, below=(elevation, series_of("ground", ground)))


def measured_against_predicted(lines: list[LineResult]) -> Plot:
    unit = pressure_unit(max(lines, key=lambda line: max(row.predicted_loss for row in line.measurements)))
    series = []
    for line in lines[:6]:
        label = line.name if len(lines) > 1 else Message("chart.readings")
        predicted = [row.predicted_loss for row in line.measurements]
        series.append(Series(label, predicted, [row.measured_loss for row in line.measurements], "readings"))
    top = 1.05 * max(max(*readings.x, *readings.y) for readings in series)
    series.append(Series(Message("chart.equal"), [0, top], [0, top], "reference"))
    x, y = Axis("label.predicted-loss", unit), Axis("label.measured-loss", unit)
    return Plot(Message("chart.measured-against-predicted"), x, y, series)


def surge_charts(line: LineResult, histories: list[Curve]) -> list[Plot]:
    if not (curves := line.surges):
        return []
    series = [*series_of("curve", *curves.highest, curves.lowest), *series_of("reference", curves.running)]
    caption = Message("chart.surge-on-path" if line.links else "chart.surge-envelope")
    envelope = _along_route(caption, "bar", series, curves.allowed, curves.ground)
    pairs = list(zip(line.transients, histories, strict=True))
    return [envelope, *(_history(line, *pair) for pair in pairs)]


def _history(line: LineResult, transient: TransientResult, history: Curve) -> Plot:
    peak, series = transient.peak, series_of("curve", history)
    if peak.allowed and peak.allowed < _LIMIT_IN_VIEW * peak.pressure:
        ends = history.x[0], history.x[-1]
        series.append(Series(Message("label.allowed"), ends, np.full(2, peak.allowed), "limit"))
    # Among named links, a distance is along one of them, so the caption must say which.
    code = f"chart.history-{'in' if line.links else 'of'}-{transient.event}"
    caption = Message(code, pipe=peak.element, distance=peak.distance)
    return Plot(caption, Axis("label.time", "s"), _PRESSURE, series, wide=len(line.transients) == 1)


def design_chart(line: LineResult, traced: DesignCurves) -> Plot:
    """Return a chart that the case asks for."""
    chart = traced.given
    caption = Message(f"chart.{chart.type}", **traced.conditions)
    if chart.title:
        caption = Message("chart.titled", title=chart.title, caption=caption)
    series = series_of("curve", *traced.curves)
    if chart.type == "parameters":
        return Plot(caption, *_DESIGN_AXES[chart.type], series[:1], below=(_FLOW_INDEX, series[1:]))
    if chart.type == "measured-friction":
        series = _measured_friction(line)
    series += series_of("reference", traced.water) + series_of("point", traced.operating_point)
    return Plot(caption, *_DESIGN_AXES[chart.type], series)


def _measured_friction(line: LineResult) -> list[Series]:
    rows = [row for row in line.measurements if (row.measured_friction_factor or 0) > 0]
    measured = [row.measured_friction_factor or 0 for row in rows]
    ends = [min(measured, default=0.01), max(measured, default=0.1)]
    return [
        Series(Message("chart.readings"), [row.friction_factor for row in rows], measured, "readings"),
        Series(Message("chart.equal"), ends, ends, "reference"),
    ]
