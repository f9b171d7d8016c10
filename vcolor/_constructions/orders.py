"""First fit in the order of the degrees."""

import numpy as np
from scipy.sparse import csr_array

from vcolor._constructions.first_fit import first_fit
from vcolor._graph.neighborhoods import degrees_of, descending


def shuffled_by_degree(pattern: csr_array, rng: np.random.Generator) -> np.ndarray:
    """Return the vertices by falling degree, with ties in random order."""
    shuffled = rng.permutation(pattern.shape[0])
    return shuffled[descending(degrees_of(pattern)[shuffled])]


def largest_first(pattern: csr_array, rng: np.random.Generator) -> np.ndarray:
    """Color by falling degree.

    Ties keep the numbering, which on bands and meshes saves colors, so `rng` is not drawn from.
    """
    return first_fit(pattern, descending(degrees_of(pattern)))
