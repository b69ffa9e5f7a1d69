"""Words what goes with a verdict: how the valves must close, and what a slurry line delivers."""

from collections.abc import Sequence

from reportgen.case.route import DisplacementPump
from reportgen.message_types import ClosingTime
from reportgen.messages import Message, joined, some
from reportgen.report.grouping import grouped
from reportgen.report.rounding import rounded
from reportgen.report.worst_case import situations_of
from reportgen.results.band import Delivery
from reportgen.results.line import LineResult
from reportgen.results.model import Results

# One sentence can hold this many.
_MOST_PROVISOS, _MOST_NAMES = 3, 3
# A flow below this share of the design flow counts as none.
_TRICKLE = 0.02


def has_no_valve(line: LineResult) -> bool:
    return all(situation.valve_comes_later for situation in situations_of(line))


def closing_proviso(results: Results) -> Message | None:
    """Return the verdict's clause on closing valves. It names its lines, unless it holds for all."""
    lines = [line for line in results.pipework if line.given.checks and not line.is_gas]
    # A sewer is taken to have no valve that closes on its flow, and it has no pump to stop.
    slow = [
        line for line in lines if line.closing_time or (line.closing_time is None and not line.given.is_sewer)
    ]
    groups = grouped(slow, lambda line: _proviso([line]))
    if len(groups) > _MOST_PROVISOS:
        timed = [line for line in slow if line.closing_time]
        interlocked = [line for line in slow if not line.closing_time]
        groups = {_proviso(group): group for group in (timed, interlocked) if group}
    clauses = []
    for clause, group in groups.items():
        if len(group) < len(lines):
            clause = Message(
                "summary.aside", said=clause, aside=some([line.name for line in group], _MOST_NAMES)
            )
        clauses.append(clause)
    if clauses[1:]:
        return Message("summary.proviso.and", first=clauses[:-1], second=clauses[-1])
    return next(iter(clauses), None)


def _proviso(lines: Sequence[LineResult]) -> Message:
    """Return one proviso that is strict enough for all these lines."""
    valve = "later-" if all(map(has_no_valve, lines)) else ""
    if time := max(line.closing_time or 0.0 for line in lines):
        return Message(f"summary.proviso.{valve}slow", time=time)
    is_pumped = all(line.pumps for line in lines)
    stopped = Message(f"summary.proviso.{valve}stopped" if is_pumped else "summary.proviso.supply-stopped")
    # What runs on after the pump has stopped may have to be closed off slowly as well.
    conditions = (
        condition for line in lines for situation in situations_of(line) for condition in situation.conditions
    )
    times = [condition.message.time for condition in conditions if isinstance(condition.message, ClosingTime)]
    if times:
        slow = Message("summary.proviso.slow", time=max(times))
        return Message("summary.proviso.and", first=stopped, second=slow)
    return stopped


def deliveries(results: Results) -> list[Message]:
    """Return a sentence on what each slurry line delivers, or none at all if the design fails."""
    by_line = [
        (line.name, _delivered(line, line.delivery))
        for line in results.pipework
        if line.delivery and line.delivery.design and results.verdict != "fail"
    ]
    if results.subjects[1:]:
        return [Message("summary.delivery.of-line", name=name, said=flows) for name, flows in by_line]
    return [Message("summary.delivery", said=flows) for _, flows in by_line]


def _delivered(line: LineResult, delivery: Delivery) -> Message:
    design, thick = rounded(delivery.design, "m3/h"), rounded(delivery.thick, "m3/h")
    flow = Message("summary.delivery.flow", flow=design)
    if any(
        situation.delivery and rounded(situation.delivery.design, "m3/h") > design
        for situation in line.situations
    ):
        flow = Message("summary.delivery.least-flow", flow=design, situation=delivery.situation)
    # A centrifugal pump may give more than is asked. The dry-matter limit is then that of the flow asked.
    asked = next(
        (situation for situation in line.situations if situation.name == delivery.situation), line
    ).target
    is_set = any(isinstance(station.given, DisplacementPump) for station in line.stations)
    if not delivery.dry_matter_limit:
        usual = "no-limit"
    else:
        usual = "asked-up-to" if asked and not is_set and rounded(asked, "m3/h") < design else "up-to"
    if thick >= design:
        worst = "same"
    elif thick < _TRICKLE * design:
        worst = "nothing"
    else:
        worst = "slowed" if delivery.is_slowed else "less"
    limit = round(delivery.dry_matter_limit or 0.0, 3)
    clause = Message(f"summary.delivery.{usual}", flow=flow, asked=asked, limit=limit)
    if delivery.dry_matter_limit and any(situation.given.dilution for situation in situations_of(line)):
        clause = Message("summary.delivery.diluted", said=clause)
    return joined((clause, Message(f"summary.delivery.thick.{worst}", flow=thick)), "client.and")
