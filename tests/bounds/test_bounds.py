from itertools import combinations, product
from unittest.mock import patch

import numpy as np
import pytest
from hypothesis import given
from numpy.random import default_rng
from patterns import (
    band,
    count_colors,
    layout,
    neighbor_sets,
    random_pattern,
    seeds,
    shuffled,
    side_by_side,
    small_patterns,
    star,
    stencil_columns,
)

import vcolor
from vcolor._bounds.bipartite import bipartition
from vcolor._bounds.clique import large_clique
from vcolor._goals.clique_search import clique_rounds
from vcolor._graph import Adjacency
from vcolor._local_search.swaps import swapped_clique
from vcolor._scheduler import Meter


def is_clique(neighbors, vertices):
    return all(u in neighbors[v] for u, v in combinations(vertices, 2))


@pytest.mark.parametrize("probe_depth", [0, 16])
@given(pattern=small_patterns(max_vertices=10))
def test_bipartition_matches_brute_force(probe_depth, pattern):
    edges = [(u, v) for v, around in enumerate(neighbor_sets(pattern)) for u in around]
    splits = product((0, 1), repeat=pattern.shape[0])
    exists = any(all(sides[u] != sides[v] for u, v in edges) for sides in splits)
    with patch("vcolor._bounds.bipartite._PROBE_DEPTH", probe_depth):
        colors = bipartition(layout(pattern))
    assert (colors is not None) == exists
    assert colors is None or count_colors(pattern, colors) <= 2


@given(small_patterns(max_vertices=60, bipartite=True))
def test_bipartition_finds_planted_sides(pattern):
    assert count_colors(pattern, bipartition(layout(pattern))) <= 2


def test_bipartition_reaches_deep_and_into_every_component():
    forest = side_by_side(star(50), band(5000, 1), band(300, 1))
    assert count_colors(shuffled(forest), bipartition(layout(shuffled(forest)))) == 2
    assert bipartition(layout(shuffled(side_by_side(forest, band(3, 2))))) is None


@pytest.mark.parametrize("packed", [False, True])
@given(pattern=small_patterns(max_vertices=11), seed=seeds)
def test_large_clique_matches_brute_force(packed, pattern, seed):
    neighbors = neighbor_sets(pattern)
    with patch.object(Adjacency, "packs_well", packed):
        clique = large_clique(layout(pattern), default_rng(seed), Meter(), effort=5).tolist()
        assert (
            clique == large_clique(layout(pattern), default_rng(seed), Meter(), effort=5).tolist()
        )
    assert is_clique(neighbors, clique)
    larger = combinations(range(len(neighbors)), len(clique) + 1)
    assert not any(is_clique(neighbors, vertices) for vertices in larger)


@pytest.mark.parametrize(
    ("pattern", "size"),
    [
        (band(5000, 4), 5),
        (stencil_columns(70), 5),
        (side_by_side(star(3000), random_pattern(3000, 15_000), band(70, 69)), 70),
    ],
    ids=["pentadiagonal", "stencil", "beside a hub"],
)
def test_large_clique_stops_at_its_target(pattern, size):
    assert (
        large_clique(
            layout(shuffled(pattern)), default_rng(0), Meter(), effort=np.inf, target=size
        ).size
        == size
    )


def test_large_clique_finds_an_edge_without_effort():
    assert large_clique(layout(star(1000)), default_rng(0), Meter(), effort=0).size == 2


@pytest.mark.parametrize(
    ("name", "size"),
    [("DSJR500.5", 122), ("le450_15c", 15), ("school1", 14), ("wap06a", 40), ("r250.5", 65)],
)
def test_large_clique_proves_benchmark_optima(data, name, size):
    pattern = vcolor.read_graph(data / "dimacs" / f"{name}.col").adjacency
    clique = large_clique(layout(pattern), default_rng(0), Meter(), effort=4, target=size)
    assert clique.size == size
    assert is_clique(neighbor_sets(pattern), clique.tolist())


@given(pattern=small_patterns(max_vertices=11), seed=seeds)
def test_swaps_reach_a_largest_clique(pattern, seed):
    neighbors = neighbor_sets(pattern)
    if neighbors:
        clique = swapped_clique(layout(pattern), np.array([0]), default_rng(seed), 0).tolist()
        assert is_clique(neighbors, clique)
        larger = combinations(range(len(neighbors)), len(clique) + 1)
        assert not any(is_clique(neighbors, vertices) for vertices in larger)


def test_swaps_keep_to_the_surroundings_in_a_large_graph():
    pattern = band(5000, 9)
    clique = swapped_clique(layout(pattern), np.array([2500, 2501]), default_rng(0), 0)
    assert (len(clique), np.ptp(clique)) == (10, 9)


@pytest.mark.parametrize("seed", range(3))
def test_later_cliques_leave_out_dominated_vertices(seed):
    rng, core = np.random.default_rng(seed), vcolor.generators.gnp(80, 0.5, rng=seed).adjacency
    originals = rng.permutation(np.tile(np.arange(80), 2))
    matrix, cliques = core.toarray()[originals][:, originals], []
    graph = vcolor.Graph(matrix)._layout()
    list(clique_rounds(graph, rng, Meter(), lambda: 80, cliques.append))
    twin_of_last = np.array([np.flatnonzero(originals == each)[-1] for each in originals])
    assert len(cliques) > 2
    assert all((twin_of_last[clique] == clique).all() for clique in cliques[2:])
    assert all(matrix[each][:, each].sum() == len(each) * (len(each) - 1) for each in cliques)
