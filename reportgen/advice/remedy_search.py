"""Finds remedies for a flagged check by trying changes, so that only what clears the check is printed.

A change is sought in the situation where the check is worst, on screened transients. One that clears it there
is verified once, with all checks in all situations.
"""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import chain, islice, zip_longest
from typing import NamedTuple

from reportgen.advice.closing_time import with_closing_specified
from reportgen.advice.remedy import NewFailure, Remedy
from reportgen.advice.shared_edits import shared_edits
from reportgen.advice.trial_designs import simulate_trials, trial_studies, unscreened
from reportgen.case.edits import AddSituation, Edit, SetElementKey, applied, without_superseded
from reportgen.case.labels import designation
from reportgen.checks.check import AnyStudy, Outcome, Proposal, Strategy
from reportgen.checks.registry import run_checks, with_acceptance
from reportgen.errors import Unsolvable
from reportgen.messages import Message

_ALTERNATIVES = 2
# A route may have several kinds of pipe that each need their own change.
_MOST_CHANGES = 4
# The search for one check ends after this many trials. One that is simulated counts for several.
_BUDGET, _COST_OF_SIMULATING = 120, 4
# This many changes of a strategy are simulated at once, and this many other situations may propose some.
_AT_ONCE, _MOST_OTHERS = 3, 3


class Situation(NamedTuple):
    study: AnyStudy
    outcomes: Sequence[Outcome]


class _Trial(NamedTuple):
    """The design with these proposals in it. The `studies` are in the order of the situations."""

    proposals: tuple[Proposal, ...]
    studies: Sequence[AnyStudy]

    @property
    def edits(self) -> tuple[Edit, ...]:
        return _edits_of(self.proposals)


def _edits_of(proposals: Sequence[Proposal]) -> tuple[Edit, ...]:
    return without_superseded([edit for proposal in proposals for edit in proposal.edits])


class TrialDesigns:
    """The changed designs of one line. Several checks often try the same, and each is worked out once."""

    def __init__(self, situations: Sequence[Situation]) -> None:
        self.situations = situations
        self._built: dict[tuple[tuple[Edit, ...], ...], Sequence[AnyStudy] | None] = {}
        self._verified: dict[AnyStudy, list[Situation]] = {}

    def built(self, edits: Sequence[Edit], origin: int) -> Sequence[AnyStudy] | None:
        """Return the studies with the edits for the situation at `origin`. Those that they add come last."""
        studies = [situation.study for situation in self.situations]
        lines = [study.line for study in studies]
        added = [edit for edit in edits if isinstance(edit, AddSituation)]
        lines += (edit.situation() for edit in added)
        by_line = tuple(
            tuple(edits if number == origin else shared_edits(edits, lines[origin], line))
            for number, line in enumerate(lines)
        )
        if by_line not in self._built:
            changed = [applied(line, of_line) for line, of_line in zip(lines, by_line, strict=True)]
            self._built[by_line] = trial_studies([*studies, *[studies[origin]] * len(added)], changed)
        return self._built[by_line]

    def verify(self, trials: Sequence[_Trial]) -> None:
        """Run all checks on these trials, in all situations.

        A trial whose screened transients flag something new gets all its simulations, since that is printed.
        """
        due = {trial.studies[0]: trial.studies for trial in trials if trial.studies[0] not in self._verified}
        self._check(due)
        self._check({key: unscreened(due[key]) for key in due if self._has_new_waves(self._verified[key])})

    def _check(self, designs: dict[AnyStudy, Sequence[AnyStudy]]) -> None:
        simulate_trials(study for studies in designs.values() for study in studies if study.line.checks)
        for key, studies in designs.items():
            self._verified[key] = []
            with suppress(Unsolvable):
                closing = with_closing_specified(studies, fastest=False)
                self._verified[key] = [
                    Situation(study, run_checks(study) if study.line.checks else ()) for study in closing
                ]

    def _has_new_waves(self, changed: Sequence[Situation]) -> bool:
        """Whether a check on a transient is flagged where it was not so before, and did not fail."""
        for old, new in zip_longest(self.situations, changed, fillvalue=None):
            statuses = {outcome.id: outcome.counts_as for outcome in old.outcomes} if old else {}
            waves = (outcome for outcome in (new.outcomes if new else ()) if outcome.check.event)
            if any(wave.is_flagged and statuses.get(wave.id) not in (wave.status, "fail") for wave in waves):
                return True
        return False

    def verified(self, trial: _Trial) -> list[Situation]:
        """Return the outcomes of a trial that was verified; none if it could not be worked out."""
        return self._verified[trial.studies[0]]


