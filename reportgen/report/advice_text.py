"""A line's advice in sentences, for the dossier and the terminal alike."""

from reportgen.messages import Message, Phrase
from reportgen.results.advice import Advice, ReachResult, SizeResult
from reportgen.results.line import LineResult


def recommendation(advice: Advice) -> Phrase | None:
    return advice.reason


def choices_of(line: LineResult) -> list[Phrase]:
    """What the program chose; and the pump that the line lacks, or a size that does better than its own."""
    if not (advice := line.advice):
        return list(line.choices)
    flagged = {it.recommended: len(it.flagged) for it in advice.sizes if it.recommended != it.chosen}
    is_bettered = len(flagged) == 2 and flagged[True] < flagged[False]
    further = [advice.reason if is_bettered else None, advice.pump.description if advice.pump else None]
    return [*line.choices, *filter(None, further)]


def booster_needed(line: LineResult, reach: ReachResult) -> Message | None:
    has_hose = any(pipe.given.pipe.lay_flat for pipe in line.pipes)
    return Message("text.booster-beyond") if has_hose and reach.longest_line else None


def size_mark(size: SizeResult) -> Message | None:
    if size.recommended:
        return Message("text.recommended")
    return Message("text.chosen") if size.chosen else None


def shows_verdict(size: SizeResult) -> bool:
    """A size that only shares the design's doubts, or its lack of data, is not shown as a warning."""
    return bool(size.flagged) or size.verdict == "pass"


def flagged_titles(size: SizeResult) -> list[Message]:
    return list(size.titles)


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


def size_pressure(line: LineResult, size: SizeResult) -> float | None:
    """A line that runs on its head shows what is left, and any other what it takes."""
    pressure = size.required_pressure
    return 0.0 - pressure if pressure is not None and runs_on_its_head(line) else pressure


def runs_on_its_head(line: LineResult) -> bool:
    return not line.pumps and all(it.power is None for it in (line.advice.sizes if line.advice else ()))
