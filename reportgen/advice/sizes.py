"""The same line with its main pipe in other sizes."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass

from reportgen.advice.trial_lines import Spec, is_buildable, other_sizes, with_pipe
from reportgen.catalog.pipes import CataloguePipe, classes_of
from reportgen.checks.check import Check
from reportgen.checks.rules import run_checks
from reportgen.errors import Unsolvable
from reportgen.hydraulics.layout import Run
from reportgen.hydraulics.liquid_study import LiquidStudy
from reportgen.hydraulics.operation import Operation

_SIZES_EACH_WAY = 2
_STRENGTH_CHECKS = ("pressure-rating", "surge", "blocked-line")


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

    def tried(spec: Spec) -> Trial | None:
        if spec == chosen:
            return Trial(spec, True, study.expected, checks)
        line = with_pipe(study.layout, main, spec)
        with suppress(Unsolvable):
            if is_buildable(line):
                other = study.with_line(line)
                return Trial(spec, False, other.expected, run_checks(other))
        return None

    trials: list[Trial | None] = []
    for size in (*reversed(narrower), chosen, *wider) if narrower or wider else ():
        found = tried(size)
        stronger = (
            [it for it in classes_of(size) if it.rating > size.rating]
            if isinstance(size, CataloguePipe)
            else []
        )
        if _is_too_weak(found):
            trials += [found] if size == chosen else []
            found = next(
                (it for it in map(tried, stronger) if it and not _is_too_weak(it)),
                None if size == chosen else found,
            )
        trials.append(found)
    return list(filter(None, trials))


def best_of(trials: Sequence[Trial]) -> Trial | None:
    """Of the equally good, keep what was chosen; else the narrowest is the cheapest."""
    sound = [trial for trial in trials if not trial.failures]
    return min(sound, key=lambda trial: (len(trial.flagged), not trial.is_chosen), default=None)


def _is_too_weak(trial: Trial | None) -> bool:
    return trial is not None and any(check.id in _STRENGTH_CHECKS for check in trial.flagged)
