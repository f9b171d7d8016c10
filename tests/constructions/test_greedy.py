from itertools import count
from unittest.mock import patch

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.random import default_rng
from patterns import (
    band,
    count_colors,
    count_conflicts,
    layout,
    mesh,
    neighbor_sets,
    ones_of,
    pattern_of,
    random_pattern,
    seeds,
    shuffled,
    side_by_side,
    small_patterns,
    star,
    stencil_columns,
    triangulated_grid,
)

import vcolor
from asv_benchmarks.benchmarks.inputs import stencil
from vcolor._constructions import dsatur_serial, stray_colors
from vcolor._constructions.cyclic import cyclic_coloring
from vcolor._constructions.dsatur import batched_dsatur, dsatur
from vcolor._constructions.first_fit import first_fit, largest_first
from vcolor._constructions.rlf import rlf
from vcolor._constructions.smallest_last import removal_order, smallest_last
from vcolor._constructions.starts import starting_colorings
from vcolor._graph import Adjacency
from vcolor._scheduler import Meter

STRATEGIES = ["dsatur", "largest_first", "rlf", "smallest_last"]


def batching_everything():
    return patch("vcolor._constructions.dsatur._FEWEST_BATCHED", 0)


def lowest_missing(values):
    return next(color for color in count() if color not in values)


def reference_first_fit(pattern, order):
    neighbors, colors = neighbor_sets(pattern), [-1] * pattern.shape[0]
    for v in order:
        colors[v] = lowest_missing({colors[u] for u in neighbors[v]})
    return colors


def reference_dsatur(pattern, tie_order):
    neighbors, colors, left = neighbor_sets(pattern), [-1] * pattern.shape[0], list(tie_order)

    def seen(v):
        return {colors[u] for u in neighbors[v]} - {-1}

    while left:
        v = max(left, key=lambda v: (len(seen(v)), len(neighbors[v].intersection(left))))
        colors[v] = lowest_missing(seen(v))
        left.remove(v)
    return colors


def reference_rlf(pattern, tie_order):
    neighbors, colors = neighbor_sets(pattern), [-1] * pattern.shape[0]
    while candidates := [v for v in tie_order if colors[v] < 0]:
        color, shut_out, counted = max(colors) + 1, set(), set(candidates)
        while candidates:
            v = candidates[np.argmax([len(neighbors[u] & counted) for u in candidates])]
            colors[v] = color
            counted = shut_out = shut_out | neighbors[v].intersection(candidates)
            candidates = [u for u in candidates if u != v and u not in shut_out]
    return colors


@pytest.mark.parametrize("long_row", [-1, 10**6], ids=["one by one", "blocks"])
@given(pattern=small_patterns(max_vertices=90), seed=seeds, n_done=st.integers(0, 90))
def test_first_fit_matches_reference(long_row, pattern, seed, n_done):
    order = default_rng(seed).permutation(pattern.shape[0])
    expected = reference_first_fit(pattern, order)
    start = np.array(reference_first_fit(pattern, order[:n_done]), dtype=np.intp)
    start.flags.writeable = False
    with patch("vcolor._constructions.first_fit.LONG_ROW", long_row):
        assert first_fit(layout(pattern), order).tolist() == expected
        assert first_fit(layout(pattern), order[n_done:], start).tolist() == expected


@pytest.mark.parametrize(
    "pattern",
    [random_pattern(3000, 20_000), band(3000, 3), side_by_side(band(300, 299), star(3000))],
    ids=["random", "band", "clique and star"],
)
def test_first_fit_across_blocks(pattern):
    n = pattern.shape[0]
    for order in np.arange(n), default_rng(0).permutation(n):
        assert first_fit(layout(pattern), order).tolist() == reference_first_fit(pattern, order)


@given(small_patterns())
def test_largest_first_matches_reference(pattern):
    neighbors = neighbor_sets(pattern)
    order = sorted(range(len(neighbors)), key=lambda v: -len(neighbors[v]))
    assert largest_first(layout(pattern), default_rng(0)).tolist() == reference_first_fit(
        pattern, order
    )


@pytest.mark.parametrize("form", [dsatur_serial._by_heaps, dsatur_serial._by_scans])
@given(pattern=small_patterns(), seed=seeds)
def test_serial_dsatur_matches_reference(form, pattern, seed):
    tie_order = default_rng(seed).permutation(pattern.shape[0])
    assert form(layout(pattern), tie_order).tolist() == reference_dsatur(
        pattern, tie_order.tolist()
    )


@pytest.mark.parametrize("packed", [False, True])
@given(pattern=small_patterns(max_vertices=70), seed=seeds)
def test_rlf_matches_reference(packed, pattern, seed):
    tie_order = default_rng(seed).permutation(pattern.shape[0]).tolist()
    with patch.object(Adjacency, "packs_well", packed):
        assert rlf(layout(pattern), default_rng(seed)).tolist() == reference_rlf(pattern, tie_order)


@given(small_patterns(max_vertices=60), seeds)
def test_batched_dsatur_is_proper_and_repeats(pattern, seed):
    colors = batched_dsatur(layout(pattern), default_rng(seed))
    count_colors(pattern, colors)
    assert np.array_equal(colors, batched_dsatur(layout(pattern), default_rng(seed)))


@given(small_patterns(max_vertices=60, bipartite=True), seeds)
def test_dsatur_is_exact_on_bipartite_graphs(pattern, seed):
    assert count_colors(pattern, dsatur(layout(pattern), default_rng(seed))) <= 2
    with batching_everything():
        assert count_colors(pattern, dsatur(layout(pattern), default_rng(seed))) <= 2


