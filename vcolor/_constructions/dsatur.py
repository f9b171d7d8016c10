"""DSATUR at any size: the choice between its serial and its batched form."""

import numpy as np

from vcolor._bounds.bipartite import bipartition
from vcolor._constructions.dsatur_batched import batched_dsatur
from vcolor._constructions.dsatur_serial import serial_dsatur
from vcolor._graph import Adjacency

_FEWEST_BATCHED = 10_000


def batching_pays(graph: Adjacency) -> bool:
    """Tell whether there are sqrt(n) vertices to color at once, and they are seldom adjacent."""
    n = graph.n
    return n > _FEWEST_BATCHED and graph.n_entries < n**1.5


def dsatur(graph: Adjacency, rng: np.random.Generator) -> np.ndarray:
    """Color the most saturated vertices first. This is exact on bipartite graphs."""
    if batching_pays(graph):
        # Batches start in several places of a later component, which could cost a third color.
        colors = bipartition(graph)
        if colors is None:
            colors = batched_dsatur(graph, rng)
        if colors.min() >= 0:
            return colors
    return serial_dsatur(graph, rng)
