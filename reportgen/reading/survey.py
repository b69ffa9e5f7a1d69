"""Gives each point of a surveyed route its distance from the start."""

import math
import re
import statistics
from dataclasses import replace
from itertools import pairwise

import numpy as np

from reportgen.formula.formula import Array
from reportgen.messages import spans
from reportgen.reading.blocks import Block
from reportgen.reading.grid import Grid
from reportgen.reading.notes import Notes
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
# Of WGS 84.
_RADIUS, _ECCENTRICITY_SQUARED = 6378137.0, 6.69438e-3
# Our own choices, in m. A receiver wanders this far while it stands still, and its heights this much
# between points that follow each other closely.
_WANDER, _CLOSE, _RIPPLE = 5.0, 20.0, 1.5
# In m: a riser's top needs a distance of its own.
_LEAST_STEP = 1e-3
# A leg that was measured along the ground lies within this share of what its coordinates give.
_SAME_LEG, _LEGS_COMPARED = 0.05, 20


def has_coordinates(records: list[Record], kind: TableKind) -> bool:
    return kind.subject == "profile" and bool(records) and "distance" not in records[0].keys


def without_leg_lengths(grid: Grid, block: Block, kind: TableKind) -> Block:
    """A distance that counts from the point before, or to the next, gives way to the coordinates."""
    header = block.header
    if not header.passed_over:
        return block
    whole = replace(header, columns=header.columns + header.passed_over)
    records = read_records(grid, [Block(whole, {}, block.rows[:_LEGS_COMPARED])], kind)
    if not _gives_legs(records):
        return block
    columns = sorted((it for it in whole.columns if it.key != "distance"), key=lambda it: it.index)
    return replace(block, header=replace(header, columns=tuple(columns)))


def _gives_legs(records: list[Record]) -> bool:
    """An empty column is as good as none. Rows with a gap have no say."""
    if not any(record.keys.has("distance") for record in records):
        return bool(records)
    pair = _pair_of(records)
    given, *places = np.array([list(map(it.value, ("distance", *pair))) for it in records], dtype=float).T
    measure = _on_the_globe if _are_in_degrees(records) else math.dist
    legs = np.array([measure(*ends) for ends in pairwise(np.transpose(places).tolist())])
    for own in (given[1:], given[:-1]):
        known = np.isfinite(own + legs)
        if known.sum() > 1 and np.allclose(own[known], legs[known], rtol=_SAME_LEG, atol=0.5):
            return True
    return False


def separate_risers(records: list[Record], notes: Notes) -> None:
    """Two heights at one distance are a riser, unless they are so common as to be two series."""
    points = [(it.value("distance"), it.value("elevation")) for it in records]
    distances = [distance for distance, _ in points if distance is not None]
    tops = [it for it, (a, b) in enumerate(pairwise(points), 1) if a[0] == b[0] and a[1] != b[1]]
    is_in_order = len(distances) == len(points) and distances == sorted(distances)
    steps = len(set(distances)) - 1
    if not tops or not is_in_order or not steps or len(tops) > max(2, steps / 2):
        return
    for count, index in enumerate(tops, 1):
        _put_distance(records[index], distances[index] + count * _LEAST_STEP, "distance")
    notes.remark("input.risers", rows=spans(records[index].number for index in tops))


def _pair_of(records: list[Record]) -> tuple[str, str]:
    return ("longitude", "latitude") if "latitude" in records[0].keys else ("easting", "northing")


def _put_distance(record: Record, distance: float, *instead_of: str) -> None:
    where = record.keys[instead_of[0]].place
    for key in instead_of:
        del record.keys[key]
    record.keys.put("distance", Scalar(f"{distance:.4f}", where, "m", "."), where)


