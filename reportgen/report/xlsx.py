"""Writes columns of text and numbers as an XLSX file that reads well on screen and on paper."""

import datetime
import math
import re
import textwrap
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from reportgen.attachments.formats import packed

Value = str | float | None

# These widths are in characters.
_NARROWEST, _PADDING, _WIDEST_ON_ONE_PAGE, _LONGEST_PAGE_HEAD = 11, 3, 300, 230
# These heights are in points.
_LINE_HEIGHT, _TALLEST_ROW = 15, 409
_DIGITS, _MOST_DECIMALS = 3, 6
# Excel reads _x0041_ as the letter A, unless its first sign is itself written that way.
_LIKE_AN_ESCAPE = re.compile(r"_(?=x[0-9A-Fa-f]{4}_)")


class Cells(NamedTuple):
    """A column of cells. Text wraps beyond `widest` characters, and is coloured if it is a key of `colours`.

    Without `decimals`, a number shows three significant digits.
    """

    head: str
    values: Sequence[Value]
    widest: int
    decimals: int | None
    colours: Mapping[str, str]


class Properties(NamedTuple):
    """The document properties of a workbook. `page_head` stands above every printed page."""

    title: str
    author: str
    program: str
    language: str
    time: datetime.datetime
    page_head: str


def xlsx_of(sheets: Mapping[str, Sequence[Cells]], properties: Properties) -> bytes:
    from openpyxl import Workbook

    workbook = Workbook()
    workbook.remove(workbook.active)
    for title, columns in sheets.items():
        sheet = workbook.create_sheet(title)
        for number, cells in enumerate(columns, 1):
            _write_column(sheet, number, cells)
            _make_room(sheet, number, cells)
        sheet.freeze_panes, sheet.auto_filter.ref = "B2", sheet.dimensions
        _lay_out_pages(sheet, properties.page_head)
    workbook.active = next((sheet for sheet in workbook if sheet.max_row > 1), 0)
    about = workbook.properties
    about.title, about.language = properties.title, properties.language
    about.creator, about.lastModifiedBy = properties.author, properties.program
    about.created = about.modified = properties.time
    return packed(workbook)


def _write_column(sheet: Any, number: int, cells: Cells) -> None:
    from openpyxl.styles import Alignment, Font

    has_numbers = any(isinstance(value, float | int) for value in cells.values)
    side = {"horizontal": "right"} if has_numbers else {"horizontal": "left", "indent": 1}
    alignment = Alignment(**side, vertical="top", wrap_text=True)
    for row, value in enumerate([cells.head, *cells.values], 1):
        cell = sheet.cell(row, number)
        cell.alignment = alignment
        if isinstance(value, str):
            _write_text(cell, value)
            if row == 1 or value in cells.colours:
                cell.font = Font(name="Calibri", size=11, bold=True, color=cells.colours.get(value))
        elif value is not None:
            cell.value, cell.number_format = value, _number_format(value, cells.decimals)


def _write_text(cell: Any, text: str) -> None:
    """Write text that cannot turn into a formula or an error value, even if someone edits the cell."""
    cell.value = _LIKE_AN_ESCAPE.sub("_x005F_", text)
    cell.data_type = "s"
    cell.quotePrefix = True


def _number_format(number: float, decimals: int | None) -> str:
    """Return a format that shows a few digits. The cell itself holds them all."""
    if math.isclose(number, round(number), abs_tol=1e-12):
        return "0"
    decimals = decimals or _DIGITS - 1 - math.floor(math.log10(abs(number)))
    if decimals > _MOST_DECIMALS:
        return "0.00E+00"
    return "0." + "0" * decimals if decimals > 0 else "0"


def _make_room(sheet: Any, number: int, cells: Cells) -> None:
    """Set the column's width and the rows' heights. LibreOffice does not always fit a row to wrapped text."""
    texts = {row: text for row, text in enumerate(cells.values, 2) if isinstance(text, str)}
    # A head wraps, and needs room for the button of its filter.
    lengths = [*(len(word) + _PADDING for word in cells.head.split()), *map(len, texts.values())]
    width = min(max(_NARROWEST, len(cells.head) // 2, *lengths), cells.widest)
    sheet.column_dimensions[sheet.cell(1, number).column_letter].width = width + _PADDING
    for row, text in ({1: cells.head} | texts).items():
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
