"""Laminar flow in a straight pipe, by each method.

Bores are in m, and velocities in m/s. A velocity may be an array, unless the fluid has a yield stress.
"""

from typing import Any

from reportgen.formula.formula import Worksheet, note
from reportgen.formula.symbols import Citation
from reportgen.physics.glossary import formula
from reportgen.physics.rheology import Rheology
from reportgen.physics.roots import root
from reportgen.physics.sections import Section

EXACT = Citation("Herschel-Bulkley")

NOMINAL_SHEAR_RATE = formula("nominal-shear-rate", "G = 8 * v / d", Citation("IMAG", "eq", "2"))
SHEAR_CORRECTION = formula("shear-correction", "c = (3 * n + 1) / (4 * n)", Citation("IMAG", "eq", "3"))
WALL_SHEAR_RATE = formula("wall-shear-rate", "gamma_w = c * 8 * v / d", Citation("IMAG", "eq", "3"))
REYNOLDS = formula("reynolds", "Re = rho * v * d / eta", Citation("DSM", "eq", "5"))
APPARENT_REYNOLDS = formula("reynolds", "Re = rho * v * d / eta_a", Citation("IMAG", "eq", "4"))
DIRECT_REYNOLDS = formula(
    "reynolds",
    "Re = rho * v * d / K * (8 * v / d)**(1 - n) * (4 * n / (3 * n + 1))**n",
    Citation("IMAG", "eq", "12"),
)
WALL_REYNOLDS = formula("reynolds", "Re = 8 * rho * v**2 / tau_w", Citation("Canadian", "eq", "4"))
DIRECT_GRADIENT = formula(
    "gradient", "J = 4 * tau_0 / d + 4 * K / d * gamma_w**n", Citation("IMAG", "eq", "14")
)
PLUG_FRACTION = formula("plug-fraction", "xi = tau_0 / tau_w", EXACT)
PROFILE_FACTOR = formula(
    "profile-factor",
    "Y = (1 - xi)**(1 + 1 / n) * ((1 - xi)**2 / (3 + 1 / n) + 2 * xi * (1 - xi) / (2 + 1 / n)"
    " + xi**2 / (1 + 1 / n))",
    EXACT,
    xi=(0, 1),
)
EXACT_WALL_STRESS = formula("wall-stress", "tau_w = K * (2 * v / (d * Y))**n", EXACT)
FRICTION_FACTOR = formula("friction-factor", "lam = 64 / Re", Citation("IMAG", "eq", "7"))
NEWTONIAN_FRICTION_FACTOR = FRICTION_FACTOR.cited(Citation("DSM", "eq", "6"))
DUCT_FRICTION_FACTOR = formula("friction-factor", "lam = shape * 64 / Re", Citation("DSM", "eq", "10"))

# The Reynolds number and the wall's shear rate if the flow were laminar. That number decides whether it is.
Laminar = tuple[Any, Any]


def wall_shear_rate(fluid: Rheology, bore: float, velocity: Any, sheet: Worksheet | None = None) -> Any:
    """Return the wall's shear rate in 1/s (IMAG eq. 3). It is exact unless there is a yield stress."""
    return WALL_SHEAR_RATE(sheet, c=SHEAR_CORRECTION(sheet, n=fluid.flow_index), v=velocity, d=bore)


def newtonian(fluid: Rheology, bore: float, velocity: Any, sheet: Worksheet | None = None) -> Laminar:
    """Return the laminar state of a Newtonian liquid (DSM eq. 5)."""
    reynolds = REYNOLDS(sheet, rho=fluid.density, v=velocity, d=bore, eta=fluid.consistency)
    return reynolds, NOMINAL_SHEAR_RATE(v=velocity, d=bore)


def apparent(fluid: Rheology, bore: float, velocity: Any, sheet: Worksheet | None = None) -> Laminar:
    """Return the laminar state by the apparent viscosity at the wall (IMAG eq. 4)."""
    rate = wall_shear_rate(fluid, bore, velocity, sheet)
    viscosity = fluid.viscosity(rate, sheet)
    return APPARENT_REYNOLDS(sheet, rho=fluid.density, v=velocity, d=bore, eta_a=viscosity), rate


def direct(fluid: Rheology, bore: float, velocity: Any, sheet: Worksheet | None = None) -> Laminar:
    """Return the laminar state by the Reynolds number of a power law (IMAG eq. 12)."""
    rate = wall_shear_rate(fluid, bore, velocity, sheet)
    law = {"K": fluid.consistency, "n": fluid.flow_index}
    return DIRECT_REYNOLDS(sheet, rho=fluid.density, v=velocity, d=bore, **law), rate


def exact(fluid: Rheology, bore: float, velocity: Any, sheet: Worksheet | None = None) -> Laminar:
    """Return the laminar state by the exact wall stress of a Herschel-Bulkley fluid."""
    if fluid.yield_stress:
        stress = _wall_stress_with_plug(fluid, bore, velocity, sheet)
        rate = fluid.shear_rate(stress)
    else:
        rate = wall_shear_rate(fluid, bore, velocity, sheet)
        stress = fluid.stress(rate, sheet)
    return WALL_REYNOLDS(sheet, rho=fluid.density, v=velocity, tau_w=stress), rate


def velocity_at(fluid: Rheology, bore: float, wall_stress: Any) -> Any:
    """Return the mean velocity of laminar flow at a wall stress in Pa. This is the inverse of `exact`."""
    profile = PROFILE_FACTOR(xi=fluid.yield_stress / wall_stress, n=fluid.flow_index)
    return bore / 2 * (wall_stress / fluid.consistency) ** (1 / fluid.flow_index) * profile


def _wall_stress_with_plug(fluid: Rheology, bore: float, velocity: float, sheet: Worksheet | None) -> float:
    high = fluid.stress(wall_shear_rate(fluid, bore, velocity))
    while velocity_at(fluid, bore, high) < velocity:
        high *= 2
    stress = root(lambda trial: velocity_at(fluid, bore, trial) - velocity, fluid.yield_stress, high)
    if sheet is not None:
        note(sheet, "work.wall-stress-iterated", stress=stress)
        plug = PLUG_FRACTION(sheet, tau_0=fluid.yield_stress, tau_w=stress)
        profile = PROFILE_FACTOR(sheet, xi=plug, n=fluid.flow_index)
        EXACT_WALL_STRESS(sheet, K=fluid.consistency, v=velocity, d=bore, Y=profile, n=fluid.flow_index)
    return stress


def friction_factor(fluid: Rheology, section: Section, reynolds: Any, sheet: Worksheet | None = None) -> Any:
    """Return Darcy's friction factor, 64/Re, times the shape factor of a duct."""
    if section.is_round:
        return (NEWTONIAN_FRICTION_FACTOR if fluid.is_newtonian else FRICTION_FACTOR)(sheet, Re=reynolds)
    return DUCT_FRICTION_FACTOR(sheet, shape=section.shape, Re=reynolds)
