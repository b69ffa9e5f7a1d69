"""What the result of a network has beyond that of a line: its nodes, its links, and their balances."""

import dataclasses
import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from typing import Any

from reportgen.advice.trial_lines import is_too_large_to_try
from reportgen.case.flat_network import Span
from reportgen.checks.check import verdict_of
from reportgen.engine import worksheets
from reportgen.formula.formula import note
from reportgen.hydraulics.grade_line import DUST
from reportgen.hydraulics.layout import Run, Station
from reportgen.hydraulics.liquid_study import LiquidStudy
from reportgen.hydraulics.network.layout import NetworkLayout
from reportgen.hydraulics.network.operation import NetworkOperation
from reportgen.hydraulics.network.paths import Path, shortest_loop
from reportgen.hydraulics.network.walks import legs_of, work_path
from reportgen.language.wording import Wording
from reportgen.messages import Message, some
from reportgen.physics import pressure
from reportgen.results.line import LineResult
from reportgen.results.network import LinkResult, NetworkResult, NodeBalance, NodeResult, Stride, Walk
from reportgen.results.route import PipeResult, StationResult

_BEFORE_BALANCE = ("sheet.fluid", "sheet.flow", "sheet.pipe", "sheet.equipment")


def network_result(result: LineResult, study: LiquidStudy, words: Wording) -> NetworkResult:
    operation = study.expected
    assert isinstance(operation, NetworkOperation)
    network = operation.layout.line
    links = tuple(_link(it, operation, result) for it in network.spans)
    balance, path = (_node_balance(operation), _loop_or_path(operation)) if operation.delivers else (None, [])
    page = worksheets.sheet("network")
    if balance:
        note(page, "work.at-node", node=balance.node)
        pressure.FLOW_BALANCE(page, Q_out=sum(flow for _, flow in balance.outflows), Q_d=balance.drawn)
    work_path(operation, operation.governing_path if path else [], page)
    at = next(
        (at for at, it in enumerate(result.sheets) if it.title.code not in _BEFORE_BALANCE),
        len(result.sheets),
    )
    warnings = tuple(map(words.phrase, _warnings(operation, links)))
    shared: dict[str, Any] = {it.name: getattr(result, it.name) for it in dataclasses.fields(result)} | {
        "sheets": (*result.sheets[:at], *worksheets.finished([page]), *result.sheets[at:]),
        "warnings": (*warnings, *result.warnings),
        "remarks": (*map(words.phrase, _remarks(operation, links)), *result.remarks),
        "verdict": verdict_of([result.verdict, "warn" if warnings and network.checks else "pass"]),
    }
    nodes = tuple(_node(at, operation) for at in range(len(network.nodes)))
    shared["path"] = tuple(_passed(operation))
    return NetworkResult(
        nodes=nodes, links=links, node_balance=balance, walk=_walk(operation, path), **shared
    )


def _passed(operation: NetworkOperation) -> Iterator[tuple[str, float]]:
    layout, nodes, distance = operation.layout, operation.layout.line.nodes, 0.0
    yield from ((nodes[layout.origin(it)].name, 0.0) for it in operation.governing_path[:1])
    for step in operation.governing_path:
        distance += run.pipe.length if isinstance(run := layout.stages[step.position], Run) else 0.0
        if layout.goal(step) < len(nodes):
            yield nodes[layout.goal(step)].name, distance


def _node(number: int, operation: NetworkOperation) -> NodeResult:
    network, pressure = operation.layout.line, operation.vertex_pressures[number]
    node, streams = network.nodes[number], operation.streams
    is_dry = pressure < operation.boiling_pressure and not streams.into[number] and not streams.out_of[number]
    return NodeResult(
        name=node.name,
        elevation=node.elevation,
        pressure=None if math.isnan(pressure) else pressure if abs(pressure) > DUST else 0.0,
        flow=operation.solution.draws[number],
        min_pressure=network.least_pressure(number),
        given=node,
        is_dry=is_dry,
        is_open=number not in network.shut,
    )


def _state(span: Span, operation: NetworkOperation) -> str:
    stages = [operation.layout.stages[at] for at in span.positions]
    if span.is_closed:
        return "closed"
    if operation.flows[span.positions[0]]:
        return "flowing" if operation.solution.jumps.isdisjoint(span.positions) else "transition"
    return (
        "stagnant"
        if any(isinstance(it, Run) and operation.is_held_by_yield(it) for it in stages)
        else "still"
    )


def _link(span: Span, operation: NetworkOperation, whole: LineResult) -> LinkResult:
    nodes, route = operation.layout.line.nodes, whole.route[span.positions.start : span.positions.stop]
    slack = operation.slack_in(span.positions)
    return LinkResult(
        name=span.name,
        start=nodes[span.start].name,
        end=nodes[span.end].name,
        flow=operation.flows[span.positions[0]],
        state=_state(span, operation),
        loss=slack + sum(operation.stage_losses[at] for at in span.positions),
        slack_loss=slack,
        pipes=tuple(it for it in route if isinstance(it, PipeResult)),
        pumps=tuple(it.duty for it in route if isinstance(it, StationResult)),
        route=route,
        nodes=(span.start, span.end),
    )


