"""Places the nodes of a network in its drawing."""

from collections.abc import Mapping
from itertools import pairwise
from typing import Any

import numpy as np

from reportgen.formula.formula import Array
from reportgen.results.line import LineResult

# The best layout method takes time by the square of the number of nodes, so it is used up to this many.
_MOST_SPACED = 200


def node_places(network: LineResult) -> Array:
    """Return a row of x and y for each node. Nodes without coordinates are laid out around the others."""
    given = {
        index: (node.given.x, node.given.y)
        for index, node in enumerate(network.nodes)
        if node.given.x is not None
    }
    if len(given) == len(network.nodes) and len(set(given.values())) > 1:
        return np.array(list(given.values()), float)
    places = _laid_out(network)
    return _around(network, places, given) if len(set(given.values())) > 1 else _turned(places, network)


def is_to_scale(network: LineResult) -> bool:
    return all(node.given.x is not None for node in network.nodes)


def _graph(network: LineResult) -> Any:
    import networkx

    graph = networkx.Graph()
    graph.add_nodes_from(range(len(network.nodes)))
    graph.add_edges_from(link.nodes for link in network.links)
    # Separate parts are drawn side by side.
    graph.add_edges_from(pairwise(map(min, networkx.connected_components(graph))))
    return graph


def _laid_out(network: LineResult) -> Array:
    import networkx

    graph = _graph(network)
    if len(graph) > _MOST_SPACED:
        places = networkx.spring_layout(graph, pos=networkx.spectral_layout(graph), iterations=15, seed=0)
    else:
        # Starting from rows by distance from the first source leaves few links crossing.
        first = next(index for index, node in enumerate(network.nodes) if node.given.is_held)
        places = networkx.kamada_kawai_layout(graph, pos=_in_rows(graph, first))
    return np.array([places[index] for index in range(len(graph))])


def _in_rows(graph: Any, first: int) -> dict[int, tuple[float, float]]:
    import networkx

    layers = enumerate(networkx.bfs_layers(graph, first))
    return {node: (float(x), y - len(row) / 2 + x % 2 / 7) for x, row in layers for y, node in enumerate(row)}


def _turned(places: Array, network: LineResult) -> Array:
    """Turn the layout so that its long side lies across the page, with the largest source on the left."""
    centred = places - places.mean(axis=0)
    turned: Array = centred @ np.linalg.svd(centred, full_matrices=False)[2].T
    supplies = [(node.flow, not node.given.is_held) for node in network.nodes]
    source = supplies.index(min(supplies))
    return np.where(turned[source] > 0, -turned, turned)


def _around(
    network: LineResult, places: Array, given: Mapping[int, tuple[float | None, float | None]]
) -> Array:
    import networkx

    fixed = np.array(list(given.values()), float)
    fixed = (fixed - fixed.min(axis=0)) / np.ptp(fixed, axis=0).max()
    start = dict(enumerate(0.5 + places / 4)) | dict(zip(given, fixed, strict=True))
    layout = networkx.spring_layout(
        _graph(network), 0.5 / len(places) ** 0.5, start, list(given), 200, seed=0
    )
    return np.array([layout[index] for index in range(len(places))])
