"""Changes to a case, by the path of the part that they concern."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

from reportgen.editing.parts import Outline, Part, Step
from reportgen.editing.splices import Source
from reportgen.editing.syntax import Data, Node, Uneditable
from reportgen.reading.raw import KeyPath


@dataclass(frozen=True)
class Put:
    """Keys in `value` have the model's names. An empty text takes the key away."""

    path: KeyPath
    value: Any


@dataclass(frozen=True)
class Add:
    """To the list at `path`; at its end unless it is `at` another place."""

    path: KeyPath
    value: Any
    at: int | None = None


@dataclass(frozen=True)
class Remove:
    path: KeyPath


@dataclass(frozen=True)
class Swap:
    """The item at `path` with the next."""

    path: KeyPath


Edit = Put | Add | Remove | Swap


def edited(outline: Outline, edits: Iterable[Edit]) -> Outline:
    for edit in edits:
        outline = _Editor(outline).after(edit)
    return outline


def _last_key(path: KeyPath) -> str:
    return next((it for it in reversed(path) if isinstance(it, str)), "")


class _Editor:
    def __init__(self, outline: Outline) -> None:
        self._outline, self._source = outline, outline.source

    def after(self, edit: Edit) -> Outline:
        part = self._outline.root.find(edit.path)
        if isinstance(edit, Put) and part and part.shape == "value" and part.text == edit.value:
            return self._outline
        if not part and (isinstance(edit, Remove) or (isinstance(edit, Put) and edit.value == "")):
            return self._outline
        if short := self._in_the_way(edit, part):
            return edited(self._outline.changed(self._written_out(short)), [edit])
        return self._outline.changed(self._apply(edit, part))

    def _in_the_way(self, edit: Edit, part: Part | None) -> Part | None:
        """The outermost phrase that must be written out first."""
        is_placed = part and part.node and part.node.is_written
        if isinstance(edit, Put) and (is_placed or self._lone_name(edit)):
            return None
        if isinstance(edit, Remove) and is_placed and isinstance(edit.path[-1], str):
            return None
        depth = len(edit.path) + isinstance(edit, Add)
        around = (self._outline.root.find(edit.path[:it]) for it in range(depth))
        return next((it for it in around if it and it.in_full), None)

    def _lone_name(self, edit: Put) -> Node | None:
        """A name that stands for its type can take another in its place."""
        owner = self._outline.root.find(edit.path[:-1])
        if not (edit.path[-1] == "type" and edit.value and owner and owner.in_full and owner.node):
            return None
        is_name = owner.node.is_written and owner.node.form == "value" and len(owner.in_full.children) == 1
        return owner.node if is_name else None

    def _written_out(self, part: Part) -> Source:
        assert part.node and part.in_full
        if part.in_full.children or (part.node.form == "value" and not part.children):
            return self._source.replace(part.node, part.in_full.data())
        if part.node.form == "value":
            return self._source.replace(part.node, [part.node.text])
        return self._source.enlist(part.node)

    def _apply(self, edit: Edit, part: Part | None) -> Source:
        node = part.node if part else None
        match edit:
            case Put(value=""):
                assert part
                return self._clear(part)
            case Put():
                data = self._outline.spelt(edit.value, _last_key(edit.path))
                node = self._lone_name(edit) or node
                return self._source.replace(node, data) if node else self._create(edit.path, data)
            case Add():
                data = self._outline.spelt(edit.value, _last_key(edit.path))
                if node and node.form == "items" and (node.children or isinstance(data, str)):
                    at = len(node.children) if edit.at is None else min(max(edit.at, 0), len(node.children))
                    return self._source.insert(node, at, data)
                return self._source.replace(node, [data]) if node else self._create(edit.path, [data])
            case Remove() if node:
                return self._remove(node)
            case Swap(path=(*_, int(at))) if node and node.parent and node.parent.children[at + 1 :]:
                return self._source.swap(node.parent, at)
        return self._source

    def _clear(self, part: Part) -> Source:
        """A key without a value counts as left out, so one with a comment can stay."""
        node = part.node
        if not node:
            return self._source
        tells_its_kind = part.path[-1] in ("pipe", "pump", "equipment")
        if not node.key or tells_its_kind or (node.form == "value" and self._source.has_comment(node)):
            return self._source.replace(node, "")
        return self._remove(node)

    def _remove(self, node: Node) -> Source:
        """A key that would be left with nothing under it goes too, unless it is an element's name."""
        parent = node.parent
        if not parent:
            raise Uneditable("page.text.change", line=1)
        if len(parent.children) == 1 and parent.key and not self._source.has_comment(parent):
            return self._remove(parent)
        return self._source.remove(node)

    def _create(self, path: KeyPath, data: Data) -> Source:
        """With the levels above it that the file lacks too."""
        step, owner = path[-1], self._outline.root.find(path[:-1])
        if isinstance(step, int):
            if not owner or not owner.node or owner.node.form != "items":
                return self._set(path[:-1], owner, [*[""] * step, data])
            return self._source.insert(owner.node, len(owner.node.children), data)
        is_free = owner and owner.shape in ("pairs", "by-name", "versions")
        is_name = path[-2:-1] in (("route",), ("series",))
        key = step if is_free or is_name else self._outline.spelling.key(step, _last_key(path[:-1]))
        if not owner or not owner.node or owner.node.form != "keys":
            return self._set(path[:-1], owner, {key: data})
        return self._source.insert(owner.node, _place_for(owner, step), data, key)

    def _set(self, path: KeyPath, part: Part | None, data: Data) -> Source:
        if not path:
            raise Uneditable("page.text.change", line=1)
        return self._source.replace(part.node, data) if part and part.node else self._create(path, data)


def _place_for(owner: Part, key: Step) -> int:
    """A plain value goes before the long parts at the end, where it would be lost from sight."""
    assert owner.node
    children, slot = owner.node.children, owner.slots.get(str(key))
    at = len(children)
    while slot and not slot.count and at and children[at - 1].form == "items" and children[at - 1].is_block:
        at -= 1
    return at
