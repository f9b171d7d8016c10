"""The best proper coloring, against brute force, and the arguments that state its cost."""

import pickle
import warnings
from concurrent.futures import ThreadPoolExecutor
from fractions import Fraction

import numpy as np
import pandas as pd
import pytest
from coloring_reference import (
    WEIGHTS,
    all_colorings,
    assert_same_run,
    cost_of,
    generators,
    graphs,
    meets,
    priced,
    random_constraints,
    random_graph,
    random_terms,
)
from hypothesis import given, settings
from hypothesis import strategies as st

import vcolor
from vcolor._arguments.cost_terms import CostTerms
from vcolor._exact.cost_beam import CostBeam

TRIANGLE = vcolor.Graph.from_edges([("art", "law", 30), ("law", "math", 5), ("art", "math", 1)])
constraint_names = st.sets(
    st.sampled_from(["fixed", "allowed", "capacity", "capacities", "sizes", "equitable"]),
    max_size=3,
)


@settings(max_examples=300)
@given(graphs(0, 7, kinds=WEIGHTS), st.integers(1, 4), constraint_names, generators)
def test_a_small_problem_gets_the_least_cost_and_its_proof(graph, k, names, rng):
    n = graph.n_vertices
    terms, constraints = random_terms(rng, n, k), random_constraints(rng, n, k, names)
    colorings = all_colorings(n, k)
    valid = colorings[(cost_of(graph, colorings) == 0) & meets(colorings, k, **constraints)]
    if not len(valid):
        with pytest.raises(ValueError, match=r"proved|capacity|fixed to"):
            vcolor.min_cost_color(graph, k, rng=rng, **terms, **constraints)
        return
    result = vcolor.min_cost_color(graph, k, rng=rng, **terms, **constraints)
    assert result.proper and result.optimal and result.lower_bound == result.cost
    assert (result.population[:, None] == valid).all(2).any(1).all()
    assert result.cost == pytest.approx(priced(graph, result.colors, k, **terms), 1e-13, 1e-13)
    assert result.cost == pytest.approx(priced(graph, valid, k, **terms).min(), 1e-13, 1e-13)


@given(constraint_names, st.sampled_from([0, 300, 5000]), generators)
def test_any_budget_gives_a_valid_coloring_and_a_true_bound(names, moves, rng):
    n, k, planted = 40, 6, rng.permutation(40) % 6
    upper = np.triu(rng.random((n, n)) < 0.15) & (planted[:, None] != planted)
    graph = vcolor.Graph(upper * rng.integers(1, 9, (n, n)))
    terms, constraints = random_terms(rng, n, k), random_constraints(rng, n, k, names)
    if not meets(planted, k, **constraints).all():
        constraints = {"equitable": True}
    result = vcolor.min_cost_color(
        graph, k, initial=planted, max_moves=moves, rng=rng, **terms, **constraints
    )
    assert not cost_of(graph, result.population).any()
    assert meets(result.population, k, **constraints).all()
    assert result.cost == pytest.approx(priced(graph, result.colors, k, **terms))
    assert result.lower_bound <= result.cost <= priced(graph, planted, k, **terms) + 1e-9
    assert result.moves <= moves


@given(generators)
def test_a_replan_that_moves_few_vertices_is_proved(rng):
    graph = random_graph(rng, 150, 0.1)
    old = vcolor.k_color(graph, 9, rng=rng).colors
    clashing = np.argwhere(np.triu(old[:, None] == old, 1))
    matrix = graph.adjacency.toarray()
    matrix[tuple(rng.choice(clashing, 3, replace=False).T)] = 1
    result = vcolor.min_cost_color(matrix, 9, keep=old, rng=rng)
    assert result.optimal and 1 <= result.cost == (result.colors != old).sum() <= 6


def test_the_sum_coloring_of_myciel6_is_the_best_known():
    graph = vcolor.generators.mycielski(6)
    assert vcolor.min_cost_color(graph, 8, color_costs=range(1, 9), rng=0).cost == 189


