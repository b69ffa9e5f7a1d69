"""Finds the best of many pipes while working out few of them.

A trial's checks are run one by one, the cheap ones first, and each can only worsen its rank. So once the
trial that ranks best has had all of its checks, none of the others can overtake it.
"""

import math
from collections import deque
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from functools import partial
from operator import attrgetter
from typing import NamedTuple

from reportgen.advice.closing_time import with_closing_specified
from reportgen.advice.parts import Spec
from reportgen.advice.trial_lines import simulate_trials, size_of
from reportgen.advice.usual_sizes import Stock
from reportgen.checks.check import Check
from reportgen.checks.rules import SIMULATED, AnyStudy, judged, rules_for
from reportgen.checks.velocity import max_velocity
from reportgen.errors import Unsolvable
from reportgen.hydraulics.duty_point import flow_range
from reportgen.hydraulics.liquid_study import LiquidStudy
from reportgen.hydraulics.network.layout import NetworkLayout
from reportgen.hydraulics.network.operation import NetworkOperation
from reportgen.hydraulics.transient.events import is_simulated
from reportgen.physics.pumps import PREFERRED_REGION

# This many trials of a race are simulated at once, since the first may well fall short.
_AT_ONCE = 3
# An excess beyond any that a figure can give.
_WORST = 100.0
_FAR_TOO_FAST = 1.25
_DELIVERY = ("pump-duty", "supply-pressure")
_CAPACITY = ("min-pressure", *_DELIVERY)
_FIRST = (*_CAPACITY, "min-velocity", "pressure-rating", "blocked-line")
_rank = attrgetter("rank")
_TOO_NARROW = (
    "too-little",
    "no-delivery",
    "trickle",
    "relief-opens",
    "short",
    "pump-needed",
    "too-low",
    "not-met",
)
# A fitting, a setting or other data cures a warning of these. Another size would do so only by chance.
_CURED_OTHERWISE = (
    "blocked-line",
    "high-point",
    "air-pockets",
    "priming",
    "siphon",
    "run-back",
    "fluid-range",
    "condensate",
)
_OUTCOMES_CURED_OTHERWISE = ("parts", "stalls")


class Standing(NamedTuple):
    """How many checks fail, and how many warn in a way that concerns the size. Lower is better."""

    failures: float = 0
    warnings: int = 0


def concerns_size(check: Check) -> bool:
    """A warning that the case accepts counts too, so that accepting it never changes the design."""
    is_cured_otherwise = check.id in _CURED_OTHERWISE or check.outcome in _OUTCOMES_CURED_OTHERWISE
    return check.status == "fail" or (check.status == "warn" and not is_cured_otherwise)


def _excess(check: Check) -> float:
    if check.value and check.limit:
        return abs(math.log(abs(check.value / check.limit)))
    # Against a limit of zero, pressure counts in bar. No flow at all is as bad as can be.
    return math.log1p(abs(check.value) / (1e5 if check.unit == "Pa" else 1)) if check.value else _WORST


def _is_far_too_fast(check: Check) -> bool:
    """It counts twice, or the narrowest pipe would win where every size leaves some branch a warning."""
    is_fast = check.id == "max-velocity" and (check.value or 0.0) > _FAR_TOO_FAST * (check.limit or math.inf)
    return is_fast and isinstance(check.scenario, NetworkOperation)


def standing_of(checks: Iterable[Check]) -> Standing:
    """A check counts once, in however many uses it is flagged."""
    counted = list(filter(concerns_size, checks))
    failures, warnings = ({it.id for it in counted if it.status == status} for status in ("fail", "warn"))
    return Standing(len(failures), len(warnings) + any(map(_is_far_too_fast, counted)))


class Built(NamedTuple):
    """A line in each of its uses. `velocity_ratio` is its velocity over the most that is usual.

    That is at least 1. `running_cost` is over the case's years, or None if that is not known.
    """

    studies: Sequence[AnyStudy]
    velocity_ratio: float = 1.0
    running_cost: float | None = None


