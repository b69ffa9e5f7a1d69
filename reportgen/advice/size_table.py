"""Sets the nearest sizes beside the longest pipe of a line, and recommends one that mends a fault."""

from collections.abc import Sequence
from typing import NamedTuple

from reportgen.advice.design import Design, wide_enough, with_other_suction
from reportgen.advice.parts import Spec
from reportgen.advice.sizes import Comparison, best_of
from reportgen.advice.trial_lines import all_sizes, size_of
from reportgen.advice.trials import Trial, concerns_size
from reportgen.case.model import Case
from reportgen.hydraulics.liquid_study import LiquidStudy

# No other size is recommended for these, even if they fail: a pipe that throttles the pump is no cure.
_NOT_BY_SIZE = ("drive-power", "material")


class SizeTable(NamedTuple):
    """`present` is the line's own pipe. There is no `best` if that falls short and no size is the cure."""

    comparison: Comparison
    rows: list[Trial]
    present: Trial
    best: Trial | None
    is_chosen: bool
    # The suction pipe that all were tried with, if the line's own lets none pass.
    suction: Spec | None = None


def size_table(design: Design, use: int, case: Case) -> SizeTable | None:
    """Of the longest pipe in that use. It never advises against a named pipe that passes."""
    studies = design.studies
    main = studies[use].layout.longest_run()
    choice = next((it for it in design.choices if main.number in it.group.numbers[use]), None)
    numbers: Sequence[Sequence[int]] = (
        choice.group.numbers
        if choice
        else [[it.number for it in each.layout.runs if it.kind == main.kind] for each in studies]
    )
    own, options = main.pipe.pipe, all_sizes(main.pipe.pipe)
    if len(options) < 2 or not all(numbers):
        return None
    is_chosen = bool(
        choice and not choice.group.asked.size and (main.pipe.is_sewer or not choice.group.asked.grade)
    )
    if choice and is_chosen and len(design.choices) == 1:
        comparison = choice.comparison
    else:
        comparison = Comparison(studies, numbers, wide_enough(options, studies), case)
    if any(isinstance(study, LiquidStudy) and study.lacks_pump for study in studies):
        comparison = comparison.decided()[0]
    present, suction = comparison.trial_of(own), None
    best = present if is_chosen else _best(comparison, present)
    if not best and _fails_on_suction(present) and (eased := with_other_suction(comparison.studies, case)):
        other = Comparison(eased, numbers, comparison.options, case)
        if best := _best(other, other.trial_of(own)):
            comparison, present, suction = other, other.trial_of(own), eased[0].layout.intakes[0].pipe.pipe
    best = None if best and best.standing.failures else best
    shown = {it.pipe: it for it in (*comparison.around(best or present), present) if it.studies}
    rows = sorted(shown.values(), key=lambda it: options.index(it.pipe))
    return SizeTable(comparison, rows, present, best, is_chosen, suction)


def _best(comparison: Comparison, present: Trial) -> Trial | None:
    """The present pipe if nothing is wrong with it, or else one that passes and cures that, if any."""
    faults = [check for check in present.flagged if concerns_size(check) and check.id not in _NOT_BY_SIZE]
    has_flow_to_meet = not any(it.layout.runs_by_itself or it.layout.is_at_limit for it in comparison.studies)
    if faults and has_flow_to_meet:
        # A higher class changes least, and keeps the flow of a pump with a curve.
        same_size = [trial for trial in comparison.trials if size_of(trial.pipe) == size_of(present.pipe)]
        for other in (best_of(same_size or [present]), comparison.best()):
            is_cure = {check.id for check in other.flagged}.isdisjoint(check.id for check in faults)
            if is_cure and not other.standing.failures and other.standing < present.standing:
                return other
        return None
    return None if present.standing.failures else present


def _fails_on_suction(trial: Trial) -> bool:
    failed = (it for it in trial.checks if it.status == "fail")
    return any(it.id == "cavitation" or getattr(it.stage, "is_suction", False) for it in failed)
