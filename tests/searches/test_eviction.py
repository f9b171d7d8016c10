"""Weighted eviction only ever holds proper partial colorings."""

from collections import deque

import numpy as np
from coloring_reference import (
    cost_of,
    generators,
    graphs,
    objective_table,
    plain_objective,
    random_objective,
    random_task,
    within_lists,
)
from hypothesis import given
from hypothesis import strategies as st

import vcolor
from vcolor._frequencies.channels import channel_objective
from vcolor._local_search.bans import completed
from vcolor._objective import Constraints
from vcolor._portfolio.problem import conflicts_of
from vcolor._scheduler import Budget
from vcolor._searches.eviction import Eviction


def started(objective, rng):
    eviction = Eviction(random_task(objective, rng))
    eviction.start()
    return eviction


@given(generators, st.sampled_from(["ones", "integer"]), st.integers(0, 300))
def test_the_placed_vertices_are_proper_and_within_their_lists(rng, kind, moves):
    objective = random_objective(rng, kind)
    eviction = started(objective, rng)
    at_first, budget = len(eviction._queue), Budget(max_moves=moves)
    partial, waiting = eviction._evict(budget)

    placed = np.flatnonzero(partial < objective.k)
    assert waiting == objective.n - len(placed) <= min(at_first, len(eviction._queue))
    assert not objective_table(objective, partial[None])[partial[placed], 0, placed].any()
    assert budget.moves <= moves
    whole = completed(objective, partial)
    assert within_lists(objective, whole)
    assert (whole < objective.k).all()
    assert (whole == partial)[placed].all()


def evicted(objective, rng):
    eviction = started(objective, rng)
    partial, waiting = eviction._evict(Budget(max_moves=200))
    placed = partial < objective.k
    assert waiting == np.count_nonzero(~placed)
    return partial, placed


@given(graphs(fewest=1, most=12), generators, st.integers(1, 5), st.booleans())
def test_no_class_outgrows_its_bound(graph, rng, k, equitable):
    n = graph.n_vertices
    sizes = np.ones(n) if equitable else rng.integers(1, 5, n).astype(float)
    capacity = np.array(-(-n // k) if equitable else rng.integers(4, 12), float)
    constraints = Constraints(capacity=capacity, sizes=sizes, equitable=equitable)
    partial, placed = evicted(constraints.imposed_on(conflicts_of(graph), k), rng)

    loads = np.bincount(partial[placed], sizes[placed], k)
    assert (loads <= capacity).all()
    assert not equitable or np.count_nonzero(loads > n // k) <= n % k
    assert cost_of(graph, np.where(placed, partial, k + np.arange(n))) == 0


@given(graphs(fewest=1, most=10, kinds=("with zeros",)), generators, st.integers(1, 9))
def test_the_placed_carriers_keep_their_separations(graph, rng, n_channels):
    channels = np.sort(rng.choice(12, n_channels, replace=False))
    problem = vcolor.FrequencyProblem(channels, separation=2 * graph.adjacency)
    objective, color_of, _ = channel_objective(problem.channels, problem._pairs, problem.allowed)
    partial, placed = evicted(objective, rng)

    plan = channels[color_of.searchsorted(partial[placed])]
    separation = problem.separation.toarray()[placed][:, placed]
    assert (np.abs(plan[:, None] - plan) >= separation).all()
    assert np.isin(completed(objective, partial), color_of).all()


def test_a_vertex_with_somewhere_else_to_go_weighs_less():
    """On a cycle with two colors, 0 has none and 3, whose neighbors still wait, has one."""
    cycle = vcolor.Graph.from_edges([(v, (v + 1) % 6) for v in range(6)])
    eviction = started(plain_objective(cycle, 2), np.random.default_rng(0))
    eviction._colors[:], eviction._queue = [2, 1, 2, 2, 2, 1], deque([0, 3])
    eviction._chains_due = np.inf
    eviction._evict(Budget(max_moves=2))
    assert eviction._weight[0] > 1 > 10 * eviction._weight[3]
