"""Picks one series from a table that holds several, or refuses the table and lists the choices."""

import json
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from itertools import pairwise
from typing import NamedTuple

from reportgen.messages import Message, some
from reportgen.reading import overlap
from reportgen.reading.facets import SETTINGS, SIDE, Facet, facets_of, is_near, settings_in
from reportgen.reading.files import Notes
from reportgen.reading.numbers import as_written
from reportgen.reading.overlap import Points
from reportgen.reading.raw import Place, Refusal, Scalar
from reportgen.reading.records import Record
from reportgen.reading.screening import without_preparation
from reportgen.reading.survey import has_coordinates
from reportgen.reading.table_kind import TableKind
from reportgen.units import find_unit

# Under this name, `series` picks a stretch of rows by its number.
BLOCK = "block"
# A table gets a remark if its temperature (in K) or its speed (as a share) is further from the case's.
_NOTABLE_DIFFERENCE = {"temperature": 3.0, "speed": 0.05}
_MAX_GROUPS = 50


@dataclass(frozen=True)
class SeriesCriteria:
    """What a case says about the series that it needs from a table.

    `series` is the case's key of that name, and `settings` has its speed or temperature in SI. If the speed
    `is_running_speed`, the curve may be for another speed, and is then scaled.
    """

    series: Mapping[str, Scalar] = field(default_factory=dict)
    settings: Mapping[str, float] = field(default_factory=dict)
    is_running_speed: bool = False


class Label(NamedTuple):
    """A column or a title by which a series was told from the others."""

    header: str
    unit: str
    role: str


class SeriesRefusal(Refusal):
    """The refusal of a sound table, which the case's `series`, speed or temperature can mend."""


def no_such_series(name: str, wanted: Scalar, choices: list[object]) -> SeriesRefusal:
    return SeriesRefusal.of("input.series-value", wanted.place, name=name, value=str(wanted), choices=choices)


