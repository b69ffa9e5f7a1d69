"""Will it burst: in running, against a blockage, and when a valve closes."""

from dataclasses import replace

import numpy as np

from reportgen.case.route import DisplacementPump
from reportgen.design.checks.check import NO_DUTY_POINT, Check, note_worst, skipped
from reportgen.design.checks.rating import Strain, rating_lacking, worst_strain
from reportgen.design.duty import standstill_pressures
from reportgen.design.layout import Run
from reportgen.design.operation import Operation
from reportgen.design.study import Study
from reportgen.formula.formula import Array, Worksheet, given, note
from reportgen.formula.symbols import ASSUMPTION, Citation
from reportgen.messages import Message
from reportgen.physics import pressure, surge
from reportgen.physics.glossary import SYMBOLS

PIPE_CLASS = Citation("rating")


def _lacking(study: Study) -> Message | None:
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


def pressure_rating(study: Study, sheet: Worksheet | None = None) -> Check:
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
    return strain.check("pressure-rating", PIPE_CLASS).unless(_lacking(study))


def blocked_line(study: Study, sheet: Worksheet | None = None) -> Check:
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


def wave_speed(run: Run, density: float, sheet: Worksheet | None = None) -> float | None:
    wall, modulus = run.pipe.pipe.wall, run.modulus
    if not wall or not modulus:
        return None
    bore = run.section.diameter + 2 * run.pipe.fouling
    return float(
        surge.WAVE_SPEED(sheet, K_w=surge.WATER_BULK_MODULUS, rho=density, d=bore, E=modulus, e=wall)
    )


class Closure:
    """A valve closing at the outlet, and the surge that it gives in each pipe beyond the first pump."""

    def __init__(self, scenario: Operation) -> None:
        self.scenario = scenario
        self.time = scenario.layout.line.closing_time
        self.density = scenario.fluid.rheology.density
        self.runs = {each.run: each.flow.velocity for each in scenario.runs if not each.run.is_suction}
        self.speeds = {run: wave_speed(run, self.density) or np.inf for run in self.runs}
        self.return_time = sum(2 * run.pipe.length / speed for run, speed in self.speeds.items())
        self.momentum = sum(run.pipe.length * velocity for run, velocity in self.runs.items())
        self.is_slow = self.time > self.return_time

    def surge(self, run: Run, sheet: Worksheet | None = None) -> float:
        if run not in self.runs:
            return 0.0
        instant = {"rho": self.density, "a": self.speeds[run], "v": self.runs[run]}
        slow = {"rho": self.density, "Lv": self.momentum, "t_c": self.time}
        if self.is_slow and surge.MICHAUD(**slow) < surge.JOUKOWSKY(**instant):
            return float(surge.MICHAUD(sheet, **slow))
        return float(surge.JOUKOWSKY(sheet, **instant))

    def peaks(self) -> Array:
        layout = self.scenario.layout
        surges = np.array([self.surge(run) for run in layout.runs])
        result: Array = self.scenario.working_pressures + surges[layout.point_run]
        return result


def imag_surge(study: Study, velocity: float, sheet: Worksheet | None = None) -> float:
    note(sheet, "work.imag-surge")
    return float(surge.IMAG_SURGE(sheet, a=surge.IMAG_WAVE_SPEED, g=study.gravity, v=velocity))


def surge_check(study: Study, sheet: Worksheet | None = None) -> Check:
    source = surge.WAVE_SPEED.source
    if not study.running:
        return skipped("surge", "Pa", source, NO_DUTY_POINT)
    for run in study.layout.runs:
        if not run.is_suction and not wave_speed(run, 1000.0):
            return skipped("surge", "Pa", source, Message("finding.needs-wall", pipe=run.label))
    closures = {scenario: Closure(scenario) for scenario in study.running}
    strain = worst_strain(study.layout, ((it, it.fluid.temperature, closures[it].peaks()) for it in closures))
    closure, run = closures[strain.scenario], strain.run
    if sheet and run in closure.runs:
        note_worst(sheet, strain.scenario, run)
        given(sheet, SYMBOLS["E"], run.modulus or 0, ASSUMPTION)
        wave_speed(run, closure.density, sheet)
        code = "work.closes-slowly" if closure.is_slow else "work.closes-fast"
        note(sheet, code, time=closure.time, return_time=closure.return_time)
        working = float(strain.scenario.working_pressures[strain.point])
        surge.PEAK_PRESSURE(sheet, p=working, dp_a=closure.surge(run, sheet))
        imag_surge(study, closure.runs[run], sheet)
    return strain.check("surge", source).unless(_lacking(study))
