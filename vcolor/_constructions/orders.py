"""First fit in the order of the degrees."""

import numpy as np

from vcolor._constructions.first_fit import first_fit
from vcolor._graph.adjacency import Adjacency
from vcolor._graph.indexing import descending


def shuffled_by_degree(graph: Adjacency, rng: np.random.Generator) -> np.ndarray:
    """Return the vertices by falling degree, with ties in random order."""
    shuffled = rng.permutation(graph.n)
    return shuffled[descending(graph.degrees[shuffled])]


def largest_first(graph: Adjacency, rng: np.random.Generator) -> np.ndarray:
    """Color by falling degree.

    Ties keep the numbering, which on bands and meshes saves colors, so `rng` is not drawn from.
    """
    return first_fit(graph, descending(graph.degrees))
