"""What can be wrong with a network whose nodes and links are each right on their own."""

import difflib
from collections.abc import Iterable, Iterator, Sequence
from typing import TYPE_CHECKING

from reportgen.case.flat_network import (
    FlatNetwork,
    flattened,
    link_names,
    link_numbers,
    name_key,
    numbers_by_name,
    rise_left,
    supplied,
)
from reportgen.case.fluids import Gas
from reportgen.case.line import Line
from reportgen.case.links import Link
from reportgen.case.pipes import Pipe
from reportgen.case.route_conflicts import route_conflicts
from reportgen.messages import Text, handful, some
from reportgen.reading import limits
from reportgen.reading.raw import Finding, KeyPath, finding

if TYPE_CHECKING:
    from reportgen.case.network import Network

# In m: a surveyed profile may end this far from the level of its node.
_LEVEL_TOLERANCE = 0.1


def network_conflicts(network: "Network") -> Iterator[Finding]:
    """In stages, since a wrong name would cut off whatever lies behind it."""
    for stage in (_as_a_whole, _in_names, _in_links, _in_supply):
        if found := list(stage(network)):
            yield from found
            return


def _as_a_whole(network: "Network") -> Iterator[Finding]:
    elements = [it for link in network.links for it in link.route]
    if isinstance(network.fluid, Gas):
        yield finding("fluid", "input.gas-network")
    if not any(isinstance(it, Pipe) for it in elements):
        yield finding("links", "input.no-pipe")
    if len(elements) * max(len(network.situations), 1) > limits.NETWORK_WORK:
        key = "situations" if network.situations else "links"
        yield finding(key, "input.network-too-large", count=len(elements), most=limits.NETWORK_WORK)
    if network.volume and network.situations[1:]:
        yield finding("volume", "input.volume-by-situation")


def _repeated(key: str, names: Iterable[Text]) -> Iterator[Finding]:
    seen: set[str] = set()
    for index, name in enumerate(names):
        own = {name_key(it) for it in (name, *name.versions.values())}
        if not seen.isdisjoint(own):
            yield finding((key, index, "name"), "input.same-name")
        seen |= own


def _unknown(path: KeyPath, name: str, kind: str, names: Sequence[Text]) -> Finding:
    """Names that differ in a digit are all equally near, so none is offered as the one that was meant."""
    by_key = {name_key(it): it for it in names}
    nearest_first = difflib.get_close_matches(name_key(name)[:50], by_key, n=len(names), cutoff=0)
    return finding(path, f"input.unknown-{kind}", names=handful([by_key[it] for it in nearest_first]))


def _in_names(network: "Network") -> Iterator[Finding]:
    names = {"node": [it.name for it in network.nodes], "link": link_names(network.links)}
    numbers = {"node": numbers_by_name(names["node"]), "link": link_numbers(network.links)}
    # An outlet can be closed as well.
    numbers["link"] |= numbers_by_name(it.name for it in network.nodes if it.is_outlet)
    yield from _repeated("nodes", names["node"])
    yield from _repeated("links", names["link"])
    yield from _repeated("situations", (it.name for it in network.situations))
    used: list[tuple[KeyPath, Text, str]] = [
        (("links", index, key), name, "node")
        for index, link in enumerate(network.links)
        for key, name in zip(("from", "to"), link.ends, strict=True)
    ]
    for index, situation in enumerate(network.situations):
        for key, kind in (("open", "node"), ("closed", "link")):
            used += (
                (("situations", index, key, at), it, kind) for at, it in enumerate(getattr(situation, key))
            )
    unknown = [it for it in used if name_key(it[1]) not in numbers[it[2]]]
    yield from (_unknown(*it, names[it[2]]) for it in unknown[: limits.FAULTS_SHOWN])
    for path, name, _ in (it for it in used if it[0][2] == "open" and name_key(it[1]) in numbers["node"]):
        if not network.nodes[numbers["node"][name_key(name)]].is_outlet:
            yield finding(path, "input.not-an-outlet")
    if not any(it.is_held for it in network.nodes):
        yield finding("nodes", "input.no-held-pressure")
    if any(it.gives("elevation") for it in network.nodes):
        for index in (at for at, it in enumerate(network.nodes) if not it.gives("elevation")):
            yield finding(
                ("nodes", index, "elevation"), "input.missing-value", key="elevation", example="2.5 m"
            )


def _in_links(network: "Network") -> Iterator[Finding]:
    numbers = numbers_by_name(it.name for it in network.nodes)
    for index, link in enumerate(network.links):
        start, end = (network.nodes[numbers[name_key(it)]] for it in link.ends)
        if start is end:
            yield finding(("links", index, "to"), "input.link-to-itself")
            continue
        for found in _in_link(link, end.elevation - start.elevation, network):
            path = found.path[2:] if len(link.route) == 1 else found.path
            yield Finding(("links", index, *path), found.problem)


def _in_link(link: Link, rise: float, network: "Network") -> Iterator[Finding]:
    line = Line.model_construct(route=link.route, fluid=network.fluid)
    misplaced = [
        finding(("route", position, key), f"input.{key}-in-network")
        for position, it in enumerate(link.route)
        for key in ("flow", "taps")
        if isinstance(it, Pipe) and it.gives(key)
    ]
    yield from misplaced or route_conflicts(line)
    left, length = rise_left(link, rise)
    if line.pipes and not length and abs(left) > _LEVEL_TOLERANCE:
        yield finding((), "input.link-rise", own=rise - left, rise=rise)
    elif length and abs(left) > length * (1 + 1e-9):
        yield finding((), "input.link-too-short", length=length, rise=abs(left))


def _in_supply(network: "Network") -> Iterator[Finding]:
    whole = flattened(network.model_copy(update={"situations": ()}))[0]
    yield from whole.model_copy(update={"range": network.range, "flow": None}).liquid_conflicts()
    if found := list(_cut_off(whole)):
        yield from found
        return
    for index, use in enumerate(flattened(network) if network.situations else ()):
        if dry := sorted({at for at in use.outlets if use.nodes[at].demand} - supplied(use)):
            names = some([use.nodes[at].name for at in dry])
            yield finding(("situations", index, "closed"), "input.closed-off", names=names)


def _cut_off(whole: FlatNetwork) -> Iterator[Finding]:
    def named(numbers: Iterable[int], code: str) -> Iterator[Finding]:
        if ordered := sorted(numbers):
            names = some([whole.nodes[at].name for at in ordered])
            yield finding(("nodes", ordered[0], "name"), code, names=names)

    numbers, joined = set(range(len(whole.nodes))), {at for it in whole.spans for at in (it.start, it.end)}
    connected = supplied(whole, both_ways=True)
    yield from named(numbers - joined, "input.loose-node")
    yield from named(joined - connected, "input.no-source")
    fed = supplied(whole)
    if barred := connected.intersection(whole.outlets) - fed:
        turned = [
            at
            for at, it in enumerate(whole.spans)
            if it.end in fed and it.start not in fed and not whole.nodes[it.end].outfall
        ]
        names = some([whole.nodes[at].name for at in sorted(barred)])
        yield from (finding(("links", at, "from"), "input.turned-link", names=names) for at in turned)
        yield from named(() if turned else barred, "input.wrong-way")
