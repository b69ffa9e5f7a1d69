"""Expands the short forms of a case into nodes, by means of the functions that read a case.

A node that only moves to another level stays the written one, so that it can still be changed in place.
"""

from collections.abc import Callable, Collection
from pathlib import Path
from typing import Any

from reportgen.case.pipes import OwnPipe
from reportgen.case.shorthand import pipe_keys, whole_route
from reportgen.editing.syntax import Data, Node
from reportgen.language.terms import name_for
from reportgen.reading.raw import Items, Keys, Place, Scalar, normal_key

# A function that returns a mapping with its short forms written out.
Expander = Callable[[Keys], Keys]

_NOWHERE = Place(Path())


def raw(data: Data) -> Any:
    """Return plain data as the raw values that the functions which read a case take."""
    if isinstance(data, str):
        return Scalar(data, _NOWHERE)
    if isinstance(data, list):
        return Items(_NOWHERE, map(raw, data))
    keys = Keys(_NOWHERE)
    for key, value in data.items():
        keys.put(key, raw(value), _NOWHERE)
    return keys


def elements_named(name: str) -> list[Keys]:
    """Return the pump or the pieces of equipment that a lone name in a route stands for, if any."""
    return [element for element in whole_route(raw([name])) if isinstance(element, Keys)]


def expanded(mapping: Node, expand: Expander, spell_key: Callable[[str], str]) -> Node | None:
    """Return the mapping as `expand` makes it, or None if that leaves it as it is."""
    # Each value is kept alive beside its node, or another value could get its id.
    nodes: dict[int, tuple[Any, Node]] = {}

    def to_value(node: Node) -> Any:
        value = raw({} if node.form == "keys" else [] if node.form == "items" else node.text)
        for child in node.children:
            if isinstance(value, Items):
                value.append(to_value(child))
            else:
                key = normal_key(child.key)
                value.put(key, to_value(child), _NOWHERE)
                value.written[key] = child.key
        nodes[id(value)] = value, node
        return value

    def to_node(value: Any, key: str) -> Node:
        if id(value) in nodes:
            _, node = nodes[id(value)]
            return node if node.key == key else Node.of(node.data(), key)
        if isinstance(value, Items):
            return Node("items", key=key, children=[to_node(item, "") for item in value], line=mapping.line)
        if isinstance(value, Keys):
            children = [to_node(value[name], value.written.get(name) or spell_key(name)) for name in value]
            return Node("keys", key=key, children=sorted(children, key=_first_position), line=mapping.line)
        return Node.of(value, key)

    written = to_value(mapping)
    in_full = expand(written)
    return None if in_full == written else mapping.with_children(to_node(in_full, "").children)


def _first_position(node: Node) -> int:
    return min((inner.entry_start for inner in node.walk() if inner.is_written), default=0)


def by_model_names(expand: Expander, names: Collection[str], parent: str = "") -> Expander:
    """Return an expander that first translates these keys, which `expand` knows only by the model's names."""

    def translate_and_expand(written: Keys) -> Keys:
        keys = Keys(written.place)
        for word in written:
            keys.take(written, word, name_for(word, "key", names, parent) or word)
        in_full = expand(keys)
        return written if in_full == keys else in_full

    return translate_and_expand


def _join_pipe_name(element: Keys) -> Keys:
    pipe = element.get("pipe")
    # A pipe that is being given by its own figures may have only a material and a rating so far.
    is_own = isinstance(pipe, Keys) and all(name_for(key, "key", OwnPipe.model_fields) for key in pipe)
    return element if is_own else pipe_keys(element)


with_pipe_name = by_model_names(_join_pipe_name, ("pipe",), "route")
