"""Where in a file the keys of one use of a line stand, and where a new value for one must go.

A value is changed where it stands, so that the equipment stays the same in all situations. An alternative
gets a value of its own, which leaves the other alternatives as they are.
"""

from collections.abc import Collection, Iterator, Sequence

from reportgen.case.line import Line
from reportgen.case.model import Case
from reportgen.case.route import Equipment
from reportgen.case.shorthand import PARTS_OF_A_NAME
from reportgen.case.variants import REPLACES
from reportgen.editing.edits import Remove
from reportgen.editing.parts import Outline, Part, element_called, kind_key, names_of
from reportgen.language.terms import name_for

# The way from a line to one of its uses, such as `(("alternatives", 1), ("situations", 0))`.
Way = tuple[tuple[str, int], ...]


class Unwritable(Exception):
    """The remedy cannot be put into this file."""


def use_at(case: Case, entry: Part, way: Way) -> Line:
    """The use of that line or network as the case gives it, before any pipe or pump is chosen."""
    key, at = entry.path
    line = case.lines[int(at)] if key == "lines" else case.networks[int(at)].as_line
    for step, number in way:
        line = getattr(line, step)[number]
    return line


def dropped(holder: Part, *keys: str) -> Iterator[Remove]:
    return (Remove((*holder.path, it)) for it in keys if holder.gives(it))


def parts_of_name(element: Part) -> list[str]:
    """The keys, as written, that go into the name of its pipe: `material`, `diameter` and the like."""
    words = (it.key for it in element.node.children) if element.node else ()
    return [it for it in words if name_for(it, "key", PARTS_OF_A_NAME)]


class Stack:
    """The mappings that say something of one thing, the line's own first. No value goes before `home`."""

    def __init__(self, holders: Sequence[Part], home: int = 0) -> None:
        self.holders, self._home = holders, home

    def holder_for(self, key: str, *others: str) -> Part:
        """The last that gives the key, one that takes its place, or one of the `others`."""
        keys = key, *others, *(it for it, replaced in REPLACES.items() if key in replaced)
        deciding = (at for at, it in enumerate(self.holders) if any(map(it.gives, keys)))
        return self.holders[max(self._home, max(deciding, default=0))]

    def source_of(self, key: str) -> Part | None:
        """The value that counts."""
        parts = (it.children.get(key) for it in reversed(self.holders))
        return next((it for it in parts if it and it.node and not it.node.is_blank), None)

    def without(self, keys: Sequence[str]) -> Iterator[Remove]:
        """An alternative can change the keys of its line, but cannot take them away."""
        if any(holder.gives(key) for holder in self.holders[: self._home] for key in keys):
            raise Unwritable
        for holder in self.holders[self._home :]:
            yield from dropped(holder, *keys)

    def under(self, key: str) -> "Stack":
        return Stack([_child(it, key) for it in self.holders], self._home)


class Layers:
    """A line with the alternative and the situation that `way` leads to, or a network with its situation."""

    def __init__(self, outline: Outline, entry: Part, way: Way) -> None:
        self._outline, self.entry = outline, entry
        self.alternative: Part | None = None
        self.situation: Part | None = None
        self._situations: list[Part] = []
        layers = [entry]
        for key, at in way:
            variants = _found(Stack(layers).source_of(key))
            layers.append(_found(variants.children.get(at)))
            if key == "alternatives":
                self.alternative = layers[-1]
            else:
                self.situation, self._situations = layers[-1], list(variants.children.values())
        self.line = Stack(layers, 1 if self.alternative else 0)

    @property
    def route(self) -> Part:
        """The list of elements that counts."""
        routes = (it.children["route"] for it in reversed(self.line.holders) if it.gives("route"))
        return _found(next((it for it in routes if it.shape == "list"), None))

    def row(self, key: str, at: int) -> Part:
        """A node or a link."""
        return _found(self.entry.find((key, at)))

    def in_link(self, link: int, number: int) -> Stack:
        part = self.row("links", link)
        return Stack([_numbered(part.children["route"], number) if part.gives("route") else part])

    def in_route(self, number: int, is_local: bool = False) -> Stack:
        """`is_local` keeps a change to the situation that it was found for."""
        route, paths = self.route, [it.path for it in self.line.holders]
        holders, home = [element := _numbered(route, number)], 0
        for layer in self.line.holders[paths.index(route.path[:-1]) + 1 :]:
            holder = self._changes_to(element, layer)
            holders += [holder] if holder else []
            if is_local and layer is self.situation:
                # Another alternative in that situation may have no element of this name.
                is_shared = self.alternative and layer.path[:-2] == self.entry.path
                if not holder or (is_shared and not holder.node):
                    raise Unwritable
            if holder and (layer is self.alternative or is_local):
                home = len(holders) - 1
        return Stack(holders, home)

    def differs_by_situation(self, number: int, keys: Collection[str]) -> bool:
        """Whether a situation gives that element any of these keys."""
        element = _numbered(self.route, number)
        holders = (self._changes_to(element, it) for it in self._situations)
        return any(it and any(map(it.gives, keys)) for it in holders)

    def _changes_to(self, element: Part, variant: Part) -> Part | None:
        """Where the variant changes it, or could. None if it has no name to go by."""
        route, changes = self.route, _child(variant, "route")
        words = *changes.children, *names_of(element), self._outline.key(kind_key(element), "route")
        fitting = (it for it in words if isinstance(it, str) and element_called(route, it) is element)
        word = next(fitting, None)
        return _child(changes, word) if word and changes.shape != "list" else None


def _child(parent: Part, key: str) -> Part:
    return parent.children.get(key) or Part((*parent.path, key), None, None)


def _numbered(route: Part, number: int) -> Part:
    """Among its pipes and pumps, from 0. A variant's fittings may hold other equipment than the line's."""
    elements = (it for it in route.children.values() if it.kind is not Equipment)
    return _found(dict(enumerate(elements)).get(number))


def _found(part: Part | None) -> Part:
    if not part:
        raise Unwritable
    return part
