"""The map of an export: the places of its nodes, and of the joints and bends within its links."""

import math
from collections.abc import Iterable, Sequence
from itertools import count
from typing import NamedTuple

import numpy as np

from reportgen.hydraulics.solution import Solution
from reportgen.report.charts.places import link_routes, node_places, usual_length
from reportgen.report.charts.svg import Point

# As shares of the usual link: the gap between parallel links, and the room that a node gets at least.
_GAP, _ROOM = 0.25, 0.02
# Steps of this angle along a spiral never line up.
_GOLDEN_ANGLE = math.pi * (3 - math.sqrt(5))


class Map(NamedTuple):
    """The `places` of the nodes and then of the joints, and the `bends` by the number of their piece."""

    places: list[Point]
    bends: dict[int, Point]


def map_of(solution: Solution, piece_counts: Sequence[int]) -> Map:
    """Return the map of pipework whose links have this many pieces, numbered on from link to link."""
    pipework = solution.pipework
    given = [node.given.place if node.given else None for node in pipework.nodes]
    links = [(link.start, link.end) for link in pipework.links]
    source = min(pipework.tanks, key=solution.draws.__getitem__)
    laid_out = node_places(given, links, min(pipework.tanks), source)
    usual = usual_length(laid_out, links)
    spots = _Spots(_ROOM * usual / max(piece_counts), filter(None, given))
    places = [place or spots.near(*wanted) for place, wanted in zip(given, laid_out.tolist(), strict=True)]
    bends, passed = {}, 0
    for route, pieces in zip(link_routes(links, places, _GAP * usual), piece_counts, strict=True):
        start, middle, end = route
        is_bent = math.dist(middle, np.mean([start, end], axis=0)) > _ROOM * usual
        if is_bent and pieces % 2:
            bends[passed + pieces // 2] = middle
        shares = np.arange(1, pieces) / pieces
        eastings, northings = (np.interp(shares, (0, 0.5, 1), axis).tolist() for axis in np.transpose(route))
        places += map(spots.near, eastings, northings)
        passed += pieces
    return Map(places, bends)


class _Spots:
    """A grid of squares of this `size`, which keeps new places clear of those that are taken."""

    def __init__(self, size: float, taken: Iterable[Point]) -> None:
        self._size, self._blocked = size, set[tuple[int, int]]()
        for place in taken:
            self._take(place)

    def near(self, x: float, y: float) -> Point:
        """Take this place, or the first free one on a spiral around it."""
        turns = ((2 * self._size * math.sqrt(step), step * _GOLDEN_ANGLE) for step in count())
        spiral = ((x + radius * math.cos(angle), y + radius * math.sin(angle)) for radius, angle in turns)
        place = next(place for place in spiral if self._square(place) not in self._blocked)
        self._take(place)
        return place

    def _square(self, place: Point) -> tuple[int, int]:
        return round(place[0] / self._size), round(place[1] / self._size)

    def _take(self, place: Point) -> None:
        column, row = self._square(place)
        self._blocked |= {(column + right, row + up) for right in (-1, 0, 1) for up in (-1, 0, 1)}
