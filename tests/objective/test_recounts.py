"""The shortcuts by which large graphs are recounted."""

import numpy as np
import pytest
from coloring_reference import cost_of, generators, graphs
from hypothesis import given

import vcolor
from vcolor._objective import conflict_counts, conflict_ends, conflict_entries


@given(graphs(fewest=2, most=30), generators)
def test_recounts_by_class_agree_with_the_edges(graph, rng):
    layout, colors = graph._layout(), rng.integers(graph.n_vertices, size=(3, graph.n_vertices))
    assert len(layout.packed) == layout.n  # without which no pair is looked up
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr("vcolor._objective.recounts._VERTEX_COST", 0)
        assert (conflict_counts(layout, colors) == cost_of(graph, colors)).all()
        ends = conflict_ends(layout, colors[0])
    assert len(ends[0]) == cost_of(graph, colors[0])
    assert (colors[0, ends[0]] == colors[0, ends[1]]).all()


def test_a_recount_does_not_pay_for_the_adjacency_rows():
    graph, colors = vcolor.generators.gnp(2000, 0.02, rng=0), np.arange(2000)[None] % 40
    layout = graph._layout()
    assert conflict_counts(layout, colors) == cost_of(graph, colors)
    assert not layout.has_packed


@given(graphs(fewest=2, most=12), generators)
def test_recounts_in_pieces_agree_with_the_edges(graph, rng):
    layout, colors = graph._layout(), rng.integers(3, size=(2, graph.n_vertices))
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr("vcolor._objective.recounts._CHUNK_CELLS", 5)
        assert (conflict_counts(layout, colors) == cost_of(graph, colors)).all()
        assert len(conflict_entries(layout, colors[0])) == cost_of(graph, colors[0])
