"""Reads YAML into raw values. Scalars stay text, because YAML's guesses misread `no`, `0110` and `2:1`."""

import re
import unicodedata
from pathlib import Path
from typing import Any

import yaml

from reportgen.messages import Message
from reportgen.reading import limits
from reportgen.reading.raw import Finding, Items, KeyPath, Keys, Place, Refusal, Scalar, normal_key, refuse

LOADER = getattr(yaml, "CSafeLoader", yaml.SafeLoader)
# These are the ways to write an empty value.
NOTHING = ("", "~", "null", "Null", "NULL")
_ODD_SPACE = "\u00a0\u2007\u2009\u202f"
# Word processors and web pages put no-break spaces where YAML wants plain ones.
_STRUCTURAL_SPACE = re.compile(rf"(?:^[ {_ODD_SPACE}]*-?|[:,])[ {_ODD_SPACE}]*", re.MULTILINE)
_PLAIN_SPACES = str.maketrans(dict.fromkeys(_ODD_SPACE, " "))
# YAML forbids tabs as indentation, but before a comment or on an empty line they do no harm.
# The spaces before them stay, because those make such a line part of a block of text.
_HARMLESS_TABS = re.compile(r"^( *)\t[ \t]*(?=#|$)", re.MULTILINE)
_NUMBER_START = re.compile(r"[€+\-−–]?\s?[\d., \u00a0\u202f]*\d")
_COLOUR_COMMENT = re.compile(r" *(?:colou?r|kleur)\s*:\s*(#[0-9a-f]{6}|#[0-9a-f]{3})(?!\w)", re.IGNORECASE)
_HARMLESS_TAGS = {None, "!", *(f"tag:yaml.org,2002:{name}" for name in ("str", "int", "float", "map", "seq"))}
# The parser notices these mistakes only some lines further on, so the lines before an error are searched.
_COMMON_MISTAKES = {
    "input.apostrophe": re.compile(r"[ -]*\w+: +'[st][ -][^']*$"),
    "input.dash": re.compile(r" *(?:-|[–—•] ?)[^\W\d]+:"),
    "input.quotes": re.compile(r"[ -]*\w+: +- *$|.*\{[^\"']*\w\[\d+\]"),
}
_LINES_SEARCHED = 8
_FRAGILE = re.compile(f"[\t\r\x85\u2028\u2029\ufeff]|(?:^|[:,\n])[ -]*[{_ODD_SPACE}]")


def is_fragile(text: str) -> bool:
    """Return whether reading a file would change this text, unless its characters are written as escapes."""
    return bool(_FRAGILE.search(text)) or not unicodedata.is_normalized("NFC", text)


def with_plain_spaces(text: str) -> str:
    if not any(space in text for space in _ODD_SPACE):
        return text
    return _STRUCTURAL_SPACE.sub(lambda match: match[0].translate(_PLAIN_SPACES), text)


def _without_harmless_tabs(text: str) -> str:
    return _HARMLESS_TABS.sub(r"\1", text) if "\t" in text else text


def read_yaml(text: str, path: Path) -> tuple[Keys, list[Finding]]:
    """Return the document, and the faults that did not stop the reading."""
    text = with_plain_spaces(text)
    try:
        builder = _Builder(text, path)
        documents = builder.documents()
    except yaml.MarkedYAMLError as error:
        raise _explain(error, _without_harmless_tabs(text).split("\n"), path) from error
    except yaml.YAMLError as error:
        stray = yaml.reader.Reader.NON_PRINTABLE.search(text)
        line = text.count("\n", 0, stray.start()) + 1 if stray else 1
        raise refuse("input.control-character", Place(path, line)) from error
    if len(documents) > 1:
        raise refuse("input.second-document", documents[1].place)
    if documents and not isinstance(documents[0], Keys):
        raise refuse("input.not-a-case", documents[0].place)
    return (documents[0] if documents else Keys(Place(path, 1))), builder.findings


def _explain(error: yaml.MarkedYAMLError, lines: list[str], path: Path) -> Refusal:
    """Return a refusal that points at the likeliest cause of a syntax error."""
    marked = [mark.line for mark in (error.problem_mark, error.context_mark) if mark] or [0]
    for index in marked:
        if index < len(lines) and re.match(r"[ -]*\t", lines[index]):
            return refuse("input.tab", Place(path, index + 1))
    # An unclosed quote or bracket is noticed far from where it was opened.
    is_unclosed = re.search("flow|quoted|simple key", error.context or "")
    last = min(marked[-1] if is_unclosed else marked[0], len(lines) - 1)
    for index in range(last, max(last - _LINES_SEARCHED, -1), -1):
        for code, mistake in _COMMON_MISTAKES.items():
            if mistake.match(lines[index]):
                return refuse(code, Place(path, index + 1), text=lines[index].strip()[:80])
    return refuse("input.syntax", Place(path, last + 1), text=lines[last].strip()[:80])


