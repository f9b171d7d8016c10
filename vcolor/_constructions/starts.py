"""The colorings that a search for few colors starts from."""

from collections.abc import Callable, Iterator

import numpy as np

from vcolor._constructions.cyclic import cyclic_coloring
from vcolor._constructions.dsatur import batched_dsatur, batching_pays
from vcolor._constructions.dsatur_serial import serial_dsatur
from vcolor._constructions.first_fit import LONG_ROW, first_fit, largest_first, shuffled_by_degree
from vcolor._constructions.rlf import rlf
from vcolor._constructions.smallest_last import smallest_last, smallest_last_work
from vcolor._graph import Adjacency

# Up to these numbers of vertices, a construction takes a few seconds at most.
_MOST_FOR_SERIAL_DSATUR = 200_000
_MOST_FOR_RLF = 12_000
_MOST_FOR_LARGEST_FIRST = 2_000_000
_MOST_SMALLEST_LAST_WORK = 500_000  # microseconds


def starting_colorings(
    graph: Adjacency, rng: np.random.Generator, charge: Callable[[float], None]
) -> Iterator[np.ndarray]:
    """Yield proper colorings, cheapest first; a later one may have more colors than an earlier.

    Bipartite graphs get no special care: ask `bipartition` first. `charge` is told the work.
    """
    n, entries = graph.n, graph.n_entries
    first_fit_work = 300 + 0.1 * n + 0.012 * entries
    # With random ties, first fit stays vectorized on bands and meshes too.
    by_degree = shuffled_by_degree(graph, rng)
    colors = first_fit(graph, by_degree)
    charge(first_fit_work)
    yield colors

    is_dense = graph.packs_well
    if not is_dense or entries <= LONG_ROW * n:
        charge(0.008 * entries)
        # A small grid counts as dense. In other dense graphs, a period is likely to be a
        # generator's planted answer, which would hide what the searches can do.
        cyclic = cyclic_coloring(graph, int(colors.max(initial=0)), only_grids=is_dense)
        if cyclic is not None:
            yield cyclic
    if n <= _MOST_FOR_LARGEST_FIRST:
        charge(first_fit_work)
        yield largest_first(graph, rng)
    needs_serial = n <= _MOST_FOR_SERIAL_DSATUR
    if batching_pays(graph):
        partial = batched_dsatur(graph, rng)
        left_over = by_degree[partial[by_degree] < 0]
        needs_serial &= left_over.size > 0
        charge(40_000 + n + 0.06 * entries)
        yield first_fit(graph, left_over, partial)
    if needs_serial:
        charge(6 * n + 0.015 * entries)
        yield serial_dsatur(graph, rng)
    if smallest_last_work(graph) <= _MOST_SMALLEST_LAST_WORK:
        charge(smallest_last_work(graph) + first_fit_work)
        yield smallest_last(graph, rng)
    if is_dense and n <= _MOST_FOR_RLF:
        charge(30 * n + 0.009 * entries)
        yield rlf(graph, rng)
