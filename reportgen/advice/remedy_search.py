"""Finds remedies for a flagged check by trying changes, so that only what clears the check is printed."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from itertools import chain, islice, zip_longest
from typing import NamedTuple

from reportgen.advice.change import Change, Strategy
from reportgen.advice.closing_time import with_closing_specified
from reportgen.advice.remedy import Remedy, Upset
from reportgen.advice.remedy_candidates import stronger_pipe
from reportgen.advice.shared_changes import in_all
from reportgen.advice.strategies import BESIDES, strategies_for
from reportgen.advice.trial_lines import simulate_trials, studies_of
from reportgen.case.labels import designation
from reportgen.checks.check import Check
from reportgen.checks.rules import SIMULATED, AnyStudy, judged, rules_for, run_checks
from reportgen.errors import Unsolvable
from reportgen.hydraulics.layout import Run
from reportgen.messages import Message

_ALTERNATIVES = 2
# A route may have several kinds of pipe that each need their own change.
_MOST_CHANGES = 4
# This many changes of a strategy are simulated at once.
_AT_ONCE = 3
# A change that makes one of these fail bursts the pipe however the valves close, and is no remedy.
_BURSTS = ("pressure-rating", "blocked-line")


class Use(NamedTuple):
    """One situation of a line."""

    study: AnyStudy
    checks: Sequence[Check]


# In these, the first study is that of the situation which the remedy is for.
class _Trial(NamedTuple):
    change: Change
    studies: Sequence[AnyStudy]


class _Cure(NamedTuple):
    advice: tuple[Message, ...]
    studies: Sequence[AnyStudy]


def remedies_for(check: Check, uses: Sequence[Use]) -> tuple[Remedy, ...]:
    """The check is that of the first of the `uses`. What a remedy does is tried in all of them.

    One that makes another check fail is offered only if the design fails anyway and there is no other, and
    then alone. One that also holds in the other situations goes first.
    """
    studies, judge = [it.study for it in uses], _Judge(check, uses)
    for everywhere in (True, False)[: len(uses)]:
        ordinary = _cures(strategies_for(studies[0], check), studies, check, everywhere)
        found: list[Remedy] = []
        while wave := list(islice(ordinary, _ALTERNATIVES - sum(not remedy.upsets for remedy in found))):
            found += judge.remedies(wave)
        if harmless := sorted((it for it in found if not it.upsets), key=lambda it: len(it.cautions)):
            break
    besides = judge.remedies(list(_cures(BESIDES.get(check.id, ()), studies, check, everywhere=False)))
    last_resorts = found if any(it.status == "fail" for use in uses for it in use.checks) else []
    bearable = (it for it in last_resorts if not any(upset.check.id in _BURSTS for upset in it.upsets))
    return tuple([*harmless, *besides] or sorted(bearable, key=lambda remedy: len(remedy.upsets))[:1])


def _cures(
    strategies: Iterable[Strategy], studies: Sequence[AnyStudy], check: Check, everywhere: bool
) -> Iterator[_Cure]:
    """With `everywhere` the check must be cleared in the other situations too."""
    return filter(None, (_follow(it, studies, check, _MOST_CHANGES, everywhere) for it in strategies))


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
        studies = with_closing_specified(cure.studies, fastest=False)
        # A situation that the cure adds is held against the one that the cure is for.
        for at, (use, study) in enumerate(zip_longest(self._uses, studies)):
            before = (use or self._uses[0]).checks
            checks = run_checks(study) if study.line.checks else before
            statuses = {check.id: check.counts_as for check in before}
            for check in (it for it in checks if statuses.get(it.id) not in (it.counts_as, "fail")):
                if check.status == "fail":
                    upsets.setdefault(check.id, Upset(check, study.line.name if at else None))
                elif check.is_flagged:
                    cautions.setdefault(check.id, check)
            if at and any(it.id == self._cured.id and it.is_flagged for it in checks):
                remains_in.append(study.line.name)
        tried = self._uses[0].study.line, cure.studies[0].line
        return Remedy(cure.advice, tuple(upsets.values()), tuple(cautions.values()), tried, tuple(remains_in))


def _trials(
    strategy: Strategy, studies: Sequence[AnyStudy], check: Check, everywhere: bool
) -> Iterator[_Trial]:
    """After the changes for the check itself come those that another situation asks for."""
    own, lines = studies[0], [it.line for it in studies]
    seen: list[object] = []

    def changes() -> Iterator[Change]:
        yield from strategy(own, check)
        for other, there in _left(studies, check.id, start=1) if everywhere else ():
            for change in strategy(other, there):
                if (line := in_all(lines, other.line, change.line)[0]) is not own.line:
                    yield change._replace(line=line)

    def trials() -> Iterator[_Trial]:
        for change in (it for it in changes() if (it.advice, it.after) not in seen):
            added = change.line.situations
            if changed := studies_of(
                [*studies, *[own] * len(added)], [*in_all(lines, own.line, change.line), *added]
            ):
                seen.append((change.advice, change.after))
                yield _Trial(change, changed)

    for first in (pending := trials()):
        some = list(chain([first], islice(pending, _AT_ONCE - 1 if check.id in SIMULATED else 0)))
        if check.id in SIMULATED:
            simulate_trials([trial.studies[0] for trial in some], [SIMULATED[check.id]])
        yield from some


def _left(studies: Sequence[AnyStudy], id: str, start: int = 0) -> Iterator[tuple[AnyStudy, Check]]:
    """The situations from this one on in which the check is still flagged."""
    if SIMULATED.get(id) == "closure":
        studies = with_closing_specified(studies, fastest=False)
    for at, study in enumerate(studies[start:], start):
        if at == 1 and id in SIMULATED:
            simulate_trials(studies[1:], [SIMULATED[id]])
        if study.line.checks and (check := judged(rules_for(study)[id], study)) and check.is_flagged:
            yield study, check


def _follow(
    strategy: Strategy, studies: Sequence[AnyStudy], check: Check, budget: int, everywhere: bool
) -> _Cure | None:
    study = studies[0]
    for change, trial in _trials(strategy, studies, check, everywhere):
        with suppress(Unsolvable):
            after = next((left for _, left in _left(trial[:1], check.id)), None)
            is_cleared = not after and (trial[0].always_delivers or check.id == "fluid-range")
            if is_cleared and not (everywhere and any(_left(trial, check.id, start=1))):
                return _Cure((*change.after, change.advice), trial)
            if after and budget > 1 and change.is_local and _moved_on(study, check, after):
                again = stronger_pipe if change.after else strategy
                if not (rest := _follow(again, trial, after, budget - 1, everywhere)):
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


def _moved_on(before: AnyStudy, check: Check, after: Check) -> bool:
    """Whether the worst place is now a pipe, a pump or a node that the change left alone."""
    if not after.stage:
        return bool(after.node and after.node is not check.node)
    element = after.stage.pipe if isinstance(after.stage, Run) else after.stage.pump
    return element is before.line.route[after.stage.position]
