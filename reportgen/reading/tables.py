"""Reads a table file into rows like those that are written in a case.

The steps are: find the sheet and its header, tell data from titles and notes, make a record of each row,
pick one series, turn coordinates into distances, and leave out gaps and noise.
"""

from collections.abc import Iterable
from dataclasses import replace
from itertools import pairwise, takewhile

from reportgen.message_types import Detail
from reportgen.messages import some
from reportgen.reading import limits, price_lists, survey
from reportgen.reading.blocks import SHEET, Block, read_blocks, titles_above
from reportgen.reading.column_names import column_key
from reportgen.reading.excerpts import Excerpt
from reportgen.reading.facets import is_near, settings_in
from reportgen.reading.files import Notes, Reader, UnusedColumns, absolute
from reportgen.reading.gpx import GPX_HEADER
from reportgen.reading.grid import Grid, Row, cell_at, too_large
from reportgen.reading.headers import Header, Location, explain_header, find_header, is_figure
from reportgen.reading.numbers import starts_with_number
from reportgen.reading.raw import Items, Place, Scalar, refuse
from reportgen.reading.records import Record, read_records, refuse_uncalculated
from reportgen.reading.screening import screened
from reportgen.reading.series import SeriesCriteria, SeriesPicker, no_such_series
from reportgen.reading.sheets import read_grids
from reportgen.reading.table_kind import TableKind
from reportgen.units import find_unit

# A table that lies on its side has a row for each quantity, and so only a few.
_MAX_TRANSPOSED_ROWS = 40
_REMARK_HEADERS = ("opmerking", "opm", "toelichting", "notitie", "omschrijving", "remark", "note", "comment")
# No pump's best efficiency is lower than this, in per cent.
_MIN_BEST_EFFICIENCY = 15


class Table(Items):
    """The rows that were read from a table file, and what else the file says about them."""

    def __init__(self, place: Place, notes: Notes) -> None:
        super().__init__(place)
        self.notes = notes
        # The speed or temperature at which the rows were measured, in SI, if the file states it.
        self.settings: dict[str, float] = {}
        # Whether the rows were picked as one series, by `series` or by the case's speed or temperature.
        self.has_chosen = False
        # Whether this is a route by latitude and longitude, whose heights can be metres off.
        self.is_rough = False
        # A route's length on the map, in m, including the points that lack a height.
        self.span = 0.0


def read_table(reference: Scalar, kind: TableKind, criteria: SeriesCriteria, reader: Reader) -> Table:
    """Return the table in the file that `reference` names. The reader records what was used of it."""
    path, content = reader.follow(reference, limits.TABLE_BYTES)
    if kind.subject == "profile":
        kind = replace(kind, measures={**kind.measures, **survey.COORDINATES})
    excerpt = Excerpt(reference, kind, criteria)
    table = table_in(content, excerpt, reader.notes(path))
    reader.files[absolute(path)].excerpts.append(excerpt)
    return table


def table_in(content: bytes, excerpt: Excerpt, notes: Notes) -> Table:
    """Return the table that the excerpt asks for, and fill the excerpt with the rows that were used."""
    first, *others = _locate(content, excerpt.kind, excerpt.criteria, notes)
    table = _read_sheet(first, excerpt, notes)
    for location in others:
        table += _read_sheet(location, excerpt, notes)
    return table


