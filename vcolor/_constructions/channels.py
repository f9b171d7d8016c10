"""First fit under separations."""

import numpy as np
from scipy.sparse import csr_array


def first_fit_channels(separation: csr_array, order: np.ndarray) -> np.ndarray:
    """Give each vertex in turn the lowest channel that its placed neighbors leave open."""
    channels = np.full(len(order), -1, np.int64)
    for vertex in order:
        row = slice(*separation.indptr[vertex : vertex + 2])
        taken = channels[separation.indices[row]]
        taken, distances = taken[taken >= 0], separation.data[row][taken >= 0]
        # A neighbor closes the open interval from `below` to `above`.
        below, above = taken - distances, taken + distances
        by_start = below.argsort()
        candidates = np.maximum.accumulate(np.append(0, above[by_start]))
        channels[vertex] = candidates[np.append(candidates[:-1] <= below[by_start], True).argmax()]
    return channels
