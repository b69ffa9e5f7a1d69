"""Changes to a case, by the path of the part that they concern."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

from reportgen.case.line import Chart
from reportgen.case.links import Link
from reportgen.case.pipes import Fitting
from reportgen.case.prices import PriceRow
from reportgen.editing.parts import KIND_KEYS, Outline, Part, Step
from reportgen.editing.splices import Source
from reportgen.editing.syntax import Data, Node, Uneditable
from reportgen.language.catalogues import LANGUAGES
from reportgen.reading.raw import KeyPath, normal_key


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
    """An edit that needs something written out first does that, and then starts anew."""

    def __init__(self, outline: Outline) -> None:
        self._outline, self._source = outline, outline.source

    def after(self, edit: Edit) -> Outline:
        if not edit.path:
            raise _refused(self._outline.root)
        is_clearing = isinstance(edit, Put) and edit.value in ("", None)
        trail = self._trail(edit.path)
        part = trail[-1]
        if (is_clearing or isinstance(edit, Remove | Swap)) and not (part.node or part.children):
            return self._outline
        match edit:
            case Put() if is_clearing:
                return self._clear(trail, edit)
            case Put():
                return self._outline if _holds(part, edit.value) else self._put(trail, edit)
            case Add():
                return self._add(trail, edit)
            case Remove():
                return self._remove(trail, edit)
            case Swap():
                return self._swap(trail, edit)

    def _trail(self, path: KeyPath) -> list[Part]:
        """The parts from the top down to it, also those that the file leaves out."""
        trail = [self._outline.root]
        for step in path:
            owner = trail[-1]
            if _is_free(owner) and isinstance(step, str):
                step = next((it for it in owner.children if normal_key(str(it)) == normal_key(step)), step)
            if step in owner.children:
                trail.append(owner.children[step])
            elif isinstance(step, str) and owner.shape == "section":
                trail.append(self._outline.child(owner, step))
            else:
                item = owner.slot.item if owner.slot and owner.shape in ("list", "by-name") else None
                trail.append(self._outline.part((*owner.path, step), item, None))
        return trail

    def _then(self, source: Source, *edits: Edit) -> Outline:
        return edited(self._outline.changed(source), edits)

    def _in_full(self, trail: list[Part], edit: Edit) -> Outline:
        """The nearest short form that the last of them stands in is written out."""
        short = next(it for it in reversed(trail) if it.in_full and it.node and it.node.is_written)
        assert short.node and short.in_full
        return self._then(self._source.write_out(short.node, short.in_full), edit)

    def _put(self, trail: list[Part], edit: Put) -> Outline:
        *_, owner, part = trail
        parent, is_item = _parent_key(trail), owner.shape == "by-name" or isinstance(part.path[-1], int)
        data = self._item(edit.value, parent) if is_item else self._outline.spelt(edit.value, parent)
        if beside := _beside(part):
            return edited(self._outline, [Remove(beside[0].path), edit])
        if part.path[-1] == "type" and isinstance(data, str) and (name := _lone_name(owner)):
            return self._then(self._source.replace(name, data))
        node, is_text = part.node, part.shape == "value" and isinstance(data, str)
        if is_text and node and node.is_written and node.form == "items":
            return self._then(self._source.write_out(node, _points(node, str(data))))
        return self._set(trail, data, edit)

    def _item(self, value: Any, parent: str) -> Data:
        items = self._outline.spelt([value], parent)
        assert isinstance(items, list)
        return items[0]

    def _set(self, trail: list[Part], data: Data, edit: Edit) -> Outline:
        """With the levels above it that the file lacks too."""
        *above, part = trail
        if part.node and not part.node.is_written:
            return self._in_full(above, edit)
        if part.node:
            return self._then(self._source.replace(part.node, data))
        owner, step = above[-1], part.path[-1]
        if _is_short(owner):
            return self._in_full(above, edit)
        if isinstance(step, int):
            return self._set_item(above, step, data, edit)
        is_version = step in LANGUAGES and owner.slot and owner.slot.control in ("words", "lines")
        is_free = _is_free(owner) or is_version or owner.shape == "list"
        key = step if is_free else self._outline.key(step, _parent_key(above))
        if owner.node and owner.node.form == "keys":
            return self._then(self._source.insert(owner.node, _place_for(owner, step), data, key))
        if is_version and owner.text:
            # The text that it has holds for every language.
            return self._set(above, {it: data if it == key else owner.text for it in LANGUAGES}, edit)
        if owner.is_given and owner.slot and owner.slot.count:
            raise _refused(owner)
        return self._set(above, {key: data}, edit)

    def _set_item(self, trail: list[Part], at: int, data: Data, edit: Edit) -> Outline:
        """The next of a list, or the second of a pair that has no first yet."""
        owner = trail[-1]
        gap = at - len(owner.children)
        if owner.shape != "list" or not 0 <= gap <= _is_pair(owner):
            raise _refused(owner)
        if owner.node and owner.children:
            return self._then(self._source.insert(owner.node, at, data))
        return self._set(trail, [*[""] * gap, data], edit)

    def _add(self, trail: list[Part], edit: Add) -> Outline:
        *_, owner, part = trail
        node, data = part.node, self._item(edit.value, _last_key(part.path))
        size = len(part.children)
        at = size if edit.at is None else min(max(edit.at, 0), size)
        if node and (gap := _gap_in_file(part, at)) is not None:
            return self._then(self._source.insert(node, gap, data))
        if _is_short(part):
            return self._in_full(trail, edit)
        if owner.kind is Link and part.path[-1] == "route" and not node and owner.node and owner.children:
            if _is_short(owner):
                return self._in_full(trail, edit)
            return self._then(self._source.write_out(owner.node, self._outline.with_route(owner)), edit)
        if node and part.shape == "pairs" and part.slot and part.slot.row is PriceRow:
            return self._then(self._source.write_out(node, self._price_rows(node)), edit)
        if part.is_given or (part.slot and not part.slot.count):
            raise _refused(part)
        return self._set(trail, [data], edit)

    def _price_rows(self, pairs: Node) -> Node:
        rows = [Node.of(self._item({"item": it.key, "price": it.text}, "prices")) for it in pairs.children]
        for row, pair in zip(rows, pairs.children, strict=True):
            row.origin, row.is_flow = pair, True
        return pairs.holding(rows, "items")

    def _swap(self, trail: list[Part], edit: Swap) -> Outline:
        owner, at = trail[-2], edit.path[-1]
        if not isinstance(at, int) or at + 1 not in owner.children or not owner.node:
            return self._outline
        first, second = (_place_in_file(owner, it) for it in (at, at + 1))
        if first is None or second is None:
            return self._in_full(trail[:-1], edit)
        return self._then(self._source.swap(owner.node, first))

    def _clear(self, trail: list[Part], edit: Edit) -> Outline:
        """A key without a value counts as left out, so one with a comment can stay."""
        *_, owner, part = trail
        node, step = part.node, part.path[-1]
        if node and node.is_blank and not part.children:
            return self._outline
        if _is_pair(owner) and not any(it.is_given for it in owner.children.values() if it is not part):
            return edited(self._outline, [Put(owner.path, "")])
        tells_its_kind = step in KIND_KEYS and step in owner.slots and isinstance(owner.path[-1], int)
        has_comment = node and node.is_written and self._source.has_comment(node)
        if _beside(part) or not (isinstance(step, int) or tells_its_kind or has_comment):
            return self._remove(trail, edit)
        return self._set(trail, "", edit)

    def _remove(self, trail: list[Part], edit: Edit) -> Outline:
        """A key that is left with nothing under it is cleared in its turn. An item stays."""
        *above, part = trail
        owner = above[-1]
        if beside := _beside(part):
            return edited(self._outline, [Remove(beside[0].path), edit])
        assert part.node
        if part in _beside(owner):
            return self._then(self._source.remove(part.node))
        if _is_short(owner) and _place_in_file(owner, part.path[-1]) is None:
            return self._in_full(above, edit)
        is_last = owner.path and owner.node and owner.node.children == [part.node]
        if is_last and above[-2].in_full and isinstance(owner.path[-1], int):
            return self._in_full(above[:-1], edit)
        outline = self._then(self._source.remove(part.node))
        is_empty = is_last and isinstance(owner.path[-1], str) and not _beside(owner)
        return edited(outline, [Put(owner.path, "")]) if is_empty else outline


def _refused(part: Part) -> Uneditable:
    return Uneditable("page.text.change", line=(part.node and part.node.line) or 1)


def _parent_key(trail: list[Part]) -> str:
    """The key of the model that the last of them stands under."""
    return "route" if trail[1:] and trail[-2].shape == "by-name" else _last_key(trail[-1].path)


def _is_free(part: Part) -> bool:
    """Its keys are the user's own words."""
    return part.shape in ("pairs", "by-name", "versions")


