"""A workbook's sheets as they look on the screen."""

import io
import re
import warnings
import zipfile
from bisect import bisect_left, bisect_right
from collections.abc import Iterator
from contextlib import contextmanager
from functools import lru_cache
from itertools import islice
from pathlib import Path
from typing import Any

from reportgen.reading import limits
from reportgen.reading.grid import Grid, Number, Row, Rows, Uncalculated, cell_at, filled, too_large, trimmed
from reportgen.reading.raw import Place, Refusal, refuse
from reportgen.units import find_unit

_LAST_ROW = 1_048_576
# In the XML, which is searched far faster than it is parsed. openpyxl's fast mode shows none of this.
_VALUE = re.compile(rb"<v>[^<]|<is>")
_BARE_FORMULA = re.compile(rb"(?:</f>|<f\b[^<>]*/>)(?!<v>[^<])|<\w+:f\b")
_ANY_FORMULA = re.compile(rb"<(?:\w+:)?f\b")
_CALCULATE_ON_LOAD = re.compile(rb"(?:fullCalcOnLoad|forceFullCalc)=[\"'](?:1|true)")
_HIDDEN = re.compile(rb"\s(?:hidden=[\"'](?:1|true)|(?:ht|width)=[\"']0(?:\.\d*)?[\"'])")
_MERGED = re.compile(rb"<(?:\w+:)?mergeCell\s[^<>]*?ref=[\"']([A-Z]{1,3}\d{1,7}:[A-Z]{1,3}\d{1,7})")
_FORMAT_PIECE = re.compile(r'"([^"]*)"|\\(.)|\[\$([^\]-]*)[^\]]*\]|\[[^\]]*\]|[_*].|(General|.)', re.DOTALL)


@contextmanager
def _as_workbook(path: Path) -> Iterator[None]:
    try:
        with warnings.catch_warnings(action="ignore"):
            yield
    except Refusal:
        raise
    except Exception as error:
        # A damaged workbook fails in the zip, XML or cell reader, each with errors of its own.
        raise refuse("input.bad-workbook", Place(path)) from error


def worksheets(path: Path, content: bytes) -> list[Grid]:
    from openpyxl import load_workbook

    def grid(sheet: Any) -> Grid:
        # openpyxl has no public way to a sheet's XML.
        xml = archive.read(sheet._worksheet_path)

        def read() -> Rows:
            with _as_workbook(path):
                rows = filled(_rows(sheet, path), path)
                if (_ANY_FORMULA if is_stale else _BARE_FORMULA).search(xml):
                    formulas = load_workbook(io.BytesIO(content), read_only=True)[sheet.title]
                    rows = _with_formulas(rows, sheet, formulas, is_stale, path)
                return _with_merges(rows, xml)

        top = islice(trimmed(_rows(sheet, path)), limits.ROWS_ABOVE_TABLE)
        return Grid(
            path,
            _with_merges([(number, cells[: limits.TABLE_COLUMNS]) for number, cells in top], xml),
            read,
            sum(bool(_VALUE.search(row)) for row in xml.split(b"</row>")),
            sheet=sheet.title,
            is_hidden=sheet.sheet_state != "visible",
            hidden_rows=frozenset(_hidden_rows(xml)),
            hidden_columns=frozenset(_hidden_columns(xml)),
        )

    with _as_workbook(path):
        archive = zipfile.ZipFile(io.BytesIO(content))
        if sum(part.file_size for part in archive.infolist()) > limits.UNPACKED_WORKBOOK_BYTES:
            most = limits.UNPACKED_WORKBOOK_BYTES / limits.MEGABYTE
            raise refuse("input.file-too-large", Place(path), limit=most)
        books = (name for name in archive.namelist() if name.endswith("workbook.xml"))
        is_stale = any(_CALCULATE_ON_LOAD.search(archive.read(name)) for name in books)
        return list(map(grid, load_workbook(io.BytesIO(content), read_only=True, data_only=True).worksheets))


def _cells(sheet: Any, path: Path) -> Iterator[tuple[int, Any]]:
    # Some programs store a wrong size, which would cut the table short.
    sheet.reset_dimensions()
    for number, row in enumerate(sheet.rows, 1):
        if number > _LAST_ROW:
            raise too_large(Place(path, number))
        yield number, row


