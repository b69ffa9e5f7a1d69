"""Newton's method on the heads of a network, with a sparse matrix.

Since every flow rises with its drop, the balance of flow at the vertices is the gradient of a convex function
of the heads. A search along each step for the least of that function makes the method converge from anywhere.
A head is a pressure plus ρgz, in Pa.
"""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from reportgen.errors import Unsolvable
from reportgen.formula.formula import Array, Indices
from reportgen.hydraulics.network.laws import Law, Tables

_MOST_STEPS, _MOST_REFINEMENTS, _MOST_TRIES = 300, 80, 30
# Each edge leaks this share of its usual flow a Pa, so that a part where nothing moves still has a head.
_LEAK = 1e-16
# The flow balances to this share of the usual one. A last step of at most so many Pa goes into the flows.
_BALANCED, _SETTLED = 1e-9, 1e-4
# In Pa: only a flow with nowhere to go raises such a head.
_RUNAWAY = 1e11


class Graph(NamedTuple):
    """Edges between vertices. `held` has the head of each vertex, or NaN; `draws` is what leaves there."""

    starts: Indices
    ends: Indices
    laws: Sequence[Law]
    held: Array
    draws: Array


class Balance(NamedTuple):
    heads: Array
    flows: Array


class Runaway(Exception):
    """What is set to enter or leave at this vertex has no way."""

    def __init__(self, vertex: int) -> None:
        self.vertex = vertex


def balance(graph: Graph) -> Balance:
    """Raises `Unsolvable` rather than give what has not converged."""
    if not graph.laws:
        return Balance(graph.held, np.empty(0))
    system = _System(graph)
    heads = system.first_guess()
    for round in range(_MOST_REFINEMENTS):
        found = system.solve(heads, damping=1e-4 if round else 0.1)
        heads = found.heads
        points = zip(graph.laws, found.flows.tolist(), system.drops(heads).tolist(), strict=True)
        if not sum(law.refine(flow, drop) for law, flow, drop in points):
            return found
    raise Unsolvable("error.no-convergence")


class _System:
    def __init__(self, graph: Graph) -> None:
        from scipy.sparse import csc_array

        self.graph, self.is_free = graph, np.isnan(graph.held)
        self._usual = np.array([law.usual for law in graph.laws])
        self._middle = np.array([law.middle for law in graph.laws])
        self._typical = self._usual / [law.scale for law in graph.laws]
        self._leak = _LEAK * self._usual
        self._size = size = int(self.is_free.sum())
        numbers = np.where(self.is_free, self.is_free.cumsum() - 1, -1)
        first, second = numbers[graph.starts], numbers[graph.ends]
        rows, columns = (
            np.concatenate([first, second, first, second]),
            np.concatenate([first, second, second, first]),
        )
        self._is_entry = (rows >= 0) & (columns >= 0)
        cells, self._cell = np.unique((columns * size + rows)[self._is_entry], return_inverse=True)
        pointers = np.searchsorted(cells, np.arange(size + 1) * size)
        pattern = np.ones(len(cells)), (cells % max(size, 1)).astype(np.intc), pointers.astype(np.intc)
        self._matrix = csc_array(pattern, shape=(size, size))

    def drops(self, heads: Array) -> Array:
        drops: Array = heads[self.graph.starts] - heads[self.graph.ends]
        return drops

    def first_guess(self) -> Array:
        """As if every law were a straight line."""
        heads = np.nan_to_num(self.graph.held)
        return heads + self._step(
            self._typical, self._excess(self._typical * (self.drops(heads) - self._middle))
        )

    def solve(self, heads: Array, damping: float) -> Balance:
        """`damping` lends the edges that stand still some give, or one of them would bound every step."""
        tables = Tables(self.graph.laws)
        for _ in range(_MOST_STEPS):
            drops = self.drops(heads)
            flows, slopes = tables.at(drops)
            excess = self._excess(flows + self._leak * (drops - self._middle))
            step = self._step(slopes + self._leak + damping * self._typical, excess)
            moved = self.drops(step)
            if self._is_balanced(excess, slopes, heads):
                return Balance(heads, flows + np.where(np.abs(moved) <= _SETTLED, slopes * moved, 0.0))
            share = self._least_along(
                tables, drops, moved, float(step @ excess), float(step @ self.graph.draws)
            )
            heads = heads + share * step
            damping = min(
                damping * (0.01 if share > 1.2 else 0.1 if share > 0.7 else 0.5 if share > 0.3 else 4), 0.1
            )
            if np.abs(heads).max() > _RUNAWAY:
                raise Runaway(int(np.abs(heads * (self.graph.draws != 0)).argmax()))
        raise Unsolvable("error.no-convergence")

    def _at_vertices(self, at_starts: Array, at_ends: Array) -> Array:
        graph, size = self.graph, len(self.is_free)
        return np.asarray(np.bincount(graph.starts, at_starts, size) + np.bincount(graph.ends, at_ends, size))

    def _excess(self, flows: Array) -> Array:
        """What leaves a vertex beyond what comes in."""
        return np.where(self.is_free, self._at_vertices(flows, -flows) + self.graph.draws, 0.0)

    def _is_balanced(self, excess: Array, slopes: Array, heads: Array) -> bool:
        """Over an edge that hardly resists, the last bit of a head is a noticeable flow."""
        allowed = _BALANCED * self._usual + slopes * 1e-15 * np.abs(heads).max()
        return bool((np.abs(excess) <= self._at_vertices(allowed, allowed)).all())

    def _step(self, slopes: Array, excess: Array) -> Array:
        from scipy.sparse.linalg import splu

        step = np.zeros(len(excess))
        if self._size:
            # The diagonal is a hair larger, so that rounding cannot make the matrix singular.
            entries = np.concatenate([(1 + 1e-15) * slopes] * 2 + [-slopes] * 2)
            self._matrix.data[:] = np.bincount(self._cell, entries[self._is_entry])
            try:
                step[self.is_free] = splu(self._matrix, permc_spec="MMD_AT_PLUS_A").solve(
                    -excess[self.is_free]
                )
            except RuntimeError as error:
                raise Unsolvable("error.no-convergence") from error
        return step

    def _least_along(
        self, tables: Tables, drops: Array, moved: Array, at_start: float, drawn: float
    ) -> float:
        """The share of the step at which the function has all but stopped falling."""
        low, high, share = 0.0, math.inf, 1.0
        for _ in range(_MOST_TRIES):
            flows, slopes = tables.at(trial := drops + share * moved)
            falling = float((flows + self._leak * (trial - self._middle)) @ moved) + drawn
            if abs(falling) <= 0.1 * abs(at_start):
                return share
            low, high = (share, high) if falling < 0 else (low, share)
            share -= falling / float((slopes + self._leak) @ moved**2)
            if not low < share < min(high, 8 * low or high):
                share = 8 * low if high == math.inf else (low + high) / 2 if low else high / 8
        return low or share
