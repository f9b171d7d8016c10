"""Components, breadth-first search, and the dense surroundings of some vertices."""

import numpy as np
from numpy.typing import ArrayLike
from scipy.sparse.csgraph import breadth_first_order, connected_components

from vcolor._graph.adjacency import Adjacency
from vcolor._graph.bits import pack, strips, unpack
from vcolor._graph.indexing import descending, distinct


def components(graph: Adjacency) -> np.ndarray:
    """The number of each vertex's component."""
    if graph.is_packed:
        return packed_layers(graph)[0]
    # SciPy copies no values that are floats, and its strong search needs no transpose.
    return connected_components(graph.matrix(float), True, "strong")[1]


def packed_layers(graph: Adjacency) -> tuple[np.ndarray, np.ndarray]:
    """Each vertex's component, and its distance from the first vertex of that, by packed rows."""
    n, rows = graph.n, graph.packed
    component_of, depths, unseen = np.full(n, -1), np.zeros(n, np.intp), pack(np.ones(n, bool))
    for count, root in enumerate(vertex for vertex in range(n) if component_of[vertex] < 0):
        layer, depth = np.array([root]), 0
        unseen[root >> 6] ^= np.uint64(1 << (root & 63))
        while len(layer):
            component_of[layer], depths[layer], before = count, depth, unseen.copy()
            for strip in strips(len(layer), 8 * rows.shape[1]):
                if unseen.any():  # in a dense graph, a few rows soon reach all
                    unseen &= ~np.bitwise_or.reduce(rows[layer[strip]])
            layer, depth = unpack(before ^ unseen, n).nonzero()[0], depth + 1
    return component_of, depths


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
        neighbors, amounts = graph.tally(joining)
        border = np.append(border, distinct(neighbors[links[neighbors] == 0]))
        np.add.at(links, neighbors, np.asarray(amounts, np.int32))
        best = descending(links[border])[: min(1 + len(part) // 4, size - len(part))]
        joining, border = border[best], np.delete(border, best)
        part = np.append(part, joining)
    return np.sort(part)
