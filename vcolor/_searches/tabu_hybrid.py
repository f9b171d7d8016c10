"""The automatic method's genetic algorithm: GH crossover and tabu search, with adaptive effort."""

import numpy as np

from vcolor._crossover.gh import gh_children, vertex_worth
from vcolor._local_search.annealing import can_anneal
from vcolor._local_search.tabu import GALINIER_HAO, WITHIN_BOUNDS, Tenure, tabu_search
from vcolor._local_search.walk import Walk
from vcolor._objective.objective import INFEASIBLE, Objective
from vcolor._objective.weights import Array
from vcolor._scheduler.meter import Meter
from vcolor._searches.eviction import can_evict
from vcolor._searches.genetic import TABLE_BYTES, GeneticSearch, member_bytes
from vcolor._searches.search import Population, Task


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

    most_vertices = 20_000  # since a step looks at them all
    wide_members = 32  # share the fixed cost of each NumPy call
    wide_bytes = 2**24  # the population halves until it fits this, to stay near the cache
    fewest_steps = 400  # below this, crossover takes more time than search
    patience = 2000  # work for each step of a generation: some thirty generations
    head_start = 20_000  # to settle the easy problems that eviction cannot take
    deep_members, deep_steps = 6, 64  # and steps per vertex: some graphs need one long search


def hybrid_fits(model: Objective) -> bool:
    quick_enough = model.n <= Tuning.most_vertices or not can_anneal(model)
    return quick_enough and 2 * member_bytes(model) <= TABLE_BYTES


def deep_differs(model: Objective) -> bool:
    """Whether the deep search has fewer members than the wide one."""
    return _wide_size(model) > Tuning.deep_members


def _wide_size(model: Objective) -> int:
    # A move among channels changes many rows, so a wide population saves little on each.
    size = Tuning.deep_members if model.weights.reach else Tuning.wide_members
    while size > 2 and size * member_bytes(model) > Tuning.wide_bytes:
        size //= 2
    return size


def _tenure(model: Objective) -> Tenure:
    if model.frustrated:  # a tenure in proportion to the conflicted vertices would ban every move
        return Tenure(10 + model.n / 10, 0)
    return WITHIN_BOUNDS if model.bounds else GALINIER_HAO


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
        self.wants_migrants = False  # until it stalls, two chances are better kept apart

    def breed(self, parents: Population) -> Array:
        mates, worth = np.roll(parents.colors, 1, 0), vertex_worth(self.model.weights)
        return gh_children(self.model, parents.colors, mates, self.rng, worth)

    def improve(self, walk: Walk, budget: Meter) -> bool:
        steps, tenure = int(self._steps), _tenure(self.model)
        return tabu_search(
            self.model, walk, self.rng, budget, steps=steps, aspiration=False, tenure=tenure
        )

    def restarts(self, scores: Array) -> bool:
        model, feasible = self.model, scores[scores < INFEASIBLE]
        scores = feasible if len(feasible) else scores - INFEASIBLE
        distance = scores.mean() - model.floor
        # In a frustrated problem, the goal is unknown and far above the floor.
        scale = scores.std() if model.frustrated else distance
        self.tolerance = Tuning.tolerance * scale / (1 + self._stalls)
        progress = max(Tuning.progress * scale, Tuning.least_progress * model.weights.typical)
        self._idle += 1
        if distance < self._record - progress:
            self._record, self._idle = distance, 0
        elif self._idle >= Tuning.idle_generations:
            self._idle, self._stalls, self.wants_migrants = 0, self._stalls + 1, True
            self._steps *= Tuning.lengthen
        if self.diversity > Tuning.collapsed and self._stalls < Tuning.most_stalls:
            return False
        effort = max(self.effort * Tuning.restart_effort, min(self.effort * Tuning.catch_up, 1))
        self._reset(effort if effort <= Tuning.most_effort else 1)
        return True


class WideHybrid(Hybrid):
    """Many members and short searches. It begins each k with the effort that the last one took."""

    def __init__(self, task: Task) -> None:
        model = task.model
        # Enough to mend a child, and on a larger graph, to carry it some way further.
        steps = 32 + int(model.n * min(max(model.n / 180, 1), 2.8))
        effort = task.memory.get("wide effort", 0 if task.descending else 1)
        least_effort = min(Tuning.fewest_steps / steps, 1)
        super().__init__(task, _wide_size(model), steps, max(effort, least_effort))
        self.patience = Tuning.patience * steps
        self.head_start = Tuning.head_start if model.weights.dense and not can_evict(model) else 0

    def _reset(self, effort: float) -> None:
        super()._reset(effort)
        self.task.memory["wide effort"] = effort


class DeepHybrid(Hybrid):
    """Few members and long searches."""

    def __init__(self, task: Task) -> None:
        super().__init__(task, Tuning.deep_members, Tuning.deep_steps * task.model.n)
