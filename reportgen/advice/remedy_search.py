"""Finds remedies for a flagged check by trying changes, so that only what clears the check is printed.

A change is sought in the situation where the check is worst, on screened transients. One that clears it there
is verified once, with all checks in all situations.
"""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from itertools import chain, islice, repeat, zip_longest
from typing import NamedTuple

from reportgen.advice.closing_time import with_closing_specified
from reportgen.advice.shared_edits import shared_edits
from reportgen.advice.trial_designs import simulate_trials, trial_studies, unscreened
from reportgen.case.edits import AddSituation, Edit, SetElementKey, applied, without_superseded
from reportgen.case.labels import designation
from reportgen.checks.check import AnyStudy, Outcome, Proposal, Strategy
from reportgen.checks.registry import run_checks, with_acceptance
from reportgen.errors import Unsolvable
from reportgen.messages import Message, joined, some

_ALTERNATIVES = 2
# A route may have several kinds of pipe that each need their own change.
_MOST_CHANGES = 4
# The search for one check ends after this many trials. One that is simulated counts for several.
_BUDGET, _COST_OF_SIMULATING = 120, 4
# This many changes of a strategy are simulated at once, and this many other situations may propose some.
_AT_ONCE, _MOST_OTHERS = 3, 3


@dataclass(frozen=True)
class Remedy:
    """Edits that were tried and cleared a check, with the `advice` that tells them.

    `failures` and `warnings` are the checks that then come out so and did not before. `fails_in` names the
    situation of each that fails in another one, and `remains_in` the other situations that it does not cure.
    """

    advice: tuple[Message, ...]
    edits: tuple[Edit, ...]
    failures: tuple[Outcome, ...] = ()
    warnings: tuple[Outcome, ...] = ()
    remains_in: tuple[str, ...] = ()
    fails_in: Mapping[str, str] = field(default_factory=dict)

    @property
    def message(self) -> Message:
        sentences = [*self.advice, *not_enough_in(self.remains_in)]
        for failure in self.failures:
            upsets = Message("remedy.upsets", check=failure.title, finding=failure.finding)
            if name := self.fails_in.get(failure.id):
                situation = Message("name.situation", name=name)
                upsets = Message("remedy.upsets-in", situation=situation, **upsets.values)
            sentences.append(upsets)
        if self.warnings and not self.failures:
            sentences.append(Message("remedy.cautions", checks=[warning.title for warning in self.warnings]))
        return joined(sentences)


def not_enough_in(situations: Sequence[str]) -> list[Message]:
    names = some([Message("name.situation", name=name) for name in situations])
    return [Message("remedy.remains", situations=names)] if names else []


class Situation(NamedTuple):
    study: AnyStudy
    outcomes: Sequence[Outcome]


class _Trial(NamedTuple):
    """The design in each situation, with the edits of these proposals in it."""

    studies: Sequence[AnyStudy]
    proposals: tuple[Proposal, ...] = ()
    edits: tuple[Edit, ...] = ()


class TrialDesigns:
    """The changed designs of one line. Several checks often try the same, and each is worked out once."""

    def __init__(self, situations: Sequence[Situation]) -> None:
        self.situations = situations
        self._studies: dict[tuple[tuple[Edit, ...], ...], Sequence[AnyStudy] | None] = {}
        self._verified: dict[AnyStudy, list[Situation]] = {}

    def studies_with(self, edits: Sequence[Edit], origin: int) -> Sequence[AnyStudy] | None:
        """Return a study of each situation with these edits, or None if one cannot be worked out.

        The edits are written for the situation with the index `origin`. Situations that they add come last.
        """
        studies = [situation.study for situation in self.situations]
        lines = [study.line for study in studies]
        added = [edit for edit in edits if isinstance(edit, AddSituation)]
        lines += (edit.situation() for edit in added)
        by_line = tuple(
            tuple(edits if number == origin else shared_edits(edits, lines[origin], line))
            for number, line in enumerate(lines)
        )
        if by_line not in self._studies:
            changed = [applied(line, of_line) for line, of_line in zip(lines, by_line, strict=True)]
            self._studies[by_line] = trial_studies([*studies, *[studies[origin]] * len(added)], changed)
        return self._studies[by_line]

    def verified(self, trials: Sequence[_Trial]) -> list[list[Situation]]:
        """Return for each trial all outcomes in all situations, or none if it cannot be worked out.

        A trial that newly fails a simulated check gets all its simulations, since that peak is printed.
        """
        due = {trial.studies[0]: trial.studies for trial in trials if trial.studies[0] not in self._verified}
        self._check(due)
        doubtful = [key for key in due if self._bursts_anew(self._verified[key])]
        self._check({key: unscreened(due[key]) for key in doubtful})
        return [self._verified[trial.studies[0]] for trial in trials]

    def _check(self, designs: dict[AnyStudy, Sequence[AnyStudy]]) -> None:
        simulate_trials(study for studies in designs.values() for study in studies if study.line.checks)
        for key, studies in designs.items():
            self._verified[key] = []
            with suppress(Unsolvable):
                closing = with_closing_specified(studies, fastest=False)
                self._verified[key] = [
                    Situation(study, run_checks(study) if study.line.checks else ()) for study in closing
                ]

    def _bursts_anew(self, changed: Sequence[Situation]) -> bool:
        before = chain((situation.outcomes for situation in self.situations), repeat(()))
        flagged = map(_newly_flagged, before, (situation.outcomes for situation in changed))
        return any(outcome.check.event and outcome.status == "fail" for outcome in chain(*flagged))


