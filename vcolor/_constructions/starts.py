"""The colorings that a search for few colors starts from."""

from collections.abc import Callable, Generator, Iterator
from typing import NamedTuple

import numpy as np

from vcolor._constructions.cyclic import cyclic_coloring
from vcolor._constructions.dsatur import batched_dsatur, batching_pays
from vcolor._constructions.dsatur_serial import dsatur_work, serial_dsatur
from vcolor._constructions.first_fit import (
    first_fit,
    first_fit_work,
    in_own_order,
    largest_first,
    shuffled_by_degree,
)
from vcolor._constructions.rlf import rlf, rlf_work
from vcolor._constructions.smallest_last import smallest_last, smallest_last_work
from vcolor._graph import Adjacency, Array
from vcolor._scheduler import Meter

# Up to these numbers of vertices, a construction takes a few seconds at most.
_MOST_FOR_SERIAL_DSATUR = 200_000
_MOST_FOR_LARGEST_FIRST = 2_000_000
_MOST_ON_LISTS = 500_000  # work, of smallest last or RLF
# The work of a rule on packed rows, where a search soon passes it, and its share of a time limit.
_MOST_BEFORE_SEARCH, _SHARE_BEFORE_SEARCH = 15_000, 0.01


class Rule(NamedTuple):
    color: Callable[[Adjacency, np.random.Generator], Array]
    work: float


def starting_colorings(graph: Adjacency, rng: np.random.Generator, meter: Meter) -> Iterator[Array]:
    """Yield proper colorings, cheapest first; a later one may have more colors than an earlier.

    Bipartite graphs get no special care: ask `bipartition` first. After the first coloring, a rule
    is left out if the time left is too short for it.
    """

    def charged(work: float) -> bool:
        meter.charge(work if (is_timely := meter.affords(work)) else 0)
        return is_timely

    meter.charge(first_fit_work(graph))
    if graph.is_packed:
        yield in_own_order(graph, rng)
        # Where the order is of no help, this one saves the search far more than it takes.
        rules = [Rule(largest_first, first_fit_work(graph))]
        rules += [rule for rule in _packed_rules(graph) if not _waits(rule, meter)]
    else:
        rules = yield from _from_lists(graph, rng, charged)
    for rule in rules:
        if charged(rule.work):
            yield rule.color(graph, rng)


def later_rules(graph: Adjacency, meter: Meter) -> list[Rule]:
    """The rules that `starting_colorings` leaves for the time of the search."""
    if graph.is_packed:
        return [rule for rule in _packed_rules(graph) if _waits(rule, meter)]
    is_slow = graph.packs_well and rlf_work(graph) > _MOST_ON_LISTS
    return [Rule(rlf, rlf_work(graph))] if is_slow else []


def _waits(rule: Rule, meter: Meter) -> bool:
    return rule.work > min(_MOST_BEFORE_SEARCH, _SHARE_BEFORE_SEARCH * 1e6 * meter.time_limit)


def _packed_rules(graph: Adjacency) -> list[Rule]:
    return [
        Rule(serial_dsatur, dsatur_work(graph)),
        Rule(smallest_last, smallest_last_work(graph) + first_fit_work(graph)),
        Rule(rlf, rlf_work(graph)),
    ]


def _from_lists(
    graph: Adjacency, rng: np.random.Generator, charged: Callable[[float], bool]
) -> Generator[Array, None, list[Rule]]:
    """Yield the colorings of the vectorized rules, and return the other rules that suit."""
    n, entries, is_dense = graph.n, graph.n_entries, graph.packs_well
    fit_work = first_fit_work(graph)
    # With random ties, first fit stays vectorized on bands and meshes too.
    by_degree = shuffled_by_degree(graph, rng)
    yield (colors := first_fit(graph, by_degree))

    if charged(0.008 * entries):
        # A small grid counts as dense. In other dense graphs, a period is likely to be a
        # generator's planted answer, which would hide what the searches can do.
        cyclic = cyclic_coloring(graph, int(colors.max(initial=0)), only_grids=is_dense)
        if cyclic is not None:
            yield cyclic
    if n <= _MOST_FOR_LARGEST_FIRST and charged(fit_work):
        yield largest_first(graph, rng)
    needs_serial = n <= _MOST_FOR_SERIAL_DSATUR
    if batching_pays(graph) and charged(40_000 + n + 0.06 * entries):
        partial = batched_dsatur(graph, rng)
        left_over = by_degree[partial[by_degree] < 0]
        needs_serial &= left_over.size > 0
        yield first_fit(graph, left_over, partial)
    ordering_work = smallest_last_work(graph)
    suited = {
        Rule(serial_dsatur, dsatur_work(graph)): needs_serial,
        Rule(smallest_last, ordering_work + fit_work): ordering_work <= _MOST_ON_LISTS,
        Rule(in_own_order, fit_work): is_dense,
        Rule(rlf, rlf_work(graph)): is_dense and rlf_work(graph) <= _MOST_ON_LISTS,
    }
    return [rule for rule, suits in suited.items() if suits]
