"""Classes that must be all but full: list the independent sets that are, and cover with those.

A set is one word of bits, so there are 64 vertices at most. A node holds the vertices that are
covered, the room that is left to waste, and the number of each set chosen.
"""

import numpy as np

from vcolor._exact.tree import Children, Tree
from vcolor._graph import Array
from vcolor._graph.bits import unpack
from vcolor._objective import Objective

_MOST_LISTED, _MOST_KEPT = 2**18, 2**14


def spare_room(objective: Objective) -> float:
    """In all classes together."""
    bound = objective.bounds[0]
    return float(bound.upper.sum() - bound.sizes.sum())


def full_sets(objective: Objective) -> tuple[Array, Array] | None:
    """Each set that could be a class, and the room that it wastes; None if there are too many."""
    bound, neighbors = objective.bounds[0], objective.graph.packed[:, 0]
    capacity, left = bound.upper[0], bound.sizes.sum()
    most_waste = min(spare_room(objective), capacity - bound.lower[0])
    sets, rooms = np.zeros(1, np.uint64), np.array([capacity], float)
    for vertex in np.argsort(bound.sizes)[::-1].tolist():
        size, left = bound.sizes[vertex], left - bound.sizes[vertex]
        fits = np.flatnonzero((sets & neighbors[vertex] == 0) & (rooms >= size))
        sets = np.append(sets, sets[fits] | np.uint64(1 << vertex))
        rooms = np.append(rooms, rooms[fits] - size)
        sets, rooms = (each[rooms - left <= most_waste] for each in (sets, rooms))
        if len(sets) > _MOST_LISTED:
            return None
    return (sets, rooms.astype(np.uint64)) if len(sets) <= _MOST_KEPT else None


class ExactCover(Tree):
    """Like Knuth's Algorithm X, it branches on the vertex that the fewest sets can still cover."""

    fixed_work = 120.0
    coloring: Array | None = None

    def __init__(self, objective: Objective, sets: Array, wastes: Array) -> None:
        self._sets, self._wastes, self._n = sets, wastes, objective.n
        self._members = unpack(sets[:, None], objective.n).astype(np.float32)
        self.node_work, self.widest = 1 + 0.002 * len(sets), 1 + 2**19 // (len(sets) + 64)
        super().__init__(np.array([[0, spare_room(objective), *[0] * objective.k]], np.uint64))

    def expand(self, nodes: Array) -> Children:
        covered = nodes[:, 0]
        for node in nodes[covered == np.uint64(2**self._n - 1)][:1]:
            self.coloring = self._members[node[2:]].argmax(0)
        # The nodes of a batch share most of their path, which rules out most sets.
        known = np.flatnonzero(self._sets & np.bitwise_and.reduce(covered) == 0)
        fits = (self._sets[known] & covered[:, None] == 0) & (self._wastes[known] <= nodes[:, 1:2])
        members = self._members[known]
        ways = np.where(
            unpack(nodes[:, :1].copy(), self._n), np.inf, fits.astype(np.float32) @ members
        )
        parents, chosen = (fits & (members.T[ways.argmin(1)] > 0)).nonzero()
        children, chosen = nodes[parents], known[chosen]
        children[:, 0] |= self._sets[chosen]
        children[:, 1] -= self._wastes[chosen]
        children[:, 2:] = np.column_stack([chosen, children[:, 2:-1]])
        work = self.fixed_work + 0.002 * len(self._sets) + 0.01 * fits.size + 0.5 * len(nodes)
        return Children(children, parents, 1 / ways.min(1)[parents], work + 0.1 * len(children))
