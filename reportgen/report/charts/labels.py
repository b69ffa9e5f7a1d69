"""Puts labels beside the points of a drawing, where they cover no other."""

import math
from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise, product
from typing import NamedTuple

import numpy as np

from reportgen.formula.formula import Array
from reportgen.report.charts.svg import INK, PAGE_WIDTH, Drawing, Point

# These sizes are in points.
_LINE, _LETTER, _TEXT = 8.6, 4.35, 7.0
# A label may overlap a line by this many square points.
_GRAZE = 3.0
_SIDES = (
    (0, -1),
    (0, 1),
    (1, 0),
    (-1, 0),
    (1, -1),
    (-1, -1),
    (1, 1),
    (-1, 1),
    (0.6, -1),
    (-0.6, 1),
    (-0.6, -1),
    (0.6, 1),
)

Box = tuple[float, float, float, float]


class Label(NamedTuple):
    """The lines of text that belong to a point, and the `gap` that they keep from it."""

    point: Point
    texts: list[str]
    gap: float
    is_node: bool


def _around(point: Point, radius: float) -> Box:
    return point[0] - radius, point[1] - radius, point[0] + radius, point[1] + radius


def _overlap(boxes: Array, box: Box) -> float:
    sides = np.minimum(boxes[:, 2:], box[2:]) - np.maximum(boxes[:, :2], box[:2])
    return float(np.maximum(sides, 0).prod(axis=1).sum())


class Labels:
    """The labels of one drawing. `left_out` counts those that found no room for all of their text."""

    def __init__(
        self, height: float, routes: Sequence[Sequence[Point]], nodes: Iterable[Point], pumps: Iterable[Point]
    ) -> None:
        self._height, self.left_out = height, 0
        self._placed: list[tuple[Label, Box]] = []
        self._solid = [*(_around(point, 4) for point in nodes), *(_around(point, 7) for point in pumps)]
        self._solid += (_around(route[1], 3.5) for route in routes)
        pieces = (pair for route in routes for pair in pairwise(route))
        on_lines = np.concatenate(
            [np.linspace(*piece, 1 + math.ceil(math.dist(*piece) / 3)) for piece in pieces]
        )
        self._lines = np.hstack([on_lines - 1.5, on_lines + 1.5])

    def put(self, label: Label) -> None:
        """Place the label where there is room. A node that has no room for all its text keeps its name."""
        for texts in (label.texts, label.texts[:1]) if label.is_node else (label.texts,):
            solid = np.array(self._solid)
            free = [box for box in self._boxes(label._replace(texts=texts)) if not _overlap(solid, box)]
            box = min(free, key=lambda box: max(_overlap(self._lines, box), _GRAZE), default=None)
            if box and (label.is_node or _overlap(self._lines, box) <= 3 * _GRAZE):
                self._placed.append((label._replace(texts=texts), box))
                self._solid.append(box)
                self.left_out += texts != label.texts
                return
        self.left_out += 1

    def _boxes(self, label: Label) -> Iterator[Box]:
        wide, tall = _LETTER * max(map(len, label.texts)) / 2, _LINE * len(label.texts) / 2
        for further, (x, y) in product((1.0, 1.7, 2.6), _SIDES):
            away = further * label.gap * (0.7 if abs(x) == abs(y) else 1.0)
            middle = label.point[0] + x * (wide + away), label.point[1] + y * (tall + away)
            box = middle[0] - wide, middle[1] - tall, middle[0] + wide, middle[1] + tall
            if min(box) >= 0 and box[2] <= PAGE_WIDTH and box[3] <= self._height:
                yield box

    def draw(self, drawing: Drawing, colour: str) -> None:
        for label, box in self._placed:
            for row, text in enumerate(label.texts):
                place = (box[0] + box[2]) / 2, box[1] + _LINE * (row + 0.8)
                is_name, ink = label.is_node and not row, INK if label.is_node else colour
                drawing.text(*place, text, bold=is_name, size=_TEXT, colour=ink)
