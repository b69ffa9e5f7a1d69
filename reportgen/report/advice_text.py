"""A line's advice in sentences, for the dossier and the terminal alike."""

from reportgen.messages import Message
from reportgen.results.advice import Advice, ReachResult, SizeResult
from reportgen.results.line import LineResult


def recommendation(advice: Advice) -> Message:
    best = next((size for size in advice.sizes if size.recommended), None)
    if not best:
        return Message("text.no-size")
    return Message("text.keep-size" if best.chosen else "text.other-size", pipe=best.designation)


def size_mark(size: SizeResult) -> Message | None:
    if size.recommended:
        return Message("text.recommended")
    return Message("text.chosen") if size.chosen else None


def shows_verdict(size: SizeResult) -> bool:
    """A size that only shares the design's doubts, or its lack of data, is not shown as a warning."""
    return bool(size.flagged) or size.verdict == "pass"


def flagged_titles(size: SizeResult) -> list[Message]:
    return [Message(f"check.{id}") for id in size.flagged]


def longest_line(line: LineResult, reach: ReachResult) -> Message:
    """Rounded down to ten metres, so that it holds."""
    length = reach.longest_line // 10 * 10 or reach.longest_line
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
