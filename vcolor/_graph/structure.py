"""A graph's layout from pairs of vertices, and the choice between the two layouts.

For lists, a pair (row, column) is packed into one integer key. NumPy sorts those with vector
instructions, several times faster than SciPy scatters entries to transpose a large matrix.
"""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from vcolor._graph.adjacency import Adjacency
from vcolor._graph.bits import set_bits
from vcolor._graph.limits import check_graph_size
from vcolor._graph.packed_rows import PackedRows, blank_rows, packs_smaller, symmetrized

_BLOCK_KEYS = 2**16


class Structure(NamedTuple):
    """Neighbor lists, as the pickles of format 1 name them."""

    indptr: np.ndarray
    indices: np.ndarray


def smaller_layout(graph: Adjacency) -> Adjacency:
    if packs_smaller(graph.n, graph.n_entries) == graph.is_packed:
        return graph
    return Adjacency(graph.indptr, graph.indices) if graph.is_packed else PackedRows(graph.packed)


def packed_of_pairs(n: int, blocks: Iterable[tuple[np.ndarray, np.ndarray]]) -> PackedRows:
    """As `structure_of_pairs`, but it never needs more than one block of the pairs."""
    words = blank_rows("the graph", n)
    for rows, columns in blocks:
        set_bits(words, rows, columns)
    return symmetrized(words)


def entry_rows(indptr: np.ndarray) -> np.ndarray:
    """The row of each entry of a CSR matrix."""
    return np.repeat(np.arange(len(indptr) - 1, dtype=np.int32), np.diff(indptr))


def pair_keys(
    n: int, rows: np.ndarray, columns: np.ndarray, out: np.ndarray | None = None
) -> np.ndarray:
    """Integers that sort as the pairs (row, column) of an n x n matrix do."""
    dtype, shift = _key_layout(n)
    keys = np.left_shift(rows, shift, out=out, dtype=dtype, casting="unsafe")
    return np.bitwise_or(keys, columns, out=keys, dtype=dtype, casting="unsafe")


def structure_of_pairs(n: int, rows: np.ndarray, columns: np.ndarray) -> Adjacency:
    """Join each row to its column. Pairs may repeat, in either direction, but are no loops."""
    if packs_smaller(n, 2 * len(rows)):
        return packed_of_pairs(n, [(rows, columns)])
    dtype, shift = _key_layout(n)
    keys = np.empty(2 * len(rows), dtype)
    pair_keys(n, rows, columns, out=keys[: len(rows)])
    pair_keys(n, columns, rows, out=keys[len(rows) :])
    keys.sort()
    keys = _distinct(keys)
    check_graph_size("the graph", n, len(keys) // 2)
    if len(keys) < n:  # Many vertices are isolated, and are not searched for.
        gaps = np.diff((keys >> shift).astype(np.intp), prepend=-1, append=n)
        indptr = np.arange(len(keys) + 1, dtype=np.int32).repeat(gaps)
    else:
        indptr = np.full(n + 1, len(keys), np.int32)
        indptr[:n] = np.searchsorted(keys, np.arange(n, dtype=dtype) << shift)
    return Adjacency(indptr, _key_columns(n, keys))


def is_symmetric(n: int, rows: np.ndarray, columns: np.ndarray) -> bool:
    """Whether pairs that are sorted and distinct are their own mirror image."""
    if rows.sum(dtype=np.int64) != columns.sum(dtype=np.int64):
        return False  # Spares triangular matrices the sort.
    mirrored = pair_keys(n, columns, rows)
    mirrored.sort()
    # If the mirror's columns are these columns, each row and column have equally many entries,
    # and so its rows are these rows too.
    return np.array_equal(_key_columns(n, mirrored), columns)


def _distinct(keys: np.ndarray) -> np.ndarray:
    """Drop the repeats of sorted keys in place, which costs less than fresh memory does."""
    is_first = np.ones(len(keys), bool)
    np.not_equal(keys[1:], keys[:-1], out=is_first[1:])
    if is_first.all():
        return keys
    filled = 0
    for start in range(0, len(keys), _BLOCK_KEYS):
        kept = keys[start : start + _BLOCK_KEYS][is_first[start : start + _BLOCK_KEYS]]
        keys[filled : filled + len(kept)] = kept
        filled += len(kept)
    return keys[:filled]


def _key_layout(n: int) -> tuple[type[np.unsignedinteger], int]:
    return (np.uint32, 16) if n <= 2**16 else (np.uint64, 32)


def _key_columns(n: int, keys: np.ndarray) -> np.ndarray:
    """The low halves of the keys, as int32. This may reuse the keys' memory."""
    _, shift = _key_layout(n)
    if shift == 16:
        keys &= 2**shift - 1
        if keys.base is None:  # A slice would keep the memory of the dropped repeats alive.
            return keys.view(np.int32)
    return keys.astype(np.int32)
