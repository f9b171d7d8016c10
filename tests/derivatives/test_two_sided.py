"""Jacobians from products with their columns and their rows together."""

import pickle
from itertools import product
from unittest import mock

import numpy as np
import pandas as pd
import pytest
from derivative_reference import DTYPES, FORMS, filled, is_two_sided, masks, of_stored_zeros
from hypothesis import given, settings
from hypothesis import strategies as st
from patterns import seeds
from scipy import io, sparse

import vcolor
from asv_benchmarks.benchmarks.inputs import arrowhead, bordered, stencil
from vcolor import compress_jacobian
from vcolor._graph.shared_rows import SharedRows

pytestmark = pytest.mark.filterwarnings("error")


def compress(pattern, **search):
    return compress_jacobian(pattern, by="both", **search)


def recovers(compression, matrix):
    found = compression.recover(matrix @ compression.column_seeds, matrix.T @ compression.row_seeds)
    return not (found != sparse.csr_array(matrix)).nnz


@st.composite
def with_hubs(draw, most=14):
    mask, rng = draw(masks(most)), np.random.default_rng(draw(seeds))
    is_hub = (rng.random((len(mask), 1)) < 0.15) | (rng.random(mask.shape[1]) < 0.15)
    return mask | (is_hub & (rng.random(mask.shape) < draw(st.sampled_from([0, 0.6, 1]))))


def skewed():
    rng = np.random.default_rng(0)
    return (rng.random((60, 70)) < np.outer(rng.pareto(2, 60), rng.pareto(2, 70)) / 8) * 1.0


@given(with_hubs(), DTYPES, FORMS, seeds, st.sampled_from([0, 500, 10_000]))
def test_a_jacobian_is_recovered_exactly(mask, dtype, form, seed, max_moves):
    both = compress(of_stored_zeros(mask, form), max_moves=max_moves, rng=seed)
    jacobian = filled(mask, dtype, seed)
    columns, rows = both.column_seeds.astype(dtype), both.row_seeds.astype(dtype)
    found = both.recover(jacobian @ columns, jacobian.T @ rows)
    assert isinstance(found, sparse.csr_array) and found.dtype == dtype
    assert np.array_equal(found.toarray(), jacobian)
    assert np.array_equal(found.tocoo().coords, np.nonzero(mask))
    assert is_two_sided(mask, both.column_colors, both.row_colors)
    assert both.lower_bound <= both.n_colors == columns.shape[1] + rows.shape[1]
    assert columns.any(0).all() and rows.any(0).all()


@settings(max_examples=40)
@given(
    with_hubs(25),
    seeds,
    st.sampled_from([{"max_moves": 0}, {"max_moves": 3000}, {"time_limit": 0}]),
)
def test_it_is_no_worse_than_either_side(mask, seed, limit):
    sides = (compress_jacobian(mask, by=by, rng=seed, **limit) for by in ("columns", "rows"))
    assert compress(mask, rng=seed, **limit).n_colors <= min(each.n_colors for each in sides)


@settings(max_examples=25)
@given(with_hubs(4), seeds)
def test_no_coloring_has_fewer_colors_than_the_bound_or_the_answer(mask, seed):
    both, (m, n) = compress(mask, max_moves=10_000, rng=seed), mask.shape
    fewer = both.n_colors - 1
    for width in range(fewer + 1):
        for colors in product(
            product(range(-1, width), repeat=n), product(range(-1, fewer - width), repeat=m)
        ):
            assert not is_two_sided(mask, *(np.array(each, int) for each in colors))


@pytest.mark.parametrize("shape", [(0, 0), (0, 3), (3, 0), (3, 4)])
def test_no_entry_takes_no_product(shape):
    both = compress(np.zeros(shape))
    assert (both.n_colors, both.optimal) == (0, True) and recovers(both, np.zeros(shape))


@pytest.mark.parametrize(
    ("pattern", "products"),
    [
        (arrowhead(100_000), 3),
        (bordered(stencil(3000), 1), 5),
        (bordered(stencil(50, 50), 3), 11),
        (sparse.block_diag([arrowhead(3000), arrowhead(2000)], "csr"), 3),
    ],
)
def test_dense_rows_are_never_multiplied_out(pattern, products):
    with mock.patch.object(SharedRows, "graph", autospec=True, side_effect=SharedRows.graph) as spy:
        both = compress(pattern, rng=0)
    assert (both.n_colors, both.optimal) == (products, True) and recovers(both, pattern)
    assert 0 < max(call.args[0]._n_pairs for call in spy.call_args_list) < 20 * pattern.nnz


