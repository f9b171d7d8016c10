"""What color lists force, where only a proper coloring will do."""

import numpy as np
from coloring_reference import all_colorings, cost_of, generators, graphs, meets
from hypothesis import given
from patterns import layout

import vcolor
from vcolor._objective import Impossible
from vcolor._reductions.forced_colors import narrowed


@given(graphs(fewest=1, most=6), generators)
def test_narrowing_keeps_every_proper_coloring(graph, rng):
    n, k = graph.n_vertices, 3
    allowed = rng.random((n, k)) < 0.5
    allowed[np.arange(n), rng.integers(k, size=n)] = True
    colorings = all_colorings(n, k)
    proper = colorings[meets(colorings, k, allowed=allowed) & (cost_of(graph, colorings) == 0)]
    try:
        lists, settled = narrowed(layout(graph.adjacency), allowed.T)
    except Impossible:
        assert not len(proper)
        return
    assert meets(proper, k, allowed=lists.T).all()
    assert (lists.sum(0)[settled] == 1).all()
    assert not (graph.adjacency @ lists.T.astype(int) * lists.T)[settled].any()


def test_a_chain_of_forced_colors_proves_the_bound():
    path = vcolor.Graph.from_edges([(0, 1), (1, 2), (2, 3)])
    assert repr(vcolor.color(path, fixed={0: 0, 3: 0})) == "<Result: 3 colors, proper, optimal>"
    result = vcolor.k_color(path, 2, fixed={0: 0, 3: 0}, rng=0)
    assert (result.cost, result.optimal) == (1, True)


def test_the_least_cost_may_lie_outside_the_narrowed_lists():
    # Keeping clear of the hub's color forces a conflict that weighs more than one with the hub.
    edges = [(0, 1), (0, 2), (0, 3), (1, 2), (2, 3), (1, 3), *((v, v + 1) for v in range(4, 12))]
    graph = vcolor.Graph.from_edges(edges, [1, 1, 1, 9, 9, 9] + [1] * 8)
    assert vcolor.k_color(graph, 3, weighted=True, fixed={0: 0}, max_moves=20_000, rng=0).cost == 1
