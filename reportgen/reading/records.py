"""Turns rows of cells into records, whose values are like those that are written in a case."""

import math
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from reportgen.messages import Message
from reportgen.reading.blocks import Block, is_gap
from reportgen.reading.grid import Grid, Number, Row, Uncalculated, cell_at
from reportgen.reading.headers import Column
from reportgen.reading.numbers import evident_decimal_sign, rough_value
from reportgen.reading.raw import Finding, Keys, Refusal, Scalar, refuse
from reportgen.reading.table_kind import TableKind
from reportgen.units import find_unit

# Columns in different units hold the same figures if their first rows agree within this share.
_DUPLICATE_TOLERANCE, _ROWS_COMPARED = 0.02, 50
_NAME_KEYS = ("at", "source", "reason", "name", "from", "to")


@dataclass(frozen=True, eq=False)
class Record:
    """One row of one series. `side` is the label of that series, where several stand side by side."""

    number: int
    cells: list[str]
    block: Block
    columns: Sequence[Column]
    side: str
    keys: Keys

    def value(self, *keys: str) -> float | None:
        """Return the unchecked number under the first of these keys that has a value, in SI if possible."""
        return next((rough_value(self.keys[key]) for key in keys if self.keys.has(key)), None)

    def cell_under(self, name: str) -> str:
        index = self.block.header.indexes.get(name)
        return "" if index is None else cell_at(self.cells, index)


def read_records(grid: Grid, blocks: list[Block], kind: TableKind) -> list[Record]:
    reader = _CellReader(grid, _decimal_signs(blocks, kind))
    records: list[Record] = []
    for block in blocks:
        for side, columns in _columns_by_series(reader, block, kind).items():
            for row in block.rows:
                entries = reader.entries(row, columns)
                # Of series that stand side by side, one may be shorter than the others.
                if not side or any(entry.has(key) for entry in entries for key in kind.values):
                    records += (Record(*row, block, columns, side, entry) for entry in entries)
    return records


def refuse_uncalculated(grid: Grid, records: list[Record]) -> None:
    for record in records:
        for column in record.columns:
            if isinstance(cell := cell_at(record.cells, column.index), Uncalculated):
                place = grid.place(record.number, column.index, column.header)
                raise Refusal(Finding((), Message("input.uncalculated"), place, str(cell)))


def _decimal_signs(blocks: list[Block], kind: TableKind) -> dict[str, str]:
    """Return the decimal sign of each column by its header, or an empty string where it is not clear.

    It settles a cell like 1.500, and comes from the column's other numbers, or else from the other columns.
    """
    texts: dict[str, set[str]] = {}
    for block in blocks:
        for column in block.header.columns:
            cells = (cell_at(row.cells, column.index) for row in block.rows)
            typed = (cell.strip() for cell in cells if not isinstance(cell, Number))
            texts.setdefault(column.header, set()).update(typed)
    evident = {header: set(map(evident_decimal_sign, cells)) - {""} for header, cells in texts.items()}
    table_signs = set().union(*evident.values())
    if not table_signs:
        # An instrument gives every number three decimals, and no table counts everything in thousands.
        marks = {cell[-4:-3] for cells in texts.values() for cell in cells if cell}
        table_signs = marks if marks in ({"."}, {","}) else set()
    signs = {}
    for header, column_texts in texts.items():
        # The names and sizes in a price list tell nothing about its prices.
        options = evident[header] or (set() if kind.is_price_list else table_signs)
        sign = next(iter(options)) if len(options) == 1 else ""
        signs[header] = sign if evident[header] or not _looks_like_thousands(column_texts, sign) else ""
    return signs


def _looks_like_thousands(cells: set[str], sign: str) -> bool:
    """Return whether a column has a number like 1.250 beside one like 950, so the sign may be no decimal."""
    has_hundreds = any(cell.isdecimal() and int(cell[:9]) >= 100 for cell in cells)
    return has_hundreds and any(cell[-4:-3] == sign and cell.endswith("0") for cell in cells)


