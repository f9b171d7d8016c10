"""Derivatives by finite differences."""

import numpy as np
import pytest
from derivative_reference import line
from hypothesis import given
from hypothesis import strategies as st
from patterns import seeds
from scipy.integrate import solve_ivp
from scipy.optimize import Bounds, least_squares, rosen_der, rosen_hess

from asv_benchmarks.benchmarks.inputs import robertson
from vcolor import compress_hessian, compress_jacobian

pytestmark = pytest.mark.filterwarnings("error")

TOLERANCES = {"2-point": 1e-5, "3-point": 1e-8, "cs": 1e-13}
EPSILON = np.finfo(float).eps
DIAGONAL = compress_jacobian(np.eye(3))


def spied(function, points):
    def spy(x):
        points.append(x.copy())
        return function(x)

    return spy


@given(st.integers(0, 9), st.integers(0, 9), st.sampled_from(list(TOLERANCES)), seeds)
def test_a_jacobian_from_the_promised_calls(m, n, method, seed):
    rng, points = np.random.default_rng(seed), []
    matrix, x = rng.normal(size=(m, n)) * (rng.random((m, n)) < 0.3), rng.normal(size=n)
    x.flags.writeable = False
    compression = compress_jacobian(matrix, max_moves=100)
    found = compression.estimate(spied(lambda x: np.sin(matrix @ x), points), x, method=method)
    exact = np.cos(matrix @ x)[:, None] * matrix
    np.testing.assert_allclose(found.toarray(), exact, rtol=0, atol=TOLERANCES[method])
    assert len(points) == compression.n_colors * (1 + (method == "3-point")) + (method != "cs")


@pytest.mark.parametrize("recovery", ["direct", "substitution"])
@pytest.mark.parametrize("method", TOLERANCES)
@pytest.mark.parametrize("is_bounded", [False, True])
def test_a_hessian_is_symmetric_though_its_steps_differ(method, recovery, is_bounded):
    x = np.random.default_rng(0).uniform(1, 9, 30) * (-1) ** np.arange(30)
    bounds = (np.where(np.arange(30) % 3, -10, x), 10) if is_bounded else None
    compression = compress_hessian(line(30), recovery=recovery)
    found = compression.estimate(rosen_der, x, method=method, bounds=bounds).toarray()
    np.testing.assert_allclose(found, rosen_hess(x), rtol=10 * TOLERANCES[method])
    assert np.array_equal(found, found.T)


@pytest.mark.parametrize(("method", "power"), [("2-point", 1 / 2), ("3-point", 1 / 3)])
def test_steps_follow_the_scale_and_the_sign_of_x(method, power):
    x, points = np.array([0, -1e9, 1e12]), []
    found = DIAGONAL.estimate(spied(np.square, points), x, method=method)
    np.testing.assert_allclose(points[1] - x, EPSILON**power * np.array([1, -1e9, 1e12]), 1e-6)
    np.testing.assert_allclose(found.diagonal(), 2 * x, rtol=1e-7, atol=1e-7)


@pytest.mark.parametrize(
    ("x", "dtype"), [(np.float32([1, 2, 3]), np.float32), (np.array([1.0, 2, 3]), np.float64)]
)
def test_single_precision_gets_longer_steps(x, dtype):
    found = DIAGONAL.estimate(lambda x: np.exp(x, dtype=np.float32), x)
    np.testing.assert_allclose(found.diagonal(), np.exp(x), rtol=2e-3)
    assert found.dtype == dtype


def test_a_given_step_is_absolute():
    assert DIAGONAL.estimate(np.square, [1, 2, 30], step=1).diagonal().tolist() == [3, 5, 61]
    steps = [0.5, -1, 2]
    assert DIAGONAL.estimate(np.square, [1, 2, 30], step=steps).diagonal().tolist() == [2.5, 3, 62]


def test_a_complex_function_of_a_complex_point():
    x = np.array([1j, 2 - 1j, -3])
    np.testing.assert_allclose(DIAGONAL.estimate(np.square, x).diagonal(), 2 * x, rtol=1e-6)


@pytest.mark.parametrize("method", ["2-point", "3-point"])
def test_a_function_may_spoil_its_argument_and_reuse_its_result(method):
    x, result = np.array([1.0, 2, 3, 4]), np.empty(4)

    def careless(point):
        result[:] = line(4) @ point
        point[:] = np.nan
        return result

    found = compress_jacobian(line(4)).estimate(careless, x, method=method)
    np.testing.assert_allclose(found.toarray(), line(4).toarray(), rtol=1e-6)
    assert x.tolist() == [1, 2, 3, 4]


