"""Fills the results that liquid and gas lines share: the fluid, the pipes and fittings, and the route."""

from collections.abc import Sequence
from typing import Any

from reportgen.case.labels import designation
from reportgen.catalog.pipes import CataloguePipe
from reportgen.hydraulics.components.equipment import Equipment
from reportgen.hydraulics.components.item import Spec
from reportgen.hydraulics.components.pump import Pump
from reportgen.hydraulics.losses import FittingLoss, PipeLosses
from reportgen.hydraulics.pipework import Pipework
from reportgen.language.wording import Wording
from reportgen.messages import Phrase
from reportgen.physics.rheology import Rheology
from reportgen.results.line import FluidResult
from reportgen.results.route import (
    Element,
    EquipmentResult,
    FittingResult,
    PipeResult,
    PumpResult,
    StationResult,
)


def fluid_result(fluid: Rheology, dry_matter: float | None = None) -> FluidResult:
    return FluidResult(
        model=fluid.model,
        density=fluid.density,
        yield_stress=fluid.yield_stress,
        consistency=fluid.consistency,
        flow_index=fluid.flow_index,
        viscosity=fluid.consistency if fluid.is_newtonian else None,
        kinematic_viscosity=fluid.consistency / fluid.density if fluid.is_newtonian else None,
        dry_matter=dry_matter,
    )


def pipe_designation(spec: Spec, words: Wording) -> Phrase:
    """Name a pipe. The text of a catalogue pipe is the same in every language, so a program can go by it."""
    label = designation(spec)
    return Phrase(spec.name, label) if isinstance(spec, CataloguePipe) else words.phrase(label)


def pipe_result(
    losses: PipeLosses, words: Wording, flow: float, velocity: float, pressure: float, expansion: float = 1.0
) -> PipeResult:
    """Return a pipe with `pressure` at its start. A gas loses `expansion` times what a liquid would."""
    pipe = losses.pipe
    return PipeResult(
        name=pipe.name,
        designation=pipe_designation(pipe.spec, words),
        length=pipe.length,
        bore=pipe.section.diameter,
        flow=flow,
        velocity=velocity,
        reynolds=losses.flow.reynolds,
        regime=losses.flow.regime,
        friction_factor=losses.flow.friction_factor,
        gradient=expansion * losses.flow.gradient,
        friction_loss=expansion * losses.friction,
        fitting_loss=expansion * losses.fitting_loss,
        fittings=tuple(_fitting_result(fitting, pipe.number) for fitting in losses.fittings),
        start_pressure=pressure,
        given=pipe.given,
        number=pipe.number,
        label=pipe.label,
        level=pipe.level,
        rise=pipe.rise,
        roughness=pipe.section.roughness,
        is_uncertain=losses.flow.is_uncertain,
    )


def _fitting_result(fitting: FittingLoss, pipe_number: int) -> FittingResult:
    return FittingResult(
        type=fitting.type,
        count=fitting.number,
        zeta=fitting.zeta,
        velocity=fitting.velocity,
        loss=fitting.loss,
        source=fitting.source,
        label=fitting.label,
        turbulent_zeta=fitting.turbulent_zeta,
        correction=fitting.correction,
        velocity_pipe=pipe_number + fitting.pipes_on,
    )


def route_of(pipework: Pipework, pipes: Sequence[PipeResult], pumps: Sequence[PumpResult]) -> list[Element]:
    elements: list[Element] = []
    for component in pipework.components:
        place: dict[str, Any] = {"name": component.name, "number": component.number, "level": component.level}
        if isinstance(component, Pump):
            duty = pumps[component.number - 1]
            elements.append(StationResult(**place, label=component.label, given=component.given, duty=duty))
        elif isinstance(component, Equipment):
            elements.append(EquipmentResult(**place, label=component.name, given=component.given))
        else:
            elements.append(pipes[component.number - 1])
    return elements
