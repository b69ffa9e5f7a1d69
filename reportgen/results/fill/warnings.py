"""Doubts about a liquid line that no check holds, but that reach its summary."""

from reportgen.checks.check import exceeds
from reportgen.checks.data_range import fluid_range
from reportgen.hydraulics.liquid_study import LiquidStudy
from reportgen.messages import Message
from reportgen.results.measurements import (
    Calibration,
    MeasurementResult,
)

# A reading that exceeds the prediction by less is not held against a design without margin.
_GAUGE_ERROR = 0.05
# A rheogram that scatters more around its model uses up the default margin by itself.
_POOR_FIT = 0.25


def warnings_on(
    study: LiquidStudy, measurements: tuple[MeasurementResult, ...], calibration: Calibration | None
) -> tuple[Message, ...]:
    line, fit, warnings = study.line, study.fluid.fit, []
    if doubtful := [number for number, each in enumerate(measurements, 1) if not each.plausible]:
        warnings.append(Message("remark.implausible", numbers=doubtful[:20]))
    excesses = [each.measured_loss / each.predicted_loss - 1 for each in measurements if each.plausible]
    if line.checks and excesses and exceeds(max(excesses), max(line.loss_margin, _GAUGE_ERROR)):
        code = "remark.beyond-margin-calibrated" if calibration else "remark.beyond-margin"
        warnings.append(Message(code, excess=max(excesses), margin=line.loss_margin))
    if fit and fit.scatter and fit.scatter > _POOR_FIT:
        warnings.append(Message("remark.poor-fit", scatter=fit.scatter))
    if line.calibrate and not calibration:
        warnings.append(Message("remark.not-calibrated"))
    if calibration and study.expected.flow:
        laminar = max(study.expected.runs, key=lambda each: each.friction).flow.is_laminar
        if laminar and calibration.consistency_factor == 1 and calibration.turbulent_factor != 1:
            warnings.append(Message("remark.calibrated-elsewhere"))
    if not line.checks and (extrapolated := fluid_range(study)) and extrapolated.is_flagged:
        warnings.append(extrapolated.finding)
    if not line.checks and study.expected.duty == "transition":
        warnings.append(Message("finding.pump-duty.transition", value=study.expected.flow))
    return tuple(warnings)
