"""A network as edges between vertices, and the linear system that each step of Newton's method solves."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from reportgen.errors import Unsolvable
from reportgen.formula.formula import Array, Indices
from reportgen.hydraulics.components.component import HeadLaw

# Up to this many unknown heads, a dense matrix is solved sooner than scipy is imported.
_MOST_DENSE = 80


class Balance(NamedTuple):
    """The head at each vertex, the flow in each edge, and the edges that run at a jump in their law."""

    heads: Array
    flows: Array
    jumps: frozenset[int] = frozenset()


class Graph:
    """Edges with head laws between vertices.

    `held` has the head of each vertex, or NaN if it is unknown. `draws` has the flow that leaves there.
    """

    def __init__(
        self, starts: Indices, ends: Indices, laws: Sequence[HeadLaw], held: Array, draws: Array
    ) -> None:
        self.starts, self.ends, self.laws, self.held, self.draws = starts, ends, laws, held, draws
        self.usual_flows = np.array([law.usual_flow for law in laws])
        self._is_free = np.isnan(held)
        self._size = int(self._is_free.sum())
        numbers = np.where(self._is_free, self._is_free.cumsum() - 1, -1)
        first, second = numbers[starts], numbers[ends]
        rows, columns = np.concatenate([first, second] * 2), np.concatenate([first, second, second, first])
        self._is_entry = (rows >= 0) & (columns >= 0)
        self._rows, self._columns = rows[self._is_entry], columns[self._is_entry]

    def drops(self, heads: Array) -> Array:
        drops: Array = heads[self.starts] - heads[self.ends]
        return drops

    def at_vertices(self, at_starts: Array, at_ends: Array) -> Array:
        size = len(self.held)
        return np.asarray(np.bincount(self.starts, at_starts, size) + np.bincount(self.ends, at_ends, size))

    def excess(self, flows: Array) -> Array:
        """Return what leaves each free vertex beyond what comes in."""
        return np.where(self._is_free, self.at_vertices(flows, -flows) + self.draws, 0.0)

    def correction(self, slopes: Array, excess: Array) -> Array:
        """Return the change of heads that removes the excess, given each flow's slope against its drop."""
        change, size = np.zeros(len(excess)), self._size
        # The diagonal is a hair larger, so that rounding cannot make the matrix singular.
        entries = np.concatenate([(1 + 1e-15) * slopes] * 2 + [-slopes] * 2)[self._is_entry]
        try:
            if size > _MOST_DENSE:
                from scipy.sparse import csc_array
                from scipy.sparse.linalg import splu

                indices = self._rows.astype(np.intc), self._columns.astype(np.intc)
                sparse = csc_array((entries, indices), shape=(size, size))
                change[self._is_free] = splu(sparse, permc_spec="MMD_AT_PLUS_A").solve(-excess[self._is_free])
            elif size:
                dense = np.bincount(self._rows * size + self._columns, entries, size * size)
                change[self._is_free] = np.linalg.solve(dense.reshape(size, size), -excess[self._is_free])
        except (RuntimeError, np.linalg.LinAlgError) as error:
            raise Unsolvable("error.no-convergence") from error
        return change
