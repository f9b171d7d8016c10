"""Ever slower annealing, for where conflicts are many or the graph is large."""

import math
from dataclasses import dataclass

import numpy as np

from vcolor._crossover.uniform import uniform_children
from vcolor._graph import Array
from vcolor._local_search.annealing import anneal, temperatures_at, uses_metropolis
from vcolor._local_search.walk import Walk
from vcolor._objective import Objective, Trait
from vcolor._scheduler import Meter, Population, Task
from vcolor._searches.genetic import TABLE_BYTES, GeneticSearch, member_bytes
from vcolor._searches.regimes import Regime, regime_of
from vcolor._searches.repair import Repair


class Tuning:
    first_steps, growth = 8, 1.35  # short at first, so that a result is at hand at any time
    first_pricing_steps = 1000  # the prices of hard constraints take long to learn
    first_warmth = 0.25  # keeps most of the greedy start
    warmths = (0.6, 1.0, 0.8)  # in turn, since what melts one problem only refines another
    few_colors = 8  # a sweep visits every color, so it is a cheap challenger up to here
    members, slots = 8, 2**15  # more members share a sweep's calls, until its arrays are long
    # One long anneal makes a better frequency plan than several, so a time limit ends with one.
    finale_from, finale_to = 0.15, 0.97  # shares of the time
    finale_warmth, finale_cold = 0.8, 2  # it ends at this multiple of the cold temperature


@dataclass
class _Finale:
    start: float  # this and the next are seconds left
    end: float
    steps: int  # that will fill that time, as the pace so far shows it

    def paced(self, taken: int, seconds_left: float) -> int:
        if 0 < taken < self.steps and seconds_left < self.start:
            pace = taken / (self.start - seconds_left)
            self.steps = taken + max(int(pace * (seconds_left - self.end)), 1)
        return self.steps


class Annealing(GeneticSearch):
    """Each generation anneals for longer than the last."""

    cross = staticmethod(uniform_children)  # the benchmark of crossovers replaces it
    _sample: Array | None = None  # the coloring by which to set the temperatures
    _temperatures: tuple[float, float] | None = None  # hot and cold
    _seconds: float | None = None  # left at its start; infinite once the finale has begun
    _finale: _Finale | None = None
    _repair: Repair | None = None  # which has this search's turns until it is finished

    def __init__(self, task: Task) -> None:
        super().__init__(task)
        swept = max(1, min(Tuning.members, Tuning.slots // task.objective.n))
        self.size = 1 if uses_metropolis(task.objective) else swept

    @classmethod
    def suits(cls, objective: Objective) -> bool:
        can_anneal = objective.has(Trait.SAME_COLOR) or uses_metropolis(objective)
        if not can_anneal or not objective.graph.can_list or member_bytes(objective) > TABLE_BYTES:
            return False
        if objective.k <= Tuning.few_colors or 2 * member_bytes(objective) > TABLE_BYTES:
            return True  # it is cheap, or no pair of members would fit
        return regime_of(objective) not in (Regime.BOUNDED, Regime.RANDOM, Regime.STRUCTURED)

    @property
    def setup_work(self) -> float:
        """It lists the edges in an order of its own, and sweeps once to find its temperatures."""
        return super().setup_work + 0.04 * self.objective.graph.n_entries

    def advance(self, meter: Meter) -> None:
        if (repair := self._repair) is None:
            return super().advance(meter)
        repair.advance(meter)
        self.adopt(repair.best)
        self._repair = None if repair.finished else repair

    def breed(self, parents: Population) -> Array:
        self._sample, self._temperatures = parents.colors[parents.scores.argmin()].copy(), None
        if self.size == 1:
            return parents.colors
        return self.cross(self.objective, parents.colors, np.roll(parents.colors, 1, 0), self.rng)

    def improve(self, walk: Walk, meter: Meter) -> bool:
        objective, weights, age = self.objective, self.objective.weights, self.generations
        first_steps = Tuning.first_pricing_steps if weights.only_hard else Tuning.first_steps
        steps = int(first_steps * Tuning.growth**age)
        warmth = Tuning.warmths[age % len(Tuning.warmths)] if age else Tuning.first_warmth
        if self._temperatures is None:
            sample = walk.colors[0] if self._sample is None else self._sample
            self._temperatures = temperatures_at(objective, sample, self.rng)
            meter.charge(4000 + 7 * objective.graph.pass_work)
            self._finale = self._finale_if_due(steps, meter)
        hot, cold = self._temperatures
        if self._finale:
            steps, warmth = self._finale.paced(walk.steps, meter.seconds_left), Tuning.finale_warmth
            cold *= Tuning.finale_cold
        ended = anneal(walk, meter, hot, cold, warmth, steps)
        if ended and weights.hard and not weights.only_hard:
            # An anneal often ends with a violation or two, in a plan better than any valid one.
            interference, violations = weights.soft_and_hard(walk.scores[0])
            if violations and interference < self.best.score:
                task = Task(objective, self.rng, walk.best[:1].copy())
                self._repair = Repair(task, cold=self._temperatures[1])
        return ended

    def _finale_if_due(self, steps: int, meter: Meter) -> _Finale | None:
        """It reads the clock, so a run that `max_moves` makes repeatable has none."""
        weights, left = self.objective.weights, meter.seconds_left
        self._seconds = self._seconds or left
        is_timed = math.isfinite(self._seconds) and math.isinf(meter.max_moves)
        is_valid = not weights.hard or self.best.score < weights.hard
        if not (is_timed and is_valid and weights.reach and not weights.only_hard):
            return None
        if left > (1 - Tuning.finale_from) * self._seconds:
            return None
        seconds, self._seconds = self._seconds, math.inf
        return _Finale(left, (1 - Tuning.finale_to) * seconds, 4 * steps)
