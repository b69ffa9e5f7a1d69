"""What a reader should know about a liquid line's result, short of a failed check."""

from collections.abc import Iterator, Mapping

from reportgen.case.flat_network import FlatNetwork
from reportgen.case.fluids import Slurry
from reportgen.case.line import Line
from reportgen.case.route import CentrifugalPump
from reportgen.catalog.pipes import SEWER_RATING, CataloguePipe
from reportgen.checks.check import exceeds
from reportgen.checks.data_range import fluid_range
from reportgen.engine.warnings import GAUGE_ERROR
from reportgen.hydraulics.liquid_study import LiquidStudy
from reportgen.messages import Message
from reportgen.physics.friction import critical_velocity
from reportgen.physics.pumps import SHUT_OFF_RATIO
from reportgen.physics.surge import LAY_FLAT_WAVE_SPEED


def on_ends(line: Line) -> Iterator[Message]:
    if isinstance(line, FlatNetwork):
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
    for equipment in (it.equipment for it in study.layout.apparatus):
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
        yield Message("remark.sewer-part-full" if study.expected.has_spare else "remark.sewer-full")
    if line.tapped_flow:
        yield Message("remark.taps")
    if study.layout.has_open_pump:
        yield Message("remark.specified")
    if any(it.pump.pump == "centrifugal" for it in study.layout.specified):
        yield Message("remark.specified-centrifugal", extra=SHUT_OFF_RATIO - 1)
    if any(pump.drive != "electric" for pump in line.pumps) and study.expected.shaft_power is not None:
        yield Message("remark.fuel")


def on_liquid(study: LiquidStudy) -> Iterator[Message]:
    line, fluid = study.line, study.properties.rheology
    runs = [each for each in study.expected.runs if each.flow.velocity]
    if isinstance(line.fluid, Slurry):
        yield from _on_data(line.fluid, max(each.dry_matter or 0 for each in study.fluids))
    laminar = [each for each in runs if each.flow.is_laminar]
    if laminar and line.fluid.IS_SLURRY:
        longest = max(laminar, key=lambda each: each.run.pipe.length).run
        yield Message(
            "remark.laminar",
            pipe=longest.label,
            velocity=critical_velocity(fluid, longest.section, line.method),
        )
    if uncertain := next((each for each in runs if each.flow.is_uncertain), None):
        yield Message("remark.uncertain", pipe=uncertain.run.label, reynolds=round(uncertain.flow.reynolds))
    if fluid.yield_stress and len(laminar) < len(runs):
        yield Message("remark.yield-turbulent")
    if line.fluid.IS_SLURRY and any(each.fittings for each in runs):
        yield Message("remark.fittings-for-water")
    if any(each.fittings for each in laminar):
        yield Message(
            "remark.laminar-fittings-imag" if line.method.startswith("imag") else "remark.laminar-fittings"
        )
    if line.method in ("dodge-metzner", "nakamura") and len(laminar) < len(runs):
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
    if any(run.is_lay_flat and not run.has_known_wall for run in study.layout.runs):
        yield Message("remark.lay-flat-wave", speed=LAY_FLAT_WAVE_SPEED)
    if any(pipe.flow for pipe in line.pipes):
        yield Message("remark.branches")
    yield from _on_design(study)
    if any(it.pump.pump == "displacement" for it in study.layout.displacers[1:] if it.is_booster):
        yield Message("remark.displacement-booster")
    if line.checks and line.fluid.IS_SLURRY and not fluid.yield_stress:
        yield Message("remark.no-yield-stress")
    yield from on_ends(line)


def on_certainty(study: LiquidStudy, methods: Mapping[str, float]) -> Iterator[Message]:
    """Notes for the engineer. `methods` has the friction loss by each."""
    line, gauging = study.line, study.fluid.gauging
    if (used := fluid_range(study)) and used.status == "pass" and used.outcome != "pass":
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
