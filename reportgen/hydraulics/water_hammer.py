"""The pressure wave of a closing valve."""

from functools import cached_property

import numpy as np

from reportgen.formula.formula import Array, Worksheet, note
from reportgen.hydraulics.layout import Run
from reportgen.hydraulics.liquid_study import LiquidStudy
from reportgen.hydraulics.operation import Operation
from reportgen.physics import surge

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


def imag_surge(study: LiquidStudy, velocity: float, sheet: Worksheet | None = None) -> float:
    note(sheet, "work.imag-surge")
    return float(surge.IMAG_SURGE(sheet, a=surge.IMAG_WAVE_SPEED, g=study.gravity, v=velocity))
