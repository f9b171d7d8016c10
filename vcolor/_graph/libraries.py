"""The graphs of networkx, igraph and rustworkx. None of them is imported here."""

from collections.abc import Hashable, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from vcolor._graph.checks import is_instance
from vcolor._graph.labels import compact_labels, indices_among, is_missing
from vcolor._graph.limits import check_graph_size
from vcolor._graph.parts import Parts, parts_of_pairs
from vcolor._graph.structure import pair_keys
from vcolor._graph.weights import added_up, weight_array


class ListedEdges(NamedTuple):
    """Every edge that a library lists, parallel ones too."""

    labels: Sequence[Hashable]
    ends: np.ndarray  # (m, 2) indices
    weights: list[Any] | None
    is_directed: bool
    keys: Sequence[Hashable] | None  # What tells the edges apart, if any two may be parallel.

    def parts(self) -> Parts:
        check_graph_size("the graph", len(self.labels), len(self.ends) // (1 + self.is_directed))
        ends, weights = self.ends, self.weights
        if self.keys is not None:
            pairs = (ends if self.is_directed else np.sort(ends, axis=1)).tolist()
            totals = added_up(map(tuple, pairs), weights or [1] * len(ends))
            ends, weights = _pairs(list(totals)), list(totals.values())
        values = None if weights is None else weight_array(weights)
        return parts_of_pairs(self.labels, ends[:, 0], ends[:, 1], values)

    @property
    def has_parallels(self) -> bool:
        if self.keys is None:
            return False
        pairs = np.sort(self.ends[self.ends[:, 0] != self.ends[:, 1]], axis=1)
        return len(np.unique(pair_keys(len(self.labels), *pairs.T))) < len(pairs)


def listed_edges(graph: Any) -> ListedEdges | None:
    """None for anything but a graph of these libraries."""
    if is_instance(graph, "networkx", "Graph"):
        return edges_of_networkx(graph, "weight")
    if is_instance(graph, "igraph", "Graph"):
        return _edges_of_igraph(graph)
    if is_instance(graph, "rustworkx", "PyGraph") or is_instance(graph, "rustworkx", "PyDiGraph"):
        return _edges_of_rustworkx(graph)
    return None


def edges_of_networkx(graph: Any, weight: Hashable | None) -> ListedEdges:
    if not is_instance(graph, "networkx", "Graph"):
        raise TypeError(f"expected a networkx graph, not {type(graph).__name__}")
    ends: list[Hashable] = []
    weights = []
    for u, v, attributes in graph.edges(data=True):
        ends += u, v
        weights.append(attributes.get(weight, 1))
    return ListedEdges(
        compact_labels(graph),
        indices_among(graph, ends).reshape(-1, 2),
        None if weight is None else weights,
        graph.is_directed(),
        [key for _, _, key in graph.edges] if graph.is_multigraph() else None,
    )


def _edges_of_igraph(graph: Any) -> ListedEdges:
    labels: Sequence[Hashable] = range(graph.vcount())
    # The first is where igraph keeps the nodes of a graph that came from networkx.
    for attribute in filter(graph.vs.attributes().__contains__, ("_nx_name", "name")):
        names = graph.vs[attribute]
        is_complete = all(isinstance(name, Hashable) and not is_missing(name) for name in names)
        if is_complete and len(set(names)) == len(names):
            labels = compact_labels(names)
            break
    weights = None
    if "weight" in graph.es.attributes():
        weights = [1 if weight is None else weight for weight in graph.es["weight"]]
    keys = range(graph.ecount()) if graph.has_multiple() else None
    return ListedEdges(labels, _pairs(graph.get_edgelist()), weights, graph.is_directed(), keys)


def _edges_of_rustworkx(graph: Any) -> ListedEdges:
    """Its nodes are known by their indices, which have gaps where nodes were removed."""
    nodes = list(graph.node_indices())
    ends = np.searchsorted(nodes, _pairs(list(graph.edge_list())))
    weights = [
        payload.get("weight", 1) if isinstance(payload, Mapping) else payload
        for payload in (1 if each is None else each for each in graph.edges())
    ]
    is_directed = is_instance(graph, "rustworkx", "PyDiGraph")
    keys = list(graph.edge_indices()) if graph.has_parallel_edges() else None
    return ListedEdges(compact_labels(nodes), ends, weights, is_directed, keys)


def _pairs(edges: list[tuple[int, int]]) -> np.ndarray:
    return np.array(edges, np.int32).reshape(-1, 2)
