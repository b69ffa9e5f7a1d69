"""A case file as a tree under the model's names, with its phrases spelt out. It may have faults."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field, replace
from itertools import chain, count
from pathlib import Path
from typing import Any, Literal

from reportgen.case.document import read_document
from reportgen.case.fluids import FLUID_CLASSES, FLUID_TYPES, Slurry
from reportgen.case.line import Chart, Line
from reportgen.case.links import Link
from reportgen.case.model import LANGUAGE, Case
from reportgen.case.nesting import nested_case, nested_element, nested_line
from reportgen.case.network import Network
from reportgen.case.outline import ELEMENTS, keys_of
from reportgen.case.pipes import Fitting, Pipe, Taps
from reportgen.case.prices import PriceRow
from reportgen.case.route import PUMP_CHOICE, CentrifugalPump, DisplacementPump, Equipment
from reportgen.case.section import Section
from reportgen.case.shorthand import FLUID_STATE, fitting_keys, fitting_list, fluid_keys, taps_keys
from reportgen.case.variants import VARIANT_LIMITS
from reportgen.editing.in_full import (
    Reading,
    as_element,
    by_model_names,
    regrouped,
    whole_element,
    with_pipe_name,
)
from reportgen.editing.in_full import raw as raw
from reportgen.editing.slots import Slot, slots_of
from reportgen.editing.splices import Source
from reportgen.editing.syntax import Data, Node, Uneditable
from reportgen.editing.writing import inline
from reportgen.language.catalogues import LANGUAGES
from reportgen.language.terms import Spelling, name_for, names_in
from reportgen.reading.column_names import column_key
from reportgen.reading.files import plain_line_ends
from reportgen.reading.raw import KeyPath, Keys, normal_key

Step = str | int
# `versions` of a text by language, `pairs` of free keys, or changes to a route's elements `by-name`.
Shape = Literal["value", "section", "list", "versions", "pairs", "by-name"]

_PHRASES: dict[type[Section], Callable[[Any], Any]] = {
    Slurry: fluid_keys,
    Fitting: fitting_keys,
    Taps: taps_keys,
    Chart: Chart.from_shorthand,
    Pipe: lambda it: next(iter(as_element(it)), None),
}
KIND_KEYS = ("pipe", "pump", "equipment")
_LINK_KEYS = ("from", "to", "name")


@dataclass(eq=False)
class Part:
    """`node` is None for what the file leaves out. A `stray` key is not the model's, and has no `slot`.

    `in_full` is how the file must write it before its keys or items can change. In a situation or an
    alternative, `base` is the part of the line that it changes.
    """

    path: KeyPath
    slot: Slot | None
    node: Node | None
    shape: Shape = "value"
    kind: type[Section] | None = None
    slots: dict[str, Slot] = field(default_factory=dict)
    children: dict[Step, "Part"] = field(default_factory=dict)
    in_full: Node | None = None
    base: "Part | None" = None

    @property
    def text(self) -> str:
        """A text of several points may be a list, and a stray key may have a mapping."""
        if self.shape != "value" or not self.node:
            return next((it.text for it in self.children.values() if self.shape == "versions"), "")
        if self.node.form == "keys":
            return inline(self.node.data())
        return "\n".join(it.text for it in self.node.children) or self.node.text

    @property
    def is_given(self) -> bool:
        return bool(self.children or (self.node and not self.node.is_blank and self.shape == "value"))

    def text_of(self, key: str) -> str:
        return self.children[key].text if key in self.children else ""

    def text_in(self, language: str) -> str:
        return (self.shape == "versions" and self.text_of(language)) or self.text

    def gives(self, key: Step) -> bool:
        return key in self.children and self.children[key].is_given

    def find(self, path: KeyPath) -> "Part | None":
        if not path:
            return self
        return self.children[path[0]].find(path[1:]) if path[0] in self.children else None

    def walk(self) -> Iterator["Part"]:
        yield self
        for child in self.children.values():
            yield from child.walk()


def element_kind(words: dict[str, str], base: Part | None = None) -> type[Section]:
    """Of a route's element with these keys."""
    if words.get("pump") or ("pump" in words and not base):
        return DisplacementPump if PUMP_CHOICE.find(words["pump"]) == "displacement" else CentrifugalPump
    return base.kind if base and base.kind else Equipment if "equipment" in words else Pipe


