"""An objective that the library has never seen is either honored or declined, on every path."""

from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, replace

import numpy as np
import pytest
from coloring_reference import (
    METHODS,
    all_colorings,
    cost_of,
    generators,
    graphs,
    lineup_of,
    meets,
    random_constraints,
)
from hypothesis import given
from hypothesis import strategies as st
from scipy.sparse.csgraph import connected_components

import vcolor
from vcolor._frequencies.smallest_span import SmallestSpan
from vcolor._goals.fewest_colors import FewestColors
from vcolor._goals.least_cost import LeastCost
from vcolor._objective import Conflicts, Constraints, Objective, Trait, Weights
from vcolor._portfolio.lineup import LINEUP
from vcolor._portfolio.problem import Problem
from vcolor._reductions.reduction import Reduction
from vcolor._scheduler import Search
from vcolor._solvers.call import Call

BOARD = vcolor.generators.queen(3)


class SumColoring(Conflicts):
    """Its parent's claims would be wrong of it, and it does not withdraw them itself."""

    def cost(self, colors):
        return 100 * super().cost(colors) + colors.sum(1)


class RandomRestarts(Search):
    needs = Trait.NONE

    def advance(self, meter):
        if meter.grant(1, 1, 100):
            colorings = self.objective.random_population(300, self.rng)
            self.keep(colorings[self.objective.score(colorings).argmin()], meter)


@dataclass(frozen=True, eq=False)
class Preferences(Objective):
    """Each vertex pays for its color too. The sum splits over the components."""

    prices: np.ndarray = None  # (n, k)
    cost_traits, least_cost = Trait.SEPARABLE, 0

    def cost(self, colors):
        own = self.prices[np.arange(self.n), colors].sum(1)
        return own + 5 * Conflicts(self.weights).cost(colors)

    def among(self, vertices):
        return replace(super().among(vertices), prices=self.prices[vertices])


class SquaredConflicts(Objective):
    cost_traits, least_cost = Trait.PROPER_IS_FREE, 0

    def cost(self, colors):
        return Conflicts(self.weights).cost(colors) ** 2


def weights_of(graph):
    return Weights(graph._layout())


def solve(goal, objective, *arguments, method="auto", workers=1, moves=30, **constraints):
    """The best coloring and its score, and the goal's bound."""
    call = Call(method, None, moves, 0, workers, None, False)
    goal = goal(
        Problem(objective, Constraints(**constraints), call.method), call.resources, *arguments
    )
    return call.solve(goal, None, lambda best: (*call.budget.best, goal.lower_bound), str)


@pytest.mark.parametrize("workers", [1, 2])
@given(graphs(2, 5), st.sets(st.sampled_from(["fixed", "allowed", "equitable"])), generators)
def test_a_new_search_minimizes_a_new_objective(workers, graph, names, rng):
    constraints = random_constraints(rng, graph.n_vertices, 3, names)
    colorings = all_colorings(graph.n_vertices, 3)
    colorings = colorings[meets(colorings, 3, **constraints)]
    if not len(colorings):
        return
    with lineup_of([*LINEUP, RandomRestarts]), ThreadPoolExecutor(2) as threads:
        options = {"workers": threads if workers > 1 else 1, **constraints}
        colors, score, _ = solve(LeastCost, SumColoring(weights_of(graph)), 3, **options)
    assert meets(colors, 3, **constraints).all()
    least = (100 * cost_of(graph, colorings) + colorings.sum(1)).min()
    assert score == 100 * cost_of(graph, colors) + colors.sum() == least


@pytest.mark.parametrize("kind", LINEUP)
def test_no_search_of_the_library_takes_an_unknown_cost(kind):
    with lineup_of([kind]), pytest.raises(TypeError, match="no search can minimize SumColoring"):
        solve(LeastCost, SumColoring(weights_of(BOARD)), 5)


@pytest.mark.parametrize("method", [name for name in METHODS if name != "auto"])
def test_the_papers_methods_decline_it(method):
    with pytest.raises(TypeError, match=r"cannot minimize SumColoring.*EDGE_SUM"):
        solve(LeastCost, SumColoring(weights_of(BOARD)), 5, method=METHODS[method])


@pytest.mark.parametrize(("goal", "arguments"), [(FewestColors, ()), (SmallestSpan, (None,))])
def test_the_descents_over_k_decline_it(goal, arguments):
    with pytest.raises(TypeError, match=f"{goal.__name__} cannot minimize SumColoring"):
        solve(goal, SumColoring(weights_of(BOARD)), *arguments)


@given(graphs(1, 9), st.booleans(), generators)
def test_no_reduction_touches_it(graph, only_proper, rng):
    constraints = Constraints(**random_constraints(rng, graph.n_vertices, 3, ["fixed"]))
    objective = constraints.imposed_on(SumColoring(weights_of(graph)), 3)
    reduction = Reduction(objective, only_proper=only_proper, thorough=True)
    assert [part.objective for part in reduction.parts] == [objective]


@given(graphs(1, 7), generators)
def test_a_separable_cost_is_split_with_its_own_data_and_not_peeled(graph, rng):
    objective = Preferences(
        weights_of(graph), 3, prices=rng.integers(9, size=(graph.n_vertices, 3))
    )
    reduction, pieces = Reduction(objective, only_proper=True, thorough=True), []
    for _, part in reduction.parts:
        colorings = all_colorings(part.n, 3)
        pieces.append(colorings[part.score(colorings).argmin()])
    assert len(pieces) == connected_components(graph.adjacency)[0]
    least = objective.score(all_colorings(graph.n_vertices, 3)).min()
    assert objective.score(reduction.whole(pieces)[None])[0] == least


def test_a_cost_from_a_mixin_withdraws_the_traits_too():
    class Doubled:
        def cost(self, colors):
            return 2 * super().cost(colors) + 1

    class Mixed(Doubled, Conflicts):
        pass

    objective = Mixed(weights_of(BOARD), 5)
    assert objective.traits == Trait.NO_LISTS | Trait.NO_BOUNDS
    assert objective.floor < 0


def test_data_that_would_not_follow_the_vertices_keeps_the_graph_whole():
    class Forgetful(Preferences):
        among = Objective.among

    objective = Forgetful(weights_of(vcolor.Graph(np.zeros((4, 4)))), 3, prices=np.eye(4, 3))
    assert [part.objective for part in Reduction(objective, thorough=True).parts] == [objective]


def test_a_cost_in_floats_is_refused_and_not_rounded():
    objective = Preferences(weights_of(BOARD), 5, prices=np.full((9, 5), 0.01))
    with lineup_of([RandomRestarts]), pytest.raises(TypeError, match="float64"):
        solve(LeastCost, objective, 5)


def test_exact_searches_alone_are_not_taken_for_a_lack_of_memory():
    with pytest.raises(TypeError, match="no search can minimize SquaredConflicts"):
        solve(LeastCost, SquaredConflicts(weights_of(vcolor.generators.queen(6))), 7)


def test_a_declared_trait_brings_the_searches_that_need_it():
    """Backtracking proves that the Groetzsch graph needs four colors, whatever a conflict costs."""
    objective = SquaredConflicts(weights_of(vcolor.generators.mycielski(3)))
    with lineup_of([RandomRestarts, *LINEUP]):
        colors, score, bound = solve(FewestColors, objective, moves=10**5)
    assert (colors.max() + 1, score, bound, objective.cost(colors[None])[0]) == (4, 4, 4, 0)
