"""Where in a file the keys of one use of a line stand, and where a new value for one must go.

A value is changed where it stands, so that the equipment stays the same in all situations. An alternative
gets a value of its own, which leaves the other alternatives as they are.
"""

from collections.abc import Collection, Iterator, Sequence

from reportgen.case.network import Network
from reportgen.case.route import Equipment
from reportgen.case.shorthand import FLUID_STATE
from reportgen.case.variants import REPLACES
from reportgen.editing.edits import Remove
from reportgen.editing.parts import Part, element_called, kind_key, names_of
from reportgen.language.terms import Spelling, name_for


class Unwritable(Exception):
    """The remedy cannot be put into this file."""


def given(holder: Part, *keys: str) -> list[Part]:
    """Also as strays, which the keys of a pipe or pump are where the file leaves the route out."""
    return [
        it
        for word, it in holder.children.items()
        if it.is_given and name_for(str(word), "key", keys, "route")
    ]


def dropped(holder: Part, keys: Collection[str]) -> Iterator[Remove]:
    return (Remove(it.path) for it in given(holder, *keys))


def _deciding(key: str) -> list[str]:
    """The keys with which a variant undoes what its line says under this one."""
    return [key, *(it for it, others in REPLACES.items() if key in others)]


def _has_strays(line: Part) -> bool:
    return any(not it.slot and word not in FLUID_STATE for word, it in line.children.items())


class Stack:
    """The mappings that say something of one thing, the line's own first. None goes before `home`."""

    def __init__(self, holders: Sequence[Part], home: int = 0) -> None:
        self.holders, self._home = holders, home

    def holder_for(self, key: str, *others: str) -> Part:
        keys = *_deciding(key), *others
        deciding = (at for at, it in enumerate(self.holders) if given(it, *keys))
        return self.holders[max(self._home, max(deciding, default=0))]

    def source_of(self, key: str) -> Part | None:
        """The value that counts."""
        return next((it for holder in reversed(self.holders) for it in given(holder, key)), None)

    def under(self, key: str) -> "Stack":
        return Stack([it.children.get(key) or _absent(it, key) for it in self.holders], self._home)


def _absent(parent: Part, *keys: str) -> Part:
    return Part((*parent.path, *keys), None, None)


class Layers:
    """A line with the alternative and the situation that `way` leads to, or a network with its situation."""

    def __init__(self, entry: Part, way: Sequence[tuple[str, int]], spelling: Spelling) -> None:
        self.entry, self._spelling = entry, spelling
        self.alternative = self.situation = None
        self._situations: list[Part] = []
        layers = [entry]
        for key, at in way:
            variants = Stack(layers).source_of(key)
            if not variants or at not in variants.children:
                raise Unwritable
            layers.append(variants.children[at])
            if key == "alternatives":
                self.alternative = layers[-1]
            else:
                self.situation, self._situations = layers[-1], list(variants.children.values())
        self.line = Stack(layers, 1 if self.alternative else 0)

    @property
    def has_pump(self) -> bool:
        owner, route, _ = self._route()
        elements = route.children.values() if route else [owner]
        return self.entry.kind is Network or any("pump" in it.slots or given(it, "pump") for it in elements)

    def row(self, key: str, at: int) -> Part:
        """A node or a link."""
        if not (row := self.entry.find((key, at))):
            raise Unwritable
        return row

    def in_link(self, link: int, number: int) -> Stack:
        """Pipes and pumps are numbered together from 0, since equipment may stand among the fittings."""
        part = self.row("links", link)
        return Stack([_numbered(part.children["route"], number) if part.gives("route") else part])

    def in_route(self, number: int, kind: str, is_local: bool = False) -> Stack:
        """`is_local` keeps a change to the situation that it was found for."""
        owner, route, later = self._route()
        element = _numbered(route, number) if route else owner
        holders, home = [element], 0
        for layer in later:
            holder = self._changes_to(layer, route, element, kind)
            holders += [holder] if holder else []
            if holder and (layer is self.alternative or is_local):
                home = len(holders) - 1
            elif is_local and layer is self.situation:
                raise Unwritable
        is_shared = self.alternative and self.situation and "alternatives" not in self.situation.path
        if is_local and is_shared and not holders[-1].node:
            # Another alternative may have no element of that name.
            raise Unwritable
        return Stack(holders, home)

    def differs_by_situation(self, number: int, keys: Collection[str]) -> bool:
        """Whether a situation gives that pipe any of these keys."""
        owner, route, _ = self._route()
        element = _numbered(route, number) if route else owner
        holders = (self._changes_to(it, route, element, "pipe") for it in self._situations)
        return owner is not self.situation and any(it and given(it, *keys) for it in holders)

    def _route(self) -> tuple[Part, Part | None, Sequence[Part]]:
        """The layer with the route that counts, that route unless it is left out, and the later layers."""
        layers = self.line.holders
        whole = [
            at for at, it in enumerate(layers) if it.gives("route") and it.children["route"].shape == "list"
        ]
        owner = layers[at := max(whole, default=0)]
        return owner, owner.children["route"] if whole else None, layers[at + 1 :]

    def _changes_to(self, variant: Part, route: Part | None, element: Part, kind: str) -> Part | None:
        """Where the variant changes this element, or could. None if it has no name to go by."""
        if not variant.gives("route") and (not route or _has_strays(variant)):
            return variant if not route or element_called(route, kind) is element else None
        changes = variant.children.get("route") or _absent(variant, "route")
        own = [it for word, it in changes.children.items() if element_called(route, str(word)) is element]
        words = (*names_of(element), self._spelling.key(kind_key(element), "route")) if route else ()
        new = (_absent(changes, it) for it in words if element_called(route, it) is element)
        return own[-1] if own else next(new, None)


def _numbered(route: Part, number: int) -> Part:
    elements = [it for it in route.children.values() if it.kind is not Equipment]
    if number >= len(elements):
        raise Unwritable
    return elements[number]
