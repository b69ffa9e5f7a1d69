"""Finds the table in a file, and turns it into rows like those written inline."""

from collections.abc import Iterable
from dataclasses import replace
from itertools import takewhile
from pathlib import Path
from typing import Any, NamedTuple

from reportgen.messages import some
from reportgen.reading import limits
from reportgen.reading.blocks import SHEET, Block, read_blocks, titles_above
from reportgen.reading.column_names import column_key
from reportgen.reading.commas import may_be_split, refuse_short_rows, refuse_swallowed_rows
from reportgen.reading.excerpts import Excerpt
from reportgen.reading.facets import is_near, settings_in
from reportgen.reading.files import Reader, absolute
from reportgen.reading.grid import Grid, cell_at, too_large
from reportgen.reading.headers import Header, explain_header, find_header, is_figure
from reportgen.reading.notes import Notes
from reportgen.reading.raw import Items, Place, Scalar, refuse
from reportgen.reading.records import Record, read_records, refuse_uncalculated
from reportgen.reading.screening import screened
from reportgen.reading.series import Chooser, Wishes
from reportgen.reading.sheets import read_grids
from reportgen.reading.survey import (
    COORDINATES,
    has_coordinates,
    separate_risers,
    with_distances,
    without_leg_lengths,
    without_ripple,
)
from reportgen.reading.table_kind import TableKind
from reportgen.units import find_unit

# A table that lies on its side has a row for each quantity, and so only a few.
_MOST_TURNED_ROWS = 40


class Table(Items):
    """`settings` has the speed or temperature that its rows were measured at, if it says so.

    A route by satellite `is_rough`. `span` is its length on the map, with the points that lack a height.
    """

    def __init__(self, place: Place, rows: Iterable[Any], notes: Notes) -> None:
        super().__init__(place, rows)
        self.notes = notes
        self.settings: dict[str, float] = {}
        self.has_chosen = False
        self.is_rough = False
        self.span = 0.0


class _Found(NamedTuple):
    grid: Grid
    start: int
    header: Header


def read_table(reference: Scalar, kind: TableKind, wishes: Wishes, reader: Reader) -> Table:
    path, content = reader.follow(reference, limits.TABLE_BYTES)
    if kind.subject == "profile":
        kind = replace(kind, measures={**kind.measures, **COORDINATES})
    table = table_in(content, excerpt := Excerpt(reference, kind, wishes), Notes(reader, path))
    reader.files[absolute(path)].excerpts.append(excerpt)
    return table


def table_in(content: bytes, excerpt: Excerpt, notes: Notes) -> Table:
    """The excerpt tells what is wanted, and gets what was taken."""
    found = _find(notes.path, content, excerpt.kind, excerpt.wishes, notes)
    first, *others = (_table(it, excerpt, notes) for it in found)
    first += (row for table in others for row in table)
    return first


def _table(found: _Found, excerpt: Excerpt, notes: Notes) -> Table:
    kind, wishes = excerpt.kind, excerpt.wishes
    grid, place = found.grid, found.grid.place(found.header.number)
    blocks = [without_leg_lengths(grid, block, kind) for block in _blocks(found, kind, notes)]
    records = read_records(grid, blocks, kind)
    series = {name: value for name, value in wishes.series.items() if name != SHEET or not grid.sheet}
    chooser = Chooser(kind, replace(wishes, series=series), place, notes)
    refuse_uncalculated(grid, records)
    positions = {record: position for position, record in enumerate(records)}
    records = chooser.choose(records)
    excerpt.take((positions[it], it, chooser.labels.get(it, {})) for it in records)
    excerpt.sheet, excerpt.delimiter, excerpt.settings = grid.sheet, grid.delimiter, chooser.settings
    excerpt.is_track = not found.header.number
    if not kind.is_stock:
        _tell_unused(grid, records, chooser.used | ({"track"} if excerpt.is_track else set()), notes)
    _tell_other_units(records, notes)
    table = Table(place, (), notes)
    table.settings, table.has_chosen = chooser.settings, chooser.has_chosen
    if has_coordinates(records, kind):
        records, table.is_rough = with_distances(records, notes)
    if kind.subject == "profile":
        distances = [it for record in records if (it := record.value("distance")) is not None]
        table.span = max(distances, default=0.0) - min(distances, default=0.0)
    records = screened(records, kind, notes)
    if kind.subject == "profile":
        separate_risers(records, notes)
    table += (record.keys for record in (without_ripple(records, notes) if table.is_rough else records))
    return table


