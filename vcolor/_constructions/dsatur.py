"""DSATUR at any size: the choice between its serial and its batched form."""

import numpy as np
from scipy.sparse import csr_array

from vcolor._bounds.bipartite import bipartition
from vcolor._constructions.dsatur_batched import batched_dsatur
from vcolor._constructions.dsatur_serial import serial_dsatur

_FEWEST_BATCHED = 10_000


def batching_pays(pattern: csr_array) -> bool:
    """Tell whether there are sqrt(n) vertices to color at once, and they are seldom adjacent."""
    n = pattern.shape[0]
    return n > _FEWEST_BATCHED and pattern.indptr[-1] < n**1.5


def dsatur(pattern: csr_array, rng: np.random.Generator) -> np.ndarray:
    """Color the most saturated vertices first. This is exact on bipartite graphs."""
    if batching_pays(pattern):
        # Batches start in several places of a later component, which could cost a third color.
        colors = bipartition(pattern)
        if colors is None:
            colors = batched_dsatur(pattern, rng)
        if colors.min() >= 0:
            return colors
    return serial_dsatur(pattern, rng)
