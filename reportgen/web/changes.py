"""The changes that the browser asks for, and what they make of a case's text.

Readings hold for a line as it was measured, so a change to its route raises a question: is it a correction,
or does it change the installation? Until the user has answered, there is a second text of the case, which
gets every change but those to such a route.
"""

import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import asdict
from functools import lru_cache
from typing import Literal, NamedTuple, NotRequired, cast

from pydantic import BaseModel, JsonValue
from typing_extensions import TypedDict

from reportgen.editing.consequences import with_consequences
from reportgen.editing.edits import Add, Edit, Put, Remove, Swap, edited, new_alternative
from reportgen.editing.parts import Outline, Part, names_of
from reportgen.editing.splices import Source
from reportgen.editing.syntax import Data, Uneditable, parse
from reportgen.language.terms import name_for
from reportgen.messages import Message
from reportgen.reading import limits
from reportgen.reading.numbers import ABOUT, number_and_unit
from reportgen.reading.raw import KeyPath
from reportgen.reading.text import plain_text

_QUOTED = re.compile(r"""(["'])(.*)\1""")
_WITHOUT_EFFECT = {"name", "price", "existing"}


class Question(BaseModel, frozen=True):
    """The state of the question. The browser keeps it beside the text, without looking into it.

    `as_measured` is the second text, while the question is open. `field` is where the route was changed last.
    It stays after a correction, so that the user can go on typing there.
    """

    as_measured: str = ""
    field: KeyPath = ()


NO_QUESTION = Question()


class Change(TypedDict):
    """A change as the browser sends it.

    "put", "add", "remove" and "swap" are an `Edit`, in which a `value` that is a bare number gets the `unit`.
    "correct" and "rebuild" answer the `Question`. "text" replaces the whole text, and its `question` too.
    """

    do: Literal["put", "add", "remove", "swap", "correct", "rebuild", "text"]
    path: KeyPath
    value: NotRequired[JsonValue]
    unit: NotRequired[str]
    at: NotRequired[int | None]
    question: NotRequired[Question]


class ChangedCase(NamedTuple):
    """A case after changes. If the form cannot show the text, `outline` is the reason for that."""

    text: str
    outline: Outline | Message
    notices: list[Message]
    question: Question


def change_of(edit: Edit) -> Change:
    return cast(Change, {"do": type(edit).__name__.lower(), **asdict(edit)})


def put_typed(outline: Outline, path: KeyPath, typed: str, unit: str) -> Put:
    """Return the edit for what was typed in a field. A bare number gets the `unit`.

    A fault shows its example as a file would have it, so a leading key, quotes and braces are accepted too.
    """
    part, typed = outline.reach(path), typed.strip()
    if part and part.slot and part.slot.control not in ("words", "lines"):
        key, colon, rest = typed.partition(":")
        if colon and name_for(key, "key", [part.slot.key]):
            typed = rest.strip()
        if quoted := _QUOTED.fullmatch(typed):
            typed = quoted[2]
        if part.slot.kinds and typed.startswith("{"):
            with suppress(Uneditable):
                return Put(path, parse(typed).data())
    parts = number_and_unit(ABOUT.sub("", typed)) if unit else None
    return Put(path, f"{typed} {unit}" if parts and not parts[1] else typed)


def _apply(outline: Outline, change: Change, notices: list[Message]) -> Outline:
    path, value = change["path"], change.get("value", "")
    edit: Edit
    match change["do"]:
        case "put" if isinstance(value, str):
            edit = put_typed(outline, path, value, change.get("unit", ""))
        case "put":
            edit = Put(path, value)
        case "add":
            edit = Add(path, value, change.get("at"))
        case other:
            edit = Remove(path) if other == "remove" else Swap(path)
    return with_consequences(outline, edit, notices)


@lru_cache(maxsize=16)
def outline_of(text: str, language: str) -> Outline | Message:
    if len(text) > limits.CASE_BYTES:
        return Message("page.text.faulty")
    try:
        return Outline(Source(text), language)
    except Uneditable as error:
        return error.problem


