"""The crests and sags of a route."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from reportgen.formula.formula import Array, Indices, Marks


class Fall(NamedTuple):
    """A stretch that goes down from `top` to `bottom`, after a `climb` that began at `foot`.

    The three are indices into the levels. One on a track has its points from foot to bottom `along` it.
    """

    foot: int
    top: int
    bottom: int
    climb: float
    height: float
    along: tuple[int, ...] = ()
    length: float = 0.0


class Track(NamedTuple):
    """Points of a layout in the order in which the flow passes them, and the distance to each."""

    points: Indices
    distances: Array

    def falls(self, levels: Array, least: float) -> list[Fall]:
        points, found = self.points.tolist(), []
        for foot, top, bottom, climb, height, *_ in falls(levels[self.points], least):
            along, length = (
                tuple(points[foot : bottom + 1]),
                float(self.distances[bottom] - self.distances[top]),
            )
            found.append(Fall(points[foot], points[top], points[bottom], climb, height, along, length))
        return found


def falls(levels: Sequence[float] | Array, least: float) -> list[Fall]:
    """A bump or a dip of less than `least` neither starts a fall nor ends one."""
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
    """The falls that also have a climb before them. Turn the levels over for the sags."""
    return [fall for fall in falls(levels, least) if fall.climb >= least]


def highest_tops(levels: Sequence[float] | Array, least: float, count: int) -> list[int]:
    """The highest crests, or for want of any the highest point."""
    tops = [crest.top for crest in crests(levels, least)] or [int(np.argmax(levels))]
    return sorted(tops, key=lambda top: -levels[top])[:count]


def is_served(levels: Array, fall: Fall, fitted: Marks) -> bool:
    """Whether one of the points marked in `fitted` lies at the top of this fall, give or take a tenth."""
    span = list(fall.along or range(fall.foot, fall.bottom + 1))
    return bool((fitted[span] & (levels[span] >= levels[fall.top] - fall.height / 10)).any())
