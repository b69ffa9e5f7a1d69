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
from reportgen.editing.references import following
from reportgen.editing.splices import Source
from reportgen.editing.syntax import Uneditable, parse
from reportgen.language.terms import name_for
from reportgen.messages import Message
from reportgen.reading import limits
from reportgen.reading.files import plain_text
from reportgen.reading.numbers import ABOUT, number_and_unit
from reportgen.reading.raw import KeyPath

# These choose which other keys their section has.
_CHOOSERS = ("type", "pump")
_QUOTED = re.compile(r"""(["'])(.*)\1""")


class Change(TypedDict):
    """An `Edit`, or else a whole new `text`. A `value` that is a bare number gets the `unit`."""

    do: Literal["put", "add", "remove", "swap", "text"]
    path: KeyPath
    value: NotRequired[JsonValue]
    unit: NotRequired[str]
    at: NotRequired[int | None]


class Changed(NamedTuple):
    """`outline` is a reason where the form cannot show the text."""

    text: str
    outline: Outline | Message
    notices: list[Message]


def change_of(edit: Edit) -> Change:
    return cast(Change, {"do": type(edit).__name__.lower(), **asdict(edit)})


def typed_at(outline: Outline, path: KeyPath, typed: str, unit: str) -> Put:
    """A fault gives its example as a file would have it, with its key, quotes or braces. That will do too."""
    part, typed = outline.reach(path), typed.strip()
    if part and part.slot and part.slot.control not in ("words", "lines"):
        key, colon, rest = typed.partition(":")
        typed = rest.strip() if colon and name_for(key, "key", [part.slot.key]) else typed
        typed = quoted[2] if (quoted := _QUOTED.fullmatch(typed)) else typed
        if part.slot.kinds and typed.startswith("{"):
            with suppress(Uneditable):
                return Put(path, parse(typed).data())
    parts = number_and_unit(ABOUT.sub("", typed)) if unit else None
    return Put(path, f"{typed} {unit}" if parts and not parts[1] else typed)


def _edit(change: Change, outline: Outline) -> Edit:
    path, value = change["path"], change.get("value", "")
    match change["do"]:
        case "put" if isinstance(value, str):
            return typed_at(outline, path, value, change.get("unit", ""))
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


def changed(text: str, changes: Sequence[Change], language: str) -> Changed:
    """A change that cannot be made is told, and the others are made all the same."""
    last = max((at for at, it in enumerate(changes) if it["do"] == "text"), default=-1)
    text = plain_text(str(changes[last].get("value", "")) if last >= 0 else text)
    outline = outline_of(text, language)
    notices: list[Message] = []
    for change in changes[last + 1 :]:
        if isinstance(outline, Message):
            return Changed(text, outline, [outline])
        try:
            after = edited(outline, [edit := _edit(change, outline)])
            after = following(outline, after, edit.path) if isinstance(edit, Put) else after
            after = with_calibration(outline, after, edit.path)
            outline = _without_strays(outline, after, edit.path, notices)
        except Uneditable as error:
            notices.append(error.problem)
        text = outline.source.text
    return Changed(text, outline, notices)


def _without_strays(before: Outline, after: Outline, path: KeyPath, notices: list[Message]) -> Outline:
    """Water has no dry matter, so that goes when slurry becomes water."""
    old, new = before.root.find(path[:-1]), after.root.find(path[:-1])
    if not (old and new and path and path[-1] in _CHOOSERS and new.text_of(str(path[-1]))):
        return after
    keys = [key for key in old.children if key in old.slots and key not in new.slots]
    if not keys:
        return after
    notices.append(Message("page.keys-dropped", keys=[after.key(str(it), "") for it in keys]))
    dropped = edited(before, [Remove((*old.path, it)) for it in keys])
    return edited(dropped, [Put(path, new.text_of(str(path[-1])))])
