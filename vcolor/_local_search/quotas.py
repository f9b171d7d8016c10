"""Class bounds for sweeps, where many vertices move at once."""

import numpy as np

from vcolor._graph import Array
from vcolor._objective.classes import ClassBound


class Quota:
    """The loads of all members' classes (P * k,) under one bound, for vertices in `order`."""

    def __init__(self, bound: ClassBound, colors: Array, order: Array) -> None:
        self.sizes, self.loads = bound.sizes[order], bound.loads(colors).ravel()
        self.lower, self.upper = (np.tile(side, len(colors)) for side in (bound.lower, bound.upper))
        self._bound, self._size = bound, len(colors)

    @property
    def excess(self) -> float:
        return float(self._bound.excess(self.loads.reshape(self._size, -1)).sum())

    def pressure(self) -> Array:
        """(P, k): 1 for a class that is too full, -1 for one that is too empty, or else 0."""
        signs = (self.loads > self.upper).astype(float) - (self.loads < self.lower)
        return signs.reshape(self._size, -1)

    def after(self, sources: Array, targets: Array, sizes: Array) -> Array:
        count = len(self.loads)
        return self.loads + np.bincount(targets, sizes, count) - np.bincount(sources, sizes, count)


def admitted(quotas: list[Quota], block: slice, old: Array, new: Array, costs: Array) -> Array:
    """`new`, less the least useful moves, so that no class is further out of bounds than it was.

    Only net loads count, so vertices can trade places between full classes. `old` and `new` are
    (vertices, P), and `costs` is (k, vertices, P). The quotas are updated.
    """
    vertices, members = (new != old).nonzero()
    leaves, enters = old[vertices, members], new[vertices, members]
    savings = costs[leaves, vertices, members] - costs[enters, vertices, members]
    first_classes = members * len(costs)
    moves = np.stack([vertices, members, first_classes + leaves, first_classes + enters])
    moves = moves[:, savings.argsort(kind="stable")]
    while True:
        vertices, members, sources, targets = moves
        refused, loads = np.zeros(len(vertices), bool), []
        for quota in quotas:
            sizes = quota.sizes[block][vertices]
            loads.append(after := quota.after(sources, targets, sizes))
            refused |= _first_of(targets, sizes, after - np.maximum(quota.upper, quota.loads))
            if not refused.any():
                refused |= _first_of(sources, sizes, np.minimum(quota.lower, quota.loads) - after)
        if not refused.any():
            break
        moves = moves[:, ~refused]
    for quota, after in zip(quotas, loads, strict=True):
        quota.loads = after
    colors = old.copy()
    colors[vertices, members] = new[vertices, members]
    return colors


def _first_of(classes: Array, sizes: Array, amounts: Array) -> Array:
    """Mark the first moves of each class, until their sizes add up to its `amounts`."""
    marked = np.zeros(len(classes), bool)
    moves = (amounts[classes] > 0).nonzero()[0]
    if len(moves):
        moves = moves[np.argsort(classes[moves], kind="stable")]
        grouped, before = classes[moves], sizes[moves].cumsum() - sizes[moves]
        marked[moves] = before - before[grouped.searchsorted(grouped)] < amounts[grouped]
    return marked
