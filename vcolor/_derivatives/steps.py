"""The points at which finite differences call a function, none of them outside its bounds."""

from collections.abc import Sized
from typing import Any, NamedTuple

import numpy as np

from vcolor._arguments.arrays import as_array
from vcolor._graph import Array


class Box(NamedTuple):
    low: Array  # (n,), in the precision of x
    high: Array


class Points(NamedTuple):
    """For each column, its value in the calls of its color."""

    first: Array
    second: Array  # of a 3-point difference
    is_one_sided: Array  # then the second is twice as far as the first, and not opposite it
    steps: Array  # what the combined change is divided by, from the points as they were rounded


def as_floats(name: str, values: Any) -> Array:
    """A copy, since a function may fill the same array at each call."""
    array = as_array(name, values)
    if array.dtype.kind not in "biufc":
        raise TypeError(f"{name} must be numbers, not this {type(values).__name__}")
    return np.atleast_1d(array if array.dtype.kind in "fc" else array.astype(float))


def per_column(name: str, values: Any, n: int) -> Array:
    array = as_floats(name, values)
    if array.shape not in ((1,), (n,)):
        raise ValueError(f"{name} must be one number or have shape ({n},), not {array.shape}")
    for value in array[np.isnan(array) | (array.dtype.kind == "c")]:
        raise ValueError(f"{name} must be real numbers, not {value}")
    return np.broadcast_to(array, n)


def as_box(bounds: Any, x: Array) -> Box:
    if x.dtype.kind == "c":
        raise ValueError("bounds need a real x")
    pair = (bounds.lb, bounds.ub) if hasattr(bounds, "lb") else bounds
    # The pairs that `minimize` takes would pass for (lower, upper) if there are two variables.
    is_by_variable = isinstance(pair, list) and all(isinstance(each, tuple) for each in pair)
    if is_by_variable or not (np.iterable(pair) and isinstance(pair, Sized) and len(pair) == 2):
        raise ValueError(
            "bounds must be (lower, upper), as for least_squares, or a scipy.optimize.Bounds; "
            "from a pair for each variable, make Bounds(*np.transpose(pairs))"
        )
    low, high = (
        per_column(f"the {name} bound", default if given is None else given, len(x))
        for name, given, default in zip(("lower", "upper"), pair, (-np.inf, np.inf), strict=True)
    )
    for column in np.flatnonzero((x < low) | (x > high)):
        raise ValueError(
            f"x[{column}] = {x[column]} is outside its bounds, {low[column]} to {high[column]}"
        )
    with np.errstate(over="ignore"):
        box = Box(low.astype(x.dtype), high.astype(x.dtype))
    # A coarser x must not round them outward.
    return Box(
        np.where(box.low < low, np.nextafter(box.low, x), box.low),
        np.where(box.high > high, np.nextafter(box.high, x), box.high),
    )


@np.errstate(over="ignore", invalid="ignore")
def points_of(method: str, x: Array, steps: Array, colors: Array, box: Box | None) -> Points:
    """The complex step leaves the real part as it is, and so is never out of bounds."""
    is_one_sided = np.zeros(len(x), bool)
    if method == "cs":
        return Points(x + 1j * steps, x, is_one_sided, _checked(steps, x))
    if box is not None and method == "3-point":
        is_near = (x - abs(steps) < box.low) | (x + abs(steps) > box.high)
        # A row may sum several columns of a color, so all of those take the same formula.
        is_one_sided = np.bincount(colors, is_near)[colors] > 0
    if box is not None:
        steps = _inward(x, steps, np.where(is_one_sided, 2, 1).astype(x.dtype), box)
    first = x + steps
    second = x if method == "2-point" else np.where(is_one_sided, x + 2 * (first - x), x - steps)
    if box is not None:
        first, second = first.clip(*box), second.clip(*box)
    steps = np.where(is_one_sided, 4 * (first - x) - (second - x), first - second).real
    return Points(first, second, is_one_sided, _checked(steps, x))


def _inward(x: Array, steps: Array, reach: Array, box: Box) -> Array:
    """Turn a step round if `reach` of them do not fit. If neither way will do, shorten it."""
    for column in np.flatnonzero(box.low == box.high):
        raise ValueError(f"the bounds leave x[{column}] no room for a step: both are {x[column]}")
    above, below = (box.high - x) / reach, (box.low - x) / reach
    own, opposite = steps.clip(below, above), (-steps).clip(below, above)
    return np.where(abs(own) >= abs(opposite), own, opposite)


def _checked(steps: Array, x: Array) -> Array:
    for column in np.flatnonzero((steps == 0) | ~np.isfinite(steps)):
        fault = "is lost in rounding" if steps[column] == 0 else "overflows"
        raise ValueError(f"the step {fault} at x[{column}] = {x[column]}")
    return steps
