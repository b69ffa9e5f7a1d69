"""Finds the line or drain that a remedy is for, and returns the edits that write it into the case file."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

from reportgen.case import edits as case_edits
from reportgen.case.drain import Drain
from reportgen.case.line import Line
from reportgen.case.model import Case
from reportgen.case.pipes import Pipe
from reportgen.editing.edits import Add, Edit, Put, edited
from reportgen.editing.parts import Outline, Part
from reportgen.editing.readings import elements_of, new_alternative
from reportgen.editing.remedies.closing import closing_edits
from reportgen.editing.remedies.figures import Figures
from reportgen.editing.remedies.places import Layers, Unwritable, Way, dropped, use_at
from reportgen.editing.remedies.sources import with_borrowed, with_needed
from reportgen.editing.remedies.writer import Writer
from reportgen.editing.syntax import Uneditable
from reportgen.reading.files import Reader
from reportgen.reading.raw import Refusal
from reportgen.results.drain import DrainResult
from reportgen.results.line import LineResult
from reportgen.results.model import Results
from reportgen.results.worked import CheckResult, RemedyResult, Worked

# A line's gauge readings stay valid when one of these keys changes.
_KEEP_READINGS = ("flow", "velocity", "closing_time", "interlocked", "range", "situations", "alternatives")


def remedy_edits(
    outline: Outline,
    results: Results,
    subject: Worked,
    check: CheckResult,
    remedy: RemedyResult,
    case: Path,
    reader: Reader,
) -> list[Edit] | None:
    """Return the edits, or None if the remedy cannot be written down.

    The `results` are those of the outline, which is the content of the file `case`. `subject` has the check,
    and may also be a situation, an alternative or a collector.
    """
    try:
        key, index, way = _locate_check(results, subject, check)
        if not remedy.edits or not (entry := outline.root.find((key, index))):
            return None
        if isinstance(remedy.design, Drain):
            return list(_drain_edits(entry, bool(way), remedy.design, remedy.edits, Figures(outline)))
        asked, edits = use_at(results.case, entry, way), remedy.edits
        # Open pipes are chosen anew, and that could undo the remedy: several are sized in turn, and one check
        # that is flagged may be traded for another.
        open_count = sum(pipe.is_open for pipe in asked.pipes)
        if open_count > 1 or _leaves_flags(getattr(results, key)[index], way, check, remedy):
            edits = _with_chosen_pipes(edits, asked, remedy.design)
        line_remedy = _LineRemedy(results.case, case, reader, asked, remedy.design, edits, Figures(outline))
        return line_remedy.edits(outline, entry, way)
    except (Unwritable, Uneditable, Refusal):
        return None


def _open_pipes(asked: Line, design: Line) -> set[int]:
    """Return the positions in the design of the pipes that the case left open."""
    added = len(design.route) - len(asked.route)
    return {
        added + position
        for position, pipe in enumerate(asked.route)
        if isinstance(pipe, Pipe) and pipe.is_open
    }


def _replaced_pipes(edits: Sequence[case_edits.Edit]) -> set[int]:
    return {
        edit.position for edit in edits if isinstance(edit, case_edits.SetElementKey) and edit.key == "pipe"
    }


def _with_chosen_pipes(
    edits: Sequence[case_edits.Edit], asked: Line, design: Line
) -> tuple[case_edits.Edit, ...]:
    """Return the edits, and those that write down the open pipes as they were chosen."""
    left = sorted(_open_pipes(asked, design) - _replaced_pipes(edits))
    chosen = (
        case_edits.SetElementKey(position, "pipe", getattr(design.route[position], "pipe", None))
        for position in left
    )
    return (*edits, *chosen)


@dataclass(frozen=True)
class _LineRemedy:
    """A remedy for a line or network of the case that was `loaded` from the file `case`.

    The `changes` apply to the `design`, which is the line as it was `asked` with all that the program chose.
    """

    loaded: Case
    case: Path
    reader: Reader
    asked: Line
    design: Line
    changes: Sequence[case_edits.Edit]
    figures: Figures

    def edits(self, outline: Outline, entry: Part, way: Way) -> list[Edit]:
        """Return the edits. If the line cannot take them, they go in an alternative with its own route."""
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
        """Return the edits that write the remedy into the variant as it stands, or raise `Unwritable`."""
        whole, borrowed = with_borrowed(outline, entry, self.loaded, self.case, self.reader)
        layers = Layers(outline, whole, way)
        writer = Writer(layers, self.asked, self.design, self.changes, self.figures)
        edits, open_pipes = list(writer), _open_pipes(self.asked, self.design)
        fixes_last_pipe = open_pipes and open_pipes <= _replaced_pipes(self.changes)
        if fixes_last_pipe and writer.added_pumps and not layers.alternative:
            # A pump is added unasked only while the line leaves something else open.
            edits.append(Add(layers.route.path, {"pump": self.figures.spelling.term("pump", "any")}, at=0))
        if self.asked.measurements and self._invalidates_readings(layers, edits):
            raise Unwritable
        if fixes_last_pipe:
            text = edited(outline, with_needed(borrowed, edits)).source.text
            reader = Reader(self.reader.within, {**self.reader.unsaved, self.case: text.encode()})
            edits += closing_edits(reader, self.case, layers, way, self.figures)
        return with_needed(borrowed, edits)

    def _invalidates_readings(self, layers: Layers, edits: list[Edit]) -> bool:
        """Return whether the edits change the line as it was measured, and so its calibration."""
        # A variant is the line that was measured if it has readings of its own, or completes the line.
        is_variant = self.asked.as_measured is self.asked and all(
            self.asked is not line for line in self.loaded.lines
        )
        measured = [holder.path for holder in (layers.line.holders if is_variant else [layers.entry])]
        return any(
            edit.path[: len(path)] == path and edit.path[len(path)] not in _KEEP_READINGS
            for edit in edits
            for path in measured
        )


def _locate_check(results: Results, subject: Worked, check: CheckResult) -> tuple[str, int, Way]:
    """Return the key and index of the subject's entry, and the way to the check's variant."""
    for key in ("lines", "networks", "drains"):
        for index, entry in enumerate(getattr(results, key)):
            variants = list(_variants(entry, ()))
            ways = [
                way
                for way, variant in variants
                if any(other.remedies is check.remedies for other in variant.checks)
            ]
            if ways and any(variant is subject for _, variant in variants):
                return key, index, max(ways, key=len)
    raise Unwritable


def _variants(result: Worked, way: Way) -> Iterator[tuple[Way, Worked]]:
    """Yield the result and all its alternatives, situations or its collector, each with the way there."""
    yield way, result
    if isinstance(result, DrainResult) and result.collector:
        yield (("collector", 0),), result.collector
    elif isinstance(result, LineResult):
        key = "alternatives" if result.alternatives else "situations"
        for index, variant in enumerate(getattr(result, key)):
            yield from _variants(variant, (*way, (key, index)))


def _leaves_flags(line: LineResult, way: Way, check: CheckResult, remedy: RemedyResult) -> bool:
    """Return whether any situation of the same design still has a flagged check after the remedy."""
    design = line.alternatives[way[0][1]] if line.alternatives else line
    others = (other for situation in design.situations or (design,) for other in situation.checks)
    is_flagged = any(other.is_flagged and other.remedies is not check.remedies for other in others)
    return is_flagged or bool(remedy.upsets or remedy.cautions)


def _drain_edits(
    field: Part, is_collector: bool, drain: Drain, edits: Sequence[case_edits.Edit], figures: Figures
) -> Iterator[Edit]:
    for edit in edits:
        # A drain's readings hold only for the bore and length that were measured.
        if not isinstance(edit, case_edits.SetKey) or (drain.readings and edit.key in ("bore", "length")):
            raise Unwritable
        owner = (is_collector and edit.key != "area" and field.children.get("collector")) or field
        yield figures.put(owner, edit.key, edit.value)
        if edit.key == "bore":
            yield from dropped(owner, "price")
