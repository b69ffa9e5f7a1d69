"""Defines the pictures of a drain: its plan, the head along it, and Wesseling's nomogram for its bore."""

import math
from collections.abc import Callable, Iterable

from reportgen.language.wording import Wording
from reportgen.messages import Message
from reportgen.physics.drains import MANNING_HEAD
from reportgen.report.charts.plot import Axis, Plot, Series, series_of
from reportgen.report.charts.svg import INK, Drawing
from reportgen.results.drain import DrainResult

# The sizes of the plan are in points. The water runs from the right to the outlet on the left.
_LEFT, _RIGHT, _TOP, _APART = 130.0, 400.0, 22.0, 15.0
_MOST_DRAWN = 5
# The five scales stand at these places about the pivot line; with the moduli below, a straight line solves
# eq. 14.
_PLACES = {"position": -2.0, "slope": -1.0, "pivot": 0.0, "discharge": 0.5, "factor": 1.5}
_HALF_HEIGHT = 1.7
_ACROSS, _UP, _PIVOT_X, _MIDDLE_Y = 112.0, 56.0, 266.0, 128.0


def drain_plan(drain: DrainResult, words: Wording, colour: str) -> Drawing:
    """Draw a drain, or a field of drains with its collector. It is not to scale."""
    count = min(drain.count, _MOST_DRAWN)
    levels = [_TOP + _APART * index for index in range(count)]
    code = "client.plan" if drain.count == count else "client.plan-of-some"
    drawing = Drawing(Message(code, shown=count, count=drain.count), levels[-1] + 24)
    for y in levels:
        drawing.path([(_LEFT, y), (_RIGHT, y)], colour, 1.8)
        x = (_LEFT + _RIGHT) / 2
        drawing.polygon([(x + 4, y - 3.5), (x - 4, y), (x + 4, y + 3.5)], colour, fill=colour)
    _dimension_line(drawing, (_LEFT, _TOP - 9), (_RIGHT, _TOP - 9))
    drawing.text((_LEFT + _RIGHT) / 2, _TOP - 13, words.quantity(drain.given.length, "m", 5))
    if drain.spacing and levels[1:]:
        _dimension_line(drawing, (_RIGHT + 9, levels[0]), (_RIGHT + 9, levels[1]))
        drawing.text(_RIGHT + 16, _TOP + _APART / 2 + 2.5, words.quantity(drain.spacing, "m"), "start")
    middle, end = (levels[0] + levels[-1]) / 2, levels[-1] + 12
    if drain.collector:
        drawing.path([(_LEFT, levels[0]), (_LEFT, end)], colour, 3.2)
        drawing.polygon([(_LEFT - 5, end), (_LEFT, end + 9), (_LEFT + 5, end)], colour, fill=colour)
        drawing.text(_LEFT - 9, middle, words("name.collector"), "end", bold=True)
        drawing.text(_LEFT - 9, middle + 10, words.say(drain.collector.designation), "end")
    else:
        for y in levels:
            drawing.circle(_LEFT, y, 2.6)
        drawing.text(_LEFT - 9, middle + 2.5, words("client.drain-outlet"), "end", bold=True)
    return drawing


def _dimension_line(drawing: Drawing, start: tuple[float, float], end: tuple[float, float]) -> None:
    drawing.path([start, end], INK, 0.5)
    across = (0, 2.5) if start[1] == end[1] else (2.5, 0)
    for x, y in (start, end):
        drawing.path([(x - across[0], y - across[1]), (x + across[0], y + across[1])], INK, 0.5)


def head_along(result: DrainResult) -> Plot:
    drain, curves = result.given, result.curves
    series = series_of("curve", *curves.fitted) + series_of("reference", curves.as_new)
    if result.readings:
        distances, heads = [row.distance for row in result.readings], [row.head for row in result.readings]
        series.append(Series(Message("chart.readings"), distances, heads, "readings"))
    series += series_of("curve", curves.designed)
    if fall := drain.available_fall:
        series.append(Series(Message("label.fall"), [0, drain.length], [fall] * 2, "limit"))
    distance, head = Axis("label.from-outlet", "m"), Axis("label.drain-head", "cm")
    return Plot(Message("chart.head-along"), distance, head, series, wide=True)


