"""The automatic method's genetic algorithm: GH crossover and tabu search, with adaptive effort."""

from dataclasses import dataclass

import numpy as np

from vcolor._crossover.gh import gh_children, vertex_worth
from vcolor._graph.indexing import Array
from vcolor._local_search.tabu import GALINIER_HAO, WITHIN_BOUNDS, Tenure, tabu_search
from vcolor._local_search.walk import Walk
from vcolor._objective.objective import INFEASIBLE, Objective, Trait
from vcolor._scheduler.meter import Meter
from vcolor._scheduler.search import Population, Task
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
    low_effort, catch_up = 0.5, 2.5  # an easy k needs half the members; a hard one soon gets all
    most_effort = 16  # after which it returns to 1, so that generations stay frequent

    few_vertices, few_carriers = 256, 48  # without bounds, it only slows annealing on more
    wide_members = 32  # share the fixed cost of each NumPy call
    wide_bytes = 2**24  # the population halves until it fits this, to stay near the cache
    fewest_steps = 400  # below this, crossover takes more time than search
    patience = 2000  # work for each step of a generation: some thirty generations
    head_start = 20_000  # to settle the easy problems that eviction cannot take
    deep_members, deep_steps = 6, 64  # and steps per vertex: some graphs need one long search


@dataclass
class _Notes:
    effort: float | None = None  # that the last k took


def _wide_size(objective: Objective) -> int:
    # A move among channels changes many rows, so a wide population saves little on each.
    size = Tuning.deep_members if objective.weights.reach else Tuning.wide_members
    while size > 2 and size * member_bytes(objective) > Tuning.wide_bytes:
        size //= 2
    return size


def _tenure(objective: Objective) -> Tenure:
    if (
        objective.frustrated
    ):  # a tenure in proportion to the conflicted vertices would ban every move
        return Tenure(10 + objective.n / 10, 0)
    return WITHIN_BOUNDS if objective.bounds else GALINIER_HAO


class Hybrid(GeneticSearch):
    """Each member is crossed with a random other, and its child may take its place.

    No member is chosen for its cost, since selection only hastens the collapse. A child may be a
    little worse than its parent, the less so the nearer the goal. When the mean cost stalls, that
    tolerance halves and the tabu searches grow longer. When that does not help, or the members have
    become alike, the population starts again, with longer searches than it began with.
    """

    def __init__(self, task: Task, size: int, steps: int, effort: float = 1.0) -> None:
        super().__init__(task)
        self._full_size, self._full_steps = size, steps
        self._reset(effort)

    def _reset(self, effort: float) -> None:
        self.effort, self._steps = effort, effort * self._full_steps
        self.size = self._full_size if effort > Tuning.low_effort else max(self._full_size // 2, 2)
        self._record, self._idle, self._stalls = np.inf, 0, 0

    def breed(self, parents: Population) -> Array:
        mates, worth = np.roll(parents.colors, 1, 0), vertex_worth(self.objective.graph)
        return gh_children(self.objective, parents.colors, mates, self.rng, worth)

    def improve(self, walk: Walk, meter: Meter) -> bool:
        steps, tenure = int(self._steps), _tenure(self.objective)
        return tabu_search(
            self.objective, walk, self.rng, meter, steps=steps, aspiration=False, tenure=tenure
        )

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
        effort = max(self.effort * Tuning.restart_effort, min(self.effort * Tuning.catch_up, 1))
        self._reset(effort if effort <= Tuning.most_effort else 1)
        return True


class WideHybrid(Hybrid):
    """Many members and short searches. It begins each k with the effort that the last one took."""

    def __init__(self, task: Task) -> None:
        objective = task.objective
        # Enough to mend a child, and on a larger graph, to carry it some way further.
        steps = 32 + int(objective.n * min(max(objective.n / 180, 1), 2.8))
        effort = task.memory.notes(_Notes).effort or (0 if task.memory.descending else 1)
        least_effort = min(Tuning.fewest_steps / steps, 1)
        super().__init__(task, _wide_size(objective), steps, max(effort, least_effort))
        self.patience = Tuning.patience * steps
        self.head_start = Tuning.head_start * (
            objective.weights.dense and not Eviction.suits(objective)
        )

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

    def _reset(self, effort: float) -> None:
        super()._reset(effort)
        self.task.memory.notes(_Notes).effort = effort


class DeepHybrid(Hybrid):
    """Few members and long searches."""

    def __init__(self, task: Task) -> None:
        super().__init__(task, Tuning.deep_members, Tuning.deep_steps * task.objective.n)

    @classmethod
    def suits(cls, objective: Objective) -> bool:
        is_bounded = not objective.has(Trait.NO_BOUNDS) and not objective.frustrated
        return (
            is_bounded
            and WideHybrid.suits(objective)
            and _wide_size(objective) > Tuning.deep_members
        )
