"""Asks whether a change to the route of a line with readings is a correction, or changes the installation.

The readings hold for the line as it was measured. So until the user has answered, there is a second text of
the case, which gets every change but those to such a route.
"""

from pydantic import BaseModel

from reportgen.editing.edits import Add, Put, edited
from reportgen.editing.parts import Outline, Part, names_of
from reportgen.editing.readings import elements_of, new_alternative
from reportgen.editing.syntax import Data
from reportgen.messages import Message
from reportgen.reading.raw import KeyPath

_WITHOUT_EFFECT = {"name", "price"}


class Question(BaseModel, frozen=True):
    """The state of the question. The browser keeps it beside the text, without looking into it.

    `as_measured` is the second text, while the question is open. `field` is where the route was changed last.
    It stays after a correction, so that the user can go on typing there.
    """

    as_measured: str = ""
    field: KeyPath = ()


NO_QUESTION = Question()


def _lines(case: Outline) -> list[Part]:
    return list(case.child(case.root, "lines").children.values())


def _route(line: Part) -> list[Data]:
    return elements_of(line.children.get("route"))


def _route_values(line: Part) -> dict[KeyPath, str]:
    """Return all values of the line's route that a gauge could notice."""
    parts = line.children["route"].walk() if "route" in line.children else ()
    return {part.path: part.text for part in parts if not _WITHOUT_EFFECT.intersection(part.path)}


def rerouted(measured: Outline, case: Outline) -> list[Part]:
    """Return the lines of the case that the question is about."""
    return [
        line
        for old, line in zip(_lines(measured), _lines(case), strict=False)
        if old.gives("measurements") and old.gives("route") and _route_values(old) != _route_values(line)
    ]


def is_in_question(path: KeyPath, measured: Outline, case: Outline) -> bool:
    return any(path[:3] == (*line.path, "route") for line in rerouted(measured, case))


def renames_both(path: KeyPath, measured: Outline, case: Outline) -> bool:
    """Return whether the path is the name of an element in both texts, whose situations use that name."""
    if len(path) != 5 or path[4] != "name":
        return False
    old, new = (outline.root.find(path[:4]) for outline in (measured, case))
    return bool(old and new and old.kind is new.kind and names_of(old) == names_of(new))


def question_of(measured: Outline, case: Outline, field: KeyPath) -> Question:
    """Return the open question. There is none once every route is as it was measured."""
    if not rerouted(measured, case):
        return NO_QUESTION
    return Question(as_measured=measured.source.text, field=field)


def with_alternatives(measured: Outline, case: Outline, notices: list[Message]) -> Outline:
    """Return the case as it was measured, with each changed route as an alternative of its line."""
    asked_about = rerouted(measured, case)
    for old, line in zip(_lines(measured), _lines(case), strict=False):
        if line in asked_about:
            new = new_alternative(case, line)
            measured = edited(measured, [Add(new.path, new.value | {"route": _route(line)})])
            notices.append(Message("page.route.moved", name=new.value["name"]))
        elif _route(old) != _route(line):
            # This line dropped out of the question, but what was typed in it meanwhile must stay.
            measured = edited(measured, [Put((*line.path, "route"), _route(line))])
    return measured


def next_alternative(line: Part) -> KeyPath:
    alternatives = line.children.get("alternatives")
    return (*line.path, "alternatives", len(alternatives.children) if alternatives else 0)
