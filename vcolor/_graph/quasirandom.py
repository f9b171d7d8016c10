"""Telling a graph without structure from one with hubs, clusters or geometry."""

import numpy as np
from scipy.sparse import csr_array

from vcolor._graph.neighborhoods import degrees_of

_SAMPLED_ROWS = 64
_MOST_SPREAD = 1.5  # times a random graph's variance, which a sample seldom passes by a fifth


def is_quasirandom(pattern: csr_array) -> bool:
    """Tell whether degrees and common neighbors vary as little as in a random graph."""
    n, degrees = pattern.shape[0], degrees_of(pattern)
    variance = degrees.mean() * (1 - degrees.mean() / n)
    if n < 2 or degrees.var() > _MOST_SPREAD * variance:
        return False
    sample = np.random.default_rng(0).choice(n, min(n, _SAMPLED_ROWS), replace=False)
    rows = (pattern[sample].toarray() != 0).astype(np.float32)
    rows -= rows.mean(1, keepdims=True)
    # einsum, since a matrix product would start the threads of BLAS.
    shared = np.einsum("ij,kj->ik", rows, rows)[np.triu_indices(len(sample), 1)]
    return bool((shared**2).mean() <= _MOST_SPREAD * variance**2 / n)
