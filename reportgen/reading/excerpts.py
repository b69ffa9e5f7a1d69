"""Records which part of a table file a case used: one series, and only the columns that were read."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from reportgen.reading.column_names import names_and_units
from reportgen.reading.raw import Scalar
from reportgen.reading.records import Record
from reportgen.reading.series import Label, SeriesCriteria
from reportgen.reading.table_kind import TableKind

Labels = Mapping[Label, str]


class TakenRow(NamedTuple):
    """A row that was used. Its `position` in the sheet is the same whichever series is asked for."""

    position: int
    cells: Mapping[str, Scalar]
    labels: Labels


@dataclass(eq=False)
class Excerpt:
    """What a case asked of a table file, and the rows that it got, before gaps and noise were left out.

    `names` has the file's name for each key, without the unit.
    """

    reference: Scalar
    kind: TableKind
    criteria: SeriesCriteria
    sheet: str = ""
    delimiter: str = ""
    is_track: bool = False
    rows: list[TakenRow] = field(default_factory=list, repr=False)
    names: dict[str, str] = field(default_factory=dict)
    settings: Mapping[str, float] = field(default_factory=dict)

    def take(self, chosen: list[Record], records: list[Record], labels: Mapping[Record, Labels]) -> None:
        """Add the chosen ones of a sheet's records. Their cells are copied, as later steps change them."""
        start = self.rows[-1].position + 1 if self.rows else 0
        positions = {record: position for position, record in enumerate(records, start)}
        for record in chosen:
            cells = {key: cell.copy() for key, cell in record.keys.items()}
            if any(cells.values()):
                self.rows.append(TakenRow(positions[record], cells, labels.get(record, {})))
        for column in dict.fromkeys(column for record in chosen for column in record.columns):
            if not column.is_labelled and not column.shear_rate:
                names = [name for name, unit in names_and_units(column.header) if unit in (column.unit, "")]
                self.names.setdefault(column.key, min(names, key=len, default="") or column.key)
