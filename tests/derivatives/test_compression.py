"""The colorings of Jacobians and Hessians, and recovery from their products."""

import pickle
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from unittest import mock

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from derivative_reference import (
    DTYPES,
    FORMS,
    chromatic_number,
    filled,
    is_acyclic,
    is_star,
    line,
    masks,
    neighbor_lists,
    of_stored_zeros,
    share_no_row,
)
from hypothesis import given, settings
from hypothesis import strategies as st
from patterns import seeds
from scipy import io, sparse

import vcolor
from asv_benchmarks.benchmarks.inputs import arrowhead, stencil
from vcolor import compress_hessian, compress_jacobian
from vcolor._derivatives import fewest_products, hessian_goals
from vcolor._derivatives.orientations import Edges
from vcolor._graph import shared_rows
from vcolor._scheduler.meter import OUT_OF_MOVES

pytestmark = pytest.mark.filterwarnings("error")

BOTH = [compress_jacobian, compress_hessian]
by_substitution = partial(compress_hessian, recovery="substitution")
RECOVERIES = pytest.mark.parametrize(
    ("recovery", "is_valid"), [("direct", is_star), ("substitution", is_acyclic)]
)


def assert_recovers(compression, operator, matrix, mask):
    found = compression.recover(operator @ compression.seeds.astype(matrix.dtype))
    assert isinstance(found, sparse.csr_array) and found.dtype == matrix.dtype
    assert np.array_equal(found.toarray(), matrix)
    assert np.array_equal(found.tocoo().coords, np.nonzero(mask))
    assert compression.seeds.shape == (operator.shape[1], compression.n_colors)
    assert np.array_equal(np.unique(compression.colors), np.arange(compression.n_colors))


def is_valid_for(compress):
    return is_acyclic if compress is by_substitution else is_star


def random_hessian(n=80, density=0.06):
    upper = np.triu(np.random.default_rng(0).random((n, n)) < density, 1)
    return upper | upper.T | np.eye(n, dtype=bool)


@given(masks(), st.sampled_from(["columns", "rows"]), DTYPES, FORMS, seeds)
def test_a_jacobian_is_recovered_exactly(mask, by, dtype, form, seed):
    compression = compress_jacobian(of_stored_zeros(mask, form), by=by, max_moves=200, rng=seed)
    jacobian = filled(mask, dtype, seed)
    operator, colored = (jacobian, mask) if by == "columns" else (jacobian.T, mask.T)
    assert_recovers(compression, operator, jacobian, mask)
    assert share_no_row(colored, compression.colors)
    assert colored.sum(1).max(initial=0) <= compression.lower_bound <= compression.n_colors


@given(masks(30, square=True), DTYPES, FORMS, seeds, st.sampled_from([0, 50, 20_000]))
def test_a_hessian_is_recovered_exactly(mask, dtype, form, seed, max_moves):
    compression = compress_hessian(of_stored_zeros(mask, form), max_moves=max_moves, rng=seed)
    whole = mask | mask.T | np.eye(len(mask), dtype=bool)
    upper = np.triu(filled(whole, dtype, seed))
    hessian = upper + np.triu(upper, 1).T
    assert_recovers(compression, hessian, hessian, whole)
    assert is_star(neighbor_lists(mask), compression.colors)


@RECOVERIES
@given(masks(9, square=True), seeds)
def test_a_small_hessian_gets_its_fewest_colors_with_a_proof(recovery, is_valid, mask, seed):
    compression = compress_hessian(mask, recovery=recovery, rng=seed)
    least = chromatic_number(is_valid, neighbor_lists(mask))
    assert (compression.lower_bound, compression.n_colors) == (least, least)
    assert compression.optimal


@RECOVERIES
def test_the_degeneracy_is_no_bound(recovery, is_valid):
    """All vertices have four neighbors, and yet four colors will do."""
    edges = nx.line_graph(nx.hypercube_graph(3))
    assert {degree for _, degree in edges.degree} == {4}
    compression = compress_hessian(vcolor.Graph(edges), recovery=recovery, rng=0)
    assert is_valid(neighbor_lists(nx.to_numpy_array(edges)), compression.colors)
    assert compression.lower_bound <= compression.n_colors <= 4


@RECOVERIES
def test_counting_bounds_a_random_pattern_far_above_its_cliques(recovery, is_valid):
    graph = vcolor.generators.gnp(400, 0.1, rng=0)
    least = next(k for k in range(400) if graph.n_edges <= (k - 1) * (400 - k / 2))
    assert compress_hessian(graph, recovery=recovery, max_moves=0).lower_bound >= least > 20


