from itertools import combinations

import networkx as nx
import numpy as np
import pytest
from graph_reference import as_edges, edges
from scipy import sparse

from vcolor import Graph, column_graph, line_graph, square_graph
from vcolor._graph import shared_rows


@pytest.fixture(params=[-1e9, 1e9], ids=["lists", "packed"])
def both_products(request, monkeypatch):
    monkeypatch.setattr(shared_rows, "_PER_PAIR", request.param)
    monkeypatch.setattr(shared_rows, "_BLOCK_WORDS", 7)


@pytest.mark.parametrize("form", [np.array, sparse.csr_array, sparse.csc_matrix, sparse.lil_array])
@pytest.mark.parametrize("shape", [(9, 14), (40, 6), (1, 1), (0, 3), (3, 0)])
def test_column_graph(both_products, form, shape):
    matrix = np.random.default_rng(0).choice([-1, 0, 1], shape, p=[0.1, 0.8, 0.1])
    graph = column_graph(form(matrix))
    assert graph.n_vertices == shape[1]
    assert edges(graph) == as_edges(p for row in matrix for p in combinations(row.nonzero()[0], 2))
    assert (graph._weights() == 1).all()


def test_values_lose_no_edge(both_products):
    cancelling = sparse.coo_array(([1, -1, 0], ([0, 0, 0], [0, 0, 1])), shape=(10**10, 2))
    for matrix in [[1, 1], [1, -1]], np.ones((256, 2), np.uint8), cancelling:
        assert column_graph(matrix).n_edges == 1


@pytest.mark.parametrize(("n", "p"), [(0, 0), (4, 0), (20, 0.1), (12, 0.6)])
def test_square_and_line_graphs(both_products, n, p):
    source = nx.relabel_nodes(nx.gnp_random_graph(n, p, seed=1), lambda v: ("v", v))
    square, line = square_graph(source), line_graph(source)
    assert list(square.labels) == list(source)
    assert edges(square) == as_edges(nx.power(source, 2).edges)
    assert sorted(line.labels) == sorted(source.edges)
    assert edges(line) == as_edges(nx.line_graph(source).edges)


def test_colors_recover_a_jacobian():
    def function(x):
        return np.sin(x) * np.roll(x, 1) + np.roll(x, -3) ** 2

    n, step = 40, 1e-7
    x = np.random.default_rng(0).uniform(0.5, 1, n)
    rows = np.tile(np.arange(n), 3)
    columns = (rows + np.repeat([0, -1, 3], n)) % n
    exact = np.concatenate([np.cos(x) * np.roll(x, 1), np.sin(x), 2 * np.roll(x, -3)])

    adjacency = column_graph(sparse.coo_array((exact, (rows, columns)))).adjacency.toarray()
    colors = np.full(n, -1)
    for column in range(n):
        colors[column] = min(set(range(n)) - set(colors[adjacency[column] > 0]))
    differences = np.array(
        [function(x + step * (colors == c)) - function(x) for c in range(colors.max() + 1)]
    )
    assert len(differences) <= 7
    assert np.allclose(differences[colors[columns], rows] / step, exact, atol=1e-5)


def test_explosions_are_refused():
    n = 100_000
    star = Graph.from_edges(np.column_stack([np.zeros(n - 1, int), np.arange(1, n)]))
    for derive, source in (column_graph, np.ones((1, n))), (square_graph, star), (line_graph, star):
        with pytest.raises(ValueError, match=r"needs 4,999,\S+ edges.*limit is 200,000,000"):
            derive(source)


def test_the_limit_counts_distinct_edges(monkeypatch):
    matrix = np.random.default_rng(0).random((60, 50)) < 0.1
    n_edges = column_graph(matrix).n_edges
    monkeypatch.setattr(shared_rows, "_BLOCK_ENTRIES", 100)
    monkeypatch.setattr(shared_rows, "MAX_EDGES", n_edges)
    assert column_graph(matrix).n_edges == n_edges
    monkeypatch.setattr(shared_rows, "MAX_EDGES", n_edges - 1)
    with pytest.raises(ValueError, match="limit"):
        column_graph(matrix)