def test_a_side_that_could_tie_is_not_built_without_the_time_for_it():
    strips = sparse.kron(sparse.eye_array(300), np.ones((1, 100)), format="csr")
    pattern = sparse.block_diag([np.ones((100, 100)), strips, strips.T], format="csr")
    with mock.patch.object(SharedRows, "graph", autospec=True, side_effect=SharedRows.graph) as spy:
        assert compress(pattern, time_limit=0).n_colors == 101
    assert max(call.args[0]._n_pairs for call in spy.call_args_list) < 20 * pattern.nnz


def test_a_side_with_no_product_has_no_say_in_the_dtype():
    assert compress(np.eye(2)).recover(np.ones((2, 1), "f4"), np.empty((2, 0))).dtype == "f4"


@pytest.mark.parametrize(("name", "most"), [("can_715", 19), ("Harvard500", 26), ("lp_ken_11", 3)])
def test_real_jacobians(data, name, most):
    matrix = io.mmread(data / "matrices" / f"{name}.mtx", spmatrix=False).tocsr()
    both = compress(matrix, max_moves=150_000, rng=0)
    assert both.n_colors <= most and recovers(both, matrix)


def test_a_seed_and_max_moves_repeat():
    first, second = (compress(skewed(), max_moves=30_000, rng=3) for _ in range(2))
    assert pickle.dumps(first) == pickle.dumps(second)


@pytest.mark.parametrize("search", [{"workers": 2}, {"method": "gpb"}, {"progress": True}])
def test_other_search_keywords(search):
    assert recovers(compress(skewed(), max_moves=60_000, rng=0, **search), skewed())


def test_the_callback_and_ctrl_c_get_the_best_so_far():
    seen = []

    def press_ctrl_c_at_the_second(both):
        seen.append(both)
        if len(seen) == 2:
            raise KeyboardInterrupt

    with pytest.raises(vcolor.Interrupted) as interruption:
        compress(skewed(), time_limit=60, callback=press_ctrl_c_at_the_second)
    assert all(recovers(each, skewed()) for each in [*seen, interruption.value.result])
    assert interruption.value.result.n_colors == seen[-1].n_colors


def test_a_start_is_kept_only_if_it_is_valid():
    good = compress(skewed(), max_moves=60_000, rng=0)
    assert good.n_colors < compress(skewed(), max_moves=0).n_colors
    again = compress(skewed(), initial=(good.column_colors, good.row_colors), max_moves=0)
    assert again.n_colors == good.n_colors and recovers(again, skewed())
    assert recovers(compress(skewed(), initial=([0] * 70, [-1] * 60), max_moves=0), skewed())


def test_a_frame_gives_its_labels_to_a_start():
    frame = pd.DataFrame([[0, 1, 0], [1, 1, 1], [0, 1, 0]], list("pqr"), list("abc"))
    both = compress(frame, initial=({"b": 7}, {"q": 3}))
    assert (both.column_colors.tolist(), both.row_colors.tolist()) == ([-1, 0, -1], [-1, 0, -1])


def test_a_pickle_recovers_and_is_immutable():
    loaded = pickle.loads(pickle.dumps(compress(skewed(), max_moves=0)))
    assert recovers(loaded, skewed())
    arrays = loaded.column_colors, loaded.row_colors, loaded.column_seeds, loaded.row_seeds
    assert not any(array.flags.writeable for array in arrays)
    with pytest.raises(AttributeError, match="immutable"):
        loaded.n_colors = 1


ARROW = compress(arrowhead(6))


@pytest.mark.parametrize(
    ("call", "error", "message"),
    [
        (lambda: compress(np.eye(3), initial=[0, 0, 0]), TypeError, "must be a pair"),
        (lambda: compress(np.eye(3), initial=([0] * 3, [0])), ValueError, "3 row colors"),
        (lambda: compress(np.eye(1), initial=([-2], [0])), ValueError, "color -2"),
        (lambda: ARROW.recover(np.ones((6, 1)), np.ones((6, 2))), ValueError, "J @ column_seeds"),
        (
            lambda: ARROW.recover(np.ones((6, 2)), np.ones((1, 6))),
            ValueError,
            "row_seeds.*transpose",
        ),
        (vcolor.TwoSidedCompression, TypeError, "by='both'"),
    ],
)
def test_bad_input(call, error, message):
    with pytest.raises(error, match=message):
        call()
