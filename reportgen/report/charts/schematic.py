"""A schematic of the route, drawn from the case. It is not to scale."""

import math
import textwrap
from collections.abc import Sequence
from itertools import accumulate, chain, groupby
from typing import NamedTuple

import numpy as np

from reportgen.language.wording import Wording
from reportgen.messages import Message
from reportgen.report.charts.svg import INK, PAGE_WIDTH, Drawing
from reportgen.results.route import Element, EquipmentResult, PipeResult, StationResult

_PER_ROW = 5
_MOST_CELLS = 15
_ROW_HEIGHT, _SLOPE_HEIGHT, _EDGE = 92.0, 20.0, 14.0
_LETTER_WIDTH = 4.9
# A pump's name may run this many letters over, rather than break its one word.
_TO_SPARE = 2
# In m. A lower hump is not drawn.
_LEAST_CREST = 0.25
# A crest is drawn within these shares of its cell, clear of the joints, the valve and its dip.
_CREST_SPAN, _DIP_AWAY = (0.2, 0.65), 0.1

Cell = list[Element]
Point = tuple[float, float]


class Bend(NamedTuple):
    """`level` is above the inlet, and `share` is of the way through its cell."""

    level: float
    share: float


def schematic(route: Sequence[Element], words: Wording, colour: str) -> Drawing:
    cells = _cells(route)
    per_row = math.ceil(len(cells) / math.ceil(len(cells) / _PER_ROW))
    rows = [cells[start : start + per_row] for start in range(0, len(cells), per_row)]
    drawing = Drawing(Message("chart.schematic"), _ROW_HEIGHT * len(rows))
    width = (PAGE_WIDTH - 2 * _EDGE) / per_row
    bottom = 0.0
    for number, row in enumerate(rows):
        levels = [row[0][0].level, *(cell[-1].level + getattr(cell[-1], "rise", 0.0) for cell in row)]
        hills = [_hill(cell) for cell in row]
        heights = [*levels, *(bend.level for hill in hills for bend in hill)]
        scale = _SLOPE_HEIGHT / max(max(heights) - min(heights), 2.0)
        top = number * _ROW_HEIGHT
        zero = top + 34 + min(heights) * scale
        joints = [(_EDGE + index * width, zero - level * scale) for index, level in enumerate(levels)]
        bends = [
            [(x + bend.share * width, zero - bend.level * scale) for bend in hill]
            for hill, (x, _) in zip(hills, joints, strict=False)
        ]
        drawing.path(sorted([*joints, *chain(*bends)]), colour, 2.6)
        for cell, start, end, hill, between in zip(row, joints, joints[1:], hills, bends, strict=False):
            _symbol(drawing, cell, [start, *between, end])
            if hill:
                said = words("client.top", sign="+" * (hill[0].level > 0), height=hill[0].level)
                drawing.text(between[0][0], between[0][1] - 7, said, size=7.2)
            letters = int(width / _LETTER_WIDTH)
            name, *details = _caption(cell, words)
            lines = textwrap.wrap(
                name,
                letters + (_TO_SPARE if isinstance(cell[0], StationResult) else 0),
                max_lines=2,
                placeholder="…",
            )
            texts = [*lines, *(textwrap.shorten(detail, letters + 3, placeholder="…") for detail in details)]
            for index, text in enumerate(texts):
                drawing.text(
                    (start[0] + end[0]) / 2, top + 55 + 10 * index, text, bold=index < len(lines), size=7.2
                )
            bottom = max(bottom, top + 50 + 10 * len(texts))
        x, y = joints[-1]
        drawing.path([(x, y - 5), (x + 10, y), (x, y + 5), (x, y - 5)], colour, fill=colour)
        if not number:
            drawing.circle(*joints[0], 3.5)
    drawing.height = bottom
    return drawing


