"""A search that the library has never seen joins by one line, with its colorings and proofs."""

from concurrent.futures import ThreadPoolExecutor
from unittest import mock

import numpy as np
import pytest
from coloring_reference import (
    all_colorings,
    check_coloring,
    check_k_coloring,
    cost_of,
    generators,
    graphs,
    lineup_of,
    meets,
)
from hypothesis import given
from hypothesis import strategies as st
from scipy import sparse

import vcolor
from vcolor._goals.goal import Goal
from vcolor._objective import INFEASIBLE, Trait
from vcolor._portfolio.lineup import LINEUP
from vcolor._scheduler import Proof, Scored, Search
from vcolor._searches.exact import ExactSearch
from vcolor._searches.genetic import TABLE_BYTES
from vcolor._searches.tabu_hybrid import TabuHybrid

GROETZSCH = vcolor.generators.mycielski(3)  # needs 4 colors, and has no triangle
HEURISTICS = [kind for kind in LINEUP if not issubclass(kind, ExactSearch)]
PROVED = "the lower bound was met: proved by brute force"


class BruteForce(Search):
    needs = Trait.SAME_COLOR
    head_start = 10**9

    @classmethod
    def suits(cls, objective):
        return objective.k**objective.n < 200_000

    def advance(self, budget):
        objective = self.objective
        if budget.grant(1, 1, 100):
            colorings = all_colorings(objective.n, objective.k)
            allowed = None if objective.allowed is None else objective.allowed.T
            colorings = colorings[meets(colorings, objective.k, allowed=allowed)]
            scores = objective.score(colorings)
            self.best = Scored(colorings[scores.argmin()], int(scores.min()))
            u, v = sparse.triu(objective.graph.matrix()).nonzero()
            conflicts = (colorings[:, u] == colorings[:, v]).sum(1)
            fewest = int(conflicts[scores < INFEASIBLE].min(initial=len(u) + 1))
            self.proof = Proof("brute force", conflicts=fewest)
            self.finished = True


class GivesUp(BruteForce):
    def advance(self, budget):
        assert not self.finished
        self.finished = True


class OnLargerGraphs(TabuHybrid):
    @classmethod
    def suits(cls, objective):
        return objective.n > 11


def joined_by(search, others=HEURISTICS):
    return lineup_of([*others, search])


@pytest.mark.parametrize("workers", [1, 2])
def test_a_proof_ends_the_descent_over_k(workers):
    with joined_by(BruteForce), ThreadPoolExecutor(2) as threads:
        workers = threads if workers > 1 else 1
        result = vcolor.color(GROETZSCH, workers=workers, max_moves=10**5, rng=0)
    assert (result.n_colors, result.optimal) == (4, True)
    assert result.message == PROVED


def test_the_proofs_of_separate_parts_add_up(monkeypatch):
    monkeypatch.setattr("vcolor._reductions.reduction._SMALLEST_PART", 1)
    twins = vcolor.Graph(sparse.block_diag([GROETZSCH.adjacency] * 2))
    with joined_by(BruteForce):
        result = vcolor.k_color(twins, 3, max_moves=10**5, rng=0)
    assert (result.cost, result.lower_bound, result.message) == (2, 2, PROVED)


@given(graphs(fewest=3, most=7, kinds=("ones", "integer", "signed")), st.booleans(), generators)
def test_a_proof_never_overstates_the_least_cost(graph, with_lists, rng):
    n, k = graph.n_vertices, 3
    allowed = rng.random((n, k)) < (0.5 if with_lists else 1)
    allowed[np.arange(n), rng.integers(k, size=n)] = True
    colorings = all_colorings(n, k)
    least = cost_of(graph, colorings[meets(colorings, k, allowed=allowed)], weighted=True).min()
    with joined_by(BruteForce):
        result = vcolor.k_color(graph, k, weighted=True, allowed=allowed, max_moves=300, rng=rng)
    check_k_coloring(graph, k, result, weighted=True, allowed=allowed)
    assert result.lower_bound <= least <= result.cost


