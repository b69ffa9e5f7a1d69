"""Writes rows of text as a CSV file, a workbook or a GPX track. The same rows give the same bytes."""

import csv
import datetime
import io
import re
import zipfile
from collections.abc import Iterable, Mapping, Sequence
from typing import Any
from xml.sax.saxutils import escape, quoteattr

Rows = Sequence[Sequence[str]]

_NUMBER = re.compile(r"-?(?:0|[1-9]\d{0,8})(?:\.\d*[1-9])?")
_UNDATED = datetime.datetime(2000, 1, 1)
# A column is at most this many characters wide.
_WIDEST = 50


def csv_of(rows: Rows, delimiter: str) -> bytes:
    csv.writer(text := io.StringIO(), delimiter=delimiter, lineterminator="\n").writerows(rows)
    # Excel needs the mark to take it for UTF-8.
    return text.getvalue().encode("utf-8" if text.getvalue().isascii() else "utf-8-sig")


def workbook_of(sheets: Mapping[str, Rows], with_numbers: bool) -> bytes:
    from openpyxl import Workbook

    workbook = Workbook()
    workbook.remove(workbook.active)
    for title, rows in sheets.items():
        sheet = workbook.create_sheet(title)
        for number, row in enumerate(rows, 1):
            for index, text in enumerate(row, 1):
                if not text:
                    continue
                cell = sheet.cell(number, index)
                if with_numbers and _NUMBER.fullmatch(text):
                    cell.value = float(text) if "." in text else int(text)
                else:
                    cell.value, cell.data_type = text, "s"
                column = sheet.column_dimensions[cell.column_letter]
                column.width = max(column.width, min(len(text) + 2, _WIDEST))
    about = workbook.properties
    about.creator, about.created, about.modified = "reportgen", _UNDATED, _UNDATED
    return packed(workbook)


def packed(workbook: Any) -> bytes:
    """Return the bytes of the workbook, without the times at which it was saved."""
    from openpyxl.writer.excel import ExcelWriter

    ExcelWriter(workbook, zipfile.ZipFile(dated := io.BytesIO(), "w")).save()
    with zipfile.ZipFile(dated) as source, zipfile.ZipFile(undated := io.BytesIO(), "w") as archive:
        for name in source.namelist():
            archive.writestr(zipfile.ZipInfo(name), source.read(name), zipfile.ZIP_DEFLATED)
    return undated.getvalue()


def gpx_of(tracks: Mapping[str, Iterable[Sequence[str]]]) -> bytes:
    """Return the named tracks as GPX. Each point is a latitude, a longitude and an elevation."""
    lines = [
        '<?xml version="1.0" encoding="UTF-8"?>',
        '<gpx version="1.1" creator="reportgen" xmlns="http://www.topografix.com/GPX/1/1">',
    ]
    for name, points in tracks.items():
        lines.append(f"<trk>{name and f'<name>{escape(name)}</name>'}<trkseg>")
        for latitude, longitude, elevation in points:
            height = elevation and f"<ele>{escape(elevation)}</ele>"
            lines.append(f"<trkpt lat={quoteattr(latitude)} lon={quoteattr(longitude)}>{height}</trkpt>")
        lines.append("</trkseg></trk>")
    return "\n".join([*lines, "</gpx>\n"]).encode()
