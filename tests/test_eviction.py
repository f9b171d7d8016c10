"""Weighted eviction only ever holds proper partial colorings."""

import numpy as np
from coloring_reference import generators, model_table, random_model, within_lists
from hypothesis import given
from hypothesis import strategies as st

from vcolor._methods.budget import Budget
from vcolor._search.eviction import Eviction, completed


@given(generators, st.sampled_from(["ones", "integer"]), st.integers(0, 300))
def test_the_placed_vertices_are_proper_and_within_their_lists(rng, kind, moves):
    model = random_model(rng, kind)
    eviction = Eviction(model, model.random_population(1, rng)[0], rng)
    at_first, budget = eviction.waiting, Budget(max_moves=moves)
    partial, waiting = eviction.run(model, rng, budget)

    placed = np.flatnonzero(partial < model.k)
    assert waiting == model.n - len(placed) <= min(at_first, eviction.waiting)
    assert not model_table(model, partial[None])[partial[placed], 0, placed].any()
    assert budget.moves <= moves
    whole = completed(model, partial)
    assert within_lists(model, whole)
    assert (whole < model.k).all()
    assert (whole == partial)[placed].all()
