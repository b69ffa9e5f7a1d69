"""Finds remedies for a flagged check by trying changes, so that only what clears the check is printed."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from typing import Any

from reportgen.design import changes
from reportgen.design.changes import Change
from reportgen.design.checks.check import Check, Remedy
from reportgen.design.checks.run import AnyStudy, rules_for, run_checks
from reportgen.design.layout import Run
from reportgen.design.variants import is_buildable
from reportgen.errors import Unsolvable
from reportgen.messages import Message

Strategy = Callable[[Any, Check], Iterator[Change]]

_STRATEGIES: dict[str, tuple[Strategy, ...]] = {
    "pump-duty": (
        changes.other_relief,
        changes.other_speed,
        changes.wider_pipe,
        changes.back_pressure,
        changes.other_pump,
        changes.other_flow,
        changes.thinner_slurry,
    ),
    "min-velocity": (changes.narrower_pipe, changes.other_flow, changes.other_speed),
    "max-velocity": (changes.wider_pipe, changes.other_flow, changes.other_speed),
    "pressure-rating": (changes.stronger_pipe, changes.wider_pipe, changes.other_flow, changes.other_speed),
    "surge": (changes.slower_valve, changes.stronger_pipe, changes.wider_pipe, changes.other_flow),
    "blocked-line": (changes.other_relief, changes.stronger_pipe, changes.other_speed),
    "high-point": (changes.back_pressure, changes.move_pump),
    "cavitation": (changes.move_pump, changes.wider_pipe, changes.other_flow, changes.more_supply),
    "restart": (changes.other_relief, changes.wider_pipe, changes.other_speed, changes.other_pump),
    "fluid-range": (changes.thinner_slurry,),
    "supply-pressure": (changes.wider_pipe, changes.more_supply),
}
_ALTERNATIVES = 2
# A route may have several kinds of pipe that each need their own change.
_MOST_CHANGES = 4


def remedies_for(study: AnyStudy, check: Check, checks: Sequence[Check]) -> tuple[Remedy, ...]:
    """Up to two alternatives; those that upset no other check come first."""
    failing = {each.id for each in checks if each.status == "fail"}
    found = []
    for strategy in _STRATEGIES[check.id]:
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
