"""The layout of a dense graph: its adjacency matrix, at a bit an entry."""

from functools import cached_property

import numpy as np

from vcolor._graph.adjacency import Adjacency
from vcolor._graph.bits import WORD_BITS, count_bits, n_words, strips, transposed_strips, unpack
from vcolor._graph.indexing import Array, read_only
from vcolor._graph.limits import MAX_EDGES, MAX_PACKED_BYTES, check_limit

# Above this mean degree, a few NumPy calls per vertex cost less than passes over its neighbors.
LONG_ROW = 256
_MOST_TO_LIST = 2**20  # entries, of which one pass over the lists takes a few milliseconds
_MOST_IN_A_BYTE = 255


def packs_smaller(n: int, n_entries: int) -> bool:
    """Whether packed rows are the layout to keep: smaller than lists, or the only one allowed."""
    size = 8 * n * n_words(n)
    return size <= MAX_PACKED_BYTES and (size < 4 * (n + n_entries) or n_entries > 2 * MAX_EDGES)


def blank_rows(what: str, n: int) -> Array:
    """(n, words) zeros, unless they are beyond the limit."""
    what = f"{what}, at a bit for each pair of its {n:,} vertices,"
    check_limit(what, -(-8 * n * n_words(n) // 2**20), MAX_PACKED_BYTES // 2**20, "MiB")
    return np.zeros((n, n_words(n)), np.uint64)


def clear_diagonal(rows: Array) -> None:
    words, places = np.divmod(vertices := np.arange(len(rows)), WORD_BITS)
    rows[vertices, words] &= ~(np.uint64(1) << places.astype(np.uint64))


def symmetrized(rows: Array) -> "PackedRows":
    """Take over `rows`, with an edge wherever they have a bit off the diagonal."""
    for words, mirrored in transposed_strips(rows, np.arange(len(rows))):
        rows[:, words] |= mirrored[: len(rows)]
    clear_diagonal(rows)
    return PackedRows(rows)


class PackedRows(Adjacency):
    """`packed` (n, words) is symmetric, with no bit on its diagonal or past its last column.

    `indptr` and `indices` are built only for those who ask, and take up to 32 times the memory.
    """

    is_packed = True

    def __init__(self, packed: Array, degrees: Array | None = None) -> None:
        self.packed, self.n = packed, len(packed)
        if degrees is None:
            degrees = np.empty(self.n, np.intp)
            for strip in strips(self.n, 8 * packed.shape[1]):
                degrees[strip] = count_bits(packed[strip])
        self.degrees, self.n_entries = read_only(degrees), int(degrees.sum())
        self.is_vast = self.n_entries > _MOST_TO_LIST
        self.can_list = self.n_entries <= 2 * MAX_EDGES

    @property
    def arrays(self) -> tuple[Array, ...]:
        return (self.packed,)

    def for_searches(self) -> Adjacency:
        if self.n_entries > LONG_ROW * self.n:
            return PackedRows(self.packed, self.degrees)
        lists = Adjacency(self.indptr, self.indices)
        lists.packed = self.packed
        return lists

    @cached_property
    def indptr(self) -> Array:  # type: ignore[override]
        check_limit("listing the graph's edges", self.n_entries // 2, MAX_EDGES, "edges")
        return read_only(np.append(0, self.degrees.cumsum()).astype(np.int32))

    @cached_property
    def indices(self) -> Array:  # type: ignore[override]
        indices = np.empty(self.indptr[-1], np.int32)
        for strip in strips(self.n, 4 * self.n):
            entries = slice(self.indptr[strip.start], self.indptr[strip.stop])
            indices[entries] = self.rows(np.arange(strip.start, strip.stop))[0]
        return read_only(indices)

    def row(self, vertex: int | np.integer) -> Array:
        return unpack(self.packed[vertex], self.n).nonzero()[0]

    def rows(self, vertices: Array) -> tuple[Array, Array]:
        neighbors, lengths = np.flatnonzero(self.block(vertices)), self.degrees[vertices]
        neighbors -= (np.arange(len(vertices)) * self.n).repeat(lengths)
        return neighbors, lengths

    def tally(self, vertices: Array) -> tuple[Array, Array]:
        totals = np.zeros(self.n, np.intp)
        for start in range(0, len(vertices), _MOST_IN_A_BYTE):
            flags = self.block(vertices[start : start + _MOST_IN_A_BYTE])
            totals += flags.view(np.uint8).sum(0, np.uint8)
        neighbors = totals.nonzero()[0]
        return neighbors, totals[neighbors]

    def subtract_row(self, totals: Array, vertex: int) -> None:
        totals -= unpack(self.packed[vertex], self.n).view(np.uint8)

    def block(self, vertices: Array | None = None) -> Array:
        return unpack(self.packed if vertices is None else self.packed[vertices], self.n)

    def among(self, vertices: Array) -> Adjacency:
        # By symmetry, the columns that are wanted are these rows transposed.
        part = np.empty((len(vertices), n_words(len(vertices))), np.uint64)
        for words, columns in transposed_strips(self.packed, vertices):
            part[:, words] = columns[vertices]
        return PackedRows(part).for_searches()

    @property
    def packs_well(self) -> bool:
        return True

    @property
    def pass_work(self) -> float:
        return 30 + 0.02 * self.n + 0.001 * self.packed.size
