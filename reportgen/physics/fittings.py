"""Resistance factors of fittings: DSM's formulas, and `fluids` where DSM gave a figure."""

import math

import numpy as np

from reportgen.formula.formula import Worksheet, given
from reportgen.formula.symbols import DEFINITION, Citation
from reportgen.physics.glossary import SYMBOLS, formula

_IMAG_FITTINGS = Citation("IMAG", "section", "2.4")

FITTING_LOSS = formula("fitting-loss", "dp_z = zeta_sum * (rho * v**2 / 2)", Citation("DSM", "eq", "1"))
EQUIPMENT_LOSS = formula("equipment-loss", "dp_e = dp_0 * (Q / Q_0)**2", Citation("assumption"))
LAMINAR_TERM = formula("laminar-zeta", "zeta = zeta_t + K_1 / Re", Citation("Darby"))
LAMINAR_FACTOR = formula("laminar-zeta", "zeta = f_z * zeta_t", _IMAG_FITTINGS)
AREA_RATIO = formula("area-ratio", "m = (d_1 / d_2)**2", Citation("DSM", "eq", "22"))
ENLARGEMENT = formula("enlargement", "zeta = (1 - m)**2", Citation("DSM", "eq", "21"), m=(0, 1))
LAMINAR_ENLARGEMENT = formula(
    "laminar-enlargement",
    "zeta = (3 * n + 1) / (2 * n + 1)"
    " * ((n + 3) / (5 * n + 3) * m**2 - 2 * m + 3 * (3 * n + 1) / (5 * n + 3))",
    Citation("Wilkinson"),
    m=(0, 1),
)
CONICAL_CONTRACTION = formula(
    "conical-contraction",
    "zeta = lam * (1 - m**2) / (8 * m**2 * tan(beta * pi / 360))",
    Citation("DSM", "eq", "19"),
    m=(0, 1),
)
COIL = formula("coil", "zeta = (turns + 1) * b * lam * pi * D_w / d", Citation("DSM", "eq", "12"))
BELLOWS = formula("bellows", "zeta = 3 * lam * L / d", Citation("DSM", "section", "4.1"))
PLATE = formula("plate", "zeta = ((1 - alpha * m) / (alpha * m))**2", Citation("DSM", "eq", "27"), m=(0, 1))
# Of a square mesh, the open share is (opening / (opening + wire))².
SCREEN_OPENING = formula("screen-opening", "w_s = d_s * sqrt(m) / (1 - sqrt(m))", DEFINITION, m=(0, 1))
SCREEN_REYNOLDS = formula("screen-reynolds", "Re_s = Re * w_s / d", DEFINITION)
# Couplers add 15 % friction at a spacing of 12.2 m and 30 % at 6.1 m, so each adds the same length.
COUPLER = formula("coupler", "zeta = lam * 0.15 * 12.2 / d", Citation("Canadian"))
# This is the jet's velocity head plus the loss of a 60° cone at that velocity.
NOZZLE = formula("nozzle", "zeta = (1 + 0.06) * (d / d_0)**4", Citation("DSM", "section", "6.2.1, 7.2.2"))
# Kv is the flow of water at 1 bar.
FROM_KV = formula("zeta-from-kv", "zeta = 2 * 100000 / 1000 * (A / Q_0)**2", DEFINITION)

IMAG_FACTOR_VELOCITY = 1.0
STEEP_CONE_ANGLE = 60.0
STEEP_CONE_ZETA = 0.06
CORRUGATED_BEND_FACTOR = 4.0

# DSM table 3.2 gives the surcharge by Reynolds number, at these ratios of the coil's diameter to the bore.
COIL_RATIOS = (15, 20, 30, 40, 100, 250, 650)
_COIL_SURCHARGES = {
    1e4: (0.22, 0.17, 0.11, 0.09, 0.03, 0.01, 0.0),
    2e4: (0.28, 0.23, 0.18, 0.15, 0.07, 0.03, 0.01),
    1e5: (0.35, 0.30, 0.24, 0.20, 0.11, 0.06, 0.03),
    3e5: (0.40, 0.35, 0.29, 0.25, 0.15, 0.09, 0.05),
    1e6: (0.54, 0.48, 0.42, 0.37, 0.24, 0.15, 0.10),
}


def imag_laminar_factor(velocity: float) -> float:
    """Return IMAG's factor on ζ in laminar flow (section 2.4), for a velocity in m/s."""
    return 2.5 if velocity > IMAG_FACTOR_VELOCITY * (1 + 1e-12) else 14.0


def coil_surcharge(ratio: float, reynolds: float, sheet: Worksheet | None = None) -> float:
    """Return a coil's surcharge on friction, from DSM table 3.2.

    The table covers ratios from 15 to 650 and Reynolds numbers from 10⁴ to 10⁶. Beyond those its edge holds.
    """
    by_reynolds = [np.interp(ratio, COIL_RATIOS, row) for row in _COIL_SURCHARGES.values()]
    surcharge = float(np.interp(math.log(reynolds), np.log(list(_COIL_SURCHARGES)), by_reynolds))
    return given(sheet, SYMBOLS["b"], surcharge, Citation("DSM", "table", "3.2"))


def bend(radius_ratio: float, angle: float, friction_factor: float) -> float:
    """Return ζ of a bend of `angle` degrees, without the friction along its arc, which DSM counts as pipe."""
    from fluids.fittings import bend_rounded

    whole = bend_rounded(Di=1.0, angle=angle, fd=friction_factor, bend_diameters=radius_ratio)
    return float(whole - friction_factor * math.radians(angle) * radius_ratio)


def plate(open_area: float, sheet: Worksheet | None = None) -> float:
    """Return ζ of a perforated plate. DSM's α follows from a sudden contraction's loss: ζ = (1/α − 1)²."""
    from fluids.fittings import contraction_sharp

    alpha = 1 / (1 + math.sqrt(contraction_sharp(1.0, math.sqrt(open_area))))
    given(sheet, SYMBOLS["alpha"], alpha, Citation("fluids", "function", "contraction_sharp"))
    return float(PLATE(sheet, alpha=alpha, m=open_area))


def screen(
    open_area: float, wire: float, bore: float, reynolds: float, sheet: Worksheet | None = None
) -> float:
    """Return ζ of a wire screen, on the velocity before it. `wire` and `bore` are in m.

    `fluids` takes the Reynolds number over the opening, and names no other velocity than that one.
    """
    from fluids.filters import round_edge_screen

    opening = SCREEN_OPENING(sheet, d_s=wire, m=open_area)
    zeta = round_edge_screen(open_area, SCREEN_REYNOLDS(sheet, Re=reynolds, w_s=opening, d=bore))
    return given(sheet, SYMBOLS["zeta"], zeta, Citation("fluids", "function", "round_edge_screen"))


def flow_meter(kind: str, bore: float, throat: float, reynolds: float) -> float:
    """Return ζ for the lasting loss of an orifice, flow nozzle or venturi, on the velocity in the pipe."""
    from fluids import flow_meter as meters

    # With unit density and viscosity, this mass flow has the given Reynolds number.
    mass_flow = reynolds * math.pi * bore / 4
    if kind == "venturi":
        differential = ((bore / throat) ** 4 - 1) / meters.ROUGH_WELDED_CONVERGENT_VENTURI_TUBE_C**2
        return float(meters.dP_venturi_tube(bore, throat, differential, 0.0))
    coefficient = meters.C_Reader_Harris_Gallagher if kind == "orifice" else meters.C_long_radius_nozzle
    return float(meters.discharge_coefficient_to_K(bore, throat, coefficient(bore, throat, 1, 1, mass_flow)))
