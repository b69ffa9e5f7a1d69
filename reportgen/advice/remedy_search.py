"""Finds remedies for a flagged check by trying changes, so that only what clears the check is printed."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from typing import Any

from reportgen.advice import remedy_candidates as candidates
from reportgen.advice.remedy import Remedy
from reportgen.advice.remedy_candidates import Change
from reportgen.advice.trial_lines import is_buildable
from reportgen.checks.check import Check
from reportgen.checks.rules import AnyStudy, rules_for, run_checks
from reportgen.errors import Unsolvable
from reportgen.hydraulics.layout import Run
from reportgen.messages import Message

Strategy = Callable[[Any, Check], Iterator[Change]]

_STRATEGIES: dict[str, tuple[Strategy, ...]] = {
    "pump-duty": (
        candidates.other_relief,
        candidates.other_speed,
        candidates.wider_pipe,
        candidates.back_pressure,
        candidates.other_pump,
        candidates.other_flow,
        candidates.thinner_slurry,
    ),
    "min-velocity": (candidates.narrower_pipe, candidates.other_flow, candidates.other_speed),
    "max-velocity": (candidates.wider_pipe, candidates.other_flow, candidates.other_speed),
    "pressure-rating": (
        candidates.stronger_pipe,
        candidates.wider_pipe,
        candidates.other_flow,
        candidates.other_speed,
    ),
    "surge": (
        candidates.slower_valve,
        candidates.stronger_pipe,
        candidates.wider_pipe,
        candidates.other_flow,
    ),
    "blocked-line": (candidates.other_relief, candidates.stronger_pipe, candidates.other_speed),
    "high-point": (candidates.back_pressure, candidates.move_pump),
    "cavitation": (
        candidates.move_pump,
        candidates.wider_pipe,
        candidates.other_flow,
        candidates.more_supply,
    ),
    "restart": (
        candidates.other_relief,
        candidates.wider_pipe,
        candidates.other_speed,
        candidates.other_pump,
    ),
    "fluid-range": (candidates.thinner_slurry,),
    "supply-pressure": (candidates.wider_pipe, candidates.more_supply),
}
_ALTERNATIVES = 2
# A route may have several kinds of pipe that each need their own change.
_MOST_CHANGES = 4


def remedies_for(study: AnyStudy, check: Check, checks: Sequence[Check]) -> tuple[Remedy, ...]:
    """Up to two alternatives; those that upset no other check come first."""
    failing = {each.id for each in checks if each.status == "fail"}
    found = []
    for strategy in _STRATEGIES.get(check.id, ()):
        if cure := _follow(strategy, study, check, _MOST_CHANGES):
            advice, cured = cure
            upsets = tuple(
                each.id for each in run_checks(cured) if each.status == "fail" and each.id not in failing
            )
            found.append(Remedy(advice, upsets))
        if sum(not remedy.upsets for remedy in found) == _ALTERNATIVES:
            break
    return tuple(sorted(found, key=lambda remedy: len(remedy.upsets))[:_ALTERNATIVES])


def _follow(
    strategy: Strategy, study: AnyStudy, check: Check, budget: int
) -> tuple[tuple[Message, ...], AnyStudy] | None:
    for change in strategy(study, check):
        if not is_buildable(change.line):
            continue
        with suppress(Unsolvable):
            trial = study.with_line(change.line)
            after = rules_for(trial)[check.id](trial, None)
            if not (after and after.is_flagged) and (trial.always_delivers or check.id == "fluid-range"):
                return (change.advice,), trial
            if after and after.is_flagged and budget > 1 and change.is_local and _moved_on(study, after):
                rest = _follow(strategy, trial, after, budget - 1)
                return rest and ((_final(change.advice, rest[0]), *rest[0]), rest[1])
    return None


def _final(advice: Message, later: Sequence[Message]) -> Message:
    """A new pipe that a later change replaces in turn is skipped: the advice names the last one."""
    for each in later:
        same_side = ("suction" in each.code) == ("suction" in advice.code)
        if same_side and "new" in each.values and each.values["old"] == advice.values.get("new"):
            advice = Message(advice.code, **advice.values | {"new": each.values["new"]})
    return advice


def _moved_on(before: AnyStudy, after: Check) -> bool:
    """Whether the worst place is now a pipe that the change left alone."""
    return isinstance(after.stage, Run) and after.stage.pipe is before.line.route[after.stage.position]
