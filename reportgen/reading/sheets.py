"""Opens a table file by what it holds, and splits text into cells."""

import csv
import io
import re
from collections.abc import Iterable, Iterator
from pathlib import Path

from reportgen.reading import limits
from reportgen.reading.files import decode
from reportgen.reading.gpx import is_gpx, read_track
from reportgen.reading.grid import Grid, Row, filled
from reportgen.reading.numbers import starts_with_number
from reportgen.reading.raw import Place, refuse
from reportgen.reading.workbooks import worksheets

_SPACED_NUMBERS = re.compile(r"^[^;|\n]{0,200}\d[ \t]+-?\d[-+\d.,eE \t]{0,200}$", re.MULTILINE)
_WORD_WITH_UNIT = re.compile(r"\S+(?: [\[(][^\])]{0,30}[\])])?")


def read_grids(path: Path, content: bytes) -> Iterator[list[Grid]]:
    """The ways to read it: those of one list compete, and a later list is for when they all fail."""
    if content.startswith(b"PK\x03\x04"):
        yield worksheets(path, content)
        return
    if content.startswith(b"\xd0\xcf\x11\xe0") or path.suffix.lower() in (".xlsx", ".xls", ".ods"):
        raise refuse("input.bad-workbook", Place(path))
    text = decode(content, path)
    if is_gpx(path, text):
        yield [read_track(path, text)]
        return
    delimiters = [delimiter for delimiter in ";\t,|" if delimiter in text] or [";"]
    yield [_grid(path, _csv_rows(text, each, path), each) for each in delimiters]
    # Some programs write the header as a comment.
    if (bare := re.sub(r"^# +", "", text, flags=re.MULTILINE)) != text:
        yield [_grid(path, _csv_rows(bare, each, path), each) for each in delimiters]
    if _SPACED_NUMBERS.search(text):
        yield [_grid(path, _spaced_rows(bare), " ")]


def _grid(path: Path, split: Iterable[Row], delimiter: str) -> Grid:
    rows = filled(split, path)
    return Grid(path, rows[: limits.ROWS_ABOVE_TABLE], rows.copy, len(rows), delimiter=delimiter)


def _csv_rows(text: str, delimiter: str, path: Path) -> Iterator[Row]:
    reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True)
    try:
        for cells in reader:
            if cells and not cells[0].startswith("# "):
                yield reader.line_num, cells
    except csv.Error as error:
        raise refuse("input.bad-csv", Place(path, reader.line_num)) from error


def _spaced_rows(text: str) -> Iterator[Row]:
    """Columns that are lined up with spaces. A name may hold a single one."""
    for number, line in enumerate(text.split("\n"), 1):
        words = line.split(maxsplit=limits.TABLE_COLUMNS - 1)
        if not all(map(starts_with_number, words)):
            wide = re.split(r"\s{2,}|\t", line.strip())
            words = (wide if len(wide) > 1 else _WORD_WITH_UNIT.findall(line))[: limits.TABLE_COLUMNS]
        yield number, words
