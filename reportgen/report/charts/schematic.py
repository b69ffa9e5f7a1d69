"""A schematic of the route, drawn from the case. It is not to scale."""

import math
import textwrap
from itertools import groupby

from reportgen.hydraulics.layout import Apparatus, Layout, Run, Stage, Station, designation
from reportgen.language.wording import Wording
from reportgen.messages import Message
from reportgen.report.charts.svg import INK, PAGE_WIDTH, Drawing

_PER_ROW = 5
_MOST_CELLS = 15
_ROW_HEIGHT, _SLOPE_HEIGHT, _EDGE = 92.0, 20.0, 14.0
_LETTER_WIDTH = 4.9

Cell = list[Stage]
Point = tuple[float, float]


def schematic(layout: Layout, words: Wording, colour: str) -> Drawing:
    cells = _cells(layout)
    per_row = math.ceil(len(cells) / math.ceil(len(cells) / _PER_ROW))
    rows = [cells[start : start + per_row] for start in range(0, len(cells), per_row)]
    drawing = Drawing(Message("chart.schematic"), _ROW_HEIGHT * len(rows))
    width = (PAGE_WIDTH - 2 * _EDGE) / per_row
    for number, row in enumerate(rows):
        levels = [row[0][0].level, *(cell[-1].level + getattr(cell[-1], "rise", 0.0) for cell in row)]
        scale = _SLOPE_HEIGHT / max(max(levels) - min(levels), 2.0)
        top = number * _ROW_HEIGHT
        joints = [
            (_EDGE + index * width, top + 34 - (level - min(levels)) * scale)
            for index, level in enumerate(levels)
        ]
        drawing.path(joints, colour, 2.6)
        for cell, start, end in zip(row, joints, joints[1:], strict=False):
            _symbol(drawing, cell, start, end)
            letters = int(width / _LETTER_WIDTH)
            name, *details = _caption(cell, words)
            lines = textwrap.wrap(name, letters, max_lines=2, placeholder="…")
            texts = [*lines, *(textwrap.shorten(detail, letters + 3, placeholder="…") for detail in details)]
            for index, text in enumerate(texts):
                drawing.text(
                    (start[0] + end[0]) / 2, top + 55 + 10 * index, text, bold=index < len(lines), size=7.2
                )
        x, y = joints[-1]
        drawing.path([(x, y - 5), (x + 10, y), (x, y + 5), (x, y - 5)], colour, fill=colour)
        if not number:
            drawing.circle(*joints[0], 3.5)
    return drawing


def _cells(layout: Layout) -> list[Cell]:
    """An element a cell; a long route joins its neighbouring pipes, and a longer one whatever it must."""
    if len(layout.stages) <= _MOST_CELLS:
        return [[stage] for stage in layout.stages]
    cells = [list(group) for _, group in groupby(layout.stages, lambda it: isinstance(it, Run) or it)]
    size = math.ceil(len(layout.stages) / _MOST_CELLS)
    return (
        cells
        if len(cells) <= _MOST_CELLS
        else [layout.stages[at : at + size] for at in range(0, len(layout.stages), size)]
    )


def _symbol(drawing: Drawing, cell: Cell, start: Point, end: Point) -> None:
    def along(share: float) -> Point:
        return start[0] + share * (end[0] - start[0]), start[1] + share * (end[1] - start[1])

    x, y = along(0.5)
    stage = cell[0]
    if len(cell) == 1 and isinstance(stage, Station):
        drawing.circle(x, y, 10)
        drawing.path([(x - 5, y - 8), (x + 9.5, y), (x - 5, y + 8), (x - 5, y - 8)], fill=INK)
    elif len(cell) == 1 and isinstance(stage, Apparatus):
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
        fitting.type.endswith("valve") for it in cell if isinstance(it, Run) for fitting in it.pipe.fittings
    ):
        x, y = along(0.82)
        drawing.path(
            [(x - 6, y - 5), (x + 6, y + 5), (x + 6, y - 5), (x - 6, y + 5), (x - 6, y - 5)], fill="white"
        )
    if isinstance(cell[-1], Run):
        drawing.path([(end[0], end[1] - 4), (end[0], end[1] + 4)])


def _caption(cell: Cell, words: Wording) -> list[str]:
    stage, runs = cell[0], [stage for stage in cell if isinstance(stage, Run)]
    if len(cell) == 1 and isinstance(stage, Apparatus):
        return [words.say(stage.equipment.equipment)]
    if isinstance(stage, Station) and not runs:
        return [words.say(stage.label)]
    if not runs:
        return [words("chart.elements", count=len(cell))]
    length, rise = sum(run.pipe.length for run in runs), sum(run.rise for run in runs)
    size = words.quantity(length, "m", 5)
    if abs(rise) >= 0.005:
        size += f"  {'↑' if rise > 0 else '↓'} {words.quantity(abs(rise), 'm')}"
    if len(runs) > 1:
        return [words("chart.pipes", first=runs[0].number, last=runs[-1].number), size]
    return [
        words.say(runs[0].label),
        *[words.say(designation(runs[0].pipe.pipe))] * bool(runs[0].pipe.name),
        size,
    ]
