"""GH crossover and the simultaneous descent."""

from typing import NamedTuple

import numpy as np

from vcolor._crossover.gh import gh_inherited, vertex_worth
from vcolor._graph import Array
from vcolor._local_search.placement import placed
from vcolor._local_search.simultaneous import descend_steps
from vcolor._local_search.walk import Walk
from vcolor._objective import Objective, Trait
from vcolor._scheduler import Claim, Meter, Population, Task
from vcolor._searches.genetic import Hybrid, member_bytes
from vcolor._searches.regimes import Regime, regime_of


class Tuning:
    members, steps = 40, 80  # at scale 1, which suits an extraction's rest
    steps_growth = 1.7  # the power of the scale; longer descents gain more than more members do
    most_members, light_members, fewest_members = 96, 24, 8
    most_bytes = 2**25  # of all members, to stay near the cache
    most_vertices = 1000  # a population on more converges too slowly for a challenger
    share = 0.3  # its score falls late and at once, and so says little of its chances


def tournament(scores: Array) -> Array:
    """For each row, the better of the two before it. A row is never its own mate."""
    rows = np.arange(len(scores))
    first, second = np.roll(rows, 1), np.roll(rows, 2)
    return np.where((scores[second] < scores[first]) & (second != rows), second, first)


class AttemptSize(NamedTuple):
    """Its members and steps grow slowly with the failures, as each attempt is a new chance too."""

    failures: float = 0
    light: bool = False  # quicker and less sure, for when only one of several need succeed

    @property
    def scale(self) -> float:
        return (1 + self.failures / 2) ** 0.5

    @property
    def steps(self) -> int:
        return round(Tuning.steps * self.scale**Tuning.steps_growth)

    def members(self, objective: Objective) -> int:
        most = min(Tuning.most_members, Tuning.most_bytes // max(member_bytes(objective), 1))
        members = Tuning.light_members if self.light else Tuning.members
        return max(min(round(members * self.scale), most), 2)


class DescentHybrid(Hybrid):
    """Each member is crossed with the better of two others."""

    needs = Trait.SAME_COLOR | Trait.NO_BOUNDS

    def __init__(self, task: Task, attempt: AttemptSize | None = None) -> None:
        super().__init__(task)
        self.attempt = attempt or AttemptSize()
        self.size = self.attempt.members(self.objective)

    @classmethod
    def suits(cls, objective: Objective) -> bool:
        fits = Tuning.fewest_members * member_bytes(objective) <= Tuning.most_bytes
        is_small = fits and objective.n <= Tuning.most_vertices and objective.weights.dense
        return is_small and regime_of(objective) in (Regime.WEIGHTED, Regime.STRUCTURED)

    def claim(self, meter: Meter) -> Claim:
        return Claim(Tuning.share)

    def breed(self, parents: Population) -> Array:
        objective, rng, mates = self.objective, self.rng, parents.colors[tournament(parents.scores)]
        worth = vertex_worth(objective.graph)
        return placed(objective, gh_inherited(objective, parents.colors, mates, rng, worth), rng)

    def improve(self, walk: Walk, meter: Meter) -> bool:
        if not walk.steps:  # for `breed`, which takes as long as dozens of steps
            meter.charge(self.size * (0.12 * self.objective.n + 0.01 * self.objective.k**2))
        return descend_steps(walk, meter, steps=self.attempt.steps)

    def restarts(self, scores: Array) -> bool:
        if spent := self._is_spent(scores):
            self.attempt = AttemptSize(self.attempt.failures + 1)
            self.size = self.attempt.members(self.objective)
        return spent


class SingleRun(DescentHybrid):
    """It is `finished` where it would start again."""

    def restarts(self, scores: Array) -> bool:
        self.finished = self._is_spent(scores)
        return False
