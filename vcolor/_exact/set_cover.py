"""Branch and bound for a cover of the vertices by k of the given sets.

Give each vertex a price. If the dearest set costs `top`, then k sets cover at most k * top, and
each set of a cover is within k * top - total of it. A linear program proposes the prices, but they
are rounded to integers and checked on every set, so no proof rests on its tolerances.
"""

from dataclasses import dataclass, replace

import numpy as np
from scipy.optimize import linprog
from scipy.sparse import csr_array, eye_array, hstack

from vcolor._exact.tree import Progress
from vcolor._graph import Array

_PRICE_UNIT = 2**30
_FIRST_ENTRIES = 2**13  # of a node's first program; others join as they prove too cheap
_TOLERANCE = 1e-6  # of the program, which steers the search and proves nothing


@dataclass(eq=False)
class _Node:
    chosen: list[int]
    uncovered: Array  # (n,) bool
    sets: Array  # that may still be chosen
    prices: Array  # (n,): the latest, or its parent's
    share: float  # of the tree; once it has branches, that of each
    columns: Array | None = None  # the sets of its latest program
    branches: list[int] | None = None  # the sets through one vertex that are left to try


class SetCover:
    cover: list[int] | None = None
    has_branched = False
    fewest = 0  # proved of any cover, unless it is more than k

    def __init__(self, sets: csr_array, k: int) -> None:
        self._sets, self._k, (count, n) = sets, k, sets.shape
        self._stack = [_Node([], np.ones(n, bool), np.arange(count), np.ones(n, np.int64), 1.0)]
        self.progress = Progress()
        self.step_work = _program_work(n, min(sets.nnz, _FIRST_ENTRIES))

    @property
    def exhausted(self) -> bool:
        return not self._stack and self.cover is None

    def step(self, seconds: float) -> float:
        """Solve at most one program, within `seconds`; return the work."""
        node = self._next_node()
        self._work = 300 + 0.1 * len(node.sets)
        if not node.uncovered.any():
            self.cover = node.chosen
        elif self._priced(node, np.ones_like(node.prices)) and self._solve(node, seconds):
            self._stack.append(node)
            self.progress.add(self._work, 0)
        else:
            self.progress.add(self._work, node.share)
        self.step_work = self._work
        return self._work

    def _next_node(self) -> _Node:
        node = self._stack.pop()
        if node.branches is None:
            return node
        chosen = node.branches.pop()
        node.sets = node.sets[node.sets != chosen]  # later branches do without it
        if node.branches:
            self._stack.append(node)
        uncovered = node.uncovered & ~self._sets[[chosen]].toarray()[0].astype(bool)
        return replace(
            node, chosen=[*node.chosen, chosen], uncovered=uncovered, columns=None, branches=None
        )

    def _priced(self, node: _Node, prices: Array) -> bool:
        """Drop the sets that these prices rule out; return whether a cover may be left."""
        prices, rows = prices * node.uncovered, self._sets[node.sets]
        costs = rows @ prices
        top, total = int(costs.max(initial=0)), int(prices.sum())
        if not node.chosen and top:
            self.fewest = max(self.fewest, min(-(-total // top), self._k + 1))
        slack = (self._k - len(node.chosen)) * top - total
        viable = top - costs <= slack
        node.sets = node.sets[viable]
        return bool((viable.astype(np.int64) @ rows)[node.uncovered].all())

    def _solve(self, node: _Node, seconds: float) -> bool:
        """Price the node by a program; unless a set proves too cheap for that, make it branch."""
        rows = self._sets[node.sets][:, node.uncovered]
        dearest = np.argsort(-(rows @ node.prices[node.uncovered]), kind="stable")
        if node.columns is None:
            used = dearest[np.diff(rows.indptr)[dearest].cumsum() <= _FIRST_ENTRIES]
        else:
            known = np.isin(node.sets, node.columns)
            used = np.append(known.nonzero()[0], dearest[~known[dearest]][: 4 * rows.shape[1]])
        node.columns, amounts = node.sets[used], np.zeros(len(node.sets))
        self._work += _program_work(rows.shape[1], rows[used].nnz)
        amounts[used], prices = _fractional_cover(rows[used], seconds)
        node.prices = np.zeros_like(node.prices)
        node.prices[node.uncovered] = prices * _PRICE_UNIT
        before = node.sets
        if not self._priced(node, node.prices):
            return False
        viable = np.isin(before, node.sets)
        rows, amounts = rows[viable], amounts[viable]
        costs = rows @ prices
        if not (costs[~np.isin(node.sets, node.columns)] > 1 + _TOLERANCE).any():
            self._branch(node, rows, amounts, costs.max() - costs, prices.sum())
        return True

    def _branch(
        self, node: _Node, rows: csr_array, amounts: Array, losses: Array, total: float
    ) -> None:
        """On the vertex with the fewest cheap ways to be covered, of those that are split."""
        slack = max(self._k - len(node.chosen) - total, _TOLERANCE)
        ways = (1 + losses / slack) ** -4 @ rows
        whole = (amounts > 1 - _TOLERANCE).astype(np.int64) @ rows
        through = rows[:, [np.lexsort((ways, whole))[0]]].nonzero()[0]
        order = np.lexsort((-losses[through], amounts[through]))
        node.branches = node.sets[through[order]].tolist()
        node.share, self.has_branched = node.share / len(through), True


def _program_work(n: int, entries: int) -> float:
    return 4000 + 30 * n + 3 * entries


def _fractional_cover(sets: csr_array, seconds: float) -> tuple[Array, Array]:
    """The amount of each set, and the price of each vertex; any prices, if time runs out."""
    count, n = sets.shape
    columns = hstack([sets.T, eye_array(n)])  # a vertex by itself keeps it feasible
    options = {"presolve": False, "time_limit": max(seconds, 0)}
    answer = linprog(np.ones(count + n), -columns, -np.ones(n), method="highs-ipm", options=options)
    if not answer.success:
        return np.zeros(count), np.full(n, 1 / n)
    return answer.x[:count], (-answer.ineqlin.marginals).clip(0, 1)
