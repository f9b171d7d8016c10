"""A cost matrix that takes many moves at once: at most one into each class, and one out of it."""

import numpy as np

from vcolor._cost_matrix.matrix import CostMatrix
from vcolor._graph import Array
from vcolor._objective import Objective


class ManyMovesMatrix(CostMatrix):
    """A *row* is `color * P + member`: one class. `own`, `colors` and `score` lag until `settle`.

    It needs dense rows, no channels and no class bounds, so that a move changes just two rows.
    No row gains more than one vertex a step, so a step counts as one move for `make_room`.
    """

    def __init__(self, objective: Objective, colors: Array) -> None:
        super().__init__(objective, colors)
        self.slots = np.arange(self.own.size)
        self.member_of, self._vertex_of = np.divmod(self.slots, self.n)
        self.row_of = self.flat_colors * self.size + self.member_of
        self._own_cells = self.flat_colors * self._cell_stride + self.slots
        self._row_starts = np.arange(len(self.rows)) * self.n

    def own_costs(self) -> Array:
        """(P * n,): each vertex's cell in its own color, without the flag."""
        costs = self.cells.take(self._own_cells, None, None, "wrap")
        costs -= self.own_flag
        return costs

    def settle(self) -> None:
        costs = self.own_costs().reshape(self.own.shape)
        np.add(costs, self.own_flag, self.own)
        np.floor_divide(self.row_of, self.size, self.flat_colors)
        self.score = costs.sum(1, dtype=np.int64) // 2 + self.weights.floor

    def move_many(self, slots: Array, entered: Array, ban: bool) -> Array:
        """Move `slots`, which are in different rows, to open rows that differ too.

        Returns the cells that were left. With `ban`, they are closed until `reopen`.
        """
        vertices, left = self._vertex_of.take(slots), self.row_of.take(slots)
        neighbors = self._adjacency.take(vertices, 0, None, "wrap")
        # No vertex is its own neighbor, so that place in its row can carry the change of flags.
        own_places, entries = self._row_starts[: len(slots)] + vertices, neighbors.ravel()
        record = self._row_records.dtype

        entries[own_places] = self.closed_flag if ban else self.own_flag
        changed = self.rows.take(left, 0, None, "wrap")
        changed -= neighbors
        self._row_records[left] = changed.ravel().view(record)

        entries[own_places] = self.own_flag
        neighbors += self.rows.take(entered, 0, changed, "wrap")
        self._row_records[entered] = entries.view(record)

        left_cells = self._own_cells.take(slots)
        self.row_of[slots] = entered
        self._own_cells[slots] = self._row_starts.take(entered) + vertices
        return left_cells
