"""Makes one change to the text of a YAML file. All the rest stays as it is, to the character."""

import json
import re
from collections import Counter

from reportgen.editing.layout import TextLayout, indented, inline, is_flat, scalar
from reportgen.editing.syntax import Data, Node, TooLargeForForm, Uneditable

_COMMA = re.compile(r"[^\S\n]*,[^\S\n]*")
_DOCUMENT_END = re.compile(r"^\.\.\.", re.MULTILINE)


class Source(TextLayout):
    """Each change returns a new source, and raises `Uneditable` unless its text reads back as was meant."""

    def replace(self, node: Node, data: Data) -> "Source":
        assert node.parent
        if isinstance(data, str) and not node.is_block and node.style not in ("|", ">"):
            return self._checked(self._with_scalar(node, data), node, data)
        new = Node.of(data)
        # A mapping in the place of an empty value is still to be filled in, so it gets lines of its own.
        was_on_one_line = bool(node.children or node.text) and not node.is_block
        new.is_flow = (was_on_one_line or new.form == "items") and is_flat(new)
        return self.write_out(node, new) if data else self._checked(self._with_node(node, new), node, data)

    def write_out(self, node: Node, in_full: Node) -> "Source":
        """Replace a node by a made-up one. Comments whose keys are gone move to above it."""
        source = self._checked(self._with_node(node, in_full), node, in_full.data())
        if not (lost := Counter(self.comments()) - Counter(source.comments())):
            return source
        start = self.line_start(node.entry_start)
        margin = re.split(r"[^ ]", self.text[start : node.entry_start])[0]
        comments = "".join(f"{margin}{comment}\n" for comment in lost.elements())
        return self._checked(source._spliced(start, start, comments), node, in_full.data())

    def insert(self, parent: Node, index: int, data: Data, key: str = "") -> "Source":
        """Insert a key or an item as child number `index`. A mapping's first key stays its first."""
        index = max(index, 1) if key and parent.children else index
        new = Node.of(data, key)
        new_data = parent.with_children([*parent.children[:index], new, *parent.children[index:]]).data()
        if not parent.children and parent.parent and parent.parent.is_block and not _is_among_rows(parent):
            return self.replace(parent, new_data)
        if parent.is_flow:
            entry = f"{scalar(key, True)}: {inline(new)}" if key else inline(new) or '""'
            text = self._with_inline_entry(parent, index, entry)
        else:
            text = self._with_block_entry(parent, index, new)
        return self._checked(text, parent, new_data)

    def remove(self, node: Node) -> "Source":
        """Remove a key or an item. An item takes the comments above it along."""
        parent = node.parent
        assert parent
        index = parent.children.index(node)
        new_data = parent.with_children([child for child in parent.children if child is not node]).data()
        leaves_empty = not new_data and parent.parent
        if leaves_empty and (parent.is_flow or not self.starts_line(node)):
            return self.replace(parent, new_data)
        if parent.is_flow and not self.rest_of_line(node):
            text = self._without_inline_entry(parent, index)
        elif not self.starts_line(node):
            # The key shares its line with a dash. The next key moves up, unless a comment stands between.
            end, next_key = self.line_end(node.end), parent.children[index + 1].entry_start
            text = self._spliced(node.entry_start, end if self.text[end:next_key].strip() else next_key, "")
        else:
            start, end = self.lines_of(node)
            text = self._spliced(start - 1, end, "") if start else self.text[end + 1 :]
            if leaves_empty:
                text = f"{text[: parent.marker_end]} {inline(Node.of(new_data))}{text[parent.marker_end :]}"
        return self._checked(text, parent, new_data)

    def swap(self, parent: Node, index: int) -> "Source":
        """Swap item number `index` with the next."""
        first, second = parent.children[index : index + 2]
        new_data = parent.data({first: second.data(), second: first.data()})
        return self._checked(self._swapped(first, second), parent, new_data)

    def rename(self, node: Node, key: str) -> "Source":
        assert node.parent
        new_data = {key if child is node else child.key: child.data() for child in node.parent.children}
        text = self._spliced(node.entry_start, node.marker_end, f"{scalar(key, True)}:")
        return self._checked(text, node.parent, new_data)

    def _checked(self, text: str, changed: Node, data: Data) -> "Source":
        """Return the source of a new text, which must read as this one with `data` for the changed node."""
        try:
            source = Source(text)
            # As JSON, the order of the keys counts too.
            if json.dumps(source.root.data()) == json.dumps(self.root.data({changed: data})):
                return source
        except TooLargeForForm:
            raise
        except Uneditable:
            pass
        raise Uneditable("page.text.change", line=changed.line or 1)

    def _spliced(self, start: int, end: int, new: str) -> str:
        return self.text[:start] + new + self.text[end:]

    def _with_scalar(self, node: Node, text: str) -> str:
        assert node.parent
        in_brackets, gap = node.parent.is_flow, self.text[node.marker_end : node.start]
        new = scalar(text, in_brackets, node.style if node.text else "")
        if in_brackets and not node.key:
            new = new or '""'
        elif not new and "#" not in gap:
            gap = " " if in_brackets else ""
        elif not gap:
            gap = " "
        if self.text.startswith("#", node.end):
            new += " "
        return self._spliced(node.marker_end, node.end, gap + new)

    def _with_node(self, node: Node, new: Node) -> str:
        if (node.parent or node).is_flow:
            gap = " " if node.key and node.start == node.marker_end else ""
            return self._spliced(node.start, node.end, gap + (inline(new, self.text) or '""'))
        marker = self.text[node.entry_start : node.marker_end] if node.key else ""
        first, *others = self.entry(marker, new, self.comment_beside(node)) if node.parent else self.body(new)
        # The comments under the node stay where they are, unless its last child takes them along.
        keeps_last_child = node.is_block and node.children[-1] in new.walk()
        end = self.lines_of(node.children[-1])[1] if keeps_last_child else self.line_end(node.end)
        lines = [first, *indented(others, self.indent_of(node))]
        return self._spliced(node.entry_start, end, "\n".join(lines))

    def _swapped(self, first: Node, second: Node) -> str:
        assert first.parent
        text = self.text
        (start, end), (next_start, next_end) = self.lines_of(first), self.lines_of(second)
        if first.parent.is_flow:
            rest, next_rest = self.rest_of_line(first), self.rest_of_line(second)
            if rest and next_rest and rest["comma"]:
                # Each item takes its comments along, but the commas stay.
                upper = text[next_start : second.end] + rest["comma"] + next_rest["comment"]
                lower = text[start : first.end] + next_rest["comma"] + rest["comment"]
                return self._spliced(start, next_rest.end(), upper + text[rest.end() : next_start] + lower)
            start, end, next_start, next_end = first.start, first.end, second.start, second.end
        between = text[end:next_start]
        return self._spliced(start, next_end, text[next_start:next_end] + between + text[start:end])

    def _with_block_entry(self, parent: Node, index: int, new: Node) -> str:
        for node in new.walk():
            node.is_flow = bool(node.key) and node.form == "items" and is_flat(node)
        if not new.key and new.is_block and any(item.is_block for item in parent.children):
            lines = self.dashed(self.body(new))
        else:
            lines = self.entry(new.key and f"{scalar(new.key)}:", new)
        if not parent.children:
            # This is the first key of an empty document.
            closing = _DOCUMENT_END.search(self.text)
            end = closing.start() if closing else len(self.text)
            line_break = "\n" if end > self.line_start(end) else ""
            return self._spliced(end, end, line_break + "\n".join([*lines, ""]))
        entry = "\n".join(indented(lines, self.indent_of(parent.children[0])))
        start, end = self.lines_of(parent.children[max(index - 1, 0)])
        return self._spliced(end, end, "\n" + entry) if index else self._spliced(start, start, entry + "\n")

    def _with_inline_entry(self, parent: Node, index: int, new: str) -> str:
        if not parent.children:
            return self._spliced(parent.start + 1, parent.start + 1, new)
        neighbour = parent.children[max(index - 1, 0)]
        rest = self.rest_of_line(neighbour)
        separator = "\n" + " " * self.indent_of(neighbour) if rest else " "
        if index == 0:
            return self._spliced(neighbour.entry_start, neighbour.entry_start, f"{new},{separator}")
        # A colon needs a space behind it, also where its value is empty.
        comma = " ," if neighbour.marker_end == neighbour.end else ","
        if self.text[parent.start] not in "[{":
            # A lone pair in a list needs no braces, but two pairs do.
            old = self.text[parent.start : parent.end]
            return self._spliced(parent.start, parent.end, f"{{{old}{comma} {new}}}")
        if rest and rest["comma"]:
            return self._spliced(rest.end(), rest.end(), f"{separator}{new},")
        if rest:
            return self._spliced(neighbour.end, rest.end(), comma + rest["comment"] + separator + new)
        return self._spliced(neighbour.end, neighbour.end, comma + separator + new)

    def _without_inline_entry(self, parent: Node, index: int) -> str:
        node = parent.children[index]
        comma = _COMMA.match(self.text, node.end)
        previous = parent.children[index - 1] if index else None
        if previous and not comma and "#" not in self.text[previous.end : node.entry_start]:
            return self._spliced(previous.end, node.end, " " if previous.marker_end == previous.end else "")
        return self._spliced(node.entry_start, comma.end() if comma else node.end, "")


def _is_among_rows(node: Node) -> bool:
    """Return whether the node is an item among mappings that all stand between brackets."""
    siblings = node.parent.children if node.parent and not node.key else []
    return any(item.children for item in siblings) and not any(item.is_block for item in siblings)
