"""color and k_color without constraints, against brute force and on awkward sizes."""

import dataclasses
import pickle

import networkx as nx
import numpy as np
import pytest
from coloring_reference import (
    METHODS,
    all_colorings,
    check_coloring,
    check_k_coloring,
    cost_of,
    fewest_colors,
    generators,
    graphs,
    methods,
    on_path,
    paths,
    read_only,
    until,
)
from hypothesis import given
from hypothesis import strategies as st
from scipy import sparse

import vcolor
from vcolor.generators import flat, gnp, mycielski, queen

every_method = pytest.mark.parametrize("method", METHODS.values(), ids=METHODS)


@given(graphs(most=8), st.integers(1, 3), methods, paths, generators)
def test_k_color_finds_the_fewest_conflicts(graph, k, method, path, rng):
    start = read_only(np.zeros(graph.n_vertices, int))
    least = cost_of(graph, all_colorings(graph.n_vertices, k)).min()
    until_found = until(lambda result: result.cost == least)
    with on_path(path):
        result = vcolor.k_color(graph, k, method=method, initial=start, rng=rng, **until_found)
    check_k_coloring(graph, k, result)
    assert result.cost == least


@given(graphs(most=8), methods, paths, generators)
def test_color_finds_the_chromatic_number(graph, method, path, rng):
    with on_path(path):
        result = vcolor.color(graph, method=method, max_moves=1000, rng=rng)
    check_coloring(graph, result)
    assert result.n_colors == fewest_colors(graph) == result.colors.max(initial=-1) + 1


@given(graphs(15, 40), st.integers(0, 300), st.integers(1, 40), methods, paths, generators)
def test_any_budget_is_kept_and_initial_is_never_worsened(graph, moves, size, method, path, rng):
    options = {"method": method, "max_moves": moves, "rng": rng}
    starts = read_only(rng.integers(3, size=(size, graph.n_vertices)))
    proper = vcolor.greedy_color(graph, rng=rng)
    with on_path(path):
        least = vcolor.k_color(graph, 3, initial=starts, **options)
        fewest = vcolor.color(graph, initial=[*starts, 7 * proper], **options)
    check_k_coloring(graph, 3, least)
    check_coloring(graph, fewest)
    assert least.cost <= cost_of(graph, starts).min()
    assert fewest.n_colors <= proper.max() + 1
    assert max(least.moves, fewest.moves) <= moves


@every_method
@pytest.mark.parametrize("n", [0, 1, 5])
def test_graphs_without_edges(method, n):
    graph = vcolor.Graph(np.zeros((n, n)))
    for options in ({}, {"equitable": True, "capacity": 9}, {"initial": np.zeros(n, int)}):
        fewest = vcolor.color(graph, method=method, **options)
        assert (fewest.n_colors, fewest.optimal, fewest.colors.shape) == (min(n, 1), True, (n,))
        for k in (1, 2, 9):
            least = vcolor.k_color(graph, k, weighted=True, method=method, **options)
            assert (least.cost, least.optimal, least.colors.shape) == (0, True, (n,))


@every_method
def test_one_color_leaves_nothing_to_search(method):
    result = vcolor.k_color(queen(4), 1, method=method, max_moves=10**9)
    assert (result.cost, result.optimal, result.moves) == (queen(4).n_edges, True, 0)


@every_method
@pytest.mark.parametrize("k", [17, 10**9, 10**400], ids=["n + 1", "1e9", "1e400"])
def test_more_colors_than_vertices(method, k):
    last = min(k, 2**60) - 1
    options = {"initial": np.full(16, last), "fixed": {3: last}, "capacity": 2, "rng": 0}
    result = vcolor.k_color(queen(4), k, method=method, max_moves=10**5, **options)
    assert cost_of(queen(4), result.colors) == 0
    assert result.colors[3] == last == result.population.max()


@pytest.mark.parametrize("method", ["auto", "gpb", "hca", "kick_start"])
def test_each_named_method_finds_a_planted_coloring(method):
    graph = flat(60, 5, 0.5, rng=0)
    result = vcolor.k_color(graph, 5, method=method, initial=[0] * 60, max_moves=10**7, rng=0)
    check_k_coloring(graph, 5, result)
    assert result.proper


@pytest.mark.parametrize("path", ["dense", "sparse"])
def test_components_and_fringes_are_put_back_together(path):
    blocks = [flat(70, 4, 0.3, rng=seed).adjacency for seed in range(3)]
    blocks += [np.ones((5, 5)), sparse.eye_array(30, k=1), np.zeros((4, 4))]
    whole = sparse.csr_array(sparse.block_diag(blocks))
    whole.eliminate_zeros()
    order = np.random.default_rng(0).permutation(whole.shape[0])
    graph = vcolor.Graph(whole[order][:, order])
    with on_path(path):
        result = vcolor.k_color(graph, 4, initial=0 * order, max_moves=10**6, rng=0)
    check_k_coloring(graph, 4, result)
    assert (result.cost, result.optimal) == (1, True)


def test_optimal_needs_a_proof():
    graph, options = mycielski(4), {"method": "hca", "rng": 0}  # a named method proves nothing
    fewest, least = vcolor.color(graph, **options), vcolor.k_color(graph, 4, **options)
    assert (fewest.n_colors, fewest.optimal, least.cost, least.optimal) == (5, False, 1, False)
    assert "default effort" in fewest.message


def test_a_bipartite_graph_needs_no_search():
    result = vcolor.color(nx.grid_2d_graph(30, 30), max_moves=10**9)
    assert (result.n_colors, result.optimal, result.moves) == (2, True, 0)


def test_a_population_can_be_handed_back():
    graph = gnp(60, 0.5, rng=0)
    first = vcolor.color(graph, max_moves=3000, rng=0)
    second = vcolor.color(graph, initial=first.population, max_moves=100, rng=1)
    check_coloring(graph, second)
    assert second.n_colors <= first.n_colors


def test_a_result_keeps_labels_and_is_frozen_and_picklable():
    network = nx.relabel_nodes(nx.petersen_graph(), lambda v: f"v{v}" if v % 2 else (v,))
    result = pickle.loads(pickle.dumps(vcolor.color(network, rng=0)))
    color_of = result.to_dict()
    assert list(color_of) == list(network)
    assert all(color_of[u] != color_of[v] for u, v in network.edges)
    assert result.classes() == [[v for v in network if color_of[v] == c] for c in range(3)]
    assert repr(result) == "<Result: 3 colors, proper, optimal>"
    with pytest.raises(dataclasses.FrozenInstanceError):
        result.cost = 1


def test_no_global_random_state_is_used():
    before = pickle.dumps(np.random.get_state())  # noqa: NPY002
    vcolor.color(mycielski(4))
    assert pickle.dumps(np.random.get_state()) == before  # noqa: NPY002


@pytest.mark.parametrize("strategy", ["largest_first", "smallest_last"])
def test_color_starts_no_worse_than_a_greedy_order(strategy):
    """On this band, the order of the vertices saves colors that random ties lose."""
    gaps = np.abs(np.arange(400)[:, None] - np.arange(400))
    graph = vcolor.Graph(np.isin(gaps, [1, 2, 3, 5, 8, 13, 21, 34]))
    counts = []
    vcolor.color(graph, max_moves=1, rng=0, callback=lambda best: counts.append(best.n_colors))
    assert min(counts) <= vcolor.greedy_color(graph, strategy).max() + 1
