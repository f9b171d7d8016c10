"""Packed rows answer as neighbor lists do, and large dense graphs are never listed."""

import itertools
import pickle
from concurrent.futures import ThreadPoolExecutor
from unittest import mock

import numpy as np
import pandas as pd
import pytest
from coloring_reference import generators
from hypothesis import given
from hypothesis import strategies as st
from scipy import sparse

import vcolor
from asv_benchmarks.benchmarks.inputs import quartets, random_crossings
from vcolor._bounds.bipartite import bipartition
from vcolor._constructions.dsatur_serial import serial_dsatur
from vcolor._constructions.first_fit import first_fit
from vcolor._constructions.rlf import rlf
from vcolor._graph import Adjacency
from vcolor._graph.packed_rows import PackedRows
from vcolor._graph.traversal import components
from vcolor._objective import conflict_counts, conflict_ends
from vcolor._reductions.peeling import peel

sizes = st.sampled_from([1, 2, 7, 8, 63, 64, 65, 130, 600])


def random_matrix(rng, n):
    upper = np.triu(rng.random((n, n)) < rng.choice([0.002, 0.02, 0.5, 0.95]), 1)
    return upper | upper.T


def both_layouts(matrix):
    listed = sparse.csr_array(matrix)
    lists = Adjacency(listed.indptr, listed.indices)
    return lists, PackedRows(Adjacency(listed.indptr, listed.indices).packed)


def matrix_of(graph):
    return graph.adjacency.toarray() != 0


@given(generators, sizes)
def test_the_operations_agree_with_the_matrix(rng, n):
    matrix = random_matrix(rng, n)
    some = rng.permutation(n)[: rng.integers(n + 1)]
    colors = rng.integers(rng.integers(1, n + 1), size=n)
    clashes = np.triu(matrix & (colors == colors[:, None])).nonzero()
    for graph in both_layouts(matrix):
        assert np.array_equal(graph.degrees, matrix.sum(1))
        assert np.array_equal(graph.block(some), matrix[some])
        assert np.array_equal(graph.rows(some)[0], matrix[some].nonzero()[1])
        assert np.array_equal(graph.among(some).block(), matrix[some][:, some])
        assert np.array_equal(graph.matrix().toarray(), matrix)
        np.add.at(totals := np.zeros(n, int), *graph.tally(some))
        assert np.array_equal(totals, matrix[some].sum(0))
        assert np.array_equal(conflict_ends(graph, colors), clashes)
        assert conflict_counts(graph, colors[None]).tolist() == [len(clashes[0])]


@given(generators, sizes)
def test_the_algorithms_agree_on_both_layouts(rng, n):
    order, k = rng.permutation(n), rng.integers(1, 9)
    lists, packed = both_layouts(random_matrix(rng, min(n, 130)))
    for run in (
        lambda graph: first_fit(graph, order[order < graph.n]),
        lambda graph: serial_dsatur(graph, np.random.default_rng(0)),
        lambda graph: peel(graph, k).core,
        lambda graph: np.equal.outer(*[components(graph)] * 2),
        lambda graph: bipartition(graph) is None,
    ):
        assert np.array_equal(run(lists), run(packed))
    assert not conflict_counts(lists, rlf(packed, rng)[None])[0]


@given(generators, sizes)
def test_from_packed_takes_an_entry_in_either_direction(rng, n):
    entries = rng.random((n, n)) < 0.3
    rows = np.packbits(entries, axis=1)
    before, graph = rows.copy(), vcolor.Graph.from_packed(rows)
    expected = (entries | entries.T) & ~np.eye(n, dtype=bool)
    assert np.array_equal(matrix_of(graph), expected)
    assert np.array_equal(matrix_of(pickle.loads(pickle.dumps(graph))), expected)
    assert np.array_equal(rows, before)