def _read_sheet(location: Location, excerpt: Excerpt, notes: Notes) -> Table:
    grid, kind, criteria = location.grid, excerpt.kind, excerpt.criteria
    table = Table(grid.place(location.header.number), notes)
    blocks = [survey.without_leg_lengths(grid, block, kind) for block in _blocks(location, kind, notes)]
    all_records = read_records(grid, blocks, kind)
    refuse_uncalculated(grid, all_records)
    if kind.is_price_list:
        price_lists.check_prices(location, all_records, notes)

    # A worksheet that was asked for by name has been picked already.
    series = {name: value for name, value in criteria.series.items() if name != SHEET or not grid.sheet}
    picker = SeriesPicker(kind, replace(criteria, series=series), table.place, notes)
    records = picker.pick(all_records)
    table.settings, table.has_chosen = picker.settings, picker.has_chosen
    excerpt.take(records, all_records, picker.labels)
    excerpt.sheet, excerpt.delimiter, excerpt.settings = grid.sheet, grid.delimiter, picker.settings
    excerpt.is_track = location.header.number == GPX_HEADER.number

    if not kind.is_price_list:
        used_headers = picker.used_headers | ({"track"} if excerpt.is_track else set())
        _remark_on_unused_columns(grid, records, used_headers, notes)
    _remark_on_format_units(records, notes)
    if excerpt.is_track and not any(record.value("elevation") for record in records):
        raise refuse("input.no-heights", Place(grid.path, records[0].number))
    if kind.subject == "profile":
        records = _route_points(records, table, kind)
    else:
        records = screened(records, kind, notes)
    table += (record.keys for record in records)
    return table


def _route_points(records: list[Record], table: Table, kind: TableKind) -> list[Record]:
    """Return the usable points of a route, each with its distance. Set the table's `span` and `is_rough`."""
    if survey.has_coordinates(records, kind):
        records, table.is_rough = survey.with_distances(records, table.notes)
    distances = [distance for record in records if (distance := record.value("distance")) is not None]
    table.span = max(distances, default=0.0) - min(distances, default=0.0)
    records = screened(records, kind, table.notes)
    survey.separate_risers(records, table.notes)
    return survey.without_ripple(records, table.notes) if table.is_rough else records


def _locate(content: bytes, kind: TableKind, criteria: SeriesCriteria, notes: Notes) -> list[Location]:
    """Return where the table stands. Only a price list can stand in several places."""
    first_grids: list[Grid] = []
    for all_grids in read_grids(notes.path, content):
        grids = _requested_sheets(all_grids, criteria)
        first_grids = first_grids or grids
        if locations := _headers_in(grids, kind):
            break
    else:
        short_grids = (grid for grid in first_grids if grid.row_count <= _MAX_TRANSPOSED_ROWS)
        locations = _headers_in(map(Grid.transposed, short_grids), kind)
        if not locations or not kind.along:
            raise explain_header(first_grids, kind)
        notes.remark("input.turned")
    visible = [location for location in locations if not location.grid.is_hidden]
    if kind.is_price_list:
        return price_lists.sheets_to_read(all_grids, visible or locations, notes)
    best = max(
        visible or locations,
        key=lambda location: (_has_wanted_setting(location, kind, criteria), len(location.header.columns)),
    )
    used = best.grid.sheet
    if rivals := [location.grid.sheet for location in visible if location.grid.sheet != used]:
        notes.chosen("input.sheet-chosen", "pdf.sheet-used", {"used": used}, sheets=some(rivals))
    # A network's nodes and links are meant to share a workbook.
    if kind.subject not in ("nodes", "links"):
        ignored = [grid.sheet for grid in all_grids if grid.top and grid.sheet not in (used, *rivals)]
        if len(ignored) == 1:
            notes.remark("input.sheet-ignored", Detail, sheet=ignored[0], used=used)
        elif ignored:
            notes.remark("input.sheets-ignored", Detail, sheets=some(ignored), used=used)
    return [best]


def _headers_in(grids: Iterable[Grid], kind: TableKind) -> list[Location]:
    locations = [location for grid in grids if (location := find_header(grid, kind))]
    if kind.subject == "nodes":
        return [location for location in locations if not _holds_links(location.header)]
    return locations


def _holds_links(header: Header) -> bool:
    return {column_key(name, ("from", "to")) for name in header.names} >= {"from", "to"}


