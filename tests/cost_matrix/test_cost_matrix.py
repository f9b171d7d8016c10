"""The cost matrix equals a recount after any moves, on every path."""

import numpy as np
import pytest
from coloring_reference import (
    WEIGHTS,
    at_own_colors,
    bounded_objective,
    coloring_objective,
    generators,
    model_cost,
    objective_table,
    on_path,
    paths,
    random_objective,
)
from hypothesis import given
from hypothesis import strategies as st

import vcolor
from vcolor._cost_matrix.bounded import BoundedCostMatrix
from vcolor._cost_matrix.matrix import SAFE_MOVES, CostMatrix
from vcolor._objective import INFEASIBLE

kinds = st.sampled_from([*WEIGHTS, "ones", "channels", "channels"])


def costs_in(matrix):
    return (matrix.table & matrix.cost_bits).astype(np.int64) - matrix.weights.bias


def move_at_random(matrix, rng, ban=False):
    vertices = rng.integers(matrix.n, size=matrix.size)
    slots, colors = (
        vertices + matrix.first_slots,
        rng.integers(matrix.objective.k, size=matrix.size),
    )
    return vertices, colors, matrix.move(vertices, slots, colors, ban)


def assert_recounts(objective, matrix):
    np.testing.assert_array_equal(costs_in(matrix), objective_table(objective, matrix.colors))
    np.testing.assert_array_equal(matrix.score, model_cost(objective, matrix.colors))
    assert_marks_own_colors(objective, matrix)


def assert_marks_own_colors(objective, matrix):
    is_own = matrix.colors == np.arange(objective.k)[:, None, None]
    np.testing.assert_array_equal(matrix.table >= matrix.own_flag, is_own)
    np.testing.assert_array_equal(matrix.own, at_own_colors(matrix.table, matrix.colors))


@given(generators, kinds, paths)
def test_moves_bans_and_gains_follow_a_recount(rng, kind, path):
    with on_path(path):
        objective = random_objective(rng, kind)
        colors = objective.random_population(3, rng)
        matrix = CostMatrix(objective, colors)
    barred = np.zeros(matrix.table.shape, bool)
    if objective.allowed is not None:
        barred |= ~objective.allowed[:, None]
    banned = np.zeros_like(barred)

    for _ in range(12):
        matrix.make_room()
        ban = bool(rng.integers(2))
        vertices, wanted, _ = move_at_random(matrix, rng, ban)
        for member, (vertex, color) in enumerate(zip(vertices, wanted, strict=True)):
            if not (barred | banned)[color, member, vertex] and color != colors[member, vertex]:
                banned[colors[member, vertex], member, vertex] = ban
                colors[member, vertex] = color
        lifted = np.flatnonzero(banned & (rng.random(banned.shape) < 0.3))
        matrix.reopen(lifted)
        banned.flat[lifted] = False

        np.testing.assert_array_equal(matrix.colors, colors)
        np.testing.assert_array_equal(matrix.table & matrix.closed_flag > 0, barred | banned)
        assert_recounts(objective, matrix)
        np.testing.assert_array_equal(objective.score(colors), matrix.score)
        assert_gains(objective, matrix, barred | banned)


def assert_gains(objective, matrix, closed):
    table = objective_table(objective, matrix.colors)
    own = at_own_colors(table, matrix.colors)
    closed = closed | (matrix.colors == np.arange(objective.k)[:, None, None])
    savings = own - np.where(closed, 2**62, table).min(0)
    looked_at = own > -objective.weights.bias

    gains = matrix.gains()
    assert not gains[~looked_at].any()
    found = (gains.astype(object) - int(matrix.own_flag))[looked_at]
    can_move = ~closed.all(0)[looked_at]
    np.testing.assert_array_equal(found[can_move], savings[looked_at][can_move])
    assert (found[~can_move] < found[can_move].min(initial=0)).all()


@pytest.mark.parametrize("path", ["dense", "sparse"])
@pytest.mark.parametrize("weights", [[1], [1, 200], [-3, 2], [1, 2**24]], ids=str)
def test_the_table_widens_before_a_cost_wraps(path, weights):
    """The leaves of a star start spread over many colors, and then all take the same."""
    n, k = 400, 40
    star = vcolor.Graph.from_edges([(0, v) for v in range(1, n)], np.resize(weights, n - 1))
    with on_path(path):
        objective = coloring_objective(star, k)
        matrix = CostMatrix(objective, np.arange(n)[None] % k)
        for leaf in range(1, n):
            if leaf % SAFE_MOVES == 1:
                matrix.make_room()
            matrix.move(np.array([leaf]), np.array([leaf]), np.array([0]))
    assert not matrix.colors.any()
    assert_recounts(objective, matrix)
    assert_gains(objective, matrix, np.zeros(matrix.table.shape, bool))


@given(generators, st.sampled_from(list(WEIGHTS)), paths)
def test_a_bounded_matrix_scores_like_a_recount(rng, kind, path):
    with on_path(path):
        objective = bounded_objective(rng, kind)
        matrix = BoundedCostMatrix(objective, objective.random_population(3, rng))
    for _ in range(10):
        matrix.make_room()
        move_at_random(matrix, rng)
        within = np.ones(matrix.size, bool)
        for bound in objective.bounds:
            loads = bound.sizes @ (matrix.colors[..., None] == np.arange(objective.k))
            within &= ((bound.lower <= loads) & (loads <= bound.upper)).all(1)
        np.testing.assert_array_equal(matrix.score < INFEASIBLE, within)
        costs = model_cost(objective, matrix.colors)
        np.testing.assert_array_equal(matrix.score[within], costs[within])
        assert_marks_own_colors(objective, matrix)

        updated = matrix.table.copy()
        matrix.raise_prices(1.0)  # counts the loads and their prices afresh
        np.testing.assert_array_equal(matrix.table, updated)
        matrix.raise_prices(rng.uniform(0.5, 3, matrix.prices.shape))


def test_a_full_class_is_dearer_to_enter_and_an_overfull_one_pays_to_leave():
    objective = coloring_objective(vcolor.Graph(np.zeros((4, 4))), 3, capacity=2)
    matrix = BoundedCostMatrix(objective, np.array([[0, 0, 1, 2], [0, 0, 0, 1]]))
    assert costs_in(matrix)[0, 0, 3] > costs_in(matrix)[1, 0, 3]
    assert (matrix.gains() > matrix.own_flag).tolist() == [[0, 0, 0, 0], [1, 1, 1, 0]]
