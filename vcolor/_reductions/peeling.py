"""Set aside the vertices that any k-coloring of the rest leaves a color for."""

from typing import NamedTuple

import numpy as np

from vcolor._constructions.first_fit import first_fit
from vcolor._graph import Adjacency, distinct

# A path loses only its ends in a round. So rounds beyond the free ones must be earned, by
# removing about as many vertices as take the time of one round's NumPy calls.
_FREE_ROUNDS = 256
_VERTICES_PER_ROUND = 64


class Peeling(NamedTuple):
    """A graph split into a core and the vertices peeled off it."""

    graph: Adjacency
    core: np.ndarray  # sorted
    peeled: np.ndarray  # each has fewer than k neighbors in the core and before it here

    def extend(self, core_colors: np.ndarray) -> np.ndarray:
        """Color all vertices, given colors below k for the core, and add no conflict."""
        colors = np.full(self.graph.n, -1, dtype=np.intp)
        colors[self.core] = core_colors
        return first_fit(self.graph, self.peeled, colors) if self.peeled.size else colors


def peel(graph: Adjacency, k: int, stays: np.ndarray | None = None) -> Peeling:
    """Repeatedly remove the vertices of degree below k, except those in the mask `stays`.

    The core is the k-core, or a superset of it where the rounds yield too little to go on.
    """
    degrees = graph.degrees.copy()
    if stays is not None:
        degrees[stays] += k
    in_core = np.ones(degrees.size, dtype=bool)
    # Any order within a layer will do, and a scattered one lets first fit vectorize.
    scatter = np.random.default_rng(0).permutation
    layers = [np.empty(0, dtype=np.intp)]
    n_peeled = 0
    layer = np.flatnonzero(degrees < k)
    while layer.size and len(layers) <= _FREE_ROUNDS + n_peeled // _VERTICES_PER_ROUND:
        layers.append(scatter(layer))
        n_peeled += layer.size
        in_core[layer] = False
        neighbors, amounts = graph.tally(layer)
        np.subtract.at(degrees, neighbors, amounts)
        layer = distinct(neighbors[(degrees[neighbors] < k) & in_core[neighbors]])
    return Peeling(graph, np.flatnonzero(in_core), np.concatenate(layers[::-1]))
