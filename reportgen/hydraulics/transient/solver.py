"""Steps systems until their waves bring nothing new, and keeps the extremes.

Many systems are stepped together, since in numpy a step costs little more for a hundred than for one. No
system's result depends on the others.
"""

from collections.abc import Iterator, Sequence

import numpy as np

from reportgen.formula.formula import Array, Mask
from reportgen.hydraulics.transient.grid import Grid
from reportgen.hydraulics.transient.system import System, Waves

# The extremes are taken, and the systems asked whether they are done, after this many steps.
_ROUND = 16
# Beyond this the arrays leave the processor's cache.
_MOST_REACHES = 8000
# A change of head by less than this share of the range that the system has seen is nothing new.
_NOTABLE = 0.01
# The cavities have closed when this share of their largest volume is left.
_CLOSED = 0.05
# The systems that are done leave the grid once they hold this share of the nodes, and at least this many.
_DONE_SHARE, _DONE_NODES = 0.35, 300


def simulate(systems: Sequence[System], keep_history: bool = False) -> list[Waves]:
    """Return the waves of each system, with the heads of every step if that history is asked for."""
    waves: dict[int, Waves] = {}
    for numbers in _batches(systems):
        waves |= zip(numbers, _run([systems[number] for number in numbers], keep_history), strict=True)
    return [waves[number] for number in range(len(systems))]


def _batches(systems: Sequence[System]) -> Iterator[list[int]]:
    """Yield the numbers of the systems that go together, which need about as many steps."""
    steps = [system.latest_end / system.time_step for system in systems]
    batch, size = list[int](), 0
    for number in sorted(range(len(systems)), key=steps.__getitem__):
        batch.append(number)
        size += len(systems[number].reaches.flow)
        if size >= _MOST_REACHES:
            yield batch
            batch, size = [], 0
    if batch:
        yield batch


class _Extremes:
    """Keeps the extremes of each system in a grid, and tells which systems must go on."""

    def __init__(self, grid: Grid) -> None:
        self._grid, count = grid, len(grid.systems)
        self.highest, self.lowest = grid.heads, grid.heads
        self.rebound = np.full_like(self.highest, -np.inf)
        self._noted_high, self._noted_low = self.rebound.copy(), self.lowest.copy()
        times = np.array([(system.period, system.earliest_end, system.latest_end) for system in grid.systems])
        self._period, self._earliest, self._latest = times.T / [system.time_step for system in grid.systems]
        self._last_news, self._largest_cavity = np.zeros(count), np.zeros(count)
        self._has_cavity = np.zeros(count, bool)
        self.steps = np.zeros(count, int)
        self.goes_on: Mask = np.ones(count, bool)

    def narrow_to(self, grid: Grid) -> None:
        """Go on with a grid that has only the systems that are not done."""
        kept, nodes = self.goes_on, self.goes_on.repeat(self._grid.sizes)
        for name, values in vars(self).items():
            if isinstance(values, np.ndarray):
                # Each array goes by node or by system, and a system has several nodes.
                setattr(self, name, values[nodes if len(values) == len(nodes) else kept])
        self._grid = grid

    def see(self, heads: Array, step: int) -> None:
        """Take in the heads by slot of the round that ends with this step."""
        grid, firsts = self._grid, self._grid.firsts
        watched = self.goes_on.repeat(grid.sizes)
        high = np.where(watched, grid.by_node(heads.max(axis=0)), -np.inf)
        low = np.where(watched, grid.by_node(heads.min(axis=0)), np.inf)
        self.highest = np.maximum(self.highest, high)
        spread = np.maximum.reduceat(self.highest, firsts) - np.minimum.reduceat(self.lowest, firsts)
        notable = (_NOTABLE * spread).repeat(grid.sizes)
        self.rebound = np.maximum(self.rebound, np.where(high > self.lowest + notable, high, -np.inf))
        self.lowest = np.minimum(self.lowest, low)
        news = (self.rebound > self._noted_high + notable) | (self.lowest < self._noted_low - notable)
        self._noted_high[news], self._noted_low[news] = self.rebound[news], self.lowest[news]

        # The largest cavity gives the hardest blow, so it is waited for.
        volume, largest = np.add.reduceat(grid.cavities, firsts), self._largest_cavity
        self._has_cavity = (self._has_cavity | (volume > largest)) & (volume > _CLOSED * largest)
        self._largest_cavity = np.maximum(largest, volume)
        self._last_news[np.logical_or.reduceat(news, firsts) | self._has_cavity] = step
        self.steps[self.goes_on] = step
        is_quiet = step >= np.maximum(self._last_news + self._period, self._earliest)
        self.goes_on &= ~is_quiet & (step < self._latest)

    def waves(self, index: int, history: Array | None) -> Waves:
        """Return those of the system at this index in the grid. `history` has the heads of the whole grid."""
        grid, steps = self._grid, int(self.steps[index])
        nodes = slice(grid.firsts[index], grid.firsts[index] + grid.sizes[index])
        highest, lowest = self.highest[nodes].copy(), self.lowest[nodes].copy()
        rebound, duration = np.maximum(self.rebound[nodes], lowest), steps * grid.systems[index].time_step
        return Waves(
            highest, lowest, rebound, duration, None if history is None else history[: steps + 1, nodes]
        )


def _run(systems: Sequence[System], keep_history: bool) -> list[Waves]:
    grid, numbers, waves = Grid(systems), np.arange(len(systems)), dict[int, Waves]()
    extremes, history, step = _Extremes(grid), [grid.heads[None]], 0
    while True:
        least_idle = max(_DONE_SHARE * sum(grid.sizes), _DONE_NODES)
        for heads in grid.rounds(step + 1, _ROUND):
            step += _ROUND
            extremes.see(heads, step)
            if keep_history:
                history.append(grid.by_node(heads))
            is_worth_narrowing = not keep_history and np.dot(~extremes.goes_on, grid.sizes) >= least_idle
            if is_worth_narrowing or not extremes.goes_on.any():
                break
        kept = np.concatenate(history) if keep_history else None
        for index in np.flatnonzero(~extremes.goes_on).tolist():
            waves[numbers[index]] = extremes.waves(index, kept)
        if not extremes.goes_on.any():
            return [waves[number] for number in range(len(systems))]
        numbers, grid = numbers[extremes.goes_on], grid.narrowed_to(extremes.goes_on)
        extremes.narrow_to(grid)
