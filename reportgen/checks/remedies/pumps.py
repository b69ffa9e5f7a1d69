"""Remedies that change a pump's speed, relief setting or place, or replace the pump."""

import math
from collections.abc import Iterator
from functools import partial

from reportgen.case.edits import SetElementKey
from reportgen.case.route import CentrifugalPump, CurvePoint
from reportgen.checks.check import Outcome, Proposal
from reportgen.checks.remedies import ESCALATION, rounded
from reportgen.checks.remedies.flows import shortage
from reportgen.hydraulics.components.pipe import Pipe
from reportgen.hydraulics.components.pump import Pump
from reportgen.hydraulics.liquid_study import LiquidStudy
from reportgen.hydraulics.pump_limits import RELIEF_RATIO, head_needed
from reportgen.hydraulics.pump_specification import RELIEF_STEP
from reportgen.messages import Message, joined
from reportgen.reading.numbers import Amount
from reportgen.units import UNITS, round_up

# These limits are our own choices of what can be done on a farm. No pump gives more than this, in Pa.
_STRONGEST_PUMP = 16e5
# A pump can be set this much deeper, and a suction pipe can be this short, in m.
_DEEPEST, _SHORTEST = 3.0, 3.0
# A plain curve, as shares of the flow and of the head at its duty point.
_PLAIN_CURVE = ((0.0, 1.2), (1.0, 1.0), (2.0, 0.0))


def _other_speeds(change: float, study: LiquidStudy, outcome: Outcome) -> Iterator[Proposal]:
    """Propose speeds for the first centrifugal pump, from 60 to 120 % of the speed of its curve."""
    code = "remedy.speed-of" if len(study.pipework.pumps) > 1 else "remedy.speed"
    for pump in study.pipework.curve_pumps[:1]:
        given = study.installation.curves[pump].pump
        for step in range(1, 9):
            ratio = given.speed_ratio + change * step
            if given.curve_speed and 0.6 <= ratio <= 1.2 + 1e-9:
                speed = UNITS["rpm"].to_si(round(ratio * given.curve_speed * 60, -1))
                amount = Message("name.amount", value=speed, unit="rpm")
                edit = SetElementKey(pump.position, "speed", speed)
                yield Proposal(Message(code, value=amount, number=pump.number), [edit])


faster_pump = partial(_other_speeds, 0.05)
slower_pump = partial(_other_speeds, -0.05)


def stronger_pump(study: LiquidStudy, outcome: Outcome, at_no_flow: bool = False) -> Iterator[Proposal]:
    """Propose the duty that the first centrifugal pump must meet, tried with a plain curve through it.

    Where no one pump decides the flow, all get a higher curve: at their flows, or for a restart `at_no_flow`.
    """
    pipework = study.pipework
    if pipework.fixed_flow or not pipework.curve_pumps:
        return
    pump = pipework.curve_pumps[0]
    flow = pipework.asked_flow or rounded(study.installation.flow_range[1] / 2, "m3/h", up=False)
    if (needed := head_needed(study, pump, flow)) is None:
        yield from _higher_curves(study, outcome, at_no_flow)
        return
    for step in ESCALATION[:4]:
        head = round_up(step * needed / study.installation.curves[pump].pump.head_factor)
        if head * study.installation.weight(study.fluids[-1]) > _STRONGEST_PUMP:
            return
        curve = tuple(
            CurvePoint.model_construct(flow=of_flow * flow * pump.share, head=Amount(of_head * head))
            for of_flow, of_head in _PLAIN_CURVE
        )
        edits = SetElementKey(pump.position, "curve", curve), SetElementKey(pump.position, "speed", None)
        code = "remedy.first-pump" if len(pipework.pumps) > 1 else "remedy.pump"
        yield Proposal(Message(code, head=head, flow=flow * pump.share), edits)


def _higher_curves(study: LiquidStudy, outcome: Outcome, at_no_flow: bool) -> Iterator[Proposal]:
    duties = [study.expected.duty_of(pump) for pump in study.pipework.curve_pumps]
    if not at_no_flow and not (study.expected.delivers and all(duty.flow for duty in duties)):
        return
    first = 1 + max(shortage(outcome) / max(1.0, *(duty.pressure for duty in duties)), 0.05)
    for step in ESCALATION[:4]:
        edits, advice = [], []
        for duty in duties:
            curve = study.installation.curves[duty.pump]
            flow = 0.0 if at_no_flow else rounded(duty.flow, "m3/h", up=False)
            present = curve.head(curve.nearest(flow))
            head = rounded(step * first * present, "m", up=True)
            edits.append(scaled_curve(duty.pump, 1.0, head / present))
            code = "remedy.pump-at-rest" if at_no_flow else "remedy.pump-of"
            advice.append(Message(code, number=duty.pump.number, head=head, flow=flow))
        yield Proposal(joined(advice), edits)


