"""The worked calculation of a liquid line. It runs the formulas of the result again, with a sheet."""

from collections.abc import Iterable, Iterator, Sequence

from reportgen.case.fluids import Dilutable
from reportgen.case.route import DisplacementPump
from reportgen.checks.check import note_worst
from reportgen.checks.surge import work_by_hand
from reportgen.formula.formula import Worksheet, note
from reportgen.hydraulics.drive import Load, power_needed
from reportgen.hydraulics.layout import Run, cross_section
from reportgen.hydraulics.liquid_study import LiquidStudy
from reportgen.hydraulics.losses import equipment_loss, run_losses
from reportgen.hydraulics.network.operation import NetworkOperation
from reportgen.hydraulics.operation import Operation
from reportgen.hydraulics.settling import settling_velocities
from reportgen.hydraulics.transient.events import transient_of
from reportgen.hydraulics.viscous_pump import derating_of
from reportgen.hydraulics.water_hammer import imag_surge
from reportgen.messages import Message
from reportgen.physics import pressure, pumps
from reportgen.results.worked import Sheet

_MOST_WORKED = 4


def sheet(code: str, /, **values: object) -> Worksheet:
    return Worksheet(Message(f"sheet.{code}", **values))


def finished(sheets: Iterable[Worksheet]) -> tuple[Sheet, ...]:
    return tuple(Sheet(page.title, tuple(page.entries)) for page in sheets if page.entries)


def first_of_each_kind(runs: Sequence[Run]) -> list[Run]:
    kinds: dict[object, Run] = {}
    for run in runs:
        kinds.setdefault((run.section, run.share), run)
    return list(kinds.values())


def _worked_runs(operation: Operation) -> Sequence[Run]:
    """Of a network, those on its governing path that have their loss from the formulas."""
    if not isinstance(operation, NetworkOperation):
        return operation.layout.runs if operation.flow else ()
    if not operation.delivers:
        return ()
    layout, steps = (
        operation.layout,
        (it for it in operation.governing_path if it.position not in operation.solution.jumps),
    )
    runs = [
        run if it.is_forward else layout.turned(run)
        for it in steps
        if isinstance(run := layout.stages[it.position], Run)
    ]
    return first_of_each_kind(runs)[:_MOST_WORKED]


def hydraulic_sheets(study: LiquidStudy) -> Iterator[Worksheet]:
    operation, layout = study.expected, study.layout
    yield (page := sheet("fluid"))
    if isinstance(fluid := study.line.fluid, Dilutable):
        fluid.as_pumped(fluid.undiluted.dry_matter, page)
    study.fluid.at(sheet=page)
    for station in layout.displacers[:1]:
        if isinstance(station.pump, DisplacementPump) and station.pump.displacement:
            yield (page := sheet("flow"))
            pumps.DISPLACED_FLOW(page, V_r=station.pump.displacement, N=station.pump.speed)
    for run in first_of_each_kind(_worked_runs(operation)):
        yield (page := sheet("pipe", pipe=run.label))
        cross_section(run.pipe, page)
        run_losses(run, study.properties.rheology, operation.rate(run), study.line.method, page, page)
    for apparatus in layout.apparatus:
        yield (page := sheet("equipment", name=apparatus.equipment.equipment))
        equipment_loss(apparatus, operation.rate(apparatus), page)
    if not isinstance(operation, NetworkOperation):
        yield _balance_sheet(study)
    yield from _pump_sheets(study)


def _balance_sheet(study: LiquidStudy) -> Worksheet:
    operation, layout, page = study.expected, study.layout, sheet("balance")
    if len(layout.runs) > 1:
        note(page, "work.sums")
    if layout.runs_by_itself and operation.duty == "steady":
        operation.loss(page)
        ends = {"p_in": study.line.inlet_pressure, "p_out": study.line.outlet_pressure}
        pressure.AVAILABLE_PRESSURE(page, dp_s=operation.static_pressure(page), **ends)
        note(page, "work.by-itself", flow=operation.flow)
        if operation.slack_loss:
            note(page, "remark.slack", pressure=operation.slack_loss)
    else:
        operation.required_pressure(page)
    return page


def _pump_sheets(study: LiquidStudy) -> Iterator[Worksheet]:
    operation, layout = study.expected, study.layout
    for pump in (it for it in operation.pumps if operation.delivers and it.flow):
        yield (page := sheet("pump", pump=pump.station.label))
        if curve := study.installation.curves.get(pump.station):
            note(page, "work.duty-point" if layout.fixed_flow is None else "work.booster", flow=pump.flow)
            curve.pressure(pump.flow, study.properties.rheology.density, study.gravity, page)
        pump.shaft_power(page)
        if not study.line.checks:
            operation.npsh_available(pump.station, page)


def limit_sheets(study: LiquidStudy) -> Iterator[Worksheet]:
    """For a calculation that is not a design: the limits that its keys ask for, without a verdict."""
    line, run = study.line, study.layout.runs[-1]
    if line.particle:
        yield (page := sheet("min-velocity"))
        settling_velocities(study, line.particle, study.properties, run, page)
    if closure := transient_of(study, "closure"):
        yield (page := sheet("surge"))
        work_by_hand(study, closure, page)
    elif line.gives("closing_time") and study.expected.delivers and not run.is_suction:
        yield (page := sheet("surge"))
        imag_surge(study.expected, run, page)


def drive_sheet(study: LiquidStudy, peak: Load) -> Worksheet:
    scenario, duty = peak.scenario, peak.duty
    page = sheet("drive", pump=duty.station.label)
    if peak.at_relief and duty.station.pump.pump == "displacement":
        note(page, "work.at-relief", pressure=peak.pressure)
    else:
        note_worst(page, scenario, duty.station)
    if (curve := scenario.installation.curves.get(duty.station)) and curve.derating:
        derating_of(study.installation.curves[duty.station], scenario.fluid.rheology, page)
        curve.pressure(duty.flow, scenario.fluid.rheology.density, study.gravity, page)
    power_needed(duty.station.pump, peak.shaft_power(page), page)
    if duty.station.pump.drive == "tractor":
        note(page, "work.pto", share=pumps.PTO_SHARE)
    return page
