"""Gathers the advice on a liquid line: other sizes, the reach of its pumps, and dilution."""

from contextlib import suppress

from reportgen.advice.design import Design
from reportgen.advice.dilution import Diluted, try_dilution
from reportgen.advice.pump_choice import for_the_asked_flow, specified, with_first_pump
from reportgen.advice.reach import Reach, reach_of
from reportgen.advice.size_table import SizeTable, size_table
from reportgen.advice.trials import Trial
from reportgen.case.labels import designation
from reportgen.case.model import Case
from reportgen.checks.check import exceeds, line_verdict
from reportgen.engine.choices import falls_short, why
from reportgen.engine.route import pipe_designation
from reportgen.engine.specification import specification
from reportgen.errors import Unsolvable
from reportgen.hydraulics.delivery import dry_matter_limit
from reportgen.hydraulics.liquid_study import LiquidStudy
from reportgen.hydraulics.network.layout import NetworkLayout
from reportgen.language.wording import Wording
from reportgen.messages import Message, joined
from reportgen.results.advice import Advice, DilutionResult, ReachResult, SizeResult


def advise(
    design: Design, use: int, has_warnings: bool, with_sizes: bool, case: Case, words: Wording
) -> Advice:
    """The figures are of one `use`. `has_warnings` on the line's data are not lifted by another size."""
    study = design.studies[use]
    assert isinstance(study, LiquidStudy)
    # A design keeps its results when a line that nobody asked for cannot be worked out.
    table, reach, dilutions, pump = None, None, [], None
    at_shaft = study.expected.shaft_power is not None
    with suppress(Unsolvable):
        table = size_table(design, use, case) if with_sizes else None
    with suppress(Unsolvable):
        reach = reach_of(study)
    with suppress(Unsolvable):
        dilutions = try_dilution(study, at_shaft) if not study.layout.runs_by_itself else []
    with suppress(Unsolvable):
        if study.lacks_pump:
            pump = specification(specified([study.with_line(with_first_pump(study.line))]), 1, words)
        elif stronger := for_the_asked_flow(study):
            pump = specification(stronger[1:], 1, words)
    has_warnings = has_warnings or study.lacks_pump
    return Advice(
        main_pipe=pipe_designation(study.layout.longest_run().pipe.pipe, words),
        at_shaft=at_shaft,
        sizes=tuple(_size(it, table, use, at_shaft, has_warnings, words) for it in table.rows)
        if table
        else (),
        reach=_reach(reach, study) if reach else None,
        dilutions=tuple(map(_dilution, dilutions)),
        reason=words.phrase(_reason(table, study)) if table else None,
        pump=pump,
    )


def _reason(table: SizeTable, study: LiquidStudy) -> Message:
    if not (best := table.best):
        has_no_flow = study.layout.runs_by_itself or study.layout.is_at_limit
        if has_no_flow:
            return Message("text.size-needs-flow")
        return Message("text.no-other-size" if table.present.standing.failures else "text.no-better-size")
    is_kept = best is table.present and not table.suction
    sentences = [Message("text.keep-size" if is_kept else "text.other-size", pipe=designation(best.pipe))]
    if table.is_chosen:
        sentences += why(best, table.comparison)
    elif best is not table.present:
        sentences += falls_short(table.present, best)
    if isinstance(study.layout, NetworkLayout):
        sentences.insert(
            0, Message("text.sizes-of-links", links=study.layout.links_of(table.comparison.numbers[0]))
        )
    if table.suction:
        sentences.append(Message("text.sizes-with-suction", pipe=designation(table.suction)))
    if study.lacks_pump and best.studies:
        sentences.append(
            Message("text.sizes-with-pump" if best.studies[0].layout.stations else "text.size-spares-pump")
        )
    elif study.layout.specified and study.layout.has_relief:
        sentences.append(Message("text.sizes-with-relief"))
    return joined(sentences)


def _size(
    trial: Trial, table: SizeTable, use: int, at_shaft: bool, has_warnings: bool, words: Wording
) -> SizeResult:
    study = (trial.studies or ())[use]
    assert isinstance(study, LiquidStudy)
    operation, delivers = study.expected, study.expected.delivers
    velocities = table.comparison.velocities(trial.studies or ())
    return SizeResult(
        designation=pipe_designation(trial.pipe, words),
        chosen=trial is table.present and not table.suction,
        recommended=trial is table.best and not trial.standing.failures,
        verdict=line_verdict(trial.checks, has_warnings),
        flagged=tuple(check.id for check in trial.flagged),
        titles=tuple(check.placed_title for check in trial.flagged),
        flow=operation.flow if delivers else None,
        velocity=(max(velocities) if isinstance(study.layout, NetworkLayout) else velocities[use])
        if delivers
        else None,
        required_pressure=operation.required_pressure() if delivers else None,
        power=operation.power(at_shaft)
        if delivers and not study.is_fed and not operation.opens_relief
        else None,
        total_cost=trial.cost,
    )


def _reach(reach: Reach, study: LiquidStudy) -> ReachResult:
    limit, allowed = dry_matter_limit(study), study.fluid.allowed
    return ReachResult(
        flow=reach.flow,
        longest_line=reach.longest,
        highest_dry_matter=limit,
        limited_by_data=bool(limit and allowed and not exceeds(allowed[1], limit)),
    )


def _dilution(diluted: Diluted) -> DilutionResult:
    return DilutionResult(
        dry_matter=diluted.dry_matter,
        added_water=diluted.water,
        flow=diluted.operation.flow,
        required_pressure=diluted.operation.required_pressure(),
        energy_per_dry_matter=diluted.energy,
    )