def nomogram_scales(result: DrainResult) -> dict[str, Callable[[float], float]]:
    """Return for each scale a function that gives the height of a value, centred near the first reading."""
    drain, reading = result.given, result.readings[0]
    # The factor is set off centre, so that the two reading lines slope different ways.
    factor = reading.manning_factor * (0.72 if reading.distance <= drain.length / 2 else 1.38)
    discharge = reading.discharge

    def slope(share: float) -> float:
        distance = share * drain.length
        head = MANNING_HEAD(x=distance, q=discharge, K_M=factor, d=drain.bore, L=drain.length)
        return float(head / distance)

    return {
        "position": lambda share: 5 * math.log10(slope(share) / slope(0.5)),
        "discharge": lambda value: 2.5 * math.log10(value / discharge),
        "slope": lambda value: math.log10(value / slope(0.5)) / 0.6,
        "factor": lambda value: 5 * math.log10(value / factor),
    }


def _round_figures(around: float, steps: Iterable[float]) -> list[float]:
    decade = math.floor(math.log10(around))
    return [step * 10.0**power for power in range(decade - 2, decade + 3) for step in steps]


def nomogram(result: DrainResult, words: Wording, colour: str) -> Drawing:
    drain, reading = result.given, result.readings[0]
    scales = nomogram_scales(result)
    values = {
        "position": reading.distance / drain.length,
        "discharge": reading.discharge,
        "slope": reading.head / reading.distance,
        "factor": reading.manning_factor,
    }
    ticks = {
        "position": ("", [tenth / 10 for tenth in range(1, 11)]),
        "discharge": ("l/s", _round_figures(values["discharge"], (1, 1.5, 2, 3, 4, 5, 7))),
        "slope": ("cm/100 m", _round_figures(values["slope"], (1, 1.5, 2, 3, 5, 7))),
        "factor": ("", _round_figures(values["factor"], (1, 1.2, 1.5, 2, 2.5, 3, 4, 5, 6, 7, 8, 9))),
    }
    caption = Message("chart.nomogram", bore=drain.bore, **values)
    drawing = Drawing(caption, _MIDDLE_Y + _HALF_HEIGHT * _UP + 8)

    def point(scale: str, height: float) -> tuple[float, float]:
        return _PIVOT_X + _PLACES[scale] * _ACROSS, _MIDDLE_Y - height * _UP

    marks = {scale: point(scale, scales[scale](value)) for scale, value in values.items()}
    drawing.path([marks["position"], marks["discharge"]], colour, 1.3, dashes="5 2.5")
    drawing.path([marks["slope"], marks["factor"]], colour, 1.3)
    for scale in _PLACES:
        x, top = point(scale, _HALF_HEIGHT)
        drawing.path([(x, top), point(scale, -_HALF_HEIGHT)], width=0.5 if scale == "pivot" else 0.9)
        is_pivot = scale == "pivot"
        drawing.text(x, top - (18 if is_pivot else 8), words(f"chart.scale.{scale}"), bold=not is_pivot)
        # Figures stand on the side where the reading line ends, so that it does not run through them.
        side, anchor = (-1, "end") if _PLACES[scale] < 0 else (1, "start")
        unit, figures = ticks.get(scale, ("", []))
        for figure in figures:
            if abs(height := scales[scale](figure)) <= _HALF_HEIGHT:
                y = point(scale, height)[1]
                drawing.path([(x, y), (x + 4 * side, y)], width=0.6)
                if not _crosses(marks, scale, x + 14 * side, y):
                    drawing.text(x + 7 * side, y + 2.5, words.in_unit(figure, unit), anchor, size=7)
    for mark in marks.values():
        drawing.circle(*mark, 2.6)
    return drawing


def _crosses(marks: dict[str, tuple[float, float]], scale: str, x: float, y: float) -> bool:
    """Tell whether the other reading line passes where a figure of an inner scale would stand."""
    other = {"slope": ("position", "discharge"), "discharge": ("slope", "factor")}.get(scale)
    if not other:
        return False
    (x1, y1), (x2, y2) = (marks[name] for name in other)
    return abs(y1 + (x - x1) * (y2 - y1) / (x2 - x1) - y) < 6
