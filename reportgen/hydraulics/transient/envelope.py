"""The waves of one simulation, as pressures at the points of its line."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from reportgen.formula.formula import Array, Marks
from reportgen.hydraulics.duty_point import standstill_pressures
from reportgen.hydraulics.operation import Operation
from reportgen.hydraulics.transient.line_system import Action, Closing
from reportgen.hydraulics.transient.mesh import Mesh
from reportgen.hydraulics.transient.solver import simulate
from reportgen.hydraulics.transient.system import System, Waves

# Within this much of its floor, in Pa, a point has reached it.
_AT_FLOOR = 1.0


class Setup(NamedTuple):
    """One simulation."""

    scenario: Operation
    action: Action
    mesh: Mesh
    system: System


@dataclass(frozen=True, eq=False)
class Envelope:
    """`rebound` is the highest after a fall, and `parted` marks where vapour or air opened the column."""

    setup: Setup
    highest: Array
    lowest: Array
    rebound: Array
    parted: Marks
    duration: float

    @property
    def scenario(self) -> Operation:
        return self.setup.scenario


def _floors(scenario: Operation) -> Array:
    return np.minimum(scenario.drops.floors, scenario.pressures)


def envelope_of(setup: Setup, waves: Waves) -> Envelope:
    scenario, action, mesh, _ = setup
    layout, steady = scenario.layout, scenario.pressures
    levels, floors = scenario.weight * layout.point_level, _floors(scenario)
    lowest = mesh.at_points(waves.lowest)
    lowest[mesh.pinned] = waves.lowest[mesh.pinned_node]
    lowest = np.clip(lowest - levels, floors, steady)
    parted = (lowest <= floors + _AT_FLOOR) & (steady > floors + _AT_FLOOR)
    highest = np.maximum(mesh.at_points(waves.highest) - levels, steady)
    if isinstance(action, Closing) and (at_rest := standstill_pressures(scenario, highest=False)) is not None:
        # A line that packs very slowly has not got there yet when the simulation ends.
        packed = scenario.packed_by(action.run if action.is_listed else None)
        highest = np.where(packed, np.maximum(highest, at_rest), highest)
    if layout.has_short_suction:
        # Its one reach rings far more slowly than the pipe does, so a cavity there means nothing.
        parted &= ~layout.point_is_suction
    rebound = np.maximum(mesh.at_points(waves.rebound) - levels, lowest)
    return Envelope(setup, highest, lowest, rebound, parted, waves.duration)


def histories(places: Sequence[tuple[Setup, int]]) -> Iterator[tuple[Array, Array]]:
    """Times, and the pressure then at a point of the layout. This simulates again."""
    found = simulate([setup.system for setup, _ in places], keep_history=True)
    for ((scenario, _, mesh, _), point), waves in zip(places, found, strict=True):
        heads, place = waves.history, mesh.point_place[point]
        assert heads is not None
        before, share = int(place), place % 1
        level = scenario.weight * scenario.layout.point_level[point]
        pressures = (
            (1 - share) * heads[:, mesh.node_at(before)] + share * heads[:, mesh.node_at(before + 1)] - level
        )
        yield np.linspace(0, waves.duration, len(heads)), np.maximum(pressures, _floors(scenario)[point])
