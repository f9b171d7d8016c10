"""The engines that move many vertices at once: sweeps and filtering."""

import numpy as np
import pytest
from coloring_reference import (
    WEIGHTS,
    bounded_model,
    generators,
    model_cost,
    model_table,
    random_model,
    within_lists,
)
from hypothesis import given
from hypothesis import strategies as st

from vcolor._local_search.metropolis import Metropolis
from vcolor._local_search.sweeps import Sweeper
from vcolor._local_search.walk import Walk

kinds = st.sampled_from(list(WEIGHTS))


def open_costs(model, colors):
    """(k, n) for the first member, with inf where a color is not allowed."""
    table = model_table(model, colors)[:, 0].astype(float)
    return table if model.allowed is None else np.where(model.allowed, table, np.inf)


@given(generators, kinds, st.integers(1, 5))
def test_a_sweeper_sees_the_costs_of_a_recount(rng, kind, size):
    model = random_model(rng, kind)
    starts = model.random_population(size, rng)
    sweeper = Sweeper(model, starts, rng)
    np.testing.assert_array_equal(sweeper.colors, starts)
    sweeper.heat(model.weights.typical)
    assert within_lists(model, sweeper.colors)
    expected = open_costs(model, sweeper.colors) + model.weights.bias
    assert sorted(sweeper.sample_costs(model.n).T.tolist()) == sorted(expected.T.tolist())


@given(generators, kinds, st.integers(1, 5), st.booleans())
def test_an_exact_sweep_never_raises_the_cost(rng, kind, size, sideways):
    model = random_model(rng, kind)
    starts = model.random_population(size, rng)
    sweeper = Sweeper(model, starts, rng)
    sweeper.descend(sideways)
    assert within_lists(model, sweeper.colors)
    saved = model_cost(model, starts) - model_cost(model, sweeper.colors)
    assert (saved >= 0).all()
    assert sideways or (sweeper.colors == starts)[saved == 0].all()


@given(generators, kinds)
def test_sweeps_take_no_class_further_out_of_bounds(rng, kind):
    model = bounded_model(rng, kind)
    sweeper = Sweeper(model, model.random_population(3, rng), rng)
    for turn in range(4):
        before = model.excess(sweeper.colors)
        if turn % 2:
            sweeper.descend(sideways=True)
        else:
            sweeper.heat(model.weights.typical)
        after = model.excess(sweeper.colors)
        assert (after <= before + 1e-9).all()
        assert sweeper.excess == pytest.approx(after.sum())
        assert within_lists(model, sweeper.colors)


@given(generators, st.sampled_from([*WEIGHTS, "channels", "channels", "channels"]))
def test_a_filter_keeps_its_table_equal_to_a_fresh_one(rng, kind):
    model = random_model(rng, kind)
    walk, price = Walk(model.random_population(2, rng)), model.weights.typical
    engine = Metropolis(model, walk, rng, price)
    for temperature in (price, price / 100):
        engine.heat(temperature)
        assert within_lists(model, engine.colors)
    walk.colors = engine.colors
    costs = engine.sample_costs(model.n)
    rounding = 1e-4 * model.weights.ceiling
    fresh = Metropolis(model, walk, rng, price).sample_costs(model.n)
    np.testing.assert_allclose(costs, fresh, atol=rounding)
    if not model.weights.hard:
        np.testing.assert_allclose(costs, open_costs(model, engine.colors), atol=rounding)
