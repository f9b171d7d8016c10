"""Finite differences of a function, along all the columns of one color at once."""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from vcolor._arguments.arrays import as_array
from vcolor._graph import Array
from vcolor._graph.limits import check_memory

# The step is this power of the precision, which balances rounding against truncation.
_EXPONENTS = {"2-point": 1 / 2, "3-point": 1 / 3, "cs": 1 / 2}


def differences(
    fun: Callable[[Array], ArrayLike],
    x: ArrayLike,
    method: str,
    step: ArrayLike | None,
    colors: Array,
    n_rows: int,
) -> tuple[Array, Array]:
    """The change of `fun` for each color (n_rows, k), and the step of each column (n,)."""
    if not callable(fun):
        raise TypeError(f"fun must be callable, not {type(fun).__name__}")
    if not isinstance(method, str) or method not in _EXPONENTS:
        raise ValueError(f"method must be '2-point', '3-point' or 'cs', not {method!r}")
    x, k = _as_point(x, len(colors)), int(colors.max(initial=-1)) + 1
    given = None if step is None else _as_steps(step, len(x))
    if method == "cs" and x.dtype.kind == "c":
        raise ValueError("method='cs' needs a real x; use '2-point' or '3-point'")
    check_memory(f"an array of {n_rows:,} x {k:,} differences", x.itemsize * n_rows * k)

    def at(point: Array) -> Array:
        return _as_values(fun(point), n_rows)

    at_x = None if method == "cs" else at(x.copy())
    steps = _default_steps(x, at_x, _EXPONENTS[method]) if given is None else given
    steps = steps.astype(x.real.dtype)
    ahead = x + (1j * steps if method == "cs" else steps)
    behind = x - steps if method == "3-point" else x
    steps = steps if method == "cs" else (ahead - behind).real  # as they were rounded
    for column in np.flatnonzero((steps == 0) | ~np.isfinite(steps)):
        fault = "is lost in rounding" if steps[column] == 0 else "overflows"
        raise ValueError(f"the step {fault} at x[{column}] = {x[column]}")

    changes = []
    for color in range(k):
        moves = colors == color
        values = at(np.where(moves, ahead, x))
        if method == "cs":
            changes.append(_imaginary_part(values))
        else:
            changes.append(values - (at_x if behind is x else at(np.where(moves, behind, x))))
    return np.stack(changes, 1) if changes else np.empty((n_rows, 0), x.dtype), steps


def _default_steps(x: Array, at_x: Array | None, exponent: float) -> Array:
    precision = max(float(np.finfo(each.dtype).eps) for each in (x, at_x) if each is not None)
    return precision**exponent * np.where(x.real < 0, -1, 1) * np.maximum(1, np.abs(x))


def _imaginary_part(values: Array) -> Array:
    if values.dtype.kind != "c" and values.size:
        raise ValueError(
            "method='cs' needs a fun that returns complex values for a complex x, but it returned "
            f"{values.dtype}; use '2-point' or '3-point'"
        )
    return values.imag


def _as_floats(name: str, values: Any) -> Array:
    """A copy, since a function may fill the same array at each call."""
    array = as_array(name, values)
    if array.dtype.kind not in "biufc":
        raise TypeError(f"{name} must be numbers, not this {type(values).__name__}")
    return np.atleast_1d(array if array.dtype.kind in "fc" else array.astype(float))


def _as_point(x: ArrayLike, n: int) -> Array:
    point = _as_floats("x", x)
    if point.shape != (n,):
        raise ValueError(f"x must have shape ({n},), a value for each column, not {np.shape(x)}")
    for column in np.flatnonzero(~np.isfinite(point)):
        raise ValueError(f"x must be finite, but x[{column}] is {point[column]}")
    return point.astype(np.float32) if point.dtype == np.float16 else point


def _as_steps(step: ArrayLike, n: int) -> Array:
    steps = _as_floats("step", step)
    if steps.shape not in ((1,), (n,)):
        raise ValueError(f"step must be one number or have shape ({n},), not {steps.shape}")
    for value in steps[(steps == 0) | ~np.isfinite(steps) | (steps.dtype.kind == "c")]:
        raise ValueError(f"step must be real, finite and not zero, not {value}")
    return np.broadcast_to(steps, n)


def _as_values(returned: ArrayLike, n_rows: int) -> Array:
    values = _as_floats("what fun returns", returned)
    if values.shape != (n_rows,):
        hint = "; for a Hessian, fun is the gradient" * (np.ndim(returned) == 0)
        raise ValueError(
            f"fun must return shape ({n_rows},), a value for each row of the pattern, "
            f"not {np.shape(returned)}{hint}"
        )
    return values
