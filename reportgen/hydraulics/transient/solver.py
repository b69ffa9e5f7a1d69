"""The method of characteristics with discrete cavities, after Wylie and Streeter.

Many systems are stepped together as one set of arrays, each with its own time step: in numpy a step costs
little more for a hundred than for one. No system's result depends on the others.
"""

from collections.abc import Iterator, Sequence

import numpy as np

from reportgen.formula.formula import Array, Mask
from reportgen.hydraulics.transient.links import Links
from reportgen.hydraulics.transient.system import LAW_STEPS, UNIT_STEP, System, Waves

# The extremes are taken, and the systems asked whether they are done, after this many steps.
_ROUND = 16
# Beyond this the arrays leave the processor's cache.
_MOST_REACHES = 4000
# A tank is a node that gives way this much, in m³/s a Pa: a billion times what a pipe does.
_TANK_ADMITTANCE = 1e3
_NO_FLOOR = -1e12
# A change of head by less than this share of the range that the system has seen is nothing new.
_NOTABLE = 0.01
# The cavities have closed when this share of their largest volume is left.
_CLOSED = 0.05
# The systems that are done leave the arrays once they hold this share of the nodes, and at least this many.
_DONE_SHARE, _DONE_NODES = 0.35, 300


def simulate(systems: Sequence[System], keep_history: bool = False) -> list[Waves]:
    """Those that need about as many steps go together."""
    order = sorted(range(len(systems)), key=lambda it: systems[it].latest_end / systems[it].time_step)
    found: dict[int, Waves] = {}
    for numbers in _batches(order, [len(system.reaches.flow) for system in systems]):
        found |= zip(numbers, _run([systems[it] for it in numbers], keep_history), strict=True)
    return [found[number] for number in range(len(systems))]


def _batches(order: list[int], sizes: list[int]) -> Iterator[list[int]]:
    batch, size = list[int](), 0
    for number in order:
        batch.append(number)
        size += sizes[number]
        if size >= _MOST_REACHES or number == order[-1]:
            yield batch
            batch, size = [], 0


class _Grid:
    """The state of all systems. Arrays of two rows are for the start and the end of each reach."""

    def __init__(self, systems: Sequence[System]) -> None:
        def joined(name: str) -> Array:
            return np.concatenate([getattr(system.reaches, name) for system in systems])

        self.sizes = [len(system.nodes.head) for system in systems]
        self.firsts = np.cumsum([0, *self.sizes[:-1]])
        placed = list(zip(systems, self.firsts.tolist(), strict=True))
        self.head: Array = np.concatenate([system.nodes.head for system in systems])
        self._floor = np.concatenate([system.nodes.floor for system in systems])
        held = [first + node for system, first in placed for node in system.nodes.held]
        self._floor[held] = _NO_FLOOR
        self._tank = np.zeros_like(self.head)
        self._tank[held] = _TANK_ADMITTANCE
        self._tank_supply = self._tank * self.head
        # A cavity's volume, as the flow that would fill it in one step.
        self.cavity = np.zeros_like(self.head)

        counts = [len(system.reaches.flow) for system in systems]
        self._counts, self._link_counts = counts, [len(system.links) for system in systems]
        self._ends = np.array([joined("start"), joined("end")], np.intp) + self.firsts.repeat(counts)
        self._outflow = np.array([-joined("flow"), joined("flow")])
        self._impedance, self._friction = joined("impedance"), joined("friction")
        # These two multiply the sum of the flows at both ends.
        self._quadratic, self._per_step = joined("quadratic") / 2, UNIT_STEP / 2 / joined("reference_flow")
        self._laws = np.concatenate([law for system in systems for law in system.reaches.laws])
        first_laws = np.cumsum([0, *(len(system.reaches.laws) for system in systems[:-1])])
        # The half rounds to the nearest step.
        self._law_start = LAW_STEPS * (joined("law") + first_laws.repeat(counts)) + 0.5

        links = [(link, system, first) for system, first in placed for link in system.links]
        self.links = Links(
            [link for link, _, _ in links],
            np.array([(first + link.start, first + link.end) for link, _, first in links]).T.copy(),
            np.array([system.time_step for _, system, _ in links]),
            self._floor,
        )

    def take_over(self, other: "_Grid", kept: Mask) -> None:
        """The state of those of its systems that are these."""
        nodes = kept.repeat(other.sizes)
        self.head, self.cavity = other.head[nodes], other.cavity[nodes]
        self._outflow = other._outflow.compress(kept.repeat(other._counts), axis=1)
        self.links.flow = other.links.flow[kept.repeat(other._link_counts)]

    def step(self, setting: tuple[Array, ...]) -> Array:
        ends, nodes = self._ends, len(self.head)
        both = np.abs(self._outflow)
        flow = both[0] + both[1]
        place = np.minimum(flow * self._per_step, LAW_STEPS - 1) + self._law_start
        # Friction stands in the denominator, as loss over flow: a thick slurry has no finite slope at rest.
        resistance = self._friction * self._laws.take(place.astype(np.intp)) + self._quadratic * flow
        admittance = 1 / (self._impedance + resistance)
        sent = (self.head.take(ends) - self._impedance * self._outflow) * admittance
        gives = np.bincount(ends[0], admittance, nodes) + np.bincount(ends[1], admittance, nodes) + self._tank
        supply = self._tank_supply - self.cavity
        supply += np.bincount(ends[0], sent[1], nodes) + np.bincount(ends[1], sent[0], nodes)

        joints = self.links.ends
        impedances = 1 / gives.take(joints)
        through = self.links.solve(supply.take(joints) * impedances, impedances, setting)
        supply[joints[0]] -= through
        supply[joints[1]] += through

        self.cavity = np.maximum(self._floor * gives - supply, 0.0)
        head: Array = (supply + self.cavity) / gives
        self.head, self._outflow = head, sent[::-1] - head.take(ends) * admittance
        return head


