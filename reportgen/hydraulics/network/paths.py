"""Ways through a network: along its flow, round a loop, and from the tank that gives the most head."""

import heapq
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from functools import lru_cache
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np

from reportgen.case.line import Line
from reportgen.case.pipes import Pipe
from reportgen.case.route import AnyElement
from reportgen.hydraulics.layout import Run, Stage
from reportgen.hydraulics.network.layout import NetworkLayout, Step
from reportgen.hydraulics.terrain import Track

Path = list[Step]


class Arrival(NamedTuple):
    """At a vertex with this head, by a last `step` from the arrival `before`."""

    head: float
    vertex: int
    step: Step | None = None
    before: "Arrival | None" = None

    def back(self) -> Iterator["Arrival"]:
        arrival: Arrival | None = self
        while arrival:
            yield arrival
            arrival = arrival.before

    @property
    def path(self) -> Path:
        return [it.step for it in self.back() if it.step][::-1]


def best_arrivals(
    layout: NetworkLayout, sources: Mapping[int, float], beyond: Callable[[Stage, float], float]
) -> dict[int, Arrival]:
    """The most head that one path brings to each vertex. `beyond` gives what an element leaves of a head."""
    best = {at: Arrival(head, at) for at, head in sources.items()}
    due = sorted((-head, at) for at, head in sources.items())
    while due:
        negated, vertex = heapq.heappop(due)
        here = best[vertex]
        if -negated < here.head or (here.step and vertex in layout.tanks):
            continue
        for step in filter(layout.allows, layout.steps_at[vertex]):
            head, goal = beyond(layout.stages[step.position], here.head), layout.goal(step)
            is_better = goal not in best or (head > best[goal].head and goal not in sources)
            # A bypass leads back to the pump's own inlet.
            if is_better and (goal not in best or all(it.vertex != goal for it in here.back())):
                best[goal] = Arrival(head, goal, step, here)
                heapq.heappush(due, (-head, goal))
    return best


class Streams:
    """The steps that the flow takes, the largest first: `into` each vertex, and `out_of` it."""

    def __init__(self, layout: NetworkLayout, flows: Sequence[float]) -> None:
        self._layout = layout
        self.steps = [
            Step(at, it > 0) for at, it in sorted(enumerate(flows), key=lambda it: -abs(it[1])) if it
        ]
        self.into: list[Path] = [[] for _ in layout.levels]
        self.out_of: list[Path] = [[] for _ in layout.levels]
        for step in self.steps:
            self.into[layout.goal(step)].append(step)
            self.out_of[layout.origin(step)].append(step)

    def upstream(self, vertex: int) -> Iterator[Step]:
        """Against the largest flow, as far as a tank."""
        seen = {vertex}
        while step := next((it for it in self.into[vertex] if self._layout.origin(it) not in seen), None):
            yield step
            seen.add(vertex := self._layout.origin(step))
            if vertex in self._layout.tanks:
                return

    def covering(self) -> Iterator[Path]:
        """Paths that take every step. One that branches off in a fall begins before the top of that."""
        layout, left = self._layout, set(self.steps)
        for first in (it for it in self.steps if it in left):
            path = [first]
            left.remove(first)
            for step in self.upstream(layout.origin(first)):
                path.insert(0, step)
                if (
                    step not in left
                    and layout.levels[layout.origin(step)] <= layout.levels[layout.goal(step)]
                ):
                    break
                left.discard(step)
            while onward := next((it for it in self.out_of[layout.goal(path[-1])] if it in left), None):
                path.append(onward)
                left.remove(onward)
            yield path


def track_of(layout: NetworkLayout, path: Iterable[Step]) -> Track:
    points, distances, passed = list[int](), list[float](), 0.0
    for position, is_forward in path:
        if isinstance(run := layout.stages[position], Run):
            own = layout.points_of(run)[:: 1 if is_forward else -1]
            shares = layout.point_passed[own]
            points += own
            distances += (passed + run.pipe.length * (shares if is_forward else 1 - shares)).tolist()
            passed += run.pipe.length
    return Track(np.array(points, np.intp), np.array(distances))


def line_along(layout: NetworkLayout, path: Path) -> Line:
    """From a tank to an outlet, with the pressures that are held there."""
    network = layout.line
    route = (
        network.route[it.position] if it.is_forward else _turned(network.route[it.position]) for it in path
    )
    keys: dict[str, Any] = {key: getattr(network, key) for key in Line.model_fields} | {
        "route": tuple(route),
        "flow": None,
        "inlet_pressure": layout.tanks[layout.origin(path[0])],
        "outlet_pressure": layout.tanks.get(layout.goal(path[-1]), 0.0),
    }
    return Line.model_construct(**keys)


def _turned(element: AnyElement) -> AnyElement:
    if not isinstance(element, Pipe):
        return element
    profile = tuple(it.model_copy(update={"distance": -it.distance}) for it in element.profile)
    fittings = tuple(
        it if it.at is None else it.model_copy(update={"at": element.length - it.at})
        for it in element.fittings
    )
    return element.model_copy(update={"rise": -element.rise, "profile": profile, "fittings": fittings})


def shortest_loop(layout: NetworkLayout, steps: Sequence[Step]) -> Path:
    """Through the first of these steps that lies in a loop of them; empty if none does."""
    import networkx

    graph = networkx.MultiGraph()
    graph.add_edges_from((layout.starts[it.position], layout.ends[it.position], it.position) for it in steps)
    bridges = set(map(frozenset, networkx.bridges(graph)))
    for step in (it for it in steps if frozenset((layout.origin(it), layout.goal(it))) not in bridges):
        graph.remove_edge(layout.origin(step), layout.goal(step), step.position)
        back = pairwise(networkx.shortest_path(graph, layout.goal(step), layout.origin(step)))
        positions = ((next(iter(graph[start][end])), start) for start, end in back)
        return [step, *(Step(at, layout.starts[at] == start) for at, start in positions)]
    return []


@lru_cache(maxsize=16)
def in_loops(layout: NetworkLayout) -> list[bool]:
    """For each element, whether its link lies in a loop when all are open."""
    import networkx

    bridges = set(
        map(frozenset, networkx.bridges(networkx.MultiGraph((it.start, it.end) for it in layout.line.spans)))
    )
    return [frozenset((it.start, it.end)) not in bridges for it in layout.span_of]
