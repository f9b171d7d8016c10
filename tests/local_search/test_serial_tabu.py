"""Tabu search on one coloring."""

import pickle

import numpy as np
from coloring_reference import (
    at_own_colors,
    generators,
    model_cost,
    model_table,
    plain_model,
    random_model,
    within_lists,
)
from hypothesis import given

import vcolor
from vcolor._local_search.serial_tabu import SerialTabu
from vcolor._scheduler.meter import Meter


@given(generators)
def test_the_first_move_is_a_best_one_and_later_ones_keep_to_the_lists(rng):
    model = random_model(rng, "ones")
    start = model.random_population(1, rng)
    table = model_table(model, start)
    own = at_own_colors(table, start)
    open_ = (own > 0) & (np.arange(model.k)[:, None, None] != start)
    open_ &= True if model.allowed is None else model.allowed[:, None]
    trajectory = SerialTabu(start[0])
    trajectory.run(model, rng, Meter(max_moves=1))
    change = model_cost(model, trajectory.colors[None]) - model_cost(model, start)
    assert change == ((table - own)[open_].min() if open_.any() else 0)

    for _ in range(3):
        best = trajectory.run(model, rng, Meter(max_moves=40))
        assert within_lists(model, np.array([best, trajectory.colors]))
        trajectory = pickle.loads(pickle.dumps(trajectory))


def test_it_stops_at_a_proper_coloring():
    model, meter = plain_model(vcolor.generators.queen(7), 8), Meter(max_moves=10**6)
    best = SerialTabu(np.zeros(49, int)).run(model, np.random.default_rng(0), meter)
    assert model_cost(model, best[None]) == 0
    assert meter.moves < 10**5
