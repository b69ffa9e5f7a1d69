"""The velocity below which solids settle in a pipe, and the velocity in a sewer that is not full."""

import math
from collections.abc import Iterable
from functools import lru_cache

from reportgen.case.fluids import Slurry
from reportgen.case.line import Particle
from reportgen.formula.formula import Worksheet, given
from reportgen.hydraulics.components.pipe import Pipe
from reportgen.hydraulics.liquid import Properties
from reportgen.hydraulics.liquid_study import LiquidStudy, cached_on_study
from reportgen.hydraulics.solution import Solution
from reportgen.hydraulics.solver import capacity
from reportgen.physics import deposition
from reportgen.physics.glossary import SYMBOLS
from reportgen.physics.roots import root

# A part-full pipe carries most at this wetted arc, in radians.
_FULLEST = 5.278

_cached_deposition = lru_cache(maxsize=1024)(deposition.deposition_velocity)


def settling_velocities(
    study: LiquidStudy, particle: Particle, fluid: Properties, pipe: Pipe, sheet: Worksheet | None = None
) -> tuple[float, float | None]:
    """Return the least velocity by IMAG's equations, and by Eckstädt's table where that has one."""
    bore = pipe.section.diameter
    inputs = (fluid.rheology, bore, particle.size, particle.density, study.gravity)
    calculated = deposition.deposition_velocity(*inputs, sheet) if sheet else _cached_deposition(*inputs)
    slurry = study.line.fluid
    animal = slurry.settles_as if isinstance(slurry, Slurry) else getattr(slurry, "animal", None)
    dry_matter = fluid.dry_matter
    tabulated = None if dry_matter is None else deposition.eckstaedt_velocity(animal, dry_matter, bore)
    if tabulated:
        given(sheet, SYMBOLS["v_min"], tabulated, deposition.ECKSTAEDT)
    return calculated, tabulated


def part_full_factor(scenario: Solution) -> float:
    """Return a sewer's velocity over that of the same flow in a full pipe, by Manning's law for a circle."""
    if not scenario.held_back or not scenario.pipework.line.is_sewer:
        return 1.0
    share = min(scenario.flow / (capacity(scenario) or scenario.flow), 1.0)

    def filled(arc: float) -> float:
        return (arc - math.sin(arc)) / (2 * math.pi)

    def excess(arc: float) -> float:
        return float(filled(arc) * (1 - math.sin(arc) / arc) ** (2 / 3) - share)

    return 1 / filled(root(excess, 1e-3, _FULLEST))


@cached_on_study
def flushing_velocities(study: LiquidStudy) -> dict[int, float]:
    """Return for each pipe in use, by its position in the route, the least velocity on the design fluid."""
    velocities: dict[int, float] = {}
    for scenario in study.running:
        for losses in scenario.in_use:
            position = losses.pipe.position
            velocities[position] = min(losses.least_velocity, velocities.get(position, math.inf))
    return velocities


def best_flushing(situations: Iterable[LiquidStudy]) -> dict[int, float]:
    """Return for each pipe the highest of its `flushing_velocities` in these situations."""
    best: dict[int, float] = {}
    for velocities in map(flushing_velocities, situations):
        for position, velocity in velocities.items():
            best[position] = max(velocity, best.get(position, 0.0))
    return best
