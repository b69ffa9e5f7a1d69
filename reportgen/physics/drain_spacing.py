"""The distance between drains, by Hooghoudt, with the equivalent depth of Van der Molen and Wesseling."""

import math

from reportgen.formula.symbols import Citation
from reportgen.physics.glossary import formula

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