class _Builder:
    """A builder of raw values from the parser's events. It checks the limits before anything large exists."""

    def __init__(self, text: str, path: Path) -> None:
        self.findings: list[Finding] = []
        self._parser: Any = LOADER(_without_harmless_tabs(text))
        self._lines = text.split("\n")
        self._path = path
        self._anchors: dict[str, tuple[Any, int]] = {}
        self._value_count = 0

    def documents(self) -> list[Any]:
        documents = []
        while self._parser.check_event():
            if isinstance(self._parser.get_event(), yaml.DocumentStartEvent):
                documents.append(self._node((), in_brackets=False))
        return [document for document in documents if document != ""]

    def _node(self, path: KeyPath, in_brackets: bool, follows_key: bool = False) -> Any:
        event = self._parser.get_event()
        place = Place(self._path, event.start_mark.line + 1)
        if isinstance(event, yaml.AliasEvent):
            if event.anchor not in self._anchors:
                raise refuse("input.unknown-alias", place, name=event.anchor)
            node, size = self._anchors[event.anchor]
            self._count(size, place)
            return node
        if len(path) > limits.NESTING:
            raise refuse("input.too-deep", place, limit=limits.NESTING)
        if event.tag not in _HARMLESS_TAGS:
            raise refuse("input.tag", place, tag=event.tag)
        count_before = self._value_count
        self._count(1, place)
        if isinstance(event, yaml.ScalarEvent):
            # Long text counts as several values, or aliases could multiply it unnoticed.
            self._count(len(event.value) // 100, place)
            node = Scalar(self._scalar(event, in_brackets, follows_key), place)
        elif isinstance(event, yaml.SequenceStartEvent):
            node = Items(place)
            while not self._skip(yaml.SequenceEndEvent):
                node.append(self._node((*path, len(node)), bool(event.flow_style)))
        else:
            node = self._mapping(path, place, bool(event.flow_style))
        if event.anchor:
            self._anchors[event.anchor] = node, self._value_count - count_before
        return node

    def _scalar(self, event: Any, in_brackets: bool, follows_key: bool) -> str:
        text: str = event.value
        if event.style in ("|", ">"):
            self._refuse_tab_under_block(event.end_mark.line)
        if event.style:
            return text
        if text in NOTHING:
            # To YAML an unquoted colour is a comment.
            line = self._lines[min(event.start_mark.line, len(self._lines) - 1)]
            colour = _COLOUR_COMMENT.match(line) if follows_key else None
            return colour[1] if colour else ""
        # Inside brackets YAML splits `7,5 %` at its decimal comma, so the halves are joined again.
        while in_brackets and (text[-1].isdigit() if follows_key else _NUMBER_START.fullmatch(text)):
            following = self._parser.peek_event()
            is_adjacent = following.start_mark.index == event.end_mark.index + 1
            if not (is_adjacent and getattr(following, "value", "")[:1].isdigit()):
                break
            event = self._parser.get_event()
            text += f",{event.value}"
            if follows_key:
                # The parser took the second half for a key, and gave it an empty value.
                self._node((), in_brackets=False)
        return text

    def _refuse_tab_under_block(self, index: int) -> None:
        """Refuse a `#` line that looks like part of the block of text above it, but ends that block."""
        line = self._lines[index] if index < len(self._lines) else ""
        if re.match(r" *\t\s*#", line):
            raise refuse("input.text-or-comment", Place(self._path, index + 1), text=line.strip()[:80])

    def _mapping(self, path: KeyPath, place: Place, in_brackets: bool) -> Keys:
        keys = Keys(place)
        merged: list[Any] = []
        while not self._skip(yaml.MappingEndEvent):
            written = self._node((*path, ""), in_brackets=False)
            if not isinstance(written, Scalar):
                raise refuse("input.complex-key", written.place)
            key = normal_key(written)
            value = self._node((*path, key), in_brackets, follows_key=True)
            if key == "<<":
                merged += value if isinstance(value, Items) else [value]
            elif key in keys:
                problem = Message("input.repeated-key", line=keys.places[key].line)
                seen = str(value) if isinstance(value, Scalar) else None
                self.findings.append(Finding((*path, key), problem, written.place, seen))
            else:
                keys.put(key, value, written.place)
                keys.written[key] = str(written)
        for other in merged:
            if not isinstance(other, Keys):
                raise refuse("input.expected-keys", other.place)
            keys.merged |= {key for key in other if not keys.has(key)}
            keys.inherit(other)
        return keys

    def _skip(self, event_type: type) -> bool:
        """Skip the next event if it is of this type, and return whether it was."""
        return bool(self._parser.check_event(event_type) and self._parser.get_event())

    def _count(self, values: int, place: Place) -> None:
        self._value_count += values
        if self._value_count > limits.VALUES:
            raise refuse("input.too-many-values", place, limit=limits.VALUES)
