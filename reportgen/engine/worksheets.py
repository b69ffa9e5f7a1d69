"""Writes out the calculation of a liquid design, by running its formulas again with a worksheet."""

from collections.abc import Iterable, Iterator, Sequence

from reportgen.case.fluids import Dilutable
from reportgen.case.route import DisplacementPump
from reportgen.checks.check import note_worst
from reportgen.checks.waves import work_by_hand
from reportgen.formula.formula import Worksheet, note
from reportgen.hydraulics.components.equipment import Equipment
from reportgen.hydraulics.components.pipe import Pipe, cross_section
from reportgen.hydraulics.drive import Load, power_needed
from reportgen.hydraulics.liquid_study import LiquidStudy
from reportgen.hydraulics.losses import pipe_losses
from reportgen.hydraulics.pump_curve import derating_of
from reportgen.hydraulics.settling import settling_velocities
from reportgen.hydraulics.solution import Solution
from reportgen.hydraulics.solver import work_balance
from reportgen.hydraulics.transient.events import transient_of
from reportgen.hydraulics.water_hammer import imag_surge
from reportgen.messages import Message
from reportgen.physics import pumps
from reportgen.results.worked import Sheet, SheetKind

# Among branches, at most this many pipes are worked out.
_MOST_WORKED = 4


class _PlacedSheet(Worksheet):
    """A worksheet with the `kind` and `position` that its finished `Sheet` will have."""

    def __init__(self, title: Message, kind: SheetKind | None, position: int | None = None) -> None:
        super().__init__(title)
        self.kind, self.position = kind, position


def new_sheet(title: str, kind: SheetKind | None = None, **values: object) -> Worksheet:
    """Return an empty worksheet that is headed by the message `sheet.<title>` with these values."""
    return _PlacedSheet(Message(f"sheet.{title}", **values), kind)


def sheet_for(component: Pipe | Equipment) -> Worksheet:
    if isinstance(component, Pipe):
        return _PlacedSheet(Message("sheet.pipe", pipe=component.label), "pipe", component.position)
    return _PlacedSheet(Message("sheet.equipment", name=component.name), "equipment", component.position)


def finished(sheets: Iterable[Worksheet]) -> tuple[Sheet, ...]:
    """Return the sheets that have entries, as plain data."""
    results = []
    for sheet in sheets:
        place = (sheet.kind, sheet.position) if isinstance(sheet, _PlacedSheet) else (None, None)
        if sheet.entries:
            results.append(Sheet(sheet.title, tuple(sheet.entries), *place))
    return tuple(results)


def first_of_each_kind(pipes: Iterable[Pipe]) -> list[Pipe]:
    kinds: dict[object, Pipe] = {}
    for pipe in pipes:
        kinds.setdefault((pipe.section, pipe.share), pipe)
    return list(kinds.values())


def _worked_pipes(solution: Solution) -> Sequence[Pipe]:
    """Return one pipe of each kind on the governing path, turned in the direction of its flow.

    A pipe whose flow is at the jump in friction is left out, since no formula gives its loss.
    """
    pipework = solution.pipework
    if pipework.has_branches and not solution.delivers:
        return ()
    pipes = (
        pipe for pipe in pipework.pipes_on(solution.governing_path) if pipe.position not in solution.jumps
    )
    kinds = first_of_each_kind(pipe if solution.flows[pipe.position] > 0 else pipe.reversed for pipe in pipes)
    return kinds[:_MOST_WORKED] if pipework.has_branches else kinds


def loss_sheets(study: LiquidStudy) -> Iterator[Worksheet]:
    """Yield the sheets on the fluid, the flow of a displacement pump, and the losses."""
    expected, pipework = study.expected, study.pipework
    yield (sheet := new_sheet("fluid"))
    if isinstance(fluid := study.line.fluid, Dilutable):
        fluid.as_pumped(fluid.undiluted.dry_matter, sheet)
    study.fluid.at(sheet=sheet)
    for pump in pipework.set_flow_pumps[:1]:
        if isinstance(pump.given, DisplacementPump) and pump.given.displacement:
            yield (sheet := new_sheet("flow"))
            pumps.DISPLACED_FLOW(sheet, V_r=pump.given.displacement, N=pump.given.speed)
    for pipe in _worked_pipes(expected):
        yield (sheet := sheet_for(pipe))
        cross_section(pipe.given, sheet)
        flow = abs(expected.flows[pipe.position])
        pipe_losses(pipe, study.properties.rheology, flow, study.line.method, sheet)
    for piece in pipework.equipment:
        yield (sheet := sheet_for(piece))
        piece.loss(abs(expected.flows[piece.position]), sheet)


def balance_sheet(study: LiquidStudy) -> Worksheet:
    sheet = new_sheet("balance", kind="balance")
    if len(study.pipework.pipes) > 1:
        note(sheet, "work.sums")
    work_balance(study.expected, sheet)
    return sheet


def pump_sheets(study: LiquidStudy) -> Iterator[Worksheet]:
    for duty in study.expected.duties if study.expected.delivers else ():
        if duty.flow:
            yield (sheet := new_sheet("pump", pump=duty.pump.label))
            if curve := study.installation.curves.get(duty.pump):
                code = "work.duty-point" if study.pipework.fixed_flow is None else "work.booster"
                note(sheet, code, flow=duty.flow)
                curve.pressure(duty.flow, study.properties.rheology.density, study.gravity, sheet)
            duty.shaft_power(sheet)
            if not study.line.checks:
                duty.npsh_available(sheet)


def limit_sheets(study: LiquidStudy) -> Iterator[Worksheet]:
    """Yield the limits that the keys of a line without checks ask for, which get no verdict."""
    line, last = study.line, study.pipework.pipes[-1]
    if line.particle:
        yield (sheet := new_sheet("min-velocity"))
        settling_velocities(study, line.particle, study.properties, last, sheet)
    if closure := transient_of(study, "closure"):
        yield (sheet := new_sheet("surge"))
        work_by_hand(study, closure, sheet)
    elif line.gives("closing_time") and study.expected.delivers and not last.is_suction:
        yield (sheet := new_sheet("surge"))
        imag_surge(study.expected, last, sheet)


def drive_sheet(study: LiquidStudy, peak: Load) -> Worksheet:
    scenario, pump, fluid = peak.scenario, peak.duty.pump, peak.scenario.fluid.rheology
    sheet = new_sheet("drive", pump=pump.label)
    if peak.at_relief and pump.is_displacement:
        note(sheet, "work.at-relief", pressure=peak.pressure)
    else:
        note_worst(sheet, scenario, pump)
    if (curve := scenario.installation.curves.get(pump)) and curve.derating:
        derating_of(study.installation.curves[pump], fluid, sheet)
        curve.pressure(peak.duty.flow, fluid.density, study.gravity, sheet)
    power_needed(pump, peak.shaft_power(sheet), sheet)
    if pump.given.drive == "tractor":
        note(sheet, "work.pto", share=pumps.PTO_SHARE)
    return sheet
