"""The same line with its main pipe in other sizes."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass

from reportgen.advice.trial_lines import Spec, other_sizes, simulate_trials, study_of, with_pipe
from reportgen.catalog.pipes import CataloguePipe, classes_of
from reportgen.checks.check import Check
from reportgen.checks.rules import run_checks
from reportgen.errors import Unsolvable
from reportgen.hydraulics.layout import Run
from reportgen.hydraulics.liquid_study import LiquidStudy
from reportgen.hydraulics.operation import Operation

_SIZES_EACH_WAY = 2
_STRENGTH_CHECKS = ("pressure-rating", "surge", "pump-trip", "blocked-line")


@dataclass(frozen=True, eq=False)
class Trial:
    """The line with this main pipe, worked out and checked."""

    pipe: Spec
    is_chosen: bool
    operation: Operation
    checks: Sequence[Check]

    @property
    def flagged(self) -> list[Check]:
        """Those that fail come first."""
        return sorted((it for it in self.checks if it.is_flagged), key=lambda it: it.status != "fail")

    @property
    def failures(self) -> int:
        return sum(check.status == "fail" for check in self.checks)


def try_sizes(study: LiquidStudy, main: Run, checks: Sequence[Check]) -> list[Trial]:
    """From narrow to wide; a size that is too weak gets a stronger class. `checks` are the line's own."""
    chosen = main.pipe.pipe
    narrower, wider = (sizes[:_SIZES_EACH_WAY] for sizes in other_sizes(chosen))
    sizes = [*reversed(narrower), chosen, *wider] if narrower or wider else []
    others = [size for size in sizes if size != chosen]
    first = _tried(study, main, others) | {chosen: Trial(chosen, True, study.expected, checks)}
    stronger: dict[Spec, Trial] = {}
    latest = {size: trial for size, trial in first.items() if size in sizes}
    while classes := {size: spec for size, trial in latest.items() if (spec := _next_class(trial))}:
        trials = _tried(study, main, list(classes.values()))
        latest = {size: trials[spec] for size, spec in classes.items() if spec in trials}
        stronger |= {size: trial for size, trial in latest.items() if not _weaknesses(trial)}
    shown = []
    for size in (size for size in sizes if size in first):
        shown += [first[size]] if size == chosen or size not in stronger else []
        shown += [stronger[size]] if size in stronger else []
    return shown


def _tried(study: LiquidStudy, main: Run, specs: Sequence[Spec]) -> dict[Spec, Trial]:
    """Of those that can be built and worked out."""
    others = {spec: it for spec in specs if (it := study_of(study, with_pipe(study.layout, main, spec)))}
    simulate_trials(others.values())
    trials = {}
    for spec, other in others.items():
        with suppress(Unsolvable):
            trials[spec] = Trial(spec, False, other.expected, run_checks(other))
    return trials


def _next_class(trial: Trial) -> CataloguePipe | None:
    """For a pipe that is too weak, the first class that could hold the pressure found."""
    if not isinstance(trial.pipe, CataloguePipe) or not (weaknesses := _weaknesses(trial)):
        return None
    needed = max(check.value or 0 for check in weaknesses)
    return next((it for it in classes_of(trial.pipe) if it.rating > max(trial.pipe.rating, needed)), None)


def best_of(trials: Sequence[Trial]) -> Trial | None:
    """Of the equally good, keep what was chosen; else the narrowest is the cheapest."""
    sound = [trial for trial in trials if not trial.failures]
    return min(sound, key=lambda trial: (len(trial.flagged), not trial.is_chosen), default=None)


def _weaknesses(trial: Trial) -> list[Check]:
    """No class keeps the column from parting at a crest."""
    return [check for check in trial.flagged if check.id in _STRENGTH_CHECKS and check.outcome != "parts"]
