"""Chooses the pipes that a line leaves open."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import partial
from typing import NamedTuple, TypeVar

from reportgen.advice.parts import Spec
from reportgen.advice.pump_choice import specified, with_first_pump
from reportgen.advice.sizes import Comparison
from reportgen.advice.trial_lines import size_of, studies_of, with_elements
from reportgen.advice.trials import Built, Trial
from reportgen.advice.usual_sizes import Stock, on_offer, usual_velocity
from reportgen.case.line import Line
from reportgen.case.model import Case
from reportgen.catalog.pipes import CataloguePipe, OpenPipe, family_of
from reportgen.checks.rules import AnyStudy
from reportgen.checks.velocity import LEAST_SLURRY_BORE
from reportgen.errors import Unsolvable
from reportgen.hydraulics.duty_point import flow_range
from reportgen.hydraulics.layout import Run
from reportgen.hydraulics.liquid_study import LiquidStudy
from reportgen.hydraulics.network.layout import NetworkLayout
from reportgen.hydraulics.network.paths import in_loops

# While one kind of pipe is sized, the others start at one of these shares of their usual velocity.
_ON_SUCTION, _ON_DISCHARGE = 0.6, (1.0, 0.75, 0.5, 0.3, 0.15)
# In m/s, for the first guess where there is no usual velocity.
_SOME_VELOCITY = 2.0
_MOST_ROUNDS = 3
# In a network, pipes whose flows differ by this factor may get another size, up to so many sizes.
_FLOW_CLASS, _MOST_CLASSES = 2.5, 4

AnySpec = TypeVar("AnySpec", bound=Spec)


@dataclass(frozen=True, eq=False)
class Group:
    """Pipes that get one size: the same name, on the same side of the pump, with the same flow."""

    asked: OpenPipe
    is_suction: bool
    # For each use, the numbers of its pipes.
    numbers: list[list[int]] = field(repr=False)


class Choice(NamedTuple):
    group: Group
    comparison: Comparison
    trial: Trial


class Design(NamedTuple):
    """A study for each use. The `choices` are by the length of their pipe, the suction side last."""

    studies: Sequence[AnyStudy]
    choices: Sequence[Choice] = ()


def designed(studies: Sequence[AnyStudy], case: Case, adds_pump: bool = False) -> Design:
    """`adds_pump` gives a route the pump that it needs even if it leaves no pipe open."""
    if any(not it.line.checks and any(pipe.is_open for pipe in it.line.pipes) for it in studies):
        # A mere calculation simulates nothing, and its pipes are chosen by the checks all the same.
        found = designed([_with_checks(it, True) for it in studies], case)
        pairs = zip(found.studies, studies, strict=True)
        return found._replace(studies=[_with_checks(it, asked.line.checks) for it, asked in pairs])
    if not (groups := _groups(studies)):
        liquid = [it for it in studies if isinstance(it, LiquidStudy)]
        if adds_pump and any(it.lacks_pump and it.line.checks for it in liquid):
            liquid = [it.with_line(with_first_pump(it.line)) for it in liquid]
        return Design(specified(liquid) or studies)
    studies, choices = _first_guess(studies, groups, case), dict[Group, Choice]()
    for _ in range(_MOST_ROUNDS):
        before = [it.trial.pipe for it in choices.values()]
        for group in groups:
            comparison, trial = Comparison(studies, group.numbers, _options(group, studies), case).decided()
            if not trial.studies:
                raise Unsolvable("error.no-pipe-fits")
            studies, choices[group] = trial.studies, Choice(group, comparison, trial)
        is_clear = len(groups) == 1 or (groups[1].is_suction and not trial.standing.failures)
        if is_clear or before == [it.trial.pipe for it in choices.values()]:
            break
    return Design(studies, list(choices.values()))


def _with_checks(study: AnyStudy, checks: bool) -> AnyStudy:
    return study.with_line(study.line.model_copy(update={"checks": checks}))


def _ranks(studies: Sequence[AnyStudy]) -> list[list[int]]:
    """For each use, a number for each pipe that is equal where they carry the same flow.

    In a network that is about the same flow, and all loops count as one, since their flow goes by their size.
    """
    if not isinstance(layout := studies[0].layout, NetworkLayout):
        shares = [[run.share for run in it.layout.runs] for it in studies]
        return [list(map(list(dict.fromkeys(own)).index, own)) for own in shares]
    flows, looped = _largest_flows(studies, layout.runs), in_loops(layout)
    most = max(flows) or 1.0
    steps = (math.log(most / (it or most), _FLOW_CLASS) for it in flows)
    ranks = [
        -1 if looped[run.position] else min(int(it), _MOST_CLASSES - 1)
        for run, it in zip(layout.runs, steps, strict=True)
    ]
    return [ranks] * len(studies)


def _largest_flows(studies: Sequence[AnyStudy], runs: Sequence[Run]) -> list[float]:
    running = [it.expected for it in studies if isinstance(it, LiquidStudy)]
    return [max(it.flow_through(run) for it in running) for run in runs]


def _groups(studies: Sequence[AnyStudy]) -> list[Group]:
    if not any(pipe.is_open for it in studies for pipe in it.line.pipes):
        return []
    groups: dict[object, Group] = {}
    lengths: dict[Group, float] = {}
    ranks = _ranks(studies)
    for use, study in enumerate(studies):
        for run, rank in zip(study.layout.runs, ranks[use], strict=True):
            if isinstance(asked := run.pipe.pipe, OpenPipe):
                new = Group(asked, run.is_suction, [[] for _ in studies])
                group = groups.setdefault((run.kind, rank), new)
                group.numbers[use].append(run.number)
                lengths[group] = lengths.get(group, 0.0) + run.pipe.length
    return sorted(groups.values(), key=lambda it: (it.is_suction, -lengths[it]))


def _runs(group: Group, studies: Sequence[AnyStudy]) -> list[tuple[AnyStudy, Run]]:
    return [
        (it, it.layout.runs[number - 1])
        for it, own in zip(studies, group.numbers, strict=True)
        for number in own
    ]


def _options(group: Group, studies: Sequence[AnyStudy]) -> Sequence[CataloguePipe]:
    """As is usual, a suction pipe is no smaller than the pipe that the pump feeds."""
    options = group.asked.options
    fed = [run for run in studies[0].layout.runs if not run.is_suction][:1]
    least = 0.99 * min(_nominal(fed[0].pipe.pipe), _nominal(options[-1])) if group.is_suction and fed else 0.0
    return wide_enough([it for it in options if _nominal(it) >= least], studies)


def wide_enough(options: Sequence[AnySpec], studies: Sequence[AnyStudy]) -> list[AnySpec]:
    is_slurry = any(study.line.fluid.IS_SLURRY for study in studies)
    return [it for it in options if not is_slurry or (it.bore or 0.0) >= LEAST_SLURRY_BORE] or list(options)


def _nominal(spec: Spec) -> float:
    return float(spec.size) / 1000 if isinstance(spec, CataloguePipe) else size_of(spec)


def _first_guess(studies: Sequence[AnyStudy], groups: Sequence[Group], case: Case) -> Sequence[AnyStudy]:
    """Pipes in series share what pressure there is, so all start as fast as works for them together."""
    if len(groups) == 1:
        return studies

    def built(specs: dict[Group, CataloguePipe]) -> Built | None:
        changed = studies_of(studies, _with_guesses(studies, specs))
        return Built(changed) if changed else None

    guesses = []
    for share in _ON_DISCHARGE[: 1 if groups[1].is_suction else None]:
        specs = {
            it: _at_velocity(it, studies, _ON_SUCTION if it.is_suction else share, case) for it in groups
        }
        guesses.append(trial := Trial(specs[groups[0]], partial(built, specs)))
        while trial.has_steady_work:
            trial.advance()
        if not any(trial.standing):
            break
    return min(guesses, key=lambda it: it.standing).studies or studies


def _with_guesses(studies: Sequence[AnyStudy], specs: dict[Group, CataloguePipe]) -> list[Line]:
    return [
        with_elements(
            study.line,
            {
                study.layout.runs[number - 1].position: {"pipe": spec}
                for group, spec in specs.items()
                for number in group.numbers[use]
            },
        )
        for use, study in enumerate(studies)
    ]


def _at_velocity(group: Group, studies: Sequence[AnyStudy], share: float, case: Case) -> CataloguePipe:
    """The strongest class of the smallest usual size that stays within this share of its usual velocity."""
    study, run = _runs(group, studies)[0]
    flow = study.layout.fixed_flow or study.layout.target
    if isinstance(study.layout, NetworkLayout):
        flow = max(_largest_flows(studies, [study.layout.runs[it - 1] for it in group.numbers[0]]))
    elif not flow and isinstance(study, LiquidStudy) and study.layout.stations:
        flow = sum(flow_range(study.installation)) / 2
    velocity = usual_velocity(group.asked, study.line)
    least = math.sqrt(
        4
        * (flow or 0.0)
        * run.share
        / (math.pi * share * (velocity if velocity < math.inf else _SOME_VELOCITY))
    )
    offer = on_offer(group.asked.options, study.line, case.origin.prices)
    usual = [
        spec for spec in group.asked.options if offer.get(spec, Stock.OTHER) < Stock.OTHER
    ] or group.asked.options
    size = next((spec.outside for spec in usual if spec.bore >= least), usual[-1].outside)
    return max((spec for spec in usual if spec.outside == size), key=lambda spec: spec.rating)


def with_other_suction(studies: Sequence[AnyStudy], case: Case) -> Sequence[AnyStudy] | None:
    """Of the same kind, at the velocity of a first guess."""
    first = next(iter(studies[0].layout.intakes), studies[0].layout.runs[0])
    if not first.is_suction or not isinstance(spec := first.pipe.pipe, CataloguePipe):
        return None
    numbers = [[it.number for it in study.layout.runs if it.kind == first.kind] for study in studies]
    group = Group(OpenPipe(**vars(spec), options=tuple(family_of(spec))), True, numbers)
    return studies_of(
        studies, _with_guesses(studies, {group: _at_velocity(group, studies, _ON_SUCTION, case)})
    )
