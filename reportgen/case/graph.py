"""The nodes of a network in one situation, and the links between them."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple, Self, TypeVar

from reportgen.case.nodes import Node
from reportgen.case.pipes import Pipe
from reportgen.case.route import AnyElement, Equipment
from reportgen.messages import Text

Vertex = TypeVar("Vertex")


class FlatLink(NamedTuple):
    """A link: the numbers of its two nodes from 0, and the positions of its elements in the route."""

    name: Text
    start: int
    end: int
    positions: range
    is_closed: bool = False


@dataclass(frozen=True)
class Graph:
    """`shut` numbers the outlets that draw nothing. `min_pressure` is for each demand without its own."""

    nodes: tuple[Node, ...]
    links: tuple[FlatLink, ...]
    shut: frozenset[int] = frozenset()
    min_pressure: float | None = None

    @property
    def outlets(self) -> list[int]:
        """Return the numbers of the outlets that are open."""
        return [
            number for number, node in enumerate(self.nodes) if node.is_outlet and number not in self.shut
        ]

    @property
    def has_fixed_demand(self) -> bool:
        open_nodes = (self.nodes[number] for number in self.outlets)
        return any(node.demand and not node.at_pressure for node in open_nodes)

    def least_pressure(self, number: int) -> float | None:
        """Return the pressure that this node must have. An open demand cannot be met under vacuum."""
        node = self.nodes[number]
        if number in self.shut:
            return None
        if node.min_pressure is not None or not node.demand:
            return node.min_pressure
        return self.min_pressure or 0.0

    def with_closed(self, closed: FlatLink) -> Self:
        links = (link._replace(is_closed=True) if link.name == closed.name else link for link in self.links)
        return replace(self, links=tuple(links))

    def supplied(self, route: Sequence[AnyElement], both_ways: bool = False) -> set[int]:
        """Return the nodes that a tank can feed; with `both_ways` also against one-way parts."""
        onward: list[list[int]] = [[] for _ in self.nodes]
        for link in self.links:
            if not link.is_closed:
                onward[link.start].append(link.end)
                if both_ways or not any(is_one_way(route[position]) for position in link.positions):
                    onward[link.end].append(link.start)
        for number in self.outlets:
            if self.nodes[number].outfall and not both_ways:
                onward[number].clear()
        return reached((number for number, node in enumerate(self.nodes) if node.is_held), onward.__getitem__)


def reached(starts: Iterable[Vertex], onward: Callable[[Vertex], Iterable[Vertex]]) -> set[Vertex]:
    """Return the starts and all that can be got to from them."""
    queue = list(starts)
    seen = set(queue)
    while queue:
        new = set(onward(queue.pop())) - seen
        seen |= new
        queue += new
    return seen


def is_one_way(element: AnyElement) -> bool:
    if isinstance(element, Pipe):
        return any(fitting.kind.is_check_valve for fitting in element.fittings)
    return not isinstance(element, Equipment)
