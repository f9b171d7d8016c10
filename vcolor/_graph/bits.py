"""Sets of vertices as bits, in uint64 words."""

from collections.abc import Iterator

import numpy as np

WORD_BITS = 64
_STRIP_BYTES = 2**18  # temporaries of this size stay in the cache
_TRANSPOSED_ROWS = 8 * WORD_BITS  # at a time, so that each row gets a whole cache line of them
# For each shift, the bits whose place has that shift's bit clear.
_LOW_HALVES = {
    shift: np.uint64(sum(1 << place for place in range(WORD_BITS) if not place & shift))
    for shift in (1, 2, 4, 8, 16, 32)
}


def n_words(n: int) -> int:
    return -(-n // WORD_BITS)


def strips(n_rows: int, row_bytes: int) -> Iterator[slice]:
    """Cut so many rows into runs that fit the cache."""
    step = max(1, _STRIP_BYTES // max(row_bytes, 1))
    return (slice(start, min(start + step, n_rows)) for start in range(0, n_rows, step))


def pack(flags: np.ndarray) -> np.ndarray:
    """Turn booleans ``(..., n)`` into uint64 words ``(..., ceil(n / 64))``, lowest bit first."""
    n = flags.shape[-1]
    octets = np.zeros((*flags.shape[:-1], n_words(n) * 8), dtype=np.uint8)
    octets[..., : -(-n // 8)] = np.packbits(flags, axis=-1, bitorder="little")
    return octets.view("<u8").astype(np.uint64, copy=False)


def octets_of(words: np.ndarray) -> np.ndarray:
    """View words as bytes, lowest first on any machine."""
    return words.astype("<u8", copy=False).view(np.uint8)


def unpack(words: np.ndarray, n: int) -> np.ndarray:
    """Turn each row of `pack` back into `n` booleans."""
    return np.unpackbits(octets_of(words), -1, n, "little").view(bool)


def set_bits(words: np.ndarray, rows: np.ndarray, columns: np.ndarray) -> None:
    """Put each of `columns` into its row's set, in the contiguous array `words`."""
    for part in strips(len(rows), 8):
        places = rows[part].astype(np.intp) * words.shape[1] + (columns[part] >> 6)
        bits = np.uint64(1) << (columns[part] & 63).astype(np.uint64)
        np.bitwise_or.at(words.reshape(-1), places, bits)


def reverse_octets(words: np.ndarray) -> None:
    """Turn the bits of each byte around, in place: `numpy.packbits` puts the highest first."""
    for shift in (1, 2, 4):
        low = _LOW_HALVES[shift]
        words[:] = (words & low) << shift | (words >> shift) & low


def transposed_strips(words: np.ndarray, rows: np.ndarray) -> Iterator[tuple[slice, np.ndarray]]:
    """The bit matrix `words[rows]` transposed, as its words in a slice of every row at a time.

    Each square of 64 by 64 bits is turned by swapping its corners, at ever smaller scales.
    """
    width = words.shape[1]
    for start in range(0, len(rows), _TRANSPOSED_ROWS):
        chosen = rows[start : start + _TRANSPOSED_ROWS]
        squares = np.zeros((n_words(len(chosen)), WORD_BITS, width), np.uint64)
        squares.reshape(-1, width)[: len(chosen)] = words[chosen]
        for part in strips(len(squares), 8 * WORD_BITS * width):
            for shift, low in _LOW_HALVES.items():
                upper, lower = squares[part].reshape(-1, 2, shift * width).transpose(1, 0, 2)
                swapped = ((upper >> shift) ^ lower) & low
                lower ^= swapped
                upper ^= swapped << shift
        first = start // WORD_BITS
        yield slice(first, first + len(squares)), squares.T.reshape(-1, len(squares))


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
