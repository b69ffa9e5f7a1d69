"""The worked calculation of a liquid design. It runs the formulas of the result again, with a sheet."""

from collections.abc import Iterable, Iterator, Sequence

from reportgen.case.fluids import Dilutable
from reportgen.case.route import DisplacementPump
from reportgen.checks.check import note_worst
from reportgen.checks.waves import work_by_hand
from reportgen.formula.formula import Worksheet, note
from reportgen.hydraulics.components.pipe import Pipe, cross_section
from reportgen.hydraulics.drive import Load, power_needed
from reportgen.hydraulics.liquid_study import LiquidStudy
from reportgen.hydraulics.losses import pipe_losses
from reportgen.hydraulics.settling import settling_velocities
from reportgen.hydraulics.solution import Solution
from reportgen.hydraulics.solver import work_balance
from reportgen.hydraulics.transient.events import transient_of
from reportgen.hydraulics.viscous_pump import derating_of
from reportgen.hydraulics.water_hammer import imag_surge
from reportgen.messages import Message
from reportgen.physics import pumps
from reportgen.results.worked import Sheet

# Among branches, at most this many pipes are worked out.
_MOST_WORKED = 4


def sheet(code: str, /, **values: object) -> Worksheet:
    return Worksheet(Message(f"sheet.{code}", **values))


def finished(sheets: Iterable[Worksheet]) -> tuple[Sheet, ...]:
    return tuple(Sheet(page.title, tuple(page.entries)) for page in sheets if page.entries)


def first_of_each_kind(pipes: Iterable[Pipe]) -> list[Pipe]:
    kinds: dict[object, Pipe] = {}
    for pipe in pipes:
        kinds.setdefault((pipe.section, pipe.share), pipe)
    return list(kinds.values())


def _worked_pipes(solution: Solution) -> Sequence[Pipe]:
    """Return a pipe of each kind on the governing path, as the flow meets it, but none that is in a jump."""
    pipework = solution.pipework
    if pipework.has_branches and not solution.delivers:
        return ()
    pipes = (
        pipe for pipe in pipework.pipes_on(solution.governing_path) if pipe.position not in solution.jumps
    )
    as_met = first_of_each_kind(
        pipe if solution.flows[pipe.position] > 0 else pipe.reversed for pipe in pipes
    )
    return as_met[:_MOST_WORKED] if pipework.has_branches else as_met


def loss_sheets(study: LiquidStudy) -> Iterator[Worksheet]:
    """Yield the sheets on the fluid, the flow of a displacement pump, and the losses."""
    expected, pipework = study.expected, study.pipework
    yield (page := sheet("fluid"))
    if isinstance(fluid := study.line.fluid, Dilutable):
        fluid.as_pumped(fluid.undiluted.dry_matter, page)
    study.fluid.at(sheet=page)
    for pump in pipework.set_flow_pumps[:1]:
        if isinstance(pump.given, DisplacementPump) and pump.given.displacement:
            yield (page := sheet("flow"))
            pumps.DISPLACED_FLOW(page, V_r=pump.given.displacement, N=pump.given.speed)
    for pipe in _worked_pipes(expected):
        yield (page := sheet("pipe", pipe=pipe.label))
        cross_section(pipe.given, page)
        pipe_losses(
            pipe, study.properties.rheology, abs(expected.flows[pipe.position]), study.line.method, page
        )
    for piece in pipework.equipment:
        yield (page := sheet("equipment", name=piece.name))
        piece.loss(abs(expected.flows[piece.position]), page)


def balance_sheet(study: LiquidStudy) -> Worksheet:
    page = sheet("balance")
    if len(study.pipework.pipes) > 1:
        note(page, "work.sums")
    work_balance(study.expected, page)
    return page


def pump_sheets(study: LiquidStudy) -> Iterator[Worksheet]:
    for duty in study.expected.duties if study.expected.delivers else ():
        if duty.flow:
            yield (page := sheet("pump", pump=duty.pump.label))
            if curve := study.installation.curves.get(duty.pump):
                note(
                    page,
                    "work.duty-point" if study.pipework.fixed_flow is None else "work.booster",
                    flow=duty.flow,
                )
                curve.pressure(duty.flow, study.properties.rheology.density, study.gravity, page)
            duty.shaft_power(page)
            if not study.line.checks:
                duty.npsh_available(page)


def limit_sheets(study: LiquidStudy) -> Iterator[Worksheet]:
    """Yield the limits that the keys of a mere calculation ask for, without a verdict."""
    line, last = study.line, study.pipework.pipes[-1]
    if line.particle:
        yield (page := sheet("min-velocity"))
        settling_velocities(study, line.particle, study.properties, last, page)
    if closure := transient_of(study, "closure"):
        yield (page := sheet("surge"))
        work_by_hand(study, closure, page)
    elif line.gives("closing_time") and study.expected.delivers and not last.is_suction:
        yield (page := sheet("surge"))
        imag_surge(study.expected, last, page)


def drive_sheet(study: LiquidStudy, peak: Load) -> Worksheet:
    scenario, pump, fluid = peak.scenario, peak.duty.pump, peak.scenario.fluid.rheology
    page = sheet("drive", pump=pump.label)
    if peak.at_relief and pump.is_displacement:
        note(page, "work.at-relief", pressure=peak.pressure)
    else:
        note_worst(page, scenario, pump)
    if (curve := scenario.installation.curves.get(pump)) and curve.derating:
        derating_of(study.installation.curves[pump], fluid, page)
        curve.pressure(peak.duty.flow, fluid.density, study.gravity, page)
    power_needed(pump, peak.shaft_power(page), page)
    if pump.given.drive == "tractor":
        note(page, "work.pto", share=pumps.PTO_SHARE)
    return page