def with_distances(records: list[Record], notes: Notes) -> tuple[list[Record], bool]:
    """The points that have a place, and whether it is one by satellite. Each gets its `distance`."""
    pair = _pair_of(records)

    def has_place(record: Record) -> bool:
        """A receiver without a fix writes two zeros."""
        return all(map(record.keys.has, pair)) and ("easting" in pair or any(map(record.value, pair)))

    notes.left_out("gaps", [it.number for it in records if not has_place(it)])
    records = list(filter(has_place, records))
    if not records:
        return [], False
    in_degrees = _are_in_degrees(records)
    measures = ("longitude", "latitude") if in_degrees else pair
    for key in () if _hints_at_feet(records[0]) else ("elevation", *(() if in_degrees else pair)):
        if unitless := [it.keys[key] for it in records if it.keys[key] and not it.keys[key].unit]:
            for cell in unitless:
                cell.unit = "m"
            notes.remark("input.taken-as-metres")
    places = [
        [_read(COORDINATES[it], record.keys[key]) for key, it in zip(pair, measures, strict=True)]
        for record in records
    ]
    kept: list[Record] = []
    distance, last = 0.0, places[0]
    for record, place in zip(records, places, strict=True):
        step = _on_the_globe(last, place) if in_degrees else math.dist(last, place)
        if kept and in_degrees and step < _WANDER and record is not records[-1]:
            continue
        distance, last = distance + (max(step, _LEAST_STEP) if kept else 0.0), place
        _put_distance(record, distance, *pair)
        kept.append(record)
    notes.remark(
        "input.satellite" if in_degrees else "input.coordinates", count=len(records), length=distance
    )
    return kept, in_degrees


def without_ripple(records: list[Record], notes: Notes) -> list[Record]:
    """Of a dense track. Its ends and its highest and lowest points stay as they are."""
    points = [(it.value("distance") or 0.0, it.value("elevation")) for it in records]
    steps = [b[0] - a[0] for a, b in pairwise(points)]
    if len(steps) < 10 or statistics.median(steps) > _CLOSE or any(z is None for _, z in points):
        return records
    kept = _outline(*np.array(points).T)
    if len(kept) < len(records):
        notes.remark("input.ripple", ripple=_RIPPLE, count=len(kept))
    return [records[index] for index in kept]


def _outline(x: Array, z: Array) -> list[int]:
    """After Douglas and Peucker, by height."""
    kept = {0, int(z.argmax()), int(z.argmin()), len(x) - 1}
    stretches = list(pairwise(sorted(kept)))
    while stretches:
        start, end = stretches.pop()
        off = np.abs(z[start:end] - np.interp(x[start:end], x[[start, end]], z[[start, end]]))
        if off.max() > _RIPPLE:
            kept.add(middle := start + int(off.argmax()))
            stretches += [(start, middle), (middle, end)]
    return sorted(kept)


def _hints_at_feet(record: Record) -> bool:
    texts = (*record.block.titles.values(), *(cell.unit for cell in record.keys.values()))
    return any(re.search(r"\b(?:ft|feet|foot|voet)\b", text, re.IGNORECASE) for text in texts)


def _read(measure: Measure, cell: Scalar) -> float:
    try:
        return measure.read(cell)
    except Refusal as refusal:
        raise Refusal(*(replace(it, place=cell.place, seen=str(cell)) for it in refusal.findings)) from None


def _are_in_degrees(records: list[Record]) -> bool:
    """Mapping programs call longitude and latitude X and Y too. As metres they would span next to nothing."""
    if "latitude" in records[0].keys:
        return True
    for key, most in (("easting", 180), ("northing", 90)):
        cells = [record.keys[key] for record in records]
        numbers = [found[0] for cell in cells if (found := as_written(cell, cell.decimal_sign))]
        if cells[0].unit or not numbers or max(map(abs, numbers)) > most or max(numbers) - min(numbers) > 0.5:
            return False
    return True


def _on_the_globe(first: list[float], second: list[float]) -> float:
    """Points of a route lie so close that the ground between them is flat."""
    latitude = math.radians(first[1] + second[1]) / 2
    squash = 1 - _ECCENTRICITY_SQUARED * math.sin(latitude) ** 2
    east = math.remainder(second[0] - first[0], 360) * math.cos(latitude) / squash**0.5
    north = (second[1] - first[1]) * (1 - _ECCENTRICITY_SQUARED) / squash**1.5
    return _RADIUS * math.radians(math.hypot(east, north))
