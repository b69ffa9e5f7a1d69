"""The hand formulas that stand beside the simulation of a surge, and the bound that they put on it."""

import numpy as np

from reportgen.formula.formula import Array, Worksheet, note
from reportgen.hydraulics.components.pipe import Pipe
from reportgen.hydraulics.solution import Solution
from reportgen.physics import surge


def joukowsky(scenario: Solution, pipe: Pipe, sheet: Worksheet | None = None) -> float | None:
    """Return the change of pressure in this pipe if its flow stopped at once."""
    density = scenario.fluid.rheology.density
    speed, velocity = pipe.wave_speed(density, sheet), scenario.velocity_in(pipe)
    return float(surge.JOUKOWSKY(sheet, rho=density, a=speed, v=velocity)) if speed else None


def imag_surge(scenario: Solution, pipe: Pipe, sheet: Worksheet | None = None) -> float:
    note(sheet, "work.imag-surge")
    gravity, velocity = scenario.installation.gravity, scenario.velocity_in(pipe)
    return float(surge.IMAG_SURGE(sheet, a=surge.IMAG_WAVE_SPEED, g=gravity, v=velocity))


def closed_bound(scenario: Solution) -> Array:
    """Return an upper bound on a closure's peaks: the standing pressure plus the largest Joukowsky surge.

    Where pipework branches the surge counts twice, since a wave doubles at the end of a shut branch.
    """
    pipework, standing = scenario.pipework, scenario.standing_pressures(top=True)
    if standing is None:
        return np.full(pipework.points.count, np.inf)
    unlike = {(pipe.kind, scenario.velocity_in(pipe)): pipe for pipe in pipework.pipes}
    wave = max(joukowsky(scenario, pipe) or 0.0 for pipe in unlike.values())
    return np.asarray(np.maximum(standing, scenario.pressures) + wave * (2 if pipework.has_branches else 1))
