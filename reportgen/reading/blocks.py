"""Walks down a table, and tells its rows of data from repeated headers, titles and notes."""

import math
import re
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from enum import Enum, auto

from reportgen.language.terms import squeezed
from reportgen.reading import limits
from reportgen.reading.grid import Grid, Row, cell_at
from reportgen.reading.headers import Header, Location, bare_unit, header_at, is_figure
from reportgen.reading.numbers import as_written
from reportgen.reading.raw import refuse
from reportgen.reading.table_kind import TableKind
from reportgen.units import find_unit

# A title without a name of its own, and the worksheet's name, go by these names among a block's titles.
TITLE, SHEET = "title", "sheet"
_MAX_TITLES = 200
_GAP = re.compile(
    r"[-–—*?/x]*|n\.?v\.?t\.?|#?n[./]?[ab]\.?|#?nan|null|none|[-+]?inf(?:inity)?|#(?:div/0|deel/0|num|getal)!"
    r"|err(?:or)?|e{3,}|bad|invalid|over|under|ovf|no ?data|-(?:999+|32768)(?:[.,]0*)?|[<>] ?[\d.,]+",
    re.IGNORECASE,
)
_SUMS = re.compile(
    r"gem|sd|som|sum|avg|count|aantal|\w*(?:average|mean|media+n|tota+l|gemiddelde?)|st(?:andar)?d?dev\w*"
)
_EXTREMES = ("min", "max", "minimum", "maximum")
_DUTY_POINT = re.compile(r"duty|werkpunt|bedrijfspunt|operating ?point|design ?point", re.IGNORECASE)
# These words start a title even without a colon, as in `Sample,B`.
_TITLE_NAMES = re.compile("sample|samplename|test|name|monster|naam|speed|toerental|impeller|waaier")


class _RowType(Enum):
    DATA = auto()
    GAP = auto()  # The cells that count are all empty, or say that nothing was measured.
    MIXED = auto()  # A word stands among the numbers.
    UNITS = auto()
    NAMES = auto()  # It may be the header of another table.
    TEXT = auto()


# This has the numbers of the rows that were left out, by the reason.
LeftOut = dict[str, list[int]]
_LIKE_DATA = (_RowType.DATA, _RowType.GAP, _RowType.MIXED)


@dataclass(eq=False)
class Block:
    """A run of data rows under one header. `titles` has what the lines above them say, by name."""

    header: Header
    titles: dict[str, str]
    rows: list[Row] = field(default_factory=list)

    def __post_init__(self) -> None:
        self.titles = dict(list(self.titles.items())[-_MAX_TITLES:])


def is_gap(cell: str) -> bool:
    return _GAP.fullmatch(cell.strip()) is not None


def titles_above(grid: Grid, start: int) -> dict[str, str]:
    return ({SHEET: grid.sheet} if grid.sheet else {}) | _titles(grid.visible(grid.top[:start]))


def read_blocks(location: Location, kind: TableKind) -> tuple[list[Block], LeftOut]:
    blocks, left_out = _split_into_blocks(location, kind)
    if kind.subject in ("log", "rheogram"):
        left_out["statistics"] = _remove(blocks, _statistics([row for block in blocks for row in block.rows]))
    if kind.subject == "log":
        sums = {block.rows[-1].number for block in blocks if _ends_in_sum(block, kind)}
        left_out["statistics"] += _remove(blocks, sums)
    if kind.subject in ("curve", "rheogram"):
        left_out["lone"] = _remove(blocks, _lone_points(blocks))
    return [block for block in blocks if block.rows] or blocks[:1], left_out


