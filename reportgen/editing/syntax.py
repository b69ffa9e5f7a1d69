"""Finds where each key and value stands in the text of a YAML file.

The values are those that reading a case gives, and the parser's events add their positions. A library's
round trip would not do: it lays the whole file out anew, and splits `7,5 %` between brackets.
"""

import re
from collections import deque
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from itertools import dropwhile
from pathlib import Path
from typing import Any, Literal

import yaml

from reportgen.messages import Message
from reportgen.reading import limits
from reportgen.reading.raw import Items, Keys, Refusal, Scalar, normal_key
from reportgen.reading.yaml_reader import LOADER, read_yaml, with_plain_spaces

Data = str | list["Data"] | dict[str, "Data"]
Form = Literal["value", "keys", "items"]

_COLON = re.compile(r"[ \t]*:")
_DASH = re.compile(r"(?:\s|#.*)*-")


class Uneditable(Exception):
    """The error for a file, or a change to it, that the form cannot handle."""

    def __init__(self, code: str, /, **values: Any) -> None:
        super().__init__(code)
        self.problem = Message(code, **values)


class TooLargeForForm(Uneditable):
    """The error for a file with more values than the form shows."""


@dataclass(eq=False)
class Node:
    """A value, mapping or list in a YAML text, from offset `start` to `end`.

    Its key with the colon, or its dash, runs from `entry_start` to `marker_end`. It `is_flow` if it is
    written between brackets. A node without offsets was made up, to write out a short form. Such a node may
    hold written ones, and takes over the comments of its `origin`.
    """

    form: Form
    text: str = ""
    key: str = ""
    children: list["Node"] = field(default_factory=list)
    parent: "Node | None" = field(default=None, repr=False)
    style: str = ""
    is_flow: bool = False
    entry_start: int = -1
    marker_end: int = -1
    start: int = -1
    end: int = -1
    line: int = 0
    origin: "Node | None" = field(default=None, repr=False)

    @classmethod
    def of(cls, data: Data, key: str = "") -> "Node":
        if isinstance(data, dict):
            return cls("keys", key=key, children=[cls.of(value, name) for name, value in data.items()])
        if isinstance(data, list):
            return cls("items", key=key, children=[cls.of(item) for item in data])
        return cls("value", str(data), key)

    @property
    def is_written(self) -> bool:
        return self.end >= 0

    @property
    def is_blank(self) -> bool:
        return self.form == "value" and not self.text

    @property
    def is_block(self) -> bool:
        return bool(self.children) and not self.is_flow

    @property
    def holds_only_texts(self) -> bool:
        return all(child.form == "value" for child in self.children)

    def with_children(self, children: "list[Node]", form: Form | None = None) -> "Node":
        """Return a made-up node with these children, to stand in the place of this one."""
        is_flow, origin = self.is_flow or self.form == "value", self if self.is_written else self.origin
        return Node(form or self.form, "", self.key, children, is_flow=is_flow, line=self.line, origin=origin)

    def walk(self) -> Iterator["Node"]:
        yield self
        for child in self.children:
            yield from child.walk()

    def data(self, replacing: "Mapping[Node, Data] | None" = None) -> Data:
        """Return the node as plain data, with other data for the nodes in `replacing`."""
        if replacing and self in replacing:
            return replacing[self]
        if self.form == "keys":
            return {child.key: child.data(replacing) for child in self.children}
        return [child.data(replacing) for child in self.children] if self.form == "items" else self.text


def evenly_spaced(text: str) -> str:
    """Return a text of the same length, with a plain space for each tab or odd space that is only layout."""
    return with_plain_spaces(text).replace("\t", " ")


