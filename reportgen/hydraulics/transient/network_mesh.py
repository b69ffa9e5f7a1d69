"""Cuts the pipes of a network into reaches."""

import copy
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from reportgen.formula.formula import Array, Indices
from reportgen.hydraulics.layout import Run, Stage
from reportgen.hydraulics.network.operation import NetworkOperation
from reportgen.hydraulics.network.paths import best_arrivals
from reportgen.hydraulics.transient.mesh import Chain, Mesh, reach_impedance
from reportgen.hydraulics.transient.timing import Timing

# Pipes far shorter than a step would each be as soft as a whole reach, so a long event takes up to this many.
_MOST_STEPS = 20_000


@dataclass(frozen=True)
class Web(Chain):
    """A network as its events are timed. It has no joints or conduits, but each pipe's `speeds`.

    `running` tells how the flow is shared.
    """

    speeds: Mapping[Run, float]
    running: NetworkOperation
    has_outlet_valves: bool

    @cached_property
    def times(self) -> Array:
        """That a wave takes through each pipe."""
        return np.array([run.pipe.length / self.speeds[run] for run in self.layout.runs])

    @cached_property
    def impedances(self) -> Array:
        return np.array([self.density * self.speeds[run] / run.section.area for run in self.layout.runs])

    @cached_property
    def time(self) -> float:
        """From a tank to the furthest place."""

        def beyond(stage: Stage, left: float) -> float:
            return left - (self.times[stage.number - 1] if isinstance(stage, Run) else 0.0)

        layout = self.running.layout
        giving = {at: 0.0 for at in layout.tanks if self.running.solution.draws[at] <= 0}
        return float(
            max(self.times.max(), *(-it.head for it in best_arrivals(layout, giving, beyond).values()))
        )

    @cached_property
    def shares(self) -> Array:
        """Of the whole flow, in each pipe."""
        return np.array([self.running.flow_through(run) / self.running.flow for run in self.layout.runs])

    @property
    def storage(self) -> float:
        return float((self.times / self.impedances).sum())

    @property
    def inertia(self) -> float:
        """Of one pipe with the same energy of motion."""
        return float((self.times * self.impedances) @ self.shares**2)

    @property
    def closes_at_outlet(self) -> bool:
        return self.has_outlet_valves

    def stretches(self) -> list[float]:
        return self.times[self.times >= self.stub_time].tolist() or [self.time]

    def time_step(self, timing: Timing) -> float:
        """Short enough for most of the length to lie in pipes of at least one reach."""
        ordered = np.sort(self.times)
        usual = float(ordered[ordered.cumsum().searchsorted(ordered.sum() / 4)])
        return min(timing.time_step, max(usual, timing.latest_end / _MOST_STEPS))


class NetworkMesh(Mesh):
    """Every pipe has its own row of places, from `firsts` on. Those where pipes meet are one node.

    `node_of` has the node of each place, once the system is built.
    """

    node_of: Indices

    def __init__(self, web: Web, time_step: float, is_abrupt: bool) -> None:
        layout = web.running.layout
        self.chain, self.time_step = web, time_step
        self.counts = np.maximum((web.times / time_step).round(), 1).astype(np.intp)
        self.firsts = (self.counts + 1).cumsum() - self.counts - 1
        self.nodes = np.arange(self.firsts[-1] + self.counts[-1] + 1)
        self.point_place = self.firsts[layout.point_run] + self.counts[layout.point_run] * layout.point_passed
        tops = (fall.top for fall in web.running.falls_past_suction(layout.least_bump))
        self.pinned = np.array([*tops, *np.flatnonzero(layout.point_has_air_valve)], np.intp)
        self.pinned_place = self.point_place[self.pinned].round().astype(np.intp)
        self.neutral = float(web.impedances[(web.times * web.shares).argmax()])
        by_mass = web.impedances * web.times / (self.counts * time_step)
        at_tank = (
            not layout.tanks.keys().isdisjoint((layout.starts[it.position], layout.ends[it.position]))
            for it in layout.runs
        )
        self.impedance = np.array(
            [
                reach_impedance(true, mass, self.neutral, time, time_step, web, is_abrupt, is_at_tank)
                for true, mass, time, is_at_tank in zip(
                    web.impedances, by_mass, web.times, at_tank, strict=True
                )
            ]
        )

    def connected(self, node_of: Indices) -> "NetworkMesh":
        twin = copy.copy(self)
        twin.node_of, twin.pinned_node = node_of, node_of[self.pinned_place]
        return twin

    def node_at(self, place: int) -> int:
        return int(self.node_of[min(place, len(self.node_of) - 1)])

    def at_points(self, at_nodes: Array) -> Array:
        return super().at_points(at_nodes[self.node_of])
