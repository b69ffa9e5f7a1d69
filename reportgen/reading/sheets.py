"""Recognises the format of a table file by its content, and reads the cells of a text file."""

import csv
import io
import re
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

from reportgen.reading import limits
from reportgen.reading.gpx import read_gpx
from reportgen.reading.grid import Grid, Row, within_limits
from reportgen.reading.numbers import starts_with_number
from reportgen.reading.raw import Place, refuse
from reportgen.reading.text import decode
from reportgen.reading.workbooks import worksheets

_ZIP_SIGNATURE, _XLS_SIGNATURE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_SPACED_NUMBERS = re.compile(r"^[^;|\n]{0,200}\d[ \t]+-?\d[-+\d.,eE \t]{0,200}$", re.MULTILINE)
_WORD_WITH_UNIT = re.compile(r"\S+(?: [\[(][^\])]{0,30}[\])])?")
_GPX_START = re.compile(r"\s*<.*?(?:\b|:)gpx\b", re.DOTALL)
_MAP_FORMATS = {
    "KML": re.compile(r"\s*(?:<[?!][^<]*)*<(?:\w+:)?kml\b"),
    "GeoJSON": re.compile(r'\s*\{.*?"(?:coordinates|features|Feature\w*)"', re.DOTALL),
}


def read_grids(path: Path, content: bytes) -> Iterator[list[Grid]]:
    """Yield lists of grids that may hold the table. A later list is for when no earlier one has a header."""
    if content.startswith(_ZIP_SIGNATURE):
        yield worksheets(path, content)
        return
    if content.startswith(_XLS_SIGNATURE) or path.suffix.lower() in (".xlsx", ".xls", ".ods"):
        raise refuse("input.bad-workbook", Place(path))
    text = decode(content, path)
    for name, start in _MAP_FORMATS.items():
        if start.match(text[:2000]):
            raise refuse("input.map-format", Place(path), format=name)
    if path.suffix.lower() == ".gpx" or _GPX_START.match(text[:2000]):
        yield [read_gpx(path, text)]
        return
    # The right delimiter is the one that gives a header. `csv.Sniffer` fails on a title above the table.
    delimiters = [delimiter for delimiter in ";\t,|" if delimiter in text] or [";"]
    yield [_csv_grid(path, text, delimiter) for delimiter in delimiters]
    # Some programs write the header as a comment.
    uncommented = re.sub(r"^# +", "", text, flags=re.MULTILINE)
    if uncommented != text:
        yield [_csv_grid(path, uncommented, delimiter) for delimiter in delimiters]
    if _SPACED_NUMBERS.search(text):
        yield [Grid.of(path, within_limits(_spaced_rows(uncommented), path), " ")]


def _csv_grid(path: Path, text: str, delimiter: str) -> Grid:
    reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True)
    rows = ((reader.line_num, cells) for cells in reader if cells and not cells[0].startswith("# "))
    comments = (
        Row(number, [line]) for number, line in enumerate(text.split("\n"), 1) if line.startswith("# ")
    )
    try:
        return replace(Grid.of(path, within_limits(rows, path), delimiter), comments=tuple(comments))
    except csv.Error as error:
        raise refuse("input.bad-csv", Place(path, reader.line_num)) from error


def _spaced_rows(text: str) -> Iterator[Row]:
    """Yield the rows of a table that is lined up with spaces. A column's name may hold single spaces."""
    for number, line in enumerate(text.split("\n"), 1):
        cells = line.split(maxsplit=limits.TABLE_COLUMNS - 1)
        if not all(map(starts_with_number, cells)):
            names = re.split(r"\s{2,}|\t", line.strip())
            cells = (names if len(names) > 1 else _WORD_WITH_UNIT.findall(line))[: limits.TABLE_COLUMNS]
        yield Row(number, cells)
