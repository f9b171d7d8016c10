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
    """Turn booleans ``(..., n)`` into uint64 words ``(..., ceil(n / 64))``, lowest bit first."""
    n = flags.shape[-1]
    octets = np.zeros((*flags.shape[:-1], -(-n // WORD_BITS) * 8), dtype=np.uint8)
    octets[..., : -(-n // 8)] = np.packbits(flags, axis=-1, bitorder="little")
    return octets.view("<u8").astype(np.uint64, copy=False)


def octets_of(words: np.ndarray) -> np.ndarray:
    """View words as bytes, lowest first on any machine."""
    return words.astype("<u8", copy=False).view(np.uint8)


def unpack(words: np.ndarray, n: int) -> np.ndarray:
    """Turn each row of `pack` back into `n` booleans."""
    return np.unpackbits(octets_of(words), -1, n, "little").view(bool)


def lowest_bits(words: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Return the lowest set bit of each word, and its place."""
    bits = words & -words
    return bits, np.bitwise_count(bits - np.uint64(1))


def count_bits(rows: np.ndarray) -> np.ndarray:
    """Count the members of each packed set."""
    # einsum sums short rows several times faster than sum does.
    return np.einsum("ij->i", np.bitwise_count(rows), dtype=np.int32)


def dense_adjacency(pattern: csr_array) -> np.ndarray:
    """Return the adjacency matrix as booleans."""
    ones = np.ones(len(pattern.indices), bool)
    return csr_array((ones, pattern.indices, pattern.indptr), shape=pattern.shape).toarray()


def packed_adjacency(pattern: csr_array) -> np.ndarray:
    """Return the adjacency matrix as packed rows, without ever holding it as booleans."""
    n = pattern.shape[0]
    starts = pattern.indptr.tolist()
    rows = np.empty((n, -(-n // WORD_BITS)), dtype=np.uint64)
    for vertex in range(n):
        flags = np.zeros(rows.shape[1] * WORD_BITS, dtype=bool)
        flags[pattern.indices[starts[vertex] : starts[vertex + 1]].astype(np.intp)] = True
        rows[vertex] = np.packbits(flags, bitorder="little").view("<u8")
    return rows


def count_neighbors(rows: np.ndarray, vertices: np.ndarray, among: np.ndarray) -> np.ndarray:
    """Count, for each of `vertices`, its neighbors in the packed set `among`."""
    shared = rows.take(vertices, axis=0)
    shared &= among
    return count_bits(shared)


def dense_part(pattern: csr_array, seeds: np.ndarray, size: int) -> np.ndarray:
    """Grow `seeds` to about `size` sorted vertices: the best joined first, and then the nearest."""
    links = np.zeros(pattern.shape[0], np.int32)  # to the part; negative within it
    part, joining, border = seeds, seeds, seeds[:0]
    while len(joining) and len(part) < size:
        links[joining] = -size - 1
        neighbors = neighbors_of(pattern, joining)[0]
        border = np.append(border, distinct(neighbors[links[neighbors] == 0]))
        np.add.at(links, neighbors, np.int32(1))
        best = descending(links[border])[: min(1 + len(part) // 4, size - len(part))]
        joining, border = border[best], np.delete(border, best)
        part = np.append(part, joining)
    return np.sort(part)
