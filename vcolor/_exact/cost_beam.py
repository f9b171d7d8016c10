"""The tree of branch and bound, a level at a time, keeping only the nodes with the lowest bounds.

It proves nothing, but finds the best re-plan long before a whole tree does.
"""

import numpy as np

from vcolor._exact.cost_tree import CostTree
from vcolor._graph import Array
from vcolor._objective import ProperCost


class CostBeam(CostTree):
    def __init__(self, objective: ProperCost, limit: float, cutoff: float, width: int) -> None:
        super().__init__(objective, True, limit, cutoff)
        self._width, self._level = width, self._popped(1)[0]
        self._next: list[tuple[Array, Array, Array]] = []  # children, and the keys to rank them

    @property
    def exhausted(self) -> bool:
        return not len(self._level)

    def step(self) -> float:
        batch, self._level = np.split(self._level, [self.widest])
        work = self.expand(batch).work
        if self._next and not len(self._level):
            children, bounds, troubles = map(np.concatenate, zip(*self._next, strict=True))
            self._level, self._next = children[np.lexsort((troubles, bounds))[: self._width]], []
        return work

    def _branch(
        self, nodes: Array, least: Array, bounds: Array, viable: Array, troubled: Array
    ) -> tuple[Array, Array, Array]:
        children, parents, fractions = super()._branch(nodes, least, bounds, viable, troubled)
        keys = bounds.min(0).max(1)[parents]
        rows, vertices = ((children != nodes[parents]) & (children < len(bounds))).nonzero()
        np.maximum.at(keys, rows, bounds[children[rows, vertices], parents[rows], vertices])
        self._next.append((children, keys, troubled.sum(1)[parents]))
        return children, parents, fractions
