"""Published correlations for the rheology of slurry. `Ts` is dry matter in %."""

from reportgen.formula.symbols import DEFINITION, Citation
from reportgen.physics.glossary import formula

_ACHKARI = Citation("Achkari-Begdouri")
_AARHUS = Citation("Aarhus")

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
# This interpolates logarithmically between IMAG's 4 mPa·s at 1 % and 30 mPa·s at 7 %.
PIG_VISCOSITY = formula(
    "viscosity", "eta = 0.004 * (30 / 4)**((Ts - 1) / (7 - 1))", Citation("IMAG", "appendix", "3")
)
# These are least-squares fits of ln K and of n against ln Ts, over all samples of that kind.
DIGESTATE_CONSISTENCY = formula("consistency", "K = 1.178e-4 * Ts**4.659", _AARHUS)
DIGESTATE_FLOW_INDEX = formula("flow-index", "n = 1.408 - 0.4831 * log(Ts)", _AARHUS)
LIQUOR_CONSISTENCY = formula("consistency", "K = 2.966e-4 * Ts**4.18", _AARHUS)
LIQUOR_FLOW_INDEX = formula("flow-index", "n = 1.186 - 0.3174 * log(Ts)", _AARHUS)

DILUTED_DRY_MATTER = formula("diluted-dry-matter", "Ts = Ts_0 * rho / (rho + w * rho_l)", DEFINITION)
DILUTED_VOLUME = formula("diluted-volume", "V = (1 + w) * V_0", DEFINITION)
