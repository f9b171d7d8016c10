"""Sizes at which narrow integers wrap, and graphs large enough for the sparse path."""

import numpy as np
import pytest
from coloring_reference import (
    METHODS,
    check_coloring,
    check_k_coloring,
    cost_of,
    edge_list,
    random_constraints,
)
from scipy import sparse

import vcolor
from vcolor._arguments.edge_costs import EdgeCosts

WRAPPING = {
    "dense": lambda: (vcolor.generators.gnp(1000, 0.55, rng=0), 2),
    "complete": lambda: (vcolor.Graph(np.ones((320, 320), int)), 300),
    "star": lambda: (vcolor.Graph.from_edges(np.arange(1, 70_001)[:, None] * [0, 1]), 2),
}
some_methods = pytest.mark.parametrize("method", ["auto", "gpb", "hca"])


@pytest.fixture(scope="module", params=WRAPPING)
def wrapping(request):
    """A graph, its k, and colorings in which a vertex pays the most and about the least."""
    graph, k = WRAPPING[request.param]()
    return graph, k, np.stack([np.full(graph.n_vertices, k - 1), np.arange(graph.n_vertices) % k])


def table_of(graph, colors, k):
    return graph.adjacency.astype(bool).astype(int) @ np.eye(k, dtype=int)[colors]


def test_counts_do_not_wrap(wrapping):
    graph, k, colorings = wrapping
    assert vcolor.conflicts(graph, colorings).tolist() == cost_of(graph, colorings).tolist()
    for colors in colorings:
        table = table_of(graph, colors, k)
        np.testing.assert_array_equal(vcolor.cost_matrix(graph, colors, k), table)
        thin = vcolor.cost_matrix(graph, colors, k, sparse=True)
        np.testing.assert_array_equal(thin.toarray(), table)
        freedom = (table == table.min(1, keepdims=True)).sum(1) - 1
        np.testing.assert_array_equal(vcolor.degrees_of_freedom(graph, colors, k), freedom)


def test_searches_do_not_wrap(wrapping):
    graph, k, colorings = wrapping
    for colors in vcolor.vertex_descent(graph, colorings, k, patience=0, rng=0):
        table = table_of(graph, colors, k)
        assert (table[np.arange(len(colors)), colors] == table.min(1)).all()
    table = table_of(graph, colorings[0], k)
    best_saving = (table[:, k - 1] - table.min(1)).max()
    moved = vcolor.tabu_search(graph, colorings[0], k, steps=1, rng=0)
    assert cost_of(graph, moved) == graph.n_edges - best_saving
    further = vcolor.tabu_search(graph, colorings[0], k, steps=100, rng=0)
    assert cost_of(graph, further) <= cost_of(graph, moved)


@some_methods
def test_solvers_do_not_wrap(wrapping, method):
    graph, k, colorings = wrapping
    options = {"method": METHODS[method], "max_moves": 3000, "rng": 0}
    result = vcolor.k_color(graph, k, initial=colorings[0], **options)
    check_k_coloring(graph, k, result)
    assert result.history["best_cost"][-1] == result.cost <= graph.n_edges


@pytest.mark.parametrize(("name", "least"), [("complete", 20), ("star", 0)])
def test_known_optima_at_those_sizes(name, least):
    result = vcolor.k_color(*WRAPPING[name](), max_moves=10**7, rng=0)
    assert (result.cost, result.optimal) == (least, True)


def test_crossovers_keep_more_than_255_colors():
    a = np.arange(320) % 300
    b = (299 - a).astype(np.uint16)
    assert vcolor.uniform_crossover(a, b, rng=0).tolist() == a.tolist()
    assert vcolor.partition_distance(vcolor.gh_crossover(a, b, 300, rng=0), a) == 0


@pytest.fixture(scope="module")
def large():
    u, v, _ = edge_list(vcolor.generators.gnp(3000, 0.003, rng=0))
    weights = np.random.default_rng(0).normal(1, 1, len(u))
    graph = vcolor.Graph.from_edges(np.c_[u, v], weights, n_vertices=3000)
    assert not EdgeCosts(graph, True).scaled.dense
    return graph


