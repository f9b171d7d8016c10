"""Bounds that hold for every star coloring, from parts of the graph that are searched exactly."""

from collections.abc import Generator, Iterator
from itertools import count
from typing import NamedTuple

import numpy as np

from vcolor._derivatives.star_tree import StarTree
from vcolor._graph import Adjacency, Array
from vcolor._graph.traversal import dense_part


class Tuning:
    sizes = (8, 12, 16, 24, 32, 48, 64)  # of the parts
    first_work = 10_000  # on one part; it doubles whenever a part outlasts it
    setup = 400


class Finding(NamedTuple):
    work: float
    least_colors: int
    colors: Array | None = None  # of the whole graph, with that many


def findings(
    graph: Adjacency, clique: Array, k: int, rng: np.random.Generator
) -> Iterator[Finding]:
    """Try k colors on ever larger parts: around the clique, and then around others. Never ends."""
    n, patience = graph.n, Tuning.first_work
    setup = Tuning.setup + 0.005 * n
    for attempt in count():
        seeds = graph.indices[rng.integers(graph.n_entries, size=1)] if attempt % 2 else clique
        for size in dict.fromkeys(min(size, n) for size in Tuning.sizes):
            part = np.arange(n) if size == n else dense_part(graph, seeds[:size], size)
            yield Finding(setup, k)
            while True:
                tree = StarTree(graph.among(part), k)
                is_colorable = yield from _within(patience, tree, k)
                if is_colorable is not False:
                    break
                k += 1
                yield Finding(setup, k)
            if is_colorable is None:
                patience *= 2
                break
            if size == n:
                yield Finding(setup, k, np.array(tree.colors, np.intp))


def _within(patience: float, tree: StarTree, k: int) -> Generator[Finding, None, bool | None]:
    search = tree.search()
    try:
        while patience > 0:
            patience -= (work := next(search))
            yield Finding(work, k)
    except StopIteration as end:
        return end.value
    return None
