"""Turns rows of cells into rows like those written inline."""

import math
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from reportgen.messages import Message
from reportgen.reading.blocks import Block, is_gap
from reportgen.reading.column_names import Match
from reportgen.reading.grid import Grid, Number, Uncalculated, cell_at
from reportgen.reading.headers import Column
from reportgen.reading.numbers import evident_decimal_sign, rough_value
from reportgen.reading.raw import Finding, Keys, Refusal, Scalar, refuse
from reportgen.reading.table_kind import TableKind
from reportgen.units import find_unit

# Two columns that are this alike hold the same figures, in other units or otherwise rounded.
_SAME = 0.02
_NAMES = ("at", "source", "reason", "name", "from", "to")


@dataclass(frozen=True, eq=False)
class Record:
    """One row of one series. `side` is that series' label, where several stand side by side."""

    number: int
    cells: list[str]
    block: Block
    columns: Sequence[Column]
    side: str
    keys: Keys

    def value(self, *keys: str) -> float | None:
        """Of the first of these that it has."""
        return next((rough_value(self.keys[key]) for key in keys if self.keys.has(key)), None)


def read_records(grid: Grid, blocks: list[Block], kind: TableKind) -> list[Record]:
    signs = _decimal_signs(blocks)
    records: list[Record] = []
    for block in blocks:
        for side, columns in _sides(grid, block, kind, signs).items():
            for number, cells in block.rows:
                found = _rows(grid, number, cells, columns, signs)
                if side and not any(keys.has(key) for keys in found for key in kind.values):
                    continue
                records += (Record(number, cells, block, columns, side, keys) for keys in found)
    return records


def refuse_uncalculated(grid: Grid, records: list[Record]) -> None:
    for record in records:
        for column in record.columns:
            if isinstance(cell := cell_at(record.cells, column.index), Uncalculated):
                place = grid.place(record.number, column.index, column.header)
                raise Refusal(Finding((), Message("input.uncalculated"), place, str(cell)))


def _decimal_signs(blocks: list[Block]) -> dict[str, str]:
    """What settles a cell like 1.500: the sign that its column's numbers show, or else the other columns'."""
    texts: dict[str, list[str]] = {}
    for block in blocks:
        for column in block.header.columns:
            found = (cell_at(row, column.index) for _, row in block.rows)
            texts.setdefault(column.header, []).extend(
                it.strip() for it in found if not isinstance(it, Number)
            )
    own = {header: set(map(evident_decimal_sign, set(cells))) - {""} for header, cells in texts.items()}
    # An instrument gives every number its three decimals, and no table counts all in thousands.
    fixed = {cell[-4:-3] for cells in texts.values() for cell in cells if cell}
    anywhere = set().union(*own.values()) or (fixed if fixed in ({"."}, {","}) else set())
    signs = {}
    for header, cells in texts.items():
        seen = own[header] or anywhere
        sign = next(iter(seen)) if len(seen) == 1 else ""
        # Beside a bare 950, the zero of 1.250 is no decimal, whatever the other columns do.
        looks_grouped = any(cell.isdecimal() and int(cell[:9]) >= 100 for cell in cells) and any(
            cell[-4:-3] == sign and cell.endswith("0") for cell in cells
        )
        signs[header] = "" if looks_grouped and not own[header] else sign
    return signs


def _scalar(grid: Grid, number: int, cells: list[str], column: Column, signs: dict[str, str]) -> Scalar:
    cell, unit = cell_at(cells, column.index), column.unit
    if isinstance(cell, Number) and (shown := find_unit(cell.unit)):
        named = find_unit(unit)
        unit = cell.unit if not named or named.dimension == shown.dimension else unit
    sign = "." if isinstance(cell, Number) else signs[column.header]
    text = cell.strip()
    if column.key == "distance":
        # A station, as in 1+250.
        text = re.sub(r"^(\d+)\+(?=\d{2,3}\b)", r"\1", text)
    elif column.key == "efficiency" and re.search(r"[\[(](?:-|1|0-1)[\])]", column.header):
        unit = "m3/m3"
    # A name may be anything but a dash.
    is_blank = is_gap(text) if column.key not in _NAMES else not text.strip("-–—")
    return Scalar("" if is_blank else text, grid.place(number, column.index, column.header), unit, sign)


def _rows(
    grid: Grid, number: int, cells: list[str], columns: Sequence[Column], signs: dict[str, str]
) -> list[Keys]:
    """One row, or in the wide form of a slurry table one for each viscosity."""
    shared, wide = Keys(grid.place(number)), []
    for column in columns:
        value = _scalar(grid, number, cells, column, signs)
        if not column.shear_rate:
            shared.put(column.key, value, value.place)
        elif value:
            wide.append(Keys(shared.place))
            wide[-1].put("viscosity", value, value.place)
            wide[-1].put("shear_rate", Scalar(column.shear_rate, value.place, "1/s"), value.place)
    for row in wide:
        row.inherit(shared)
    return wide or [shared]


def _sides(grid: Grid, block: Block, kind: TableKind, signs: dict[str, str]) -> dict[str, list[Column]]:
    """The columns of each series, by its label. A table of one series has no label."""

    def repeats(first: Column, second: Column) -> bool:
        """As a merged cell does, or a flow in two units."""
        pairs = [
            [rough_value(_scalar(grid, number, cells, it, signs)) or 0.0 for it in (first, second)]
            for number, cells in block.rows[:50]
        ]
        largest = max((abs(a) for a, _ in pairs), default=0.0)
        slack = _SAME * largest if first.unit != second.unit else 0.0
        return largest > 0 and all(math.isclose(a, b, abs_tol=slack) for a, b in pairs)

    groups: dict[tuple[str, str], list[Column]] = {}
    for column in block.header.columns:
        groups.setdefault((column.key, column.shear_rate), []).append(column)
    for key, (first, *others) in groups.items():
        if all(repeats(first, other) for other in others):
            groups[key] = [first]
    leading = max((same for (key, _), same in groups.items() if key in kind.values), key=len, default=[])
    if len(leading) < 2:
        return {"": list(_single(grid, block, list(groups.values()), kind))}
    names = [[getattr(it, part) for it in leading] for part in ("label", "header")]
    labels = next((it for it in names if len(set(it) - {""}) == len(it)), range(1, len(leading) + 1))
    return {
        str(label): [it for same in groups.values() if (it := _partner(leading, number, same, kind))]
        for number, label in enumerate(labels)
    }


def _single(grid: Grid, block: Block, groups: list[list[Column]], kind: TableKind) -> Iterator[Column]:
    for first, *others in groups:
        if not others:
            yield first
        elif first.match <= Match.SYMBOL or first.key in kind.along:
            place = grid.place(block.header.number, first.index)
            raise refuse("input.repeated-column", place, first=first.header, second=others[0].header)


def _partner(leading: list[Column], number: int, same: list[Column], kind: TableKind) -> Column | None:
    """Of the columns of one quantity, that which goes with this series."""
    own = leading[number]
    if labelled := [it for it in same if it.match == Match.LABELLED]:
        return next((it for it in labelled if it.label == own.label), None)
    if len(same) in (1, len(leading)):
        is_shared = len(same) == 1 and (same[0].key in kind.along or same[0].label in ("", own.label))
        return same[0] if is_shared else same[number] if same[1:] else None
    return next((it for it in reversed(same) if it.index < own.index and it.key in kind.along), None)
