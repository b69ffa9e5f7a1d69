"""The velocity below which solids settle in a pipe."""

from functools import lru_cache

from reportgen.case.fluids import Slurry
from reportgen.case.line import Particle
from reportgen.formula.formula import Worksheet, given
from reportgen.hydraulics.layout import Run
from reportgen.hydraulics.liquid import Properties
from reportgen.hydraulics.liquid_study import LiquidStudy
from reportgen.physics import deposition
from reportgen.physics.glossary import SYMBOLS

_cached_deposition = lru_cache(maxsize=1024)(deposition.deposition_velocity)


def settling_velocities(
    study: LiquidStudy, particle: Particle, fluid: Properties, run: Run, sheet: Worksheet | None = None
) -> tuple[float, float | None]:
    """The minimum by IMAG's equations, and by Eckstädt's table where it has one."""
    bore = run.section.diameter
    inputs = (fluid.rheology, bore, particle.size, particle.density, study.gravity)
    calculated = deposition.deposition_velocity(*inputs, sheet) if sheet else _cached_deposition(*inputs)
    slurry = study.line.fluid
    animal = slurry.settles_as if isinstance(slurry, Slurry) else getattr(slurry, "animal", None)
    tabulated = (
        None if fluid.dry_matter is None else deposition.eckstaedt_velocity(animal, fluid.dry_matter, bore)
    )
    if tabulated:
        given(sheet, SYMBOLS["v_min"], tabulated, deposition.ECKSTAEDT)
    return calculated, tabulated
