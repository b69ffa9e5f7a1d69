"""Pumps: curves, the affinity laws, power, energy and suction."""

from bisect import bisect_right
from collections.abc import Sequence

from reportgen.errors import Unsolvable
from reportgen.formula.symbols import DEFINITION, Citation
from reportgen.physics.glossary import formula

_AFFINITY = Citation("affinity")

DISPLACED_FLOW = formula("displaced-flow", "Q = V_r * N", DEFINITION)
CURVE_FLOW = formula("curve-flow", "Q_0 = Q * N_0 / N", _AFFINITY)
HEAD_AT_SPEED = formula("head-at-speed", "H = H_0 * (N / N_0)**2", _AFFINITY)
PUMP_PRESSURE = formula("pump-pressure", "p_pump = rho * g * H", DEFINITION)
DERATED_PUMP_PRESSURE = formula("pump-pressure", "p_pump = f_H * rho * g * H", Citation("assumption"))
SHAFT_POWER = formula("shaft-power", "P = p_pump * Q / eff", DEFINITION, eff=(1e-9, 1))
SPECIFIC_ENERGY = formula("specific-energy", "W = P / Q", DEFINITION)
RUNNING_TIME = formula("running-time", "t_run = V / Q", DEFINITION)
ENERGY_COST = formula("energy-cost", "cost = W * V / 3600000 * price", DEFINITION)
NPSH_AVAILABLE = formula(
    "npsh-available", "NPSH = (p_atm + p_in - p_vap - dp_loss) / (rho * g) - dz", DEFINITION
)


class Curve:
    """A shape-preserving (PCHIP) curve through points. It refuses to extrapolate."""

    def __init__(self, flows: Sequence[float], values: Sequence[float]) -> None:
        from scipy.interpolate import PchipInterpolator

        self.flows = tuple(flows)
        # The duty point needs many single values, for which scipy's own evaluation is slow.
        self._pieces: list[list[float]] = PchipInterpolator(flows, values).c.T.tolist()

    def covers(self, flow: float) -> bool:
        return self.flows[0] * (1 - 1e-9) <= flow <= self.flows[-1] * (1 + 1e-9)

    def __call__(self, flow: float) -> float:
        if not self.covers(flow):
            raise Unsolvable("error.off-curve", flow=flow, low=self.flows[0], high=self.flows[-1])
        piece = min(max(bisect_right(self.flows, flow) - 1, 0), len(self._pieces) - 1)
        cubic, square, linear, constant = self._pieces[piece]
        x = flow - self.flows[piece]
        return ((cubic * x + square) * x + linear) * x + constant
