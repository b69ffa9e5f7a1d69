"""The points along the pipes at which pressure is worked out."""

import math
from collections.abc import Sequence
from functools import cached_property

import numpy as np

from reportgen.formula.formula import Array, Indices, Mask
from reportgen.hydraulics.components.pipe import Pipe

# Between the points of its profile, pipework gets about this many more, since a surge can peak anywhere.
_EVEN_POINTS = 48


class Points:
    """Arrays with a value for each point, pipe by pipe in the order of the route.

    Each pipe has two points at its start: before the fittings there (`is_start`), and behind them. Then come
    those of its profile, its air valves, traps and taps, and points in between, up to its end. `pipe` is the
    index of a point's pipe, `position` that pipe's place in the route, and `fraction` how far along it lies.
    """

    def __init__(self, pipes: Sequence[Pipe], node_count: int) -> None:
        self._pipes = pipes
        length = sum(pipe.length for pipe in pipes)
        rows = [
            (index, fraction, pipe.distance + fraction * pipe.length, pipe.level + height, number == 0)
            for index, pipe in enumerate(pipes)
            for number, (fraction, height) in enumerate(((0.0, 0.0), *_heights(pipe, length)))
        ]
        self.count = len(rows)
        self.pipe, self.fraction, self.distance, self.level, self.is_start = (
            np.array(column) for column in zip(*rows, strict=True)
        )
        self._firsts = self.pipe.searchsorted(np.arange(len(pipes) + 1))
        self.position: Indices = self.spread([pipe.position for pipe in pipes])
        self.is_suction: Mask = self.spread([pipe.is_suction for pipe in pipes])
        self.is_past_pumps: Mask = self.spread([not pipe.feeds_pump for pipe in pipes])
        self.is_lay_flat: Mask = self.spread([pipe.spec.lay_flat for pipe in pipes])
        self.has_air_valve = self._shared_at_nodes(self.with_fitting("air-valve"), node_count)
        # Here the pressure cannot fall below atmospheric: the hose goes flat, or air comes in.
        self.is_vented = self._shared_at_nodes(self.is_lay_flat, node_count) | self.has_air_valve

    def spread(self, by_pipe: Sequence[float] | Array) -> np.ndarray:
        """Return for each point the value of its pipe."""
        return np.asarray(np.asarray(by_pipe)[self.pipe])

    def summed(self, by_pipe: Array) -> Array:
        """Return the running sum of something that builds up evenly along each pipe."""
        sums: Array = (by_pipe.cumsum() - by_pipe)[self.pipe] + self.fraction * by_pipe[self.pipe]
        return sums

    def of(self, pipe: Pipe) -> range:
        return range(self._firsts[pipe.number - 1], self._firsts[pipe.number])

    def between(self, first: int, last: int) -> slice:
        """Return the points of the pipes between two positions in the route."""
        return slice(*np.searchsorted(self.position, (first + 1, last)).tolist())

    def floors(self, boiling_pressure: float) -> Array:
        """Return the lowest pressure that each point can have: atmospheric where it is vented."""
        return np.where(self.is_vented, 0.0, boiling_pressure)

    def with_fitting(self, fitting_type: str) -> Mask:
        mask = np.zeros(self.count, bool)
        for index, pipe in enumerate(self._pipes):
            for place in pipe.places_of(fitting_type):
                mask |= (self.pipe == index) & (self.fraction == place) & ~self.is_start
        return mask

    @cached_property
    def is_tap(self) -> Mask:
        mask = np.zeros(self.count, bool)
        for index, pipe in enumerate(self._pipes):
            if pipe.tap_share:
                mask |= (self.pipe == index) & np.isin(self.fraction, pipe.places_of_taps)
        return mask

    @cached_property
    def rise(self) -> Array:
        """The height of each point above the start of its pipe."""
        rises: Array = self.level - self.spread([pipe.level for pipe in self._pipes])
        return rises

    def _shared_at_nodes(self, mask: Mask, node_count: int) -> Mask:
        """Return the mask, extended from the end of one pipe at a node to all pipes that meet there."""
        if not mask.any():
            return mask
        ends = np.array([self._firsts[:-1] + 1, self._firsts[1:] - 1])
        vertices = np.array([(pipe.start, pipe.end) for pipe in self._pipes]).T
        shared = mask.copy()
        shared[ends] |= np.isin(vertices, vertices[mask[ends]]) & (vertices < node_count)
        return shared


def _heights(pipe: Pipe, total_length: float) -> Sequence[tuple[float, float]]:
    """Return the pipe's points as a fraction of its length and a height above its start."""
    pieces = math.ceil(_EVEN_POINTS * pipe.length / total_length)
    fitted = [*pipe.places_of("air-valve"), *pipe.places_of("condensate-trap"), *pipe.places_of_taps]
    if pieces == 1 and not fitted:
        return pipe.given.heights
    profile, heights = np.array(pipe.given.heights).T
    fractions = sorted({*profile.tolist(), *fitted, *(piece / pieces for piece in range(pieces))})
    return list(zip(fractions, np.interp(fractions, profile, heights).tolist(), strict=True))
