"""Hessians by substitution."""

import numpy as np
import pytest
from derivative_reference import (
    DTYPES,
    FORMS,
    filled,
    is_acyclic,
    masks,
    neighbor_lists,
    of_stored_zeros,
)
from hypothesis import given, settings
from hypothesis import strategies as st
from patterns import seeds
from scipy import io, sparse

from asv_benchmarks.benchmarks.inputs import band, stencil
from vcolor import Graph, compress_hessian
from vcolor._derivatives import hessian_goals
from vcolor._derivatives.forests import Forest
from vcolor._derivatives.orientations import Edges
from vcolor._derivatives.substitution import solved, substitution_steps
from vcolor._graph import shared_rows
from vcolor._scheduler.meter import OUT_OF_MOVES

pytestmark = pytest.mark.filterwarnings("error")


def compress(pattern, **search):
    return compress_hessian(pattern, recovery="substitution", **search)


def shuffled(matrix):
    order = np.random.default_rng(0).permutation(matrix.shape[0])
    return matrix[order][:, order]


@given(masks(30, square=True), DTYPES, FORMS, seeds, st.sampled_from([0, 50, 20_000]))
def test_a_hessian_is_recovered(mask, dtype, form, seed, max_moves):
    compression = compress(of_stored_zeros(mask, form), max_moves=max_moves, rng=seed)
    whole = mask | mask.T | np.eye(len(mask), dtype=bool)
    upper = np.triu(filled(whole, dtype, seed)).round()  # whole numbers leave no rounding error
    hessian = upper + np.triu(upper, 1).T
    products = hessian @ compression.seeds.astype(dtype)
    products.flags.writeable = False
    found = compression.recover(products)
    assert found.dtype == dtype and np.array_equal(found.toarray(), hessian)
    assert np.array_equal(found.tocoo().coords, np.nonzero(whole))
    assert is_acyclic(neighbor_lists(mask), compression.colors)
    assert np.array_equal(np.unique(compression.colors), np.arange(compression.n_colors))


@given(masks(12, square=True), seeds, st.integers(1, 8))
def test_a_cycle_in_two_colors_is_seen(mask, seed, k):
    colors = np.random.default_rng(seed).integers(k, size=len(mask))
    mask = mask & (colors != colors[:, None])
    has_cycle = Forest(Edges(Graph(mask)), colors).has_cycle
    assert has_cycle != is_acyclic(neighbor_lists(mask), colors)


@given(st.integers(0, 300), st.sampled_from([1, 2, 5, 300]), seeds)
def test_contraction_agrees_with_one_node_at_a_time(n, reach, seed):
    rng = np.random.default_rng(seed)
    above = np.maximum(np.arange(n) - rng.integers(1, reach + 1, n), -1)
    sums, parities = rng.integers(-99, 99, n), np.zeros(n, bool)
    expected = sums.copy()
    for node in np.flatnonzero(above >= 0):
        parities[node] = not parities[above[node]]
    for node in np.flatnonzero(above >= 0)[::-1]:
        expected[above[node]] -= expected[node]
    assert np.array_equal(solved(sums, substitution_steps(above, parities)), expected)


def test_a_long_path_takes_few_steps():
    nodes = np.arange(100_000)
    assert len(substitution_steps(nodes - 1, nodes % 2)) < 150


def test_an_error_stays_in_its_own_tree():
    matrix = sparse.block_diag(
        [1e20 * band(50, 1), band(50, 1) / 3, [[1, np.nan], [np.nan, 1]]], "csr"
    )
    compression = compress(matrix)
    found = compression.recover(matrix @ compression.seeds)
    np.testing.assert_allclose(found[50:100].toarray(), matrix[50:100].toarray(), rtol=1e-13)


def test_a_star_coloring_is_recovered_without_rounding():
    matrix = sparse.triu(stencil(9, 9), format="csr")
    matrix.data = np.random.default_rng(0).lognormal(0, 9, matrix.nnz)
    matrix = matrix + matrix.T
    compression = compress(
        matrix, initial=compress_hessian(matrix).colors, max_moves=0, callback=stop
    )
    assert compression.n_colors == 5
    assert not (compression.recover(matrix @ compression.seeds) != matrix).nnz


def stop(_):
    raise StopIteration


@pytest.mark.parametrize("arrange", [sparse.csr_array, shuffled])
@pytest.mark.parametrize("half_width", [0, 1, 2, 5, 12, 40])
def test_a_band_takes_one_color_more_than_its_half_width(half_width, arrange):
    compression = compress(arrange(band(600, half_width)), rng=0)
    assert (compression.n_colors, compression.optimal) == (half_width + 1, True)


@pytest.mark.parametrize("arrange", [sparse.csr_array, shuffled])
@pytest.mark.parametrize("shape", [(20, 20), (8, 9, 10)])
def test_a_grid_takes_one_color_more_than_its_dimensions(shape, arrange):
    compression = compress(arrange(stencil(*shape)), rng=0)
    assert (compression.n_colors, compression.optimal) == (len(shape) + 1, True)


@settings(max_examples=30)
@given(masks(25, square=True), seeds, st.sampled_from([0, 300, 5000]))
def test_it_has_no_more_colors_than_the_direct_kind(mask, seed, max_moves):
    search = {"max_moves": max_moves, "rng": seed}
    assert compress(mask, **search).n_colors <= compress_hessian(mask, **search).n_colors


def test_the_direct_kind_is_searched_just_as_in_its_own_call(monkeypatch):
    """Here the other searches get no turn."""
    pattern, search = (
        np.random.default_rng(0).random((150, 150)) < 0.03,
        {"max_moves": 30_000, "rng": 1},
    )

    def spend_all_moves(goal, *_):
        goal._budget.stop(OUT_OF_MOVES)

    monkeypatch.setattr(hessian_goals.FewestAcyclicColors, "_descend_on", spend_all_moves)
    assert np.array_equal(
        compress(pattern, **search).colors, compress_hessian(pattern, **search).colors
    )


def test_it_goes_on_where_the_direct_kind_is_too_large(monkeypatch):
    pattern = sparse.random_array((1000, 1000), density=0.008, rng=0)
    monkeypatch.setattr(shared_rows, "MAX_EDGES", 45_000)
    with pytest.raises(ValueError, match="limit is 45,000"):
        compress_hessian(pattern, max_moves=1000)
    assert is_acyclic(neighbor_lists(pattern.toarray()), compress(pattern, max_moves=1000).colors)


@pytest.mark.parametrize(
    ("name", "most"),
    [("1138_bus", 5), ("bcsstk08", 12), ("dwt_878", 6), ("nos3", 12), ("plbuckle", 18)],
)
def test_real_hessians(data, name, most):
    matrix = io.mmread(data / "matrices" / f"{name}.mtx", spmatrix=False).tocsr()
    compression = compress(matrix, max_moves=100_000, rng=0)
    assert compression.n_colors <= most
    assert (
        abs(compression.recover(matrix @ compression.seeds) - matrix).max() < 1e-13 * matrix.max()
    )
