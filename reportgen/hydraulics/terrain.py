"""The crests and sags of a route."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from reportgen.formula.formula import Array, Indices, Mask


class Fall(NamedTuple):
    """A stretch that drops by `height` from its `top` to its `bottom`, after a `climb` from its `foot`.

    Foot, top and bottom are indices into the levels. A fall on a track also has all its `points` from foot to
    bottom, and the `length` from top to bottom.
    """

    foot: int
    top: int
    bottom: int
    climb: float
    height: float
    points: tuple[int, ...] = ()
    length: float = 0.0


class Track(NamedTuple):
    """Points of the pipework in the order in which the flow passes them, and the distance to each."""

    points: Indices
    distances: Array

    def falls(self, levels: Array, least: float) -> list[Fall]:
        points, on_track = self.points.tolist(), []
        for foot, top, bottom, climb, height, *_ in falls(levels[self.points], least):
            passed, length = tuple(points[foot : bottom + 1]), self.distances[bottom] - self.distances[top]
            ends = points[foot], points[top], points[bottom]
            on_track.append(Fall(*ends, climb, height, passed, float(length)))
        return on_track


def falls(levels: Sequence[float] | Array, least: float) -> list[Fall]:
    """Return the falls in order. A bump or a dip of less than `least` neither starts one nor ends one."""
    heights: list[float] = np.asarray(levels).tolist()
    ends: list[tuple[int, int, int]] = []
    foot = top = 0
    bottom = None
    for index, level in enumerate(heights):
        if bottom is None:
            if level >= heights[top]:
                top = index
            elif heights[top] - level >= least:
                bottom = index
        elif level < heights[bottom]:
            bottom = index
        elif level - heights[bottom] >= least:
            ends.append((foot, top, bottom))
            foot, top, bottom = bottom, index, None
    if bottom is not None:
        ends.append((foot, top, bottom))
    return [
        Fall(foot, top, low, heights[top] - min(heights[foot : top + 1]), heights[top] - heights[low])
        for foot, top, low in ends
    ]


def crests(levels: Sequence[float] | Array, least: float) -> list[Fall]:
    """Return the falls that have a climb before them. With the levels negated, these are the sags."""
    return [fall for fall in falls(levels, least) if fall.climb >= least]


def highest_tops(levels: Sequence[float] | Array, least: float, count: int) -> list[int]:
    """Return the indices of the `count` highest crests, or of the highest point if there is no crest."""
    tops = [crest.top for crest in crests(levels, least)] or [int(np.argmax(levels))]
    return sorted(tops, key=lambda top: -levels[top])[:count]


def is_served(levels: Array, fall: Fall, fitted: Mask) -> bool:
    """Return whether a `fitted` point lies at the top of this fall, within a tenth of its height."""
    points = list(fall.points or range(fall.foot, fall.bottom + 1))
    return bool((fitted[points] & (levels[points] >= levels[fall.top] - fall.height / 10)).any())