def scaled_curve(pump: Pump, wider: float, higher: float) -> SetElementKey:
    """Return the edit that multiplies the flows and the heads of this pump's curve."""
    assert isinstance(pump.given, CentrifugalPump)
    points = (
        point.model_copy(update={"flow": wider * point.flow, "head": Amount(higher * point.metres)})
        for point in pump.given.curve
    )
    return SetElementKey(pump.position, "curve", tuple(points))


def stated_reliefs(study: LiquidStudy) -> dict[Pump, float]:
    """Return the relief settings to change. There are none if the program specifies a pump itself."""
    pumps = [] if study.pipework.specified_pumps else study.pipework.pumps
    return {pump: pump.max_pressure for pump in pumps if pump.max_pressure}


def higher_relief(study: LiquidStudy, needed: float) -> Iterator[Proposal]:
    """Propose a relief setting that stays shut at this pressure."""
    setting = math.ceil(RELIEF_RATIO * needed / RELIEF_STEP) * RELIEF_STEP
    if (reliefs := stated_reliefs(study)) and setting <= _STRONGEST_PUMP:
        too_low = (pump for pump in reliefs if reliefs[pump] < setting)
        edits = [SetElementKey(pump.position, "max_pressure", setting) for pump in too_low]
        yield Proposal(Message("remedy.higher-relief", pressure=setting), edits)


def least_relief(study: LiquidStudy) -> float:
    """Return the lowest setting at which the relief valves stay shut on the design fluid."""
    duties = (scenario.duty_of(pump) for scenario in study.running for pump in study.pipework.set_flow_pumps)
    return rounded(RELIEF_RATIO * max([1e4, *(duty.demand for duty in duties)]), "bar", up=True)


def relief_at_most(study: LiquidStudy, most: float) -> Proposal:
    """Propose a setting in the steps that the trade uses, unless the line needs more than that leaves."""
    stepped, reliefs = math.floor(most / RELIEF_STEP + 1e-9) * RELIEF_STEP, stated_reliefs(study)
    setting = stepped if stepped >= least_relief(study) else rounded(most, "bar", up=False)
    too_high = (pump for pump in reliefs if reliefs[pump] > setting)
    edits = [SetElementKey(pump.position, "max_pressure", setting) for pump in too_high]
    return Proposal(Message("remedy.lower-relief", pressure=setting), edits)


def moved_pump(study: LiquidStudy, outcome: Outcome) -> Iterator[Proposal]:
    """Propose to set the first pump lower or nearer to its source, or to move a booster upstream."""
    pipework, at_fault = study.pipework, outcome.component
    pump = next((pump for pump in pipework.pumps if at_fault and pump.position >= at_fault.position), None)
    # The pipes on either side must lie in the pump's own link, and no node may fix the levels of that.
    if not pump or pump.position not in pump.link.positions[1:-1] or pipework.nodes[pump.link.end].given:
        return
    before, _, behind = pipework.components[pump.position - 1 : pump.position + 2]
    if not (isinstance(before, Pipe) and isinstance(behind, Pipe)):
        return
    if before.given.profile or behind.given.profile:
        return

    def shifted(length: float, rise: float) -> list[SetElementKey]:
        return [
            SetElementKey(pipe.position, key, getattr(pipe.given, key) + sign * change)
            for pipe, sign in ((before, -1), (behind, 1))
            for key, change in (("length", length), ("rise", rise))
            if change
        ]

    if pump.is_booster:
        for tenths in range(1, 9):
            length = round_up(before.length * tenths / 10)
            edits = shifted(length, before.given.rise * length / before.length)
            yield Proposal(Message("remedy.move-booster", length=length), edits)
    elif outcome.scenario:
        lacking = outcome.gap / (outcome.scenario.weight if outcome.unit == "Pa" else 1)
        for step in ESCALATION:
            if (drop := math.ceil(10 * step * lacking + 0.5) / 10) <= _DEEPEST:
                yield Proposal(Message("remedy.lower-pump", height=drop), shifted(0.0, drop))
        for share in (0.5, 0.25, 0.1):
            if (length := round_up(share * before.length)) >= max(_SHORTEST, abs(before.given.rise)):
                edits = shifted(before.length - length, 0.0)
                yield Proposal(Message("remedy.shorter-suction", length=length), edits)
