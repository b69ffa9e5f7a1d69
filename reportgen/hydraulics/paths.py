"""Ways through pipework: along its flow, round a loop, and from the tank that gives the most head."""

import heapq
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np

from reportgen.hydraulics.components.component import Component
from reportgen.hydraulics.components.pipe import Pipe
from reportgen.hydraulics.pipework import Pipework, Step
from reportgen.hydraulics.terrain import Fall, Track

Path = list[Step]


class Arrival(NamedTuple):
    """The head with which a vertex is reached, by a last `step` from the arrival `before`."""

    head: float
    vertex: int
    step: Step | None = None
    before: "Arrival | None" = None

    def back(self) -> Iterator["Arrival"]:
        """Yield this arrival and all before it, back to the source."""
        arrival: Arrival | None = self
        while arrival:
            yield arrival
            arrival = arrival.before

    @property
    def path(self) -> Path:
        return [arrival.step for arrival in self.back() if arrival.step][::-1]


def best_arrivals(
    pipework: Pipework, sources: Mapping[int, float], head_behind: Callable[[Component, float], float]
) -> dict[int, Arrival]:
    """Return for each vertex the path that brings the most head to it, from sources with these heads."""
    best = {vertex: Arrival(head, vertex) for vertex, head in sources.items()}
    queue = sorted((-head, vertex) for vertex, head in sources.items())
    while queue:
        negated, vertex = heapq.heappop(queue)
        here = best[vertex]
        if -negated < here.head or (here.step and vertex in pipework.tanks):
            continue
        for step in pipework.steps_at[vertex]:
            goal = pipework.goal(step)
            if goal in sources or not pipework.allows(step):
                continue
            head = head_behind(pipework.components[step.position], here.head)
            # A bypass leads back to the pump's own inlet, which must not gain from that.
            if goal not in best or (
                head > best[goal].head and all(arrival.vertex != goal for arrival in here.back())
            ):
                best[goal] = Arrival(head, goal, step, here)
                heapq.heappush(queue, (-head, goal))
    return best


def track_of(pipework: Pipework, path: Iterable[Step]) -> Track:
    """Return the points along a path, with their distances from its start."""
    points, distances, passed = list[int](), list[float](), 0.0
    for position, is_forward in path:
        if isinstance(pipe := pipework.components[position], Pipe):
            on_pipe = pipework.points.of(pipe)[:: 1 if is_forward else -1]
            fractions = pipework.points.fraction[on_pipe]
            points += on_pipe
            distances += (passed + pipe.length * (fractions if is_forward else 1 - fractions)).tolist()
            passed += pipe.length
    return Track(np.array(points, np.intp), np.array(distances))


class Streams:
    """The directions of flow: all `steps`, and those `into` and `out_of` each vertex, the largest first."""

    def __init__(self, pipework: Pipework, flows: Sequence[float]) -> None:
        self._pipework = pipework
        by_size = sorted(range(len(flows)), key=lambda position: -abs(flows[position]))
        self.steps = [Step(position, flows[position] > 0) for position in by_size if flows[position]]
        self.into: list[Path] = [[] for _ in pipework.levels]
        self.out_of: list[Path] = [[] for _ in pipework.levels]
        for step in self.steps:
            self.into[pipework.goal(step)].append(step)
            self.out_of[pipework.origin(step)].append(step)

    def upstream(self, vertex: int) -> Iterator[Step]:
        """Yield the steps against the largest flow, from this vertex as far as a tank."""
        origin, seen = self._pipework.origin, {vertex}
        while step := next((step for step in self.into[vertex] if origin(step) not in seen), None):
            yield step
            vertex = origin(step)
            seen.add(vertex)
            if vertex in self._pipework.tanks:
                return

    def path_to(self, vertex: int) -> Path:
        return list(self.upstream(vertex))[::-1]

    @cached_property
    def tracks(self) -> list[Track]:
        """Tracks that together pass all pipes with flow."""
        return [track_of(self._pipework, path) for path in self._covering_paths()]

    def falls(self, least: float, with_suction: bool = False) -> list[Fall]:
        """Return the falls of at least this height that the flow goes down."""
        points = self._pipework.points
        if np.ptp(points.level) < least:
            return []
        falls = {}
        for track in self.tracks:
            kept = ~points.is_suction[track.points] | with_suction
            for fall in Track(track.points[kept], track.distances[kept]).falls(points.level, least):
                falls[fall.top, fall.bottom] = fall
        return list(falls.values())

    def _covering_paths(self) -> Iterator[Path]:
        """Yield paths that cover all steps. One that branches off within a fall begins before its top."""
        pipework, left = self._pipework, set(self.steps)
        for first in self.steps:
            if first not in left:
                continue
            path = [first]
            left.remove(first)
            for step in self.upstream(pipework.origin(first)):
                path.insert(0, step)
                falls = pipework.levels[pipework.origin(step)] > pipework.levels[pipework.goal(step)]
                if step not in left and not falls:
                    break
                left.discard(step)
            while onward := [step for step in self.out_of[pipework.goal(path[-1])] if step in left]:
                path.append(onward[0])
                left.remove(onward[0])
            yield path


def _looped(edges: Sequence[tuple[int, int]]) -> set[int]:
    """Return the indices of the edges that lie in a loop.

    Each edge that a spanning forest leaves out closes a loop with the forest's path between its ends.
    """
    neighbours: dict[int, list[tuple[int, int]]] = {}
    for index, (start, end) in enumerate(edges):
        neighbours.setdefault(start, []).append((end, index))
        neighbours.setdefault(end, []).append((start, index))
    # For each vertex, the edges on the way to its root, as the bits of a number.
    to_root: dict[int, int] = {}
    for root in neighbours:
        queue = [] if root in to_root else [root]
        to_root.setdefault(root, 0)
        for vertex in queue:
            for other, index in neighbours[vertex]:
                if other not in to_root:
                    to_root[other] = to_root[vertex] | 1 << index
                    queue.append(other)
    looped = 0
    for index, (start, end) in enumerate(edges):
        looped |= to_root[start] ^ to_root[end] ^ 1 << index
    return {index for index in range(len(edges)) if looped >> index & 1}


def positions_in_rings(pipework: Pipework) -> set[int]:
    """Return the positions of the components whose link lies in a ring when all links are open."""
    looped = _looped([(link.start, link.end) for link in pipework.links])
    return {position for index in looped for position in pipework.links[index].positions}


def shortest_loop(pipework: Pipework, steps: Sequence[Step]) -> Path:
    """Return the shortest loop of these steps through the first of them that lies in one, or else nothing."""
    looped = _looped([(pipework.origin(step), pipework.goal(step)) for step in steps])
    if not looped:
        return []
    first = steps[min(looped)]
    usable = {steps[index].position for index in looped} - {first.position}
    paths = {pipework.goal(first): [first]}
    queue = list(paths)
    for vertex in queue:
        for step in pipework.steps_at[vertex]:
            if step.position in usable and pipework.goal(step) not in paths:
                paths[pipework.goal(step)] = [*paths[vertex], step]
                queue.append(pipework.goal(step))
    return paths[pipework.origin(first)]
