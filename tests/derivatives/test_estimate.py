"""Derivatives by finite differences."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from patterns import seeds
from scipy.optimize import rosen_der, rosen_hess
from star_reference import line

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


@pytest.mark.parametrize("method", TOLERANCES)
def test_a_hessian_is_symmetric_though_its_steps_differ(method):
    x = np.random.default_rng(0).uniform(1, 9, 30) * (-1) ** np.arange(30)
    found = compress_hessian(line(30)).estimate(rosen_der, x, method=method).toarray()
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
