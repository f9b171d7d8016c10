"""What each vertex of a population of proper colorings would pay in each color."""

import numpy as np

from vcolor._graph import Adjacency, Array
from vcolor._objective import ProperCost

_EXACT_IN_FLOAT32 = 2**24
_PRODUCT_SPEEDUP = 128  # multiplications in a dense product, in the time of one entry of a list


class PriceTable:
    """A *slot* is `member * n + vertex`, and a *class* is `member * k + color`.

    Attributes
    ----------
    colors : (slots,) intp
    neighbors : (k, slots)
        How many of them have each color.
    shared : (k, slots)
        The paper's c(i, mu): the amounts of the edges to them. Only if `has_edge_costs`.
    changes : (k, slots)
        By how much the cost would change if that slot alone took that color, conflicts aside.
    costs : (P,)
    loads : a (P, k) array for each bound
    """

    def __init__(self, objective: ProperCost, colors: Array) -> None:
        self.objective, self.size = objective, len(colors)
        self.graph: Adjacency = objective.graph.copies(self.size)
        self.colors, self.slots = colors.astype(np.intp).ravel(), np.arange(colors.size)
        self.first_classes = self.slots // objective.n * objective.k
        fits = objective.is_whole and 2 * objective.highest_prices.max() < _EXACT_IN_FLOAT32
        self.dtype = dtype = np.dtype(np.float32 if fits else np.float64)
        prices = np.where(objective.mask, objective.prices, np.inf).astype(dtype)
        self._prices = np.tile(prices, self.size)
        self.neighbors = self._tally(None).astype(np.int32)
        self.has_edge_costs = objective.nearness is not None
        if objective.nearness is not None and objective.amounts is not None:
            self.nearness: Array = objective.nearness.astype(dtype)
            self.amounts: Array = np.tile(objective.amounts.astype(dtype), self.size)  # by entry
            self.shared: Array = self._tally(self.amounts).astype(dtype)
        self._reprice()

    def around(self, amounts: Array) -> Array:
        """(k, slots): the `amounts` of the neighbors in each color."""
        objective, graph = self.objective, self.objective.graph
        if objective.k * graph.n**2 > _PRODUCT_SPEEDUP * graph.n_entries:
            return self._tally(amounts.astype(float).repeat(self.graph.degrees)).astype(self.dtype)
        spread = np.zeros(self.changes.shape, self.dtype)
        spread.ravel()[self.own_cells] = amounts
        rows = objective.weights.rows(self.dtype)[:, 0]
        return (spread.reshape(-1, graph.n) @ rows).reshape(spread.shape)

    def move(self, slots: Array, targets: Array, entries: Array) -> None:
        """`entries` are those of the rows of `slots`, end to end."""
        neighbors, lengths = self.graph.indices.take(entries), self.graph.degrees[slots]
        amounts = self.amounts.take(entries) if self.has_edge_costs else 0
        for colors, update in ((self.colors[slots], np.subtract), (targets, np.add)):
            cells = (colors * len(self.slots)).repeat(lengths) + neighbors
            update.at(self.neighbors.ravel(), cells, np.int32(1))
            if self.has_edge_costs:
                update.at(self.shared.ravel(), cells, amounts)
        self.colors[slots] = targets
        self._reprice()

    def copy_members(self, sources: Array, targets: Array) -> None:
        arrays: list[Array] = [self.colors, self.neighbors]
        for array in [*arrays, self.shared] if self.has_edge_costs else arrays:
            members = array.reshape(-1, self.size, self.objective.n)
            members[:, targets] = members[:, sources]
        self._reprice()

    def _tally(self, amounts: Array | None) -> Array:
        graph = self.graph
        cells = (self.colors * graph.n).repeat(graph.degrees)
        cells += graph.indices
        return np.bincount(cells, amounts, self.objective.k * graph.n).reshape(-1, graph.n)

    def _reprice(self) -> None:
        self.own_cells = own = self.colors * len(self.slots) + self.slots
        paid = self._prices.take(own)
        if self.has_edge_costs:
            self.changes = self.nearness @ self.shared
            self.changes += self._prices
            self.changes -= (with_edges := self.changes.take(own))
            paid = np.add(paid, with_edges, dtype=float) / 2  # each edge is priced at both ends
        else:
            self.changes = self._prices - paid
        self.costs = paid.reshape(self.size, -1).sum(1, float)
        members = self.colors.reshape(self.size, -1)
        self.loads = [bound.loads(members) for bound in self.objective.bounds]
