"""Recognises the header of a table, in Dutch or English, with its units."""

import re
import unicodedata
from collections.abc import Collection
from dataclasses import dataclass, replace

from reportgen.reading.raw import Place, normal_key, refuse
from reportgen.reading.sheets import Grid
from reportgen.units import find_unit

_SYNONYMS = {
    "flow": "debiet capaciteit volumestroom q flow_rate",
    "head": "opvoerhoogte drukhoogte stijghoogte h",
    "efficiency": "rendement η eta",
    "npsh": "npshr npsh_r",
    "distance": "afstand x",
    "elevation": "hoogte hoogteligging maaiveld maaiveldhoogte peil niveau height level z",
    "velocity": "snelheid stroomsnelheid v",
    "pressure": "druk p",
    "outlet_pressure": "einddruk uitlaatdruk",
    "dry_matter": "droge_stof drogestof drogestofgehalte droge_stofgehalte droge_stof_gehalte ds solids",
    "temperature": "temperatuur temp temp.",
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


@dataclass(frozen=True)
class Column:
    key: str
    header: str
    unit: str
    shear_rate: str = ""
    is_symbol: bool = False


def column_key(name: str, keys: Collection[str]) -> str | None:
    """The key that a header stands for, in Dutch or English."""
    name = normal_key(unicodedata.normalize("NFKC", name).strip(" :'\u200b\ufeff"))
    if name in keys:
        return name
    return next((key for key in keys if name in _SYNONYMS.get(key, "").split()), None)


def _key_with_symbol(name: str, keys: Collection[str]) -> str | None:
    """As in `Debiet Q`."""
    words, _, symbol = name.rpartition(" ")
    key = column_key(words, keys)
    return key if key == column_key(symbol, keys) else None


def _column(header: str, keys: Collection[str]) -> Column | None:
    header = " ".join(header.split())
    if len(header) > 100:
        return None
    splits = [(header, "")]
    if match := _HEADER.fullmatch(header):
        splits = [(match[1], match[2] or match[3] or "")]
    else:
        for gap in re.finditer(" |(?=%$)", header):
            if find_unit(unit := header[gap.end() :]):
                splits.append((header[: gap.start()].removesuffix(" in").rstrip(","), unit))
    for name, unit in splits:
        if key := column_key(name, keys) or _key_with_symbol(name, keys):
            return Column(key, header, unit, is_symbol=len(name.strip()) == 1)
        if "shear_rate" in keys and (wide := _AT_SHEAR_RATE.fullmatch(name)):
            return Column("viscosity", header, unit, wide[1])
    return None


def find_header(grid: Grid, keys: Collection[str]) -> tuple[int, dict[int, Column]] | None:
    """The first row that names at least two columns; whatever is above it is a title."""
    for start, (_, cells) in enumerate(grid.top):
        columns = {index: column for index, cell in enumerate(cells) if (column := _column(cell, keys))}
        # A survey has X and Y beside its distance: a name goes before a letter.
        named = {column.key for column in columns.values() if not column.is_symbol}
        columns = {index: it for index, it in columns.items() if not (it.is_symbol and it.key in named)}
        if len(columns) >= 2:
            return start, columns
    return None


def refuse_repeats(columns: dict[int, Column], place: Place) -> None:
    seen: dict[tuple[str, str], Column] = {}
    for column in columns.values():
        first = seen.setdefault((column.key, column.shear_rate), column)
        if first is not column:
            raise refuse("input.repeated-column", place, first=first.header, second=column.header)


def is_unit_row(cells: list[str], columns: dict[int, Column]) -> bool:
    texts = [cell.strip("[]() -") for index, cell in enumerate(cells) if index in columns]
    return any(texts) and all(find_unit(text) for text in texts if text)


def with_units(columns: dict[int, Column], cells: list[str], place: Place) -> dict[int, Column]:
    """The columns with the units of the row under the header."""
    completed = dict(columns)
    for index, cell in enumerate(cells):
        if (column := columns.get(index)) and (unit := cell.strip("[]() -")):
            if find_unit(column.unit) not in (None, find_unit(unit)):
                raise refuse("input.two-units", place, column=column.header, unit=unit)
            completed[index] = replace(column, unit=unit)
    return completed
