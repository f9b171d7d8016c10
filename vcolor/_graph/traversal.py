"""Components, breadth-first search, and the dense surroundings of some vertices."""

import numpy as np
from numpy.typing import ArrayLike
from scipy.sparse.csgraph import breadth_first_order, connected_components

from vcolor._graph.adjacency import Adjacency
from vcolor._graph.indexing import descending, distinct


def components(graph: Adjacency) -> np.ndarray:
    """The number of each vertex's component."""
    # SciPy copies no values that are floats, and its strong search needs no transpose.
    return connected_components(graph.matrix(float), True, "strong")[1]


def breadth_first_forest(graph: Adjacency, roots: ArrayLike) -> tuple[np.ndarray, np.ndarray]:
    """The order of a search from `roots`, and the parents. Vertex n comes first, as their own."""
    indices = np.concatenate([graph.indices, np.asarray(roots, dtype=np.int32)])
    rooted = Adjacency(np.append(graph.indptr, np.int32(indices.size)), indices)
    order, parents = breadth_first_order(rooted.matrix(float), graph.n)
    parents[graph.n] = graph.n
    return order, parents


def dense_part(graph: Adjacency, seeds: np.ndarray, size: int) -> np.ndarray:
    """Grow `seeds` to about `size` sorted vertices: the best joined first, and then the nearest."""
    links = np.zeros(graph.n, np.int32)  # to the part; negative within it
    part, joining, border = seeds, seeds, seeds[:0]
    while len(joining) and len(part) < size:
        links[joining] = -size - 1
        neighbors = graph.rows(joining)[0]
        border = np.append(border, distinct(neighbors[links[neighbors] == 0]))
        np.add.at(links, neighbors, np.int32(1))
        best = descending(links[border])[: min(1 + len(part) // 4, size - len(part))]
        joining, border = border[best], np.delete(border, best)
        part = np.append(part, joining)
    return np.sort(part)
