"""Where the nodes of a network go in its drawing."""

from collections.abc import Mapping
from itertools import pairwise
from typing import Any

import numpy as np

from reportgen.formula.formula import Array
from reportgen.results.network import NetworkResult

# The method that spaces nodes best takes time by the square of their number.
_MOST_SPACED = 200


def node_places(network: NetworkResult) -> Array:
    """A row of x and y a node: from the case if all have them, and else laid out around those that do."""
    given = {at: (it.given.x, it.given.y) for at, it in enumerate(network.nodes) if it.given.x is not None}
    if len(given) == len(network.nodes) and len(set(given.values())) > 1:
        return np.array(list(given.values()), float)
    places = _laid_out(network)
    return _around(network, places, given) if len(set(given.values())) > 1 else _turned(places, network)


def is_to_scale(network: NetworkResult) -> bool:
    return all(it.given.x is not None for it in network.nodes)


def _graph(network: NetworkResult) -> Any:
    import networkx

    graph = networkx.Graph()
    graph.add_nodes_from(range(len(network.nodes)))
    graph.add_edges_from(it.nodes for it in network.links)
    # Separate parts are drawn side by side.
    graph.add_edges_from(pairwise(map(min, networkx.connected_components(graph))))
    return graph


def _laid_out(network: NetworkResult) -> Array:
    import networkx

    graph = _graph(network)
    if len(graph) > _MOST_SPACED:
        found = networkx.spring_layout(graph, pos=networkx.spectral_layout(graph), iterations=15, seed=0)
    else:
        # Started in rows by their distance from the first source, few links come to cross.
        first = next(at for at, it in enumerate(network.nodes) if it.given.is_held)
        found = networkx.kamada_kawai_layout(graph, pos=_in_rows(graph, first))
    return np.array([found[at] for at in range(len(graph))])


def _in_rows(graph: Any, first: int) -> dict[int, tuple[float, float]]:
    import networkx

    layers = enumerate(networkx.bfs_layers(graph, first))
    return {node: (float(x), y - len(row) / 2 + x % 2 / 7) for x, row in layers for y, node in enumerate(row)}


def _turned(places: Array, network: NetworkResult) -> Array:
    """Its long side across the page, and the largest source on the left."""
    centred = places - places.mean(axis=0)
    turned: Array = centred @ np.linalg.svd(centred, full_matrices=False)[2].T
    source = min(
        range(len(places)), key=lambda at: (network.nodes[at].flow, not network.nodes[at].given.is_held)
    )
    return np.where(turned[source] > 0, -turned, turned)


def _around(
    network: NetworkResult, places: Array, given: Mapping[int, tuple[float | None, float | None]]
) -> Array:
    import networkx

    fixed = np.array(list(given.values()), float)
    fixed = (fixed - fixed.min(axis=0)) / np.ptp(fixed, axis=0).max()
    start = dict(enumerate(0.5 + places / 4)) | dict(zip(given, fixed, strict=True))
    found = networkx.spring_layout(_graph(network), 0.5 / len(places) ** 0.5, start, list(given), 200, seed=0)
    return np.array([found[at] for at in range(len(places))])