def _requested_sheets(grids: list[Grid], criteria: SeriesCriteria) -> list[Grid]:
    name = criteria.series.get(SHEET)
    if not name or not grids[0].sheet:
        return grids
    if named := [grid for grid in grids if grid.sheet.strip().casefold() == name.strip().casefold()]:
        return named
    raise no_such_series(SHEET, name, some([grid.sheet for grid in grids]))


def _has_wanted_setting(location: Location, kind: TableKind, criteria: SeriesCriteria) -> bool:
    """Return whether the sheet's name or the table's title states the case's speed or temperature."""
    stated = settings_in(titles_above(location.grid, location.start), kind.subject)
    wanted = criteria.settings
    return any(role in wanted and is_near(role, value, wanted[role]) for role, value in stated)


def _blocks(location: Location, kind: TableKind, notes: Notes) -> list[Block]:
    """Return the blocks of data under the header, after checking their size and how their cells are split."""
    grid, start, header = location
    row_count = grid.row_count - start - header.depth
    if row_count > limits.TABLE_ROWS:
        raise too_large(grid.place(header.number))
    notes.reader.table_rows += row_count
    if notes.reader.table_rows > limits.CASE_TABLE_ROWS:
        raise refuse("input.too-many-rows", limit=limits.CASE_TABLE_ROWS)
    if grid.delimiter:
        _refuse_swallowed_rows(grid, grid.read()[start + 1 :], header)
    blocks, left_out = read_blocks(location, kind)
    if sum(len(block.rows) for block in blocks) > limits.TABLE_ROWS:
        raise too_large(grid.place(header.number))
    for block in blocks:
        _refuse_short_rows(grid, block)
    notes.left_out("above", _numbers_above(location, kind))
    for reason, row_numbers in left_out.items():
        notes.left_out(reason, row_numbers)
    for block in blocks:
        _check_decimal_commas(grid, block, kind, notes)
    return blocks


def _refuse_swallowed_rows(grid: Grid, rows: list[Row], header: Header) -> None:
    """Refuse a file in which a stray quote has made one cell of the rows that follow it."""
    for number, cells in rows:
        for line in (line for cell in cells for line in cell.split("\n")[1:]):
            inner_cells = line.split(grid.delimiter)
            if sum(starts_with_number(cell_at(inner_cells, column.index)) for column in header.columns) >= 2:
                first_line = number - "".join(cells).rstrip("\n").count("\n")
                raise refuse("input.bad-csv", Place(grid.path, first_line))


def _refuse_short_rows(grid: Grid, block: Block) -> None:
    """Refuse an empty cell in a table that is split at spaces, as it moves the rest of its row left."""
    width = max((len(row.cells) for row in block.rows), default=0)
    for row in block.rows:
        if grid.delimiter == " " and len(row.cells) < width:
            raise refuse("input.short-row", Place(grid.path, row.number))


def _check_decimal_commas(grid: Grid, block: Block, kind: TableKind, notes: Notes) -> None:
    """Refuse a comma-separated table that was split at its decimal commas, and remark on one that may be."""
    if grid.delimiter != "," or grid.transposed_from or not block.rows:
        return
    header = block.header
    for row in block.rows:
        if len(row.cells) > len(header.names):
            raise refuse("input.split-cells", Place(grid.path, row.number))
    # Decimals that were split off end up in the last column, as whole numbers.
    last = max(len(row.cells) for row in block.rows) - 1
    last_cells = {number: cells[last].strip() for number, cells in block.rows if len(cells) > last}
    last_key = next((column.key for column in header.columns if column.index == last), None)
    has_decimals = any("." in cell or "," in cell for row in block.rows for cell in row.cells)
    are_whole = all(map(str.isdecimal, last_cells.values()))
    if has_decimals or last_key in kind.axes or not kind.along or not are_whole:
        return
    if (
        header.names[last].lower().removesuffix("s").removesuffix("en") in _REMARK_HEADERS
        or (last_key and any(len(cell) > 1 and cell.startswith("0") for cell in last_cells.values()))
        or (last_key == "efficiency" and not _is_efficiency_curve(block, last))
    ):
        raise refuse("input.split-cells", Place(grid.path, next(iter(last_cells))))
    if last_key != "efficiency" and max(map(len, last_cells.values())) <= 3:
        notes.remark("input.whole-numbers")


