"""Viscosity from other scales, and of mixtures (DSM chapter 11)."""

import math
from collections.abc import Sequence
from functools import cache

from reportgen.formula.formula import Formula, Worksheet
from reportgen.formula.symbols import DEFINITION, Citation
from reportgen.physics.glossary import formula, numbered

_CONVERSION = Citation("DSM", "section", "11.2")

# Below these readings the factors do not hold.
LOWEST_READING = {"engler": 4.5, "redwood": 100.0, "saybolt": 120.0}
_FROM_READING = {
    scale: formula(
        "kinematic-viscosity",
        f"nu = {factor} * {scale}",
        _CONVERSION,
        **{scale: (LOWEST_READING[scale], math.inf)},
    )
    for scale, factor in (("engler", 7.58e-6), ("redwood", 0.247e-6), ("saybolt", 0.220e-6))
}
DYNAMIC = formula("dynamic-viscosity", "eta = nu * rho", Citation("DSM", "eq", "29"))
KINEMATIC = formula("kinematic-viscosity", "nu = eta / rho", Citation("DSM", "eq", "29"))

# Each rule has its step's id, the equation around the terms, one term, what joins the terms, and its source.
_MIXING_RULES = {
    "emulsion": ("emulsion-viscosity", "eta = {}", "eta_i{0}**x_i{0}", " * ", Citation("DSM", "eq", "30")),
    "mann": ("mixture-viscosity", "nu = 1 / ({})", "x_i{0} / nu_i{0}", " + ", Citation("DSM", "eq", "31")),
    "density": ("mixture-density", "rho = {}", "x_i{0} * rho_i{0}", " + ", DEFINITION),
}
_MIXED_SYMBOL = {"emulsion": "eta_i", "mann": "nu_i", "density": "rho_i"}


def dynamic_viscosity(value: float, scale: str, density: float, sheet: Worksheet | None = None) -> float:
    """Return the viscosity in Pa·s of a value whose unit has the dimension `scale` (DSM 11.2).

    The readings of efflux viscometers hold from `LOWEST_READING` up.
    """
    if scale == "viscosity":
        return value
    if scale in _FROM_READING:
        value = _FROM_READING[scale](sheet, **{scale: value})
    return float(DYNAMIC(sheet, nu=value, rho=density))


@cache
def _mixing_formula(rule: str, count: int) -> Formula:
    step, equation, term, joint, source = _MIXING_RULES[rule]
    terms = joint.join(term.format(number) for number in range(1, count + 1))
    return Formula(step, equation.format(terms), source, numbered(("x_i", _MIXED_SYMBOL[rule]), count))


def mix(
    rule: str, fractions: Sequence[float], values: Sequence[float], sheet: Worksheet | None = None
) -> float:
    """Return a property of a mixture from those of its components, by volume fraction, in their unit."""
    inputs = {f"x_i{number}": fraction for number, fraction in enumerate(fractions, 1)}
    inputs |= {f"{_MIXED_SYMBOL[rule]}{number}": value for number, value in enumerate(values, 1)}
    return float(_mixing_formula(rule, len(values))(sheet, **inputs))
