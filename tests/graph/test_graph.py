import copy
import pickle
from collections import Counter
from fractions import Fraction

import networkx as nx
import numpy as np
import pytest
from graph_reference import as_edges, edges, weighted_edges
from hypothesis import given
from hypothesis import strategies as st
from scipy import sparse

from vcolor import Graph
from vcolor._graph import as_graph

entries = st.lists(st.tuples(st.integers(0, 5), st.integers(0, 5), st.integers(-1, 2)), max_size=14)
SPARSE = [
    getattr(sparse, f"{layout}_{kind}")
    for layout in ("bsr", "coo", "csc", "csr", "dia", "dok", "lil")
    for kind in ("array", "matrix")
]


def check(graph, triples):
    """The graph has just these (u, v, weight), and is in canonical form."""
    expected = {}
    for u, v, weight in triples:
        if u != v:
            expected.setdefault(frozenset((u, v)), set()).add(weight)
    assert weighted_edges(graph) == {edge: max(weights) for edge, weights in expected.items()}
    adjacency = graph.adjacency
    stored = list(zip(*adjacency.tocoo().coords, strict=True))
    assert stored == sorted(set(stored)) == sorted((v, u) for u, v in stored)
    assert adjacency.indices.dtype == adjacency.indptr.dtype == np.int32
    assert (adjacency != adjacency.T).nnz == 0
    assert graph.n_edges == len(expected)
    if all(len(weights) == 1 for weights in expected.values()):
        assert np.array_equal(graph._weights(), adjacency.data)
    else:
        with pytest.raises(ValueError, match=r"two different weights.*W \+ W.T"):
            graph._weights()


def raw_matrix(triples, layout, n=6):
    """A sparse matrix that keeps duplicates, zeros, and the order within each row."""
    rows, columns, values = np.array(sorted(triples, key=lambda t: t[0]), int).reshape(-1, 3).T
    if layout == "coo":
        return sparse.coo_array((values, (rows, columns)), shape=(n, n))
    arrays = values.copy(), columns.copy(), np.searchsorted(rows, np.arange(n + 1))
    return getattr(sparse, f"{layout}_array")(arrays, shape=(n, n))


