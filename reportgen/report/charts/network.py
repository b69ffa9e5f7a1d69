"""Draws a network, with the flow in its links and the pressure at its nodes."""

import math
from collections import Counter
from collections.abc import Iterator, Sequence

import numpy as np

from reportgen.formula.formula import Array
from reportgen.language.wording import Wording
from reportgen.messages import Message, joined
from reportgen.report.charts.labels import Label, Labels
from reportgen.report.charts.network_layout import is_to_scale, node_places
from reportgen.report.charts.svg import INK, PAGE_WIDTH, Drawing, Point
from reportgen.report.network_tables import main_pipe
from reportgen.report.rounding import digits
from reportgen.report.worst_case import least_flow, outlet_pressure
from reportgen.results.graph import LinkResult, NodeResult
from reportgen.results.line import LineResult

# These sizes are in points.
_MARGIN_X, _MARGIN_Y = 46.0, 34.0
# The drawing is at most this high: a base, plus a share for each node, up to a limit.
_BASE_HEIGHT, _HEIGHT_PER_NODE, _TALLEST = 170.0, 11.0, 520.0
# In a labelled drawing, nodes are moved this far apart. A drawing to scale is distorted less.
_APART, _APART_TO_SCALE = 34.0, 12.0
_MOST_LABELLED, _LONGEST_NAME = 80, 20
_GREY = "#8c8c8c"


def network_drawing(network: LineResult, words: Wording, colour: str, for_client: bool = False) -> Drawing:
    is_small = len(network.nodes) <= _MOST_LABELLED
    places = _on_page(node_places(network), is_to_scale(network), is_small)
    caption = Message(
        "chart.network" if is_small and network.delivers else "chart.network-plain",
        scale=Message("chart.network.placed" if is_to_scale(network) else "chart.network.not-to-scale"),
    )
    drawing = Drawing(caption, round(float(places[:, 1].max()) + _MARGIN_Y))
    points = [(float(x), float(y)) for x, y in places]
    routes, largest = _routes(network.links, points), max(abs(link.flow) for link in network.links) or 1.0
    for link, route in zip(network.links, routes, strict=True):
        _draw_link(drawing, link, route, colour, abs(link.flow) / largest, is_small)
    for node, point in zip(network.nodes, points, strict=True):
        _draw_node(drawing, node, point, 1.0 if is_small else 0.45)
    pumps = [route[1] for route, link in zip(routes, network.links, strict=True) if link.pumps]
    for detail in (2, 1, 0) if is_small else (0,):
        labels = Labels(drawing.height, routes, points, pumps)
        for label in _labels(network, points, routes, detail, is_small, words, for_client):
            labels.put(label)
        if not labels.left_out:
            break
    labels.draw(drawing, colour)
    if labels.left_out and is_small:
        drawing.caption = joined([caption, Message("chart.network.crowded")])
    return drawing


def _labels(
    network: LineResult,
    points: list[Point],
    routes: list[list[Point]],
    detail: int,
    is_small: bool,
    words: Wording,
    for_client: bool,
) -> Iterator[Label]:
    """Yield the labels, the most important first. At `detail` 1 links get their name, and at 2 their pipe.

    The figures are the expected ones. The client's drawing omits those that his text gives with a margin.
    """
    is_solved = network.delivers and not network.opens_relief
    flow, outlet = least_flow(network), outlet_pressure(network)
    has_flows = is_solved and not (for_client and flow and flow.reason)
    has_pressures = is_solved and not (for_client and outlet and outlet.reason)
    tightest, nodes = network.tightest, list(zip(network.nodes, points, strict=True))
    nodes.sort(key=lambda pair: (not pair[0].given.is_held, pair[0] is not tightest, not pair[0].flow))
    for node, point in nodes:
        if is_small or node.given.is_held or node is tightest:
            yield Label(point, _node_texts(node, has_pressures, for_client, words), 6.0, is_node=True)
    shown = set[str]()
    for link, route in zip(network.links, routes, strict=True) if is_small else ():
        texts = [_short(link.name, words)] if detail and not link.is_named_by_nodes else []
        if detail > 1 and (pipe := main_pipe(link)):
            length = sum(part.length for part in link.pipes)
            texts += [words.quantity(length, "m", 5), words.say(pipe.designation)]
        carried = words.quantity(abs(link.flow), "m3/h", digits(link.flow, "m3/h") if for_client else 3)
        # Where room is short, a flow that goes on unchanged stands once.
        if has_flows and link.flow and (detail or carried not in shown):
            texts.append(carried)
            shown.add(carried)
        if texts:
            yield Label(route[1], texts, 9.0 if link.pumps else 4.5, is_node=False)


