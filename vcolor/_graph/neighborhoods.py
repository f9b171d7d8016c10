"""Ways to read many rows of a pattern at once.

A pattern is a symmetric CSR array with sorted indices and no diagonal; its values are never read.
"""

import numpy as np
from scipy.sparse import csr_array

WORD_BITS = 64


def degrees_of(pattern: csr_array) -> np.ndarray:
    """Return a new intp array of the degrees."""
    return np.diff(pattern.indptr).astype(np.intp)


def row_positions(stops: np.ndarray, lengths: np.ndarray) -> np.ndarray:
    """The positions in some rows of a CSR structure, end to end. `lengths` is intp."""
    positions = (stops - lengths.cumsum()).repeat(lengths)
    positions += np.arange(len(positions))
    return positions


def row_entries(indptr: np.ndarray, rows: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Return the positions of the entries of `rows` end to end, and the length of each row."""
    stops = indptr.take(rows + 1)
    lengths = np.subtract(stops, indptr.take(rows), dtype=np.intp)
    return row_positions(stops, lengths), lengths


def neighbors_of(pattern: csr_array, vertices: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Return the rows of `vertices` end to end, and the length of each row, both as intp."""
    entries, lengths = row_entries(pattern.indptr, vertices)
    return pattern.indices.take(entries).astype(np.intp), lengths


def descending(counts: np.ndarray) -> np.ndarray:
    """Return the indices that sort nonnegative integers, largest first and ties by index."""
    largest = counts.max(initial=0)
    # NumPy sorts types of up to 16 bits by radix, in linear time.
    return (largest - counts).astype(np.min_scalar_type(largest)).argsort(kind="stable")


def distinct(values: np.ndarray) -> np.ndarray:
    """Return the sorted distinct values; `np.unique` hashes, which is many times slower here."""
    values = np.sort(values)
    is_first = np.ones(values.size, dtype=bool)
    is_first[1:] = values[1:] != values[:-1]
    return values[is_first]


def packs_well(pattern: csr_array) -> bool:
    """Tell whether the adjacency matrix, as bits, takes at most one word per stored entry."""
    return pattern.shape[0] ** 2 <= WORD_BITS * int(pattern.indptr[-1])


def pack(flags: np.ndarray) -> np.ndarray:
    """Turn booleans ``(..., n)`` into uint64 words ``(..., ceil(n / 64))``."""
    n = flags.shape[-1]
    octets = np.zeros((*flags.shape[:-1], -(-n // WORD_BITS) * 8), dtype=np.uint8)
    octets[..., : -(-n // 8)] = np.packbits(flags, axis=-1)
    return octets.view(np.uint64)


def unpack(words: np.ndarray, n: int) -> np.ndarray:
    """Turn each row of `pack` back into `n` booleans."""
    return np.unpackbits(words.view(np.uint8), -1, n).view(bool)


def packed_adjacency(pattern: csr_array) -> np.ndarray:
    """Return the adjacency matrix as packed rows, without ever holding it as booleans."""
    n = pattern.shape[0]
    starts = pattern.indptr.tolist()
    rows = np.empty((n, -(-n // WORD_BITS)), dtype=np.uint64)
    for vertex in range(n):
        flags = np.zeros(rows.shape[1] * WORD_BITS, dtype=bool)
        flags[pattern.indices[starts[vertex] : starts[vertex + 1]].astype(np.intp)] = True
        rows[vertex] = np.packbits(flags).view(np.uint64)
    return rows


def count_neighbors(rows: np.ndarray, vertices: np.ndarray, among: np.ndarray) -> np.ndarray:
    """Count, for each of `vertices`, its neighbors in the packed set `among`."""
    shared = rows.take(vertices, axis=0)
    shared &= among
    # einsum sums short rows several times faster than sum does.
    return np.einsum("ij->i", np.bitwise_count(shared), dtype=np.int32)
