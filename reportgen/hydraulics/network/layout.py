"""A network in one situation as a graph: every pipe, pump and piece of equipment is an edge."""

import math
from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from reportgen.case.flat_network import FlatNetwork, Span, is_one_way, reached
from reportgen.case.route import CentrifugalPump, DisplacementPump
from reportgen.formula.formula import Marks
from reportgen.hydraulics.alike import Alike
from reportgen.hydraulics.layout import SHORT_SUCTION, Layout, Run, Station
from reportgen.hydraulics.network.set_flows import SetFlows
from reportgen.messages import some

# In N/m³. It only tells which tank stands highest.
_NEARLY_WATER = 1e4


class Step(NamedTuple):
    """Over the element at this position of the route, from its start to its end if `is_forward`."""

    position: int
    is_forward: bool


class NetworkLayout(Layout):
    """The first vertices are the nodes. A closed link is shut at its end, where it gets a vertex of its own.

    Levels are elevations, a distance is along its link, and every share is 1. `starts` and `ends` have the
    vertices of each element, and `span_of` its link.
    """

    line: FlatNetwork

    def __init__(self, network: FlatNetwork) -> None:
        self.line, self.target, self.fixed_flow = network, network.flow, None
        self.stages, self.runs, self.stations, self.apparatus = [], [], [], []
        self.levels = [node.elevation for node in network.nodes]
        self.starts, self.ends, self.span_of = list[int](), list[int](), list[Span]()
        for span in network.spans:
            self._place_link(span)
        self.outfalls = {at for at in network.outlets if network.nodes[at].outfall}
        self.tanks = {at: it.pressure for at, it in enumerate(network.nodes) if it.pressure is not None}
        self.inlet_level = self.levels[
            max(self.tanks, key=lambda at: self.tanks[at] + _NEARLY_WATER * self.levels[at])
        ]
        self.steps_at: list[list[Step]] = [[] for _ in self.levels]
        for position, (start, end) in enumerate(zip(self.starts, self.ends, strict=True)):
            self.steps_at[start].append(Step(position, True))
            self.steps_at[end].append(Step(position, False))
        self._one_way = list(map(is_one_way, network.route))
        self._stop_pumps()
        self._find_suction()
        self._join()
        running = [it for it in self.stations if it not in self.stopped]
        self.displacers = [it for it in running if isinstance(it.pump, DisplacementPump)]
        self.centrifugals = [it for it in running if isinstance(it.pump, CentrifugalPump)]
        self.length = sum(run.pipe.length for run in self.runs)
        self.rise = max(self.levels[at] for at in network.outlets or self.tanks)
        # Each pipe has a flow of its own.
        self.alike = Alike(self.runs, id)
        self._mark_points()
        self.point_is_past_pumps = ~self.point_is_suction
        self._firsts = self.point_run.searchsorted(np.arange(len(self.runs) + 1)).tolist()
        self.point_has_air_valve = self._shared_at_vertices(self.point_has_air_valve)
        self.point_is_vented = self._shared_at_vertices(self.point_is_lay_flat) | self.point_has_air_valve

    def _place_link(self, span: Span) -> None:
        vertex, distance, level = span.start, 0.0, self.levels[span.start]
        for position in span.positions:
            stage = self._add(position, distance, level, 1.0, is_suction=False)
            if isinstance(stage, Run):
                distance, level = distance + stage.pipe.length, level + stage.rise
            self.starts.append(vertex)
            self.span_of.append(span)
            if position == span.positions[-1] and not span.is_closed:
                vertex = span.end
            else:
                vertex = len(self.levels)
                self.levels.append(level)
            self.ends.append(vertex)

    def _is_joined(self, upstream: Run, downstream: Run) -> bool:
        return self.span_of[upstream.position] is self.span_of[downstream.position]

    def origin(self, step: Step) -> int:
        return (self.starts if step.is_forward else self.ends)[step.position]

    def goal(self, step: Step) -> int:
        return (self.ends if step.is_forward else self.starts)[step.position]

    def allows(self, step: Step) -> bool:
        """Whether liquid may flow that way."""
        is_barred = self.origin(step) in self.outfalls or self.stages[step.position] in self.stopped
        return not is_barred and (step.is_forward or not self._one_way[step.position])

    def downstream(self, vertex: int) -> list[int]:
        return [self.goal(it) for it in self.steps_at[vertex] if self.allows(it)]

    def _stop_pumps(self) -> None:
        """Those that closed links cut off from every tank, or from all that could take their flow."""
        self.stopped = frozenset(it for it in self.stations if self.span_of[it.position].is_closed)
        fed = reached(self.tanks, self.downstream)
        takers = {at for at, it in enumerate(self.line.nodes) if it.is_held or it.is_outlet}
        self.stopped |= {
            it
            for it in self.stations
            if self.starts[it.position] not in fed
            or takers.isdisjoint(reached([self.ends[it.position]], self.downstream))
        }

    def parts_between(self, stations: Iterable[Station]) -> list[int]:
        """For each vertex, the first of those that it is joined to other than through these pumps."""
        cuts, parts = {it.position for it in (*stations, *self.stopped)}, [-1] * len(self.levels)

        def beside(vertex: int) -> Iterator[int]:
            return (self.goal(it) for it in self.steps_at[vertex] if it.position not in cuts)

        for first in range(len(parts)):
            for vertex in reached([first], beside) if parts[first] < 0 else ():
                parts[vertex] = first
        return parts

    def _find_suction(self) -> None:
        """The pipes from a tank to a pump, from which nothing else is drawn."""
        self.zones = self.parts_between(self.stations)
        outlets = {at for at, it in enumerate(self.line.nodes) if it.is_outlet}
        pressed = outlets | {self.ends[it.position] for it in self.stations}

        def behind(vertex: int) -> Iterator[int]:
            steps = () if vertex in self.tanks else self.steps_at[vertex]
            return (self.goal(it) for it in steps if not isinstance(self.stages[it.position], Station))

        for station in self.stations:
            side = reached([self.starts[station.position]], behind).difference(self.tanks)
            station.is_booster = not side.isdisjoint(pressed - outlets)
            for step in (it for vertex in side for it in self.steps_at[vertex] if side.isdisjoint(pressed)):
                if isinstance(run := self.stages[step.position], Run):
                    run.is_suction = True

    def links_of(self, numbers: Iterable[int]) -> list[object]:
        """The names of those that hold these pipes, as many as a sentence can list."""
        return some(list(dict.fromkeys(self.span_of[self.runs[it - 1].position].name for it in numbers)))

    def points_of(self, run: Run) -> range:
        return range(self._firsts[run.number - 1], self._firsts[run.number])

    def _shared_at_vertices(self, marks: Marks) -> Marks:
        """What holds for the end of one pipe holds for all that meet there."""
        points = np.array([np.array(self._firsts[:-1]) + 1, np.array(self._firsts[1:]) - 1])
        vertices = np.array([[ends[run.position] for run in self.runs] for ends in (self.starts, self.ends)])
        shared = marks.copy()
        shared[points] = np.isin(vertices, vertices[marks[points]])
        return shared

    def points_fed_by(self, station: Station) -> Marks:
        zones = np.array(self.zones)[np.array(self.starts)[self.point_position]]
        marks: Marks = (zones == self.zones[self.ends[station.position]]) & ~self.point_is_suction
        return marks

    def feeder_of(self, run: Run) -> Station | None:
        feeding = (it for it in self.stations if self.points_fed_by(it)[self.points_of(run)[0]])
        return next((it for it in feeding if it not in self.stopped), None)

    @cached_property
    def set_flows(self) -> SetFlows:
        return SetFlows(self)

    @property
    def intakes(self) -> list[Run]:
        stages = (self.stages[it.position] for tank in self.tanks for it in self.steps_at[tank])
        return [it for it in stages if isinstance(it, Run) and it.is_suction]

    def supply_level(self, weight: float) -> float:
        ends = {vertices[run.position] for run in self.intakes for vertices in (self.starts, self.ends)}
        return min(
            (self.levels[at] + self.tanks[at] / weight for at in ends & self.tanks.keys()), default=math.inf
        )

    @cached_property
    def has_short_suction(self) -> bool:
        length = sum(run.pipe.length for run in self.runs if run.is_suction)
        return length <= SHORT_SUCTION * max(sum(not it.is_booster for it in self.stations), 1)

    @property
    def runs_by_itself(self) -> bool:
        return not self.stations and not any(it.demand for it in self.line.nodes)

    @property
    def has_set_flow(self) -> bool:
        return bool(self.displacers) or self.line.has_fixed_demand

    @property
    def balancing_position(self) -> int:
        """No one pump closes the balance of a network."""
        return len(self.stages)

    def turned(self, run: Run) -> Run:
        """As a flow from the end of its link meets it: a widening is then a narrowing."""
        if not run.previous and not run.following:
            return run
        cone = run.previous.cone if run.previous else None
        return replace(run, previous=run.following, following=run.previous, cone=cone)
