"""Walks down a table, and tells its numbers from repeated headers, titles and notes."""

import math
import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field, replace

from reportgen.language.terms import squeezed
from reportgen.reading import limits
from reportgen.reading.grid import Grid, Row, Rows, cell_at
from reportgen.reading.headers import Header, bare_unit, header_at, is_figure
from reportgen.reading.numbers import as_written
from reportgen.reading.raw import refuse
from reportgen.reading.table_kind import TableKind
from reportgen.units import find_unit

TITLE, SHEET = "title", "sheet"
_MOST_TITLES = 200
_GAP = re.compile(
    r"[-–—*?/x]*|n\.?v\.?t\.?|#?n[./]?[ab]\.?|#?nan|null|none|[-+]?inf(?:inity)?|#(?:div/0|deel/0|num|getal)!"
    r"|err(?:or)?|e{3,}|bad|invalid|over|under|ovf|no ?data|-(?:999+|32768)(?:[.,]0*)?|[<>] ?[\d.,]+",
    re.IGNORECASE,
)
_SUMS = re.compile(
    r"gem|sd|som|sum|avg|count|aantal|\w*(?:average|mean|media+n|tota+l|gemiddelde?)|st(?:andar)?d?dev\w*"
)
_EXTREMES = ("min", "max", "minimum", "maximum")
_DUTY = re.compile(r"duty|werkpunt|bedrijfspunt|operating ?point|design ?point", re.IGNORECASE)
# As in `Sample,B`, where a colon does not give it away.
_LABELS = {
    "sample",
    "samplename",
    "test",
    "name",
    "monster",
    "naam",
    "speed",
    "toerental",
    "impeller",
    "waaier",
}


@dataclass(eq=False)
class Block:
    """Rows of numbers under one header. `titles` holds what the lines above them say, by name."""

    header: Header
    titles: dict[str, str]
    rows: Rows = field(default_factory=list)

    def __post_init__(self) -> None:
        self.titles = dict(list(self.titles.items())[-_MOST_TITLES:])


def is_gap(cell: str) -> bool:
    return _GAP.fullmatch(cell.strip()) is not None


def titles_above(grid: Grid, start: int) -> dict[str, str]:
    above = [row for row in grid.top[:start] if row[0] not in grid.hidden_rows]
    return ({SHEET: grid.sheet} if grid.sheet else {}) | dict(_titles(above))


def read_blocks(
    grid: Grid, start: int, header: Header, kind: TableKind
) -> tuple[list[Block], dict[str, list[int]]]:
    """From the header at `start`. Also returns the rows that are left out, by their reason."""
    rows = [row for row in grid.read() if row[0] > grid.top[start + header.depth - 1][0]]
    left_out: dict[str, list[int]] = defaultdict(list)
    blocks = [Block(header, titles_above(grid, start))]
    _refuse_two_units(grid, header)
    # Rows since the last numbers, and whether one of them began a table of something else.
    pending: Rows = []
    is_foreign, position, text_rows = False, 0, 0
    while position < len(rows):
        (number, cells), block = rows[position], blocks[-1]
        sort = _sort_of(cells, block.header, kind)
        if (text_rows := text_rows + (sort not in ("numbers", "gap", "mixed"))) > limits.TEXT_ROWS:
            raise refuse("input.too-much-text", grid.place(number), limit=limits.TEXT_ROWS)
        found = header_at(grid, rows, position, kind) if sort != "numbers" or not kind.along else None
        position += 1
        if found and not found.lacks(kind):
            _refuse_two_units(grid, found)
            blocks.append(Block(_with_units_of(block.header, found), block.titles | dict(_titles(pending))))
            left_out["other-table"] += [it for it, cells in pending if is_foreign and _holds_numbers(cells)]
            pending, is_foreign, position = [], False, position + found.depth - 1
        elif number in grid.hidden_rows:
            left_out["hidden"].append(number)
        elif sort == "units" and not is_foreign:
            blocks.append(Block(_with_units(block.header, cells), block.titles | dict(_titles(pending))))
            pending = []
        elif sort == "numbers" and not is_foreign:
            # Between two rows of numbers, a word in a number's place is a slip to be mended.
            notes = [row for row in pending if _sort_of(row[1], block.header, kind) not in ("mixed", "gap")]
            block.rows += (row for row in pending if _sort_of(row[1], block.header, kind) in ("mixed", "gap"))
            if titles := dict(_titles(notes)):
                blocks.append(Block(block.header, block.titles | titles))
            blocks[-1].rows.append((number, cells))
            pending = []
        elif sort == "gap" and not pending:
            block.rows.append((number, cells))
        else:
            # A surveyor writes notes between his points, where a header would have units.
            is_header = kind.subject != "profile" or any(it.endswith((")", "]")) for it in cells)
            is_foreign |= sort == "names" and is_header and bool(block.rows)
            pending.append((number, cells))
    left_out["other-table" if is_foreign else "text"] += [number for number, _ in pending]
    if kind.subject in ("log", "rheogram"):
        left_out["statistics"] = _take(blocks, _statistics([row for it in blocks for row in it.rows]))
    if kind.subject == "log":
        left_out["statistics"] += _take(blocks, {it.rows[-1][0] for it in blocks if _ends_in_sum(it, kind)})
    if kind.subject in ("curve", "rheogram"):
        left_out["lone"] = _take(blocks, _lone_points(blocks))
    return [block for block in blocks if block.rows] or blocks[:1], left_out


