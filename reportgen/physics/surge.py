"""Water hammer: the wave, the hand formulas, the closing valve, and what vacuum a pipe bears."""

import numpy as np

from reportgen.formula.formula import Array
from reportgen.formula.symbols import DEFINITION, Citation
from reportgen.physics.glossary import formula

WATER_BULK_MODULUS = 2.19e9
IMAG_WAVE_SPEED = 100.0
# This is assumed, in m/s: no figure was found for the stiffness of lay-flat hose.
LAY_FLAT_WAVE_SPEED = 150.0

WAVE_SPEED = formula("wave-speed", "a = sqrt(K_w / rho / (1 + K_w * d / (E * e)))", Citation("Korteweg"))
JOUKOWSKY = formula("surge", "dp_a = rho * a * v", Citation("Joukowsky"))
IMAG_SURGE = formula("imag-surge", "dp_a = a / g * 10**4 * v", Citation("IMAG", "eq", "20"))
PEAK_PRESSURE = formula("peak-pressure", "p_peak = p + dp_a", DEFINITION)
COLLAPSE_PRESSURE = formula(
    "collapse-pressure", "p_c = 2 * E / (1 - poisson**2) * (e / (d + e))**3", Citation("ring")
)

# This is 1/ζ of a gate valve at 0, 10, ... 100 % open, as the simulator TSNet has it.
_GATE_VALVE = (0, 0.0167, 0.0313, 0.0556, 0.1, 0.17, 0.333, 0.625, 1.25, 2.5, 5)
_SHUT = 1e-12


def added_zeta(opening: Array) -> Array:
    """Return what a gate valve adds to its ζ when open, at openings from 0 (shut) to 1.

    The root of 1/ζ is interpolated, because that is proportional to the open area.
    """
    area = np.interp(opening, np.linspace(0, 1, len(_GATE_VALVE)), np.sqrt(_GATE_VALVE))
    zeta: Array = 1 / np.maximum(area, _SHUT) ** 2 - 1 / _GATE_VALVE[-1]
    return zeta
