"""Whether groups of a table's rows are one curve, or several."""

from collections.abc import Sequence
from itertools import combinations, groupby, pairwise
from typing import NamedTuple

import numpy as np

from reportgen.formula.formula import Array
from reportgen.reading.records import Record
from reportgen.reading.table_kind import TableKind

# Curves that lie further apart than this, as a share, are not one. A label makes less of a gap count.
_APART = {"rheogram": 0.12, "curve": 0.04, "log": 0.2}
_APART_IF_LABELLED = 0.03
# Sweeps of one sample differ by up to a factor of 1.7, whose logarithm this is.
_HYSTERESIS = 0.53
# Under names that may be those of samples, two sweeps must meet more closely to be one loop.
_AT_TURN = 0.3
_MOST_COMPARED = 12
# More rows at each shear rate are the log of a step, not samples that take turns.
_MOST_IN_TURN = 4


class Points(NamedTuple):
    """On a logarithmic scale where ratios count. A row that cannot be judged is NaN."""

    x: Array
    y: Array

    def part(self, positions: Sequence[int]) -> "Points":
        x, y = self.x[positions], self.y[positions]
        known = np.isfinite(x) & np.isfinite(y)
        return Points(x[known], y[known])

    @property
    def steps(self) -> int:
        """How many different values of x it has."""
        return len(np.unique(self.x.round(9)))

    def at(self, x: Array) -> Array:
        order = self.x.argsort(kind="stable")
        return np.asarray(np.interp(x, self.x[order], self.y[order]))


def points_of(records: Sequence[Record], kind: TableKind) -> Points:
    x, y = np.array([(it.value(*kind.along), it.value(*kind.values)) for it in records], dtype=float).T
    with np.errstate(all="ignore"):
        if kind.subject == "rheogram":
            y = y * np.where([it.keys.has("shear_stress") for it in records], 1.0, x)
            x = np.log(x)
        return Points(x, np.log(y) if kind.subject in _APART else y)


def are_apart(groups: Sequence[Points], kind: TableKind, is_labelled: bool, are_sweeps: bool) -> bool:
    """With `is_labelled` the table itself calls them different, so they must be shown to be alike."""
    least = 1 if kind.subject == "slurries" else 2 if is_labelled else 3
    curves = [group for group in groups if group.steps >= least][:_MOST_COMPARED]
    most = _HYSTERESIS if are_sweeps else _APART_IF_LABELLED if is_labelled else _APART.get(kind.subject, 0.0)
    return any(_are_apart(*pair, kind, is_labelled, most) for pair in combinations(curves, 2))


def _are_apart(first: Points, second: Points, kind: TableKind, is_labelled: bool, most: float) -> bool:
    if kind.subject not in _APART:
        shared = np.intersect1d(first.x, second.x)
        overlaps = max(first.x.min(), second.x.min()) < min(first.x.max(), second.x.max())
        is_clash = shared.size and (
            kind.subject == "slurries" or (first.at(shared) != second.at(shared)).any()
        )
        return bool(is_clash or (is_labelled and overlaps and kind.subject == "profile"))
    if kind.subject == "rheogram" and not is_labelled and turns(first, second, max(most, _AT_TURN)):
        return False
    if kind.subject == "curve" and not is_labelled and _fall_together(first, second):
        return False
    gaps = [
        sign * (one.y[inside] - other.at(one.x[inside]))
        for sign, one, other in ((1, first, second), (-1, second, first))
        if (inside := (one.x >= other.x.min() - 0.01) & (one.x <= other.x.max() + 0.01)).any()
    ]
    if sum(map(len, gaps)) < 3:
        # A setting that drifts during one sweep splits it into short pieces.
        return is_labelled and min(first.steps, second.steps) > 2
    # A curve lies above its own chords, so each is held against the other and the two are averaged.
    gap = abs(np.mean([np.median(each) for each in gaps]))
    crossing = min(np.median(np.abs(each)) for each in gaps) / 2 if is_labelled else 0.0
    return bool(max(gap, crossing) > most)


def _fall_together(first: Points, second: Points) -> bool:
    """Sorted into one, the points of two pump curves go up and down."""
    x, y = np.concatenate([first.x, second.x]), np.concatenate([first.y, second.y])
    return bool(np.diff(y[np.lexsort((y, x))]).max() <= 0)


def turns(first: Points, second: Points, step: float = _HYSTERESIS) -> bool:
    """Whether the second sweeps back from where the first ends."""
    is_opposite = (first.x[-1] - first.x[0]) * (second.x[-1] - second.x[0]) < 0
    return bool(is_opposite and abs(second.y[0] - first.at(second.x[:1])[0]) <= step)


def runs(points: Points, breaks: set[int]) -> list[list[int]]:
    """Positions, split at `breaks` and wherever x turns back by more than noise."""
    x = points.x
    known = np.flatnonzero(np.isfinite(x)).tolist()
    noise = 0.02 * np.ptp(x[known]) if known else 0.0
    starts, direction = {0, *breaks}, 0.0
    for before, here in pairwise(known):
        step = x[here] - x[before]
        if any(position in breaks for position in range(before + 1, here + 1)):
            direction = 0.0
        elif abs(step) > noise and step * direction < 0:
            # A sweep back starts with the rate at which the one before it ended.
            is_repeat = (
                before - 1 not in starts and before > 1 and abs(x[before] - x[before - 1]) <= noise / 4
            )
            starts.add(before if is_repeat else here)
            direction = 0.0
        elif abs(step) > noise:
            direction = step
    return [list(range(start, end)) for start, end in pairwise([*sorted(starts), len(x)])]


def taking_turns(points: Points) -> int:
    """How many series have a row at each x in turn, as after a sort; else 1."""
    counts = [len(list(same)) for _, same in groupby(points.x.round(2).tolist())]
    return counts[0] if len(counts) > 2 and len(set(counts)) == 1 and counts[0] <= _MOST_IN_TURN else 1
