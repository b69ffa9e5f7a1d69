"""Draws a plan of a drain, or of a field of drains with its collector. It is not to scale."""

from reportgen.language.wording import Wording
from reportgen.messages import Message
from reportgen.report.charts.svg import INK, Drawing
from reportgen.results.drain import DrainResult

# These sizes are in points. The water runs from the right to the outlet on the left.
_LEFT, _RIGHT, _TOP, _APART = 130.0, 400.0, 22.0, 15.0
_MOST_DRAWN = 5


def drain_plan(drain: DrainResult, words: Wording, colour: str) -> Drawing:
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
