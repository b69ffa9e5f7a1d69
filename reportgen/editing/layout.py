"""How the text of a YAML file is laid out: its lines, indents and comments, and which node has which."""

import re
from collections.abc import Iterator
from functools import cached_property

from reportgen.editing.syntax import Node, evenly_spaced
from reportgen.editing.writing import INDENT, Steps, dashed, indented, inline, is_flat, scalar

_COMMENT = re.compile(r" *#.*")
_REST_OF_LINE = re.compile(r"( *,)?( +#.*| *$)", re.MULTILINE)


class Layout:
    def __init__(self, text: str, root: Node) -> None:
        self._text, self._root, self._even = text, root, evenly_spaced(text)

    def line_start(self, position: int) -> int:
        return self._text.rfind("\n", 0, position) + 1

    def line_end(self, position: int) -> int:
        return end if (end := self._text.find("\n", position)) >= 0 else len(self._text)

    def column(self, position: int) -> int:
        return position - self.line_start(position)

    def starts_line(self, node: Node) -> bool:
        return not self._even[self.line_start(node.head) : node.head].strip()

    def rest_of_line(self, node: Node) -> re.Match[str] | None:
        """Its comma and its comment, if it has its lines to itself between brackets."""
        return _REST_OF_LINE.match(self._even, node.end) if self.starts_line(node) else None

    @cached_property
    def steps(self) -> Steps:
        """As the file first indents each."""
        found: dict[str, int] = {}
        for node in (it for it in self._root.walk() if it.parent and it.is_block):
            name = "item" if not node.key else "keys" if node.form == "keys" else "dash"
            found.setdefault(name, self.column(node.children[0].head) - self.column(node.head))
        keys = found.get("keys") or found.get("dash") or INDENT
        return Steps(keys, found.get("dash", keys), max(found.get("item", 0), INDENT))

    def lines_of(self, node: Node) -> tuple[int, int]:
        """With the comments that are indented under it, and for an item those right above it."""
        start, end, column = self.line_start(node.head), self.line_end(node.end), self.column(node.head)
        while (
            not node.key and start and self._even.startswith(" " * column + "#", self.line_start(start - 1))
        ):
            start = self.line_start(start - 1)
        deeper = re.compile(rf"(?:\n {{{column + 1},}}#.*)*").match(self._even, end)
        return start, deeper.end() if deeper else end

    def comment_beside(self, node: Node) -> str:
        """With the space before it. That of a value on lines of its own stands behind its key."""
        if node.style in ("|", ">"):
            position = node.start + len(self._even[node.start :].split(maxsplit=1)[0])
        else:
            position = node.lead if node.is_block else node.end
        found = _COMMENT.match(self._even, position)
        return self._text[position : found.end()] if found else ""

    def comments(self) -> Iterator[str]:
        position = 0
        for node in self._root.walk():
            spans = [(node.head, node.lead)] * bool(node.key) + [(node.start, node.end)] * (
                node.form == "value"
            )
            for start, end in spans:
                yield from re.findall("#.*", self._text[position:start])
                position = end
        yield from re.findall("#.*", self._text[position:])

    def inline(self, node: Node, in_brackets: bool = True) -> str:
        """What is written between brackets already stays as it is."""
        if node.is_written and node.parent and (node.is_flow or (node.parent.is_flow and node.text)):
            return self._text[node.start : node.end]
        if node.form == "value":
            return scalar(node.text, in_brackets, node.style)
        if node.form == "items":
            return "[" + ", ".join(self.inline(it) or '""' for it in node.children) + "]"
        return "{" + ", ".join(f"{scalar(it.key, True)}: {self.inline(it)}" for it in node.children) + "}"

    def body(self, node: Node) -> list[str]:
        """The lines of a mapping or a list from the margin, with the comments of the written nodes in it."""
        lines: list[str] = []
        for child in node.children:
            own = child if child.is_written else child.origin
            is_placed = own and own.parent and own.parent.is_block and own is not node.origin
            lines += self._above(own) if own and is_placed else ()
            if own is child and is_placed and bool(child.key) == (node.form == "keys"):
                lines += self._from_margin(child.head, self.lines_of(child)[1], self.column(child.head))
            else:
                head = f"{scalar(child.key)}:" if node.form == "keys" else ""
                lines += self.entry(head, child, self.comment_beside(own) if own and is_placed else "")
        return lines

    def entry(self, head: str, node: Node, comment: str) -> list[str]:
        """Behind the key `head`, or else behind a dash."""
        data = node.data()
        is_new = not any(it.is_written for it in node.walk())
        is_short = is_new and not node.origin and (not head or node.form == "items") and is_flat(data)
        if not node.is_block or (is_short and len(data) > 1):
            value = inline(data) if is_new and node.children else self.inline(node, in_brackets=False)
            line = f"{head} {value}".rstrip(" ") if head else dashed([value], self.steps)[0]
            return [line + comment]
        if head:
            step = self.steps.keys if node.form == "keys" else self.steps.dash
            return [head + comment, *indented(self.body(node), step)]
        first, *others = dashed(self.body(node), self.steps)
        return [first + comment, *others]

    def _above(self, node: Node) -> list[str]:
        """The comments and empty lines since the one before it."""
        parent = node.parent
        assert parent
        at = parent.children.index(node)
        if not self.starts_line(node) or not (at or parent.parent):
            return []
        start = self.lines_of(parent.children[at - 1])[1] if at else self.line_end(parent.lead)
        return self._from_margin(start, self.line_start(node.head) - 1, self.column(node.head))[1:]

    def _from_margin(self, start: int, end: int, column: int) -> list[str]:
        lines = zip(self._text[start:end].split("\n"), self._even[start:end].split("\n"), strict=True)
        return [line[min(column, len(even) - len(even.lstrip(" "))) :] for line, even in lines]
