"""Says why a pipe was chosen, or why none will do."""

import math
from collections.abc import Iterator, Sequence

from reportgen.advice.design import Choice
from reportgen.advice.sizes import Comparison, rating_of
from reportgen.advice.trials import Trial
from reportgen.advice.usual_sizes import usual_velocity
from reportgen.case.labels import designation
from reportgen.checks.remedies.pipes import size_of
from reportgen.messages import Message, joined


def choices_told(choices: Sequence[Choice]) -> list[Message]:
    """Return a sentence for each choice. If the design fails, that is said once for all its pipes."""
    if not choices or not choices[-1].trial.score.failures:
        return list(map(_told, choices))
    asked = list(dict.fromkeys(designation(choice.group.asked) for choice in choices))
    opening = Message(
        "design.nothing-works", asked=asked, pipe=[designation(choice.trial.pipe) for choice in choices]
    )
    first = next(choice for choice in choices if choice.trial.score.failures)
    return [joined([opening, *_what_stops_it(first.trial, first.comparison.trials)])]


def _told(choice: Choice) -> Message:
    group, comparison, trial = choice
    pipework, pipe = comparison.studies[0].pipework, designation(trial.pipe)
    if group.is_suction:
        opening = Message("design.chosen.suction", pipe=pipe)
    elif links := pipework.link_names(comparison.pipes_in(0)):
        opening = Message("design.chosen.links", links=links, pipe=pipe)
    else:
        opening = Message("design.chosen.pipe", pipe=pipe)
    sentences = [opening, *why(trial, comparison)]
    if len(pipework.outfalls) > 1 and any(outcome.unit == "m/s" for outcome in trial.flagged):
        sentences.append(Message("design.one-at-a-time"))
    if size_of(trial.pipe) == size_of(comparison.options[0]) > size_of(group.asked.options[0]):
        sentences.append(Message("design.suction-floor" if group.is_suction else "design.slurry-floor"))
    return joined(sentences)


def why(best: Trial, comparison: Comparison) -> Iterator[Message]:
    """Yield why this pipe, which passes, is the best of the comparison."""
    trials, size = comparison.trials, size_of(best.pipe)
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
    next_down = max((size_of(trial.pipe) for trial in rivals if size_of(trial.pipe) < size), default=0.0)
    skips_a_size = any(next_down < size_of(trial.pipe) < size for trial in trials)
    if skips_a_size or any(trial.stock < best.stock for trial in trials):
        yield Message(f"design.stock.{best.stock.name.lower()}")
    smaller = [trial for trial in rivals if size_of(trial.pipe) == next_down]
    lighter = [
        trial for trial in rivals if size_of(trial.pipe) == size and rating_of(trial) < rating_of(best)
    ]
    for beaten in (smaller, lighter):
        if beaten and all(trial.score > best.score for trial in beaten):
            yield from falls_short(max(beaten, key=rating_of), best)


def falls_short(rival: Trial, best: Trial) -> Iterator[Message]:
    """Yield the checks that the rival fails and the best does not, or else those in which it warns."""
    in_both = {(outcome.id, outcome.status) for outcome in best.flagged}
    if worse := [outcome for outcome in rival.flagged if (outcome.id, outcome.status) not in in_both]:
        named = [outcome for outcome in worse if outcome.status == "fail"] or worse
        yield Message(
            "design.rival", pipe=designation(rival.pipe), checks=[outcome.placed_title for outcome in named]
        )


def _what_stops_it(nearest: Trial, trials: Sequence[Trial]) -> Iterator[Message]:
    size, failed = size_of(nearest.pipe), [outcome for outcome in nearest.flagged if outcome.status == "fail"]
    titles = [outcome.title for outcome in failed]
    yield Message("design.stops.itself", checks=titles)
    smaller = [trial for trial in trials if size_of(trial.pipe) < size]
    larger = [trial for trial in trials if size_of(trial.pipe) > size]
    for side, others in (("smaller", smaller), ("larger", larger)):
        firsts = (outcome for trial in others for outcome in trial.flagged[:1])
        theirs = list(dict.fromkeys(outcome.title for outcome in firsts if outcome.status == "fail"))
        if theirs and theirs != titles:
            yield Message(f"design.stops.{side}", checks=theirs)
    for topic in dict.fromkeys(outcome.check.what_helps(outcome) for outcome in failed):
        yield Message(f"design.helps.{topic}")
