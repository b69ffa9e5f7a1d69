"""Will it burst: in running, and against a blockage."""

from dataclasses import replace

from reportgen.checks.check import (
    NO_DUTY_POINT,
    NO_PUMP,
    NO_RELIEF,
    NO_SHUT_OFF,
    Check,
    duty_lacking,
    note_worst,
    skipped,
)
from reportgen.checks.rating import Strain, worst_strain
from reportgen.formula.formula import Worksheet, note
from reportgen.formula.symbols import Citation
from reportgen.hydraulics.duty_point import standstill_pressures
from reportgen.hydraulics.grade_line import DUST
from reportgen.hydraulics.liquid_study import LiquidStudy
from reportgen.hydraulics.network.layout import Step
from reportgen.hydraulics.network.operation import NetworkOperation
from reportgen.hydraulics.operation import Operation
from reportgen.physics import pressure

PIPE_CLASS = Citation("rating")


def work_pressure(scenario: Operation, point: int, sheet: Worksheet | None) -> None:
    """Write down the pressure at a point of the discharge side, from the nearest place where it is known."""
    layout = scenario.layout
    if sheet is None or layout.point_is_suction[point]:
        return
    pressures, distances = scenario.pressures.tolist(), layout.point_distance.tolist()
    fluid = {"rho": scenario.fluid.rheology.density, "g": scenario.installation.gravity}

    def terms(drop: float, rise: float) -> dict[str, float]:
        loss = (drop - scenario.weight * rise) / (1 + scenario.margin)
        return fluid | {"margin": scenario.margin, "dp_loss": round(loss, 6), "dz": float(rise)}

    if isinstance(scenario, NetworkOperation):
        run = layout.run_at(point)
        step = Step(run.position, scenario.flows[run.position] >= 0)
        known, level = (
            scenario.vertex_pressures[scenario.layout.origin(step)],
            scenario.layout.levels[scenario.layout.origin(step)],
        )
        # Within a pascal the point is where the flow enters the pipe, and there is no step to show.
        if scenario.flows[run.position] and abs(known - pressures[point]) > 1:
            note(sheet, "work.from-node", distance=distances[point], pipe=run.label)
            rise = layout.point_level[point] - level
            pressure.PRESSURE_FROM_INLET(sheet, p_in=known, **terms(known - pressures[point], rise))
        return
    if scenario.has_spare:
        note(sheet, "work.from-inlet", distance=distances[point])
        inlet = layout.line.inlet_pressure
        pressure.PRESSURE_FROM_INLET(
            sheet, p_in=inlet, **terms(inlet - pressures[point], layout.point_level[point])
        )
        return
    end = next((each for each in layout.stations if each.position > layout.point_position[point]), None)
    known, level = scenario.stage_pressures[end.position if end else -1], end.level if end else layout.rise
    ahead = range(point, layout.points_between(-1, end.position if end else len(layout.stages)).stop)
    slack = (it for it in ahead if pressures[it] <= scenario.drops.floors[it] + DUST)
    if scenario.slack_loss and (crest := next(slack, None)) is not None:
        note(sheet, "work.from-slack", distance=distances[point], crest=distances[crest])
        known, level = pressures[crest], layout.point_level[crest]
    else:
        note(sheet, "work.from-booster" if end else "work.from-outlet", distance=distances[point])
    pressure.PRESSURE_AT_POINT(
        sheet, p_out=known, **terms(pressures[point] - known, level - layout.point_level[point])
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
    return strain.check("pressure-rating", PIPE_CLASS).unless(strain.lacking or duty_lacking(study))


def blocked_line(study: LiquidStudy, sheet: Worksheet | None = None) -> Check:
    layout = study.layout
    if study.lacks_pump:
        return skipped("blocked-line", "Pa", PIPE_CLASS, NO_PUMP)
    loads = []
    for scenario in study.scenarios:
        pressures = standstill_pressures(scenario, highest=True)
        if pressures is None:
            return skipped("blocked-line", "Pa", PIPE_CLASS, NO_RELIEF)
        loads.append((scenario, scenario.fluid.temperature, pressures))
    strain = worst_strain(layout, loads)
    _work_blockage(strain, sheet)
    check = replace(strain.check("blocked-line", PIPE_CLASS), scenario=None)
    return check.unless(NO_SHUT_OFF if study.lacks_shut_off else strain.lacking)


def _work_blockage(strain: Strain[Operation], sheet: Worksheet | None) -> None:
    scenario, layout = strain.scenario, strain.scenario.layout
    last = layout.feeder_of(strain.run)
    rise = float(layout.point_level[strain.point]) - (last.level if last else layout.inlet_level)
    source = "inlet" if not last else "relief" if last.pump.pump == "displacement" else "shut-off"
    note(sheet, f"work.blocked.{source}", place=strain.run.label, distance=strain.distance)
    fluid = {"rho": scenario.fluid.rheology.density, "g": scenario.installation.gravity}
    pressure.BLOCKED_PRESSURE(sheet, p_pump=strain.pressure + scenario.weight * rise, dz=rise, **fluid)
    strain.work_rating(sheet)
