"""New values as YAML, laid out as a person would."""

import io
from functools import lru_cache
from typing import NamedTuple

from ruamel.yaml import YAML, events

from reportgen.editing.syntax import Data
from reportgen.reading.yaml_reader import NOTHING, is_fragile

INDENT = 2
# In characters: a row up to this long goes between brackets.
_ONE_LINE = 130


class Steps(NamedTuple):
    """In columns: from a key to the keys under it, from a key to its dashes, and from a dash to its item."""

    keys: int = INDENT
    dash: int = INDENT
    item: int = INDENT


_USUAL = Steps()


@lru_cache(maxsize=4096)
def scalar(text: str, in_brackets: bool = False, style: str = "") -> str:
    """On one line, and quoted only where it must be or where `style` says so."""
    if not text:
        return ""
    is_odd = is_fragile(text)
    quotes = '"' if is_odd or "\n" in text or text in NOTHING else style if style in ("'", '"') else None
    writer, written = YAML(typ="safe", pure=True), io.StringIO()
    writer.width, writer.allow_unicode = 10**9, not is_odd
    # The case is read as YAML 1.1, which wants more quotes between brackets.
    quotes = quotes or ('"' if in_brackets and set(text) & set("?:") else None)
    stream = [
        events.StreamStartEvent(),
        events.DocumentStartEvent(),
        events.SequenceStartEvent(None, None, True, flow_style=in_brackets),
        events.ScalarEvent(None, None, (True, True, True), text, style=quotes),
        events.SequenceEndEvent(),
        events.DocumentEndEvent(),
        events.StreamEndEvent(),
    ]
    writer.emit(stream, written)
    line = written.getvalue().rstrip("\n")
    return line[1:-1] if in_brackets else line[2:]


def inline(data: Data, in_brackets: bool = False) -> str:
    if isinstance(data, str):
        return scalar(data, in_brackets)
    if isinstance(data, dict):
        return "{" + ", ".join(pair(key, it) for key, it in data.items()) + "}"
    return "[" + ", ".join(inline(it, True) or '""' for it in data) + "]"


def pair(key: str, data: Data) -> str:
    """Between brackets."""
    return f"{scalar(key, True)}: {inline(data, True)}"


def is_flat(data: Data) -> bool:
    """It reads well on one line."""
    if isinstance(data, str):
        return True
    parts = data.values() if isinstance(data, dict) else data
    is_plain = all(isinstance(it, str) or (isinstance(data, dict) and _is_words(it)) for it in parts)
    return is_plain and len(inline(data)) <= _ONE_LINE


def _is_words(data: Data) -> bool:
    return isinstance(data, list) and all(isinstance(it, str) for it in data)


def block(data: Data, rows_inline: bool = True, steps: Steps = _USUAL) -> list[str]:
    """The lines of a mapping or a list, from the margin."""
    if isinstance(data, dict):
        return [line for key, it in data.items() for line in _entry(key, it, steps)]
    return [line for it in data for line in _item(it, rows_inline, steps)]


def _entry(key: str, data: Data, steps: Steps) -> list[str]:
    if isinstance(data, str) or not data or (_is_words(data) and is_flat(data)):
        return [f"{scalar(key)}: {inline(data)}".rstrip(" ")]
    step = steps.keys if isinstance(data, dict) else steps.dash
    return [f"{scalar(key)}:", *indented(block(data, steps=steps), step)]


def _item(data: Data, rows_inline: bool, steps: Steps) -> list[str]:
    # A row of one key is the start of something that will grow.
    if isinstance(data, str) or not data or (rows_inline and len(data) > 1 and is_flat(data)):
        return dashed([inline(data)], steps)
    return dashed(block(data, steps=steps), steps)


def dashed(lines: list[str], steps: Steps) -> list[str]:
    """As an item of a list. Comments that come first stay above the dash."""
    at = next((at for at, it in enumerate(lines) if it.strip()[:1] not in ("", "#")), 0)
    first = ("-".ljust(steps.item) + lines[at]).rstrip(" ")
    return [*lines[:at], first, *indented(lines[at + 1 :], steps.item)]


def indented(lines: list[str], columns: int) -> list[str]:
    return [" " * columns + line if line else line for line in lines]
