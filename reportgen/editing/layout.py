"""Finds the lines, indents and comments of the nodes in a YAML text, and writes nodes in the same manner."""

import re
from collections.abc import Iterator
from functools import cached_property

from reportgen.editing.syntax import Node, evenly_spaced
from reportgen.editing.writing import INDENT, Indents, dashed, indented, inline, is_flat, scalar

_COMMENT = re.compile(r" *#.*")
_REST_OF_LINE = re.compile(r"(?P<comma> *,|)(?P<comment> +#.*| *$)", re.MULTILINE)


class TextLayout:
    """The layout of one text. All positions are offsets in that text."""

    def __init__(self, text: str, root: Node) -> None:
        self._text, self._root, self._spaced = text, root, evenly_spaced(text)

    def line_start(self, position: int) -> int:
        return self._text.rfind("\n", 0, position) + 1

    def line_end(self, position: int) -> int:
        return end if (end := self._text.find("\n", position)) >= 0 else len(self._text)

    def column(self, position: int) -> int:
        return position - self.line_start(position)

    def indent_of(self, node: Node) -> int:
        return self.column(node.entry_start)

    def starts_line(self, node: Node) -> bool:
        return not self._spaced[self.line_start(node.entry_start) : node.entry_start].strip()

    def rest_of_line(self, node: Node) -> re.Match[str] | None:
        """Return the `comma` and `comment` behind a node between brackets, if it has its lines to itself."""
        return _REST_OF_LINE.match(self._spaced, node.end) if self.starts_line(node) else None

    @cached_property
    def indents(self) -> Indents:
        """Return each kind of indent as the file first uses it."""
        first: dict[str, int] = {}
        for node in self._root.walk():
            if node.parent and node.is_block:
                kind = "item" if not node.key else "keys" if node.form == "keys" else "dash"
                first.setdefault(kind, self.indent_of(node.children[0]) - self.indent_of(node))
        keys = first.get("keys") or first.get("dash") or INDENT
        return Indents(keys, first.get("dash", keys), max(first.get("item", 0), INDENT))

    def lines_of(self, node: Node) -> tuple[int, int]:
        """Return the span of a node's lines, with the comments indented under it or right above an item."""
        start, end, indent = self.line_start(node.entry_start), self.line_end(node.end), self.indent_of(node)
        while (
            not node.key and start and self._spaced.startswith(" " * indent + "#", self.line_start(start - 1))
        ):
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
        return self._text[position : comment.end()] if comment else ""

    def comments(self) -> Iterator[str]:
        """Yield all comments. They stand outside the keys and values, which may hold a `#` themselves."""
        position = 0
        for node in self._root.walk():
            if node.key:
                yield from re.findall("#.*", self._text[position : node.entry_start])
                position = node.marker_end
            if node.form == "value":
                yield from re.findall("#.*", self._text[position : node.start])
                position = node.end
        yield from re.findall("#.*", self._text[position:])

    def inline(self, node: Node, in_brackets: bool = True) -> str:
        """Return a node in brackets. What the file has between brackets already stays as it is written."""
        if node.is_written and node.parent and (node.is_flow or (node.parent.is_flow and node.text)):
            return self._text[node.start : node.end]
        if node.form == "value":
            return scalar(node.text, in_brackets, node.style)
        if node.form == "items":
            return "[" + ", ".join(self.inline(item) or '""' for item in node.children) + "]"
        return (
            "{"
            + ", ".join(f"{scalar(child.key, True)}: {self.inline(child)}" for child in node.children)
            + "}"
        )

    def body(self, node: Node) -> list[str]:
        """Return the lines of a mapping or list from the margin, with the comments of its written nodes."""
        lines: list[str] = []
        for child in node.children:
            marker = f"{scalar(child.key)}:" if node.form == "keys" else ""
            written = child if child.is_written else child.origin
            if not (written and written.parent and written.parent.is_block) or written is node.origin:
                lines += self.entry(marker, child, "")
                continue
            lines += self._lines_above(written)
            if written is child and bool(child.key) == bool(marker):
                lines += self._dedented(child.entry_start, self.lines_of(child)[1], self.indent_of(child))
            else:
                lines += self.entry(marker, child, self.comment_beside(written))
        return lines

    def entry(self, marker: str, node: Node, comment: str) -> list[str]:
        """Return the lines of a node behind `marker`, which is a key with its colon, or empty for a dash."""
        data = node.data()
        is_new = not any(inner.is_written for inner in node.walk())
        is_new_row = is_new and not node.origin and (not marker or node.form == "items") and len(data) > 1
        if not node.is_block or (is_new_row and is_flat(data)):
            value = inline(data) if is_new and node.children else self.inline(node, in_brackets=False)
            lines = [f"{marker} {value}".rstrip(" ")] if marker else dashed([value], self.indents)
        elif marker:
            columns = self.indents.keys if node.form == "keys" else self.indents.dash
            lines = [marker, *indented(self.body(node), columns)]
        else:
            lines = dashed(self.body(node), self.indents)
        return [lines[0] + comment, *lines[1:]]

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
        lines = zip(self._text[start:end].split("\n"), self._spaced[start:end].split("\n"), strict=True)
        return [line[min(columns, len(spaced) - len(spaced.lstrip(" "))) :] for line, spaced in lines]
