"""Can the pumps do it: in running, and from standstill."""

from reportgen.case.route import DisplacementPump
from reportgen.checks.check import Check, Status, exceeds, note_worst, skipped
from reportgen.formula.formula import Worksheet, note
from reportgen.formula.symbols import CASE, DEFINITION
from reportgen.hydraulics.duty_point import fill_shortfall, flow_range
from reportgen.hydraulics.liquid_study import LiquidStudy
from reportgen.hydraulics.operation import Operation, PumpDuty
from reportgen.messages import Message
from reportgen.physics.pressure import RESTART_PRESSURE


def _check(
    status: Status,
    outcome: str,
    value: float,
    limit: float | None,
    unit: str,
    scenario: Operation,
    pump: PumpDuty | None = None,
) -> Check:
    finding = Message(f"finding.pump-duty.{outcome}", value=value, limit=limit)
    station = pump.station if pump else next(iter(scenario.layout.stations), None)
    return Check("pump-duty", status, value, limit, unit, CASE, finding, station, scenario=scenario)


def no_duty_point(scenario: Operation) -> Check:
    """Why a line that does not deliver, does not."""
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
    needed = max(given + fill_shortfall(scenario), _restart_pressure(scenario, scenario.margin))
    return _check("fail", "no-delivery", needed, given, "Pa", scenario)


def pump_duty(study: LiquidStudy, sheet: Worksheet | None = None) -> Check:
    layout = study.layout
    if stalled := [scenario for scenario in study.scenarios if not scenario.delivers]:
        return no_duty_point(stalled[0])
    if not layout.stations:
        return _without_pump(study, sheet)
    slowest = min(study.scenarios, key=lambda scenario: scenario.flow)
    # A displacement pump's rounded flow may lie a hair under the round figure that was asked for.
    target = layout.target and layout.target * (0.99 if layout.displacers else 1)
    if target and exceeds(target, slowest.flow):
        return _check("fail", "too-little", slowest.flow, layout.target, "m3/s", slowest)
    if layout.displacers:
        return _displacement(study, sheet)
    if wavering := [scenario for scenario in study.scenarios if scenario.duty == "transition"]:
        return _check("warn", "transition", wavering[0].flow, layout.target, "m3/s", wavering[0])
    return _check("pass", "enough" if target else "delivers", slowest.flow, layout.target, "m3/s", slowest)


def _without_pump(study: LiquidStudy, sheet: Worksheet | None) -> Check:
    scenario = max(study.scenarios, key=lambda scenario: scenario.pump_needed)
    _work_need(scenario, scenario.pump_needed, sheet)
    if scenario.pump_needed <= 0:
        return _check("pass", "no-pump-needed", scenario.pump_needed, 0.0, "Pa", scenario)
    lacking = Message("finding.pump-needed", pressure=scenario.pump_needed, flow=scenario.flow)
    return skipped("pump-duty", "Pa", CASE, lacking, scenario.pump_needed)


def _work_need(scenario: Operation, need: float, sheet: Worksheet | None) -> None:
    if sheet:
        note_worst(sheet, scenario, next(iter(scenario.layout.stations), scenario.layout.runs[0]))
        if exceeds(need, scenario.required_pressure(sheet)) and scenario.crest_deficits.any():
            note(sheet, "work.filling", pressure=need)


def relief_of(pump: PumpDuty) -> float | None:
    return pump.station.pump.max_pressure if isinstance(pump.station.pump, DisplacementPump) else None


def _displacement(study: LiquidStudy, sheet: Worksheet | None) -> Check:
    duties = [
        (it, pump) for it in study.scenarios for pump in it.pumps if pump.station in study.layout.displacers
    ]
    rated = [(scenario, pump) for scenario, pump in duties if relief_of(pump)]
    scenario, pump = max(rated or duties, key=lambda it: it[1].demand / (relief_of(it[1]) or 1))
    _work_need(scenario, pump.demand, sheet)
    relief = relief_of(pump)
    if relief and exceeds(pump.demand, relief):
        return _check("fail", "relief-opens", pump.demand, relief, "Pa", scenario, pump)
    driven, idle = min(duties, key=lambda it: it[1].pressure)
    if idle.pressure < 0 and study.layout.centrifugals:
        return _check("warn", "driven", idle.pressure, 0.0, "Pa", driven, idle)
    lacking = Message("finding.needs-relief") if len(rated) < len(duties) else None
    return _check("pass", "within-relief", pump.demand, relief, "Pa", scenario, pump).unless(lacking)


def _restart_pressure(scenario: Operation, margin: float, sheet: Worksheet | None = None) -> float:
    layout, fluid = scenario.layout, scenario.fluid.rheology
    return float(
        RESTART_PRESSURE(
            sheet,
            margin=margin,
            tau_0=fluid.yield_stress,
            L_d=sum(run.pipe.length / run.section.diameter for run in layout.runs),
            rho=fluid.density,
            g=scenario.installation.gravity,
            dz=layout.rise,
            p_out=layout.line.outlet_pressure,
            p_in=layout.line.inlet_pressure,
        )
    )


def restart(study: LiquidStudy, sheet: Worksheet | None = None) -> Check | None:
    if not study.line.fluid.IS_SLURRY:
        return None
    layout, margin = study.layout, study.line.loss_margin
    reliefs = [
        station.pump.max_pressure for station in layout.stations if isinstance(station.pump, DisplacementPump)
    ]

    def available(scenario: Operation) -> float:
        return sum(scenario.centrifugal_pressures.values()) + sum(relief or 0.0 for relief in reliefs)

    at_rest = [study.at(0.0, fluid, margin) for fluid in study.fluids]
    scenario = max(at_rest, key=lambda it: _restart_pressure(it, margin) - available(it))
    if not scenario.fluid.rheology.yield_stress:
        note(sheet, "work.no-yield-stress")
    value, limit = _restart_pressure(scenario, margin, sheet), available(scenario)
    if None in reliefs or (not layout.stations and value > 0):
        lacking = Message("finding.needs-relief" if layout.stations else "finding.needs-pump")
        return skipped("restart", "Pa", DEFINITION, lacking, value)
    status: Status = "fail" if exceeds(value, limit) else "pass"
    finding = Message(f"finding.restart.{status}", value=value, limit=limit)
    station = next(iter(layout.stations), None)
    return Check("restart", status, value, limit, "Pa", DEFINITION, finding, station, scenario=scenario)
