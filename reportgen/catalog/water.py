"""Water from 0 to 60 °C."""

import math

from reportgen.catalog.tables import column, interpolate
from reportgen.formula.symbols import Citation

SOURCE = Citation("Hydraulic Institute")
TEMPERATURES = (0.0, 60.0)


def density(temperature: float) -> float:
    return interpolate(temperature, column("water", "temperature_c"), column("water", "density_kg_m3"))


def viscosity(temperature: float) -> float:
    return _logarithmic("viscosity_mpa_s", temperature) / 1000


def vapour_pressure(temperature: float) -> float:
    return _logarithmic("vapour_pressure_pa", temperature)


def _logarithmic(header: str, temperature: float) -> float:
    logarithms = [math.log(value) for value in column("water", header)]
    return math.exp(interpolate(temperature, column("water", "temperature_c"), logarithms))
