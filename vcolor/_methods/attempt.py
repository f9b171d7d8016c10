"""The search at one k, in this process or on several islands."""

from __future__ import annotations

import math
from collections.abc import Iterator

import numpy as np

from vcolor._costs.weights import Array
from vcolor._methods.budget import Best, Budget
from vcolor._methods.island import Island
from vcolor._methods.portfolio import Experience
from vcolor._methods.stage import Problem, Stage
from vcolor._methods.team import Team

_SHORTEST_ROUND, _LONGEST_ROUND, _ROUND_SHARE = 5_000, 1_000_000, 1 / 2  # of the work so far
_MIGRATION_WORK = 2e6  # islands that traded more often would all settle on one coloring


class Attempt:
    def __init__(
        self,
        problem: Problem,
        stage: Stage,
        starts: Array,
        rng: np.random.Generator,
        team: Team | None,
        last: Experience,
    ) -> None:
        self.k, self._problem, self._stage, self._team = stage.model.k, problem, stage, team
        seeds = rng.integers(2**63, size=team.size if team else 1)
        self._islands = [
            Island(self._stage, problem.parameters, starts, last, np.random.default_rng(seed))
            for seed in seeds
        ]
        self._work, self._reported, self._next_migration = 0.0, math.inf, _MIGRATION_WORK

    @property
    def _leader(self) -> Island:
        return min(self._islands, key=lambda island: island.score)

    @property
    def score(self) -> int:
        return self._leader.score

    @property
    def solved(self) -> bool:
        return self._leader.solved(self._stage)

    @property
    def experience(self) -> Experience:
        return self._leader.experience

    def population(self) -> Array:
        """The members of the leading island that are within the class bounds."""
        colors = self._leader.population(self._stage)
        return colors[self._stage.model.excess(colors) == 0]

    def best(self) -> Best:
        return self._leader.best(self._stage)

    def run(self, budget: Budget, work: float = math.inf) -> Iterator[int]:
        """Search until solved, or for this much `work`; yield each better score."""
        budget.population = self.population
        budget.charge(300 + 4 * self._problem.weights.recount_work)
        until = budget.work + work
        while True:
            leader = self._leader
            if leader.score < self._reported:
                self._reported = leader.score
                yield leader.score
            budget.log(leader.status)
            if self.solved or budget.over or budget.work >= until:
                return
            if self._team is None:
                leader.take_turn(self._stage, budget)
            else:
                self._play_round(self._team, budget)

    def _play_round(self, team: Team, budget: Budget) -> None:
        work = min(_SHORTEST_ROUND + _ROUND_SHARE * self._work, _LONGEST_ROUND)
        # A worker builds its tables anew in each round, which must stay a small part of it.
        work = max(work, 50 * self._problem.weights.recount_work)
        self._islands = islands = team.play(self._problem, self._islands, work, budget)
        self._work += work
        if self._work >= self._next_migration and len(islands) > 1:
            self._next_migration = self._work + _MIGRATION_WORK
            for source, target in zip(islands, islands[1:] + islands[:1], strict=True):
                source.send_member_to(target)
