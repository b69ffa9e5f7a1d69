"""Works out a liquid line from end to end."""

from collections.abc import Mapping
from dataclasses import replace
from functools import partial

from reportgen.advice.closing_time import specifies_closing
from reportgen.advice.parts import closing_items
from reportgen.case.flat_network import FlatNetwork
from reportgen.case.fluids import Slurry
from reportgen.case.model import Case
from reportgen.catalog.slurries import sources_for
from reportgen.checks.check import line_verdict
from reportgen.checks.pumping import no_duty_point
from reportgen.engine import remarks, worksheets
from reportgen.engine.band import band_of, delivery_of
from reportgen.engine.checks import check_results, worked_checks
from reportgen.engine.conditions import conditions_of
from reportgen.engine.design_curves import design_curves
from reportgen.engine.energy import energy_of, with_purchase
from reportgen.engine.line_curves import liquid_curves
from reportgen.engine.measurements import accuracy_of, calibration_of, measurement_result
from reportgen.engine.parts_list import line_items, on_prices, parts_of
from reportgen.engine.route import fluid_result, pipe_result, route_of
from reportgen.engine.specification import specification
from reportgen.engine.transients import transient_results
from reportgen.engine.warnings import warnings_on
from reportgen.hydraulics.calibration import Gauged
from reportgen.hydraulics.drive import Load, peak_loads, power_to_have
from reportgen.hydraulics.duty_point import capacity
from reportgen.hydraulics.liquid import FluidModel, plain_water
from reportgen.hydraulics.liquid_study import LiquidStudy
from reportgen.hydraulics.losses import RunLosses, cached_pipe_flow
from reportgen.hydraulics.operation import Operation, PumpDuty
from reportgen.hydraulics.settling import settling_velocities
from reportgen.hydraulics.water_hammer import wave_speed
from reportgen.language.wording import Wording
from reportgen.messages import Message
from reportgen.physics.friction import critical_velocity, methods_for
from reportgen.physics.rheology import Rheology
from reportgen.results.line import LineResult, OwnFluidData, Scenario
from reportgen.results.route import PipeResult, PumpResult


def calculate_liquid(
    gauged: Gauged, other: Gauged | None, case: Case, drives: Mapping[int, float], words: Wording
) -> LineResult:
    """Without its advice. `other` is the line that calibrates this one, and `drives` has its engines."""
    study, calibration = gauged.study, calibration_of(gauged, other, words)
    line = study.line
    measurements = tuple(
        measurement_result(gauge, gauged.measured.fluid, fits)
        for gauge, fits in zip(gauged.gauges, gauged.plausible, strict=True)
    )
    operation, rheology = study.expected, study.properties.rheology

    sheets = [*worksheets.hydraulic_sheets(study), worksheets.sheet("energy")]
    items = line_items(study.layout, case.origin.prices)
    if specifies_closing(study):
        items += closing_items(study.layout, study.closing_time, case.origin.prices)
    parts = parts_of(items, words)
    is_free = not study.layout.stations and not study.lacks_pump
    energy = with_purchase(energy_of(study, case, drives, sheets[-1]), parts, case, is_free)
    methods = {method: _friction(study, rheology, method) for method in methods_for(rheology)}
    warnings = warnings_on(study, measurements, calibration)
    if other and other.used and not all(other.plausible):
        warnings += (Message("remark.calibrator-in-doubt", line=other.study.line.name),)
    if line.checks:
        checks = worked_checks(study, sheets)
    else:
        sheets += worksheets.limit_sheets(study)
        # A flow that is no duty point is never passed off as one.
        checks = [] if operation.delivers else [no_duty_point(operation)]
    peaks = peak_loads(study) if line.checks else {}
    sheets += (worksheets.drive_sheet(study, peak) for peak in peaks.values())
    pipes = tuple(_pipe_result(study, each, words) for each in operation.runs)
    pumps = tuple(_pump_result(study, pump, peaks.get(pump.station), words) for pump in operation.pumps)
    notes = [*remarks.on_liquid(study), *remarks.on_certainty(study, methods), *on_prices(items)]
    delivery = delivery_of(study)
    return LineResult(
        name=line.name,
        verdict=line_verdict(checks, line.checks and bool(warnings)),
        checks=check_results(checks, study, words),
        warnings=tuple(map(words.phrase, warnings)),
        remarks=tuple(map(words.phrase, dict.fromkeys(notes))),
        sheets=worksheets.finished(sheets),
        parts=parts,
        flow=operation.flow,
        mass_flow=operation.flow * rheology.density,
        duty=operation.duty,
        friction_loss=operation.friction_loss,
        fitting_loss=operation.fitting_loss,
        equipment_loss=operation.equipment_loss,
        static_pressure=operation.static_pressure(),
        slack_loss=operation.slack_loss,
        required_pressure=operation.required_pressure(),
        band=band_of(study),
        inlet_pressure=line.inlet_pressure,
        outlet_pressure=line.outlet_pressure,
        shaft_power=operation.shaft_power if operation.delivers else None,
        fluid=replace(fluid_result(rheology), dry_matter=study.properties.dry_matter),
        methods=methods,
        pipes=pipes,
        pumps=pumps,
        water_friction_loss=_friction(study, plain_water(study.properties.temperature).rheology, "auto"),
        sources=_by_source(study),
        energy=energy,
        transients=transient_results(study, words),
        conditions=tuple(map(words.phrase, conditions_of(study, checks, delivery))),
        delivery=delivery,
        closing_time=study.closing_time,
        opens_relief=operation.opens_relief,
        capacity=None
        if study.layout.stations or not line.checks or isinstance(line, FlatNetwork)
        else capacity(operation),
        measurements=measurements,
        accuracy=accuracy_of(measurements),
        calibration=calibration,
        given=line,
        route=route_of(study.layout, pipes, pumps),
        length=study.layout.length,
        own_data=_own_data(study.fluid),
        delivers=operation.delivers,
        target=study.layout.target,
        hydraulic_power=operation.hydraulic_power,
        scenarios=tuple(map(_scenario, study.scenarios)) if line.checks or line.range else (),
        _trace_curves=partial(liquid_curves, study),
        _trace_design_curves=partial(design_curves, study),
    )


