"""The base class of the checks, the outcome of a check, and the proposals that may clear one."""

import math
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, ClassVar, Generic, Literal, NamedTuple, TypeVar

from reportgen.case.edits import Edit
from reportgen.checks.judging import NO_DUTY_POINT as NO_DUTY_POINT
from reportgen.checks.judging import Lack, exceeds
from reportgen.formula.formula import Worksheet
from reportgen.formula.symbols import ASSUMPTION, Citation
from reportgen.hydraulics.components.item import Spec
from reportgen.hydraulics.components.node import Node
from reportgen.hydraulics.components.pipe import Pipe
from reportgen.hydraulics.components.pump import Pump
from reportgen.hydraulics.gas_study import GasStudy
from reportgen.hydraulics.liquid_study import LiquidStudy
from reportgen.hydraulics.solution import Solution
from reportgen.hydraulics.transient.plan import Event
from reportgen.messages import Message

Status = Literal["pass", "warn", "fail", "skipped"]
Verdict = Literal["pass", "warn", "fail"]
AnyStudy = LiquidStudy | GasStudy
Study = TypeVar("Study")
# The statuses run from the best to the worst.
SEVERITY: tuple[Status, ...] = ("pass", "skipped", "warn", "fail")


@dataclass(frozen=True)
class Outcome:
    """What a check found in one situation.

    The worst case lies in `component`, at `point` or `node`, in `scenario`.
    """

    check: "Check[Any]"
    status: Status
    # A short code that tells the findings of one check apart, such as "too-little". `finding` words it.
    reason: str
    value: float | None
    limit: float | None
    finding: Message
    unit: str
    source: Citation
    is_minimum: bool
    shown_unit: str | None = None
    # The value that a remedy must reach, if that is stricter than `limit` because a warning begins earlier.
    aim: float | None = None
    component: Pipe | Pump | None = field(default=None, repr=False)
    point: int | None = None
    distance: float | None = None
    node: Node | None = field(default=None, repr=False)
    scenario: Solution | None = field(default=None, repr=False)
    # What must be kept for the outcome to hold, such as a closing time.
    conditions: tuple[Message, ...] = ()
    # If the case accepts this warning, this is the explanation that the contractor gives.
    accepted: str | None = None

    @property
    def id(self) -> str:
        return self.check.id

    @property
    def title(self) -> Message:
        return Message(f"check.{self.check.other_titles.get(self.reason, self.id)}")

    @property
    def named_node(self) -> Node | None:
        """Its node, unless that is only the end of a route."""
        return self.node if self.node and self.node.given else None

    @property
    def placed_title(self) -> Message:
        """The title with the node or link of the fault, which may lie far from the sized pipe."""
        place: Message | str = self.node.label if self.node and self.scenario else ""
        if not place and self.scenario and isinstance(self.component, Pipe) and self.component.link.name:
            place = self.component.title
        return Message("design.check-at", check=self.title, place=place) if place else self.title

    @property
    def counts_as(self) -> Status:
        """Its status as far as the verdict goes."""
        return "pass" if self.accepted else self.status

    @property
    def is_flagged(self) -> bool:
        return self.counts_as in ("warn", "fail")

    @property
    def overshoot(self) -> float:
        """How far the value lies beyond its limit, to compare situations by. It is negative within it."""
        if self.value is None:
            return -math.inf
        beyond = (self.value - (self.limit or 0.0)) * (-1 if self.is_minimum else 1)
        # A least pressure may be zero, so there the difference itself counts.
        is_least_pressure = self.is_minimum and self.unit == "Pa"
        return beyond / abs(self.limit) if self.limit and not is_least_pressure else beyond

    @property
    def gap(self) -> float:
        """How far the value lies from the one that passes."""
        return abs((self.value or 0.0) - (self.aim or self.limit or 0.0))

    def unless(self, lack: Lack | None) -> "Outcome":
        """Return this outcome, or a skipped one if it passes while something is lacking. A failure stands."""
        if not lack or self.status != "pass":
            return self
        finding = Message(f"finding.{lack.reason}", **lack.figures)
        return replace(self, status="skipped", reason=lack.reason, finding=finding)


class Proposal(NamedTuple):
    """A change that may clear a check: its `edits`, and the `advice` that puts them in words."""

    advice: Message
    edits: Sequence[Edit]
    # Whether it mends only the pipe, pump or outlet at fault. The search then goes on to the next fault.
    is_local: bool = False
    # Sentences that are printed before `advice`, for a change that is made in steps.
    earlier_advice: tuple[Message, ...] = ()
    # The strategy for that next fault, if it is not the one that made this proposal.
    next_strategy: "Strategy | None" = None


# A strategy takes a study and its flagged outcome, and proposes its mildest change first.
Strategy = Callable[[Any, Outcome], Iterator[Proposal]]


