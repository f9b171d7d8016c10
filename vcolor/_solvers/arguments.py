"""Checks of the arrays that users hand in. Each returns a copy."""

import numbers
from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from vcolor._costs.weights import Array
from vcolor._graph.checks import as_count
from vcolor._solvers.result import Plan, Result


def as_array(name: str, values: Any) -> Array:
    try:
        array = np.array(values)
    except ValueError:
        raise ValueError(f"{name} has no shape: its rows differ in length") from None
    if array.dtype != object or not all(isinstance(value, numbers.Real) for value in array.flat):
        return array
    # Numbers held as objects: a data frame's column, fractions, or integers beyond 64 bits.
    array = np.array(array.tolist())
    try:
        return array.astype(float) if array.dtype == object else array
    except OverflowError:
        raise ValueError(f"{name} has a number too large for a float") from None


def as_integers(name: str, values: ArrayLike) -> Array:
    """Whole numbers held as floats are accepted, as files and data frames often give them."""
    array = as_array(name, values)
    if array.dtype.kind not in "biuf":
        raise TypeError(f"{name} must hold integers, not {_kind(values, array)}{_way_out(values)}")
    if array.dtype.kind != "b":
        wrong = ~(np.abs(array.astype(float)) < 2**61)
        if array.dtype.kind == "f":
            wrong |= array != np.round(array)
        for value in array[wrong]:
            raise ValueError(f"{name} must hold integers below 2**61, not {value}")
    return array.astype(np.int64)


def as_color_count(k: Any) -> int:
    """An operator's k. Any color below it may be drawn, and so must fit an array."""
    if as_count("k", k, minimum=1) > 2**61:
        raise ValueError(f"k must be at most 2**61, not {k}")
    return int(k)


def as_generator(rng: Any) -> np.random.Generator:
    try:
        return np.random.default_rng(rng)
    except (TypeError, ValueError) as error:
        raise type(error)(f"rng must be a seed, a Generator or None: {error}") from None


def check_population_shape(name: str, colors: Array, n: int | None) -> None:
    if colors.ndim not in (1, 2) or n not in (None, colors.shape[-1]):
        size = "n" if n is None else n
        raise ValueError(f"{name} must have shape ({size},) or (P, {size}), not {colors.shape}")
    if colors.ndim == 2 and not len(colors):
        raise ValueError(f"{name} is a population with no member: its shape is {colors.shape}")


def as_colorings(name: str, values: ArrayLike, n: int | None, k: int | None) -> Array:
    """One coloring (n,) or a population (P, n), with colors from 0, and below k if it is given."""
    colors = as_integers(name, values)
    check_population_shape(name, colors, n)
    for color in colors[(colors < 0) | (colors >= k if k is not None else False)]:
        allowed = "from 0" if k is None else f"from 0 to {k - 1}"
        raise ValueError(f"{name} has the color {color}, out of range: colors run {allowed}")
    return colors


def as_starts(initial: ArrayLike | None, n: int) -> Array | None:
    return None if initial is None else np.atleast_2d(as_colorings("initial", initial, n, None))


def as_mask(values: ArrayLike, shape: tuple[int, int]) -> Array:
    if isinstance(values, Mapping) or _is_ragged(values):
        raise ValueError(
            f"allowed must be a boolean mask of shape {shape}, not a list for each row: "
            "start from zeros, and set allowed[row, columns] = True"
        )
    mask = as_array("allowed", values)
    if mask.shape != shape:
        raise ValueError(f"allowed must have shape {shape}, not {mask.shape}")
    if mask.dtype.kind not in "biuf" or not np.isin(mask, (0, 1)).all():
        raise TypeError("allowed must be a boolean mask, with one column for each color")
    return mask.astype(bool)


def as_amounts(name: str, values: ArrayLike) -> Array:
    """Real numbers, none negative."""
    array = as_array(name, values)
    if array.dtype.kind not in "iuf":
        raise TypeError(f"{name} must be numeric, not {_kind(values, array)}")
    for value in array[~(array >= 0)]:
        raise ValueError(f"{name} must not be negative or NaN, but has {value}")
    if array.dtype.kind == "f" and array.itemsize < 8:  # The 0.1 of a float32 is meant as 0.1.
        return np.where(array == np.floor(array), array, array.astype(str).astype(float))
    return array.astype(float)


def _is_ragged(values: Any) -> bool:
    if not isinstance(values, list | tuple):
        return False
    return len({len(row) for row in values if isinstance(row, list | tuple | set | range)}) > 1


def _way_out(values: Any) -> str:
    """How to get an array from the other forms that a coloring or a plan comes in."""
    if isinstance(values, Result | Plan):
        return f"; pass its .{'colors' if isinstance(values, Result) else 'channels'}"
    return "; list its values in the order of the labels" if isinstance(values, Mapping) else ""


def _kind(values: Any, array: Array) -> str:
    if array.ndim and array.dtype.kind == "U":
        return "strings"
    return type(values).__name__ if array.ndim == 0 else f"values of type {array.dtype}"
