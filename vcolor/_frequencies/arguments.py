"""The arguments of a frequency problem, checked, and with their carriers in one order."""

from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy.sparse import csr_array, issparse

from vcolor._arguments.arrays import as_array, as_integers
from vcolor._arguments.by_label import Labels
from vcolor._graph import Array, Graph, GraphLike, as_graph
from vcolor._graph.labels import check_distinct, compact_labels, indices_among
from vcolor._graph.pandas_types import is_default, is_frame, is_series
from vcolor._wording import shown, warn


def as_channels(channels: ArrayLike) -> Array:
    numbers = as_integers("channels", channels)
    if not numbers.ndim:
        raise ValueError(f"channels must list the channel numbers, such as range({numbers})")
    if numbers.ndim != 1 or not len(numbers):
        raise ValueError(f"channels must list at least one channel, but has shape {numbers.shape}")
    distinct, counts = np.unique(numbers, return_counts=True)
    for channel in distinct[counts > 1]:
        raise ValueError(f"channel {channel} is repeated in channels")
    return numbers


def as_pair_graph(name: str, data: GraphLike) -> Graph:
    try:
        graph = as_graph(data)
        if name == "separation":
            _check_separations(graph)
        else:
            graph._weights()
            values = graph.adjacency.data
            if values.any() and values.max() <= 0:
                warn(
                    f"{name} is negative throughout, which rewards equal and adjacent channels; "
                    "if it is in dB, convert it to power with 10 ** (dB / 10)"
                )
        return graph
    except (TypeError, ValueError) as error:
        raise type(error)(f"{name}: {error}") from None


def _check_separations(graph: Graph) -> None:
    """Two directions may differ here, and `adjacency` holds the larger."""
    entries = graph.adjacency.tocoo()
    values = entries.data
    for at in np.flatnonzero(~np.isfinite(values) | (values < 0) | (values != np.round(values))):
        pair = f"({entries.row[at]}, {entries.col[at]})"
        raise ValueError(f"pair {pair} has {values[at]}; it must be whole and not negative or NaN")
    # A wrong entry could hide behind a larger one in the other direction.
    given = graph._parts.weights
    if given is not None and given.values.dtype.kind in "ifc":
        values = np.atleast_1d(given.values)
        for value in values[~np.isfinite(values) | (values < 0) | (values != values.real.round())]:
            raise ValueError(f"a pair has {value}; it must be whole and not negative or NaN")


def over_all_carriers(data: GraphLike, graph: Graph, labels: Labels) -> csr_array | None:
    """In the order of `labels`, if the graph names only some of them, as a list of pairs does."""
    if not _has_labels(data, graph) or not set(graph.labels) < set(labels):
        return None
    check_distinct("labels", labels)
    places = indices_among(labels, graph.labels)
    entries = graph.adjacency.tocoo()
    shape = len(labels), len(labels)
    return csr_array((entries.data, (places[entries.row], places[entries.col])), shape=shape)


def count_carriers(
    given: dict[str, Any], graphs: dict[str, Graph], allowed: Any, labels: Labels | None
) -> int:
    """The number on which all that have a shape agree, or 0 if none has."""
    counts = {name: graph.n_vertices for name, graph in graphs.items()}
    is_mask = not (allowed is None or isinstance(allowed, Mapping) or is_series(allowed))
    if is_mask and (mask := as_array("allowed", allowed)).ndim == 2:
        counts["allowed"] = len(mask)
    if labels is not None:
        counts["labels"] = len(labels)
    if len(set(counts.values())) <= 1:
        return max(counts.values(), default=0)
    named = {name: graph for name, graph in graphs.items() if _has_labels(given[name], graph)}
    if labels is not None:
        known = set(labels)
        for name, graph in named.items():
            for label in (label for label in graph.labels if label not in known):
                raise ValueError(f"{name}: there is no carrier labeled {shown(label)}")
    shapes = ", ".join(f"{name} has {count}" for name, count in counts.items())
    way_out = "; named pairs may leave carriers out only if labels= names them all" * bool(named)
    raise ValueError(f"the shapes disagree on the number of carriers: {shapes}{way_out}")


def given_labels(given: dict[str, Any], graphs: dict[str, Graph], allowed: Any) -> Labels | None:
    is_keyed = isinstance(allowed, Mapping) or is_series(allowed)
    is_labeled = is_keyed or (is_frame(allowed) and not is_default(allowed.index))
    for name, graph in graphs.items():
        if (is_labeled or _is_table(given[name])) and graph.labels != range(graph.n_vertices):
            return graph.labels
    return compact_labels(allowed.keys()) if is_keyed and not graphs else None


def _has_labels(data: GraphLike, graph: Graph) -> bool:
    return graph.labels != range(graph.n_vertices) or hasattr(data, "adj") or _is_table(data)


def _is_table(data: GraphLike) -> bool:
    return is_frame(data) or (isinstance(data, Mapping) and not issparse(data))


def in_one_order(
    given: dict[str, Any], graphs: dict[str, Graph], labels: Labels
) -> dict[str, csr_array]:
    """A matrix that has the carriers' labels, or those of an earlier matrix, takes that order."""
    orders = [] if isinstance(labels, range) else [labels]
    matrices = {}
    for name, graph in graphs.items():
        matrices[name] = graph.adjacency
        if not _has_labels(given[name], graph):
            continue
        own = set(graph.labels)
        if order := next((order for order in orders if set(order) == own), None):
            rows = indices_among(graph.labels, order)
            matrices[name] = matrices[name][rows][:, rows]
        elif (near := next(filter(own.intersection, orders), None)) and not isinstance(
            graph.labels, range
        ):
            check_distinct("labels", near)
            known = set(near)
            ours = next(label for label in graph.labels if label not in known)
            theirs = next(label for label in near if label not in own)
            raise ValueError(
                f"{name} and the other arguments differ in the labels: it has {shown(ours)}, and "
                f"lacks {shown(theirs)}"
            )
        else:
            orders.append(graph.labels)
    return matrices
