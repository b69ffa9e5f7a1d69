"""Reads the sheets of a workbook as they look on the screen."""

import io
import re
import warnings
import zipfile
from bisect import bisect_left, bisect_right
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import islice
from pathlib import Path
from typing import Any

from reportgen.reading import limits
from reportgen.reading.files import check_size
from reportgen.reading.grid import Grid, Row, Uncalculated, cell_at, too_large, trimmed, within_limits
from reportgen.reading.number_formats import as_formatted
from reportgen.reading.raw import Place, Refusal, refuse
from reportgen.reading.text import plain_text

_LAST_EXCEL_ROW = 1_048_576
# openpyxl's fast mode shows none of these, and searching the XML is far faster than parsing it.
_VALUE = re.compile(rb"<v>[^<]|<is>")
_FORMULA_WITHOUT_RESULT = re.compile(rb"(?:</f>|<f\b[^<>]*/>)(?!<v>[^<])|<\w+:f\b")
_ANY_FORMULA = re.compile(rb"<(?:\w+:)?f\b")
_CALCULATE_ON_LOAD = re.compile(rb"(?:fullCalcOnLoad|forceFullCalc)=[\"'](?:1|true)")
_HIDDEN = re.compile(rb"\s(?:hidden=[\"'](?:1|true)|(?:ht|width)=[\"']0(?:\.\d*)?[\"'])")
_MERGED = re.compile(rb"<(?:\w+:)?mergeCell\s[^<>]*?ref=[\"']([A-Z]{1,3}\d{1,7}:[A-Z]{1,3}\d{1,7})")
_STRICT_NAMESPACE = b"purl.oclc.org/ooxml/spreadsheetml"
_CONTROL = re.compile(r"[\x00-\x08\x0b-\x1f]")


@contextmanager
def _refusing_damage(path: Path) -> Iterator[None]:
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
    from openpyxl.reader.excel import ExcelReader

    def grid_of(sheet: Any, xml: bytes) -> Grid:
        def read() -> list[Row]:
            with _refusing_damage(path):
                rows = within_limits(_shown_rows(sheet, path), path)
                if (_ANY_FORMULA if is_stale else _FORMULA_WITHOUT_RESULT).search(xml):
                    formulas = load_workbook(io.BytesIO(content), read_only=True)[sheet.title]
                    rows = _mark_uncalculated(rows, sheet, formulas, is_stale, path)
                return _fill_merged(rows, xml)

        top = islice(trimmed(_shown_rows(sheet, path)), limits.ROWS_ABOVE_TABLE)
        return Grid(
            path,
            _fill_merged([Row(number, cells[: limits.TABLE_COLUMNS]) for number, cells in top], xml),
            read,
            row_count=sum(bool(_VALUE.search(row)) for row in xml.split(b"</row>")),
            sheet=sheet.title,
            is_hidden=sheet.sheet_state != "visible",
            hidden_rows=frozenset(_hidden_rows(xml)),
            hidden_columns=frozenset(_hidden_columns(xml)),
        )

    with _refusing_damage(path):
        archive = zipfile.ZipFile(io.BytesIO(content))
        unpacked_size = sum(member.file_size for member in archive.infolist())
        check_size(unpacked_size, limits.UNPACKED_WORKBOOK_BYTES, Place(path))
        names = archive.namelist()
        if any(name.lower().endswith(".kml") for name in names):
            raise refuse("input.map-format", Place(path), format="KMZ")
        book = b"".join(archive.read(name) for name in names if name.endswith("workbook.xml"))
        if _STRICT_NAMESPACE in book:
            raise refuse("input.strict-workbook", Place(path))
        is_stale = bool(_CALCULATE_ON_LOAD.search(book))
        # This is the class behind `load_workbook`. It also tells which file holds the XML of each sheet.
        reader = ExcelReader(io.BytesIO(content), read_only=True, data_only=True)
        reader.read()
        files = {sheet.name: relation.target for sheet, relation in reader.parser.find_sheets()}
        if not reader.wb.worksheets:
            raise refuse("input.bad-workbook", Place(path))
        return [grid_of(sheet, archive.read(files[sheet.title])) for sheet in reader.wb.worksheets]