@given(
    st.sampled_from(list(TOLERANCES)),
    st.sampled_from([np.float32, np.float64]),
    st.sampled_from([None, 0.3, -0.3]),
    seeds,
)
def test_no_call_is_outside_the_bounds(method, dtype, step, seed):
    rng, points = np.random.default_rng(seed), []
    x = rng.normal(size=12).astype(dtype)
    below, above = rng.choice([0, 1e-12, 1e-7, 1e-5, 0.01, np.inf], (2, 12)) * rng.random((2, 12))
    above += (below + above < 1e-5) * 1e-5
    low, high = x - below, x + above
    compression = compress_jacobian(line(12))
    fun = spied(line(12).dot, points)
    compression.estimate(fun, x, method=method, step=step, bounds=(low, high))
    assert ((low <= np.real(points)) & (np.real(points) <= high)).all()
    assert len(points) == 3 * (1 + (method == "3-point")) + (method != "cs")


@pytest.mark.parametrize("method", TOLERANCES)
@pytest.mark.parametrize("bounds", [(0, 1), Bounds(0, 1), (None, 1), np.array([[0] * 3, [1] * 3])])
def test_differences_keep_their_order_at_a_bound(method, bounds):
    x = np.array([0, 0.5, 1])
    found = DIAGONAL.estimate(np.exp, x, method=method, bounds=bounds)
    np.testing.assert_allclose(found.diagonal(), np.exp(x), rtol=TOLERANCES[method] / 10)


@pytest.mark.parametrize(("method", "most"), [("2-point", 1e-4), ("3-point", 1e-6), ("cs", 1e-13)])
@pytest.mark.parametrize("is_scaled", [False, True])
def test_substitution_is_not_swamped_by_large_variables(method, most, is_scaled):
    """They are far from zero, or else the function is as much slower to change with them."""
    sizes = np.where(np.arange(200) % 10, 1, 1e4)
    x, scale = sizes * np.linspace(1, 2, 200), sizes if is_scaled else np.ones(200)

    def gradient(x):
        return (line(200) @ (x / scale) + np.sin(x / scale)) / scale

    compression = compress_hessian(line(200), recovery="substitution")
    found = compression.estimate(gradient, x, method=method, x_scale=scale).toarray()
    exact = line(200).toarray() + np.diag(np.cos(x / scale))
    assert abs(found * np.outer(scale, scale) - exact).max() < most


def test_a_narrow_box_shortens_the_step():
    found = DIAGONAL.estimate(np.square, [1, 2, 3], step=10, bounds=([0, 1.5, 3], [1.5, 3, 5]))
    assert found.diagonal().tolist() == [1, 5, 8]


@np.errstate(invalid="ignore")
def root(u):
    return (1 - u) ** 1.5


@pytest.mark.parametrize("method", ["2-point", "3-point"])
def test_values_that_are_not_finite_are_warned_of(method):
    x = [0, 1, 1]
    with pytest.warns(UserWarning, match="2 rows of fun, the first being row 1.*bounds") as caught:
        DIAGONAL.estimate(root, x, method=method)
    assert caught[0].filename == __file__
    with pytest.warns(UserWarning, match="1 row of fun.* at x$"):
        DIAGONAL.estimate(root, [0, 0, 2], method=method)
    found = DIAGONAL.estimate(root, x, method=method, bounds=(0, 1))
    np.testing.assert_allclose(found.diagonal(), [-1.5, 0, 0], atol=0.01)


@pytest.mark.parametrize("method", TOLERANCES)
def test_a_known_value_saves_a_call(method):
    x, points = np.array([1.0, 2, 3]), []
    found = DIAGONAL.estimate(spied(np.exp, points), x, method=method, f0=np.exp(x))
    assert not (found != DIAGONAL.estimate(np.exp, x, method=method)).nnz
    assert len(points) == 1 + (method == "3-point")


@pytest.mark.parametrize(
    ("args", "slope"), [(None, 1), ((2, 3), 6), ([2, 3], 6), (2, 2), (np.full(3, 4), 4)]
)
def test_further_arguments(args, slope):
    found = DIAGONAL.estimate(lambda x, a=1, b=1: a * b * x, [1, 2, 3], args=args)
    np.testing.assert_allclose(found.diagonal(), slope)


def test_the_scale_is_the_least_size_of_a_variable():
    x, points = np.array([0, -1e-9, 5]), []
    DIAGONAL.estimate(spied(np.square, points), x, x_scale=[1e-14, 1e-14, 100])
    np.testing.assert_allclose(points[1] - x, EPSILON**0.5 * np.array([1e-14, -1e-9, 100]), 1e-6)


