"""Recommends a size for the longest pipe of a line, and sets the nearest ones beside it."""

from collections.abc import Sequence
from typing import NamedTuple

from reportgen.advice.design import Design, wide_enough, with_other_suction
from reportgen.advice.parts import Spec
from reportgen.advice.pump_choice import with_stand_ins
from reportgen.advice.sizes import Comparison
from reportgen.advice.trial_lines import all_sizes
from reportgen.advice.trials import Trial
from reportgen.case.model import Case
from reportgen.hydraulics.layout import Run


class SizeTable(NamedTuple):
    """`run` was varied, and `present` is the line's own. There is no `best` without a flow to meet."""

    run: Run
    rows: list[Trial]
    present: Trial
    best: Trial | None
    trials: list[Trial]
    # Of the pipes that were varied with it.
    numbers: Sequence[int]
    # The suction pipe that all were tried with, if the line's own lets none pass.
    suction: Spec | None = None


def size_table(design: Design, use: int, case: Case) -> SizeTable | None:
    """Of the longest pipe in that use. What it recommends does not depend on the size that the line has."""
    studies = design.studies
    main = studies[use].layout.longest_run()
    choice = next((it for it in design.choices if main.number in it.group.numbers[use]), None)
    numbers = (
        choice.group.numbers
        if choice
        else [[it.number for it in each.layout.runs if it.kind == main.kind] for each in studies]
    )
    options = all_sizes(main.pipe.pipe)
    if len(options) < 2 or not all(numbers):
        return None
    is_free = (
        choice and not choice.group.asked.size and not (choice.group.asked.grade and not main.pipe.is_sewer)
    )
    if choice and is_free and len(design.choices) == 1:
        return SizeTable(
            main,
            choice.comparison.around(choice.trial),
            choice.trial,
            choice.trial,
            choice.comparison.trials,
            numbers[use],
        )
    lines = [with_stand_ins(it.line, for_reliefs=True) for it in studies]
    filled = [it if line is it.line else it.with_line(line) for it, line in zip(studies, lines, strict=True)]
    comparison, best, suction = Comparison(filled, numbers, options, case), None, None
    if is_free:
        best = comparison.trial_of(main.pipe.pipe)
    elif not any(it.layout.runs_by_itself or it.layout.is_at_limit for it in studies):
        comparison, best = Comparison(filled, numbers, wide_enough(options, studies), case).decided()
        if _fails_on_suction(best) and (eased := with_other_suction(comparison.studies)):
            other, found = Comparison(eased, numbers, comparison.options, case).decided()
            if not found.standing.failures:
                comparison, best, suction = other, found, eased[0].layout.intakes[0].pipe.pipe
    present = comparison.trial_of(main.pipe.pipe)
    rows = comparison.around(best if best and not best.standing.failures else present)
    shown = dict.fromkeys(it for it in (*rows, present, best) if it and it.studies)
    rows = sorted(shown, key=lambda it: options.index(it.pipe))
    return SizeTable(main, rows, present, best, comparison.trials, numbers[use], suction)


def _fails_on_suction(trial: Trial) -> bool:
    failed = (it for it in trial.checks if it.status == "fail")
    return any(it.id == "cavitation" or getattr(it.stage, "is_suction", False) for it in failed)