def _numbered_rows(sheet: Any, path: Path) -> Iterator[tuple[int, Any]]:
    # Some programs store a wrong size, which would cut the table short.
    sheet.reset_dimensions()
    for number, row in enumerate(sheet.rows, 1):
        if number > _LAST_EXCEL_ROW:
            raise too_large(Place(path, number))
        yield number, row


def _shown_rows(sheet: Any, path: Path) -> Iterator[tuple[int, list[str]]]:
    return ((number, list(map(_shown, row))) for number, row in _numbered_rows(sheet, path))


def _shown(cell: Any) -> str:
    if isinstance(cell.value, bool) or not isinstance(cell.value, int | float):
        return "" if cell.value is None else _unescaped(str(cell.value))
    return as_formatted(cell.value, cell.number_format or "")


def _unescaped(text: str) -> str:
    """Return the text without Excel's escapes, such as `_x000D_` for the first half of a line break."""
    if "_x" not in text:
        return text
    from openpyxl.utils.escape import unescape

    return _CONTROL.sub(" ", plain_text(unescape(text)))


def _mark_uncalculated(rows: list[Row], values: Any, formulas: Any, is_stale: bool, path: Path) -> list[Row]:
    """Return the rows with each formula that has no result as an `Uncalculated` cell.

    A program that cannot calculate stores either no result, or zero for a whole column. In the second case
    the workbook `is_stale`: it asks to be calculated when it is opened.
    """
    suspects, calculated_columns = [], set()
    row_pairs = zip(_numbered_rows(values, path), _numbered_rows(formulas, path), strict=True)
    for (number, value_row), (_, formula_row) in row_pairs:
        for index, (cell, formula) in enumerate(zip(value_row, formula_row, strict=True)):
            if formula.data_type == "f" and cell.value:
                calculated_columns.add(index)
            elif formula.data_type == "f":
                has_no_result = cell.value is None and cell.data_type != "str"
                suspects.append((number, index, has_no_result, getattr(formula.value, "text", formula.value)))
    cells_by_row = dict(rows)
    for number, index, has_no_result, text in suspects:
        if has_no_result or (is_stale and index not in calculated_columns):
            _set_cell(cells_by_row.setdefault(number, []), index, Uncalculated(text))
    return within_limits(sorted(cells_by_row.items()), path)


def _set_cell(cells: list[str], index: int, cell: str) -> None:
    cells += [""] * (index + 1 - len(cells))
    cells[index] = cell


def _fill_merged(rows: list[Row], xml: bytes) -> list[Row]:
    """Copy the value of each merged cell to all the cells that it covers, and return the rows."""
    from openpyxl.utils.cell import range_boundaries

    numbers = [row.number for row in rows]
    width = max((len(row.cells) for row in rows), default=0)
    # Valid ranges do not overlap, so together they cover no more than the sheet.
    cells_left = len(rows) * (width + 1)
    for reference in _MERGED.findall(xml):
        left, top, right, bottom = range_boundaries(reference.decode())
        covered = rows[bisect_left(numbers, top) : bisect_right(numbers, bottom)]
        columns = range(left - 1, min(right, width))
        cells_left -= len(covered) * max(len(columns), 1)
        if cells_left < 0:
            raise ValueError("merged cells overlap")
        if covered and covered[0].number == top and (value := cell_at(covered[0].cells, left - 1)):
            for row in covered:
                for index in columns:
                    _set_cell(row.cells, index, value)
    return rows


def _int_attribute(tag: bytes, name: bytes) -> int:
    match = re.search(rb"\s%b=[\"'](\d{1,7})" % name, tag)
    return int(match[1]) if match else 0


def _hidden_rows(xml: bytes) -> Iterator[int]:
    """Yield the numbers of the rows that are hidden, by hand or by a filter."""
    number = 0
    for tag in re.findall(rb"<(?:\w+:)?row\b[^<>]*", xml) if _HIDDEN.search(xml) else ():
        number = _int_attribute(tag, b"r") or number + 1
        if _HIDDEN.search(tag):
            yield number


def _hidden_columns(xml: bytes) -> Iterator[int]:
    for tag in filter(_HIDDEN.search, re.findall(rb"<(?:\w+:)?col\s[^<>]*", xml)):
        first, last = _int_attribute(tag, b"min"), _int_attribute(tag, b"max")
        yield from range(first - 1, min(last, limits.TABLE_COLUMNS))