class RemedySearch:
    """The search for one flagged `outcome`, which is that of the situation with the index `worst`."""

    def __init__(self, designs: TrialDesigns, worst: int, outcome: Outcome) -> None:
        self._designs, self._worst, self._outcome, self._check = designs, worst, outcome, outcome.check
        self._unchanged = _Trial((), [situation.study for situation in designs.situations])
        self._budget = _BUDGET

    def remedies(self) -> tuple[Remedy, ...]:
        """Return the remedies to print. One that also holds in the other situations goes first.

        One that makes another check fail is offered only if the design fails anyway and there is no other,
        and then alone. One that bursts the pipe however the valves close is no remedy.
        """
        strategies = self._check.strategies(self._unchanged.studies[self._worst], self._outcome)
        partial_cures: list[_Trial] = []
        remedies = self._first_harmless(self._cures(strategies, partial_cures))
        if all(remedy.failures for remedy in remedies):
            remedies += self._first_harmless(iter(partial_cures))
        harmless = sorted(
            (remedy for remedy in remedies if not remedy.failures), key=lambda remedy: len(remedy.warnings)
        )
        self._budget = _BUDGET
        further = (next(self._clearing(strategy), None) for strategy in self._check.further_strategies())
        if offered := [*harmless, *self._judged([trial for trial in further if trial])]:
            return tuple(offered)
        outcomes = (outcome for situation in self._designs.situations for outcome in situation.outcomes)
        if all(outcome.status != "fail" for outcome in outcomes):
            return ()
        bearable = (remedy for remedy in remedies if not any(map(_bursts_anyway, remedy.failures)))
        return tuple(sorted(bearable, key=lambda remedy: len(remedy.failures))[:1])

    def _first_harmless(self, cures: Iterator[_Trial]) -> list[Remedy]:
        """Return the remedies from these cures, up to the last one that is needed."""
        remedies: list[Remedy] = []
        while batch := list(islice(cures, _ALTERNATIVES - sum(not remedy.failures for remedy in remedies))):
            remedies += self._judged(batch)
        return remedies

    def _cures(self, strategies: Sequence[Strategy], partial_cures: list[_Trial]) -> Iterator[_Trial]:
        """Yield each strategy's mildest change that clears the check everywhere.

        A milder one that clears it only in the worst situation is added to `partial_cures`.
        """
        for strategy in strategies:
            for number, trial in enumerate(self._clearing(strategy)):
                if not any(self._flagged_elsewhere(trial)):
                    yield trial
                    break
                if not number:
                    partial_cures.append(trial)

    def _clearing(
        self, strategy: Strategy, start: _Trial | None = None, left: Outcome | None = None
    ) -> Iterator[_Trial]:
        """Yield the trials that clear the check in the worst situation, building on any `start`."""
        start, outcome = start or self._unchanged, left or self._outcome
        for trial in self._trials(strategy, start, outcome):
            with suppress(Unsolvable):
                study, last = trial.studies[self._worst], trial.proposals[-1]
                after = next((flagged for _, flagged in self._flagged([study])), None)
                if not after and (study.always_delivers or not self._check.needs_flow):
                    yield trial
                elif (
                    after
                    and last.is_local
                    and len(trial.proposals) < _MOST_CHANGES
                    and _has_moved(outcome, last, after)
                ):
                    yield from self._clearing(last.then or strategy, trial, after)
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
                if (advice := (*proposal.before, proposal.advice)) not in seen:
                    self._budget -= _COST_OF_SIMULATING if event else 1
                    together = (*start.proposals, proposal)
                    if studies := self._designs.built(_edits_of(together), self._worst):
                        seen.append(advice)
                        yield _Trial(together, studies)

        of_worst = strategy(start.studies[self._worst], outcome)
        for trials in map(one_by_one, (of_worst, self._proposals_of_others(strategy, start))):
            while batch := list(islice(trials, _AT_ONCE if event else 1)):
                simulate_trials([trial.studies[self._worst] for trial in batch], [event] if event else [])
                yield from batch

    def _flagged(self, studies: Sequence[AnyStudy]) -> Iterator[tuple[AnyStudy, Outcome]]:
        """Yield the situations among these in which the check is flagged."""
        if event := self._check.event:
            simulate_trials(studies, [event])
        for study in with_closing_specified(studies, fastest=False) if event == "closure" else studies:
            outcome = with_acceptance(study, self._check.test(study)) if study.line.checks else None
            if outcome and outcome.is_flagged:
                yield study, outcome

    def _flagged_elsewhere(self, trial: _Trial) -> Iterator[tuple[AnyStudy, Outcome]]:
        with suppress(Unsolvable):
            yield from self._flagged([*trial.studies[: self._worst], *trial.studies[self._worst + 1 :]])

    def _judged(self, trials: Sequence[_Trial]) -> list[Remedy]:
        self._designs.verify(trials)
        return [remedy for trial in trials if (remedy := self._remedy(trial))]

    def _remedy(self, trial: _Trial) -> Remedy | None:
        """Return what a verified trial does to the other checks, or None if it does not hold after all."""
        failures, warnings, remains_in = dict[str, NewFailure](), dict[str, Outcome](), list[str]()
        before, after = self._designs.situations, self._designs.verified(trial)
        pairs = list(enumerate(zip_longest(before, after, fillvalue=before[self._worst]))) if after else []
        for number, (old, new) in chain(pairs[self._worst : self._worst + 1], pairs):
            is_worst, name = number == self._worst, new.study.line.name
            statuses = {outcome.id: outcome.counts_as for outcome in old.outcomes}
            for outcome in filter(lambda outcome: outcome.is_flagged, new.outcomes):
                if outcome.id == self._check.id and is_worst:
                    return None
                if outcome.id == self._check.id:
                    remains_in.append(name)
                if statuses.get(outcome.id) in (outcome.status, "fail"):
                    continue
                if outcome.status == "fail":
                    failures.setdefault(outcome.id, NewFailure(outcome, None if is_worst else name))
                else:
                    warnings.setdefault(outcome.id, outcome)
        effects = tuple(failures.values()), tuple(warnings.values()), tuple(remains_in)
        return Remedy(tuple(_advice(trial)), trial.edits, *effects) if after else None


def _bursts_anyway(failure: NewFailure) -> bool:
    return failure.outcome.check.is_safety and not failure.outcome.check.event


def _has_moved(before: Outcome, proposal: Proposal, after: Outcome) -> bool:
    """Whether the worst place is now a pipe, a pump or a node that the change left alone."""
    if not after.component:
        return bool(after.node and before.node and after.node.number != before.node.number)
    return all(getattr(edit, "position", None) != after.component.position for edit in proposal.edits)


def _advice(trial: _Trial) -> Iterator[Message]:
    """Where a later change replaces a new pipe in turn, the advice names only the last one."""
    laid = {
        edit.position: edit.value
        for edit in trial.edits
        if isinstance(edit, SetElementKey) and edit.key == "pipe"
    }
    told: set[int] = set()
    for proposal in trial.proposals:
        yield from proposal.before
        advice = proposal.advice
        if "new" not in advice.values:
            yield advice
            continue
        replaced = {edit.position for edit in proposal.edits if isinstance(edit, SetElementKey)} - told
        told |= replaced
        if replaced:
            yield Message(advice.code, **advice.values | {"new": designation(laid[min(replaced)])})
