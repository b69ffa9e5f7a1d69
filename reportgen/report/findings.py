"""Words the findings of checks, the advice and the changes, for both the dossier and the terminal."""

from reportgen.case.edits import LeavePumpOpen
from reportgen.case.model import Case
from reportgen.case.route import SpecifiedPump
from reportgen.message_types import ImplausibleReadings
from reportgen.messages import Message, Phrase
from reportgen.results.advice import Advice, ReachResult, SizeResult
from reportgen.results.drain import DrainResult
from reportgen.results.line import LineResult
from reportgen.results.route import StationResult
from reportgen.results.worked import CheckResult, Worked

_NOTABLE_LOSS = 0.02


def finding_of(check: CheckResult, subject: Worked) -> Phrase:
    """Return the check's finding. A check that lacks a pump takes the finding that says which is needed."""
    if check.reason != "needs-pump":
        return check.finding
    return next((other.finding for other in subject.checks if other.reason == "pump-needed"), check.finding)


def follows_from_a_failure(check: CheckResult, subject: Worked) -> bool:
    """Tell whether the check was skipped because of something that another check already fails on."""
    if check.reason == "needs-hot-rating":
        return any(other.reason == "heat-fail" for other in subject.checks)
    return check.reason == "needs-duty-point"


def flow_failure(line: LineResult) -> CheckResult | None:
    return next((check for check in line.checks if check.judges == "flow" and check.status == "fail"), None)


def is_on_readings(warning: Phrase) -> bool:
    return isinstance(warning.message, ImplausibleReadings)


def outcome_of(check: CheckResult) -> Message:
    return Message("label.status.accepted" if check.accepted else f"label.status.{check.status}")


def shown_limit(check: CheckResult) -> float | None:
    """Return the check's limit, or None if it is only the zero that a skipped check has by default."""
    return None if check.status == "skipped" and not check.limit else check.limit


def spare_or_short(check: CheckResult) -> Message | None:
    """Word the pressure that a line without a pump lacks or has to spare. Return None for other checks."""
    if check.judges != "flow" or check.unit != "Pa" or check.limit != 0 or check.value is None:
        return None
    code = "text.pressure-short" if check.value > 0 else "text.pressure-spare"
    return Message(code, value=abs(check.value))


def capacity_text(drain: DrainResult) -> list[Message]:
    """Say what the readings show of a drain, with the likely causes if it has lost more than noise."""
    lost = drain.capacity_lost or 0.0
    capacity = Message("text.capacity-lost" if lost > 0 else "text.capacity-kept", lost=lost)
    return [capacity, Message("text.drain-causes")] if lost > _NOTABLE_LOSS else [capacity]


def duty_text(line: LineResult) -> Message:
    """Say why the line's flow is not a plain duty point."""
    if line.links:
        return Message("text.duty.network-transition" if line.delivers else "text.duty.network")
    if line.pumps:
        return Message(f"text.duty.{line.duty}", flow=line.flow)
    return Message("text.duty.by-itself-transition" if line.delivers else "text.duty.stands-still")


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
    code = "text.longest" if length else "text.no-length"
    return Message(code, flow=reach.flow, length=length, present=line.length)


def thickest_slurry(line: LineResult, reach: ReachResult) -> Message | None:
    if line.fluid.dry_matter is None:
        return None
    if reach.highest_dry_matter is None:
        return Message("text.no-thickness")
    code = "text.thickest-data" if reach.limited_by_data else "text.thickest"
    return Message(code, dry_matter=reach.highest_dry_matter)


def dilution_lead(advice: Advice) -> Message:
    return Message("text.dilution-shaft" if advice.at_shaft else "text.dilution-hydraulic")


def runs_on_its_head(line: LineResult) -> bool:
    return not line.pumps and all(size.power is None for size in (line.advice.sizes if line.advice else ()))


def revision_lead(previous: Case) -> Message:
    project = previous.project
    known = [project.revision and Message("text.revision", revision=project.revision), project.date]
    return Message("text.changed-since", revision=list(filter(None, known)) or previous.origin.path.name)
