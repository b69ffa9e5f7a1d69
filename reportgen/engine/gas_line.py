"""Works out a gas line from end to end."""

from reportgen.advice.remedy_search import Situation
from reportgen.case.price_list import PriceList
from reportgen.checks.check import line_verdict
from reportgen.checks.gas import GasVelocity
from reportgen.engine.checks import check_result, worked_checks
from reportgen.engine.parts_list import items_of, on_prices, parts_of
from reportgen.engine.remarks import on_ends, on_fittings
from reportgen.engine.route import fluid_result, pipe_result, route_of
from reportgen.engine.worksheets import Sheets, first_of_each_kind
from reportgen.formula.formula import note
from reportgen.hydraulics.components.equipment import Equipment
from reportgen.hydraulics.components.pipe import Pipe, cross_section
from reportgen.hydraulics.gas_study import GasStudy, Passage
from reportgen.language.wording import Wording
from reportgen.message_types import Detail, RuleOfUse
from reportgen.physics import gas, pressure
from reportgen.results.line import LineResult
from reportgen.results.route import PipeResult
from reportgen.units import ATMOSPHERE


def calculate_gas(study: GasStudy, prices: PriceList, words: Wording) -> tuple[Situation, LineResult]:
    line, items = study.line, items_of(study.pipework, prices)
    passages, inlet, sheets = study.passages, study.inlet, Sheets()
    sheet = sheets.new("gas")
    if not study.from_inlet:
        note(sheet, "work.gas-inlet-iterated", pressure=inlet)
    fluid, flow = study.properties(inlet, sheet), study.inlet_flow(inlet, sheet)
    mass_flow = gas.MASS_FLOW(sheet, rho=fluid.density, Q=flow)
    worked: list[Pipe | Equipment] = [*first_of_each_kind(study.pipework.pipes), *study.pipework.equipment]
    for component in worked:
        sheet, passage = sheets.new_for(component), passages[component.position]
        if isinstance(component, Pipe):
            cross_section(component.given, sheet)
        known = passage.inlet if study.from_inlet else passage.outlet
        study.passage(component, known, fluid, flow, inlet, sheet)

    pipes = tuple(_pipe_result(study, passage, words) for passage in passages if passage.losses)
    friction, fittings = sum(pipe.friction_loss for pipe in pipes), sum(pipe.fitting_loss for pipe in pipes)
    equipment = sum((passage.loss for passage in passages if not passage.losses), 0.0)
    sheet = sheets.new("balance", kind="balance")
    loss = pressure.TOTAL_LOSS(sheet, dp_f=friction, dp_z=fittings, dp_e=equipment)
    ends = {"p_out": line.outlet_pressure, "p_in": line.inlet_pressure}
    required = pressure.REQUIRED_PRESSURE(sheet, dp_loss=loss, dp_s=study.static_pressure, **ends)
    outcomes = worked_checks(study, sheets) if line.checks else []
    velocity_check = GasVelocity().test(study)
    warnings = [velocity_check.finding] if velocity_check.is_flagged and not line.checks else []
    biogas = [RuleOfUse("remark.biogas")] if study.gas.gas == "biogas" else []
    notes = [Detail("remark.isothermal"), *biogas, *on_ends(study.pipework), *on_prices(items)]
    conditions = on_fittings(study.pipework, "condensate-trap") if line.checks else ()
    result = LineResult(
        name=line.name,
        verdict=line_verdict(outcomes),
        checks=tuple(check_result(outcome, line, words) for outcome in outcomes),
        warnings=tuple(map(words.phrase, warnings)),
        remarks=tuple(map(words.phrase, notes)),
        conditions=tuple(map(words.phrase, conditions)),
        sheets=sheets.finished(),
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
        route=tuple(route_of(study.pipework, pipes, pumps=())),
        length=study.pipework.length,
    )
    return Situation(study, outcomes), result


def _pipe_result(study: GasStudy, passage: Passage, words: Wording) -> PipeResult:
    """Return the pipe with the flow and velocity at its start, and losses that include the expansion."""
    assert passage.losses
    velocity = study.velocity(passage, passage.inlet)
    flow = velocity * passage.losses.pipe.section.area
    return pipe_result(passage.losses, words, flow, velocity, passage.inlet - ATMOSPHERE, passage.expansion)
