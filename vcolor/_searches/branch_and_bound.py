"""The least cost of a small problem, or of one whose cheapest colors need few changes."""

import math
from dataclasses import replace

import numpy as np

from vcolor._exact.cost_beam import CostBeam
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
    closing_share = 4  # times the square of the part of the gap that it has closed
    nodes_per_width, least_width = 30, 8  # so that a beam takes about as long as the last tree
    beam_reach = 2  # times the bound's rise so far


class BranchAndBound(ExactSearch):
    """One tree after another, each with a higher limit, which raises the bound as it goes.

    Between two trees, a beam looks for a better coloring.
    """

    needs = Trait.PRICED
    method = "branch and bound"
    _tree: CostTree | None = None
    _cutoff = math.inf  # the least cost that it knows of
    _limit = _stride = _last_work = 0.0
    _bans_conflicts = True
    _costs: ProperCost  # what its trees minimize

    def __init__(self, task: Task) -> None:
        super().__init__(task)
        self.step_work = CostTree.fixed_work + 3 * node_work(self.objective)

    @classmethod
    def suits(cls, objective: Objective) -> bool:
        return node_work(objective) <= Tuning.most_node_work

    def start(self) -> None:
        assert isinstance(self.objective, ProperCost)
        self._costs, self._limit = self.objective, self.objective.least_cost
        self._offer_start()

    def _offer_start(self) -> None:
        colors = self.task.starts[0].copy()
        self.offer(Scored(colors, int(self.objective.score(colors[None])[0])))

    def offer(self, coloring: Scored) -> None:
        cost = self._costs.paid(coloring.colors[None])[0]  # a score may be rounded
        if coloring.score < INFEASIBLE and cost < self._cutoff:
            self.best, self._cutoff = coloring, cost

    def _promise(self, meter: Meter) -> float:
        return Tuning.promise

    def claim(self, meter: Meter) -> Claim:
        floor, claim = self.objective.least_cost, super().claim(meter)
        closed = max(self.proof.score - floor, 0) / max(self._cutoff - floor, 1)
        return claim._replace(share=max(claim.share, Tuning.closing_share * closed**2))

    def _work_left(self) -> float:
        tree = self._tree
        is_last = type(tree) is CostTree and tree.limit >= tree.cutoff - 1
        return tree.progress.work_left if tree and is_last else math.inf

    def _step(self, meter: Meter) -> float:
        tree = self._tree or CostTree(self._costs, self._bans_conflicts, self._limit, self._cutoff)
        self._tree, tree.cutoff = tree, min(tree.cutoff, self._cutoff)
        work = tree.step()
        if tree.coloring is not None and tree.cutoff < self._cutoff:
            self._cutoff = tree.cutoff
            self.keep(tree.coloring, meter)
        self.finished = tree.overflowed
        if tree.exhausted:
            self._tree = None
            if not isinstance(tree, CostBeam):
                self.finished = tree.least_dropped >= tree.cutoff
                self._raise_limit(tree)
                self._go_on_from(tree, min(tree.least_dropped, tree.cutoff))
        return work

    def _go_on_from(self, tree: CostTree, least: float) -> None:
        """The tree has shown that no coloring costs less than `least`."""
        self.proof = Proof(self.method, optimal=self.finished, score=math.floor(least))
        width = int(tree.progress.work / tree.node_work / Tuning.nodes_per_width)
        if width >= Tuning.least_width and self._limit < tree.cutoff - 1:
            floor = self.objective.least_cost
            limit = floor + Tuning.beam_reach * (self._limit - floor)
            self._tree = CostBeam(self._costs, limit, tree.cutoff, width)

    def _raise_limit(self, tree: CostTree) -> None:
        growth, self._last_work = tree.progress.work / (self._last_work or 1), tree.progress.work
        if not self._stride:
            self._stride = (tree.cutoff - tree.limit) / Tuning.first_steps
        elif growth < Tuning.least_growth:
            self._stride *= 2
        elif growth > Tuning.most_growth:
            self._stride /= 2
        limit = min(max(tree.least_dropped, tree.limit + self._stride), tree.cutoff)
        self._limit = math.floor(limit) if self._costs.is_whole else limit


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
        self._costs = ProperCost(Weights(given.graph), *fields, prices=np.zeros(given.mask.shape))

    def offer(self, coloring: Scored) -> None:
        self.adopt(coloring)
        if self.best.score < INFEASIBLE:
            self._cutoff = self.best.score

    def _go_on_from(self, tree: CostTree, least: float) -> None:
        if not self._bans_conflicts:
            conflicts = int(least) if isinstance(self.objective, Conflicts) else 1
            self.proof = Proof(self.method, conflicts, optimal=self.finished)
        elif self.best.score:  # no coloring is proper
            self.proof = Proof(self.method, 1)
            self._allow_conflicts()

    def _allow_conflicts(self) -> None:
        """Unless only a proper coloring counts, or the weights are rounded and prove nothing."""
        weights, k = self.objective.weights, self.objective.k
        is_exact = weights.given is None or np.array_equal(weights.given, weights.values)
        self.finished = self.task.memory.descending or not is_exact or k == 1
        amounts = weights.values[0].astype(float)
        self._costs = replace(self._costs, amounts=amounts, nearness=np.eye(k))
        self._bans_conflicts, self._limit, self._stride = False, 1, 0
        self._offer_start()
