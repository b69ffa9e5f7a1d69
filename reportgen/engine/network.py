"""The results of named nodes and links: their figures, balances, warnings and remarks."""

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from typing import Any

from reportgen.advice.trial_designs import is_too_large_to_try
from reportgen.case.graph import FlatLink
from reportgen.checks.check import verdict_of
from reportgen.engine import worksheets
from reportgen.formula.formula import Worksheet, note
from reportgen.hydraulics.components.node import Node
from reportgen.hydraulics.components.pipe import Pipe
from reportgen.hydraulics.components.pump import Pump
from reportgen.hydraulics.liquid_study import LiquidStudy
from reportgen.hydraulics.paths import Path, shortest_loop
from reportgen.hydraulics.pipework import Pipework
from reportgen.hydraulics.solution import ROUNDING, Solution
from reportgen.hydraulics.solver import has_floating_zone
from reportgen.hydraulics.walks import legs_of, work_path
from reportgen.language.wording import Wording
from reportgen.messages import Message, some
from reportgen.physics import pressure
from reportgen.results.line import LineResult
from reportgen.results.network import LinkResult, NetworkResult, NodeBalance, NodeResult, Stride, Walk
from reportgen.results.route import Element, PipeResult, StationResult


def nodes_and_links(solution: Solution, route: Sequence[Element]) -> dict[str, Any]:
    """Return the fields that the result of a network has beyond those of a line."""
    return {
        "nodes": tuple(_node(node, solution) for node in solution.pipework.nodes),
        "links": tuple(_link(link, solution, route) for link in solution.pipework.links),
        "node_balance": _node_balance(solution),
        "walk": _walk(solution, _loop_or_path(solution)) if solution.delivers else None,
        "path": tuple(_passed_nodes(solution)),
    }


def balance_sheet(solution: Solution) -> Worksheet:
    sheet = worksheets.sheet("network")
    if balance := _node_balance(solution):
        note(sheet, "work.at-node", node=balance.node)
        pressure.FLOW_BALANCE(sheet, Q_out=sum(flow for _, flow in balance.outflows), Q_d=balance.drawn)
    work_path(solution, solution.governing_path if solution.delivers else [], sheet)
    return sheet


def _passed_nodes(solution: Solution) -> Iterator[tuple[str, float]]:
    pipework, nodes, distance = solution.pipework, solution.pipework.nodes, 0.0
    yield from ((nodes[pipework.origin(step)].name, 0.0) for step in solution.governing_path[:1])
    for step in solution.governing_path:
        distance += pipework.components[step.position].length
        if pipework.goal(step) < len(nodes):
            yield nodes[pipework.goal(step)].name, distance


def _node(node: Node, solution: Solution) -> NodeResult:
    assert node.given
    at_node, streams = solution.vertex_pressures[node.number], solution.streams
    has_flow = streams.into[node.number] or streams.out_of[node.number]
    return NodeResult(
        name=node.name,
        elevation=node.level,
        pressure=None if math.isnan(at_node) else at_node if abs(at_node) > ROUNDING else 0.0,
        flow=solution.draws[node.number],
        min_pressure=node.min_pressure,
        given=node.given,
        is_dry=at_node < solution.boiling_pressure and not has_flow,
        is_open=node.is_outlet or not node.can_be_outlet,
    )


def _pipes_of(link: FlatLink, pipework: Pipework) -> list[Pipe]:
    return [
        pipe
        for pipe in pipework.components[link.positions.start : link.positions.stop]
        if isinstance(pipe, Pipe)
    ]


def _state(link: FlatLink, solution: Solution) -> str:
    if link.is_closed:
        return "closed"
    if solution.flows[link.positions[0]]:
        return "flowing" if solution.jumps.isdisjoint(link.positions) else "transition"
    return "stagnant" if any(map(solution.is_held_by_yield, _pipes_of(link, solution.pipework))) else "still"


def _link(link: FlatLink, solution: Solution, whole_route: Sequence[Element]) -> LinkResult:
    nodes, route = solution.pipework.nodes, tuple(whole_route[link.positions.start : link.positions.stop])
    slack = sum(abs(solution.slack.get(position, 0.0)) for position in link.positions)
    return LinkResult(
        name=link.name,
        start=nodes[link.start].name,
        end=nodes[link.end].name,
        flow=solution.flows[link.positions[0]],
        state=_state(link, solution),
        loss=slack + sum(solution.component_losses[position] for position in link.positions),
        slack_loss=slack,
        pipes=tuple(pipe for pipe in route if isinstance(pipe, PipeResult)),
        pumps=tuple(pump.duty for pump in route if isinstance(pump, StationResult)),
        route=route,
        nodes=(link.start, link.end),
    )


def _node_balance(solution: Solution) -> NodeBalance | None:
    """Return the balance at the node where most flows meet."""
    pipework, streams, draws = solution.pipework, solution.streams, solution.draws
    free = [node.number for node in pipework.nodes if not node.is_tank and streams.into[node.number]]
    if not free or not solution.delivers:
        return None
    busiest = max(
        free, key=lambda node: len(streams.into[node]) + len(streams.out_of[node]) + bool(draws[node])
    )
    inflows, outflows = (
        tuple(
            (part.link.name, solution.flow_through(part)) for part in pipework.components_on(steps[busiest])
        )
        for steps in (streams.into, streams.out_of)
    )
    return NodeBalance(pipework.nodes[busiest].name, inflows, outflows, draws[busiest])


