"""CSV files and workbooks as plain grids of text."""

import csv
import io
import warnings
import zipfile
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from reportgen.case import limits
from reportgen.case.files import decode
from reportgen.case.raw import Place, Refusal, refuse

# Titles and empty rows come on top of the data.
_MOST_ROWS = 2 * limits.TABLE_ROWS
_LAST_WORKBOOK_ROW = 1_048_576


class Number(str):
    """A workbook's numeric cell, whose point is certainly a decimal sign."""


@dataclass(frozen=True)
class Grid:
    """A worksheet, or a CSV file split one way. `rows` holds the rows that are not empty, by number."""

    rows: list[tuple[int, list[str]]]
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
    return [Grid(_filled(_csv_rows(text, each, path), path), delimiter=each) for each in delimiters]


def _csv_rows(text: str, delimiter: str, path: Path) -> Iterator[tuple[int, list[str]]]:
    reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True)
    try:
        for cells in reader:
            if cells and not cells[0].startswith("# "):
                yield reader.line_num, cells
    except csv.Error as error:
        raise refuse("input.bad-csv", Place(path, reader.line_num)) from error


def _filled(rows: Iterator[tuple[int, list[str]]], path: Path) -> list[tuple[int, list[str]]]:
    kept = []
    for number, cells in rows:
        while cells and not cells[-1].strip():
            cells.pop()
        if cells:
            kept.append((number, cells))
        if len(kept) > _MOST_ROWS or len(cells) > limits.TABLE_COLUMNS:
            raise too_large(Place(path, number))
    return kept


def too_large(place: Place) -> Refusal:
    return refuse("input.table-too-large", place, rows=limits.TABLE_ROWS, columns=limits.TABLE_COLUMNS)


def _worksheets(path: Path, content: bytes) -> list[Grid]:
    from openpyxl import load_workbook

    try:
        if (
            sum(part.file_size for part in zipfile.ZipFile(io.BytesIO(content)).infolist())
            > limits.UNPACKED_WORKBOOK_BYTES
        ):
            raise refuse(
                "input.file-too-large", Place(path), limit=limits.UNPACKED_WORKBOOK_BYTES / limits.MEGABYTE
            )
        with warnings.catch_warnings(action="ignore"):
            values, formulas = (
                load_workbook(io.BytesIO(content), read_only=True, data_only=data_only)
                for data_only in (True, False)
            )
            return [
                Grid(
                    _filled(_sheet_rows(sheet, formulas[sheet.title], path), path),
                    sheet=sheet.title,
                    is_hidden=sheet.sheet_state != "visible",
                )
                for sheet in values.worksheets
            ]
    except Refusal:
        raise
    except Exception as error:
        # A damaged workbook fails in the zip, XML or cell reader, each with errors of its own.
        raise refuse("input.bad-workbook", Place(path)) from error


def _sheet_rows(values: Any, formulas: Any, path: Path) -> Iterator[tuple[int, list[str]]]:
    # Some programs store a wrong size, which would cut the table short.
    values.reset_dimensions()
    formulas.reset_dimensions()
    for number, (row, formula_row) in enumerate(zip(values.rows, formulas.rows, strict=True), 1):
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
