"""Will it burst when a valve closes."""

from functools import cached_property

import numpy as np

from reportgen.design.checks.check import NO_DUTY_POINT, Check, note_worst, skipped
from reportgen.design.checks.rating import worst_strain
from reportgen.design.checks.strength import running_lacks
from reportgen.design.layout import Run
from reportgen.design.operation import Operation
from reportgen.design.study import Study
from reportgen.formula.formula import Array, Worksheet, given, note
from reportgen.formula.symbols import ASSUMPTION, CASE
from reportgen.messages import Message
from reportgen.physics import surge
from reportgen.physics.glossary import SYMBOLS

# Pipe that a wave crosses and recrosses within this time, in s, and within this share of the line's own
# time, is a stub: no valve is fast enough to give it a wave of its own.
_STUB_TIME, _STUB_SHARE = 0.05, 0.02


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
        self.speeds = {run: speed for run in self.runs if (speed := wave_speed(run, self.density))}
        self.return_time = sum(2 * run.pipe.length / speed for run, speed in self.speeds.items())
        self.momentum = sum(run.pipe.length * velocity for run, velocity in self.runs.items())
        self.is_slow = self.time > self.return_time

    @cached_property
    def causes(self) -> dict[Run, Run]:
        """The pipe whose wave each pipe bears: its own, but for a stub the largest of the others."""
        times: dict[object, float] = {}
        for run, speed in self.speeds.items():
            times[run.kind] = times.get(run.kind, 0.0) + 2 * run.pipe.length / speed
        shortest = min(_STUB_TIME, _STUB_SHARE * self.return_time)
        causes = {run: run for run in self.speeds if times[run.kind] >= shortest}
        largest = max(causes, key=lambda run: self.speeds[run] * self.runs[run], default=None)
        return {run: causes.get(run) or largest or run for run in self.speeds}

    def surge(self, run: Run, sheet: Worksheet | None = None) -> float:
        """Nothing for a pipe on the suction side, or of unknown stiffness."""
        if run not in self.causes:
            return 0.0
        run = self.causes[run]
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
    closures = {scenario: Closure(scenario) for scenario in study.running}
    closure = closures[study.running[0]]
    unknown = next((run for run in closure.runs if run not in closure.speeds), None)
    lacking = Message("finding.needs-wall", pipe=unknown.label) if unknown else None
    if lacking and not closure.speeds:
        return skipped("surge", "Pa", source, lacking)
    strain = worst_strain(study.layout, ((it, it.fluid.temperature, closures[it].peaks()) for it in closures))
    closure, run = closures[strain.scenario], strain.run
    if sheet and (cause := closure.causes.get(run)):
        note_worst(sheet, strain.scenario, run)
        if cause is not run:
            note(sheet, "work.stub", pipe=cause.label)
        is_given = getattr(cause.pipe.pipe, "modulus", None)
        given(sheet, SYMBOLS["E"], cause.modulus or 0, CASE if is_given else ASSUMPTION)
        wave_speed(cause, closure.density, sheet)
        code = "work.closes-slowly" if closure.is_slow else "work.closes-fast"
        note(sheet, code, time=closure.time, return_time=closure.return_time)
        working = float(strain.scenario.working_pressures[strain.point])
        surge.PEAK_PRESSURE(sheet, p=working, dp_a=closure.surge(run, sheet))
        imag_surge(study, closure.runs[cause], sheet)
    return strain.check("surge", source).unless(lacking or running_lacks(study))
