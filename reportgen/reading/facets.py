"""What can tell the series of a table apart: a column, the titles above its blocks, or their number."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

from reportgen.language.terms import squeezed
from reportgen.reading import limits
from reportgen.reading.blocks import SHEET, TITLE
from reportgen.reading.column_names import names_and_units
from reportgen.reading.grid import cell_at
from reportgen.reading.numbers import as_written, evident_decimal_sign, quantity_in
from reportgen.reading.records import Record
from reportgen.reading.table_kind import Subject, TableKind
from reportgen.units import find_unit

SIDE = "column"
_TEMPERATURE = "temperature temperatuur temp t sampletemp sampletemperature temperatur"
_SAMPLE = (
    "sample samplename sampleid monster monsternaam test testname name naam probe specimen material batch"
)
# Columns that name a series, by what they are called in `series`.
_ROLES: dict[Subject, dict[str, str]] = {
    "rheogram": {
        "temperature": _TEMPERATURE,
        "sample": f"{_SAMPLE} slurry mest",
        "dry_matter": "drymatter drogestof ds solids ts",
        "sweep": """sweep interval step stap segment seg run cycle cyclus replicate rep repeat herhaling
            direction richting ramp""",
    },
    "curve": {
        "speed": "speed toerental rpm tpm n omwmin pumpspeed drehzahl",
        "impeller": "impeller waaier impellerdiameter waaierdiameter diameter trim d d2 laufrad",
        "model": "model type pump pomp pumptype pomptype curve stages frequency frequentie hz",
    },
    "profile": {"track": "track route trace line lijn leiding profile profiel transect variant"},
    "log": {"sensor": "sensor device logger channel kanaal"},
    "slurries": {"temperature": _TEMPERATURE, "animal": "animal diersoort dier slurry mest mestsoort soort"},
}
# The unit of a bare figure, and how far apart two lie that are still one setting: in K, or as a share.
SETTINGS = {"temperature": ("°C", 1.5, 0.0), "speed": ("rpm", 0.0, 0.025)}
_DIMENSIONS = {"temperature": "temperature", "speed": "rotation"}


@dataclass(frozen=True)
class Facet:
    """`texts` has one for each record. `role` is known for the usual ones."""

    name: str
    unit: str
    role: str
    texts: Sequence[str]
    header: str = ""

    def is_called(self, name: str, subject: Subject) -> bool:
        own = map(squeezed, (self.name, self.header, self.role))
        return squeezed(name) in set(own) - {""} or (bool(self.role) and role_of(name, subject) == self.role)

    def setting(self, text: str) -> float | None:
        """A speed or a temperature, in SI."""
        if self.role not in SETTINGS:
            return None
        written = as_written(text, evident_decimal_sign(text) or _grouped(text, self.role))
        unit = written and find_unit(written[1] or self.unit or SETTINGS[self.role][0])
        if written and unit and unit.dimension == _DIMENSIONS[self.role]:
            return unit.to_si(written[0])
        return quantity_in(text, _DIMENSIONS[self.role])

    @cached_property
    def groups(self) -> dict[str, list[int]]:
        """The positions of each series' records, under its label. A measured setting wavers a little."""
        distinct = list(dict.fromkeys(self.texts))
        label = {text: text for text in distinct}
        settings = sorted((value, text) for text in distinct if (value := self.setting(text)) is not None)
        for (before, earlier), (value, text) in pairwise(settings):
            label[text] = label[earlier] if is_near(self.role, before, value) else text
        found: dict[str, list[int]] = {}
        for position, text in enumerate(self.texts):
            found.setdefault(label[text], []).append(position)
        # The middle one stands for its series, as the first may not have settled.
        return {self.texts[it[len(it) // 2]]: it for it in found.values()}

    def shown(self, text: str) -> str:
        written = as_written(text)
        unit = self.unit or (SETTINGS[self.role][0] if self.role in SETTINGS else "")
        return f"{text} {unit}" if written and not written[1] and find_unit(unit) else text


def _grouped(text: str, role: str) -> str:
    """No pump runs at 2.900 rpm with a decimal point."""
    return {".": ",", ",": "."}.get(re.sub(r"[^.,]", "", text)[:1], "") if role == "speed" else ""


def is_near(role: str, first: float, second: float) -> bool:
    _, apart, share = SETTINGS[role]
    return abs(first - second) <= apart + share * abs(second)


def role_of(name: str, subject: Subject) -> str:
    word = squeezed(name)
    return next((role for role, names in _ROLES.get(subject, {}).items() if word in names.split()), "")


def facet(header: str, unit: str, texts: Sequence[str], subject: Subject) -> Facet:
    splits = [(name, own or unit) for name, own in names_and_units(header)] or [(header, unit)]
    name, unit = max(splits, key=lambda it: (bool(role_of(it[0], subject)), bool(find_unit(it[1]))))
    role, known = role_of(name, subject), find_unit(unit)
    if role in SETTINGS and known and known.dimension != _DIMENSIONS[role]:
        # `t` in seconds is no temperature.
        role = "model" if role == "speed" else ""
    return Facet(name, unit, role or _setting_shown(texts, subject), texts, header)


def _setting_shown(texts: Sequence[str], subject: Subject) -> str:
    """Labels such as `2900 rpm` say themselves what they are."""
    roles = [role for role in SETTINGS if role in _ROLES.get(subject, {})]
    labels = list(dict.fromkeys(texts))[:20]
    return next((it for it in roles if all(quantity_in(x, _DIMENSIONS[it]) is not None for x in labels)), "")


def settings_in(titles: Mapping[str, str], subject: Subject) -> Iterator[tuple[str, float]]:
    """The speed or temperature that a title states. Among an instrument's settings it must be called so."""
    for name, text in titles.items():
        found = facet(name, "", [text], subject)
        is_named = name in (TITLE, SHEET) or role_of(found.name, subject) == found.role
        has_unit = found.role in SETTINGS and quantity_in(
            found.shown(text) if found.unit else text, _DIMENSIONS[found.role]
        )
        if is_named and has_unit and (value := found.setting(text)) is not None:
            yield found.role, value


def facets_of(records: Sequence[Record], kind: TableKind) -> Iterator[Facet]:
    if any(sides := [record.side for record in records]):
        yield facet(SIDE, "", sides, kind.subject)
    headers = dict.fromkeys(record.block.header for record in records)
    places = {it: {name: index for index, name in reversed(list(enumerate(it.names)))} for it in headers}
    measured = {column.header for it in headers for column in it.of(*kind.along, *kind.values)}
    units = {name: unit for it in headers for name, unit in zip(it.names, it.units, strict=True)}
    for name in (name for name in units if name and name not in measured):
        indexes = {header: places[header].get(name, limits.TABLE_COLUMNS) for header in headers}
        texts = [cell_at(it.cells, indexes[it.block.header]).strip() for it in records]
        yield facet(name, units[name], _filled_down(texts), kind.subject)
    blocks = dict.fromkeys(record.block for record in records)
    names = dict.fromkeys(name for block in blocks for name in block.titles)
    for name in sorted(names, key=lambda it: it != TITLE)[: limits.TABLE_COLUMNS] if len(blocks) > 1 else ():
        if len({block.titles.get(name) for block in blocks}) > 1:
            yield facet(name, "", [record.block.titles.get(name, "") for record in records], kind.subject)


def _filled_down(texts: list[str]) -> list[str]:
    """People write a series' name only on its first row."""
    written = [text for text in texts if text]
    if not texts[0] or len(set(written)) < len(written):
        return texts
    last = ""
    return [last := text or last for text in texts]