def _is_efficiency_curve(block: Block, index: int) -> bool:
    """Return whether the column is one figure throughout, or rises from zero with the flow and then falls."""
    flow_index = block.header.of("flow")[0].index
    texts = ((cell_at(row, flow_index).strip()[:9], cell_at(row, index).strip()[:9]) for _, row in block.rows)
    points = [(int(flow), int(value)) for flow, value in texts if flow.isdecimal() and value.isdecimal()]
    values = [value for _, value in sorted(points)]
    if max(values, default=100) < _MIN_BEST_EFFICIENCY:
        return False
    if len(set(values)) > 1 and any(value for flow, value in points if flow == 0):
        return False
    rises = [after > before for before, after in pairwise(values) if abs(after - before) > 3]
    is_one_series = len(block.header.columns) == len(block.header.names) and sorted(points) == points
    return not is_one_series or sorted(rises, reverse=True) == rises


def _numbers_above(location: Location, kind: TableKind) -> list[int]:
    """Return the numbers of the rows above the header that look like its data.

    Such rows straight above it are refused unless they have a header of their own: a sort may have put them
    there.
    """
    grid, start, header = location
    upwards = grid.visible(reversed(grid.top[:start]))

    def looks_like_data(row: Row) -> bool:
        numbers_the_columns = all(cell.strip() == str(number) for number, cell in enumerate(row.cells, 1))
        cells = header.cells(row, *kind.axes, *survey.COORDINATES)
        return bool(cells) and all(map(is_figure, cells)) and not numbers_the_columns

    nearest = list(takewhile(looks_like_data, upwards))
    higher = upwards[len(nearest) :]
    has_own_header = higher and len(set(higher[0].cells) - {""}) > 1
    # Where series stand side by side, the row above the header holds their labels.
    has_labels = len({column.key for column in header.columns}) < len(header.columns)
    if nearest and not has_own_header and not has_labels:
        raise refuse("input.rows-above-header", grid.place(nearest[-1].number), header=header.number)
    return [row.number for row in (upwards[1:] if has_labels else upwards) if looks_like_data(row)]


def _remark_on_format_units(records: list[Record], notes: Notes) -> None:
    """Remark on each column in which a cell's number format shows another unit than the header."""
    shown_units = {
        (column, record.keys[column.key].unit)
        for record in records
        for column in record.columns
        if column.key in record.keys and not column.shear_rate
    }
    for column, unit in sorted(shown_units, key=lambda pair: (pair[0].index, pair[1])):
        if find_unit(column.unit) not in (None, find_unit(unit)):
            notes.remark("input.format-unit", column=column.header, unit=unit)


def _remark_on_unused_columns(grid: Grid, records: list[Record], used: set[str], notes: Notes) -> None:
    """Give the name, or else the number, of each column that holds something and was not read."""
    unused: list[str | int] = []
    for (block, _), columns in {(record.block, record.side): record.columns for record in records}.items():
        known_columns = block.header.columns if records[0].side else columns
        read_headers = used | {column.header for column in known_columns}
        hidden = grid.hidden_columns - {column.index for column in columns}
        filled = {index for row in block.rows for index, cell in enumerate(row.cells) if cell.strip()}
        for index in sorted(filled):
            name = cell_at(block.header.names, index)
            if name not in read_headers or index in hidden:
                unused.append(name or index + 1)
    unused = list(dict.fromkeys(unused))
    if len(unused) == 1:
        notes.remark("input.column-ignored", UnusedColumns, column=unused[0])
    elif unused:
        notes.remark("input.columns-ignored", UnusedColumns, columns=some(unused))
