"""Vertex Descent and tabu search."""

from unittest import mock

import numpy as np
import pytest
from coloring_reference import (
    WEIGHTS,
    at_own_colors,
    bounded_objective,
    coloring_objective,
    cost_of,
    cost_table,
    generators,
    graphs,
    model_cost,
    objective_table,
    on_path,
    paths,
    random_graph,
    random_objective,
    read_only,
    seeds,
    within_lists,
)
from hypothesis import given
from hypothesis import strategies as st

import vcolor
from vcolor._cost_matrix.matrix import SAFE_MOVES, CostMatrix
from vcolor._local_search.tabu import Tenure, tabu_search
from vcolor._local_search.vertex_descent import descend_in_order, vertex_descent
from vcolor._local_search.walk import Walk
from vcolor._scheduler import Meter

SEARCHES = {
    "descent": lambda *problem, **options: vcolor.vertex_descent(*problem, patience=2, **options),
    "tabu": lambda *problem, **options: vcolor.tabu_search(*problem, steps=40, **options),
}
weighted_graphs = graphs(most=16, kinds=WEIGHTS)


@given(weighted_graphs, st.integers(1, 5), st.sampled_from([0, 1, 5]), paths, generators)
def test_descent_never_raises_the_cost_and_ends_in_a_local_minimum(graph, k, patience, path, rng):
    # So many members that those which have finished are shed.
    starts = read_only(rng.integers(k, size=(rng.choice([1, 20]), graph.n_vertices)))
    with on_path(path):
        ends = vcolor.vertex_descent(graph, starts, k, patience=patience, weighted=True, rng=rng)
    assert (cost_of(graph, ends, True) <= cost_of(graph, starts, True) + 1e-9).all()
    table = cost_table(graph, ends, k)
    assert (np.take_along_axis(table, ends[..., None], 2) <= table + 1e-9).all()


@given(generators, st.sampled_from(["ones", "signed", "channels"]), paths)
def test_descent_keeps_to_lists_and_channels(rng, kind, path):
    with on_path(path):
        objective = random_objective(rng, kind)
        walk = Walk(objective, objective.random_population(3, rng), rng)
        vertex_descent(walk, Meter(), patience=1)
    assert within_lists(objective, walk.best)
    np.testing.assert_array_equal(walk.scores, model_cost(objective, walk.best))
    table = objective_table(objective, walk.best)
    better = table < at_own_colors(table, walk.best)
    assert not (better if objective.allowed is None else better & objective.allowed[:, None]).any()


@given(generators, st.sampled_from(list(WEIGHTS)), paths, st.booleans())
def test_searches_within_bounds_report_a_recount_and_lose_nothing(rng, kind, path, tabu):
    with on_path(path):
        objective = bounded_objective(rng, kind)
        starts = objective.random_population(3, rng)
        walk = Walk(objective, starts, rng)
        if tabu:
            tabu_search(walk, Meter(), steps=40)
        else:
            vertex_descent(walk, Meter(), patience=1)
    assert within_lists(objective, walk.best)
    np.testing.assert_array_equal(walk.scores, objective.score(walk.best))
    assert (walk.scores <= objective.score(starts))[objective.excess(starts) == 0].all()


@pytest.mark.parametrize("path", ["dense", "sparse"])
def test_descent_chooses_among_the_best_colors_at_random(path):
    triangle = np.ones((3, 3))
    with on_path(path):
        ends = [vcolor.vertex_descent(triangle, [0, 0, 0], 4, rng=seed) for seed in range(40)]
    assert set(np.ravel(ends)) == {0, 1, 2, 3}


def test_patience_crosses_plateaus():
    graph = vcolor.generators.queen(7)
    starts = np.random.default_rng(0).integers(7, size=(20, 49))
    hasty, patient = (vcolor.vertex_descent(graph, starts, 7, patience=p, rng=0) for p in (0, 30))
    assert cost_of(graph, patient).mean() < cost_of(graph, hasty).mean()


def trajectory(search):
    """What `search` returns, and each population (steps + 1, P, n) that it stood at."""
    visited, move = [], CostMatrix.move

    def recorded_move(matrix, *arguments):
        if not visited:
            visited.append(matrix.colors.copy())
        left = move(matrix, *arguments)
        visited.append(matrix.colors.copy())
        return left

    with mock.patch.object(CostMatrix, "move", recorded_move):
        return search(), np.array(visited)


@given(generators, st.sampled_from([0, 3]))
def test_only_a_change_of_color_counts_as_a_move_of_descent(rng, patience):
    objective, meter = coloring_objective(random_graph(rng, 25, 0.5, "ones"), 6), Meter()
    walk = Walk(objective, objective.random_population(5, rng), rng)
    _, visited = trajectory(lambda: vertex_descent(walk, meter, patience=patience))
    assert meter.moves == max(np.count_nonzero(np.diff(visited, axis=0)), 5)


