"""The descent that makes many moves a step, and the placement that precedes it."""

from unittest import mock

import numpy as np
import pytest
from coloring_reference import (
    WEIGHTS,
    at_own_colors,
    cost_of,
    cost_table,
    generators,
    graphs,
    model_cost,
    objective_table,
    on_path,
    paths,
    plain_objective,
    random_objective,
    read_only,
    within_lists,
)
from hypothesis import given
from hypothesis import strategies as st

import vcolor
from vcolor._local_search import simultaneous
from vcolor._local_search.placement import placed
from vcolor._local_search.simultaneous import descend_steps, descend_to_minimum
from vcolor._local_search.walk import Walk
from vcolor._scheduler import Budget, Meter

kinds = st.sampled_from(list(WEIGHTS))


@given(generators, kinds)
def test_no_step_raises_the_cost_or_leaves_the_lists(rng, kind):
    objective = random_objective(rng, kind)
    walk = Walk(objective, objective.random_population(4, rng), rng)
    costs = model_cost(objective, walk.colors)
    for step in range(1, 25):
        descend_steps(walk, Meter(), steps=step)
        before, costs = costs, model_cost(objective, walk.colors)
        assert (costs <= before).all()
        assert within_lists(objective, walk.colors)
        np.testing.assert_array_equal(walk.scores, costs)


def test_a_step_moves_many_vertices_of_a_member():
    objective, rng = (
        plain_objective(vcolor.generators.gnp(120, 0.5, rng=0), 16),
        np.random.default_rng(0),
    )
    starts = objective.random_population(4, rng)
    descend_steps(walk := Walk(objective, starts, rng), Meter(), steps=1)
    assert ((walk.colors != starts).sum(1) >= 5).all()


def test_a_class_that_outgrows_the_table_widens_it():
    sides = np.arange(300) < 150
    graph = vcolor.Graph(sides[:, None] != sides)
    starts = np.random.default_rng(0).integers(12, size=(3, 300))
    ends = vcolor.vertex_descent(graph, starts, 12, simultaneous=True, rng=0)
    assert not cost_of(graph, ends).any()


@given(graphs(most=16, kinds=WEIGHTS), st.integers(1, 5), st.integers(0, 12), paths, generators)
def test_the_operator_ends_in_a_local_minimum(graph, k, patience, path, rng):
    starts = read_only(rng.integers(k, size=(3, graph.n_vertices)))
    options = {"patience": patience, "simultaneous": True, "weighted": True, "rng": rng}
    with on_path(path):
        ends = vcolor.vertex_descent(graph, starts, k, **options)
    assert (cost_of(graph, ends, True) <= cost_of(graph, starts, True) + 1e-9).all()
    table = cost_table(graph, ends, k)
    assert (np.take_along_axis(table, ends[..., None], 2) <= table + 1e-9).all()


@given(generators, kinds, st.sampled_from([1, 200]), st.sampled_from([None, 0, 30]))
def test_every_batch_is_scored_whatever_ends_the_descent(rng, kind, cells, max_moves):
    objective = random_objective(rng, kind)
    starts = objective.random_population(7, rng)
    with mock.patch.object(simultaneous, "_BATCH_CELLS", cells):
        descend_to_minimum(
            walk := Walk(objective, starts, rng, one_will_do=True),
            Budget(None, max_moves),
            patience=3,
        )
    np.testing.assert_array_equal(walk.scores, model_cost(objective, walk.best))
    assert (walk.scores <= model_cost(objective, starts)).all()


def test_every_batch_of_the_operator_ends_in_a_local_minimum(monkeypatch):
    monkeypatch.setattr(simultaneous, "_BATCH_CELLS", 500)
    graph, starts = vcolor.generators.queen(5), np.random.default_rng(0).integers(7, size=(9, 25))
    ends = vcolor.vertex_descent(graph, starts, 7, patience=2, simultaneous=True, rng=0)
    table = cost_table(graph, ends, 7)
    assert (np.take_along_axis(table, ends[..., None], 2) <= table).all()


def test_gpb_takes_another_course_with_it_and_still_succeeds():
    graph = vcolor.generators.queen(6)
    methods = (vcolor.GPB(20, 20, simultaneous=flag) for flag in (False, True))
    runs = [vcolor.k_color(graph, 7, method=method, max_moves=10**6, rng=0) for method in methods]
    assert all(run.proper for run in runs)
    assert runs[0].moves != runs[1].moves


def test_simultaneous_must_be_a_flag():
    with pytest.raises(TypeError, match="simultaneous must be True or False, not 'yes'"):
        vcolor.GPB(simultaneous="yes")
    with pytest.raises(TypeError, match="simultaneous must be True or False, not None"):
        vcolor.vertex_descent([[0]], [0], 1, simultaneous=None)


@given(generators, kinds)
def test_placement_keeps_what_is_colored_and_gives_a_lone_vertex_a_cheapest_color(rng, kind):
    objective = random_objective(rng, kind)
    whole = objective.random_population(3, rng)
    partial = read_only(np.where(rng.random(whole.shape) < 0.5, -1, whole))
    colors = placed(objective, partial, rng)
    assert within_lists(objective, colors)
    assert ((colors == partial) | (partial < 0) & (colors >= 0) & (colors < objective.k)).all()

    whole[:, 0] = -1
    colors = placed(objective, whole, rng)
    table = objective_table(objective, colors)
    better = table < at_own_colors(table, colors)
    assert not (better if objective.allowed is None else better & objective.allowed[:, None])[
        :, :, 0
    ].any()
