"""Edge weights as the searches see them: small whole numbers, in layers by color distance."""

from __future__ import annotations

from fractions import Fraction
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import DTypeLike
from scipy.sparse import csr_array

from vcolor._graph import Adjacency, Array
from vcolor._graph.adjacency import Source

TOTAL_BITS = 48  # for all the weights together; the rest of a word is for flags, prices and noise
_FINEST_GRID = 10**6  # in parts of the smallest weight
_DENSE_VERTICES = 2048  # up to here, adding an adjacency row beats a scatter at any density
_DENSE_SHARE = 1 / 32  # beyond that, it does so from this density on
_DENSE_BYTES = 2**30
_BAND_SHARE = 16  # bands of rows get this much less, as annealing needs a copy of its own


def whole_numbers(values: Array, total_bits: int = TOTAL_BITS) -> Array:
    """Scale `values` to the smallest integers in the same proportions.

    The outcome does not depend on the unit of the values. Where there is no common step, they
    are rounded to the finest grid on which their total fits `total_bits`.
    """
    sizes = np.abs(values.astype(np.float64))
    if not sizes.any():
        return np.zeros(values.shape, np.int64)
    largest, smallest = sizes.max(), sizes[sizes > 0].min()
    shares = values / largest
    finest = 2.0**total_bits / np.abs(shares).sum()
    if values.dtype.kind in "iu" and largest <= finest:
        whole = values.astype(np.int64)
        return whole // np.gcd.reduce(whole, axis=None)
    steps_in_smallest = finest * (smallest / largest)
    if steps_in_smallest >= 1:
        ratios = np.unique(sizes) / smallest
        parts = _common_denominator(ratios, min(_FINEST_GRID, steps_in_smallest))
        if parts:
            return np.rint(values / smallest * parts).astype(np.int64)
    # A weight too small for the grid keeps its sign, or its conflicts would go unseen.
    whole = np.sign(values) * np.maximum(np.rint(np.abs(shares) * finest), 1)
    return whole.astype(np.int64)


def common_step(values: Array) -> float:
    """The largest number of which all `values` are whole multiples, to 14 digits; or else 0."""
    sizes = np.abs(values[values != 0])
    if not len(sizes):
        return 1.0
    if (sizes == np.rint(sizes)).all() and sizes.max() < 2**62:
        return float(np.gcd.reduce(sizes.astype(np.int64)))
    if sizes.max() / 2**TOTAL_BITS > sizes.min():
        return 0.0
    parts = _common_denominator(np.unique(sizes) / sizes.min(), _FINEST_GRID)
    return float(sizes.min() / parts) if parts else 0.0


def _common_denominator(ratios: Array, most: float) -> int:
    """The least number that makes all `ratios` whole, or 0 if it would exceed `most`."""
    parts = 1
    while parts <= most:
        scaled = ratios * parts
        off_grid = scaled[np.abs(scaled - np.rint(scaled)) > 4e-15 * scaled]
        if not len(off_grid):
            return parts
        more = Fraction(off_grid[0]).limit_denominator(_FINEST_GRID).denominator
        if more == 1:
            break
        parts *= more
    return 0


