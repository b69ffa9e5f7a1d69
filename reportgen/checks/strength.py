"""Will it burst: in running, and against a blockage."""

from dataclasses import replace

from reportgen.case.route import DisplacementPump
from reportgen.checks.check import NO_DUTY_POINT, Check, note_worst, skipped
from reportgen.checks.rating import Strain, rating_lacking, worst_strain
from reportgen.formula.formula import Worksheet, note
from reportgen.formula.symbols import Citation
from reportgen.hydraulics.duty_point import standstill_pressures
from reportgen.hydraulics.liquid_study import LiquidStudy
from reportgen.hydraulics.operation import Operation
from reportgen.messages import Message
from reportgen.physics import pressure

PIPE_CLASS = Citation("rating")


def running_lacks(study: LiquidStudy) -> Message | None:
    hottest = max(fluid.temperature for fluid in study.fluids)
    return rating_lacking(study.layout, hottest) or (None if study.always_delivers else NO_DUTY_POINT)


def work_pressure(scenario: Operation, point: int, sheet: Worksheet | None) -> None:
    """Write down the pressure at a point of the discharge side, from the next pump or the outlet."""
    layout = scenario.layout
    if sheet is None or layout.point_is_suction[point]:
        return
    end = next((each for each in layout.stations if each.position > layout.point_position[point]), None)
    downstream = scenario.stage_pressures[end.position if end else -1]
    rise = (end.level if end else layout.rise) - float(layout.point_level[point])
    loss = (float(scenario.pressures[point]) - downstream - scenario.weight * rise) / (1 + scenario.margin)
    note(
        sheet,
        "work.from-booster" if end else "work.from-outlet",
        distance=float(layout.point_distance[point]),
    )
    fluid = {"rho": scenario.fluid.rheology.density, "g": scenario.installation.gravity}
    pressure.PRESSURE_AT_POINT(
        sheet, p_out=downstream, margin=scenario.margin, dp_loss=round(loss, 6), dz=rise, **fluid
    )


def pressure_rating(study: LiquidStudy, sheet: Worksheet | None = None) -> Check:
    if not study.running:
        return skipped("pressure-rating", "Pa", PIPE_CLASS, NO_DUTY_POINT)
    strain = worst_strain(
        study.layout, ((it, it.fluid.temperature, it.working_pressures) for it in study.running)
    )
    if sheet:
        note_worst(sheet, strain.scenario, strain.run)
        work_pressure(strain.scenario, strain.point, sheet)
        if (extra := strain.pressure - float(strain.scenario.pressures[strain.point])) > 1e-6:
            note(sheet, "work.held-back", extra=extra, total=strain.pressure)
        strain.work_rating(sheet)
    return strain.check("pressure-rating", PIPE_CLASS).unless(running_lacks(study))


def blocked_line(study: LiquidStudy, sheet: Worksheet | None = None) -> Check:
    layout = study.layout
    if not layout.stations and any(scenario.pump_needed > 0 for scenario in study.scenarios):
        return skipped("blocked-line", "Pa", PIPE_CLASS, Message("finding.needs-pump"))
    loads = []
    for scenario in study.scenarios:
        pressures = standstill_pressures(scenario, highest=True)
        if pressures is None:
            return skipped("blocked-line", "Pa", PIPE_CLASS, Message("finding.needs-relief"))
        loads.append((scenario, scenario.fluid.temperature, pressures))
    strain = worst_strain(layout, loads)
    _work_blockage(strain, sheet)
    open_ended = any(curve.flows[0] > 0 for curve in study.installation.curves.values())
    lacking = rating_lacking(layout, max(fluid.temperature for fluid in study.fluids))
    return replace(strain.check("blocked-line", PIPE_CLASS), scenario=None).unless(
        Message("finding.needs-shut-off") if open_ended else lacking
    )


def _work_blockage(strain: Strain[Operation], sheet: Worksheet | None) -> None:
    scenario, layout = strain.scenario, strain.scenario.layout
    last = next((each for each in reversed(layout.stations) if each.position < strain.run.position), None)
    rise = float(layout.point_level[strain.point]) - (last.level if last else 0.0)
    source = "inlet" if not last else "relief" if isinstance(last.pump, DisplacementPump) else "shut-off"
    note(sheet, f"work.blocked.{source}", place=strain.run.label, distance=strain.distance)
    fluid = {"rho": scenario.fluid.rheology.density, "g": scenario.installation.gravity}
    pressure.BLOCKED_PRESSURE(sheet, p_pump=strain.pressure + scenario.weight * rise, dz=rise, **fluid)
    strain.work_rating(sheet)
