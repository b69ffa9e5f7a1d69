"""Gauge readings beside their prediction, and how well the two agree."""

import statistics
from collections.abc import Sequence

from reportgen.engine.route import pipe_designation
from reportgen.hydraulics.calibration import Gauged
from reportgen.hydraulics.gauges import Gauge
from reportgen.hydraulics.liquid import FluidModel
from reportgen.language.wording import Wording
from reportgen.results.measurements import Accuracy, Calibration, MeasurementResult


def measurement_result(gauge: Gauge, fluid: FluidModel, plausible: bool) -> MeasurementResult:
    solution, loss = gauge.at_reading(fluid), gauge.loss(fluid)
    here = solution.losses[gauge.pipe.number - 1]
    friction = sum(each.friction for each in gauge.seen(solution))
    # Of the measured loss, what is left for friction once fittings and equipment have their share.
    measured = gauge.measured_loss - (loss - friction)
    rheology = solution.fluid.rheology
    return MeasurementResult(
        measured=gauge.row.pressure,
        predicted=max(gauge.reading(solution), solution.fluid.boiling_pressure),
        reynolds=here.flow.reynolds,
        friction_factor=here.flow.friction_factor,
        flow=gauge.flow,
        velocity=here.flow.velocity,
        regime=here.flow.regime,
        dry_matter=solution.fluid.dry_matter,
        temperature=solution.fluid.temperature,
        consistency=rheology.consistency,
        flow_index=rheology.flow_index,
        fanning_factor=here.flow.friction_factor / 4,
        measured_loss=gauge.measured_loss,
        predicted_loss=loss,
        uncalibrated_loss=gauge.loss(gauge.study.fluid),
        measured_friction_factor=here.flow.friction_factor * measured / friction if friction else None,
        measured_friction_head=measured / solution.weight,
        plausible=plausible,
    )


def calibration_of(gauged: Gauged, other: Gauged | None, words: Wording) -> Calibration | None:
    if not gauged.used:
        return None
    fluid, read = gauged.study.fluid, other or gauged
    seen = {each.pipe for gauge in read.gauges for each in gauge.seen(gauge.at_reading(fluid.at()))}
    runs = [pipe for pipe in read.gauges[0].study.pipework.pipes if pipe in seen] or [read.gauges[0].pipe]
    return Calibration(
        consistency_factor=fluid.consistency_factor,
        turbulent_factor=fluid.turbulent_factor,
        readings=gauged.used,
        line=other.study.line.name if other else None,
        pipe=pipe_designation(max(runs, key=lambda pipe: pipe.length).spec, words),
        length=sum(pipe.length for pipe in runs),
    )


def accuracy_of(measurements: Sequence[MeasurementResult]) -> Accuracy | None:
    """Over the readings that show a loss."""
    pairs = [
        (each.measured_loss, each.predicted_loss)
        for each in measurements
        if min(each.measured_loss, each.predicted_loss) > 0
    ]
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
