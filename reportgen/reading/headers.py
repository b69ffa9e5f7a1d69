"""Recognises the header of a table: its columns, their units, and series that stand side by side."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import takewhile
from typing import NamedTuple

from reportgen.reading.column_names import AT_SHEAR_RATE, Match, meanings, names_and_units
from reportgen.reading.grid import Grid, Row, Uncalculated, cell_at
from reportgen.reading.numbers import as_written, quantity_in, starts_with_number
from reportgen.reading.price_names import INCLUDES_VAT, PriceBasis, as_plain_price, price_basis
from reportgen.reading.raw import Refusal, refuse
from reportgen.reading.table_kind import TableKind
from reportgen.units import find_unit

# This many rows of units and labels may stand between the names and the numbers.
_MAX_SUBHEADERS = 3
_MAX_NAMES_LISTED = 20
# Beside a name, these words make it another quantity, and not the label of a series.
_OTHER_QUANTITY = re.compile(r"suction|inlet|zuig|static|velocity|loss|normal|complex|yield", re.IGNORECASE)
_COORDINATE_PAIRS = ({"easting", "northing"}, {"latitude", "longitude"})
_COORDINATES = _COORDINATE_PAIRS[0] | _COORDINATE_PAIRS[1]


@dataclass(frozen=True)
class Column:
    """A column that was recognised as `key`. Its `label` tells it from other columns of the same quantity."""

    index: int
    key: str
    header: str
    unit: str
    match: Match
    label: str = ""
    shear_rate: str = ""

    @property
    def is_certain(self) -> bool:
        return self.match <= Match.SYMBOL

    @property
    def is_labelled(self) -> bool:
        return self.match == Match.LABELLED


@dataclass(frozen=True, eq=False)
class Header:
    """The header of a table, which takes `depth` rows from row `number`.

    `names` and `units` cover all its cells, and `columns` those that were recognised. A pair of coordinates
    beside a distance is kept apart, in `spare_coordinates`.
    """

    number: int
    depth: int
    names: tuple[str, ...]
    units: tuple[str, ...]
    columns: tuple[Column, ...]
    spare_coordinates: tuple[Column, ...] = ()

    @cached_property
    def indexes(self) -> dict[str, int]:
        """Return the index of the first column with each name."""
        return {name: self.names.index(name) for name in self.names}

    def of(self, *keys: str) -> list[Column]:
        return [column for column in self.columns if column.key in keys]

    def cells(self, row: Row, *keys: str) -> list[str]:
        """Return the row's cells in the columns with these keys."""
        return [cell_at(row.cells, column.index) for column in self.columns if column.key in keys]

    def lacks(self, kind: TableKind) -> tuple[str, ...]:
        """Return the first group of keys for which it has no column, or nothing if it is complete."""
        present = {column.key for column in self.columns}
        if any(pair <= present for pair in _COORDINATE_PAIRS):
            present.add("distance")
        return next((group for group in kind.needs if present.isdisjoint(group)), ())


class Location(NamedTuple):
    """A header in a grid. `start` is its index in the grid's top rows."""

    grid: Grid
    start: int
    header: Header


def is_figure(cell: str) -> bool:
    """Return whether the cell holds a number or a formula. A unit such as `1/s` is no number."""
    return isinstance(cell, Uncalculated) or (starts_with_number(cell) and not find_unit(cell))


def bare_unit(cell: str) -> str:
    return cell.strip("[]() -")


def find_header(grid: Grid, kind: TableKind) -> Location | None:
    """Return the first complete header. One with numbers under it goes first."""
    fallback = None
    for start in range(len(grid.top)):
        header = header_at(grid, grid.top, start, kind)
        if not header or header.lacks(kind):
            continue
        below = grid.top[start + header.depth :][:_MAX_SUBHEADERS]
        cells_below = (cell_at(row.cells, column.index) for row in below for column in header.columns)
        if not kind.along or any(map(is_figure, cells_below)):
            return Location(grid, start, header)
        fallback = fallback or Location(grid, start, header)
    return fallback


