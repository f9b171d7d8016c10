"""The cost model: weights, the colors on offer, and bounds on the classes."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.sparse import csr_array

from vcolor._objective.weights import Array, Weights
from vcolor._objective.whole_sizes import EXACT

INFEASIBLE = 2**60  # a coloring that breaks a class bound scores this, plus its excess
_EXCESS_RESOLUTION = 1024  # parts of a mean vertex size in which that excess is counted
_BLOCK_CELLS = 2**20


def class_totals(colors: Array, k: int, amounts: Array | None = None) -> Array:
    """(P, k): each class's number of vertices, or its sum of `amounts` (n,)."""
    size = len(colors)
    cells = (colors + np.arange(size)[:, None] * k).ravel()
    amounts = None if amounts is None else np.tile(amounts, size)
    return np.bincount(cells, amounts, size * k).reshape(size, k)


def class_indicator(colors: Array, k: int, dtype: np.typing.DTypeLike) -> csr_array:
    """(k * P, n), color-major: row `color * P + member` marks the vertices of that class."""
    size, n = colors.shape
    rows = (colors * size + np.arange(size)[:, None]).ravel()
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


@dataclass(frozen=True, eq=False)
class Objective:
    """Everything that a search needs to know about a problem with k colors."""

    weights: Weights
    k: int
    allowed: Array | None = None  # (k, n), color-major like the cost matrix
    bounds: tuple[ClassBound, ...] = ()
    target: int | None = None  # a proved least cost, where one above the trivial is known

    @property
    def n(self) -> int:
        return self.weights.n

    @property
    def floor(self) -> int:
        """The score at which to stop searching."""
        return self.weights.floor if self.target is None else self.target

    @cached_property
    def interchangeable(self) -> bool:
        """Whether renaming the colors changes nothing."""
        alike = all((bound.upper == bound.upper[0]).all() for bound in self.bounds)
        return alike and self.allowed is None and not self.weights.reach

    @property
    def equitable(self) -> bool:
        """Whether the only bound is that the classes differ by at most one vertex."""
        if len(self.bounds) != 1 or self.bounds[0].lower[0] < 0:
            return False
        return bool((self.bounds[0].upper == -(-self.n // self.k)).all())

    @cached_property
    def frustrated(self) -> bool:
        """Whether most vertices are likely to stay in conflict, whatever the search does.

        A random graph has no proper coloring beyond a mean degree of 2 k ln k.
        """
        crowded = len(self.weights.indices) > self.n * 2 * self.k * np.log(self.k)
        return self.weights.signed or bool(crowded)

    @cached_property
    def barred_colors(self) -> dict[int, Array]:
        """For each vertex that may not take every color, (k,): infinity for those, or else 0."""
        if self.allowed is None:
            return {}
        limited = np.flatnonzero(~self.allowed.all(0))
        rows = np.where(self.allowed.T[limited], np.float32(0), np.float32(np.inf))
        return dict(zip(limited.tolist(), np.ascontiguousarray(rows), strict=True))

    def among(self, vertices: Array) -> "Objective":
        """The model of the subgraph on `vertices`. Class bounds do not carry over."""
        allowed = None if self.allowed is None else self.allowed.take(vertices, 1)
        return Objective(self.weights.among(vertices), self.k, allowed)

    def excess(self, colors: Array) -> Array:
        """Per member, the total by which its classes break their bounds."""
        total = np.zeros(len(colors))
        for bound in self.bounds:
            total += bound.excess(bound.loads(colors)).sum(1)
        return total

    def score(self, colors: Array) -> Array:
        """Recount each member: its cost, or from `INFEASIBLE` up if it breaks a bound."""
        cost = self.weights.cost(colors)
        return ranked(cost, self.excess(colors)) if self.bounds else cost

    def random_colors(self, vertices: Array, rng: np.random.Generator) -> Array:
        """An allowed color for each of `vertices`, uniformly at random."""
        if self.allowed is None:
            return rng.integers(self.k, size=vertices.shape)
        # A table of all lists would take gigabytes where there are thousands of colors.
        flat = vertices.ravel()
        colors = rng.integers(self.k, size=len(flat))
        barred = np.flatnonzero(~self.allowed[colors, flat])
        for block in np.array_split(barred, 1 + len(barred) * self.k // _BLOCK_CELLS):
            counts = self.allowed[:, flat[block]].cumsum(0, np.int32)
            colors[block] = (counts <= rng.integers(counts[-1])).sum(0)
        return colors.reshape(vertices.shape)

    def misplaced(self, colors: Array) -> Array:
        """Where `colors` (P, n) has a color that is missing or forbidden."""
        wrong = (colors < 0) | (colors >= self.k)
        if self.allowed is not None:
            wrong |= ~self.allowed[np.where(wrong, 0, colors), np.arange(self.n)]
        return wrong

    def mend(self, colors: Array, rng: np.random.Generator) -> Array:
        """`colors` (P, n), with a random allowed color wherever it is `misplaced`."""
        wrong, colors = self.misplaced(colors), colors.astype(np.intp)
        colors[wrong] = self.random_colors(wrong.nonzero()[1], rng)
        return colors

    def random_population(self, size: int, rng: np.random.Generator) -> Array:
        return self.mend(np.full((size, self.n), -1), rng)


def ranked(cost: Array, excess: Array) -> Array:
    """One score that puts every coloring within its bounds before any outside them."""
    shortfall = np.ceil(excess * _EXCESS_RESOLUTION).astype(np.int64)
    return np.where(excess > 0, INFEASIBLE + shortfall, cost)
