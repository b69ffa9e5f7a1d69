"""Gauge readings calibrate a line, and hold for that line as it was measured."""

from reportgen.editing.edits import Add, Put, Remove, edited
from reportgen.editing.parts import Outline, Part, free_name, names_of
from reportgen.editing.syntax import Data
from reportgen.language.wording import Wording
from reportgen.reading.raw import KeyPath


def elements_of(route: Part | None) -> list[Data]:
    return [element.node.data() for element in route.children.values() if element.node] if route else []


def new_alternative(outline: Outline, line: Part) -> Add:
    """For what changes after the line was measured. So far it has only a name."""
    others = outline.child(line, "alternatives").children.values()
    name = Wording(outline.spelling.language)("page.route.alternative")
    taken = (taken for other in others for taken in names_of(other))
    return Add((*line.path, "alternatives"), {"name": free_name(name, taken)})


def with_calibration(before: Outline, after: Outline, path: KeyPath) -> Outline:
    """A line is calibrated from its first reading on, and no longer once its last has gone.

    `after` was changed at `path`. A line that says itself how it is calibrated keeps that.
    """
    if path[0] != "lines" or path[2:3] != ("measurements",):
        return after
    old, line = before.root.find(path[:2]), after.root.find(path[:2])
    if not (old and line) or old.gives("measurements") == line.gives("measurements"):
        return after
    switch = (*line.path, "calibrate")
    if not line.gives("measurements"):
        return edited(after, [Remove(switch)])
    fluid = line.children.get("fluid") or after.root.find(("line_defaults", "fluid"))
    if line.gives("calibrate") or (fluid and fluid.gives("calibrated_by")):
        return after
    return edited(after, [Put(switch, after.spelling.term("switch", "true"))])
