"""The operators that count: conflicts, is_proper, cost_matrix and degrees_of_freedom."""

import numpy as np
import pytest
from coloring_reference import (
    WEIGHTS,
    cost_of,
    cost_table,
    generators,
    graphs,
    on_path,
    paths,
    read_only,
)
from hypothesis import given
from hypothesis import strategies as st
from scipy import sparse

import vcolor

weighted_graphs = graphs(most=12, kinds=WEIGHTS)


def population(rng, graph, k):
    return read_only(rng.integers(k, size=(3, graph.n_vertices)))


def without_weights(graph):
    pattern = graph.adjacency.copy()
    pattern.data = np.ones(pattern.nnz, int)
    return vcolor.Graph(pattern)


@given(weighted_graphs, st.integers(1, 5), st.booleans(), generators)
def test_conflicts_and_is_proper(graph, k, weighted, rng):
    colors = population(rng, graph, k)
    costs, proper = cost_of(graph, colors, weighted), cost_of(graph, colors) == 0
    assert vcolor.conflicts(graph, colors, weighted=weighted) == pytest.approx(costs, rel=1e-12)
    assert vcolor.conflicts(graph, colors[0], weighted=weighted) == pytest.approx(costs[0])
    assert vcolor.is_proper(graph, colors, weighted=weighted).tolist() == proper.tolist()
    assert vcolor.is_proper(graph, colors[0], weighted=weighted) is bool(proper[0])


@given(weighted_graphs, st.integers(1, 14), st.booleans(), paths, generators)
def test_cost_matrix_dense_and_sparse(graph, k, weighted, path, rng):
    members = population(rng, graph, k)
    for colors in (members, members[0]):
        expected = cost_table(graph if weighted else without_weights(graph), colors, k)
        with on_path(path):
            dense = vcolor.cost_matrix(graph, colors, k, weighted=weighted)
            thin = vcolor.cost_matrix(graph, colors, k, weighted=weighted, sparse=True)
        assert sparse.issparse(thin)
        assert dense.shape == thin.shape == expected.shape
        assert dense.dtype == thin.dtype
        np.testing.assert_allclose(dense, expected, atol=1e-12, rtol=1e-12)
        np.testing.assert_array_equal(thin.toarray(), dense)


@given(weighted_graphs, st.integers(1, 5), st.booleans(), paths, generators)
def test_degrees_of_freedom(graph, k, weighted, path, rng):
    colors = population(rng, graph, k)
    table = cost_table(graph if weighted else without_weights(graph), colors, k)
    expected = (table == table.min(-1, keepdims=True)).sum(-1) - 1
    with on_path(path):
        together = vcolor.degrees_of_freedom(graph, colors, k, weighted=weighted)
        alone = vcolor.degrees_of_freedom(graph, colors[0], k, weighted=weighted)
    assert together.tolist() == expected.tolist()
    assert alone.tolist() == expected[0].tolist()


@pytest.mark.parametrize("step", [128, 256, 2**16, 2**32, 2**59])
def test_colors_far_apart_do_not_collide(step):
    path = vcolor.Graph.from_edges([(0, 1), (1, 2), (2, 3)])
    colors = [0, step, step, 2 * step]
    assert vcolor.conflicts(path, colors) == 1
    assert vcolor.conflicts(path, [colors, colors]).tolist() == [1, 1]


@pytest.mark.parametrize("dtype", [bool, np.uint8, np.int16, np.uint64, np.float32])
def test_colors_of_any_whole_dtype(dtype):
    triangle = np.ones((3, 3))
    table = vcolor.cost_matrix(triangle, np.array([0, 1, 1], dtype), 2)
    assert table.tolist() == [[0, 2], [1, 1], [1, 1]]