@pytest.mark.parametrize(
    ("pattern", "expected"),
    [(band(11_000, 4), 5), (side_by_side(band(70, 69), star(11_000)), 70)],
    ids=["narrow front", "over 64 colors"],
)
def test_what_batches_leave_is_finished(pattern, expected):
    assert batched_dsatur(layout(pattern), default_rng(0)).min() == -1
    assert count_colors(pattern, dsatur(layout(pattern), default_rng(0))) == expected
    assert fewest_starting_colors(pattern) == expected


@given(small_patterns(max_vertices=40), seeds)
def test_dropping_stray_colors_keeps_a_coloring_proper(pattern, seed):
    wasteful = np.arange(pattern.shape[0])
    wasteful.flags.writeable = False
    with patch.object(stray_colors, "_STRAY_SHARE", 100):
        count_colors(
            pattern, stray_colors.drop_stray_colors(layout(pattern), wasteful, default_rng(seed))
        )


@given(small_patterns(), st.integers(0, 24))
def test_cyclic_coloring_is_proper_and_within_the_least_period(pattern, limit):
    offsets = {u - v for v, around in enumerate(neighbor_sets(pattern)) for u in around}
    periods = [p for p in range(1, limit + 1) if all(offset % p for offset in offsets)]
    colors = cyclic_coloring(layout(pattern), limit)
    if colors is not None:
        assert count_conflicts(pattern, colors) == 0
        assert colors.max(initial=0) < min([limit, *periods])
    assert colors is not None or not periods


@pytest.mark.parametrize("shape", [(10, 10), (15, 6), (6, 8, 14), (7, 7, 7), (6, 6, 6, 6)])
def test_cyclic_coloring_finds_the_axes_of_a_grid(shape):
    pattern = pattern_of(stencil(*shape) @ stencil(*shape))
    assert count_colors(pattern, cyclic_coloring(layout(pattern), 30)) == 2 * len(shape) + 1
    assert cyclic_coloring(layout(pattern), 2 * len(shape)) is None


def test_a_coloring_planted_in_the_numbering_of_a_dense_graph_is_no_start():
    planted = np.arange(300) % 15
    is_joined = (default_rng(0).random((300, 300)) < 0.2) & (planted[:, None] != planted)
    pattern = pattern_of(is_joined)
    assert np.array_equal(cyclic_coloring(layout(pattern), 15), planted)
    starts = starting_colorings(layout(pattern), default_rng(0), Meter())
    assert not any(np.array_equal(start, planted) for start in starts)


def fewest_starting_colors(pattern):
    return min(
        count_colors(pattern, c)
        for c in starting_colorings(layout(pattern), default_rng(0), Meter())
    )


@given(small_patterns(max_vertices=60))
def test_starting_colorings_are_proper(pattern):
    fewest_starting_colors(pattern)
    with batching_everything():
        fewest_starting_colors(pattern)


@pytest.mark.parametrize("renumber", [lambda pattern: pattern, shuffled], ids=["as is", "shuffled"])
@pytest.mark.parametrize(
    ("pattern", "expected"),
    [
        (band(11_000, 4), 5),
        (stencil_columns(30), 5),
        (stencil_columns(105), 5),
        (triangulated_grid(105), 3),
        (mesh(105, [(0, 1), (1, 0)]), 2),
        (random_pattern(50_000, 250_000), 5),
    ],
    ids=["pentadiagonal", "small stencil", "stencil", "triangles", "grid", "random"],
)
def test_starting_colorings_reach_known_counts(renumber, pattern, expected):
    assert fewest_starting_colors(renumber(pattern)) == expected


@pytest.mark.parametrize("strategy", STRATEGIES)
@given(pattern=small_patterns(), seed=seeds)
def test_greedy_color_is_proper_and_repeats(strategy, pattern, seed):
    colors = vcolor.greedy_color(pattern, strategy, rng=seed)
    count_colors(pattern, colors)
    dense = ones_of(pattern).toarray()
    assert np.array_equal(colors, vcolor.greedy_color(dense, strategy, rng=default_rng(seed)))


@pytest.mark.parametrize("strategy", STRATEGIES)
def test_greedy_color_where_narrow_integers_would_wrap(strategy):
    for pattern, expected in (pattern_of(np.ones((320, 320))), 320), (star(70_001), 2):
        assert count_colors(pattern, vcolor.greedy_color(pattern, strategy, rng=0)) == expected


@pytest.mark.parametrize(("strategy", "error"), [("DSATUR", ValueError), (["rlf"], TypeError)])
def test_greedy_color_names_the_strategies(strategy, error):
    with pytest.raises(error, match="strategy must be one of 'dsatur', 'largest_first', 'rlf'"):
        vcolor.greedy_color([[0]], strategy)


@pytest.mark.parametrize("per_entry", [0, 1e9], ids=["buckets", "scanning"])
@given(small_patterns())
def test_smallest_last_removes_a_vertex_of_least_degree_each_time(per_entry, pattern):
    with patch("vcolor._constructions.smallest_last._PER_ENTRY", per_entry):
        order, colors = (
            removal_order(layout(pattern)).tolist(),
            smallest_last(layout(pattern), default_rng(0)),
        )
    neighbors, left, degeneracy = neighbor_sets(pattern), set(range(pattern.shape[0])), 0
    for vertex in order:
        degree = len(neighbors[vertex] & left)
        assert degree == min(len(neighbors[other] & left) for other in left)
        left.remove(vertex)
        degeneracy = max(degeneracy, degree)
    assert not left
    assert colors.tolist() == reference_first_fit(pattern, order[::-1])
    assert colors.max(initial=0) <= degeneracy
