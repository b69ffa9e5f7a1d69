"""Reads a GPX file as a table of latitude, longitude and elevation."""

import re
import statistics
from pathlib import Path
from xml.parsers import expat

from reportgen.reading import limits
from reportgen.reading.grid import Grid, Number, Row, too_large
from reportgen.reading.numbers import as_written
from reportgen.reading.raw import Place, refuse

# The file has no header, so this one gets row number 0.
GPX_HEADER = Row(0, ["latitude", "longitude", "elevation [m]", "track"])
_ELEVATION = 2
# The first of these that a file has makes the route. Waypoints beside a track only mark things.
_POINT_TAGS = ("trkpt", "rtept", "wpt")
# On a track whose median height is above this, in m, a height of 0 is no measurement.
_WELL_ABOVE_SEA = 25.0


def is_gpx(path: Path, text: str) -> bool:
    return path.suffix.lower() == ".gpx" or bool(re.match(r"\s*<.*?(?:\b|:)gpx\b", text[:2000], re.DOTALL))


class _PointCollector:
    """A parser that collects the points by their tag. It uses expat, which knows the line of each."""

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


def read_track(path: Path, text: str) -> Grid:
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
