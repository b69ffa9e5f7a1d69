"""Finds remedies for a flagged check by trying changes, so that only what clears the check is printed."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from itertools import chain, islice
from typing import NamedTuple

from reportgen.advice import fitted_parts, network_remedies, surge_remedies
from reportgen.advice import remedy_candidates as candidates
from reportgen.advice.change import Change, Strategy
from reportgen.advice.remedy import Remedy
from reportgen.advice.trial_lines import is_too_large_to_try, simulate_trials, study_of
from reportgen.case.labels import designation
from reportgen.checks.band import failures_at_ends
from reportgen.checks.check import Check
from reportgen.checks.rules import SIMULATED, AnyStudy, rules_for, run_checks
from reportgen.errors import Unsolvable
from reportgen.hydraulics.layout import Run
from reportgen.hydraulics.liquid_study import LiquidStudy
from reportgen.hydraulics.network.layout import NetworkLayout
from reportgen.messages import Message

_STRATEGIES: dict[str, tuple[Strategy, ...]] = {
    "pump-duty": (
        candidates.other_relief,
        candidates.other_speed,
        candidates.wider_pipe,
        candidates.more_fall,
        candidates.more_supply,
        candidates.back_pressure,
        candidates.other_pump,
        candidates.other_flow,
        candidates.thinner_slurry,
    ),
    "min-velocity": (
        candidates.more_fall,
        candidates.narrower_pipe,
        candidates.other_flow,
        candidates.other_speed,
    ),
    "max-velocity": (candidates.wider_pipe, candidates.other_flow, candidates.other_speed),
    "pressure-rating": (
        candidates.stronger_pipe,
        candidates.wider_pipe,
        candidates.other_flow,
        candidates.other_speed,
    ),
    "surge": (
        surge_remedies.slower_valve,
        surge_remedies.softer_relief,
        candidates.stronger_pipe,
        candidates.wider_pipe,
        candidates.other_flow,
    ),
    "pump-trip": (
        surge_remedies.vented_crests,
        surge_remedies.higher_class,
        surge_remedies.vented_and_stronger,
        surge_remedies.slower_stop,
        candidates.wider_pipe,
    ),
    "drive-power": (fitted_parts.larger_drive, candidates.other_flow, candidates.other_speed),
    "operating-region": (fitted_parts.matching_pump,),
    "blocked-line": (candidates.other_relief, candidates.stronger_pipe, candidates.other_speed),
    "high-point": (
        fitted_parts.polyethylene,
        fitted_parts.air_valves_on_crests,
        candidates.back_pressure,
        candidates.move_pump,
    ),
    "air-pockets": (fitted_parts.air_valves_on_crests, candidates.other_flow, candidates.other_speed),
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
    "min-pressure": (
        candidates.wider_pipe,
        candidates.other_speed,
        candidates.more_supply,
        candidates.other_pump,
    ),
    "supply-pressure": (candidates.wider_pipe, candidates.more_supply),
    "material": (fitted_parts.polyethylene,),
    "condensate": (fitted_parts.traps_in_sags,),
}
# These take a line's one flow, inlet, outlet or order, and a network has its own or none in their place.
_IN_NETWORKS: dict[Strategy, tuple[Strategy, ...]] = {
    candidates.more_supply: (network_remedies.more_supply,),
    candidates.other_pump: (network_remedies.stronger_pump,),
    candidates.wider_pipe: (network_remedies.wider_pipes,),
    candidates.other_flow: (network_remedies.matching_flow,),
    candidates.narrower_pipe: (network_remedies.close_link, candidates.narrower_pipe),
    **dict.fromkeys((candidates.more_fall, candidates.back_pressure, candidates.move_pump), ()),
}
# Offered besides the others, since it asks something of how the line is used and not of how it is built.
_BESIDES: dict[str, Strategy] = {"surge": surge_remedies.interlock}
_ALTERNATIVES = 2
# A route may have several kinds of pipe that each need their own change.
_MOST_CHANGES = 4
# This many changes of a strategy are simulated at once.
_AT_ONCE = 3


class _Trial(NamedTuple):
    change: Change
    study: AnyStudy


class _Cure(NamedTuple):
    advice: tuple[Message, ...]
    study: AnyStudy


def _strategies(study: AnyStudy, check: Check) -> Sequence[Strategy]:
    """A gas line under vacuum has no crest to vent and no pump to move."""
    if check.id == "high-point" and not isinstance(study, LiquidStudy):
        return (fitted_parts.polyethylene,)
    strategies = _STRATEGIES.get(check.id, ())
    if isinstance(study.layout, NetworkLayout):
        return [it for each in strategies for it in _IN_NETWORKS.get(each, (each,))]
    return strategies


def remedies_for(study: AnyStudy, check: Check, checks: Sequence[Check]) -> tuple[Remedy, ...]:
    """A remedy that makes another check fail is offered only if there is no other, and then alone.

    One that also holds at the ends of the band goes first. A check that fails only there calls for a
    measurement, and gets none.
    """
    if (check.doubt and check.doubt.status_without != "warn") or is_too_large_to_try(study.line):
        return ()

    besides = [_BESIDES[check.id]] if check.id in _BESIDES else []
    for with_band in (True, False) if isinstance(study, LiquidStudy) and study.band_ends else (False,):
        ordinary = _cures(_strategies(study, check), study, check, with_band)
        found: list[Remedy] = []
        while wave := list(islice(ordinary, _ALTERNATIVES - sum(not remedy.upsets for remedy in found))):
            found += _judged(wave, study, check, checks)
        if harmless := sorted((it for it in found if not it.upsets), key=lambda it: len(it.cautions)):
            break
    others = _judged(list(_cures(besides, study, check, False)), study, check, checks)
    harmless += (it for it in others if not it.upsets)
    return tuple(harmless or sorted(found, key=lambda remedy: len(remedy.upsets))[:1])


def _cures(strategies: Iterable[Strategy], study: AnyStudy, check: Check, with_band: bool) -> Iterator[_Cure]:
    return filter(None, (_follow(it, study, check, _MOST_CHANGES, with_band) for it in strategies))


def _judged(cures: Sequence[_Cure], study: AnyStudy, cured: Check, before: Sequence[Check]) -> list[Remedy]:
    """With what each does to the other checks."""
    simulate_trials(cure.study for cure in cures)
    statuses, remedies = {check.id: check.status for check in before}, []
    doubted = {check.id for check in before if check.doubt} - {cured.id}
    for cure in cures:
        with suppress(Unsolvable):
            worse = [
                it
                for it in run_checks(cure.study)
                if statuses.get(it.id) not in (it.status, "fail") or (it.doubt and it.id not in doubted)
            ]
            upsets, cautions = (tuple(it for it in worse if it.status == to) for to in ("fail", "warn"))
            remedies.append(Remedy(cure.advice, upsets, cautions, (study.line, cure.study.line)))
    return remedies


def _trials(strategy: Strategy, study: AnyStudy, check: Check, with_band: bool) -> Iterator[_Trial]:
    """After the changes for the check itself come those that an end of the band asks for."""
    rule = rules_for(study)[check.id]
    seen: list[object] = []
    at_ends = failures_at_ends(rule, study) if with_band and isinstance(study, LiquidStudy) else ()

    def trials() -> Iterator[_Trial]:
        for change in (it for each in chain([check], at_ends) for it in strategy(study, each)):
            if (change.advice, change.after) not in seen and (trial := study_of(study, change.line)):
                seen.append((change.advice, change.after))
                yield _Trial(change, trial)

    for first in (pending := trials()):
        some = list(chain([first], islice(pending, _AT_ONCE - 1 if check.id in SIMULATED else 0)))
        if check.id in SIMULATED:
            simulate_trials([trial.study for trial in some], [SIMULATED[check.id]], with_band)
        yield from some


def _follow(strategy: Strategy, study: AnyStudy, check: Check, budget: int, with_band: bool) -> _Cure | None:
    for change, trial in _trials(strategy, study, check, with_band):
        with suppress(Unsolvable):
            rule = rules_for(trial)[check.id]
            after = rule(trial, None)
            if with_band and after and not after.is_flagged and isinstance(trial, LiquidStudy):
                after = next(failures_at_ends(rule, trial), after)
            if not (after and after.is_flagged) and (trial.always_delivers or check.id == "fluid-range"):
                return _Cure((*change.after, change.advice), trial)
            if after and after.is_flagged and budget > 1 and change.is_local and _moved_on(study, after):
                again = candidates.stronger_pipe if change.after else strategy
                if not (rest := _follow(again, trial, after, budget - 1, with_band)):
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