def test_least_squares_ends_on_a_bound_beyond_which_there_is_no_value():
    def residual(u, pull):
        assert ((u >= 0) & (u <= 1)).all()
        return root(u) + line(20) @ (u - 1) / 10 + pull

    compression = compress_jacobian(line(20))

    def jacobian(u, *args):
        return compression.estimate(residual, u, args=args, bounds=(0, 1))

    fit = least_squares(residual, np.full(20, 0.5), jacobian, (0, 1), args=(np.arange(20) % 2,))
    assert fit.success and fit.x.max() > 1 - 1e-8


@pytest.mark.parametrize("method", ["BDF", "Radau"])
@pytest.mark.parametrize(("rtol", "atol"), [(1e-6, 1e-14), (1e-4, [1e-8, 1e-14, 1e-6])])
def test_robertsons_reactions_take_about_as_many_calls_as_with_scipy(method, rtol, atol):
    pattern, times = np.array([[1, 1, 1], [1, 1, 1], [0, 1, 0]]), []
    compression = compress_jacobian(pattern)

    def rate(t, y):
        times.append(t)
        return robertson(t, y)

    def jacobian(t, y):
        return compression.estimate(lambda v: rate(t, v), y, x_scale=atol)

    def solve(**way):
        times.clear()
        course = solve_ivp(rate, (0, 1e11), [1, 0, 0], method, rtol=rtol, atol=atol, **way)
        return course.y[:, -1], len(times)

    (ours, our_calls), (theirs, their_calls) = solve(jac=jacobian), solve(jac_sparsity=pattern)
    assert our_calls <= 1.1 * their_calls
    np.testing.assert_allclose(ours, theirs, atol=1e-8)


@pytest.mark.parametrize(
    ("arguments", "error", "message"),
    [
        ({"method": "central"}, ValueError, "'2-point', '3-point' or 'cs', not 'central'"),
        ({"fun": lambda x: x[:2]}, ValueError, r"must return shape \(3,\).*not \(2,\)"),
        ({"fun": np.sum}, ValueError, "fun is the gradient"),
        ({"fun": lambda x: None}, TypeError, "must be numbers"),
        ({"fun": [1, 2, 3]}, TypeError, "callable"),
        ({"fun": np.abs, "method": "cs"}, ValueError, "returns complex values"),
        ({"x": [1j, 2, 3], "method": "cs"}, ValueError, "real x"),
        ({"x": [1, 2]}, ValueError, r"x must have shape \(3,\)"),
        ({"x": [1, np.nan, 3]}, ValueError, r"x\[1\] is nan"),
        ({"x_scale": 0}, ValueError, "x_scale must be finite and above zero, not 0"),
        ({"x_scale": "jac"}, TypeError, "x_scale must be numbers"),
        ({"f0": [1, 2]}, ValueError, r"f0 must have shape \(3,\)"),
        ({"bounds": (0, 2)}, ValueError, r"x\[2\] = 3.0 is outside its bounds, 0.0 to 2.0"),
        ({"bounds": ([0, 2, 0], [9, 2, 9])}, ValueError, r"leave x\[1\] no room"),
        ({"bounds": [(0, 9)] * 3}, ValueError, "a pair for each variable"),
        ({"bounds": [(0, None), (0, 9)]}, ValueError, "a pair for each variable"),
        ({"fun": np.float32, "f0": [1, 2, 3]}, ValueError, "pass f0 as fun returns it"),
        ({"bounds": 5}, ValueError, r"must be \(lower, upper\)"),
        ({"bounds": (np.nan, 9)}, ValueError, "lower bound must be real numbers, not nan"),
        ({"bounds": (0, [9, 9])}, ValueError, r"upper bound must be one number or have shape"),
        ({"bounds": (0, 9), "x": [1j, 2, 3]}, ValueError, "real x"),
        ({"step": 0}, ValueError, "not zero"),
        ({"step": [1, 2]}, ValueError, r"shape \(3,\)"),
        ({"x": [1, 2, 1e12], "step": 1e-9}, ValueError, r"lost in rounding at x\[2\]"),
    ],
)
def test_bad_input(arguments, error, message):
    with pytest.raises(error, match=message):
        DIAGONAL.estimate(**{"fun": np.square, "x": [1, 2, 3]} | arguments)


def test_differences_cannot_go_by_rows():
    with pytest.raises(ValueError, match="by='columns'"):
        compress_jacobian(np.eye(3), by="rows").estimate(np.square, [1, 2, 3])
