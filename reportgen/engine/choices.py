"""Says why a pipe was chosen, or why none will do."""

import math
from collections.abc import Iterator, Sequence

from reportgen.advice.design import Choice
from reportgen.advice.sizes import Comparison
from reportgen.advice.trial_lines import size_of
from reportgen.advice.trials import Trial
from reportgen.advice.usual_sizes import usual_velocity
from reportgen.case.labels import designation
from reportgen.checks.check import Check
from reportgen.hydraulics.network.layout import NetworkLayout
from reportgen.messages import Message, joined

_WHAT_HELPS = {
    **dict.fromkeys(("pressure-rating", "blocked-line"), "pressure"),
    **dict.fromkeys(("surge", "pump-trip"), "surge"),
    **dict.fromkeys(("pump-duty", "restart", "drive-power"), "push"),
    "min-velocity": "settling",
}


def choices_said(choices: Sequence[Choice]) -> list[Message]:
    """If the design fails, that is said once for all its pipes."""
    if choices and choices[-1].trial.standing.failures:
        asked, found = zip(
            *((designation(it.group.asked), designation(it.trial.pipe)) for it in choices), strict=True
        )
        opening = Message("design.nothing-works", asked=list(dict.fromkeys(asked)), pipe=list(found))
        first = next(it for it in choices if it.trial.standing.failures)
        return [joined([opening, *_what_stops_it(first.trial, first.comparison.trials)])]
    return [_choice_said(choice) for choice in choices]


def _choice_said(choice: Choice) -> Message:
    side = "suction" if choice.group.is_suction else "pipe"
    opening = Message(f"design.chosen.{side}", pipe=designation(choice.trial.pipe))
    if isinstance(layout := choice.comparison.studies[0].layout, NetworkLayout) and side == "pipe":
        opening = Message(
            "design.chosen.links",
            links=layout.links_of(choice.group.numbers[0]),
            pipe=designation(choice.trial.pipe),
        )
    is_bounded = (
        size_of(choice.trial.pipe)
        == size_of(choice.comparison.options[0])
        > size_of(choice.group.asked.options[0])
    )
    floor = [
        Message("design.suction-floor" if choice.group.is_suction else "design.slurry-floor")
    ] * is_bounded
    reasons = [*why(choice.trial, choice.comparison)]
    is_shared = isinstance(layout, NetworkLayout) and len(layout.outfalls) > 1
    if is_shared and any(it.id in ("min-velocity", "max-velocity") for it in choice.trial.flagged):
        reasons.append(Message("design.one-at-a-time"))
    return joined([opening, *reasons, *floor])


def why(best: Trial, comparison: Comparison) -> Iterator[Message]:
    """Why this pipe, which passes, is the best of the comparison."""
    trials, own = comparison.trials, size_of(best.pipe)
    among = Message("design.among-flagged" if best.flagged else "design.among-sound")
    velocity = usual_velocity(best.pipe, comparison.studies[0].line)
    if best.cost is not None:
        yield Message("design.cheapest", among=among, years=comparison.case.years)
    elif best.velocity_ratio > 1:
        yield Message("design.slowest", velocity=velocity)
    else:
        yield Message(
            "design.smallest-within" if velocity < math.inf else "design.smallest",
            among=among,
            velocity=velocity,
        )
    rivals = [trial for trial in trials if trial.stock <= best.stock]
    next_down = max((size for trial in rivals if (size := size_of(trial.pipe)) < own), default=None)
    skips_a_size = any((next_down or 0) < size_of(trial.pipe) < own for trial in trials)
    if skips_a_size or any(trial.stock < best.stock for trial in trials):
        yield Message(f"design.stock.{best.stock.name.lower()}")
    smaller = [trial for trial in rivals if size_of(trial.pipe) == next_down]
    lighter = [
        trial
        for trial in rivals
        if size_of(trial.pipe) == own and (trial.pipe.rating or 0) < (best.pipe.rating or 0)
    ]
    for group in (smaller, lighter):
        if group and all(trial.standing > best.standing for trial in group):
            yield from falls_short(max(group, key=lambda trial: trial.pipe.rating or 0), best)


def falls_short(rival: Trial, best: Trial) -> Iterator[Message]:
    """The checks that the rival fails and the best does not, or else those in which it warns."""
    own = {(check.id, check.status) for check in best.flagged}
    if worse := [check for check in rival.flagged if (check.id, check.status) not in own]:
        named = [check for check in worse if check.status == "fail"] or worse
        yield Message(
            "design.rival", pipe=designation(rival.pipe), checks=[check.placed_title for check in named]
        )


def _what_helps(check: Check) -> str:
    if check.title.code == "check.supply-pressure":
        return "lift" if check.outcome == "too-high" else "head"
    return _WHAT_HELPS.get(check.id, "other")


def _what_stops_it(nearest: Trial, trials: Sequence[Trial]) -> Iterator[Message]:
    own = size_of(nearest.pipe)
    failed = [it.title for it in nearest.flagged if it.status == "fail"]
    yield Message("design.stops.itself", checks=failed)
    sides = {
        "smaller": [it for it in trials if size_of(it.pipe) < own],
        "larger": [it for it in trials if size_of(it.pipe) > own],
    }
    for side, them in sides.items():
        titles = dict.fromkeys(
            check.title for it in them for check in it.flagged[:1] if check.status == "fail"
        )
        if titles and list(titles) != failed:
            yield Message(f"design.stops.{side}", checks=list(titles))
    helps = (_what_helps(it) for it in nearest.flagged if it.status == "fail")
    yield from (Message(f"design.helps.{it}") for it in dict.fromkeys(helps))