class RemedySearch:
    """The search for one flagged `outcome`, which is that of the situation with the index `worst`."""

    def __init__(self, designs: TrialDesigns, worst: int, outcome: Outcome) -> None:
        self._designs, self._worst, self._outcome, self._check = designs, worst, outcome, outcome.check
        self._unchanged = _Trial([situation.study for situation in designs.situations])
        self._budget = _BUDGET

    def remedies(self) -> tuple[Remedy, ...]:
        """Return the remedies to print. One that also holds in the other situations goes first.

        One that makes another check fail is offered only if the design fails anyway and there is no other,
        and then alone. One that bursts the pipe however the valves close is no remedy.
        """
        strategies = self._check.strategies(self._unchanged.studies[self._worst], self._outcome)
        partly_clearing: list[_Trial] = []
        remedies = self._verified_until_enough(self._clearing_everywhere(strategies, partly_clearing))
        if all(remedy.failures for remedy in remedies):
            remedies += self._verified_until_enough(iter(partly_clearing))
        harmless = [remedy for remedy in remedies if not remedy.failures]
        harmless.sort(key=lambda remedy: len(remedy.warnings))
        self._budget = _BUDGET
        searches = map(self._clearing_worst, self._check.further_strategies())
        further = [trial for search in searches for trial in islice(search, 1)]
        if offered := [*harmless, *self._as_remedies(further)]:
            return tuple(offered)
        outcomes = (outcome for situation in self._designs.situations for outcome in situation.outcomes)
        if all(outcome.status != "fail" for outcome in outcomes):
            return ()
        bearable = (remedy for remedy in remedies if not any(map(_bursts_anyway, remedy.failures)))
        return tuple(sorted(bearable, key=lambda remedy: len(remedy.failures))[:1])

    def _verified_until_enough(self, trials: Iterator[_Trial]) -> list[Remedy]:
        """Verify trials until enough of them make no other check fail, and return all that were verified."""
        remedies: list[Remedy] = []
        while batch := list(islice(trials, _ALTERNATIVES - sum(not remedy.failures for remedy in remedies))):
            remedies += self._as_remedies(batch)
        return remedies

    def _clearing_everywhere(
        self, strategies: Sequence[Strategy], partly_clearing: list[_Trial]
    ) -> Iterator[_Trial]:
        """Yield each strategy's mildest change that clears the check everywhere.

        A milder one that clears it only in the worst situation is added to `partly_clearing`.
        """
        for strategy in strategies:
            for number, trial in enumerate(self._clearing_worst(strategy)):
                if not any(self._flagged_elsewhere(trial)):
                    yield trial
                    break
                if not number:
                    partly_clearing.append(trial)

    def _clearing_worst(
        self, strategy: Strategy, start: _Trial | None = None, outcome: Outcome | None = None
    ) -> Iterator[_Trial]:
        """Yield the trials that clear the check in the worst situation.

        If a change only moves the fault to another place, the search goes on from that trial (`start`) and
        what is still flagged in it (`outcome`).
        """
        start, outcome = start or self._unchanged, outcome or self._outcome
        for trial in self._trials(strategy, start, outcome):
            with suppress(Unsolvable):
                study, last = trial.studies[self._worst], trial.proposals[-1]
                after = next((flagged for _, flagged in self._flagged([study])), None)
                if not after and (study.always_delivers or not self._check.needs_flow):
                    yield trial
                elif after and _has_moved(outcome, last, after) and len(trial.proposals) < _MOST_CHANGES:
                    yield from self._clearing_worst(last.next_strategy or strategy, trial, after)
                    return

    def _proposals_of_others(self, strategy: Strategy, start: _Trial) -> Iterator[Proposal]:
        """Yield what some of the other situations propose, as edits for the worst one."""
        for other, there in islice(self._flagged_elsewhere(start), _MOST_OTHERS):
            for proposal in strategy(other, there):
                if edits := list(shared_edits(proposal.edits, other.line, start.studies[self._worst].line)):
                    yield proposal._replace(edits=edits)

    def _trials(self, strategy: Strategy, start: _Trial, outcome: Outcome) -> Iterator[_Trial]:
        """Yield a trial for each proposal, first those of the worst situation, while the budget lasts."""
        event, seen = self._check.event, list[tuple[Message, ...]]()

        def one_by_one(proposals: Iterator[Proposal]) -> Iterator[_Trial]:
            while self._budget > 0 and (proposal := next(proposals, None)):
                if (advice := (*proposal.earlier_advice, proposal.advice)) not in seen:
                    self._budget -= _COST_OF_SIMULATING if event else 1
                    together = (*start.proposals, proposal)
                    edits = without_superseded([edit for change in together for edit in change.edits])
                    if studies := self._designs.studies_with(edits, self._worst):
                        seen.append(advice)
                        yield _Trial(studies, together, edits)

        of_worst = strategy(start.studies[self._worst], outcome)
        for trials in map(one_by_one, (of_worst, self._proposals_of_others(strategy, start))):
            while batch := list(islice(trials, _AT_ONCE if event else 1)):
                simulate_trials([trial.studies[self._worst] for trial in batch], [event] if event else [])
                yield from batch

    def _flagged(self, studies: Sequence[AnyStudy]) -> Iterator[tuple[AnyStudy, Outcome]]:
        if event := self._check.event:
            simulate_trials(studies, [event])
        for study in with_closing_specified(studies, fastest=False) if event == "closure" else studies:
            outcome = with_acceptance(study, self._check.test(study)) if study.line.checks else None
            if outcome and outcome.is_flagged:
                yield study, outcome

    def _flagged_elsewhere(self, trial: _Trial) -> Iterator[tuple[AnyStudy, Outcome]]:
        with suppress(Unsolvable):
            yield from self._flagged([*trial.studies[: self._worst], *trial.studies[self._worst + 1 :]])

    def _as_remedies(self, trials: Sequence[_Trial]) -> list[Remedy]:
        return list(filter(None, map(self._remedy, trials, self._designs.verified(trials))))

    def _remedy(self, trial: _Trial, after: Sequence[Situation]) -> Remedy | None:
        """Return what a verified trial does to the other checks, or None if it does not hold after all."""
        failures, warnings = dict[str, Outcome](), dict[str, Outcome]()
        before, fails_in, remains_in = self._designs.situations, dict[str, str](), list[str]()
        pairs = list(enumerate(zip_longest(before, after, fillvalue=before[self._worst]))) if after else []
        for number, (old, new) in chain(pairs[self._worst : self._worst + 1], pairs):
            is_worst, name = number == self._worst, new.study.line.name
            if any(outcome.id == self._check.id and outcome.is_flagged for outcome in new.outcomes):
                if is_worst:
                    return None
                remains_in.append(name)
            for outcome in _newly_flagged(old.outcomes, new.outcomes):
                if outcome.status == "fail":
                    failures.setdefault(outcome.id, outcome)
                    fails_in.setdefault(outcome.id, "" if is_worst else name)
                else:
                    warnings.setdefault(outcome.id, outcome)
        effects = tuple(failures.values()), tuple(warnings.values()), tuple(remains_in), fails_in
        return Remedy(tuple(_advice(trial)), trial.edits, *effects) if after else None