def _rows(sheet: Any, path: Path) -> Iterator[Row]:
    return ((number, list(map(_shown, row))) for number, row in _cells(sheet, path))


def _shown(cell: Any) -> str:
    if isinstance(cell.value, bool) or not isinstance(cell.value, int | float):
        return "" if cell.value is None else str(cell.value)
    scale, is_percentage, unit = _format(cell.number_format or "")
    number = Number(repr(cell.value) if scale == 1 else f"{cell.value * scale:.15g}")
    if is_percentage:
        return Number(f"{number} %")
    number.unit = unit
    return number


@lru_cache(maxsize=256)
def _format(code: str) -> tuple[float, bool, str]:
    """The factor by which a number format shows its value, whether as a percentage, and its unit."""
    digits, text = "", ""
    for piece in _FORMAT_PIECE.finditer(code):
        if piece[4] == ";":
            break
        if piece[4] in ("General", *"0#?.,%"):
            digits += piece[4]
        else:
            text += "".join(filter(None, piece.groups()))
    plain = digits.replace("%", "")
    # Each comma behind the last digit divides by a thousand.
    scale = 100.0 ** digits.count("%") / 1000 ** (len(plain) - len(plain.rstrip(",")))
    if text.startswith("-") and not code.lstrip('\\"').startswith(tuple("0#?")):
        scale, text = -scale, text[1:]
    return scale, "%" in digits, text.strip() if find_unit(text) else ""


def _with_formulas(rows: Rows, values: Any, formulas: Any, is_stale: bool, path: Path) -> Rows:
    """Marks those without a result. A program that cannot calculate stores none, or zero for all of them."""
    pending, calculated = [], set()
    for (number, row), (_, sources) in zip(_cells(values, path), _cells(formulas, path), strict=True):
        for index, (cell, source) in enumerate(zip(row, sources, strict=True)):
            if source.data_type == "f" and cell.value:
                calculated.add(index)
            elif source.data_type == "f":
                is_bare = cell.value is None and cell.data_type != "str"
                pending.append((number, index, is_bare, getattr(source.value, "text", source.value)))
    by_number = dict(rows)
    for number, index, is_bare, formula in pending:
        if is_bare or (is_stale and index not in calculated):
            _put(by_number.setdefault(number, []), index, Uncalculated(formula))
    return filled(sorted(by_number.items()), path)


def _put(cells: list[str], index: int, cell: str) -> None:
    cells += [""] * (index + 1 - len(cells))
    cells[index] = cell


def _with_merges(rows: Rows, xml: bytes) -> Rows:
    """A merged cell holds for every row and column that it covers."""
    from openpyxl.utils.cell import range_boundaries

    numbers = [number for number, _ in rows]
    width = max((len(cells) for _, cells in rows), default=0)
    # Sound ranges do not overlap, so together they cover no more than the sheet.
    room = len(rows) * width
    for reference in _MERGED.findall(xml):
        left, top, right, bottom = range_boundaries(reference.decode())
        covered = rows[bisect_left(numbers, top) : bisect_right(numbers, bottom)]
        columns = range(left - 1, min(right, width))
        if (room := room - len(covered) * max(len(columns), 1)) < -len(rows):
            raise ValueError("merged cells overlap")
        if covered and covered[0][0] == top and (value := cell_at(covered[0][1], left - 1)):
            for _, cells in covered:
                for index in columns:
                    _put(cells, index, value)
    return rows


def _attribute(tag: bytes, name: bytes) -> int:
    found = re.search(rb"\s%b=[\"'](\d{1,7})" % name, tag)
    return int(found[1]) if found else 0


def _hidden_rows(xml: bytes) -> Iterator[int]:
    """A filter hides rows in the same way."""
    number = 0
    for tag in re.findall(rb"<(?:\w+:)?row\b[^<>]*", xml) if _HIDDEN.search(xml) else ():
        number = _attribute(tag, b"r") or number + 1
        if _HIDDEN.search(tag):
            yield number


def _hidden_columns(xml: bytes) -> Iterator[int]:
    for tag in filter(_HIDDEN.search, re.findall(rb"<(?:\w+:)?col\s[^<>]*", xml)):
        yield from range(_attribute(tag, b"min") - 1, min(_attribute(tag, b"max"), limits.TABLE_COLUMNS))
