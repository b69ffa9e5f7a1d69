"""Can the pumps get the flow through."""

from collections.abc import Iterator
from dataclasses import replace

from reportgen.case.route import DisplacementPump
from reportgen.checks.check import Check, Status, exceeds, note_worst, skipped
from reportgen.checks.restart import restart_pressure
from reportgen.formula.formula import Worksheet, note
from reportgen.formula.symbols import CASE
from reportgen.hydraulics.duty_point import capacity, creeping, fill_shortfall, flow_range
from reportgen.hydraulics.grade_line import DUST
from reportgen.hydraulics.liquid_study import LiquidStudy
from reportgen.hydraulics.network.layout import NetworkLayout
from reportgen.hydraulics.network.operation import NetworkOperation
from reportgen.hydraulics.network.steady import cannot_fill
from reportgen.hydraulics.operation import Operation, PumpDuty
from reportgen.messages import Message, some

# Our own choice: under this share of the largest flow on its curve, a pump gives no flow to speak of.
_TRICKLE = 0.02
# A displacement pump's rounded flow may lie a hair under the round figure that was asked for.
ROUNDED_FLOW = 0.99


def _check(
    status: Status,
    outcome: str,
    value: float,
    limit: float | None,
    unit: str,
    scenario: Operation,
    pump: PumpDuty | None = None,
) -> Check:
    finding = Message(f"finding.pump-duty.{outcome}", value=abs(value), limit=limit)
    station = pump.station if pump else next(iter(scenario.layout.stations), None)
    is_minimum = unit == "m3/s" and outcome not in ("beyond-curve", "too-much")
    return Check(
        "pump-duty",
        status,
        value,
        limit,
        unit,
        CASE,
        finding,
        station,
        scenario=scenario,
        is_minimum=is_minimum,
    )


def no_duty_point(scenario: Operation) -> Check:
    """Why a line that does not deliver, does not."""
    if isinstance(scenario, NetworkOperation):
        return _network_stalls(scenario)
    if scenario.layout.runs_by_itself:
        lacking = max(fill_shortfall(scenario), -creeping(scenario).surplus())
        return _check("fail", "stands-still", lacking, 0.0, "Pa", scenario)
    if scenario.duty != "no-delivery":
        low, high = flow_range(scenario.installation)
        return _check(
            "fail",
            scenario.duty,
            scenario.flow,
            low if scenario.duty == "below-curve" else high,
            "m3/s",
            scenario,
        )
    given = sum(scenario.centrifugal_pressures.values())
    needed = max(
        given + fill_shortfall(scenario), restart_pressure(scenario, scenario.fluid.rheology.yield_stress)
    )
    return _check("fail", "no-delivery", needed, given, "Pa", scenario)


def _network_stalls(scenario: NetworkOperation) -> Check:
    layout = scenario.layout
    if part := next((it for it in layout.set_flows.floating if not it.is_matched), None):
        outcome, pump = (
            "too-much" if part.given > part.drawn else "overdrawn",
            scenario.pumps[part.feeders[0].number - 1],
        )
        return _check("fail", outcome, part.given, part.drawn, "m3/s", scenario, pump)
    if lacking := cannot_fill(scenario):
        return _check("fail", "not-filled", lacking, 0.0, "Pa", scenario)
    if not scenario.flow:
        is_shut = not layout.line.outlets and len(layout.tanks) == 1
        outcome = "all-shut" if is_shut else "no-flow" if layout.stations else "not-reached"
        nodes = some([layout.line.nodes[at].label for at in layout.line.outlets or layout.tanks])
        check = _check("warn" if is_shut else "fail", outcome, 0.0, None, "m3/s", scenario)
        return replace(check, finding=Message(check.finding.code, nodes=nodes))
    is_beyond, curves = scenario.duty == "beyond-curve", scenario.installation.curves
    ends = {it: curve.flows[-1 if is_beyond else 0] for it, curve in curves.items()}
    station = max(ends, key=lambda it: (scenario.flow_through(it) - ends[it]) * (1 if is_beyond else -1))
    pump = scenario.pumps[station.number - 1]
    return _check("fail", scenario.duty, pump.flow, ends[station], "m3/s", scenario, pump)


def _in_network(study: LiquidStudy) -> Check | None:
    """Only a network has pumps that another holds shut, and outlets that get nothing."""
    for scenario in (it for it in study.scenarios if isinstance(it, NetworkOperation)):
        network = scenario.layout.line
        for pump in (it for it in scenario.pumps if it.station in study.layout.centrifugals and not it.flow):
            inlet, outlet = scenario.across(pump.station)
            return _check("fail", "held-shut", outlet - inlet, pump.pressure, "Pa", scenario, pump)
        if dry := [network.nodes[at] for at in network.outlets if not scenario.solution.draws[at]]:
            check = _check("fail", "not-reached", 0.0, None, "m3/s", scenario)
            finding = Message(check.finding.code, nodes=some([it.label for it in dry]))
            return replace(check, finding=finding, stage=None, node=dry[0])
    return None


