"""Holds one kind of pipe in a line against all that could take its place."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property, partial
from itertools import groupby

from reportgen.advice.costs import yearly_cost
from reportgen.advice.parts import Spec, bought_fittings, fitting_item, listed_price
from reportgen.advice.pump_choice import with_first_pump
from reportgen.advice.trial_lines import studies_of, with_pipes
from reportgen.advice.trials import Trial, rule_out_narrow, winners
from reportgen.case.model import Case
from reportgen.catalog.pipes import CataloguePipe
from reportgen.checks.rules import AnyStudy
from reportgen.hydraulics.layout import Run
from reportgen.hydraulics.liquid_study import LiquidStudy

_SIZES_EACH_WAY = 2
_STRENGTH_CHECKS = ("pressure-rating", "surge", "pump-trip", "blocked-line")
# As a share of the flow.
_TRICKLE = 1e-3


def size_of(spec: Spec) -> float:
    return spec.outside if isinstance(spec, CataloguePipe) else spec.bore or 0.0


def _is_too_weak(trial: Trial) -> bool:
    """And nothing else fails. No class keeps the column from parting at a crest."""
    weak = [it for it in trial.flagged if it.id in _STRENGTH_CHECKS and it.outcome != "parts"]
    is_failing = any(it.status == "fail" and it not in weak for it in trial.flagged)
    return not is_failing and any(it in weak or it.outcome == "specified" for it in trial.flagged)


@dataclass(frozen=True)
class Comparison:
    """`studies` are the uses of one line, and `numbers` has for each the pipes that change, from 1."""

    studies: Sequence[AnyStudy]
    numbers: Sequence[Sequence[int]]
    options: Sequence[Spec]
    case: Case

    @cached_property
    def trials(self) -> list[Trial]:
        purchases = self._purchases()
        return [Trial(it, partial(self._built, it), purchases.get(it), self._running) for it in self.options]

    def best(self) -> Trial:
        """It fails if all do, and is then the one that comes nearest."""
        if not self.studies[0].layout.fixed_flow:
            rule_out_narrow(self.trials)
        return winners([self.trials])[0]

    def trial_of(self, spec: Spec) -> Trial:
        """Also of a pipe that is not among the options."""
        listed = (it for it in self.trials if it.pipe == spec)
        return winners([[next(listed, None) or Trial(spec, partial(self._built, spec))]])[0]

    def around(self, centre: Trial) -> list[Trial]:
        """With the nearest sizes, each in the class of `centre`, or a higher one if that is too weak."""
        sizes = [list(same) for _, same in groupby(self.trials, lambda it: size_of(it.pipe))]
        at = next((index for index, same in enumerate(sizes) if centre in same), 0)
        ladders = []
        for same in sizes[max(at - _SIZES_EACH_WAY, 0) : at + _SIZES_EACH_WAY + 1]:
            strong = [it for it in same if (it.pipe.rating or 0) >= (centre.pipe.rating or 0)]
            priced = [it for it in same if it.cost is not None]
            ladders.append([centre] if centre in same else priced or strong or same[-1:])
        tried = [[ladder.pop(0)] for ladder in ladders]
        while True:
            winners([rungs[-1:] for rungs in tried], in_full=False)
            weak = [at for at, ladder in enumerate(ladders) if ladder and _is_too_weak(tried[at][-1])]
            if not weak:
                rows = (min(rungs, key=lambda it: it.standing) for rungs in tried)
                return [it for it in rows if it.studies]
            for at in weak:
                tried[at].append(ladders[at].pop(0))

    def with_pump(self) -> "Comparison":
        studies = [it.with_line(with_first_pump(it.line)) for it in self.studies]
        return Comparison(studies, self.numbers, self.options, self.case)

    def decided(self) -> tuple["Comparison", Trial]:
        """A line that names no pump gets one, unless some pipe does without or it is meant to."""
        liquid = [it for it in self.studies if isinstance(it, LiquidStudy)]
        if not liquid or any(
            it.layout.stations or it.layout.runs_by_itself or it.line.names_its_head for it in liquid
        ):
            return self, self.best()
        if all(it.at(_TRICKLE * it.expected.flow).pump_needed <= 0 for it in liquid):
            # A pipe that does without only by being so wide that it silts up is no answer.
            best = self.best()
            failed = {it.id for it in best.checks if it.status == "fail"}
            if failed.isdisjoint(("pump-duty", "min-velocity")):
                return self, best
        return (pumped := self.with_pump()), pumped.best()

    def _runs(self, use: int) -> list[Run]:
        return [self.studies[use].layout.runs[number - 1] for number in self.numbers[use]]

    def _built(self, spec: Spec) -> Sequence[AnyStudy] | None:
        uses = range(len(self.studies))
        is_present = all(run.pipe.pipe == spec for use in uses for run in self._runs(use))
        if is_present and not any(
            it.layout.specified and it.lacks_relief for it in self.studies if isinstance(it, LiquidStudy)
        ):
            return self.studies
        return studies_of(
            self.studies, [with_pipes(self.studies[use].layout, self._runs(use), spec) for use in uses]
        )

    def _purchases(self) -> dict[Spec, float]:
        """By the price list. A fitting counts only if it is priced in every size that the pipe is."""
        prices = self.case.origin.prices
        runs = max(
            map(self._runs, range(len(self.studies))), key=lambda them: sum(it.pipe.length for it in them)
        )
        listed = {it: listed_price(it, prices.comparing(it)) for it in self.options}
        per_metre = {spec: price for spec, price in listed.items() if price is not None}
        totals = {spec: price * sum(run.pipe.length for run in runs) for spec, price in per_metre.items()}
        for run, fitting in ((each, it) for each in runs for it in bought_fittings(each) if it.price is None):
            items = {it: fitting_item(fitting, run, it, prices.comparing(it, fitting)) for it in totals}
            if all(item.price is not None for item in items.values()):
                totals = {spec: totals[spec] + (it.price or 0.0) * it.quantity for spec, it in items.items()}
        return totals

    def _running(self, studies: Sequence[AnyStudy]) -> float | None:
        yearly = yearly_cost([it for it in studies if isinstance(it, LiquidStudy)], self.case)
        return None if yearly is None else self.case.years * yearly