@pytest.mark.parametrize(
    ("rows", "error", "message"),
    [
        (np.eye(3, dtype=bool), TypeError, "uint8, not of bool"),
        (np.zeros((9, 1), np.uint8), ValueError, r"not \(9, 1\)"),
        (np.zeros(4, np.uint8), ValueError, "of shape"),
        (np.packbits(random_crossings(100), 1, "little"), ValueError, "bitorder='little'"),
        (np.broadcast_to(np.uint8(0), (200_000, 25_000)), ValueError, "limit is 4,096"),
    ],
)
def test_from_packed_refuses(rows, error, message):
    with pytest.raises(error, match=message):
        vcolor.Graph.from_packed(rows)


@given(generators, st.integers(0, 70), st.integers(0, 9), st.booleans())
def test_pauli_strings_are_joined_where_they_do_not_commute(rng, n, n_qubits, qubitwise):
    strings = ["".join(rng.choice(list("IXYZ"), n_qubits)) for _ in range(n)]
    matrix = matrix_of(vcolor.pauli_graph(strings, qubitwise=qubitwise))
    assert matrix.shape == (n, n)
    for i, j in itertools.product(range(n), repeat=2):
        pairs = zip(strings[i], strings[j], strict=True)
        count = sum(a != b and "I" not in (a, b) for a, b in pairs)
        assert matrix[i, j] == (count > 0 if qubitwise else count % 2)


@pytest.mark.parametrize(
    ("strings", "error", "message"),
    [
        (["XX", "X"], ValueError, "string 1 has 1"),
        (["XX", "-Z"], ValueError, "string 1, '-Z', has '-'"),
        (["XX", 3], TypeError, "string 1 must be text"),
        ("XX", TypeError, "a list of Pauli strings"),
        (["iXX", "iYY"], ValueError, "has a phase"),
        (pd.DataFrame({"x": ["XX"], "y": [1]}), TypeError, "one column"),
        ({"XX"}, TypeError, "sort the set"),
        (["X"] * 200_000, ValueError, "limit is 4,096"),
    ],
)
def test_pauli_graph_refuses(strings, error, message):
    with pytest.raises(error, match=message):
        vcolor.pauli_graph(strings)


def test_strings_from_a_sorted_frame_get_a_warning():
    with pytest.warns(UserWarning, match="reset_index"):
        vcolor.pauli_graph(pd.Series(["ZI", "XX"]).sort_values())


@pytest.mark.parametrize("n", range(2, 40))
def test_one_triangle_is_not_taken_for_the_other_bit_order(n):
    for triangle in (np.triu, np.tril):
        rows = np.packbits(triangle(np.ones((n, n), bool)), axis=1)
        assert vcolor.Graph.from_packed(rows).n_edges == n * (n - 1) // 2


@pytest.mark.parametrize("order", [{0: 1, 1: 0}, b"\0\1", np.array(1), [np.arange(2)]])
def test_an_order_is_a_flat_list(order):
    with pytest.raises(TypeError, match="order must be a"):
        vcolor.greedy_color(np.ones((2, 2)) - np.eye(2), order=order)


@given(generators, st.sampled_from([1, 9, 70]))
def test_first_fit_in_a_given_order_goes_by_label(rng, n):
    matrix, order, expected = random_matrix(rng, n), rng.permutation(n), np.full(n, -1)
    for vertex in order:
        expected[vertex] = min(set(range(n)) - set(expected[matrix[vertex]]))
    assert np.array_equal(vcolor.greedy_color(matrix, order=order), expected)
    named = {f"v{i}": [f"v{j}" for j in np.flatnonzero(matrix[i])] for i in range(n)}
    assert np.array_equal(vcolor.greedy_color(named, order=[f"v{i}" for i in order]), expected)


@pytest.mark.parametrize(
    ("order", "message"),
    [(["a", "a"], "'a' twice"), (["a"], "leaves out .* 'b'"), ([1, 0], "to go by position")],
)
def test_an_order_has_each_vertex_once(order, message):
    with pytest.raises(ValueError, match=message):
        vcolor.greedy_color({"a": ["b"]}, order=order)


