"""The results of a whole case."""

import dataclasses
import json
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

from reportgen.case.model import Case, PublishedValue
from reportgen.messages import Message
from reportgen.results.drain import DrainResult
from reportgen.results.line import LineResult
from reportgen.results.measurements import Accuracy
from reportgen.results.network import NetworkResult
from reportgen.results.parts import Part, Quotation, Variation
from reportgen.results.tables import as_document, data_frame, tables_of

if TYPE_CHECKING:
    import pandas


Value = float | str | bool | None
Shown = Message | str


@dataclass(frozen=True)
class Change:
    """One value that differs between two revisions. `kind` is "input", "result" or "verdict".

    `field` is a path into the case for an input, and into the results otherwise. Figures are SI. A value that
    one of the revisions lacks is None there.
    """

    kind: str
    field: str
    before: Value
    after: Value
    where: tuple[Shown, ...] = dataclasses.field(repr=False)
    label: Shown = dataclasses.field(repr=False)
    shown: tuple[Shown | None, Shown | None] = dataclasses.field(repr=False)

    @property
    def is_of_a_price(self) -> bool:
        """Tell whether it shows the price of a single part."""
        return self.field.endswith(".price")


@dataclass(frozen=True, kw_only=True)
class Comparison:
    """A value from a publication, beside the one that was computed."""

    result: str
    source: str
    printed: float
    corrected: float | None
    computed: float
    tolerance: float
    status: str
    entry: PublishedValue = field(repr=False)


@dataclass(frozen=True, kw_only=True)
class Results:
    """What `calculate` returns. Its attributes are the fields of the JSON document."""

    format: int
    verdict: str
    lines: tuple[LineResult, ...]
    drains: tuple[DrainResult, ...]
    parts: tuple[Part, ...]
    accuracy: Accuracy | None
    published: tuple[Comparison, ...]
    quotation: Quotation | None = None
    changes: tuple[Change, ...] = ()
    networks: tuple[NetworkResult, ...] = ()
    variations: tuple[Variation, ...] = ()
    previous_quotation: Quotation | None = None
    case: Case = field(repr=False)

    @property
    def pipework(self) -> tuple[LineResult, ...]:
        return *self.lines, *self.networks

    @property
    def subjects(self) -> tuple[LineResult | DrainResult, ...]:
        return *self.pipework, *self.drains

    @property
    def input_remarks(self) -> tuple[Message, ...]:
        """Return the remarks on the case's files, with those on the rows that could not price a part."""
        return *self.case.origin.remarks, *self.case.origin.prices.remarks

    def to_dict(self) -> dict[str, Any]:
        document: dict[str, Any] = as_document(self)
        return document

    def to_json(self) -> str:
        return json.dumps(self.to_dict(), indent=2, allow_nan=False) + "\n"

    def tables(self) -> dict[str, "pandas.DataFrame"]:
        """Return the tables `lines`, `pipes`, `fittings`, `pumps`, `checks`, `steps`, `parts` and `drains`.

        A case with networks also has `networks`, `nodes` and `links`. All values are SI.
        """
        tables = tables_of(self.lines, self.networks, self.drains, self.parts)
        return {name: data_frame(table) for name, table in tables.items()}
