"""The properties of water from 0 to 60 °C, interpolated in the Hydraulic Institute's table."""

import math
from functools import lru_cache

from reportgen.catalog.tables import column, interpolate
from reportgen.formula.symbols import Citation

SOURCE = Citation("Hydraulic Institute")
TEMPERATURES = (0.0, 60.0)


def density(temperature: float) -> float:
    """Return the density in kg/m³."""
    return interpolate(temperature, column("water", "temperature_c"), column("water", "density_kg_m3"))


def viscosity(temperature: float) -> float:
    """Return the dynamic viscosity in Pa·s."""
    return _logarithmic("viscosity_mpa_s", temperature) / 1000


def vapour_pressure(temperature: float) -> float:
    """Return the absolute vapour pressure in Pa."""
    return _logarithmic("vapour_pressure_pa", temperature)


@lru_cache(maxsize=256)
def _logarithmic(header: str, temperature: float) -> float:
    logarithms = [math.log(value) for value in column("water", header)]
    return math.exp(interpolate(temperature, column("water", "temperature_c"), logarithms))
