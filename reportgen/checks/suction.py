"""Checks that the pumps can draw their liquid, without cavitation and after standing still."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from reportgen.case.edits import SetElementKey
from reportgen.checks.check import LiquidCheck, Outcome, Proposal, Status, Strategy
from reportgen.checks.judging import NO_PUMP, duty_lacking, exceeds, note_worst
from reportgen.checks.remedies.fittings import valve_on
from reportgen.checks.remedies.flows import less_flow, more_supply
from reportgen.checks.remedies.pipes import wider_suction
from reportgen.checks.remedies.pumps import moved_pump
from reportgen.formula.formula import Worksheet
from reportgen.formula.symbols import DEFINITION
from reportgen.hydraulics.components.pump import Pump
from reportgen.hydraulics.liquid_study import LiquidStudy
from reportgen.hydraulics.solution import ROUNDING, PumpDuty
from reportgen.hydraulics.suction import least_npsh, suction_lift, suction_scenarios
from reportgen.message_types import Detail
from reportgen.messages import Message
from reportgen.physics.pumps import NPSH_WITH_MARGIN, assumed_npsh


class Cavitation(LiquidCheck):
    """The check on NPSH. Where a pump's is not known, one is assumed and becomes a condition."""

    id = "cavitation"
    order = 150
    unit = "m"
    source = DEFINITION
    is_minimum = True
    is_about_suction = True

    def test(self, study: LiquidStudy, sheet: Worksheet | None = None) -> Outcome | None:
        if not (pumps := study.pipework.running_pumps):
            return self.skipped(NO_PUMP) if study.lacks_pump else None
        # Without a duty point nothing is known of what a booster is fed with.
        pumps = [pump for pump in pumps if study.running or not pump.is_booster] or pumps[:1]
        scenarios = suction_scenarios(study)
        duties = [(scenario, scenario.duty_of(pump)) for scenario in scenarios for pump in pumps]
        unknown = dict.fromkeys(duty.pump for _, duty in duties if duty.npsh_required is None)
        assumed = {pump: assumed_npsh(least_npsh(study, pump)) for pump in unknown}

        def required(duty: PumpDuty) -> float:
            return assumed[duty.pump] if duty.npsh_required is None else duty.npsh_required

        scenario, duty = min(duties, key=lambda use: use[1].npsh_available() - _with_margin(required(use[1])))
        note_worst(sheet, scenario, duty.pump)
        value, limit = duty.npsh_available(sheet), required(duty)
        aim, reason = _with_margin(limit, sheet), ""
        status: Status = "warn" if exceeds(aim, value) else "pass"
        if value <= ROUNDING:
            status, reason = "fail", "none-left"
        elif exceeds(limit, value):
            status, reason = "fail", "assumed" if duty.npsh_required is None else ""
        conditions = (Detail("remark.maker.npsh", number=pump.number, npsh=assumed[pump]) for pump in assumed)
        outcome = self.outcome(status, value, limit, reason, aim=aim, component=duty.pump, scenario=scenario)
        return replace(outcome, conditions=tuple(conditions)).unless(duty_lacking(study))

    def strategies(self, study: LiquidStudy, outcome: Outcome) -> Sequence[Strategy]:
        return wider_suction, moved_pump, less_flow, more_supply

    def advice_topic(self, outcome: Outcome) -> str:
        return "booster" if isinstance(outcome.component, Pump) and outcome.component.is_booster else self.id


def _with_margin(required: float, sheet: Worksheet | None = None) -> float:
    return float(NPSH_WITH_MARGIN(sheet, NPSH_r=required)) if required else 0.0


class Priming(LiquidCheck):
    """The check that a centrifugal pump with a suction lift stays primed, since it cannot draw air.

    Only a check valve at the intake keeps its suction pipe full.
    """

    id = "priming"
    order = 160
    unit = "m"
    source = DEFINITION
    warns_about_size = False

    def test(self, study: LiquidStudy, sheet: Worksheet | None = None) -> Outcome | None:
        pumps = [pump for pump in study.pipework.curve_pumps if not pump.is_booster]
        if not pumps or not (lift := suction_lift(study)):
            return None
        unprimed = [pump for pump in pumps if not study.installation.curves[pump].pump.self_priming]
        has_foot_valve = all(pipe.is_one_way for pipe in study.pipework.intakes)
        status: Status = "warn" if unprimed and not has_foot_valve else "pass"
        conditions = (Message("remark.condition.primed"),) if unprimed and has_foot_valve else ()
        return self.outcome(status, lift, None, component=(unprimed or pumps)[0], conditions=conditions)

    def strategies(self, study: LiquidStudy, outcome: Outcome) -> Sequence[Strategy]:
        return _foot_valve, _self_priming_pump


def _foot_valve(study: LiquidStudy, outcome: Outcome) -> Iterator[Proposal]:
    yield valve_on([pipe for pipe in study.pipework.intakes if not pipe.is_one_way], "foot-valve")


def _self_priming_pump(study: LiquidStudy, outcome: Outcome) -> Iterator[Proposal]:
    if pump := outcome.component:
        edit = SetElementKey(pump.position, "self_priming", True)
        yield Proposal(Message("remedy.self-priming", number=pump.number), [edit], is_local=True)