def _node_balance(operation: NetworkOperation) -> NodeBalance | None:
    """At the node where most flows meet."""
    layout, streams, draws = operation.layout, operation.streams, operation.solution.draws
    free = (at for at, it in enumerate(layout.line.nodes) if not it.is_held and streams.into[at])
    at = max(
        free, key=lambda it: len(streams.into[it]) + len(streams.out_of[it]) + bool(draws[it]), default=None
    )
    if at is None:
        return None
    inflows, outflows = (
        tuple((layout.span_of[it.position].name, abs(operation.flows[it.position])) for it in steps[at])
        for steps in (streams.into, streams.out_of)
    )
    return NodeBalance(layout.line.nodes[at].name, inflows, outflows, draws[at])


def _loop_or_path(operation: NetworkOperation) -> Path:
    """A loop starts at the node where its head is highest."""
    layout = operation.layout
    if not (loop := shortest_loop(layout, operation.streams.steps)):
        return operation.governing_path
    at_nodes = (at for at, it in enumerate(loop) if layout.origin(it) < len(layout.line.nodes))
    first = max(at_nodes, key=lambda at: operation.solution.heads[layout.origin(loop[at])])
    return loop[first:] + loop[:first]


def _walk(operation: NetworkOperation, path: Path) -> Walk | None:
    if not path:
        return None
    layout, strides = operation.layout, []
    nodes, start = layout.line.nodes, layout.origin(path[0])
    reckoned = operation.vertex_pressures[start]
    for leg in legs_of(operation, path):
        lift = operation.weight * leg.rise
        reckoned += leg.pumped - leg.loss - lift
        figures = leg.flow, leg.loss, lift, leg.pumped, round(reckoned, 0) + 0.0, round(leg.pressure, 0) + 0.0
        strides.append(Stride(leg.name, nodes[leg.goal].name, *figures))
    return Walk(
        nodes[start].name, operation.vertex_pressures[start], layout.goal(path[-1]) == start, tuple(strides)
    )


def _named(links: Iterable[LinkResult], state: str) -> list[object]:
    return some([it.name for it in links if it.state == state and it.pipes])


def _turned_pumps(layout: NetworkLayout) -> Iterator[Station]:
    """Those that take from a part without a tank what another pump has put there, and send it back."""
    ways = {
        it: (layout.zones[layout.starts[it.position]], layout.zones[layout.ends[it.position]])
        for it in layout.stations
    }
    giving = {layout.zones[at] for at in layout.tanks}
    return (
        it
        for it, (start, end) in ways.items()
        if start not in giving and end in giving and (end, start) in ways.values()
    )


def _warnings(operation: NetworkOperation, links: Sequence[LinkResult]) -> Iterator[Message]:
    if not operation.layout.line.checks and (names := _named(links, "stagnant")):
        yield Message("remark.network.stagnant", links=names)
    layout, network = operation.layout, operation.layout.line
    if dry := sorted(operation.solution.dry):
        yield Message("remark.network.dry", links=some([layout.span_of[it.position].name for it in dry]))
    for at, flow in operation.backflows.items() if operation.delivers else ():
        yield Message("remark.network.backflow", node=network.nodes[at].label, flow=flow)
    for station in _turned_pumps(layout):
        yield Message("remark.network.turned", pump=station.label, link=layout.span_of[station.position].name)
    is_impossible = (
        operation.is_starved or (operation.grade_line.points < operation.boiling_pressure - 1).any()
    )
    if is_impossible and operation.delivers and not network.checks:
        yield Message("remark.network.impossible")


def _remarks(operation: NetworkOperation, links: Sequence[LinkResult]) -> Iterator[Message]:
    network = operation.layout.line
    yield Message("remark.network.nodes")
    if any(it.demand and not it.at_pressure for it in network.nodes):
        yield Message("remark.network.fixed-demand")
    if operation.layout.set_flows.floating:
        yield Message("remark.network.least-pressure")
    if any(it.is_closed for it in network.spans):
        yield Message("remark.network.closed")
    if names := _named(links, "transition"):
        yield Message("remark.network.transition", links=names)
    if network.fluid.IS_SLURRY and _named(links, "still"):
        yield Message("remark.network.still")
    if network.checks and is_too_large_to_try(network):
        yield Message("remark.network.large")


def _can_close(link: LinkResult) -> bool:
    return bool(link.pumps) or any(it.kind.can_be_closed for pipe in link.pipes for it in pipe.given.fittings)


def over_all_situations(result: NetworkResult, words: Wording) -> NetworkResult:
    """A pipe that one situation leaves standing is flushed by another, unless none does."""
    uses = [it for it in result.situations or (result,) if isinstance(it, NetworkResult)]
    if result.given.checks and result.situations:
        code = (
            "remark.condition.every-situation"
            if result.given.fluid.IS_SLURRY
            else "remark.condition.situations"
        )
        result = replace(result, conditions=(*result.conditions, words.phrase(Message(code))))
    states = [{use.links[at].state for use in uses} for at in range(len(result.links))]
    unvalved = [
        it.name
        for it, own in zip(result.links, states, strict=True)
        if "closed" in own and not _can_close(it)
    ]
    if unvalved and result.given.checks:
        remark = words.phrase(Message("remark.network.no-valve", links=some(unvalved)))
        result = replace(result, remarks=(*result.remarks, remark))
    dead = [
        it for it, own in zip(result.links, states, strict=True) if own <= {"still", "closed"} and it.pipes
    ]
    if not dead or not result.given.fluid.IS_SLURRY or not all(it.delivers for it in uses):
        return result
    warning = words.phrase(Message("remark.network.never-flows", links=some([it.name for it in dead])))
    verdict = verdict_of([result.verdict, "warn" if result.given.checks else "pass"])
    return replace(result, warnings=(*result.warnings, warning), verdict=verdict)
