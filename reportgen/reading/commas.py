"""Catches text files whose cells are not split as their writer meant."""

from itertools import pairwise

from reportgen.reading.blocks import Block
from reportgen.reading.grid import Grid, Rows, cell_at
from reportgen.reading.headers import Header
from reportgen.reading.numbers import starts_with_number
from reportgen.reading.raw import Place, refuse
from reportgen.reading.table_kind import TableKind

_REMARK_HEADERS = ("opmerking", "opm", "toelichting", "notitie", "omschrijving", "remark", "note", "comment")
# In per cent: no pump's best efficiency is lower.
_LEAST_BEST_EFFICIENCY = 15


def refuse_swallowed_rows(grid: Grid, rows: Rows, header: Header) -> None:
    """A stray quote makes one cell of the rows that follow it."""
    for number, cells in rows:
        inner = [
            line.split(grid.delimiter) for cell in cells if "\n" in cell for line in cell.split("\n")[1:]
        ]
        for parts in inner:
            if sum(starts_with_number(cell_at(parts, it.index)) for it in header.columns) >= 2:
                first_line = number - "".join(cells).rstrip("\n").count("\n")
                raise refuse("input.bad-csv", Place(grid.path, first_line))


def refuse_short_rows(grid: Grid, block: Block) -> None:
    """Between spaces, an empty cell moves the rest of its row to the left."""
    width = max((len(cells) for _, cells in block.rows), default=0)
    if grid.delimiter == " " and (
        short := next((it for it, cells in block.rows if len(cells) < width), None)
    ):
        raise refuse("input.short-row", Place(grid.path, short))


def may_be_split(grid: Grid, block: Block, kind: TableKind) -> bool:
    """Whether decimal commas could have filled its columns. Where they must have, it is refused."""
    if grid.delimiter != "," or grid.turned_from or not block.rows:
        return False
    names = block.header.names
    if overlong := next((number for number, cells in block.rows if len(cells) > len(names)), None):
        raise refuse("input.split-cells", Place(grid.path, overlong))
    last = max(len(cells) for _, cells in block.rows) - 1
    tails = {number: cells[last].strip() for number, cells in block.rows if len(cells) > last}
    needed = {it.index for it in block.header.of(*kind.along, *kind.values)}
    has_decimals = any("." in cell or "," in cell for _, cells in block.rows for cell in cells)
    if has_decimals or last in needed or not kind.along or not all(map(str.isdecimal, tails.values())):
        return False
    is_efficiency = any(it.index == last for it in block.header.of("efficiency"))
    is_remark = names[last].lower().removesuffix("s").removesuffix("en") in _REMARK_HEADERS
    is_used = any(it.index == last for it in block.header.columns)
    if (
        is_remark
        or (is_used and any(len(tail) > 1 and tail[0] == "0" for tail in tails.values()))
        or (is_efficiency and not _is_efficiency_curve(block, last))
    ):
        raise refuse("input.split-cells", Place(grid.path, next(iter(tails))))
    return not is_efficiency and max(map(len, tails.values())) <= 3


def _is_efficiency_curve(block: Block, index: int) -> bool:
    """It is one figure throughout, or it rises from nothing and then falls."""
    flow = block.header.of("flow")[0].index
    cells = ((cell_at(row, flow).strip()[:9], cell_at(row, index).strip()[:9]) for _, row in block.rows)
    points = [(int(at), int(value)) for at, value in cells if at.isdecimal() and value.isdecimal()]
    values = [value for _, value in sorted(points)]
    if max(values, default=100) < _LEAST_BEST_EFFICIENCY:
        return False
    if len(set(values)) > 1 and any(value for at, value in points if not at):
        return False
    rises = [b > a for a, b in pairwise(values) if abs(b - a) > 3]
    is_one_series = len(block.header.columns) == len(block.header.names) and sorted(points) == points
    return not is_one_series or sorted(rises, reverse=True) == rises