def _own_data(fluid: FluidModel) -> OwnFluidData:
    if fluid.rheogram:
        return OwnFluidData(fluid.rheogram.fits, fluid.rheogram.fit)
    return OwnFluidData(table=tuple(fluid.table.items()))


def _scenario(operation: Operation) -> Scenario:
    delivers = operation.delivers
    return Scenario(
        dry_matter=operation.fluid.dry_matter,
        temperature=operation.fluid.temperature,
        rheology=operation.fluid.rheology,
        margin=operation.margin,
        flow=operation.flow if delivers else None,
        loss=operation.loss() if delivers else None,
        required_pressure=operation.required_pressure() if delivers else None,
        peak_pressure=operation.peak_pressure if delivers else None,
        pump_pressures=tuple(pump.pressure for pump in operation.pumps) if delivers else (),
        opens_relief=delivers and operation.opens_relief,
    )


def _friction(study: LiquidStudy, fluid: Rheology, method: str) -> float:
    """Of all pipes, at the flow that the line has."""
    return sum(
        cached_pipe_flow(fluid, each.run.section, it.velocity, method).gradient
        * each.run.pipe.length
        / len(each.stretches)
        for each in study.expected.runs
        for it in each.stretches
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


def _pipe_result(study: LiquidStudy, losses: RunLosses, words: Wording) -> PipeResult:
    run, flow, fluid = losses.run, losses.flow, study.properties.rheology
    particle = study.line.settling_particle
    calculated, tabulated = (
        settling_velocities(study, particle, study.properties, run) if particle else (None, None)
    )
    shared = pipe_result(
        losses,
        words,
        flow=study.expected.flow_through(run),
        velocity=flow.velocity,
        start_pressure=study.expected.stage_pressures[run.position],
    )
    return replace(
        shared,
        wall_shear_rate=flow.wall_shear_rate,
        apparent_viscosity=max(fluid.viscosity(flow.wall_shear_rate), fluid.least_viscosity)
        if flow.wall_shear_rate
        else None,
        critical_velocity=critical_velocity(fluid, run.section, study.line.method),
        deposition_velocity=calculated,
        eckstaedt_velocity=tabulated,
        wave_speed=wave_speed(run, fluid.density),
    )


def _pump_result(study: LiquidStudy, pump: PumpDuty, peak: Load | None, words: Wording) -> PumpResult:
    power = peak.shaft_power() if peak else None
    return PumpResult(
        name=pump.station.name,
        flow=pump.flow,
        pressure=pump.pressure,
        head=pump.pressure / study.expected.weight,
        efficiency=pump.efficiency,
        shaft_power=pump.shaft_power(),
        npsh_available=pump.npsh_available,
        npsh_required=pump.npsh_required,
        peak_power=power,
        motor_power=None if power is None else power_to_have(pump.station.pump, power),
        specification=specification([study], pump.station.number, words),
    )
