"""A graph as a dict: ``{vertex: [neighbors]}`` or ``{vertex: {neighbor: weight}}``."""

from collections.abc import Hashable, Iterable, Mapping
from typing import Any

import numpy as np

from vcolor._graph.checks import is_number
from vcolor._graph.column_names import named_ends
from vcolor._graph.labels import compact_labels, indices_among, is_missing
from vcolor._graph.parts import Parts, parts_of_pairs
from vcolor._graph.weights import weight_array


def parts_of_neighbor_dict(data: Mapping[Hashable, Any]) -> Parts:
    """The keys come first, in their order, and then the neighbors that are no keys."""
    rows = {vertex: _row(vertex, neighbors) for vertex, neighbors in data.items()}
    weights: list[Any] | None = None
    if any(isinstance(row, Mapping) for row in rows.values()):
        rows = _weighted_rows(rows)
        weights = [weight for row in rows.values() for weight in row.values()]
    named = [neighbor for row in rows.values() for neighbor in row]
    try:
        others = [neighbor for neighbor in dict.fromkeys(named) if neighbor not in rows]
    except TypeError as error:
        raise TypeError(f"vertex labels must be hashable ({error})") from None
    _refuse_other_dicts(rows, others)
    labels = compact_labels([*rows, *others])
    vertices = np.arange(len(rows), dtype=np.int32).repeat([len(row) for row in rows.values()])
    values = None if weights is None else weight_array(weights)
    return parts_of_pairs(labels, vertices, indices_among(labels, named), values)


def _row(vertex: Hashable, neighbors: Any) -> Any:
    if isinstance(neighbors, str | bytes) or not isinstance(neighbors, Iterable):
        raise TypeError(
            f"a dict must list the neighbors of each vertex, but {vertex!r} has {neighbors!r}; "
            "for {edge: weight}, use Graph.from_edges(edges.keys(), edges.values())"
        )
    if isinstance(neighbors, Mapping):
        return neighbors
    return neighbors.tolist() if hasattr(neighbors, "tolist") else list(neighbors)


def _weighted_rows(rows: dict[Hashable, Any]) -> dict[Hashable, Any]:
    weighted = {
        vertex: {
            neighbor: _weight(row[neighbor]) if isinstance(row, Mapping) else 1 for neighbor in row
        }
        for vertex, row in rows.items()
    }
    if all(row.keys() == rows.keys() for row in weighted.values()):  # A whole matrix, zeros too.
        return {
            vertex: {
                neighbor: weight
                for neighbor, weight in row.items()
                if neighbor != vertex and not is_missing(weight) and weight != 0
            }
            for vertex, row in weighted.items()
        }
    return weighted


def _weight(entry: Any) -> Any:
    return entry.get("weight", 1) if isinstance(entry, Mapping) else entry


def _refuse_other_dicts(rows: dict[Hashable, Any], others: list[Hashable]) -> None:
    """Dicts that hold a graph in another way. `others` are the neighbors that are no keys."""
    for other in others:
        if is_missing(other):
            raise ValueError(f"a neighbor is missing ({other!r}), which is no vertex")
        if isinstance(other, tuple) and len(other) == 2 and other[0] in rows:
            raise ValueError(
                f"{other!r} is no key, and could be a neighbor with its weight; "
                "give weights as {vertex: {neighbor: weight}}"
            )
    lengths = {len(row) for row in rows.values()}
    is_table = len(lengths) == 1 and named_ends(list(map(str, rows))) and others
    if is_table and not any(neighbor in rows for row in rows.values() for neighbor in row):
        raise ValueError("this dict holds the columns of an edge table; use Graph.from_edges")
    if lengths == {len(rows)} and all(is_number(each) for row in rows.values() for each in row):
        has_repeats = any(len(set(row)) < len(row) for row in rows.values())
        if has_repeats or set(others) == {0, 1}:
            raise ValueError(
                "this dict holds the rows of a matrix, and not neighbors; pass list(rows.values())"
            )
