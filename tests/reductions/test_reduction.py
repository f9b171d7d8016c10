"""Each reduction against its definition, and all together against brute force."""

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
    random_constraints,
)
from hypothesis import given
from hypothesis import strategies as st
from patterns import layout

import vcolor
from vcolor._objective import Impossible
from vcolor._reductions.blocks import split
from vcolor._reductions.domination import fold
from vcolor._reductions.reduction import Reduction


def thin_graph(rng):
    n = int(rng.integers(1, 40))
    return vcolor.generators.gnp(n, min(rng.uniform(0, 4) / n, 1), rng=rng)


@pytest.mark.parametrize("most_for_bits", [0, 4096])
@given(graphs(fewest=1, most=14), generators)
def test_folding_removes_just_the_dominated_vertices(most_for_bits, graph, rng):
    n, stays = graph.n_vertices, rng.random(graph.n_vertices) < 0.2
    around = [set(np.flatnonzero(row)) for row in graph.adjacency.toarray()]
    with mock.patch("vcolor._reductions.domination._MOST_FOR_BITS", most_for_bits):
        folding = fold(layout(graph.adjacency), stays)

    def is_dominated(u):
        twins_after = any(around[u] == around[v] for v in range(u + 1, n))
        return around[u] and (twins_after or any(around[u] < other for other in around))

    assert folding.core.tolist() == [u for u in range(n) if stays[u] or not is_dominated(u)]
    assert all(around[u] <= around[v] for u, v in enumerate(folding.extend(folding.core)))


def test_a_vertex_that_misses_one_of_many_neighbors_does_not_dominate():
    for missing in range(0, 300, 37):
        edges = [(300, v) for v in range(300)] + [(301, v) for v in range(300) if v != missing]
        graph = vcolor.Graph.from_edges([*edges, (301, 302), (302, 303)], n_vertices=304)
        assert {300, 301} <= set(fold(layout(graph.adjacency), np.zeros(304, bool)).core)


@given(generators)
def test_blocks_are_those_of_networkx_and_fit_together(rng):
    graph = thin_graph(rng)
    blocks = split(layout(graph.adjacency), 3)
    apart = nx.Graph(zip(*blocks.ends, strict=True))
    expected = nx.biconnected_components(nx.Graph(graph.adjacency))
    found = (blocks.core[list(block)] for block in nx.connected_components(apart))
    assert sorted(map(sorted, found)) == sorted(map(sorted, expected))
    colors = rng.integers(3, size=len(blocks.core))
    whole, (rows, columns) = blocks.extend(colors), graph.adjacency.nonzero()
    assert ((whole[rows] == whole[columns]) == np.equal(*colors[np.array(blocks.ends)])).all()


def best_of(objective):
    colorings = all_colorings(objective.n, objective.k)
    colorings = colorings[~objective.misplaced(colorings).any(1)]
    scores = objective.score(colorings)
    return colorings[scores.argmin()], scores.min()


@given(graphs(1, 9, ("ones", "integer", "signed")), st.integers(2, 3), st.booleans(), generators)
def test_the_best_of_the_parts_is_the_best_of_the_whole(graph, k, with_lists, rng):
    lists = random_constraints(rng, graph.n_vertices, k, ["fixed"] * with_lists)
    objective = coloring_objective(graph, k, **lists)
    reduction = Reduction(objective, thorough=True)
    bests = [best_of(part.objective) for part in reduction.parts]
    whole = reduction.whole([colors for colors, _ in bests])[None]
    assert not objective.misplaced(whole).any()
    assert objective.score(whole)[0] == sum(score for _, score in bests) == best_of(objective)[1]


@given(graphs(1, 9), st.integers(2, 3), st.sampled_from([[], ["fixed"], ["allowed"]]), generators)
def test_the_parts_are_colorable_exactly_if_the_whole_is(graph, k, names, rng):
    objective = coloring_objective(graph, k, **random_constraints(rng, graph.n_vertices, k, names))
    try:
        reduction = Reduction(objective, only_proper=True, thorough=True)
    except Impossible:
        assert best_of(objective)[1]
        return
    whole = reduction.whole([best_of(part.objective)[0] for part in reduction.parts])
    assert not objective.misplaced(whole[None]).any()
    assert bool(cost_of(graph, whole)) == bool(best_of(objective)[1])


def test_a_copied_conflict_is_counted():
    """Each vertex of a 5-cycle is there four times, so the one conflict that is left costs 16."""
    graph = vcolor.Graph(np.kron(nx.to_numpy_array(nx.cycle_graph(5)), np.ones((4, 4))))
    seen = []
    result = vcolor.k_color(graph, 2, rng=0, callback=seen.append)
    assert result.cost == result.history["best_cost"].min() == 16
    assert [each.cost for each in seen] == sorted((each.cost for each in seen), reverse=True)
