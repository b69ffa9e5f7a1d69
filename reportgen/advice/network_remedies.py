"""Changes that only a network can have, and those that take another form in one."""

from collections import Counter
from collections.abc import Iterator
from itertools import islice
from typing import Any

from reportgen.advice.change import ESCALATION, Change, rounded
from reportgen.advice.remedy_candidates import other_pipes, wider_pipe
from reportgen.advice.trial_lines import other_sizes, with_elements
from reportgen.case.flat_network import supplied
from reportgen.checks.check import Check
from reportgen.hydraulics.layout import Run, Station
from reportgen.hydraulics.liquid_study import LiquidStudy
from reportgen.hydraulics.network.layout import NetworkLayout
from reportgen.hydraulics.network.operation import NetworkOperation
from reportgen.hydraulics.network.paths import in_loops
from reportgen.messages import Message, joined
from reportgen.reading.numbers import Amount

# A remedy is looked for among this many links of a loop.
_MOST_CLOSED = 3


def close_link(study: LiquidStudy, check: Check) -> Iterator[Change]:
    """With the slow side of a ring shut off, the whole flow takes the other."""
    layout, operation = study.layout, check.scenario
    assert isinstance(layout, NetworkLayout)
    if not isinstance(check.stage, Run) or not isinstance(operation, NetworkOperation):
        return
    looped, network = in_loops(layout), layout.line
    slow = sorted((it for it in operation.in_use if looped[it.run.position]), key=lambda it: it.flow.velocity)
    for span in list(dict.fromkeys(layout.span_of[it.run.position] for it in slow))[:_MOST_CLOSED]:
        spans = tuple(it._replace(is_closed=True) if it is span else it for it in network.spans)
        changed = network.model_copy(update={"spans": spans})
        if not span.is_closed and supplied(changed).issuperset(network.outlets):
            yield Change(Message("remedy.close-link", link=span.name), changed)


def _short_by(check: Check) -> float:
    if check.unit == "Pa":
        return abs((check.value or 0.0) - (check.aim or check.limit or 0.0))
    assert check.scenario
    return (
        (abs((check.value or 0.0) - (check.aim or 0.0)) + 0.1) * check.scenario.weight
        if check.unit == "m"
        else 0.0
    )


def more_supply(study: LiquidStudy, check: Check) -> Iterator[Change]:
    """At the source that gives most, if that is under pressure already."""
    operation = study.expected
    assert isinstance(operation, NetworkOperation)
    network, lacking = operation.layout.line, _short_by(check)
    at = min(operation.layout.tanks, key=operation.solution.draws.__getitem__)
    for step in ESCALATION if lacking and (present := network.nodes[at].pressure or 0.0) > 0 else ():
        pressure = rounded(present + step * lacking, "bar", up=True)
        nodes = (
            *network.nodes[:at],
            network.nodes[at].model_copy(update={"pressure": pressure}),
            *network.nodes[at + 1 :],
        )
        advice = Message("remedy.node-pressure", node=network.nodes[at].name, pressure=pressure)
        yield Change(advice, network.model_copy(update={"nodes": nodes}))


def stronger_pump(study: LiquidStudy, check: Check) -> Iterator[Change]:
    """Tried with curves of the same shape, for all centrifugal pumps alike."""
    operation = study.expected
    duties = [it for it in operation.pumps if it.station in study.layout.centrifugals]
    is_at_rest = check.id == "restart"
    if not duties or not (is_at_rest or (operation.delivers and all(it.flow for it in duties))):
        return
    curves = study.installation.curves
    first = 1 + max(_short_by(check) / max(max(it.pressure for it in duties), 1.0), 0.05)
    for step in ESCALATION[:4]:
        changes, advice = {}, []
        for duty in duties:
            # A restart goes by the head at no flow.
            curve, flow = curves[duty.station], 0.0 if is_at_rest else rounded(duty.flow, "m3/h", up=False)
            present = curve.head(curve.nearest(flow))
            head = rounded(step * first * present, "m", up=True)
            points = (
                it.model_copy(update={"head": Amount(it.metres * head / present)}) for it in curve.pump.curve
            )
            changes[duty.station.position] = {"curve": tuple(points)}
            code = "remedy.pump-at-rest" if is_at_rest else "remedy.pump-of"
            advice.append(Message(code, number=duty.station.number, head=head, flow=flow))
        yield Change(joined(advice), with_elements(study.line, changes))


def wider_pipes(study: LiquidStudy, check: Check) -> Iterator[Change]:
    """Of the kind that loses most on the way to the node that falls short."""
    operation = check.scenario
    if not check.node or not isinstance(operation, NetworkOperation):
        yield from wider_pipe(study, check)
        return
    layout, losses = operation.layout, Counter[Any]()
    path = (
        layout.stages[it.position] for it in operation.streams.upstream(layout.line.nodes.index(check.node))
    )
    runs = [it for it in path if isinstance(it, Run)]
    for run in runs:
        losses[run.kind] += round(operation.stage_losses[run.position])
    for kind, _ in losses.most_common(2):
        run = next(it for it in runs if it.kind == kind)
        yield from islice(other_pipes(study, run, other_sizes(run.pipe.pipe)[1], is_local=False), 3)


def matching_flow(study: LiquidStudy, check: Check) -> Iterator[Change]:
    """For a displacement pump that feeds only fixed demands."""
    if (
        check.outcome in ("too-much", "overdrawn")
        and check.limit
        and isinstance(station := check.stage, Station)
    ):
        flow = getattr(station.pump, "delivery", 0.0) + check.limit - (check.value or 0.0)
        if flow > 0:
            advice = Message("remedy.flow-of", number=station.number, flow=flow)
            yield Change(advice, with_elements(study.line, {station.position: {"flow": flow}}))