def loose_constraints(n, k, names):
    constraints = random_constraints(np.random.default_rng(0), n, k, names.split())
    if "fixed" in constraints:
        constraints["fixed"] = np.where(np.arange(n) < k, np.arange(n), -1)
    if "allowed" in constraints:
        constraints["allowed"] = constraints["allowed"] | (np.arange(n) < k)[:, None]
    if "capacity" in constraints:
        constraints["capacity"] = 1.05 * np.sum(constraints.get("sizes", n)) / k
    return constraints


@some_methods
@pytest.mark.parametrize("names", ["", "fixed allowed", "capacity sizes", "allowed equitable"])
def test_k_color_on_the_sparse_path(large, names, method):
    constraints = loose_constraints(3000, 4, names)
    options = {"weighted": True, "method": METHODS[method], "rng": 0, **constraints}
    start, result = (vcolor.k_color(large, 4, max_moves=m, **options) for m in (0, 10_000))
    check_k_coloring(large, 4, result, True, **constraints)
    assert result.cost < start.cost
    assert result.moves <= 10_000


@pytest.mark.parametrize("names", ["", "fixed", "capacity sizes", "equitable", "fixed equitable"])
def test_color_on_the_sparse_path(large, names):
    constraints = loose_constraints(3000, 7, names)
    result = vcolor.color(large, max_moves=10_000, rng=0, **constraints)
    check_coloring(large, result, **constraints)
    assert result.moves <= 10_000


def test_frequencies_on_the_sparse_path(large):
    weights = abs(large.adjacency)
    problem = vcolor.FrequencyProblem(range(6), weights, weights / 8, 2 * (weights > 2.5))
    start, plan = (vcolor.assign_frequencies(problem, max_moves=m, rng=0) for m in (0, 2000))
    assert (plan.interference, plan.violations) == problem.evaluate(plan.channels)
    assert plan.violations < start.violations


def test_many_small_classes_on_a_large_graph_need_no_table():
    """Any n x k array would be over the memory limit here."""
    n = 100_001
    star = sparse.coo_array((np.ones(n - 1), (np.zeros(n - 1, int), np.arange(1, n))), (n, n))
    fixed = np.where(np.arange(n) < 2, np.arange(n), -1)
    result = vcolor.color(star, fixed=fixed, capacity=2, max_moves=100, rng=0)
    assert (result.n_colors, result.colors[:2].tolist()) == (50_001, [0, 1])

    triangles = sparse.kron(sparse.eye_array(n), np.ones((3, 3)), format="csr")
    result = vcolor.k_color(triangles, 10**9, fixed={0: 7}, max_moves=100, rng=0)
    assert (result.proper, result.colors[0]) == (True, 7)


def test_a_search_that_cannot_fit_leaves_the_greedy_coloring(large, monkeypatch):
    monkeypatch.setattr("vcolor._graph.limits.MAX_WORK_BYTES", 2**20)
    fixed = np.where(np.arange(3000) < 2, np.arange(3000), -1)
    bounds = {"sizes": np.resize([2, 3], 3000), "capacity": 4}
    result = vcolor.color(large, fixed=fixed, rng=0, **bounds)
    assert "would not fit in memory" in result.message
    assert result.proper
    assert np.bincount(result.colors, bounds["sizes"]).max() <= 4


def test_an_uneven_mesh_is_equitable_with_one_more_color_before_any_search():
    grid = np.arange(3600).reshape(60, 60)
    pairs = (grid[1:], grid[:-1]), (grid[:, 1:], grid[:, :-1]), (grid[1:, 1:], grid[:-1, :-1])
    mesh = vcolor.Graph.from_edges(np.concatenate([np.c_[a.ravel(), b.ravel()] for a, b in pairs]))
    kept = np.flatnonzero(np.random.default_rng(0).random(grid.size) < 0.95)
    holed = vcolor.Graph(mesh.adjacency[kept][:, kept])
    result = vcolor.color(holed, equitable=True, max_moves=1, rng=0)
    check_coloring(holed, result, equitable=True)
    assert result.n_colors <= 4
