"""The result tables as an XLSX workbook, in the dossier's language and units."""

import io
import math
import re
import textwrap
import zipfile
from collections.abc import Sequence
from typing import Any

from reportgen.language.wording import NO_BREAK, Wording
from reportgen.report.shown_units import pressure_unit
from reportgen.report.workbook_columns import PRESSURE, SHEETS, Column
from reportgen.results.model import Results
from reportgen.results.tables import Row, tables_of
from reportgen.units import UNITS
from reportgen.version import __version__

Value = str | float | None

# In characters.
_NARROWEST, _WIDEST, _PADDING, _WIDEST_ON_ONE_PAGE = 11, 60, 3, 250
# In points.
_LINE_HEIGHT, _TALLEST_ROW = 15, 409
_DIGITS, _MOST_DECIMALS = 3, 6
# Excel reads _x0041_ as the letter A, unless its first sign is itself written that way.
_LIKE_AN_ESCAPE = re.compile(r"_(?=x[0-9A-Fa-f]{4}_)")


def render_xlsx(results: Results, language: str | None = None) -> bytes:
    """The tables of the results as a workbook, a sheet each. `language` overrides the case's."""
    from openpyxl import Workbook

    words = Wording(language or results.case.language)
    units = set(map(pressure_unit, results.lines))
    # A column has one unit, so that it can be sorted and summed.
    pressure = units.pop() if len(units) == 1 else "bar"
    workbook = Workbook()
    workbook.remove(workbook.active)
    for name, table in tables_of(results.lines, results.drains, results.parts).items():
        sheet = workbook.create_sheet(words(f"name.table.{name}"))
        columns = {key: column for key, column in SHEETS[name].items() if column}
        for number, (key, column) in enumerate(columns.items(), 1):
            unit = pressure if column.unit == PRESSURE else column.unit
            head = words(column.head) + (f" [{words.unit(unit)}]" if unit else "")
            values = [_value(row, key, column, unit, words) for row in table.rows]
            _write_column(sheet, number, head, values, unit, is_mixed=not unit and "unit" in columns)
        _finish(sheet)
    workbook.active = next(sheet for sheet in workbook if sheet.max_row > 1)
    _describe(workbook.properties, results, words)
    return _packed(workbook)


def _value(row: Row, key: str, column: Column, unit: str, words: Wording) -> Value:
    value = column.shown(row, words) if column.shown else row.cells.get(key)
    if value is None:
        return None
    if isinstance(value, float | int):
        return UNITS[unit].from_si(value) if unit else value
    text = " ".join(map(words.say, value)) if isinstance(value, tuple) else words.say(value)
    return text.replace(NO_BREAK, " ") or None


def _write_column(
    sheet: Any, number: int, head: str, values: Sequence[Value], unit: str, is_mixed: bool
) -> None:
    """In a column that `is_mixed`, each row has a unit, and so a number format, of its own."""
    from openpyxl.styles import Alignment, Font
    from openpyxl.utils import get_column_letter

    numbers = [value for value in values if isinstance(value, float | int)]
    shared = "0.00" if unit == "EUR" else _number_format(numbers)
    side = {"horizontal": "right"} if numbers else {"horizontal": "left", "indent": 1}
    alignment = Alignment(**side, vertical="top", wrap_text=True)
    for row, value in enumerate([head, *values], 1):
        cell = sheet.cell(row, number)
        cell.alignment = alignment
        if isinstance(value, str):
            _write_text(cell, value)
        else:
            cell.value = value
            cell.number_format = _number_format([value]) if is_mixed and value is not None else shared
    sheet.cell(1, number).font = Font(name="Calibri", size=11, bold=True)
    # A head wraps, and needs room for the button of its filter.
    lengths = [len(word) + 3 for word in head.split()] + [len(it) for it in values if isinstance(it, str)]
    width = min(max(_NARROWEST, *lengths), _WIDEST)
    sheet.column_dimensions[get_column_letter(number)].width = width + _PADDING
    for row, value in enumerate([head, *values], 1):
        _make_room(sheet.row_dimensions[row], value, width)


def _make_room(row: Any, value: Value, width: int) -> None:
    """LibreOffice does not always fit a row to its wrapped text by itself."""
    if isinstance(value, str) and len(value) > width:
        needed = min(len(textwrap.wrap(value, width)) * _LINE_HEIGHT, _TALLEST_ROW)
        row.height = max(row.height or 0, needed)


def _write_text(cell: Any, text: str) -> None:
    """Never a formula or an error value, not even after someone has edited the cell."""
    cell.value = _LIKE_AN_ESCAPE.sub("_x005F_", text)
    cell.data_type = "s"
    cell.quotePrefix = True


def _number_format(numbers: Sequence[float]) -> str:
    """The cells hold every digit; this shows a few of the smallest."""
    sizes = [abs(number) for number in numbers if not math.isclose(number, round(number), abs_tol=1e-12)]
    if not sizes:
        return "0"
    if max(map(abs, numbers)) < 10.0 ** (_DIGITS - 1 - _MOST_DECIMALS):
        return "0.00E+00"
    decimals = min(_DIGITS - 1 - math.floor(math.log10(min(sizes))), _MOST_DECIMALS)
    return "0." + "0" * max(decimals, 1)


def _finish(sheet: Any) -> None:
    sheet.freeze_panes = "B2"
    sheet.auto_filter.ref = sheet.dimensions
    sheet.print_title_rows, sheet.print_title_cols = "1:1", "A:A"
    sheet.page_setup.orientation, sheet.page_setup.paperSize = "landscape", sheet.PAPERSIZE_A4
    width = sum(column.width for column in sheet.column_dimensions.values())
    sheet.sheet_properties.pageSetUpPr.fitToPage = True
    sheet.page_setup.fitToWidth, sheet.page_setup.fitToHeight = math.ceil(width / _WIDEST_ON_ONE_PAGE), 0


def _describe(properties: Any, results: Results, words: Wording) -> None:
    project, contractor = results.case.project, results.case.contractor
    properties.title, properties.language = words.say(project.title), words.language
    properties.creator = words.say((contractor and contractor.name) or "reportgen")
    properties.lastModifiedBy = f"reportgen {__version__}"
    properties.created = properties.modified = project.file_time


def _packed(workbook: Any) -> bytes:
    """Without the clock's time, which openpyxl puts on the workbook and on each file in it."""
    from openpyxl.writer.excel import ExcelWriter

    ExcelWriter(workbook, zipfile.ZipFile(dated := io.BytesIO(), "w")).save()
    with zipfile.ZipFile(dated) as source, zipfile.ZipFile(packed := io.BytesIO(), "w") as archive:
        for name in source.namelist():
            archive.writestr(zipfile.ZipInfo(name), source.read(name), zipfile.ZIP_DEFLATED)
    return packed.getvalue()
