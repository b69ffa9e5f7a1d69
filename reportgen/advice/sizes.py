"""Holds one kind of pipe in a line against all that could take its place."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property, partial
from itertools import groupby

from reportgen.advice.costs import yearly_cost
from reportgen.advice.parts import Spec, bought_fittings, fitting_item, listed_price
from reportgen.advice.pump_choice import with_first_pump
from reportgen.advice.trial_lines import size_of, studies_of, with_pipes
from reportgen.advice.trials import Built, Trial, concerns_size, rule_out_narrow, winners
from reportgen.advice.usual_sizes import USUAL_CLASS, Stock, on_offer, usual_velocity
from reportgen.case.model import Case
from reportgen.checks.rules import AnyStudy
from reportgen.hydraulics.layout import Run
from reportgen.hydraulics.liquid_study import LiquidStudy

_SIZES_EACH_WAY = 2
_STRENGTH_CHECKS = ("pressure-rating", "surge", "pump-trip", "blocked-line")
# As a share of the flow.
_TRICKLE = 1e-3


def _is_too_weak(trial: Trial) -> bool:
    """Whether a higher class might do: only checks on strength are against this one."""
    weak = [it for it in trial.flagged if it.id in _STRENGTH_CHECKS and concerns_size(it)]
    return bool(weak) and all(it in weak for it in trial.flagged if it.status == "fail")


def best_of(race: Sequence[Trial]) -> Trial:
    """Nobody buys a higher class for its narrower bore, so one that gains only in velocity drops out."""
    best = winners([race])[0]
    own, rating = size_of(best.pipe), best.pipe.rating or 0
    classes = [it for it in race if size_of(it.pipe) == own and it.stock <= best.stock]
    lighter = [it for it in classes if USUAL_CLASS <= (it.pipe.rating or 0) < rating]
    if not lighter or best.standing.failures or not (rival := winners([lighter[-1:]])[0]).studies:
        return best
    gains = {(it.id, it.status) for it in rival.flagged} - {(it.id, it.status) for it in best.flagged}
    is_earned = any(id != "min-velocity" for id, _ in gains) if gains else best.cost is not None
    return best if is_earned else best_of([it for it in race if it is not best])


@dataclass(frozen=True)
class Comparison:
    """`studies` are the uses of one line, and `numbers` has for each the pipes that change, from 1."""

    studies: Sequence[AnyStudy]
    numbers: Sequence[Sequence[int]]
    options: Sequence[Spec]
    case: Case

    @cached_property
    def trials(self) -> list[Trial]:
        offer = on_offer(self.options, self.studies[0].line, self.case.origin.prices)
        purchases = self._purchases(offer) if all(study.line.volume for study in self.studies) else {}
        return [
            Trial(spec, partial(self._built, spec), stock, purchases.get(spec))
            for spec, stock in offer.items()
        ]

    def best(self) -> Trial:
        """It fails if all do, and is then the one that comes nearest."""
        if not self.studies[0].layout.fixed_flow:
            rule_out_narrow(self.trials)
        return best_of(self.trials)

    def trial_of(self, spec: Spec) -> Trial:
        """The finished trial of this pipe, which is built if the pipe is not on offer."""
        listed = (it for it in self.trials if it.pipe == spec)
        return winners([[next(listed, None) or Trial(spec, partial(self._built, spec))]])[0]

    def around(self, centre: Trial) -> list[Trial]:
        """It and the nearest usual sizes, each in its class, or a higher one if that is too weak."""
        own = size_of(centre.pipe)
        shown = (
            it for it in self.trials if it.stock <= max(centre.stock, Stock.USUAL) and size_of(it.pipe) != own
        )
        sizes = [list(same) for _, same in groupby(shown, lambda it: size_of(it.pipe))]
        at = sum(size_of(same[0].pipe) < own for same in sizes)
        ladders, lightest = [[centre]], min(centre.pipe.rating or 0, USUAL_CLASS)
        for same in sizes[max(at - _SIZES_EACH_WAY, 0) : at + _SIZES_EACH_WAY]:
            strong = [it for it in same if (it.pipe.rating or 0) >= (centre.pipe.rating or 0)]
            listed = [it for it in same if it.stock == Stock.LISTED and (it.pipe.rating or 0) >= lightest]
            ladders.append(sorted(listed, key=lambda it: it.pipe.rating or 0) or strong or same[-1:])
        ladders.sort(key=lambda ladder: size_of(ladder[0].pipe))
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

    def velocities(self, studies: Sequence[AnyStudy]) -> list[float]:
        """For each of these uses, the highest that is expected in the pipes that change."""
        return [
            max(
                (study.expected.losses_in(study.layout.runs[at - 1]).flow.velocity for at in numbers),
                default=0.0,
            )
            if isinstance(study, LiquidStudy)
            else 0.0
            for study, numbers in zip(studies, self.numbers, strict=True)
        ]

    def _built(self, spec: Spec) -> Built | None:
        lines = [
            study.line
            if all(run.pipe.pipe == spec for run in self._runs(use))
            else with_pipes(study.layout, self._runs(use), spec)
            for use, study in enumerate(self.studies)
        ]
        if not (studies := studies_of(self.studies, lines)):
            return None
        velocity_ratio = max(round(max(self.velocities(studies)) / usual_velocity(spec, lines[0]), 2), 1.0)
        liquid = [it for it in studies if isinstance(it, LiquidStudy)]
        yearly = yearly_cost(liquid, self.case) if lines[0].volume else None
        return Built(studies, velocity_ratio, None if yearly is None else self.case.years * yearly)

    def _purchases(self, specs: Iterable[Spec]) -> dict[Spec, float]:
        """By the price list. A fitting counts only if it is priced in every size that the pipe is."""
        prices = self.case.origin.prices
        runs = max(
            map(self._runs, range(len(self.studies))), key=lambda them: sum(it.pipe.length for it in them)
        )
        listed = {it: listed_price(it, prices.comparing(it)) for it in specs}
        per_metre = {spec: price for spec, price in listed.items() if price is not None}
        totals = {spec: price * sum(run.pipe.length for run in runs) for spec, price in per_metre.items()}
        for run, fitting in ((each, it) for each in runs for it in bought_fittings(each) if it.price is None):
            items = {it: fitting_item(fitting, run, it, prices.comparing(it, fitting)) for it in totals}
            if all(item.price is not None for item in items.values()):
                totals = {spec: totals[spec] + (it.price or 0.0) * it.quantity for spec, it in items.items()}
        return totals
