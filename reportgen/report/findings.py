"""Words the findings of checks."""

from reportgen.message_types import ImplausibleReadings
from reportgen.messages import Message, Phrase
from reportgen.results.drain import DrainResult
from reportgen.results.line import LineResult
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
    """Return the check that fails on the flow that the line gets, if there is one."""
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
    return Message(
        "text.pressure-short" if check.value > 0 else "text.pressure-spare", value=abs(check.value)
    )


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
