"""Finds the lines, indents and comments of the nodes in a YAML text, and writes nodes in the same manner."""

import json
import re
from collections.abc import Iterator
from functools import cached_property

import yaml

from reportgen.editing.syntax import Node, evenly_spaced, parse
from reportgen.reading.text import plain_text
from reportgen.reading.yaml_reader import NOTHING, is_fragile

_INDENT = 2
# A row of up to this many characters goes on one line, between brackets.
_ONE_LINE = 130
_COMMENT = re.compile(r" *#.*")
_REST_OF_LINE = re.compile(r"(?P<comma> *,|)(?P<comment> +#.*| *$)", re.MULTILINE)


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


def inline(node: Node, text: str = "") -> str:
    """Return a node as it stands between brackets. What its `text` has there already stays as it is."""
    if node.is_written and node.parent and (node.is_flow or (node.parent.is_flow and node.text)):
        return text[node.start : node.end]
    if node.form == "value":
        return scalar(node.text, True, node.style)
    if node.form == "items":
        return "[" + ", ".join(inline(item, text) or '""' for item in node.children) + "]"
    entries = (f"{scalar(child.key, True)}: {inline(child, text)}" for child in node.children)
    return "{" + ", ".join(entries) + "}"


def is_flat(node: Node) -> bool:
    """Return whether a new list or mapping reads well on one line."""
    values = node.children if node.form == "keys" else [node]
    is_simple = all(value.form != "keys" and value.holds_only_texts for value in values)
    return is_simple and len(inline(node)) <= _ONE_LINE


def indented(lines: list[str], columns: int) -> list[str]:
    return [" " * columns + line if line else line for line in lines]


