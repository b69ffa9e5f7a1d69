"""Chooses the units in which a dossier shows its values."""

from reportgen.results.line import LineResult
from reportgen.results.worked import CheckResult, Worked

# Below this many pascals, a liquid's pressure reads better in pascals than in bar.
_SMALL_PRESSURE = 5e3
_USUAL_UNITS = {"m3/s": "m3/h", "W": "kW", "": "%"}


def pressure_unit(line: LineResult) -> str:
    if line.nodes:
        return "bar"
    largest = max(abs(line.required_pressure), line.loss, abs(line.inlet_pressure), abs(line.outlet_pressure))
    if line.is_gas:
        return "mbar" if largest < 1e5 else "bar"
    return "Pa" if largest < _SMALL_PRESSURE and not line.pumps else "bar"


def pressure_places(unit: str) -> str:
    """Return the decimals for a column of pressures in this unit."""
    return {"Pa": ".0", "mbar": ".1"}.get(unit, ".2")


def check_unit(check: CheckResult, subject: Worked) -> str:
    """Return the unit in which a check's value and limit are shown."""
    if check.unit == "Pa" and isinstance(subject, LineResult):
        return "bar" if max(abs(check.value or 0), check.limit or 0) >= 1e5 else pressure_unit(subject)
    return _USUAL_UNITS.get(check.unit, check.unit) if check.shown_unit is None else check.shown_unit
