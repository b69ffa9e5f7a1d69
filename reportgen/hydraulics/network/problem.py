"""Turns a network into the graph that Newton's method balances, and that balance into an operation."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from reportgen.errors import Unsolvable
from reportgen.hydraulics.grade_line import feed_of
from reportgen.hydraulics.layout import Run
from reportgen.hydraulics.network.edges import law_of, nozzle_law
from reportgen.hydraulics.network.laws import CREEP
from reportgen.hydraulics.network.layout import Step
from reportgen.hydraulics.network.newton import Graph, Runaway, balance
from reportgen.hydraulics.network.operation import NetworkOperation, Solution

# In Pa: more than any pump gives.
_BARRED = 3e7


class Problem:
    """The network of an operation, to be solved with its fluid and margin. Its laws get truer with use."""

    def __init__(self, operation: NetworkOperation, share: float = 1.0) -> None:
        """The pumps with a set flow and the fixed demands run at this `share` of their flows."""
        self._operation, self._share = operation, share
        layout, weight = operation.layout, operation.weight
        network, set_flows = layout.line, layout.set_flows
        self._stages = [
            stage
            for stage in layout.stages
            if stage not in set_flows.flows
            and not set_flows.is_cut_off[layout.starts[stage.position]]
            and any(layout.allows(Step(stage.position, it)) for it in (True, False))
        ]
        self._nozzles = [
            at for at in network.outlets if network.nodes[at].at_pressure and network.nodes[at].demand
        ]
        self._laws = [law_of(operation, it) for it in self._stages]
        self._laws += (nozzle_law(network.nodes[at]) for at in self._nozzles)
        # A nozzle is an edge to the open air at its own level.
        levels = weight * np.array([*layout.levels, *(layout.levels[at] for at in self._nozzles)])
        in_the_open = range(len(layout.levels), len(levels))
        self._starts = np.array(
            [*(layout.starts[it.position] for it in self._stages), *self._nozzles], np.intp
        )
        self._ends = np.array([*(layout.ends[it.position] for it in self._stages), *in_the_open], np.intp)
        pinned = [layout.ends[it.feeders[0].position] for it in set_flows.floating]
        self._held = np.full(len(levels), np.nan)
        for vertex in (*layout.outfalls, *in_the_open, *pinned, *np.flatnonzero(set_flows.is_cut_off)):
            self._held[vertex] = levels[vertex]
        self._held[list(layout.tanks)] = list(operation.tank_heads().values())
        self._demands = np.zeros(len(levels))
        for at in set(network.outlets) - set(self._nozzles):
            self._demands[at] = share * network.nodes[at].demand

    def solve(self, added: Mapping[int, float], dry: frozenset[Step] = frozenset()) -> NetworkOperation:
        """With these losses on top, signed as the flow is, and with the `dry` steps barred."""
        extra = {**added, **{it.position: _BARRED if it.is_forward else -_BARRED for it in dry}}
        operation, layout = self._operation, self._operation.layout
        laws, draws, flows = list(self._laws), self._demands.copy(), [0.0] * len(layout.stages)
        for index, stage in enumerate(self._stages):
            if extra.get(stage.position):
                laws[index] = law_of(operation, stage, extra[stage.position])
        for station, set_flow in layout.set_flows.flows.items():
            flows[station.position] = flow = self._share * set_flow
            draws[[layout.starts[station.position], layout.ends[station.position]]] += flow, -flow
        try:
            found = balance(Graph(self._starts, self._ends, laws, self._held, draws))
        except Runaway as error:
            raise Unsolvable("error.no-way", place=self._name_near(error.vertex)) from None
        through = [
            it if abs(it) > CREEP * law.usual else 0.0
            for it, law in zip(found.flows.tolist(), laws, strict=True)
        ]
        jumps = set()
        for stage, law, flow in zip(self._stages, laws, through, strict=False):
            flows[stage.position] = flow
            jumps |= {stage.position} if isinstance(stage, Run) and flow and law.is_jump(flow) else set()
        heads = np.where(layout.set_flows.is_cut_off, np.nan, found.heads[: len(layout.levels)])
        taken = self._taken(flows, through[len(self._stages) :])
        kept = {at: it for at, it in added.items() if it * flows[at] > 0}
        solution = Solution(operation.fluid, flows, heads, taken, frozenset(jumps), kept, dry)
        return _levelled(replace(operation, flow=solution.supply, solved=solution))

    def _name_near(self, vertex: int) -> str:
        layout = self._operation.layout
        is_node = vertex < len(layout.line.nodes)
        return (
            layout.line.nodes[vertex].name
            if is_node
            else layout.span_of[layout.steps_at[vertex][0].position].name
        )

    def _taken(self, flows: list[float], by_nozzles: list[float]) -> list[float]:
        """At each node; what a tank gives is negative."""
        layout = self._operation.layout
        taken: list[float] = self._demands[: len(layout.line.nodes)].tolist()
        for at, flow in zip(self._nozzles, by_nozzles, strict=True):
            taken[at] = flow
        for at in (*layout.tanks, *layout.outfalls):
            taken[at] = (
                sum(flows[it.position] * (-1 if it.is_forward else 1) for it in layout.steps_at[at]) + 0.0
            )
        return taken


def _levelled(operation: NetworkOperation) -> NetworkOperation:
    """A part that only pumps with a set flow feed gets the least pressure that serves all of it.

    If they give more than is drawn, it rises until their relief valves open.
    """
    layout = operation.layout
    for part in layout.set_flows.floating:
        pressures, vertices = operation.vertex_pressures, set(part.vertices)
        lacks = [-spare for at, spare in operation.spares.items() if at in vertices]
        boosters = (it for it in layout.displacers if layout.starts[it.position] in vertices)
        lacks += (feed_of(it) - pressures[layout.starts[it.position]] for it in boosters)
        flowing = np.isin(np.array(layout.starts)[layout.point_position], part.vertices) & ~operation.is_still
        lacks += (operation.floors - operation.if_full)[flowing].tolist()
        if part.given > part.drawn and not part.is_matched:
            lacks += (it.relief - pressures[layout.ends[it.position]] for it in part.feeders if it.relief)
        heads = operation.solution.heads.copy()
        heads[part.vertices] += max(lacks, default=0.0)
        operation = replace(operation, solved=operation.solution._replace(heads=heads))
    return operation
