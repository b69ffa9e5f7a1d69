"""The changes that the browser asks for, and what they make of a case's text."""

import re
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import asdict
from functools import lru_cache
from typing import Literal, NamedTuple, NotRequired, cast

from pydantic import JsonValue
from typing_extensions import TypedDict

from reportgen.editing.edits import Add, Edit, Put, Remove, Swap, edited
from reportgen.editing.parts import Outline
from reportgen.editing.readings import with_calibration
from reportgen.editing.references import with_references_updated
from reportgen.editing.splices import Source
from reportgen.editing.syntax import Uneditable, parse
from reportgen.language.terms import name_for
from reportgen.messages import Message
from reportgen.reading import limits
from reportgen.reading.numbers import ABOUT, number_and_unit
from reportgen.reading.raw import KeyPath
from reportgen.reading.text import plain_text
from reportgen.web.route_question import (
    NO_QUESTION,
    Question,
    is_in_question,
    question_of,
    renames_both,
    with_alternatives,
)

# These keys decide which other keys their section has.
_TYPE_KEYS = ("type", "pump")
_QUOTED = re.compile(r"""(["'])(.*)\1""")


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


def _edit(change: Change, outline: Outline) -> Edit:
    path, value = change["path"], change.get("value", "")
    match change["do"]:
        case "put" if isinstance(value, str):
            return put_typed(outline, path, value, change.get("unit", ""))
        case "put":
            return Put(path, value)
        case "add":
            return Add(path, value, change.get("at"))
        case "remove":
            return Remove(path)
    return Swap(path)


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
        return with_alternatives(measured, outline, notices), NO_QUESTION
    after = _apply(outline, change, notices)
    if not question.as_measured and change["do"] == "put" and path == question.field:
        return after, question
    if is_in_question(path, measured, outline) or is_in_question(path, measured, after):
        if renames_both(path, measured, outline):
            measured = _apply(measured, change, [])
        return after, question_of(measured, after, path)
    if not question.as_measured:
        return after, NO_QUESTION
    return after, question_of(_apply(measured, change, []), after, question.field)


def _apply(outline: Outline, change: Change, notices: list[Message]) -> Outline:
    """Return the case after one edit and all that follows from it."""
    edit = _edit(change, outline)
    after = edited(outline, [edit])
    if isinstance(edit, Put):
        after = with_references_updated(outline, after, edit.path)
    after = with_calibration(outline, after, edit.path)
    return _without_unfit_keys(outline, after, edit.path, notices)


def _without_unfit_keys(before: Outline, after: Outline, path: KeyPath, notices: list[Message]) -> Outline:
    """Drop the keys that a section's new type lacks, such as the dry matter when slurry becomes water."""
    old, new = before.root.find(path[:-1]), after.root.find(path[:-1])
    if not (old and new and path and path[-1] in _TYPE_KEYS and new.text_of(str(path[-1]))):
        return after
    keys = [key for key in old.children if key in old.slots and key not in new.slots]
    if not keys:
        return after
    notices.append(Message("page.keys-dropped", keys=[after.key(str(key), "") for key in keys]))
    dropped = edited(before, [Remove((*old.path, key)) for key in keys])
    return edited(dropped, [Put(path, new.text_of(str(path[-1])))])