def _loop_or_path(solution: Solution) -> Path:
    """A loop starts at the node where its head is highest."""
    pipework = solution.pipework
    if not (loop := shortest_loop(pipework, solution.streams.steps)):
        return solution.governing_path
    at_nodes = (index for index, step in enumerate(loop) if pipework.origin(step) < len(pipework.nodes))
    first = max(at_nodes, key=lambda index: solution.head_at(pipework.origin(loop[index])))
    return loop[first:] + loop[:first]


def _walk(solution: Solution, path: Path) -> Walk | None:
    if not path:
        return None
    nodes, start, strides = solution.pipework.nodes, solution.pipework.origin(path[0]), []
    reckoned = solution.vertex_pressures[start]
    for leg in legs_of(solution, path):
        lift = solution.weight * leg.rise
        reckoned += leg.pumped - leg.loss - lift
        figures = leg.flow, leg.loss, lift, leg.pumped, round(reckoned, 0) + 0.0, round(leg.pressure, 0) + 0.0
        strides.append(Stride(leg.name, nodes[leg.goal].name, *figures))
    is_loop = solution.pipework.goal(path[-1]) == start
    return Walk(nodes[start].name, solution.vertex_pressures[start], is_loop, tuple(strides))


def _links_in(state: str, solution: Solution) -> list[object]:
    """Return the names of the links with pipes that are in this state."""
    links = (link for link in solution.pipework.links if _pipes_of(link, solution.pipework))
    return some([link.name for link in links if _state(link, solution) == state])


def _turned_pumps(pipework: Pipework) -> Iterable[Pump]:
    """Return those that take from a zone without a tank what another pump has put there, and send it back."""
    zones = {pump: (pipework.zones[pump.start], pipework.zones[pump.end]) for pump in pipework.pumps}
    with_tank = {pipework.zones[tank] for tank in pipework.tanks}
    return (
        pump
        for pump, (start, end) in zones.items()
        if start not in with_tank and end in with_tank and (end, start) in zones.values()
    )


def warnings_on_links(solution: Solution) -> Iterator[Message]:
    pipework, has_checks = solution.pipework, solution.pipework.line.checks
    if not has_checks and (stagnant := _links_in("stagnant", solution)):
        yield Message("remark.network.stagnant", links=stagnant)
    if solution.dry:
        yield Message(
            "remark.network.dry", links=pipework.link_names(pipework.components_on(sorted(solution.dry)))
        )
    for tank, flow in solution.backflows.items() if solution.delivers else ():
        yield Message("remark.network.backflow", node=pipework.nodes[tank].label, flow=flow)
    for pump in _turned_pumps(pipework):
        yield Message("remark.network.turned", pump=pump.label, link=pump.link.name)
    is_impossible = solution.is_starved or (solution.grade_line < solution.boiling_pressure - 1).any()
    if is_impossible and solution.delivers and not has_checks:
        yield Message("remark.network.impossible")


def remarks_on_links(study: LiquidStudy) -> Iterator[Message]:
    pipework, expected = study.pipework, study.expected
    yield Message("remark.network.nodes")
    if any(node.given and node.has_valve and not node.given.at_pressure for node in pipework.nodes):
        yield Message("remark.network.fixed-demand")
    if has_floating_zone(pipework):
        yield Message("remark.network.least-pressure")
    if any(link.is_closed for link in pipework.links):
        yield Message("remark.network.closed")
    if in_transition := _links_in("transition", expected):
        yield Message("remark.network.transition", links=in_transition)
    if study.line.fluid.IS_SLURRY and _links_in("still", expected):
        yield Message("remark.network.still")
    if study.line.checks and is_too_large_to_try(study):
        yield Message("remark.network.large")


def _can_close(link: LinkResult) -> bool:
    fittings = (fitting for pipe in link.pipes for fitting in pipe.given.fittings)
    return bool(link.pumps) or any(fitting.kind.can_be_closed for fitting in fittings)


def over_all_situations(result: LineResult, words: Wording) -> NetworkResult:
    """Add what is said of a network as a whole. One situation may flush what another leaves standing."""
    assert isinstance(result, NetworkResult)
    has_checks, is_slurry = result.given.checks, result.given.fluid.IS_SLURRY
    situations = [
        situation for situation in result.situations or (result,) if isinstance(situation, NetworkResult)
    ]
    if has_checks and result.situations:
        condition = Message(
            "remark.condition.every-situation" if is_slurry else "remark.condition.situations"
        )
        result = replace(result, conditions=(*result.conditions, words.phrase(condition)))
    states = [
        (link, {situation.links[index].state for situation in situations})
        for index, link in enumerate(result.links)
    ]
    unvalved = [link.name for link, seen in states if "closed" in seen and not _can_close(link)]
    if unvalved and has_checks:
        remark = Message("remark.network.no-valve", links=some(unvalved))
        result = replace(result, remarks=(*result.remarks, words.phrase(remark)))
    unused = [link.name for link, seen in states if seen <= {"still", "closed"} and link.pipes]
    if not unused or not is_slurry or not all(situation.delivers for situation in situations):
        return result
    warning = words.phrase(Message("remark.network.never-flows", links=some(unused)))
    verdict = verdict_of([result.verdict, "warn" if has_checks else "pass"])
    return replace(result, warnings=(*result.warnings, warning), verdict=verdict)