def _split_into_blocks(location: Location, kind: TableKind) -> tuple[list[Block], LeftOut]:
    grid, start, header = location
    header_end = grid.top[start + header.depth - 1].number
    rows = [row for row in grid.read() if row.number > header_end]
    _refuse_two_units(grid, header)
    blocks = [Block(header, titles_above(grid, start))]
    left_out: LeftOut = defaultdict(list)
    # What the rows since the last row of data are depends on what follows them.
    undecided: list[Row] = []
    in_other_table, position, text_rows = False, 0, 0
    while position < len(rows):
        row, block = rows[position], blocks[-1]
        row_type = _row_type(row, block.header, kind)
        text_rows += row_type not in _LIKE_DATA
        if text_rows > limits.TEXT_ROWS:
            raise refuse("input.too-much-text", grid.place(row.number), limit=limits.TEXT_ROWS)
        may_be_header = row_type is not _RowType.DATA or not kind.along
        new_header = header_at(grid, rows, position, kind) if may_be_header else None
        position += 1
        if new_header and not new_header.lacks(kind):
            _refuse_two_units(grid, new_header)
            # A header that is only repeated may leave out its row of units.
            is_repeated = new_header.names == block.header.names and not any(new_header.units)
            titles = block.titles | _titles(undecided)
            blocks.append(Block(block.header if is_repeated else new_header, titles))
            with_figures = (other.number for other in undecided if sum(map(is_figure, other.cells)) > 1)
            left_out["other-table"] += with_figures if in_other_table else ()
            undecided, in_other_table = [], False
            position += new_header.depth - 1
        elif row.number in grid.hidden_rows:
            left_out["hidden"].append(row.number)
        elif row_type is _RowType.UNITS and not in_other_table:
            blocks.append(Block(_with_units(block.header, row), block.titles | _titles(undecided)))
            undecided = []
        elif row_type is _RowType.DATA and not in_other_table:
            _add_data(blocks, row, undecided, kind)
            undecided = []
        elif row_type is _RowType.GAP and not undecided:
            block.rows.append(row)
        else:
            # A surveyor writes notes between the points, so there only names with units make a header.
            is_header = kind.subject != "profile" or any(cell.endswith((")", "]")) for cell in row.cells)
            in_other_table |= row_type is _RowType.NAMES and is_header and bool(block.rows)
            undecided.append(row)
    left_out["other-table" if in_other_table else "text"] += [row.number for row in undecided]
    return blocks, left_out


def _add_data(blocks: list[Block], row: Row, rows_before: list[Row], kind: TableKind) -> None:
    """Add a row of data. It starts a new block if there are titles among the rows before it."""
    block, title_rows = blocks[-1], []
    for earlier in rows_before:
        # Between rows of data, a word in a number's place is a mistake, so the row stays and is refused.
        if _row_type(earlier, block.header, kind) in _LIKE_DATA:
            block.rows.append(earlier)
        else:
            title_rows.append(earlier)
    if title_rows:
        blocks.append(Block(block.header, block.titles | _titles(title_rows)))
    blocks[-1].rows.append(row)


def _row_type(row: Row, header: Header, kind: TableKind) -> _RowType:
    if not kind.along:
        return _RowType.DATA
    other_keys = (column.key for column in header.columns if column.key not in kind.values)
    x_cells = header.cells(row, *kind.along) or header.cells(row, *other_keys)
    cells = x_cells + header.cells(row, *kind.values)
    are_figures = all(map(is_figure, cells))
    if are_figures and len(set(row.cells)) > 1:
        return _RowType.DATA
    filled = [cell.strip() for cell in row.cells if cell.strip()]
    if len(set(filled)) == 1 and not is_gap(filled[0]) and not _is_lone_value(filled[0], header, kind):
        return _RowType.TEXT
    if len(filled) > 1 and _is_title_name(filled[0]) and (len(filled) <= 4 or not are_figures):
        return _RowType.TEXT
    if any(map(is_figure, x_cells)):
        return _RowType.DATA
    units = [unit for unit in map(bare_unit, cells) if unit]
    if units and all(map(find_unit, units)):
        return _RowType.UNITS
    words = {cell for cell in cells if not is_gap(cell) and not is_figure(cell)}
    if not words:
        return _RowType.DATA if any(map(is_figure, cells)) else _RowType.GAP
    if any(map(is_figure, cells + filled[:1])):
        return _RowType.MIXED
    return _RowType.NAMES if len(words) > 1 else _RowType.TEXT


