"""A remedy as the edits that write it into the case file."""

from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from reportgen.case.drain import Drain
from reportgen.case.line import Line
from reportgen.case.model import Case
from reportgen.case.section import changed_keys
from reportgen.editing.edits import Add, Edit, Put, edited
from reportgen.editing.parts import Outline, Part
from reportgen.editing.readings import elements_of, new_alternative
from reportgen.editing.remedies.closing import closing_edits
from reportgen.editing.remedies.figures import Figures
from reportgen.editing.remedies.lines import LineEdits
from reportgen.editing.remedies.places import Layers, Unwritable, Way, dropped, use_at
from reportgen.editing.remedies.routes import RouteEdits
from reportgen.editing.remedies.sources import with_borrowed, with_needed
from reportgen.editing.syntax import Uneditable
from reportgen.reading.files import Reader
from reportgen.reading.raw import Refusal
from reportgen.results.drain import DrainResult
from reportgen.results.line import LineResult
from reportgen.results.model import Results
from reportgen.results.worked import CheckResult, RemedyResult, Worked

# Its gauge readings fit a line as before, whatever stands under these keys.
_UNMEASURED = ("flow", "velocity", "closing_time", "interlocked", "range", "situations", "alternatives")


def remedy_edits(
    outline: Outline,
    results: Results,
    subject: Worked,
    check: CheckResult,
    remedy: RemedyResult,
    case: Path,
    reader: Reader,
) -> list[Edit] | None:
    """None if it cannot be written down. The `results` are those of the outline's text, the file `case`.

    `subject` has the check, and may also be a situation, an alternative or a collector.
    """
    try:
        key, at, way = _whereabouts(results, subject, check)
        if not (entry := outline.root.find((key, at))):
            return None
        figures = Figures(outline, remedy.changes)
        match remedy.tried:
            case (Drain() as old, Drain() as new):
                return list(_drain_edits(entry, bool(way), old, new, figures))
            case (Line() as old, Line() as new):
                asked = use_at(results.case, entry, way)
                # Open pipes are chosen anew, and that could undo the remedy: several are sized in turn,
                # and one check that is flagged may be traded for another.
                fixes_pipes = sum(pipe.is_open for pipe in asked.pipes) > 1
                fixes_pipes |= _leaves_flags(getattr(results, key)[at], way, check, remedy)
                writer = _Writer(results.case, case, reader, asked, (old, new), figures, fixes_pipes)
                return writer.edits(outline, entry, way) or None
    except (Unwritable, Uneditable, Refusal):
        pass
    return None


@dataclass(frozen=True)
class _Writer:
    """Writes one remedy for a line or network. `loaded` was read from the file `case`."""

    loaded: Case
    case: Path
    reader: Reader
    asked: Line
    tried: tuple[Line, Line]
    figures: Figures
    fixes_pipes: bool

    def edits(self, outline: Outline, entry: Part, way: Way) -> list[Edit]:
        """What cannot stand in the line itself goes in an alternative with a route of its own."""
        try:
            return self._in_place(outline, entry, way)
        except Unwritable:
            whole, borrowed = with_borrowed(outline, entry, self.loaded, self.case, self.reader)
            layers = Layers(outline, whole, way)
            alternative, route = layers.alternative, elements_of(layers.route)
            if alternative and not alternative.gives("route"):
                first: Edit = Put((*alternative.path, "route"), route)
            elif not alternative and self.asked.measurements:
                new = new_alternative(outline, whole)
                first, way = Add(new.path, new.value | {"route": route}), (("alternatives", 0), *way)
            else:
                raise
        before = with_needed(borrowed, [first])
        outline = edited(outline, before)
        return [*before, *self._in_place(outline, outline.root.find(entry.path) or entry, way)]

    def _in_place(self, outline: Outline, entry: Part, way: Way) -> list[Edit]:
        whole, borrowed = with_borrowed(outline, entry, self.loaded, self.case, self.reader)
        layers = Layers(outline, whole, way)
        route = RouteEdits(layers, self.asked, self.tried, self.figures, self.fixes_pipes)
        edits = [*LineEdits(layers, *self.tried, self.figures), *route]
        if self.asked.measurements and self._belies_readings(layers, edits):
            raise Unwritable
        if route.fixes_last_pipe:
            text = edited(outline, with_needed(borrowed, edits)).source.text
            reader = Reader(self.reader.within, {**self.reader.unsaved, self.case: text.encode()})
            edits += closing_edits(reader, self.case, layers, way, self.figures)
        return with_needed(borrowed, edits)

    def _belies_readings(self, layers: Layers, edits: list[Edit]) -> bool:
        """The line would be fitted anew, as if its readings had been taken after the change."""
        # A variant is the line that was measured if it has readings of its own, or completes the line.
        is_variant = self.asked.as_measured is self.asked and all(
            self.asked is not line for line in self.loaded.lines
        )
        measured = [holder.path for holder in (layers.line.holders if is_variant else [layers.entry])]
        return any(
            edit.path[: len(path)] == path and edit.path[len(path)] not in _UNMEASURED
            for edit in edits
            for path in measured
        )


def _whereabouts(results: Results, subject: Worked, check: CheckResult) -> tuple[str, int, Way]:
    """A line shares its check with the situation or alternative that it came from, which lies deeper."""
    for key in ("lines", "networks", "drains"):
        for at, entry in enumerate(getattr(results, key)):
            uses = list(_uses(entry, ()))
            ways = [way for way, use in uses if any(it.remedies is check.remedies for it in use.checks)]
            if ways and any(use is subject for _, use in uses):
                return key, at, max(ways, key=len)
    raise Unwritable


def _uses(result: Any, way: Way) -> Iterator[tuple[Way, Worked]]:
    yield way, result
    if isinstance(result, DrainResult) and result.collector:
        yield (("collector", 0),), result.collector
    elif isinstance(result, LineResult):
        key = "alternatives" if result.alternatives else "situations"
        for at, use in enumerate(getattr(result, key)):
            yield from _uses(use, (*way, (key, at)))


def _leaves_flags(line: LineResult, way: Way, check: CheckResult, remedy: RemedyResult) -> bool:
    """In any situation of the same design."""
    design = line.alternatives[way[0][1]] if line.alternatives else line
    others = (it for use in design.situations or (design,) for it in use.checks)
    is_flagged = any(it.is_flagged and it.remedies is not check.remedies for it in others)
    return is_flagged or bool(remedy.upsets or remedy.cautions)


def _drain_edits(field: Part, is_collector: bool, old: Drain, new: Drain, figures: Figures) -> Iterator[Edit]:
    keys = changed_keys(old, new)
    # Readings are of the drain as it lies.
    if old.readings and ("bore" in keys or "length" in keys):
        raise Unwritable
    for key in keys:
        owner = (is_collector and key != "area" and field.children.get("collector")) or field
        yield figures.put(owner, key, new)
        yield from dropped(owner, "price") if key == "bore" else ()
