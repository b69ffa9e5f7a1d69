"""Turns a solution into a system for the solver, with a valve about to close or pumps about to trip.

All loss but pipe friction goes with the square of the flow. What stands still and is one-way, such as an idle
pump or a dry outfall, stays shut.
"""

import math
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from reportgen.formula.formula import Array, Indices
from reportgen.hydraulics.components.node import Node
from reportgen.hydraulics.components.pump import Pump
from reportgen.hydraulics.losses import cached_pipe_flow
from reportgen.hydraulics.solution import Solution
from reportgen.hydraulics.transient.conduits import Conduit, Joint, Valve
from reportgen.hydraulics.transient.laws import friction_law
from reportgen.hydraulics.transient.mesh import Mesh, Timing
from reportgen.hydraulics.transient.system import LAW_STEPS, UNIT_STEP, Link, Nodes, Reaches, System

# In m/s: the least around which the friction of a branch is tabulated, since a wave moves still pipes too.
_LEAST_REFERENCE = 0.5
# With fewer steps of its table than this, a pipe's steady flow tells nothing of its friction.
_TELLING_STEPS = 4
# In Pa: heads that differ by less are those of one body of liquid.
_SAME_HEAD = 1.0
_NO_FRICTION = np.ones(LAW_STEPS)


class Closing(NamedTuple):
    valve: Valve
    time: float


class Tripping(NamedTuple):
    """These pumps lose their drive."""

    pumps: tuple[Pump, ...]


Action = Closing | Tripping


class Setup(NamedTuple):
    """One simulation. `nodes` has the node of the system for each place of the mesh."""

    scenario: Solution
    action: Action
    mesh: Mesh
    nodes: Indices
    system: System


