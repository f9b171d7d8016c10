"""GH crossover and tabu search, as in Galinier and Hao's HEA."""

import numpy as np

from vcolor._crossover.gh import gh_children, vertex_worth
from vcolor._graph import Array
from vcolor._local_search.tabu import GALINIER_HAO, WITHIN_BOUNDS, Tenure, tabu_search
from vcolor._local_search.walk import Walk
from vcolor._objective import INFEASIBLE, Objective, Trait
from vcolor._scheduler import Meter, Population, Task
from vcolor._searches.annealing import Annealing
from vcolor._searches.eviction import Eviction
from vcolor._searches.genetic import TABLE_BYTES, Hybrid, member_bytes
from vcolor._searches.regimes import MOST_FOR_TABU, Regime, regime_of


class Tuning:
    steps_growth = 0.85  # the power by which the tabu searches grow with the restarts
    few_carriers = 48  # on more, it only slows annealing
    wide_members = 32  # share the fixed cost of each NumPy call
    wide_bytes = 2**24  # the population halves until it fits this, to stay near the cache
    patience = 2000  # work for each step of a generation: some thirty generations
    head_start = 20_000  # to settle the easy problems that eviction cannot take
    deep_members, deep_steps = 6, 64  # and steps per vertex: some graphs need one long search


def _wide_size(objective: Objective) -> int:
    # A move among channels changes many rows, so a wide population saves little on each.
    size = Tuning.wide_members if objective.has(Trait.SAME_COLOR) else Tuning.deep_members
    while size > 2 and size * member_bytes(objective) > Tuning.wide_bytes:
        size //= 2
    return size


def _tenure(objective: Objective) -> Tenure:
    if objective.frustrated:  # a tenure in proportion to the conflicts would ban every move
        return Tenure(10 + objective.n / 10, 0)
    return GALINIER_HAO if objective.has(Trait.NO_BOUNDS) else WITHIN_BOUNDS


class TabuHybrid(Hybrid):
    """Many members and short searches. Mates are random, as selection only hastens the collapse."""

    length_factor = 1.0  # of the tabu searches; it rises by a half with each restart

    def __init__(self, task: Task) -> None:
        super().__init__(task)
        objective = task.objective
        # Enough to mend a child, and on a larger graph, to carry it some way further.
        self._steps = 32 + int(objective.n * min(max(objective.n / 180, 1), 2.8))
        self.size, self.patience = _wide_size(objective), Tuning.patience * self._steps
        if objective.weights.dense and not Eviction.suits(objective):
            self.head_start = Tuning.head_start

    @classmethod
    def suits(cls, objective: Objective) -> bool:
        if 2 * member_bytes(objective) > TABLE_BYTES:
            return False
        if not objective.has(Trait.NO_BOUNDS):
            return objective.n <= MOST_FOR_TABU
        if (regime := regime_of(objective)) is Regime.CHANNELS:
            return objective.n <= Tuning.few_carriers or not Annealing.suits(objective)
        if objective.n > MOST_FOR_TABU or regime in (Regime.RANDOM, Regime.STRUCTURED):
            return False
        return regime is not Regime.LARGE or objective.weights.dense

    def breed(self, parents: Population) -> Array:
        mates, worth = np.roll(parents.colors, 1, 0), vertex_worth(self.objective.graph)
        return gh_children(self.objective, parents.colors, mates, self.rng, worth)

    def improve(self, walk: Walk, meter: Meter) -> bool:
        steps = int(self._steps * self.length_factor**Tuning.steps_growth)
        return tabu_search(walk, meter, steps, _tenure(self.objective), aspiration=False)

    def restarts(self, scores: Array) -> bool:
        feasible = scores[scores < INFEASIBLE]
        scores = feasible if len(feasible) else scores - INFEASIBLE
        # In a frustrated problem, the best score is unknown and far above the floor.
        spent = self._is_spent(scores, scores.std() if self.objective.frustrated else None)
        self.length_factor += spent / 2
        return spent


class DeepHybrid(TabuHybrid):
    """Few members and long searches."""

    def __init__(self, task: Task) -> None:
        super().__init__(task)
        self.size, self._steps = Tuning.deep_members, Tuning.deep_steps * task.objective.n
        self.head_start = 0

    @classmethod
    def suits(cls, objective: Objective) -> bool:
        if objective.has(Trait.NO_BOUNDS) or objective.frustrated:
            return False
        return TabuHybrid.suits(objective) and _wide_size(objective) > Tuning.deep_members
