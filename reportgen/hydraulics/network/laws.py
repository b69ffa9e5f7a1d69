"""The drop over an edge against its flow, as a table that is refined where the solution turns out to lie.

The table only ever rises. A jump in the drop, as at Re 2300 or at a yield stress, is then a piece over which
the flow stands still, and the flow is a continuous function of the drop.
"""

from bisect import bisect_left
from collections.abc import Callable, Mapping, Sequence
from itertools import chain

import numpy as np

from reportgen.formula.formula import Array

# Less than this share of its usual flow is none.
CREEP = 1e-8
# Two points this close, as a share of their flow, are the two sides of a jump.
JUMP_WIDTH = 1e-7
# A table is true to this share of the drop, and this many Pa.
_PRECISION, _DUST = 1e-7, 1e-4
# Over this share of the flow, a square law is that true to a straight line.
_STRAIGHT = 2 * _PRECISION**0.5
# Over its usual flow a drop rises by at least this share, so that it tells the flow.
_LEAST_RISE = 1e-6
# In Pa: the piece that stands for a shut check valve.
_SHUT = 1e9


class Law:
    """`drop` gives the head that a flow loses, and `at_rest` the least and the most that moves nothing.

    `points` are drops by flow to start from, on one side only if it is one-way. `usual` is a typical flow.
    """

    def __init__(
        self,
        drop: Callable[[float], float],
        at_rest: tuple[float, float],
        points: Mapping[float, float],
        usual: float,
    ) -> None:
        ordered = sorted(points.items())
        back, forth = [it for it in ordered if it[0] < 0], [it for it in ordered if it[0] > 0]
        low, high = at_rest[0] if back else at_rest[1] - _SHUT, at_rest[1] if forth else at_rest[0] + _SHUT
        self.drop, self.usual, self.at_rest = drop, usual, (low, high)
        self.flows = [*(it[0] for it in back), 0.0, 0.0, *(it[0] for it in forth)]
        self._true = [*(it[1] for it in back), low, high, *(it[1] for it in forth)]
        # Between the two ends of its rest, if it has both.
        self.middle = (low + high) / 2 if back and forth else high if forth else low
        at_usual = float(np.interp(usual if forth else -usual, self.flows, self._true))
        self.scale = max(abs(at_usual - self.middle), abs(at_usual), 1.0)
        self._make_rising(len(back) + 1)
        self._proved = 0.0

    def refine(self, flow: float, drop: float) -> bool:
        """Adds points around this one unless it is true. Tells whether it did."""
        if abs(flow) <= CREEP * self.usual or self.is_jump(flow) or self._is_known(flow):
            return False
        true = self.drop(flow)
        error = abs(true - drop)
        if error <= _DUST + _PRECISION * abs(true) + 2 * self._least_slope * abs(flow):
            self._proved = flow
            return False
        self._proved = 0.0
        at = bisect_left(self.flows, flow)
        wide = abs(flow) * min(
            max(2 * error / max(abs(true - self.at_rest[flow > 0]), error), JUMP_WIDTH), 0.9
        )
        below = min(wide, (flow - self.flows[at - 1]) / 2) if at else wide
        above = min(wide, (self.flows[at] - flow) / 2) if at < len(self.flows) else wide
        self.flows[at:at] = flow - below, flow, flow + above
        self._true[at:at] = self.drop(flow - below), true, self.drop(flow + above)
        self._make_rising(at + 1)
        return True

    def _is_known(self, flow: float) -> bool:
        """It was proved here, or lies on a smooth piece too short to bend. That spares working out a loss."""
        at = bisect_left(self.flows, flow)
        if abs(flow - self._proved) <= _PRECISION * abs(flow):
            return True
        if not 0 < at < len(self.flows):
            return False
        low, high = self._true[at - 1 : at + 1]
        is_short = self.flows[at] - self.flows[at - 1] <= _STRAIGHT * abs(flow)
        is_smooth = high - low <= 3 * abs(high) * (self.flows[at] - self.flows[at - 1]) / abs(flow)
        return is_short and is_smooth and [low, high] == self.drops[at - 1 : at + 1]

    def is_jump(self, flow: float) -> bool:
        at = bisect_left(self.flows, flow)
        if not 0 < at < len(self.flows):
            return False
        (first, second), (low, high) = self.flows[at - 1 : at + 1], self._true[at - 1 : at + 1]
        return second - first <= 3 * JUMP_WIDTH * abs(flow) and high - low > 100 * JUMP_WIDTH * abs(high)

    @property
    def _least_slope(self) -> float:
        return _LEAST_RISE * self.scale / self.usual

    def _make_rising(self, kept: int) -> None:
        """Where the true drop falls, as before the hump of a pump's curve, the newest point holds."""
        self.drops = drops = list(self._true)
        flows, slope = self.flows, self._least_slope
        for at in range(kept + 1, len(flows)):
            drops[at] = max(drops[at], drops[at - 1] + slope * (flows[at] - flows[at - 1]))
        for at in range(kept - 1, -1, -1):
            drops[at] = min(drops[at], drops[at + 1] - slope * (flows[at + 1] - flows[at]))


class Tables:
    """All laws at once, from the drop to the flow. Beyond its ends a table goes straight on."""

    def __init__(self, laws: Sequence[Law]) -> None:
        sizes = np.array([len(law.flows) for law in laws])
        self._firsts = sizes.cumsum() - sizes
        self._flows = np.fromiter(chain.from_iterable(law.flows for law in laws), float)
        self._drops = np.fromiter(chain.from_iterable(law.drops for law in laws), float)
        self._slopes = np.diff(self._flows) / np.maximum(np.diff(self._drops), 1e-30)
        self._bends = np.full((len(laws), sizes.max()), np.inf)
        self._bends[np.arange(sizes.max()) < sizes[:, None]] = self._drops
        self._bends[np.arange(len(laws)), sizes - 1] = np.inf

    def at(self, drops: Array) -> tuple[Array, Array]:
        """The flows, and how fast they rise."""
        piece = self._firsts + (self._bends[:, 1:] <= drops[:, None]).sum(axis=1)
        slopes = self._slopes[piece]
        # From the nearer end, since a shut valve's piece is very long.
        nearer = piece + (drops - self._drops[piece] > self._drops[piece + 1] - drops)
        return self._flows[nearer] + slopes * (drops - self._drops[nearer]), slopes
