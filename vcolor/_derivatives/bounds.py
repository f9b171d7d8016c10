"""Lower bounds on the products: by counting entries, and from parts that are searched exactly."""

from bisect import bisect_left
from collections.abc import Iterator
from itertools import count

import numpy as np

from vcolor._derivatives.backtracking import Tree
from vcolor._graph import Adjacency, Array
from vcolor._graph.traversal import dense_part


class Tuning:
    sizes = (8, 12, 16, 24, 32, 48, 64)  # of the parts
    first_work = 10_000  # on one part; it doubles whenever a part outlasts it


def edges_among_first(ends: Array, order: Array) -> Array:
    """(n,): how many of the edges (2, m) lie among the first 1, 2, 3... vertices of `order`."""
    places = np.empty(len(order), np.int32)
    places[order] = np.arange(len(order))
    return np.bincount(places[ends].max(0), minlength=len(order)).cumsum()


def fewest_forest_colors(n_edges: Array) -> int:
    """For an acyclic coloring, and so a star coloring, from `edges_among_first`.

    Two classes hold a forest, so s vertices in k classes have (k - 1)(s - k / 2) edges at most.
    """

    def have_room(k: int) -> bool:
        sizes = np.arange(k + 1, len(n_edges) + 1)
        return bool((2 * n_edges[k:] <= (k - 1) * (2 * sizes - k)).all())

    return bisect_left(range(len(n_edges)), True, key=have_room)


def bound_steps(
    kind: type[Tree], graph: Adjacency, clique: Array, k: int, rng: np.random.Generator
) -> Iterator[tuple[float, int, Array | None]]:
    """Try k colors on ever larger parts: around the clique, and then around others. Never ends.

    Yields the work of each step, the bound on the colors, and any coloring that meets it.
    """
    n, patience, setup = graph.n, Tuning.first_work, 400 + 0.005 * graph.n
    for attempt in count():
        seeds = graph.indices[rng.integers(graph.n_entries, size=1)] if attempt % 2 else clique
        for size in dict.fromkeys(min(size, n) for size in Tuning.sizes):
            part = graph if size == n else graph.among(dense_part(graph, seeds[:size], size))
            while True:
                yield setup, k, None
                tree = kind(part, k, patience)
                yield from ((work, k, None) for work in tree.search())
                if tree.is_complete or tree.gave_up:
                    break
                k += 1
            if tree.gave_up:
                patience *= 2
                break
            if size == n:
                yield setup, k, np.array(tree.colors, np.intp)
