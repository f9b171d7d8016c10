"""Problems on which single moves are stuck, and small ones that need a proof within bounds."""

import networkx as nx
import numpy as np
import pytest
from coloring_reference import (
    all_colorings,
    check_coloring,
    check_k_coloring,
    cost_of,
    fewest_colors,
    generators,
    graphs,
    lineup_of,
    meets,
    random_constraints,
    until,
)
from hypothesis import given
from hypothesis import strategies as st
from scipy import sparse

import vcolor
from asv_benchmarks.benchmarks.inputs import full_classes, planar_map, random_matchings
from asv_benchmarks.measure.timetables import fewest_moves
from vcolor._searches import branch_and_bound
from vcolor._searches import full_classes as covers
from vcolor._searches.tabu_hybrid import TabuHybrid


def test_disjoint_copies_need_no_more_colors_than_one():
    copies = sparse.block_diag([vcolor.generators.queen(6).adjacency] * 25)
    assert vcolor.color(copies, rng=0, **until(lambda result: result.n_colors == 7)).n_colors == 7


@pytest.mark.parametrize("seed", range(3))
def test_the_edges_of_a_bipartite_graph_need_only_its_degree(seed):
    graph = random_matchings(200, 12, seed)
    check_coloring(graph, result := vcolor.color(graph, max_moves=20_000, rng=seed))
    assert result.n_colors == 12


def test_a_round_robin_needs_no_spare_round():
    assert vcolor.color(vcolor.line_graph(nx.complete_graph(30)), rng=0).n_colors == 29


def test_a_map_has_an_equitable_coloring_with_four_colors():
    result = vcolor.color(graph := planar_map(3000), equitable=True, rng=0)
    check_coloring(graph, result, equitable=True)
    assert result.n_colors == 4


@given(st.sampled_from([0.2, 0.35, 0.5]), st.integers(0, 999))
def test_planted_classes_that_are_exactly_full_are_found(density, seed):
    upper, bounds = full_classes(seed, density=density)
    result = vcolor.k_color(graph := vcolor.Graph(upper), 10, **bounds, max_moves=10**6, rng=seed)
    check_k_coloring(graph, 10, result, **bounds)
    assert result.proper


@given(generators)
def test_a_timetable_of_twelve_exams_is_proved(rng):
    graph, sizes = vcolor.Graph(np.triu(rng.random((12, 12)) < 0.4)), rng.integers(10, 90, 12)
    result = vcolor.color(graph, capacity=130, sizes=sizes, rng=rng)
    check_coloring(graph, result, capacity=130, sizes=sizes)
    assert result.optimal


@pytest.fixture
def nothing_is_tiny(monkeypatch):
    for module in (branch_and_bound, covers):
        monkeypatch.setattr(module, "is_tiny", lambda _: False)


bound_names = st.sets(st.sampled_from(["fixed", "allowed", "capacities", "sizes", "equitable"]))


def test_branch_and_bound_finds_the_fewest_conflicts_within_bounds(nothing_is_tiny):
    @given(graphs(3, 8, ["ones", "integer"]), st.integers(2, 3), bound_names, generators)
    def check(graph, k, names, rng):
        constraints = random_constraints(rng, graph.n_vertices, k, names | {"capacity"})
        colorings = all_colorings(graph.n_vertices, k)
        valid = colorings[meets(colorings, k, **constraints)]
        if len(valid) and np.any(constraints.get("sizes", 1)):
            with lineup_of([TabuHybrid, branch_and_bound.WithinBounds]):
                result = vcolor.k_color(
                    graph, k, weighted=True, max_moves=10**5, rng=rng, **constraints
                )
            assert result.optimal and result.cost == cost_of(graph, valid, weighted=True).min()

    check()


@pytest.mark.parametrize("kind", [branch_and_bound.WithinBounds, covers.FullClasses])
def test_the_bound_on_the_colors_within_bounds_is_true(nothing_is_tiny, kind):
    @given(graphs(4, 8), st.booleans(), generators)
    def check(graph, equitable, rng):
        sizes = rng.integers(1, 6, graph.n_vertices)
        capacity = max(-(-sizes.sum() // rng.integers(2, 5)), 5)
        bounds = {"equitable": True} if equitable else {"capacity": capacity, "sizes": sizes}
        with lineup_of([TabuHybrid, kind]):
            result = vcolor.color(graph, **bounds, max_moves=3000, rng=rng)
        check_coloring(graph, result, **bounds)
        assert result.lower_bound <= fewest_colors(graph, **bounds) == result.n_colors

    check()


@pytest.mark.parametrize("seed", [0, 2, 3, 4, 5])
def test_a_replan_with_seats_moves_as_few_as_milp_proves(seed):
    """Its trees are wide enough for batches of hundreds of nodes."""
    rng, n, k = np.random.default_rng(seed), 30, 10
    upper, sizes = np.triu(rng.random((n, n)) < 0.5, 1), rng.integers(5, 30, n)
    bounds = {"capacity": sizes.sum() // k + 8, "sizes": sizes}
    old = vcolor.k_color(upper, k, **bounds, rng=rng).colors
    upper |= np.triu(rng.random((n, n)) < 0.1, 1)
    result = vcolor.min_cost_color(upper, k, keep=old, **bounds, max_moves=10**7, rng=rng)
    assert result.optimal and result.cost == fewest_moves(sparse.csr_array(upper), old, k, bounds)
