"""The warnings on a line that come from no check. They are about its data, and each says what to change."""

from reportgen.case.pipes import OwnPipe
from reportgen.checks.check import exceeds
from reportgen.checks.fluid_range import FluidRange
from reportgen.hydraulics.liquid_study import LiquidStudy
from reportgen.messages import Message
from reportgen.physics.pumps import HIGHEST_VISCOUS_NUMBER
from reportgen.results.measurements import (
    Calibration,
    MeasurementResult,
)

# A reading that exceeds the prediction by less is not held against a design without margin.
GAUGE_ERROR = 0.05
# A rheogram that scatters more around its model uses up the default margin by itself.
_POOR_FIT = 0.25
# The model's loss may lie this far from what the points themselves give.
_MISFIT = 0.05
# A hose bursts at about three times its working pressure.
_LIKE_BURST = 2.5
_YEAR = 365 * 86400


def warnings_on(
    study: LiquidStudy,
    measurements: tuple[MeasurementResult, ...],
    calibration: Calibration | None,
) -> list[Message]:
    line, rheogram, warnings = study.line, study.fluid.rheogram, []
    if doubtful := [number for number, each in enumerate(measurements, 1) if not each.plausible]:
        warnings.append(Message("remark.implausible", numbers=doubtful[:20]))
    excesses = [each.measured_loss / each.predicted_loss - 1 for each in measurements if each.plausible]
    if line.checks and excesses and exceeds(max(excesses), max(line.loss_margin, GAUGE_ERROR)):
        code = "remark.beyond-margin-calibrated" if calibration else "remark.beyond-margin"
        warnings.append(Message(code, excess=max(excesses), margin=line.loss_margin))
    if rheogram and (rheogram.fit.scatter or 0) > _POOR_FIT:
        warnings.append(Message("remark.poor-fit", scatter=rheogram.fit.scatter))
    elif rheogram and abs(rheogram.mismatch) > _MISFIT:
        side = "above" if rheogram.mismatch > 0 else "below"
        warnings.append(Message(f"remark.model-{side}", share=abs(rheogram.mismatch)))
    if ((line.calibrate and measurements) or study.fluid.given.calibrated_by) and not calibration:
        warnings.append(Message("remark.not-calibrated"))
    if calibration and study.expected.flow:
        laminar = max(study.expected.losses, key=lambda each: each.friction).flow.is_laminar
        if laminar and calibration.consistency_factor == 1 and calibration.turbulent_factor != 1:
            warnings.append(Message("remark.calibrated-elsewhere"))
    if not line.checks and (extrapolated := FluidRange().test(study)) and extrapolated.status == "warn":
        warnings.append(extrapolated.finding)
    if not line.checks and study.expected.duty == "transition":
        warnings.append(Message("finding.pump-duty.transition", value=study.expected.flow))
    specs = (spec for pipe in line.pipes if line.checks and isinstance(spec := pipe.pipe, OwnPipe))
    if any(it.surge_rating and it.surge_rating >= _LIKE_BURST * (it.rating or 0) for it in specs):
        warnings.append(Message("remark.burst-pressure"))
    if line.volume and line.volume.unit.dimension == "yearly-volume" and study.expected.flow:
        time = (line.pumped_volume or 0.0) / study.expected.flow
        warnings += [Message("remark.longer-than-a-year", time=time)] if time > _YEAR else []
    for pump in study.pipework.specified_pumps:
        unit = getattr(getattr(pump.given.power, "unit", None), "name", "")
        if unit in ("pk", "hp") and not pump.given.gives("drive"):
            warnings.append(Message("remark.which-drive", number=pump.number))
    curves = (
        curve for it in (study.scenarios if line.checks else ()) for curve in it.installation.curves.values()
    )
    if any(curve.derating and curve.derating.number >= HIGHEST_VISCOUS_NUMBER for curve in curves):
        warnings.append(Message("remark.too-viscous"))
    return warnings
