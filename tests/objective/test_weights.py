"""Weighted conflicts: any real weights, in any unit."""

import math

import numpy as np
import pytest
from coloring_reference import (
    WEIGHTS,
    all_colorings,
    check_k_coloring,
    close_to,
    cost_of,
    edge_list,
    generators,
    graphs,
    methods,
    on_path,
    paths,
    random_graph,
    seeds,
    until,
)
from hypothesis import given
from hypothesis import strategies as st

import vcolor
from vcolor._objective.weights import TOTAL_BITS, whole_numbers


def triangle(weights):
    return vcolor.Graph.from_edges([(0, 1), (1, 2), (0, 2)], weights)


@given(graphs(kinds=WEIGHTS), st.integers(1, 3), st.sampled_from([1, 1e-9, 1e9]), paths, seeds)
def test_the_least_weight_is_found_in_any_unit(graph, k, unit, path, seed):
    graph = vcolor.Graph(graph.adjacency * unit)
    least = cost_of(graph, all_colorings(graph.n_vertices, k), True).min()
    until_found = until(lambda result: result.cost == close_to(least, graph))
    with on_path(path):
        result = vcolor.k_color(graph, k, weighted=True, rng=seed, **until_found)
    check_k_coloring(graph, k, result, weighted=True)
    assert result.cost == close_to(least, graph)


@given(graphs(10, 30, WEIGHTS), methods, paths, generators)
def test_every_method_reports_an_exact_recount(graph, method, path, rng):
    with on_path(path):
        result = vcolor.k_color(graph, 3, weighted=True, method=method, max_moves=80, rng=rng)
    check_k_coloring(graph, 3, result, weighted=True)
    u, v, weights = edge_list(graph)
    assert result.cost == math.fsum(weights[result.colors[u] == result.colors[v]])
    assert result.history["best_cost"][-1] == pytest.approx(result.cost, abs=1e-9)


@pytest.mark.parametrize("kind", ["integer", "signed", "with zeros"])
@pytest.mark.parametrize("unit", [1e-9, 0.1, 1e9, 10**9])
def test_the_unit_does_not_change_the_coloring(kind, unit):
    graph = random_graph(np.random.default_rng(0), 30, 0.5, kind)
    plain, scaled = (
        vcolor.k_color(graph.adjacency * factor, 3, weighted=True, max_moves=300, rng=0)
        for factor in (1, unit)
    )
    assert scaled.colors.tolist() == plain.colors.tolist()


@given(st.lists(st.floats(allow_nan=False, allow_infinity=False), max_size=8))
def test_whole_numbers_keep_signs_and_proportions(values):
    values = np.array(values)
    whole = whole_numbers(values)
    assert (np.sign(whole) == np.sign(values)).all()
    assert np.abs(whole).sum() <= 2**TOTAL_BITS + len(values)
    if values.any():
        shares = values / np.abs(values).max()
        np.testing.assert_allclose(whole / np.abs(whole).max(), shares, rtol=0, atol=1e-12)


@pytest.mark.parametrize(
    "weights",
    [
        [1e300, 2e300, 3e300],
        [5e-324, 1e-323, 1.5e-323],
        [1e-300, 1e299, 1e300],
        [2**62, 2**62 + 2**60, 2**62 + 2**61],
        np.array([100, 120, 127], np.int8),
        np.array([2**63, 2**63 + 2**61, 2**63 + 2**62], np.uint64),
        np.array([3e4, 4e4, 5e4], np.float16),
        np.array([1e38, 2e38, 3e38], np.float32),
    ],
    ids=str,
)
def test_weights_at_the_ends_of_their_dtype(weights):
    graph, exact = triangle(weights), np.asarray(weights).tolist()
    assert vcolor.k_color(graph, 2, weighted=True, rng=0).cost == exact[0]
    for colors in ([0, 0, 0], [[0, 0, 0]]):
        total = vcolor.conflicts(graph, colors, weighted=True)
        assert total == pytest.approx(sum(exact), rel=1e-12, abs=0)


def test_zero_is_no_reason_to_stop_with_negative_weights():
    result = vcolor.k_color(triangle([-1, 2, 2]), 3, weighted=True, initial=[0, 1, 2], rng=0)
    assert (result.cost, result.proper, result.optimal) == (-1, False, True)


def test_a_conflict_of_weight_zero_is_free_but_not_proper():
    result = vcolor.k_color(triangle([0, 2, 2]), 2, weighted=True, rng=0)
    assert (result.cost, result.proper, result.optimal) == (0, False, True)


def test_values_count_only_when_weighted():
    assert vcolor.k_color(triangle([0, -2, 7]), 2, rng=0).cost == 1
    assert vcolor.color(triangle([0, -2, 7]), rng=0).n_colors == 3
    assert vcolor.k_color([[0, 1], [2, 0]], 2).proper
