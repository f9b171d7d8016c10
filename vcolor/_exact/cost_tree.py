"""Branch and bound for the least cost within lists and class bounds.

A node is a coloring (n,) in which color k stands for *open*. It branches only where the cheapest
colors clash or overflow, so a plan that needs few changes has a small tree. A vertex with one
cheapest color, its *home*, first only stays or leaves, since where it goes often does not matter:
k + 1 stands for one that is open, but not at home.
"""

import math

import numpy as np

from vcolor._exact.regrets import around, clashes, extra_costs
from vcolor._exact.tree import Children, Tree
from vcolor._graph import Array
from vcolor._objective import Objective, ProperCost, class_totals

_BATCH_CELLS = 2**17
_STEEPNESS = 8  # a subtree is taken to grow as this power of the room below the limit


class CostTree(Tree):
    """It looks for colorings that cost `limit` at most, and less than `cutoff`.

    Once it is exhausted, none that is left costs less than `least_dropped`.
    """

    fixed_work = 700.0
    coloring: Array | None = None  # the best that it has found, whose cost is `cutoff`
    least_dropped = math.inf

    def __init__(self, objective: ProperCost, bans_conflicts: bool, limit: float, cutoff: float):
        self._objective, self._bans_conflicts = objective, bans_conflicts
        beyond_all = 2 * objective.highest_prices.sum() + 1  # a regret needs a finite cutoff
        self.limit, self.cutoff = limit, min(cutoff, beyond_all)
        n, k, graph = objective.n, objective.k, objective.graph
        self._prices = np.where(objective.mask, objective.prices, np.inf)[:, None]
        lowest = self._prices[:, 0] == self._prices.min(0)
        has_home = (lowest.sum(0) == 1) & (objective.nearness is None)
        self._is_home = lowest & has_home  # (k, n)
        self._twins = _twins(objective)
        # Ties between vertices go to the one that is hardest to place.
        hardness = graph.degrees / (graph.degrees.max(initial=0) + 1)
        hardness = hardness + sum(each.sizes / each.sizes.max() for each in objective.bounds)
        self._ease = 1 - 1e-3 * hardness
        self.node_work = node_work(objective)
        self.widest = max(1, _BATCH_CELLS // (k * n))
        super().__init__(np.full((1, n), k, np.min_scalar_type(k + 1)))

    def expand(self, nodes: Array) -> Children:
        objective, work = self._objective, self.fixed_work + len(nodes) * self.node_work
        least, prices = self._priced(nodes)
        rows = np.flatnonzero(self._is_worth(least))
        nodes, least, prices = nodes[rows], least[rows], prices[:, rows]
        if not len(rows):
            return Children(nodes, rows, least, work)
        marked, nodes = nodes, np.minimum(nodes, objective.k)
        is_open, room = nodes == objective.k, np.maximum(self.cutoff - least, 1)[:, None]
        surcharges = np.where(is_open, prices - np.where(is_open, prices.min(0), 0), 0)
        extra = extra_costs(objective, nodes, surcharges, room, self._bans_conflicts)
        wished = np.where(is_open, np.where(surcharges > 0, np.inf, extra).argmin(0), nodes)
        extra = np.maximum(extra - 1e-12 * room, 0)  # for the rounding of the stakes
        bounds = least[:, None] + (np.ceil(extra) if objective.is_whole else extra)

        troubled = self._troubled(wished)
        is_valid = ~troubled.any(1) & (objective.excess(wished) == 0)
        self._record(wished[is_valid])

        # Where the wishes can all be met, only the edges between open vertices are left to settle.
        troubled &= is_open
        troubled |= is_open & ~troubled.any(1, keepdims=True)
        is_settled = ~is_open.any(1) | (is_valid & (objective.nearness is None))
        viable = self._is_worth(np.where(is_open & ~is_settled[:, None], bounds, np.inf))
        children, parents, fractions = self._branch(marked, least, bounds, viable, troubled)
        return Children(children, rows[parents], fractions, work)

    def _branch(
        self, nodes: Array, least: Array, bounds: Array, viable: Array, troubled: Array
    ) -> tuple[Array, Array, Array]:
        """On the troubled vertex whose subtrees seem smallest. Any with one choice takes it too."""
        objective, top, choices = self._objective, min(self.limit, self.cutoff), viable.sum(0)
        sizes = np.where(viable, top - bounds + objective.is_whole, 0)
        sizes = (sizes / np.maximum(top - least + 1, 1)[:, None]) ** _STEEPNESS + 1e-9 * viable
        vertices = np.where(troubled, sizes.sum(0) * self._ease, np.inf).argmin(1)
        sizes = sizes[:, np.arange(len(nodes)), vertices].T
        sizes[((nodes >= objective.k) & (choices == 0)).any(1)] = 0
        if self._twins.any():
            is_empty = class_totals(nodes, objective.k + 2)[:, :-2] == 0
            sizes[:, 1:][self._twins & is_empty[:, 1:] & is_empty[:, :-1]] = 0
        is_home = self._is_home.T[vertices]
        may_leave = (is_home & (sizes > 0)).any(1) & (np.count_nonzero(sizes, 1) > 2)
        away = sizes * (may_leave[:, None] & ~is_home)
        sizes = np.column_stack([sizes - away, np.zeros(len(nodes)), away.sum(1)])

        parents, colors = sizes.nonzero()
        fractions = sizes[parents, colors] / sizes.sum(1)[parents]
        order = np.argsort(parents + fractions / 2 - colors * 1e-9)  # the most open goes first
        parents, colors, fractions = parents[order], colors[order], fractions[order]
        children = np.where(choices == 1, viable.argmax(0), nodes).astype(nodes.dtype)[parents]
        children[np.arange(len(parents)), vertices[parents]] = colors
        return children, parents, fractions

    def _is_worth(self, bounds: Array) -> Array:
        is_dropped = bounds > self.limit
        self.least_dropped = bounds.min(initial=self.least_dropped, where=is_dropped)
        return ~is_dropped & (bounds < self.cutoff)

    def _record(self, colorings: Array) -> None:
        if len(colorings) and (costs := self._objective.paid(colorings)).min() < self.cutoff:
            self.coloring, self.cutoff = colorings[costs.argmin()].astype(np.intp), costs.min()

    def _priced(self, nodes: Array) -> tuple[Array, Array]:
        """The least cost (B,) of each node, and the price (k, B, n) of each color in it."""
        objective, k = self._objective, self._objective.k
        prices = np.where(self._is_home[:, None] & (nodes > k), np.inf, self._prices)
        is_open, nodes, least = nodes >= k, np.minimum(nodes, k), np.zeros(len(nodes))
        own = np.where(is_open, 0, nodes)[None]
        if objective.nearness is not None:
            paid = np.tensordot(objective.nearness, around(objective, nodes), 1)
            prices += paid
            least -= np.take_along_axis(paid, own, 0)[0].sum(1, where=~is_open) / 2  # counted twice
            if objective.least_for_edges.any():
                lower, higher, _ = objective.edges
                least += (is_open[:, lower] & is_open[:, higher]) @ objective.least_for_edges
        if self._bans_conflicts:
            prices[around(objective, nodes, ~is_open) > 0] = np.inf
        least += np.take_along_axis(prices, own, 0)[0].sum(1, where=~is_open)
        for bound in objective.bounds:
            loads = class_totals(nodes, k + 1, bound.sizes)
            room, left = (bound.upper - loads[:, :k]).T, loads[:, k]
            needed = np.maximum(bound.lower - loads[:, :k], 0).T
            room = np.where(needed.sum(0) < left, room, np.minimum(room, needed))
            prices[room[..., None] < bound.sizes] = np.inf
            offered = ((prices < np.inf) & is_open) @ bound.sizes
            fails = (room < 0).any(0) | (offered < needed).any(0) | (needed.sum(0) > left)
            if not bound.may_drift:
                fails |= np.minimum(room, offered).sum(0) < left
            least[fails] = np.inf
        return least + prices.min(0).sum(1, where=is_open), prices

    def _troubled(self, colors: Array) -> Array:
        """(B, n): the vertices that clash, or whose class overflows."""
        troubled = np.zeros(colors.shape, bool)
        if self._bans_conflicts:
            troubled.ravel()[clashes(self._objective, colors)] = True
        for bound in self._objective.bounds:
            troubled |= np.take_along_axis(bound.loads(colors) > bound.upper, colors, 1)
        return troubled


def node_work(objective: Objective) -> float:
    cells = objective.n * objective.k * (0.025 + 0.015 * len(objective.bounds))
    return 2 + cells + 0.004 * objective.graph.n_entries


def _twins(objective: ProperCost) -> Array:
    """(k - 1,): whether each color could trade all its vertices with the one before, for free."""
    k, nearness = objective.k, objective.nearness
    if nearness is not None and np.ptp(nearness[~np.eye(k, dtype=bool)]):
        return np.zeros(k - 1, bool)
    tables = [objective.prices, objective.mask, *(each.upper[:, None] for each in objective.bounds)]
    return np.all([(table[1:] == table[:-1]).all(1) for table in tables], 0)