@given(entries, st.sampled_from(["coo", "csr", "csc"]), st.sampled_from([6, 70_000]), st.booleans())
def test_raw_sparse_input(triples, layout, n, symmetric):
    triples = [(u * ((n - 1) // 5), v * ((n - 1) // 5), w) for u, v, w in triples]
    if symmetric:
        triples = sorted({*triples, *((v, u, w) for u, v, w in triples)})
    matrix = raw_matrix(triples, layout, n)
    before = pickle.dumps(matrix)
    graph = Graph(matrix)
    assert pickle.dumps(matrix) == before
    matrix.data[:] = 9
    (matrix.col if layout == "coo" else matrix.indices)[:] = 0
    totals = Counter()
    for u, v, weight in triples:
        totals[u, v] += weight
    check(graph, [(*pair, weight) for pair, weight in totals.items()])
    assert graph.labels == range(n)


@pytest.mark.parametrize(("dtype", "total"), [(bool, 1), (np.int8, 200), (np.float32, 200)])
def test_repeated_entries_add_up_without_wrapping(dtype, total):
    matrix = sparse.coo_array((np.array([100, 100]).astype(dtype), ([0, 0], [1, 1])), shape=(2, 2))
    assert Graph(matrix)._weights().tolist() == [total, total]


@given(entries, st.sampled_from([np.array, np.asfortranarray, np.ndarray.tolist, *SPARSE[2:]]))
def test_every_form_of_matrix(triples, form):
    dense = raw_matrix(triples, "coo").toarray()
    check(Graph(form(dense)), [(u, v, dense[u, v]) for u, v in np.argwhere(dense)])


def test_many_repeated_edges():
    ends = np.random.default_rng(0).integers([0, 200], [200, 400], (100_000, 2))
    assert edges(Graph.from_edges(ends)) == as_edges(ends.tolist())


def test_directed_cycle_is_not_taken_for_symmetric():
    triples = [(0, 1, 1), (1, 2, 1), (2, 0, 1)]
    check(Graph(raw_matrix(triples, "csr")), triples)


@pytest.mark.parametrize("form", SPARSE[:2])
def test_blocks_store_their_zeros(form):
    assert Graph(form(np.eye(4), blocksize=(2, 2))).n_edges == 2


@pytest.mark.parametrize("form", [np.array, sparse.csr_array, sparse.coo_array])
@pytest.mark.parametrize("dtype", list("?bBhiQfdgFD"))
@pytest.mark.parametrize("value", [1, 100])
def test_dtypes(form, dtype, value):
    matrix = np.array([[0, value], [value, 0]]).astype(dtype)
    weights = Graph(form(matrix))._weights()
    assert weights.dtype == (np.int64 if matrix.dtype.kind in "biu" else np.float64)
    assert weights.tolist() == [matrix[0, 1]] * 2


@pytest.mark.parametrize("value", [np.uint64(2**63), 2**70, Fraction(1, 4)])
def test_unusual_numbers_do_not_wrap(value):
    assert Graph([[0, value], [0, 0]])._weights().tolist() == [float(value)] * 2


@pytest.mark.parametrize("weight", [np.nan, np.inf, 1j, "heavy", None, 10**400])
def test_bad_weights_matter_only_when_used(weight):
    graph = Graph.from_edges([("a", "b"), ("b", "c")], [1, weight])
    assert graph.adjacency.nnz == 4
    with pytest.raises(ValueError, match=r"edge \('b', 'c'\).*finite real"):
        graph._weights()


def test_masked_entries_are_no_edges():
    assert Graph(np.ma.masked_equal([[0, 7, 1], [7, 0, 0], [0, 0, 0]], 7)).n_edges == 1


@pytest.mark.parametrize("empty", [[], np.zeros((0, 0)), nx.Graph(), Graph.from_edges([])])
def test_no_vertices(empty):
    assert Graph(empty).adjacency.shape == (0, 0)


@pytest.mark.parametrize("clone", [as_graph, Graph, copy.deepcopy, pickle.dumps])
def test_cannot_be_changed(clone):
    graph = clone(Graph([[0, 2], [2, 0]]))
    graph = pickle.loads(graph) if isinstance(graph, bytes) else graph
    adjacency = graph.adjacency
    for array in adjacency.data, adjacency.indices, adjacency.indptr:
        with pytest.raises(ValueError, match="read-only"):
            array[0] = 1
        with pytest.raises(ValueError):
            array.flags.writeable = True
    adjacency.data = np.array([5, 5])
    with pytest.raises(AttributeError):
        graph.labels = "ab"
    check(graph, [(0, 1, 2)])
    assert repr(graph) == "<Graph with 2 vertices and 1 edges>"


@pytest.mark.parametrize("kind", [nx.Graph, nx.DiGraph, nx.MultiGraph, nx.MultiDiGraph])
def test_networkx(kind):
    source = kind()
    source.add_nodes_from([5, "alone", (1, 2), 0.5])
    source.add_edges_from([(5, (1, 2), {"weight": 3, "cost": 4}), (0.5, 5), (5, 0.5), (5, 5)])
    with pytest.warns(UserWarning, match="1 self-loop at vertex 5") as caught:
        graph = as_graph(source)
    assert [warning.filename for warning in caught] == [__file__]
    assert graph.labels == (5, "alone", (1, 2), 0.5)
    twice = 2 if kind is nx.MultiGraph else 1  # Two directions are not parallel.
    check(graph, [(5, (1, 2), 3), (5, 0.5, twice)])
    source.remove_edge(5, 5)
    check(Graph.from_networkx(source, "cost"), [(5, (1, 2), 4), (5, 0.5, twice)])
    check(Graph.from_networkx(source, None), [(5, (1, 2), 1), (5, 0.5, twice)])


def test_edges_as_indices_or_labels():
    pairs = [(4, 1), (1, 2)]
    for graph, labels in [
        (Graph.from_edges(np.array(pairs, np.uint8)), range(5)),
        (Graph.from_edges(np.array(pairs, float)), range(5)),
        (Graph.from_edges(pairs, n_vertices=7), range(7)),
        (Graph.from_edges(iter(pairs)), (1, 2, 4)),
    ]:
        assert graph.labels == labels
        assert edges(graph) == as_edges(pairs)
    assert Graph.from_edges(np.array([["b", "a"]])).labels == ("b", "a")


@pytest.mark.parametrize(
    ("call", "error", "message"),
    [
        (lambda: Graph(np.ones((3, 2))), ValueError, "square.*from_edges"),
        (lambda: Graph(np.ones(3)), ValueError, "two dimensions"),
        (lambda: Graph([[0, 1], [1]]), ValueError, "differ in length"),
        (lambda: Graph([["a", "b"], ["b", "c"]]), TypeError, "must hold numbers"),
        (lambda: Graph("file.col"), TypeError, "read_graph"),
        (lambda: Graph(None), TypeError, "NoneType"),
        (lambda: Graph(raw_matrix([(0, 6, 1)], "csr")), ValueError, "out of range"),
        (lambda: Graph(sparse.coo_array((10**12, 10**12))), ValueError, "limit is 100,000,000"),
        (lambda: Graph.from_networkx([]), TypeError, "networkx"),
        (lambda: Graph.from_edges([(0, 3)], n_vertices=3), ValueError, r"\(0, 3\) is out of"),
        (lambda: Graph.from_edges(np.array([[0, -1]])), ValueError, "out of range"),
        (lambda: Graph.from_edges(np.array([[0, 10**12]])), ValueError, "limit"),
        (lambda: Graph.from_edges(np.array([[0, 0.5]])), ValueError, "whole"),
        (lambda: Graph.from_edges(np.ones((2, 3))), ValueError, "shape"),
        (lambda: Graph.from_edges([("a", "b")], n_vertices=2), ValueError, "n_vertices"),
        (lambda: Graph.from_edges([], n_vertices=1.5), TypeError, "n_vertices"),
        (lambda: Graph.from_edges([(0, 1, 2, 3)]), ValueError, "pair"),
        (lambda: Graph.from_edges([("a", "b", "c")]), ValueError, "pair and its weight"),
        (lambda: Graph.from_edges([(0, 1, 2), (1, 2)]), ValueError, "all or none"),
        (lambda: Graph.from_edges([(0, 1, 2)], [3]), ValueError, "leave out weights"),
        (lambda: Graph.from_edges([(0, 1), (1, None)]), ValueError, "edge 1 has a missing end"),
        (lambda: Graph.from_edges(["ab"]), ValueError, "pair"),
        (lambda: Graph.from_edges([([0], 1)]), TypeError, "hashable"),
        (lambda: Graph.from_edges([(0, 1)], [1, 2]), ValueError, "one number for each"),
    ],
)
def test_bad_input(call, error, message):
    with pytest.raises(error, match=message):
        call()
