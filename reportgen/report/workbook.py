"""Renders the result tables as a workbook for screen and paper, in the dossier's language and units."""

import math
import re
import textwrap
from collections.abc import Mapping, Sequence
from typing import Any

from reportgen.attachments.formats import packed
from reportgen.language.wording import NO_BREAK, Wording
from reportgen.report.hidden_prices import for_client
from reportgen.report.notation import pressure_unit
from reportgen.report.workbook_columns import PRESSURE, SHEETS, Column
from reportgen.results.line import LineResult
from reportgen.results.model import Results
from reportgen.results.parts import decimals_in
from reportgen.results.tables import Row, Table, tables_of
from reportgen.units import UNITS
from reportgen.version import __version__

# These are the dossier's colours.
_COLOURS = {"warn": "FF805400", "fail": "FFA82218"}
Value = str | float | None
Colours = Mapping[str, str]

# These widths are in characters.
_NARROWEST, _PADDING, _WIDEST_ON_ONE_PAGE, _LONGEST_PAGE_HEAD = 11, 3, 300, 230
# These heights are in points.
_LINE_HEIGHT, _TALLEST_ROW = 15, 409
_DIGITS, _MOST_DECIMALS = 3, 6
# Excel reads _x0041_ as the letter A, unless its first sign is itself written that way.
_LIKE_AN_ESCAPE = re.compile(r"_(?=x[0-9A-Fa-f]{4}_)")


def render_xlsx(results: Results, language: str | None = None) -> bytes:
    """Return the result tables as a workbook, with a sheet for each. `language` overrides the case's."""
    from openpyxl import Workbook

    results = for_client(results)
    words, project, contractor = results.case.wording(language), results.case.project, results.case.contractor
    units = set(map(pressure_unit, results.pipework))
    # A column has one unit, so that it can be sorted and summed.
    pressure = units.pop() if len(units) == 1 else "bar"
    known = filter(None, (project.reference, project.date, project.client, project.title))
    page_head = " · ".join(map(words.say, known))
    workbook = Workbook()
    workbook.remove(workbook.active)
    for name, table in tables_of(results.lines, results.networks, results.drains, results.parts).items():
        sheet = workbook.create_sheet(words(f"name.table.{name}"))
        _fill(sheet, name, table, pressure, words)
        _lay_out_pages(sheet, page_head)
    workbook.active = next((sheet for sheet in workbook if sheet.max_row > 1), 0)
    about = workbook.properties
    about.title, about.language = words.say(project.title), words.language
    about.creator = words.say((contractor and contractor.name) or "reportgen")
    about.lastModifiedBy = f"reportgen {__version__}"
    about.created = about.modified = project.file_time
    return packed(workbook)


def _fill(sheet: Any, name: str, table: Table, pressure: str, words: Wording) -> None:
    of_status = {words(f"label.status.{status}"): colour for status, colour in _COLOURS.items()}
    defined = [(key, column) for key, column in SHEETS[name].items() if column]
    # The table of networks lacks some columns of that of lines.
    columns = [(key, column) for key, column in defined if column.shown or key in table.columns]
    for number, (key, column) in enumerate(columns, 1):
        unit = pressure if column.unit == PRESSURE else column.unit
        head = words(column.head) + (f" [{words.unit(unit)}]" if unit else "")
        values = [_value(row, key, column, unit, words) for row in table.rows]
        colours = of_status if key in ("verdict", "status") else {}
        _write_column(sheet, number, [head, *values], column, colours)
        _make_room(sheet, number, head, values, column.widest)
    sheet.freeze_panes, sheet.auto_filter.ref = "B2", sheet.dimensions


