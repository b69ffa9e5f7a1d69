"""A GPX file as a table of latitude, longitude and elevation."""

import re
from pathlib import Path
from xml.parsers import expat

from reportgen.reading import limits
from reportgen.reading.grid import Grid, Number, Rows, too_large
from reportgen.reading.numbers import as_written
from reportgen.reading.raw import Place, refuse

_HEADER = ["latitude", "longitude", "elevation [m]", "track"]
# The first kind of point that a file has is its route. Loose waypoints beside a track only mark things.
_POINTS = ("trkpt", "rtept", "wpt")
# In m.
_WELL_ABOVE_SEA = 25.0


def is_gpx(path: Path, text: str) -> bool:
    return path.suffix.lower() == ".gpx" or bool(re.match(r"\s*<.*?(?:\b|:)gpx\b", text[:2000], re.DOTALL))


class _Points:
    """Gathers them as the parser goes. It is expat because that knows the line."""

    def __init__(self, path: Path) -> None:
        self.found: dict[str, Rows] = {kind: [] for kind in _POINTS}
        self.parser = expat.ParserCreate("utf-8")
        self.parser.StartElementHandler = self._start
        self.parser.EndElementHandler = self._end
        self.parser.CharacterDataHandler = lambda text: self._text.append(text)
        self.parser.EntityDeclHandler = self._refuse_entity
        self._path = path
        self._open: list[str] = []
        self._text: list[str] = []
        self._names: list[str] = []

    def _refuse_entity(self, *declaration: object) -> None:
        raise refuse("input.bad-gpx", Place(self._path, self.parser.CurrentLineNumber))

    def _start(self, tag: str, attributes: dict[str, str]) -> None:
        self._open.append(tag := tag.rpartition(":")[2])
        self._text = []
        line = self.parser.CurrentLineNumber
        if tag in ("trk", "rte"):
            self._names.append(str(len(self._names) + 1))
        elif tag in _POINTS and "extensions" not in self._open[-4:]:
            place = (Number(attributes.get(key, "")) for key in ("lat", "lon"))
            self.found[tag].append((line, [*place, "", "" if tag == "wpt" else "".join(self._names[-1:])]))
            if len(self.found[tag]) > limits.TABLE_ROWS:
                raise too_large(Place(self._path, line))

    def _end(self, tag: str) -> None:
        tag, text = self._open.pop(), "".join(self._text).strip()
        parent = "".join(self._open[-1:])
        if tag == "ele" and self.found.get(parent):
            self.found[parent][-1][1][2] = Number(text)
        elif tag == "name" and parent in ("trk", "rte") and text:
            self._names[-1] = f"{text} {len(self._names)}" if text in self._names else text
        self._text = []


def read_track(path: Path, text: str) -> Grid:
    points = _Points(path)
    try:
        points.parser.Parse(text.lstrip().encode(), True)
    except expat.ExpatError as error:
        raise refuse("input.bad-gpx", Place(path, error.lineno)) from error
    rows = next((found for found in points.found.values() if len(found) > 1), None)
    if not rows:
        raise refuse("input.bad-gpx", Place(path))
    if not any(cells[2].strip("0.") for _, cells in rows):
        raise refuse("input.no-heights", Place(path))
    heights = sorted(abs(found[0]) for _, cells in rows if (found := as_written(cells[2], ".")))
    if heights and heights[len(heights) // 2] > _WELL_ABOVE_SEA:
        # A receiver writes 0 until it knows its height.
        rows = [
            (line, [*cells[:2], cells[2] if cells[2].strip("0.") else "", cells[3]]) for line, cells in rows
        ]
    rows = [(0, _HEADER), *rows]
    return Grid(path, rows[: limits.ROWS_ABOVE_TABLE], rows.copy, len(rows))
