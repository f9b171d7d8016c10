"""Colors that repeat along the numbering, as suits a banded matrix or a stencil on a grid."""

import math

import numpy as np

from vcolor._graph import Adjacency, distinct
from vcolor._graph.structure import entry_rows

_MOST_AXES = 5  # of a grid, if the unknowns at one point count as one
_MOST_CANDIDATES = 64  # for a stride; a graph with more is no stencil
_MOST_CELLS = 2**22  # steps times choices of coefficients, over all the periods tried
_SAMPLE_ENTRIES = 1024


def cyclic_coloring(
    graph: Adjacency, max_colors: int, only_grids: bool = False
) -> np.ndarray | None:
    """Give each vertex a linear function of its place, modulo the least period that is proper.

    The place is the vertex's number, or its coordinates if those count through a grid row by row.
    Returns None if the period would exceed `max_colors`.
    """
    n, rows = graph.n, entry_rows(graph.indptr)
    is_upper = rows < graph.indices
    lower, upper = rows[is_upper], graph.indices[is_upper]
    is_offset = np.zeros(n, dtype=bool)
    is_offset[upper - lower] = True
    periods = (p for p in range(1, max_colors + 1) if not is_offset[::p].any())
    period = next(periods, max_colors + 1)
    if 0 < len(strides := _strides(lower, upper, is_offset)) < _MOST_AXES:
        shape = [int(size) for size in np.divide([n, *strides], [*strides, 1])]
        if (colors := _grid_coloring(shape, lower, upper, period - 1)) is not None:
            return colors
    return np.arange(n) % period if period <= max_colors and not only_grids else None


def _strides(lower: np.ndarray, upper: np.ndarray, is_offset: np.ndarray) -> list[int]:
    """The lengths of a grid's planes and rows, falling."""
    offsets = np.flatnonzero(is_offset)
    candidates = offsets[(len(is_offset) % offsets == 0) & (offsets > 2)][::-1]
    strides = [len(is_offset)]
    parts = slice(None, None, 1 + len(lower) // _SAMPLE_ENTRIES), slice(None)
    for stride in candidates.tolist() if len(candidates) <= _MOST_CANDIDATES else ():
        fits = (_stay_near(lower[part], upper[part], stride) for part in parts)
        if strides[-1] % stride == 0 and all(fits):
            strides.append(stride)
    return strides[1:]


def _stay_near(lower: np.ndarray, upper: np.ndarray, stride: int) -> bool:
    """Whether no edge goes half way along a row that long, or a third of the way around it."""
    reach = np.abs(upper % stride - lower % stride)
    return bool(2 * reach.max() < stride or 3 * np.minimum(reach, stride - reach).max() < stride)


def _grid_coloring(
    shape: list[int], lower: np.ndarray, upper: np.ndarray, max_colors: int
) -> np.ndarray | None:
    """Try all coefficients for the axes but the last, whose own is 1."""
    places = np.indices(shape, np.int32).reshape(len(shape), -1)
    # On a grid twice as wide, the difference of two numbers tells that of their coordinates.
    wide = [2 * size - 1 for size in shape]
    numbers = np.asarray(np.ravel_multi_index(tuple(places), wide))
    differences = distinct(numbers[upper] - numbers[lower])
    steps = np.array(np.unravel_index(differences + math.prod(wide) // 2, wide)).T - shape + 1
    cells = 0
    for period in range(2, max_colors + 1):
        choices = [period] * (len(shape) - 1) + [1]
        if (cells := cells + len(steps) * math.prod(choices)) > _MOST_CELLS:
            break
        coefficients = np.indices(choices).reshape(len(shape), -1)
        coefficients[-1] = 1
        if (is_proper := (steps @ coefficients % period).all(0)).any():
            return coefficients[:, is_proper.argmax()] @ places % period
    return None
