"""What lines and drains both have: checks, a worked calculation and parts."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Self

from reportgen.case.drain import Drain
from reportgen.case.edits import Edit
from reportgen.case.line import Line
from reportgen.formula.formula import Given, Step
from reportgen.formula.symbols import Citation
from reportgen.messages import Message, Phrase


@dataclass(frozen=True, kw_only=True)
class RemedyResult:
    """Changes that together cleared a check when tried.

    `upsets` has the ids of the checks that then fail, and `cautions` of those that then warn.
    `remains_in` names the other situations in which the check then warns or fails. The `edits` make those
    changes to the `design`, which is the line or drain with all that the program chose for it.
    """

    changes: tuple[Phrase, ...]
    upsets: tuple[str, ...]
    cautions: tuple[str, ...]
    remains_in: tuple[str, ...] = ()
    edits: tuple[Edit, ...] = field(repr=False, compare=False)
    design: Line | Drain = field(repr=False, compare=False)


@dataclass(frozen=True, kw_only=True)
class CheckResult:
    """`finding` says why it has this status; for a skipped check, what to add.

    `element`, `distance` and `circumstances` tell where and when the worst case occurs. Of a line with
    several, `situation` is the one in which it comes out worst, which goes by `overshoot`. A warning that the
    contractor keeps has his reason in `accepted`. `fails_at` is always None, and is there for older programs.
    """

    id: str
    status: str
    value: float | None
    limit: float | None
    unit: str
    place: str
    finding: Phrase
    remedies: tuple[RemedyResult, ...]
    what_to_do: Phrase | None
    fails_at: str | None = None
    situation: str | None = None
    accepted: str | None = None
    # These tell the findings of one check apart, and whether it asks if the pipe holds.
    reason: str = field(repr=False)
    is_safety: bool = field(repr=False)
    general_advice: Message | None = field(repr=False)
    overshoot: float = field(default=0.0, repr=False)
    title: Message = field(repr=False)
    source: Citation = field(repr=False)
    element: Message | None = field(repr=False)
    distance: float | None = field(repr=False)
    circumstances: Message | None = field(repr=False)

    @property
    def is_flagged(self) -> bool:
        """It fails, or has a warning that is not accepted."""
        return self.what_to_do is not None

    @property
    def counts_as(self) -> str:
        """Its status as far as the verdict goes."""
        return "pass" if self.accepted else self.status


@dataclass(frozen=True, kw_only=True)
class Part:
    """`unit` is "m" for pipe, and empty for what is counted. A price that is not known is None, never 0."""

    type: str
    item: str
    size: str
    quantity: float
    unit: str = ""
    price: float | None = None
    cost: float | None = None


@dataclass(frozen=True, kw_only=True)
class Quotation:
    """Of the parts that have a price; `unpriced` counts the others. Without a rate there is no `vat`."""

    subtotal: float
    vat_rate: float | None
    vat: float | None
    total: float
    unpriced: int

    @classmethod
    def of(cls, parts: Sequence[Part], vat_rate: float | None) -> Self | None:
        if not (costs := [part.cost for part in parts if part.cost is not None]):
            return None
        subtotal = in_cents(sum(costs))
        vat = None if vat_rate is None else in_cents(subtotal * vat_rate)
        total = in_cents(subtotal + (vat or 0.0))
        return cls(
            subtotal=subtotal, vat_rate=vat_rate, vat=vat, total=total, unpriced=len(parts) - len(costs)
        )


def in_cents(amount: float) -> float:
    """Half a cent goes up, as on an invoice."""
    return math.floor(100 * amount + 0.5 + 1e-6) / 100


@dataclass(frozen=True)
class Sheet:
    """A finished worksheet."""

    title: Message
    entries: tuple[Step | Given | Message, ...]

    @property
    def steps(self) -> list[Step]:
        return [entry for entry in self.entries if isinstance(entry, Step)]


@dataclass(frozen=True, kw_only=True)
class Worked:
    """A line or a drain. `warnings` reach the summary page, and `remarks` the list of assumptions."""

    name: str
    verdict: str
    checks: tuple[CheckResult, ...]
    warnings: tuple[Phrase, ...]
    remarks: tuple[Phrase, ...]
    sheets: tuple[Sheet, ...] = field(repr=False)
    parts: tuple[Part, ...]

    @property
    def steps(self) -> list[Step]:
        return [step for sheet in self.sheets for step in sheet.steps]