def _find(path: Path, content: bytes, kind: TableKind, wishes: Wishes, notes: Notes) -> list[_Found]:
    def headers(grids: Iterable[Grid]) -> list[_Found]:
        found = [_Found(grid, *top) for grid in grids if (top := find_header(grid, kind))]
        return [it for it in found if kind.subject != "nodes" or not _holds_links(it.header)]

    tried: list[list[Grid]] = []
    for grids in read_grids(path, content):
        tried.append(_sheets_asked(grids, wishes))
        if found := headers(tried[-1]):
            break
    else:
        found = headers(grid.turned() for grid in tried[0] if grid.row_count <= _MOST_TURNED_ROWS)
        if not found or not kind.along:
            raise explain_header(tried[0], kind)
        notes.remark("input.turned")
    if kind.is_stock:
        return [it for it in found if not it.grid.is_hidden] or found
    best = max(
        found,
        key=lambda it: (not it.grid.is_hidden, _is_wished(it, kind, wishes), len(it.header.columns)),
    )
    used = best.grid.sheet
    if rivals := [it.grid.sheet for it in found if it.grid.sheet != used and not it.grid.is_hidden]:
        notes.remark("input.sheet-chosen", used=used, sheets=some(rivals))
    others = [it for it in grids if it.top and it.sheet not in (used, *rivals)]
    # A network's nodes and links are meant to share a workbook.
    match [it.sheet for it in others if kind.subject not in ("nodes", "links")]:
        case [sheet]:
            notes.remark("input.sheet-ignored", sheet=sheet, used=used)
        case [_, *_] as sheets:
            notes.remark("input.sheets-ignored", sheets=some(sheets), used=used)
    return [best]


def _holds_links(header: Header) -> bool:
    return {column_key(name, ("from", "to")) for name in header.names} >= {"from", "to"}


def _sheets_asked(grids: list[Grid], wishes: Wishes) -> list[Grid]:
    if not (asked := wishes.series.get(SHEET)) or not grids[0].sheet:
        return grids
    if named := [grid for grid in grids if grid.sheet.strip().casefold() == asked.strip().casefold()]:
        return named
    choices = some([grid.sheet for grid in grids])
    raise refuse("input.series-value", asked.place, name=SHEET, value=str(asked), choices=choices)


def _is_wished(found: _Found, kind: TableKind, wishes: Wishes) -> bool:
    """Whether its sheet's name or its title holds the case's speed or temperature."""
    own = settings_in(titles_above(found.grid, found.start), kind.subject)
    return any(role in wishes.settings and is_near(role, value, wishes.settings[role]) for role, value in own)


def _blocks(found: _Found, kind: TableKind, notes: Notes) -> list[Block]:
    grid, start, header = found
    if grid.row_count - start - header.depth > limits.TABLE_ROWS:
        raise too_large(grid.place(header.number))
    notes.reader.table_rows += grid.row_count - start - header.depth
    if notes.reader.table_rows > limits.CASE_TABLE_ROWS:
        raise refuse("input.too-many-rows", limit=limits.CASE_TABLE_ROWS)
    if grid.delimiter:
        refuse_swallowed_rows(grid, grid.read()[start + 1 :], header)
    blocks, left_out = read_blocks(grid, start, header, kind)
    if sum(len(block.rows) for block in blocks) > limits.TABLE_ROWS:
        raise too_large(grid.place(header.number))
    for block in blocks:
        refuse_short_rows(grid, block)
    notes.left_out("above", _numbers_above(found, kind))
    for reason, numbers in left_out.items():
        notes.left_out(reason, numbers)
    if [block for block in blocks if may_be_split(grid, block, kind)]:
        notes.remark("input.whole-numbers")
    return blocks


def _numbers_above(found: _Found, kind: TableKind) -> list[int]:
    """Rows above the header that look like its own. Refused if no other header claims them."""
    grid, start, header = found
    indexes = [it.index for it in header.of(*kind.along, *kind.values, *COORDINATES)]
    above = [row for row in reversed(grid.top[:start]) if row[0] not in grid.hidden_rows]

    def is_alike(cells: list[str]) -> bool:
        counts = [cell.strip() for cell in cells] == [str(it + 1) for it in range(len(cells))]
        return bool(indexes) and all(is_figure(cell_at(cells, it)) for it in indexes) and not counts

    nearest = list(takewhile(lambda row: is_alike(row[1]), above))
    is_claimed = any(len(set(cells) - {""}) > 1 for _, cells in above[len(nearest) :][:1])
    is_label = len({it.key for it in header.columns}) < len(header.columns)
    if nearest and not is_claimed and not is_label:
        raise refuse("input.rows-above-header", grid.place(nearest[-1][0]), header=header.number)
    return [number for number, cells in above[is_label:] if is_alike(cells)]


def _tell_other_units(records: list[Record], notes: Notes) -> None:
    shown = {
        (it, record.keys[it.key].unit) for record in records for it in record.columns if it.key in record.keys
    }
    for column, unit in sorted(shown, key=lambda it: (it[0].index, it[1])):
        if not column.shear_rate and find_unit(column.unit) not in (None, find_unit(unit)):
            notes.remark("input.format-unit", column=column.header, unit=unit)


def _tell_unused(grid: Grid, records: list[Record], used: set[str], notes: Notes) -> None:
    unused: dict[str | int, None] = {}
    for block, columns in {(it.block, it.side): (it.block, it.columns) for it in records}.values():
        names = block.header.names
        read = used | {it.header for it in (block.header.columns if records[0].side else columns)}
        for index in sorted({i for _, cells in block.rows for i, cell in enumerate(cells) if cell.strip()}):
            is_hidden = index in grid.hidden_columns and all(it.index != index for it in columns)
            if (name := cell_at(names, index)) not in read or is_hidden:
                unused[name or index + 1] = None
    match list(unused):
        case [column]:
            notes.remark("input.column-ignored", column=column)
        case [_, *_] as several:
            notes.remark("input.columns-ignored", columns=some(several))
