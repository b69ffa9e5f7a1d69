"""Friction in a straight pipe by the five methods. This module picks the regime and chains the formulas."""

from dataclasses import dataclass
from functools import lru_cache
from typing import Any

import numpy as np

from reportgen.formula.formula import Array, Worksheet, note
from reportgen.formula.symbols import DEFINITION, Citation
from reportgen.physics import laminar, turbulent
from reportgen.physics.glossary import formula
from reportgen.physics.laminar import Laminar
from reportgen.physics.rheology import Rheology
from reportgen.physics.roots import root
from reportgen.physics.sections import Section

METHODS = ("auto", "imag", "imag-direct", "dodge-metzner", "nakamura")
CRITICAL_REYNOLDS = 2300.0
SURELY_TURBULENT_REYNOLDS = 5000.0
# A Reynolds number of exactly 2300 is turbulent, however its last bit was rounded.
_TURBULENT_FROM = CRITICAL_REYNOLDS * (1 - 1e-12)
# Pieces of this size stay in the processor's cache.
_ARRAY_PIECE = 8192

GRADIENT = formula("gradient", "J = lam / d * (rho * v**2 / 2)", Citation("IMAG", "eq", "5"))
NEWTONIAN_GRADIENT = GRADIENT.cited(Citation("DSM", "eq", "4"))
FRICTION_LOSS = formula("friction-loss", "dp_f = J * L", DEFINITION)
TAPPED_FRICTION_LOSS = formula("friction-loss", "dp_f = f_tap * J * L", DEFINITION)


@dataclass(frozen=True)
class PipeFlow:
    """The flow in a straight pipe. `friction_factor` is Darcy's, and `gradient` is the loss in Pa/m."""

    velocity: float
    reynolds: float
    friction_factor: float
    gradient: float
    wall_shear_rate: float

    @property
    def is_laminar(self) -> bool:
        return self.reynolds < _TURBULENT_FROM

    @property
    def regime(self) -> str:
        return "laminar" if self.is_laminar else "turbulent"

    @property
    def is_uncertain(self) -> bool:
        return not self.is_laminar and self.reynolds <= SURELY_TURBULENT_REYNOLDS


AT_REST = PipeFlow(0.0, 0.0, 0.0, 0.0, 0.0)


def methods_for(fluid: Rheology) -> tuple[str, ...]:
    return tuple(method for method in METHODS if method != "nakamura" or not fluid.yield_stress)


def pipe_flow(
    fluid: Rheology, section: Section, velocity: float, method: str = "auto", sheet: Worksheet | None = None
) -> PipeFlow:
    """Return the flow at a mean velocity in m/s, with its steps on `sheet` if there is one.

    The flow is turbulent from a Reynolds number of 2300, but never loses less than laminar flow would.
    """
    if velocity == 0:
        return AT_REST
    written = len(sheet.entries) if sheet else 0
    state = _laminar_state(fluid, section, velocity, method, sheet)
    least = _laminar_gradient(fluid, section, velocity, method, state)
    if _thinner_than_water(fluid, section, velocity, least):
        if sheet:
            # The steps of the slurry's own law would only mislead.
            del sheet.entries[written:]
        note(sheet, "work.as-water", viscosity=fluid.least_viscosity)
        return pipe_flow(fluid.as_water(), section, velocity, method, sheet)
    if state.reynolds < _TURBULENT_FROM:
        note(sheet, "work.laminar")
        gradient = _laminar_gradient(fluid, section, velocity, method, state, sheet) if sheet else least
    else:
        note(sheet, "work.uncertain" if state.reynolds <= SURELY_TURBULENT_REYNOLDS else "work.turbulent")
        gradient = _turbulent_gradient(fluid, section, velocity, method, state, sheet)
        if gradient < least * (1 - 1e-12):
            note(sheet, "work.laminar-governs")
            gradient = _laminar_gradient(fluid, section, velocity, method, state, sheet)
    factor = gradient / _gradient(fluid, section, velocity, 1.0)
    return PipeFlow(velocity, state.reynolds, factor, gradient, state.wall_shear_rate)


def gradients(fluid: Rheology, section: Section, velocities: Array, method: str = "auto") -> Array:
    """Return the friction loss in Pa/m at many positive velocities in m/s."""
    if fluid.yield_stress:
        return np.array(
            [pipe_flow(fluid, section, float(velocity), method).gradient for velocity in velocities]
        )
    pieces = np.split(velocities, range(_ARRAY_PIECE, len(velocities), _ARRAY_PIECE))
    return np.concatenate([_gradients_of_piece(fluid, section, piece, method) for piece in pieces])


