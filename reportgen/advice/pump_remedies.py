"""Remedies at the pump: another speed, relief setting, drive or place, or another pump."""

import math
from collections.abc import Iterator

from reportgen.advice.change import ESCALATION, Change, rounded
from reportgen.advice.pump_choice import RELIEF_SHARE, RELIEF_STEP, for_the_asked_flow
from reportgen.advice.pump_limits import RELIEF_RATIO
from reportgen.advice.trial_lines import (
    resisting_run,
    with_elements,
    with_pumps,
)
from reportgen.case.line import Line
from reportgen.case.pipes import Pipe
from reportgen.case.route import CentrifugalPump, CurvePoint, DisplacementPump, SpecifiedPump
from reportgen.checks.check import Check
from reportgen.checks.rules import AnyStudy
from reportgen.hydraulics.drive import peak_loads, power_to_have, stalling_pressure
from reportgen.hydraulics.duty_point import fill_shortfall, flow_range
from reportgen.hydraulics.layout import Station
from reportgen.hydraulics.liquid_study import LiquidStudy
from reportgen.messages import Message, joined
from reportgen.reading.numbers import Amount
from reportgen.units import UNITS, round_up

# In m/s: a line this slow needs more head, and no pump that is content with its flow.
_CREEP = 0.3
# Our own choices of what can be done on a farm. In Pa, the most that a pump gives.
_STRONGEST_PUMP = 16e5
# In m: how much deeper a pump can be set, and the shortest that a suction pipe can be.
_DEEPEST, _SHORTEST = 3.0, 3.0


def other_speed(study: AnyStudy, check: Check) -> Iterator[Change]:
    """Of the first centrifugal pump, from 60 to 120 % of the speed of its curve."""
    station = next(iter(study.layout.centrifugals), None)
    if not station or not isinstance(pump := station.pump, CentrifugalPump) or not pump.curve_speed:
        return
    wants_more = check.id in ("min-velocity", "restart", "pump-duty", "air-pockets", "min-pressure")
    up = wants_more and check.outcome not in ("beyond-curve", "driven")
    for step in range(1, 9):
        ratio = pump.speed_ratio + 0.05 * (step if up else -step)
        if 0.6 <= ratio <= 1.2 + 1e-9:
            speed = UNITS["rpm"].to_si(round(ratio * pump.curve_speed * 60, -1))
            code = "remedy.speed-of" if len(study.layout.stations) > 1 else "remedy.speed"
            amount = Message("name.amount", value=speed, unit="rpm")
            advice = Message(code, value=amount, number=station.number)
            yield Change(advice, with_elements(study.line, {station.position: {"speed": speed}}))


def other_pump(study: LiquidStudy, check: Check) -> Iterator[Change]:
    """The duty that a first centrifugal pump must meet, tried with a plain curve through it."""
    layout = study.layout
    if (
        layout.fixed_flow
        or not layout.centrifugals
        or check.outcome == "beyond-curve"
        or (layout.target and check.id == "pump-duty")
    ):
        return
    station = layout.centrifugals[0]
    flow = layout.target or rounded(flow_range(study.installation)[1] / 2, "m3/h", up=False)
    heads = []
    for fluid in study.fluids:
        trial, at_rest = study.worst_at(flow, fluid), study.at(0.0, fluid)
        running = trial.centrifugal_pressures[station] - trial.surplus()
        filling = (
            at_rest.centrifugal_pressures[station] + fill_shortfall(at_rest)
            if fill_shortfall(at_rest)
            else 0.0
        )
        heads.append(max(running, filling, 1.0) / trial.weight)
    assert isinstance(station.pump, CentrifugalPump)
    for step in ESCALATION[:4]:
        head = round_up(step * max(heads) / station.pump.head_factor)
        if head * trial.weight > _STRONGEST_PUMP:
            return
        shape = ((0.0, 1.2), (1.0, 1.0), (2.0, 0.0))
        curve = tuple(
            CurvePoint.model_construct(flow=x * flow * station.share, head=Amount(y * head)) for x, y in shape
        )
        line = with_elements(study.line, {station.position: {"curve": curve, "speed": None}})
        code = "remedy.first-pump" if len(layout.stations) > 1 else "remedy.pump"
        yield Change(Message(code, head=head, flow=flow * station.share), line)