@pytest.fixture(scope="module", params=["quartets", "segments", "random"])
def vast(request):
    matrix = {
        "quartets": lambda: matrix_of(vcolor.pauli_graph(quartets(12))),
        "segments": lambda: random_crossings(2500),
        "random": lambda: matrix_of(vcolor.generators.gnp(1600, 0.5, rng=0)),
    }[request.param]()
    assert vcolor.Graph(matrix)._layout().is_vast
    return matrix


@pytest.fixture
def never_listed():
    listing = PackedRows.indices.func

    def indices(graph):
        assert not graph.is_vast
        return listing(graph)

    with mock.patch.object(PackedRows, "indices", property(indices)):
        yield


def is_proper(matrix, colors):
    return not (matrix & (colors == colors[:, None])).any()


@pytest.mark.parametrize("options", [{}, {"fixed": {0: 3, 700: 5}}, {"capacity": 12}])
def test_color_lists_no_edges_and_beats_first_fit(vast, never_listed, options):
    result = vcolor.color(vast, max_moves=60_000, rng=0, **options)
    assert is_proper(vast, result.colors)
    assert all(result.colors[vertex] == color for vertex, color in options.get("fixed", {}).items())
    assert np.bincount(result.colors).max() <= options.get("capacity", len(vast))
    if "capacity" not in options:
        assert result.n_colors <= vcolor.greedy_color(vast, order=range(len(vast))).max()


def test_k_color_keeps_to_lists_without_listing_edges(vast, never_listed):
    k = vcolor.greedy_color(vast).max() + 11
    allowed = np.random.default_rng(0).random((len(vast), k)) < 0.9
    result = vcolor.k_color(vast, k, allowed=allowed, max_moves=200_000, rng=0)
    assert result.proper
    assert is_proper(vast, result.colors)
    assert allowed[np.arange(len(vast)), result.colors].all()


@pytest.mark.parametrize("weighted", [False, True])
def test_far_too_few_colors_start_well_below_a_random_coloring(vast, never_listed, weighted):
    allowed = np.random.default_rng(0).random((len(vast), 12)) < 0.9
    result = vcolor.k_color(vast, 12, weighted=weighted, allowed=allowed, max_moves=1, rng=0)
    assert allowed[np.arange(len(vast)), result.colors].all()
    assert 2 * result.cost == (vast & (result.colors == result.colors[:, None])).sum()
    assert 2 * result.cost < 0.9 * vast.sum() / 12


@pytest.mark.parametrize("method", ["auto", "hca"])
def test_a_small_budget_is_no_worse_than_a_slow_greedy_rule(method):
    graph = vcolor.generators.geometric(2500, 0.3, rng=0)
    k = max(vcolor.greedy_color(graph, rng=seed).max() for seed in range(3)) + 2
    assert vcolor.greedy_color(graph, "largest_first").max() >= k
    assert vcolor.k_color(graph, k, method=method, max_moves=500, rng=0).proper
    assert vcolor.color(graph, method=method, max_moves=500, rng=0).n_colors <= k


def test_the_adjacency_plot_lists_no_edges(vast, never_listed):
    ax = pytest.importorskip("matplotlib.figure").Figure().subplots()
    title = vcolor.plot.adjacency(vast, vcolor.greedy_color(vast), ax=ax).get_title()
    assert title.endswith(" 0 conflicts")


@pytest.mark.parametrize("strategy", ["dsatur", "largest_first", "smallest_last", "rlf"])
def test_greedy_rules_list_no_edges(vast, never_listed, strategy):
    assert is_proper(vast, vcolor.greedy_color(vast, strategy, rng=0))


def test_workers_repeat_a_run_on_packed_rows(vast, never_listed):
    with ThreadPoolExecutor(2) as threads:
        runs = [vcolor.color(vast, max_moves=30_000, workers=threads, rng=0) for _ in range(2)]
    assert is_proper(vast, runs[0].colors)
    assert np.array_equal(runs[0].colors, runs[1].colors)
