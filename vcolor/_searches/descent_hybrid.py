"""The automatic method's genetic algorithm on the simultaneous descent."""

from typing import NamedTuple

import numpy as np

from vcolor._cost_matrix.many_moves import takes_many_moves
from vcolor._crossover.gh import gh_inherited, vertex_worth
from vcolor._local_search.placement import placed
from vcolor._local_search.simultaneous import descend_steps
from vcolor._local_search.walk import Walk
from vcolor._objective.objective import Objective
from vcolor._objective.weights import Array
from vcolor._scheduler.meter import Meter
from vcolor._searches.genetic import GeneticSearch, member_bytes
from vcolor._searches.search import Population, Task


class Tuning:
    tolerance = 0.3  # of the mean cost: worse children keep the members diverse
    halve_after = 6  # generations without progress, that tolerance
    progress, idle_generations = 0.05, 14  # less of that mean in so long is a stall
    collapsed = 0.06  # the diversity below which crossover has nothing left to combine
    members, steps = 40, 80  # at scale 1, which suits an extraction's rest
    steps_growth = 1.7  # the power of the scale; longer descents gain more than more members do
    most_members, light_members, fewest_members = 96, 24, 8
    most_bytes = 2**25  # of all members, to stay near the cache
    least_share = 0.3  # its level falls late and at once, so that says little of its chances


def descent_hybrid_fits(model: Objective) -> bool:
    fits = Tuning.fewest_members * member_bytes(model) <= Tuning.most_bytes
    return fits and takes_many_moves(model)


def tournament(scores: Array) -> Array:
    """For each row, the better of the two before it. A row is never its own mate."""
    rows = np.arange(len(scores))
    first, second = np.roll(rows, 1), np.roll(rows, 2)
    return np.where((scores[second] < scores[first]) & (second != rows), second, first)


class Effort(NamedTuple):
    """The sizes of an attempt. They grow slowly, since a new attempt is a new chance as well."""

    failures: float = 0
    light: bool = False  # quicker and less sure, for when only one of several need succeed

    @property
    def scale(self) -> float:
        return (1 + self.failures / 2) ** 0.5

    @property
    def steps(self) -> int:
        return round(Tuning.steps * self.scale**Tuning.steps_growth)

    def members(self, model: Objective) -> int:
        most = min(Tuning.most_members, Tuning.most_bytes // max(member_bytes(model), 1))
        members = Tuning.light_members if self.light else Tuning.members
        return max(min(round(members * self.scale), most), 2)


class DescentHybrid(GeneticSearch):
    """Each member is crossed with the better of two others, and its child may take its place.

    A population that has stalled, or has become alike, starts again with more effort.
    """

    least_share = Tuning.least_share

    def __init__(self, task: Task, effort: Effort | None = None) -> None:
        super().__init__(task)
        self._reset(effort or Effort())

    def _reset(self, effort: Effort) -> None:
        self.effort, self.size = effort, effort.members(self.model)
        self._record, self._idle = np.inf, 0

    def breed(self, parents: Population) -> Array:
        model, rng, mates = self.model, self.rng, parents.colors[tournament(parents.scores)]
        worth = vertex_worth(model.weights)
        return placed(model, gh_inherited(model, parents.colors, mates, rng, worth), rng)

    def improve(self, walk: Walk, budget: Meter) -> bool:
        return descend_steps(self.model, walk, self.rng, budget, steps=self.effort.steps)

    def restarts(self, scores: Array) -> bool:
        if spent := self._is_spent(scores):
            self._reset(Effort(self.effort.failures + 1))
        return spent

    def _is_spent(self, scores: Array) -> bool:
        distance = scores.mean() - self.model.floor
        self._idle += 1
        if distance < (1 - Tuning.progress) * self._record:
            self._record, self._idle = distance, 0
        self.tolerance = Tuning.tolerance * distance * 0.5 ** (self._idle / Tuning.halve_after)
        return self._idle >= Tuning.idle_generations or self.diversity < Tuning.collapsed


class SingleRun(DescentHybrid):
    """It is `finished` where it would start again."""

    def restarts(self, scores: Array) -> bool:
        self.finished = self._is_spent(scores)
        return False