def header_at(grid: Grid, rows: list[Row], start: int, kind: TableKind) -> Header | None:
    """Return the header that starts at `rows[start]`, or None if that row names no column."""
    number, cells = rows[start]
    if not _may_be_header(rows, start, kind):
        return None
    above = rows[start - 1].cells if start and rows[start - 1].number >= number - 2 else []
    next_rows = (row.cells for row in rows[start + 1 : start + 1 + _MAX_SUBHEADERS])
    subheaders = list(takewhile(lambda row: _is_subheader(row, cells, kind), next_rows))
    depth = 1 + len(subheaders)
    first_data = rows[start + depth].cells if start + depth < len(rows) else []
    names, units, columns = list[str](), list[str](), list[Column]()
    for index in range(max(map(len, (cells, *subheaders)))):
        name = " ".join(cell_at(cells, index).split())
        unit, label = _unit_and_label([row for row in subheaders if cell_at(row, index) != name], index)
        if not name and (label or unit) and columns and columns[-1].index == index - 1:
            # Saved as text, a name that was merged over several columns stands in the first only.
            name = names[-1]
        if not name and len(set(above) - {""}) > 1:
            name = cell_at(above, index).strip()
        names.append(name)
        units.append(unit)
        first_cell = cell_at(first_data, index)
        options = [option for option in _options(index, name, unit, kind) if _fits(option, first_cell, kind)]
        if options:
            column = min(options, key=lambda option: (option.match, not option.unit))
            columns.append(replace(column, label=column.label or label or _label_above(above, index)))
    used, spare = _distance_or_coordinates(_best_columns(columns, grid, kind))
    return Header(number, depth, tuple(names), tuple(units), tuple(used), tuple(spare))


def _may_be_header(rows: list[Row], start: int, kind: TableKind) -> bool:
    """Return whether the row names a column. Rows far above any number are skipped, to save time."""
    below = rows[start + 1 : start + 2 + 2 * _MAX_SUBHEADERS]
    needs_numbers = kind.along and len(below) > _MAX_SUBHEADERS
    cells_below = (cell for row in below for cell in row.cells)
    if needs_numbers and not any(starts_with_number(cell) or cell.startswith("=") for cell in cells_below):
        return False
    return any(_options(0, cell, "", kind) for cell in rows[start].cells if not is_figure(cell))


def _is_subheader(row: list[str], names: list[str], kind: TableKind) -> bool:
    """Return whether a row under the names holds units or labels, and so still belongs to the header."""
    columns = [column for index, name in enumerate(names) for column in _options(index, name, "", kind)]
    if not kind.along:
        texts = [bare_unit(cell_at(row, column.index)) for column in columns]
        return any(texts) and all(find_unit(text) for text in texts if text)
    with_figure = [column for column in columns if is_figure(cell_at(row, column.index))]
    is_title = len(row) == 1 and not find_unit(bare_unit(row[0]))
    if is_title or any(column.key in kind.along for column in with_figure):
        return False
    figures = (row[column.index] for column in with_figure if not column.is_labelled)
    if all(quantity_in(figure, "rotation", "temperature") for figure in figures):
        return True
    is_side_by_side = len({column.index for column in columns if column.key in kind.values}) > 1
    return is_side_by_side and not cell_at(row, 0).strip()


def _unit_and_label(subheaders: Sequence[list[str]], index: int) -> tuple[str, str]:
    unit, labels = "", []
    for row in subheaders:
        cell = cell_at(row, index).strip()
        texts = [text for text in map(bare_unit, row) if text]
        is_unit_row = 2 * sum(find_unit(text) is not None for text in texts) >= len(texts)
        if find_unit(bare_unit(cell)) or cell.startswith("[") or is_unit_row:
            unit = bare_unit(cell) or unit
        elif cell:
            labels.append(cell)
    return unit, " ".join(labels)


def _label_above(above: list[str], index: int) -> str:
    """Return the label above a column. One that was merged over several columns stands in the first only."""
    return next((cell.strip() for cell in reversed(above[: index + 1]) if cell.strip()), "")


def _options(index: int, header: str, unit_below: str, kind: TableKind) -> list[Column]:
    """Return every column that a header cell could stand for."""
    options: list[Column] = []
    if not header or (kind.is_price_list and INCLUDES_VAT.search(header)):
        return options
    for name, unit in names_and_units(as_plain_price(header) if kind.is_price_list else header):
        unit = unit if find_unit(unit) else unit_below or unit
        if kind.subject == "slurries" and (at_shear_rate := AT_SHEAR_RATE.fullmatch(name)):
            options.append(Column(index, "viscosity", header, unit, Match.NAME, shear_rate=at_shear_rate[1]))
        for key, match, label in meanings(name, tuple(kind.measures), kind.subject):
            options.append(Column(index, key, header, unit, match, label))
    return options


def _fits(column: Column, first_cell: str, kind: TableKind) -> bool:
    """Return whether the column counts. An uncertain name needs the right unit, or none and a needed key."""
    measure = kind.measures[column.key]
    if column.is_certain or not measure:
        return column.is_certain
    written = as_written(first_cell)
    if unit := find_unit(getattr(first_cell, "unit", "") or (written and written.unit) or column.unit):
        return measure.takes(unit)
    return column.key in kind.axes or column.key in _COORDINATES


