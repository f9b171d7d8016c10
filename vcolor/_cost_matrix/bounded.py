"""Class bounds as part of the cost matrix, so that the searches need not know of them."""

import numpy as np

from vcolor._cost_matrix.matrix import CostMatrix, neighbor_costs
from vcolor._graph import Array
from vcolor._objective import Objective
from vcolor._objective.objective import ranked

_SCALE = 16  # table units per unit of weight, so that a price can be a fraction of a conflict
_PRICE_RISE, _PRICE_FALL = 1.6, 0.95  # a breach is soon mended, and slowly forgotten
_FIRST_PRICE = 0.5  # of an ordinary conflict
_PRICE_CEILING = 4  # times the dearest conflict cost in the table


class BoundedCostMatrix(CostMatrix):
    """A cost matrix whose cells also hold what the vertex adds to its class's excess, at a price.

    A vertex may thus enter a full class, after which all of that class's vertices gain by leaving:
    the two moves make an exchange, and more make a chain. Each class has its own price, which
    rises while it is out of bounds. `score` is the cost alone, and ranks such states last.
    """

    def __init__(self, objective: Objective, colors: Array) -> None:
        costs = neighbor_costs(objective.weights, colors[:1], objective.k)
        dearest = int(np.abs(costs).max(initial=0))
        self._limit = _PRICE_CEILING * _SCALE * max(dearest, objective.weights.largest)
        super().__init__(objective, colors, _SCALE, spare=2 * self._limit)
        self._cost = self.score // _SCALE
        self.prices = np.full(len(self.rows), _FIRST_PRICE * _SCALE * objective.weights.typical)
        # Each cell's share of the excess, lifted by `_limit` since a class short of vertices pays.
        self._charges = np.zeros_like(self.rows)
        self._own_cells = self.flat_colors * self._cell_stride + np.arange(self.own.size)
        self._reprice_all()

    @property
    def step_work(self) -> float:
        per_slot = sum(0.007 if bound.alike else 0.09 for bound in self.objective.bounds)
        return super().step_work + 120 + self.own.size * per_slot

    def adapt(self) -> None:
        self.raise_prices(np.where(self._excess > 0, _PRICE_RISE, _PRICE_FALL))

    def raise_prices(self, factors: Array | float) -> bool:
        """Multiply the prices; return whether any was still free to rise."""
        free = bool((self.prices < self._limit).any())
        self.prices = np.clip(self.prices * factors, 1, self._limit)
        self._reprice_all()
        return free

    def _reprice_all(self) -> None:
        """Also count the loads afresh, so that they cannot drift."""
        self._loads = [bound.loads(self.colors).T.ravel() for bound in self.objective.bounds]
        self._excess = np.zeros(len(self.rows))
        self._reprice(np.arange(len(self.rows)))
        self.cells.take(self._own_cells, None, self.flat_own)

    def _reprice(self, rows: Array) -> Array:
        """Bring the charges in `rows` of the table up to date, and return those rows."""
        colors, prices = rows[:, None] // self.size, self.prices[rows, None]
        joining = leaving = excess = np.zeros((len(rows), 1))
        for bound, all_loads in zip(self.objective.bounds, self._loads, strict=True):
            sizes = bound.sizes[:1] if bound.alike else bound.sizes
            loads = all_loads[rows, None]
            now = bound.excess(loads, colors)
            joining = joining + (bound.excess(loads + sizes, colors) - now)
            leaving = leaving + (now - bound.excess(loads - sizes, colors))
            excess = excess + now
        self._excess[rows] = excess[:, 0]
        self.score = ranked(self._cost, self._excess.reshape(-1, self.size).sum(0))

        cells = self.rows.take(rows, 0)
        outside, inside = (self._priced(share, prices) for share in (joining, leaving))
        charges = (cells >= self.own_flag) * (inside - outside)
        charges += outside
        cells += charges
        cells -= self._charges.take(rows, 0)
        self.rows[rows], self._charges[rows] = cells, charges
        return cells

    def _priced(self, share: Array, prices: Array) -> Array:
        charge = np.minimum(np.maximum(share * prices, -self._limit), self._limit)
        return (charge + (self._limit + 0.5)).astype(self.table.dtype)

    def make_room(self) -> None:
        super().make_room()
        self._charges = self._charges.astype(self.table.dtype, copy=False)

    def restless(self) -> Array:
        """The vertices in conflict, or in a class that is too full."""
        charges = self._charges.take(self._own_cells).reshape(self.own.shape)
        np.not_equal(self.own - charges, self.own_flag, self._restless)
        self._restless |= charges > self._limit
        return self._restless

    def _keep_restless(self, gains: Array) -> Array:
        # Any vertex at all may be the one that a class short of vertices needs.
        self._restless |= gains > self.own_flag
        return super()._keep_restless(gains)

    def move(self, vertices: Array, slots: Array, colors: Array, ban: bool = False) -> Array:
        left_cells = super().move(vertices, slots, colors, ban)
        self._own_cells[slots] = entered_cells = self._entered_colors * self._cell_stride + slots
        charges = self._charges.ravel()
        charged = charges[entered_cells].astype(np.int64) - charges[left_cells].astype(np.int64)
        self._cost += (self._change - charged) // _SCALE

        size, rows = self.size, self._pair_rows
        moved = entered_cells != left_cells
        for bound, loads in zip(self.objective.bounds, self._loads, strict=True):
            sizes = bound.sizes[vertices] * moved
            loads[rows[:size]] -= sizes
            loads[rows[size:]] += sizes
        changed = self._reprice(rows)
        self._copy_own(changed[:size])
        self._copy_own(changed[size:])
        return left_cells
