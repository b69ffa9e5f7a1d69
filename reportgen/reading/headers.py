"""Recognises the header of a table: its columns, their units, and series that stand side by side."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import takewhile

from reportgen.reading.column_names import AT_SHEAR_RATE, Match, meanings, names_and_units
from reportgen.reading.grid import Grid, Rows, Uncalculated, cell_at
from reportgen.reading.numbers import WITH_VAT, as_written, quantity_in, starts_with_number
from reportgen.reading.raw import Refusal, refuse
from reportgen.reading.table_kind import TableKind
from reportgen.units import find_unit

# Rows of units and qualifiers between the names and the numbers.
_MOST_ROWS_BELOW = 3
_MOST_NAMED = 20
# Before a name, these make another quantity of it, and not a series.
_OTHER_QUANTITY = re.compile(r"suction|inlet|zuig|static|velocity|loss|normal|complex|yield", re.IGNORECASE)
_PAIRS = ({"easting", "northing"}, {"latitude", "longitude"})
_COORDINATES = _PAIRS[0] | _PAIRS[1]


@dataclass(frozen=True)
class Column:
    """`label` tells it from other columns of the same quantity."""

    index: int
    key: str
    header: str
    unit: str
    match: Match
    label: str = ""
    shear_rate: str = ""


@dataclass(frozen=True, eq=False)
class Header:
    """It takes `depth` rows from row `number`. `names` and `units` are of all its cells.

    `passed_over` has the two coordinates that stand beside a distance.
    """

    number: int
    depth: int
    names: tuple[str, ...]
    units: tuple[str, ...]
    columns: tuple[Column, ...]
    passed_over: tuple[Column, ...] = ()

    def of(self, *keys: str) -> list[Column]:
        return [column for column in self.columns if column.key in keys]

    def lacks(self, kind: TableKind) -> tuple[str, ...]:
        """The keys of which it needs one more."""
        present = {column.key for column in self.columns}
        present |= {"distance"} if any(pair <= present for pair in _PAIRS) else set()
        return next((group for group in kind.needs if present.isdisjoint(group)), ())


def is_figure(cell: str) -> bool:
    """`1/s` starts with a digit too."""
    return isinstance(cell, Uncalculated) or (starts_with_number(cell) and not find_unit(cell))


def bare_unit(cell: str) -> str:
    return cell.strip("[]() -")


def header_at(grid: Grid, rows: Rows, start: int, kind: TableKind) -> Header | None:
    """What that row would be as a header; None if it names no column."""
    number, cells = rows[start]
    if not _may_head_numbers(rows, start, kind) or not any(
        not is_figure(cell) and any(_readings(0, cell, "", kind)) for cell in cells
    ):
        return None
    above = rows[start - 1][1] if start and rows[start - 1][0] >= number - 2 else []
    below = list(
        takewhile(
            lambda row: _qualifies(row, cells, kind),
            (it for _, it in rows[start + 1 : start + 1 + _MOST_ROWS_BELOW]),
        )
    )
    width, end = max(map(len, (cells, *below))), start + 1 + len(below)
    first = rows[end][1] if end < len(rows) else []
    names, units, columns = list[str](), list[str](), list[Column]()
    for index in range(width):
        name = " ".join(cell_at(cells, index).split())
        unit, label = _unit_and_label([row for row in below if cell_at(row, index) != name], index)
        if not name and (label or unit) and columns and columns[-1].index == index - 1:
            # A name that was merged over several columns, saved as text.
            name = names[-1]
        name = name or ("" if len(set(above) - {""}) < 2 else cell_at(above, index).strip())
        names.append(name)
        units.append(unit)
        readings = (it for it in _readings(index, name, unit, kind) if _fits(it, cell_at(first, index), kind))
        if column := min(readings, key=lambda it: (it.match, not it.unit), default=None):
            columns.append(replace(column, label=column.label or label or _label_above(above, index)))
    surest = sorted(_surest(columns, grid, kind), key=lambda it: it.index)
    return Header(number, 1 + len(below), tuple(names), tuple(units), *_as_distance(surest))


def _may_head_numbers(rows: Rows, start: int, kind: TableKind) -> bool:
    """Or else end the file. This spares the work on pages of text."""
    under = rows[start + 1 : start + 2 + 2 * _MOST_ROWS_BELOW]
    is_last = len(under) <= _MOST_ROWS_BELOW
    return (
        is_last
        or not kind.along
        or any(starts_with_number(it) or it[:1] == "=" for _, row in under for it in row)
    )


def _qualifies(row: list[str], names: list[str], kind: TableKind) -> bool:
    """Whether a row under the names still belongs to the header."""
    named = [(column, cell_at(row, i)) for i, it in enumerate(names) for column in _readings(i, it, "", kind)]
    if not kind.along:
        texts = [bare_unit(cell) for _, cell in named]
        return any(texts) and all(find_unit(text) for text in texts if text)
    if any(is_figure(cell) for column, cell in named if column.key in kind.along):
        return False
    figures = [cell for column, cell in named if is_figure(cell) and column.match != Match.LABELLED]
    is_side_by_side = len({column.index for column, _ in named if column.key in kind.values}) > 1
    is_title = len(row) == 1 and not find_unit(bare_unit(row[0]))
    has_labels = all(quantity_in(cell, "rotation", "temperature") for cell in figures)
    return not is_title and (has_labels or (is_side_by_side and not "".join(row[:1]).strip()))


def _unit_and_label(rows: Sequence[list[str]], index: int) -> tuple[str, str]:
    unit, labels = "", []
    for row in rows:
        cell = cell_at(row, index).strip()
        texts = [text for text in map(bare_unit, row) if text]
        is_unit_row = 2 * sum(find_unit(text) is not None for text in texts) >= len(texts)
        if find_unit(bare_unit(cell)) or cell.startswith("[") or is_unit_row:
            unit = bare_unit(cell) or unit
        elif cell:
            labels.append(cell)
    return unit, " ".join(labels)


def _label_above(above: list[str], index: int) -> str:
    """A label that was merged over several columns stands in the first of them only."""
    return next((cell.strip() for cell in reversed(above[: index + 1]) if cell.strip()), "")


def _readings(index: int, header: str, unit_below: str, kind: TableKind) -> Iterator[Column]:
    keys = tuple(kind.measures)
    for name, unit in names_and_units(header) if header else ():
        unit = unit if find_unit(unit) else unit_below or unit
        if kind.subject == "slurries" and (wide := AT_SHEAR_RATE.fullmatch(name)):
            yield Column(index, "viscosity", header, unit, Match.NAME, shear_rate=wide[1])
        for key, match, label in meanings(name, keys, kind.subject):
            yield Column(index, key, header, unit, match, label)


def _fits(column: Column, first_cell: str, kind: TableKind) -> bool:
    """A name that could mean something else counts only with the right unit, or if it cannot be missed."""
    written = as_written(first_cell)
    spelling = getattr(first_cell, "unit", "") or (written and written[1]) or column.unit
    unit, measure = find_unit(spelling), kind.measures[column.key]
    if column.match <= Match.SYMBOL or not measure:
        return column.match <= Match.SYMBOL
    if unit or column.key in ("latitude", "longitude"):
        return not unit or measure.takes(unit)
    return column.key in (*kind.along, *kind.values, "easting", "northing")


def _surest(columns: list[Column], grid: Grid, kind: TableKind) -> list[Column]:
    """Of each quantity, the columns that name it best. One that is shown goes before one that is hidden."""

    def rank(column: Column) -> tuple[bool, Match]:
        return column.index in grid.hidden_columns and column.match != Match.LABELLED, column.match

    def best(key: str) -> list[Column]:
        same = [it for it in columns if it.key == key and not _is_other_quantity(it)]
        same = [it for it in same if it.match != Match.LABELLED] or same
        return [it for it in same if rank(it) == min(map(rank, same))]

    found = {key: best(key) for key in dict.fromkeys(column.key for column in columns)}
    values = [it for key in kind.values for it in found.get(key, ())]
    if any(it.match != Match.LABELLED for it in values):
        values = [it for it in values if it.match != Match.LABELLED]
    elif len(values) < 2 and not any(
        quantity_in(it.label, "rotation", "temperature", "length") for it in values
    ):
        values = []
    labels = {it.label for it in values if it.match == Match.LABELLED}
    # One of two quantities that stand for each other is enough, and a stray letter is no reason to refuse.
    spare = [key for key in kind.along if found.get(key) and found[key][0].match != Match.LABELLED][1:]
    if any(it.match <= Match.SYMBOL for it in values):
        spare += (it.key for it in values if it.match == Match.FURTHER_NAME and not find_unit(it.unit))
    found = {key: same for key, same in found.items() if key not in spare}
    return [it for same in found.values() for it in same if it.match != Match.LABELLED or it.label in labels]


def _is_other_quantity(column: Column) -> bool:
    return column.match == Match.LABELLED and _OTHER_QUANTITY.search(column.label) is not None


def _as_distance(columns: list[Column]) -> tuple[tuple[Column, ...], tuple[Column, ...]]:
    """Those to use and to pass over. A distance goes before coordinates, and an X without a Y is one."""
    keys = {column.key for column in columns}
    pair = next((pair for pair in _PAIRS if pair <= keys), set())
    if "distance" in keys:
        beside = tuple(it for it in columns if it.key in pair)
        return tuple(it for it in columns if it.key not in _COORDINATES), beside if len(beside) == 2 else ()
    if not pair:
        lone = [it for it in columns if it.key == "easting" and it.match == Match.SYMBOL]
        columns = [replace(it, key="distance") if it in lone else it for it in columns]
    return tuple(it for it in columns if it.key not in _COORDINATES - pair), ()


def find_header(grid: Grid, kind: TableKind) -> tuple[int, Header] | None:
    """The first that is whole and has numbers under it, with its place in `top`."""
    whole = []
    for start in range(len(grid.top)):
        if (header := header_at(grid, grid.top, start, kind)) and not header.lacks(kind):
            whole.append((start, header))
            under = (cells for _, cells in grid.top[start + header.depth :][:_MOST_ROWS_BELOW])
            if not kind.along or any(is_figure(cell_at(it, c.index)) for it in under for c in header.columns):
                return start, header
    return whole[0] if whole else None


def explain_header(grids: Sequence[Grid], kind: TableKind) -> Refusal:
    """Why no row is a header: the row that comes nearest, column by column."""
    guesses = []
    for grid in grids:
        for start, (number, cells) in enumerate(grid.top):
            names = [" ".join(cell.split()) for cell in cells]
            if len(set(names) - {""}) < 2 or 2 * sum(map(is_figure, names)) >= len(names):
                continue
            header = header_at(grid, grid.top, start, kind) or Header(number, 1, tuple(names), (), ())
            under = [sum(map(is_figure, it)) for _, it in grid.top[start + 1 :][: _MOST_ROWS_BELOW + 1]]
            if (has_numbers := max(under, default=0) > 1) or len(header.columns) > (not kind.is_stock):
                is_units = all(find_unit(bare_unit(name)) for name in names if bare_unit(name))
                rank = has_numbers, len(header.columns), not is_units, min(len(names), max(under, default=0))
                guesses.append((rank, grid, header))
    if not guesses:
        keys = [key for key in kind.measures if key not in _COORDINATES]
        return refuse("input.no-header", grids[0].place(1), keys=keys)
    _, grid, header = max(guesses, key=lambda guess: guess[0])
    used = {it.index for it in header.columns if it.key not in _COORDINATES or it.match != Match.SYMBOL}
    others = [name[:40] for index, name in enumerate(header.names) if name and index not in used]
    # Giving that column the name which is asked for would count the VAT twice.
    if "price" in header.lacks(kind) and (gross := next(filter(WITH_VAT.search, header.names), None)):
        return refuse("input.prices-with-vat", grid.place(header.number), column=gross[:40])
    code = "input.unnamed-column" if others else "input.missing-column"
    return refuse(
        code,
        grid.place(header.number),
        key=header.lacks(kind)[0],
        others=list(dict.fromkeys(others))[:_MOST_NAMED],
    )
