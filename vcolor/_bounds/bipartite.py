"""Whether two colors are enough."""

import math

import numpy as np

from vcolor._graph import Adjacency, distinct
from vcolor._graph.traversal import breadth_first_forest, components, packed_layers
from vcolor._objective import conflict_counts

_PROBE_DEPTH = 16  # a graph with no odd cycle this near its hub is left to the full search


def bipartition(graph: Adjacency) -> np.ndarray | None:
    """Return a proper coloring with at most two colors, or None if there is none."""
    if graph.n_entries == 0:
        return np.zeros(graph.n, dtype=np.intp)
    if graph.is_packed:
        sides = packed_layers(graph)[1] % 2
        return None if conflict_counts(graph, sides[None])[0] else sides
    if _finds_short_odd_cycle(graph):
        return None
    degrees = graph.degrees
    sides = _depth_parities(graph, degrees.argmax(axis=0, keepdims=True))
    unreached = np.flatnonzero((sides < 0) & (degrees > 0))
    if unreached.size:  # Finding components costs more than the search, so it waits until needed.
        component_of = components(graph)
        roots = np.full(component_of.max() + 1, -1)
        roots[component_of[unreached]] = unreached
        sides = np.maximum(sides, _depth_parities(graph, roots[roots >= 0]))
    sides[degrees == 0] = 0
    is_proper = (sides.repeat(degrees) != sides[graph.indices]).all()
    return sides.astype(np.intp) if is_proper else None


def _depth_parities(graph: Adjacency, roots: np.ndarray) -> np.ndarray:
    """Return each vertex's distance from `roots` modulo 2 as int8, or -1 if it is out of reach."""
    n = graph.n
    order, parents = breadth_first_forest(graph, roots)
    place_of = np.empty(n + 1, dtype=np.intp)
    place_of[order] = np.arange(order.size)
    # Pointer doubling takes log(depth) rounds; in search order, its reads are sequential.
    ancestors = place_of[parents[order]]
    is_odd = np.arange(order.size) > 0  # of the distance to that ancestor
    while ancestors[-1]:
        is_odd ^= is_odd[ancestors]
        ancestors = ancestors[ancestors]
    parities = np.full(n + 1, -1, dtype=np.int8)
    parities[order] = ~is_odd
    return parities[:n]


def _finds_short_odd_cycle(graph: Adjacency) -> bool:
    """Search breadth first around the largest degree, which settles most graphs at once."""
    depths = np.full(graph.n, -1, dtype=np.int8)
    level = graph.degrees.argmax(axis=0, keepdims=True)
    # A random graph closes a cycle within a few times sqrt(n) vertices.
    widest = 8 * math.isqrt(depths.size)
    for depth in range(_PROBE_DEPTH):
        depths[level] = depth
        neighbors = graph.rows(level)[0]
        if (depths[neighbors] == depth).any():
            return True
        level = distinct(neighbors[depths[neighbors] < 0])[:widest]
        if not level.size:
            break
    return False