class Outline:
    """`language` is that of new keys in a file that does not show its own."""

    def __init__(self, source: Source, language: str) -> None:
        self.source, self._language = source, language
        document, findings = read_document(source.text, Path())
        if findings:
            raise Uneditable("page.text.faulty")
        own = LANGUAGE.find(str(document.get("language", ""))) or language
        self.spelling: Spelling = replace(document.style, language=own)
        self._lines_with_variants: set[KeyPath] = set()
        self.root = self.part((), Slot("", Case, kinds=(Case,)), source.root)

    def changed(self, source: Source) -> "Outline":
        return Outline(source, self._language)

    def child(self, parent: Part, key: str) -> Part:
        """Also one that the file leaves out."""
        if key in parent.children:
            return parent.children[key]
        return self.part((*parent.path, key), parent.slots.get(key), None, _base_of(parent, key))

    def reach(self, path: KeyPath) -> Part | None:
        """Also a part that the file leaves out, if it could have it."""
        part = self.root
        for step in path:
            if step in part.children or step in part.slots:
                part = part.children.get(step) or self.child(part, str(step))
            elif part.shape == "by-name" and part.slot:
                element = element_called(whole_route_of(part), str(step))
                part = self.part((*part.path, step), part.slot.item, None, element)
            else:
                return None
        return part

    def part(self, path: KeyPath, slot: Slot | None, node: Node | None, base: Part | None = None) -> Part:
        part = Part(path, slot, node, base=base)
        given = node if node and not node.is_blank else None
        if not slot:
            self._fill_stray(part, given)
        elif slot.control == "pairs":
            self._fill_keys(part, "pairs", given)
        elif slot.count:
            self._fill_list(part, slot, given)
        elif slot.kinds and (not slot.control or (given and given.form == "keys")):
            self._fill_section(part, slot, given)
        elif given and given.form == "keys" and slot.control in ("words", "lines"):
            self._fill_keys(part, "versions", given)
        elif given and given.form != "value" and not (slot.control == "lines" and _is_words(given)):
            raise _misfit(given)
        return part

    def spelt(self, data: Any, parent: str = "") -> Data:
        """Keys under the model's names, as this file would write them."""
        if isinstance(data, list | tuple):
            return [self._spelt_item(it, parent) for it in data]
        if isinstance(data, dict) and _has_free_keys(data, parent):
            return {str(key): self._spelt_item(it, parent) for key, it in data.items()}
        return self._spelt_item(data, parent)

    def _spelt_item(self, data: Any, parent: str) -> Data:
        if isinstance(data, dict):
            return {self.key(key, parent): self.spelt(it, key) for key, it in data.items()}
        return "" if data is None else plain_line_ends(str(data))

    def key(self, name: str, parent: str = "") -> str:
        """As the file writes it elsewhere, unless that word is only understood there."""
        word = self.spelling.key(name, parent)
        is_understood = name_for(word, "key", [name], parent)
        return word if is_understood else names_in(self.spelling.key_language, "key", name, parent)[0]

    def _fill_stray(self, part: Part, node: Node | None) -> None:
        if node and node.form == "items":
            part.shape = "list"
            part.children = {at: self.part((*part.path, at), None, it) for at, it in enumerate(node.children)}

    def _fill_keys(self, part: Part, shape: Shape, node: Node | None) -> None:
        part.shape = shape
        if node and (node.form != "keys" or not _is_words(node)):
            raise _misfit(node)
        for child in node.children if node else ():
            key = child.key.lower() if child.key.lower() in LANGUAGES else child.key
            part.children[key] = Part((*part.path, key), None, child)

    def _fill_list(self, part: Part, slot: Slot, node: Node | None) -> None:
        """A table that stands in a file stays a value: the name of that file."""
        if (
            slot.kinds == ELEMENTS
            and _is_variant(part.path[:-1])
            and (node.form == "keys" if node else part.base)
        ):
            self._fill_by_name(part, slot, node)
        elif node and slot.row is PriceRow and node.form == "keys":
            self._fill_keys(part, "pairs", node)
        elif not (node and slot.row and node.form == "value"):
            self._fill_items(part, slot, node)

    def _fill_items(self, part: Part, slot: Slot, node: Node | None) -> None:
        part.shape = "list"
        if node and node.form != "items":
            is_phrase = slot.kinds == (Fitting,) and not any(self._named(node, Fitting))
            items = Node.of(_plain(fitting_list(raw(node.data())))).children if is_phrase else [node]
            node = part.in_full = node.holding(items, "items")
        part.children = self._items(part, slot, node)
        if node and slot.kinds == ELEMENTS and any(map(self._apparatus_in, part.children.values())):
            part.in_full = node.holding([it for each in part.children.values() for it in self._apart(each)])
            part.children = self._items(part, slot, part.in_full)

    def _items(self, part: Part, slot: Slot, node: Node | None, base: Part | None = None) -> dict[Step, Part]:
        item, nodes = slot.item, node.children if node else ()
        return {at: self.part((*part.path, at), item, it, base) for at, it in enumerate(nodes)}

    def _apparatus_in(self, element: Part) -> list[Node]:
        """The names of equipment among its fittings, or the element itself if that is a name for several."""
        node = element.node
        if node and node.text:
            return [node] if as_element(node.text)[1:] else []
        fittings = element.children.get("fittings")
        # A variant's own fittings replace such equipment too, but not once it stands apart.
        if not (fittings and fittings.slot) or element.path[:2] in self._lines_with_variants:
            return []
        named = (it.node for it in fittings.children.values() if it.node and it.node.text)
        return [it for it in named if any("equipment" in each for each in as_element(it.text))]

    def _apart(self, element: Part) -> list[Node]:
        """With the equipment among its fittings as elements of their own, where reading a case puts them."""
        assert element.node
        found = self._apparatus_in(element)
        pieces = [Node.of(self._spelt_item(it, "route")) for each in found for it in as_element(each.text)]
        if not found or found == [element.node]:
            return pieces or [element.node]
        whole, fittings = element.in_full or element.node, element.children["fittings"]
        assert fittings.node
        listed = fittings.in_full or fittings.node
        rest = listed.holding([it for it in listed.children if it not in found])
        pipe = whole.holding([rest if it is fittings.node else it for it in whole.children])
        return [*pieces, pipe] if element.gives("taps") else [pipe, *pieces]

    def with_route(self, link: Part) -> Node:
        """A link with the keys of its one element in a route."""
        whole = link.in_full or link.node
        assert whole
        own = [link.children[key].node for key in _LINK_KEYS if key in link.children]
        element = Node("keys", children=[it for it in whole.children if it not in own])
        route = Node("items", key=self.key("route", "links"), children=[element] * bool(element.children))
        return whole.holding([*(it for it in whole.children if it in own), route])

    def _fill_by_name(self, part: Part, slot: Slot, node: Node | None) -> None:
        part.shape = "by-name"
        for child in node.children if node else ():
            element = element_called(whole_route_of(part), child.key)
            part.children[child.key] = self.part((*part.path, child.key), slot.item, child, element)

    def _named(self, node: Node, *kinds: type[Section], parent: str = "") -> Iterator[tuple[str, Node]]:
        known = keys_of(kinds)
        for child in node.children if node.form == "keys" else ():
            key = name_for(child.key, "key", known, parent)
            if key := key or (column_key(child.key, known) if kinds[0].IS_ROW else None):
                yield key, child

    def _fill_section(self, part: Part, slot: Slot, node: Node | None) -> None:
        if node and (node.form != "keys" or (slot.kinds == (Fitting,) and _is_counted(node))):
            part.in_full = node.holding(self._spelt_out(slot, node).children, "keys")
        elif node and (reading := self._reading(part, slot, node)):
            part.in_full = regrouped(node, reading, lambda name: self.key(name, slot.key))
        self._fill_children(part, slot, part.in_full or node)
        if part.kind is Link and self._apparatus_in(part):
            part.in_full, part.children = self.with_route(part), {}
            self._fill_children(part, slot, part.in_full)

    def _reading(self, part: Part, slot: Slot, node: Node) -> Reading | None:
        """What finds the levels that this mapping leaves out, or the keys that its type stands for."""
        kind = slot.kinds[0]
        if slot.kinds == ELEMENTS:
            return nested_element if isinstance(part.path[-1], str) else whole_element
        if kind is Line and part.path != ("line_defaults",):
            return lambda it: nested_line(it, _is_variant(part.path))
        if slot.key == "fluid":
            return by_model_names(fluid_keys, ("type", "gas"))
        if kind is Fitting:
            word, choice = dict(self._named(node, Fitting)).get("type"), slots_of(Fitting)["type"].choice
            is_phrase = word and word.text and choice and not choice.find(word.text)
            return by_model_names(fitting_keys, ("type", "count", "angle")) if is_phrase else None
        return nested_case if kind is Case else with_pipe_name if kind is Link else None

    def _fill_children(self, part: Part, slot: Slot, node: Node | None) -> None:
        named = dict(self._named(node, *slot.kinds, parent=slot.key)) if node else {}
        part.shape = "section"
        part.kind, part.slots = _kind(slot, {key: it.text for key, it in named.items()}, part.base)
        keys = {id(it): key for key, it in named.items()}
        children = {keys.get(id(it), it.key): it for it in node.children} if node else {}
        if part.kind is Line and children.keys() & VARIANT_LIMITS.keys():
            self._lines_with_variants.add(part.path)
        # A variant changes what its line has, so that comes first.
        for key in sorted(children, key=lambda it: (it == "alternatives", it in VARIANT_LIMITS)):
            if part.kind is Line and key in VARIANT_LIMITS and children[key].form == "items":
                part.children[key] = self._variants(part, key, children[key])
            else:
                path, base = (*part.path, key), _base_of(part, key)
                part.children[key] = self.part(path, part.slots.get(key), children[key], base)
        if part.kind in (Line, Network):
            self._gather_fluid(part)

    def _variants(self, line: Part, key: str, node: Node) -> Part:
        slot = slots_of(Line)[key]
        part = Part((*line.path, key), slot, node, "list")
        part.children = self._items(part, slot, node, line)
        return part

    def _gather_fluid(self, owner: Part) -> None:
        """Its dry matter may stand beside it."""
        fluid = self.child(owner, "fluid")
        for key in FLUID_STATE:
            if key in owner.children and key in fluid.slots and key not in fluid.children:
                node = owner.children.pop(key).node
                fluid.children[key] = self.part((*fluid.path, key), fluid.slots[key], node)
                owner.children["fluid"] = fluid

    def _spelt_out(self, slot: Slot, node: Node) -> Node:
        reader, data = _PHRASES.get(slot.kinds[0]), node.data()
        if isinstance(data, dict):
            data = {normal_key(key): it for key, it in data.items()}
        keys = reader(raw(data)) if reader and node.form != "items" else None
        if not isinstance(keys, Keys):
            raise _misfit(node)
        words: dict[str, Any] = dict(keys)
        choice = slots_of(Fitting)["type"].choice
        if slot.kinds == (Fitting,) and choice and (name := words.get("type")) in choice.names:
            # The reader has put the model's name in the place of the file's own.
            words["type"] = (
                node.text if choice.find(node.text) == name else self.spelling.term("fitting", name)
            )
        return Node.of(self._spelt_item(words, slot.key))


