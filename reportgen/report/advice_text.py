"""A line's advice in sentences, for the dossier and the terminal alike."""

from reportgen.case.route import SpecifiedPump
from reportgen.messages import Message, Phrase
from reportgen.report.client.plain_words import sentences
from reportgen.results.advice import Advice, ReachResult, SizeResult
from reportgen.results.line import LineResult
from reportgen.results.route import StationResult


def recommendation(advice: Advice) -> Phrase | None:
    return advice.reason


def is_to_be_chosen(station: StationResult) -> bool:
    """A pump that is named has a specification too, if it only lacks its relief valve."""
    return isinstance(station.given, SpecifiedPump) and not station.given.lacks_relief


def pump_to_have(line: LineResult) -> Message | Phrase | None:
    """The pump that the line lacks, or a stronger one than its own unless a remedy has told of that."""
    if not line.advice or not line.advice.pump:
        return None
    if not line.pumps:
        return line.advice.pump.description
    changes = (change for check in line.checks for remedy in check.remedies for change in remedy.changes)
    told = (said for change in changes for said in sentences(change))
    if any(said.code.startswith("remedy.new-pump.") for said in told):
        return None
    return Message("text.stronger-pump", pump=line.advice.pump.description)


def booster_needed(line: LineResult, reach: ReachResult) -> Message | None:
    has_hose = any(pipe.given.pipe.lay_flat for pipe in line.pipes)
    return Message("text.booster-beyond") if has_hose and reach.longest_line else None


def size_mark(size: SizeResult) -> Message | None:
    if size.recommended:
        return Message("text.recommended")
    return Message("text.chosen") if size.chosen else None


def shows_verdict(size: SizeResult) -> bool:
    """A size that only shares the design's doubtful or lacking data is not shown as a warning."""
    return bool(size.flagged) or size.verdict == "pass"


def flagged_titles(size: SizeResult) -> list[Message]:
    return list(size.titles)


def longest_line(line: LineResult, reach: ReachResult) -> Message:
    """Rounded down to ten metres, so that it holds, but never to less than a line that gets its flow."""
    length = reach.longest_line // 10 * 10 or reach.longest_line
    falls_short = any(check.id == "pump-duty" and check.status == "fail" for check in line.checks)
    if length <= line.length and not falls_short:
        return Message("text.no-longer", flow=reach.flow, present=line.length)
    return Message(
        "text.longest" if length else "text.no-length", flow=reach.flow, length=length, present=line.length
    )


def thickest_slurry(line: LineResult, reach: ReachResult) -> Message | None:
    if line.fluid.dry_matter is None:
        return None
    if reach.highest_dry_matter is None:
        return Message("text.no-thickness")
    code = "text.thickest-data" if reach.limited_by_data else "text.thickest"
    return Message(code, dry_matter=reach.highest_dry_matter)


def dilution_lead(advice: Advice) -> Message:
    return Message("text.dilution-shaft" if advice.at_shaft else "text.dilution-hydraulic")


def size_pressure(line: LineResult, size: SizeResult) -> float | None:
    """A line that runs on its head shows what is left, and any other what it takes."""
    pressure = size.required_pressure
    return 0.0 - pressure if pressure is not None and runs_on_its_head(line) else pressure


def runs_on_its_head(line: LineResult) -> bool:
    return not line.pumps and all(it.power is None for it in (line.advice.sizes if line.advice else ()))
