"""YAML into raw values. Scalars stay text, because YAML's own guesses misread `no`, `0110` and `2:1`."""

import re
import unicodedata
from pathlib import Path
from typing import Any

import yaml

from reportgen.messages import Message
from reportgen.reading import limits
from reportgen.reading.raw import Finding, Items, KeyPath, Keys, Place, Scalar, normal_key, refuse

_LOADER = getattr(yaml, "CSafeLoader", yaml.SafeLoader)
_ODD_SPACE = "\u00a0\u2007\u2009\u202f"
# Word processors and web pages put no-break spaces where YAML wants plain ones.
_STRUCTURAL_SPACE = re.compile(rf"(?:^[ {_ODD_SPACE}]*-?|[:,])[ {_ODD_SPACE}]*", re.MULTILINE)
_PLAIN_SPACES = str.maketrans(dict.fromkeys(_ODD_SPACE, " "))
_NUMBER_START = re.compile(r"[€+\-−–]?\s?[\d., \u00a0\u202f]*\d")
_COLOUR_COMMENT = re.compile(r" *(?:colou?r|kleur)\s*:\s*(#[0-9a-f]{6}|#[0-9a-f]{3})(?!\w)", re.IGNORECASE)
_HARMLESS_TAGS = {None, "!", *(f"tag:yaml.org,2002:{name}" for name in ("str", "int", "float", "map", "seq"))}
# The parser stumbles over these some lines further on.
_SLIPS = {
    "input.apostrophe": re.compile(r"[ -]*\w+: +'[st][ -][^']*$"),
    "input.dash": re.compile(r" *(?:-|[–—•] ?)[^\W\d]+:"),
    "input.quotes": re.compile(r"[ -]*\w+: +- *$|.*\{[^\"']*\w\[\d+\]"),
}
_LOOK_BACK = 8
# Reading a file turns these into others, unless they are spelt out.
_FRAGILE = re.compile("[\t\r\x85\u2028\u2029\ufeff]|(?:^|[:,\n])[ -]*[\u00a0\u2007\u2009\u202f]")
NOTHING = ("", "~", "null", "Null", "NULL")
# Before a comment, or on an empty line, a tab does no harm.
IDLE_INDENT = re.compile(r"^[ \t]+(?=#|$)", re.MULTILINE)


def is_fragile(text: str) -> bool:
    return bool(_FRAGILE.search(text)) or not unicodedata.is_normalized("NFC", text)


def with_plain_spaces(text: str) -> str:
    if not any(space in text for space in _ODD_SPACE):
        return text
    return _STRUCTURAL_SPACE.sub(lambda match: match[0].translate(_PLAIN_SPACES), text)


def read_yaml(text: str, path: Path) -> tuple[Keys, list[Finding]]:
    """The document, and the faults that did not stop the reading."""
    text = with_plain_spaces(text)
    text = IDLE_INDENT.sub("", text) if "\t" in text else text
    builder = _Builder(text, path)
    try:
        documents = builder.documents()
    except yaml.MarkedYAMLError as error:
        raise builder.explain(error) from error
    except yaml.YAMLError as error:
        stray = yaml.reader.Reader.NON_PRINTABLE.search(text)
        line = text.count("\n", 0, stray.start()) + 1 if stray else 1
        raise refuse("input.control-character", Place(path, line)) from error
    if len(documents) > 1:
        raise refuse("input.second-document", documents[1].place)
    if documents and not isinstance(documents[0], Keys):
        raise refuse("input.not-a-case", documents[0].place)
    return (documents[0] if documents else Keys(Place(path, 1))), builder.findings


