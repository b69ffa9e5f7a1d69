"""Picks one series from a table that holds several, or refuses it with the choices."""

import json
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from itertools import pairwise
from typing import NamedTuple

from reportgen.messages import Message, some
from reportgen.reading.facets import SETTINGS, SIDE, Facet, facets_of, is_near, settings_in
from reportgen.reading.notes import Notes
from reportgen.reading.numbers import as_written
from reportgen.reading.overlap import Points, are_apart, points_of, runs, taking_turns, turns
from reportgen.reading.raw import Place, Refusal, Scalar, refuse
from reportgen.reading.records import Record
from reportgen.reading.screening import without_preparation
from reportgen.reading.survey import has_coordinates
from reportgen.reading.table_kind import TableKind
from reportgen.units import find_unit

BLOCK = "block"
# In K, and as a share: a table of one series that lies further from the case is remarked on.
_WORTH_TELLING = {"temperature": 3.0, "speed": 0.05}


@dataclass(frozen=True)
class Wishes:
    """`series` is what the case asks in so many words, and `settings` its speed or temperature, in SI.

    The speed `is_running_speed` if the curve need not have it, and is scaled to it.
    """

    series: Mapping[str, Scalar] = field(default_factory=dict)
    settings: Mapping[str, float] = field(default_factory=dict)
    is_running_speed: bool = False


class Label(NamedTuple):
    """A column, or a title, by which a series was told from the others."""

    header: str
    unit: str
    role: str


