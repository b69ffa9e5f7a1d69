"""The edits that go with gauge readings, which calibrate a line and hold for it only as it was measured."""

from itertools import chain

from reportgen.editing.edits import Add, Put, Remove, edited
from reportgen.editing.parts import Outline, Part, free_name, names_of
from reportgen.editing.syntax import Data
from reportgen.language.wording import Wording
from reportgen.reading.raw import KeyPath


def elements_of(route: Part | None) -> list[Data]:
    return [element.node.data() for element in route.children.values() if element.node] if route else []


def new_alternative(outline: Outline, line: Part) -> Add:
    """Return an edit that adds an alternative with just a name, for changes after the line was measured."""
    others = outline.child(line, "alternatives").children.values()
    name = Wording(outline.spelling.language)("page.route.alternative")
    taken = chain.from_iterable(map(names_of, others))
    return Add((*line.path, "alternatives"), {"name": free_name(name, taken)})


def with_calibration(before: Outline, after: Outline, path: KeyPath) -> Outline:
    """Return `after` with `calibrate` switched on by a line's first reading, or removed with its last.

    `after` is `before` with a change at `path`. A line that already says how it is calibrated keeps that.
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