def _plain(value: Any) -> Data:
    if isinstance(value, dict):
        return {key: _plain(it) for key, it in value.items()}
    return list(map(_plain, value)) if isinstance(value, list) else str(value)


def _is_words(node: Node) -> bool:
    return all(it.form == "value" for it in node.children)


def _is_counted(fitting: Node) -> bool:
    """As in `bends: 4`."""
    return len(fitting.children) == 1 and not name_for(fitting.children[0].key, "key", Fitting.model_fields)


def _is_variant(path: KeyPath) -> bool:
    return path[:1] != ("networks",) and len(path) > 1 and path[-2] in VARIANT_LIMITS


def _has_free_keys(data: dict[Any, Any], parent: str) -> bool:
    """They name a table's columns, a price list's items, checks or a route's elements."""
    if parent == "prices":
        return not data.keys() <= PriceRow.model_fields.keys()
    if parent == "route":
        return all(isinstance(changes, dict) for changes in data.values())
    return parent in ("series", "accepted")


def _misfit(node: Node) -> Uneditable:
    return Uneditable("page.text.misfit", line=node.line)


def _base_of(parent: Part, key: str) -> Part | None:
    """The nearest part that it changes."""
    base = parent.base
    while base and not base.gives(key):
        base = base.base
    return base.children[key] if base else None


