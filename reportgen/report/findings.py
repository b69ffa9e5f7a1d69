"""How findings are told."""

from reportgen.messages import Message, Phrase
from reportgen.results.drain import DrainResult
from reportgen.results.line import LineResult
from reportgen.results.network import NetworkResult
from reportgen.results.worked import CheckResult, Worked

_NOTABLE_LOSS = 0.02


def finding_of(check: CheckResult, subject: Worked) -> Phrase:
    """Checks that lack a pump share the finding that says which pump."""
    if check.finding.code != "finding.needs-pump":
        return check.finding
    return next(
        (it.finding for it in subject.checks if it.finding.code == "finding.pump-needed"), check.finding
    )


def follows_from_a_failure(check: CheckResult, subject: Worked) -> bool:
    """Whether it was skipped for something that another check already fails on."""
    if check.finding.code == "finding.needs-hot-rating":
        return any(other.finding.code == "finding.material.heat-fail" for other in subject.checks)
    return check.finding.code == "finding.needs-duty-point"


def outcome_of(check: CheckResult) -> Message:
    return Message("label.status.accepted" if check.accepted else f"label.status.{check.status}")


def shown_limit(check: CheckResult) -> float | None:
    """The zero that a skipped check falls back on is no limit."""
    return None if check.status == "skipped" and not check.limit else check.limit


def spare_or_short(check: CheckResult) -> Message | None:
    """Without a pump, a check's value is the pressure that one would have to add: negative if it passes."""
    if check.id != "pump-duty" or check.unit != "Pa" or check.limit != 0 or check.value is None:
        return None
    return Message(
        "text.pressure-short" if check.value > 0 else "text.pressure-spare", value=abs(check.value)
    )


def capacity_text(drain: DrainResult) -> list[Message]:
    """What the readings say of a drain, with the likely causes of a loss that is more than noise."""
    lost = drain.capacity_lost or 0.0
    found = Message("text.capacity-lost" if lost > 0 else "text.capacity-kept", lost=lost)
    return [found, Message("text.drain-causes")] if lost > _NOTABLE_LOSS else [found]


def duty_text(line: LineResult) -> Message:
    """For a line whose flow is not a plain duty point."""
    if isinstance(line, NetworkResult):
        return Message("text.duty.network-transition" if line.delivers else "text.duty.network")
    if line.pumps:
        return Message(f"text.duty.{line.duty}", flow=line.flow)
    return Message("text.duty.by-itself-transition" if line.delivers else "text.duty.stands-still")
