"""A drawing of a network, with the flow in its links and the pressure at its nodes."""

import math
from collections import Counter
from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from reportgen.formula.formula import Array
from reportgen.language.wording import Wording
from reportgen.messages import Message
from reportgen.report.charts.network_layout import is_to_scale, node_places
from reportgen.report.charts.schematic import Point
from reportgen.report.charts.svg import INK, PAGE_WIDTH, Drawing
from reportgen.results.network import LinkResult, NetworkResult, NodeResult

# In points.
_MARGIN_X, _MARGIN_Y, _TALLEST, _LINE, _LETTER, _TEXT = 46.0, 30.0, 330.0, 8.6, 4.35, 7.0
# Nodes nearer than this are moved apart, if there are few enough to label.
_APART = 34.0
_MOST_LABELLED, _LONGEST_NAME = 45, 20
_GREY = "#8c8c8c"

Box = tuple[float, float, float, float]


def network_drawing(network: NetworkResult, words: Wording, colour: str) -> Drawing:
    is_small = len(network.nodes) <= _MOST_LABELLED
    places = _on_page(node_places(network), is_to_scale(network), is_small)
    caption = Message(
        "chart.network" if is_small and network.delivers else "chart.network-plain",
        scale=Message("chart.network.placed" if is_to_scale(network) else "chart.network.not-to-scale"),
    )
    drawing = Drawing(caption, round(float(places[:, 1].max()) + _MARGIN_Y))
    points = [(float(x), float(y)) for x, y in places]
    routes, labels = _routes(network.links, points), _Labels(drawing)
    largest = max(abs(it.flow) for it in network.links) or 1.0
    for link, route in zip(network.links, routes, strict=True):
        _draw_link(drawing, link, route, colour, abs(link.flow) / largest, is_small)
        labels.avoid_line(route)
    for node, point in zip(network.nodes, points, strict=True):
        _draw_node(drawing, node, point, 1.0 if is_small else 0.45)
        labels.avoid(point, 5)
    for node, point in zip(network.nodes, points, strict=True):
        if is_small or node.given.is_held or node is network.tightest:
            labels.put(point, _node_texts(node, network.delivers, words), 6.0, INK)
    for link, route in zip(network.links, routes, strict=True) if is_small else ():
        labels.put(route[1], _link_texts(link, network.delivers, words), 9.0 if link.pumps else 4.5, colour)
    return drawing


def _on_page(places: Array, keeps_shape: bool, is_small: bool) -> Array:
    """North is up. A layout that is not to scale is stretched to fill the width."""
    spans, width = np.maximum(np.ptp(places, axis=0), 1e-9), PAGE_WIDTH - 2 * _MARGIN_X
    scales = np.array([width, _TALLEST]) / spans
    scales = (
        np.full(2, scales.min()) if keeps_shape else np.array([scales[0], min(1.2 * scales[0], scales[1])])
    )
    found = (places - places.min(axis=0)) * scales * [1, -1]
    for _ in range(60 if is_small else 0):
        # Of two nodes in one spot, the later goes to the right.
        order = np.arange(len(found))
        gaps = found[:, None] - found[None] + np.sign(order[:, None] - order)[..., None] * [1e-3, 0.0]
        distances = np.maximum(np.hypot(*gaps.T).T, 1e-9)
        found = found + (gaps * (np.maximum(_APART - distances, 0) / distances / 3)[..., None]).sum(axis=1)
    found = found - found.min(axis=0)
    found = found * min(width / max(found[:, 0].max(), 1e-9), 1.0)
    return np.asarray(found + np.array([(PAGE_WIDTH - found[:, 0].max()) / 2, _MARGIN_Y]))


def _routes(links: Sequence[LinkResult], points: Sequence[Point]) -> list[list[Point]]:
    """Start, middle and end. Links between the same two nodes bow apart."""
    counts, seen, routes = Counter(frozenset(it.nodes) for it in links), Counter[frozenset[int]](), []
    for link in links:
        pair = frozenset(link.nodes)
        first, second = points[min(pair)], points[max(pair)]
        aside = 26 * (seen[pair] - (counts[pair] - 1) / 2)
        seen[pair] += 1
        middle = _beside(first, second, 0.5, 0, aside)
        routes.append([points[link.nodes[0]], middle, points[link.nodes[1]]])
    return routes


def _beside(start: Point, end: Point, share: float, ahead: float, aside: float) -> Point:
    length = math.dist(start, end) or 1.0
    x, y = (end[0] - start[0]) / length, (end[1] - start[1]) / length
    along = share * length + ahead
    return start[0] + along * x - aside * y, start[1] + along * y + aside * x


