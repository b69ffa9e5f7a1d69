"""A remedy as the edits that write it into the case file."""

from collections.abc import Iterator
from pathlib import Path
from typing import Any

from reportgen.case.drain import Drain
from reportgen.case.line import Line
from reportgen.case.model import Case
from reportgen.case.section import changed_keys
from reportgen.editing.edits import Edit
from reportgen.editing.parts import Outline, Part
from reportgen.editing.remedies.figures import Figures
from reportgen.editing.remedies.lines import LineEdits
from reportgen.editing.remedies.places import Layers, Unwritable, dropped
from reportgen.editing.remedies.routes import RouteEdits
from reportgen.editing.remedies.sources import with_borrowed
from reportgen.editing.syntax import Uneditable
from reportgen.reading.files import Reader
from reportgen.reading.raw import Refusal
from reportgen.results.drain import DrainResult
from reportgen.results.line import LineResult
from reportgen.results.model import Results
from reportgen.results.worked import CheckResult, RemedyResult, Worked

# The way from a line to one of its uses, such as `(("alternatives", 1), ("situations", 0))`.
_Way = tuple[tuple[str, int], ...]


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
                whole, borrowed = with_borrowed(outline, entry, results.case, case, reader)
                layers, asked = Layers(outline, whole, way), _asked(results.case, key, at, way)
                # Open pipes are chosen anew, and that could undo the remedy: several are sized in turn,
                # and one check that is flagged may be traded for another.
                fixes_pipes = sum(it.is_open for it in asked.pipes) > 1
                fixes_pipes |= _leaves_flags(getattr(results, key)[at], way, check, remedy)
                edits = [
                    *LineEdits(layers, old, new, figures),
                    *RouteEdits(layers, asked, (old, new), figures, fixes_pipes),
                ]
                touched = {it.path[len(entry.path)] for it in edits}
                return [*(it for it in borrowed if it.path[-1] in touched), *edits] or None
    except (Unwritable, Uneditable, Refusal):
        pass
    return None


def _whereabouts(results: Results, subject: Worked, check: CheckResult) -> tuple[str, int, _Way]:
    """A line shares its check with the situation or alternative that it came from, which lies deeper."""
    for key in ("lines", "networks", "drains"):
        for at, entry in enumerate(getattr(results, key)):
            uses = list(_uses(entry, ()))
            ways = [way for way, use in uses if any(it.remedies is check.remedies for it in use.checks)]
            if ways and any(use is subject for _, use in uses):
                return key, at, max(ways, key=len)
    raise Unwritable


def _uses(result: Any, way: _Way) -> Iterator[tuple[_Way, Worked]]:
    yield way, result
    if isinstance(result, DrainResult) and result.collector:
        yield (("collector", 0),), result.collector
    elif isinstance(result, LineResult):
        key = "alternatives" if result.alternatives else "situations"
        for at, use in enumerate(getattr(result, key)):
            yield from _uses(use, (*way, (key, at)))


def _asked(case: Case, key: str, at: int, way: _Way) -> Line:
    """The use as the case gives it, before any pipe or pump is chosen."""
    line = case.lines[at] if key == "lines" else case.networks[at].as_line
    for step, number in way:
        line = getattr(line, step)[number]
    return line


def _leaves_flags(line: LineResult, way: _Way, check: CheckResult, remedy: RemedyResult) -> bool:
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