class TextLayout:
    """A YAML text with its tree of nodes. All positions are offsets in that text."""

    def __init__(self, text: str) -> None:
        self.text = plain_text(text)
        self.root, self._spaced = parse(self.text), evenly_spaced(self.text)

    def line_start(self, position: int) -> int:
        return self.text.rfind("\n", 0, position) + 1

    def line_end(self, position: int) -> int:
        return end if (end := self.text.find("\n", position)) >= 0 else len(self.text)

    def indent_of(self, node: Node) -> int:
        return node.entry_start - self.line_start(node.entry_start)

    def starts_line(self, node: Node) -> bool:
        return not self._spaced[self.line_start(node.entry_start) : node.entry_start].strip()

    def rest_of_line(self, node: Node) -> re.Match[str] | None:
        """Return the `comma` and `comment` behind a node between brackets, if it has its lines to itself."""
        return _REST_OF_LINE.match(self._spaced, node.end) if self.starts_line(node) else None

    @cached_property
    def _indents(self) -> dict[str, int]:
        """Return the columns from a key to its "keys" or its "items", and from a "dash" to its item.

        Each is as the file first uses it.
        """
        first: dict[str, int] = {}
        for node in self.root.walk():
            if node.parent and node.is_block:
                kind = node.form if node.key else "dash"
                first.setdefault(kind, self.indent_of(node.children[0]) - self.indent_of(node))
        keys = first.get("keys") or first.get("items") or _INDENT
        return {"keys": keys, "items": first.get("items", keys), "dash": max(first.get("dash", 0), _INDENT)}

    def lines_of(self, node: Node) -> tuple[int, int]:
        """Return the span of a node's lines, with the comments indented under it or right above an item."""
        start, end, indent = self.line_start(node.entry_start), self.line_end(node.end), self.indent_of(node)
        comment = " " * indent + "#"
        while not node.key and start and self._spaced.startswith(comment, self.line_start(start - 1)):
            start = self.line_start(start - 1)
        comments_under = re.compile(rf"(?:\n {{{indent + 1},}}#.*)*").match(self._spaced, end)
        return start, comments_under.end() if comments_under else end

    def comment_beside(self, node: Node) -> str:
        """Return a node's comment with the space before it. That of a block stands behind its key."""
        if node.style in ("|", ">"):
            position = node.start + len(self._spaced[node.start :].split(maxsplit=1)[0])
        else:
            position = node.marker_end if node.is_block else node.end
        comment = _COMMENT.match(self._spaced, position)
        return self.text[position : comment.end()] if comment else ""

    def has_comment(self, node: Node) -> bool:
        """Return whether a comment stands beside the node, or is indented under it."""
        if not node.parent or node.parent.is_flow:
            return bool((rest := self.rest_of_line(node)) and "#" in rest["comment"])
        return bool(self.comment_beside(node)) or self.lines_of(node)[1] > self.line_end(node.end)

    def comments(self) -> Iterator[str]:
        """Yield all comments. They stand outside the keys and values, which may hold a `#` themselves."""
        position = 0
        for node in self.root.walk():
            if node.key:
                yield from re.findall("#.*", self.text[position : node.entry_start])
                position = node.marker_end
            if node.form == "value":
                yield from re.findall("#.*", self.text[position : node.start])
                position = node.end
        yield from re.findall("#.*", self.text[position:])

    def body(self, node: Node) -> list[str]:
        """Return the lines of a mapping or list from the margin, with the comments of its written nodes."""
        lines: list[str] = []
        for child in node.children:
            marker = f"{scalar(child.key)}:" if node.form == "keys" else ""
            written = child if child.is_written else child.origin
            if not (written and written.parent and written.parent.is_block) or written is node.origin:
                lines += self.entry(marker, child)
                continue
            lines += self._lines_above(written)
            if written is child and bool(child.key) == bool(marker):
                lines += self._dedented(child.entry_start, self.lines_of(child)[1], self.indent_of(child))
            else:
                lines += self.entry(marker, child, self.comment_beside(written))
        return lines

    def entry(self, marker: str, node: Node, comment: str = "") -> list[str]:
        """Return the lines of a node behind `marker`, which is a key with its colon, or empty for a dash."""
        is_new = not node.origin and not any(inner.is_written for inner in node.walk())
        # A row with one key is the start of something that will grow, so it gets lines of its own.
        is_new_row = is_new and (not marker or node.form == "items") and len(node.children) > 1
        if node.is_block and not (is_new_row and is_flat(node)):
            body = self.body(node)
            lines = [marker, *indented(body, self._indents[node.form])] if marker else self.dashed(body)
        else:
            is_bare = node.form == "value" and not (node.parent and node.parent.is_flow and node.text)
            value = scalar(node.text, style=node.style) if is_bare else inline(node, self.text)
            lines = [f"{marker} {value}".rstrip(" ")] if marker else self.dashed([value])
        return [lines[0] + comment, *lines[1:]]

    def dashed(self, lines: list[str]) -> list[str]:
        """Return the lines as an item of a list. Comments that come first stay above the dash."""
        first = next((index for index, line in enumerate(lines) if line.strip()[:1] not in ("", "#")), 0)
        with_dash = ("-".ljust(self._indents["dash"]) + lines[first]).rstrip(" ")
        return [*lines[:first], with_dash, *indented(lines[first + 1 :], self._indents["dash"])]

    def _lines_above(self, node: Node) -> list[str]:
        """Return the comments and empty lines between a node and the one before it."""
        parent = node.parent
        assert parent
        index = parent.children.index(node)
        if not self.starts_line(node) or not (index or parent.parent):
            return []
        start = self.lines_of(parent.children[index - 1])[1] if index else self.line_end(parent.marker_end)
        return self._dedented(start, self.line_start(node.entry_start) - 1, self.indent_of(node))[1:]

    def _dedented(self, start: int, end: int, columns: int) -> list[str]:
        lines = zip(self.text[start:end].split("\n"), self._spaced[start:end].split("\n"), strict=True)
        return [line[min(columns, len(spaced) - len(spaced.lstrip(" "))) :] for line, spaced in lines]
