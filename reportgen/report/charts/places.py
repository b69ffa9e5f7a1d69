"""Where the nodes and links of a network lie on a map. The dossier and the export share this."""

import math
from collections import Counter
from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from reportgen.formula.formula import Array
from reportgen.report.charts.svg import Point

Ends = tuple[int, int]
# The best layout method takes time by the square of the number of nodes, so it is used up to this many.
_MOST_SPACED = 200
# The length of the usual link, on a map whose scale no coordinates give.
_USUAL_LINK = 100.0


def node_places(given: Sequence[Point | None], links: Sequence[Ends], first: int, source: int) -> Array:
    """Return a row of x and y for each node. Those without `given` coordinates lie around the others.

    The layout grows from the `first` node, and has the `source` on its left.
    """
    known = {index: place for index, place in enumerate(given) if place}
    fixed, has_extent = np.array(list(known.values()), float), len(set(known.values())) > 1
    if has_extent and len(known) == len(given):
        return fixed

    import networkx

    graph = networkx.empty_graph(len(given))
    graph.add_edges_from(links)
    # Separate parts are drawn side by side.
    graph.add_edges_from(pairwise(map(min, networkx.connected_components(graph))))
    if len(graph) > _MOST_SPACED:
        layout = networkx.spring_layout(graph, pos=networkx.spectral_layout(graph), iterations=15, seed=0)
    else:
        # Starting from rows by distance from the first source leaves few links crossing.
        rows = enumerate(networkx.bfs_layers(graph, first))
        in_rows = {node: (x, y - len(row) / 2 + x % 2 / 7) for x, row in rows for y, node in enumerate(row)}
        layout = networkx.kamada_kawai_layout(graph, pos=in_rows)
    places = np.array([layout[index] for index in graph])
    if not has_extent:
        places = _turned(places, source) * _USUAL_LINK / usual_length(places, links)
        return places + fixed[0] - places[min(known)] if known else places
    corner, extent = fixed.min(axis=0), np.ptp(fixed, axis=0).max()
    start = dict(enumerate(0.5 + places / 4)) | dict(zip(known, (fixed - corner) / extent, strict=True))
    layout = networkx.spring_layout(graph, 0.5 / len(places) ** 0.5, start, list(known), 200, seed=0)
    return np.asarray(corner + extent * np.array([layout[index] for index in graph]))


def _turned(places: Array, source: int) -> Array:
    """Turn the layout so that its long side lies across the page, with the source on the left."""
    centred = places - places.mean(axis=0)
    turned: Array = centred @ np.linalg.svd(centred, full_matrices=False)[2].T
    return np.where(turned[source] > 0, -turned, turned)


def usual_length(places: Array, links: Sequence[Ends]) -> float:
    lengths = [length for start, end in links if (length := math.dist(places[start], places[end]))]
    return float(np.median(lengths)) if lengths else _USUAL_LINK


def link_routes(links: Sequence[Ends], points: Sequence[Point], gap: float) -> list[list[Point]]:
    """Return the start, middle and end of each link. Links between the same two nodes bow a `gap` apart."""
    counts, seen, routes = Counter(map(frozenset, links)), Counter[frozenset[int]](), []
    for start, end in links:
        pair = frozenset((start, end))
        aside = gap * (seen[pair] - (counts[pair] - 1) / 2)
        seen[pair] += 1
        middle = beside(points[min(pair)], points[max(pair)], 0.5, 0, aside)
        routes.append([points[start], middle, points[end]])
    return routes


def beside(start: Point, end: Point, share: float, ahead: float, aside: float) -> Point:
    """Return the point `ahead` of this `share` of the way from start to end, and `aside` from that line."""
    length = math.dist(start, end) or 1.0
    x, y = (end[0] - start[0]) / length, (end[1] - start[1]) / length
    along = share * length + ahead
    return start[0] + along * x - aside * y, start[1] + along * y + aside * x