def _is_lone_value(cell: str, header: Header, kind: TableKind) -> bool:
    """Return whether a row's only cell is data. A lone `40` is a row with a gap, but `2900 rpm` a title."""
    if not (written := as_written(cell)):
        return is_figure(cell)
    if not re.match(r"[^\W\d]|°", written.unit):
        return True
    unit = find_unit(written.unit)
    measures = (kind.measures.get(column.key) for column in header.of(*kind.along))
    return any(unit and measure and measure.takes(unit) for measure in measures)


def _is_title_name(cell: str) -> bool:
    return cell.endswith(":") or _TITLE_NAMES.fullmatch(squeezed(cell)) is not None


def _titles(rows: Iterable[Row]) -> dict[str, str]:
    """Return what rows such as `Sample: pit` or `Sample;pit` say, by name. Other text is the `TITLE`."""
    titles = {}
    for row in rows:
        first, *others = dict.fromkeys(" ".join(cell.split()) for cell in row.cells if cell.strip())
        name, _, text = map(str.strip, first.partition(":"))
        if others or text:
            titles[name] = others[0] if others else text
        else:
            titles[TITLE] = first
    return titles


def _with_units(header: Header, row: Row) -> Header:
    columns = (
        replace(column, unit=bare_unit(cell_at(row.cells, column.index)) or column.unit)
        for column in header.columns
    )
    return replace(header, columns=tuple(columns))


def _refuse_two_units(grid: Grid, header: Header) -> None:
    for column in header.columns:
        unit_below = header.units[column.index]
        if find_unit(unit_below) not in (None, find_unit(column.unit)):
            place = grid.place(header.number + header.depth - 1, column.index)
            raise refuse("input.two-units", place, column=column.header, unit=unit_below)


def _remove(blocks: list[Block], row_numbers: set[int]) -> list[int]:
    """Remove these rows from the blocks, and return their numbers in order."""
    for block in blocks:
        block.rows = [row for row in block.rows if row.number not in row_numbers]
    return sorted(row_numbers)


def _statistics(rows: list[Row]) -> set[int]:
    """Return the numbers of the rows that hold sums, averages and the like."""
    names = {}
    for number, cells in rows:
        first = next(filter(str.strip, cells))
        if not is_figure(first) and not is_gap(first):
            names[number] = squeezed(first)
    sums = {number for number, name in names.items() if _SUMS.fullmatch(name)}
    extremes = {number for number, name in names.items() if name in _EXTREMES}
    data = [row for row in rows if row.number not in sums and row.number not in extremes]
    # Where most rows have a name, a word such as `mean` names a point or a sample.
    if not data or 2 * sum(row.number in names for row in data) > len(data):
        return set()
    statistics = sums | extremes if sums else set()
    # A last row that follows a blank one and lacks its time is a sum without a name.
    *earlier, last = data
    has_times = len(earlier) > 1 and all(is_figure(row.cells[0]) for row in earlier)
    if has_times and not last.cells[0].strip() and last.number > earlier[-1].number + 1:
        statistics.add(last.number)
    return statistics


def _ends_in_sum(block: Block, kind: TableKind) -> bool:
    """Return whether both the flow and the pressure in the last row are the sum of three or more above it."""

    def adds_up(index: int) -> bool:
        figures = (as_written(cell_at(row.cells, index)) for row in block.rows)
        *terms, total = (figure.number if figure else 0.0 for figure in figures)
        return sum(term > 0 for term in terms) > 2 and math.isclose(sum(terms), total, rel_tol=0.002)

    return bool(block.rows) and all(adds_up(column.index) for column in block.header.of(*kind.axes))


def _lone_points(blocks: list[Block]) -> set[int]:
    """Return the numbers of single rows beside a whole curve: under their own title, or the duty point."""
    if max(len(block.rows) for block in blocks) < 3:
        return set()
    lone = {block.rows[0].number for block in blocks if len(block.rows) == 1}
    if len(lone) > 2:
        # This is a step test, in which each point has a title.
        lone.clear()
    duty = {row.number for block in blocks for row in block.rows if any(map(_DUTY_POINT.search, row.cells))}
    return lone | duty if len(duty) == 1 and len(blocks[0].rows) > 3 else lone
