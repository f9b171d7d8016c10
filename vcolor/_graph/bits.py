"""Sets of vertices as bits, in uint64 words."""

import numpy as np

WORD_BITS = 64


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


def count_neighbors(rows: np.ndarray, vertices: np.ndarray, among: np.ndarray) -> np.ndarray:
    """Count, for each of `vertices`, its neighbors in the packed set `among`."""
    shared = rows.take(vertices, axis=0)
    shared &= among
    return count_bits(shared)