@dataclass(frozen=True)
class _CellReader:
    """A reader of the cells of one grid, which gives each its place, its unit and its decimal sign."""

    grid: Grid
    decimal_signs: dict[str, str]

    def scalar(self, row: Row, column: Column) -> Scalar:
        cell, unit = cell_at(row.cells, column.index), column.unit
        if isinstance(cell, Number) and (format_unit := find_unit(cell.unit)):
            header_unit = find_unit(unit)
            if not header_unit or header_unit.dimension == format_unit.dimension:
                unit = cell.unit
        sign = "." if isinstance(cell, Number) else self.decimal_signs[column.header]
        text = cell.strip()
        if column.key == "distance":
            # Surveyors write the station at 1250 m as 1+250.
            text = re.sub(r"^(\d+)\+(?=\d{2,3}\b)", r"\1", text)
        elif column.key == "efficiency" and re.search(r"[\[(](?:-|1|0-1)[\])]", column.header):
            unit = "m3/m3"
        # A name may be anything but a dash.
        is_blank = not text.strip("-–—") if column.key in _NAME_KEYS else is_gap(text)
        place = self.grid.place(row.number, column.index, column.header)
        return Scalar("" if is_blank else text, place, unit, sign)

    def entries(self, row: Row, columns: Sequence[Column]) -> list[Keys]:
        """Return the row as one mapping, or in the wide form of a slurry table as one for each viscosity."""
        shared, viscosities = Keys(self.grid.place(row.number)), []
        for column in columns:
            value = self.scalar(row, column)
            if not column.shear_rate:
                shared.put(column.key, value)
            elif value:
                shear_rate = Scalar(column.shear_rate, value.place, "1/s")
                viscosities.append(Keys(shared.place, viscosity=value, shear_rate=shear_rate))
        for entry in viscosities:
            entry.inherit(shared)
        return viscosities or [shared]

    def are_duplicates(self, block: Block, first: Column, second: Column) -> bool:
        """Return whether two columns hold the same figures, as a merged cell or a flow in two units does."""
        pairs = [
            (rough_value(self.scalar(row, first)) or 0.0, rough_value(self.scalar(row, second)) or 0.0)
            for row in block.rows[:_ROWS_COMPARED]
        ]
        largest = max((abs(value) for value, _ in pairs), default=0.0)
        tolerance = _DUPLICATE_TOLERANCE * largest if first.unit != second.unit else 0.0
        return largest > 0 and all(math.isclose(*pair, abs_tol=tolerance) for pair in pairs)


def _columns_by_series(reader: _CellReader, block: Block, kind: TableKind) -> dict[str, list[Column]]:
    """Return the columns of each series by its label. In a table of one series the label is empty."""
    by_quantity: dict[tuple[str, str], list[Column]] = {}
    for column in block.header.columns:
        by_quantity.setdefault((column.key, column.shear_rate), []).append(column)
    groups = list(by_quantity.values())
    for group in groups:
        if all(reader.are_duplicates(block, group[0], other) for other in group[1:]):
            del group[1:]
    # Each series has a column of values to itself.
    values = max((group for group in groups if group[0].key in kind.values), key=len, default=[])
    if len(values) < 2:
        return {"": list(_single_series(reader.grid, block, groups, kind))}
    series = {}
    for number, label in enumerate(_distinct_labels(values)):
        columns = (_series_column(group, values, number, kind) for group in groups)
        series[label] = [column for column in columns if column]
    return series


def _distinct_labels(columns: list[Column]) -> list[str]:
    """Return the columns' labels if those all differ, or else their headers, or else their numbers."""
    for labels in ([column.label for column in columns], [column.header for column in columns]):
        if len(set(labels) - {""}) == len(labels):
            return labels
    return [str(number) for number in range(1, len(columns) + 1)]


def _single_series(grid: Grid, block: Block, groups: list[list[Column]], kind: TableKind) -> Iterator[Column]:
    """Yield one column for each quantity. Differing columns are refused, or dropped if they are uncertain."""
    for first, *others in groups:
        if not others:
            yield first
        elif first.is_certain or first.key in kind.along:
            place = grid.place(block.header.number, first.index)
            raise refuse("input.repeated-column", place, first=first.header, second=others[0].header)


def _series_column(group: list[Column], values: list[Column], number: int, kind: TableKind) -> Column | None:
    """Return the one of a quantity's columns that belongs to the series in `values[number]`, if any."""
    value_column, is_x = values[number], group[0].key in kind.along
    if labelled := [column for column in group if column.is_labelled]:
        return next((column for column in labelled if column.label == value_column.label), None)
    if len(group) == 1:
        return group[0] if is_x or group[0].label in ("", value_column.label) else None
    if len(group) == len(values):
        return group[number]
    to_the_left = [column for column in group if column.index < value_column.index]
    return to_the_left[-1] if is_x and to_the_left else None
