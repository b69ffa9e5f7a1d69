"""Defines the design charts that a case can ask for."""

from collections.abc import Sequence
from dataclasses import replace

from reportgen.messages import Message
from reportgen.report.charts.lines import FLOW
from reportgen.report.charts.plot import Axis, Plot, Series, series_of
from reportgen.results.curves import DesignCurves
from reportgen.results.line import LineResult

_VELOCITY = Axis(Message("label.velocity"), "m/s")
_DRY_MATTER = Axis(Message("label.dry-matter"), "%", from_zero=False)
_GRADIENT = Axis(Message("label.loss"), "kPa/100 m")
_FLOW_INDEX = Axis(Message("label.flow-index-short"), from_zero=False)


def _logarithmic(code: str, unit: str = "") -> Axis:
    return Axis(Message(code), unit, log=True)


_AXES = {
    "loss-velocity": (_VELOCITY, _GRADIENT),
    "loss-flow": (FLOW, _GRADIENT),
    "water-ratio": (_VELOCITY, _logarithmic("label.water-ratio")),
    "shear-rate": (replace(FLOW, log=True), _logarithmic("label.shear-rate", "1/s")),
    "loss-dry-matter": (_DRY_MATTER, _GRADIENT),
    "critical-velocity": (_DRY_MATTER, _VELOCITY),
    "transport-efficiency": (_DRY_MATTER, Axis(Message("label.transport-efficiency"))),
    "parameters": (_DRY_MATTER, _logarithmic("label.pipe-consistency", "Pa.s^n")),
    "friction-diagram": (_logarithmic("label.reynolds"), _logarithmic("label.friction-factor")),
    "measured-friction": (_logarithmic("label.predicted-friction"), _logarithmic("label.measured-friction")),
}


def design_charts(line: LineResult, charts: Sequence[DesignCurves]) -> list[Plot]:
    return [_plot(line, traced) for traced in charts]


def _plot(line: LineResult, traced: DesignCurves) -> Plot:
    chart = traced.given
    caption = Message(f"chart.{chart.type}", **traced.conditions)
    if chart.title:
        caption = Message("chart.titled", title=chart.title, caption=caption)
    series = series_of("curve", *traced.curves)
    if chart.type == "parameters":
        return Plot(caption, *_AXES[chart.type], series[:1], below=(_FLOW_INDEX, series[1:]))
    if chart.type == "measured-friction":
        series = _measured_friction(line)
    series += series_of("reference", traced.water) + series_of("point", traced.operating_point)
    return Plot(caption, *_AXES[chart.type], series)


def _measured_friction(line: LineResult) -> list[Series]:
    rows = [row for row in line.measurements if (row.measured_friction_factor or 0) > 0]
    measured = [row.measured_friction_factor or 0 for row in rows]
    ends = [min(measured, default=0.01), max(measured, default=0.1)]
    return [
        Series(Message("chart.readings"), [row.friction_factor for row in rows], measured, "readings"),
        Series(Message("chart.equal"), ends, ends, "reference"),
    ]