class _Builder:
    """Builds from the parser's events, so that the limits hold before anything large exists."""

    def __init__(self, text: str, path: Path) -> None:
        self.findings: list[Finding] = []
        self._text = text
        self._lines = text.split("\n")
        self._path = path
        self._anchors: dict[str, tuple[Any, int]] = {}
        self._values = 0

    def documents(self) -> list[Any]:
        self._parser: Any = _LOADER(self._text)
        documents = []
        while self._parser.check_event():
            if isinstance(self._parser.get_event(), yaml.DocumentStartEvent):
                documents.append(self._node((), in_brackets=False))
        return [document for document in documents if document != ""]

    def explain(self, error: yaml.MarkedYAMLError) -> Exception:
        marks = [mark.line for mark in (error.problem_mark, error.context_mark) if mark] or [0]
        for number in marks:
            if number < len(self._lines) and re.match(r"[ -]*\t", self._lines[number]):
                return refuse("input.tab", Place(self._path, number + 1))
        # An unclosed quote or bracket is noticed far from where it was opened.
        unclosed = re.search("flow|quoted|simple key", error.context or "")
        number = min(marks[-1] if unclosed else marks[0], len(self._lines) - 1)
        code = "input.syntax"
        for suspect in range(number, max(number - _LOOK_BACK, -1), -1):
            if cause := next(
                (name for name, slip in _SLIPS.items() if slip.match(self._lines[suspect])), None
            ):
                code, number = cause, suspect
                break
        return refuse(code, Place(self._path, number + 1), text=self._lines[number].strip()[:80])

    def _node(self, path: KeyPath, in_brackets: bool, is_value: bool = False) -> Any:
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
        before = self._values
        self._count(1, place)
        if isinstance(event, yaml.ScalarEvent):
            # Long text weighs more, or aliases could multiply it unnoticed.
            self._count(len(event.value) // 100, place)
            node = Scalar(self._scalar(event, in_brackets, is_value), place)
        elif isinstance(event, yaml.SequenceStartEvent):
            node = Items(place)
            while not self._ends(yaml.SequenceEndEvent):
                node.append(self._node((*path, len(node)), bool(event.flow_style)))
        else:
            node = self._mapping(path, place, bool(event.flow_style))
        if event.anchor:
            self._anchors[event.anchor] = node, self._values - before
        return node

    def _scalar(self, event: Any, in_brackets: bool, is_value: bool) -> str:
        text: str = event.value
        if event.style:
            return text
        if text in NOTHING:
            # To YAML an unquoted colour is a comment.
            line = self._lines[min(event.start_mark.line, len(self._lines) - 1)]
            colour = _COLOUR_COMMENT.match(line) if is_value else None
            return colour[1] if colour else ""
        # Inside brackets YAML splits `7,5 %` at its decimal comma: join the halves again.
        while in_brackets and (text[-1].isdigit() if is_value else _NUMBER_START.fullmatch(text)):
            following: Any = self._parser.peek_event()
            if not (
                isinstance(following, yaml.ScalarEvent)
                and following.value[:1].isdigit()
                and getattr(following.start_mark, "index", 0) == event.end_mark.index + 1
            ):
                break
            event = self._parser.get_event()
            text += f",{event.value}"
            if is_value:
                self._node((), in_brackets=False)
        return text

    def _mapping(self, path: KeyPath, place: Place, in_brackets: bool) -> Keys:
        keys = Keys(place)
        inherited: list[Any] = []
        while not self._ends(yaml.MappingEndEvent):
            written = self._node((*path, ""), in_brackets=False)
            if not isinstance(written, Scalar):
                raise refuse("input.complex-key", written.place)
            key = normal_key(written)
            value = self._node((*path, key), in_brackets, is_value=True)
            if key == "<<":
                inherited += value if isinstance(value, Items) else [value]
            elif key in keys:
                problem = Message("input.repeated-key", line=keys.places[key].line)
                seen = str(value) if isinstance(value, Scalar) else None
                self.findings.append(Finding((*path, key), problem, written.place, seen))
            else:
                keys.put(key, value, written.place)
                keys.written[key] = str(written)
        for other in inherited:
            if not isinstance(other, Keys):
                raise refuse("input.expected-keys", other.place)
            keys.merged |= {key for key in other if not keys.has(key)}
            keys.inherit(other)
        return keys

    def _ends(self, end: type) -> bool:
        return bool(self._parser.check_event(end) and self._parser.get_event())

    def _count(self, values: int, place: Place) -> None:
        self._values += values
        if self._values > limits.VALUES:
            raise refuse("input.too-many-values", place, limit=limits.VALUES)
