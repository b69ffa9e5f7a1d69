"""Decides whether groups of a table's rows lie on one curve or on several."""

from collections.abc import Sequence
from itertools import combinations, groupby, pairwise
from typing import NamedTuple

import numpy as np

from reportgen.formula.formula import Array
from reportgen.reading.records import Record
from reportgen.reading.table_kind import TableKind

# Groups that lie further apart than this share are different curves. With labels, a smaller gap is enough.
_MAX_GAP = {"rheogram": 0.12, "curve": 0.04, "log": 0.2}
_MAX_GAP_IF_LABELLED = 0.03
# Sweeps of one sample differ by up to a factor of 1.7, whose logarithm this is.
_HYSTERESIS = 0.53
# Under names that may be those of samples, two sweeps must meet more closely to be one loop.
_MAX_GAP_AT_TURN = 0.3
_MAX_CURVES_COMPARED = 12
# More rows at each shear rate are the log of a step, and not samples that take turns.
_MAX_INTERLEAVED = 4


class Points(NamedTuple):
    """The x and y of a table's rows, as logarithms where ratios count. An unreadable value is NaN."""

    x: Array
    y: Array

    def subset(self, positions: Sequence[int]) -> "Points":
        """Return the readable points at these positions."""
        x, y = self.x[positions], self.y[positions]
        known = np.isfinite(x) & np.isfinite(y)
        return Points(x[known], y[known])

    @property
    def steps(self) -> int:
        """Return the number of different values of x."""
        return len(np.unique(self.x.round(9)))

    def interpolate(self, x: Array) -> Array:
        order = self.x.argsort(kind="stable")
        return np.asarray(np.interp(x, self.x[order], self.y[order]))


def points_of(records: Sequence[Record], kind: TableKind) -> Points:
    x = np.array([record.value(*kind.along) for record in records], dtype=float)
    y = np.array([record.value(*kind.values) for record in records], dtype=float)
    with np.errstate(all="ignore"):
        if kind.subject == "rheogram":
            # A viscosity times its shear rate is a stress.
            y = y * np.where([record.keys.has("shear_stress") for record in records], 1.0, x)
            x = np.log(x)
        return Points(x, np.log(y) if kind.subject in _MAX_GAP else y)


def are_apart(groups: Sequence[Points], kind: TableKind, is_labelled: bool, are_sweeps: bool) -> bool:
    """Return whether any two groups are different series.

    Groups that the table itself names differently (`is_labelled`) must agree more closely to be one.
    """
    min_steps = 1 if kind.subject == "slurries" else 2 if is_labelled else 3
    pairs = combinations([group for group in groups if group.steps >= min_steps][:_MAX_CURVES_COMPARED], 2)
    if kind.subject not in _MAX_GAP:
        return any(_contradict(first, second, kind, is_labelled) for first, second in pairs)
    max_gap = _HYSTERESIS if are_sweeps else _MAX_GAP_IF_LABELLED if is_labelled else _MAX_GAP[kind.subject]
    return any(_diverge(first, second, kind, is_labelled, max_gap) for first, second in pairs)


def _contradict(first: Points, second: Points, kind: TableKind, is_labelled: bool) -> bool:
    """Return whether two groups cover the same x, in a table whose values have no scatter."""
    shared = np.intersect1d(first.x, second.x)
    differ = (first.interpolate(shared) != second.interpolate(shared)).any()
    if shared.size and (differ or kind.subject == "slurries"):
        return True
    overlap = max(first.x.min(), second.x.min()) < min(first.x.max(), second.x.max())
    return bool(overlap and is_labelled and kind.subject == "profile")


def _diverge(first: Points, second: Points, kind: TableKind, is_labelled: bool, max_gap: float) -> bool:
    """Return whether two groups of scattered points are two curves."""
    if not is_labelled:
        if kind.subject == "rheogram" and sweeps_back(first, second, max(max_gap, _MAX_GAP_AT_TURN)):
            return False
        if kind.subject == "curve" and _fall_together(first, second):
            return False
    # A curve lies above its own chords, so each is held against the other and the two are averaged.
    gaps = [gap for gap in (_heights_above(first, second), -_heights_above(second, first)) if gap.size]
    if sum(map(len, gaps)) < 3:
        # A setting that drifts during one sweep splits it into short pieces.
        return is_labelled and min(first.steps, second.steps) > 2
    offset = abs(np.mean([np.median(gap) for gap in gaps]))
    # Curves that cross have no offset, but still differ.
    crossing = min(np.median(np.abs(gap)) for gap in gaps) / 2 if is_labelled else 0.0
    return bool(max(offset, crossing) > max_gap)


def _heights_above(points: Points, curve: Points) -> Array:
    """Return how far above the curve each point lies, for the points within the curve's range."""
    inside = (points.x >= curve.x.min() - 0.01) & (points.x <= curve.x.max() + 0.01)
    return np.asarray(points.y[inside] - curve.interpolate(points.x[inside]))


def _fall_together(first: Points, second: Points) -> bool:
    """Return whether all points, sorted by flow, never rise. Those of two pump curves would zigzag."""
    x, y = np.concatenate([first.x, second.x]), np.concatenate([first.y, second.y])
    return bool(np.diff(y[np.lexsort((y, x))]).max() <= 0)


def sweeps_back(first: Points, second: Points, max_gap: float = _HYSTERESIS) -> bool:
    """Return whether the second sweep runs the other way, from a point on the first."""
    is_opposite = (first.x[-1] - first.x[0]) * (second.x[-1] - second.x[0]) < 0
    return bool(is_opposite and abs(second.y[0] - first.interpolate(second.x[:1])[0]) <= max_gap)


def monotonic_runs(points: Points, breaks: set[int]) -> list[list[int]]:
    """Return the positions of the points, split at `breaks` and wherever x turns back by more than noise."""
    x = points.x
    known = np.flatnonzero(np.isfinite(x)).tolist()
    noise = 0.02 * np.ptp(x[known]) if known else 0.0
    starts, direction = {0, *breaks}, 0.0
    for previous, current in pairwise(known):
        step = x[current] - x[previous]
        if not breaks.isdisjoint(range(previous + 1, current + 1)):
            direction = 0.0
        elif abs(step) > noise and step * direction < 0:
            # A sweep back may start with the rate at which the sweep before it ended.
            may_start_earlier = previous > 1 and previous - 1 not in starts
            is_repeat = may_start_earlier and abs(x[previous] - x[previous - 1]) <= noise / 4
            starts.add(previous if is_repeat else current)
            direction = 0.0
        elif abs(step) > noise:
            direction = step
    return [list(range(start, end)) for start, end in pairwise([*sorted(starts), len(x)])]


def interleaved_count(points: Points) -> int:
    """Return how many series have a row at each x in turn, as they do after a sort. Otherwise return 1."""
    counts = [len(list(rows)) for _, rows in groupby(points.x.round(2).tolist())]
    return counts[0] if len(counts) > 2 and len(set(counts)) == 1 and counts[0] <= _MAX_INTERLEAVED else 1