@pytest.mark.parametrize("scale", [2.0**-900, 2.0**-30, 2.0**40, 2.0**900])
def test_the_unit_of_the_costs_does_not_matter(scale):
    graph = random_graph(np.random.default_rng(0), 40, 0.3, "integer")
    plain, scaled = (
        vcolor.min_cost_color(
            graph, 9, proximity=np.array([4, 2, 1]) * unit, max_moves=20_000, rng=0
        )
        for unit in (1, scale)
    )
    assert scaled.colors.tolist() == plain.colors.tolist()
    assert scaled.cost == plain.cost * scale


def test_a_vast_cost_gives_a_warning_and_no_false_proof():
    costs = {"art": [0, 1e30, 1e30], "law": [0, 2e-9, 1e-9], "math": [0, 1e-9, 3e-9]}
    with pytest.warns(UserWarning, match="cannot see those of 1e-09.*allowed"):
        result = vcolor.min_cost_color(TRIANGLE, 3, color_costs=costs, rng=0)
    assert (result.colors.tolist(), result.cost, result.optimal) == ([0, 2, 1], 2e-9, True)


def test_integer_costs_do_not_wrap():
    graph = vcolor.Graph.from_edges([(0, 1)], [2**40 + 1])
    assert vcolor.min_cost_color(graph, 2, proximity=[2**40 + 1]).cost == (2**40 + 1) ** 2


def test_an_edge_of_weight_zero_is_still_an_edge():
    graph = vcolor.Graph.from_edges([(0, 1)], [0])
    assert vcolor.min_cost_color(graph, 2, proximity=[1], color_costs=[0, 5]).cost == 5


@pytest.mark.parametrize(
    "costs",
    [
        [[0, 0, 1], [5, 9, 0], [0, 3, 0]],
        {"law": [5, 9, 0], "math": {1: 3}, "art": pd.Series({2: Fraction(1)})},
        pd.DataFrame({2: [0, 0, 1], 0: [0, 5, 0], 1: [3, 9, 0]}, ["math", "law", "art"]),
        pd.Series({"math": [0, 3, 0], "law": (5, 9, 0)}),
    ],
)
def test_color_costs_go_by_label(costs):
    result = vcolor.min_cost_color(TRIANGLE, 3, color_costs=costs)
    assert (result.to_dict(), result.cost) == ({"art": 1, "law": 2, "math": 0}, 0)


@pytest.mark.parametrize("costs", [[7, 0, 1, 2], {0: 7, 3: 2, 2: 1}, pd.Series([7, 0, 1, 2])])
def test_color_costs_may_be_the_same_for_all(costs):
    assert vcolor.min_cost_color(TRIANGLE, 4, color_costs=costs).cost == 3


@pytest.mark.parametrize("kind", [dict, pd.Series])
def test_an_old_plan_may_be_out_of_date(kind):
    old = kind({"latin": 0, "law": 7, "art": 1, "math": 2})
    with warnings.catch_warnings(record=True) as told:
        warnings.simplefilter("always")
        result = vcolor.min_cost_color(TRIANGLE, 3, keep=old, move_cost={"law": 4})
    assert (result.to_dict(), result.cost) == ({"art": 1, "law": 0, "math": 2}, 4)
    assert [str(each.message) for each in told] == [
        "keep has 1 label that the graph lacks, now dropped: 'latin'",
        "keep has 1 label with a color of 3 or more, which must move: 'law'",
    ]


