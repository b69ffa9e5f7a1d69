"""How a liquid shears: τ = τ₀ + K·γⁿ, which covers all four models."""

from dataclasses import dataclass
from typing import Any

from reportgen.formula.formula import Worksheet
from reportgen.formula.symbols import DEFINITION, Citation
from reportgen.physics.glossary import formula

MODELS = ("newtonian", "power-law", "bingham", "herschel-bulkley")

SHEAR_STRESS = formula("shear-stress", "tau_w = tau_0 + K * gamma_w**n", Citation("IMAG", "eq", "9"))
POWER_LAW_STRESS = formula("shear-stress", "tau_w = K * gamma_w**n", Citation("IMAG", "eq", "8"))
SHEAR_RATE = formula(
    "wall-shear-rate", "gamma_w = ((tau_w - tau_0) / K)**(1 / n)", Citation("IMAG", "eq", "9")
)
APPARENT_VISCOSITY = formula("apparent-viscosity", "eta_a = tau_w / gamma_w", DEFINITION)
CALIBRATED_CONSISTENCY = formula("calibrated-consistency", "K = f_K * K_0", DEFINITION)


@dataclass(frozen=True)
class Rheology:
    """The properties of a fluid that friction depends on, in SI.

    A slurry's correlation can fall below water at high shear; `least_viscosity` stops it there.
    `turbulent_factor` is 1 unless a gauge reading calibrated the line.
    """

    density: float
    consistency: float
    flow_index: float = 1.0
    yield_stress: float = 0.0
    least_viscosity: float = 0.0
    turbulent_factor: float = 1.0

    @property
    def is_newtonian(self) -> bool:
        return self.flow_index == 1 and not self.yield_stress

    @property
    def model(self) -> str:
        return MODELS[(self.flow_index != 1) + 2 * bool(self.yield_stress)]

    def stress(self, shear_rate: Any, sheet: Worksheet | None = None) -> Any:
        """Return the shear stress in Pa at a shear rate in 1/s."""
        inputs = {"K": self.consistency, "gamma_w": shear_rate, "n": self.flow_index}
        if self.yield_stress:
            return SHEAR_STRESS(sheet, tau_0=self.yield_stress, **inputs)
        return POWER_LAW_STRESS(sheet, **inputs)

    def shear_rate(self, stress: Any, sheet: Worksheet | None = None) -> Any:
        """Return the shear rate in 1/s at a stress in Pa that is at least the yield stress."""
        return SHEAR_RATE(sheet, tau_w=stress, tau_0=self.yield_stress, K=self.consistency, n=self.flow_index)

    def viscosity(self, shear_rate: Any, sheet: Worksheet | None = None) -> Any:
        """Return the apparent viscosity in Pa·s at a positive shear rate in 1/s."""
        return APPARENT_VISCOSITY(sheet, tau_w=self.stress(shear_rate, sheet), gamma_w=shear_rate)

    def as_water(self) -> "Rheology":
        """Return the Newtonian liquid that is left when the apparent viscosity has fallen to water's."""
        return Rheology(self.density, self.least_viscosity, turbulent_factor=self.turbulent_factor)
