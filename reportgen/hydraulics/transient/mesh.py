"""Cuts a route into reaches that a wave crosses in one and the same time."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np

from reportgen.formula.formula import Array
from reportgen.hydraulics.layout import Layout, Run, Station

# Pipes whose impedances differ by less than this factor carry a wave as one.
_ALIKE = 1.05
# Pipe that a wave crosses within this time, in s, and within this share of the line's own time, is a stub:
# no valve is fast enough to give it a wave of its own, and it counts by its mass and stiffness only.
_STUB_TIME, _STUB_SHARE = 0.025, 0.02


class Joint(NamedTuple):
    """Where a conduit ends: at a pump, at the valve that closes, or at an end of the line."""

    position: float
    station: Station | None = None
    closes: bool = False


class Conduit:
    """The pipes between two joints. `times` counts the travel of a wave to the ends of its pipes."""

    def __init__(self, runs: Sequence[Run], speeds: dict[Run, float], density: float) -> None:
        self.runs = runs
        crossings = np.array([run.pipe.length / speeds[run] for run in runs])
        # The flow past a branch is a fixed share of the line's, as if the pipe were that much wider.
        self.impedances = np.array([density * speeds[run] * run.share / run.section.area for run in runs])
        self.times, self._inertia, self._storage = (
            np.concatenate(([0.0], values.cumsum()))
            for values in (crossings, crossings * self.impedances, crossings / self.impedances)
        )
        self.time, self.inertia, self.storage = self.times[-1], self._inertia[-1], self._storage[-1]

    def cuts(self, least: float) -> list[float]:
        """The times of its ends and of the changes of pipe, with at least `least` between them."""
        ratios = np.abs(np.diff(np.log(self.impedances)))
        cuts = [0.0]
        for time in self.times[1:-1][ratios > math.log(_ALIKE)].tolist():
            if min(time - cuts[-1], self.time - time) >= least:
                cuts.append(time)
        return [*cuts, self.time]

    def divided(self, time_step: float, least: float) -> Array:
        """The times of its nodes."""
        pieces = (
            np.linspace(start, end, max(round((end - start) / time_step), 1), endpoint=False)
            for start, end in pairwise(self.cuts(least))
        )
        return np.concatenate([*pieces, [self.time]])

    def inertias(self, times: Array) -> Array:
        return np.diff(np.interp(times, self.times, self._inertia))

    def storages(self, times: Array) -> Array:
        return np.diff(np.interp(times, self.times, self._storage))


@dataclass(frozen=True)
class Chain:
    """A route as joints with a conduit between each two. One beside a pump may have no pipes."""

    layout: Layout
    density: float
    joints: list[Joint]
    conduits: list[Conduit]

    @property
    def time(self) -> float:
        """That a wave takes from end to end."""
        return float(sum(conduit.time for conduit in self.conduits))

    @property
    def stub_time(self) -> float:
        return min(_STUB_TIME, _STUB_SHARE * self.time)

    @property
    def storage(self) -> float:
        """The volume that the pipes take up a Pa."""
        return float(sum(conduit.storage for conduit in self.conduits))

    @property
    def inertia(self) -> float:
        return float(sum(conduit.inertia for conduit in self.conduits))

    @property
    def closes_at_outlet(self) -> bool:
        return self.joints[-1].closes

    def stretches(self) -> list[float]:
        """The travel times of the lengths of like pipe that have a wave of their own."""
        mains = (it for it in self.conduits if it.runs and it.runs[0] in self.layout.mains)
        times = [end - start for it in mains for start, end in pairwise(it.cuts(self.stub_time))]
        return [time for time in times if time >= self.stub_time] or [self.time]


def chain_of(layout: Layout, speeds: dict[Run, float], density: float, closing_at: float | None) -> Chain:
    """`closing_at` is the valve's place in the route: between two positions, or beyond the last."""
    joints = [Joint(it.position, it) for it in layout.stations]
    first, last = layout.runs[0].position, layout.runs[-1].position
    if not joints or joints[0].position > first:
        joints.insert(0, Joint(-1))
    if closing_at is not None and closing_at < last:
        joints = sorted([*joints, Joint(closing_at, closes=True)], key=lambda joint: joint.position)
    closes_last = closing_at is not None and closing_at > last
    if closes_last or joints[-1].position < last:
        joints.append(Joint(len(layout.stages), closes=closes_last))
    conduits = [
        Conduit([run for run in layout.runs if start.position < run.position < end.position], speeds, density)
        for start, end in pairwise(joints)
    ]
    return Chain(layout, density, joints, conduits)


