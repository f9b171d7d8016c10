"""A graph as a dict: ``{vertex: [neighbors]}`` or ``{vertex: {neighbor: weight}}``."""

from collections.abc import Hashable, Iterable, Mapping
from typing import Any

import numpy as np

from vcolor._graph.checks import is_number
from vcolor._graph.labels import (
    check_one_spelling,
    compact_labels,
    distinct_labels,
    indices_among,
    is_missing,
)
from vcolor._graph.parts import Parts, parts_of_pairs
from vcolor._graph.weights import weight_array
from vcolor._tables.names import names_ends
from vcolor._wording import shown


def parts_of_neighbor_dict(data: Mapping[Hashable, Any]) -> Parts:
    """The keys come first, in their order, and then the neighbors that are no keys."""
    rows = {vertex: _row(vertex, neighbors) for vertex, neighbors in data.items()}
    weights: list[Any] | None = None
    if any(isinstance(row, Mapping) for row in rows.values()):
        rows = _weighted_rows(rows)
        weights = [weight for row in rows.values() for weight in row.values()]
    named = [neighbor for row in rows.values() for neighbor in row]
    others = [neighbor for neighbor in distinct_labels(named) if neighbor not in rows]
    _refuse_other_dicts(rows, named, others)
    labels = compact_labels([*rows, *others])
    check_one_spelling(labels)
    vertices = np.arange(len(rows), dtype=np.int32).repeat([len(row) for row in rows.values()])
    values = None if weights is None else weight_array(weights)
    return parts_of_pairs(labels, vertices, indices_among(labels, named), values)


def _row(vertex: Hashable, neighbors: Any) -> Any:
    if isinstance(neighbors, str | bytes) or not isinstance(neighbors, Iterable):
        raise TypeError(
            f"a dict must list the neighbors of each vertex, but {shown(vertex)} has "
            f"{shown(neighbors)}; "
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
    is_matrix = all(row.keys() | {vertex} == rows.keys() for vertex, row in weighted.items())
    return {
        vertex: {
            neighbor: weight
            for neighbor, weight in row.items()
            if weight is not False
            and not (is_matrix and (neighbor == vertex or is_missing(weight) or weight == 0))
        }
        for vertex, row in weighted.items()
    }


def _weight(entry: Any) -> Any:
    """networkx gives an edge's attributes, or for a multigraph those of each parallel edge."""
    if not isinstance(entry, Mapping):
        return entry
    if entry and all(isinstance(each, Mapping) for each in entry.values()):
        weights = list(map(_weight, entry.values()))
        return sum(weights) if all(map(is_number, weights)) else None
    return entry.get("weight", 1)


def _refuse_other_dicts(
    rows: dict[Hashable, Any], named: list[Any], others: list[Hashable]
) -> None:
    """Dicts that hold a graph in another way. `others` are those `named` that are no keys."""
    for other in others:
        if is_missing(other):
            raise ValueError(f"a neighbor is missing ({shown(other)}), which is no vertex")
        if isinstance(other, tuple) and len(other) == 2 and other[0] in rows:
            raise ValueError(
                f"{shown(other)} is no key, and could be a neighbor with its weight; "
                "give weights as {vertex: {neighbor: weight}}"
            )
    is_apart = bool(named) and not any(neighbor in rows for neighbor in named)
    if is_apart and _name_fields(rows, others):
        raise ValueError("this dict holds the fields of an edge table; use Graph.from_edges")
    are_lists = all(isinstance(row, list) and len(row) == len(rows) for row in rows.values())
    if len(rows) > 1 and are_lists and all(map(is_number, named)):
        has_repeats = any(len(set(row)) < len(row) for row in rows.values())
        if has_repeats or (is_apart and 0 in others):
            raise ValueError(
                "this dict holds the rows of a matrix, and not neighbors; pass list(rows.values())"
            )


def _name_fields(rows: dict[Hashable, Any], others: list[Hashable]) -> bool:
    """Whether the keys, or the keys within, are those of columns or attributes."""
    if all(isinstance(row, Mapping) for row in rows.values()):
        is_attribute = all(isinstance(key, tuple) for key in rows) and isinstance(others[0], str)
        if is_attribute or names_ends(list(map(str, others[:9]))):
            return len({frozenset(row) for row in rows.values()} - {frozenset()}) == 1
    return len(rows) < 9 and (names_ends(list(map(str, rows))) or "edges" in rows)
