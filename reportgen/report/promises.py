"""What stands with a verdict: how the valves must close, and what a slurry line delivers."""

from collections.abc import Sequence

from reportgen.case.route import DisplacementPump
from reportgen.messages import Message, joined, some
from reportgen.report.rounding import rounded
from reportgen.report.worst_case import uses_of
from reportgen.results.band import Delivery
from reportgen.results.line import LineResult
from reportgen.results.model import Results

# What one sentence can hold.
_MOST_PROVISOS, _MOST_NAMES = 3, 3
# Less than this share of the design flow is no flow to speak of.
_TRICKLE = 0.02
_WITHOUT_A_VALVE = ("remark.condition.later-valve", "remark.condition.later-interlock")


def has_no_valve(line: LineResult) -> bool:
    return all(any(said.code in _WITHOUT_A_VALVE for said in use.conditions) for use in uses_of(line))


def closing_proviso(results: Results) -> Message | None:
    """A clause for the verdict's sentence. It names the lines that it is for, unless that is all of them."""
    lines = [line for line in results.pipework if line.given.checks and not line.is_gas]
    # A sewer is taken to have no valve that is closed on its flow, and has no pump to stop.
    slow = [
        line for line in lines if line.closing_time or (line.closing_time is None and not line.given.is_sewer)
    ]
    groups: dict[Message, list[LineResult]] = {}
    for line in slow:
        groups.setdefault(_proviso([line]), []).append(line)
    if len(groups) > _MOST_PROVISOS:
        kinds = ([line for line in slow if bool(line.closing_time) is is_timed] for is_timed in (True, False))
        groups = {_proviso(kind): kind for kind in kinds if kind}
    clauses = [
        said
        if len(group) == len(lines)
        else Message("summary.aside", said=said, aside=some([line.name for line in group], _MOST_NAMES))
        for said, group in groups.items()
    ]
    if clauses[1:]:
        return Message("summary.proviso.and", first=clauses[:-1], second=clauses[-1])
    return next(iter(clauses), None)


def _proviso(lines: Sequence[LineResult]) -> Message:
    """One that does for all these lines."""
    valve = "later-" if all(map(has_no_valve, lines)) else ""
    if time := max(line.closing_time or 0.0 for line in lines):
        return Message(f"summary.proviso.{valve}slow", time=time)
    is_pumped = all(line.pumps for line in lines)
    stopped = Message(f"summary.proviso.{valve}stopped" if is_pumped else "summary.proviso.supply-stopped")
    # What runs on after the pump has stopped may have to be closed off slowly as well.
    conditions = (said for line in lines for use in uses_of(line) for said in use.conditions)
    times = [
        said.message.values["time"] for said in conditions if said.code == "remark.condition.closing-time"
    ]
    if times:
        slow = Message("summary.proviso.slow", time=max(times))
        return Message("summary.proviso.and", first=stopped, second=slow)
    return stopped


def deliveries(results: Results) -> list[Message]:
    """A sentence for each slurry line. A design that fails promises nothing."""
    said = [
        (line.name, _delivered(line, line.delivery))
        for line in results.pipework
        if line.delivery and line.delivery.design and results.verdict != "fail"
    ]
    if results.subjects[1:]:
        return [Message("summary.delivery.of-line", name=name, said=flows) for name, flows in said]
    return [Message("summary.delivery", said=flows) for _, flows in said]


def _delivered(line: LineResult, delivery: Delivery) -> Message:
    design, thick = rounded(delivery.design, "m3/h"), rounded(delivery.thick, "m3/h")
    flow = Message("summary.delivery.flow", flow=design)
    if any(use.delivery and rounded(use.delivery.design, "m3/h") > design for use in line.situations):
        flow = Message("summary.delivery.least-flow", flow=design, situation=delivery.situation)
    # A pump with a curve may give more than is asked, and the limit is then that of the flow that is asked.
    asked = next((use for use in line.situations if use.name == delivery.situation), line).target
    is_set = any(isinstance(station.given, DisplacementPump) for station in line.stations)
    if not delivery.dry_matter_limit:
        usual = "no-limit"
    else:
        usual = "asked-up-to" if asked and not is_set and rounded(asked, "m3/h") < design else "up-to"
    if thick >= design:
        worst = "same"
    else:
        worst = "nothing" if thick < _TRICKLE * design else "slowed" if delivery.is_slowed else "less"
    limit = round(delivery.dry_matter_limit or 0.0, 3)
    said = Message(f"summary.delivery.{usual}", flow=flow, asked=asked, limit=limit)
    if delivery.dry_matter_limit and any(use.given.dilution for use in uses_of(line)):
        said = Message("summary.delivery.diluted", said=said)
    return joined((said, Message(f"summary.delivery.thick.{worst}", flow=thick)), "client.and")
