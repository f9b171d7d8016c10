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


def count_dense_colors(given: np.ndarray | list[str], colors: ArrayLike) -> int:
    """The same for a boolean matrix, or for Pauli strings that must commute, a class at a time."""
    colors = np.asarray(colors)
    require(colors.shape == (len(given),) and colors.min() >= 0, "each vertex has a color")
    for color in (used := np.unique(colors)):
        members = np.flatnonzero(colors == color)
        if isinstance(given, np.ndarray):
            clashes = given[np.ix_(members, members)]
        else:
            clashes = anticommuting_qubits([given[each] for each in members]) % 2
        require(not clashes.any(), "the coloring is proper")
    return len(used)


def anticommuting_qubits(strings: list[str]) -> np.ndarray:
    """(n, n): on how many qubits two Pauli strings have different letters, and neither has I."""
    codes = np.array([["IXYZ".index(letter) for letter in each] for each in strings], np.int8)
    return ((codes[:, None] != codes) & (codes[:, None] * codes > 0)).sum(2)


def require_equitable(colors: np.ndarray) -> None:
    require(np.ptp(np.bincount(colors)) <= 1, "the classes differ in size by at most one")
