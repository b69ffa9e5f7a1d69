"""The drop over an edge against its flow, as a table that is refined where the solution turns out to lie.

The table only ever rises. A jump in the drop, as at Re 2300 or at a yield stress, is then a piece over which
the flow stands still, and the flow is a continuous function of the drop.
"""

from bisect import bisect_left
from collections.abc import Sequence
from itertools import chain

import numpy as np

from reportgen.formula.formula import Array
from reportgen.hydraulics.components.component import CREEP, JUMP_WIDTH, HeadLaw

# A table is accurate to this share of the drop, plus this many Pa.
PRECISION, LEAST_ERROR = 1e-7, 1e-4
# Over this share of the flow, a straight line follows a square law to that accuracy.
_STRAIGHT = 2 * PRECISION**0.5
# Over its usual flow a drop rises by at least this share, so that each drop has a single flow.
_LEAST_RISE = 1e-6
# A shut check valve is a piece without flow that spans this many Pa.
_SHUT = 1e9


class Table:
    """The table of one law: `drops` by rising `flows`.

    `middle` is the drop that it has when nothing pushes, and `scale` the drop at its usual flow.
    """

    def __init__(self, law: HeadLaw) -> None:
        samples = sorted(set(law.samples()))
        backward = [-flow for flow in reversed(samples)] if law.allows_backward else []
        forward = samples if law.allows_forward else []
        low = law.at_rest[0] if backward else law.at_rest[1] - _SHUT
        high = law.at_rest[1] if forward else law.at_rest[0] + _SHUT
        self._law, self._at_rest = law, (low, high)
        self.flows = [*backward, 0.0, 0.0, *forward]
        self._true_drops = [*map(law.drop, backward), low, high, *map(law.drop, forward)]
        self.middle = (low + high) / 2 if backward and forward else high if forward else low
        usual = law.usual_flow if forward else -law.usual_flow
        at_usual = float(np.interp(usual, self.flows, self._true_drops))
        self.scale = max(abs(at_usual - self.middle), abs(at_usual), 1.0)
        self._least_slope = _LEAST_RISE * self.scale / law.usual_flow
        self._make_rising(len(backward) + 1)
        self._proved_flow = 0.0

    def refine(self, flow: float, drop: float) -> bool:
        """Add points around this flow unless the table is accurate there. Return whether it did."""
        if abs(flow) <= CREEP * self._law.usual_flow or self.is_jump(flow) or self._is_known(flow):
            return False
        true = self._law.drop(flow)
        error = abs(true - drop)
        if error <= LEAST_ERROR + PRECISION * abs(true) + 2 * self._least_slope * abs(flow):
            self._proved_flow = flow
            return False
        self._proved_flow = 0.0
        index = bisect_left(self.flows, flow)
        share = 2 * error / max(abs(true - self._at_rest[flow > 0]), error)
        width = abs(flow) * min(max(share, JUMP_WIDTH), 0.9)
        below = flow - (min(width, (flow - self.flows[index - 1]) / 2) if index else width)
        above = flow + (min(width, (self.flows[index] - flow) / 2) if index < len(self.flows) else width)
        self.flows[index:index] = below, flow, above
        self._true_drops[index:index] = self._law.drop(below), true, self._law.drop(above)
        self._make_rising(index + 1)
        return True

    def _is_known(self, flow: float) -> bool:
        """Return whether this flow was checked before, or lies on a smooth piece too short to bend."""
        if abs(flow - self._proved_flow) <= PRECISION * abs(flow):
            return True
        index = bisect_left(self.flows, flow)
        if not 0 < index < len(self.flows):
            return False
        low, high = self._true_drops[index - 1 : index + 1]
        width = (self.flows[index] - self.flows[index - 1]) / abs(flow)
        is_smooth = high - low <= 3 * abs(high) * width
        return width <= _STRAIGHT and is_smooth and [low, high] == self.drops[index - 1 : index + 1]

    def is_jump(self, flow: float) -> bool:
        index = bisect_left(self.flows, flow)
        if not 0 < index < len(self.flows):
            return False
        low, high = self._true_drops[index - 1 : index + 1]
        is_narrow = self.flows[index] - self.flows[index - 1] <= 3 * JUMP_WIDTH * abs(flow)
        return is_narrow and high - low > 100 * JUMP_WIDTH * abs(high)

    def _make_rising(self, newest: int) -> None:
        """Make all drops rise. Where the law falls, as on a humped pump curve, the newest point holds."""
        self.drops = drops = list(self._true_drops)
        flows, slope = self.flows, self._least_slope
        for index in range(newest + 1, len(flows)):
            drops[index] = max(drops[index], drops[index - 1] + slope * (flows[index] - flows[index - 1]))
        for index in range(newest - 1, -1, -1):
            drops[index] = min(drops[index], drops[index + 1] - slope * (flows[index + 1] - flows[index]))


class Lookup:
    """Looks up the flow for a drop in all tables at once. Beyond its ends a table goes straight on."""

    def __init__(self, tables: Sequence[Table]) -> None:
        sizes = np.array([len(table.flows) for table in tables])
        self._firsts = sizes.cumsum() - sizes
        self._flows = np.fromiter(chain.from_iterable(table.flows for table in tables), float)
        self._drops = np.fromiter(chain.from_iterable(table.drops for table in tables), float)
        self._slopes = np.diff(self._flows) / np.maximum(np.diff(self._drops), 1e-30)
        self._bends = np.full((len(tables), sizes.max()), np.inf)
        self._bends[np.arange(sizes.max()) < sizes[:, None]] = self._drops
        self._bends[np.arange(len(tables)), sizes - 1] = np.inf

    def at(self, drops: Array) -> tuple[Array, Array]:
        """Return the flow in each edge, and how fast it rises with the drop."""
        piece = self._firsts + (self._bends[:, 1:] <= drops[:, None]).sum(axis=1)
        slopes = self._slopes[piece]
        # It is reckoned from the nearer end, since the piece of a shut valve is very long.
        nearer = piece + (drops - self._drops[piece] > self._drops[piece + 1] - drops)
        return self._flows[nearer] + slopes * (drops - self._drops[nearer]), slopes
