"""A line is calibrated from its first reading on, and no longer once its last has gone."""

from reportgen.editing.edits import Put, Remove, edited
from reportgen.editing.parts import Outline
from reportgen.reading.raw import KeyPath


def with_calibration(before: Outline, after: Outline, path: KeyPath) -> Outline:
    """`after` was changed at `path`. A line that says itself how it is calibrated keeps that."""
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
