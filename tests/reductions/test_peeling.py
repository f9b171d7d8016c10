import numpy as np
from hypothesis import given
from hypothesis import strategies as st
from patterns import band, count_conflicts, layout, neighbor_sets, ones_of, seeds, small_patterns

from vcolor._reductions.peeling import peel


def check_extension(pattern, k, seed):
    peeling = peel(layout(pattern), k)
    core = peeling.core
    core_colors = np.random.default_rng(seed).integers(k, size=core.size, dtype=np.uint8)
    colors = peeling.extend(core_colors)
    assert np.array_equal(colors[core], core_colors)
    assert ((colors >= 0) & (colors < k)).all()
    in_core = count_conflicts(ones_of(pattern)[core][:, core], core_colors)
    assert count_conflicts(pattern, colors) == in_core


@given(small_patterns(), st.integers(1, 12))
def test_core_matches_reference(pattern, k):
    neighbors = neighbor_sets(pattern)
    core = set(range(len(neighbors)))
    while low := {v for v in core if len(neighbors[v] & core) < k}:
        core -= low
    assert peel(layout(pattern), k).core.tolist() == sorted(core)


@given(small_patterns(), st.integers(1, 12), seeds)
def test_extension_adds_no_conflict(pattern, k, seed):
    check_extension(pattern, k, seed)


def test_a_slow_peel_stops_early_and_still_extends():
    assert 0 < peel(layout(band(5000, 1)), 2).core.size < 5000
    check_extension(band(5000, 1), 2, seed=0)


def test_extension_with_more_colors_than_a_word_has_bits():
    check_extension(band(800, 100), 101, seed=0)
