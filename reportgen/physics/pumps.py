"""Pumps: curves, the affinity laws, power, energy and suction."""

import math
from bisect import bisect_right
from collections.abc import Sequence
from itertools import pairwise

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
# ASABE gives litres an hour from kW. Burning a m³ of diesel gives 2640 kg of CO₂.
FUEL_RATE = formula("fuel-rate", "Q_f = (0.22 * P + 0.096 * P_r) / (3.6 * 10**9)", Citation("ASABE"))
FUEL = formula("fuel", "V_f = Q_f * t_run", DEFINITION)
FUEL_COST = formula("fuel-cost", "cost = 1000 * V_f * price_f", DEFINITION)
CARBON_DIOXIDE = formula("carbon-dioxide", "m_c = 2640 * V_f", Citation("evofenedex"))
NPSH_AVAILABLE = formula(
    "npsh-available", "NPSH = (p_atm + p_in - p_vap - dp_loss) / (rho * g) - dz", DEFINITION
)

# ANSI/HI 9.6.7 takes cSt, m³/h and rpm. It does not reach beyond a B of 40.
_VISCOUS = Citation("HI-viscous")
HIGHEST_VISCOUS_NUMBER = 40.0
IMPELLER_SHEAR_RATE = formula("impeller-shear-rate", "gamma_w = 2 * 2 * pi * N", Citation("Walker-Goulas"))
VISCOUS_NUMBER = formula(
    "viscous-number",
    "B = 16.5 * (10**6 * eta_a / rho)**0.5 * H_b**0.0625 / ((3600 * Q_b)**0.375 * (60 * N)**0.25)",
    _VISCOUS,
)
VISCOUS_FLOW = formula("viscous-flow", "C_Q = exp(-0.165 * log10(B)**3.15)", _VISCOUS)
VISCOUS_HEAD = formula("viscous-head", "C_H = 1 - (1 - C_Q) * (Q / (C_Q * Q_b))**0.75", _VISCOUS)
VISCOUS_EFFICIENCY = formula("viscous-efficiency", "C_eta = B**(-0.0547 * B**0.69)", _VISCOUS)

DRIVE_RESERVE = 0.10
DRIVE_POWER = formula("drive-power", "P_d = (1 + reserve) * P / f_d", Citation("KSB"))
# This share of a tractor's engine power is assumed to reach its PTO.
PTO_SHARE = 0.85
# The standard motors in kW, and all of them in W.
_SMALL_MOTORS = (0.37, 0.55, 0.75, 1.1, 1.5, 2.2, 3, 4, 5.5, 7.5, 11, 15, 18.5)
_LARGE_MOTORS = (22, 30, 37, 45, 55, 75, 90, 110, 132, 160, 200, 250, 315)
MOTORS = tuple(1000.0 * size for size in _SMALL_MOTORS + _LARGE_MOTORS)

# A pump should run between these shares of its flow at best efficiency.
PREFERRED_REGION = (0.7, 1.2)
SHARE_OF_BEST = formula("share-of-best", "x_b = Q / Q_b", Citation("Hydraulic Institute"))
NPSH_WITH_MARGIN = formula(
    "npsh-with-margin", "NPSH_m = NPSH_r + max(0.6, 0.1 * NPSH_r)", Citation("HI-npsh")
)

# These are assumed where the case gives no maker's figure. Each then becomes a condition of the verdict.
ASSUMED_EFFICIENCY = {"displacement": 0.6, "centrifugal": 0.55}
ASSUMED_NPSH = 3.0
# A centrifugal pump that is yet to be chosen is assumed to give this many times its duty head at shut-off.
SHUT_OFF_RATIO = 1.2


def assumed_npsh(available: float) -> float:
    """Return the NPSH in m to assume for a pump: 3 m, or a little less if only that leaves the margin."""
    margin = float(NPSH_WITH_MARGIN(NPSH_r=ASSUMED_NPSH)) - ASSUMED_NPSH
    if available < ASSUMED_NPSH:
        return ASSUMED_NPSH
    return min(ASSUMED_NPSH, math.floor(10 * (available - margin)) / 10)


def assumed_curve(flow_ratio: float) -> float:
    """Return the head of a centrifugal pump that is yet to be chosen, as a share of its duty head."""
    return SHUT_OFF_RATIO - (SHUT_OFF_RATIO - 1) * flow_ratio**2


def share_at_shaft(drive: str) -> float:
    """Return the share of the drive's rated power that reaches the pump's shaft."""
    return PTO_SHARE if drive == "tractor" else 1.0


class Curve:
    """A shape-preserving curve through points (PCHIP, after Fritsch and Butland). It refuses to extrapolate.

    The tests compare it with scipy's, whose import alone takes longer than a whole calculation.
    """

    def __init__(self, flows: Sequence[float], values: Sequence[float]) -> None:
        self.flows = tuple(flows)
        self._values = tuple(values)
        self._widths = [right - left for left, right in pairwise(flows)]
        rises = (right - left for left, right in pairwise(values))
        self._chords = [rise / width for rise, width in zip(rises, self._widths, strict=True)]
        self._slopes = _slopes(self._widths, self._chords)

    def covers(self, flow: float) -> bool:
        return self.flows[0] * (1 - 1e-9) <= flow <= self.flows[-1] * (1 + 1e-9)

    def __call__(self, flow: float) -> float:
        if not self.covers(flow):
            raise Unsolvable("error.off-curve", flow=flow, low=self.flows[0], high=self.flows[-1])
        piece = min(max(bisect_right(self.flows, flow) - 1, 0), len(self._widths) - 1)
        width, chord, (start, end) = self._widths[piece], self._chords[piece], self._slopes[piece : piece + 2]
        x = (flow - self.flows[piece]) / width
        mean_slope = start + x * (3 * chord - 2 * start - end + x * (start + end - 2 * chord))
        return self._values[piece] + width * x * mean_slope


def _slopes(widths: list[float], chords: list[float]) -> list[float]:
    """Return the slope at each point. It is zero where the curve turns, so that it never overshoots."""
    if len(chords) == 1:
        return chords * 2
    inner = [
        3 * (left + right) / ((2 * right + left) / before + (right + 2 * left) / after)
        if before * after > 0
        else 0.0
        for (left, right), (before, after) in zip(pairwise(widths), pairwise(chords), strict=True)
    ]
    return [_end_slope(widths, chords), *inner, _end_slope(widths[::-1], chords[::-1])]


def _end_slope(widths: list[float], chords: list[float]) -> float:
    slope = ((2 * widths[0] + widths[1]) * chords[0] - widths[0] * chords[1]) / (widths[0] + widths[1])
    if slope * chords[0] <= 0:
        return 0.0
    return min(slope, 3 * chords[0], key=abs)
