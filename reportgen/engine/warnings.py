"""Words the warnings on a line that come from no check. They concern its data, and say what to change."""

from collections.abc import Iterator, Sequence

from reportgen.case.pipes import OwnPipe
from reportgen.checks.check import exceeds
from reportgen.checks.fluid_range import FluidRange
from reportgen.hydraulics.liquid_study import LiquidStudy
from reportgen.message_types import ImplausibleReadings
from reportgen.messages import Message
from reportgen.physics.pumps import HIGHEST_VISCOUS_NUMBER
from reportgen.results.measurements import Calibration, MeasurementResult

# A reading may exceed the prediction by this share, even in a design without margin.
GAUGE_ERROR = 0.05
# A rheogram that scatters more than this around its model uses up the default margin by itself.
_POOR_FIT = 0.25
# The model's loss may differ by this share from the loss that the measured points themselves give.
_MISFIT = 0.05
# A hose bursts at about three times its working pressure, so a surge rating this high is probably that.
_LIKE_BURST = 2.5
_YEAR = 365 * 86400
_MOST_LISTED = 20


def warnings_on(
    study: LiquidStudy, measurements: Sequence[MeasurementResult], calibration: Calibration | None
) -> Iterator[Message]:
    yield from _on_readings(study, measurements, calibration)
    yield from _on_rheogram(study)
    yield from _on_calibration(study, measurements, calibration)
    if not study.line.checks:
        yield from _in_place_of_checks(study)
    yield from _on_inputs(study)


def _on_readings(
    study: LiquidStudy, measurements: Sequence[MeasurementResult], calibration: Calibration | None
) -> Iterator[Message]:
    line = study.line
    if doubtful := [number for number, reading in enumerate(measurements, 1) if not reading.plausible]:
        yield ImplausibleReadings("remark.implausible", numbers=doubtful[:_MOST_LISTED])
    plausible = (reading for reading in measurements if reading.plausible)
    excess = max((reading.measured_loss / reading.predicted_loss - 1 for reading in plausible), default=0.0)
    if line.checks and exceeds(excess, max(line.loss_margin, GAUGE_ERROR)):
        code = "remark.beyond-margin-calibrated" if calibration else "remark.beyond-margin"
        yield Message(code, excess=excess, margin=line.loss_margin)


def _on_rheogram(study: LiquidStudy) -> Iterator[Message]:
    if not (rheogram := study.fluid.rheogram):
        return
    if (rheogram.fit.scatter or 0) > _POOR_FIT:
        yield Message("remark.poor-fit", scatter=rheogram.fit.scatter)
    elif abs(rheogram.mismatch) > _MISFIT:
        side = "above" if rheogram.mismatch > 0 else "below"
        yield Message(f"remark.model-{side}", share=abs(rheogram.mismatch))


def _on_calibration(
    study: LiquidStudy, measurements: Sequence[MeasurementResult], calibration: Calibration | None
) -> Iterator[Message]:
    is_asked = (study.line.calibrate and measurements) or study.fluid.given.calibrated_by
    if is_asked and not calibration:
        yield Message("remark.not-calibrated")
    if calibration and study.expected.flow:
        is_laminar = max(study.expected.losses, key=lambda losses: losses.friction).flow.is_laminar
        was_turbulent = calibration.consistency_factor == 1 and calibration.turbulent_factor != 1
        if is_laminar and was_turbulent:
            yield Message("remark.calibrated-elsewhere")


def _in_place_of_checks(study: LiquidStudy) -> Iterator[Message]:
    """Yield the findings that make the figures doubtful, which even a line without checks must be told."""
    if (data_range := FluidRange().test(study)) and data_range.status == "warn":
        yield data_range.finding
    if study.expected.duty == "transition":
        yield Message("finding.pump-duty.transition", value=study.expected.flow)


def _on_inputs(study: LiquidStudy) -> Iterator[Message]:
    line = study.line
    specs = [pipe.pipe for pipe in line.pipes if isinstance(pipe.pipe, OwnPipe) and line.checks]
    if any(spec.surge_rating and spec.surge_rating >= _LIKE_BURST * (spec.rating or 0) for spec in specs):
        yield Message("remark.burst-pressure")
    if line.volume and line.volume.unit.dimension == "yearly-volume" and study.expected.flow:
        time = (line.pumped_volume or 0.0) / study.expected.flow
        if time > _YEAR:
            yield Message("remark.longer-than-a-year", time=time)
    for pump in study.pipework.specified_pumps:
        unit = getattr(getattr(pump.given.power, "unit", None), "name", "")
        if unit in ("pk", "hp") and not pump.given.gives("drive"):
            yield Message("remark.which-drive", number=pump.number)
    scenarios = study.scenarios if line.checks else ()
    curves = (curve for scenario in scenarios for curve in scenario.installation.curves.values())
    if any(curve.derating and curve.derating.number >= HIGHEST_VISCOUS_NUMBER for curve in curves):
        yield Message("remark.too-viscous")
