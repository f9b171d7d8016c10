"""Crossovers, alignment and kicks."""

import itertools
import math

import numpy as np
import pytest
from coloring_reference import (
    bounded_objective,
    coloring_objective,
    generators,
    random_objective,
    read_only,
    seeds,
    within_lists,
)
from hypothesis import given
from hypothesis import strategies as st

import vcolor
from vcolor._crossover.gh import gh_children
from vcolor._crossover.uniform import uniform_children


@st.composite
def parents(draw, most_colors=8):
    """Two populations of three, and their k."""
    rng, k = draw(generators), draw(st.integers(1, most_colors))
    return *read_only(rng.integers(k, size=(2, 3, rng.integers(20)))), k


def classes(colors):
    return {frozenset(np.flatnonzero(colors == color)) for color in colors}


@given(parents(), seeds)
def test_gh_takes_the_largest_remaining_class_of_each_parent_in_turn(parents, seed):
    a, b, k = parents
    for child, *pair in zip(vcolor.gh_crossover(a, b, k, fill=False, rng=seed), a, b, strict=True):
        left = set(range(len(child)))
        for turn in range(k):
            on_offer = [members & left for members in classes(pair[turn % 2])] or [set()]
            taken = set(np.flatnonzero(child == turn))
            assert taken in on_offer
            assert len(taken) == max(map(len, on_offer))
            left -= taken
        assert set(np.flatnonzero(child == -1)) == left


@given(parents(), seeds, st.booleans())
def test_gh_ignores_labels(parents, seed, fill):
    a, b, k = parents
    child = vcolor.gh_crossover(a, b, k, fill=fill, rng=seed)
    renamed = np.random.default_rng(seed).permutation(k)
    for pair in ((renamed[a], b), (a, renamed[b])):
        np.testing.assert_array_equal(vcolor.gh_crossover(*pair, k, fill=fill, rng=seed), child)


@given(parents(), seeds)
def test_fill_colors_only_what_was_left_over(parents, seed):
    a, b, k = parents
    partial, child = (vcolor.gh_crossover(a, b, k, fill=fill, rng=seed) for fill in (False, True))
    assert ((child >= 0) & (child < k)).all()
    assert (child == partial)[partial >= 0].all()


def test_gh_breaks_ties_at_random():
    a = [0, 0, 1, 1, 2, 2]
    assert {vcolor.gh_crossover(a, a, 3, rng=seed)[0] for seed in range(40)} == {0, 1, 2}


@given(parents(most_colors=5), st.sampled_from([1, 10**12]))
def test_alignment_is_optimal(parents, spacing):
    a, b, k = parents
    renamings = np.array(list(itertools.permutations(range(k))))
    least = (renamings[:, b] != a).sum(2).min(0)
    a, b = a * spacing, b * spacing
    aligned = vcolor.align(a, b)
    assert list(map(classes, aligned)) == list(map(classes, b))
    assert (aligned != a).sum(1).tolist() == least.tolist()
    assert aligned.max(initial=0) < k * spacing
    assert vcolor.partition_distance(a, b).tolist() == least.tolist()
    assert vcolor.partition_distance(b[0], a[0]) == least[0]


@given(parents(), st.sampled_from([1, 7]))
def test_a_member_is_aligned_alike_alone_and_in_a_population(parents, spacing):
    a, b, _ = parents
    a = a * spacing
    assert vcolor.align(a, b).tolist() == [
        vcolor.align(*p).tolist() for p in zip(a, b, strict=True)
    ]


@given(parents(), seeds)
def test_uniform_crossover_takes_each_vertex_from_an_aligned_parent(parents, seed):
    a, b, _ = parents
    child = vcolor.uniform_crossover(a, b, rng=seed)
    assert ((child == a) | (child == vcolor.align(a, b))).all()


def test_uniform_crossover_favors_neither_parent():
    a, b = np.random.default_rng(0).integers(10, size=(2, 4000))
    from_a = vcolor.uniform_crossover(a, b, rng=0) == a
    assert from_a[a != vcolor.align(a, b)].mean() == pytest.approx(0.5, abs=0.05)


@given(parents(), seeds)
def test_one_coloring_is_a_population_of_one(parents, seed):
    a, b, k = parents
    for operator in (
        lambda a, b: vcolor.gh_crossover(a, b, k, rng=seed),
        lambda a, b: vcolor.uniform_crossover(a, b, rng=seed),
        lambda a, b: vcolor.kick(a, k, 0.5, rng=seed),
    ):
        assert [operator(a[0], b[0]).tolist()] == operator(a[:1], b[:1]).tolist()
    repeated = np.tile(a[0], (3, 1))
    assert vcolor.align(a[0], b).tolist() == vcolor.align(repeated, b).tolist()


@given(st.integers(0, 50), st.integers(0, 100), seeds)
def test_a_kick_recolors_its_fraction_rounded_up(n, percent, seed):
    kicked = vcolor.kick(read_only(np.zeros((3, n), int)), 2**60, percent / 100, rng=seed)
    assert (np.count_nonzero(kicked, axis=1) == math.ceil(percent * n / 100)).all()


@pytest.mark.parametrize("cross", [gh_children, uniform_children])
@given(rng=generators, kind=st.sampled_from(["ones", "channels", "bounded"]))
def test_children_keep_to_the_color_lists(cross, rng, kind):
    objective = bounded_objective(rng, "ones") if kind == "bounded" else random_objective(rng, kind)
    a, b = (read_only(objective.random_population(3, rng)) for _ in range(2))
    children = cross(objective, a, b, rng)
    assert ((children >= 0) & (children < objective.k)).all()
    assert within_lists(objective, children)


@pytest.mark.parametrize("cross", [gh_children, uniform_children])
@pytest.mark.parametrize("constraint", [{"fixed": [2, -1, -1, 0, -1, -1]}, {"capacity": [2, 1, 3]}])
def test_classes_are_matched_to_colors_that_differ(cross, constraint):
    arrays = {name: np.array(value) for name, value in constraint.items()}
    objective = coloring_objective(vcolor.Graph(np.zeros((6, 6))), 3, **arrays)
    parent = np.array([[2, 2, 2, 0, 0, 1]])
    assert cross(objective, parent, parent, np.random.default_rng(0)).tolist() == parent.tolist()
