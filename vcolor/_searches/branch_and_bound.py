"""The least cost of a small problem, or of one whose cheapest colors need few changes."""

import math
from dataclasses import replace

import numpy as np

from vcolor._exact.cost_tree import CostTree, node_work
from vcolor._objective import INFEASIBLE, Conflicts, Objective, ProperCost, Trait, Weights
from vcolor._scheduler import Claim, Meter, Proof, Scored, Task
from vcolor._searches.elimination import is_tiny
from vcolor._searches.exact import ExactSearch


class Tuning:
    most_node_work = 50_000
    most_within_bounds = 64  # vertices, beyond which it never settles a plain coloring
    first_steps = 32  # from the first bound to the best cost
    least_growth, most_growth = 2.5, 12  # of the work from one tree to the next
    promise = 6  # its first trees are small, and often the last


class BranchAndBound(ExactSearch):
    """One tree after another, each with a higher limit, which raises the bound as it goes."""

    needs = Trait.PRICED
    method = "branch and bound"
    _tree: CostTree | None = None
    _cutoff = math.inf  # the least cost that it knows of
    _limit = _stride = _last_work = 0.0
    _bans_conflicts = True
    _priced: ProperCost

    def __init__(self, task: Task) -> None:
        super().__init__(task)
        self.step_work = CostTree.fixed_work + 3 * node_work(self.objective)

    @classmethod
    def suits(cls, objective: Objective) -> bool:
        return node_work(objective) <= Tuning.most_node_work

    def start(self) -> None:
        assert isinstance(self.objective, ProperCost)
        self._priced, self._limit = self.objective, self.objective.least_cost
        self._offer_start()

    def _offer_start(self) -> None:
        colors = self.task.starts[0].copy()
        self.offer(Scored(colors, int(self.objective.score(colors[None])[0])))

    def offer(self, coloring: Scored) -> None:
        cost = self._priced.paid(coloring.colors[None])[0]  # a score may be rounded
        if coloring.score < INFEASIBLE and cost < self._cutoff:
            self.best, self._cutoff = coloring, cost

    def _promise(self, meter: Meter) -> float:
        return Tuning.promise

    def claim(self, meter: Meter) -> Claim:
        """The more of the gap it has closed, the likelier it is to close the rest."""
        floor, claim = self.objective.least_cost, super().claim(meter)
        closed = max(self.proof.score - floor, 0) / max(self._cutoff - floor, 1)
        return claim._replace(share=max(claim.share, closed**2))

    def _work_left(self) -> float:
        tree = self._tree
        is_last = tree is not None and tree.limit >= tree.cutoff - 1
        return tree.progress.work_left if tree and is_last else math.inf

    def _step(self, meter: Meter) -> float:
        tree = self._tree or CostTree(self._priced, self._bans_conflicts, self._limit, self._cutoff)
        self._tree, tree.cutoff = tree, min(tree.cutoff, self._cutoff)
        work = tree.step()
        if tree.coloring is not None and tree.cutoff < self._cutoff:
            self._cutoff = tree.cutoff
            self.keep(tree.coloring, meter)
        self.finished = tree.overflowed
        if tree.exhausted:
            self._tree, self.finished = None, tree.least_dropped >= tree.cutoff
            self._raise_limit(tree)
            self._conclude(min(tree.least_dropped, tree.cutoff))
        return work

    def _conclude(self, least: float) -> None:
        self.proof = Proof(self.method, optimal=self.finished, score=math.floor(least))

    def _raise_limit(self, tree: CostTree) -> None:
        growth, self._last_work = tree.progress.work / (self._last_work or 1), tree.progress.work
        if not self._stride:
            self._stride = (tree.cutoff - tree.limit) / Tuning.first_steps
        elif growth < Tuning.least_growth:
            self._stride *= 2
        elif growth > Tuning.most_growth:
            self._stride /= 2
        self._limit = max(tree.least_dropped, tree.limit + self._stride)
        self._limit = min(
            np.floor(self._limit) if self._priced.is_whole else self._limit, tree.cutoff
        )


class WithinBounds(BranchAndBound):
    """The same for the conflicts of a small graph with class bounds. It first allows none."""

    needs = Trait.PROPER_IS_FREE | Trait.EDGE_SUM

    @classmethod
    def suits(cls, objective: Objective) -> bool:
        is_small = objective.n <= Tuning.most_within_bounds and not is_tiny(objective)
        return is_small and not objective.has(Trait.NO_BOUNDS) and super().suits(objective)

    def start(self) -> None:
        given = self.objective
        fields = given.k, given.allowed, given.bounds
        self._priced = ProperCost(Weights(given.graph), *fields, prices=np.zeros(given.mask.shape))

    def offer(self, coloring: Scored) -> None:
        self.adopt(coloring)
        if self.best.score < INFEASIBLE:
            self._cutoff = self.best.score

    def _conclude(self, least: float) -> None:
        weights, k = self.objective.weights, self.objective.k
        if not self._bans_conflicts:
            conflicts = int(least) if isinstance(self.objective, Conflicts) else 1
            self.proof = Proof(self.method, conflicts, optimal=self.finished)
        elif self._cutoff:
            # Rounded weights would not do for a proof.
            is_exact = weights.given is None or np.array_equal(weights.given, weights.values)
            self.proof = Proof(self.method, 1)
            self.finished = self.task.memory.descending or not is_exact or k == 1
            amounts = weights.values[0].astype(float)
            self._priced = replace(self._priced, amounts=amounts, nearness=np.eye(k))
            self._bans_conflicts, self._limit, self._stride = False, 1, 0
            self._offer_start()
