"""Turns a network into the graph that Newton's method balances, and that balance into a solution."""

from collections.abc import Hashable, Mapping
from dataclasses import replace
from functools import cached_property
from weakref import WeakKeyDictionary

import numpy as np

from reportgen.errors import Unsolvable
from reportgen.formula.formula import Array
from reportgen.hydraulics.components.component import CREEP, Component, HeadLaw
from reportgen.hydraulics.components.pipe import Pipe
from reportgen.hydraulics.liquid import Properties
from reportgen.hydraulics.losses import PipeLosses
from reportgen.hydraulics.network.graph import Graph
from reportgen.hydraulics.network.newton import Runaway, balance
from reportgen.hydraulics.network.pressures import State, solution_of
from reportgen.hydraulics.network.set_flows import SetFlows
from reportgen.hydraulics.pipework import Step
from reportgen.hydraulics.points import Points
from reportgen.hydraulics.solution import Installation, Solution

# A step is barred with this loss in Pa, which is more than any pump gives.
BARRED = 3e7
# The states that are known of each set of pipes. Designs that differ only in the keys of their pumps share
# their points, and specifying a pump asks for the same flows several times.
_KNOWN: WeakKeyDictionary[Points, dict[Hashable, State]] = WeakKeyDictionary()


class Problem:
    """A network with one fluid and margin. Set flows and fixed demands run at `share` of their flows."""

    def __init__(
        self, installation: Installation, fluid: Properties, margin: float, share: float = 1.0
    ) -> None:
        self._installation, self._fluid, self._margin, self._share = installation, fluid, margin, share
        self._pipework = pipework = installation.pipework
        self.set_flows = SetFlows(pipework)
        self._nozzles = [node for node in pipework.outlets if node.nozzle_pressure]

    def solve(
        self, extra: Mapping[int, float], dry: frozenset[Step] = frozenset(), floors: Array | None = None
    ) -> Solution:
        """Solve with `extra` losses, by position and signed as the flow is, and with `dry` steps barred."""
        known = _KNOWN.setdefault(self._pipework.points, {})
        pumps = *self.set_flows.flows.values(), *self._installation.curves.values()
        key = self._fluid, self._margin, self._share, pumps, tuple(extra.items()), dry
        if key not in known:
            known[key] = self._balanced(extra, dry, like=next(iter(known.values()), None))
        floating = self.set_flows.floating
        return solution_of(self._installation, self._fluid, self._margin, known[key], floating, floors)

    @cached_property
    def _laws(self) -> dict[Component, HeadLaw]:
        """The law of each component whose flow is yet to be found."""
        pipework, laws = self._pipework, {}
        for component in pipework.components:
            forward, backward = (pipework.allows(Step(component.position, way)) for way in (True, False))
            is_known = component in self.set_flows.flows or self.set_flows.is_cut_off[component.start]
            if (forward or backward) and not is_known:
                law = component.head_law(self._installation, self._fluid, self._margin)
                laws[component] = law._replace(allows_forward=forward, allows_backward=backward)
        return laws

    def edge_of(self, step: Step) -> int:
        return list(self._laws).index(self._pipework.components[step.position])

    def graph(self, extra: Mapping[int, float], dry: frozenset[Step]) -> Graph:
        """Return the graph with these extra losses. A nozzle is an edge to the open air at its own level."""
        pipework, set_flows = self._pipework, self.set_flows
        extra = {**extra, **{step.position: BARRED if step.is_forward else -BARRED for step in dry}}
        levels = [*pipework.levels, *(node.level for node in self._nozzles)]
        in_the_open = range(len(pipework.levels), len(levels))
        # A floating zone gets its head later, and any will do for finding its flows.
        pinned = [zone.feeders[0].end for zone in set_flows.floating]
        held, weight = np.full(len(levels), np.nan), self._installation.weight(self._fluid)
        for vertex in (*pipework.outfalls, *in_the_open, *pinned, *np.flatnonzero(set_flows.is_cut_off)):
            held[vertex] = weight * levels[vertex]
        held[list(pipework.tanks)] = list(self._installation.tank_heads(self._fluid).values())
        draws = np.zeros(len(levels))
        for node in pipework.outlets:
            draws[node.number] = self._share * node.demand if node.has_fixed_demand else 0.0
        for pump, flow in set_flows.flows.items():
            draws[pump.start] += self._share * flow
            draws[pump.end] -= self._share * flow
        starts = [*(component.start for component in self._laws), *(node.number for node in self._nozzles)]
        ends = [*(component.end for component in self._laws), *in_the_open]
        laws = [_with_loss(law, extra.get(component.position, 0.0)) for component, law in self._laws.items()]
        laws += (node.head_law() for node in self._nozzles)
        return Graph(np.array(starts, np.intp), np.array(ends, np.intp), laws, held, draws)

    def _balanced(self, extra: Mapping[int, float], dry: frozenset[Step], like: State | None) -> State:
        """Return the balanced state. `like` is a state of the same pipes, whose flows are the first guess."""
        pipework, graph = self._pipework, self.graph(extra, dry)
        guess = None
        if like:
            guess = [like.flows[component.position] for component in self._laws]
            guess += (like.draws[node.number] for node in self._nozzles)
        try:
            balanced = balance(graph, self._share * np.array(guess) if guess else None)
        except Runaway as error:
            raise Unsolvable("error.no-way", place=self._name_near(error.vertex)) from None
        in_edges = np.where(np.abs(balanced.flows) > CREEP * graph.usual_flows, balanced.flows, 0.0).tolist()
        flows, jumps = [0.0] * len(pipework.components), set()
        for pump, flow in self.set_flows.flows.items():
            flows[pump.position] = self._share * flow
        for edge, component in enumerate(self._laws):
            flows[component.position] = in_edges[edge]
            if edge in balanced.jumps and in_edges[edge] and isinstance(component, Pipe):
                jumps.add(component.position)
        heads = np.where(self.set_flows.is_cut_off, np.nan, balanced.heads[: len(pipework.levels)])
        slack = {position: loss for position, loss in extra.items() if loss * flows[position] > 0}
        losses = []
        for pipe in pipework.pipes:
            losses.append(pipe.losses(self._fluid.rheology, flows[pipe.position], pipework.line.method))
            if pipe.position in jumps:
                drop = heads[pipe.start] - heads[pipe.end] - slack.get(pipe.position, 0.0)
                losses[-1] = _in_jump(losses[-1], abs(float(drop)) / (1 + self._margin))
        draws = self._draws(flows, in_edges[len(self._laws) :])
        return State(flows, heads, draws, losses, frozenset(jumps), slack, dry)

    def _name_near(self, vertex: int) -> str:
        pipework = self._pipework
        if vertex < len(pipework.nodes):
            return pipework.nodes[vertex].name
        return pipework.components_on(pipework.steps_at[vertex])[0].link.name

    def _draws(self, flows: list[float], by_nozzles: list[float]) -> list[float]:
        pipework = self._pipework
        draws = [self._share * node.demand for node in pipework.nodes]
        for node, flow in zip(self._nozzles, by_nozzles, strict=True):
            draws[node.number] = flow
        for number in (*pipework.tanks, *pipework.outfalls):
            steps = pipework.steps_at[number]
            draws[number] = sum(flows[step.position] * (-1 if step.is_forward else 1) for step in steps) + 0.0
        return draws


def _with_loss(law: HeadLaw, loss: float) -> HeadLaw:
    """Return the law with a loss that does not go by the flow: forward if positive, and else backward."""
    if not loss:
        return law
    forward, backward = max(loss, 0.0), min(loss, 0.0)
    return law._replace(
        drop=lambda flow: law.drop(flow) + (forward if flow > 0 else backward),
        at_rest=(law.at_rest[0] + backward, law.at_rest[1] + forward),
    )


def _in_jump(losses: PipeLosses, total: float) -> PipeLosses:
    """Return the losses between laminar and turbulent flow, with the friction that gives this `total`."""
    share, flow = (total - losses.fitting_loss) / losses.friction, losses.flow
    flow = replace(flow, friction_factor=share * flow.friction_factor, gradient=share * flow.gradient)
    return losses._replace(flow=flow, friction=share * losses.friction, stretches=(flow,))
