"""Finds what could tell the series of a table apart: a column, a title, or a label above a column."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

from reportgen.language.terms import squeezed
from reportgen.reading import limits
from reportgen.reading.blocks import SHEET, TITLE
from reportgen.reading.column_names import names_and_units
from reportgen.reading.numbers import as_written, evident_decimal_sign, quantity_in
from reportgen.reading.records import Record
from reportgen.reading.table_kind import Subject, TableKind
from reportgen.units import find_unit

# Under this name, `series` picks one of several series that stand side by side.
SIDE = "column"
_TEMPERATURE = "temperature temperatuur temp t sampletemp sampletemperature temperatur"
_SAMPLE = (
    "sample samplename sampleid monster monsternaam test testname name naam probe specimen material batch"
)
# These are the names of columns that label a series, by their role. `series` accepts the role as a name.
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


class Setting(NamedTuple):
    """A condition of a measurement. A bare figure has its `unit`, and two within the tolerances are one."""

    unit: str
    dimension: str
    absolute_tolerance: float
    relative_tolerance: float


SETTINGS = {
    "temperature": Setting("°C", "temperature", 1.5, 0.0),
    "speed": Setting("rpm", "rotation", 0.0, 0.025),
}


@dataclass(frozen=True)
class Facet:
    """A way to group records into series: `texts` has the label of each record.

    `role` says what the labels are, such as "speed" or "sample". It is empty if that is not known.
    """

    name: str
    unit: str
    role: str
    texts: Sequence[str]
    header: str = ""

    def is_called(self, name: str, subject: Subject) -> bool:
        names = {squeezed(self.name), squeezed(self.header), squeezed(self.role)} - {""}
        return squeezed(name) in names or (bool(self.role) and _role_of(name, subject) == self.role)

    def setting(self, text: str) -> float | None:
        """Return the speed or temperature that a label states, in SI, if this facet is one of those."""
        if not (setting := SETTINGS.get(self.role)):
            return None
        sign = evident_decimal_sign(text)
        if not sign and self.role == "speed" and (mark := re.search("[.,]", text)):
            # In 2.900 rpm the point marks thousands.
            sign = "," if mark[0] == "." else "."
        written = as_written(text, sign)
        unit = written and find_unit(written.unit or self.unit or setting.unit)
        if written and unit and unit.dimension == setting.dimension:
            return unit.to_si(written.number)
        return quantity_in(text, setting.dimension)

    @cached_property
    def groups(self) -> dict[str, list[int]]:
        """Return the positions of each series' records, by its label."""
        series_of = {text: text for text in self.texts}
        # A measured setting wavers a little, so neighbouring values belong to one series.
        settings = sorted((value, text) for text in series_of if (value := self.setting(text)) is not None)
        for (lower, lower_text), (value, text) in pairwise(settings):
            if is_near(self.role, lower, value):
                series_of[text] = series_of[lower_text]
        groups: dict[str, list[int]] = {}
        for position, text in enumerate(self.texts):
            groups.setdefault(series_of[text], []).append(position)
        # The middle record gives the label, as the first may not have settled.
        return {self.texts[positions[len(positions) // 2]]: positions for positions in groups.values()}

    def shown(self, text: str) -> str:
        """Return the label for the user, with its unit if it is a bare number."""
        written = as_written(text)
        unit = self.unit or (SETTINGS[self.role].unit if self.role in SETTINGS else "")
        return f"{text} {unit}" if written and not written.unit and find_unit(unit) else text


def is_near(role: str, value: float, reference: float) -> bool:
    setting = SETTINGS[role]
    return abs(value - reference) <= setting.absolute_tolerance + setting.relative_tolerance * abs(reference)


def facets_of(records: Sequence[Record], kind: TableKind) -> Iterator[Facet]:
    """Yield a facet for series side by side, for each column but x and y, and for each title that varies."""
    if any(sides := [record.side for record in records]):
        yield _facet(SIDE, "", sides, kind.subject)
    headers = dict.fromkeys(record.block.header for record in records)
    measured = {column.header for header in headers for column in header.of(*kind.axes)}
    units = {name: unit for header in headers for name, unit in zip(header.names, header.units, strict=True)}
    for name, unit in units.items():
        if name and name not in measured:
            texts = [record.cell_under(name).strip() for record in records]
            yield _facet(name, unit, _filled_down(texts), kind.subject)
    blocks = dict.fromkeys(record.block for record in records)
    names = dict.fromkeys(name for block in blocks for name in block.titles)
    for name in sorted(names, key=lambda name: name != TITLE)[: limits.TABLE_COLUMNS]:
        if len({block.titles.get(name) for block in blocks}) > 1:
            yield _facet(name, "", [record.block.titles.get(name, "") for record in records], kind.subject)


def settings_in(titles: Mapping[str, str], subject: Subject) -> Iterator[tuple[str, float]]:
    """Yield the role and the SI value of each speed or temperature that the titles state with a unit."""
    for name, text in titles.items():
        facet = _facet(name, "", [text], subject)
        # An instrument lists many settings, so one that has a name must have the right one.
        is_named_right = name in (TITLE, SHEET) or _role_of(facet.name, subject) == facet.role
        if facet.role not in SETTINGS or not is_named_right:
            continue
        has_unit = quantity_in(facet.shown(text) if facet.unit else text, SETTINGS[facet.role].dimension)
        if has_unit and (value := facet.setting(text)) is not None:
            yield facet.role, value


def _facet(header: str, unit: str, texts: Sequence[str], subject: Subject) -> Facet:
    splits = [(name, own_unit or unit) for name, own_unit in names_and_units(header)] or [(header, unit)]
    name, unit = max(splits, key=lambda split: (bool(_role_of(split[0], subject)), bool(find_unit(split[1]))))
    role, known_unit = _role_of(name, subject), find_unit(unit)
    if role in SETTINGS and known_unit and known_unit.dimension != SETTINGS[role].dimension:
        # `t` in seconds is no temperature, and a speed in other units still tells pump curves apart.
        role = "model" if role == "speed" else ""
    return Facet(name, unit, role or _role_from_labels(texts, subject), texts, header)


def _role_of(name: str, subject: Subject) -> str:
    word = squeezed(name)
    return next((role for role, names in _ROLES.get(subject, {}).items() if word in names.split()), "")


def _role_from_labels(texts: Sequence[str], subject: Subject) -> str:
    """Return the role of labels that show it by their unit, such as `2900 rpm`, or else an empty string."""
    labels = list(dict.fromkeys(texts))[:20]
    for role, setting in SETTINGS.items():
        values = (quantity_in(label, setting.dimension) for label in labels)
        if role in _ROLES.get(subject, {}) and None not in values:
            return role
    return ""


def _filled_down(texts: list[str]) -> list[str]:
    """Return the labels with blanks filled from above, if each series is named on its first row only."""
    labels = [text for text in texts if text]
    if not texts[0] or len(set(labels)) < len(labels):
        return texts
    filled: list[str] = []
    for text in texts:
        filled.append(text or filled[-1])
    return filled
