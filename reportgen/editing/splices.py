"""One change to the text of a YAML file. All that it does not concern stays as it is, to the character."""

import re
from typing import Any

from reportgen.editing.syntax import Data, Node, Uneditable, parse
from reportgen.editing.writing import INDENT, block, indented, inline, is_flat, pair, scalar

_COMMA = re.compile(r"[ \t]*,[ \t]*")


class Source:
    """A text with its tree. A change gives a new one, and is refused unless that reads as was meant."""

    def __init__(self, text: str) -> None:
        self.text, self.root = text, parse(text)

    def replace(self, node: Node, data: Data) -> "Source":
        assert node.parent
        in_brackets = node.parent.is_flow
        gap = self.text[node.lead : node.start]
        if node.is_block or not (in_brackets or is_flat(data)):
            return self._checked(self._below(node, data), node, data)
        new = scalar(data, in_brackets, node.style) if isinstance(data, str) else inline(data)
        if node.style in ("|", ">"):
            new += self._comment_after(node.start + 1)
        if in_brackets and not node.key:
            new = new or '""'
        elif not new:
            gap = " " if in_brackets else ""
        elif not gap:
            gap = " "
        if new and self.text[node.end : node.end + 1] == "#":
            new += " "
        return self._checked(self._with(node.lead, node.end, gap + new), node, data)

    def insert(self, parent: Node, at: int, data: Data, key: str = "") -> "Source":
        """As child number `at`. A mapping's first key stays its first."""
        at = max(at, 1) if key and parent.children else at
        entries = _entries(parent)
        entries.insert(at, (key, data))
        if parent.is_flow:
            text = self._insert_inline(parent, at, pair(key, data) if key else inline(data, True) or '""')
        else:
            rows_inline = not any(it.is_block for it in parent.children)
            text = self._insert_lines(parent, at, block({key: data} if key else [data], rows_inline))
        return self._checked(text, parent, _data(parent, entries))

    def remove(self, node: Node) -> "Source":
        """An item takes its comments along."""
        parent = node.parent
        assert parent
        entries, at = _entries(parent), parent.children.index(node)
        del entries[at]
        if not entries and parent.parent:
            return self.replace(parent, _data(parent, entries))
        if parent.is_flow:
            text = self._remove_inline(parent, at)
        elif self.text[self._line_start(node.head) : node.head].strip():
            # It shares its line with a dash.
            following, end = parent.children[at + 1].head, self._line_end(node.end)
            text = self._with(node.head, end if self.text[end:following].strip() else following, "")
        else:
            start, end = self._lines_of(node)
            text = self._with(start, end + 1, "")
        return self._checked(text, parent, _data(parent, entries))

    def swap(self, parent: Node, at: int) -> "Source":
        """Item number `at` with the next."""
        entries, nodes = _entries(parent), parent.children[at : at + 2]
        entries[at : at + 2] = entries[at : at + 2][::-1]
        (a, b), (c, d) = ((it.start, it.end) if parent.is_flow else self._lines_of(it) for it in nodes)
        text = self._with(a, d, self.text[c:d] + self.text[b:c] + self.text[a:b])
        return self._checked(text, parent, _data(parent, entries))

    def enlist(self, node: Node) -> "Source":
        """Makes it the one item of a list."""
        if not node.is_block:
            text = self._with(node.start, node.end, f"[{self.text[node.start : node.end]}]")
        else:
            first, *others = self.text[node.start : node.end].split("\n")
            text = self._with(node.start, node.end, "\n".join([f"- {first}", *indented(others, INDENT)]))
        return self._checked(text, node, [node.data()])

    def has_comment(self, node: Node) -> bool:
        """Beside it, on its own line."""
        return bool(node.parent and not node.parent.is_flow and self._comment_after(node.end))

    def _checked(self, text: str, changed: Node, data: Data) -> "Source":
        try:
            source = Source(text)
        except Uneditable as error:
            if error.problem.code == "page.text.large":
                raise
        else:
            if _in_order(source.root.data()) == _in_order(self.root.data({changed: data})):
                return source
        raise Uneditable("page.text.change", line=changed.line or 1)

    def _with(self, start: int, end: int, new: str) -> str:
        return self.text[:start] + new + self.text[end:]

    def _line_start(self, position: int) -> int:
        return self.text.rfind("\n", 0, position) + 1

    def _line_end(self, position: int) -> int:
        return end if (end := self.text.find("\n", position)) >= 0 else len(self.text)

    def _column(self, position: int) -> int:
        return position - self._line_start(position)

    def _comment_after(self, position: int) -> str:
        found = re.search(r"\s+#.*", self.text[position : self._line_end(position)])
        return found[0] if found else ""

    def _lines_of(self, node: Node) -> tuple[int, int]:
        """With the comments that are indented under it, and for an item those right above it."""
        start, end, column = self._line_start(node.head), self._line_end(node.end), self._column(node.head)
        while (
            not node.key and start and self.text.startswith(" " * column + "#", self._line_start(start - 1))
        ):
            start = self._line_start(start - 1)
        deeper = re.compile(rf"(?:\n {{{column + 1},}}#.*)*").match(self.text, end)
        return start, deeper.end() if deeper else end

    def _below(self, node: Node, data: Data) -> str:
        """The old value goes, and the new one stands behind its key or on the lines under it."""
        first_line_end = self._line_end(node.lead)
        comment = self._comment_after(node.end if node.end <= first_line_end else node.lead)
        end = self._line_end(node.end)
        if is_flat(data):
            return self._with(node.lead, end, f" {inline(data)}".rstrip() + comment)
        lines = indented(block(data), self._column(node.head) + INDENT)
        return self._with(node.lead, end, "\n".join([comment, *lines]))

    def _insert_lines(self, parent: Node, at: int, lines: list[str]) -> str:
        if not parent.children:
            return self.text + "\n" * bool(self.text.rpartition("\n")[2]) + "\n".join([*lines, ""])
        new = "\n".join(indented(lines, self._column(parent.children[0].head)))
        if not at:
            start, _ = self._lines_of(parent.children[0])
            return self._with(start, start, new + "\n")
        _, end = self._lines_of(parent.children[at - 1])
        return self._with(end, end, "\n" + new)

    def _insert_inline(self, parent: Node, at: int, new: str) -> str:
        if not parent.children:
            return self._with(parent.start + 1, parent.start + 1, new)
        if not at:
            return self._with(parent.children[0].head, parent.children[0].head, f"{new}, ")
        before = parent.children[at - 1]
        new = f"{' ' * (before.lead == before.end)}, {new}"
        if self.text[parent.start] in "[{":
            return self._with(before.end, before.end, new)
        # A lone pair in a list needs no braces, but two do.
        return self._with(parent.start, parent.end, f"{{{self.text[parent.start : parent.end]}{new}}}")

    def _remove_inline(self, parent: Node, at: int) -> str:
        node = parent.children[at]
        comma = _COMMA.match(self.text, node.end)
        before = parent.children[at - 1] if at else None
        if before and not comma and "#" not in self.text[before.end : node.head]:
            return self._with(before.end, node.end, " " * (before.lead == before.end))
        return self._with(node.head, comma.end() if comma else node.end, "")


def _entries(parent: Node) -> list[tuple[str, Data]]:
    return [(it.key, it.data()) for it in parent.children]


def _data(parent: Node, entries: list[tuple[str, Data]]) -> Data:
    return dict(entries) if parent.form == "keys" else [it for _, it in entries]


def _in_order(data: Data) -> Any:
    if isinstance(data, dict):
        return tuple((key, _in_order(it)) for key, it in data.items())
    return data if isinstance(data, str) else list(map(_in_order, data))
