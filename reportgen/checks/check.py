"""The outcome of a check."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from typing import Literal

from reportgen.case.nodes import Node
from reportgen.formula.formula import Worksheet, note
from reportgen.formula.symbols import Citation
from reportgen.hydraulics.layout import Run, Station
from reportgen.hydraulics.liquid_study import LiquidStudy
from reportgen.hydraulics.network.operation import NetworkOperation
from reportgen.hydraulics.operation import Operation
from reportgen.messages import Message

Status = Literal["pass", "warn", "fail", "skipped"]
Verdict = Literal["pass", "warn", "fail"]

# For the findings that their check's own title does not cover.
_OTHER_TITLES = {
    "finding.pump-duty.no-pump-needed": "supply-pressure",
    "finding.pump-duty.by-itself": "own-flow",
    "finding.pump-duty.short": "supply-pressure",
    "finding.pump-duty.too-high": "supply-pressure",
    "finding.pump-duty.stands-still": "supply-pressure",
    "finding.pump-duty.all-reached": "own-flow",
    "finding.pump-duty.not-reached": "supply-pressure",
    "finding.pump-duty.not-filled": "supply-pressure",
    "finding.pump-duty.all-shut": "own-flow",
    "finding.high-point.borne": "vacuum",
    "finding.high-point.flat": "vacuum",
    "finding.high-point.buckles": "vacuum",
}


@dataclass(frozen=True)
class Check:
    """`finding` says why it has this status; for a skipped check, what to add.

    `aim` is the value that passes, where a warning begins before the limit. `point` is of the layout. With
    `is_minimum` the value must stay above the limit, and else below it. The outcome holds only on its
    `conditions`, and a warning that is `accepted` has the contractor's reason there.
    """

    id: str
    status: Status
    value: float | None
    limit: float | None
    unit: str
    source: Citation
    finding: Message
    stage: Run | Station | None = field(default=None, repr=False)
    distance: float | None = None
    scenario: Operation | None = field(default=None, repr=False)
    aim: float | None = None
    point: int | None = None
    node: Node | None = field(default=None, repr=False)
    is_minimum: bool = False
    conditions: tuple[Message, ...] = ()
    accepted: str | None = None

    @property
    def outcome(self) -> str:
        """Which of this check's findings it is."""
        return self.finding.code.rpartition(".")[2]

    @property
    def title(self) -> Message:
        return Message(f"check.{_OTHER_TITLES.get(self.finding.code, self.id)}")

    @property
    def placed_title(self) -> Message:
        """In a network the fault may lie far from the pipe that is being sized."""
        place = self.node.label if self.node else self.stage.title if isinstance(self.stage, Run) else None
        is_named = place and isinstance(self.scenario, NetworkOperation)
        return Message("design.check-at", check=self.title, place=place) if is_named else self.title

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
        is_relative = self.limit and not (self.is_minimum and self.unit == "Pa")
        return beyond / abs(self.limit) if is_relative and self.limit else beyond

    def unless(self, lacking: Message | None) -> "Check":
        """With data lacking, what could be checked may fail but cannot pass."""
        return replace(self, status="skipped", finding=lacking) if lacking and self.status == "pass" else self


def skipped(id: str, unit: str, source: Citation, lacking: Message, value: float | None = None) -> Check:
    return Check(id, "skipped", value, None, unit, source, lacking)


NO_DUTY_POINT = Message("finding.needs-duty-point")
NO_PUMP = Message("finding.needs-pump")


def duty_lacking(study: LiquidStudy) -> Message | None:
    return None if study.always_delivers else NO_DUTY_POINT


def exceeds(value: float, limit: float) -> bool:
    """A value on its limit is within it, however the last bit fell."""
    return value > limit + 1e-9 * abs(limit)


def verdict_of(statuses: Iterable[str]) -> Verdict:
    """A skipped check never counts as passed."""
    seen = set(statuses)
    return "fail" if "fail" in seen else "warn" if seen - {"pass"} else "pass"


def line_verdict(checks: Iterable[Check], has_warnings: bool = False) -> Verdict:
    """`has_warnings` are those on the line's data, which come from no check."""
    return verdict_of([*(check.counts_as for check in checks), "warn" if has_warnings else "pass"])


def circumstances(scenario: Operation) -> Message:
    fluid = scenario.fluid
    if fluid.thickness is not None:
        return Message("name.case-thicker" if fluid.thickness else "name.case-water", factor=fluid.thickness)
    code = "name.case-slurry" if fluid.dry_matter is not None else "name.case"
    margin = Message("name.with-margin" if scenario.margin else "name.without-margin", margin=scenario.margin)
    if scenario.installation.is_derated:
        margin = Message("name.and-derated", margin=margin)
    return Message(code, dry_matter=fluid.dry_matter, temperature=fluid.temperature, margin=margin)


def note_worst(sheet: Worksheet | None, scenario: Operation, stage: Run | Station) -> None:
    note(sheet, "work.worst-case", case=circumstances(scenario), place=stage.label)