def _draw_link(
    drawing: Drawing, link: LinkResult, route: list[Point], colour: str, share: float, is_small: bool
) -> None:
    width = (1.0 + 1.8 * share) if is_small else 0.4 + 2 * share
    drawing.path(
        route, colour if link.flow else _GREY, round(width, 1), dashes="none" if link.flow else "3 2"
    )
    start, middle, end = route if link.flow >= 0 else route[::-1]
    onward = middle[0] + end[0] - start[0], middle[1] + end[1] - start[1]

    def shape(*corners: Point) -> list[Point]:
        return [_beside(middle, onward, 0, *it) for it in (*corners, corners[0])]

    if link.pumps:
        drawing.circle(*middle, 7)
        drawing.path(shape((-3.5, -5.5), (6.5, 0), (-3.5, 5.5)), fill=INK if link.flow else "white")
    elif link.state == "closed":
        drawing.path(shape((-5, -4), (5, 4), (5, -4), (-5, 4)), fill=INK)
    elif link.flow and is_small:
        drawing.path(shape((-3.5, -3.5), (4.5, 0), (-3.5, 3.5)), colour, fill=colour)


def _draw_node(drawing: Drawing, node: NodeResult, point: Point, size: float) -> None:
    x, y = point
    if node.given.is_held:
        drawing.path(
            [(x - 5, y - 5), (x + 5, y - 5), (x + 5, y + 5), (x - 5, y + 5), (x - 5, y - 5)], fill="white"
        )
    elif node.given.is_outlet:
        drawing.circle(x, y, round(3.8 * size, 1), INK if node.is_open else "white")
    elif size == 1:
        drawing.circle(x, y, 1.5, INK)


def _short(name: str, words: Wording) -> str:
    text = " ".join(words.say(name).split())
    return text if len(text) <= _LONGEST_NAME else text[: _LONGEST_NAME - 1] + "…"


def _node_texts(node: NodeResult, is_solved: bool, words: Wording) -> list[str]:
    texts = [_short(node.name, words)]
    if is_solved and node.pressure is not None:
        texts.append(words.quantity(node.pressure, "bar", ".2"))
    return texts


def _link_texts(link: LinkResult, is_solved: bool, words: Wording) -> list[str]:
    """A name that only repeats its nodes is left out."""
    named = (
        [] if link.name.casefold() == f"{link.start}-{link.end}".casefold() else [_short(link.name, words)]
    )
    return [*named, words.quantity(abs(link.flow), "m3/h")] if is_solved and link.flow else named


class _Labels:
    """Puts each label on the side of its point where it covers least."""

    def __init__(self, drawing: Drawing) -> None:
        self._drawing, self._taken = drawing, list[Box]()

    def avoid(self, point: Point, radius: float) -> None:
        self._taken.append((point[0] - radius, point[1] - radius, point[0] + radius, point[1] + radius))

    def avoid_line(self, route: Sequence[Point]) -> None:
        for start, end in pairwise(route):
            steps = math.ceil(math.dist(start, end) / 3)
            for step in range(steps):
                self.avoid(_beside(start, end, step / steps, 0, 0), 1.6)

    def put(self, point: Point, texts: list[str], gap: float, colour: str) -> None:
        if not texts:
            return
        wide, tall, boxes = _LETTER * max(map(len, texts)) / 2, _LINE * len(texts) / 2, []
        for further in (1.0, 2.0):
            for x, y in (
                (0, -1),
                (0, 1),
                (1, 0),
                (-1, 0),
                (1, -1),
                (-1, -1),
                (1, 1),
                (-1, 1),
                (0.5, -1),
                (-0.5, 1),
            ):
                away = further * gap * (0.6 if abs(x) == abs(y) else 1.0)
                middle = point[0] + x * (wide + away), point[1] + y * (tall + away)
                boxes.append((middle[0] - wide, middle[1] - tall, middle[0] + wide, middle[1] + tall))
        self._taken.append(box := min(boxes, key=self._covered))
        for row, text in enumerate(texts):
            is_name = not row and colour == INK
            self._drawing.text(
                (box[0] + box[2]) / 2,
                box[1] + _LINE * (row + 0.8),
                text,
                bold=is_name,
                size=_TEXT,
                colour=colour,
            )

    def _covered(self, box: Box) -> float:
        taken = np.array(self._taken)
        sides = np.maximum(np.minimum(taken[:, 2:], box[2:]) - np.maximum(taken[:, :2], box[:2]), 0)
        is_outside = min(box[:2]) < 0 or box[2] > PAGE_WIDTH or box[3] > self._drawing.height
        return float(sides.prod(axis=1).sum()) + 1e4 * is_outside