@given(st.lists(st.integers(1, 60), min_size=1, max_size=3), seeds)
def test_a_forest_takes_three_colors_or_by_substitution_two(sizes, seed):
    forest = nx.disjoint_union_all(nx.random_labeled_tree(n, seed=seed) for n in sizes)
    pattern = nx.to_numpy_array(forest)
    direct, substituted = (
        each(pattern, time_limit=0) for each in (compress_hessian, by_substitution)
    )
    assert (
        direct.optimal and direct.n_colors <= 3 and is_star(neighbor_lists(pattern), direct.colors)
    )
    assert substituted.n_colors == 1 + pattern.any()


def test_a_balanced_tree_takes_three_colors():
    assert compress_hessian(vcolor.Graph(nx.balanced_tree(3, 5)), max_moves=0).n_colors == 3


@pytest.mark.parametrize("compress", [compress_hessian, by_substitution])
def test_with_no_time_only_one_derived_graph_is_built(compress):
    build = shared_rows.SharedRows.graph
    with mock.patch.object(
        shared_rows.SharedRows, "graph", autospec=True, side_effect=build
    ) as spy:
        compress(random_hessian(200, 0.1), time_limit=0)
    assert spy.call_count == 1


@settings(max_examples=20)
@given(st.integers(3, 7), st.integers(3, 7), seeds, st.sampled_from([0, 300, 5000, None]))
def test_a_hessian_has_no_more_colors_than_its_columns(rows, columns, seed, max_moves):
    order = np.random.default_rng(seed).permutation(rows * columns)
    grid = sparse.kron(line(rows), line(columns)) if seed % 2 else stencil(rows, columns)
    pattern, search = grid.toarray()[order][:, order], {"max_moves": max_moves, "rng": seed}
    by_columns = compress_jacobian(pattern, **search)
    assert compress_hessian(pattern, **search).n_colors <= by_columns.n_colors


@pytest.mark.parametrize("max_moves", [None, 2000])
def test_the_columns_of_a_hessian_are_colored_just_as_a_jacobians_are(monkeypatch, max_moves):
    """Here the other searches get no turn."""
    order = np.random.default_rng(0).permutation(144)
    pattern = stencil(12, 12)[order][:, order]

    def spend_all_moves(goal, *_):
        goal._budget.stop(OUT_OF_MOVES)

    monkeypatch.setattr(hessian_goals.HessianGoal, "_descend_on", spend_all_moves)
    hessian, jacobian = (each(pattern, max_moves=max_moves, rng=1) for each in BOTH[::-1])
    assert np.array_equal(hessian.colors, jacobian.colors)


def test_a_dense_row_costs_a_hessian_nothing(monkeypatch):
    monkeypatch.setattr(fewest_products.FewestProducts, "_add_simpler", pytest.fail)
    nearly = arrowhead(5000) + sparse.eye_array(5000, k=1)
    assert compress_hessian(sparse.block_diag([nearly, [[1]]]), max_moves=5000, rng=0).n_colors == 4
    compression = compress_hessian(arrowhead(100_000))
    assert (compression.n_colors, compression.optimal) == (2, True)


@pytest.mark.parametrize("corner", [None, np.ones((3, 3))])
def test_each_dense_row_adds_one_color_and_one_to_the_bound(corner):
    border = np.ones((3, 900))
    matrix = sparse.block_array([[stencil(30, 30), border.T], [border, corner]], format="csr")
    compression = compress_hessian(matrix, rng=0)
    assert (compression.n_colors, compression.optimal) == (8, True)
    assert not (compression.recover(matrix @ compression.seeds) != matrix).nnz


@RECOVERIES
@given(masks(6, square=True), masks(3, square=True))
def test_a_bordered_hessian_gets_its_fewest_colors(recovery, is_valid, core, corner):
    border = np.ones((len(corner), len(core)), bool)
    mask = np.block([[corner, border], [border.T, core]])
    compression, neighbors = compress_hessian(mask, recovery=recovery, rng=0), neighbor_lists(mask)
    assert compression.lower_bound == compression.n_colors == chromatic_number(is_valid, neighbors)
    assert is_valid(neighbors, compression.colors)


def test_a_clique_bounds_a_hessian_with_no_budget_left():
    blocks = sparse.kron(line(20), np.ones((10, 10)))
    assert compress_hessian(blocks, max_moves=0, rng=0).lower_bound == 20


def test_a_dense_row_of_a_jacobian_is_named():
    with pytest.raises(ValueError, match="takes 100,000 colors, so try by='both'"):
        compress_jacobian(arrowhead(100_000))


@pytest.mark.parametrize("compress", BOTH)
@pytest.mark.parametrize("shape", [(50,), (20, 20), (7, 11), (8, 8, 8), (6, 9, 7)])
def test_a_stencil_needs_no_more_colors_than_its_points(compress, shape):
    assert compress(stencil(*shape), max_moves=1, rng=0).n_colors <= 2 * len(shape) + 1


