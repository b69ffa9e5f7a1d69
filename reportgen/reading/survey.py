"""Gives each point of a surveyed route its distance from the start. All lengths are in m."""

import math
import re
import statistics
from dataclasses import replace
from itertools import accumulate, pairwise

import numpy as np

from reportgen.formula.formula import Array
from reportgen.message_types import AssumedData, Detail
from reportgen.messages import Message, spans
from reportgen.reading.blocks import Block
from reportgen.reading.files import Notes
from reportgen.reading.gpx import SegmentStart
from reportgen.reading.grid import Grid
from reportgen.reading.numbers import Measure, as_written
from reportgen.reading.raw import Refusal, Scalar
from reportgen.reading.records import Record, read_records
from reportgen.reading.table_kind import TableKind

_METRES = Measure("155000 m", -1e8, 1e8)
COORDINATES = {
    "easting": _METRES,
    "northing": _METRES,
    "latitude": Measure("52.1 °", -90, 90, also=("number",)),
    "longitude": Measure("5.4 °", -180, 180, also=("number",)),
}
_ON_MAP, _ON_GLOBE = ("easting", "northing"), ("longitude", "latitude")
_WGS84_RADIUS, _WGS84_ECCENTRICITY_SQUARED = 6378137.0, 6.69438e-3
# These are our own choices. A receiver's position drifts this far while it stands still.
_DRIFT = 5.0
# Within that drift, a point counts if it lies this far above or below its neighbours.
_LEAST_CREST = 0.25
# Beside a height greater than this, one of exactly 0 may stand for none.
_SUDDEN_RISE = 5.0
# On a track with steps up to this long, ups and downs of up to this height are noise.
_DENSE_STEP, _RIPPLE = 20.0, 1.5
# The top of a riser needs a distance of its own, so it is moved on by this much.
_MIN_STEP = 1e-3
# A leg that was measured along the ground lies within this share of what its coordinates give.
_LEG_TOLERANCE, _LEGS_COMPARED = 0.05, 20


def has_coordinates(records: list[Record], kind: TableKind) -> bool:
    return kind.subject == "profile" and bool(records) and "distance" not in records[0].keys


def without_leg_lengths(grid: Grid, block: Block, kind: TableKind) -> Block:
    """Return the block with its coordinates in place of its distances, if those are lengths of legs."""
    header = block.header
    if not header.spare_coordinates:
        return block
    full_header = replace(header, columns=header.columns + header.spare_coordinates)
    records = read_records(grid, [Block(full_header, {}, block.rows[:_LEGS_COMPARED])], kind)
    if not _lacks_distances_from_start(records):
        return block
    columns = [column for column in full_header.columns if column.key != "distance"]
    columns.sort(key=lambda column: column.index)
    return replace(block, header=replace(header, columns=tuple(columns)))


def _lacks_distances_from_start(records: list[Record]) -> bool:
    """Return whether the distances are empty, or each count from the point before or to the next point."""
    if not any(record.keys.has("distance") for record in records):
        return bool(records)
    keys = _coordinate_keys(records)
    distances = np.array([record.value("distance") for record in records], dtype=float)
    positions = np.array([list(map(record.value, keys)) for record in records], dtype=float).tolist()
    distance_between = _distance_on_globe if _are_in_degrees(records) else math.dist
    legs = np.array([distance_between(*ends) for ends in pairwise(positions)])
    for given in (distances[1:], distances[:-1]):
        known = np.isfinite(given + legs)
        if known.sum() > 1 and np.allclose(given[known], legs[known], rtol=_LEG_TOLERANCE, atol=0.5):
            return True
    return False


def with_distances(records: list[Record], notes: Notes) -> tuple[list[Record], bool]:
    """Return the points with a `distance` in place of their coordinates, and whether those were degrees."""
    keys = _coordinate_keys(records)

    def has_position(record: Record) -> bool:
        # A receiver without a fix writes two zeros.
        return all(map(record.keys.has, keys)) and (keys == _ON_MAP or any(map(record.value, keys)))

    notes.left_out("gaps", [record.number for record in records if not has_position(record)])
    records = list(filter(has_position, records))
    if not records:
        return [], False
    in_degrees = _are_in_degrees(records)
    if not _mentions_feet(records[0]):
        _assume_metres(records, ("elevation",) if in_degrees else ("elevation", *keys), notes)
    read_as = dict(zip(keys, _ON_GLOBE if in_degrees else _ON_MAP, strict=True))
    positions = [[_read(COORDINATES[read_as[key]], record.keys[key]) for key in keys] for record in records]
    distances = _along_track(records, positions) if in_degrees else _along_map(records, positions)
    length = distances[records[-1]]
    _remark_on_coordinates(records, in_degrees, length, notes)
    if in_degrees:
        _remark_on_gaps(records, positions, notes)
        _remark_on_sudden_zeros(records, notes)
    for record, distance in distances.items():
        _put_distance(record, distance, *keys)
    return list(distances), in_degrees


