"""Works out a liquid line from end to end."""

from dataclasses import replace

from reportgen.case.fluids import Slurry
from reportgen.case.line import Line
from reportgen.catalog.slurries import sources_for
from reportgen.checks.check import exceeds, verdict_of
from reportgen.checks.data_range import fluid_range
from reportgen.checks.pumping import no_duty_point
from reportgen.errors import Unsolvable
from reportgen.hydraulics.calibration import calibrate, explains
from reportgen.hydraulics.gauges import Gauge
from reportgen.hydraulics.liquid import FluidModel, plain_water
from reportgen.hydraulics.liquid_study import LiquidStudy
from reportgen.hydraulics.losses import RunLosses, cached_pipe_flow
from reportgen.hydraulics.operation import PumpDuty
from reportgen.hydraulics.settling import particle_of, settling_velocities
from reportgen.hydraulics.water_hammer import wave_speed
from reportgen.messages import Message
from reportgen.physics.friction import critical_velocity, methods_for
from reportgen.physics.rheology import Rheology
from reportgen.results.fill import remarks, worksheets
from reportgen.results.fill.measurements import accuracy_of, measurement_result
from reportgen.results.fill.verdict import checked
from reportgen.results.model import (
    Calibration,
    FluidResult,
    LineResult,
    MeasurementResult,
    PipeResult,
    PumpResult,
)

# A reading that exceeds the prediction by less is not held against a design without margin.
_GAUGE_ERROR = 0.05
# A rheogram that scatters more around its model uses up the default margin by itself.
_POOR_FIT = 0.25


def calculate_liquid(line: Line, gravity: float, energy_price: float | None) -> LineResult:
    study = LiquidStudy(line, gravity)
    if any(line.method not in methods_for(fluid.rheology) for fluid in study.fluids):
        raise Unsolvable("input.nakamura-yield")
    gauges = [Gauge(study, row) for row in line.measurements]
    original = study.fluid
    plausible = [gauge.is_plausible(original) for gauge in gauges]
    usable = [gauge for gauge, fits in zip(gauges, plausible, strict=True) if fits and line.calibrate]
    calibration = None
    if usable:
        study = LiquidStudy(line, gravity, calibrate(original, usable))
        calibration = Calibration(
            consistency_factor=study.fluid.consistency_factor,
            turbulent_factor=study.fluid.turbulent_factor,
            readings=len(usable),
        )
        plausible = [
            fits and explains(study.fluid, gauge) for gauge, fits in zip(gauges, plausible, strict=True)
        ]
    measurements = tuple(
        measurement_result(gauge, study.fluid, original, fits)
        for gauge, fits in zip(gauges, plausible, strict=True)
    )
    operation = study.expected

    sheets = [*worksheets.hydraulic_sheets(study), worksheets.sheet("energy")]
    energy = worksheets.energy(study, energy_price, sheets[-1])
    warnings = _warnings(study, measurements, calibration)
    if line.checks:
        checks = checked(study, sheets)
    else:
        sheets += worksheets.limit_sheets(study)
        # A flow that is no duty point is never passed off as one.
        checks = () if operation.delivers else (replace(no_duty_point(operation), whole=line.name),)
    return LineResult(
        name=line.name,
        verdict=verdict_of(
            [*(check.status for check in checks), *["warn"] * (line.checks and bool(warnings))]
        ),
        checks=checks,
        sheets=tuple(sheet for sheet in sheets if sheet.entries),
        warnings=warnings,
        remarks=tuple(dict.fromkeys(remarks.on_liquid(study))),
        flow=operation.flow,
        duty=operation.duty,
        friction_loss=operation.friction_loss,
        fitting_loss=operation.fitting_loss,
        equipment_loss=operation.equipment_loss,
        static_pressure=operation.static_pressure(),
        required_pressure=operation.required_pressure(),
        fluid=fluid_result(study.properties.rheology),
        methods={
            method: _friction(study, study.properties.rheology, method)
            for method in methods_for(study.properties.rheology)
        },
        pipes=tuple(_pipe_result(study, each) for each in operation.runs),
        pumps=tuple(_pump_result(pump, operation.weight) for pump in operation.pumps),
        water_friction_loss=_friction(study, plain_water(study.properties.temperature).rheology, "auto"),
        sources=_by_source(study),
        energy=energy,
        measurements=measurements,
        accuracy=accuracy_of(measurements),
        calibration=calibration,
        mass_flow=operation.flow * study.properties.rheology.density,
        inlet_pressure=line.inlet_pressure,
        outlet_pressure=line.outlet_pressure,
        study=study,
    )


def _warnings(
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


def _friction(study: LiquidStudy, fluid: Rheology, method: str) -> float:
    """Of all pipes, at the flow that the line has."""
    return sum(
        cached_pipe_flow(fluid, each.run.section, each.flow.velocity, method).gradient * each.run.pipe.length
        for each in study.expected.runs
    )


def _by_source(study: LiquidStudy) -> dict[str, float]:
    """The friction loss by each published source for this animal that reaches this dry matter."""
    slurry = study.line.fluid
    if not isinstance(slurry, Slurry):
        return {}
    return {
        name: _friction(
            study, FluidModel(slurry.model_copy(update={"source": name})).at().rheology, study.line.method
        )
        for name, source in sources_for(slurry.animal).items()
        if source.allowed[0] <= slurry.dry_matter <= source.allowed[1]
    }


def _pipe_result(study: LiquidStudy, losses: RunLosses) -> PipeResult:
    run, flow, fluid = losses.run, losses.flow, study.properties.rheology
    particle = particle_of(study.line)
    calculated, tabulated = (
        settling_velocities(study, particle, study.properties, run) if particle else (None, None)
    )
    return PipeResult(
        name=run.name,
        length=run.pipe.length,
        bore=run.section.diameter,
        flow=study.expected.flow * run.share,
        velocity=flow.velocity,
        reynolds=flow.reynolds,
        regime=flow.regime,
        friction_factor=flow.friction_factor,
        gradient=flow.gradient,
        friction_loss=losses.friction,
        fitting_loss=losses.fitting_loss,
        fittings=losses.fittings,
        start_pressure=study.expected.stage_pressures[run.position],
        wall_shear_rate=flow.wall_shear_rate,
        apparent_viscosity=max(fluid.viscosity(flow.wall_shear_rate), fluid.least_viscosity)
        if flow.wall_shear_rate
        else None,
        critical_velocity=critical_velocity(fluid, run.section, study.line.method),
        deposition_velocity=calculated,
        eckstaedt_velocity=tabulated,
        wave_speed=wave_speed(run, fluid.density),
        losses=losses,
    )


def _pump_result(pump: PumpDuty, weight: float) -> PumpResult:
    return PumpResult(
        name=pump.station.name,
        flow=pump.flow,
        pressure=pump.pressure,
        head=pump.pressure / weight,
        efficiency=pump.efficiency,
        shaft_power=pump.shaft_power(),
        npsh_available=pump.npsh_available,
        npsh_required=pump.npsh_required,
    )