def _gradients_of_piece(fluid: Rheology, section: Section, velocities: Array, method: str) -> Array:
    state = _laminar_state(fluid, section, velocities, method)
    result: Array = _laminar_gradient(fluid, section, velocities, method, state)
    thin = _thinner_than_water(fluid, section, velocities, result)
    fast = state.reynolds >= _TURBULENT_FROM
    if fast.any():
        fast_state = Laminar(state.reynolds[fast], state.wall_shear_rate[fast])
        fast_gradients = _turbulent_gradient(fluid, section, velocities[fast], method, fast_state)
        result[fast] = np.maximum(result[fast], fast_gradients)
    if np.any(thin):
        result[thin] = _gradients_of_piece(fluid.as_water(), section, velocities[thin], method)
    return result


@lru_cache(maxsize=1024)
def critical_velocity(fluid: Rheology, section: Section, method: str = "auto") -> float:
    """Return the velocity in m/s at which the flow turns turbulent."""

    def excess(log_velocity: float) -> float:
        velocity = float(np.exp(log_velocity))
        state = _laminar_state(fluid, section, velocity, method)
        gradient = _laminar_gradient(fluid, section, velocity, method, state)
        if _thinner_than_water(fluid, section, velocity, gradient):
            state = _laminar_state(fluid.as_water(), section, velocity, method)
        return float(np.log(state.reynolds / CRITICAL_REYNOLDS))

    low, high = -1.0, 1.0
    while excess(low) > 0:
        low -= 2
    while excess(high) < 0:
        high += 2
    return float(np.exp(root(excess, low, high)))


def _thinner_than_water(fluid: Rheology, section: Section, velocity: Any, laminar_gradient: Any) -> Any:
    """Return whether water would lose more. Laminar losses are compared, so that the loss has no dip."""
    if not fluid.least_viscosity:
        return False
    poiseuille = 32 * fluid.least_viscosity * velocity / section.diameter**2
    return laminar_gradient < poiseuille * (1 - 1e-12)


def _gradient(
    fluid: Rheology, section: Section, velocity: Any, factor: Any, sheet: Worksheet | None = None
) -> Any:
    darcy = NEWTONIAN_GRADIENT if fluid.is_newtonian else GRADIENT
    return darcy(sheet, lam=factor, d=section.diameter, rho=fluid.density, v=velocity)


def _laminar_state(
    fluid: Rheology, section: Section, velocity: Any, method: str, sheet: Worksheet | None = None
) -> Laminar:
    if fluid.is_newtonian:
        return laminar.newtonian(fluid, section.diameter, velocity, sheet)
    solution = {"imag": laminar.apparent, "imag-direct": laminar.direct}.get(method, laminar.exact)
    return solution(fluid, section.diameter, velocity, sheet)


def _laminar_gradient(
    fluid: Rheology,
    section: Section,
    velocity: Any,
    method: str,
    state: Laminar,
    sheet: Worksheet | None = None,
) -> Any:
    if method == "imag-direct" and not fluid.is_newtonian:
        return laminar.DIRECT_GRADIENT(
            sheet,
            tau_0=fluid.yield_stress,
            d=section.diameter,
            K=fluid.consistency,
            gamma_w=state.wall_shear_rate,
            n=fluid.flow_index,
        )
    factor = laminar.friction_factor(fluid, section, state.reynolds, sheet)
    return _gradient(fluid, section, velocity, factor, sheet)


def _turbulent_gradient(
    fluid: Rheology,
    section: Section,
    velocity: Any,
    method: str,
    state: Laminar,
    sheet: Worksheet | None = None,
) -> Any:
    reynolds = state.reynolds
    if method == "imag-direct" and not fluid.is_newtonian:
        note(sheet, "work.direct-turbulent")
        reynolds = laminar.apparent(fluid, section.diameter, velocity, sheet).reynolds
    if method == "nakamura":
        factor = turbulent.nakamura(fluid, reynolds, sheet)
    elif method == "dodge-metzner" or (method == "auto" and not fluid.is_newtonian):
        factor = turbulent.dodge_metzner(fluid, section, velocity, reynolds, sheet, rough=method == "auto")
    elif fluid.yield_stress and reynolds < _TURBULENT_FROM:
        # Equation 12 leaves the yield stress out, so it can call turbulent what equation 4 does not.
        factor = laminar.friction_factor(fluid, section, reynolds, sheet)
    else:
        factor = turbulent.colebrook(section, reynolds, sheet)
    if fluid.turbulent_factor != 1:
        factor = turbulent.CALIBRATED(sheet, f_lam=fluid.turbulent_factor, lam_t=factor)
    return _gradient(fluid, section, velocity, factor, sheet)