def test_a_periodic_stencil():
    ring = line(14) + sparse.eye_array(14, k=13) + sparse.eye_array(14, k=-13)
    torus = sparse.kronsum(sparse.kronsum(ring, ring, "csr"), ring, "csr")
    assert compress_jacobian(torus, max_moves=1, rng=0).n_colors == 7


def test_the_zeros_of_a_diagonal_format_are_padding():
    assert compress_jacobian(sparse.csr_array(np.eye(5)[::-1]).todia()).n_colors == 1


def test_a_grid_is_proved_by_a_part_of_it():
    compression = compress_hessian(stencil(40, 40), rng=0)
    assert (compression.n_colors, compression.optimal) == (5, True)


@pytest.mark.parametrize("compress", [compress_hessian, by_substitution])
def test_eviction_finds_what_no_fixed_graph_has(monkeypatch, compress):
    pattern, search = random_hessian(400, 0.03), {"max_moves": 60_000, "rng": 0}
    evicted = compress(pattern, **search)
    monkeypatch.setattr(hessian_goals.HessianGoal, "_evictions", lambda *_: iter(()))
    assert evicted.n_colors < compress(pattern, **search).n_colors


@given(masks(square=True), seeds, st.booleans())
def test_the_derived_graph_is_that_of_its_definition(mask, seed, is_dense):
    graph, neighbors = vcolor.Graph(mask), neighbor_lists(mask)
    edges, orientation = Edges(graph), np.random.default_rng(seed).random(graph.n_edges) < 0.5
    rows, columns = edges.entries(orientation)
    expected = np.zeros(mask.shape, bool)
    for row, column in zip(rows, columns, strict=True):
        expected[column, [row, *neighbors[row] - {column}]] = True
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(shared_rows, "_PER_PAIR", 1e9 if is_dense else -1e9)
        patch.setattr(shared_rows, "_BLOCK_WORDS", 5)
        found = edges.read_directly(orientation).graph("it")
    assert np.array_equal(found.adjacency.toarray() != 0, expected | expected.T)


@pytest.mark.parametrize(
    ("name", "most"), [("1138_bus", 6), ("bcsstk08", 21), ("dwt_878", 10), ("plbuckle", 31)]
)
def test_real_hessians(data, name, most):
    matrix = io.mmread(data / "matrices" / f"{name}.mtx", spmatrix=False).tocsr()
    compression = compress_hessian(matrix, max_moves=20_000, rng=0)
    assert compression.n_colors <= most
    assert not (compression.recover(matrix @ compression.seeds) != matrix).nnz


@pytest.mark.parametrize("compress", [*BOTH, by_substitution])
class TestSearchKeywords:
    def test_a_seed_and_max_moves_repeat(self, compress):
        first, second = (compress(random_hessian(), max_moves=30_000, rng=3) for _ in range(2))
        assert np.array_equal(first.colors, second.colors)

    def test_the_callback_gets_compressions_and_may_stop(self, compress):
        matrix, seen = random_hessian() * 1.0, []

        def stop_at_the_second(compression):
            assert np.array_equal(compression.recover(matrix @ compression.seeds).toarray(), matrix)
            seen.append(compression.n_colors)
            if len(seen) == 2:
                raise StopIteration

        assert compress(matrix, time_limit=60, callback=stop_at_the_second).n_colors == seen[-1]
        assert len(seen) == 2

    def test_ctrl_c_keeps_the_best_so_far(self, compress):
        def press_ctrl_c(_):
            raise KeyboardInterrupt

        matrix = random_hessian() * 1.0
        with pytest.raises(vcolor.Interrupted) as interruption:
            compress(matrix, callback=press_ctrl_c)
        kept = interruption.value.result
        assert np.array_equal(kept.recover(matrix @ kept.seeds).toarray(), matrix)

    def test_a_start_is_kept_only_if_it_is_valid(self, compress):
        pattern = random_hessian()
        good = compress(pattern, max_moves=30_000, rng=0)
        assert np.array_equal(
            compress(pattern, initial=good.colors, max_moves=0).colors, good.colors
        )
        merely_proper = compress(pattern, initial=vcolor.greedy_color(pattern), max_moves=0)
        assert is_valid_for(compress)(neighbor_lists(pattern), merely_proper.colors)

    def test_workers_of_any_kind_agree(self, compress):
        pattern, search = random_hessian(150), {"max_moves": 120_000, "rng": 0}
        with ThreadPoolExecutor(2) as threads:
            colors = compress(pattern, workers=threads, **search).colors
        assert is_valid_for(compress)(neighbor_lists(pattern), colors)
        assert np.array_equal(compress(pattern, workers=2, **search).colors, colors)

    @pytest.mark.parametrize("method", ["gpb", "hca", "kick_start"])
    def test_named_methods(self, compress, method):
        pattern = random_hessian()
        colors = compress(pattern, method=method, max_moves=30_000, rng=0).colors
        assert is_valid_for(compress)(neighbor_lists(pattern), colors)

    def test_the_pattern_is_left_alone(self, compress):
        arrays = np.array([0.0, 2, 3, 4]), np.array([2, 0, 2, 1]), np.array([0, 3, 3, 4])
        pattern = sparse.csr_array(tuple(array.copy() for array in arrays), shape=(3, 3))
        compression = compress(pattern)
        assert all(map(np.array_equal, arrays, (pattern.data, pattern.indices, pattern.indptr)))
        before = compression.recover(np.ones((3, compression.n_colors)))
        pattern.indices[:] = 0
        compression.recover(np.zeros((3, compression.n_colors))).eliminate_zeros()
        assert not (compression.recover(np.ones((3, compression.n_colors))) != before).nnz

    def test_a_pickle_recovers_and_is_immutable(self, compress):
        matrix = stencil(4, 5)
        loaded = pickle.loads(pickle.dumps(compress(matrix)))
        assert not (loaded.recover(matrix @ loaded.seeds) != matrix).nnz
        assert not (loaded.colors.flags.writeable or loaded.seeds.flags.writeable)
        with pytest.raises(AttributeError, match="immutable"):
            loaded.colors = loaded.colors[::-1]


