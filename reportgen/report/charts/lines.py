"""Defines the charts that every line gets."""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from reportgen.case.fluids import Rheogram
from reportgen.messages import Message
from reportgen.report.charts.plot import Axis, Plot, Series, series_of
from reportgen.report.shown_units import pressure_unit
from reportgen.results.curves import Curve, FlowByLength, FlowCurve, LineCurves, LongSection, PumpAndSystem
from reportgen.results.line import LineResult
from reportgen.units import round_down

FLOW = Axis(Message("label.flow"), "m3/h")
# A rating far above the pressure would flatten the line that matters.
_RATING_IN_VIEW = 8
# The lowest pressure is drawn only if it differs from the expected one by this share of the chart's height.
_TOLD_APART = 0.02
_MOST_NAMED = 12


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
    return Plot(Message("chart.duty-points"), FLOW, Axis(Message("label.pressure"), "bar"), series, wide=True)


def _flow_by_length(line: LineResult, curves: FlowByLength) -> Plot:
    series, lengths = series_of("curve", curves.expected, curves.worst), curves.worst.x
    if curves.wanted:
        series.append(Series(Message("chart.target"), [0, lengths[-1]], [curves.wanted] * 2, "reference"))
    if length := curves.booster_from:
        top = float(np.nanmax([*curves.expected.y, *curves.worst.y]))
        series.append(
            Series(Message("chart.booster-from", length=round_down(length)), [length] * 2, [0, top], "limit")
        )
    if line.delivers:
        series.append(Series(Message("chart.this-line"), [line.length], [line.flow], "point"))
    return Plot(Message("chart.flow-by-length"), Axis(Message("label.length"), "m"), FLOW, series, wide=True)


def _point(line: LineResult, code: str) -> Message:
    """Return the label of the operating point, which is no duty point if the relief valve opens first."""
    return Message("label.pressure-needed" if line.opens_relief else code)


def _loss_against_flow(line: LineResult, curves: LineCurves) -> Plot:
    series = series_of("curve", *curves.losses)
    series.append(Series(_point(line, "chart.operating-point"), [line.flow], [line.loss], "point"))
    losses = Axis(Message("label.loss"), pressure_unit(line))
    return Plot(Message("chart.loss-against-flow"), FLOW, losses, series, band=curves.loss_band)


def _rheogram(line: LineResult, curve: FlowCurve) -> Plot:
    series = series_of("curve", curve.model)
    if isinstance(fluid := line.given.fluid, Rheogram):
        shown = (point for point in fluid.points if point.shear_rate <= 1.001 * curve.model.x[-1])
        rates, stresses = zip(*((point.shear_rate, point.stress) for point in shown), strict=True)
        series.append(Series(Message("chart.measured"), rates, stresses, "readings"))
    series += series_of("point", curve.at_walls) if curve.at_walls.x else []
    rate, stress = Axis(Message("label.shear-rate"), "1/s"), Axis(Message("label.shear-stress"), "Pa")
    return Plot(Message("chart.rheogram"), rate, stress, series)


def _pump_and_system(line: LineResult, curves: PumpAndSystem) -> Plot:
    series = [
        *series_of("curve", *curves.systems),
        *series_of("ground", curves.centrifugal),
        *series_of("limit", curves.displacement),
    ]
    pumped = [y for curve in (curves.centrifugal, curves.displacement) if curve for y in curve.y]
    highest = max(line.required_pressure, curves.systems[-1].y[0], *pumped, curves.most_needed or -math.inf)
    highest = max(highest, line.band.high / 1.15) if line.band else highest
    if line.delivers:
        pressure = sum(pump.pressure for pump in line.pumps)
        series.append(Series(_point(line, "chart.duty-point"), [line.flow], [pressure], "point"))
    if line.target and not curves.displacement:
        series.append(Series(Message("chart.target"), [line.target] * 2, [0, 1.15 * highest], "limit"))
    pressures = Axis(
        Message("label.pressure"), pressure_unit(line), top=1.25 * highest if highest > 0 else None
    )
    return Plot(Message("chart.pump-and-system"), FLOW, pressures, series, wide=True, band=curves.band)


def _long_section(line: LineResult, section: LongSection) -> Plot:
    series = series_of("curve", section.expected, section.highest)
    if section.highest and section.lowest:
        gap = _TOLD_APART * (max(section.highest.y) - min(section.lowest.y))
        if (np.array(section.lowest.y) < np.array(section.expected.y) - gap).any():
            series += series_of("curve", section.lowest)
    caption = on_path(Message("chart.long-section"), line)
    plot = along_route(caption, pressure_unit(line), series, section.rating, section.ground)
    return replace(plot, band=section.band)


def on_path(caption: Message, line: LineResult) -> Message:
    if not line.path:
        return caption
    named = [Message("name.node-at", name=name, distance=distance) for name, distance in line.path]
    nodes = named if len(named) <= _MOST_NAMED else [*named[:2], "…", *named[-2:]]
    return Message("chart.on-path", caption=caption, nodes=nodes)


def along_route(caption: Message, unit: str, pressures: list[Series], rating: Curve, ground: Curve) -> Plot:
    label, distances, limits = rating
    if min(limits) < _RATING_IN_VIEW * max(max(series.y) for series in pressures):
        known_limits = np.where(np.isfinite(limits), limits, np.nan)
        pressures = [*pressures, Series(label, distances, known_limits, "limit")]
    elevation = Axis(Message("label.elevation"), "m", from_zero=False, least_span=2)
    return Plot(
        caption,
        Axis(Message("label.distance"), "m"),
        Axis(Message("label.pressure"), unit),
        pressures,
        wide=True,
        below=(elevation, series_of("ground", ground)),
    )


def measured_against_predicted(lines: list[LineResult]) -> Plot:
    unit = pressure_unit(max(lines, key=lambda line: max(row.predicted_loss for row in line.measurements)))
    series = [
        Series(
            line.name if len(lines) > 1 else Message("chart.readings"),
            [row.predicted_loss for row in line.measurements],
            [row.measured_loss for row in line.measurements],
            "readings",
        )
        for line in lines[:6]
    ]
    top = 1.05 * max(max(*readings.x, *readings.y) for readings in series)
    series.append(Series(Message("chart.equal"), [0, top], [0, top], "reference"))
    return Plot(
        Message("chart.measured-against-predicted"),
        Axis(Message("label.predicted-loss"), unit),
        Axis(Message("label.measured-loss"), unit),
        series,
    )