def _newly_flagged(before: Sequence[Outcome], after: Sequence[Outcome]) -> list[Outcome]:
    """Return the outcomes that are flagged where they were not so before, and did not fail."""
    statuses = {outcome.id: outcome.counts_as for outcome in before}
    return [new for new in after if new.is_flagged and statuses.get(new.id) not in (new.status, "fail")]


def _bursts_anyway(failure: Outcome) -> bool:
    return failure.check.is_safety and not failure.check.event


def _has_moved(before: Outcome, proposal: Proposal, after: Outcome) -> bool:
    """Return whether a local change has moved the worst place to a pipe, pump or node that it left alone."""
    if not proposal.is_local:
        return False
    if not after.component:
        return bool(after.node and before.node and after.node.number != before.node.number)
    return all(getattr(edit, "position", None) != after.component.position for edit in proposal.edits)


def _advice(trial: _Trial) -> Iterator[Message]:
    """Yield the advice of each proposal. A pipe that is replaced twice is named once, as it ends up."""
    keys_set = (edit for edit in trial.edits if isinstance(edit, SetElementKey))
    laid = {edit.position: edit.value for edit in keys_set if edit.key == "pipe"}
    told: set[int] = set()
    for proposal in trial.proposals:
        yield from proposal.earlier_advice
        advice = proposal.advice
        if "new" not in advice.values:
            yield advice
            continue
        replaced = {edit.position for edit in proposal.edits if isinstance(edit, SetElementKey)} - told
        told |= replaced
        if replaced:
            yield Message(advice.code, **advice.values | {"new": designation(laid[min(replaced)])})