def test_a_proof_on_narrowed_lists_counts_as_one_conflict():
    """Vertex 1 is kept from the color of vertex 0, in which it would mend both triangles."""
    edges = [(0, 1), (1, 2), (1, 3), (2, 3), (1, 4), (1, 5), (4, 5)]
    graph, allowed = vcolor.Graph.from_edges(edges), np.tile([False, True, True], (6, 1))
    allowed[:2] = [[True, False, False], [True, True, True]]
    start = [0, 1, 1, 1, 1, 1]
    with joined_by(BruteForce):
        result = vcolor.k_color(graph, 3, allowed=allowed, initial=start, max_moves=3000, rng=0)
    assert (result.cost, result.lower_bound) == (1, 1)


def test_a_proof_at_one_equitable_k_leaves_smaller_ones_open():
    """K(3,3) has equitable colorings with 2 and with 4 colors, and none with 3."""
    graph = vcolor.Graph.from_edges([(u, v) for u in range(3) for v in range(3, 6)])
    four = [np.array([0, 0, 1, 2, 2, 3])]
    with joined_by(BruteForce), mock.patch.object(Goal, "_greedy_colorings", return_value=four):
        result = vcolor.color(graph, equitable=True, max_moves=10**4, rng=0)
    check_coloring(graph, result, equitable=True)
    assert (result.n_colors, result.optimal) == (2, True)


def test_a_finished_search_leaves_the_turns_to_the_others():
    with joined_by(GivesUp):
        result = vcolor.color(GROETZSCH, max_moves=500, rng=0)
    assert (result.message, result.optimal) == ("max_moves was reached", False)


def test_a_head_start_that_ends_is_not_left_to_the_exact_searches():
    class GivesUpOnAny(GivesUp):
        suits = Search.suits

    graph = vcolor.generators.gnp(125, 0.5, rng=0)
    with joined_by(GivesUpOnAny, others=LINEUP):
        assert vcolor.k_color(graph, 19, max_moves=20_000, rng=0).proper


@pytest.mark.parametrize("k", [5, 12])
@pytest.mark.parametrize("kinds", [{}, {"equitable"}, {"capacity"}, {"equitable", "capacity"}])
def test_a_problem_is_searched_if_one_member_fits(monkeypatch, k, kinds):
    for module in ("annealing", "tabu_hybrid"):
        monkeypatch.setattr(f"vcolor._searches.{module}.member_bytes", lambda _: TABLE_BYTES)
    bounds = {"equitable": "equitable" in kinds}
    if "capacity" in kinds:
        bounds |= {"capacity": 60, "sizes": 1 + np.arange(80) % 3}
    graph = vcolor.generators.gnp(80, 0.5, rng=0)
    result = vcolor.k_color(graph, k, max_moves=300, rng=0, **bounds)
    assert result.moves
    assert result.cost == cost_of(graph, result.colors)


def test_a_call_ends_when_no_search_is_left():
    with joined_by(GivesUp, others=[]):
        result = vcolor.color(GROETZSCH, max_moves=500, rng=0)
    assert (result.message, result.optimal) == ("every search has finished", False)


def test_a_part_with_no_search_left_does_not_stop_the_others(monkeypatch):
    monkeypatch.setattr("vcolor._reductions.reduction._SMALLEST_PART", 1)
    graph = sparse.block_diag([GROETZSCH.adjacency, vcolor.generators.queen(6).adjacency])
    with joined_by(BruteForce, others=[OnLargerGraphs]):
        result = vcolor.k_color(graph, 3, max_moves=2000, rng=0)
    assert result.message == "max_moves was reached"


def test_a_given_k_ends_when_no_search_is_left():
    with joined_by(GivesUp, others=[]):
        result = vcolor.k_color(GROETZSCH, 3, max_moves=500, rng=0)
    assert (result.message, result.optimal) == ("every search has finished", False)
