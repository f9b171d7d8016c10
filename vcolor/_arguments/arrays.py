"""Checks of the arrays that users hand in. Each returns a copy."""

import math
import numbers
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from vcolor._arguments.by_label import (
    Labels,
    PerVertex,
    in_vertex_order,
    members_in_vertex_order,
    own_labels,
)
from vcolor._graph import Array
from vcolor._graph.checks import as_count
from vcolor._graph.limits import check_memory
from vcolor._graph.pandas_types import is_frame, is_series
from vcolor._results import Plan, Result
from vcolor._wording import shown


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


def as_integers(name: str, values: Any) -> Array:
    """Whole numbers held as floats are accepted, as files and data frames often give them."""
    array = as_array(name, values)
    if array.dtype.kind not in "biuf":
        raise TypeError(f"{name} must hold integers, not {_kind(values, array)}{_way_out(values)}")
    if array.dtype.kind == "f":
        for value in array[array != np.round(array)]:
            raise ValueError(f"{name} must hold integers, not {value}")
    for value in array[np.abs(array.astype(float)) >= 2**61]:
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


def as_colorings(name: str, values: PerVertex, labels: Labels | None, k: int | None) -> Array:
    """One coloring (n,) or a population (P, n), with colors from 0, and below k if it is given."""
    if (labels := own_labels(values) if labels is None else labels) is not None:
        values = members_in_vertex_order(name, values, labels)
    colors, n = as_integers(name, values), None if labels is None else len(labels)
    check_population_shape(name, colors, n)
    for color in colors[(colors < 0) | (colors >= k if k is not None else False)]:
        allowed = "from 0" if k is None else f"from 0 to {k - 1}"
        raise ValueError(f"{name} has the color {color}, out of range: colors run {allowed}")
    return colors


def as_starts(initial: PerVertex | None, labels: Labels, k: int | None = None) -> Array | None:
    if initial is None:
        return None
    starts = np.atleast_2d(as_colorings("initial", initial, labels, None))
    if k is not None and starts.max(initial=0) >= k:
        raise ValueError(
            f"initial has the color {starts.max()}, out of range: colors run from 0 to "
            f"{k - 1}; to go on with fewer colors, pass initial % {k}"
        )
    return starts


def as_mask(values: PerVertex, labels: Labels, colors: Sequence[int]) -> Array:
    """`allowed`, with a column for each of `colors`. A vertex that has no list may take any."""
    shape = len(labels), len(colors)
    if isinstance(values, Mapping) or is_series(values):
        check_memory(f"a mask of {shape[0]:,} vertices and {shape[1]:,} colors", math.prod(shape))
        return _mask_of_lists(in_vertex_order("allowed", values, labels, colors), labels, colors)
    if is_frame(values):
        values = in_vertex_order("allowed", in_color_order(values, colors), labels)
    if _is_ragged(values):
        raise ValueError(
            f"allowed must be a boolean mask of shape {shape} or a dict of lists, not a list for "
            "each row: pass dict(zip(labels, lists))"
        )
    mask = as_array("allowed", values)
    if mask.shape != shape:
        raise ValueError(f"allowed must have shape {shape}, not {mask.shape}")
    if mask.dtype != bool and (mask.dtype.kind not in "iuf" or not np.isin(mask, (0, 1)).all()):
        raise TypeError("allowed must be a boolean mask, with one column for each color")
    return mask.astype(bool)


def in_color_order(frame: Any, colors: Sequence[int]) -> Any:
    """A frame's columns go by name if they are named for the colors, and otherwise by position."""
    column_of = {str(name): column for column, name in enumerate(frame.columns)}
    if len(frame.columns) == len(colors) and column_of.keys() == set(map(str, colors)):
        return frame.iloc[:, [column_of[str(color)] for color in colors]]
    return frame


def as_costs(name: str, values: ArrayLike) -> Array:
    """Finite numbers of either sign. Integers stay so, and must be exact in a float."""
    array, way_out = as_array(name, values), "to rule a color out, use allowed or fixed"
    if array.dtype.kind not in "biuf":
        raise TypeError(f"{name} must be numeric, not {_kind(values, array)}")
    for value in array[~np.isfinite(array)]:
        raise ValueError(
            f"{name} must be finite, but has {value}" + f"; {way_out}" * (value > 0).item()
        )
    if array.dtype.kind == "f":
        return _as_meant(array).astype(float)
    for value in array[np.abs(array.astype(float)) >= 2**53]:
        raise ValueError(f"{name} has {value}, but integers must be below 2**53; {way_out}")
    return array.astype(np.int64)


def as_amounts(name: str, values: ArrayLike) -> Array:
    """Real numbers, none negative."""
    if isinstance(values, list) and any(isinstance(each, np.float32) for each in values):
        values = [_as_meant(np.array(each)) for each in values]
    array = as_array(name, values)
    if array.dtype.kind not in "iuf":
        raise TypeError(f"{name} must be numeric, not {_kind(values, array)}")
    for value in array[~(array >= 0)]:
        raise ValueError(f"{name} must not be negative or NaN, but has {value}")
    return _as_meant(array).astype(float)


def _as_meant(array: Array) -> Array:
    """The 0.1 of a float32 is meant as 0.1."""
    if array.dtype.kind != "f" or array.itemsize >= 8:
        return array
    return np.where(array == np.floor(array), array, array.astype(str).astype(float))


def _mask_of_lists(lists: Iterable[Any], labels: Labels, colors: Sequence[int]) -> Array:
    mask = np.zeros((len(labels), len(colors)), bool)
    column_of = {color: column for column, color in enumerate(colors)}
    for row, label, listed in zip(mask, labels, lists, strict=True):
        if listed is colors:
            row[:] = True
            continue
        if isinstance(listed, str) or not isinstance(listed, Iterable):
            raise TypeError(f"allowed must list the colors of {shown(label)}, not be {listed!r}")
        for color in filter(listed.get, listed) if isinstance(listed, Mapping) else listed:
            # A row of a mask would pass for the colors 0 and 1.
            is_color = isinstance(color, numbers.Real) and not isinstance(color, bool)
            if not is_color or color not in column_of:
                raise ValueError(
                    f"allowed gives {shown(label)} the color {shown(color)}, which is not on offer"
                )
            row[column_of[color]] = True
    return mask


def _is_ragged(values: Any) -> bool:
    if not isinstance(values, list | tuple):
        return False
    return len({len(row) for row in values if isinstance(row, list | tuple | set | range)}) > 1


def _way_out(values: Any) -> str:
    """How to get an array from an answer."""
    if isinstance(values, Result | Plan):
        return f"; pass its .{'colors' if isinstance(values, Result) else 'channels'}"
    return ""


def _kind(values: Any, array: Array) -> str:
    if array.ndim and array.dtype.kind == "U":
        return "strings"
    return type(values).__name__ if array.ndim == 0 else f"values of type {array.dtype}"