class SeriesPicker:
    """The picker of one series from the records of a table.

    After `pick`, `settings` has the speed or temperature of that series, and `used_headers` the columns that
    identified it. `labels` has for each record what it would take to pick it again.
    """

    def __init__(self, kind: TableKind, criteria: SeriesCriteria, place: Place, notes: Notes) -> None:
        self.kind, self.criteria, self.place, self.notes = kind, criteria, place, notes
        self.settings: dict[str, float] = {}
        self.used_headers: set[str] = set()
        self.labels: dict[Record, dict[Label, str]] = {}
        self.has_chosen = False
        self._records: list[Record] = []
        self._cached_points: Points | None = None

    def pick(self, records: list[Record]) -> list[Record]:
        """Return the records of one series. Raise a `Refusal` if it is not clear which."""
        if not records:
            return records
        self._keep(records)
        # Blocks are numbered among the records that the other criteria leave, so they come last.
        for name in sorted(self.criteria.series, key=lambda name: name == BLOCK):
            self._pick_by_name(name, self.criteria.series[name])
        if self.kind.subject == "other":
            return self._records
        for role, value in self.criteria.settings.items():
            self._pick_by_setting(role, value)
        if self.kind.subject == "rheogram" and BLOCK not in self.criteria.series:
            self._keep(without_preparation(self._records, self._facets(), self.notes))
        facets = self._facets()
        self._refuse_labelled_series(facets)
        is_curve = self.kind.subject in ("rheogram", "curve", "profile")
        if is_curve and not has_coordinates(self._records, self.kind):
            self._refuse_unlabelled_series(facets)
        for role, value in settings_in(self._records[0].block.titles, self.kind.subject):
            self._note_setting(role, value)
        return self._records

    def _keep(self, records: list[Record]) -> None:
        self._records, self._cached_points = records, None

    def _points(self) -> Points:
        self._cached_points = self._cached_points or overlap.points_of(self._records, self.kind)
        return self._cached_points

    def _facets(self) -> list[Facet]:
        return list(facets_of(self._records, self.kind))

    def _pick_by_name(self, name: str, wanted: Scalar) -> None:
        facets = self._facets() + ([self._block_facet()] if self.kind.along else [])
        facet = next((facet for facet in facets if facet.is_called(name, self.kind.subject)), None)
        if not facet:
            varying = [other for other in facets if len(other.groups) > 1]
            names = some([other.name for other in varying or facets])
            raise SeriesRefusal.of("input.series-column", wanted.place, name=name, names=names)
        labels = [label for label in facet.groups if label.casefold() == wanted.casefold()]
        labels = labels or [label for label in facet.groups if _means_the_same(facet, label, wanted)]
        if not labels:
            choices = some([facet.shown(label) for label in facet.groups if label])
            raise no_such_series(facet.name, wanted, choices)
        for record in self._records:
            # A column that picks the line from a log does not name a pipe in that line.
            if record.keys.has("at") and record.keys["at"].place.column == facet.header:
                del record.keys["at"]
        self._choose(facet, labels)

    def _pick_by_setting(self, role: str, wanted: float) -> None:
        for facet in self._facets():
            if facet.role != role or len(facet.groups) < 2:
                continue
            if self.kind.subject == "slurries" and not self._separates(facet, is_labelled=True):
                continue
            values = {label: value for label in facet.groups if (value := facet.setting(label)) is not None}
            near = [label for label, value in values.items() if is_near(role, value, wanted)]
            if near and len(facet.groups[near[0]]) > 1:
                self._choose(facet, [min(near, key=lambda label: abs(values[label] - wanted))])
                return

    def _choose(self, facet: Facet, labels: Sequence[str]) -> None:
        """Keep only the records that have one of these labels."""
        self.has_chosen = True
        self._note_identity(facet, labels[0])
        if others := [facet.shown(label) for label in facet.groups if label not in labels]:
            choice = {"name": facet.name, "label": facet.shown(labels[0])}
            self.notes.chosen("input.series-chosen", "pdf.series-used", choice, others=some(others))
        positions = sorted(position for label in labels for position in facet.groups[label])
        self._keep([self._records[position] for position in positions])

    def _note_identity(self, facet: Facet, label: str) -> None:
        self.used_headers.add(facet.header)
        self._note_labels(facet)
        self._note_setting(facet.role, facet.setting(label))

    def _note_labels(self, facet: Facet) -> None:
        label = Label(facet.header or facet.name, facet.unit, facet.role)
        for record, text in zip(self._records, facet.texts, strict=True):
            self.labels.setdefault(record, {})[label] = text

    def _note_setting(self, role: str, value: float | None) -> None:
        if role in self.settings or value is None:
            return
        self.settings[role] = value
        wanted = value if self.criteria.is_running_speed else self.criteria.settings.get(role, value)
        if abs(value - wanted) > _NOTABLE_DIFFERENCE[role] * (wanted if role == "speed" else 1):
            if role == "speed" and self.has_chosen:
                raise SeriesRefusal.of("input.series-speed", self.place, speed=value)
            self.notes.remark(f"input.other-{role}", measured=value, wished=wanted)

    def _block_facet(self) -> Facet:
        """Return a facet that numbers the stretches of rows. A sweep and its way back get one number."""
        records, points, is_rheogram = self._records, self._points(), self.kind.subject == "rheogram"
        if is_rheogram and (count := overlap.interleaved_count(points)) > 1:
            return Facet(BLOCK, "", "sweep", [str(position % count + 1) for position in range(len(records))])
        neighbours = enumerate(pairwise(records), 1)
        breaks = {position for position, (above, below) in neighbours if above.block is not below.block}
        texts, number, outward = [], 0, None
        for positions in overlap.monotonic_runs(points, breaks):
            run = points.subset(positions)
            if is_rheogram and outward and run.steps > 1 and overlap.sweeps_back(outward, run):
                outward = None
            else:
                number, outward = number + 1, run if run.steps > 1 else None
            texts += [str(number)] * len(positions)
        return Facet(BLOCK, "", "", texts)

    def _separates(self, facet: Facet, is_labelled: bool) -> bool:
        """Return whether the facet's groups are different series."""
        min_rows = 1 if self.kind.subject == "slurries" else 2
        groups = [positions for positions in facet.groups.values() if len(positions) >= min_rows]
        is_named_route = is_labelled and has_coordinates(self._records, self.kind)
        if len(groups) < 2 or facet.role == "animal" or is_named_route:
            return len(groups) > 1
        curves = [self._points().subset(positions) for positions in groups[:_MAX_GROUPS]]
        return overlap.are_apart(curves, self.kind, is_labelled, are_sweeps=facet.role == "sweep")

    def _refuse_labelled_series(self, facets: list[Facet]) -> None:
        """Refuse several series that the table names as such, and note a setting that all rows share."""
        for facet in facets:
            is_side_by_side = facet.name == SIDE and len(facet.groups) > 1
            if is_side_by_side or (facet.role and self._separates(facet, is_labelled=facet.role != "sweep")):
                raise self._several_series(facet)
            if facet.role == "sweep" and len(facet.groups) > 1:
                self._note_labels(facet)
            if len(facet.groups) == 1 and facet.setting(*facet.groups) is not None:
                self._note_identity(facet, *facet.groups)

    def _refuse_unlabelled_series(self, facets: list[Facet]) -> None:
        """Refuse several series that show only in the header, an unknown column, or the order of the rows."""
        blocks = self._block_facet()
        layouts = [f"{len(record.block.header.names)} {sorted(record.keys)}" for record in self._records]
        if self._separates(Facet(BLOCK, "", "", layouts), is_labelled=True):
            raise self._several_series(blocks)
        if not any(facet.role == "sweep" and len(facet.groups) > 1 for facet in facets):
            for facet in [*(facet for facet in facets if not facet.role), blocks]:
                if _has_long_groups(facet) and self._separates(facet, is_labelled=False):
                    raise self._several_series(facet)
        if self.kind.subject == "rheogram" and _has_long_groups(blocks):
            points = self._points()
            sweeps = sum(points.subset(run).steps > 2 for run in overlap.monotonic_runs(points, set()))
            if (count := sweeps * overlap.interleaved_count(points)) > 1:
                self.notes.remark("input.sweeps", count=count)

    def _several_series(self, facet: Facet) -> SeriesRefusal:
        """Return a refusal that lists the facet's series, with a `series` line that picks the first."""
        groups = {label: rows for label, rows in facet.groups.items() if label and len(rows) > 1}
        if len(groups) < 2 and facet.name not in (BLOCK, SIDE):
            return self._several_series(self._block_facet())
        groups = groups or facet.groups
        choices: list[Message | str] = [facet.shown(label) for label in groups]
        if facet.name == BLOCK:
            choices = [
                Message("input.block", number=label, row=self._records[positions[0]].number)
                for label, positions in groups.items()
            ]
        series = {**self.criteria.series, facet.name: facet.shown(next(iter(groups)))}
        example = ", ".join(f"{_quoted(name)}: {_quoted(label)}" for name, label in series.items())
        values = {"name": facet.name, "choices": some(choices), "example": f"{{{example}}}"}
        code = f"input.several-series.{facet.role}" if facet.role in SETTINGS else "input.several-series"
        return SeriesRefusal.of(code, self.place, **values)


