"""The graph as the algorithms see it: vertices from 0, no labels and no weights."""

from __future__ import annotations

from collections.abc import Callable, Hashable
from functools import cached_property
from typing import Any, TypeVar

import numpy as np
from numpy.typing import DTypeLike
from scipy.sparse import csr_array

from vcolor._graph.bits import WORD_BITS, count_bits, n_words, pack, strips
from vcolor._graph.indexing import Array, row_entries

_T = TypeVar("_T")

_SAMPLED_ROWS = 64
_MOST_SPREAD = 1.5  # times a random graph's variance, which a sample seldom passes by a fifth


class Source:
    """What searches derive their tables from. Those are kept with it, but never pickled."""

    def derived(self, key: Hashable, build: Callable[[], _T]) -> _T:
        """Whatever `build` makes, made once for all searches and all k."""
        made = vars(self).setdefault("_derived", {})
        return made[key] if key in made else made.setdefault(key, build())


class Adjacency(Source):
    """Neighbor lists: a symmetric CSR structure with sorted indices and no diagonal.

    Algorithms use the operations below, which `PackedRows` supplies too. Only those that exist
    for sparse graphs or for weights read `indptr` and `indices`.
    """

    is_packed = False
    is_vast = False  # packed, with so many edges that listing them would hold up a search
    can_list = True  # whether `indptr` and `indices` are within the limit

    def __init__(self, indptr: Array, indices: Array) -> None:
        self.indptr, self.indices = indptr, indices
        self.n, self.n_entries = len(indptr) - 1, len(indices)  # each edge has two entries

    @property
    def arrays(self) -> tuple[Array, ...]:
        """All that makes it: the arguments of its constructor."""
        return self.indptr, self.indices

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), self.arrays

    def for_searches(self) -> Adjacency:
        """The same graph in the quicker layout, as a new object: what is derived ends with it."""
        return Adjacency(self.indptr, self.indices)

    @cached_property
    def degrees(self) -> Array:
        degrees = np.diff(self.indptr).astype(np.intp)
        degrees.flags.writeable = False
        return degrees

    @cached_property
    def _starts(self) -> memoryview:
        return self.indptr.data  # far quicker than NumPy for single elements

    def row(self, vertex: int | np.integer) -> Array:
        """The neighbors of one vertex."""
        return self.indices[self._starts[vertex] : self._starts[vertex + 1]]

    def rows(self, vertices: Array) -> tuple[Array, Array]:
        """The neighbors of `vertices` end to end, and how many each has, both as intp."""
        entries, lengths = row_entries(self.indptr, vertices)
        return self.indices.take(entries).astype(np.intp), lengths

    def tally(self, vertices: Array) -> tuple[Array, Array | int]:
        """The neighbors of `vertices`, and amounts that add up to how many of those each has."""
        return self.rows(vertices)[0], 1

    def subtract_row(self, totals: Array, vertex: int) -> None:
        """Take 1 from `totals` (n,) at each neighbor."""
        totals[self.row(vertex).astype(np.intp)] -= 1

    def block(self, vertices: Array | None = None) -> Array:
        """(vertices, n) bool: some rows of the adjacency matrix, or all."""
        if vertices is None:
            return self.matrix().toarray()
        flags, (neighbors, lengths) = np.zeros((len(vertices), self.n), bool), self.rows(vertices)
        flags.reshape(-1)[(np.arange(len(vertices)) * self.n).repeat(lengths) + neighbors] = True
        return flags

    def among(self, vertices: Array) -> Adjacency:
        """The subgraph on `vertices`, numbered in that order."""
        part = self.matrix()[vertices][:, vertices]
        part.sort_indices()
        return Adjacency(part.indptr, part.indices)

    def copies(self, count: int) -> Adjacency:
        """So many side by side, one for each member of a population."""

        def build() -> Adjacency:
            indices = (self.indices + self.n * np.arange(count)[:, None]).ravel()
            return Adjacency(np.append(0, np.tile(self.degrees, count).cumsum()), indices)

        return self if count == 1 else self.derived(("copies", count), build)

    def with_entries(self, kept: Array) -> Adjacency:
        """Only the entries in this mask."""
        indptr = np.append(0, kept.cumsum())[self.indptr]
        return Adjacency(indptr.astype(self.indices.dtype), self.indices[kept])

    def matrix(self, dtype: DTypeLike = bool) -> csr_array:
        """For SciPy. Its ones take no memory."""
        ones = np.broadcast_to(np.ones(1, dtype), self.n_entries)
        return csr_array((ones, self.indices, self.indptr), shape=(self.n, self.n))

    @property
    def packs_well(self) -> bool:
        """Whether `packed` takes at most one word for each entry."""
        return self.n**2 <= WORD_BITS * self.n_entries

    @property
    def has_packed(self) -> bool:
        return "packed" in vars(self)

    @cached_property
    def packed(self) -> Array:
        """(n, words): the rows as bits, built without ever holding them all as booleans."""
        rows = np.empty((self.n, n_words(self.n)), np.uint64)
        for strip in strips(self.n, self.n):
            rows[strip] = pack(self.block(np.arange(strip.start, strip.stop)))
        return rows

    @cached_property
    def quasirandom(self) -> bool:
        """Whether degrees and common neighbors vary as little as in a random graph.

        This test is Chung, Graham and Wilson's. Hubs, clusters and most geometry fail it.
        """
        n, degrees = self.n, self.degrees
        variance = degrees.mean() * (1 - degrees.mean() / n)
        if n < 2 or degrees.var() > _MOST_SPREAD * variance:
            return False
        sample = np.random.default_rng(0).choice(n, min(n, _SAMPLED_ROWS), replace=False)
        rows = pack(self.block(sample))
        shared = np.array([count_bits(rows & row) for row in rows])
        surplus = shared - np.outer(degrees[sample], degrees[sample]) / n
        spread = (surplus[np.triu_indices(len(sample), 1)] ** 2).mean()
        return bool(spread <= _MOST_SPREAD * variance**2 / n)

    @property
    def miss_factor(self) -> float:
        """How many times as long a read at a random vertex takes as one from the cache."""
        return min(1 + self.n / 400_000, 3)

    @property
    def pass_work(self) -> float:
        """The work of one pass over the edges, such as a recount."""
        return 5 + (0.0012 * self.n_entries + 0.01 * self.n) * self.miss_factor
