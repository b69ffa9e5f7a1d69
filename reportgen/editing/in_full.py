"""What a short way of writing stands for, as nodes. The case's own readers decide that.

Nodes that are only put at another level stay the written ones, so that they can still be changed in place.
"""

from collections.abc import Callable, Collection
from pathlib import Path
from typing import Any

from reportgen.case.nesting import nested_element
from reportgen.case.pipes import OwnPipe
from reportgen.case.shorthand import pipe_keys, whole_route
from reportgen.editing.syntax import Data, Node
from reportgen.language.terms import name_for
from reportgen.reading.raw import Items, Keys, Place, Scalar, normal_key

Reading = Callable[[Keys], Keys]

_NOWHERE = Place(Path())


def raw(data: Data) -> Any:
    """As the case's own readers take it."""
    if isinstance(data, str):
        return Scalar(data, _NOWHERE)
    if isinstance(data, list):
        return Items(_NOWHERE, map(raw, data))
    keys = Keys(_NOWHERE)
    for key, value in data.items():
        keys.put(key, raw(value), _NOWHERE)
    return keys


def as_element(name: str) -> list[Keys]:
    """The pump or the pieces of equipment that a lone name stands for, if any."""
    return [it for it in whole_route(raw([name])) if isinstance(it, Keys)]


def regrouped(node: Node, reading: Reading, spell: Callable[[str], str]) -> Node | None:
    """A mapping as `reading` makes it, or None if that leaves it as it is. `spell` writes a new key."""
    # Each value is kept with its node, or another could get its id.
    nodes: dict[int, tuple[Any, Node]] = {}

    def lifted(node: Node) -> Any:
        value = raw({} if node.form == "keys" else [] if node.form == "items" else node.text)
        for child in node.children:
            if isinstance(value, Items):
                value.append(lifted(child))
            else:
                value.put(key := normal_key(child.key), lifted(child), _NOWHERE)
                value.written[key] = child.key
        nodes[id(value)] = value, node
        return value

    def lowered(value: Any, key: str) -> Node:
        if own := nodes.get(id(value), (None, None))[1]:
            return own if own.key == key else Node.of(own.data(), key)
        if isinstance(value, Items):
            return Node("items", key=key, children=[lowered(it, "") for it in value], line=node.line)
        if isinstance(value, Keys):
            children = [lowered(it, value.written.get(name) or spell(name)) for name, it in value.items()]
            return Node("keys", key=key, children=sorted(children, key=_first_place), line=node.line)
        return Node.of(value, key)

    written = lifted(node)
    if (read := reading(written)) is written or read == written:
        return None
    return node.holding(lowered(read, "").children)


def _first_place(node: Node) -> int:
    return min((it.head for it in node.walk() if it.is_written), default=0)


def by_model_names(reading: Reading, names: Collection[str], parent: str = "") -> Reading:
    """For a reader that knows these keys only by the model's names."""

    def read(written: Keys) -> Keys:
        keys = Keys(written.place)
        for word in written:
            keys.take(written, word, name_for(word, "key", names, parent) or word)
        return written if (found := reading(keys)) == keys else found

    return read


def _one_name(element: Keys) -> Keys:
    inner = element.get("pipe")
    # A pipe by its own figures may have only a material and a rating so far.
    is_own = isinstance(inner, Keys) and all(name_for(it, "key", OwnPipe.model_fields) for it in inner)
    return element if is_own else pipe_keys(element)


with_pipe_name = by_model_names(_one_name, ("pipe",), "route")


def whole_element(element: Keys) -> Keys:
    return with_pipe_name(nested_element(element))
