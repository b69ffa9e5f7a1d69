"""Curves for charts: a line's own fluid in other bores, at other velocities and dry matters."""

from collections.abc import Sequence

import numpy as np

from reportgen.formula.formula import Array
from reportgen.hydraulics.liquid import Properties
from reportgen.hydraulics.liquid_study import LiquidStudy
from reportgen.physics import friction
from reportgen.physics.laminar import SHEAR_CORRECTION
from reportgen.physics.sections import Section, circle


def section_of(study: LiquidStudy, bore: float) -> Section:
    """Return a round section with the roughness of the line's pipe that is nearest in bore."""
    nearest = min(study.pipework.pipes, key=lambda pipe: abs(pipe.section.diameter - bore))
    return circle(bore, min(nearest.section.roughness, bore / 10))


def method_for(study: LiquidStudy, fluid: Properties) -> str:
    """Return the line's friction method if it applies to this fluid, and else the automatic choice."""
    return study.line.method if study.line.method in friction.methods_for(fluid.rheology) else "auto"


def gradients(
    study: LiquidStudy, fluid: Properties, bore: float, velocities: Sequence[float] | Array
) -> Array:
    """Return the friction at each velocity, in Pa/m."""
    section, method = section_of(study, bore), method_for(study, fluid)
    return friction.gradients(fluid.rheology, section, np.array(velocities), method)


def critical_velocity(study: LiquidStudy, fluid: Properties, bore: float) -> float:
    return friction.critical_velocity(fluid.rheology, section_of(study, bore), method_for(study, fluid))


def transport_efficiency(study: LiquidStudy, fluid: Properties, bore: float, velocity: float) -> float:
    """Return Nakamura's transport efficiency: the dry matter in % over the head lost per metre."""
    slope = gradients(study, fluid, bore, [velocity])[0] / (fluid.rheology.density * study.gravity)
    return float(100 * (fluid.dry_matter or 0) / slope)


def pipe_consistency(fluid: Properties) -> float:
    """Return K′ of a power law, which is what the Canadian study tabulates."""
    index = fluid.rheology.flow_index
    return float(fluid.rheology.consistency * SHEAR_CORRECTION(n=index) ** index)


def friction_curve(
    study: LiquidStudy, fluid: Properties, section: Section
) -> tuple[list[float], list[float]]:
    """Return Reynolds numbers and their friction factors, from well below the transition to well above."""
    method = method_for(study, fluid)
    critical = friction.critical_velocity(fluid.rheology, section, method)
    exponent = 1 / (2 - fluid.rheology.flow_index) if not fluid.rheology.yield_stress else 0.6
    ratios = (*np.geomspace(0.04**exponent, 1 - 1e-9, 12), *np.geomspace(1 + 1e-9, 150**exponent, 30))
    flows = [friction.pipe_flow(fluid.rheology, section, critical * float(ratio), method) for ratio in ratios]
    return [flow.reynolds for flow in flows], [flow.friction_factor for flow in flows]
