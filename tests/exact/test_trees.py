"""Backtracking, maximal sets and set covers, against brute force and networkx."""

import itertools
from types import SimpleNamespace
from unittest import mock

import networkx as nx
import numpy as np
import pytest
from coloring_reference import (
    all_colorings,
    coloring_objective,
    cost_of,
    generators,
    graphs,
    meets,
    plain_objective,
    random_constraints,
)
from hypothesis import given
from hypothesis import strategies as st
from scipy import sparse

import vcolor
from vcolor._exact.coloring_tree import ColoringTree
from vcolor._exact.decision import Decision
from vcolor._exact.maximal_sets import MaximalSets
from vcolor._exact.set_cover import SetCover
from vcolor._exact.tree import Progress
from vcolor._graph.bits import unpack
from vcolor.generators import flat, gnp, mycielski

constraint_names = st.sampled_from([[], ["fixed"], ["allowed"]])


def searched(objective, rng):
    tree = ColoringTree(objective, rng)
    while tree.coloring is None and not tree.exhausted and not tree.overflowed:
        tree.step()
    return tree


def decided(objective, rng):
    decision = Decision(objective.graph, objective.k, objective.allowed, rng)
    while not decision.ended:
        decision.step()
    return decision


@pytest.mark.parametrize("solve", [searched, decided])
@given(graphs(1, 8), st.integers(1, 4), constraint_names, generators)
def test_a_coloring_is_found_exactly_if_there_is_one(solve, graph, k, names, rng):
    lists = random_constraints(rng, graph.n_vertices, k, names)
    colorings = all_colorings(graph.n_vertices, k)
    exists = (meets(colorings, k, **lists) & (cost_of(graph, colorings) == 0)).any()
    found = solve(coloring_objective(graph, k, **lists), rng).coloring
    assert (found is not None) == exists
    assert found is None or (meets(found, k, **lists)[0] and not cost_of(graph, found))


@given(st.integers(3, 4), st.integers(50, 140), generators)
def test_a_planted_coloring_is_never_missed(k, n, rng):
    graph = flat(n, k, min(2.3 * k * np.log(k) / n, 0.5), rng=rng)
    assert cost_of(graph, searched(plain_objective(graph, k), rng).coloring) == 0


@pytest.mark.parametrize("clique", [0, 61, 260])
def test_any_number_of_colors(clique):
    """A clique that is joined to all of the Groetzsch graph adds its size to the 4 colors."""
    matrix = np.pad(mycielski(3).adjacency.toarray(), (clique, 0), constant_values=1)
    graph, rng = vcolor.Graph(matrix), np.random.default_rng(0)
    assert searched(plain_objective(graph, clique + 3), rng).exhausted
    assert cost_of(graph, searched(plain_objective(graph, clique + 4), rng).coloring) == 0


def test_a_tree_that_runs_out_of_room_proves_nothing():
    objective, rng = plain_objective(mycielski(5), 5), np.random.default_rng(0)
    with mock.patch("vcolor._exact.tree._MOST_BYTES", 100):
        decision = decided(objective, rng)
    assert (decision.refuted, decision.coloring) == (False, None)
    with mock.patch("vcolor._exact.tree._MOST_BYTES", 20_000):
        assert decided(objective, rng).refuted


def test_the_shares_of_a_tree_add_up():
    tree = searched(plain_objective(mycielski(5), 5), np.random.default_rng(0))
    assert tree.progress.share_left == pytest.approx(0, abs=1e-3)


def test_an_early_large_leaf_does_not_make_a_tree_look_small():
    progress = Progress()
    progress.add(1, 0.5)
    for _ in range(100):
        progress.add(1, 1e-9)
    assert progress.work_left == pytest.approx(0.5e9, rel=1e-3)


@given(st.integers(1, 90), st.integers(1, 6), generators)
def test_maximal_sets_are_those_of_networkx(n, least, rng):
    adjacent = gnp(n, rng.uniform(min(n / 80, 0.7), 1), rng=rng).adjacency.toarray() != 0
    expected = sorted(map(sorted, nx.find_cliques(nx.complement(nx.Graph(adjacent)))))
    listing, largest = MaximalSets(adjacent, least), MaximalSets(adjacent, least, True)
    for tree in listing, largest:
        while not tree.exhausted:
            tree.step()
    found = sorted(np.flatnonzero(row).tolist() for row in unpack(listing.sets(), n))
    assert found == [members for members in expected if len(members) >= least]
    assert largest.least_size == max(least, max(map(len, expected)) + 1)


def wrong_program(sets, *arguments, **options):
    """An answer with no relation to the problem."""
    rng, n = np.random.default_rng(len(sets)), len(arguments[1])
    prices = SimpleNamespace(marginals=rng.normal(size=n))
    return SimpleNamespace(success=n % 3, x=rng.random(len(sets)), ineqlin=prices)


@pytest.mark.parametrize(
    "patch", [{"_TOLERANCE": 1e-6}, {"_FIRST_ENTRIES": 6}, {"linprog": wrong_program}]
)
@given(st.integers(1, 5), generators)
def test_a_cover_is_found_exactly_if_there_is_one(patch, k, rng):
    sets = rng.random((rng.integers(1, 14), rng.integers(1, 12))) < rng.uniform(0.2, 0.5)

    def can_cover(count):
        choices = itertools.combinations(sets, min(count, len(sets)))
        return any(np.any(chosen, 0).all() for chosen in choices)

    with mock.patch.multiple("vcolor._exact.set_cover", **patch):
        search = SetCover(sparse.csr_array(sets.astype(np.int8)), k)
        while search.cover is None and not search.exhausted:
            search.step(np.inf)
    assert search.exhausted != can_cover(k)
    assert search.exhausted or (len(search.cover) <= k and sets[search.cover].any(0).all())
    assert not search.fewest or not can_cover(search.fewest - 1)
