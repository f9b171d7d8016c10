"""The table of batch eviction equals a recount, whatever has been moved, dropped or forgotten."""

from unittest import mock

import numpy as np
from coloring_reference import generators, random_graph
from hypothesis import given
from hypothesis import strategies as st

from vcolor._cost_matrix import eviction_table
from vcolor._cost_matrix.eviction_table import EvictionTable


def check(table, matrix, allowed):
    n, colors = len(matrix), table.colors
    in_class = colors == np.arange(table.k)[:, None]
    assert sorted(table.waiting) == np.flatnonzero(colors == table.k).tolist()
    assert not (in_class & (in_class @ matrix)).any()
    assert not (in_class & ~allowed[: table.k]).any()
    weights = (2 * (1 + table.evictions**0.7)).astype(int)
    assert np.array_equal(table.costs[:, :n], in_class * weights @ matrix)


@given(generators, st.sampled_from([5, 64, 150]), st.booleans(), st.booleans())
def test_the_table_is_a_recount_of_a_proper_partial_coloring(rng, n, has_lists, is_narrow):
    graph, k = random_graph(rng, n, 0.5), n // 4 + 2
    matrix, rows = graph.adjacency.toarray() != 0, graph._layout().packed
    allowed = np.ones((k, n), bool)
    if has_lists:
        allowed[:2] = rng.random((2, n)) < 0.5
        allowed[:, 0] = np.arange(k) == 1
    lists = allowed if has_lists else None
    with mock.patch.object(eviction_table, "_LARGE_CLASS", n if is_narrow else -1):
        table = EvictionTable(rows, np.full(n, k), k, np.zeros(n, np.int64), lists)
        for _ in range(120):
            while table.stale:
                table.recount(rows)
            check(table, matrix, allowed)
            if table.waiting:
                assert table.step(rows, rng.lognormal(0, 0.2, 16 * k), 16) >= 1
            elif table.k > 3:
                table.drop_class(np.arange(k) >= 2)


def test_no_cell_wraps_however_heavy_the_vertices_grow():
    rng, n = np.random.default_rng(0), 200
    graph = random_graph(rng, n, 0.1)
    matrix, rows = graph.adjacency.toarray() != 0, graph._layout().packed
    table = EvictionTable(rows, np.full(n, 2), 2, np.full(n, 60_000), None)
    for _ in range(300):
        table.step(rows, np.ones(64), 32)
        while table.stale:
            table.recount(rows)
        check(table, matrix, np.ones((2, n), bool))
    assert table.evictions.max() < 60_000
