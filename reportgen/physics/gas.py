"""Gases: their properties, DSM's correction for expansion along a line, and air in a falling pipe."""

import math

from reportgen.formula.symbols import DEFINITION, Citation
from reportgen.physics.glossary import formula
from reportgen.units import ATMOSPHERE

GAS_CONSTANT = 8.314462618
MAX_VELOCITY = 60.0
_IDEAL = Citation("ideal-gas")

IDEAL_DENSITY = formula("gas-density", "rho = p_abs * M / (R * T)", _IDEAL)
VISCOSITY = formula(
    "gas-viscosity", "eta = C_1 * T**C_2 / (1 + C_3 / T)", Citation("Perry", "table", "2-312")
)
DENSITY_AT_PRESSURE = formula("gas-density", "rho = rho_0 * p_abs / p_ref", _IDEAL)
FLOW_FROM_NORMAL = formula("actual-flow", "Q = Q_n * p_atm / p_abs * (T / 273.15)", _IDEAL)
FLOW_FROM_MASS = formula("actual-flow", "Q = Phi_m / rho", DEFINITION)
MASS_FLOW = formula("mass-flow", "Phi_m = rho * Q", DEFINITION)
PRESSURE_RATIO = formula("pressure-ratio", "x_p = (dp_f + dp_z) / p_abs", Citation("DSM", "section", "1.5"))
# These equal (1 − √(1 − 2x))/x and (√(1 + 2x) − 1)/x, which lose their digits at a small x.
FROM_INLET = formula(
    "expansion-factor",
    "phi = 2 / (1 + sqrt(1 - 2 * x_p))",
    Citation("DSM", "section", "1.5.1"),
    x_p=(-math.inf, 0.5),
)
FROM_OUTLET = formula(
    "expansion-factor", "phi = 2 / (1 + sqrt(1 + 2 * x_p))", Citation("DSM", "section", "1.5.2")
)
EXPANDED_LOSS = formula("expanded-loss", "dp = phi * (dp_f + dp_z)", Citation("DSM", "eq", "2, 3"))
# Gauge pressures are measured against the air outside, whose pressure falls with height too.
BUOYANT_STATIC = formula("static-pressure", "dp_s = (rho - rho_air) * g * dz", Citation("DSM", "eq", "1"))

CLEARING_VELOCITY = formula(
    "clearing-velocity", "v_air = sqrt(g * d) * (0.825 + 0.25 * sqrt(slope))", Citation("Sanks")
)


def pocket_share(pressure: float, regained: float) -> float:
    """Return the share of a falling leg that its air still takes up once the line runs, by Boyle's law.

    With the leg full, its crest would have the gauge `pressure`, and its foot `regained` more, both in Pa.
    """
    absolute = ATMOSPHERE + pressure
    return min(2 * ATMOSPHERE / (absolute + math.sqrt(absolute**2 + 4 * regained * ATMOSPHERE)), 1.0)