def _on_page(places: Array, keeps_shape: bool, is_small: bool) -> Array:
    """Return the places in points, with north up. A layout that is not to scale is stretched to the width."""
    spans, width = np.maximum(np.ptp(places, axis=0), 1e-9), PAGE_WIDTH - 2 * _MARGIN_X
    scales = np.array([width, min(_BASE_HEIGHT + _HEIGHT_PER_NODE * len(places), _TALLEST)]) / spans
    scales = (
        np.full(2, scales.min()) if keeps_shape else np.array([scales[0], min(1.2 * scales[0], scales[1])])
    )
    points = (places - places.min(axis=0)) * scales * [1, -1]
    apart = _APART_TO_SCALE if keeps_shape else _APART
    for _ in range(60 if is_small else 0):
        # Of two nodes in one spot, the later goes to the right.
        order = np.arange(len(points))
        gaps = points[:, None] - points[None] + np.sign(order[:, None] - order)[..., None] * [1e-3, 0.0]
        distances = np.maximum(np.hypot(*gaps.T).T, 1e-9)
        points = points + (gaps * (np.maximum(apart - distances, 0) / distances / 3)[..., None]).sum(axis=1)
    points = points - points.min(axis=0)
    points = points * min(width / max(points[:, 0].max(), 1e-9), 1.0)
    return np.asarray(points + np.array([(PAGE_WIDTH - points[:, 0].max()) / 2, _MARGIN_Y]))


def _routes(links: Sequence[LinkResult], points: Sequence[Point]) -> list[list[Point]]:
    """Return the start, middle and end of each link. Links between the same two nodes bow apart."""
    counts, seen, routes = Counter(frozenset(link.nodes) for link in links), Counter[frozenset[int]](), []
    for link in links:
        pair = frozenset(link.nodes)
        first, second = points[min(pair)], points[max(pair)]
        aside = 26 * (seen[pair] - (counts[pair] - 1) / 2)
        seen[pair] += 1
        middle = _beside(first, second, 0.5, 0, aside)
        routes.append([points[link.nodes[0]], middle, points[link.nodes[1]]])
    return routes


def _beside(start: Point, end: Point, share: float, ahead: float, aside: float) -> Point:
    """Return the point `ahead` of this `share` of the way from start to end, and `aside` from that line."""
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
        return [_beside(middle, onward, 0, *corner) for corner in corners]

    if link.pumps:
        drawing.circle(*middle, 7)
        drawing.polygon(shape((-3.5, -5.5), (6.5, 0), (-3.5, 5.5)), fill=INK if link.flow else "white")
    elif link.state == "closed":
        drawing.polygon(shape((-5, -4), (5, 4), (5, -4), (-5, 4)), fill=INK)
    elif link.flow and is_small:
        drawing.polygon(shape((-3.5, -3.5), (4.5, 0), (-3.5, 3.5)), colour, fill=colour)


def _draw_node(drawing: Drawing, node: NodeResult, point: Point, size: float) -> None:
    x, y = point
    if node.given.is_held:
        drawing.polygon([(x - 5, y - 5), (x + 5, y - 5), (x + 5, y + 5), (x - 5, y + 5)], fill="white")
    elif node.given.is_outlet:
        drawing.circle(x, y, round(3.8 * size, 1), INK if node.is_open else "white")
    elif size == 1:
        drawing.circle(x, y, 1.5, INK)


def _short(name: str, words: Wording) -> str:
    text = " ".join(words.say(name).split())
    return text if len(text) <= _LONGEST_NAME else text[: _LONGEST_NAME - 1] + "…"


def _node_texts(node: NodeResult, has_pressure: bool, for_client: bool, words: Wording) -> list[str]:
    texts = [_short(node.name, words)]
    # The client gets only the pressures at open outlets. Any other may be a pump's, without its margin.
    is_told = not for_client or (node.given.is_outlet and node.min_pressure is not None)
    if has_pressure and is_told and node.shown_pressure is not None:
        precision = digits(node.pressure, "bar") if for_client else ".2"
        texts.append(words.quantity(node.pressure, "bar", precision))
    return texts
