"""What a reader should know about a liquid line's result, short of a failed check."""

from collections.abc import Iterator, Mapping

from reportgen.case.fluids import Slurry
from reportgen.case.route import CentrifugalPump
from reportgen.catalog.pipes import SEWER_RATING, CataloguePipe
from reportgen.checks.check import exceeds
from reportgen.checks.fluid_range import FluidRange
from reportgen.engine.warnings import GAUGE_ERROR
from reportgen.hydraulics.liquid_study import LiquidStudy
from reportgen.hydraulics.pipework import Pipework
from reportgen.messages import Message
from reportgen.physics.friction import critical_velocity
from reportgen.physics.pumps import SHUT_OFF_RATIO
from reportgen.physics.surge import LAY_FLAT_WAVE_SPEED


def on_ends(pipework: Pipework) -> Iterator[Message]:
    line = pipework.line
    if pipework.has_named_nodes:
        return
    first, last = line.pipes[0], line.pipes[-1]
    if line.checks and first is line.route[0] and not first.has_inlet:
        yield Message("remark.no-inlet")
    if line.checks and not last.has_exit:
        yield Message("remark.no-exit")


def _on_data(slurry: Slurry, thickest: float) -> Iterator[Message]:
    if slurry.is_typical:
        yield Message("remark.typical-dry-matter", value=slurry.undiluted.dry_matter)
    if slurry.has_stand_in:
        yield Message(f"remark.stand-in.{slurry.type}")
    if slurry.settles_as != slurry.animal:
        yield Message("remark.settles-as-cattle")
    if slurry.data.measured[1] < thickest <= slurry.data.confirmed[1]:
        yield Message("remark.confirmed", measured=slurry.data.measured[1])


def _on_design(study: LiquidStudy) -> Iterator[Message]:
    line = study.line
    for equipment in (it.given for it in study.pipework.equipment):
        if equipment.pressure_loss is None:
            yield Message("remark.assumed-loss", name=equipment.equipment, loss=equipment.rated_loss)
        else:
            yield Message("remark.equipment" if equipment.at_flow else "remark.equipment-any-flow")
    specs = [pipe.pipe for pipe in line.pipes if isinstance(pipe.pipe, CataloguePipe)]
    if any(spec.lay_flat for spec in specs):
        yield Message("remark.catalogue-hose")
    if any(spec.is_sewer for spec in specs):
        yield Message("remark.sewer-rating", rating=SEWER_RATING)
    if line.is_sewer:
        yield Message("remark.sewer-part-full" if study.expected.held_back else "remark.sewer-full")
    if line.tapped_flow:
        yield Message("remark.taps")
    if study.pipework.has_pump_to_choose:
        yield Message("remark.specified")
    if any(not it.is_displacement for it in study.pipework.specified_pumps):
        yield Message("remark.specified-centrifugal", extra=SHUT_OFF_RATIO - 1)
    if any(pump.drive != "electric" for pump in line.pumps) and study.expected.shaft_power is not None:
        yield Message("remark.fuel")


def on_liquid(study: LiquidStudy) -> Iterator[Message]:
    line, fluid = study.line, study.properties.rheology
    flowing = [each for each in study.expected.losses if each.flow.velocity]
    if isinstance(line.fluid, Slurry):
        yield from _on_data(line.fluid, max(each.dry_matter or 0 for each in study.fluids))
    laminar = [each for each in flowing if each.flow.is_laminar]
    if laminar and line.fluid.IS_SLURRY:
        longest = max(laminar, key=lambda each: each.pipe.length).pipe
        yield Message(
            "remark.laminar",
            pipe=longest.label,
            velocity=critical_velocity(fluid, longest.section, line.method),
        )
    if uncertain := next((each for each in flowing if each.flow.is_uncertain), None):
        yield Message("remark.uncertain", pipe=uncertain.pipe.label, reynolds=round(uncertain.flow.reynolds))
    if fluid.yield_stress and len(laminar) < len(flowing):
        yield Message("remark.yield-turbulent")
    if line.fluid.IS_SLURRY and any(each.fittings for each in flowing):
        yield Message("remark.fittings-for-water")
    if any(each.fittings for each in laminar):
        yield Message(
            "remark.laminar-fittings-imag" if line.method.startswith("imag") else "remark.laminar-fittings"
        )
    if line.method in ("dodge-metzner", "nakamura") and len(laminar) < len(flowing):
        yield Message("remark.smooth-method")
    is_derated = line.checks and any(scenario.installation.is_derated for scenario in study.scenarios)
    for pump in line.pumps:
        if isinstance(pump, CentrifugalPump) and pump.gives_derating:
            yield Message("remark.derated", head=pump.head_factor, efficiency=pump.efficiency_factor)
        elif isinstance(pump, CentrifugalPump) and line.fluid.IS_SLURRY and not is_derated:
            yield Message("remark.not-derated")
    if is_derated:
        yield Message("remark.viscous")
    if study.expected.slack_loss and study.expected.delivers:
        yield Message("remark.slack", pressure=study.expected.slack_loss)
    if any(pipe.spec.lay_flat and not pipe.has_known_wall for pipe in study.pipework.pipes):
        yield Message("remark.lay-flat-wave", speed=LAY_FLAT_WAVE_SPEED)
    if any(pipe.flow for pipe in line.pipes):
        yield Message("remark.branches")
    yield from _on_design(study)
    if any(it.is_displacement for it in study.pipework.set_flow_pumps[1:] if it.is_booster):
        yield Message("remark.displacement-booster")
    if line.checks and line.fluid.IS_SLURRY and not fluid.yield_stress:
        yield Message("remark.no-yield-stress")
    yield from on_ends(study.pipework)


def on_certainty(study: LiquidStudy, methods: Mapping[str, float]) -> Iterator[Message]:
    """Notes for the engineer. `methods` has the friction loss by each."""
    line, gauging = study.line, study.fluid.gauging
    if (used := FluidRange().test(study)) and used.status == "pass" and used.reason != "pass":
        yield Message("remark.beyond-data", finding=used.finding)
    if not line.checks:
        return
    if line.measurements and not line.calibrate and not gauging:
        yield Message("remark.readings-unused")
    # A gauge reading in the same regime has settled which method is right.
    if line.fluid.IS_SLURRY and methods[line.method] and not (gauging and gauging.unseen):
        excess = methods["imag"] / methods[line.method] - 1
        if exceeds(excess, max(line.loss_margin, GAUGE_ERROR)):
            yield Message("remark.imag-beyond-margin", excess=excess, margin=line.loss_margin)
