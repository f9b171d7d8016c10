"""The least cost, whatever the weights: by variable elimination, or by trying every coloring."""

import math

import numpy as np

from vcolor._exact.buckets import LARGEST_TABLE, Buckets, planning_work
from vcolor._exact.factors import color_lists, edge_factor, edges_of, exact_values, summed
from vcolor._objective import INFEASIBLE, Conflicts, Objective, Trait
from vcolor._scheduler import Meter, Proof, Task
from vcolor._searches.exact import ExactSearch


class Tuning:
    most_vertices = 10_000  # each takes some steps of Python
    most_colorings = 2**17  # to try one by one
    most_tiny = 64  # vertices, even if nearly all are fixed


def _colorings(objective: Objective) -> int:
    return math.prod(map(len, color_lists(objective)))


def is_tiny(objective: Objective) -> bool:
    """Whether all colorings, with the loads of their classes, can be counted in one short step."""
    if objective.n > Tuning.most_tiny:
        return False
    count, loads = _colorings(objective), objective.k * len(objective.bounds)
    return count <= Tuning.most_colorings and count * loads <= LARGEST_TABLE


class Elimination(ExactSearch):
    """It ignores class bounds. Its coloring is optimal if it meets them, or else a bound."""

    needs = Trait.EDGE_SUM
    method = "variable elimination"
    _buckets: Buckets | None = None

    def __init__(self, task: Task) -> None:
        super().__init__(task)
        self.step_work = planning_work(task.objective)
        self._left = self.step_work if is_tiny(task.objective) else math.inf

    @classmethod
    def suits(cls, objective: Objective) -> bool:
        """Whether its tables may fit. The largest has at least half the mean degree in axes."""
        if objective.n > Tuning.most_vertices:
            return False
        if is_tiny(objective):
            return objective.has(Trait.NO_BOUNDS)
        choices = objective.n_choices
        free, degrees = choices > 1, objective.graph.degrees
        axes = (degrees[free].sum() - degrees[~free].sum()) / (2 * max(free.sum(), 1))
        return axes * math.log(choices[free].min(initial=objective.k)) <= math.log(LARGEST_TABLE)

    def _work_left(self) -> float:
        return self._left

    def _step(self, meter: Meter) -> float:
        if (buckets := self._buckets) is None:
            buckets, work = Buckets(self.objective), self.step_work
        else:
            work = buckets.step()
        self._buckets, self._left = buckets, buckets.work_left
        if buckets.cost is not None:
            optimal = self.keep(buckets.coloring(), meter) < INFEASIBLE
            conflicts = _conflicts(self.objective, buckets.cost)
            self.proof = Proof(self.method, conflicts, optimal=optimal)
        elif buckets.work_left < math.inf:
            self.step_work = buckets.step_work
            return work
        self.finished, self._buckets = True, None
        return work


class Enumeration(ExactSearch):
    """For tiny problems with class bounds."""

    needs = Trait.EDGE_SUM
    method = "trying every coloring"

    def __init__(self, task: Task) -> None:
        super().__init__(task)
        objective = task.objective
        cells = _colorings(objective) * (objective.n + objective.k)
        self.step_work = 4 * planning_work(objective) + 0.015 * cells

    @classmethod
    def suits(cls, objective: Objective) -> bool:
        return not objective.has(Trait.NO_BOUNDS) and is_tiny(objective)

    def _work_left(self) -> float:
        return self.step_work

    def _step(self, meter: Meter) -> float:
        objective, weights = self.objective, self.objective.weights
        lists = color_lists(objective)
        free = [vertex for vertex, colors in enumerate(lists) if len(colors) > 1]
        values = exact_values(weights)
        costs = summed(
            [edge_factor(edge, values, lists) for edge in edges_of(weights)], free, lists
        )
        colorings = np.empty((costs.size, objective.n), np.min_scalar_type(objective.k))
        colorings[:] = [colors[0] for colors in lists]
        for vertex, colors in zip(free, np.ix_(*(lists[each] for each in free)), strict=True):
            colorings[:, vertex] = np.broadcast_to(colors, costs.shape).ravel()
        chunks = np.array_split(colorings, 1 + costs.size * (objective.n + objective.k) // 2**18)
        within = np.flatnonzero(np.concatenate([objective.excess(chunk) for chunk in chunks]) == 0)
        conflicts = 1  # which also holds if there is no valid coloring at all
        if len(within):
            best = within[costs.ravel()[within].argmin()]
            self.keep(colorings[best].astype(np.intp), meter)
            conflicts = _conflicts(objective, costs.ravel()[best])
        self.proof, self.finished = Proof(self.method, conflicts, optimal=True), True
        return self.step_work


def _conflicts(objective: Objective, least_cost: int) -> int:
    return int(least_cost if isinstance(objective, Conflicts) else least_cost > 0)
