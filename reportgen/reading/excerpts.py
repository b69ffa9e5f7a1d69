"""The part of a table file that a case took: one series, and of that only the columns that were read."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from reportgen.reading.column_names import Match, names_and_units
from reportgen.reading.raw import Scalar
from reportgen.reading.records import Record
from reportgen.reading.series import Label, Wishes
from reportgen.reading.table_kind import TableKind


class TakenRow(NamedTuple):
    """`position` is the same whichever series is asked of the sheet."""

    position: int
    cells: Mapping[str, Scalar]
    labels: Mapping[Label, str]


@dataclass(eq=False)
class Excerpt:
    """Its rows are as yet unscreened. `names` has what the file calls each key, without the unit."""

    reference: Scalar
    kind: TableKind
    wishes: Wishes
    sheet: str = ""
    delimiter: str = ""
    is_track: bool = False
    rows: list[TakenRow] = field(default_factory=list, repr=False)
    names: dict[str, str] = field(default_factory=dict)
    settings: Mapping[str, float] = field(default_factory=dict)

    def take(self, records: Iterable[tuple[int, Record, Mapping[Label, str]]]) -> None:
        """The cells are copied, because later steps change them."""
        start, columns = self.rows[-1].position + 1 if self.rows else 0, {}
        for position, record, labels in records:
            columns[id(record.columns)] = record.columns
            cells = {key: Scalar(it, it.place, it.unit, it.decimal_sign) for key, it in record.keys.items()}
            if any(cells.values()):
                self.rows.append(TakenRow(start + position, cells, labels))
        for column in (it for same in columns.values() for it in same):
            if column.match != Match.LABELLED and not column.shear_rate:
                names = (name for name, unit in names_and_units(column.header) if unit in (column.unit, ""))
                bare = min(names, key=len, default=column.key)
                self.names.setdefault(column.key, bare or column.key)