class Trial:
    """The line with one pipe. Its `studies` are None if it cannot be built or worked out.

    `cost` is what it costs to buy, and once it is built to run as well. It is None unless both are known.
    """

    def __init__(
        self,
        pipe: Spec,
        build: Callable[[], Built | None],
        stock: Stock = Stock.USUAL,
        cost: float | None = None,
    ) -> None:
        self.pipe, self.stock, self.cost = pipe, stock, cost
        self.standing, self.velocity_ratio = Standing(), 1.0
        self.studies: Sequence[AnyStudy] | None = ()
        self._build = build
        self._found: dict[tuple[int, str], Check] = {}
        self._steady: deque[tuple[int, str, Callable[[], Check | None]]] = deque()
        self._is_simulated = False

    @property
    def rank(self) -> tuple[Standing, Stock, float, float, float, float]:
        """Lower is better. Where the cost is known it decides, and else the velocity and the size.

        How far a failing check lies beyond its limit is compared last, or the widest pipe would be shown
        whenever no pipe passes.
        """
        is_costed = self.cost is not None and not self.standing.failures
        cost, velocity_ratio = (self.cost or 0.0, 1.0) if is_costed else (math.inf, self.velocity_ratio)
        miss = max((_excess(check) for check in self.checks if check.status == "fail"), default=0.0)
        return self.standing, self.stock, cost, velocity_ratio, size_of(self.pipe), round(miss, 2)

    @property
    def checks(self) -> list[Check]:
        return list(self._found.values())

    @property
    def flagged(self) -> list[Check]:
        """One of each id. Those that fail come first."""
        worst = sorted((it for it in self.checks if it.is_flagged), key=lambda it: it.status != "fail")
        return list({it.id: it for it in reversed(worst)}.values())[::-1]

    @property
    def has_steady_work(self) -> bool:
        return self.studies == () or bool(self._steady)

    @property
    def is_done(self) -> bool:
        return self.studies is None or self._is_simulated

    @property
    def needs_simulating(self) -> bool:
        """The line as it was typed has been simulated already."""
        return any(isinstance(it, LiquidStudy) and not is_simulated(it) for it in self.studies or ())

    def advance(self) -> tuple[int, Check] | None:
        """One steady step. Gives the use and the check, if that turns out flagged."""
        try:
            if self.studies == ():
                self._start()
                return None
            use, id, rule = self._steady.popleft()
            check = self._note(use, id, rule())
        except Unsolvable:
            self._give_up()
            return None
        return (use, check) if check and check.is_flagged else None

    def finish(self) -> None:
        """The checks that rest on a simulation."""
        try:
            self.studies = self.studies and with_closing_specified(self.studies, fastest=False)
            for use, study in enumerate(self.studies or ()):
                for id in (it for it in rules_for(study) if it in SIMULATED):
                    self._note(use, id, judged(rules_for(study)[id], study))
        except Unsolvable:
            self._give_up()
        self._is_simulated = True

    def expect(self, use: int, check: Check) -> None:
        """It will do no better in this check than another trial did. Its own outcome replaces that."""
        known = self._found.get((use, check.id))
        if not known or (known.status, check.status) == ("warn", "fail"):
            self._note(use, check.id, check)

    def _start(self) -> None:
        if not (built := self._build()):
            raise Unsolvable("error.no-root")
        self.studies, self.velocity_ratio = built.studies, built.velocity_ratio
        self.cost = (
            None if self.cost is None or built.running_cost is None else self.cost + built.running_cost
        )
        for use, study in enumerate(built.studies):
            rules = {id: rule for id, rule in rules_for(study).items() if id not in SIMULATED}
            for id in sorted(rules, key=lambda it: it not in _FIRST):
                self._steady.append((use, id, partial(judged, rules[id], study)))
            if isinstance(study, LiquidStudy):
                at_best = partial(max_velocity, at_best=True)
                self._steady.append((use, "max-velocity", partial(judged, at_best, study)))

    def _note(self, use: int, id: str, check: Check | None) -> Check | None:
        if check and check.outcome == "pump-needed":
            # Here a pipe is sought that does without.
            check = replace(check, status="fail")
        if check and self.studies and _starves_pump(check, self.studies[use]):
            check = replace(check, status="warn")
        known = self._found.pop((use, id), None)
        if check:
            self._found[use, id] = check
        if any(it and concerns_size(it) for it in (known, check)):
            self.standing = standing_of(self.checks)
        return check

    def _give_up(self) -> None:
        self.studies, self.standing = None, Standing(math.inf)
        self._steady.clear()


