"""One change to the text of a YAML file. All that it does not concern stays as it is, to the character."""

import re
from collections import Counter
from typing import Any

from reportgen.editing.layout import Layout
from reportgen.editing.syntax import Data, Node, Uneditable, parse
from reportgen.editing.writing import block, indented, inline, is_flat, pair, scalar
from reportgen.reading.files import plain_text

_COMMA = re.compile(r"[^\S\n]*,[^\S\n]*")
_DOCUMENT_END = re.compile(r"^\.\.\.", re.MULTILINE)


class Source:
    """A text with its tree. A change gives a new one, and is refused unless that reads as was meant."""

    def __init__(self, text: str) -> None:
        self.text = plain_text(text)
        self.root = parse(self.text)
        self._layout = Layout(self.text, self.root)

    def replace(self, node: Node, data: Data) -> "Source":
        assert node.parent
        if isinstance(data, str) and not node.is_block and node.style not in ("|", ">"):
            return self._checked(self._with_scalar(node, data), node, data)
        new = Node.of(data)
        # What has yet to be filled in gets lines to grow on.
        is_short = bool(node.children or node.text) and not node.is_block and is_flat(data)
        new.is_flow = is_short or (new.form == "items" and is_flat(data))
        return self.write_out(node, new) if data else self._checked(self._with_node(node, new), node, data)

    def write_out(self, node: Node, in_full: Node) -> "Source":
        """A comment whose key is no more goes above it all."""
        source = self._checked(self._with_node(node, in_full), node, in_full.data())
        if not (lost := Counter(self._layout.comments()) - Counter(source._layout.comments())):
            return source
        start = self._layout.line_start(node.head)
        margin = re.split(r"[^ ]", self.text[start : node.head])[0]
        comments = "".join(f"{margin}{it}\n" for it in lost.elements())
        return self._checked(source._with(start, start, comments), node, in_full.data())

    def insert(self, parent: Node, at: int, data: Data, key: str = "") -> "Source":
        """As child number `at`. A mapping's first key stays its first."""
        at = max(at, 1) if key and parent.children else at
        entries = _entries(parent)
        entries.insert(at, (key, data))
        if not parent.children and parent.parent and parent.parent.is_block and not _is_among_rows(parent):
            return self.replace(parent, _data(parent, entries))
        if parent.is_flow:
            text = self._insert_inline(parent, at, pair(key, data) if key else inline(data, True) or '""')
        else:
            rows_inline = not any(it.is_block for it in parent.children)
            lines = block({key: data} if key else [data], rows_inline, self._layout.steps)
            text = self._insert_lines(parent, at, lines)
        return self._checked(text, parent, _data(parent, entries))

    def remove(self, node: Node) -> "Source":
        """An item takes its comments along."""
        parent = node.parent
        assert parent
        entries, at = _entries(parent), parent.children.index(node)
        del entries[at]
        starts_line = self._layout.starts_line(node)
        if not entries and parent.parent and (parent.is_flow or not starts_line):
            return self.replace(parent, _data(parent, entries))
        if parent.is_flow and not self._layout.rest_of_line(node):
            text = self._remove_inline(parent, at)
        elif not starts_line:
            # It shares its line with a dash.
            following, end = parent.children[at + 1].head, self._layout.line_end(node.end)
            text = self._with(node.head, end if self.text[end:following].strip() else following, "")
        else:
            start, end = self._layout.lines_of(node)
            text = self._with(start - 1, end, "") if start else self.text[end + 1 :]
            if not entries and parent.parent:
                text = f"{text[: parent.lead]} {inline(_data(parent, entries))}{text[parent.lead :]}"
        return self._checked(text, parent, _data(parent, entries))

    def swap(self, parent: Node, at: int) -> "Source":
        """Item number `at` with the next."""
        entries, (first, second) = _entries(parent), parent.children[at : at + 2]
        entries[at : at + 2] = entries[at : at + 2][::-1]
        return self._checked(self._swapped(first, second), parent, _data(parent, entries))

    def rename(self, node: Node, key: str) -> "Source":
        assert node.parent
        entries = [(key if it is node else it.key, it.data()) for it in node.parent.children]
        text = self._with(node.head, node.lead, f"{scalar(key, True)}:")
        return self._checked(text, node.parent, dict(entries))

    def enlist(self, node: Node) -> "Source":
        """Makes it the one item of a list."""
        return self.write_out(node, node.holding([node], "items"))

    def has_comment(self, node: Node) -> bool:
        """Beside it, or indented under it."""
        layout = self._layout
        if not node.parent or node.parent.is_flow:
            return bool((rest := layout.rest_of_line(node)) and "#" in rest[2])
        return bool(layout.comment_beside(node)) or layout.lines_of(node)[1] > layout.line_end(node.end)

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

    def _with_scalar(self, node: Node, text: str) -> str:
        assert node.parent
        in_brackets, gap = node.parent.is_flow, self.text[node.lead : node.start]
        new = scalar(text, in_brackets, node.style if node.text else "")
        if in_brackets and not node.key:
            new = new or '""'
        elif not new and "#" not in gap:
            gap = " " if in_brackets else ""
        elif not gap:
            gap = " "
        if self.text[node.end : node.end + 1] == "#":
            new += " "
        return self._with(node.lead, node.end, gap + new)

    def _with_node(self, node: Node, new: Node) -> str:
        layout = self._layout
        if (node.parent or node).is_flow:
            gap = " " * (bool(node.key) and node.start == node.lead)
            return self._with(node.start, node.end, gap + (layout.inline(new) or '""'))
        if node.parent:
            lines = layout.entry(
                self.text[node.head : node.lead] * bool(node.key), new, layout.comment_beside(node)
            )
        else:
            lines = layout.body(new)
        # The comments under it stay where they are, unless its last child takes them along.
        last = node.children[-1] if node.is_block else node
        is_moved = last is not node and any(it is last for it in new.walk())
        end = layout.lines_of(last)[1] if is_moved else layout.line_end(node.end)
        first, *others = lines
        return self._with(node.head, end, "\n".join([first, *indented(others, layout.column(node.head))]))

    def _swapped(self, first: Node, second: Node) -> str:
        assert first.parent
        layout, nodes = self._layout, (first, second)
        (a, b), (c, d) = ((it.start, it.end) if first.parent.is_flow else layout.lines_of(it) for it in nodes)
        one, other = map(layout.rest_of_line, nodes)
        if not (first.parent.is_flow and one and other and one[1]):
            return self._with(a, d, self.text[c:d] + self.text[b:c] + self.text[a:b])
        # The commas stay, and the comments behind them change places.
        a, c = (layout.lines_of(it)[0] for it in nodes)
        between = self.text[one.end() : c]
        new = self.text[c:d] + one[1] + other[2] + between + self.text[a:b] + (other[1] or "") + one[2]
        return self._with(a, other.end(), new)

    def _insert_lines(self, parent: Node, at: int, lines: list[str]) -> str:
        if not parent.children:
            closing = _DOCUMENT_END.search(self.text)
            end = closing.start() if closing else len(self.text)
            return self._with(end, end, "\n" * bool(self._layout.column(end)) + "\n".join([*lines, ""]))
        new = "\n".join(indented(lines, self._layout.column(parent.children[0].head)))
        if not at:
            start, _ = self._layout.lines_of(parent.children[0])
            return self._with(start, start, new + "\n")
        _, end = self._layout.lines_of(parent.children[at - 1])
        return self._with(end, end, "\n" + new)

    def _insert_inline(self, parent: Node, at: int, new: str) -> str:
        if not parent.children:
            return self._with(parent.start + 1, parent.start + 1, new)
        beside = parent.children[max(at - 1, 0)]
        rest = self._layout.rest_of_line(beside)
        next_line = "\n" + " " * self._layout.column(beside.head)
        if not at:
            return self._with(beside.head, beside.head, f"{new},{next_line if rest else ' '}")
        comma = " ," if beside.lead == beside.end else ","
        if self.text[parent.start] not in "[{":
            # A lone pair in a list needs no braces, but two do.
            return self._with(
                parent.start, parent.end, f"{{{self.text[parent.start : parent.end]}{comma} {new}}}"
            )
        if rest and rest[1]:
            return self._with(rest.end(), rest.end(), f"{next_line}{new},")
        if rest:
            return self._with(beside.end, rest.end(), comma + rest[2] + next_line + new)
        return self._with(beside.end, beside.end, f"{comma} {new}")

    def _remove_inline(self, parent: Node, at: int) -> str:
        node = parent.children[at]
        comma = _COMMA.match(self.text, node.end)
        before = parent.children[at - 1] if at else None
        if before and not comma and "#" not in self.text[before.end : node.head]:
            return self._with(before.end, node.end, " " * (before.lead == before.end))
        return self._with(node.head, comma.end() if comma else node.end, "")


def _is_among_rows(node: Node) -> bool:
    """Other items of its list are mappings between brackets, and none has lines of its own."""
    others = node.parent.children if node.parent and not node.key else []
    return any(it.children for it in others) and not any(it.is_block for it in others)


def _entries(parent: Node) -> list[tuple[str, Data]]:
    return [(it.key, it.data()) for it in parent.children]


def _data(parent: Node, entries: list[tuple[str, Data]]) -> Data:
    return dict(entries) if parent.form == "keys" else [it for _, it in entries]


def _in_order(data: Data) -> Any:
    if isinstance(data, dict):
        return tuple((key, _in_order(it)) for key, it in data.items())
    return data if isinstance(data, str) else list(map(_in_order, data))
