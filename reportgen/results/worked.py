"""What lines and drains both have: checks, a worked calculation and parts."""

from dataclasses import dataclass, field
from typing import Literal

from reportgen.case.drain import Drain
from reportgen.case.edits import Edit
from reportgen.case.line import Line
from reportgen.formula.formula import Given, Step
from reportgen.formula.symbols import Citation
from reportgen.messages import Message, Phrase
from reportgen.results.parts import Part

SheetKind = Literal["pipe", "equipment", "balance", "node-balance"]


@dataclass(frozen=True, kw_only=True)
class RemedyResult:
    """Changes that together cleared a check when they were tried.

    `upsets` has the ids of the checks that then fail, and `cautions` of those that then warn. `remains_in`
    names the other situations in which the check still warns or fails. The `edits` make the changes to the
    `design`, which is the line or drain with all that the program chose for it.
    """

    changes: tuple[Phrase, ...]
    upsets: tuple[str, ...]
    cautions: tuple[str, ...]
    remains_in: tuple[str, ...] = ()
    edits: tuple[Edit, ...] = field(repr=False, compare=False)
    design: Line | Drain = field(repr=False, compare=False)


@dataclass(frozen=True, kw_only=True)
class CheckResult:
    """The outcome of one check. `finding` says why it has this status, or what to add if it was skipped.

    `element`, `distance` and `circumstances` tell where and when the worst case occurs. Of several
    situations, `situation` is the one with the worst status, and then with the largest `overshoot`. A warning
    that the contractor accepts has his reason in `accepted`. `fails_at` is always None, and is kept for older
    programs.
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
    # This tells the findings of one check apart.
    reason: str = field(repr=False)
    # These three are as the check's own class declares them.
    is_safety: bool = field(repr=False)
    judges: Literal["flow", "outlets", "drive", "closing"] | None = field(repr=False)
    shown_unit: str | None = field(repr=False)
    # The table of checks prints the finding of all that do not pass, and of a few that do.
    shows_finding: bool = field(repr=False)
    general_advice: Message | None = field(repr=False)
    overshoot: float = field(default=0.0, repr=False)
    title: Message = field(repr=False)
    source: Citation = field(repr=False)
    element: Message | None = field(repr=False)
    distance: float | None = field(repr=False)
    circumstances: Message | None = field(repr=False)

    @property
    def is_flagged(self) -> bool:
        """Tell whether the check fails, or has a warning that is not accepted."""
        return self.what_to_do is not None

    @property
    def counts_as(self) -> str:
        """Return the status as far as the verdict goes, in which an accepted warning passes."""
        return "pass" if self.accepted else self.status


@dataclass(frozen=True)
class Sheet:
    """A finished worksheet.

    `kind` is set for the sheets that the dossier treats apart. The sheet of a pipe or a piece of equipment
    has the `position` of that element in the route.
    """

    title: Message
    entries: tuple[Step | Given | Message, ...]
    kind: SheetKind | None = None
    position: int | None = None

    @property
    def steps(self) -> list[Step]:
        return [entry for entry in self.entries if isinstance(entry, Step)]


@dataclass(frozen=True, kw_only=True)
class Worked:
    """What the results of a line, a network and a drain share.

    `warnings` reach the summary page, and `remarks` reach the list of assumptions.
    """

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
