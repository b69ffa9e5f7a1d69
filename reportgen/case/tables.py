"""Finds the table in a CSV file or workbook, and turns it into rows like those written inline."""

import re
import unicodedata
from collections.abc import Collection
from dataclasses import dataclass
from pathlib import Path

from reportgen.case import limits
from reportgen.case.files import Reader
from reportgen.case.numbers import evident_decimal_sign
from reportgen.case.raw import Items, Keys, Place, Scalar, normal_key, refuse
from reportgen.case.sheets import Grid, Number, read_grids, too_large
from reportgen.units import find_unit

_SYNONYMS = {
    "flow": "debiet capaciteit volumestroom q flow_rate",
    "head": "opvoerhoogte drukhoogte stijghoogte h",
    "efficiency": "rendement",
    "npsh": "npshr npsh_r",
    "distance": "afstand x",
    "elevation": "hoogte hoogteligging peil niveau height level z",
    "velocity": "snelheid stroomsnelheid v",
    "pressure": "druk p",
    "outlet_pressure": "einddruk uitlaatdruk",
    "dry_matter": "droge_stof drogestof drogestofgehalte droge_stofgehalte ds solids",
    "temperature": "temperatuur",
    "at": "bij leiding meetpunt",
    "shear_rate": "afschuifsnelheid",
    "shear_stress": "afschuifspanning schuifspanning",
    "viscosity": "viscositeit schijnbare_viscositeit apparent_viscosity",
    "yield_stress": "zwichtspanning",
    "consistency": "consistentie consistentie_index consistentieindex k",
    "flow_index": "stromingsindex n",
    "density": "dichtheid soortelijke_massa",
    "discharge": "afvoer debiet flow q",
    "fraction": "fractie aandeel",
    "result": "resultaat",
    "printed": "gedrukt gepubliceerd",
    "tolerance": "tolerantie",
    "source": "bron",
    "corrected": "gecorrigeerd",
    "reason": "reden",
}
_HEADER = re.compile(r"(.*?)\s*(?:\[(.*)\]|\((.*)\))", re.DOTALL)
# The wide form of a slurry table has a column of viscosities for each shear rate.
_AT_SHEAR_RATE = re.compile(r"(?:viscosity|viscositeit)\s+(?:at|bij)\s+(.+)", re.IGNORECASE)
_TITLE_ROWS = 50


@dataclass(frozen=True)
class _Column:
    key: str
    header: str
    unit: str
    shear_rate: str = ""


def column_key(name: str, keys: Collection[str]) -> str | None:
    """The key that a header stands for, in Dutch or English."""
    name = normal_key(unicodedata.normalize("NFKC", name).strip(" :'\u200b\ufeff"))
    if name in keys:
        return name
    return next((key for key in keys if name in _SYNONYMS.get(key, "").split()), None)


def read_table(reference: Scalar, keys: Collection[str], reader: Reader) -> Items:
    path, content = reader.follow(reference, limits.TABLE_BYTES)
    found = [(grid, *top) for grid in read_grids(path, content) if (top := _find_header(grid, keys))]
    if not found:
        raise refuse("input.no-header", Place(path, 1), keys=list(keys))
    grid, start, columns = max(found, key=lambda each: len(each[2]))
    for other, _, _ in found:
        if other.sheet != grid.sheet:
            reader.remark("input.sheet-ignored", file=path.name, sheet=other.sheet, used=grid.sheet)
    header_number, headers = grid.rows[start]
    body = grid.rows[start + 1 :]
    if len(body) > limits.TABLE_ROWS:
        raise too_large(Place(path, body[limits.TABLE_ROWS][0]))
    _refuse_repeats(columns, Place(path, header_number))
    if body and _is_unit_row(body[0][1], columns):
        units = dict(enumerate(body.pop(0)[1]))
        columns = {
            i: _Column(c.key, c.header, units.get(i, "").strip("[]() ") or c.unit, c.shear_rate)
            for i, c in columns.items()
        }
    ignored = sorted(
        {i for _, cells in body for i, cell in enumerate(cells) if cell.strip()} - columns.keys()
    )
    for index in ignored:
        header = headers[index].strip() if index < len(headers) else ""
        if not header and grid.delimiter == "," and index >= len(headers):
            number = next(number for number, cells in body if len(cells) > len(headers))
            raise refuse("input.split-cells", Place(path, number))
        reader.remark("input.column-ignored", file=path.name, column=header or index + 1)
    sign = _decimal_sign(grid, body, columns)
    rows = (row for number, cells in body for row in _rows(path, number, cells, columns, sign))
    return Items(Place(path, header_number), rows)


def _column(header: str, keys: Collection[str]) -> _Column | None:
    header = " ".join(header.split())
    if len(header) > 100:
        return None
    splits = [(header, "")]
    if match := _HEADER.fullmatch(header):
        splits = [(match[1], match[2] or match[3] or "")]
    elif " " in header and find_unit(header.rpartition(" ")[2]):
        name, _, unit = header.rpartition(" ")
        splits.append((name.removesuffix(" in").rstrip(","), unit))
    for name, unit in splits:
        if key := column_key(name, keys):
            return _Column(key, header, unit)
        if "shear_rate" in keys and (wide := _AT_SHEAR_RATE.fullmatch(name)):
            return _Column("viscosity", header, unit, wide[1])
    return None


def _find_header(grid: Grid, keys: Collection[str]) -> tuple[int, dict[int, _Column]] | None:
    """The first row that names at least two columns; whatever is above it is a title."""
    for start, (_, cells) in enumerate(grid.rows[:_TITLE_ROWS]):
        columns = {index: column for index, cell in enumerate(cells) if (column := _column(cell, keys))}
        if len(columns) >= 2:
            return start, columns
    return None


def _refuse_repeats(columns: dict[int, _Column], place: Place) -> None:
    seen: dict[tuple[str, str], _Column] = {}
    for column in columns.values():
        first = seen.setdefault((column.key, column.shear_rate), column)
        if first is not column:
            raise refuse("input.repeated-column", place, first=first.header, second=column.header)


def _is_unit_row(cells: list[str], columns: dict[int, _Column]) -> bool:
    texts = [cell.strip("[]() -") for index, cell in enumerate(cells) if index in columns]
    return any(texts) and all(find_unit(text) for text in texts if text)


def _decimal_sign(grid: Grid, body: list[tuple[int, list[str]]], columns: dict[int, _Column]) -> str:
    """The sign that the table's own numbers show, which settles cells like 1.500."""
    cells = (
        cell for _, row in body for i, cell in enumerate(row) if i in columns and not isinstance(cell, Number)
    )
    signs = {evident_decimal_sign(cell) for cell in cells} - {""}
    return signs.pop() if len(signs) == 1 else ""


def _rows(path: Path, number: int, cells: list[str], columns: dict[int, _Column], sign: str) -> list[Keys]:
    """One row, or in the wide form one for each viscosity."""
    shared, wide = Keys(Place(path, number)), []
    for index, column in columns.items():
        cell = cells[index] if index < len(cells) else ""
        place = Place(path, number, column.header)
        value = Scalar(cell.strip(), place, column.unit, "." if isinstance(cell, Number) else sign)
        if not column.shear_rate:
            shared.put(column.key, value, place)
        elif value:
            wide.append(Keys(shared.place))
            wide[-1].put("viscosity", value, place)
            wide[-1].put("shear_rate", Scalar(column.shear_rate, place, "1/s"), place)
    for row in wide:
        row.inherit(shared)
    return wide or ([shared] if any(shared.values()) else [])
