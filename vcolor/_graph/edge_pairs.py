"""The parts of a graph from its edges, as indices or as labels."""

from collections.abc import Hashable, Iterable, Mapping, Sequence
from typing import Any

import numpy as np

from vcolor._graph.checks import as_count, is_instance, is_number
from vcolor._graph.labels import is_missing, number_labels
from vcolor._graph.limits import check_graph_size
from vcolor._graph.parts import Parts, parts_of_pairs
from vcolor._graph.weights import added_up, weight_array
from vcolor._wording import shown

_VIEWS = "networkx.classes.reportviews"


def parts_of_edges(edges: Any, weights: Any, n_vertices: int | None) -> Parts:
    if n_vertices is not None:
        n_vertices = as_count("n_vertices", n_vertices)
    if hasattr(edges, "__array__"):
        edges = np.asarray(edges)
    labels: Sequence[Hashable]
    if isinstance(edges, np.ndarray) and edges.dtype.kind in "iuf":
        labels, ends = _index_pairs(edges, n_vertices)
    else:
        named, own_weights = _flatten(edges)
        if own_weights and weights is not None:
            raise ValueError("the edges have weights of their own, so leave out weights=")
        weights = own_weights or weights
        if n_vertices is None:
            labels, ends = _label_pairs(named)
        else:
            indices = np.fromiter((end if is_number(end) else np.inf for end in named), float)
            labels, ends = _index_pairs(indices.reshape(-1, 2), n_vertices)
    values = None if weights is None else weight_array(weights)
    if values is not None and values.shape != (len(ends),):
        raise ValueError(
            f"weights must hold one number for each of the {len(ends)} edges, "
            f"but its shape is {values.shape}"
        )
    return parts_of_pairs(labels, ends[:, 0], ends[:, 1], values)


def _label_pairs(named: list[Any]) -> tuple[Sequence[Hashable], np.ndarray]:
    labels, ends = number_labels(named)
    for vertex, label in enumerate(() if isinstance(labels, range) else labels):
        if is_missing(label):
            raise _missing_end(int((ends == vertex).argmax()) // 2, label)
    return labels, ends.reshape(-1, 2)


def _index_pairs(edges: np.ndarray, n_vertices: int | None) -> tuple[range, np.ndarray]:
    """Check pairs of vertex indices. Whole floats pass, because `numpy.loadtxt` returns them."""
    if edges.size == 0:
        edges = np.empty((0, 2), np.int32)
    if edges.ndim != 2 or edges.shape[1] != 2:
        raise ValueError(
            f"an array of edges must have the shape (m, 2), not {edges.shape}; "
            "weights go in weights="
        )
    if edges.dtype.kind == "f":
        for position in np.flatnonzero(np.isnan(edges).any(1)).tolist():
            raise _missing_end(position, np.nan)
        if not np.all(np.isfinite(edges) & (edges == edges.round())):
            raise ValueError(
                "edges must be whole vertex indices; for labels, pass a list of pairs "
                "and leave out n_vertices"
            )
    if n_vertices is None:
        n_vertices = max(0, int(edges.max()) + 1) if edges.size else 0
    check_graph_size("the graph", n_vertices)
    if edges.size and (edges.min() < 0 or edges.max() >= n_vertices):
        position = int(((edges < 0) | (edges >= n_vertices)).any(axis=1).argmax())
        u, v = map(int, edges[position])
        raise ValueError(f"edge ({u}, {v}) is out of range for {n_vertices} vertices, from 0")
    return range(n_vertices), edges.astype(np.int32, copy=False)


def _missing_end(position: int, value: Any) -> ValueError:
    return ValueError(
        f"edge {position} has a missing end ({value!r}), which is no vertex; drop such rows"
    )


def _flatten(edges: Any) -> tuple[list[Any], list[Any]]:
    """The ends u0, v0, u1, v1, ..., and the weights, if the edges are triples."""
    if not isinstance(edges, Iterable):
        raise TypeError(f"edges must be pairs of vertices, not {type(edges).__name__}")
    if is_instance(edges, _VIEWS, "OutMultiEdgeView"):
        edges = edges()  # type: ignore[operator]  # Its third items are keys, and no weights.
    if is_instance(edges, _VIEWS, "OutMultiEdgeDataView"):
        edges = _merged(edges)
    if isinstance(edges, np.ndarray) and (edges.dtype.names or ())[:1] == ("index",):
        edges = [record[1:] for record in edges.tolist()]  # pandas' records begin with the row's.
    ends: list[Any] = []
    weights = []
    for edge in edges.tolist() if isinstance(edges, np.ndarray) else edges:
        items: Any = () if isinstance(edge, str | bytes | dict) else edge
        try:
            u, v, *rest = items[1:] if getattr(edge, "_fields", ())[:1] == ("Index",) else items
            if rest:
                (third,) = rest
                weights.append(_weight_in(third))
        except (TypeError, ValueError):
            raise ValueError(
                f"each edge must be a pair of vertices, or a pair and its weight, not {shown(edge)}"
            ) from None
        ends += u, v
    if weights and 2 * len(weights) != len(ends):
        raise ValueError("some edges are pairs, and others have a weight; give all or none one")
    return ends, weights


def _merged(view: Any) -> list[Any]:
    """A multigraph's edges without their keys. If they have weights, parallel ones add up."""
    edges = [(u, v, *rest[view.keys :]) for u, v, *rest in view]
    if not edges or len(edges[0]) == 2 or not all(map(_is_weight, (edge[2] for edge in edges))):
        return edges
    totals = added_up((edge[:2] for edge in edges), (_weight_in(edge[2]) for edge in edges))
    return [(*pair, total) for pair, total in totals.items()]


def _is_weight(third: Any) -> bool:
    return third is None or is_number(third) or isinstance(third, Mapping)


def _weight_in(third: Any) -> Any:
    """networkx gives a dict of attributes, or None for an attribute that an edge lacks."""
    if not _is_weight(third):
        raise TypeError
    return third.get("weight", 1) if isinstance(third, Mapping) else third
