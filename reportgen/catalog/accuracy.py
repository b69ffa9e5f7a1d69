"""How the methods did against published field runs. A test recomputes these; see docs/validation.md."""

FIELD_RUNS = 55
# This is the median error of the friction loss by each method.
FIELD_ERRORS = {"auto": 0.27, "imag": 0.31, "water": 0.43}
COVERED_BY_MARGIN = 45
CALIBRATED_ERROR = 0.08
# In nine of ten runs, measured over predicted loss lies in this range, with each study's own slurry data.
# Turbulent runs under 0.6 m/s are left out: no line is designed so slow, and their gauges showed next to
# nothing.
METHOD_ERROR = (0.5, 1.3)
# The range narrows to this after a calibration on one reading.
ERROR_AFTER_CALIBRATION = (0.8, 1.25)
# This is the standard deviation of the flow index among digestates of one dry matter.
FLOW_INDEX_SCATTER = 0.15
# The likely range holds these shares of the samples that it was not derived from, and of the field runs.
BAND_COVERAGE = {"samples": 0.84, "catalogue": 0.78, "own": 0.87, "calibrated": 0.95}