def test_products_in_other_forms():
    matrix = stencil(3, 4)
    compression = compress_jacobian(matrix)
    products = matrix @ compression.seeds
    for form in (np.asfortranarray, sparse.csc_array, np.ndarray.tolist, np.float16):
        assert not (compression.recover(form(products)) != matrix).nnz


def test_a_frame_gives_its_labels_to_a_start():
    frame = pd.DataFrame([[1, 1, 0], [0, 1, 1]], index=["p", "q"], columns=["a", "b", "c"])
    start = {"c": 1, "b": 0, "a": 1}
    assert compress_jacobian(frame, initial=start).colors.tolist() == [1, 0, 1]
    assert compress_jacobian(frame, by="rows", initial={"q": 0, "p": 1}).colors.tolist() == [1, 0]


@pytest.mark.parametrize(
    ("call", "error", "message"),
    [
        (lambda: compress_hessian(np.ones((2, 3))), ValueError, r"square, .* \(2, 3\)"),
        (lambda: compress_jacobian(np.eye(2), by="row"), ValueError, "'columns', 'rows' or 'both'"),
        (
            lambda: compress_hessian(np.eye(2), recovery=[]),
            ValueError,
            "'direct' or 'substitution'",
        ),
        (lambda: compress_jacobian([1, 0]), ValueError, "two dimensions"),
        (lambda: compress_jacobian("a.mtx"), TypeError, "mmread"),
        (lambda: compress_jacobian(vcolor.Graph(line(4))), TypeError, "not this Graph"),
        (lambda: compress_jacobian(line(4).nonzero()), TypeError, "coo_array"),
        (lambda: compress_jacobian(type("BCOO", (), {"todense": 0})()), TypeError, "SciPy"),
        (lambda: compress_hessian(None), TypeError, "pattern must be"),
        (lambda: compress_hessian(np.eye(2), method="star"), ValueError, "'auto'"),
        (lambda: compress_hessian(np.eye(2), initial=[0]), ValueError, r"shape \(2,\)"),
        (lambda: compress_jacobian(sparse.coo_array((2**40, 2))), ValueError, "limit"),
        (
            lambda: compress_hessian(pd.DataFrame(np.eye(2), ["a", "b"], ["b", "a"])),
            ValueError,
            "order of its columns",
        ),
        (vcolor.Compression, TypeError, "compress_jacobian"),
    ],
)
def test_bad_input(call, error, message):
    with pytest.raises(error, match=message):
        call()


@pytest.mark.parametrize(
    ("products", "error", "message"),
    [
        (np.ones((2, 3)), ValueError, r"J @ seeds, of shape \(3, 2\), not \(2, 3\); transpose"),
        (np.ones(6), ValueError, r"of shape \(3, 2\), not \(6,\)"),
        ([[1, 2], [3], [4]], ValueError, "differ in length"),
        (np.full((3, 2), "a"), TypeError, "numbers"),
    ],
)
def test_bad_products(products, error, message):
    with pytest.raises(error, match=message):
        compress_jacobian([[1, 1, 0], [0, 1, 1], [0, 0, 1]]).recover(products)