def _is_pair(part: Part) -> bool:
    count = part.slot and part.slot.count
    return bool(count and count.least == count.most == 2)


def _is_short(part: Part) -> bool:
    """The file does not have its keys or items as the outline shows them."""
    return bool(part.in_full or (part.node and not part.node.is_written))


def _place_in_file(items: Part, at: Step) -> int | None:
    """Of an item that is written as the outline shows it. Others in its list may stand for several."""
    listed, item = items.node, items.children.get(at)
    if not (
        listed and listed.is_written and listed.form == "items" and item and item.node in listed.children
    ):
        return None
    return listed.children.index(item.node)


def _gap_in_file(items: Part, at: int) -> int | None:
    """Where the written list takes a new item number `at`, if it can as it is."""
    listed = items.node
    if not (listed and listed.is_written and listed.form == "items"):
        return None
    if at in (0, len(items.children)):
        return at and len(listed.children)
    before = _place_in_file(items, at - 1)
    return _place_in_file(items, at) if before is None else before + 1


def _lone_name(part: Part) -> Node | None:
    """A name that stands for its type can take another in its place."""
    node = part.node
    if node and node.is_written and node.is_blank and part.kind in (Fitting, Chart):
        return node
    is_name = node and node.is_written and node.text and part.in_full and len(part.in_full.children) == 1
    return node if is_name else None


