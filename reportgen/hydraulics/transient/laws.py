"""A pipe's steady friction and a pump's curve, as the tables that the solver looks up."""

import math
from functools import lru_cache

import numpy as np

from reportgen.formula.formula import Array
from reportgen.hydraulics.pump_curve import Characteristic
from reportgen.hydraulics.transient.system import CURVE_PIECES, LAW_STEPS, UNIT_STEP, HeadCurve
from reportgen.physics.friction import gradients
from reportgen.physics.rheology import Rheology
from reportgen.physics.sections import Section

# At rest a yield stress would make loss over flow infinite, so the first step stands for a creep.
_LOG_SHARES = np.log(np.maximum(np.arange(LAW_STEPS), 0.5) / UNIT_STEP)
# The law is solved at these powers of two, around the steady velocity. It bends most near that.
_OCTAVES = np.concatenate(([-10, -8, -6, -5, -4], np.arange(-3, 1, 0.25), [1, 2]))
# Of its highest pressure, a pump loses at least this share over its curve: it resists when it stands still.
_LEAST_BEND = 0.1


@lru_cache(maxsize=256)
def _solved(fluid: Rheology, section: Section, method: str, octave: int) -> tuple[Array, Array]:
    """Return the logarithms of velocities around this power of two, and of the gradients at them."""
    velocities = 2.0 ** (octave + _OCTAVES)
    return np.log(velocities), np.log(gradients(fluid, section, velocities, method))


@lru_cache(maxsize=256)
def friction_law(fluid: Rheology, method: str, section: Section, velocity: float) -> Array:
    """Return the table of loss over flow, as shares of what that is at this velocity."""
    solved = _solved(fluid, section, method, math.ceil(math.log2(velocity)))
    logarithms = np.interp(math.log(velocity) + _LOG_SHARES, *solved) - _LOG_SHARES
    law: Array = np.exp(logarithms - logarithms[UNIT_STEP])
    return law


@lru_cache(maxsize=256)
def _pressures(curve: Characteristic, density: float, gravity: float) -> tuple[Array, Array]:
    flows = np.linspace(curve.flows[0], curve.flows[-1], 2 * CURVE_PIECES - 1)
    return flows, np.array([curve.pressure(flow, density, gravity) for flow in flows.tolist()])


def head_curve(curve: Characteristic, density: float, gravity: float, share: float) -> HeadCurve:
    """Return a pump's curve against the flow in its link, of which the pump carries `share`.

    Beyond its ends the curve goes on as a parabola.
    """
    flows, pressures = _pressures(curve, density, gravity)
    flows, top = flows / share, float(pressures.max())
    bend = max(top - pressures[-1], _LEAST_BEND * top) / (flows[-1] ** 2 - flows[0] ** 2)
    knots = np.linspace(0, flows[-1], CURVE_PIECES)
    rest = np.interp(knots, flows, pressures + bend * flows**2)
    linear = np.append(np.diff(rest) / knots[1], 0.0)
    return HeadCurve(rest - linear * knots, linear, float(bend), float(knots[1]))


def pressure_on(curve: HeadCurve, flow: float) -> float:
    """Return the pressure that the pump gives at full speed."""
    piece = min(int(flow / curve.width), CURVE_PIECES - 1)
    return float(curve.constant[piece] + (curve.linear[piece] - curve.bend * flow) * flow)


def parabola(shut_off: float, flow: float, pressure: float) -> HeadCurve:
    """Return a curve for a pump of which only the shut-off pressure and one duty point are known."""
    top = max(shut_off, (1 + _LEAST_BEND) * pressure, 0.0)
    return HeadCurve(np.full(CURVE_PIECES, top), np.zeros(CURVE_PIECES), (top - pressure) / flow**2, math.inf)
