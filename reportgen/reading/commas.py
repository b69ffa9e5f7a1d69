"""Catches text files whose cells are not split as their writer meant."""

from itertools import pairwise

from reportgen.reading.blocks import Block
from reportgen.reading.grid import Grid, Row, cell_at
from reportgen.reading.headers import Header
from reportgen.reading.notes import Notes
from reportgen.reading.numbers import starts_with_number
from reportgen.reading.raw import Place, refuse
from reportgen.reading.table_kind import TableKind

_REMARK_HEADERS = ("opmerking", "opm", "toelichting", "notitie", "omschrijving", "remark", "note", "comment")
# No pump's best efficiency is lower than this, in per cent.
_MIN_BEST_EFFICIENCY = 15


def refuse_swallowed_rows(grid: Grid, rows: list[Row], header: Header) -> None:
    """Refuse a file in which a stray quote has made one cell of the rows that follow it."""
    for number, cells in rows:
        for line in (line for cell in cells for line in cell.split("\n")[1:]):
            inner_cells = line.split(grid.delimiter)
            if sum(starts_with_number(cell_at(inner_cells, column.index)) for column in header.columns) >= 2:
                first_line = number - "".join(cells).rstrip("\n").count("\n")
                raise refuse("input.bad-csv", Place(grid.path, first_line))


def refuse_short_rows(grid: Grid, block: Block) -> None:
    """Refuse an empty cell in a table that is split at spaces, as it moves the rest of its row left."""
    width = max((len(row.cells) for row in block.rows), default=0)
    for row in block.rows:
        if grid.delimiter == " " and len(row.cells) < width:
            raise refuse("input.short-row", Place(grid.path, row.number))


def check_decimal_commas(grid: Grid, block: Block, kind: TableKind, notes: Notes) -> None:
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