def _along_map(records: list[Record], positions: list[list[float]]) -> dict[Record, float]:
    steps = (max(math.dist(*ends), _MIN_STEP) for ends in pairwise(positions))
    return dict(zip(records, accumulate(steps, initial=0.0), strict=True))


def _along_track(records: list[Record], positions: list[list[float]]) -> dict[Record, float]:
    """Return the distance of each point that counts.

    The `anchor` is the last point that added length. Points within `_DRIFT` of it add none, and only a crest
    or a dip among them stays.
    """
    distances = {records[0]: 0.0}
    anchor, anchor_position = records[0], positions[0]
    nearby: dict[Record, float] = {}
    for record, position in zip(records[1:], positions[1:], strict=True):
        nearby[record] = _distance_on_globe(anchor_position, position)
        if nearby[record] < _DRIFT and record is not records[-1]:
            continue
        reached = distances[anchor]
        for kept in (*_crest_and_dip(anchor, nearby), record):
            reached = distances[kept] = max(distances[anchor] + nearby[kept], reached + _MIN_STEP)
        anchor, anchor_position, nearby = record, position, {}
    return distances


def _crest_and_dip(start: Record, steps: dict[Record, float]) -> list[Record]:
    """Return the points that lie furthest above and below the straight line from `start` to the last one.

    `steps` has the distance from `start` of each point.
    """
    *skipped, end = steps
    skipped = [record for record in skipped if record.value("elevation") is not None]
    if not skipped:
        return []
    ends = [(0.0, start.value("elevation")), (max(steps[end], _DRIFT), end.value("elevation"))]
    known = [(step, height) for step, height in ends if height is not None] or [(0.0, 0.0)]
    known_steps, known_heights = np.array(known).T
    straight = np.interp([steps[record] for record in skipped], known_steps, known_heights)
    offsets = np.array([record.value("elevation") for record in skipped]) - straight
    furthest = sorted({offsets.argmax(), offsets.argmin()})
    return [skipped[index] for index in furthest if abs(offsets[index]) >= _LEAST_CREST]


def _remark_on_coordinates(records: list[Record], in_degrees: bool, length: float, notes: Notes) -> None:
    """Say how the coordinates were understood, since X and Y do not tell."""
    code, kind = ("input.satellite", AssumedData) if in_degrees else ("input.coordinates", Message)
    notes.remark(code, kind, count=len(records), length=length)
    if _coordinate_keys(records) == _ON_MAP:
        x, y = (records[0].keys[key].place.column for key in _ON_MAP)
        notes.remark("input.x-y-in-degrees" if in_degrees else "input.x-y-on-ground", Detail, x=x, y=y)
    if not any(record.value("elevation") for record in records):
        notes.remark("input.heights-all-zero", AssumedData)


def _remark_on_gaps(records: list[Record], positions: list[list[float]], notes: Notes) -> None:
    """Remark on the stretches between the segments of a GPX track, which count as straight pipe."""
    reached = 0.0
    gaps: dict[float, float] = {}
    for record, ends in zip(records[1:], pairwise(positions), strict=True):
        step = _distance_on_globe(*ends)
        if isinstance(record.cells[0], SegmentStart) and step > _DENSE_STEP:
            gaps[reached] = step
        reached += step
    if gaps:
        notes.remark("input.track-gaps", Detail, count=len(gaps), first=min(gaps), length=sum(gaps.values()))


def _remark_on_sudden_zeros(records: list[Record], notes: Notes) -> None:
    """Remark on a height of 0 beside a far greater one. It is kept, as the ground can lie at sea level."""
    heights = {record: height for record in records if (height := record.value("elevation")) is not None}
    zeros = [
        record.number
        for pair in pairwise(heights)
        for record, neighbour in (pair, pair[::-1])
        if not heights[record] and abs(heights[neighbour]) > _SUDDEN_RISE
    ]
    if zeros:
        notes.remark("input.sudden-zeros", Detail, rows=spans(zeros))