def _cells(route: Sequence[Element]) -> list[Cell]:
    """An element a cell; a long route joins its neighbouring pipes, and a longer one whatever it must."""
    if len(route) <= _MOST_CELLS:
        return [[element] for element in route]
    cells = [list(group) for _, group in groupby(route, lambda it: isinstance(it, PipeResult) or it)]
    size = math.ceil(len(route) / _MOST_CELLS)
    return (
        cells
        if len(cells) <= _MOST_CELLS
        else [list(route[at : at + size]) for at in range(0, len(route), size)]
    )


def _hill(cell: Cell) -> list[Bend]:
    """The crest behind which its pipes fall furthest, and the dip there unless that is their end."""
    pipes = [it for it in cell if isinstance(it, PipeResult)]
    total, passed, points = sum(it.length for it in pipes), 0.0, []
    for pipe in pipes:
        points += [
            Bend(pipe.level + height, (passed + share * pipe.length) / total)
            for share, height in pipe.given.heights
        ]
        passed += pipe.length
    before, behind = list(accumulate(points, min)), list(accumulate(reversed(points), min))[::-1]
    hills = [
        (top.level - dip.level, top, dip)
        for low, top, dip in zip(before, points, behind, strict=True)
        if top.level >= max(low.level, dip.level) + _LEAST_CREST
    ]
    if not hills:
        return []
    _, top, dip = max(hills)
    crest = top._replace(share=min(max(top.share, _CREST_SPAN[0]), _CREST_SPAN[1]))
    if dip.level > points[-1].level - _LEAST_CREST:
        return [crest]
    return [crest, dip._replace(share=min(max(dip.share, crest.share + _DIP_AWAY), 1 - _DIP_AWAY))]


def _symbol(drawing: Drawing, cell: Cell, course: list[Point]) -> None:
    start, end = course[0], course[-1]

    def along(share: float) -> Point:
        x = start[0] + share * (end[0] - start[0])
        return x, float(np.interp(x, [it[0] for it in course], [it[1] for it in course]))

    x, y = along(0.5)
    element = cell[0]
    if len(cell) == 1 and isinstance(element, StationResult):
        drawing.circle(x, y, 10)
        drawing.path([(x - 5, y - 8), (x + 9.5, y), (x - 5, y + 8), (x - 5, y - 8)], fill=INK)
    elif len(cell) == 1 and isinstance(element, EquipmentResult):
        drawing.path(
            [
                (x - 13, y - 8),
                (x + 13, y - 8),
                (x + 13, y + 8),
                (x - 13, y + 8),
                (x - 13, y - 8),
                (x + 13, y + 8),
            ],
            fill="white",
        )
    if any(
        fitting.kind.can_be_closed or fitting.kind.is_check_valve
        for it in cell
        if isinstance(it, PipeResult)
        for fitting in it.given.fittings
    ):
        x, y = along(0.82)
        drawing.path(
            [(x - 6, y - 5), (x + 6, y + 5), (x + 6, y - 5), (x - 6, y + 5), (x - 6, y - 5)], fill="white"
        )
    if isinstance(cell[-1], PipeResult):
        drawing.path([(end[0], end[1] - 4), (end[0], end[1] + 4)])


def _caption(cell: Cell, words: Wording) -> list[str]:
    element, pipes = cell[0], [element for element in cell if isinstance(element, PipeResult)]
    if len(cell) == 1 and isinstance(element, EquipmentResult):
        return [words.say(element.label)]
    if isinstance(element, StationResult) and not pipes:
        return [words.say(element.label)]
    if not pipes:
        return [words("chart.elements", count=len(cell))]
    length, rise = sum(pipe.length for pipe in pipes), sum(pipe.rise for pipe in pipes)
    size = words.quantity(length, "m", 5)
    if abs(rise) >= 0.005:
        size += f"  {'↑' if rise > 0 else '↓'} {words.quantity(abs(rise), 'm', 2)}"
    if len(pipes) > 1:
        return [words("chart.pipes", first=pipes[0].number, last=pipes[-1].number), size]
    return [
        words.say(pipes[0].label),
        *[words.say(pipes[0].designation)] * bool(pipes[0].given.name),
        size,
    ]
