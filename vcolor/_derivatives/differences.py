"""Finite differences of a function, along all the columns of one color at once."""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from vcolor._derivatives.steps import as_box, as_floats, per_column, points_of
from vcolor._graph import Array
from vcolor._graph.limits import check_memory
from vcolor._wording import counted, warn

# The step is this power of the precision, which balances rounding against truncation.
_EXPONENTS = {"2-point": 1 / 2, "3-point": 1 / 3, "cs": 1 / 2}
_LEAST_COMMON_SIZE = 1e-4  # of the largest variable, whose step must not be lost in rounding


class Differences:
    """The arguments of `Compression.estimate`, checked before the function is first called."""

    def __init__(
        self,
        shape: tuple[int, int],
        fun: Callable[..., ArrayLike],
        x: ArrayLike,
        *,
        method: str,
        step: ArrayLike | None,
        args: Any,
        f0: ArrayLike | None,
        bounds: Any,
        x_scale: ArrayLike,
    ) -> None:
        if not callable(fun):
            raise TypeError(f"fun must be callable, not {type(fun).__name__}")
        if not isinstance(method, str) or method not in _EXPONENTS:
            raise ValueError(f"method must be '2-point', '3-point' or 'cs', not {method!r}")
        args = () if args is None else args
        self._fun, self._args = fun, args if isinstance(args, tuple | list) else (args,)
        self._method, (self._n_rows, n) = method, shape
        self._x = _as_point(x, n)
        if method == "cs" and self._x.dtype.kind == "c":
            raise ValueError("method='cs' needs a real x; use '2-point' or '3-point'")
        self._step = None if step is None else per_column("step", step, n)
        if self._step is not None:
            for value in self._step[(self._step == 0) | np.isinf(self._step)]:
                raise ValueError(f"step must be finite and not zero, not {value}")
        self._scale = per_column("x_scale", x_scale, n)
        for value in self._scale[(self._scale <= 0) | np.isinf(self._scale)]:
            raise ValueError(f"x_scale must be finite and above zero, not {value}")
        self._box = None if bounds is None else as_box(bounds, self._x)
        self._f0 = None if f0 is None else self._as_values("f0", "have", f0)
        self._steps_follow_f0 = f0 is not None and step is None and method != "cs"

    def along(self, colors: Array, are_chained: bool) -> tuple[Array, Array]:
        """The change of the function for each color (n_rows, k), and each column's step (n,).

        If they `are_chained` by substitution, the error of a long step would swamp a short one.
        """
        x, method, n_rows, k = self._x, self._method, self._n_rows, int(colors.max(initial=-1)) + 1
        check_memory(f"an array of {n_rows:,} x {k:,} differences", x.itemsize * n_rows * k)
        if self._f0 is None and method != "cs":
            self._f0 = self._at(x.copy())
        steps = self._default_steps(are_chained) if self._step is None else self._step
        points = points_of(method, x, steps.astype(x.real.dtype), colors, self._box)
        changes = []
        for color in range(k):
            moves = colors == color
            first = self._at(np.where(moves, points.first, x))
            second = (
                self._at(np.where(moves, points.second, x)) if method == "3-point" else self._f0
            )
            changes.append(self._change(first, second, points.is_one_sided[moves.argmax()]))
        table = np.stack(changes, 1) if changes else np.empty((n_rows, 0), x.dtype)
        self._warn_unless_finite(table)
        return table, points.steps

    def _at(self, point: Array) -> Array:
        values = self._as_values("fun", "return", self._fun(point, *self._args))
        if self._steps_follow_f0 and _eps(values) > _eps(self._x, self._f0):
            raise ValueError(
                f"fun returns {values.dtype}, for which the steps that suit the precision of f0 "
                "are too short: pass f0 as fun returns it"
            )
        return values

    @np.errstate(over="ignore", invalid="ignore")
    def _change(self, first: Array, second: Any, is_one_sided: bool) -> Array:
        if self._method == "cs":
            return _imaginary_part(first)
        return 4 * (first - self._f0) - (second - self._f0) if is_one_sided else first - second

    def _default_steps(self, are_chained: bool) -> Array:
        x = self._x
        sizes = np.maximum(self._scale, np.abs(x))
        if are_chained and len(x):
            sizes = self._scale * self._common_size(sizes / self._scale)
        return _eps(x, self._f0) ** _EXPONENTS[self._method] * np.where(x.real < 0, -1, 1) * sizes

    def _common_size(self, sizes: Array) -> float:
        """Between what suits the usual variable, and what rounding asks of the largest."""
        if self._method == "cs":  # which has no rounding error
            return sizes.min()
        return sizes.max() * max((np.median(sizes) / sizes.max()) ** 0.5, _LEAST_COMMON_SIZE)

    def _as_values(self, name: str, verb: str, returned: ArrayLike) -> Array:
        values = as_floats("what fun returns" if name == "fun" else name, returned)
        if values.shape != (self._n_rows,):
            hint = "; for a Hessian, fun is the gradient" * (np.ndim(returned) == 0)
            raise ValueError(
                f"{name} must {verb} shape ({self._n_rows},), a value for each row of the pattern, "
                f"not {np.shape(returned)}{hint}"
            )
        return values

    def _warn_unless_finite(self, changes: Array) -> None:
        if np.isfinite(changes).all():
            return
        rows = np.flatnonzero(~np.isfinite(changes).all(1))
        is_at_x = self._f0 is not None and not np.isfinite(self._f0[rows[0]])
        where = "at x" if is_at_x else "a step away from x; if x is near its bounds, pass them"
        which = f"{counted(len(rows), 'row')} of fun, the first being row {rows[0]}"
        warn(f"the differences are not finite in {which}: it is NaN or infinite {where}")


def _eps(*arrays: Array | None) -> float:
    return max(float(np.finfo(each.dtype).eps) for each in arrays if each is not None)


def _imaginary_part(values: Array) -> Array:
    if values.dtype.kind != "c" and values.size:
        raise ValueError(
            "method='cs' needs a fun that returns complex values for a complex x, but it returned "
            f"{values.dtype}; use '2-point' or '3-point'"
        )
    return np.where(np.isfinite(values), values.imag, np.nan)


def _as_point(x: ArrayLike, n: int) -> Array:
    point = as_floats("x", x)
    if point.shape != (n,):
        raise ValueError(f"x must have shape ({n},), a value for each column, not {np.shape(x)}")
    for column in np.flatnonzero(~np.isfinite(point)):
        raise ValueError(f"x must be finite, but x[{column}] is {point[column]}")
    return point.astype(np.float32) if point.dtype == np.float16 else point
