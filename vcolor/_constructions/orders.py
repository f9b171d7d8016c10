"""First fit in orders that are known in advance: by degree, and by the classes of a coloring."""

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


def iterated_greedy(pattern: csr_array, colors: np.ndarray, rng: np.random.Generator) -> np.ndarray:
    """Recolor a proper coloring class by class, which never adds a color (Culberson).

    The classes go in reverse, largest first, or at random.
    """
    class_sizes = np.bincount(colors)
    priorities = (np.arange(class_sizes.size), class_sizes, rng.permutation(class_sizes.size))
    priority = priorities[rng.choice(3, p=(0.5, 0.3, 0.2))]
    turn_of_class = priority.argsort(kind="stable").argsort()
    return first_fit(pattern, descending(turn_of_class[colors]))
