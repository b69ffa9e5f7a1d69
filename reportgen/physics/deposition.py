"""The least velocity at which solids stay in suspension."""

from functools import lru_cache

import numpy as np

from reportgen.formula.formula import Formula, Worksheet, note
from reportgen.formula.symbols import ASSUMPTION, Citation
from reportgen.physics.glossary import formula
from reportgen.physics.laminar import wall_shear_rate
from reportgen.physics.rheology import Rheology
from reportgen.physics.roots import root

FINE_PARTICLES = formula(
    "deposition-velocity",
    "v_min = (0.0251 * g * D_p * (rho_s / rho_l - 1) * (d * rho / eta_a)**0.775)**(1 / 1.225)",
    Citation("IMAG", "eq", "18"),
)
# IMAG prints the particle's size here; Durand's equation, which this is, takes the bore.
COARSE_PARTICLES = formula(
    "deposition-velocity",
    "v_min = 1.35 * sqrt(2 * g * d * (rho_s / rho_l - 1))",
    Citation("IMAG", "eq", "19"),
)
# At 2 mm the two equations differ up to tenfold, so the one goes over into the other from 1 mm on.
BRIDGED = formula("bridged-deposition", "v_min = v_1 + (v_2 - v_1) * (1000 * D_p - 1)", ASSUMPTION)
ECKSTAEDT = Citation("IMAG", "table", "6")

BRIDGE_START = 1e-3
LARGEST_FINE_PARTICLE = 2e-3
CARRIER_DENSITY = 1000.0
# Dutch sewage mains are run at no less than this, in m/s, after Stichting RIONED.
SELF_CLEANSING_VELOCITY = 0.6

_ECKSTAEDT_BORES = (0.08, 0.1, 0.125, 0.15, 0.175, 0.2, 0.25, 0.3, 0.4, 0.5)
# Each column has its animal, the dry matter up to which it holds, and its velocities. Thinner comes first.
_ECKSTAEDT_COLUMNS = (
    ("pig", 0.10, (0.38, 0.45, 0.55, 0.60, 0.65, 0.75, 0.80, 0.90, 1.00, 1.10)),
    ("cattle", 0.06, (0.32, 0.36, 0.40, 0.45, 0.48, 0.50, 0.55, 0.58, 0.65, 0.70)),
    ("cattle", 0.08, (0.18, 0.20, 0.23, 0.26, 0.28, 0.30, 0.33, 0.35, 0.40, 0.45)),
)


@lru_cache(maxsize=1024)
def eckstaedt_velocity(animal: str | None, dry_matter: float, bore: float) -> float | None:
    """Return Eckstädt's least velocity in m/s (IMAG table 6), or None for an animal that he lacks.

    The table covers bores from 0.08 to 0.5 m. Beyond those, and beyond the thickest class, its edge holds.
    """
    columns = [column for column in _ECKSTAEDT_COLUMNS if column[0] == animal]
    if not columns:
        return None
    _, _, velocities = next((column for column in columns if dry_matter <= column[1]), columns[-1])
    return float(np.interp(bore, _ECKSTAEDT_BORES, velocities))


def equation_for(size: float) -> Formula:
    """Return the formula that gives the deposition velocity of a particle of this size in m."""
    if size > LARGEST_FINE_PARTICLE:
        return COARSE_PARTICLES
    return BRIDGED if size > BRIDGE_START else FINE_PARTICLES


def deposition_velocity(
    fluid: Rheology, bore: float, size: float, density: float, gravity: float, sheet: Worksheet | None = None
) -> float:
    """Return the velocity in m/s below which particles of this size in m and density in kg/m³ settle.

    IMAG's equation 18 holds up to 1 mm and its equation 19 above 2 mm, with a linear bridge in between.
    """
    common = {"g": gravity, "rho_s": density, "rho_l": min(CARRIER_DENSITY, fluid.density), "d": bore}
    if size > LARGEST_FINE_PARTICLE:
        return float(COARSE_PARTICLES(sheet, **common))

    def needed(velocity: float, sheet: Worksheet | None = None) -> float:
        viscosity = fluid.consistency
        if not fluid.is_newtonian:
            viscosity = fluid.viscosity(wall_shear_rate(fluid, bore, velocity, sheet), sheet)
        viscosity = max(viscosity, fluid.least_viscosity)
        return float(FINE_PARTICLES(sheet, D_p=size, rho=fluid.density, eta_a=viscosity, **common))

    velocity = 1.0
    if not fluid.is_newtonian:
        velocity = float(np.exp(root(lambda log: float(np.log(needed(float(np.exp(log))))) - log, -60, 10)))
        note(sheet, "work.deposition-iterated", velocity=velocity)
    fine = needed(velocity, sheet)
    if size <= BRIDGE_START:
        return fine
    return float(BRIDGED(sheet, v_1=fine, v_2=COARSE_PARTICLES(sheet, **common), D_p=size))
