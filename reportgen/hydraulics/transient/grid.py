"""One time step of the method of characteristics with discrete cavities, after Wylie and Streeter.

The nodes of all systems lie in one row of slots, with each reach between two neighbours, so that a step works
on slices. A node where more meets than two reaches is a junction. It has a slot for each of its reaches.
"""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from reportgen.formula.formula import Array, Indices, Mask
from reportgen.hydraulics.transient.links import Links, Setting
from reportgen.hydraulics.transient.system import LAW_STEPS, UNIT_STEP, System

# A tank is a node that gives way this much, in m³/s a Pa: a billion times what a pipe does.
_TANK_ADMITTANCE = 1e3
_NO_FLOOR = -1e12


class State(NamedTuple):
    """The heads and cavities by node, the flows at the start and the end of each reach, and those of links.

    A cavity's volume is given as the flow that would fill it in one step.
    """

    heads: Array
    cavities: Array
    start_flows: Array
    end_flows: Array
    link_flows: Array


def _joined(systems: Sequence[System], column: str) -> Array:
    return np.concatenate([getattr(system.reaches, column) for system in systems])


def _steady_state(systems: Sequence[System]) -> State:
    heads, flows = np.concatenate([system.nodes.head for system in systems]), _joined(systems, "flow")
    link_flows = np.array([link.flow for system in systems for link in system.links])
    return State(heads, np.zeros_like(heads), flows, flows, link_flows)


def _lay_out(starts: Indices, ends: Indices, is_special: Mask) -> tuple[Indices, Indices]:
    """Return the node in each slot, and for each reach the slot of its start.

    A tank or the end of a link `is_special`. Nodes without a reach come last.
    """
    degrees = np.bincount(np.concatenate([starts, ends]), minlength=len(is_special))
    is_junction = is_special | (degrees != 2)
    begins_chain = (starts[1:] != ends[:-1]) | is_junction[starts[1:]]
    slots = np.arange(len(starts)) + np.append(0, begins_chain.cumsum())
    nodes = np.empty(slots[-1] + 2, np.intp)
    nodes[slots], nodes[slots + 1] = starts, ends
    return np.append(nodes, np.flatnonzero(degrees == 0)), slots


