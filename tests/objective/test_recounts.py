"""The shortcuts by which large graphs are recounted."""

import numpy as np
import pytest
from coloring_reference import cost_of, generators, graphs
from hypothesis import given

import vcolor
from vcolor._objective.weights import Weights


@given(graphs(fewest=2, most=30), generators)
def test_recounts_by_class_agree_with_the_edges(graph, rng):
    weights = Weights(graph._indptr, graph._indices)
    colors = rng.integers(graph.n_vertices, size=(3, graph.n_vertices))
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr("vcolor._objective.weights._PAIR_COST", 0)
        weights._recounted = weights.n**2
        assert (weights.cost(colors) == cost_of(graph, colors)).all()
        ends = weights.conflicts(colors[0])
    assert len(ends[0]) == cost_of(graph, colors[0])
    assert (colors[0, ends[0]] == colors[0, ends[1]]).all()


def test_only_a_caller_that_counts_again_pays_for_the_adjacency_rows():
    graph, colors = vcolor.generators.gnp(200, 0.4, rng=0), np.arange(200)[None] % 40
    weights = Weights(graph._indptr, graph._indices)
    for has_rows in (False, False, True):
        assert weights.cost(colors) == cost_of(graph, colors)
        assert bool(weights._derived) == has_rows


@given(graphs(fewest=2, most=12), generators)
def test_recounts_in_pieces_agree_with_the_edges(graph, rng):
    weights, colors = (
        Weights(graph._indptr, graph._indices),
        rng.integers(3, size=(2, graph.n_vertices)),
    )
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr("vcolor._objective.weights._CHUNK_CELLS", 5)
        assert (weights.cost(colors) == cost_of(graph, colors)).all()
        assert len(weights.conflict_entries(colors[0])) == cost_of(graph, colors[0])
