"""Words the advice on a line, for both the dossier and the terminal."""

from reportgen.case.edits import LeavePumpOpen
from reportgen.case.route import SpecifiedPump
from reportgen.messages import Message, Phrase
from reportgen.report.findings import flow_failure
from reportgen.results.advice import Advice, ReachResult, SizeResult
from reportgen.results.line import LineResult
from reportgen.results.route import StationResult


def is_to_be_chosen(station: StationResult) -> bool:
    """Tell whether the pump is still to be chosen, as opposed to a named one that lacks a relief valve."""
    return isinstance(station.given, SpecifiedPump) and not station.given.lacks_relief


def pump_to_have(line: LineResult) -> Message | Phrase | None:
    """Describe the pump that the line lacks, or a stronger one unless a remedy already proposes it."""
    if not line.advice or not line.advice.pump:
        return None
    if not line.pumps:
        return line.advice.pump.description
    remedies = (remedy for check in line.checks for remedy in check.remedies)
    if any(isinstance(edit, LeavePumpOpen) for remedy in remedies for edit in remedy.edits):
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
    """Tell whether to print the size's verdict. A warning that only doubtful data causes is not printed."""
    return bool(size.flagged) or size.verdict == "pass"


def longest_line(line: LineResult, reach: ReachResult) -> Message:
    """Say how long the line may be, rounded down to ten metres but not below a length that already works."""
    length = reach.longest_line // 10 * 10 or reach.longest_line
    if length <= line.length and not flow_failure(line):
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
    """Return the pressure that the size needs, or what it has to spare if the line runs on its own head."""
    pressure = size.required_pressure
    return 0.0 - pressure if pressure is not None and runs_on_its_head(line) else pressure


def runs_on_its_head(line: LineResult) -> bool:
    return not line.pumps and all(size.power is None for size in (line.advice.sizes if line.advice else ()))
