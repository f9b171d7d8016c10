"""The engines that move many vertices at once: sweeps and filtering."""

import numpy as np
import pytest
from coloring_reference import (
    WEIGHTS,
    bounded_objective,
    generators,
    model_cost,
    objective_table,
    random_objective,
    within_lists,
)
from hypothesis import given
from hypothesis import strategies as st

from vcolor._local_search.metropolis import Metropolis
from vcolor._local_search.sweeps import Sweeper
from vcolor._local_search.walk import Walk

kinds = st.sampled_from(list(WEIGHTS))


def open_costs(objective, colors):
    """(k, n) for the first member, with inf where a color is not allowed."""
    table = objective_table(objective, colors)[:, 0].astype(float)
    return table if objective.allowed is None else np.where(objective.allowed, table, np.inf)


@given(generators, kinds, st.integers(1, 5))
def test_a_sweeper_sees_the_costs_of_a_recount(rng, kind, size):
    objective = random_objective(rng, kind)
    starts = objective.random_population(size, rng)
    sweeper = Sweeper(Walk(objective, starts, rng))
    np.testing.assert_array_equal(sweeper.colors, starts)
    sweeper.heat(objective.weights.typical)
    assert within_lists(objective, sweeper.colors)
    expected = open_costs(objective, sweeper.colors) + objective.weights.bias
    assert sorted(sweeper.sample_costs(objective.n).T.tolist()) == sorted(expected.T.tolist())


@given(generators, kinds, st.integers(1, 5), st.booleans())
def test_an_exact_sweep_never_raises_the_cost(rng, kind, size, sideways):
    objective = random_objective(rng, kind)
    starts = objective.random_population(size, rng)
    sweeper = Sweeper(Walk(objective, starts, rng))
    sweeper.descend(sideways)
    assert within_lists(objective, sweeper.colors)
    saved = model_cost(objective, starts) - model_cost(objective, sweeper.colors)
    assert (saved >= 0).all()
    assert sideways or (sweeper.colors == starts)[saved == 0].all()


@given(generators, kinds)
def test_sweeps_take_no_class_further_out_of_bounds(rng, kind):
    objective = bounded_objective(rng, kind)
    sweeper = Sweeper(Walk(objective, objective.random_population(3, rng), rng))
    for turn in range(4):
        before = objective.excess(sweeper.colors)
        if turn % 2:
            sweeper.descend(sideways=True)
        else:
            sweeper.heat(objective.weights.typical)
        after = objective.excess(sweeper.colors)
        assert (after <= before + 1e-9).all()
        assert sweeper.excess == pytest.approx(after.sum())
        assert within_lists(objective, sweeper.colors)


@given(generators, st.sampled_from([*WEIGHTS, "channels", "channels", "channels"]))
def test_a_filter_keeps_its_table_equal_to_a_fresh_one(rng, kind):
    objective = random_objective(rng, kind)
    walk, price = (
        Walk(objective, objective.random_population(2, rng), rng),
        objective.weights.typical,
    )
    engine = Metropolis(walk, price)
    for temperature in (price, price / 100):
        engine.heat(temperature)
        assert within_lists(objective, engine.colors)
    walk.colors = engine.colors
    costs = engine.sample_costs(objective.n)
    rounding = 1e-4 * objective.weights.ceiling
    fresh = Metropolis(walk, price).sample_costs(objective.n)
    np.testing.assert_allclose(costs, fresh, atol=rounding)
    if not objective.weights.hard:
        np.testing.assert_allclose(costs, open_costs(objective, engine.colors), atol=rounding)
