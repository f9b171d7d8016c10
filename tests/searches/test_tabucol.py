"""Tabu search on one coloring."""

import pickle

import numpy as np
from coloring_reference import (
    at_own_colors,
    generators,
    model_cost,
    objective_table,
    plain_objective,
    random_objective,
    within_lists,
)
from hypothesis import given

import vcolor
from vcolor._scheduler import Meter, Task
from vcolor._searches.tabucol import TabuCol


@given(generators)
def test_the_first_move_is_a_best_one_and_later_ones_keep_to_the_lists(rng):
    objective = random_objective(rng, "ones")
    start = objective.random_population(1, rng)
    table = objective_table(objective, start)
    own = at_own_colors(table, start)
    open_ = (own > 0) & (np.arange(objective.k)[:, None, None] != start)
    open_ &= True if objective.allowed is None else objective.allowed[:, None]
    trajectory = TabuCol(Task(objective, rng, start))
    trajectory.start()
    trajectory.advance(Meter(max_moves=1))
    change = model_cost(objective, trajectory.colors[None]) - model_cost(objective, start)
    assert change == ((table - own)[open_].min() if open_.any() else 0)

    for _ in range(3):
        trajectory.advance(Meter(max_moves=40))
        assert within_lists(objective, np.array([trajectory.best.colors, trajectory.colors]))
        trajectory = pickle.loads(pickle.dumps(trajectory))


def test_it_stops_at_a_proper_coloring():
    objective, meter = plain_objective(vcolor.generators.queen(7), 8), Meter(max_moves=10**6)
    search = TabuCol(Task(objective, np.random.default_rng(0), np.zeros((1, 49), int)))
    search.start()
    search.advance(meter)
    assert model_cost(objective, search.best.colors[None]) == 0
    assert meter.moves < 10**5