class Weights(Source):
    """What two adjacent vertices pay, by how far apart their colors are.

    `values[d, e]` is paid on entry e of the graph when its ends have colors d
    apart. Coloring has the one layer d = 0; frequency plans have more, and mark what is
    forbidden by adding `hard`, which outweighs all else together. `given` has the first layers
    as the user gave them, before any rounding and without `hard`: proofs must hold for those.
    """

    def __init__(
        self,
        graph: Adjacency,
        values: Array | None = None,
        hard: int = 0,
        given: Array | None = None,
    ) -> None:
        self.graph, self.n, self.hard, self.given = graph, graph.n, hard, given
        if values is None:
            values = np.broadcast_to(np.int8(1), (1, graph.n_entries))
        # One weight for all edges is stored once, so that packed rows need no lists for it.
        self.values, self._is_constant = values, len(values) == 1 and not values.strides[1]
        values = self._sample = values[:, :1] if self._is_constant else values
        self.reach = len(values) - 1
        lowest, highest = int(values.min(initial=0)), int(values.max(initial=0))
        self.largest = max(highest - lowest, 1)  # the most that one move changes a cell
        self.signed = lowest < 0
        self.uniform = not self.reach and highest <= 1 and bool(values.all()) and not self.signed
        row_bytes = (2 * self.reach + 1) * (1 if self.uniform else 8)
        crowded = self.n <= _DENSE_VERTICES or graph.n_entries >= _DENSE_SHARE * self.n**2
        room = _DENSE_BYTES // _BAND_SHARE if self.reach else _DENSE_BYTES
        self.dense = crowded and row_bytes * self.n**2 <= room

    def __reduce__(self) -> tuple[Any, ...]:
        values = None if self.uniform else self.values
        return Weights, (self.graph, values, self.hard, self.given)

    def times(self, factor: int) -> Weights:
        def build() -> Weights:
            values = np.broadcast_to(self._sample * np.int64(factor), self.values.shape)
            return Weights(self.graph, values)

        return self.derived(factor, build)

    def layer(self, distance: int = 0, dtype: DTypeLike | None = None) -> csr_array:
        values = np.ascontiguousarray(self.values[distance], dtype)
        return csr_array((values, self.graph.indices, self.graph.indptr), shape=(self.n, self.n))

    @cached_property
    def bias(self) -> Array:
        """Per vertex, what lifts its costs to zero or more despite negative weights."""
        if not self.signed:
            return np.zeros(self.n, np.int64)
        return self._row_sums(-np.minimum(self.values.min(0), 0))

    @cached_property
    def ceiling(self) -> int:
        """A bound on any one vertex's cost, bias included."""
        if self.uniform or self._is_constant:
            return int(self.graph.degrees.max(initial=0)) * self.largest
        return int((self._row_sums(np.maximum(self.values.max(0), 0)) + self.bias).max(initial=0))

    @cached_property
    def floor(self) -> int:
        """A bound from below on any coloring's cost."""
        return -int(self.bias.sum()) // 2 if self.signed else 0

    def soft_and_hard(self, amounts: Array) -> tuple[Array, Array]:
        """Split values or scores into what is merely paid, and the number of violations."""
        if not self.hard:
            return amounts, np.zeros(amounts.shape, np.int8)
        violations, soft = np.divmod(amounts + self.hard // 2, self.hard)
        return soft - self.hard // 2, violations

    @property
    def forbidden(self) -> Array:
        """Which of `values` hold `hard`."""
        return self.soft_and_hard(self.values)[1] > 0

    @cached_property
    def only_hard(self) -> bool:
        """Whether things are forbidden, and nothing else is paid."""
        return bool(self.hard) and not (self.values % self.hard).any()

    @cached_property
    def typical(self) -> float:
        """The size of an ordinary weight, from which prices and temperatures start."""
        if self.uniform or not self._sample.any():
            return 1.0
        sizes = np.abs(self._sample[self._sample != 0])
        soft = sizes[sizes < self.hard / 2]
        return float(np.median(soft if len(soft) else sizes))

    def _row_sums(self, values: Array) -> Array:
        running = np.concatenate([[0], np.cumsum(values, dtype=np.int64)])
        return np.diff(running[self.graph.indptr])

    def rows(self, dtype: DTypeLike) -> Array:
        """(n, 2 * reach + 1, n): what each vertex adds to the rows around its color."""

        def build() -> Array:
            if self.uniform or self._is_constant:
                rows = self.graph.block().view(np.uint8).astype(dtype, copy=False)[:, None]
                return rows if self.uniform else np.multiply(rows, self.largest, rows)
            distances = np.abs(np.arange(-self.reach, self.reach + 1))
            layers = [self.layer(distance, dtype).toarray() for distance in distances]
            return np.stack(layers, axis=1) if self.reach else layers[0][:, None]

        return self.derived(("rows", np.dtype(dtype)), build)

    def among(self, vertices: Array) -> Weights:
        """The weights of the subgraph on `vertices`, numbered in that order."""
        if self.uniform and self.given is None:
            return Weights(self.graph.among(vertices))
        positions = self.graph.matrix()
        positions.data = np.arange(self.graph.n_entries)
        return self._rearranged(positions[vertices][:, vertices])

    def rejoined(self, n: int, rows: Array, columns: Array) -> Weights:
        """The same entries, moved to these rows and columns of a graph of n vertices."""
        ends = rows.astype(np.int32), columns.astype(np.int32)
        return self._rearranged(csr_array((np.arange(len(rows)), ends), shape=(n, n)))

    def _rearranged(self, positions: csr_array) -> Weights:
        positions.sort_indices()
        values = self.values[:, positions.data]
        given = None if self.given is None else self.given[:, positions.data]
        return Weights(Adjacency(positions.indptr, positions.indices), values, self.hard, given)
