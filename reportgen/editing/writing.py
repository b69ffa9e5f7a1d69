"""Writes new values as YAML, laid out as a person would."""

import json
from typing import NamedTuple

import yaml

from reportgen.editing.syntax import Data
from reportgen.reading.yaml_reader import NOTHING, is_fragile

INDENT = 2
# A row of up to this many characters goes on one line, between brackets.
_ONE_LINE = 130


class Indents(NamedTuple):
    """The columns from a key to the keys under it, from a key to its dashes, and from a dash to its item."""

    keys: int
    dash: int
    item: int


def scalar(text: str, in_brackets: bool = False, style: str = "") -> str:
    """Return the text on one line, quoted only where it must be or where `style` is a quotation mark."""
    if not text:
        return ""
    if is_fragile(text) or yaml.reader.Reader.NON_PRINTABLE.search(text):
        return _emitted(text, in_brackets, '"')
    # Between brackets, some versions of the parser take `?` and `:` for syntax.
    may_be_syntax = in_brackets and style != "'" and ("?" in text or ":" in text)
    if not (style == '"' or "\n" in text or text in NOTHING or may_be_syntax):
        written = _emitted(text, in_brackets, "'" if style == "'" else None)
        if written == text or style == "'" or "'" not in text:
            return written
    # A JSON string is valid YAML, and keeps the apostrophes and emoji that PyYAML would escape.
    return json.dumps(text, ensure_ascii=False)


def _emitted(text: str, in_brackets: bool, style: str | None) -> str:
    events = [
        yaml.StreamStartEvent(),
        yaml.DocumentStartEvent(),
        yaml.SequenceStartEvent(None, None, True, flow_style=in_brackets),
        yaml.ScalarEvent(None, None, (True, True), text, style=style),
        yaml.SequenceEndEvent(),
        yaml.DocumentEndEvent(),
        yaml.StreamEndEvent(),
    ]
    line: str = yaml.emit(events, width=10**9, allow_unicode=not is_fragile(text)).rstrip("\n")
    return line[1:-1] if in_brackets else line.removeprefix("- ")


def inline(data: Data, in_brackets: bool = False) -> str:
    if isinstance(data, str):
        return scalar(data, in_brackets)
    if isinstance(data, dict):
        return "{" + ", ".join(inline_entry(key, value) for key, value in data.items()) + "}"
    return "[" + ", ".join(inline_entry("", item) for item in data) + "]"


def inline_entry(key: str, data: Data) -> str:
    """Return a key with its value, or without a key an item of a list, as written between brackets."""
    return f"{scalar(key, True)}: {inline(data, True)}" if key else inline(data, True) or '""'


def is_flat(data: Data) -> bool:
    """Return whether the data reads well on one line."""
    if isinstance(data, str):
        return True
    if isinstance(data, dict):
        is_simple = all(isinstance(value, str) or _is_list_of_texts(value) for value in data.values())
    else:
        is_simple = _is_list_of_texts(data)
    return is_simple and len(inline(data)) <= _ONE_LINE


def _is_list_of_texts(data: Data) -> bool:
    return isinstance(data, list) and all(isinstance(item, str) for item in data)


def block(data: Data, indents: Indents, rows_inline: bool = True) -> list[str]:
    """Return the lines of a mapping or a list, starting at the margin."""
    if isinstance(data, dict):
        return [line for key, value in data.items() for line in _entry(key, value, indents)]
    return [line for item in data for line in _item(item, indents, rows_inline)]


def _entry(key: str, data: Data, indents: Indents) -> list[str]:
    if isinstance(data, str) or not data or (_is_list_of_texts(data) and is_flat(data)):
        return [f"{scalar(key)}: {inline(data)}".rstrip(" ")]
    columns = indents.keys if isinstance(data, dict) else indents.dash
    return [f"{scalar(key)}:", *indented(block(data, indents), columns)]


def _item(data: Data, indents: Indents, rows_inline: bool) -> list[str]:
    # A row with one key is the start of something that will grow, so it gets lines of its own.
    is_inline = isinstance(data, str) or not data or (rows_inline and len(data) > 1 and is_flat(data))
    return dashed([inline(data)] if is_inline else block(data, indents), indents)


def dashed(lines: list[str], indents: Indents) -> list[str]:
    """Return the lines as an item of a list. Comments that come first stay above the dash."""
    first = next((index for index, line in enumerate(lines) if line.strip()[:1] not in ("", "#")), 0)
    with_dash = ("-".ljust(indents.item) + lines[first]).rstrip(" ")
    return [*lines[:first], with_dash, *indented(lines[first + 1 :], indents.item)]


def indented(lines: list[str], columns: int) -> list[str]:
    return [" " * columns + line if line else line for line in lines]
