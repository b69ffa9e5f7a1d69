"""Where each key and value stands in the text of a YAML file.

ruamel.yaml's parser tells the places. Its own round trip is not used, because that lays the whole file out
anew and splits `7,5 %` between brackets. The values are those that reading a case gives.
"""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, Literal

from ruamel.yaml import YAML, events
from ruamel.yaml.error import YAMLError

from reportgen.messages import Message
from reportgen.reading import limits
from reportgen.reading.raw import Items, Keys, Refusal, Scalar, normal_key
from reportgen.reading.yaml_reader import read_yaml, with_plain_spaces

Data = str | list["Data"] | dict[str, "Data"]
Form = Literal["value", "keys", "items"]

_COLON = re.compile(r"[ \t]*:")
_DASH = re.compile(r"(?:\s|#.*)*-")


class Uneditable(Exception):
    """The file, or this change to it, is beyond the form."""

    def __init__(self, code: str, /, **values: Any) -> None:
        super().__init__(code)
        self.problem = Message(code, **values)


@dataclass(eq=False)
class Node:
    """A value from `start` to `end`. Its key or dash stands from `head` to `lead`.

    One without a place was made up, to spell out a phrase or a level. It may hold written ones, and takes
    over the comments of its `origin`.
    """

    form: Form
    text: str = ""
    key: str = ""
    children: list["Node"] = field(default_factory=list)
    parent: "Node | None" = field(default=None, repr=False)
    style: str = ""
    is_flow: bool = False
    head: int = -1
    lead: int = -1
    start: int = -1
    end: int = -1
    line: int = 0
    origin: "Node | None" = field(default=None, repr=False)

    @classmethod
    def of(cls, data: Data, key: str = "") -> "Node":
        if isinstance(data, str):
            return cls("value", str(data), key)
        if isinstance(data, dict):
            return cls("keys", key=key, children=[cls.of(it, name) for name, it in data.items()])
        return cls("items", key=key, children=[cls.of(it) for it in data])

    @property
    def is_written(self) -> bool:
        return self.end >= 0

    @property
    def is_blank(self) -> bool:
        return self.form == "value" and not self.text

    @property
    def is_block(self) -> bool:
        return bool(self.children) and not self.is_flow

    def holding(self, children: "list[Node]", form: Form | None = None) -> "Node":
        """To stand in its place."""
        is_flow, origin = self.is_flow or self.form == "value", self if self.is_written else self.origin
        return Node(form or self.form, "", self.key, children, is_flow=is_flow, line=self.line, origin=origin)

    def walk(self) -> Iterator["Node"]:
        yield self
        for child in self.children:
            yield from child.walk()

    def data(self, but: "Mapping[Node, Data] | None" = None) -> Data:
        if but and self in but:
            return but[self]
        if self.form == "keys":
            return {it.key: it.data(but) for it in self.children}
        return [it.data(but) for it in self.children] if self.form == "items" else self.text


def evenly_spaced(text: str) -> str:
    """Of the same length, with a plain space for each tab or odd space that is only layout."""
    return with_plain_spaces(text).replace("\t", " ")


def parse(text: str) -> Node:
    try:
        document, findings = read_yaml(text, Path())
    except Refusal:
        raise Uneditable("page.text.faulty") from None
    if findings:
        raise Uneditable("page.text.faulty")
    if _size(document) > limits.FORM_VALUES:
        raise Uneditable("page.text.large", limit=limits.FORM_VALUES)
    same_length = evenly_spaced(text)
    try:
        stream = list(YAML(typ="safe", pure=True).parse(same_length))
    except YAMLError as error:
        raise _unusual(getattr(getattr(error, "problem_mark", None), "line", 0) + 1) from None
    for event in stream:
        if getattr(event, "anchor", None) or getattr(event, "tag", None):
            raise _unusual(event.start_mark.line + 1)
    starts = [at for at, it in enumerate(stream) if isinstance(it, events.MappingStartEvent)]
    if not starts:
        return Node("keys", head=0, lead=0, start=len(text), end=len(text))
    root = _Placer(same_length, stream[starts[0] :]).node(document)
    root.head = root.lead = root.start
    return root


def _size(value: Any) -> int:
    inner = value.values() if isinstance(value, Keys) else value if isinstance(value, Items) else ()
    return 1 + sum(map(_size, inner))


def _unusual(line: int) -> Uneditable:
    return Uneditable("page.text.unusual", line=line)


class _Placer:
    """Walks the parser's events beside the values as they were read."""

    def __init__(self, text: str, stream: list[Any]) -> None:
        self._text, self._due = text, stream[::-1]

    def node(self, value: Any, lead: int = 0) -> Node:
        event = self._due.pop()
        start, end, line = event.start_mark.index, event.end_mark.index, event.start_mark.line + 1
        if isinstance(value, Scalar) and isinstance(event, events.ScalarEvent):
            start, end = self._span(event, value, lead)
            return Node("value", str(value), style=event.style or "", start=start, end=end, line=line)
        form: Form = "keys" if isinstance(value, Keys) else "items"
        if not isinstance(event, events.MappingStartEvent if form == "keys" else events.SequenceStartEvent):
            raise _unusual(line)
        node = Node(form, is_flow=bool(event.flow_style), start=start, end=end, line=line)
        for child in self._entries(value, node) if form == "keys" else self._items(value, node):
            child.parent, node.end = node, child.end
            node.children.append(child)
        if not isinstance(closing := self._due.pop(), events.CollectionEndEvent):
            raise _unusual(closing.start_mark.line + 1)
        if node.is_flow and self._text[start] in "[{":
            node.end = closing.end_mark.index
        return node

    def _span(self, event: Any, value: str, lead: int) -> tuple[int, int]:
        start, end = event.start_mark.index, event.end_mark.index
        if event.style:
            return start, start + len(self._text[start:end].rstrip())
        if not event.value:
            # A colour without quotes is a comment to the parser.
            start = self._text.index(value, lead) if value else lead
            return start, start + len(value)
        if value.replace("\t", " ").startswith(f"{event.value},"):
            # The parser has split it at a decimal comma, and in a mapping gave the rest an empty value.
            end = start + len(value)
            while isinstance(self._due[-1], events.ScalarEvent) and (
                self._due[-1].start_mark.index < end or not (self._due[-1].value or self._due[-1].style)
            ):
                self._due.pop()
        return start, end

    def _entries(self, keys: Keys, parent: Node) -> Iterator[Node]:
        for name, value in keys.items():
            key = self._due.pop()
            colon = _COLON.match(self._text, key.end_mark.index)
            line = key.start_mark.line + 1
            if not colon or not isinstance(key, events.ScalarEvent) or normal_key(key.value) != name:
                raise _unusual(line)
            child = self.node(value, colon.end())
            child.key, child.head, child.lead, child.line = key.value, key.start_mark.index, colon.end(), line
            yield child

    def _items(self, items: Items, parent: Node) -> Iterator[Node]:
        for value in items:
            if parent.is_flow:
                child = self.node(value)
                child.head = child.lead = child.start
            elif dash := _DASH.match(self._text, parent.end if parent.children else parent.start):
                child = self.node(value, dash.end())
                child.head, child.lead = dash.end() - 1, dash.end()
            else:
                raise _unusual(parent.line)
            yield child
