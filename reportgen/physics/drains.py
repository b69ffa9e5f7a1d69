"""Field drains with even inflow, by Wesseling's three laws. The factors 1000 and 100 give his l/s and cm."""

import math

from reportgen.formula.symbols import DEFINITION, Citation
from reportgen.physics.glossary import formula

_EQ_7 = Citation("Wesseling", "eq", "7")
_EQ_10 = Citation("Wesseling", "eq", "10")
_EQ_13 = Citation("Wesseling", "eq", "13")

_MANNING = "0.001465 * {}(100 * d)**(8 / 3)"
_CAPACITY = _MANNING.format("K_M * ")
_SPREAD = "(1 - x / L + x**2 / (3 * L**2))"
# The factor C of a law Q = C·d^a·i^b, from the head at x. The exponents stay unrounded, so that the law and
# this integral of it agree.
_FACTOR = (
    "{C} = 1000 * q / (100 * d)**{a} * (L * (1 - (1 - x / L)**(1 + 1 / {b})) / (h * (1 + 1 / {b})))**{b}"
)

MANNING_HEAD = formula("drain-head", f"h = x * (1000 * q / ({_CAPACITY}))**2 * {_SPREAD}", _EQ_7)
MANNING_FACTOR = formula(
    "manning-factor", f"K_M = 1000 * q / ({_MANNING.format('')}) * sqrt(x / h * {_SPREAD})", _EQ_7
)
VISSER_FACTOR = formula("visser-factor", _FACTOR.format(C="C_V", a=2.672, b=0.55), _EQ_10)
PLASTIC_FACTOR = formula("plastic-factor", _FACTOR.format(C="C_P", a=2.7, b=0.57), _EQ_13)
CAPACITY_LOST = formula("capacity-lost", "lost = 1 - K_M / K_N", DEFINITION)

DRAINED_AREA = formula("drained-area", "A_d = S * L", DEFINITION)
DESIGN_DISCHARGE = formula("design-discharge", "q = q_d * A_d", DEFINITION)
# These are equation 7 at x = L, solved for the bore, the area and the length.
REQUIRED_BORE = formula(
    "required-bore", "d_min = 0.01 * (1000 * q / (0.001465 * K_M) * sqrt(L / (3 * h)))**(3 / 8)", _EQ_7
)
LARGEST_AREA = formula("largest-area", f"A_max = {_CAPACITY} / (1000 * q_d) * sqrt(3 * h / L)", _EQ_7)
LONGEST_DRAIN = formula(
    "longest-drain", f"L_max = ({_CAPACITY} * sqrt(3 * h) / (1000 * q_d * S))**(2 / 3)", _EQ_7
)
# On a slope the fall changes with the length, and h / L stays.
LONGEST_ON_SLOPE = formula(
    "longest-drain", f"L_max = {_CAPACITY} / (1000 * q_d * S) * sqrt(3 * h / L)", _EQ_7
)

# Wesseling quotes these for new pipe, with 101.5 to 110 for plastic. The figure for corrugated pipe is FAO's.
NOMINAL_MANNING = {"clay": 74.0, "plastic": 101.5, "corrugated": 70.0}
NOMINAL_VISSER = 0.1956
NOMINAL_PLASTIC = 0.2080

# The distance between drains is Hooghoudt's, with the equivalent depth of Van der Molen and Wesseling.
ILRI = Citation("ILRI")
SPACING = formula("drain-spacing", "S = sqrt((8 * k_b * d_e * h_w + 4 * k_a * h_w**2) / q_d)", ILRI)
EQUIVALENT_DEPTH = formula(
    "equivalent-depth", "d_e = min(D_i, pi * S / 8 / (log(S / (pi * r_d)) + F_x))", ILRI
)


def convergence_term(depth: float, spacing: float) -> float:
    """Return the dimensionless F of the equivalent depth (ILRI 16), for a depth and a spacing in m.

    The closed form holds up to x = 0.5. Above that, the series converges in a few terms.
    """
    x = 2 * math.pi * depth / spacing
    if x <= 0.5:
        return math.pi**2 / (4 * x) + math.log(x / (2 * math.pi))
    return sum(4 * math.exp(-2 * n * x) / (n * (1 - math.exp(-2 * n * x))) for n in range(1, 40, 2))
