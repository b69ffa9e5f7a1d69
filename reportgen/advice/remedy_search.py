"""Finds remedies for a flagged check by trying changes, so that only what clears the check is printed."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from itertools import chain, islice, product
from typing import NamedTuple

from reportgen.advice.change import Change, Strategy
from reportgen.advice.remedy import Remedy, Upset
from reportgen.advice.remedy_candidates import stronger_pipe
from reportgen.advice.shared_changes import in_all
from reportgen.advice.strategies import BESIDES, strategies_for
from reportgen.advice.trial_lines import simulate_trials, studies_of
from reportgen.case.labels import designation
from reportgen.checks.band import failures_at_ends
from reportgen.checks.check import Check
from reportgen.checks.rules import SIMULATED, AnyStudy, rules_for, run_checks
from reportgen.errors import Unsolvable
from reportgen.hydraulics.layout import Run
from reportgen.hydraulics.liquid_study import LiquidStudy
from reportgen.messages import Message

_ALTERNATIVES = 2
# A route may have several kinds of pipe that each need their own change.
_MOST_CHANGES = 4
# This many changes of a strategy are simulated at once.
_AT_ONCE = 3


class Use(NamedTuple):
    """One situation of a line."""

    study: AnyStudy
    checks: Sequence[Check]


class _Aim(NamedTuple):
    """Where else a check must be cleared: at the ends of the band, and in the situations of these numbers."""

    with_band: bool = False
    others: tuple[int, ...] = ()


# In these, the first study is that of the situation which the remedy is for.
class _Trial(NamedTuple):
    change: Change
    studies: Sequence[AnyStudy]


class _Cure(NamedTuple):
    advice: tuple[Message, ...]
    studies: Sequence[AnyStudy]


def remedies_for(check: Check, uses: Sequence[Use]) -> tuple[Remedy, ...]:
    """The check is that of the first of the `uses`. What a remedy does is tried in all of them.

    One that makes another check fail is offered only if there is no other, and then alone. One that also
    holds in the other situations goes first, and then one that holds at the ends of the band. A check that
    fails only there calls for a measurement, and gets none.
    """
    studies, study = [it.study for it in uses], uses[0].study
    if check.is_mere_doubt:
        return ()

    checked = tuple(at for at, it in enumerate(uses) if at and it.checks)
    has_band = isinstance(study, LiquidStudy) and bool(study.band_ends)
    judge = _Judge(check, uses)
    for others, with_band in product(dict.fromkeys([checked, ()]), dict.fromkeys([has_band, False])):
        ordinary = _cures(strategies_for(study, check), studies, check, _Aim(with_band, others))
        found: list[Remedy] = []
        while wave := list(islice(ordinary, _ALTERNATIVES - sum(not remedy.upsets for remedy in found))):
            found += judge.remedies(wave)
        if harmless := sorted((it for it in found if not it.upsets), key=lambda it: len(it.cautions)):
            break
    besides = _cures([BESIDES[check.id]] if check.id in BESIDES else [], studies, check, _Aim())
    harmless += (it for it in judge.remedies(list(besides)) if not it.upsets)
    return tuple(harmless or sorted(found, key=lambda remedy: len(remedy.upsets))[:1])


def _cures(
    strategies: Iterable[Strategy], studies: Sequence[AnyStudy], check: Check, aim: _Aim
) -> Iterator[_Cure]:
    return filter(None, (_follow(it, studies, check, _MOST_CHANGES, aim) for it in strategies))


class _Judge:
    """Tells what a cure does to the other checks and situations, and works that out once for each."""

    def __init__(self, cured: Check, uses: Sequence[Use]) -> None:
        self._cured, self._uses = cured, uses
        self._known: dict[tuple[Message, ...], Remedy] = {}

    def remedies(self, cures: Sequence[_Cure]) -> list[Remedy]:
        new = [it for it in cures if it.advice not in self._known]
        simulate_trials(study for cure in new for study in cure.studies if study.line.checks)
        for cure in new:
            with suppress(Unsolvable):
                self._known.setdefault(cure.advice, self._remedy(cure))
        return [self._known[it.advice] for it in cures if it.advice in self._known]

    def _remedy(self, cure: _Cure) -> Remedy:
        upsets, cautions, remains_in = dict[str, Upset](), dict[str, Check](), list[str]()
        for at, (use, study) in enumerate(zip(self._uses, cure.studies, strict=True)):
            checks = use.checks if study is use.study or not study.line.checks else run_checks(study)
            for check in self._worse(checks, use.checks):
                if check.status == "fail":
                    upsets.setdefault(check.id, Upset(check, study.line.name if at else None))
                elif check.status == "warn":
                    cautions.setdefault(check.id, check)
            if at and any(
                it.id == self._cured.id and it.is_flagged and not it.is_mere_doubt for it in checks
            ):
                remains_in.append(study.line.name)
        tried = self._uses[0].study.line, cure.studies[0].line
        return Remedy(cure.advice, tuple(upsets.values()), tuple(cautions.values()), tried, tuple(remains_in))

    def _worse(self, after: Sequence[Check], before: Sequence[Check]) -> Iterator[Check]:
        statuses = {check.id: check.status for check in before}
        doubted = {check.id for check in before if check.doubt} - {self._cured.id}
        return (
            it
            for it in after
            if statuses.get(it.id) not in (it.status, "fail") or (it.doubt and it.id not in doubted)
        )


def _trials(strategy: Strategy, studies: Sequence[AnyStudy], check: Check, aim: _Aim) -> Iterator[_Trial]:
    """After the changes for the check itself come those that an end of the band or another situation asks."""
    own, lines = studies[0], [it.line for it in studies]
    seen: list[object] = []
    rule = rules_for(own)[check.id]
    at_ends = failures_at_ends(rule, own) if aim.with_band and isinstance(own, LiquidStudy) else ()

    def changes() -> Iterator[Change]:
        yield from (it for each in chain([check], at_ends) for it in strategy(own, each))
        for other, there in _elsewhere(studies, check.id, aim):
            for change in strategy(other, there):
                if (line := in_all(lines, other.line, change.line)[0]) is not own.line:
                    yield change._replace(line=line)

    def trials() -> Iterator[_Trial]:
        for change in (it for it in changes() if (it.advice, it.after) not in seen):
            if changed := studies_of(studies, in_all(lines, own.line, change.line)):
                seen.append((change.advice, change.after))
                yield _Trial(change, changed)

    for first in (pending := trials()):
        some = list(chain([first], islice(pending, _AT_ONCE - 1 if check.id in SIMULATED else 0)))
        if check.id in SIMULATED:
            simulate_trials([trial.studies[0] for trial in some], [SIMULATED[check.id]], aim.with_band)
        yield from some


def _left(study: AnyStudy, id: str, with_band: bool) -> Check | None:
    """The check, if it is still flagged."""
    rule = rules_for(study)[id]
    after = rule(study, None)
    if with_band and after and not after.is_flagged and isinstance(study, LiquidStudy):
        after = next(failures_at_ends(rule, study), after)
    return after if after and after.is_flagged else None


def _elsewhere(studies: Sequence[AnyStudy], id: str, aim: _Aim) -> Iterator[tuple[AnyStudy, Check]]:
    """The other situations in which it is flagged."""
    others = [studies[at] for at in aim.others]
    if others and id in SIMULATED:
        simulate_trials(others, [SIMULATED[id]], aim.with_band)
    for study in others:
        with suppress(Unsolvable):
            if left := _left(study, id, aim.with_band):
                yield study, left


def _follow(
    strategy: Strategy, studies: Sequence[AnyStudy], check: Check, budget: int, aim: _Aim
) -> _Cure | None:
    study = studies[0]
    for change, trial in _trials(strategy, studies, check, aim):
        with suppress(Unsolvable):
            after = _left(trial[0], check.id, aim.with_band)
            is_cleared = not after and (trial[0].always_delivers or check.id == "fluid-range")
            if is_cleared and not any(_elsewhere(trial, check.id, aim)):
                return _Cure((*change.after, change.advice), trial)
            if after and budget > 1 and change.is_local and _moved_on(study, after):
                again = stronger_pipe if change.after else strategy
                if not (rest := _follow(again, trial, after, budget - 1, aim)):
                    return None
                later = (it for it in rest.advice if _concerns(study, it))
                return rest._replace(advice=(*change.after, _final(change.advice, rest.advice), *later))
    return None


def _concerns(study: AnyStudy, advice: Message) -> bool:
    """Not if it replaces a pipe that only an earlier change brought in."""
    side = (run for run in study.layout.runs if run.is_suction == ("suction" in advice.code))
    return "new" not in advice.values or advice.values["old"] in (designation(run.pipe.pipe) for run in side)


def _final(advice: Message, later: Sequence[Message]) -> Message:
    """A new pipe that a later change replaces in turn is skipped: the advice names the last one."""
    for each in later:
        same_side = ("suction" in each.code) == ("suction" in advice.code)
        if same_side and "new" in each.values and each.values["old"] == advice.values.get("new"):
            advice = Message(advice.code, **advice.values | {"new": each.values["new"]})
    return advice


def _moved_on(before: AnyStudy, after: Check) -> bool:
    """Whether the worst place is now a pipe or a pump that the change left alone."""
    if not after.stage:
        return False
    element = after.stage.pipe if isinstance(after.stage, Run) else after.stage.pump
    return element is before.line.route[after.stage.position]
