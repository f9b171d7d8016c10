"""The classes of colorings, and bounds on their sizes."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.sparse import csr_array

from vcolor._graph import Array
from vcolor._objective.whole_sizes import EXACT


def class_totals(colors: Array, k: int, amounts: Array | None = None) -> Array:
    """(P, k): each class's number of vertices, or its sum of `amounts` (n,)."""
    size = len(colors)
    cells = (colors + np.arange(size)[:, None] * k).ravel()
    amounts = None if amounts is None else np.tile(amounts, size)
    return np.bincount(cells, amounts, size * k).reshape(size, k)


def class_indicator(colors: Array, k: int, dtype: np.typing.DTypeLike) -> csr_array:
    """(k * P, n), color-major: row `color * P + member` marks the vertices of that class."""
    size, n = colors.shape
    rows = (colors.astype(np.intp, copy=False) * size + np.arange(size)[:, None]).ravel()
    # Sorted here by radix, which is many times quicker than SciPy's way from coordinates.
    vertices = rows.astype(np.min_scalar_type(k * size)).argsort(kind="stable") % max(n, 1)
    starts = np.append(0, np.bincount(rows, minlength=k * size).cumsum())
    return csr_array((np.ones(size * n, dtype), vertices, starts), shape=(k * size, n))


@dataclass(frozen=True, eq=False)
class ClassBound:
    """The `sizes` (n,) of a class's vertices must add up to between `lower` and `upper` (k,).

    All are whole numbers, so a fresh count of the loads decides exactly.
    """

    sizes: Array
    lower: Array
    upper: Array

    @cached_property
    def unit(self) -> float:
        return float(self.sizes.mean()) if self.sizes.any() else 1.0

    def loads(self, colors: Array) -> Array:
        return class_totals(colors, len(self.upper), self.sizes)

    @cached_property
    def alike(self) -> bool:
        """Whether all vertices have one size."""
        return bool((self.sizes == self.sizes[:1]).all())

    @cached_property
    def may_drift(self) -> bool:
        """Whether a running sum of the sizes can pass the exact floats."""
        return bool(self.sizes.sum() >= EXACT)

    @property
    def is_equitable(self) -> bool:
        n, k = len(self.sizes), len(self.upper)
        return bool(self.lower[0] >= 0 and (self.upper == -(-n // k)).all())

    @property
    def most_vertices(self) -> Array:
        """(k,): how many vertices fit in each class, if they are `alike`."""
        return self.sizes.cumsum().searchsorted(self.upper, "right")

    def excess(self, loads: Array, classes: Array | slice = slice(None)) -> Array:
        """How far `loads` lie outside the bounds of `classes`, in mean vertex sizes.

        Any breach counts at least a half, so that a slight one is still worth mending.
        """
        outside = np.maximum(loads - self.upper[classes], self.lower[classes] - loads) / self.unit
        if self.alike:
            return np.maximum(outside, 0.0)
        return np.maximum(outside, 0.5 + 0.5 * outside) * (outside > 0)
