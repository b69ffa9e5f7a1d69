"""Friction in a straight pipe by the five methods. This module picks the regime and chains the formulas."""

from dataclasses import dataclass
from functools import lru_cache
from typing import Any

import numpy as np

from reportgen.formula.formula import Array, Worksheet, note
from reportgen.formula.symbols import DEFINITION, Citation
from reportgen.physics import laminar, turbulent
from reportgen.physics.glossary import formula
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


class _Friction:
    """One method's friction in a pipe, at a velocity or at an array of them. `least` is the laminar loss."""

    def __init__(
        self, fluid: Rheology, section: Section, velocity: Any, method: str, sheet: Worksheet | None = None
    ) -> None:
        self._fluid, self._section, self._velocity, self._method = fluid, section, velocity, method
        self._is_direct = method == "imag-direct" and not fluid.is_newtonian
        by_method = {"imag": laminar.apparent, "imag-direct": laminar.direct}.get(method, laminar.exact)
        state_of = laminar.newtonian if fluid.is_newtonian else by_method
        self.reynolds, self.wall_shear_rate = state_of(fluid, section.diameter, velocity, sheet)
        self.least = self.if_laminar()

    def is_thinner_than_water(self) -> Any:
        """Return whether water would lose more. Laminar losses are compared, so that the loss has no dip."""
        if not self._fluid.least_viscosity:
            return False
        poiseuille = 32 * self._fluid.least_viscosity * self._velocity / self._section.diameter**2
        return self.least < poiseuille * (1 - 1e-12)

    def gradient(self, velocity: Any, factor: Any, sheet: Worksheet | None = None) -> Any:
        darcy = NEWTONIAN_GRADIENT if self._fluid.is_newtonian else GRADIENT
        return darcy(sheet, lam=factor, d=self._section.diameter, rho=self._fluid.density, v=velocity)

    def if_laminar(self, sheet: Worksheet | None = None) -> Any:
        fluid, section = self._fluid, self._section
        if self._is_direct:
            law = {"tau_0": fluid.yield_stress, "K": fluid.consistency, "n": fluid.flow_index}
            return laminar.DIRECT_GRADIENT(sheet, d=section.diameter, gamma_w=self.wall_shear_rate, **law)
        factor = laminar.friction_factor(fluid, section, self.reynolds, sheet)
        return self.gradient(self._velocity, factor, sheet)

    def if_turbulent(self, velocity: Any, reynolds: Any, sheet: Worksheet | None = None) -> Any:
        """Return the gradient at those of its velocities that are turbulent, with their Reynolds numbers."""
        fluid, section, method = self._fluid, self._section, self._method
        if self._is_direct:
            note(sheet, "work.direct-turbulent")
            reynolds, _ = laminar.apparent(fluid, section.diameter, velocity, sheet)
        if method == "nakamura":
            factor = turbulent.nakamura(fluid, reynolds, sheet)
        elif method == "dodge-metzner" or (method == "auto" and not fluid.is_newtonian):
            is_rough = method == "auto"
            factor = turbulent.dodge_metzner(fluid, section, velocity, reynolds, sheet, rough=is_rough)
        elif fluid.yield_stress and reynolds < _TURBULENT_FROM:
            # Equation 12 leaves the yield stress out, so it can call turbulent what equation 4 does not.
            factor = laminar.friction_factor(fluid, section, reynolds, sheet)
        else:
            factor = turbulent.colebrook(section, reynolds, sheet)
        if fluid.turbulent_factor != 1:
            factor = turbulent.CALIBRATED(sheet, f_lam=fluid.turbulent_factor, lam_t=factor)
        return self.gradient(velocity, factor, sheet)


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
    friction = _Friction(fluid, section, velocity, method, sheet)
    if friction.is_thinner_than_water():
        if sheet:
            # The steps of the slurry's own law would only mislead.
            del sheet.entries[written:]
        note(sheet, "work.as-water", viscosity=fluid.least_viscosity)
        return pipe_flow(fluid.as_water(), section, velocity, method, sheet)
    if friction.reynolds < _TURBULENT_FROM:
        note(sheet, "work.laminar")
        gradient = friction.if_laminar(sheet) if sheet else friction.least
    else:
        note(sheet, "work.uncertain" if friction.reynolds <= SURELY_TURBULENT_REYNOLDS else "work.turbulent")
        gradient = friction.if_turbulent(velocity, friction.reynolds, sheet)
        if gradient < friction.least * (1 - 1e-12):
            note(sheet, "work.laminar-governs")
            gradient = friction.if_laminar(sheet)
    factor = gradient / friction.gradient(velocity, 1.0)
    return PipeFlow(velocity, friction.reynolds, factor, gradient, friction.wall_shear_rate)


def gradients(fluid: Rheology, section: Section, velocities: Array, method: str = "auto") -> Array:
    """Return the friction loss in Pa/m at many positive velocities in m/s."""
    if fluid.yield_stress:
        return np.array([pipe_flow(fluid, section, each, method).gradient for each in map(float, velocities)])
    pieces = np.split(velocities, range(_ARRAY_PIECE, len(velocities), _ARRAY_PIECE))
    return np.concatenate([_gradients_of_piece(fluid, section, piece, method) for piece in pieces])


def _gradients_of_piece(fluid: Rheology, section: Section, velocities: Array, method: str) -> Array:
    friction = _Friction(fluid, section, velocities, method)
    thin, fast = friction.is_thinner_than_water(), friction.reynolds >= _TURBULENT_FROM
    result: Array = friction.least
    if fast.any():
        fast_gradients = friction.if_turbulent(velocities[fast], friction.reynolds[fast])
        result[fast] = np.maximum(result[fast], fast_gradients)
    if np.any(thin):
        result[thin] = _gradients_of_piece(fluid.as_water(), section, velocities[thin], method)
    return result


@lru_cache(maxsize=1024)
def critical_velocity(fluid: Rheology, section: Section, method: str = "auto") -> float:
    """Return the velocity in m/s at which the flow turns turbulent."""

    def excess(log_velocity: float) -> float:
        velocity = float(np.exp(log_velocity))
        friction = _Friction(fluid, section, velocity, method)
        if friction.is_thinner_than_water():
            friction = _Friction(fluid.as_water(), section, velocity, method)
        return float(np.log(friction.reynolds / CRITICAL_REYNOLDS))

    low, high = -1.0, 1.0
    while excess(low) > 0:
        low -= 2
    while excess(high) < 0:
        high += 2
    return float(np.exp(root(excess, low, high)))
