"""Works out a gas line from end to end."""

from reportgen.case.prices import PriceList
from reportgen.checks.check import Outcome, line_verdict
from reportgen.checks.gas import GasVelocity
from reportgen.engine import remarks
from reportgen.engine.checks import check_result, worked_checks
from reportgen.engine.conditions import on_fittings
from reportgen.engine.parts_list import items_of, on_prices, parts_of
from reportgen.engine.route import fluid_result, pipe_result, route_of
from reportgen.engine.worksheets import finished, first_of_each_kind, new_sheet, sheet_for
from reportgen.formula.formula import Worksheet, note
from reportgen.hydraulics.components.pipe import cross_section
from reportgen.hydraulics.gas_study import GasStudy, Passage
from reportgen.language.wording import Wording
from reportgen.message_types import Detail, RuleOfUse
from reportgen.physics import gas, pressure
from reportgen.results.line import LineResult
from reportgen.results.route import PipeResult
from reportgen.units import ATMOSPHERE


def calculate_gas(study: GasStudy, prices: PriceList, words: Wording) -> tuple[LineResult, list[Outcome]]:
    line, items = study.line, items_of(study.pipework, prices)
    passages, inlet = study.passages, study.inlet
    sheets = [new_sheet("gas")]
    if not study.from_inlet:
        note(sheets[0], "work.gas-inlet-iterated", pressure=inlet)
    fluid, flow = study.properties(inlet, sheets[0]), study.inlet_flow(inlet, sheets[0])
    mass_flow = gas.MASS_FLOW(sheets[0], rho=fluid.density, Q=flow)
    for pipe in first_of_each_kind(study.pipework.pipes):
        sheets.append(sheet_for(pipe))
        cross_section(pipe.given, sheets[-1])
        _work_passage(study, passages[pipe.position], sheets[-1])
    for piece in study.pipework.equipment:
        sheets.append(sheet_for(piece))
        _work_passage(study, passages[piece.position], sheets[-1])

    pipes = tuple(_pipe_result(study, passage, words) for passage in passages if passage.losses)
    friction, fittings = sum(pipe.friction_loss for pipe in pipes), sum(pipe.fitting_loss for pipe in pipes)
    equipment = sum((passage.loss for passage in passages if not passage.losses), 0.0)
    sheets.append(sheet := new_sheet("balance", kind="balance"))
    loss = pressure.TOTAL_LOSS(sheet, dp_f=friction, dp_z=fittings, dp_e=equipment)
    ends = {"p_out": line.outlet_pressure, "p_in": line.inlet_pressure}
    required = pressure.REQUIRED_PRESSURE(sheet, dp_loss=loss, dp_s=study.static_pressure, **ends)
    outcomes = worked_checks(study, sheets) if line.checks else []
    velocity_check = GasVelocity().test(study)
    biogas = [RuleOfUse("remark.biogas")] if study.gas.gas == "biogas" else []
    notes = [Detail("remark.isothermal"), *biogas, *remarks.on_ends(study.pipework), *on_prices(items)]
    conditions = on_fittings(study.pipework, "condensate-trap") if line.checks else ()
    result = LineResult(
        name=line.name,
        verdict=line_verdict(outcomes),
        checks=tuple(check_result(outcome, line, words) for outcome in outcomes),
        warnings=(words.phrase(velocity_check.finding),)
        if velocity_check.is_flagged and not line.checks
        else (),
        remarks=tuple(map(words.phrase, notes)),
        conditions=tuple(map(words.phrase, conditions)),
        sheets=finished(sheets),
        parts=parts_of(items, words),
        flow=flow,
        duty="steady",
        friction_loss=friction,
        fitting_loss=fittings,
        equipment_loss=equipment,
        static_pressure=study.static_pressure,
        required_pressure=required,
        fluid=fluid_result(fluid),
        methods={"auto": friction},
        pipes=pipes,
        mass_flow=mass_flow,
        inlet_pressure=inlet - ATMOSPHERE,
        outlet_pressure=passages[-1].outlet - ATMOSPHERE,
        given=line,
        route=route_of(study.pipework, pipes),
        length=study.pipework.length,
    )
    return result, outcomes


def _work_passage(study: GasStudy, passage: Passage, sheet: Worksheet) -> None:
    known = passage.inlet if study.from_inlet else passage.outlet
    inlet = study.inlet
    study.passage(passage.component, known, study.properties(inlet), study.inlet_flow(inlet), inlet, sheet)


def _pipe_result(study: GasStudy, passage: Passage, words: Wording) -> PipeResult:
    """Return the pipe with the flow and velocity at its start, and losses that include the expansion."""
    assert passage.losses
    velocity = study.velocity(passage, passage.inlet)
    return pipe_result(
        passage.losses,
        words,
        flow=velocity * passage.losses.pipe.section.area,
        velocity=velocity,
        start_pressure=passage.inlet - ATMOSPHERE,
        expansion=passage.expansion,
    )
