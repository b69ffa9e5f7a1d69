"""Changes that only a network can have, and those that take another form in one."""

from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import islice
from typing import Any

from reportgen.advice.change import ESCALATION, Change, rounded
from reportgen.advice.fitted_parts import with_fitting
from reportgen.advice.remedy_candidates import MOST_CHANGE, other_pipes, wider_pipe, wider_sizes
from reportgen.advice.trial_lines import with_elements
from reportgen.case.flat_network import Span, supplied
from reportgen.checks.check import Check
from reportgen.checks.velocity import flushing_velocities
from reportgen.errors import Unsolvable
from reportgen.hydraulics.layout import Run, Station
from reportgen.hydraulics.liquid_study import LiquidStudy
from reportgen.hydraulics.network.layout import NetworkLayout
from reportgen.hydraulics.network.operation import NetworkOperation
from reportgen.hydraulics.network.paths import in_loops
from reportgen.messages import Message, joined
from reportgen.physics.deposition import SELF_CLEANSING_VELOCITY
from reportgen.reading.numbers import Amount

# At most this many links are tried for closing, and this many situations added.
_MOST_CLOSED, _MOST_FLUSHES = 4, 4
# The valve that is added slows the flow a little.
_FLUSHING_VELOCITY = 1.05 * SELF_CLEANSING_VELOCITY


def flushing(study: LiquidStudy, check: Check) -> Iterator[Change]:
    """Situations in which a section valve shuts the fast side of a ring, so that the slow side is flushed."""
    layout, uses = study.layout, list(study.situations or [study])
    assert isinstance(layout, NetworkLayout)
    flushes: list[tuple[LiquidStudy, Span]] = []
    while slow := _slow_in_rings([*uses, *(flush for flush, _ in flushes)]):
        found = next(_flushes(uses, slow[0]), None) if len(flushes) < _MOST_FLUSHES else None
        if not found:
            return
        flushes.append(found)
    runs_of = {
        span.name: [run for run in layout.runs if run.position in span.positions] for _, span in flushes
    }
    unvalved = {name: runs[0] for name, runs in runs_of.items() if not any(run.has_valve for run in runs)}
    valved = with_fitting(study.line, "gate-valve", list(unvalved.values()))
    advice = [Message("remedy.section-valves", links=list(unvalved))] if unvalved else []
    situations = []
    for flush, span in flushes:
        advice.append(Message("remedy.flush", link=span.name, situation=flush.line.name))
        situations.append(flush.line.model_copy(update={"route": valved.route, "volume": None}))
    if situations:
        yield Change(joined(advice), valved.model_copy(update={"situations": tuple(situations)}))


def _slow_in_rings(uses: Sequence[LiquidStudy]) -> list[int]:
    """The positions of the pipes in a ring that no situation flushes, the slowest first."""
    best: dict[int, float] = {}
    for velocities in map(flushing_velocities, uses):
        best |= {at: max(velocity, best.get(at, 0.0)) for at, velocity in velocities.items()}
    assert isinstance(uses[0].layout, NetworkLayout)
    looped = in_loops(uses[0].layout)
    return sorted(
        (at for at in best if looped[at] and best[at] < SELF_CLEANSING_VELOCITY), key=best.__getitem__
    )


def _flushes(uses: Sequence[LiquidStudy], slow: int) -> Iterator[tuple[LiquidStudy, Span]]:
    """Situations with one more link closed that flush the pipe at this position, each with that link."""
    for use in sorted(uses, key=lambda each: -flushing_velocities(each).get(slow, 0.0))[:_MOST_CLOSED]:
        layout, velocities = use.layout, flushing_velocities(use)
        assert isinstance(layout, NetworkLayout)
        network, looped = layout.line, in_loops(layout)
        fastest = sorted((at for at in velocities if looped[at]), key=lambda at: -velocities[at])
        for span in list(dict.fromkeys(layout.span_of[at] for at in fastest))[:_MOST_CLOSED]:
            spans = tuple(each._replace(is_closed=True) if each is span else each for each in network.spans)
            changed = network.model_copy(update={"spans": spans})
            if supplied(changed).issuperset(network.outlets):
                with suppress(Unsolvable):
                    flush = use.with_line(changed)
                    if (
                        flush.always_delivers
                        and flushing_velocities(flush).get(slow, 0.0) >= _FLUSHING_VELOCITY
                    ):
                        yield flush, span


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
        if pressure > MOST_CHANGE * present:
            return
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
        yield from islice(other_pipes(study, run, wider_sizes(run), is_local=False), 3)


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
