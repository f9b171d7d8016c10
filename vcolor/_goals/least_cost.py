"""The least cost at a given k: quick starts, a bound, and then a search to the end."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np

from vcolor._bounds.clique import clique_work, fewest_conflicts, is_in_odd_wheel, large_clique
from vcolor._constructions.constrained import RUNS_PER_CLASS, constrained_colorings, in_even_runs
from vcolor._constructions.least_conflicts import least_conflicts, least_conflicts_work
from vcolor._constructions.packing import packed
from vcolor._constructions.recoloring import fitted
from vcolor._constructions.starts import Rule, later_rules
from vcolor._goals.goal import FORCED, Goal, Resources
from vcolor._goals.later_rules import RULE_GAIN, LaterRules
from vcolor._graph import Array
from vcolor._objective import INFEASIBLE, Impossible, Trait
from vcolor._portfolio.problem import Problem
from vcolor._reductions.reduction import Reduction
from vcolor._scheduler import Claim, Status, Steps


class Tuning:
    greedy_reach = 0.65  # the best greedy rule seldom needs less than this of the first's colors
    quick_bound = 13_000  # work; a longer clique search waits while a proper coloring may be near
    bound_delay, bound_share = 24, 1 / 4  # that wait, in its own work and at most of the budget
    trailing_share = 1 / 4  # for the reduction with the higher cost, which may yet hold the optimum


class LeastCost(Goal):
    least_conflicts = 0  # proved, of any coloring
    exact = False  # whether the best coloring is proved optimal by the weights as given

    def __init__(self, problem: Problem, resources: Resources, k: int) -> None:
        super().__init__(problem, resources)
        self._objective = objective = problem.at(k)
        self.lower_bound = objective.floor
        self._seeks_proper = objective.has(Trait.PROPER_IS_FREE)
        self._scores: dict[Reduction, int] = {}
        if k == 1 or (objective.n and (objective.n_choices == 1).all()):
            self._settle(FORCED)

    def start(self, initial: Array | None) -> None:
        objective, rng = self._objective, self._rng
        self._check_method(objective)
        if initial is not None:
            self._memory.starts_are_given = True
            starts = objective.mend(initial, rng)
            starts = starts[objective.score(starts).argsort(kind="stable")]
            self._record(starts[0])
            self._learn(within_reach=self._seeks_proper and self._best_score < objective.n)
        else:
            starts = self._improved(self._construct())[None]
        if not self._budget.best and (feasible := packed(objective, starts[0], rng)) is not None:
            self._record(feasible)
            starts = np.concatenate([starts, feasible[None]])
        if self._seeks_proper and not self.finished:
            self._schedule_bound(is_hopeful=initial is None)
        if not self.finished and self._has_time_to_search(objective.k):
            for reduction in self._reductions():
                self._scheduler.add(Steps(self._search(reduction, starts)))

    def _recount(self, colors: Array) -> tuple[int, Status]:
        score = int(self._objective.score(colors[None])[0])
        return score, Status(self._objective.k, score)

    def _construct(self) -> Array:
        """The coloring with the least cost that greedy rules give, whatever its class bounds."""
        objective, starts, fewest = self._objective, [], self._graph.n
        if not self._seeks_proper or self.exact:
            random = self._rng.integers(objective.k, size=self._graph.n)
            return self._record_fitted(random)
        for colors in self._greedy_colorings():
            n_colors, proper = colors.max(initial=0) + 1, self._within_constraints(colors)
            starts.append(self._record_fitted(proper))
            is_enough = self.finished or proper.max(initial=0) < objective.k
            if is_enough or objective.k < Tuning.greedy_reach * n_colors:
                break
            self._learn(within_reach=True)
            fewest = min(fewest, n_colors)
        else:
            if self._sides is None and objective.k >= (1 - RULE_GAIN) * fewest:
                rules = later_rules(self._graph, self._budget)
                self._scheduler.add(LaterRules(rules, self._apply, lambda: False))
        return min(starts, key=lambda colors: objective.cost(colors[None])[0])

    def _improved(self, start: Array) -> Array:
        """With far too few colors for a vast graph, the searches take long to set up."""
        objective, work = self._objective, least_conflicts_work(self._graph)
        suits = self._graph.is_vast and objective.has(Trait.UNIT | Trait.NO_BOUNDS)
        if self.finished or not (suits and objective.frustrated and self._budget.affords(work)):
            return start
        self._budget.charge(work)
        return self._record_fitted(least_conflicts(objective))

    def _apply(self, rule: Rule) -> None:
        self._record_fitted(self._within_constraints(rule.color(self._graph, self._rng)))

    def _within_constraints(self, colors: Array) -> Array:
        objective, constraints = self._objective, self.problem.constraints
        proper = next(constrained_colorings(self._graph, colors, constraints, self._budget))
        if objective.bounds and objective.k > RUNS_PER_CLASS * (colors.max(initial=0) + 1):
            return in_even_runs(proper, objective, self._rng)
        return proper

    def _record_fitted(self, colors: Array) -> Array:
        start = fitted(self._objective, colors[None], self._rng)[0]
        self._record(start)
        return start

    def _schedule_bound(self, is_hopeful: bool) -> None:
        """A proper coloring needs no bound, so where one is likely, the search goes first."""
        bound, work = Steps(self._bound()), clique_work(self._graph)
        is_hopeful &= not self._objective.frustrated and self._objective.has(Trait.NO_LISTS)
        if is_hopeful and work > Tuning.quick_bound:
            delay = Tuning.bound_delay * work * self._memory.islands  # as it holds up them all
            self._scheduler.add(bound, min(delay, Tuning.bound_share * self._budget.work_left))
        else:
            bound.advance(self._budget)

    def _bound(self) -> Iterator[Claim]:
        k, graph = self._objective.k, self._graph
        clique = large_clique(graph, self._rng, self._budget)
        self._prove(fewest_conflicts(graph, k, len(clique)), "a count of edges in a clique")
        if k == 2 and self._sides is None:
            self._prove(1, "an odd cycle")
        elif k == len(clique) and is_in_odd_wheel(graph, clique):
            self._prove(1, "an odd wheel")
        yield Claim()

    def _reductions(self) -> list[Reduction]:
        """That for a proper coloring, where one may exist, and the general one if it differs."""
        reductions = []
        if self._seeks_proper and not self.least_conflicts and not self._objective.frustrated:
            try:
                reductions = [self.problem.reduction(self._objective, only_proper=True)]
            except Impossible:
                self._prove(1, FORCED)
        if all(reduction.lossy for reduction in reductions):
            reductions.append(self.problem.reduction(self._objective))
        return reductions

    def _search(self, reduction: Reduction, starts: Array) -> Iterator[Claim]:
        for search in self._turns(reduction, starts):
            proof, self._scores[reduction] = search.proof, search.score
            if proof.optimal and search.score >= INFEASIBLE:
                raise Impossible
            if proof.optimal:
                self._settle(proof.method)
            self._prove(proof.conflicts, proof.method)
            if proof.optimal or search.score < self._best_score:
                self._budget.record(search.best())
            if search.finished:
                return
            leads = min(self._scores, key=self._scores.__getitem__) is reduction
            yield Claim(1 if leads else Tuning.trailing_share)

    def _settle(self, proof: str) -> None:
        """The next valid coloring is optimal. With this bound, it ends the search."""
        self.exact, self.lower_bound, self._proof = True, INFEASIBLE - 1, proof

    def _prove(self, conflicts: int, proof: str) -> None:
        if self._seeks_proper and conflicts > self.least_conflicts and not self.exact:
            self.least_conflicts, floor = conflicts, self._objective.least_cost_with(conflicts)
            self._raise_bound(floor, proof)
            self._learn(target=floor)

    def _learn(self, **facts: Any) -> None:
        self.problem = self.problem.with_facts(**facts)
        self._objective = replace(self._objective, **facts)
