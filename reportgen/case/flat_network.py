"""A network in one situation, as a line whose route holds the elements of all its links.

In that form the pipes are sized, changed, checked and priced by the code that does so for a line.
"""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from typing import TYPE_CHECKING, Any, NamedTuple, TypeVar

from pydantic import ConfigDict

from reportgen.case.line import Line
from reportgen.case.links import Link
from reportgen.case.nodes import Node
from reportgen.case.pipes import Pipe
from reportgen.case.route import AnyElement, Equipment
from reportgen.catalog.pipes import SEWER_RATING
from reportgen.messages import Text
from reportgen.reading.raw import Finding

if TYPE_CHECKING:
    from reportgen.case.network import Network, Situation

Stop = TypeVar("Stop")


class Span(NamedTuple):
    """A link: the numbers of its two nodes from 0, and the positions of its elements in the route."""

    name: Text
    start: int
    end: int
    positions: range
    is_closed: bool = False


class FlatNetwork(Line):
    """It is never read from a case. `shut` numbers the outlets that draw nothing."""

    model_config = ConfigDict(defer_build=True)

    nodes: tuple[Node, ...]
    spans: tuple[Span, ...]
    shut: frozenset[int] = frozenset()
    min_pressure: float | None = None

    @property
    def outlets(self) -> list[int]:
        """The nodes that are open."""
        return [at for at, it in enumerate(self.nodes) if it.is_outlet and at not in self.shut]

    @property
    def sets_flow(self) -> bool:
        return True

    @property
    def names_its_head(self) -> bool:
        return True

    @property
    def has_fixed_demand(self) -> bool:
        return any(self.nodes[at].demand and not self.nodes[at].at_pressure for at in self.outlets)

    @property
    def closes_by_itself(self) -> bool:
        return self.has_fixed_demand and not self.fluid.IS_SLURRY

    @property
    def is_sewer(self) -> bool:
        return super().is_sewer and all((it.pressure or 0.0) <= SEWER_RATING for it in self.nodes)

    def least_pressure(self, number: int) -> float | None:
        """What that node must have. An open demand cannot be met under vacuum."""
        node = self.nodes[number]
        if number in self.shut:
            return None
        if node.min_pressure is not None or not node.demand:
            return node.min_pressure
        return self.min_pressure or 0.0

    def cone_joint(self, position: int) -> int | None:
        span = next(it.positions for it in self.spans if position in it.positions)
        joint = Line.model_construct(route=self.route[span.start : span.stop]).cone_joint(
            position - span.start
        )
        return None if joint is None else span.start + joint

    def conflicts(self) -> Iterator[Finding]:
        """Those of the network are found when it is read."""
        return iter(())


def numbers_by_name(names: Iterable[Text]) -> dict[str, int]:
    """In any of their languages, and any letter case."""
    return {name_key(it): at for at, name in enumerate(names) for it in (*name.versions.values(), name)}


def name_key(name: str) -> str:
    return " ".join(name.casefold().split())


def link_names(links: Sequence[Link]) -> list[Text]:
    """A link without a name is called after its nodes."""
    names, seen = [], Counter[str]()
    for link in links:
        seen[pair := "-".join(link.ends)] += not link.name
        names.append(link.name or Text(pair if seen[pair] == 1 else f"{pair} ({seen[pair]})"))
    return names


def link_numbers(links: Sequence[Link]) -> dict[str, int]:
    """One that is called after its nodes may have those in either order."""
    turned = {name_key("-".join(it.ends[::-1])): at for at, it in enumerate(links) if not it.name}
    return turned | numbers_by_name(link_names(links))


def gives_rise(pipe: Pipe) -> bool:
    return pipe.gives("rise") or bool(pipe.profile)


def rise_left(link: Link, rise: float) -> tuple[float, float]:
    """What its pipes do not account for themselves, and the length of those that say nothing."""
    pipes = [it for it in link.route if isinstance(it, Pipe)]
    return rise - sum(it.heights[-1][1] for it in pipes), sum(it.length for it in pipes if not gives_rise(it))


def _laid(link: Link, name: Text, rise: float) -> Iterator[AnyElement]:
    left, length = rise_left(link, rise)
    for element in link.route:
        update: dict[str, Any] = {}
        if (
            (isinstance(element, Pipe) or link.name)
            and not isinstance(element, Equipment)
            and not element.name
        ):
            update["name"] = name
        if isinstance(element, Pipe) and not gives_rise(element):
            update["rise"] = left * element.length / length
        yield element.model_copy(update=update)


def flattened(network: "Network") -> list[FlatNetwork]:
    nodes, numbers = network.nodes, numbers_by_name(it.name for it in network.nodes)
    route, spans = list[AnyElement](), []
    for link, name in zip(network.links, link_names(network.links), strict=True):
        start, end = (numbers[name_key(it)] for it in link.ends)
        spans.append(Span(name, start, end, range(len(route), len(route) + len(link.route))))
        route += _laid(link, name, nodes[end].elevation - nodes[start].elevation)
    keys = {key: getattr(network, key) for key in network.model_fields_set - {"links", "situations"}}
    whole = FlatNetwork.model_construct(route=tuple(route), spans=tuple(spans), **keys).as_operated()
    links = link_numbers(network.links)
    return [_in_situation(whole, it, links) for it in network.situations] or [whole]


def _in_situation(whole: FlatNetwork, situation: "Situation", links: Mapping[str, int]) -> FlatNetwork:
    nodes = numbers_by_name(it.name for it in whole.nodes)
    closed = {links.get(name_key(it)) for it in situation.closed}
    update = {key: getattr(situation, key) for key in ("name", "flow", "volume") if situation.gives(key)}
    update["spans"] = tuple(it._replace(is_closed=at in closed) for at, it in enumerate(whole.spans))
    opened = {nodes[name_key(it)] for it in situation.open} if situation.gives("open") else set(whole.outlets)
    opened -= {nodes[name_key(it)] for it in situation.closed if name_key(it) not in links}
    update["shut"] = frozenset(whole.outlets) - opened
    return whole.model_copy(update=update)


def reached(starts: Iterable[Stop], onward: Callable[[Stop], Iterable[Stop]]) -> set[Stop]:
    """All that can be got to from the `starts`, with those."""
    found = set(due := list(starts))
    while due:
        new = set(onward(due.pop())) - found
        found |= new
        due += new
    return found


def is_one_way(element: AnyElement) -> bool:
    if isinstance(element, Pipe):
        return any(it.kind.is_check_valve for it in element.fittings)
    return not isinstance(element, Equipment)


def supplied(network: FlatNetwork, both_ways: bool = False) -> set[int]:
    """The nodes that liquid from a held pressure can get to; `both_ways` also against pumps and valves."""
    onward: list[list[int]] = [[] for _ in network.nodes]
    for span in (it for it in network.spans if not it.is_closed):
        onward[span.start].append(span.end)
        if both_ways or not any(is_one_way(network.route[at]) for at in span.positions):
            onward[span.end].append(span.start)
    for number in (at for at in network.outlets if network.nodes[at].outfall and not both_ways):
        onward[number].clear()
    return reached((at for at, it in enumerate(network.nodes) if it.is_held), onward.__getitem__)
