"""The least cost, whatever the weights: by variable elimination, or by trying every coloring."""

import math

import numpy as np

from vcolor._exact.buckets import LARGEST_TABLE, Buckets, planning_work
from vcolor._exact.factors import color_lists, edge_factor, edges_of, exact_values, summed
from vcolor._objective.objective import INFEASIBLE, Objective
from vcolor._scheduler.meter import Meter
from vcolor._searches.exact import ExactSearch
from vcolor._searches.search import Task


class Tuning:
    most_vertices = 10_000  # each takes some steps of Python
    most_colorings = 2**17  # to try one by one
    most_tiny = 64  # vertices, even if nearly all are fixed


def _colorings(model: Objective) -> int:
    return math.prod(map(len, color_lists(model)))


def is_tiny(model: Objective) -> bool:
    """Whether all colorings, with the loads of their classes, can be counted in one short step."""
    if model.n > Tuning.most_tiny:
        return False
    count = _colorings(model)
    return count <= Tuning.most_colorings and count * model.k * len(model.bounds) <= LARGEST_TABLE


def may_be_thin(model: Objective) -> bool:
    """Some table has an axis for each of half the mean degree, among the vertices with a choice."""
    if model.n > Tuning.most_vertices:
        return False
    if is_tiny(model):
        return not model.bounds
    choices = np.full(model.n, model.k) if model.allowed is None else model.allowed.sum(0)
    free, degrees = choices > 1, model.weights.degrees
    axes = (degrees[free].sum() - degrees[~free].sum()) / (2 * max(free.sum(), 1))
    return axes * math.log(choices[free].min(initial=model.k)) <= math.log(LARGEST_TABLE)


class Elimination(ExactSearch):
    """It ignores class bounds, so under those it gives only a bound, unless it is lucky."""

    proof = "variable elimination"
    follows_best = False
    _buckets: Buckets | None = None

    def __init__(self, task: Task) -> None:
        super().__init__(task)
        self.step_work = planning_work(task.model)
        self.work_left = self.step_work if is_tiny(task.model) else math.inf

    def _step(self, budget: Meter) -> float:
        model = self.model
        if (buckets := self._buckets) is None:
            buckets, work = Buckets(model), self.step_work
        else:
            work = buckets.step()
        self._buckets, self.work_left = buckets, buckets.work_left
        if buckets.cost is not None:
            self._hand_over(buckets.coloring())
            self.optimal = self.best.score < INFEASIBLE
            self.least_conflicts = _conflicts(model, buckets.cost)
        elif buckets.work_left < math.inf:
            self.step_work = buckets.step_work
            return work
        self.finished, self._buckets = True, None
        return work


class Enumeration(ExactSearch):
    """For tiny problems with class bounds."""

    proof = "trying every coloring"
    follows_best = False

    def __init__(self, task: Task) -> None:
        super().__init__(task)
        model = task.model
        cells = _colorings(model) * (model.n + model.k)
        self.work_left = self.step_work = 6 * planning_work(model) + 0.03 * cells

    def _step(self, budget: Meter) -> float:
        model, weights, lists = self.model, self.model.weights, color_lists(self.model)
        free = [vertex for vertex, colors in enumerate(lists) if len(colors) > 1]
        values = exact_values(weights)
        costs = summed(
            [edge_factor(edge, values, lists) for edge in edges_of(weights)], free, lists
        )
        colorings = np.empty((costs.size, model.n), np.min_scalar_type(model.k))
        colorings[:] = [colors[0] for colors in lists]
        for vertex, colors in zip(free, np.ix_(*(lists[each] for each in free)), strict=True):
            colorings[:, vertex] = np.broadcast_to(colors, costs.shape).ravel()
        chunks = np.array_split(colorings, 1 + costs.size * (model.n + model.k) // 2**18)
        within = np.flatnonzero(np.concatenate([model.excess(chunk) for chunk in chunks]) == 0)
        self.optimal = self.finished = True
        self.least_conflicts = 1  # also of no coloring at all
        if len(within):
            best = within[costs.ravel()[within].argmin()]
            self._hand_over(colorings[best].astype(np.intp))
            self.least_conflicts = _conflicts(model, costs.ravel()[best])
        return self.step_work


def _conflicts(model: Objective, least_cost: int) -> int:
    weights = model.weights
    counts_them = weights.uniform and weights.given is None
    return int(least_cost if counts_them else least_cost > 0)
