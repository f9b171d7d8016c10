"""The best proper coloring with k colors: first any, as `k_color` finds it, then cheaper ones."""

import math
from collections.abc import Iterator
from dataclasses import replace

from vcolor._goals.goal import Goal, Resources
from vcolor._goals.least_cost import LeastCost
from vcolor._graph import Array
from vcolor._objective import INFEASIBLE, Conflicts, Impossible, Trait
from vcolor._portfolio.problem import Problem
from vcolor._scheduler import Claim, Status, Steps


class Tuning:
    repair_share = 1 / 4  # of the budget, for mending an old plan while another coloring is at hand


class BestProper(Goal):
    needs = Trait.PRICED
    exact = False  # whether the best coloring is proved optimal

    def __init__(self, problem: Problem, resources: Resources, k: int, old: Array | None) -> None:
        """`old` (n,) is a plan to stay near, with -1 for a free vertex. It need not be valid."""
        super().__init__(replace(problem, method=None), resources)
        self._plain = replace(problem, objective=Conflicts(problem.objective.weights))
        self._objective, self._old = problem.at(k), old
        self.lower_bound = self._objective.floor

    def start(self, initial: Array | None) -> None:
        if initial is not None:
            for colors in (initial := self._objective.mend(initial, self._rng)):
                self._record(colors)
            self._memory.starts_are_given = self._budget.best is not None
        if not self._budget.best:
            first = initial if initial is not None or self._old is None else self._old[None]
            if first is not None:
                self._seek_proper(None, most_work=0)  # so that a short budget has an answer
            share = Tuning.repair_share if self._budget.best else math.inf
            self._seek_proper(first, share * (self._budget.work_left + 1))
        if self._budget.best and not self.finished and self._has_time_to_search(self._objective.k):
            self._scheduler.add(Steps(self._search(self._budget.best.colors[None])))

    def _recount(self, colors: Array) -> tuple[int, Status]:
        score = int(self._objective.score(colors[None])[0])
        return score, Status(self._objective.k, score)

    def _seek_proper(self, initial: Array | None, most_work: float) -> None:
        """On a branch of the budget. If that ends without a coloring, so does the whole."""
        whole, own, k = self._budget, self._budget.branch(), self._objective.k
        goal = LeastCost(self._plain, self._resources._replace(budget=own), k)
        moves, work = whole.moves, whole.work
        goal.start(initial)
        while not (goal.least_conflicts or goal.finished) and own.work < most_work:
            goal.advance()
        whole.moves, whole.work = moves + own.moves, work + own.work
        if goal.least_conflicts or (goal.exact and 0 < own.best_score < INFEASIBLE):
            raise Impossible
        if own.best and not own.best.score:
            self._record(own.best.colors)
        elif most_work and not whole.best:
            whole.stop(own.reason)

    def _search(self, starts: Array) -> Iterator[Claim]:
        for search in self._turns(self.problem.reduction(self._objective), starts):
            proof = search.proof
            self._raise_bound(proof.score, proof.method)
            if search.finished and (proof.optimal or search.solved):
                self.exact, self.lower_bound, self._proof = True, INFEASIBLE - 1, proof.method
            if self.exact or search.score < self._best_score:
                self._budget.record(search.best())
            if search.finished:
                return
            yield Claim()
