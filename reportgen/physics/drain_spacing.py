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
    """F. Its series is done in a few terms where the closed form no longer holds."""
    x = 2 * math.pi * depth / spacing
    if x <= 0.5:
        return math.pi**2 / (4 * x) + math.log(x / (2 * math.pi))
    return sum(4 * math.exp(-2 * n * x) / (n * (1 - math.exp(-2 * n * x))) for n in range(1, 40, 2))
