"""From a proper coloring to one within the class bounds, by Kempe chains, which keep it proper.

Flipping all the chains of two classes would trade their loads. So flipping them one by one, in any
order, leads past even loads, and each pair stops where its excess is least. That finds exchanges of
many vertices, which full classes need and single moves miss.
"""

import math
from dataclasses import replace

import numpy as np

from vcolor._graph import Array
from vcolor._local_search.kempe import chains_work, kempe_chains, random_mates, stuck_chains
from vcolor._objective import Objective, Trait
from vcolor._scheduler import Claim, Meter, Scored, Search, Task
from vcolor._searches.eviction import Eviction


class Tuning:
    most_members, most_entries = 32, 2**15
    first_steps = 60  # with a proper start, these go before all else, and often do
    patience, least_patience = 100, 500_000  # steps and work without a gain, which halve its share


class KempeBalancing(Search):
    """Eviction first finds a proper coloring, whatever its loads."""

    needs = Trait.PROPER_IS_FREE | Trait.EDGE_SUM
    _colors: Array | None = None  # (P, n), all proper
    _least_excess, _fruitless = math.inf, 0.0

    def __init__(self, task: Task) -> None:
        super().__init__(task)
        graph, costs = task.objective.graph, task.objective.cost(task.starts)
        self._first = Scored(task.starts[costs.argmin()].copy(), int(costs.min()))
        size = Tuning.most_entries // (graph.n_entries + 8 * graph.n)
        self._size = min(max(size, 1), Tuning.most_members)
        self._step_work = chains_work(graph) + 150 + 0.15 * self._size * graph.n
        self.head_start = 0 if self._first.score else Tuning.first_steps * self._step_work

    @classmethod
    def suits(cls, objective: Objective) -> bool:
        is_hopeful = not (objective.frustrated or objective.floor or objective.graph.is_vast)
        return is_hopeful and not objective.has(Trait.NO_BOUNDS)

    @property
    def setup_work(self) -> float:
        return self._step_work

    def start(self) -> None:
        plain = replace(self.objective, bounds=())
        self._eviction = Eviction(Task(plain, self.rng, self._first.colors[None]))
        self._eviction.adopt(self._first)
        if self._first.score:
            self._eviction.start()

    def claim(self, meter: Meter) -> Claim:
        patience = max(Tuning.patience * self._step_work, Tuning.least_patience)
        return Claim(1 / (1 + self._fruitless / patience))

    def advance(self, meter: Meter) -> None:
        before, plain = meter.work, self._eviction.best
        if plain.score:
            self._eviction.advance(meter)
        else:
            if self._colors is None:
                self._colors = np.tile(plain.colors, (self._size, 1))
            self._balance(self._colors, meter)
        self._fruitless += meter.work - before

    def _balance(self, colors: Array, meter: Meter) -> None:
        objective = self.objective
        while meter.grant(1, self._size, self._step_work):
            flip_toward_bounds(objective, colors, self.rng)
            excess = objective.excess(colors)
            if excess.min() < self._least_excess:
                self._least_excess, self._fruitless = excess.min(), 0.0
            if not excess.min():
                self.keep(colors[excess.argmin()], meter)
            if meter.paused or not excess.min():
                return


def flip_toward_bounds(objective: Objective, colors: Array, rng: np.random.Generator) -> None:
    """One step for each member of `colors` (P, n), in place. No sum of squared excesses grows."""
    size, k = len(colors), objective.k
    mates = random_mates(size, k, rng)
    others = np.take_along_axis(mates, colors, 1)
    chain_of = kempe_chains(objective.graph, colors, others)
    count, firsts = chain_of.max() + 1, k * np.arange(size)[:, None]
    upward = np.sign(others - colors)
    is_free = np.ones(count, bool)
    is_free[stuck_chains(objective, chain_of, others)] = False
    # Each pair has its chains in a row, after a blank one that stands for flipping none.
    pairs = np.append(np.empty(count, np.intp), np.arange(size * k))
    pairs[chain_of] = (firsts + np.minimum(colors, others)).ravel()
    order = np.argsort(pairs + np.append(0.1 + 0.8 * rng.random(count), np.zeros(size * k)))
    pairs, starts = pairs[order], np.flatnonzero(order >= count)
    lower, higher = pairs, (firsts + mates).take(pairs)
    excess = 1e-6 * rng.random(len(pairs))  # ties go at random, so a surplus can wander
    for bound in objective.bounds:
        moved = np.bincount(chain_of, (upward * bound.sizes).ravel(), len(pairs))
        moved[:count] *= is_free
        moved = moved[order].cumsum()
        moved -= moved[starts][pairs]
        loads = bound.loads(colors).ravel()
        excess += bound.excess(loads[lower] - moved, lower % k) ** 2
        excess += bound.excess(loads[higher] + moved, higher % k) ** 2
    stops = np.zeros(size * k, np.intp)
    best = np.flatnonzero(excess == np.minimum.reduceat(excess, starts)[pairs])
    stops[pairs[best]] = best
    flips = np.empty(len(pairs), bool)
    flips[order] = np.arange(len(pairs)) <= stops[pairs]
    np.copyto(colors, others, where=(flips[:count] & is_free)[chain_of].reshape(colors.shape))
