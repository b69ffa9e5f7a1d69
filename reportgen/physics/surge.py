"""Water hammer when a valve closes."""

from reportgen.formula.symbols import DEFINITION, Citation
from reportgen.physics.glossary import formula

WATER_BULK_MODULUS = 2.19e9
IMAG_WAVE_SPEED = 100.0

WAVE_SPEED = formula("wave-speed", "a = sqrt(K_w / rho / (1 + K_w * d / (E * e)))", Citation("Korteweg"))
JOUKOWSKY = formula("surge", "dp_a = rho * a * v", Citation("Joukowsky"))
MICHAUD = formula("surge", "dp_a = 2 * rho * Lv / t_c", Citation("Michaud"))
IMAG_SURGE = formula("imag-surge", "dp_a = a / g * 10**4 * v", Citation("IMAG", "eq", "20"))
PEAK_PRESSURE = formula("peak-pressure", "p_peak = p + dp_a", DEFINITION)
