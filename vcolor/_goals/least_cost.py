"""The least cost at a given k: quick starts, a bound, and then a search to the end."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from vcolor._bounds.clique import clique_work, fewest_conflicts, is_in_odd_wheel, large_clique
from vcolor._constructions.constrained import constrained_colorings, in_even_runs
from vcolor._constructions.packing import packed
from vcolor._constructions.recoloring import fitted
from vcolor._goals.goal import FORCED, Goal, Resources
from vcolor._objective.constraints import Impossible
from vcolor._objective.objective import INFEASIBLE
from vcolor._objective.weights import Array
from vcolor._portfolio.search_at_k import Problem, SearchAtK
from vcolor._reductions.reduction import Reduction
from vcolor._scheduler.budget import EXHAUSTED


class Tuning:
    greedy_reach = 0.65  # the best construction seldom needs less than this share of the first's
    runs_per_class = 2  # with this many colors for each greedy class, bounds are met by cutting
    quick_bound, bound_delay = 10_000, 32  # a clique search of more work waits this many times it
    bound_share = 1 / 4  # or this share of the budget
    first_slice, slice_growth = 4000.0, 1.5  # of work: reductions are ranked often while young
    shares = (1, 1 / 4)  # of a slice, by rank: the runner-up may yet hold the optimum


class LeastCost(Goal):
    descending = False
    least_conflicts = 0  # proved, of any coloring

    def __init__(self, problem: Problem, resources: Resources, k: int) -> None:
        super().__init__(problem, resources)
        self._model = model = problem.model(k)
        self.lower_bound = model.floor
        self.exact = False  # whether the best coloring is proved optimal by the weights as given
        if k == 1 or (model.allowed is not None and int(model.allowed.sum()) == model.n):
            self._settle(FORCED)
        # Whether conflicts are all that is paid, so that a bound on them is one on the cost.
        self._plain = not (model.weights.signed or model.weights.reach or model.weights.hard)

    def run(self, initial: Array | None) -> None:
        model, rng = self._model, self._rng
        self._check_method(model)
        if initial is not None:
            self._memory["starts are given"] = True
            starts = model.mend(initial, rng)
            starts = starts[model.score(starts).argsort(kind="stable")]
            self._record(starts[0])
        else:
            starts = self._construct()[None]
        if not self._budget.best and (feasible := packed(model, starts[0], rng)) is not None:
            self._record(feasible)
            starts = np.concatenate([starts, feasible[None]])
        # A proper coloring needs no bound, so where one is in sight, the search has a go first.
        hopeful = initial is None and not model.frustrated and model.allowed is None
        work = clique_work(self._weights.pattern)
        delay = Tuning.bound_delay * work if hopeful and work > Tuning.quick_bound else 0
        delay *= self._memory["islands"]  # which all wait for it
        self._bound_at = self._budget.work + min(
            delay, Tuning.bound_share * self._budget.work_in_sight
        )
        self._bound_if_due()
        if not self._finished:
            self._search(starts)

    def _bound_if_due(self) -> None:
        if self._plain and self._budget.work >= self._bound_at and not self._finished:
            self._bound_at, k, pattern = np.inf, self._model.k, self._weights.pattern
            self._budget.charge(clique_work(pattern))
            clique = large_clique(pattern, self._rng)
            self._prove(fewest_conflicts(pattern, k, len(clique)), "a count of edges in a clique")
            if k == 2 and self._sides is None:
                self._prove(1, "an odd cycle")
            elif k == len(clique) and is_in_odd_wheel(pattern, clique):
                self._prove(1, "an odd wheel")

    def _recount(self, colors: Array) -> tuple[int, int]:
        return self._model.k, int(self._model.score(colors[None])[0])

    def _construct(self) -> Array:
        """The coloring with the least cost that greedy rules give, whatever its class bounds."""
        model, starts = self._model, []
        for colors in self._constructions():
            starts.append(fitted(model, colors[None], self._rng)[0])
            self._record(starts[-1])
            if self._finished or colors.max(initial=0) < model.k:
                break
        return min(starts, key=lambda colors: model.weights.cost(colors[None])[0])

    def _constructions(self) -> Iterator[Array]:
        weights, k, bounds = self._weights, self._model.k, self._model.bounds
        if weights.signed or weights.reach or self.exact:
            yield self._rng.integers(k, size=weights.n)
            return
        for colors in self._greedy_colorings():
            proper = next(constrained_colorings(weights.pattern, colors, self.problem.constraints))
            if bounds and k > Tuning.runs_per_class * (colors.max(initial=0) + 1):
                proper = in_even_runs(proper, k, bounds[0].sizes, self._some_allowed_colors())
            yield proper
            if k < Tuning.greedy_reach * (colors.max(initial=0) + 1):
                return

    def _some_allowed_colors(self) -> Array | None:
        """One for each vertex that may not take every color, and -1 for the others."""
        if (allowed := self._model.allowed) is None:
            return None
        return np.where(allowed.all(0), -1, self._model.random_population(1, self._rng)[0])

    def _search(self, starts: Array) -> None:
        searches = [self._search_of(reduction, starts) for reduction in self._reductions()]
        ranking, work = searches, Tuning.first_slice
        while not self._finished:
            for search, share in zip(ranking, Tuning.shares, strict=False):
                for _ in self._turns(search, share * work):
                    self._learn_from(search)
                    self._bound_if_due()
                if self._finished:
                    return
            ranking, work = sorted(searches, key=lambda s: s.score), Tuning.slice_growth * work
            if all(search.finished for search in searches):
                self._budget.stop(EXHAUSTED)

    def _learn_from(self, search: SearchAtK) -> None:
        if search.optimal:
            if search.score >= INFEASIBLE:
                raise Impossible
            self._settle(search.proof)
        elif search.least_conflicts:
            self._prove(search.least_conflicts, search.proof)
        if search.optimal or search.score < self._best_score:
            self._budget.record(search.best())

    def _reductions(self) -> list[Reduction]:
        """The whole problem, after what is left of it for a proper coloring, if that is less."""
        model, reductions = self._model, []
        may_be_proper = self._plain and not self.lower_bound and not model.frustrated
        if may_be_proper:
            try:
                reductions = [self.problem.reduction(model, only_proper=True)]
            except Impossible:
                self._prove(1, FORCED)
        if all(reduction.narrowed for reduction in reductions):
            reductions.append(self.problem.reduction(self._model))
        return reductions

    def _settle(self, proof: str) -> None:
        self.exact, self.lower_bound, self._proof = True, INFEASIBLE - 1, proof

    def _prove(self, conflicts: int, proof: str) -> None:
        if self._plain and conflicts > self.least_conflicts and not self.exact:
            self.least_conflicts, self._proof = conflicts, proof
            self.lower_bound = self._weights.cheapest(conflicts)
            self.problem = replace(self.problem, target=self.lower_bound)
            self._model = replace(self._model, target=self.lower_bound)
