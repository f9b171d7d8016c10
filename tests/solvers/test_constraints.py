"""Fixed colors, color lists, capacities and equity, alone and mixed, against brute force."""

from fractions import Fraction

import numpy as np
import pytest
from coloring_reference import (
    METHODS,
    WEIGHTS,
    all_colorings,
    answer_or_refusal,
    check_coloring,
    check_k_coloring,
    close_to,
    cost_of,
    fewest_colors,
    generators,
    graphs,
    meets,
    methods,
    on_path,
    paths,
    random_constraints,
    read_only,
    until,
)
from hypothesis import given, settings
from hypothesis import strategies as st

import vcolor
from vcolor.generators import gnp, queen

ALONE = ["fixed", "capacity", "capacity sizes", "equitable"]
ONLY_WITH_K = ["allowed", "capacities", "capacities sizes"]
fewer_examples = settings(max_examples=settings().max_examples // 4)


def mixtures(names):
    return st.lists(st.sampled_from(names), min_size=2, max_size=4).map(" ".join)


def compare_k_color(graph, k, names, method, path, rng):
    constraints = random_constraints(rng, graph.n_vertices, k, names.split())
    colorings = all_colorings(graph.n_vertices, k)
    feasible = colorings[meets(colorings, k, **constraints)]
    start = read_only(rng.choice(feasible if len(feasible) and rng.integers(2) else colorings))
    start = start if rng.integers(2) else None
    options = {"method": method, "initial": start, "max_moves": 300, "rng": rng}
    with on_path(path):
        result = answer_or_refusal(
            vcolor.k_color, graph, k, weighted=True, **options, **constraints
        )
    if not len(feasible):
        assert isinstance(result, str)
        assert "not found" not in result
        return
    assert isinstance(result, vcolor.Result)
    check_k_coloring(graph, k, result, True, **constraints)
    assert result.moves <= 300
    least = cost_of(graph, feasible, True).min()
    assert result.lower_bound <= least or result.lower_bound == close_to(least, graph)
    if start is not None and meets(start, k, **constraints).all():
        assert cost_of(graph, result.colors, True) <= cost_of(graph, start, True)


def compare_color(graph, names, method, path, rng):
    constraints = random_constraints(rng, graph.n_vertices, 3, names.split())
    start = read_only(rng.integers(9, size=(2, graph.n_vertices))) if rng.integers(2) else None
    options = {"method": method, "initial": start, "max_moves": 300, "rng": rng}
    with on_path(path):
        result = answer_or_refusal(vcolor.color, graph, **options, **constraints)
    fewest = fewest_colors(graph, **constraints)
    if isinstance(result, str):
        assert fewest is None or (
            "not found" in result and {"fixed", "equitable"} <= {*constraints}
        )
        return
    check_coloring(graph, result, **constraints)
    assert result.lower_bound <= fewest
    assert result.moves <= 300
    assert "memory" not in result.message


@pytest.mark.parametrize("names", ALONE + ONLY_WITH_K)
@fewer_examples
@given(graphs(kinds=WEIGHTS), st.integers(1, 4), methods, paths, generators)
def test_k_color_with_one_constraint(names, graph, k, method, path, rng):
    compare_k_color(graph, k, names, method, path, rng)


@given(graphs(kinds=WEIGHTS), st.integers(1, 4), mixtures(ALONE + ONLY_WITH_K), st.data())
def test_k_color_with_a_mixture(graph, k, names, data):
    compare_k_color(graph, k, names, *data.draw(st.tuples(methods, paths, generators)))


@given(graphs(most=4, kinds=WEIGHTS), mixtures(ALONE + ONLY_WITH_K), methods, generators)
def test_k_color_with_more_colors_than_vertices(graph, names, method, rng):
    compare_k_color(graph, 6, names, method, "dense", rng)


@pytest.mark.parametrize("names", ALONE)
@fewer_examples
@given(graphs(), methods, paths, generators)
def test_color_with_one_constraint(names, graph, method, path, rng):
    compare_color(graph, names, method, path, rng)


@given(graphs(), mixtures(ALONE), methods, paths, generators)
def test_color_with_a_mixture(graph, names, method, path, rng):
    compare_color(graph, names, method, path, rng)


@fewer_examples
@given(graphs(most=6, kinds=["ones", "signed"]), mixtures(ALONE + ONLY_WITH_K), generators)
def test_the_default_method_reaches_the_optimum(graph, names, rng):
    constraints = random_constraints(rng, graph.n_vertices, 3, names.split())
    colorings = all_colorings(graph.n_vertices, 3)
    least = cost_of(graph, colorings[meets(colorings, 3, **constraints)], True).min(initial=999)
    options = {"weighted": True, "rng": rng, **until(lambda result: result.cost == least)}
    result = answer_or_refusal(vcolor.k_color, graph, 3, **options, **constraints)
    assert getattr(result, "cost", 999) == least


@fewer_examples
@given(generators, st.sampled_from(["auto", METHODS["hca"]]))
def test_decimal_sizes_that_fill_a_class_to_the_brim(rng, method):
    graph, sizes = gnp(12, 0.2, rng=rng), rng.integers(1, 4, 12) / 10
    bounds = {"sizes": sizes, "capacity": np.ceil(sizes.sum() / 4 * 10) / 10}
    options = {"method": method, "max_moves": 1000, "rng": rng, **bounds}
    least = answer_or_refusal(vcolor.k_color, graph, 4, **options)
    if not isinstance(least, str):
        check_k_coloring(graph, 4, least, **bounds)
    check_coloring(graph, vcolor.color(graph, **options), **bounds)


@pytest.mark.parametrize("capacity", [np.inf, 1e308, [np.inf, 4, 4]], ids=str)
@pytest.mark.parametrize("equitable", [False, True])
def test_a_capacity_without_limit(capacity, equitable):
    bounds = {"capacity": capacity, "sizes": np.arange(16) / 1000, "equitable": equitable}
    check_k_coloring(queen(4), 3, vcolor.k_color(queen(4), 3, rng=0, **bounds), **bounds)
    if np.isscalar(capacity):
        check_coloring(queen(4), vcolor.color(queen(4), rng=0, **bounds), **bounds)


@pytest.mark.parametrize("method", METHODS.values(), ids=METHODS)
def test_large_fixed_colors_keep_their_numbers(method):
    fixed = np.array([10**15, 3, 10**6] + [-1] * 27)
    graph = gnp(30, 0.5, rng=0)
    result = vcolor.color(graph, fixed=fixed, method=method, max_moves=500, rng=0)
    check_coloring(graph, result, fixed=fixed)
    assert np.sort(np.unique(result.colors))[-3] < result.n_colors


def test_fixed_and_sizes_by_label():
    graph = vcolor.Graph.from_edges([("a", "b"), ("b", "c"), ("c", "d")])
    result = vcolor.color(graph, fixed={"d": 5}, sizes={"a": 2}, capacity=2, rng=0)
    assert (result.to_dict()["d"], result.n_colors) == (5, 3)
    assert ["a"] in result.classes()


def test_numbers_held_as_objects():
    fixed, sizes = np.array([2**60 + 1, -1], object), [Fraction(1, 2), 1]
    result = vcolor.color(np.zeros((2, 2)), fixed=fixed, sizes=sizes, capacity=10**30)
    assert result.colors.tolist() == [2**60 + 1] * 2


def test_k_color_counts_the_conflict_of_neighbors_fixed_alike():
    result = vcolor.k_color(np.ones((3, 3)), 3, fixed=[1, 1, -1], rng=0)
    assert (result.cost, result.colors[:2].tolist()) == (1, [1, 1])


def test_the_packing_bound_is_a_lower_bound():
    result = vcolor.color(np.zeros((7, 7)), sizes=[6, 6, 6, 6, 1, 1, 1], capacity=10)
    assert (result.n_colors, result.lower_bound) == (4, 4)


def test_an_equitable_coloring_below_a_k_that_has_none():
    """K(7, 7) has equitable colorings with 2, 4, 6 and 8 colors, but none with 3, 5 or 7."""
    graph = vcolor.Graph(np.kron([[0, 1], [1, 0]], np.ones((7, 7))))
    fixed = np.array([0, 1, 2] + [-1] * 11)
    until_found = until(lambda result: result.n_colors == 6)
    result = vcolor.color(graph, equitable=True, fixed=fixed, rng=0, **until_found)
    check_coloring(graph, result, fixed=fixed, equitable=True)
    assert result.n_colors == 6


@pytest.mark.parametrize("n", [8, 9, 12])
def test_counts_that_are_proved_impossible_raise_the_bound_in_any_order(n):
    """A class of n - 2 and one of 1 cannot be equitable, whatever the number of colors."""
    with pytest.raises(ValueError, match="impossible"):
        vcolor.color(np.zeros((n, n)), fixed=[0] * (n - 2) + [1, -1], equitable=True, rng=0)


def test_full_classes_trade_vertices():
    path = vcolor.Graph.from_edges([(v, v + 1) for v in range(7)])
    result = vcolor.k_color(path, 2, capacity=4, initial=[0] * 4 + [1] * 4, max_moves=10**5, rng=0)
    assert result.proper


def test_impossible_is_told_from_not_found():
    edgeless = np.zeros((4, 4))
    with pytest.raises(ValueError, match=r"proved.*fixed and equitable"):
        vcolor.k_color(edgeless, 2, fixed=[0, 0, 0, -1], equitable=True)
    with pytest.raises(ValueError, match=r"proved.*capacity"):
        vcolor.k_color(edgeless, 3, sizes=[2, 2, 2, 2], capacity=3)
    star = vcolor.Graph.from_edges([(0, v) for v in range(1, 6)])
    with pytest.raises(ValueError, match=r"proved.*fixed and equitable"):
        vcolor.color(star, fixed=[-1, 0, 0, 0, 0, 0], equitable=True)
    even_sizes = np.resize([2, 4], 601)
    with pytest.raises(ValueError, match=r"proved.*capacity"):
        vcolor.k_color(np.zeros((601, 601)), 2, sizes=even_sizes, capacity=901)
    with pytest.raises(ValueError, match=r"not found.*capacity"):
        vcolor.k_color(
            np.zeros((601, 601)), 2, sizes=[1] + [3] * 600, capacity=[899, 902], max_moves=100
        )
