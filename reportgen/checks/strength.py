"""Will it burst: in running, against a blockage, or from heat."""

from dataclasses import replace

import numpy as np

from reportgen.case.route import SpecifiedPump
from reportgen.catalog.pipes import HOTTEST_RATED, RATED_TEMPERATURE, CataloguePipe
from reportgen.checks.check import (
    NO_DUTY_POINT,
    NO_PUMP,
    Check,
    Status,
    duty_lacking,
    exceeds,
    note_worst,
    skipped,
)
from reportgen.checks.rating import Strain, worst_strain
from reportgen.formula.formula import Array, Worksheet, note
from reportgen.formula.symbols import Citation
from reportgen.hydraulics.duty_point import standstill_pressures
from reportgen.hydraulics.grade_line import DUST
from reportgen.hydraulics.liquid_study import LiquidStudy
from reportgen.hydraulics.network.layout import Step
from reportgen.hydraulics.network.operation import NetworkOperation
from reportgen.hydraulics.operation import Operation
from reportgen.messages import Message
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


def within_relief(scenario: Operation, pressures: Array) -> Array:
    """These pressures at the layout's points, capped at what an open relief valve allows."""
    bound = standstill_pressures(scenario, highest=True) if scenario.opens_relief else None
    return pressures if bound is None else np.minimum(pressures, bound)


def pressure_rating(study: LiquidStudy, sheet: Worksheet | None = None) -> Check:
    if not study.running:
        return skipped("pressure-rating", "Pa", PIPE_CLASS, NO_DUTY_POINT)
    strain = worst_strain(
        study.layout,
        ((it, it.fluid.temperature, within_relief(it, it.working_pressures)) for it in study.running),
    )
    if sheet:
        note_worst(sheet, strain.scenario, strain.run)
        if strain.scenario.opens_relief:
            note(sheet, "work.relief-bounds", pressure=strain.pressure)
        else:
            work_pressure(strain.scenario, strain.point, sheet)
        if (extra := strain.pressure - float(strain.scenario.pressures[strain.point])) > 1e-6:
            note(sheet, "work.held-back", extra=extra, total=strain.pressure)
        strain.work_rating(sheet)
    return strain.check("pressure-rating", PIPE_CLASS).unless(strain.lacking or duty_lacking(study))


def blocked_line(study: LiquidStudy, sheet: Worksheet | None = None) -> Check:
    """It also warns of a named displacement pump that has no relief valve, and is checked as if it had."""
    if study.lacks_pump:
        return skipped("blocked-line", "Pa", PIPE_CLASS, NO_PUMP)
    loads = (
        (scenario, scenario.fluid.temperature, pressures)
        for scenario in study.scenarios
        if (pressures := standstill_pressures(scenario, highest=True)) is not None
    )
    strain = worst_strain(study.layout, loads)
    _work_blockage(strain, sheet)
    conditions = tuple(
        Message("remark.maker.shut-off", number=station.number, head=curve.highest_head)
        for station, curve in study.installation.curves.items()
        if curve.flows[0] > 0
    )
    check = replace(strain.check("blocked-line", PIPE_CLASS), scenario=None, conditions=conditions)
    for station in study.layout.specified if check.status == "pass" else ():
        if isinstance(station.pump, SpecifiedPump) and station.pump.lacks_relief:
            finding = Message("finding.blocked-line.no-relief", number=station.number, setting=station.relief)
            return replace(check, status="warn", finding=finding, stage=station, distance=None)
    return check.unless(strain.lacking)


def material(study: LiquidStudy, sheet: Worksheet | None = None) -> Check | None:
    """PVC and PE from the catalogue have no rating beyond the end of their derating table."""
    softening = (
        run
        for run in study.layout.products.firsts
        if isinstance(run.pipe.pipe, CataloguePipe) and run.material and run.material.rating_when_hot
    )
    if study.hottest <= RATED_TEMPERATURE or not (run := next(softening, None)):
        return None
    status: Status = "fail" if exceeds(study.hottest, HOTTEST_RATED) else "pass"
    finding = Message(
        f"finding.material.heat-{status}", value=study.hottest, limit=HOTTEST_RATED, pipe=run.title
    )
    return Check("material", status, study.hottest, HOTTEST_RATED, "°C", PIPE_CLASS, finding, run)


def _work_blockage(strain: Strain[Operation], sheet: Worksheet | None) -> None:
    scenario, layout = strain.scenario, strain.scenario.layout
    last = layout.feeder_of(strain.run)
    rise = float(layout.point_level[strain.point]) - (last.level if last else layout.inlet_level)
    source = "inlet" if not last else "relief" if last.pump.pump == "displacement" else "shut-off"
    note(sheet, f"work.blocked.{source}", place=strain.run.label, distance=strain.distance)
    fluid = {"rho": scenario.fluid.rheology.density, "g": scenario.installation.gravity}
    pressure.BLOCKED_PRESSURE(sheet, p_pump=strain.pressure + scenario.weight * rise, dz=rise, **fluid)
    strain.work_rating(sheet)
