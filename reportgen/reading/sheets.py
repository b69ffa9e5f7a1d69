"""Recognises the format of a table file by its content, and reads the cells of text and of GPX tracks."""

import csv
import io
import re
import statistics
from collections.abc import Iterator
from pathlib import Path
from xml.parsers import expat

from reportgen.reading import limits
from reportgen.reading.grid import Grid, Number, Row, too_large, within_limits
from reportgen.reading.numbers import as_written, starts_with_number
from reportgen.reading.raw import Place, refuse
from reportgen.reading.text import decode
from reportgen.reading.workbooks import worksheets

_ZIP_SIGNATURE, _XLS_SIGNATURE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_SPACED_NUMBERS = re.compile(r"^[^;|\n]{0,200}\d[ \t]+-?\d[-+\d.,eE \t]{0,200}$", re.MULTILINE)
_WORD_WITH_UNIT = re.compile(r"\S+(?: [\[(][^\])]{0,30}[\])])?")
_GPX_START = re.compile(r"\s*<.*?(?:\b|:)gpx\b", re.DOTALL)
# A GPX file has no header, so this one gets row number 0.
GPX_HEADER = Row(0, ["latitude", "longitude", "elevation [m]", "track"])
_ELEVATION = 2
# The first of these that a file has makes the route. Waypoints beside a track only mark things.
_POINT_TAGS = ("trkpt", "rtept", "wpt")
# On a track whose median height is above this, in m, a height of 0 is no measurement.
_WELL_ABOVE_SEA = 25.0


def read_grids(path: Path, content: bytes) -> Iterator[list[Grid]]:
    """Yield lists of grids that may hold the table. A later list is for when no earlier one has a header."""
    if content.startswith(_ZIP_SIGNATURE):
        yield worksheets(path, content)
        return
    if content.startswith(_XLS_SIGNATURE) or path.suffix.lower() in (".xlsx", ".xls", ".ods"):
        raise refuse("input.bad-workbook", Place(path))
    text = decode(content, path)
    if path.suffix.lower() == ".gpx" or _GPX_START.match(text[:2000]):
        yield [_read_track(path, text)]
        return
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
    try:
        return Grid.of(path, within_limits(rows, path), delimiter)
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


class _PointCollector:
    """A parser that collects the points of a GPX file by tag. It uses expat, which knows their lines."""

    def __init__(self, path: Path) -> None:
        self.points: dict[str, list[Row]] = {tag: [] for tag in _POINT_TAGS}
        self.parser = expat.ParserCreate("utf-8")
        self.parser.StartElementHandler = self._start
        self.parser.EndElementHandler = self._end
        self.parser.CharacterDataHandler = lambda text: self._text.append(text)
        self.parser.EntityDeclHandler = self._refuse_entity
        self._path = path
        self._open_tags: list[str] = []
        self._text: list[str] = []
        self._track_names: list[str] = []

    def _refuse_entity(self, *declaration: object) -> None:
        raise refuse("input.bad-gpx", Place(self._path, self.parser.CurrentLineNumber))

    def _start(self, tag: str, attributes: dict[str, str]) -> None:
        tag, line = tag.rpartition(":")[2], self.parser.CurrentLineNumber
        self._open_tags.append(tag)
        self._text = []
        if tag in ("trk", "rte"):
            self._track_names.append(str(len(self._track_names) + 1))
        elif tag in _POINT_TAGS and "extensions" not in self._open_tags[-4:]:
            latitude, longitude = Number(attributes.get("lat", "")), Number(attributes.get("lon", ""))
            track = self._track_names[-1] if self._track_names and tag != "wpt" else ""
            self.points[tag].append(Row(line, [latitude, longitude, "", track]))
            if len(self.points[tag]) > limits.TABLE_ROWS:
                raise too_large(Place(self._path, line))

    def _end(self, tag: str) -> None:
        tag, text = self._open_tags.pop(), "".join(self._text).strip()
        parent = self._open_tags[-1] if self._open_tags else ""
        if tag == "ele" and self.points.get(parent):
            self.points[parent][-1].cells[_ELEVATION] = Number(text)
        elif tag == "name" and parent in ("trk", "rte") and text:
            self._track_names[-1] = f"{text} {len(self._track_names)}" if text in self._track_names else text
        self._text = []


def _read_track(path: Path, text: str) -> Grid:
    collector = _PointCollector(path)
    try:
        collector.parser.Parse(text.lstrip().encode(), True)
    except expat.ExpatError as error:
        raise refuse("input.bad-gpx", Place(path, error.lineno)) from error
    rows = next((points for points in collector.points.values() if len(points) > 1), None)
    if not rows:
        raise refuse("input.bad-gpx", Place(path))
    at_zero = [row for row in rows if not row.cells[_ELEVATION].strip("0.")]
    if len(at_zero) == len(rows):
        raise refuse("input.no-heights", Place(path))
    heights = [abs(height.number) for row in rows if (height := as_written(row.cells[_ELEVATION], "."))]
    if heights and statistics.median_high(heights) > _WELL_ABOVE_SEA:
        # A receiver writes 0 until it knows its height.
        for row in at_zero:
            row.cells[_ELEVATION] = ""
    return Grid.of(path, [GPX_HEADER, *rows])
