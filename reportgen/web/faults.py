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
    """Each stands beside the form with its place, and without that at its field."""
    outline, labels = case.outline(), Labels(Wording(case.language))
    listed, placed = [], []
    for fault in faults:
        is_here = Path(fault.file) == case.path
        path = place_of(fault, outline, is_here) if outline else ()
        in_full = case.describe(replace(fault, replacement=""))
        placed.append((path, problem_of(fault, case) if is_here else in_full))
        trail = labels.trail(outline.root, path) if outline and is_here else ""
        target = id_of(path) if outline else ""
        line = fault.line if is_here else None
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


def place_of(fault: Fault, outline: Outline, is_here: bool) -> KeyPath:
    """The model counts otherwise than the file where equipment stands among fittings, or a variant changes a
    route. So what the file has on the fault's line goes before the fault's own path.
    """
    steps = [int(index) if index else key for index, key in _STEP.findall(fault.field)]
    line = fault.line if is_here else None
    reached = _walk(outline, steps, line)
    alike = [it for it in outline.root.walk() if it.node and (it.node.line, it.text) == (line, fault.value)]
    if not alike or reached in alike:
        return reached.path
    return next((it for it in alike if it.path[-1:] == tuple(steps[-1:])), alike[0]).path


def _walk(outline: Outline, steps: Sequence[Step], line: int | None) -> Part:
    part = outline.root
    for step in steps:
        if isinstance(step, int):
            child = _item(part, step, line)
        elif part.shape == "section" and step in part.slots:
            child = outline.child(part, step)
        else:
            child = next((it for key, it in part.children.items() if normal_key(str(key)) == step), None)
        if not child:
            break
        part = child
    return part


def _item(items: Part, at: int, line: int | None) -> Part | None:
    on_line = [it for it in items.children.values() if line in _lines_of(it)]
    counted = items.children.get(at)
    return on_line[0] if on_line and counted not in on_line else counted


def _lines_of(part: Part) -> set[int]:
    return {it.node.line for it in part.walk() if it.node}