def pump_duty(study: LiquidStudy, sheet: Worksheet | None = None) -> Check:
    layout = study.layout
    if stalled := [scenario for scenario in study.scenarios if not scenario.delivers]:
        return no_duty_point(stalled[0])
    if short := _in_network(study):
        return short
    if not layout.stations and not layout.runs_by_itself and not isinstance(layout, NetworkLayout):
        return _without_pump(study, sheet)
    slowest = min(study.scenarios, key=lambda scenario: scenario.net_flow)
    target = layout.target and layout.target * (ROUNDED_FLOW if layout.displacers else 1)
    if target and exceeds(target, slowest.net_flow):
        return _check("fail", "too-little", slowest.net_flow, layout.target, "m3/s", slowest)
    if layout.displacers:
        return _displacement(study, sheet)
    if trickle := next(_trickles(study), None):
        return trickle
    if isinstance(layout, NetworkLayout) and not layout.centrifugals:
        return _check("pass", "all-reached", slowest.flow, layout.target, "m3/s", slowest)
    if layout.runs_by_itself:
        return _check("pass", "by-itself", slowest.flow, None, "m3/s", slowest)
    if wavering := [scenario for scenario in study.scenarios if scenario.duty == "transition"]:
        return _check("warn", "transition", wavering[0].flow, layout.target, "m3/s", wavering[0])
    return _check("pass", "enough" if target else "delivers", slowest.flow, layout.target, "m3/s", slowest)


def _trickles(study: LiquidStudy) -> Iterator[Check]:
    """A duty point at the very start of the curve is a pump that stands against the line."""
    for scenario in study.scenarios:
        for station, curve in study.installation.curves.items():
            pump, least = scenario.pumps[station.number - 1], _TRICKLE * curve.flows[-1]
            if pump.flow < least and not (study.layout.target or study.layout.has_set_flow):
                yield _check("fail", "trickle", pump.flow, least, "m3/s", scenario, pump)


def network_duty(study: LiquidStudy, sheet: Worksheet | None = None) -> Check | None:
    """Without pumps, `min-pressure` says all there is to say of demands that are reached."""
    check = pump_duty(study, sheet)
    return (
        None
        if check.outcome == "all-reached" and not study.layout.runs_by_itself and not check.limit
        else check
    )


def _without_pump(study: LiquidStudy, sheet: Worksheet | None) -> Check:
    scenario = max(study.scenarios, key=lambda scenario: scenario.pump_needed)
    _work_need(scenario, scenario.pump_needed, sheet)
    if scenario.pump_needed <= 0:
        return _check("pass", "no-pump-needed", scenario.pump_needed, 0.0, "Pa", scenario)
    if study.is_fed:
        short = _check("fail", "short", scenario.pump_needed, 0.0, "Pa", scenario)
        flows = {"flow": scenario.flow, "capacity": capacity(scenario)}
        if not flows["capacity"] and (lift := replace(scenario, flow=0.0).pump_needed) > 0:
            return replace(short, finding=Message("finding.pump-duty.too-high", value=lift))
        return replace(short, finding=Message(short.finding.code, value=scenario.pump_needed, **flows))
    lacking = Message("finding.pump-needed", pressure=scenario.pump_needed, flow=scenario.flow)
    return skipped("pump-duty", "Pa", CASE, lacking, scenario.pump_needed)


def _work_need(scenario: Operation, need: float, sheet: Worksheet | None) -> None:
    if sheet:
        note_worst(sheet, scenario, next(iter(scenario.layout.stations), scenario.layout.runs[0]))
        if exceeds(need, scenario.required_pressure(sheet)) and scenario.crest_deficits.any():
            note(sheet, "work.filling", pressure=need)


def relief_of(pump: PumpDuty) -> float | None:
    return pump.station.pump.most_at_flow if isinstance(pump.station.pump, DisplacementPump) else None


def _displacement(study: LiquidStudy, sheet: Worksheet | None) -> Check:
    duties = [
        (it, pump) for it in study.scenarios for pump in it.pumps if pump.station in study.layout.displacers
    ]
    rated = [(scenario, pump) for scenario, pump in duties if relief_of(pump)]
    scenario, pump = max(rated or duties, key=lambda it: it[1].demand / (relief_of(it[1]) or 1))
    _work_need(scenario, pump.demand, sheet)
    relief = relief_of(pump)
    if relief and exceeds(pump.demand, relief):
        if pump.station.pump.pump == "centrifugal":
            return _check("fail", "beyond-specified", pump.demand, relief, "Pa", scenario, pump)
        return _check("fail", "relief-opens", pump.demand, relief, "Pa", scenario, pump)
    driven, idle = min(duties, key=lambda it: it[1].pressure)
    if idle.pressure < -DUST:
        outcome = "driven" if study.layout.centrifugals else "brakes"
        return _check("warn", outcome, idle.pressure, 0.0, "Pa", driven, idle)
    outcome = "specified" if pump.station in study.layout.specified else "within-relief"
    return _check("pass", outcome, pump.demand, relief, "Pa", scenario, pump)
