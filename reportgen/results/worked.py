"""What lines and drains both have: checks, a worked calculation and parts."""

from dataclasses import dataclass, field

from reportgen.formula.formula import Given, Step
from reportgen.formula.symbols import Citation
from reportgen.messages import Message, Phrase


@dataclass(frozen=True, kw_only=True)
class RemedyResult:
    """Changes that together cleared a check when tried.

    `upsets` has the ids of the checks that then fail, and `cautions` of those that then warn.
    """

    changes: tuple[Phrase, ...]
    upsets: tuple[str, ...]
    cautions: tuple[str, ...]


@dataclass(frozen=True, kw_only=True)
class CheckResult:
    """`finding` says why it has this status; for a skipped check, what to add.

    `element`, `distance` and `circumstances` tell where and when the worst case occurs. A check that warns
    because it would fail at an end of the band `fails_at` "thin" or "thick".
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
    fails_at: str | None
    title: Message = field(repr=False)
    source: Citation = field(repr=False)
    element: Message | None = field(repr=False)
    distance: float | None = field(repr=False)
    circumstances: Message | None = field(repr=False)

    @property
    def is_flagged(self) -> bool:
        """It warns or fails."""
        return self.what_to_do is not None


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
    parts: tuple[Part, ...] = field(repr=False)

    @property
    def steps(self) -> list[Step]:
        return [step for sheet in self.sheets for step in sheet.steps]
