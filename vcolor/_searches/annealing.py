"""Ever slower annealing, for where conflicts are many or the graph is large."""

import math

import numpy as np

from vcolor._crossover.uniform import uniform_children
from vcolor._local_search.annealing import (
    Temperatures,
    anneal,
    can_anneal,
    filters,
    temperatures_at,
)
from vcolor._local_search.walk import Walk
from vcolor._objective.objective import Objective
from vcolor._objective.weights import Array
from vcolor._scheduler.meter import Meter
from vcolor._searches.genetic import TABLE_BYTES, GeneticSearch, member_bytes
from vcolor._searches.repair import repaired
from vcolor._searches.search import Population, Scored, Task


class Tuning:
    """*Warmth* is the share of the range of temperatures that an anneal passes through."""

    first_steps, growth = 8, 1.35  # short at first, so that a result is at hand at any time
    first_pricing_steps = 1000  # the prices of hard constraints take long to learn
    first_warmth = 0.25  # keeps most of the greedy start
    warmths = (0.6, 1.0, 0.8)  # in turn, since what melts one problem only refines another
    members, slots = 8, 2**15  # more members share a sweep's calls, until its arrays are long
    # One long anneal makes a better frequency plan than several, so a time limit ends with one.
    finale_from, finale_to = 0.15, 0.97  # shares of the time
    finale_warmth, finale_cold = 0.8, 2  # it ends at this multiple of the cold temperature


class _Finale:
    """The number of steps that will fill the time, as the pace so far shows it."""

    def __init__(self, seconds_left: float, seconds_at_end: float, steps: int) -> None:
        self._start, self._end, self._steps = seconds_left, seconds_at_end, steps

    def steps(self, taken: int, seconds_left: float) -> int:
        if 0 < taken < self._steps and seconds_left < self._start:
            pace = taken / (self._start - seconds_left)
            self._steps = taken + max(int(pace * (seconds_left - self._end)), 1)
        return self._steps


def annealing_fits(model: Objective) -> bool:
    return can_anneal(model) and member_bytes(model) <= TABLE_BYTES


class Annealing(GeneticSearch):
    """Each generation anneals for longer than the last."""

    cross = staticmethod(uniform_children)

    _sample: Array | None = None  # the coloring by which to set the temperatures
    _temperatures: Temperatures | None = None
    _seconds: float | None = None  # left at its start; infinite once the finale has begun
    _finale: _Finale | None = None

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
        is_new = self._temperatures is None
        if self._temperatures is None:
            sample = walk.colors[0] if self._sample is None else self._sample
            self._temperatures = temperatures_at(model, sample, rng)
            budget.charge(2000 + 10 * model.weights.recount_work)
        first_steps = Tuning.first_pricing_steps if model.weights.only_hard else Tuning.first_steps
        steps = int(first_steps * Tuning.growth**age)
        warmth = Tuning.warmths[age % len(Tuning.warmths)] if age else Tuning.first_warmth
        temperatures = self._temperatures
        if is_new:
            self._finale = self._finale_if_due(steps, budget)
        if self._finale:
            steps, warmth = (
                self._finale.steps(walk.steps, budget.seconds_left),
                Tuning.finale_warmth,
            )
            temperatures = temperatures._replace(cold=Tuning.finale_cold * temperatures.cold)
        ended = anneal(
            model, walk, rng, budget, steps=steps, temperatures=temperatures, warmth=warmth
        )
        if ended and model.weights.hard and not model.weights.only_hard:
            self._repair(Scored(walk.best[0], int(walk.scores[0])), self._temperatures, budget)
        return ended

    def _finale_if_due(self, steps: int, budget: Meter) -> _Finale | None:
        """It reads the clock, so a run that `max_moves` makes repeatable has none."""
        weights, left = self.model.weights, budget.seconds_left
        self._seconds = self._seconds or left
        is_timed = math.isfinite(self._seconds) and math.isinf(budget.max_moves)
        is_valid = not weights.hard or self.best.score < weights.hard
        if not (is_timed and is_valid and weights.reach and not weights.only_hard):
            return None
        if left > (1 - Tuning.finale_from) * self._seconds:
            return None
        seconds, self._seconds = self._seconds, math.inf
        return _Finale(left, (1 - Tuning.finale_to) * seconds, 4 * steps)

    def _repair(self, plan: Scored, temperatures: Temperatures, budget: Meter) -> None:
        """An anneal often ends with a violation or two, in a plan better than any valid one."""
        model = self.model
        interference, violations = model.weights.soft_and_hard(np.array(plan.score))
        if not violations or interference >= self.best.score:
            return
        valid = repaired(model, plan.colors, self.rng, budget, temperatures.cold)
        if valid.score < self.best.score:
            self.best = valid
