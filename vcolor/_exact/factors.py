"""A cost as a sum of tables, in integers that stand exactly for the weights as given."""

import math
from typing import NamedTuple

import numpy as np

from vcolor._graph import Array
from vcolor._graph.structure import entry_rows
from vcolor._objective import Objective, Trait, Weights


class Factor(NamedTuple):
    scope: tuple[int, ...]  # vertices
    table: Array  # an axis for each, as long as its list of colors


class Edge(NamedTuple):
    u: int
    v: int
    entry: int


def color_lists(objective: Objective) -> list[Array]:
    """Where names do not matter, the i-th vertex by degree need only take the first i colors."""
    colors = np.arange(objective.k)
    if objective.has(Trait.INTERCHANGEABLE):
        ranks = np.argsort(-objective.graph.degrees, kind="stable").argsort()
        return [colors[: rank + 1] for rank in ranks.tolist()]
    return [np.flatnonzero(column) for column in objective.mask.T]


def exact_values(weights: Weights) -> Array:
    """`weights.values` without rounding, and a last layer of zeros for colors farther apart.

    They are Python's integers if a sum of them might not fit in 64 bits.
    """
    exact = np.zeros((weights.reach + 2, weights.graph.n_entries), object)
    given = weights.values if weights.given is None else weights.given
    distinct, places = np.unique(given, return_inverse=True)
    ratios = [value.as_integer_ratio() for value in distinct.tolist()]
    denominator = math.lcm(*(bottom for _, bottom in ratios))
    whole = [top * (denominator // bottom) for top, bottom in ratios]
    exact[: len(given)] = (np.array(whole, object) // (math.gcd(*whole) or 1))[places]
    if weights.hard:
        exact[:-1][weights.forbidden] += 2 * np.abs(exact).sum() + 1
    total = np.abs(exact).sum()
    return exact.astype(np.min_scalar_type(-total - 1) if total < 2**63 else object)


def edges_of(weights: Weights) -> list[Edge]:
    rows = entry_rows(weights.graph.indptr)
    entries = np.flatnonzero(rows < weights.graph.indices)
    return list(
        map(Edge, rows[entries].tolist(), weights.graph.indices[entries].tolist(), entries.data)
    )


def edge_factor(edge: Edge, values: Array, lists: list[Array]) -> Factor:
    """A vertex with a single color is in no scope."""
    gaps = np.abs(lists[edge.u][:, None] - lists[edge.v])
    table = values[:, edge.entry].take(gaps, mode="clip").squeeze()
    return Factor(tuple(end for end in (edge.u, edge.v) if len(lists[end]) > 1), table)


def summed(factors: list[Factor], scope: list[int], lists: list[Array]) -> Array:
    """One table over `scope`. The small ones are added first, while the sum is small too."""
    total = np.zeros([1] * len(scope), factors[0].table.dtype if factors else np.int8)
    for inside, table in sorted(
        factors, key=lambda factor: (factor.table.size, factor.scope[::-1])
    ):
        places = [scope.index(vertex) for vertex in inside]
        shape = [len(lists[vertex]) if vertex in inside else 1 for vertex in scope]
        total = total + table.transpose(np.argsort(places)).reshape(shape)
    return np.broadcast_to(total, [len(lists[vertex]) for vertex in scope])
