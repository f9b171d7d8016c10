"""A class bound for weighted eviction: a vertex that enters a full class evicts the lightest."""

from itertools import islice

import numpy as np

from vcolor._graph import Array
from vcolor._objective.classes import ClassBound

_LOOKED_AT = 16  # in a larger class, the lightest is sought among this many of the oldest members


class ClassLoads:
    """Keeps every class within its bound. `colors` and `weight` are the eviction's own arrays.

    Equitable classes have lower bounds too, which are met once all vertices are placed, as only
    so many classes may grow beyond theirs.
    """

    def __init__(self, bound: ClassBound, colors: Array, weight: Array) -> None:
        self._bound, self._weight, self._k = bound, weight, len(bound.upper)
        self._classes: list[dict[int, None]] = [{} for _ in bound.upper]
        for vertex, color in enumerate(colors.tolist()):
            if color < self._k:
                self._classes[color][vertex] = None
        self._loads = np.bincount(colors, bound.sizes, self._k + 1)[:-1].astype(float)
        self._upper = bound.upper
        self._may_grow = int(len(colors) - bound.lower.sum()) if bound.lower[0] >= 0 else None
        self._lightest = np.zeros(self._k)
        self._limit = self._upper

    def _limits(self) -> Array:
        if self._may_grow is None:
            return self._upper
        grown = self._loads > self._bound.lower
        all_taken = np.count_nonzero(grown) >= self._may_grow
        return self._bound.lower + grown if all_taken else self._upper

    def clear_surplus(self) -> list[int]:
        """Remove vertices until all classes are within bounds, and return them."""
        removed = [v for color in range(self._k) for v in self._trim(color, self._upper[color])]
        if self._bound.may_drift:  # from here on, the loads are small enough to stay exact
            self._loads[:] = [self._bound.sizes[list(members)].sum() for members in self._classes]
        if self._may_grow is not None:
            for color in np.flatnonzero(self._loads > self._bound.lower)[self._may_grow :].tolist():
                removed += self._trim(color, self._bound.lower[color])
        for color in filter(self._classes.__getitem__, range(self._k)):
            self._lightest[color] = self._weight[self._lightest_in(color)]
        return removed

    def surcharges(self, vertex: int, neighbors: Array, taken: Array) -> Array:
        """(k,): about the weight that must leave each class besides the vertex's neighbors."""
        bound, self._limit = self._bound, self._limits()
        sizes = None if bound.alike else bound.sizes[neighbors]
        freed = np.bincount(taken, sizes, self._k + 1)[:-1]
        overflow = self._loads - self._limit
        overflow += bound.sizes[vertex] - (freed * bound.unit if bound.alike else freed)
        charges = np.ceil(np.maximum(overflow, 0) / bound.unit) * self._lightest
        return np.where(self._limit < bound.sizes[vertex], np.inf, charges)

    def add(self, vertex: int, color: int, evicted: list[int]) -> list[int]:
        """Put `vertex` in the place of its `evicted` neighbors; return all who leave."""
        for other in evicted:
            self._remove(other, color)
        size = self._bound.sizes.item(vertex)
        evicted += self._trim(color, self._limit.item(color) - size)
        self._classes[color][vertex] = None
        self._loads[color] += size
        self._lightest[color] = self._weight[self._lightest_in(color)]
        return evicted

    def _lightest_in(self, color: int) -> int:
        return min(islice(self._classes[color], _LOOKED_AT), key=self._weight.item)

    def _remove(self, vertex: int, color: int) -> None:
        del self._classes[color][vertex]
        self._loads[color] -= self._bound.sizes.item(vertex)

    def _trim(self, color: int, most: float) -> list[int]:
        removed = []
        while self._classes[color] and self._loads.item(color) > most:
            removed.append(self._lightest_in(color))
            self._remove(removed[-1], color)
        return removed
