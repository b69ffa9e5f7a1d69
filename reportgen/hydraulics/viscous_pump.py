"""A centrifugal pump in a thick liquid, after ANSI/HI 9.6.7. For slurry this is an estimate."""

from functools import lru_cache

from reportgen.case.route import Pump
from reportgen.formula.formula import Worksheet, given, note
from reportgen.formula.symbols import ASSUMPTION
from reportgen.hydraulics.pump_curve import Characteristic, Derating
from reportgen.physics import pumps
from reportgen.physics.glossary import SYMBOLS
from reportgen.physics.rheology import Rheology

# The speed of a curve that names none, in rev/s. B depends on its fourth root only.
_USUAL_SPEED = 1450 / 60
# In m²/s: the curve was measured with water, which is never thicker than this.
_LIKE_WATER = 2e-6


def _best_flow(curve: Characteristic) -> float:
    return curve.best_flow or (curve.flows[0] + curve.flows[-1]) / 2


def derating_of(curve: Characteristic, fluid: Rheology, sheet: Worksheet | None = None) -> Derating | None:
    """Return the derating of a pump in this liquid, or None if the liquid makes no difference."""
    pump = curve.pump
    speed = pump.speed or pump.curve_speed or given(sheet, SYMBOLS["N"], _USUAL_SPEED, ASSUMPTION)
    viscosity = fluid.consistency
    if not fluid.is_newtonian:
        viscosity = fluid.viscosity(pumps.IMPELLER_SHEAR_RATE(sheet, N=speed), sheet)
    if not curve.best_flow:
        note(sheet, "work.best-point-assumed")
    best = {"Q_b": _best_flow(curve), "H_b": curve.head(_best_flow(curve))}
    number = pumps.VISCOUS_NUMBER(sheet, eta_a=viscosity, rho=fluid.density, N=speed, **best)
    if number <= 1 or viscosity / fluid.density <= _LIKE_WATER:
        return None
    capped = min(number, pumps.HIGHEST_VISCOUS_NUMBER)
    return Derating(number, pumps.VISCOUS_FLOW(sheet, B=capped), pumps.VISCOUS_EFFICIENCY(sheet, B=capped))


class ViscousCharacteristic(Characteristic):
    """A derated curve, in which each point on water has moved to a smaller flow, head and efficiency."""

    derating: Derating

    def __init__(self, on_water: Characteristic, derating: Derating) -> None:
        super().__init__(on_water.pump)
        self.on_water, self.derating = on_water, derating
        self.flows = tuple(derating.flow * flow for flow in on_water.flows)

    def covers(self, flow: float) -> bool:
        return super().covers(flow / self.derating.flow)

    def pressure(self, flow: float, density: float, gravity: float, sheet: Worksheet | None = None) -> float:
        factor = pumps.VISCOUS_HEAD(sheet, C_Q=self.derating.flow, Q=flow, Q_b=_best_flow(self.on_water))
        return float(max(factor, 0.0) * super().pressure(flow / self.derating.flow, density, gravity))

    def efficiency(self, flow: float) -> float | None:
        on_water = super().efficiency(flow / self.derating.flow)
        return on_water and on_water * self.derating.efficiency

    def npsh(self, flow: float) -> float | None:
        return super().npsh(flow / self.derating.flow)


@lru_cache(maxsize=256)
def _in_liquid(
    curve: Characteristic, fluid: Rheology, has_head_factor: bool, has_efficiency_factor: bool
) -> Characteristic:
    if (has_head_factor and has_efficiency_factor) or not (derating := derating_of(curve, fluid)):
        return curve
    flow = 1.0 if has_head_factor else derating.flow
    efficiency = 1.0 if has_efficiency_factor else derating.efficiency
    return ViscousCharacteristic(curve, Derating(derating.number, flow, efficiency))


def in_liquid(curve: Characteristic, pump: Pump, fluid: Rheology) -> Characteristic:
    """Return the curve derated for this liquid. A factor in the case replaces that part of the derating."""
    return _in_liquid(curve, fluid, pump.gives("head_factor"), pump.gives("efficiency_factor"))
