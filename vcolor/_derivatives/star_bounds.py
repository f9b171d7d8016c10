"""Bounds that hold for every star coloring, from parts of the graph that are searched exactly."""

from collections.abc import Iterator
from itertools import count

import numpy as np

from vcolor._derivatives.star_tree import StarTree
from vcolor._graph import Adjacency, Array
from vcolor._graph.traversal import dense_part


class Tuning:
    sizes = (8, 12, 16, 24, 32, 48, 64)  # of the parts
    first_work = 10_000  # on one part; it doubles whenever a part outlasts it


def bound_steps(
    graph: Adjacency, clique: Array, k: int, rng: np.random.Generator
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
                tree = StarTree(part, k, patience)
                yield from ((work, k, None) for work in tree.search())
                if tree.is_complete or tree.gave_up:
                    break
                k += 1
            if tree.gave_up:
                patience *= 2
                break
            if size == n:
                yield setup, k, np.array(tree.colors, np.intp)
