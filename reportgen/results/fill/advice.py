"""Gathers the advice on a liquid line: other sizes, the reach of its pumps, and dilution."""

from collections.abc import Sequence
from contextlib import suppress

from reportgen.advice.dilution import Diluted, try_dilution
from reportgen.advice.reach import Reach, reach_of
from reportgen.advice.sizes import Trial, best_of, try_sizes
from reportgen.checks.check import Check, line_verdict
from reportgen.errors import Unsolvable
from reportgen.hydraulics.layout import Run
from reportgen.hydraulics.liquid_study import LiquidStudy
from reportgen.language.wording import Wording
from reportgen.results.advice import Advice, DilutionResult, ReachResult, SizeResult
from reportgen.results.fill.route import pipe_designation


def advise(study: LiquidStudy, checks: Sequence[Check], in_doubt: bool, words: Wording) -> Advice:
    """`in_doubt`: the line has a warning, which no other size would lift."""
    main, at_shaft = study.layout.main_run(), study.expected.shaft_power is not None
    trials = try_sizes(study, main, checks)
    best = best_of(trials)
    # A design keeps its results when a line that nobody asked for cannot be worked out.
    reach, dilutions = None, []
    with suppress(Unsolvable):
        reach = reach_of(study, main)
    with suppress(Unsolvable):
        dilutions = try_dilution(study, at_shaft)
    return Advice(
        main_pipe=pipe_designation(main.pipe.pipe, words),
        at_shaft=at_shaft,
        sizes=tuple(_size(trial, trial is best, main, at_shaft, in_doubt, words) for trial in trials),
        reach=_reach(reach) if reach else None,
        dilutions=tuple(map(_dilution, dilutions)),
    )


def _size(
    trial: Trial, is_best: bool, main: Run, at_shaft: bool, in_doubt: bool, words: Wording
) -> SizeResult:
    operation, delivers = trial.operation, trial.operation.delivers
    return SizeResult(
        designation=pipe_designation(trial.pipe, words),
        chosen=trial.is_chosen,
        recommended=is_best,
        verdict=line_verdict(trial.checks, in_doubt),
        flagged=tuple(check.id for check in trial.flagged),
        flow=operation.flow if delivers else None,
        velocity=operation.runs[main.number - 1].flow.velocity if delivers else None,
        required_pressure=operation.required_pressure() if delivers else None,
        power=operation.power(at_shaft) if delivers else None,
    )


def _reach(reach: Reach) -> ReachResult:
    return ReachResult(
        flow=reach.flow,
        longest_line=reach.longest,
        highest_dry_matter=reach.thickest,
        limited_by_data=reach.thickest_is_data_limit,
    )


def _dilution(diluted: Diluted) -> DilutionResult:
    return DilutionResult(
        dry_matter=diluted.dry_matter,
        added_water=diluted.water,
        flow=diluted.operation.flow,
        required_pressure=diluted.operation.required_pressure(),
        energy_per_dry_matter=diluted.energy,
    )
