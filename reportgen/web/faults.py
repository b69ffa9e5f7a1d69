"""Finds the field that a fault is about."""

import re
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from reportgen.editing.parts import Outline, Part, Step
from reportgen.errors import Fault
from reportgen.language.wording import Wording
from reportgen.reading.raw import KeyPath, normal_key
from reportgen.web.controls import id_of
from reportgen.web.labels import Labels, capital
from reportgen.web.unsaved import Unsaved
from reportgen.web.views import render
from reportgen.web.workers import Event

_STEP = re.compile(r"\[(\d+)\]|([^.\[]+)")


def faults_event(faults: Sequence[Fault], case: Unsaved) -> Event:
    """Return the event that lists the faults beside the form, and has the text for each one's field."""
    outline, labels = case.outline(), Labels(Wording(case.language))
    listed, placed = [], []
    for fault in faults:
        is_in_case = Path(fault.file) == case.path
        path = place_of(fault, outline, is_in_case) if outline else ()
        in_full = case.describe(replace(fault, replacement=""))
        placed.append((path, problem_of(fault, case) if is_in_case else in_full))
        trail = labels.trail(outline.root, path) if outline and is_in_case else ""
        target = id_of(path) if outline else ""
        line = fault.line if is_in_case else None
        text = f"{trail}: {problem_of(fault, case)}" if trail else in_full
        listed.append({"text": text, "target": target, "line": line, "replacement": fault.replacement})
    return {
        "status": "fault",
        "badge": Wording(case.language)("page.has-faults"),
        "html": render("faults.html", case.language, faults=listed),
        "faults": placed,
    }


def problem_of(fault: Fault, case: Unsaved) -> str:
    return capital(case.from_here(Wording(case.language, fault.spelling).say(fault.problem)))


def place_of(fault: Fault, outline: Outline, is_in_case: bool) -> KeyPath:
    """Return the path of the field that the fault is about.

    The model counts items differently from the file where equipment stands among fittings, or a variant
    changes a route. So the value that the file has on the fault's line is preferred to the fault's own path.
    """
    steps = [int(index) if index else key for index, key in _STEP.findall(fault.field)]
    line = fault.line if is_in_case else None
    reached = _walk(outline, steps, line)
    on_line = [part for part in outline.root.walk() if part.node and part.node.line == line]
    matches = [part for part in on_line if part.text == fault.value]
    if not matches or reached in matches:
        return reached.path
    return next((part for part in matches if part.path[-1:] == tuple(steps[-1:])), matches[0]).path


def _walk(outline: Outline, steps: Sequence[Step], line: int | None) -> Part:
    """Return the deepest part that the steps reach."""
    part = outline.root
    for step in steps:
        if isinstance(step, int):
            child = _item(part, step, line)
        elif part.shape == "section" and step in part.slots:
            child = outline.child(part, step)
        else:
            child = next((part.children[key] for key in part.children if normal_key(str(key)) == step), None)
        if not child:
            break
        part = child
    return part


def _item(items: Part, index: int, line: int | None) -> Part | None:
    """Return the item at `index`, unless only another item stands on the fault's line."""
    lines = {item: {part.node.line for part in item.walk() if part.node} for item in items.children.values()}
    on_line = [item for item in lines if line in lines[item]]
    indexed = items.children.get(index)
    return on_line[0] if on_line and indexed not in on_line else indexed