def _holds_numbers(cells: list[str]) -> bool:
    return sum(map(is_figure, cells)) > 1


def _sort_of(cells: list[str], header: Header, kind: TableKind) -> str:
    """numbers, gap, units, names (of another table), mixed (a word among numbers), or text."""
    if not kind.along:
        return "numbers"
    along = [cell_at(cells, it.index) for it in header.columns if it.key not in kind.values]
    along = [cell_at(cells, it.index) for it in header.of(*kind.along)] or along
    both = along + [cell_at(cells, it.index) for it in header.of(*kind.values)]
    if all(map(is_figure, both)) and len(set(cells)) > 1:
        return "numbers"
    filled = [cell.strip() for cell in cells if cell.strip()]
    if len(set(filled)) == 1 and not is_gap(filled[0]) and not _is_value(filled[0], header, kind):
        return "text"
    if _is_label(filled) or (_is_label(filled[:2]) and not all(map(is_figure, both))):
        return "text"
    if any(map(is_figure, along)):
        return "numbers"
    if all(find_unit(bare_unit(cell)) or not bare_unit(cell) for cell in both) and any(map(bare_unit, both)):
        return "units"
    words = {cell for cell in both if not is_gap(cell) and not is_figure(cell)}
    if not words:
        return "numbers" if any(map(is_figure, both)) else "gap"
    if any(map(is_figure, both)) or any(map(is_figure, filled[:1])):
        return "mixed"
    return "names" if len(words) > 1 else "text"


def _is_value(cell: str, header: Header, kind: TableKind) -> bool:
    """A lone `40` is a row with a gap, and a lone `2900 rpm` a title."""
    if not (written := as_written(cell)):
        return is_figure(cell)
    unit, measures = find_unit(written[1]), (kind.measures.get(it.key) for it in header.of(*kind.along))
    return not re.match(r"[^\W\d]|°", written[1]) or any(unit and it and it.takes(unit) for it in measures)


def _is_label(filled: list[str]) -> bool:
    return 1 < len(filled) <= 4 and (filled[0].endswith(":") or squeezed(filled[0]) in _LABELS)


def _titles(rows: list[Row]) -> Iterator[tuple[str, str]]:
    for _, cells in rows:
        filled = list(dict.fromkeys(" ".join(cell.split()) for cell in cells if cell.strip()))
        name, colon, text = filled[0].partition(":")
        if len(filled) > 1:
            yield name.strip(), filled[1]
        else:
            yield (name.strip(), text.strip()) if colon and text.strip() else (TITLE, filled[0])


def _with_units(header: Header, cells: list[str]) -> Header:
    columns = (replace(it, unit=bare_unit(cell_at(cells, it.index)) or it.unit) for it in header.columns)
    return replace(header, columns=tuple(columns))


def _with_units_of(first: Header, repeated: Header) -> Header:
    """A header that is only repeated may leave its row of units out."""
    return first if repeated.names == first.names and not any(repeated.units) else repeated


def _refuse_two_units(grid: Grid, header: Header) -> None:
    for column in header.columns:
        below = header.units[column.index]
        if find_unit(below) not in (None, find_unit(column.unit)):
            place = grid.place(header.number + header.depth - 1, column.index)
            raise refuse("input.two-units", place, column=column.header, unit=below)


def _take(blocks: list[Block], numbers: set[int]) -> list[int]:
    for block in blocks:
        block.rows = [row for row in block.rows if row[0] not in numbers]
    return sorted(numbers)


def _statistics(rows: Rows) -> set[int]:
    """Sums and averages. Where most rows have a name, such a word names a point or a sample."""
    firsts = {number: next(filter(str.strip, cells)) for number, cells in rows}
    words = {
        number: squeezed(cell) for number, cell in firsts.items() if not is_figure(cell) and not is_gap(cell)
    }
    sums = {number for number, word in words.items() if _SUMS.fullmatch(word)}
    extremes = {number for number, word in words.items() if word in _EXTREMES}
    others = [row for row in rows if row[0] not in sums | extremes]
    if not others or 2 * sum(number in words for number, _ in others) > len(others):
        return set()
    has_times = all(is_figure(cells[0]) for _, cells in others[:-1])
    # Under a blank row, a last one without its time.
    is_unnamed = (
        len(others) > 2 and has_times and not others[-1][1][0].strip() and others[-1][0] > others[-2][0] + 1
    )
    return sums | (extremes if sums else set()) | ({others[-1][0]} if is_unnamed else set())


def _ends_in_sum(block: Block, kind: TableKind) -> bool:
    """Whether both the flow and the pressure of its last row are the sum of three or more above it."""

    def adds_up(index: int) -> bool:
        *others, last = ((as_written(cell_at(row, index)) or (0.0,))[0] for _, row in block.rows)
        return sum(it > 0 for it in others) > 2 and math.isclose(sum(others), last, rel_tol=0.002)

    return bool(block.rows) and all(adds_up(it.index) for it in block.header.of(*kind.along, *kind.values))


def _lone_points(blocks: list[Block]) -> set[int]:
    """Beside a whole curve: one row under a title of its own, or one that is called the duty point."""
    if max(len(block.rows) for block in blocks) < 3:
        return set()
    lone = {block.rows[0][0] for block in blocks if len(block.rows) == 1}
    named = {number for it in blocks for number, cells in it.rows if any(map(_DUTY.search, cells))}
    is_step_test = len(lone) > 2
    return (set() if is_step_test else lone) | (
        named if len(named) == 1 and len(blocks[0].rows) > 3 else set()
    )
