"""Published correlations for the rheology of slurry. `Ts` is dry matter in %."""

from reportgen.formula.symbols import Citation
from reportgen.physics.glossary import formula

_ACHKARI = Citation("Achkari-Begdouri")

NAKAMURA_CONSISTENCY = formula(
    "consistency", "K = (0.00213 - 0.000034 * t) * Ts**3.67", Citation("Nakamura", "eq", "11")
)
NAKAMURA_FLOW_INDEX = formula(
    "flow-index", "n = (2.76 + 0.184 * Ts) / (2.76 + Ts)", Citation("Nakamura", "eq", "8")
)
ACHKARI_CONSISTENCY = formula("consistency", "K = 8.722e-10 * exp(4830 / T + 0.58319 * Ts)", _ACHKARI)
ACHKARI_FLOW_INDEX = formula("flow-index", "n = 0.6894 + 0.0046831 * (T - 273) - 0.042813 * Ts", _ACHKARI)
FROM_PIPE_CONSISTENCY = formula(
    "consistency", "K = K_p * (4 * n / (3 * n + 1))**n", Citation("Canadian", "eq", "3")
)
# Logarithmic interpolation between IMAG's 4 mPa·s at 1 % and 30 mPa·s at 7 %.
PIG_VISCOSITY = formula(
    "viscosity", "eta = 0.004 * (30 / 4)**((Ts - 1) / (7 - 1))", Citation("IMAG", "appendix", "3")
)
