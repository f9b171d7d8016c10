"""Checks of a solver's answer that use none of vcolor's own counting."""

import numpy as np
from numpy.typing import ArrayLike
from scipy.sparse import csr_array, triu


class WrongAnswer(Exception):
    """A solver's answer is not what it claims to be."""


def require(condition: object, claim: str) -> None:
    if not condition:
        raise WrongAnswer(f"the recount does not confirm that {claim}")


def conflict_weights(adjacency: csr_array, colors: ArrayLike) -> np.ndarray:
    """The weight of each edge whose ends have one color."""
    colors, edges = np.asarray(colors), triu(adjacency, 1, format="coo")
    require(colors.shape == adjacency.shape[:1] and colors.min() >= 0, "each vertex has a color")
    return edges.data[colors[edges.row] == colors[edges.col]]


def count_conflicts(adjacency: csr_array, colors: ArrayLike, k: int) -> int:
    require(np.max(colors) < k, f"the colors are below {k}")
    return len(conflict_weights(adjacency, colors))


def count_colors(adjacency: csr_array, colors: ArrayLike) -> int:
    """The colors of a coloring that must be proper."""
    require(not len(conflict_weights(adjacency, colors)), "the coloring is proper")
    return len(np.unique(colors))


def require_equitable(colors: np.ndarray) -> None:
    require(np.ptp(np.bincount(colors)) <= 1, "the classes differ in size by at most one")
