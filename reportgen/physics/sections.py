"""The cross-section of a pipe or duct."""

import math
from dataclasses import dataclass
from typing import Any

from reportgen.formula.formula import Worksheet, given
from reportgen.formula.symbols import DEFINITION, Citation
from reportgen.physics.glossary import SYMBOLS, formula

_EQUIVALENT = Citation("DSM", "eq", "7")
_SERIES = " + ".join(f"tanh({k} * pi / (2 * aspect)) / {k}**5" for k in (3, 5))

BORE = formula("bore", "d = D_o - 2 * e", DEFINITION)
FOULED_BORE = formula("fouled-bore", "d = d_0 - 2 * e_f", DEFINITION)
VELOCITY = formula("velocity", "v = 4 * Q / (pi * d**2)", DEFINITION)
DUCT_VELOCITY = formula("velocity", "v = Q / A", DEFINITION)
RECTANGLE_AREA = formula("area", "A = width * height", DEFINITION)
RECTANGLE_DIAMETER = formula("equivalent-diameter", "d = 2 * width * height / (width + height)", _EQUIVALENT)
ASPECT = formula("aspect-ratio", "aspect = min(width, height) / max(width, height)", DEFINITION)
# Three terms of the series are good to 0.01 %.
RECTANGLE_SHAPE = formula(
    "shape-factor",
    f"shape = 1.5 / (1 + aspect)**2 * (1 - 192 * aspect / pi**5 * (tanh(pi / (2 * aspect)) + {_SERIES}))**-1",
    Citation("DSM", "section", "2.2.1"),
)
ANNULUS_AREA = formula("area", "A = pi * (d_1**2 - d_2**2) / 4", DEFINITION)
ANNULUS_DIAMETER = formula("equivalent-diameter", "d = d_1 - d_2", _EQUIVALENT)
NARROW_ANNULUS_SHAPE = 1.5


@dataclass(frozen=True)
class Section:
    """A cross-section. `diameter` is the bore or equivalent diameter; `shape` multiplies laminar friction."""

    diameter: float
    area: float
    roughness: float
    shape: float = 1.0
    is_round: bool = True

    def velocity(self, flow: Any, sheet: Worksheet | None = None) -> Any:
        """Return the mean velocity in m/s at a flow in m³/s."""
        if self.is_round:
            return VELOCITY(sheet, Q=flow, d=self.diameter)
        return DUCT_VELOCITY(sheet, Q=flow, A=self.area)


def circle(bore: float, roughness: float) -> Section:
    return Section(bore, math.pi * bore**2 / 4, roughness)


def rectangle(width: float, height: float, roughness: float, sheet: Worksheet | None = None) -> Section:
    area = RECTANGLE_AREA(sheet, width=width, height=height)
    diameter = RECTANGLE_DIAMETER(sheet, width=width, height=height)
    shape = RECTANGLE_SHAPE(sheet, aspect=ASPECT(sheet, width=width, height=height))
    return Section(diameter, area, roughness, shape, is_round=False)


def annulus(bore: float, core: float, roughness: float, sheet: Worksheet | None = None) -> Section:
    """Return the section between a bore and a core. Its shape factor is that of a narrow gap (DSM 2.2.1)."""
    area = ANNULUS_AREA(sheet, d_1=bore, d_2=core)
    diameter = ANNULUS_DIAMETER(sheet, d_1=bore, d_2=core)
    shape = given(sheet, SYMBOLS["shape"], NARROW_ANNULUS_SHAPE, Citation("DSM", "section", "2.2.1"))
    return Section(diameter, area, roughness, shape, is_round=False)
