"""Says why a pipe was chosen, or why none will do."""

from collections.abc import Iterator, Sequence

from reportgen.advice.design import Choice
from reportgen.advice.sizes import size_of
from reportgen.advice.trials import Trial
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


def choices_said(choices: Sequence[Choice], years: float) -> list[Message]:
    """If the design fails, that is said once for all its pipes."""
    if choices and choices[-1].trial.standing.failures:
        asked, found = zip(
            *((designation(it.group.asked), designation(it.trial.pipe)) for it in choices), strict=True
        )
        opening = Message("design.nothing-works", asked=list(dict.fromkeys(asked)), pipe=list(found))
        first = next(it for it in choices if it.trial.standing.failures)
        return [joined([opening, *_what_stops_it(first.trial, first.comparison.trials)])]
    return [_choice_said(choice, years) for choice in choices]


def _choice_said(choice: Choice, years: float) -> Message:
    side = "suction" if choice.group.is_suction else "pipe"
    opening = Message(f"design.chosen.{side}", pipe=designation(choice.trial.pipe))
    if isinstance(layout := choice.comparison.studies[0].layout, NetworkLayout) and side == "pipe":
        opening = Message(
            "design.chosen.links",
            links=layout.links_of(choice.group.numbers[0]),
            pipe=designation(choice.trial.pipe),
        )
    is_bounded = (
        choice.trial is choice.comparison.trials[0] and choice.trial.pipe != choice.group.asked.options[0]
    )
    floor = [
        Message("design.suction-floor" if choice.group.is_suction else "design.slurry-floor")
    ] * is_bounded
    reasons = [] if choice.trial.standing.failures else [*why(choice.trial, choice.comparison.trials, years)]
    is_shared = isinstance(layout, NetworkLayout) and len(layout.outfalls) > 1
    if is_shared and any(it.id in ("min-velocity", "max-velocity") for it in choice.trial.flagged):
        reasons.append(Message("design.one-at-a-time"))
    return joined([opening, *reasons, *floor])


def why(best: Trial, trials: Sequence[Trial], years: float) -> Iterator[Message]:
    if best.standing.failures:
        yield from _what_stops_it(best, trials)
        return
    own = size_of(best.pipe)
    next_down = max((size for it in trials if (size := size_of(it.pipe)) < own), default=None)
    smaller = [it for it in trials if size_of(it.pipe) == next_down]
    among = Message("design.among-flagged" if best.flagged else "design.among-sound")
    if best.cost is None:
        yield Message("design.smallest", among=among)
    else:
        code = "design.cheapest" if best.counts_running else "design.cheapest-to-buy"
        yield Message(code, among=among, years=years)
        # Only the next size down counts, so that the dossier rests on few prices that it does not show.
        if all(it.cost is None for it in smaller) and any(it.standing <= best.standing for it in smaller):
            yield Message("design.only-priced")
    lighter = [it for it in trials[: trials.index(best)] if size_of(it.pipe) == own][-1:]
    for rivals in (smaller[-1:] if all(it.standing > best.standing for it in smaller) else [], lighter):
        for rival in rivals:
            if worse := _worse_in(rival, best):
                yield Message("design.rival", pipe=designation(rival.pipe), checks=worse)
    if best.cost is None and any(it.cost is not None for it in trials):
        yield Message("design.priced-do-worse")


def _worse_in(rival: Trial, best: Trial) -> list[Message]:
    own = {(it.id, it.status, bool(it.doubt)) for it in best.flagged}
    worse = [it for it in rival.flagged if (it.id, it.status, bool(it.doubt)) not in own]
    failed = [it.placed_title for it in worse if it.status == "fail"]
    return failed or [_title(it) for it in worse]


def _title(check: Check) -> Message:
    """A specified pump falls short only because the pipe bears no higher setting."""
    if not check.doubt:
        return check.placed_title
    if check.outcome == "specified":
        return Message("design.thick-pressure")
    return Message("design.at-an-end", check=check.placed_title)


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