def other_relief(study: LiquidStudy, check: Check) -> Iterator[Change]:
    """Lower to spare the pipe, or higher to get through."""
    reliefs = [setting for setting in study.line.relief_settings if setting]
    if (
        not reliefs
        or study.layout.specified
        or check.unit != "Pa"
        or check.value is None
        or check.limit is None
        or check.status != "fail"
    ):
        return
    excess = check.value - check.limit
    if check.id != "blocked-line":
        needed = check.value if check.id == "pump-duty" else min(reliefs) + excess
        if (setting := math.ceil(RELIEF_RATIO * needed / RELIEF_STEP) * RELIEF_STEP) > _STRONGEST_PUMP:
            return
        line = with_pumps(
            study.line, DisplacementPump, lambda pump: {"max_pressure": max(pump.max_pressure or 0, setting)}
        )
        yield Change(Message("remedy.higher-relief", pressure=setting), line)
    elif max(reliefs) > excess:
        # The setting that the program would specify leaves a reserve, if the line can do with that.
        if (usual := max(reliefs) - check.value + RELIEF_SHARE * check.limit) >= least_relief(study):
            yield relief_at_most(study, usual)
        yield relief_at_most(study, max(reliefs) - excess)


def least_relief(study: LiquidStudy) -> float:
    """The lowest setting at which the relief valves stay shut on the design fluid."""
    duties = (duty for scenario in study.running for duty in scenario.pumps)
    demands = (duty.demand for duty in duties if duty.station in study.layout.displacers)
    return rounded(RELIEF_RATIO * max([1e4, *demands]), "bar", up=True)


def relief_within_drive(study: LiquidStudy, check: Check) -> Iterator[Change]:
    """A setting that the drive reaches, if the line can do with that."""
    if check.outcome == "stalls" and isinstance(station := check.stage, Station):
        setting = rounded(stalling_pressure(study.expected.pumps[station.number - 1]), "bar", up=False)
        if setting >= least_relief(study) and not study.layout.specified:
            yield relief_at_most(study, setting)


def relief_valve(study: LiquidStudy, check: Check) -> Iterator[Change]:
    """For a named pump that has none, at the setting that it was checked with."""
    if check.outcome == "no-relief" and isinstance(station := check.stage, Station):
        assert isinstance(station.pump, SpecifiedPump)
        asked = station.pump.asked.model_copy(update={"max_pressure": station.relief})
        advice = Message("remedy.relief-valve", number=station.number, pressure=station.relief)
        yield Change(advice, with_elements(study.line, {station.position: {"asked": asked}}), is_local=True)


def pump_for_the_flow(study: LiquidStudy, check: Check) -> Iterator[Change]:
    """What pressure, pump and drive it takes to get the flow that is asked for."""
    if not (found := for_the_asked_flow(study)):
        return
    line, specified = found
    advice = []
    for station, peak in peak_loads(specified).items():
        pressure = max(scenario.pumps[station.number - 1].demand for scenario in specified.scenarios)
        flow = specified.expected.flow_through(station)
        figures = {"flow": flow, "pressure": pressure, "setting": station.relief}
        drive = Message(
            f"design.pump.drive.{station.pump.drive}", power=power_to_have(station.pump, peak.shaft_power())
        )
        advice.append(
            Message(f"remedy.new-pump.{station.pump.pump}", number=station.number, drive=drive, **figures)
        )
    if advice:
        yield Change(joined(advice), line)