def _value(row: Row, key: str, column: Column, unit: str, words: Wording) -> Value:
    # The row of a node or a link belongs to one situation.
    line = row.owners[-1] if row.owners and isinstance(row.owners[-1], LineResult) else row.subject
    if (column.needs_duty_point and not line.delivers) or (column.needs_shut_relief and line.opens_relief):
        return None
    value = column.shown(row, words) if column.shown else row.cells.get(key)
    if value is None:
        return None
    if isinstance(value, float | int):
        return UNITS[unit].from_si(value) if unit else value
    text = " ".join(map(words.say, value)) if isinstance(value, tuple) else words.say(value)
    return text.replace(NO_BREAK, " ") or None


def _write_column(sheet: Any, number: int, cells: Sequence[Value], column: Column, colours: Colours) -> None:
    """Write the head and the values. Text is coloured if it is a key of `colours`."""
    from openpyxl.styles import Alignment, Font

    has_numbers = any(isinstance(value, float | int) for value in cells)
    side = {"horizontal": "right"} if has_numbers else {"horizontal": "left", "indent": 1}
    alignment = Alignment(**side, vertical="top", wrap_text=True)
    for row, value in enumerate(cells, 1):
        cell = sheet.cell(row, number)
        cell.alignment = alignment
        if isinstance(value, str):
            # Text must not turn into a formula or an error value, even if someone edits the cell.
            cell.value = _LIKE_AN_ESCAPE.sub("_x005F_", value)
            cell.data_type, cell.quotePrefix = "s", True
            if row == 1 or value in colours:
                cell.font = Font(name="Calibri", size=11, bold=True, color=colours.get(value))
        elif value is not None:
            decimals = max(decimals_in(value), 2) if column.is_unrounded else column.decimals
            cell.value, cell.number_format = value, _number_format(value, decimals)


def _number_format(number: float, decimals: int | None) -> str:
    """Return a format with these `decimals`, or else a few digits. The cell itself holds them all."""
    if math.isclose(number, round(number), abs_tol=1e-12):
        return "0"
    decimals = decimals or _DIGITS - 1 - math.floor(math.log10(abs(number)))
    if decimals > _MOST_DECIMALS:
        return "0.00E+00"
    return "0." + "0" * decimals if decimals > 0 else "0"


def _make_room(sheet: Any, number: int, head: str, values: Sequence[Value], widest: int) -> None:
    """Set the column's width and the rows' heights. LibreOffice does not always fit a row to wrapped text."""
    texts = {row: text for row, text in enumerate(values, 2) if isinstance(text, str)}
    # A head wraps, and needs room for the button of its filter.
    lengths = [*(len(word) + _PADDING for word in head.split()), *map(len, texts.values())]
    width = min(max(_NARROWEST, len(head) // 2, *lengths), widest)
    sheet.column_dimensions[sheet.cell(1, number).column_letter].width = width + _PADDING
    for row, text in ({1: head} | texts).items():
        if len(text) > width:
            needed = min(len(textwrap.wrap(text, width)) * _LINE_HEIGHT, _TALLEST_ROW)
            sheet.row_dimensions[row].height = max(sheet.row_dimensions[row].height or 0, needed)


def _lay_out_pages(sheet: Any, head: str) -> None:
    sheet.print_title_rows, sheet.print_title_cols = "1:1", "A:A"
    sheet.page_setup.orientation, sheet.page_setup.paperSize = "landscape", sheet.PAPERSIZE_A4
    width = sum(column.width for column in sheet.column_dimensions.values())
    sheet.sheet_properties.pageSetUpPr.fitToPage = True
    sheet.page_setup.fitToWidth, sheet.page_setup.fitToHeight = math.ceil(width / _WIDEST_ON_ONE_PAGE), 0
    # Here & starts a code, and Excel refuses more than 255 characters.
    head = " ".join(head.split())
    room = max(_LONGEST_PAGE_HEAD - head.count("&"), _LONGEST_PAGE_HEAD // 2)
    cut = head if len(head) <= room else head[:room] + "…"
    sheet.oddHeader.left.text = cut.replace("&", "&&")
    sheet.oddFooter.left.text, sheet.oddFooter.right.text = "&A", "&P / &N"