def whole_route_of(changes: Part) -> Part | None:
    route = changes.base
    while route and route.shape != "list":
        route = route.base
    return route


def names_of(element: Part) -> list[str]:
    name = element.children.get("name" if element.gives("name") else "equipment")
    return [it.text for it in name.walk() if it.shape == "value" and it.text] if name else []


def free_name(name: str, taken: Iterable[str]) -> str:
    """With a number behind it, if another has that name."""
    others = {other.casefold() for other in taken}
    names = chain([name], (f"{name} {number}" for number in count(2)))
    return next(free for free in names if free.casefold() not in others)


def kind_key(element: Part) -> str:
    return next(key for key in KIND_KEYS if key in element.slots)


def element_called(route: Part | None, word: str) -> Part | None:
    """By its name, or by its kind if it is the only one of that."""
    elements = list(route.children.values()) if route else []
    named = [it for it in elements if normal_key(word) in map(normal_key, names_of(it))]
    kind = name_for(word, "key", KIND_KEYS)
    found = named or [it for it in elements if kind in it.children]
    return found[0] if len(found) == 1 else None


def _kind(slot: Slot, words: dict[str, str], base: Part | None) -> tuple[type[Section], dict[str, Slot]]:
    """The class that a mapping with these keys is read as, and the keys that it takes."""
    kind = slot.kinds[0]
    if slot.kinds == ELEMENTS:
        kind = element_kind(words, base)
    elif slot.key == "fluid":
        kind = base.kind if base and base.kind and not words.get("type") else kind
        name = FLUID_TYPES.find(str(fluid_keys(raw({"type": words.get("type", "")}))["type"]))
        kind = FLUID_CLASSES[name] if name else kind
    slots = slots_of(kind)
    if kind is Link and "route" not in words:
        # Its rise follows from its nodes.
        element = slots_of(element_kind(words))
        slots = {key: slots[key] for key in _LINK_KEYS} | {
            key: replace(it, is_common=False) if key == "rise" else it
            for key, it in element.items()
            if key != "name"
        }
    return kind, slots
