"""Reads the points of a GPX file as the rows of a table."""

import statistics
from pathlib import Path
from xml.parsers import expat

from reportgen.grouping import grouped
from reportgen.reading import limits
from reportgen.reading.grid import Grid, Number, Row, too_large
from reportgen.reading.numbers import as_written
from reportgen.reading.raw import Place, refuse

# A GPX file has no header, so this one gets row number 0.
GPX_HEADER = Row(0, ["latitude", "longitude", "elevation [m]", "track"])
_ELEVATION, _TRACK = 2, 3
# The first of these that a file has makes the route. Waypoints beside a track only mark things.
_POINT_TAGS = ("trkpt", "rtept", "wpt")
# On a track whose median height is above this, in m, a height of 0 is no measurement.
_WELL_ABOVE_SEA = 25.0


class SegmentStart(Number):
    """The latitude of the first point of a segment. Nothing was recorded on the way to that point."""


def read_gpx(path: Path, text: str) -> Grid:
    collector = _PointCollector(path)
    try:
        collector.parser.Parse(text.lstrip().encode(), True)
    except expat.ExpatError as error:
        raise refuse("input.bad-gpx", Place(path, error.lineno)) from error
    rows = next((points for points in collector.points.values() if len(points) > 1), None)
    if not rows:
        raise refuse("input.bad-gpx", Place(path))
    for track in grouped(rows, lambda row: row.cells[_TRACK]).values():
        _clear_false_zeros(track)
    return Grid.of(path, [GPX_HEADER, *rows])


def _clear_false_zeros(track: list[Row]) -> None:
    """Empty the heights of 0 that a receiver writes until it knows its height."""
    heights = [abs(height.number) for row in track if (height := as_written(row.cells[_ELEVATION], "."))]
    if heights and statistics.median_high(heights) > _WELL_ABOVE_SEA:
        for row in track:
            if not row.cells[_ELEVATION].strip("0."):
                row.cells[_ELEVATION] = ""


class _PointCollector:
    """A parser that collects the points of a GPX file by tag.

    It uses expat, which knows their lines. gpxpy does not, and gives up on a point without a position.
    """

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
        self._starts_segment = False

    def _refuse_entity(self, *declaration: object) -> None:
        raise refuse("input.bad-gpx", Place(self._path, self.parser.CurrentLineNumber))

    def _start(self, tag: str, attributes: dict[str, str]) -> None:
        tag, line = tag.rpartition(":")[2], self.parser.CurrentLineNumber
        self._open_tags.append(tag)
        self._text = []
        if tag in ("trk", "rte"):
            self._track_names.append(str(len(self._track_names) + 1))
        elif tag == "trkseg":
            self._starts_segment = True
        elif tag in _POINT_TAGS and "extensions" not in self._open_tags[-4:]:
            latitude = (SegmentStart if self._starts_segment else Number)(attributes.get("lat", ""))
            longitude, self._starts_segment = Number(attributes.get("lon", "")), False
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
