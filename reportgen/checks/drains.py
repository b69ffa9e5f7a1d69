"""Does a drain still carry what it did when new, and will a new one carry enough."""

from reportgen.checks.check import Check, Status, exceeds
from reportgen.formula.symbols import ASSUMPTION
from reportgen.hydraulics.drains import Assessment, Sizing
from reportgen.messages import Message
from reportgen.physics import drains
from reportgen.physics.drain_spacing import ILRI

# No source sets these: a drain is flagged when it has lost a tenth, or seems a quarter better than new.
TOLERATED_LOSS = 0.10
DOUBTFUL_GAIN = 0.25
# A reading whose own factor lies this far under the fitted one is not averaged away.
UNEVEN = 0.20


def drain_resistance(assessment: Assessment, nominal: float) -> Check:
    lost = assessment.capacity_lost
    outcome = "warn" if exceeds(lost, TOLERATED_LOSS) else "doubtful" if lost < -DOUBTFUL_GAIN else "pass"
    reading, worst = min(assessment.readings, key=lambda pair: pair[1].manning)
    lost_there = drains.CAPACITY_LOST(K_M=worst.manning, K_N=nominal)
    if worst.manning < (1 - UNEVEN) * assessment.fitted.manning and lost_there > TOLERATED_LOSS:
        outcome, lost = "uneven", lost_there
    status: Status = "pass" if outcome == "pass" else "warn"
    finding = Message(f"finding.drain-resistance.{outcome}", value=abs(lost), distance=reading.distance)
    limit = -DOUBTFUL_GAIN if outcome == "doubtful" else TOLERATED_LOSS
    return Check("drain-resistance", status, lost, limit, "", ASSUMPTION, finding)


def drain_capacity(sizing: Sizing) -> Check:
    head, fall = sizing.head, sizing.fall
    status: Status = "fail" if exceeds(head, fall) else "pass"
    finding = Message(f"finding.drain-capacity.{status}", value=head, limit=fall)
    return Check("drain-capacity", status, head, fall, "m", drains.MANNING_HEAD.source, finding)


def drain_spacing(spacing: float, widest: float) -> Check:
    status: Status = "fail" if exceeds(spacing, widest) else "pass"
    finding = Message(f"finding.drain-spacing.{status}", value=spacing, limit=widest)
    return Check("drain-spacing", status, spacing, widest, "m", ILRI, finding)
