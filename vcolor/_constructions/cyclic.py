"""Colors that repeat along the numbering, as suits the graph of a banded matrix."""

import numpy as np
from scipy.sparse import csr_array


def cyclic_coloring(pattern: csr_array, max_colors: int) -> np.ndarray | None:
    """Color vertex i with i mod p for the least proper p; return None if that is too many."""
    n = pattern.shape[0]
    vertices = np.arange(n, dtype=np.int32)
    offsets = vertices.repeat(np.diff(pattern.indptr))
    offsets -= pattern.indices
    is_offset = np.zeros(n, dtype=bool)
    is_offset[np.abs(offsets, out=offsets)] = True
    for period in range(1, max_colors + 1):
        if not is_offset[::period].any():
            return (vertices % period).astype(np.intp)
    return None