class _Watch:
    """Keeps the extremes of each system until that one is done."""

    def __init__(self, systems: Sequence[System], grid: _Grid) -> None:
        self._grid = grid
        self.highest, self.lowest = grid.head.copy(), grid.head.copy()
        self.rebound = np.full_like(grid.head, -np.inf)
        self._noted_high, self._noted_low = self.rebound.copy(), self.lowest.copy()
        self._period, self._earliest, self._latest = np.array(
            [np.array([it.period, it.earliest_end, it.latest_end]) / it.time_step for it in systems]
        ).T
        self._last_news, self._largest = np.zeros(len(systems)), np.zeros(len(systems))
        self._is_open = np.zeros(len(systems), bool)
        self.steps = np.zeros(len(systems), int)
        self.goes_on: Mask = np.ones(len(systems), bool)

    def narrow_to(self, grid: _Grid) -> None:
        """That grid has only the systems that go on."""
        kept, nodes = self.goes_on, self.goes_on.repeat(self._grid.sizes)
        for name, values in vars(self).items():
            if isinstance(values, np.ndarray):
                # Each array goes by node or by system, and a system has several nodes.
                setattr(self, name, values[nodes if len(values) == len(nodes) else kept])
        self._grid = grid

    def see(self, heads: Array, step: int) -> None:
        grid = self._grid
        watched = self.goes_on.repeat(grid.sizes)
        high = np.where(watched, heads.max(axis=0), -np.inf)
        low = np.where(watched, heads.min(axis=0), np.inf)
        self.highest = np.maximum(self.highest, high)
        spread = np.maximum.reduceat(self.highest, grid.firsts) - np.minimum.reduceat(
            self.lowest, grid.firsts
        )
        notable = (_NOTABLE * spread).repeat(grid.sizes)
        self.rebound = np.maximum(self.rebound, np.where(high > self.lowest + notable, high, -np.inf))
        self.lowest = np.minimum(self.lowest, low)
        news = (self.rebound > self._noted_high + notable) | (self.lowest < self._noted_low - notable)
        self._noted_high[news], self._noted_low[news] = self.rebound[news], self.lowest[news]

        # The largest cavity gives the hardest blow, so it is waited for.
        volume = np.add.reduceat(grid.cavity, grid.firsts)
        self._is_open = (self._is_open | (volume > self._largest)) & (volume > _CLOSED * self._largest)
        self._largest = np.maximum(self._largest, volume)
        self._last_news[np.logical_or.reduceat(news, grid.firsts) | self._is_open] = step
        self.steps[self.goes_on] = step
        is_quiet = step >= np.maximum(self._last_news + self._period, self._earliest)
        self.goes_on &= ~is_quiet & (step < self._latest)


def _run(systems: Sequence[System], keep_history: bool) -> list[Waves]:
    grid = _Grid(systems)
    watch, rounds, step = _Watch(systems, grid), [grid.head[None]], 0
    numbers, found = np.arange(len(systems)), dict[int, Waves]()

    def note_those_done() -> None:
        history, rebound = np.concatenate(rounds), np.maximum(watch.rebound, watch.lowest)
        for at in np.flatnonzero(~watch.goes_on).tolist():
            own, steps = slice(grid.firsts[at], grid.firsts[at] + grid.sizes[at]), int(watch.steps[at])
            kept = history[: steps + 1, own] if keep_history else None
            time = steps * systems[numbers[at]].time_step
            found[numbers[at]] = Waves(watch.highest[own], watch.lowest[own], rebound[own], time, kept)

    while watch.goes_on.any():
        idle = np.dot(~watch.goes_on, grid.sizes)
        if not keep_history and idle >= max(_DONE_SHARE * len(grid.head), _DONE_NODES):
            note_those_done()
            numbers, before = numbers[watch.goes_on], grid
            grid = _Grid([systems[it] for it in numbers.tolist()])
            grid.take_over(before, watch.goes_on)
            watch.narrow_to(grid)
        heads = np.array(
            [grid.step(it) for it in grid.links.plan(np.arange(step, step + _ROUND, dtype=np.float64) + 1)]
        )
        step += _ROUND
        watch.see(heads, step)
        rounds += [heads] if keep_history else []
    note_those_done()
    return [found[number] for number in range(len(systems))]
