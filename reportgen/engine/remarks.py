"""Words what a reader should know about a line's result, although it asks for no change.

The client's part lists a plain `Message` among its assumptions, and leaves a `Detail` to the appendix.
"""

from collections.abc import Iterator, Mapping

from reportgen.case.fluids import Slurry
from reportgen.case.route import CentrifugalPump
from reportgen.catalog.pipes import SEWER_RATING, CataloguePipe
from reportgen.checks.check import exceeds
from reportgen.checks.fluid_range import FluidRange
from reportgen.engine.warnings import GAUGE_ERROR
from reportgen.hydraulics.liquid_study import LiquidStudy
from reportgen.hydraulics.pipework import Pipework
from reportgen.message_types import AssumedData, Detail, Hint, RuleOfUse
from reportgen.messages import Message
from reportgen.physics.friction import critical_velocity
from reportgen.physics.pumps import SHUT_OFF_RATIO
from reportgen.physics.surge import LAY_FLAT_WAVE_SPEED


def on_liquid(study: LiquidStudy, friction_by_method: Mapping[str, float]) -> Iterator[Message]:
    yield from _on_slurry_data(study)
    yield from _on_regime(study)
    yield from _on_pump_curves(study)
    yield from _on_route(study)
    yield from _on_machines(study)
    if study.line.checks and study.line.fluid.IS_SLURRY and not study.properties.rheology.yield_stress:
        yield RuleOfUse("remark.no-yield-stress")
    yield from on_ends(study.pipework)
    yield from _on_certainty(study, friction_by_method)


def on_ends(pipework: Pipework) -> Iterator[Message]:
    """Yield a remark for each end without an inlet or exit fitting, unless that end is a named node."""
    line, first, last = pipework.line, pipework.pipes[0], pipework.pipes[-1]
    if not line.checks:
        return
    if not pipework.nodes[first.link.start].given and first.position == 0 and not line.pipes[0].has_inlet:
        yield Detail("remark.no-inlet")
    if not pipework.nodes[last.link.end].given and not line.pipes[-1].has_exit:
        yield Detail("remark.no-exit")


def _on_slurry_data(study: LiquidStudy) -> Iterator[Message]:
    if not isinstance(slurry := study.line.fluid, Slurry):
        return
    if slurry.is_typical:
        yield AssumedData("remark.typical-dry-matter", value=slurry.undiluted.dry_matter)
    if slurry.has_stand_in:
        yield AssumedData(f"remark.stand-in.{slurry.type}")
    if slurry.settles_as != slurry.animal:
        yield Detail("remark.settles-as-cattle")
    thickest = max(fluid.dry_matter or 0 for fluid in study.fluids)
    if slurry.data.measured[1] < thickest <= slurry.data.confirmed[1]:
        yield Detail("remark.confirmed", measured=slurry.data.measured[1])


def _on_regime(study: LiquidStudy) -> Iterator[Message]:
    line, fluid = study.line, study.properties.rheology
    flowing = [losses for losses in study.expected.losses if losses.flow.velocity]
    laminar = [losses for losses in flowing if losses.flow.is_laminar]
    has_turbulence = len(laminar) < len(flowing)
    if laminar and line.fluid.IS_SLURRY:
        longest = max((losses.pipe for losses in laminar), key=lambda pipe: pipe.length)
        velocity = critical_velocity(fluid, longest.section, line.method)
        yield Detail("remark.laminar", pipe=longest.label, velocity=velocity)
    if uncertain := next((losses for losses in flowing if losses.flow.is_uncertain), None):
        yield Detail("remark.uncertain", pipe=uncertain.pipe.label, reynolds=round(uncertain.flow.reynolds))
    if fluid.yield_stress and has_turbulence:
        yield Detail("remark.yield-turbulent")
    if line.fluid.IS_SLURRY and any(losses.fittings for losses in flowing):
        yield Detail("remark.fittings-for-water")
    if any(losses.fittings for losses in laminar):
        is_imag = line.method.startswith("imag")
        yield Detail("remark.laminar-fittings-imag" if is_imag else "remark.laminar-fittings")
    if line.method in ("dodge-metzner", "nakamura") and has_turbulence:
        yield Detail("remark.smooth-method")


def _on_pump_curves(study: LiquidStudy) -> Iterator[Message]:
    line = study.line
    is_derated = line.checks and any(scenario.installation.is_derated for scenario in study.scenarios)
    for pump in line.pumps:
        if isinstance(pump, CentrifugalPump) and pump.gives_derating:
            yield Message("remark.derated", head=pump.head_factor, efficiency=pump.efficiency_factor)
        elif isinstance(pump, CentrifugalPump) and line.fluid.IS_SLURRY and not is_derated:
            yield Message("remark.not-derated")
    if is_derated:
        yield Message("remark.viscous")


def _on_route(study: LiquidStudy) -> Iterator[Message]:
    line, expected = study.line, study.expected
    if expected.slack_loss and expected.delivers:
        yield Detail("remark.slack", pressure=expected.slack_loss)
    if any(pipe.spec.lay_flat and not pipe.has_known_wall for pipe in study.pipework.pipes):
        yield Detail("remark.lay-flat-wave", speed=LAY_FLAT_WAVE_SPEED)
    if any(pipe.flow for pipe in line.pipes):
        yield Detail("remark.branches")
    for equipment in (piece.given for piece in study.pipework.equipment):
        if equipment.pressure_loss is None:
            yield Message("remark.assumed-loss", name=equipment.equipment, loss=equipment.rated_loss)
        else:
            yield Detail("remark.equipment" if equipment.at_flow else "remark.equipment-any-flow")
    specs = [pipe.pipe for pipe in line.pipes if isinstance(pipe.pipe, CataloguePipe)]
    if any(spec.lay_flat for spec in specs):
        yield Message("remark.catalogue-hose")
    if any(spec.is_sewer for spec in specs):
        yield Message("remark.sewer-rating", rating=SEWER_RATING)
    if line.is_sewer:
        yield Message("remark.sewer-part-full" if expected.held_back else "remark.sewer-full")
    if line.tapped_flow:
        yield Message("remark.taps")


def _on_machines(study: LiquidStudy) -> Iterator[Message]:
    pipework = study.pipework
    if pipework.has_pump_to_choose:
        yield Message("remark.specified")
    if any(not pump.is_displacement for pump in pipework.specified_pumps):
        yield Detail("remark.specified-centrifugal", extra=SHUT_OFF_RATIO - 1)
    if any(pump.drive != "electric" for pump in study.line.pumps) and study.expected.shaft_power is not None:
        yield Detail("remark.fuel")
    if any(pump.is_displacement and pump.is_booster for pump in pipework.set_flow_pumps[1:]):
        yield Detail("remark.displacement-booster")


def _on_certainty(study: LiquidStudy, friction_by_method: Mapping[str, float]) -> Iterator[Message]:
    line, gauging = study.line, study.fluid.gauging
    data_range = FluidRange().test(study)
    if data_range and data_range.status == "pass" and data_range.reason != "pass":
        yield Detail("remark.beyond-data", finding=data_range.finding)
    if not line.checks:
        return
    if line.measurements and not line.calibrate and not gauging:
        yield Hint("remark.readings-unused")
    # A gauge reading in the same regime has settled which method is right.
    if line.fluid.IS_SLURRY and friction_by_method[line.method] and not (gauging and gauging.unseen):
        excess = friction_by_method["imag"] / friction_by_method[line.method] - 1
        if exceeds(excess, max(line.loss_margin, GAUGE_ERROR)):
            yield Detail("remark.imag-beyond-margin", excess=excess, margin=line.loss_margin)
