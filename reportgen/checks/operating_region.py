"""Checks that a centrifugal pump runs near its best efficiency point, where it wears least."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from reportgen.checks.check import LiquidCheck, Outcome, Proposal, Status, Strategy
from reportgen.checks.judging import NO_DUTY_POINT, exceeds, note_worst
from reportgen.checks.remedies import rounded
from reportgen.checks.remedies.pipes import resisting_pipe
from reportgen.checks.remedies.pumps import scaled_curve
from reportgen.formula.formula import Worksheet
from reportgen.hydraulics.components.pump import Pump
from reportgen.hydraulics.liquid_study import LiquidStudy
from reportgen.message_types import Detail
from reportgen.messages import Message
from reportgen.physics.pumps import PREFERRED_REGION, SHARE_OF_BEST

# A line that is slower than this, in m/s, needs more head rather than a pump that suits its flow.
_CREEP = 0.3


class OperatingRegion(LiquidCheck):
    """The check on the expected flow only, since wear comes with the hours and not with a rare worst case."""

    id = "operating-region"
    order = 40
    source = SHARE_OF_BEST.source

    def test(self, study: LiquidStudy, sheet: Worksheet | None = None) -> Outcome | None:
        expected, curves = study.expected, study.installation.curves
        if not curves:
            return None
        if not expected.delivers:
            return self.skipped(NO_DUTY_POINT)
        unknown = (pump for pump, curve in curves.items() if not curve.best_flow)
        conditions = tuple(Detail("remark.maker.best-point", number=pump.number) for pump in unknown)
        bests = {pump: curve.best_flow for pump, curve in curves.items() if curve.best_flow}
        shares = {pump: expected.flow_through(pump) / best for pump, best in bests.items()}
        if not shares:
            return self.outcome("pass", None, None, "assumed", conditions=conditions)
        low, high = PREFERRED_REGION
        worst = max(shares, key=lambda pump: max(low - shares[pump], shares[pump] - high))
        note_worst(sheet, expected, worst)
        value = SHARE_OF_BEST(sheet, Q=expected.flow_through(worst), Q_b=bests[worst])
        limit = low if value < (low + high) / 2 else high
        reason = "low" if exceeds(low, value) else "high" if exceeds(value, high) else ""
        status: Status = "warn" if reason else "pass"
        outcome = self.outcome(status, value, limit, reason, {"best": bests[worst]}, is_minimum=limit == low)
        return replace(outcome, component=worst, scenario=expected, conditions=conditions)

    def for_sizing(self, study: LiquidStudy, outcome: Outcome) -> Outcome:
        """Return a warning for a trial pipe that throttles a pump of unknown best point.

        Without that, the narrowest pipe would win with a trickle wherever no flow is asked for.
        """
        pipework = study.pipework
        is_free = not (pipework.asked_flow or pipework.has_set_flow or pipework.has_branches)
        least = PREFERRED_REGION[0] * sum(study.installation.flow_range) / 2
        is_starved = outcome.reason == "assumed" and is_free and study.expected.flow < least
        return replace(outcome, status="warn") if is_starved else outcome

    def strategies(self, study: LiquidStudy, outcome: Outcome) -> Sequence[Strategy]:
        return (_matching_pump,)


def _matching_pump(study: LiquidStudy, outcome: Outcome) -> Iterator[Proposal]:
    """Propose a pump whose best point is the present duty point, tried with a curve of the same shape."""
    if not isinstance(pump := outcome.component, Pump):
        return
    curve, duty = study.installation.curves[pump], study.expected.flow_through(pump)
    is_moving = study.expected.velocity_in(resisting_pipe(study)) >= _CREEP
    if curve.best_flow and curve.head(duty) > 0 and is_moving:
        flow, head = rounded(duty, "m3/h", up=False), rounded(curve.head(duty), "m", up=True)
        edit = scaled_curve(pump, flow / curve.best_flow, head / curve.head(curve.best_flow))
        advice = Message("remedy.best-point", flow=flow, head=head, number=pump.number)
        yield Proposal(advice, [edit], is_local=True)
