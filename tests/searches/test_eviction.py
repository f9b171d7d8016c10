"""Weighted eviction only ever holds proper partial colorings."""

import numpy as np
from coloring_reference import cost_of, generators, graphs, model_table, random_model, within_lists
from hypothesis import given
from hypothesis import strategies as st

import vcolor
from vcolor._frequencies.channels import channel_model
from vcolor._local_search.bans import completed
from vcolor._objective.constraints import Constraints
from vcolor._objective.weights import Weights
from vcolor._scheduler.budget import Budget
from vcolor._searches.eviction import Eviction
from vcolor._searches.search import Task


def started(model, rng):
    eviction = Eviction(Task(model, rng))
    eviction.start(model.random_population(1, rng))
    return eviction


@given(generators, st.sampled_from(["ones", "integer"]), st.integers(0, 300))
def test_the_placed_vertices_are_proper_and_within_their_lists(rng, kind, moves):
    model = random_model(rng, kind)
    eviction = started(model, rng)
    at_first, budget = len(eviction._queue), Budget(max_moves=moves)
    partial, waiting = eviction._evict(budget)

    placed = np.flatnonzero(partial < model.k)
    assert waiting == model.n - len(placed) <= min(at_first, len(eviction._queue))
    assert not model_table(model, partial[None])[partial[placed], 0, placed].any()
    assert budget.moves <= moves
    whole = completed(model, partial)
    assert within_lists(model, whole)
    assert (whole < model.k).all()
    assert (whole == partial)[placed].all()


def evicted(model, rng):
    eviction = started(model, rng)
    partial, waiting = eviction._evict(Budget(max_moves=200))
    placed = partial < model.k
    assert waiting == np.count_nonzero(~placed)
    return partial, placed


@given(graphs(fewest=1, most=12), generators, st.integers(1, 5), st.booleans())
def test_no_class_outgrows_its_bound(graph, rng, k, equitable):
    n = graph.n_vertices
    sizes = np.ones(n) if equitable else rng.integers(1, 5, n).astype(float)
    capacity = np.array(-(-n // k) if equitable else rng.integers(4, 12), float)
    constraints = Constraints(capacity=capacity, sizes=sizes, equitable=equitable)
    partial, placed = evicted(constraints.model(Weights(graph._indptr, graph._indices), k), rng)

    loads = np.bincount(partial[placed], sizes[placed], k)
    assert (loads <= capacity).all()
    assert not equitable or np.count_nonzero(loads > n // k) <= n % k
    assert cost_of(graph, np.where(placed, partial, k + np.arange(n))) == 0


@given(graphs(fewest=1, most=10, kinds=("with zeros",)), generators, st.integers(1, 9))
def test_the_placed_carriers_keep_their_separations(graph, rng, n_channels):
    channels = np.sort(rng.choice(12, n_channels, replace=False))
    problem = vcolor.FrequencyProblem(channels, separation=2 * graph.adjacency)
    model, color_of, _ = channel_model(problem.channels, problem._pairs, problem.allowed)
    partial, placed = evicted(model, rng)

    plan = channels[color_of.searchsorted(partial[placed])]
    separation = problem.separation.toarray()[placed][:, placed]
    assert (np.abs(plan[:, None] - plan) >= separation).all()
    assert np.isin(completed(model, partial), color_of).all()
