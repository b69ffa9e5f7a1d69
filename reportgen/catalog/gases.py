"""Air, and biogas as a dry mixture of methane and carbon dioxide."""

from reportgen.catalog.tables import rows
from reportgen.formula.formula import Worksheet, note
from reportgen.messages import Message
from reportgen.physics import gas, viscosity
from reportgen.units import ZERO_CELSIUS


def pure_gas(
    name: str, temperature: float, pressure: float, sheet: Worksheet | None = None
) -> tuple[float, float]:
    """Return the density in kg/m³ and viscosity in Pa·s, at a temperature in °C and absolute pressure in Pa.

    The density is that of an ideal gas, and the viscosity follows Perry's table 2-312.
    """
    row = next(row for row in rows("gases") if row["name"] == name)
    kelvin = temperature + ZERO_CELSIUS
    molar_mass = float(row["molar_mass_g_mol"]) / 1000
    return (
        gas.IDEAL_DENSITY(sheet, p_abs=pressure, M=molar_mass, R=gas.GAS_CONSTANT, T=kelvin),
        gas.VISCOSITY(sheet, C_1=float(row["c1"]), T=kelvin, C_2=float(row["c2"]), C_3=float(row["c3"])),
    )


def biogas(
    methane: float, temperature: float, pressure: float, sheet: Worksheet | None = None
) -> tuple[float, float]:
    """Return the same as `pure_gas` for this volume fraction of methane, mixed by DSM's equation 31."""
    fractions = (methane, 1 - methane)
    densities, kinematic = [], []
    for name in ("methane", "carbon-dioxide"):
        note(sheet, "work.component", name=Message(f"name.gas.{name}"))
        density, dynamic = pure_gas(name, temperature, pressure, sheet)
        densities.append(density)
        kinematic.append(viscosity.KINEMATIC(sheet, eta=dynamic, rho=density))
    note(sheet, "work.mixture")
    density = viscosity.mix("density", fractions, densities, sheet)
    mixed_kinematic = viscosity.mix("mann", fractions, kinematic, sheet)
    return density, viscosity.DYNAMIC(sheet, nu=mixed_kinematic, rho=density)
