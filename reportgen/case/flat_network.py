"""Reads a network into what a line is read into: one route with the elements of all links, and a graph."""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING, Any

from reportgen.case.graph import FlatLink, Graph
from reportgen.case.line import Line
from reportgen.case.links import Link
from reportgen.case.pipes import Pipe
from reportgen.case.route import AnyElement, Equipment
from reportgen.messages import Text

if TYPE_CHECKING:
    from reportgen.case.network import Network, Situation


def name_key(name: str) -> str:
    return " ".join(name.casefold().split())


def numbers_by_name(names: Iterable[Text]) -> dict[str, int]:
    """Return the index of each name under its `name_key`, in any of its languages."""
    return {
        name_key(spelling): number
        for number, name in enumerate(names)
        for spelling in (*name.versions.values(), name)
    }


def link_names(links: Sequence[Link]) -> list[Text]:
    """Return the names of the links. One without a name is called after its nodes."""
    names, seen = [], Counter[str]()
    for link in links:
        pair = "-".join(link.ends)
        seen[pair] += not link.name
        names.append(link.name or Text(pair if seen[pair] == 1 else f"{pair} ({seen[pair]})"))
    return names


def link_numbers(links: Sequence[Link]) -> dict[str, int]:
    """Return the index of each link by name. One that is called after its nodes has them in either order."""
    turned = {
        name_key("-".join(link.ends[::-1])): number for number, link in enumerate(links) if not link.name
    }
    return turned | numbers_by_name(link_names(links))


def gives_rise(pipe: Pipe) -> bool:
    return pipe.gives("rise") or bool(pipe.profile)


def rise_left(link: Link, rise: float) -> tuple[float, float]:
    """Return the rise that the link's pipes do not account for, and the length of those that give none."""
    pipes = [element for element in link.route if isinstance(element, Pipe)]
    length = sum(pipe.length for pipe in pipes if not gives_rise(pipe))
    return rise - sum(pipe.heights[-1][1] for pipe in pipes), length


def _laid(link: Link, name: Text, rise: float) -> Iterator[AnyElement]:
    """Yield the link's elements under its name, and with the rise between its nodes spread over its pipes."""
    left, length = rise_left(link, rise)
    for element in link.route:
        update: dict[str, Any] = {}
        if (
            not isinstance(element, Equipment)
            and not element.name
            and (isinstance(element, Pipe) or link.name)
        ):
            update["name"] = name
        if isinstance(element, Pipe) and not gives_rise(element):
            update["rise"] = left * element.length / length
        yield element.model_copy(update=update)


def flattened(network: "Network") -> list[tuple[Line, Graph]]:
    """Return the network in each of its situations, or else with all open. Each line holds its graph."""
    nodes, numbers = network.nodes, numbers_by_name(node.name for node in network.nodes)
    route, links = list[AnyElement](), []
    for link, name in zip(network.links, link_names(network.links), strict=True):
        start, end = (numbers[name_key(node)] for node in link.ends)
        links.append(FlatLink(name, start, end, range(len(route), len(route) + len(link.route))))
        route += _laid(link, name, nodes[end].elevation - nodes[start].elevation)
    shared = (network.model_fields_set & Line.model_fields.keys()) - {"situations"}
    graph = Graph(nodes, tuple(links), min_pressure=network.min_pressure)
    whole = Line.model_construct(route=tuple(route), **{key: getattr(network, key) for key in shared})
    whole = whole.with_graph(graph).as_operated()
    by_name = link_numbers(network.links)
    return [_in_situation(whole, graph, situation, by_name) for situation in network.situations] or [
        (whole, graph)
    ]


def _in_situation(
    whole: Line, graph: Graph, situation: "Situation", links: Mapping[str, int]
) -> tuple[Line, Graph]:
    nodes = numbers_by_name(node.name for node in graph.nodes)
    closed = [name_key(name) for name in situation.closed]
    closed_links = {links.get(name) for name in closed}
    opened = (
        {nodes[name_key(name)] for name in situation.open} if situation.gives("open") else set(graph.outlets)
    )
    opened -= {nodes[name] for name in closed if name not in links}
    graph = replace(
        graph,
        links=tuple(
            link._replace(is_closed=number in closed_links) for number, link in enumerate(graph.links)
        ),
        shut=frozenset(graph.outlets) - opened,
    )
    update = {key: getattr(situation, key) for key in ("name", "flow", "volume") if situation.gives(key)}
    return whole.model_copy(update=update).with_graph(graph), graph