def _beside(part: Part) -> list[Part]:
    """Of a fluid, the keys that the file has beside it."""
    if part.path[-1:] != ("fluid",):
        return []
    own = whole.children if (whole := part.in_full or part.node) else []
    return [it for it in part.children.values() if it.node not in own]


def _points(listed: Node, text: str) -> Node:
    """A text that is written as a list stays one, with the lines that it keeps as they are."""
    old = {it.text: it for it in listed.children}
    return listed.holding([old.pop(line, Node.of(line)) for line in text.split("\n")])


def _holds(part: Part, value: Any) -> bool:
    if isinstance(value, dict | list | tuple):
        values = value if isinstance(value, dict) else dict(enumerate(value))
        is_alike = part.node and part.shape != "value" and (part.shape == "list") != isinstance(value, dict)
        is_alike = is_alike and values.keys() == part.children.keys()
        return bool(is_alike) and all(_holds(part.children[key], it) for key, it in values.items())
    return part.shape == "value" and part.text == str(value)


def _place_for(owner: Part, key: Step) -> int:
    """A plain value goes before the long parts at the end, where it would be lost from sight."""
    assert owner.node
    children, slot = owner.node.children, owner.slots.get(str(key))
    at = len(children)
    while slot and not slot.count and at and children[at - 1].form == "items" and children[at - 1].is_block:
        at -= 1
    return at