class Chooser:
    """Afterwards `settings` has the speed or temperature of what is left, and `used` the headers read.

    `labels` has for each record what it would take to pick it again.
    """

    def __init__(self, kind: TableKind, wishes: Wishes, place: Place, notes: Notes) -> None:
        self.kind, self.wishes, self.place, self.notes = kind, wishes, place, notes
        self.settings: dict[str, float] = {}
        self.used: set[str] = set()
        self.labels: dict[Record, dict[Label, str]] = {}
        self.has_chosen = False
        self._last: tuple[list[Record], Points] | None = None

    def choose(self, records: list[Record]) -> list[Record]:
        if not records:
            return records
        for name, wanted in sorted(self.wishes.series.items(), key=lambda it: it[0] == BLOCK):
            records = self._asked(records, name, wanted)
        if self.kind.subject == "other":
            return records
        for role, value in self.wishes.settings.items():
            records = self._by_setting(records, role, value)
        if self.kind.subject == "rheogram" and BLOCK not in self.wishes.series:
            records = without_preparation(records, facets_of(records, self.kind), self.notes)
        self._refuse_several(records, list(facets_of(records, self.kind)))
        for role, value in settings_in(records[0].block.titles, self.kind.subject):
            self._note_setting(role, value)
        return records

    def _asked(self, records: list[Record], name: str, wanted: Scalar) -> list[Record]:
        facets = list(facets_of(records, self.kind))
        facets += [self._blocks(records)] if self.kind.along else []
        facet = next((it for it in facets if it.is_called(name, self.kind.subject)), None)
        if not facet:
            names = [it.name for it in facets if len(it.groups) > 1] or [it.name for it in facets]
            raise refuse("input.series-column", wanted.place, name=name, names=some(names))
        labels = [text for text in facet.groups if text.casefold() == wanted.casefold()]
        labels = labels or [text for text in facet.groups if _matches(facet, text, wanted)]
        if not labels:
            choices = some([facet.shown(text) for text in facet.groups if text])
            raise refuse(
                "input.series-value", wanted.place, name=facet.name, value=str(wanted), choices=choices
            )
        for record in records:
            # A column that names the line in a log names no pipe in it.
            if record.keys.has("at") and record.keys["at"].place.column == facet.header:
                del record.keys["at"]
        return self._take(records, facet, labels)

    def _by_setting(self, records: list[Record], role: str, value: float) -> list[Record]:
        for facet in (it for it in facets_of(records, self.kind) if it.role == role):
            settings = {text: it for text in facet.groups if (it := facet.setting(text)) is not None}
            near = [text for text, it in settings.items() if is_near(role, it, value)]
            if self.kind.subject == "slurries" and not self._are_several(facet, records, True):
                continue
            if len(facet.groups) > 1 and near and len(facet.groups[near[0]]) > 1:
                return self._take(records, facet, [min(near, key=lambda it: abs(settings[it] - value))])
        return records

    def _take(self, records: list[Record], facet: Facet, labels: Sequence[str]) -> list[Record]:
        self.used.add(facet.header)
        self._label(records, facet)
        self.has_chosen = True
        self._note_setting(facet.role, facet.setting(labels[0]))
        kept = [records[it] for it in sorted(it for text in labels for it in facet.groups[text])]
        if others := [facet.shown(text) for text in facet.groups if text not in labels]:
            label = facet.shown(labels[0])
            self.notes.remark("input.series-chosen", name=facet.name, label=label, others=some(others))
        return kept

    def _label(self, records: list[Record], facet: Facet) -> None:
        label = Label(facet.header or facet.name, facet.unit, facet.role)
        for record, text in zip(records, facet.texts, strict=True):
            self.labels.setdefault(record, {})[label] = text

    def _blocks(self, records: list[Record]) -> Facet:
        """Numbers the stretches of rows. A sweep and its way back are one."""
        if self.kind.subject == "rheogram" and (count := taking_turns(self._points(records))) > 1:
            return Facet(BLOCK, "", "sweep", [str(it % count + 1) for it in range(len(records))])
        breaks = {it for it, pair in enumerate(pairwise(records), 1) if pair[0].block is not pair[1].block}
        stretches = runs(points := self._points(records), breaks)
        texts, number, before = [], 0, None
        for stretch in stretches:
            here = points.part(stretch)
            is_return = self.kind.subject == "rheogram" and before and here.steps > 1 and turns(before, here)
            number += not is_return
            texts += [str(number)] * len(stretch)
            before = None if is_return or here.steps < 2 else here
        return Facet(BLOCK, "", "", texts)

    def _are_several(self, facet: Facet, records: list[Record], is_labelled: bool) -> bool:
        groups = [it for it in facet.groups.values() if len(it) > (self.kind.subject != "slurries")]
        if len(groups) < 2 or facet.role == "animal" or (is_labelled and has_coordinates(records, self.kind)):
            return len(groups) > 1
        points = self._points(records)
        return are_apart(
            [points.part(it) for it in groups[:50]], self.kind, is_labelled, facet.role == "sweep"
        )

    def _points(self, records: list[Record]) -> Points:
        if not self._last or self._last[0] is not records:
            self._last = records, points_of(records, self.kind)
        return self._last[1]

    def _refuse_several(self, records: list[Record], facets: list[Facet]) -> None:
        for facet in facets:
            is_side = facet.name == SIDE and len(facet.groups) > 1
            if is_side or (facet.role and self._are_several(facet, records, facet.role != "sweep")):
                raise self._choices(facet, records)
            if facet.role == "sweep" and len(facet.groups) > 1:
                self._label(records, facet)
            if len(facet.groups) == 1 and (value := facet.setting(*facet.groups)) is not None:
                self.used.add(facet.header)
                self._label(records, facet)
                self._note_setting(facet.role, value)
        if self.kind.subject not in ("rheogram", "curve", "profile") or has_coordinates(records, self.kind):
            return
        blocks = self._blocks(records)
        tables = Facet(BLOCK, "", "", [f"{len(it.block.header.names)} {sorted(it.keys)}" for it in records])
        if self._are_several(tables, records, True):
            raise self._choices(blocks, records)
        has_sweeps = any(it.role == "sweep" and len(it.groups) > 1 for it in facets)
        for facet in [] if has_sweeps else [*(it for it in facets if not it.role), blocks]:
            if _has_long_groups(facet) and self._are_several(facet, records, False):
                raise self._choices(facet, records)
        if self.kind.subject == "rheogram":
            points = self._points(records)
            count = sum(points.part(it).steps > 2 for it in runs(points, set())) * taking_turns(points)
            if count > 1 and _has_long_groups(blocks):
                self.notes.remark("input.sweeps", count=count)

    def _note_setting(self, role: str, value: float | None) -> None:
        if role in self.settings or value is None:
            return
        self.settings[role] = value
        wished = value if self.wishes.is_running_speed else self.wishes.settings.get(role, value)
        if abs(value - wished) > _WORTH_TELLING[role] * (wished if role == "speed" else 1):
            if role == "speed" and self.has_chosen:
                raise refuse("input.series-speed", self.place, speed=value)
            self.notes.remark(f"input.other-{role}", measured=value, wished=wished)

    def _choices(self, facet: Facet, records: list[Record]) -> Refusal:
        groups = {text: it for text, it in facet.groups.items() if text and len(it) > 1}
        if len(groups) < 2 and facet.name not in (BLOCK, SIDE):
            return self._choices(self._blocks(records), records)
        groups = groups or facet.groups
        choices: list[Message | str] = [facet.shown(text) for text in groups]
        if facet.name == BLOCK:
            choices = [
                Message("input.block", number=text, row=records[it[0]].number) for text, it in groups.items()
            ]
        asked = {**self.wishes.series, facet.name: facet.shown(next(iter(groups)))}
        example = ", ".join(f"{_quoted(name)}: {_quoted(text)}" for name, text in asked.items())
        code = f"input.several-series.{facet.role}" if facet.role in SETTINGS else "input.several-series"
        return refuse(code, self.place, name=facet.name, choices=some(choices), example=f"{{{example}}}")


def _has_long_groups(facet: Facet) -> bool:
    """Rows in no order fall into short stretches, as do those of a column that is measured."""
    return sum(len(it) for it in facet.groups.values() if len(it) > 2) > 0.85 * len(facet.texts)


def _quoted(text: str) -> str:
    return text if re.fullmatch(r"\w[\w .°/%-]*", text) else json.dumps(text, ensure_ascii=False)


def _matches(facet: Facet, text: str, wanted: str) -> bool:
    if " ".join(text.casefold().split()) == " ".join(wanted.casefold().split()):
        return True
    if (own := facet.setting(text)) is not None and (value := facet.setting(wanted)) is not None:
        return is_near(facet.role, own, value)
    first, second = as_written(text), as_written(wanted)
    if not first or not second:
        return False
    units = [find_unit(spelling or facet.unit) for spelling in (first[1], second[1] or first[1])]
    if units[0] and units[1]:
        return units[0].to_si(first[0]) == units[1].to_si(second[0])
    return first[0] == second[0] and (
        not second[1] or (not first[1] and not facet.unit) or second[1] == facet.unit
    )