def _best_columns(columns: list[Column], grid: Grid, kind: TableKind) -> list[Column]:
    """Return the columns that name each quantity best. A visible column goes before a hidden one."""

    def rank(column: Column) -> tuple[bool, bool, bool, PriceBasis, Match]:
        is_hidden = column.index in grid.hidden_columns and not column.is_labelled
        basis = price_basis(column.header) if column.key == "price" else PriceBasis.PLAIN
        return column.is_labelled, basis is PriceBasis.NET, is_hidden, basis, column.match

    best: dict[str, list[Column]] = {}
    for key in {column.key for column in columns}:
        rivals = [column for column in columns if column.key == key and not _is_other_quantity(column)]
        best[key] = [column for column in rivals if rank(column) == min(map(rank, rivals))]
    values = [column for key in kind.values for column in best.get(key, ())]
    labels = _series_labels(values)
    # Of two quantities that stand for each other one is enough, and a stray letter is no reason to refuse.
    spare_keys = [key for key in kind.along if best.get(key) and not best[key][0].is_labelled][1:]
    if any(column.is_certain for column in values):
        synonyms = (column for column in values if column.match == Match.SYNONYM)
        spare_keys += (column.key for column in synonyms if not find_unit(column.unit))
    kept = [column for column in columns if column in best[column.key] and column.key not in spare_keys]
    return [column for column in kept if not column.is_labelled or column.label in labels]


def _series_labels(values: list[Column]) -> set[str]:
    """Return the labels of the series that stand side by side, given the columns that hold their values."""
    if not all(column.is_labelled for column in values):
        return set()
    labels = [column.label for column in values]
    # A single label counts only if it is a speed, a temperature or an impeller's diameter.
    is_setting = any(quantity_in(label, "rotation", "temperature", "length") for label in labels)
    return set(labels) if len(labels) > 1 or is_setting else set()


def _is_other_quantity(column: Column) -> bool:
    return column.is_labelled and _OTHER_QUANTITY.search(column.label) is not None


def _distance_or_coordinates(columns: list[Column]) -> tuple[list[Column], list[Column]]:
    """Return the columns to use, and the pair of coordinates that gives way to a distance, if any."""
    keys = {column.key for column in columns}
    pair = next((pair for pair in _COORDINATE_PAIRS if pair <= keys), set())
    if "distance" in keys:
        spare = [column for column in columns if column.key in pair]
        others = [column for column in columns if column.key not in _COORDINATES]
        return others, spare if len(spare) == 2 else []
    used = []
    for column in columns:
        if not pair and column.key == "easting" and column.match == Match.SYMBOL:
            # An X without a Y is a distance.
            used.append(replace(column, key="distance"))
        elif column.key not in _COORDINATES - pair:
            used.append(column)
    return used, []


def explain_header(grids: Sequence[Grid], kind: TableKind) -> Refusal:
    """Return a refusal that says which column is missing from the row that is most like a header."""
    likeliest = _likeliest_header(grids, kind)
    if not likeliest:
        keys = [key for key in kind.measures if key not in _COORDINATES]
        return refuse("input.no-header", grids[0].place(1), keys=keys)
    grid, header = likeliest
    place, missing = grid.place(header.number), header.lacks(kind)
    # Advice to rename a column of prices with VAT would have the VAT counted twice.
    if "price" in missing and (with_vat := next(filter(INCLUDES_VAT.search, header.names), None)):
        return refuse("input.prices-with-vat", place, column=with_vat[:40])
    letters = [column for column in header.of(*_COORDINATES) if column.match == Match.SYMBOL]
    known = {column.index for column in header.columns if column not in letters}
    unknown = [name[:40] for index, name in enumerate(header.names) if name and index not in known]
    code = "input.unnamed-column" if unknown else "input.missing-column"
    return refuse(code, place, key=missing[0], others=list(dict.fromkeys(unknown))[:_MAX_NAMES_LISTED])


def _likeliest_header(grids: Sequence[Grid], kind: TableKind) -> tuple[Grid, Header] | None:
    guesses = []
    for grid in grids:
        for start, row in enumerate(grid.top):
            names = [" ".join(cell.split()) for cell in row.cells]
            if len(set(names) - {""}) < 2 or 2 * sum(map(is_figure, names)) >= len(names):
                continue
            header = header_at(grid, grid.top, start, kind) or Header(row.number, 1, tuple(names), (), ())
            below = grid.top[start + 1 :][: _MAX_SUBHEADERS + 1]
            figures_below = max((sum(map(is_figure, cells)) for _, cells in below), default=0)
            if figures_below > 1 or len(header.columns) >= (1 if kind.is_price_list else 2):
                is_units = all(find_unit(bare_unit(name)) for name in names if bare_unit(name))
                rank = figures_below > 1, len(header.columns), not is_units, min(len(names), figures_below)
                guesses.append((rank, grid, header))
    return max(guesses, key=lambda guess: guess[0])[1:] if guesses else None
