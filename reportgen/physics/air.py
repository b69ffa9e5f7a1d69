"""Air in a falling pipe."""

import math

from reportgen.formula.symbols import Citation
from reportgen.physics.glossary import formula
from reportgen.units import ATMOSPHERE

CLEARING_VELOCITY = formula(
    "clearing-velocity", "v_air = sqrt(g * d) * (0.825 + 0.25 * sqrt(slope))", Citation("Sanks")
)


def pocket_share(pressure: float, regained: float) -> float:
    """Return the share of a falling leg that its air still takes up once the line runs, by Boyle's law.

    With the leg full, its crest would have the gauge `pressure`, and its foot `regained` more, both in Pa.
    """
    absolute = ATMOSPHERE + pressure
    return min(2 * ATMOSPHERE / (absolute + math.sqrt(absolute**2 + 4 * regained * ATMOSPHERE)), 1.0)
