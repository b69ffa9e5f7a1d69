"""Finds the flows and heads at which a network settles."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import replace

import numpy as np

from reportgen.errors import Unsolvable
from reportgen.formula.formula import Array
from reportgen.hydraulics.grade_line import DUST, feed_of
from reportgen.hydraulics.layout import Run
from reportgen.hydraulics.liquid import Properties
from reportgen.hydraulics.network.edges import law_of, nozzle_law
from reportgen.hydraulics.network.laws import CREEP
from reportgen.hydraulics.network.layout import Step
from reportgen.hydraulics.network.newton import Graph, Runaway, balance
from reportgen.hydraulics.network.operation import NetworkOperation, Solution
from reportgen.hydraulics.network.paths import track_of
from reportgen.hydraulics.operation import Duty, Installation

# In Pa: how nearly a pipe that runs slack is held at its floor.
_SLACK_PRECISION = 1.0
_MOST_SLACK_PIPES, _SLACK_ROUNDS = 40, 3


def settle_network(installation: Installation, fluid: Properties, margin: float) -> NetworkOperation:
    problem = Problem(NetworkOperation(installation, fluid, 0.0, margin))
    found = _with_slack(problem, problem.solve({}))
    return replace(found, duty=duty) if (duty := _duty(found)) != "steady" else found


class Problem:
    """The network of an operation, to be solved with its fluid and margin. Its laws get truer with use."""

    def __init__(self, operation: NetworkOperation) -> None:
        self._operation = operation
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
            self._demands[at] = network.nodes[at].demand

    def solve(self, added: Mapping[int, float]) -> NetworkOperation:
        """With these losses on top, by position and signed as the flow is."""
        operation, layout = self._operation, self._operation.layout
        laws, draws, flows = list(self._laws), self._demands.copy(), [0.0] * len(layout.stages)
        for index, stage in enumerate(self._stages):
            if added.get(stage.position):
                laws[index] = law_of(operation, stage, added[stage.position])
        for station, flow in layout.set_flows.flows.items():
            flows[station.position] = flow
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
        solution = Solution(operation.fluid, flows, heads, taken, frozenset(jumps), kept)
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
            reliefs = (
                (getattr(it.pump, "max_pressure", None), layout.ends[it.position]) for it in part.feeders
            )
            lacks += (relief - pressures[outlet] for relief, outlet in reliefs if relief)
        heads = operation.solution.heads.copy()
        heads[part.vertices] += max(lacks, default=0.0)
        operation = replace(operation, solved=operation.solution._replace(heads=heads))
    return operation


def _with_slack(problem: Problem, full: NetworkOperation) -> NetworkOperation:
    """A fall that would draw a pipe below its floor runs slack, and gives that much less pressure back.

    Where no slack mends it, as before a fixed demand, the pipes are taken as full and the checks fail.
    """
    found, steps = full, list[Step]()
    for _ in range(0 if full.is_starved else _SLACK_ROUNDS):
        more = [it for it in _under_floor(found) if it not in steps]
        if not more or len(steps := steps + more) > _MOST_SLACK_PIPES:
            break
        found = _slackened(problem, found, steps) or full
    return found


def _most_slack(operation: NetworkOperation, step: Step) -> float:
    levels = operation.layout.point_level[track_of(operation.layout, [step]).points]
    return operation.weight * float(np.maximum(-np.diff(levels), 0).sum())


def _under_floor(operation: NetworkOperation) -> Iterator[Step]:
    layout = operation.layout
    is_under = (operation.grade_line.points < operation.floors - DUST) & ~layout.point_is_suction
    for position in np.unique(layout.point_position[is_under]).tolist():
        if _most_slack(operation, step := Step(position, operation.flows[position] > 0)):
            yield step


def _slackened(problem: Problem, start: NetworkOperation, steps: list[Step]) -> NetworkOperation | None:
    from scipy.optimize import root

    most = np.array([_most_slack(start, it) for it in steps])

    def solved(slacks: Array) -> NetworkOperation:
        pairs = zip(steps, np.clip(slacks, 0, most).tolist(), strict=True)
        return problem.solve({step.position: it if step.is_forward else -it for step, it in pairs})

    def wanted(operation: NetworkOperation) -> Array:
        return np.array([operation.lifts(it)[0] for it in steps])

    def gaps(slacks: Array) -> Array:
        return np.asarray(np.minimum(wanted(solved(slacks)), most) - slacks)

    options = {"eps": 1e-6, "xtol": 1e-7, "maxfev": 20 + 10 * len(steps)}
    slacks = root(gaps, np.minimum(wanted(start), most), options=options).x
    found = solved(slacks)
    return found if np.abs(wanted(found) - slacks).max() <= _SLACK_PRECISION else None


def _duty(operation: NetworkOperation) -> Duty:
    layout = operation.layout
    if not all(it.is_matched for it in layout.set_flows.floating):
        return "unmatched"
    if not any(operation.flows) or cannot_fill(operation):
        return "no-delivery"
    for station, curve in operation.installation.curves.items():
        if operation.flow_through(station) > curve.flows[-1] * (1 + 1e-6):
            return "beyond-curve"
        if operation.flow_through(station) < curve.flows[0] * (1 - 1e-6):
            return "below-curve"
    pumped = [operation.flow_through(it) for it in layout.centrifugals]
    jumps = (abs(operation.flows[at]) for at in operation.solution.jumps)
    return (
        "transition"
        if any(math.isclose(it, flow, rel_tol=1e-6) for it in jumps for flow in pumped)
        else "steady"
    )


def cannot_fill(operation: NetworkOperation) -> float:
    """The pressure that is lacking to lift the liquid over a crest: a siphon does not start by itself."""
    pressures = None if operation.layout.displacers else operation.at_standstill(highest=False)
    meant = ~operation.is_still & ~operation.layout.point_is_suction
    lacking = 0.0 if pressures is None or not meant.any() else -float(pressures[meant].min())
    return lacking if lacking > DUST else 0.0