class Builder:
    """Collects nodes, links and stubs. The places of the mesh are the first nodes."""

    def __init__(self, solution: Solution, mesh: Mesh, action: Action) -> None:
        self.solution, self._mesh, self._action, self._pipework = solution, mesh, action, solution.pipework
        self.closes_outlets = mesh.conduits.closes_outlets
        levels = solution.weight * self._pipework.points.level
        pressures = np.where(solution.is_still, solution.full_pressures, solution.grade_line)
        heads = mesh.at_places(pressures + levels)
        floors = mesh.at_places(solution.floors + levels)
        np.maximum.at(floors, mesh.pinned_places, (solution.floors + levels)[mesh.pinned])
        self.heads: list[float] = heads.tolist()
        self.floors: list[float] = floors.tolist()
        self._nodes = np.arange(mesh.count)
        self._tanks: list[int] = []
        self._vertex_nodes: dict[tuple[int, bool], int] = {}
        self._links: list[Link] = []
        self._stubs: list[tuple[int, int, float]] = []
        for conduits in mesh.conduits.by_link:
            self._add_conduits(conduits)
        for node in solution.receivers:
            self._add_outlet(node)

    def _add_tank(self, head: float) -> int:
        self._tanks.append(self._add_node(head, -math.inf))
        return self._tanks[-1]

    def _with_valve(self, link: Link, area: float) -> Link:
        """Return the link with a valve of this area in it, which closes evenly."""
        assert isinstance(self._action, Closing)
        density = self.solution.fluid.rheology.density
        return link._replace(valve=density / (2 * area**2), closing_time=self._action.time)

    def _node_at(self, vertex: int, is_inflow: bool) -> int:
        """Return the node of a vertex. The flow into a tank that is shut off gathers before its valve."""
        solution, pipework = self.solution, self._pipework
        is_tank = vertex in pipework.tanks or vertex in pipework.outfalls
        if is_tank and is_inflow and self.closes_outlets and solution.draws[vertex] > 0:
            is_tank = not pipework.nodes[vertex].given
        if (vertex, is_tank) not in self._vertex_nodes:
            head = solution.head_at(vertex)
            if vertex in pipework.outfalls:
                head = pipework.nodes[vertex].back_pressure + solution.weight * pipework.levels[vertex]
            node = self._add_tank(head) if is_tank else self._add_node(head, self._floor_at(vertex))
            self._vertex_nodes[vertex, is_tank] = node
        return self._vertex_nodes[vertex, is_tank]

    def _add_node(self, head: float, floor: float) -> int:
        self.heads.append(head)
        self.floors.append(floor)
        return len(self.heads) - 1

    def _floor_at(self, vertex: int) -> float:
        """Return the head at which the liquid boils there; in a tank, at the end of its lowest link."""
        pipework, depth = self._pipework, 0.0
        if vertex in pipework.tanks:
            depth = max((pipework.depths_of([step])[0] for step in pipework.steps_at[vertex]), default=0.0)
        return self.solution.boiling_pressure + self.solution.weight * (pipework.levels[vertex] - depth)

    def _add_conduits(self, conduits: Sequence[Conduit]) -> None:
        """Add the conduits of one link, and the joints between them."""
        link = conduits[0].link
        flow = self.solution.flows[link.positions[0]]
        for conduit in conduits:
            if conduit.pipes:
                self._attach(conduit, flow)
        if not flow:
            first, head_at = conduits[0], self.solution.head_at
            is_bare = len(conduits) == 1 and not first.pipes
            if is_bare and abs(head_at(first.start) - head_at(first.end)) <= _SAME_HEAD:
                self._stubs.append((self._node_at(first.start, False), self._node_at(first.end, False), 0.0))
            return
        ends = [self._ends_of(conduit, flow) for conduit in conduits]
        for conduit, ((_, start), (end, _)) in zip(conduits, pairwise(ends), strict=False):
            assert conduit.after
            self._add_joint(conduit.after, start, end, flow)

    def _attach(self, conduit: Conduit, flow: float) -> None:
        """Merge the ends of a conduit with their vertices, unless a joint or a shut valve stands between."""
        places = self._mesh.places[conduit]
        if math.isnan(self.heads[places[0]]):
            # It is cut off, and stands empty.
            lowest = [min(self.floors[places.start : places.stop])] * len(places)
            self.heads[places.start : places.stop] = self.floors[places.start : places.stop] = lowest
            return
        for place, vertex, joint, is_inflow in (
            (places[0], conduit.start, conduit.before, flow < 0),
            (places[-1], conduit.end, conduit.after, flow > 0),
        ):
            is_level = abs(self.heads[place] - self.solution.head_at(vertex)) <= _SAME_HEAD
            if not joint if flow else is_level and not (joint and joint.pump):
                self._nodes[place] = node = self._node_at(vertex, is_inflow)
                self.floors[node] = max(self.floors[node], self.floors[place])

    def _ends_of(self, conduit: Conduit, flow: float) -> tuple[int, int]:
        """Return the first and the last node of a conduit in a link with flow."""
        if conduit.pipes:
            places = self._mesh.places[conduit]
            return int(self._nodes[places[0]]), int(self._nodes[places[-1]])
        link = conduit.link
        if conduit.before and conduit.after:
            head, floor = self.solution.head_at(conduit.start), self._floor_at(conduit.start)
            ends = self._add_node(head, floor), self._add_node(head, floor)
        elif conduit.before or conduit.after:
            node = (
                self._node_at(link.end, flow > 0) if conduit.before else self._node_at(link.start, flow < 0)
            )
            return node, node
        else:
            ends = self._node_at(link.start, flow < 0), self._node_at(link.end, flow > 0)
        self._stubs.append((*ends, flow))
        return ends

    def _add_joint(self, joint: Joint, start: int, end: int, flow: float) -> None:
        """Add the link of a joint. It takes up whatever the fittings and the equipment beside it lose."""
        solution, action, pipework = self.solution, self._action, self._pipework
        outlet = pipework.nodes[-1]
        if isinstance(action, Tripping) and outlet.is_appliance and end == self._node_at(outlet.number, True):
            # An appliance is an opening to the air, whose pressure falls with the flow, and it lets air in.
            self.heads[end] = self.floors[start] = solution.weight * outlet.level
        start, end = (start, end) if flow > 0 else (end, start)
        link = Link(start=start, end=end, flow=abs(flow))
        if joint.pump:
            link = joint.pump.transient_link(solution, link, self.heads[start], self.heads[end])
            if isinstance(action, Tripping) and joint.pump in action.pumps:
                link = link._replace(run_down=joint.pump.given.run_down)
        else:
            # Without a pump, the inlet of a fixed flow has whatever pressure that flow needs.
            lacks_pump = pipework.fixed_flow is not None and not pipework.pumps and not solution.held_back
            is_one_way = joint.is_check_valve or (lacks_pump and start in self._tanks)
            resistance = max(self.heads[start] - self.heads[end], 0.0) / flow**2
            link = link._replace(resistance=resistance, lets_back=not is_one_way)
        if joint.closes and isinstance(action, Closing):
            link = self._with_valve(link, action.valve.pipe.section.area / action.valve.pipe.share)
        self._links.append(link)

    def _add_outlet(self, outlet: Node) -> None:
        """Add what leaves at this node, as an opening that passes its flow at its pressure."""
        solution, pipework = self.solution, self._pipework
        flow, is_held = solution.draws[outlet.number], outlet.is_tank or outlet.is_outfall
        if not outlet.given or flow <= 0 or (is_held and not self.closes_outlets):
            return
        node, level = self._node_at(outlet.number, is_inflow=True), solution.weight * outlet.level
        head = self.heads[node]
        beyond = head if is_held else min(level, head)
        link = Link(node, self._add_tank(beyond), flow, resistance=(head - beyond) / flow**2)
        if self.closes_outlets:
            pipes = pipework.pipes_on(solution.streams.into[outlet.number]) or [pipework.longest_pipe()]
            link = self._with_valve(link, max(pipe.section.area for pipe in pipes))
        else:
            # An open outlet lets air in.
            self.floors[node] = level
        self._links.append(link)

    def _separated_links(self) -> list[Link]:
        """Return the links with stubs, since the solver wants a reach at each end and between two links."""
        free = {*self._nodes.tolist(), *(node for start, end, _ in self._stubs for node in (start, end))}

        def attached(node: int, flow: float) -> int:
            if node in self._tanks or node in free:
                free.discard(node)
                return node
            self._stubs.append((node, self._add_node(self.heads[node], self.floors[node]), flow))
            return len(self.heads) - 1

        return [
            link._replace(start=attached(link.start, link.flow), end=attached(link.end, -link.flow))
            for link in self._links
        ]

    def _friction_tables(self) -> tuple[list[Array], Array]:
        """Return the tables, and for each pipe its flow, reference flow, table, value in it, and gradient.

        Where branches can shift the flow, pipes of one size share a table at the next power of two above
        their velocity. A pipe that hardly flows has no value, and goes by its gradient at the reference flow.
        """
        solution, method, fluid = self.solution, self._pipework.line.method, self.solution.fluid.rheology
        tables, rows = [_NO_FRICTION], []
        numbers: dict[tuple[object, float], int] = {}
        for pipe in self._pipework.pipes:
            flow, velocity = solution.flows[pipe.position], solution.velocity_in(pipe)
            reference = abs(flow)
            if self._pipework.has_branches:
                velocity = 2.0 ** math.ceil(math.log2(max(velocity, _LEAST_REFERENCE)))
                reference = velocity * pipe.section.area
            if (pipe.section, velocity) not in numbers:
                numbers[pipe.section, velocity] = len(tables)
                tables.append(friction_law(fluid, method, pipe.section, velocity))
            number, step = numbers[pipe.section, velocity], round(UNIT_STEP * abs(flow) / reference)
            if step >= _TELLING_STEPS:
                rows.append((flow, reference, number, tables[number][step], 0.0))
            else:
                gradient = cached_pipe_flow(fluid, pipe.section, velocity, method).gradient
                rows.append((flow, reference, number, 0.0, gradient))
        return tables, np.array(rows)

    def _reaches(self, heads: Array, scale: float) -> Reaches:
        solution, mesh, factor = self.solution, self._mesh, 1 + self.solution.margin
        tables, by_pipe = self._friction_tables()
        flows, references, numbers, values, gradients = by_pipe[mesh.reach_pipes].T
        starts, ends = self._nodes[mesh.reach_starts], self._nodes[mesh.reach_starts + 1]
        lost = mesh.over_reaches(factor * solution.friction_to_points)
        beyond_friction = np.maximum(np.sign(flows) * (heads[starts] - heads[ends]) - lost, 0.0)
        sizes = np.where(values, np.abs(flows), np.inf)
        friction = lost / (sizes * np.where(values, values, 1.0))
        friction += factor * gradients * mesh.over_reaches(self._pipework.points.distance) / references
        impedances, quadratic = scale * mesh.impedances, beyond_friction / sizes**2
        table = [np.array([starts, ends, flows, impedances, friction, quadratic, references, numbers]).T]
        # A stub is a reach that stands for no pipe. It loses what lies between its nodes.
        for start, end, flow in self._stubs:
            resistance = abs(heads[start] - heads[end]) / (flow**2 or math.inf)
            table.append(np.array([start, end, flow, scale * mesh.neutral, 0, resistance, abs(flow) or 1, 0]))
        starts, ends, flows, impedances, friction, quadratic, references, numbers = np.vstack(table).T
        starts, ends, laws = starts.astype(np.intp), ends.astype(np.intp), numbers.astype(np.intp)
        return Reaches(starts, ends, flows, impedances, friction, quadratic, references, laws, tables)

    def setup(self, timing: Timing) -> Setup:
        mesh, links = self._mesh, self._separated_links()
        # Scenarios share a mesh. By this factor a denser fluid has a slower wave and a higher impedance.
        scale = math.sqrt(self.solution.fluid.rheology.density / mesh.conduits.density)
        heads = np.array(self.heads)
        reaches = self._reaches(heads, scale)
        # Places that were merged with a vertex are left out, and the other nodes are numbered anew.
        is_kept = np.ones(len(heads), bool)
        is_kept[: mesh.count] = self._nodes < mesh.count
        numbers = is_kept.cumsum() - 1
        floors = np.minimum(self.floors, heads)
        links = [link._replace(start=int(numbers[link.start]), end=int(numbers[link.end])) for link in links]
        system = System(
            nodes=Nodes(heads[is_kept], floors[is_kept], numbers[self._tanks].tolist()),
            reaches=reaches._replace(start=numbers[reaches.start], end=numbers[reaches.end]),
            links=links,
            time_step=scale * mesh.time_step,
            period=4 * scale * mesh.conduits.time,
            earliest_end=timing.earliest_end,
            latest_end=timing.latest_end,
        )
        return Setup(self.solution, self._action, mesh, numbers[self._nodes], system)