class Check(Generic[Study]):
    """One question about a design. Subclass `LiquidCheck` or `GasCheck` to add one."""

    id: ClassVar[str]
    # The checks are listed by this number.
    order: ClassVar[float]
    # The SI unit of its value, and where its limit comes from.
    unit: ClassVar[str] = ""
    source: ClassVar[Citation] = ASSUMPTION
    # The unit in which its value is printed, if that is not the usual one for `unit`.
    shown_unit: ClassVar[str | None] = None
    # The part of the client's summary that depends on this check, if any.
    judges: ClassVar[Literal["flow", "outlets", "drive", "closing"] | None] = None
    # The reasons for which a pass is printed with its finding, as a warning or a failure always is.
    explained_passes: ClassVar[tuple[str, ...]] = ()
    # Whether the value must stay above the limit, and not below it.
    is_minimum: ClassVar[bool] = False
    # Whether it asks if the pipe holds. No case can accept such a warning, and a higher class may cure it.
    is_safety: ClassVar[bool] = False
    # Whether a remedy must leave a design that delivers. Without flow, most checks have nothing to flag.
    needs_flow: ClassVar[bool] = True
    # The transient that it needs. Naming it lets a search simulate many designs at once.
    event: ClassVar[Event | None] = None
    # For each reason that the check's own title does not cover, the name of another.
    other_titles: ClassVar[Mapping[str, str]] = {}

    # The rest is for choosing pipes. A decisive check is run first, since it rules out most sizes.
    is_decisive: ClassVar[bool] = False
    # At a set flow, a pipe that is flagged rules out all that are "narrower" or "wider".
    worse_when: ClassVar[Literal["narrower", "wider"] | None] = None
    # These reasons mean that too little gets through, and so rule out all narrower pipes.
    too_narrow: ClassVar[tuple[str, ...]] = ()
    # Whether a line that names its pipe is advised to take another size when this check is flagged.
    recommends_size: ClassVar[bool] = True
    # Whether its failure lies with the suction pipe, so that no main passes until that is changed.
    is_about_suction: ClassVar[bool] = False
    # Whether another size could cure its warnings other than by chance.
    warns_about_size: ClassVar[bool] = True
    # The advice for a design in which no size passes it is `design.helps.<helped_by>`.
    helped_by: ClassVar[str] = "other"

    def test(self, study: Study, sheet: Worksheet | None = None) -> Outcome | None:
        """Return the outcome, or None where the check does not apply. Its steps go on the sheet, if any."""
        raise NotImplementedError

    def strategies(self, study: Study, outcome: Outcome) -> Sequence[Strategy]:
        """Return the kinds of change to try, the likeliest first. The first two that work are offered."""
        return ()

    def further_strategies(self) -> Sequence[Strategy]:
        """Return the kinds of change that are offered besides those two."""
        return ()

    def general_advice(self, outcome: Outcome, has_remedies: bool) -> Message | None:
        """Return what to do if no change that was tried works."""
        return None if has_remedies else Message(f"remedy.general.{self.advice_topic(outcome)}")

    def advice_topic(self, outcome: Outcome) -> str:
        """Return the last part of the code of the general advice, `remedy.general.<topic>`."""
        return self.id

    def what_helps(self, outcome: Outcome) -> str:
        return self.helped_by

    def warning_concerns_size(self, outcome: Outcome) -> bool:
        return self.warns_about_size

    def for_sizing(self, study: Study, outcome: Outcome) -> Outcome:
        """Return the outcome as it counts against a trial pipe."""
        return outcome

    def counts_twice(self, outcome: Outcome) -> bool:
        """Return whether this warning weighs as two against a trial pipe."""
        return False

    def at_best(self, study: Study) -> Outcome | None:
        """Return the best outcome that a check with an `event` can have, if known without simulating."""
        return None

    def also_flags(self, study: AnyStudy, outcome: Outcome, tried: Spec, other: Spec) -> bool:
        """Return whether the `other` pipe is sure to be flagged too, now that the `tried` one is."""
        pipework, bore, tried_bore = study.pipework, other.bore or 0.0, tried.bore or 0.0
        if self.too_narrow:
            return bore <= tried_bore and outcome.reason in self.too_narrow
        follows_pipe = pipework.curve_pumps or pipework.runs_by_itself
        is_set = not pipework.is_at_limit and (pipework.fixed_flow is not None or not follows_pipe)
        if not is_set or not isinstance(outcome.component, Pipe) or outcome.component.spec != tried:
            return False
        is_worse = bore >= tried_bore if self.worse_when == "wider" else bore <= tried_bore
        return bool(self.worse_when) and is_worse

    def outcome(
        self,
        status: Status,
        value: float | None,
        limit: float | None,
        reason: str = "",
        figures: Mapping[str, Any] | None = None,
        **fields: Any,
    ) -> Outcome:
        """Return an outcome whose finding is `finding.<id>.<reason>`. The reason is by default the status.

        That message gets the value, the limit, the `figures`, and the `aim` and `distance` among the `fields`
        of the `Outcome`.
        """
        reason = reason or status
        values = {"value": value, "limit": limit} | {name: fields.get(name) for name in ("aim", "distance")}
        finding = Message(f"finding.{self.id}.{reason}", **values | dict(figures or {}))
        usual = {name: getattr(self, name) for name in ("unit", "shown_unit", "source", "is_minimum")}
        return Outcome(self, status, reason, value, limit, **{"finding": finding, **usual, **fields})

    def against_limit(self, value: float, limit: float, beyond: Status, **fields: Any) -> Outcome:
        """Return an outcome that passes within the limit, and has this status `beyond` it."""
        is_beyond = exceeds(limit, value) if self.is_minimum else exceeds(value, limit)
        return self.outcome(beyond if is_beyond else "pass", value, limit, **fields)

    def skipped(self, lack: Lack, value: float | None = None, **fields: Any) -> Outcome:
        return self.outcome("pass", value, None, is_minimum=False, **fields).unless(lack)


class LiquidCheck(Check[LiquidStudy]):
    """A check on every line and network that carries a liquid."""


class GasCheck(Check[GasStudy]):
    """A check on every gas line."""


def verdict_of(statuses: Iterable[str]) -> Verdict:
    """Return the verdict on these statuses. A skipped check counts as a warning."""
    seen = set(statuses)
    return "fail" if "fail" in seen else "warn" if seen - {"pass"} else "pass"


def line_verdict(outcomes: Iterable[Outcome], has_warnings: bool = False) -> Verdict:
    """Return the verdict on a line. `has_warnings` is for warnings on its data, which come from no check."""
    return verdict_of([*(outcome.counts_as for outcome in outcomes), "warn" if has_warnings else "pass"])
