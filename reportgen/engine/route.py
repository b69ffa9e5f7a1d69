"""The results that liquid and gas lines share: the fluid, the pipes with their fittings, and the route."""

from collections.abc import Sequence

from reportgen.case.labels import designation
from reportgen.case.pipes import OwnPipe
from reportgen.catalog.pipes import CataloguePipe
from reportgen.hydraulics.losses import FittingLoss, PipeLosses
from reportgen.hydraulics.pipework import Pipework
from reportgen.language.wording import Wording
from reportgen.messages import Message, Phrase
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


def fluid_result(fluid: Rheology) -> FluidResult:
    return FluidResult(
        model=fluid.model,
        density=fluid.density,
        yield_stress=fluid.yield_stress,
        consistency=fluid.consistency,
        flow_index=fluid.flow_index,
        viscosity=fluid.consistency if fluid.is_newtonian else None,
        kinematic_viscosity=fluid.consistency / fluid.density if fluid.is_newtonian else None,
    )


def pipe_designation(spec: CataloguePipe | OwnPipe, words: Wording) -> Phrase:
    """A catalogue pipe has the same text in every language, for a program to go by."""
    label = designation(spec)
    return Phrase(spec.name, label) if isinstance(spec, CataloguePipe) else words.phrase(label)


def pipe_result(
    losses: PipeLosses,
    words: Wording,
    *,
    flow: float,
    velocity: float,
    start_pressure: float,
    expansion: float = 1.0,
) -> PipeResult:
    """A gas loses `expansion` times what a liquid would."""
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
        fittings=tuple(_fitting_result(it, pipe.number) for it in losses.fittings),
        start_pressure=start_pressure,
        given=pipe.given,
        number=pipe.number,
        label=pipe.label,
        level=pipe.level,
        rise=pipe.rise,
        roughness=pipe.section.roughness,
        regime_label=Message(
            f"label.regime.{'uncertain' if losses.flow.is_uncertain else losses.flow.regime}"
        ),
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


def route_of(
    pipework: Pipework, pipes: Sequence[PipeResult], pumps: Sequence[PumpResult] = ()
) -> tuple[Element, ...]:
    """All elements, in the direction of flow."""
    stations = [
        StationResult(
            name=it.name, number=it.number, label=it.label, level=it.level, given=it.given, duty=pump
        )
        for it, pump in zip(pipework.pumps, pumps, strict=True)
    ]
    equipment = [
        EquipmentResult(
            name=each.name,
            number=each.number,
            label=each.name,
            level=each.level,
            given=each.given,
        )
        for each in pipework.equipment
    ]
    stages = (*pipework.pipes, *pipework.pumps, *pipework.equipment)
    elements = dict(zip(stages, (*pipes, *stations, *equipment), strict=True))
    return tuple(elements[stage] for stage in pipework.components)