class Grid:
    """Systems that are stepped together, each with its own time step. They start in steady flow by default.

    The arrays by reach also have the gaps between chains of reaches and at both ends, which pass nothing.
    """

    def __init__(self, systems: Sequence[System], state: State | None = None) -> None:
        self.systems, state = systems, state or _steady_state(systems)
        self.sizes = [len(system.nodes.head) for system in systems]
        self.firsts = np.cumsum([0, *self.sizes[:-1]])
        placed = list(zip(systems, self.firsts.tolist(), strict=True))
        tanks = [first + node for system, first in placed for node in system.nodes.held]
        link_ends = np.array(
            [(first + link.start, first + link.end) for system, first in placed for link in system.links]
        ).T
        is_special = np.zeros(len(state.heads), bool)
        is_special[tanks] = is_special[link_ends] = True
        self._reach_counts = [len(system.reaches.flow) for system in systems]
        offsets = self.firsts.repeat(self._reach_counts)
        starts, ends = (_joined(systems, column).astype(np.intp) + offsets for column in ("start", "end"))
        self._nodes, start_slots = _lay_out(starts, ends, is_special)
        self._reaches = start_slots + 1
        self._slots = np.empty(len(state.heads), np.intp)
        self._slots[self._nodes] = np.arange(len(self._nodes))

        floors = np.concatenate([system.nodes.floor for system in systems])
        floors[tanks] = _NO_FLOOR
        slot_counts = np.bincount(self._nodes)
        self._floors, self._heads = floors[self._nodes], np.pad(state.heads[self._nodes], 1)
        self._cavities = (state.cavities / slot_counts)[self._nodes]
        self._start_flows, self._end_flows = self._by_gap(state.start_flows), self._by_gap(state.end_flows)
        self._prepare_reaches()

        is_junction = is_special | (slot_counts > 1)
        self._prepare_junctions(is_junction, slot_counts, tanks, state.heads)
        junctions = np.flatnonzero(is_junction)
        self._links = Links(systems, junctions.searchsorted(link_ends), floors[link_ends], state.link_flows)

    def _by_gap(self, by_reach: Array, in_between: float = 0.0) -> Array:
        values = np.full(len(self._nodes) + 1, in_between)
        values[self._reaches] = by_reach
        return values

    def _prepare_reaches(self) -> None:
        systems = self.systems
        self._impedance = self._by_gap(_joined(systems, "impedance"))
        self._least_resistance = self._by_gap(_joined(systems, "impedance"), np.inf)
        self._friction = self._by_gap(_joined(systems, "friction"))
        # These two multiply the sum of the flows at both ends.
        self._quadratic = self._by_gap(_joined(systems, "quadratic") / 2)
        self._steps_per_flow = self._by_gap(UNIT_STEP / 2 / _joined(systems, "reference_flow"))
        laws = {id(law): law for system in systems for law in system.reaches.laws}
        numbers = {key: number for number, key in enumerate(laws)}
        by_system = [
            np.array([numbers[id(law)] for law in system.reaches.laws])[system.reaches.law]
            for system in systems
        ]
        self._laws = np.concatenate(list(laws.values()))
        # These bounds are arrays, since numpy compares with those twice as fast as with a number.
        self._last_step, self._no_cavity = np.full(len(self._friction), LAW_STEPS - 1.0), 0 * self._cavities
        # The half rounds to the nearest step.
        self._law_starts = self._by_gap(LAW_STEPS * np.concatenate(by_system) + 0.5)

    def _prepare_junctions(
        self, is_junction: Mask, slot_counts: Indices, tanks: list[int], heads: Array
    ) -> None:
        """The balances of a junction's slots are added up, and each slot gets an equal share of that sum.

        A balance is a pair: the admittance, and what would flow in at a head of zero.
        """
        self._balances = np.empty(2 * len(self._nodes))
        self._at_slots, self._inflows = self._balances.reshape(2, -1)
        junctions, slots = np.flatnonzero(is_junction), np.flatnonzero(is_junction[self._nodes])
        numbers = junctions.searchsorted(self._nodes[slots])
        # Both halves of the balances are handled at once.
        self._junction_slots = np.append(slots, slots + len(self._nodes))
        self._junction_numbers = np.append(2 * numbers, 2 * numbers + 1)
        self._junction_shares = np.tile(1 / slot_counts[self._nodes[slots]], 2)
        admittances = np.zeros(len(junctions))
        admittances[junctions.searchsorted(tanks)] = _TANK_ADMITTANCE
        self._of_tanks = np.column_stack([admittances, admittances * heads[junctions]]).ravel()

    @property
    def heads(self) -> Array:
        return self.by_node(self._heads[1:-1])

    @property
    def cavities(self) -> Array:
        return np.asarray(np.bincount(self._nodes, self._cavities))

    def by_node(self, by_slot: Array) -> Array:
        return by_slot.take(self._slots, axis=-1)

    def narrowed_to(self, kept: Mask) -> "Grid":
        """Return a grid of only these systems, in the state that they have now."""
        nodes, reaches = kept.repeat(self.sizes), self._reaches[kept.repeat(self._reach_counts)]
        links = kept.repeat([len(system.links) for system in self.systems])
        flows = self._start_flows[reaches], self._end_flows[reaches], self._links.flows[links]
        systems = [system for system, is_kept in zip(self.systems, kept, strict=True) if is_kept]
        return Grid(systems, State(self.heads[nodes], self.cavities[nodes], *flows))

    def rounds(self, first_step: int, steps: int) -> Iterator[Array]:
        """Step on, and yield the heads by slot for so many steps at a time. The next round reuses them."""
        heads, settings = np.zeros((steps, len(self._heads))), self._links.settings(first_step)
        while True:
            for row, setting in zip(heads, settings, strict=False):
                self._step(row, setting)
            yield heads[:, 1:-1]

    def _admittances(self) -> Array:
        """Return them with the friction of each reach as loss over flow, which a yield stress allows too."""
        flows = np.abs(self._start_flows)
        flows += np.abs(self._end_flows)
        places = np.minimum(flows * self._steps_per_flow, self._last_step)
        places += self._law_starts
        resistances: Array = self._laws[places.astype(np.intp)]
        resistances *= self._friction
        flows *= self._quadratic
        resistances += flows
        resistances += self._least_resistance
        return np.reciprocal(resistances, out=resistances)

    def _step(self, heads: Array, setting: Setting) -> None:
        """Write the heads of the next step into `heads`. Arrays are changed in place, for speed."""
        admittances, at_slots, inflows = self._admittances(), self._at_slots, self._inflows
        forward, backward = self._start_flows, self._end_flows
        # The two characteristics, as the flows that they would bring to a head of zero.
        forward *= self._impedance
        forward += self._heads[:-1]
        forward *= admittances
        backward *= self._impedance
        np.subtract(self._heads[1:], backward, out=backward)
        backward *= admittances
        np.add(admittances[:-1], admittances[1:], out=at_slots)
        np.add(forward[:-1], backward[1:], out=inflows)
        inflows -= self._cavities

        sums = self._of_tanks + np.bincount(self._junction_numbers, self._balances[self._junction_slots])
        self._links.add_flows(sums, setting)
        self._balances[self._junction_slots] = sums[self._junction_numbers] * self._junction_shares

        cavities = self._floors * at_slots
        cavities -= inflows
        self._cavities = np.maximum(cavities, self._no_cavity, out=cavities)
        inflows += cavities
        np.divide(inflows, at_slots, out=heads[1:-1])
        forward -= heads[1:] * admittances
        np.subtract(heads[:-1] * admittances, backward, out=backward)
        self._heads, self._start_flows, self._end_flows = heads, backward, forward
