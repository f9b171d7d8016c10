"""What fits is decided exactly, so "impossible" and "optimal" hold to the last unit."""

import itertools
from decimal import Decimal

import numpy as np
import pytest
from coloring_reference import generators
from hypothesis import given
from hypothesis import strategies as st

import vcolor
from vcolor._objective.whole_sizes import in_whole_units


def edgeless(n):
    return np.zeros((n, n))


def full_packing(rng, is_large, one_capacity):
    """Whole sizes, and the capacities that a hidden packing fills to the brim."""
    k, per_class = rng.integers(2, 5), rng.integers(2, 5)
    sizes = rng.integers(1, 10, (k, per_class))
    if is_large:
        sizes = sizes * 10**6 + rng.integers(-2, 3, sizes.shape)
    if one_capacity:
        sizes[:, 0] += sizes.sum(1).max() - sizes.sum(1)
    return rng.permutation(sizes.ravel()), sizes.sum(1)


def check_full_packing(rng, is_large):
    for solver in "k_color", "color", "equitable":
        sizes, capacity = full_packing(rng, is_large, one_capacity=solver != "k_color")
        graph, unit = edgeless(len(sizes)), 1 if is_large else 10
        options = {"sizes": sizes / unit, "equitable": solver == "equitable", "rng": rng}
        if solver == "k_color":
            result = vcolor.k_color(graph, len(capacity), capacity=capacity / unit, **options)
        else:
            result = vcolor.color(graph, capacity=capacity[0] / unit, **options)
        assert np.bincount(result.colors, sizes).tolist() == capacity.tolist()
        assert result.optimal


@given(generators, st.booleans())
def test_an_exactly_full_packing_is_found(rng, is_large):
    check_full_packing(rng, is_large)


@given(generators, st.booleans(), st.booleans())
def test_impossible_is_said_of_just_the_packings_that_are(rng, has_lists, equitable):
    sizes = rng.integers(1, 4, 7) * 10**7 + rng.integers(-1, 2, 7)
    capacity = np.bincount(rng.integers(3, size=7), sizes, 3) + rng.permutation([-1, 0, 1]) + 1
    capacity[0] = max(capacity[0] - 2, 0)
    allowed = rng.random((7, 3)) < (0.8 if has_lists else 1)
    fits = any(
        (np.bincount(colors, sizes, 3) <= capacity).all()
        and not (equitable and np.ptp(np.bincount(colors, minlength=3)) > 1)
        for colors in itertools.product(*map(np.flatnonzero, allowed))
    )
    options = {"sizes": sizes, "capacity": capacity, "allowed": allowed, "equitable": equitable}
    if fits:
        colors = vcolor.k_color(edgeless(7), 3, rng=0, **options).colors
        assert (np.bincount(colors, sizes, 3) <= capacity).all()
    else:
        with pytest.raises(ValueError, match=r"proved|more than|no allowed"):
            vcolor.k_color(edgeless(7), 3, rng=0, **options)


def test_large_sizes_that_differ_in_their_last_digit():
    sizes, capacity = [1000000, 1000000, 3000002, 3000002, 3000000], [4000000, 1000000, 6000004]
    colors = vcolor.k_color(edgeless(5), 3, sizes=sizes, capacity=capacity).colors
    assert np.bincount(colors, sizes).tolist() == capacity
    sizes = [3000000, 1000002, 3000001, 2000000, 2000001, 3000001]
    sizes += [4000001, 2000002, 2000000, 1000000, 4999999, 2000002]
    assert vcolor.color(edgeless(12), equitable=True, capacity=10000003, sizes=sizes).n_colors == 3


@pytest.mark.parametrize("dtype", [float, np.float32])
def test_three_tenths_fit_in_three_tenths(dtype):
    result = vcolor.color(edgeless(300), sizes=np.full(300, 0.1, dtype), capacity=0.3)
    assert (result.n_colors, result.optimal) == (100, True)