def test_an_earlier_result_is_a_plan_to_keep():
    first = vcolor.min_cost_color(TRIANGLE, 5, proximity=[4, 1], rng=0)
    again = vcolor.min_cost_color(TRIANGLE, 5, keep=pickle.loads(pickle.dumps(first)))
    assert (again.to_dict(), again.cost) == (first.to_dict(), 0)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"proximity": np.ones((2, 2))}, r"shape \(3, 3\), not \(2, 2\)"),
        ({"proximity": 3}, "a list of costs by distance"),
        ({"proximity": np.triu(np.ones((3, 3)))}, r"symmetric, but has 1.0 at \[0, 1\]"),
        ({"proximity": [1, np.nan]}, "proximity must be finite, but has nan"),
        ({"proximity": "16,8"}, "proximity must be numeric"),
        ({"proximity": [1e308]}, "more than a float can hold"),
        ({"color_costs": [1, 2]}, r"shape \(3,\) or \(3, 3\), not \(2,\)"),
        ({"color_costs": [1, 2, np.inf]}, "color_costs must be finite"),
        ({"color_costs": {"latin": [1, 2, 3]}}, "no vertex labeled 'latin'"),
        ({"color_costs": {"art": [1, 2]}}, r"color_costs of 'art' must have shape \(3,\)"),
        ({"color_costs": {"art": {3: 1}}}, "3, which is not a color from 0 to 2"),
        ({"color_costs": {"art": 1}}, "a label takes a cost for each color"),
        ({"keep": [0, 1]}, "pass a mapping from label to color"),
        ({"keep": {"Art": 0}}, "no vertex labeled 'Art'"),
        ({"keep": [0, 1, -2]}, "gives 'math' the color -2"),
        ({"keep": [0, 1, 1.5]}, "keep must hold integers"),
        ({"keep": [0, 1, 2], "move_cost": -1}, "move_cost must not be negative"),
        ({"keep": [0, 1, 2], "move_cost": np.inf}, "move_cost must be finite"),
        ({"keep": [0, 1, 2], "move_cost": [1, 2]}, r"one number or have shape \(3,\)"),
        ({"keep": [0, 1, 2], "move_cost": {"latin": 2}}, "no vertex labeled 'latin'"),
        ({"color_costs": [2**53 + 1, 2**53, 0]}, r"below 2\*\*53; .*use allowed"),
        ({"move_cost": 3}, "without a plan to keep"),
        ({"color_costs": pd.DataFrame(np.eye(3), columns=TRIANGLE.labels)}, r"pass its \.T"),
        ({"initial": [0, 1, 3]}, "initial has the color 3"),
        ({"fixed": {"art": 0, "law": 0}}, "both fixed to color 0.*proved.*k_color"),
        ({"k": 2}, "it is proved that there is no proper coloring with 2 colors.*k_color"),
        ({"k": 10**9}, "MiB of memory"),
    ],
)
def test_bad_input_names_its_cause(arguments, message):
    with pytest.raises((ValueError, TypeError), match=message):
        vcolor.min_cost_color(TRIANGLE, **{"k": 3} | arguments)


def test_a_coloring_that_is_only_not_found_is_not_called_impossible():
    graph = vcolor.generators.gnp(200, 0.5, rng=0)
    with pytest.raises(ValueError, match=r"not found: .*one may exist.*k_color"):
        vcolor.min_cost_color(graph, 20, proximity=[1], max_moves=2000, rng=0)


@pytest.mark.parametrize("workers", [1, 2])
def test_a_seeded_run_repeats_and_reports_as_it_goes(workers):
    graph, seen = random_graph(np.random.default_rng(0), 50, 0.3, "integer"), []
    with ThreadPoolExecutor(2) as threads:
        options = {"workers": threads if workers > 1 else 1, "max_moves": 40_000, "rng": 1}
        first = vcolor.min_cost_color(graph, 10, proximity=[3, 1], **options)
        second = vcolor.min_cost_color(graph, 10, proximity=[3, 1], callback=seen.append, **options)
    assert_same_run(first, second)
    costs = [each.cost for each in seen]
    assert costs == sorted(costs, reverse=True) and costs[-1] == first.cost < 0.7 * costs[0]
    assert first.history["best_cost"][-1] == first.cost


def test_a_named_method_finds_the_first_coloring():
    board = vcolor.generators.queen(6)
    result = vcolor.min_cost_color(
        board, 8, color_costs=range(8), method="hca", max_moves=50_000, rng=0
    )
    assert vcolor.is_proper(board, result.colors) and result.cost == result.colors.sum()


@given(generators)
def test_a_beam_as_wide_as_the_tree_finds_the_least_cost(rng):
    graph, old = random_graph(rng, 7, 0.4), rng.integers(4, size=7)
    beam = CostBeam(CostTerms(graph, 4, keep=old).scaled().objective, 7, np.inf, 4**7)
    while not beam.exhausted:
        beam.step()
    colorings = all_colorings(7, 4)
    moves = (colorings[cost_of(graph, colorings) == 0] != old).sum(1)
    assert beam.cutoff == moves.min() if len(moves) else beam.coloring is None
