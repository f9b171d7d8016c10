"""Quick ways to select and order the elements of integer arrays."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]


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


def read_only(array: np.ndarray) -> np.ndarray:
    """Lock the array and the owner of its memory, so that no view can be made writeable."""
    if isinstance(array.base, np.ndarray):
        array.base.flags.writeable = False
    array.flags.writeable = False
    return array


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
