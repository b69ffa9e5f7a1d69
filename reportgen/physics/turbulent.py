"""Darcy's friction factor in turbulent flow. Values may be arrays, unless the fluid has a yield stress."""

import math
from typing import Any

import numpy as np

from reportgen.formula.formula import Worksheet, note
from reportgen.formula.symbols import DEFINITION, Citation
from reportgen.physics import laminar
from reportgen.physics.glossary import formula
from reportgen.physics.rheology import Rheology
from reportgen.physics.roots import root
from reportgen.physics.sections import Section

_COLEBROOK = Citation("Colebrook")
_ROUGH = "{0} = (-2 * log10(k / (3.7 * d) + 2.51 / (Re * sqrt({0}))))**-2"

COLEBROOK = formula("friction-factor", _ROUGH.format("lam"), _COLEBROOK, Re=(1e-12, math.inf))
ROUGH_WALL = formula("rough-wall", _ROUGH.format("lam_k"), _COLEBROOK)
SMOOTH_WALL = formula("smooth-wall", "lam_0 = (-2 * log10(2.51 / (Re * sqrt(lam_0))))**-2", _COLEBROOK)
DODGE_METZNER = formula(
    "fanning-factor",
    "f = (4 / n_p**0.75 * log10(Re * f**(1 - n_p / 2)) - 0.4 / n_p**1.2)**-2",
    Citation("Canadian", "eq", "5"),
)
DARCY_FROM_FANNING = formula("friction-factor", "lam = 4 * f", DEFINITION)
ROUGHENED = formula("friction-factor", "lam = 4 * f * lam_k / lam_0", Citation("assumption"))
NAKAMURA = formula(
    "friction-factor",
    "lam = (2 / n**0.7 * log10(Re * lam**(1 - n / 2) / (8 * (n / (6 * n + 2))**n)) - 0.8)**-2",
    Citation("Nakamura", "eq", "15"),
)
CALIBRATED = formula("calibrated-friction", "lam = f_lam * lam_t", DEFINITION)

_PIPE_CONSTANT = Citation("Dodge-Metzner")
LAMINAR_SHEAR_RATE = formula("laminar-shear-rate", "G = 4 * Y * (tau_w / K)**(1 / n)", laminar.EXACT)
PIPE_FLOW_INDEX = formula("pipe-flow-index", "n_p = G / (4 * gamma_w - 3 * G)", _PIPE_CONSTANT)
PIPE_CONSISTENCY = formula("pipe-consistency", "K_p = tau_w / G**n_p", _PIPE_CONSTANT)
PIPE_REYNOLDS = formula(
    "turbulent-reynolds", "Re = 8 * rho * v**2 / (K_p * (8 * v / d)**n_p)", Citation("Canadian", "eq", "4")
)

# No turbulent flow has a Fanning factor above this, so the search for roots ends there.
_HIGHEST_FANNING = 0.025
_SEARCH_POINTS = 200
# Below this n′ the equation's last term takes over, and gives roots at which friction falls with flow.
_LOWEST_PIPE_INDEX = 0.05


def _blasius(reynolds: Any) -> Any:
    """Return Blasius's friction factor, which serves as a first guess."""
    return 0.316 * reynolds**-0.25


def colebrook(section: Section, reynolds: Any, sheet: Worksheet | None = None) -> Any:
    """Return Darcy's factor of a Newtonian liquid in a smooth or rough pipe, by Colebrook."""
    return COLEBROOK.solve(_blasius(reynolds), sheet, k=section.roughness, d=section.diameter, Re=reynolds)


def nakamura(fluid: Rheology, reynolds: Any, sheet: Worksheet | None = None) -> Any:
    """Return Darcy's factor of a power-law fluid in a smooth pipe, by Nakamura's equation 15."""
    start = _blasius(reynolds) * fluid.flow_index**0.7
    return NAKAMURA.solve(start, sheet, n=fluid.flow_index, Re=reynolds)


def dodge_metzner(
    fluid: Rheology, section: Section, velocity: Any, reynolds: Any, sheet: Worksheet | None, *, rough: bool
) -> Any:
    """Return Darcy's factor by Dodge and Metzner, or the laminar one if their equation has no usable root.

    With `rough`, the factor of a smooth pipe is raised as Colebrook's would be by this wall.
    """
    if fluid.yield_stress:
        stress = _turbulent_wall_stress(fluid, section.diameter, velocity, reynolds)
        if stress is None:
            return laminar.friction_factor(fluid, section, reynolds, sheet)
        note(sheet, "work.turbulent-stress-iterated", stress=stress)
        index, wall_reynolds = _pipe_constants(fluid, section.diameter, velocity, stress, sheet)
        found = 2 * stress / (fluid.density * velocity**2)
        fanning = DODGE_METZNER(sheet, n_p=index, Re=wall_reynolds, f=found)
    else:
        wall_reynolds = reynolds
        start = _blasius(reynolds) / 4 * fluid.flow_index**0.7
        fanning = DODGE_METZNER.solve(start, sheet, n_p=fluid.flow_index, Re=reynolds)
    if not rough or not section.roughness:
        return DARCY_FROM_FANNING(sheet, f=fanning)
    start = _blasius(wall_reynolds)
    if_rough = ROUGH_WALL.solve(start, sheet, k=section.roughness, d=section.diameter, Re=wall_reynolds)
    if_smooth = SMOOTH_WALL.solve(start, sheet, Re=wall_reynolds)
    return ROUGHENED(sheet, f=fanning, lam_k=if_rough, lam_0=if_smooth)


def _pipe_constants(
    fluid: Rheology, bore: float, velocity: float, stress: Any, sheet: Worksheet | None = None
) -> tuple[Any, Any]:
    """Return n′ at a wall stress in Pa, and the Reynolds number that goes with it."""
    plug = laminar.PLUG_FRACTION(sheet, tau_0=fluid.yield_stress, tau_w=stress)
    profile = laminar.PROFILE_FACTOR(sheet, xi=plug, n=fluid.flow_index)
    nominal = LAMINAR_SHEAR_RATE(sheet, Y=profile, tau_w=stress, K=fluid.consistency, n=fluid.flow_index)
    index = PIPE_FLOW_INDEX(sheet, G=nominal, gamma_w=fluid.shear_rate(stress, sheet))
    consistency = PIPE_CONSISTENCY(sheet, tau_w=stress, G=nominal, n_p=index)
    return index, PIPE_REYNOLDS(sheet, rho=fluid.density, v=velocity, K_p=consistency, d=bore, n_p=index)


def _turbulent_wall_stress(fluid: Rheology, bore: float, velocity: float, reynolds: float) -> float | None:
    """Return the largest wall stress in Pa that satisfies Dodge and Metzner. Smaller ones are unphysical."""
    dynamic_pressure = fluid.density * velocity**2 / 2

    def excess(stress: Any) -> Any:
        index, wall_reynolds = _pipe_constants(fluid, bore, velocity, stress)
        fanning = stress / dynamic_pressure
        return 1 - fanning / DODGE_METZNER(n_p=index, Re=wall_reynolds, f=fanning)

    lowest = 16 / reynolds * dynamic_pressure
    stresses = np.geomspace(lowest, _HIGHEST_FANNING * dynamic_pressure, _SEARCH_POINTS)
    too_low = np.flatnonzero(excess(stresses)[:-1] > 0)
    if not too_low.size:
        return None
    stress = root(excess, float(stresses[too_low[-1]]), float(stresses[too_low[-1] + 1]))
    return stress if _pipe_constants(fluid, bore, velocity, stress)[0] >= _LOWEST_PIPE_INDEX else None