def separate_risers(records: list[Record], notes: Notes) -> None:
    """Make a riser of two heights at one distance, unless such pairs are so common as to be two series."""
    distances = [distance for record in records if (distance := record.value("distance")) is not None]
    if len(distances) < len(records) or distances != sorted(distances):
        return
    heights = [record.value("elevation") for record in records]
    tops = [
        index
        for index in range(1, len(records))
        if distances[index] == distances[index - 1] and heights[index] != heights[index - 1]
    ]
    steps = len(set(distances)) - 1
    if tops and steps and len(tops) <= max(2, steps / 2):
        for count, index in enumerate(tops, 1):
            _put_distance(records[index], distances[index] + count * _MIN_STEP, "distance")
        notes.remark("input.risers", rows=spans(records[index].number for index in tops))


def without_ripple(records: list[Record], notes: Notes) -> list[Record]:
    """Return a dense track without its small ups and downs. Its ends, highest and lowest points stay."""
    distances = [record.value("distance") or 0.0 for record in records]
    heights = [record.value("elevation") for record in records]
    steps = [end - start for start, end in pairwise(distances)]
    if len(steps) < 10 or statistics.median(steps) > _DENSE_STEP or None in heights:
        return records
    kept = _douglas_peucker(np.array(distances), np.array(heights))
    if len(kept) < len(records):
        notes.remark("input.ripple", ripple=_RIPPLE, count=len(kept))
    return [records[index] for index in kept]


def _douglas_peucker(x: Array, z: Array) -> list[int]:
    """Return the indexes of the points that follow the profile to within `_RIPPLE` in height."""
    kept = {0, int(z.argmax()), int(z.argmin()), len(x) - 1}
    stretches = list(pairwise(sorted(kept)))
    while stretches:
        start, end = stretches.pop()
        deviations = np.abs(z[start:end] - np.interp(x[start:end], x[[start, end]], z[[start, end]]))
        if deviations.max() > _RIPPLE:
            furthest = start + int(deviations.argmax())
            kept.add(furthest)
            stretches += [(start, furthest), (furthest, end)]
    return sorted(kept)


def _coordinate_keys(records: list[Record]) -> tuple[str, str]:
    return _ON_GLOBE if "latitude" in records[0].keys else _ON_MAP


def _put_distance(record: Record, distance: float, *instead_of: str) -> None:
    place = record.keys[instead_of[0]].place
    for key in instead_of:
        del record.keys[key]
    record.keys.put("distance", Scalar(f"{distance:.4f}", place, "m", "."))


def _mentions_feet(record: Record) -> bool:
    texts = (*record.block.titles.values(), *(cell.unit for cell in record.keys.values()))
    return any(re.search(r"\b(?:ft|feet|foot|voet)\b", text, re.IGNORECASE) for text in texts)


def _assume_metres(records: list[Record], keys: tuple[str, ...], notes: Notes) -> None:
    for cell in (record.keys[key] for record in records for key in keys):
        if cell and not cell.unit:
            cell.unit = "m"
            notes.remark("input.heights-as-metres" if keys == ("elevation",) else "input.taken-as-metres")


def _read(measure: Measure, cell: Scalar) -> float:
    try:
        return measure.read(cell)
    except Refusal as refusal:
        findings = (replace(finding, place=cell.place, seen=str(cell)) for finding in refusal.findings)
        raise Refusal(*findings) from None


def _are_in_degrees(records: list[Record]) -> bool:
    """Return whether the coordinates are longitude and latitude, which mapping programs also call X and Y."""
    if "latitude" in records[0].keys:
        return True
    for key, bound in (("easting", 180), ("northing", 90)):
        cells = [record.keys[key] for record in records]
        numbers = [written.number for cell in cells if (written := as_written(cell, cell.decimal_sign))]
        if cells[0].unit or not numbers:
            return False
        # Read as metres, degrees would span next to nothing.
        if max(map(abs, numbers)) > bound or max(numbers) - min(numbers) > 0.5:
            return False
    return True


def _distance_on_globe(first: list[float], second: list[float]) -> float:
    """Return the distance between two (longitude, latitude) points so close that the ground is flat."""
    latitude = math.radians(first[1] + second[1]) / 2
    w_squared = 1 - _WGS84_ECCENTRICITY_SQUARED * math.sin(latitude) ** 2
    east = math.remainder(second[0] - first[0], 360) * math.cos(latitude) / w_squared**0.5
    north = (second[1] - first[1]) * (1 - _WGS84_ECCENTRICITY_SQUARED) / w_squared**1.5
    return _WGS84_RADIUS * math.radians(math.hypot(east, north))
