"""How the methods did against published field runs. A test recomputes these; see docs/validation.md."""

FIELD_RUNS = 55
# Median error of the friction loss.
FIELD_ERRORS = {"auto": 0.27, "imag": 0.31, "water": 0.43}
COVERED_BY_MARGIN = 45
CALIBRATED_ERROR = 0.08
