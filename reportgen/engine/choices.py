"""Says why a pipe was chosen, or why none will do."""

import math
from collections.abc import Iterator, Sequence

from reportgen.advice.design import Choice
from reportgen.advice.sizes import Comparison, rating_of
from reportgen.advice.trials import Trial
from reportgen.advice.usual_sizes import usual_velocity
from reportgen.case.labels import designation
from reportgen.checks.remedies.pipes import size_of
from reportgen.message_types import Detail
from reportgen.messages import Message, joined


def reasons_for_choices(choices: Sequence[Choice]) -> list[Message]:
    """Return a sentence for each choice. If the design fails, that is said once for all its pipes."""
    if not choices or not choices[-1].trial.score.failures:
        return list(map(_reasons_for, choices))
    asked = list(dict.fromkeys(designation(choice.group.asked) for choice in choices))
    opening = Message(
        "design.nothing-works", asked=asked, pipe=[designation(choice.trial.pipe) for choice in choices]
    )
    first = next(choice for choice in choices if choice.trial.score.failures)
    return [joined([opening, *_what_stops_it(first.trial, first.comparison.trials)])]


def _reasons_for(choice: Choice) -> Message:
    group, comparison, trial = choice
    pipework, pipe = comparison.studies[0].pipework, designation(trial.pipe)
    if group.is_suction:
        opening = Detail("design.chosen.suction", pipe=pipe)
    elif links := pipework.link_names(comparison.pipes_in(0)):
        opening = Detail("design.chosen.links", links=links, pipe=pipe)
    else:
        opening = Detail("design.chosen.pipe", pipe=pipe)
    sentences = [opening, *why_best(trial, comparison)]
    if len(pipework.outfalls) > 1 and any(outcome.unit == "m/s" for outcome in trial.flagged):
        sentences.append(Message("design.one-at-a-time"))
    if size_of(trial.pipe) == size_of(comparison.options[0]) > size_of(group.asked.options[0]):
        sentences.append(Detail("design.suction-floor" if group.is_suction else "design.slurry-floor"))
    return joined(sentences)


def why_best(best: Trial, comparison: Comparison) -> Iterator[Message]:
    """Yield the reasons why this pipe, which does not fail, is the best of the comparison."""
    trials, size = comparison.trials, size_of(best.pipe)
    velocity = usual_velocity(best.pipe, comparison.studies[0].line)
    if best.cost is not None:
        yield _best_among("cheapest", best, years=comparison.case.years)
    elif best.velocity_ratio > 1:
        yield Message("design.slowest", velocity=velocity)
    else:
        yield _best_among("smallest-within" if velocity < math.inf else "smallest", best, velocity=velocity)
    rivals = [trial for trial in trials if trial.stock <= best.stock]
    next_down = max((size_of(trial.pipe) for trial in rivals if size_of(trial.pipe) < size), default=0.0)
    skips_a_size = any(next_down < size_of(trial.pipe) < size for trial in trials)
    if skips_a_size or any(trial.stock < best.stock for trial in trials):
        yield Detail(f"design.stock.{best.stock.name.lower()}")
    smaller = [trial for trial in rivals if size_of(trial.pipe) == next_down]
    lighter = [
        trial for trial in rivals if size_of(trial.pipe) == size and rating_of(trial) < rating_of(best)
    ]
    for beaten in (smaller, lighter):
        if beaten and all(trial.score > best.score for trial in beaten):
            yield from falls_short(max(beaten, key=rating_of), best)


def _best_among(criterion: str, best: Trial, **figures: float) -> Message:
    """Say by which criterion the pipe was chosen, in words for the engineer and for the client."""
    among = "among-flagged" if best.flagged else "among-sound"
    for_client = Message(f"client.why.{criterion}", among=Message(f"client.why.{among}"), **figures)
    reason = Detail(f"design.{criterion}", among=Message(f"design.{among}"), **figures)
    return reason.with_client_version(for_client)


def falls_short(rival: Trial, best: Trial) -> Iterator[Message]:
    """Name the checks that the rival fails and the best does not, or else those in which only it warns."""
    in_both = {(outcome.id, outcome.status) for outcome in best.flagged}
    if worse := [outcome for outcome in rival.flagged if (outcome.id, outcome.status) not in in_both]:
        named = [outcome for outcome in worse if outcome.status == "fail"] or worse
        yield Detail(
            "design.rival", pipe=designation(rival.pipe), checks=[outcome.placed_title for outcome in named]
        )


def _what_stops_it(nearest: Trial, trials: Sequence[Trial]) -> Iterator[Message]:
    """Yield the checks that the nearest pipe fails, those that other sizes fail, and what would help."""
    size = size_of(nearest.pipe)
    failed = [outcome for outcome in nearest.flagged if outcome.status == "fail"]
    titles = [outcome.title for outcome in failed]
    yield Detail("design.stops.itself", checks=titles)
    smaller = [trial for trial in trials if size_of(trial.pipe) < size]
    larger = [trial for trial in trials if size_of(trial.pipe) > size]
    for side, others in (("smaller", smaller), ("larger", larger)):
        gravest = (outcome for trial in others for outcome in trial.flagged[:1])
        other_titles = list(dict.fromkeys(outcome.title for outcome in gravest if outcome.status == "fail"))
        if other_titles and other_titles != titles:
            yield Detail(f"design.stops.{side}", checks=other_titles)
    for topic in dict.fromkeys(outcome.check.what_helps(outcome) for outcome in failed):
        yield Message(f"design.helps.{topic}")