def changed(
    text: str, changes: Sequence[Change], language: str, question: Question = NO_QUESTION
) -> ChangedCase:
    """Return the case after the changes. One that cannot be made gives a notice, and the others go ahead."""
    last = max((index for index, change in enumerate(changes) if change["do"] == "text"), default=-1)
    if last >= 0:
        text, question = str(changes[last].get("value", "")), changes[last].get("question", NO_QUESTION)
    text = plain_text(text)
    outline = outline_of(text, language)
    notices: list[Message] = []
    for change in changes[last + 1 :]:
        if isinstance(outline, Message):
            return ChangedCase(text, outline, [outline], NO_QUESTION)
        try:
            outline, question = _apply_and_ask(outline, question, change, language, notices)
        except Uneditable as error:
            notices.append(error.problem)
        text = outline.source.text
    return ChangedCase(text, outline, notices, question)


def as_measured(outline: Outline, question: Question, language: str) -> Outline:
    """Return the case without the changes that the question is about."""
    measured = outline_of(question.as_measured, language) if question.as_measured else None
    return measured if isinstance(measured, Outline) else outline


def _apply_and_ask(
    outline: Outline, question: Question, change: Change, language: str, notices: list[Message]
) -> tuple[Outline, Question]:
    """Return the case and its open question after one change."""
    measured, path = as_measured(outline, question, language), change["path"]
    if change["do"] in ("correct", "rebuild") and not question.as_measured:
        # A double click answers twice.
        return outline, question
    if change["do"] == "correct":
        notices.append(Message("page.route.corrected"))
        return outline, Question(field=question.field)
    if change["do"] == "rebuild":
        return _with_alternatives(measured, outline, notices), NO_QUESTION
    after = _apply(outline, change, notices)
    if not question.as_measured and change["do"] == "put" and path == question.field:
        return after, question
    lines = *rerouted(measured, outline), *rerouted(measured, after)
    if any(path[:3] == (*line.path, "route") for line in lines):
        if _renames_both(path, measured, outline):
            measured = _apply(measured, change, [])
        return after, _question_of(measured, after, path)
    if not question.as_measured:
        return after, NO_QUESTION
    return after, _question_of(_apply(measured, change, []), after, question.field)


def _line_pairs(measured: Outline, case: Outline) -> Iterator[tuple[Part, Part]]:
    old, new = (outline.child(outline.root, "lines").children.values() for outline in (measured, case))
    return zip(old, new, strict=False)


def _route(line: Part) -> list[Data]:
    return line.children["route"].items_data() if "route" in line.children else []


def _route_values(line: Part) -> dict[KeyPath, str]:
    """Return all values of the line's route that a gauge could notice."""
    parts = line.children["route"].walk() if "route" in line.children else ()
    return {part.path: part.text for part in parts if not _WITHOUT_EFFECT.intersection(part.path)}


def rerouted(measured: Outline, case: Outline) -> list[Part]:
    """Return the lines of the case that the question is about."""
    return [
        line
        for old, line in _line_pairs(measured, case)
        if old.gives("measurements") and old.gives("route") and _route_values(old) != _route_values(line)
    ]


def _renames_both(path: KeyPath, measured: Outline, case: Outline) -> bool:
    """Return whether the path is the name of an element in both texts, whose situations use that name."""
    if len(path) != 5 or path[4] != "name":
        return False
    old, new = (outline.root.find(path[:4]) for outline in (measured, case))
    return bool(old and new and old.kind is new.kind and names_of(old) == names_of(new))


def _question_of(measured: Outline, case: Outline, field: KeyPath) -> Question:
    """Return the open question. There is none once every route is as it was measured."""
    is_open = rerouted(measured, case)
    return Question(as_measured=measured.source.text, field=field) if is_open else NO_QUESTION


def _with_alternatives(measured: Outline, case: Outline, notices: list[Message]) -> Outline:
    """Return the case as it was measured, with each changed route as an alternative of its line."""
    asked_about = rerouted(measured, case)
    for old, line in _line_pairs(measured, case):
        if line in asked_about:
            new = new_alternative(case, line, _route(line))
            measured = edited(measured, [new])
            notices.append(Message("page.route.moved", name=new.value["name"]))
        elif _route(old) != _route(line):
            # This line dropped out of the question, but what was typed in it meanwhile must stay.
            measured = edited(measured, [Put((*line.path, "route"), _route(line))])
    return measured
