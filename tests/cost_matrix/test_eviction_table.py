"""The table of batch eviction equals a recount, whatever has been moved, dropped or forgotten."""

from unittest import mock

import numpy as np
from coloring_reference import generators, random_graph
from hypothesis import given
from hypothesis import strategies as st

import vcolor
from vcolor._cost_matrix import eviction_table
from vcolor._cost_matrix.eviction_table import EvictionTable


def check(table, matrix, allowed):
    n, colors = len(matrix), table.colors
    in_class = colors == np.arange(table.k)[:, None]
    assert sorted(table.waiting) == np.flatnonzero(colors == table.k).tolist()
    assert not (in_class & (in_class @ matrix)).any()
    assert not (in_class & ~allowed[: table.k]).any()
    assert table._weights.min() >= 1
    assert np.array_equal(table.costs[:, :n], in_class * table._weights @ matrix)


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


def table_of(edges, colors, k):
    matrix = np.zeros((len(colors), len(colors)), bool)
    matrix[tuple(np.transpose(edges))] = True
    rows = vcolor.Graph(matrix | matrix.T)._layout().packed
    table = EvictionTable(rows, np.array(colors), k, np.zeros(len(colors), np.int64), None)
    while table.stale:
        table.recount(rows)
    return table, rows


def test_a_vertex_with_another_class_to_go_to_is_evicted_first():
    # Vertices 1 and 2 enter classes 0 and 1, and class 2 is open to one of them. Then comes 3.
    for free in (1, 2):
        edges = [(1, 4), (2, 5), (3, 1), (3, 2), (3, 0), (3, 6), (3 - free, 0), (3 - free, 6)]
        table, rows = table_of(edges, [2, 3, 3, 3, 1, 0, 2], 3)
        for _ in range(3):
            table.step(rows, np.ones(3), 1)
        assert table.waiting == [free]


def test_vertices_that_left_a_class_together_choose_in_turn():
    table, rows = table_of([(0, 1), (0, 2), (0, 3), (0, 4), (1, 3), (2, 4)], [3, 0, 0, 1, 2], 3)
    table.step(rows, np.array([0.1, 1, 1]), 1)
    assert sorted(table.waiting) == [1, 2]
    assert table.step(rows, np.ones(6), 2) == 1  # though each has a class of its own to go to
    assert table.step(rows, np.ones(6), 2) == 1
    assert not table.waiting


def test_one_weight_cannot_outgrow_a_cell():
    table, rows = table_of([(0, 1), (0, 2), (1, 2)], [0, 1, 2], 2)
    table.evictions[2] = 10**7
    table.step(rows, np.ones(2), 1)
    while table.stale:
        table.recount(rows)
    check(table, ~np.eye(3, dtype=bool), np.ones((2, 3), bool))