@pytest.mark.parametrize("sizes", list(itertools.permutations([0.1, 0.2, 0.3])))
def test_the_order_of_adding_does_not_matter(sizes):
    for fixed in None, [0, 0, 0]:
        assert vcolor.color(edgeless(3), sizes=sizes, capacity=0.6, fixed=fixed).n_colors == 1
        assert vcolor.k_color(edgeless(3), 1, sizes=sizes, capacity=0.6, fixed=fixed).proper


@pytest.mark.parametrize(
    ("sizes", "capacity", "n_colors"),
    [
        ([0.1, 0.2000000000001], 0.3, 2),
        ([2**52, 1], 2**52, 2),
        ([2**52 - 1, 1], 2**52, 1),
        ([1 / 11] * 11, 1, 1),
        ([0.1, 0.7], 0.1 + 0.7, 1),
        ([0.1 * 3], 0.3, 1),
        ([1e-300, 2e-300, 3e-300], 3e-300, 2),
        ([1e300, 2e300, 3e300], 3e300, 2),
    ],
)
def test_what_fits(sizes, capacity, n_colors):
    result = vcolor.color(edgeless(len(sizes)), sizes=sizes, capacity=capacity)
    assert (result.n_colors, result.optimal) == (n_colors, True)


@given(st.lists(st.integers(1, 10**13), min_size=2, max_size=9), st.integers(-200, 200))
def test_decimals_of_14_digits_add_up_exactly(digits, exponent):
    sizes = np.array([float(Decimal(each).scaleb(exponent)) for each in digits])
    for short in 0, 1:
        capacity = float(Decimal(sum(digits) - short).scaleb(exponent))
        whole, room = in_whole_units(sizes, np.array(capacity))
        assert (whole.sum() <= room) == (not short)


@given(generators)
def test_a_capacity_that_was_added_up_in_floats_holds_its_sizes(rng):
    sizes = rng.random(rng.integers(1, 50))
    whole, room = in_whole_units(sizes, np.array(sum(sizes.tolist())))
    assert whole.sum() <= room


def test_sizes_whose_total_is_beyond_the_exact_floats():
    graph, sizes = vcolor.generators.gnp(400, 0.02, rng=0), np.random.default_rng(0).random(400)
    result = vcolor.color(graph, sizes=sizes, capacity=0.999, max_moves=5000, rng=0)
    assert np.bincount(result.colors, sizes).max() <= 0.999
    assert result.n_colors < 1.05 * result.lower_bound


def test_capacities_too_far_apart_for_one_unit():
    with pytest.warns(UserWarning, match="steps of 1e2"):
        vcolor.k_color(edgeless(2), 2, sizes=[1e15, 0.25], capacity=[2e15, 0.5])


def test_a_cost_that_only_rounds_to_the_bound_is_not_optimal():
    graph = vcolor.Graph.from_edges([(0, 1), (2, 3)], weights=[-1e200, 1])
    result = vcolor.k_color(graph, 2, weighted=True, initial=[0, 0, 1, 1], max_moves=0)
    assert (result.colors.tolist(), result.optimal) == ([0, 0, 1, 1], False)


@pytest.mark.parametrize(
    "bounds",
    [
        {"equitable": True},
        {"capacity": 10},
        {"capacity": 10, "fixed": {0: 7}, "allowed": {9: [1, 7]}},
    ],
)
def test_thousands_of_small_classes_need_next_to_no_search(bounds):
    graph = vcolor.generators.gnp(50_000, 2e-4, rng=0)
    result = vcolor.k_color(graph, 5000, max_moves=1000, rng=0, **bounds)
    assert result.proper
    assert set(np.bincount(result.colors)) == {10}


def test_a_large_fixed_class_limits_the_colors_of_an_equitable_coloring():
    path = vcolor.Graph.from_edges([(v, v + 1) for v in range(1999)])
    fixed = dict.fromkeys(range(0, 2000, 2), 0) | {1: 1, 3: 2}
    with pytest.raises(ValueError, match="impossible: it is proved"):
        vcolor.color(path, equitable=True, fixed=fixed)