def self_priming(study: LiquidStudy, check: Check) -> Iterator[Change]:
    if isinstance(station := check.stage, Station):
        line = with_elements(study.line, {station.position: {"self_priming": True}})
        yield Change(Message("remedy.self-priming", number=station.number), line, is_local=True)


def relief_at_most(study: LiquidStudy, most: float) -> Change:
    """In the steps that the trade uses, unless the line needs more than that leaves."""
    stepped = math.floor(most / RELIEF_STEP + 1e-9) * RELIEF_STEP
    setting = stepped if stepped >= least_relief(study) else rounded(most, "bar", up=False)
    lowered = with_pumps(
        study.line, DisplacementPump, lambda pump: {"max_pressure": min(pump.max_pressure or 0, setting)}
    )
    return Change(Message("remedy.lower-relief", pressure=setting), lowered)


def move_pump(study: LiquidStudy, check: Check) -> Iterator[Change]:
    """The first pump goes down, or nearer to its source; a booster goes upstream."""
    route = study.line.route
    after_place = (
        each for each in study.layout.stations if check.stage and each.position >= check.stage.position
    )
    station: Station | None = next(after_place, None)
    if not station or not 0 < station.position < len(route) - 1:
        return
    before, after = route[station.position - 1], route[station.position + 1]
    if not isinstance(before, Pipe) or not isinstance(after, Pipe) or before.profile or after.profile:
        return

    def shifted(length: float, rise: float) -> Line:
        return with_elements(
            study.line,
            {
                station.position - 1: {"length": before.length - length, "rise": before.rise - rise},
                station.position + 1: {"length": after.length + length, "rise": after.rise + rise},
            },
        )

    if station.number > 1:
        for tenths in range(1, 9):
            length = round_up(before.length * tenths / 10)
            yield Change(
                Message("remedy.move-booster", length=length),
                shifted(length, before.rise * length / before.length),
            )
    elif check.scenario:
        lacking = ((check.aim or check.limit or 0) - (check.value or 0)) / (
            check.scenario.weight if check.unit == "Pa" else 1
        )
        for step in ESCALATION:
            if (drop := math.ceil(10 * step * lacking + 0.5) / 10) <= _DEEPEST:
                yield Change(Message("remedy.lower-pump", height=drop), shifted(0.0, drop))
        for share in (0.5, 0.25, 0.1):
            if (length := round_up(share * before.length)) >= max(_SHORTEST, abs(before.rise)):
                yield Change(
                    Message("remedy.shorter-suction", length=length), shifted(before.length - length, 0.0)
                )


def larger_drive(study: LiquidStudy, check: Check) -> Iterator[Change]:
    if isinstance(station := check.stage, Station) and check.aim:
        advice = Message(f"remedy.drive.{station.pump.drive}", power=check.aim, number=station.number)
        yield Change(
            advice, with_elements(study.line, {station.position: {"power": check.aim}}), is_local=True
        )


def matching_pump(study: LiquidStudy, check: Check) -> Iterator[Change]:
    """Tried with a curve of the same shape, whose best point is the present duty point."""
    station = check.stage
    if not isinstance(station, Station) or not isinstance(pump := station.pump, CentrifugalPump):
        return
    curve, duty = study.installation.curves[station], study.expected.flow_through(station)
    is_stalled = study.expected.losses_in(resisting_run(study)).flow.velocity < _CREEP
    if not curve.best_flow or curve.head(duty) <= 0 or is_stalled:
        return
    flow, head = rounded(duty, "m3/h", up=False), rounded(curve.head(duty), "m", up=True)
    wider, higher = flow / curve.best_flow, head / curve.head(curve.best_flow)
    points = tuple(
        it.model_copy(update={"flow": wider * it.flow, "head": Amount(higher * it.metres)})
        for it in pump.curve
    )
    advice = Message("remedy.best-point", flow=flow, head=head, number=station.number)
    yield Change(advice, with_elements(study.line, {station.position: {"curve": points}}), is_local=True)
