"""Defines the pictures of a drain: the head along it, and Wesseling's nomogram for its bore."""

import math
from collections.abc import Callable, Iterable

from reportgen.language.wording import Wording
from reportgen.messages import Message
from reportgen.physics.drains import MANNING_HEAD
from reportgen.report.charts.plot import Axis, Plot, Series, series_of
from reportgen.report.charts.svg import Drawing
from reportgen.results.drain import DrainResult

# The five scales stand at these places about the pivot line; with the moduli below, a straight line solves
# eq. 14.
_PLACES = {"position": -2.0, "slope": -1.0, "pivot": 0.0, "discharge": 0.5, "factor": 1.5}
_HALF_HEIGHT = 1.7
_ACROSS, _UP, _PIVOT_X, _MIDDLE_Y = 112.0, 56.0, 266.0, 128.0


def head_along(result: DrainResult) -> Plot:
    drain, curves = result.given, result.curves
    series = series_of("curve", *curves.fitted) + series_of("reference", curves.as_new)
    if result.readings:
        distances, heads = zip(
            *((reading.distance, reading.head) for reading in result.readings), strict=True
        )
        series.append(Series(Message("chart.readings"), distances, heads, "readings"))
    series += series_of("curve", curves.designed)
    if fall := drain.available_fall:
        series.append(Series(Message("label.fall"), [0, drain.length], [fall] * 2, "limit"))
    distance, head = Axis(Message("label.from-outlet"), "m"), Axis(Message("label.drain-head"), "cm")
    return Plot(Message("chart.head-along"), distance, head, series, wide=True)


def nomogram_scales(result: DrainResult) -> dict[str, Callable[[float], float]]:
    """Return for each scale a function that gives the height of a value, centred near the first reading."""
    drain, reading = result.given, result.readings[0]
    # The factor is set off centre, so that the two reading lines slope different ways.
    factor = reading.manning_factor * (0.72 if reading.distance <= drain.length / 2 else 1.38)
    discharge = reading.discharge

    def slope(share: float) -> float:
        distance = share * drain.length
        return float(
            MANNING_HEAD(x=distance, q=discharge, K_M=factor, d=drain.bore, L=drain.length) / distance
        )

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