def _has_long_groups(facet: Facet) -> bool:
    """Return whether nearly all rows are in groups of three or more. Shuffled rows or readings are not."""
    sizes = map(len, facet.groups.values())
    return sum(size for size in sizes if size > 2) > 0.85 * len(facet.texts)


def _quoted(text: str) -> str:
    return text if re.fullmatch(r"\w[\w .°/%-]*", text) else json.dumps(text, ensure_ascii=False)


def _means_the_same(facet: Facet, label: str, wanted: str) -> bool:
    """Return whether a label is the wanted one, apart from its spacing, letter case or unit."""
    if label.casefold().split() == wanted.casefold().split():
        return True
    setting, wanted_setting = facet.setting(label), facet.setting(wanted)
    if setting is not None and wanted_setting is not None:
        return is_near(facet.role, setting, wanted_setting)
    given, asked = as_written(label), as_written(wanted)
    if not given or not asked:
        return False
    given_unit = find_unit(given.unit or facet.unit)
    asked_unit = find_unit(asked.unit or given.unit or facet.unit)
    if given_unit and asked_unit:
        return given_unit.to_si(given.number) == asked_unit.to_si(asked.number)
    has_no_unit = not given.unit and not facet.unit
    return given.number == asked.number and (has_no_unit or asked.unit in ("", facet.unit))
