"""SciPy's traversals on a pattern, without the copies that it would make of a large one."""

import numpy as np
from numpy.typing import ArrayLike
from scipy.sparse import csr_array
from scipy.sparse.csgraph import breadth_first_order, connected_components


def components(pattern: csr_array) -> np.ndarray:
    """The number of each vertex's component."""
    # The strong search needs no transpose.
    return connected_components(_unweighted(pattern.indices, pattern.indptr), True, "strong")[1]


def breadth_first_forest(pattern: csr_array, roots: ArrayLike) -> tuple[np.ndarray, np.ndarray]:
    """The order of a search from `roots`, and the parents. Vertex n comes first, as their own."""
    indices = np.concatenate([pattern.indices, np.asarray(roots, dtype=np.int32)])
    n, indptr = pattern.shape[0], np.append(pattern.indptr, np.int32(indices.size))
    order, parents = breadth_first_order(_unweighted(indices, indptr), n)
    parents[n] = n
    return order, parents


def _unweighted(indices: np.ndarray, indptr: np.ndarray) -> csr_array:
    """Values that are floats already need no copy."""
    size = len(indptr) - 1
    return csr_array((np.broadcast_to(1.0, indices.size), indices, indptr), shape=(size, size))
