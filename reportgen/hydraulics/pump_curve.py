"""A centrifugal pump at its running speed, from the points of its curve.

In a thick liquid the curve is derated after ANSI/HI 9.6.7. For slurry that is an estimate.
"""

from functools import cached_property, lru_cache
from typing import NamedTuple

from reportgen.case.route import CentrifugalPump, Pump
from reportgen.formula.formula import Worksheet, given, note
from reportgen.formula.symbols import ASSUMPTION, Citation
from reportgen.physics import pumps
from reportgen.physics.glossary import SYMBOLS
from reportgen.physics.rheology import Rheology
from reportgen.units import UNITS

CURVE = Citation("curve")
# The speed of a curve that names none, in rev/s. B depends on its fourth root only.
_USUAL_SPEED = 1450 / 60
# In m²/s: the curve was measured with water, which is never thicker than this.
_LIKE_WATER = 2e-6


def _curve(values: dict[float, float | None]) -> pumps.Curve | None:
    """Return the curve through the flows that have a value, or None if fewer than two do."""
    points = sorted((flow, value) for flow, value in values.items() if value is not None)
    return pumps.Curve(*zip(*points, strict=True)) if len(points) > 1 else None


def _at_no_flow(head: pumps.Curve) -> float:
    """Return the shut-off head. Below its first flow a curve follows the parabola through its two ends."""
    first, last = head.flows[0], head.flows[-1]
    return head(first) + (head(first) - head(last)) * first**2 / (last**2 - first**2)


class Derating(NamedTuple):
    """The Hydraulic Institute's B, and the factors on flow and efficiency that follow from it."""

    number: float
    flow: float
    efficiency: float


class Characteristic:
    """The head, efficiency and NPSH of a pump against its flow, scaled to its speed by the affinity laws.

    `flows` are those of the curve's points at that speed. Nothing is known beyond them. With a `derating`,
    each point on water has moved to a smaller flow, head and efficiency.
    """

    def __init__(self, pump: CentrifugalPump, derating: Derating | None = None) -> None:
        self.pump, self.derating = pump, derating
        self._flow_factor = derating.flow if derating else 1.0
        self.ratio = pump.speed_ratio
        head = _curve({point.flow: point.metres for point in pump.curve})
        assert head
        self._head = head
        self._efficiency = _curve({point.flow: point.efficiency for point in pump.curve})
        self._power = _curve({point.flow: point.power for point in pump.curve})
        self._npsh = _curve({point.flow: point.npsh for point in pump.curve})
        # A value that only one point gives is used at every flow.
        self._one_efficiency = 0.0 if self._efficiency else max(point.efficiency or 0 for point in pump.curve)
        self._one_npsh = 0.0 if self._npsh else max(point.npsh or 0 for point in pump.curve) * self.ratio**2
        on_water = [flow * self.ratio for flow in head.flows]
        self.flows = tuple(self._flow_factor * flow for flow in on_water)
        # A derating starts from the best point on water, or else from the middle of the curve.
        self.rated_flow = self.best_flow or (on_water[0] + on_water[-1]) / 2
        self.highest_head = max(_at_no_flow(head), *(point.metres for point in pump.curve)) * self.ratio**2

    @cached_property
    def best_flow(self) -> float | None:
        """The flow of highest efficiency, or None unless the curve shows it to fall on both sides."""
        curve = self.pump.curve
        points = sorted((point.flow, point.efficiency) for point in curve if point.efficiency is not None)
        highest = max((efficiency for _, efficiency in points), default=0.0)
        best = [flow for flow, efficiency in points if efficiency == highest]
        if not best or best[0] == points[0][0] or best[-1] == points[-1][0]:
            return None
        return (best[0] + best[-1]) / 2 * self.ratio

    def head(self, flow: float) -> float:
        """Return the head on water, in m."""
        return self._head(flow / self.ratio) * self.ratio**2

    def covers(self, flow: float) -> bool:
        return self._head.covers(flow / self._flow_factor / self.ratio)

    def nearest(self, flow: float) -> float:
        """Return the flow within the curve that is nearest to this one."""
        return min(max(flow, self.flows[0]), self.flows[-1])

    def pressure(self, flow: float, density: float, gravity: float, sheet: Worksheet | None = None) -> float:
        """Return the pressure that the pump adds, in Pa, with any head factor of the case."""
        if not self.derating:
            return self._on_water(flow, density, gravity, sheet)
        factor = pumps.VISCOUS_HEAD(sheet, C_Q=self.derating.flow, Q=flow, Q_b=self.rated_flow)
        return float(max(factor, 0.0) * self._on_water(flow / self.derating.flow, density, gravity, None))

    def _on_water(self, flow: float, density: float, gravity: float, sheet: Worksheet | None) -> float:
        pump = self.pump
        speeds = {"N": pump.speed, "N_0": pump.curve_speed}
        if self.ratio == 1:
            head = given(sheet, SYMBOLS["H"], self._head(flow), CURVE)
        else:
            head = given(sheet, SYMBOLS["H_0"], self._head(pumps.CURVE_FLOW(sheet, Q=flow, **speeds)), CURVE)
            head = pumps.HEAD_AT_SPEED(sheet, H_0=head, **speeds)
        if pump.head_factor == 1:
            return float(pumps.PUMP_PRESSURE(sheet, rho=density, g=gravity, H=head))
        return float(pumps.DERATED_PUMP_PRESSURE(sheet, f_H=pump.head_factor, rho=density, g=gravity, H=head))

    def efficiency(self, flow: float) -> float | None:
        """Return the efficiency, or None if the case gives none for this flow."""
        curve_flow = flow / self._flow_factor / self.ratio
        value = self.pump.efficiency or self._one_efficiency
        # Between sparse points the power runs far straighter than the efficiency, so it goes first.
        if self._power and self._power.covers(curve_flow):
            value = curve_flow * UNITS["mH2O"].factor * self._head(curve_flow) / self._power(curve_flow)
        elif self._efficiency and self._efficiency.covers(curve_flow):
            value = self._efficiency(curve_flow)
        derated = self.derating.efficiency if self.derating else 1.0
        return value * self.pump.efficiency_factor * derated if value > 1e-6 else None

    def npsh(self, flow: float) -> float | None:
        """Return the required NPSH in m, or None if the case gives none for this flow."""
        if curve := self._npsh:
            # Below its first point the need is no higher than there, so that point is a safe stand-in.
            curve_flow = max(flow / self._flow_factor / self.ratio, curve.flows[0])
            if curve.covers(curve_flow):
                return curve(curve_flow) * self.ratio**2
        return self.pump.npsh or self._one_npsh or None


