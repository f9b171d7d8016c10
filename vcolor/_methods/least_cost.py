"""The search at a given k: quick starts, a bound, and then a search to the end."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from vcolor._bounds.bipartite import bipartition
from vcolor._bounds.clique import clique_work, fewest_conflicts, large_clique
from vcolor._constructions.constrained import constrained_colorings
from vcolor._constructions.packing import packed
from vcolor._constructions.recoloring import fitted
from vcolor._constructions.starts import starting_colorings
from vcolor._costs.constraints import Impossible
from vcolor._costs.model import INFEASIBLE
from vcolor._costs.weights import Array
from vcolor._methods.attempt import Attempt
from vcolor._methods.budget import PROVED, Budget, Status
from vcolor._methods.lineup import check_method
from vcolor._methods.portfolio import Experience
from vcolor._methods.stage import Problem, Stage
from vcolor._methods.team import Team

# The best construction seldom needs less than this share of the first's colors.
_GREEDY_REACH = 0.65
_FIRST_SLICE, _RUNNER_UP_SHARE = 4000.0, 1 / 4


class LeastCost:
    """Records colorings within the constraints in the budget, with their cost as the score."""

    def __init__(
        self, problem: Problem, k: int, rng: np.random.Generator, team: Team | None, budget: Budget
    ) -> None:
        self._problem, self._rng, self._team, self._budget = problem, rng, team, budget
        self._model = model = problem.model(k)
        self._floor = model.floor
        self.least_conflicts = 0  # proved, of any coloring
        self.forced = k == 1 or (model.allowed is not None and int(model.allowed.sum()) == model.n)

    @property
    def _finished(self) -> bool:
        best = self._budget.best
        if best and (self.forced or best.score <= self._floor):
            self._budget.stop(PROVED, override=True)
        return self._budget.over

    def minimize(self, initial: Array | None) -> None:
        model, budget, rng = self._model, self._budget, self._rng
        check_method(model, self._problem.parameters)
        if initial is not None:
            starts = model.mend(initial, rng)
            starts = starts[model.score(starts).argsort(kind="stable")]
            self._offer(starts[0])
        else:
            starts = self._construct()[None]
        if budget.best is None and (feasible := packed(model, starts[0], rng)) is not None:
            self._offer(feasible)
            starts = np.concatenate([starts, feasible[None]])
        if not self._finished:
            self._bound()
        if not self._finished:
            self._search(self._stages(), starts)

    def _stages(self) -> list[Stage]:
        """The whole problem, after what is left of it for a proper coloring, if that is less."""
        model, stages = self._model, []
        hopeful = not (self._floor or model.frustrated or model.weights.reach or model.weights.hard)
        if hopeful and model.allowed is not None:
            try:
                stages = [Stage(self._problem, model.k, only_proper=True)]
            except Impossible:
                self._prove(1)
        if all(stage.narrowed for stage in stages):
            stages.append(Stage(self._problem, model.k))
        return stages

    def _search(self, stages: list[Stage], starts: Array) -> None:
        budget, work = self._budget, _FIRST_SLICE
        attempts = [
            Attempt(self._problem, stage, starts, self._rng, self._team, Experience())
            for stage in stages
        ]
        ranking = attempts
        while not self._finished:
            for attempt, share in zip(ranking, (1, _RUNNER_UP_SHARE), strict=False):
                for score in attempt.run(budget, share * work):
                    if score < INFEASIBLE and budget.improves(score):
                        budget.record(*attempt.best())
                if self._finished:
                    return
            ranking, work = sorted(attempts, key=lambda attempt: attempt.score), 1.5 * work

    def _offer(self, colors: Array) -> None:
        score = int(self._model.score(colors[None])[0])
        if score < INFEASIBLE and self._budget.improves(score):
            self._budget.log(Status(self._model.k, score, np.nan, np.nan))
            self._budget.record(colors, score)

    def _construct(self) -> Array:
        """The coloring with the least cost that greedy rules give, whatever its class bounds."""
        model, starts = self._model, []
        for colors in self._constructions():
            starts.append(fitted(model, colors[None], self._rng)[0])
            self._offer(starts[-1])
            if self._finished or colors.max(initial=0) < model.k:
                break
        return min(starts, key=lambda colors: model.weights.cost(colors[None])[0])

    def _constructions(self) -> Iterator[Array]:
        model, pattern = self._model, self._model.weights.pattern
        if model.weights.signed or model.weights.reach or self.forced:
            yield self._rng.integers(model.k, size=model.n)
            return
        sides = bipartition(pattern)
        for colors in starting_colorings(pattern, self._rng) if sides is None else [sides]:
            yield next(constrained_colorings(pattern, colors, self._problem.constraints))
            if model.k < _GREEDY_REACH * (colors.max(initial=0) + 1):
                return

    def _bound(self) -> None:
        weights, k = self._model.weights, self._model.k
        if weights.signed or weights.reach or weights.hard:
            return
        clique = large_clique(weights.pattern, self._rng)
        self._budget.charge(clique_work(weights.pattern))
        self._prove(fewest_conflicts(weights.pattern, k, len(clique)))

    def _prove(self, conflicts: int) -> None:
        self.least_conflicts = conflicts
        if conflicts:  # each edge is stored twice
            self._floor = int(np.sort(self._model.weights.values[0])[: 2 * conflicts : 2].sum())
            self._problem = replace(self._problem, target=self._floor)
