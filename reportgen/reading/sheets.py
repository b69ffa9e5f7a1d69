"""CSV files and workbooks as plain grids of text."""

import csv
import io
import re
import warnings
import zipfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from itertools import islice
from pathlib import Path
from typing import Any

from reportgen.reading import limits
from reportgen.reading.files import decode
from reportgen.reading.raw import Place, Refusal, refuse

# Titles and empty rows come on top of the data.
_MOST_ROWS = 2 * limits.TABLE_ROWS
_LAST_WORKBOOK_ROW = 1_048_576
_TITLE_ROWS = 50
# In a worksheet's XML, which is searched far faster than it is parsed.
_VALUE = re.compile(rb"<v>[^<]|<is>")
_BARE_FORMULA = re.compile(rb"(?:</f>|<f\b[^<>]*/>)(?!<v>[^<])|<\w+:f\b")

Row = tuple[int, list[str]]
Rows = list[Row]


class Number(str):
    """A workbook's numeric cell, whose point is certainly a decimal sign."""


@dataclass(frozen=True)
class Grid:
    """A worksheet, or a CSV file split one way. Rows are those that are not empty, with their numbers.

    `top` is enough to find a header in, so that only the grid that holds the table is `read` whole.
    """

    top: Rows
    read: Callable[[], Rows]
    row_count: int
    sheet: str = ""
    delimiter: str = ""
    is_hidden: bool = False


def read_grids(path: Path, content: bytes) -> list[Grid]:
    if content.startswith(b"PK\x03\x04"):
        return _worksheets(path, content)
    if content.startswith(b"\xd0\xcf\x11\xe0") or path.suffix.lower() in (".xlsx", ".xls", ".ods"):
        raise refuse("input.bad-workbook", Place(path))
    text = decode(content, path)
    delimiters = [delimiter for delimiter in ";\t,|" if delimiter in text] or [";"]
    grids = {each: _filled(_csv_rows(text, each, path), path) for each in delimiters}
    return [Grid(rows[:_TITLE_ROWS], rows.copy, len(rows), delimiter=each) for each, rows in grids.items()]


def _csv_rows(text: str, delimiter: str, path: Path) -> Iterator[Row]:
    reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True)
    try:
        for cells in reader:
            if cells and not cells[0].startswith("# "):
                yield reader.line_num, cells
    except csv.Error as error:
        raise refuse("input.bad-csv", Place(path, reader.line_num)) from error


def _trimmed(rows: Iterator[Row]) -> Iterator[Row]:
    for number, cells in rows:
        while cells and not cells[-1].strip():
            cells.pop()
        if cells:
            yield number, cells


def _filled(rows: Iterator[Row], path: Path) -> Rows:
    kept = []
    for number, cells in _trimmed(rows):
        kept.append((number, cells))
        if len(kept) > _MOST_ROWS or len(cells) > limits.TABLE_COLUMNS:
            raise too_large(Place(path, number))
    return kept


def too_large(place: Place) -> Refusal:
    return refuse("input.table-too-large", place, rows=limits.TABLE_ROWS, columns=limits.TABLE_COLUMNS)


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


def _worksheets(path: Path, content: bytes) -> list[Grid]:
    from openpyxl import load_workbook

    def grid(sheet: Any) -> Grid:
        # openpyxl has no public way to a sheet's XML; without it, reading is only slower.
        xml = archive.read(sheet._worksheet_path) if hasattr(sheet, "_worksheet_path") else b"</f>"

        def read() -> Rows:
            with _as_workbook(path):
                formulas = None
                if _BARE_FORMULA.search(xml):
                    formulas = load_workbook(io.BytesIO(content), read_only=True)[sheet.title]
                return _filled(_sheet_rows(sheet, formulas, path), path)

        top = islice(_trimmed(_sheet_rows(sheet, None, path)), _TITLE_ROWS)
        return Grid(
            [(number, cells[: limits.TABLE_COLUMNS]) for number, cells in top],
            read,
            sum(bool(_VALUE.search(row)) for row in xml.split(b"</row>")),
            sheet=sheet.title,
            is_hidden=sheet.sheet_state != "visible",
        )

    with _as_workbook(path):
        archive = zipfile.ZipFile(io.BytesIO(content))
        if sum(part.file_size for part in archive.infolist()) > limits.UNPACKED_WORKBOOK_BYTES:
            most = limits.UNPACKED_WORKBOOK_BYTES / limits.MEGABYTE
            raise refuse("input.file-too-large", Place(path), limit=most)
        return list(map(grid, load_workbook(io.BytesIO(content), read_only=True, data_only=True).worksheets))


def _sheet_rows(values: Any, formulas: Any, path: Path) -> Iterator[Row]:
    # Some programs store a wrong size, which would cut the table short.
    for sheet in filter(None, (values, formulas)):
        sheet.reset_dimensions()
    pairs = zip(values.rows, formulas.rows, strict=True) if formulas else ((row, row) for row in values.rows)
    for number, (row, formula_row) in enumerate(pairs, 1):
        if number > _LAST_WORKBOOK_ROW:
            raise too_large(Place(path, number))
        yield number, [_cell_text(cell, source) for cell, source in zip(row, formula_row, strict=True)]


def _cell_text(cell: Any, source: Any) -> str:
    if cell.value is None:
        # A formula that was never calculated is kept as text, so that it is refused instead of skipped.
        return str(source.value) if source.data_type == "f" and cell.data_type != "str" else ""
    if isinstance(cell.value, bool) or not isinstance(cell.value, int | float):
        return str(cell.value)
    number_format = cell.number_format or ""
    if "%" in number_format and '"%' not in number_format.replace(" ", "") and "\\%" not in number_format:
        return Number(f"{cell.value * 100:.15g} %")
    return Number(repr(cell.value))
