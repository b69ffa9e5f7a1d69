"""The cells of a table file, whatever its format."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import zip_longest
from pathlib import Path
from typing import NamedTuple

from reportgen.reading import limits
from reportgen.reading.raw import Place, Refusal, refuse

# This leaves room for titles and notes besides the rows of data.
_MAX_ROWS = 2 * limits.TABLE_ROWS


class Row(NamedTuple):
    """A row of cells, with its number in the file."""

    number: int
    cells: list[str]


class Number(str):
    """A numeric cell, whose point is certainly a decimal sign. Its format may show a `unit`, known or not."""

    unit = ""


class Uncalculated(str):
    """A formula whose result the workbook does not hold."""


@dataclass(frozen=True)
class Grid:
    """The non-empty rows of a worksheet, a GPX track, or a text file split at one delimiter.

    The `top` rows are enough to find a header in, so only the grid that holds the table is `read` whole.
    """

    path: Path
    top: list[Row]
    read: Callable[[], list[Row]]
    row_count: int
    sheet: str = ""
    delimiter: str = ""
    is_hidden: bool = False
    hidden_rows: frozenset[int] = frozenset()
    hidden_columns: frozenset[int] = frozenset()
    # These are the rows of a text file that start with `# `.
    comments: tuple[Row, ...] = ()
    # In a transposed grid, this has the row number in the file of each column.
    transposed_from: tuple[int, ...] = ()

    @classmethod
    def of(cls, path: Path, rows: list[Row], delimiter: str = "") -> "Grid":
        return cls(path, rows[: limits.ROWS_ABOVE_TABLE], rows.copy, len(rows), delimiter=delimiter)

    def place(self, number: int, index: int = 0, column: str | None = None) -> Place:
        return Place(self.path, self.transposed_from[index] if self.transposed_from else number, column)

    def visible(self, rows: Iterable[Row]) -> list[Row]:
        return [row for row in rows if row.number not in self.hidden_rows]

    def transposed(self) -> "Grid":
        """Return the grid with its columns as rows. Titles and notes, which have few cells, drop out."""
        rows = [row for row in self.visible(self.read()) if len(set(row.cells) - {""}) > 2]
        columns = zip_longest(*(row.cells for row in rows), fillvalue="")
        new_rows = list(trimmed(enumerate(map(list, columns), 1)))
        return replace(
            self,
            top=new_rows,
            read=new_rows.copy,
            row_count=len(new_rows),
            hidden_rows=frozenset(index + 1 for index in self.hidden_columns),
            hidden_columns=frozenset(),
            transposed_from=tuple(row.number for row in rows),
        )


def cell_at(cells: Sequence[str], index: int) -> str:
    return cells[index] if index < len(cells) else ""


def trimmed(rows: Iterable[tuple[int, list[str]]]) -> Iterator[Row]:
    """Yield the rows that are not empty, without the empty cells at their ends."""
    for number, cells in rows:
        while cells and not cells[-1].strip():
            cells.pop()
        if cells:
            yield Row(number, cells)


def within_limits(rows: Iterable[tuple[int, list[str]]], path: Path) -> list[Row]:
    """Return the trimmed rows. Raise a `Refusal` as soon as there are too many rows or columns."""
    kept = []
    for row in trimmed(rows):
        kept.append(row)
        if len(kept) > _MAX_ROWS or len(row.cells) > limits.TABLE_COLUMNS:
            raise too_large(Place(path, row.number))
    return kept


def too_large(place: Place) -> Refusal:
    return refuse("input.table-too-large", place, rows=limits.TABLE_ROWS, columns=limits.TABLE_COLUMNS)
