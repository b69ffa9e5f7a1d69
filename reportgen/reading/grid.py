"""The cells of a table file, whatever its format."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import zip_longest
from pathlib import Path

from reportgen.reading import limits
from reportgen.reading.raw import Place, Refusal, refuse

# Titles and empty rows come on top of the data.
_MOST_ROWS = 2 * limits.TABLE_ROWS

Row = tuple[int, list[str]]
Rows = list[Row]


class Number(str):
    """A numeric cell, whose point is certainly a decimal sign. Its format may show a `unit`."""

    unit = ""


class Uncalculated(str):
    """A formula whose result the workbook does not hold."""


@dataclass(frozen=True)
class Grid:
    """A worksheet, a track, or a text file split one way. Rows are those that are not empty, numbered.

    `top` is enough to find a header in, so that only the grid that holds the table is `read` whole.
    """

    path: Path
    top: Rows
    read: Callable[[], Rows]
    row_count: int
    sheet: str = ""
    delimiter: str = ""
    is_hidden: bool = False
    hidden_rows: frozenset[int] = frozenset()
    hidden_columns: frozenset[int] = frozenset()
    # Of a table that lies on its side: the row of the file that each column was.
    turned_from: tuple[int, ...] = ()

    def place(self, number: int, index: int = 0, column: str | None = None) -> Place:
        return Place(self.path, self.turned_from[index] if self.turned_from else number, column)

    def turned(self) -> "Grid":
        """Its columns as rows. Titles and notes, which have too few cells to be a quantity, drop out."""
        rows = [row for row in self.read() if len(set(row[1]) - {""}) > 2 and row[0] not in self.hidden_rows]
        columns = zip_longest(*(cells for _, cells in rows), fillvalue="")
        kept = list(trimmed(enumerate(map(list, columns), 1)))
        return replace(
            self,
            top=kept,
            read=kept.copy,
            row_count=len(kept),
            hidden_rows=frozenset(index + 1 for index in self.hidden_columns),
            hidden_columns=frozenset(),
            turned_from=tuple(number for number, _ in rows),
        )


def cell_at(cells: Sequence[str], index: int) -> str:
    return cells[index] if index < len(cells) else ""


def trimmed(rows: Iterable[Row]) -> Iterator[Row]:
    for number, cells in rows:
        while cells and not cells[-1].strip():
            cells.pop()
        if cells:
            yield number, cells


def filled(rows: Iterable[Row], path: Path) -> Rows:
    kept = []
    for number, cells in trimmed(rows):
        kept.append((number, cells))
        if len(kept) > _MOST_ROWS or len(cells) > limits.TABLE_COLUMNS:
            raise too_large(Place(path, number))
    return kept


def too_large(place: Place) -> Refusal:
    return refuse("input.table-too-large", place, rows=limits.TABLE_ROWS, columns=limits.TABLE_COLUMNS)
