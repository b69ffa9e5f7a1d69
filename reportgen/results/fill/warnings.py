"""What reaches the summary of a line beside its checks: doubts, and the conditions of its verdict."""

from collections.abc import Iterator, Mapping

from reportgen.case.flat_network import is_one_way
from reportgen.case.pipes import OwnPipe
from reportgen.case.route import CentrifugalPump
from reportgen.checks.check import exceeds
from reportgen.checks.data_range import fluid_range
from reportgen.hydraulics.layout import Layout, along_pipes
from reportgen.hydraulics.liquid_study import LiquidStudy
from reportgen.messages import Message
from reportgen.physics.pumps import HIGHEST_VISCOUS_NUMBER
from reportgen.results.measurements import (
    Calibration,
    MeasurementResult,
)

# A reading that exceeds the prediction by less is not held against a design without margin.
_GAUGE_ERROR = 0.05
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
    methods: Mapping[str, float],
) -> tuple[Message, ...]:
    """`methods` has the friction loss by each."""
    line, rheogram, warnings = study.line, study.fluid.rheogram, []
    if doubtful := [number for number, each in enumerate(measurements, 1) if not each.plausible]:
        warnings.append(Message("remark.implausible", numbers=doubtful[:20]))
    excesses = [each.measured_loss / each.predicted_loss - 1 for each in measurements if each.plausible]
    if line.checks and excesses and exceeds(max(excesses), max(line.loss_margin, _GAUGE_ERROR)):
        code = "remark.beyond-margin-calibrated" if calibration else "remark.beyond-margin"
        warnings.append(Message(code, excess=max(excesses), margin=line.loss_margin))
    if rheogram and (rheogram.fit.scatter or 0) > _POOR_FIT:
        warnings.append(Message("remark.poor-fit", scatter=rheogram.fit.scatter))
    elif rheogram and abs(rheogram.mismatch) > _MISFIT:
        side = "above" if rheogram.mismatch > 0 else "below"
        warnings.append(Message(f"remark.model-{side}", share=abs(rheogram.mismatch)))
    if (line.calibrate or study.fluid.given.calibrated_by) and not calibration:
        warnings.append(Message("remark.not-calibrated"))
    warnings += _imag_beyond_margin(study, methods)
    if calibration and study.expected.flow:
        laminar = max(study.expected.runs, key=lambda each: each.friction).flow.is_laminar
        if laminar and calibration.consistency_factor == 1 and calibration.turbulent_factor != 1:
            warnings.append(Message("remark.calibrated-elsewhere"))
    if not line.checks and (extrapolated := fluid_range(study)) and extrapolated.is_flagged:
        warnings.append(extrapolated.finding)
    if not line.checks and study.expected.duty == "transition":
        warnings.append(Message("finding.pump-duty.transition", value=study.expected.flow))
    specs = (spec for pipe in line.pipes if line.checks and isinstance(spec := pipe.pipe, OwnPipe))
    if any(it.surge_rating and it.surge_rating >= _LIKE_BURST * (it.rating or 0) for it in specs):
        warnings.append(Message("remark.burst-pressure"))
    if line.volume and line.volume.unit.dimension == "yearly-volume" and study.expected.flow:
        time = (line.pumped_volume or 0.0) / study.expected.flow
        warnings += [Message("remark.longer-than-a-year", time=time)] if time > _YEAR else []
    for station in study.layout.specified:
        unit = getattr(getattr(station.pump.power, "unit", None), "name", "")
        if unit in ("pk", "hp") and not station.pump.gives("drive"):
            warnings.append(Message("remark.which-drive", number=station.number))
    if line.checks and (lift := _priming_lift(study)) and not _has_foot_valve(study):
        warnings.append(Message("remark.priming", lift=lift))
    curves = (
        curve for it in (study.scenarios if line.checks else ()) for curve in it.installation.curves.values()
    )
    if any(curve.derating and curve.derating.number >= HIGHEST_VISCOUS_NUMBER for curve in curves):
        warnings.append(Message("remark.too-viscous"))
    return tuple(warnings)


def _imag_beyond_margin(study: LiquidStudy, methods: Mapping[str, float]) -> Iterator[Message]:
    """A gauge reading in the same regime has settled which method is right."""
    line, gauging = study.line, study.fluid.gauging
    if not (line.checks and line.fluid.IS_SLURRY and methods[line.method]) or (gauging and gauging.unseen):
        return
    excess = methods["imag"] / methods[line.method] - 1
    if exceeds(excess, max(line.loss_margin, _GAUGE_ERROR)):
        yield Message("remark.imag-beyond-margin", excess=excess, margin=line.loss_margin)


def conditions_of(study: LiquidStudy) -> Iterator[Message]:
    line = study.line
    if not line.checks:
        return
    if line.interlocked:
        yield Message("remark.condition.interlocked")
    elif line.closing_time:
        yield Message("remark.condition.closing-time", time=line.closing_time)
    if _priming_lift(study) and _has_foot_valve(study):
        yield Message("remark.condition.primed")
    yield from fitted(study.layout, "air-valve")
    if study.layout.specified:
        yield Message("remark.condition.specified")
    if study.expected.held_back and not line.is_sewer and not line.tapped_flow:
        yield Message("remark.condition.held-back", pressure=study.expected.held_back)


def fitted(layout: Layout, type: str) -> Iterator[Message]:
    """The checks count on air valves and traps, and only where they are."""
    places = {run: [share * run.pipe.length for share in run.places_of(type)] for run in layout.runs}
    if any(places.values()):
        yield Message(f"remark.condition.{type}", places=along_pipes(places))


def _priming_lift(study: LiquidStudy) -> float:
    """How far above its supply a first pump must draw that cannot draw air."""
    pumps = (it.pump for it in study.layout.centrifugals if not it.is_booster)
    return (
        suction_lift(study)
        if any(isinstance(it, CentrifugalPump) and not it.self_priming for it in pumps)
        else 0.0
    )


def suction_lift(study: LiquidStudy) -> float:
    if not (layout := study.layout).point_is_suction.any():
        return 0.0
    highest = float(layout.point_level[layout.point_is_suction].max())
    return max(highest - layout.supply_level(study.expected.weight), 0.0)


def _has_foot_valve(study: LiquidStudy) -> bool:
    """Higher up, a check valve would leave the pipe below it empty."""
    return all(is_one_way(run.pipe) for run in study.layout.intakes)