def parse(text: str) -> Node:
    """Return the root node of a text. Raise `Uneditable` for faults, anchors, tags and too many values."""
    try:
        document, findings = read_yaml(text, Path())
    except Refusal:
        raise Uneditable("page.text.faulty") from None
    if findings:
        raise Uneditable("page.text.faulty")
    if _value_count(document) > limits.FORM_VALUES:
        raise TooLargeForForm("page.text.large", limit=limits.FORM_VALUES)
    spaced = evenly_spaced(text)
    try:
        events: list[Any] = list(yaml.parse(spaced, LOADER))
    except yaml.MarkedYAMLError as error:
        raise _unusual(error.problem_mark.line + 1 if error.problem_mark else 1) from None
    for event in events:
        if getattr(event, "anchor", None) or getattr(event, "tag", None):
            raise _unusual(event.start_mark.line + 1)
    from_root = deque(dropwhile(lambda event: not isinstance(event, yaml.MappingStartEvent), events))
    if not from_root:
        return Node("keys", entry_start=0, marker_end=0, start=len(text), end=len(text))
    root = _NodeBuilder(spaced, from_root).node(document)
    root.entry_start = root.marker_end = root.start
    return root


def _value_count(value: Any) -> int:
    children = value.values() if isinstance(value, Keys) else value if isinstance(value, Items) else ()
    return 1 + sum(map(_value_count, children))


def _unusual(line: int) -> Uneditable:
    return Uneditable("page.text.unusual", line=line)


class _NodeBuilder:
    """A builder of nodes that walks the parser's events in step with the values as they were read."""

    def __init__(self, text: str, events: deque[Any]) -> None:
        self._text, self._events = text, events

    def node(self, value: Any, marker_end: int = 0) -> Node:
        event = self._events.popleft()
        start, end, line = event.start_mark.index, event.end_mark.index, event.start_mark.line + 1
        if isinstance(value, Scalar) and isinstance(event, yaml.ScalarEvent):
            start, end = self._scalar_span(event, value, marker_end)
            return Node("value", str(value), style=event.style or "", start=start, end=end, line=line)
        form: Form = "keys" if isinstance(value, Keys) else "items"
        if not isinstance(event, yaml.MappingStartEvent if form == "keys" else yaml.SequenceStartEvent):
            raise _unusual(line)
        node = Node(form, is_flow=bool(event.flow_style), start=start, end=end, line=line)
        for child in self._entries(value) if form == "keys" else self._items(value, node):
            child.parent, node.end = node, child.end
            node.children.append(child)
        if not isinstance(self._events[0], yaml.CollectionEndEvent):
            raise _unusual(self._events[0].start_mark.line + 1)
        closing = self._events.popleft()
        if node.is_flow and self._text[start] in "[{":
            node.end = closing.end_mark.index
        return node

    def _scalar_span(self, event: Any, value: str, marker_end: int) -> tuple[int, int]:
        start, end = event.start_mark.index, event.end_mark.index
        if event.style:
            return start, start + len(self._text[start:end].rstrip())
        if not event.value:
            # A colour without quotes is a comment to the parser.
            start = self._text.index(value, marker_end)
            return start, start + len(value)
        if value.replace("\t", " ").startswith(f"{event.value},"):
            # The parser split the value at a decimal comma, and in a mapping gave the rest an empty value.
            end = start + len(value)
            while _is_rest_of_number(self._events[0], end):
                self._events.popleft()
        return start, end

    def _entries(self, keys: Keys) -> Iterator[Node]:
        for name, value in keys.items():
            key = self._events.popleft()
            start, line = key.start_mark.index, key.start_mark.line + 1
            colon = _COLON.match(self._text, key.end_mark.index)
            if not colon or not isinstance(key, yaml.ScalarEvent) or normal_key(key.value) != name:
                raise _unusual(line)
            child = self.node(value, colon.end())
            child.key, child.entry_start, child.marker_end, child.line = key.value, start, colon.end(), line
            yield child

    def _items(self, items: Items, parent: Node) -> Iterator[Node]:
        for value in items:
            if parent.is_flow:
                child = self.node(value)
                child.entry_start = child.marker_end = child.start
            elif dash := _DASH.match(self._text, parent.end if parent.children else parent.start):
                child = self.node(value, dash.end())
                child.entry_start, child.marker_end = dash.end() - 1, dash.end()
            else:
                raise _unusual(parent.line)
            yield child


def _is_rest_of_number(event: Any, end: int) -> bool:
    is_inside = event.start_mark.index < end
    return isinstance(event, yaml.ScalarEvent) and (is_inside or not (event.value or event.style))
