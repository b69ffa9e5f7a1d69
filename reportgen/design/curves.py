"""Curves for charts: a line's own fluid in other bores, at other velocities and dry matters."""

from collections.abc import Sequence

import numpy as np

from reportgen.design.fluid import Properties
from reportgen.design.gas import GasStudy
from reportgen.design.study import Study
from reportgen.design.variants import with_flow
from reportgen.errors import Unsolvable
from reportgen.formula.formula import Array
from reportgen.physics import friction
from reportgen.physics.laminar import SHEAR_CORRECTION
from reportgen.physics.sections import Section, circle


def gas_losses(study: GasStudy, points: int) -> tuple[list[float], list[float]]:
    """Inlet flows and their losses, as far as the line carries them."""
    flows, losses = [], []
    for factor in np.linspace(0.02, 1.6, points).tolist():
        trial = study.with_line(with_flow(study.line, factor))
        try:
            losses.append(trial.loss)
        except Unsolvable:
            break
        flows.append(trial.inlet_flow(trial.inlet))
    return flows, losses


def section_of(study: Study, bore: float) -> Section:
    """A round pipe with the wall of the line's pipe that is nearest in bore."""
    nearest = min(study.layout.runs, key=lambda run: abs(run.section.diameter - bore))
    return circle(bore, min(nearest.section.roughness, bore / 10))


def method_for(study: Study, fluid: Properties) -> str:
    return study.line.method if study.line.method in friction.methods_for(fluid.rheology) else "auto"


def gradients(study: Study, fluid: Properties, bore: float, velocities: Sequence[float] | Array) -> Array:
    return friction.gradients(
        fluid.rheology, section_of(study, bore), np.array(velocities), method_for(study, fluid)
    )


def critical_velocity(study: Study, fluid: Properties, bore: float) -> float:
    return friction.critical_velocity(fluid.rheology, section_of(study, bore), method_for(study, fluid))


def transport_efficiency(study: Study, fluid: Properties, bore: float, velocity: float) -> float:
    """Nakamura's measure: dry matter in %, over the head lost per metre."""
    slope = gradients(study, fluid, bore, [velocity])[0] / (fluid.rheology.density * study.gravity)
    return float(100 * (fluid.dry_matter or 0) / slope)


def pipe_consistency(fluid: Properties) -> float:
    """K′ of a power law, which is what the Canadian study tabulates."""
    index = fluid.rheology.flow_index
    return float(fluid.rheology.consistency * SHEAR_CORRECTION(n=index) ** index)


def friction_curve(study: Study, fluid: Properties, section: Section) -> tuple[list[float], list[float]]:
    """Reynolds numbers and friction factors, from well below the transition to well above it."""
    method = method_for(study, fluid)
    critical = friction.critical_velocity(fluid.rheology, section, method)
    span = 1 / (2 - fluid.rheology.flow_index) if not fluid.rheology.yield_stress else 0.6
    ratios = (*np.geomspace(0.04**span, 1 - 1e-9, 12), *np.geomspace(1 + 1e-9, 150**span, 30))
    flows = [friction.pipe_flow(fluid.rheology, section, critical * float(ratio), method) for ratio in ratios]
    return [flow.reynolds for flow in flows], [flow.friction_factor for flow in flows]