def _starves_pump(check: Check, study: AnyStudy) -> bool:
    """With no flow asked for and no best point known, the narrowest pipe would win by passing a trickle."""
    if (check.id, check.outcome) != ("operating-region", "assumed") or not isinstance(study, LiquidStudy):
        return False
    if isinstance(study.layout, NetworkLayout):
        return False
    is_free = not study.layout.target and not study.layout.fixed_flow
    return is_free and study.expected.flow < PREFERRED_REGION[0] * sum(flow_range(study.installation)) / 2


def _holds_for(other: Spec, trial: Trial, use: int, check: Check) -> bool:
    """Whether that pipe is sure to be flagged in this check too."""
    layout = (trial.studies or ())[use].layout
    bore, own = other.bore or 0.0, trial.pipe.bore or 0.0
    is_set = layout.fixed_flow is not None and not layout.is_at_limit
    if isinstance(layout, NetworkLayout):
        is_set = (
            not layout.centrifugals
            and not layout.runs_by_itself
            and check.id in ("min-velocity", "max-velocity")
        )
    if check.id in _CAPACITY:
        return bore <= own and (check.outcome in _TOO_NARROW or check.id == "supply-pressure")
    if not is_set or getattr(getattr(check.stage, "pipe", None), "pipe", None) != trial.pipe:
        return False
    if check.id in ("pressure-rating", "blocked-line"):
        return bore <= own and (other.rating or math.inf) < (check.value or 0.0)
    return bore >= own if check.id == "min-velocity" else check.id == "max-velocity" and bore <= own


def winners(races: Sequence[Sequence[Trial]], in_full: bool = True) -> list[Trial]:
    """The best of each race, or the first of those that rank alike.

    Unless `in_full`, one that fails in steady running is not simulated.
    """
    while True:
        leaders, due = [], []
        for race in races:
            while (leader := min(race, key=_rank)).has_steady_work:
                _advance(leader, race)
            leaders.append(leader)
            if not leader.is_done and (in_full or not leader.standing.failures):
                due += _with_runners_up(leader, race, _AT_ONCE if in_full and leader.needs_simulating else 1)
        if not due:
            return leaders
        simulate_trials(study for trial in due for study in trial.studies or ())
        for trial in due:
            trial.finish()


def rule_out_narrow(race: Sequence[Trial]) -> None:
    """Finds by halving from which bore on the flow gets through, so that the narrower need not be built."""
    by_bore = sorted(race, key=lambda it: it.pipe.bore or 0.0)
    low, high = 0, len(by_bore)
    while high - low > 1:
        trial = by_bore[middle := (low + high) // 2]
        while trial.has_steady_work and not any(it.id in _DELIVERY for it in trial.checks):
            _advance(trial, race)
        is_narrow = any(it.status == "fail" and it.outcome in _TOO_NARROW for it in trial.checks)
        low, high = (middle + 1, high) if is_narrow else (low, middle)


def _advance(trial: Trial, race: Sequence[Trial]) -> None:
    if flagged := trial.advance():
        for other in (it for it in race if it.studies == () and _holds_for(it.pipe, trial, *flagged)):
            other.expect(*flagged)


def _with_runners_up(leader: Trial, race: Sequence[Trial], count: int) -> list[Trial]:
    due = [leader]
    for trial in (it for it in sorted(race, key=_rank) if it is not leader):
        while len(due) < count and trial.standing <= leader.standing and trial.has_steady_work:
            _advance(trial, race)
        if len(due) < count and trial.standing <= leader.standing and not trial.is_done:
            due.append(trial)
    return due
