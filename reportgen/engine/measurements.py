"""Sets gauge readings beside their prediction, and tells how well the two agree."""

import statistics
from collections.abc import Sequence

from reportgen.engine.route import pipe_designation
from reportgen.hydraulics.calibration import Gauge, Gauged
from reportgen.hydraulics.liquid import FluidModel
from reportgen.language.wording import Wording
from reportgen.results.measurements import Accuracy, Calibration, MeasurementResult


def measurement_result(fluid: FluidModel, gauge: Gauge, plausible: bool) -> MeasurementResult:
    solution, loss = gauge.at_reading(fluid), gauge.loss(fluid)
    flow = solution.losses[gauge.pipe.number - 1].flow
    friction = sum(losses.friction for losses in gauge.seen(solution))
    # The measured friction is what is left of the measured loss once fittings and equipment have their share.
    measured_friction = gauge.measured_loss - (loss - friction)
    rheology = solution.fluid.rheology
    return MeasurementResult(
        measured=gauge.row.pressure,
        predicted=max(gauge.reading(solution), solution.fluid.boiling_pressure),
        reynolds=flow.reynolds,
        friction_factor=flow.friction_factor,
        flow=gauge.flow,
        velocity=flow.velocity,
        regime=flow.regime,
        dry_matter=solution.fluid.dry_matter,
        temperature=solution.fluid.temperature,
        consistency=rheology.consistency,
        flow_index=rheology.flow_index,
        fanning_factor=flow.friction_factor / 4,
        measured_loss=gauge.measured_loss,
        predicted_loss=loss,
        uncalibrated_loss=gauge.loss(gauge.study.fluid),
        measured_friction_factor=flow.friction_factor * measured_friction / friction if friction else None,
        measured_friction_head=measured_friction / solution.weight,
        plausible=plausible,
    )


def calibration_of(gauged: Gauged, calibrator: Gauged | None, words: Wording) -> Calibration | None:
    """Return the factors that were fitted to the line's own readings, or to those of its `calibrator`."""
    if not gauged.used:
        return None
    fluid, gauges = gauged.study.fluid, (calibrator or gauged).gauges
    covered = {losses.pipe for gauge in gauges for losses in gauge.seen(gauge.at_reading(fluid.at()))}
    pipes = [pipe for pipe in gauges[0].study.pipework.pipes if pipe in covered] or [gauges[0].pipe]
    return Calibration(
        consistency_factor=fluid.consistency_factor,
        turbulent_factor=fluid.turbulent_factor,
        readings=gauged.used,
        line=calibrator.study.line.name if calibrator else None,
        pipe=pipe_designation(max(pipes, key=lambda pipe: pipe.length).spec, words),
        length=sum(pipe.length for pipe in pipes),
    )


def accuracy_of(measurements: Sequence[MeasurementResult]) -> Accuracy | None:
    """Return the errors of the readings that show a loss, or None if no reading does."""
    losses = ((reading.measured_loss, reading.predicted_loss) for reading in measurements)
    pairs = [pair for pair in losses if min(pair) > 0]
    if not pairs:
        return None
    errors = [predicted / measured - 1 for measured, predicted in pairs]
    measured_losses, predicted_losses = zip(*pairs, strict=True)
    varies = min(len(set(measured_losses)), len(set(predicted_losses))) > 2
    return Accuracy(
        count=len(pairs),
        median_error=statistics.median(map(abs, errors)),
        largest_error=max(map(abs, errors)),
        bias=statistics.median(errors),
        mean_deviation=statistics.fmean(abs(measured / predicted - 1) for measured, predicted in pairs),
        correlation=statistics.correlation(measured_losses, predicted_losses) if varies else None,
    )
