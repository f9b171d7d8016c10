"""Ever slower annealing, for where conflicts are many or the graph is large."""

import numpy as np

from vcolor._costs.model import CostModel
from vcolor._costs.weights import Array
from vcolor._crossover.uniform import uniform_children
from vcolor._local_search.annealing import (
    Temperatures,
    anneal,
    can_anneal,
    filters,
    temperatures_at,
)
from vcolor._local_search.meter import Meter
from vcolor._local_search.walk import Walk
from vcolor._methods.genetic import TABLE_BYTES, GeneticSearch, member_bytes
from vcolor._methods.repair import repaired
from vcolor._methods.search import Population, Scored, Task


class Tuning:
    """*Warmth* is the share of the range of temperatures that an anneal passes through."""

    first_steps, growth = 8, 1.35  # short at first, so that a result is at hand at any time
    first_pricing_steps = 1000  # the prices of hard constraints take long to learn
    first_warmth = 0.25  # keeps most of the greedy start
    warmths = (0.6, 1.0, 0.8)  # in turn, since what melts one problem only refines another
    members, slots = 8, 2**15  # more members share a sweep's calls, until its arrays are long


def annealing_fits(model: CostModel) -> bool:
    return can_anneal(model) and member_bytes(model) <= TABLE_BYTES


class Annealing(GeneticSearch):
    """Each generation anneals for longer than the last."""

    cross = staticmethod(uniform_children)

    _sample: Array | None = None  # the coloring by which to set the temperatures
    _temperatures: Temperatures | None = None

    def __init__(self, task: Task) -> None:
        super().__init__(task)
        swept = max(1, min(Tuning.members, Tuning.slots // task.model.n))
        self.size = 1 if filters(task.model) else swept

    def breed(self, parents: Population) -> Array:
        self._sample, self._temperatures = parents.colors[parents.scores.argmin()].copy(), None
        if self.size == 1:
            return parents.colors
        return self.cross(self.model, parents.colors, np.roll(parents.colors, 1, 0), self.rng)

    def improve(self, walk: Walk, budget: Meter) -> bool:
        model, rng, age = self.model, self.rng, self.generations
        if self._temperatures is None:
            sample = walk.colors[0] if self._sample is None else self._sample
            self._temperatures = temperatures_at(model, sample, rng)
            budget.charge(2000 + 10 * model.weights.recount_work)
        first_steps = Tuning.first_pricing_steps if model.weights.only_hard else Tuning.first_steps
        steps = int(first_steps * Tuning.growth**age)
        warmth = Tuning.warmths[age % len(Tuning.warmths)] if age else Tuning.first_warmth
        ended = anneal(
            model, walk, rng, budget, steps=steps, temperatures=self._temperatures, warmth=warmth
        )
        if ended and model.weights.hard and not model.weights.only_hard:
            self._repair(Scored(walk.best[0], int(walk.scores[0])), self._temperatures, budget)
        return ended

    def _repair(self, plan: Scored, temperatures: Temperatures, budget: Meter) -> None:
        """An anneal often ends with a violation or two, in a plan better than any valid one."""
        model = self.model
        interference, violations = model.weights.soft_and_hard(np.array(plan.score))
        if not violations or interference >= self.best.score:
            return
        valid = repaired(model, plan.colors, self.rng, budget, temperatures.cold)
        if valid.score < self.best.score:
            self.best = valid
