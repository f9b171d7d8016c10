"""GH crossover and tabu search, as in Galinier and Hao's HEA, with an effort that adapts."""

import numpy as np

from vcolor._crossover.gh import gh_children, vertex_worth
from vcolor._graph import Array
from vcolor._local_search.tabu import GALINIER_HAO, WITHIN_BOUNDS, Tenure, tabu_search
from vcolor._local_search.walk import Walk
from vcolor._objective import INFEASIBLE, Objective, Trait
from vcolor._scheduler import Meter, Population, Task
from vcolor._searches.annealing import Annealing
from vcolor._searches.eviction import Eviction
from vcolor._searches.genetic import TABLE_BYTES, GeneticSearch, member_bytes
from vcolor._searches.regimes import MOST_FOR_TABU, Regime, regime_of


class Tuning:
    """*Effort* scales the length of the tabu searches."""

    tolerance = 0.35  # of the mean distance from the goal: worse children keep members diverse
    progress, least_progress = 0.03, 0.25  # of that distance, and of a conflict: less is noise
    idle_generations = 7  # without such progress are a stall
    lengthen = 2.5  # the searches after a stall, to get out of a deeper minimum
    most_stalls = 2  # after which a new population is the better chance
    collapsed = 0.07  # the diversity below which crossover has nothing left to combine
    restart_effort = 1.3  # times the last effort, which was not enough
    most_effort = 16  # after which it returns to 1, so that generations stay frequent

    few_vertices, few_carriers = 256, 48  # without bounds, it only slows annealing on more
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


class Hybrid(GeneticSearch):
    """Each member is crossed with a random other, and its child may take its place.

    No member is chosen for its cost, since selection only hastens the collapse. A child may be a
    little worse than its parent, the less so the nearer the goal. When the mean cost stalls, that
    tolerance halves and the tabu searches grow longer. When that does not help, or the members have
    become alike, the population starts again, with longer searches than it began with.
    """

    def __init__(self, task: Task, size: int, steps: int) -> None:
        super().__init__(task)
        self.size, self._first_steps = size, steps
        self._reset(1)

    def _reset(self, effort: float) -> None:
        self.effort, self._steps = effort, effort * self._first_steps
        self._record, self._idle, self._stalls = np.inf, 0, 0

    def breed(self, parents: Population) -> Array:
        mates, worth = np.roll(parents.colors, 1, 0), vertex_worth(self.objective.graph)
        return gh_children(self.objective, parents.colors, mates, self.rng, worth)

    def improve(self, walk: Walk, meter: Meter) -> bool:
        objective, steps, tenure = self.objective, int(self._steps), _tenure(self.objective)
        return tabu_search(objective, walk, self.rng, meter, steps, tenure, aspiration=False)

    def restarts(self, scores: Array) -> bool:
        objective, feasible = self.objective, scores[scores < INFEASIBLE]
        scores = feasible if len(feasible) else scores - INFEASIBLE
        distance = scores.mean() - objective.floor
        # In a frustrated problem, the goal is unknown and far above the floor.
        scale = scores.std() if objective.frustrated else distance
        self.tolerance = Tuning.tolerance * scale / (1 + self._stalls)
        progress = max(Tuning.progress * scale, Tuning.least_progress * objective.weights.typical)
        self._idle += 1
        if distance < self._record - progress:
            self._record, self._idle = distance, 0
        elif self._idle >= Tuning.idle_generations:
            self._idle, self._stalls = 0, self._stalls + 1
            self._steps *= Tuning.lengthen
        if self.diversity > Tuning.collapsed and self._stalls < Tuning.most_stalls:
            return False
        effort = self.effort * Tuning.restart_effort
        self._reset(effort if effort <= Tuning.most_effort else 1)
        return True


class WideHybrid(Hybrid):
    """Many members and short searches."""

    def __init__(self, task: Task) -> None:
        objective = task.objective
        # Enough to mend a child, and on a larger graph, to carry it some way further.
        steps = 32 + int(objective.n * min(max(objective.n / 180, 1), 2.8))
        super().__init__(task, _wide_size(objective), steps)
        self.patience = Tuning.patience * steps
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
        if regime in (Regime.FRUSTRATED, Regime.WEIGHTED):
            return objective.n <= Tuning.few_vertices
        return regime is Regime.LARGE and objective.weights.dense and objective.n <= MOST_FOR_TABU


class DeepHybrid(Hybrid):
    """Few members and long searches."""

    def __init__(self, task: Task) -> None:
        super().__init__(task, Tuning.deep_members, Tuning.deep_steps * task.objective.n)

    @classmethod
    def suits(cls, objective: Objective) -> bool:
        if objective.has(Trait.NO_BOUNDS) or objective.frustrated:
            return False
        return WideHybrid.suits(objective) and _wide_size(objective) > Tuning.deep_members
