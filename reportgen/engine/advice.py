"""Gathers the advice on a liquid line: other sizes, the reach of its pumps, and dilution."""

from contextlib import suppress

from reportgen.advice.design import Design
from reportgen.advice.dilution import Diluted, try_dilution
from reportgen.advice.size_table import SizeTable, size_table
from reportgen.advice.trials import Trial
from reportgen.case.labels import designation
from reportgen.case.model import Case
from reportgen.checks.check import exceeds, line_verdict
from reportgen.engine.choices import falls_short, why_best
from reportgen.engine.route import pipe_designation
from reportgen.engine.specification import specification
from reportgen.errors import Unsolvable
from reportgen.hydraulics.delivery import dry_matter_limit
from reportgen.hydraulics.liquid_study import LiquidStudy
from reportgen.hydraulics.pump_limits import Reach, reach_of
from reportgen.hydraulics.pump_specification import for_the_asked_flow, specified, with_first_pump
from reportgen.language.wording import Wording
from reportgen.messages import Message, joined
from reportgen.results.advice import Advice, DilutionResult, ReachResult, SizeResult


def advise(
    design: Design, situation: int, has_warnings: bool, with_sizes: bool, case: Case, words: Wording
) -> Advice:
    """Return the advice, with the figures of one `situation`.

    `has_warnings` tells that the line's data gives warnings, which would remain with any other size.
    """
    study = design.studies[situation]
    assert isinstance(study, LiquidStudy)
    at_shaft = study.expected.shaft_power is not None
    table, reach, dilutions, pump = None, None, [], None
    # Advice that cannot be worked out is left out, so that the design itself still gets its results.
    with suppress(Unsolvable):
        table = size_table(design, situation, case) if with_sizes else None
    with suppress(Unsolvable):
        reach = reach_of(study)
    with suppress(Unsolvable):
        dilutions = try_dilution(study, at_shaft) if not study.pipework.runs_by_itself else []
    with suppress(Unsolvable):
        if study.lacks_pump:
            pump = specification(specified([with_first_pump(study)]), 1, words)
        elif stronger := for_the_asked_flow(study):
            pump = specification(stronger[1:], 1, words)
    has_warnings = has_warnings or study.lacks_pump
    sizes: list[SizeResult] = []
    if table:
        sizes += (_size(trial, table, situation, at_shaft, has_warnings, words) for trial in table.rows)
    return Advice(
        main_pipe=pipe_designation(study.pipework.longest_pipe().spec, words),
        at_shaft=at_shaft,
        sizes=tuple(sizes),
        reach=_reach(reach, study) if reach else None,
        dilutions=tuple(map(_dilution, dilutions)),
        reason=words.phrase(_reason(table, study)) if table else None,
        pump=pump,
    )


def _reason(table: SizeTable, study: LiquidStudy) -> Message:
    """Say which size is recommended and why, or why none is."""
    if not (best := table.best):
        if study.pipework.runs_by_itself or study.pipework.is_at_limit:
            return Message("text.size-needs-flow")
        return Message("text.no-other-size" if table.present.score.failures else "text.no-better-size")
    is_kept = best is table.present and not table.suction
    sentences = [Message("text.keep-size" if is_kept else "text.other-size", pipe=designation(best.pipe))]
    if table.is_chosen:
        sentences += why_best(best, table.comparison)
    elif best is not table.present:
        sentences += falls_short(table.present, best)
    if links := study.pipework.link_names(table.comparison.pipes_in(0)):
        sentences.insert(0, Message("text.sizes-of-links", links=links))
    if table.suction:
        sentences.append(Message("text.sizes-with-suction", pipe=designation(table.suction)))
    if study.lacks_pump and best.studies:
        sentences.append(
            Message("text.sizes-with-pump" if best.studies[0].pipework.pumps else "text.size-spares-pump")
        )
    elif study.pipework.specified_pumps and study.pipework.has_relief_valve:
        sentences.append(Message("text.sizes-with-relief"))
    return joined(sentences)


def _size(
    trial: Trial, table: SizeTable, situation: int, at_shaft: bool, has_warnings: bool, words: Wording
) -> SizeResult:
    study = trial.studies[situation]
    assert isinstance(study, LiquidStudy)
    solution, delivers = study.expected, study.expected.delivers
    velocities = table.comparison.velocities(trial.studies)
    # Among branches, the pipes of this size may be idle in the situation that is shown.
    velocity = max(velocities) if study.pipework.has_branches else velocities[situation]
    has_power = delivers and not study.is_fed and not solution.opens_relief
    return SizeResult(
        designation=pipe_designation(trial.pipe, words),
        chosen=trial is table.present and not table.suction,
        recommended=trial is table.best and not trial.score.failures,
        verdict=line_verdict(trial.outcomes, has_warnings),
        flagged=tuple(check.id for check in trial.flagged),
        titles=tuple(check.placed_title for check in trial.flagged),
        flow=solution.flow if delivers else None,
        velocity=velocity if delivers else None,
        required_pressure=solution.required_pressure if delivers else None,
        power=solution.power(at_shaft) if has_power else None,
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
        flow=diluted.solution.flow,
        required_pressure=diluted.solution.required_pressure,
        energy_per_dry_matter=diluted.energy,
    )