class Mesh:
    """Node 0 is the inlet's tank and the last one the outlet's. A joint links `joint_nodes` to the next.

    `point_place` gives each point of the layout as a node number with a fraction. A crest or an air valve
    between two nodes is `pinned` to the nearest.
    """

    def __init__(self, chain: Chain, time_step: float, is_abrupt: bool) -> None:
        layout = chain.layout
        self.chain, self.time_step = chain, time_step
        least = chain.stub_time if is_abrupt else max(chain.stub_time, time_step / 2)
        node_times = [it.divided(time_step, least) if it.runs else np.zeros(2) for it in chain.conduits]
        self.joint_nodes = np.cumsum([0, *map(len, node_times)])
        self.nodes = np.arange(self.joint_nodes[-1] + 2)
        self.reach_start = np.delete(self.nodes[:-1], self.joint_nodes)
        self.impedance = np.concatenate(self._impedances(node_times, is_abrupt))
        places = []
        for conduit, times, before in zip(chain.conduits, node_times, self.joint_nodes, strict=False):
            if conduit.runs:
                span = layout.points_between(conduit.runs[0].position - 1, conduit.runs[-1].position + 1)
                along = layout.point_run[span] - (conduit.runs[0].number - 1) + layout.point_passed[span]
                travelled = np.interp(along, np.arange(len(conduit.times)), conduit.times)
                places.append(before + 1 + np.interp(travelled, times, np.arange(len(times))))
        self.point_place = np.concatenate(places)
        middles = np.minimum(self.point_place.searchsorted(self.reach_start + 0.5), len(layout.point_run) - 1)
        self.reach_run = layout.point_run[middles]
        self.pinned = np.array([*layout.tops, *np.flatnonzero(layout.point_has_air_valve)], np.intp)
        self.pinned_node = self.point_place[self.pinned].round().astype(np.intp)

    def _impedances(self, node_times: list[Array], is_abrupt: bool) -> list[Array]:
        chain, step = self.chain, self.time_step
        main, main_times = max(zip(chain.conduits, node_times, strict=True), key=lambda it: it[0].time)
        neutral = main.inertia / (step * (len(main_times) - 1))
        found = []
        for conduit, times in zip(chain.conduits, node_times, strict=True):
            if not conduit.runs:
                found.append(np.array([neutral]))
                continue
            inertias = conduit.inertias(times)
            true, by_mass = np.sqrt(inertias / conduit.storages(times)), inertias / step
            end_joints = (chain.joints[it] for it in (0, -1) if conduit is chain.conduits[it])
            is_at_tank = any(not (joint.station or joint.closes) for joint in end_joints)
            found.append(
                reach_impedance(true, by_mass, neutral, conduit.time, step, chain, is_abrupt, is_at_tank)
            )
        return found

    def node_at(self, place: int) -> int:
        return place

    def at_nodes(self, at_points: Array) -> Array:
        return np.asarray(np.interp(self.nodes, self.point_place, at_points))

    def at_points(self, at_nodes: Array) -> Array:
        return np.asarray(np.interp(self.point_place, self.nodes, at_nodes))


def reach_impedance(
    true: Any,
    by_mass: Any,
    neutral: float,
    time: float,
    step: float,
    chain: Chain,
    is_abrupt: bool,
    is_at_tank: bool,
) -> Any:
    """In a length of pipe that a wave crosses in `time`. Whole reaches keep either its impedance or its mass.

    The first decides the blow of an abrupt closure, and the second everything slower.
    """
    if is_abrupt and time >= chain.stub_time:
        return true
    if not is_abrupt and (is_at_tank or time >= step / 2):
        return by_mass
    # Between two machines, a reach as soft as its small mass makes it would act as an air vessel.
    return np.maximum(by_mass, np.minimum(true, neutral))