def test_a_descent_in_which_nothing_moves_still_costs_a_move_for_each_member():
    objective, meter = (
        coloring_objective(vcolor.Graph([[0, 3, 2], [0, 0, 1], [0, 0, 0]]), 2),
        Meter(),
    )
    vertex_descent(Walk(objective, [[0, 1, 1]] * 7, np.random.default_rng(0)), meter, patience=9)
    assert meter.moves == 7


@pytest.mark.parametrize("reset", [False, True])
def test_only_a_patience_that_gains_reset_outlasts_its_sweeps(reset):
    graph, rng = vcolor.generators.gnp(100, 0.5, rng=0), np.random.default_rng(0)
    objective, sweeps, visits = coloring_objective(graph, 14), 5, []
    walk, move = Walk(objective, objective.random_population(1, rng), rng), CostMatrix.move

    def recorded_move(matrix, vertices, *arguments):
        before = int(matrix.score[0])
        move(matrix, vertices, *arguments)
        visits.append((vertices[0], before - matrix.score[0]))

    with mock.patch.object(CostMatrix, "move", recorded_move):
        descend_in_order(walk, Meter(), patience=sweeps, gains_reset=reset)
    vertices, gains = np.transpose(visits)
    sweep = np.cumsum(np.diff(vertices, prepend=-1) <= 0)
    last_sideways = sweep[gains == 0].max()  # the visit that ends a sweep may be one
    assert last_sideways > sweeps + 1 if reset else last_sideways in (sweeps, sweeps + 1)


@given(weighted_graphs, st.integers(1, 4), st.integers(0, 70), paths, generators)
def test_tabu_search_returns_the_best_that_each_member_met(graph, k, steps, path, rng):
    starts = read_only(rng.integers(k, size=(3, graph.n_vertices)))
    with on_path(path):
        best, visited = trajectory(
            lambda: vcolor.tabu_search(graph, starts, k, steps=steps, weighted=True, rng=rng)
        )
    assert len(visited) <= steps + 1
    visited = visited if len(visited) else starts[None]
    assert (visited == best).all(2).any(0).all()
    assert cost_of(graph, best, True) == pytest.approx(cost_of(graph, visited, True).min(0))


@given(generators, st.sampled_from([0, 0.3, 1.5]), st.booleans(), paths, st.booleans())
def test_each_tabu_move_is_the_best_that_tenure_and_aspiration_allow(
    rng, per_vertex, aspiration, path, weighted
):
    k, start = 3, rng.integers(3, size=(1, 30))
    graph = random_graph(rng, 30, 0.4, "integer" if weighted else "ones")
    options = {"steps": 70, "aspiration": aspiration, "tenure": Tenure(0, per_vertex)}
    with on_path(path):
        walk = Walk(coloring_objective(graph, k), start, rng)
        _, visited = trajectory(lambda: tabu_search(walk, Meter(), **options))

    visited = visited[:, 0]
    costs, banned_until = cost_of(graph, visited, True), np.full((30, k), -1)
    # Aspiration lifts a ban for good, and that ban's expiry may cut a later one short.
    aspired = np.zeros((30, k), bool)
    for step, colors in enumerate(visited[:-1]):
        table = cost_table(graph, colors, k)
        own = np.take_along_axis(table, colors[:, None], 1)
        if step % SAFE_MOVES == 0:
            tenure = int(per_vertex * np.count_nonzero(own))
        outcomes = costs[step] + table - own
        is_move = (own > 0) & (colors[:, None] != np.arange(k))
        is_record = aspiration & (outcomes < costs[: step + 1].min())
        aspired |= is_record & (banned_until >= step)
        is_open = is_move & ((banned_until < step) | is_record)
        moved = np.flatnonzero(visited[step + 1] != colors)
        if is_open.any():
            (vertex,) = moved
            assert (is_open | (is_move & aspired))[vertex, visited[step + 1, vertex]]
            assert costs[step + 1] <= outcomes[is_open].min()
        banned_until[moved, colors[moved]] = step + tenure


@pytest.mark.parametrize("search", SEARCHES.values(), ids=SEARCHES)
@given(graph=graphs(most=12), k=st.integers(1, 14), seed=seeds)
def test_one_coloring_is_a_population_of_one(search, graph, k, seed):
    start = read_only(np.random.default_rng(seed).integers(k, size=graph.n_vertices))
    alone = search(graph, start, k, rng=seed)
    assert alone.shape == start.shape
    assert search(graph, start[None], k, rng=seed).tolist() == [alone.tolist()]
