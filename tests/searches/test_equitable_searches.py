"""The searches that only equitable colorings have."""

import numpy as np
import pytest
from coloring_reference import (
    applies,
    check_coloring,
    coloring_objective,
    cost_of,
    generators,
    graphs,
    meets,
    random_task,
)
from hypothesis import given
from hypothesis import strategies as st

import vcolor
from vcolor._objective import INFEASIBLE
from vcolor._scheduler import Budget
from vcolor._searches.reassignment import Reassignment
from vcolor._searches.rebalancing import Rebalancing


def searched(kind, objective, rng, moves):
    search, budget = kind(random_task(objective, rng)), Budget(max_moves=moves)
    search.start()
    while search.best.score and not search.finished and not budget.over:
        budget.pause_at = budget.work + 2000
        search.advance(budget)
    return search.best


@pytest.mark.parametrize(("kind", "moves"), [(Reassignment, 30), (Rebalancing, 1000)])
@given(graphs(fewest=2, most=14), st.integers(2, 7), generators)
def test_what_they_report_is_equitable_and_a_recount(kind, moves, graph, k, rng):
    best = searched(kind, coloring_objective(graph, k, equitable=True), rng, moves)
    if best.score < INFEASIBLE:
        assert meets(best.colors[None], k, equitable=True).all()
        assert best.score == cost_of(graph, best.colors)


def hubs(count, size, rng):
    """A clique of hubs, whose classes can be filled only with the right non-neighbors."""
    classes = np.arange(count * size) % count
    open_to = rng.random((count, count * size)) < 0.1
    matrix = np.zeros((count * size,) * 2, bool)
    matrix[:count] = ~open_to & (classes != np.arange(count)[:, None])
    matrix[:count, :count] = ~np.eye(count, dtype=bool)
    return vcolor.Graph(matrix | matrix.T)


def test_reassignment_fills_the_classes_of_hubs_in_a_few_rounds():
    rng = np.random.default_rng(0)
    graph = hubs(20, 10, rng)
    best = searched(Reassignment, coloring_objective(graph, 20, equitable=True), rng, 10)
    assert best.score == 0
    result = vcolor.color(graph, equitable=True, max_moves=5000, rng=0)
    check_coloring(graph, result, equitable=True)
    assert result.n_colors == 20


def test_a_plain_coloring_leads_to_an_equitable_one():
    objective = coloring_objective(vcolor.generators.gnp(80, 0.5, rng=0), 14, equitable=True)
    assert searched(Rebalancing, objective, np.random.default_rng(0), 10**6).score == 0


@pytest.mark.parametrize("kind", [Reassignment, Rebalancing])
def test_they_keep_out_of_other_constraints(kind):
    graph, fixed = vcolor.generators.queen(4), np.array([0] + [-1] * 15)
    assert applies(kind, coloring_objective(graph, 5, equitable=True))
    assert not applies(kind, coloring_objective(graph, 5, capacity=4))
    assert not applies(kind, coloring_objective(graph, 5, equitable=True, capacity=3))
    assert not applies(kind, coloring_objective(graph, 5, equitable=True, fixed=fixed))