characteristic = lru_cache(maxsize=64)(Characteristic)


def derating_of(curve: Characteristic, fluid: Rheology, sheet: Worksheet | None = None) -> Derating | None:
    """Return the derating of a pump in this liquid, or None if the liquid makes no difference."""
    pump = curve.pump
    speed = pump.speed or pump.curve_speed or given(sheet, SYMBOLS["N"], _USUAL_SPEED, ASSUMPTION)
    viscosity = fluid.consistency
    if not fluid.is_newtonian:
        viscosity = fluid.viscosity(pumps.IMPELLER_SHEAR_RATE(sheet, N=speed), sheet)
    if not curve.best_flow:
        note(sheet, "work.best-point-assumed")
    best = {"Q_b": curve.rated_flow, "H_b": curve.head(curve.rated_flow)}
    number = pumps.VISCOUS_NUMBER(sheet, eta_a=viscosity, rho=fluid.density, N=speed, **best)
    if number <= 1 or viscosity / fluid.density <= _LIKE_WATER:
        return None
    capped = min(number, pumps.HIGHEST_VISCOUS_NUMBER)
    return Derating(number, pumps.VISCOUS_FLOW(sheet, B=capped), pumps.VISCOUS_EFFICIENCY(sheet, B=capped))


@lru_cache(maxsize=256)
def _in_liquid(
    curve: Characteristic, fluid: Rheology, has_head_factor: bool, has_efficiency_factor: bool
) -> Characteristic:
    if (has_head_factor and has_efficiency_factor) or not (derating := derating_of(curve, fluid)):
        return curve
    flow = 1.0 if has_head_factor else derating.flow
    efficiency = 1.0 if has_efficiency_factor else derating.efficiency
    return Characteristic(curve.pump, Derating(derating.number, flow, efficiency))


def in_liquid(curve: Characteristic, pump: Pump, fluid: Rheology) -> Characteristic:
    """Return the curve derated for this liquid. A factor in the case replaces that part of the derating."""
    return _in_liquid(curve, fluid, pump.gives("head_factor"), pump.gives("efficiency_factor"))
