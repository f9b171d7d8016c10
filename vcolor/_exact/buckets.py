"""Variable elimination: the least cost of a graph that is tiny, or thin.

Taking a vertex out leaves one table of the best that it can do for each coloring of its neighbors,
which are joined from then on. So the tables stay small only if the treewidth is low.
"""

import heapq
import math
from typing import NamedTuple

import numpy as np
from scipy.sparse.csgraph import reverse_cuthill_mckee

from vcolor._costs.model import CostModel
from vcolor._costs.weights import Array
from vcolor._exact.factors import Factor, color_lists, edge_factors, exact_values, summed

LARGEST_TABLE = 2**22  # cells
_MOST_CELLS = 2**27  # in all; a byte is kept for at most half of them
_CELL_WORK, _BIG_INTEGERS = 0.012, 8  # Python's integers take so many times the time and the room


class Plan(NamedTuple):
    scopes: list[list[int]]  # each vertex as it is taken out, and then its neighbors
    cells: list[int]


def planning_work(model: CostModel) -> float:
    return 300 + 20 * model.n + 2 * len(model.weights.indices)


class Buckets:
    """Class bounds are ignored. If no order keeps the tables small, `work_left` is infinite."""

    cost: int | None = None  # in the unit of `exact_values`, once all vertices are out
    work_left = math.inf

    def __init__(self, model: CostModel) -> None:
        weights, self._lists = model.weights, color_lists(model)
        sweep = reverse_cuthill_mckee(weights.pattern, symmetric_mode=True).tolist()
        plans = [plan for order in (None, sweep) if (plan := _plan(model, self._lists, order))]
        if not plans:
            return
        self._scopes, cells = min(plans, key=lambda plan: sum(plan.cells))
        self._values = exact_values(weights)
        factor = _BIG_INTEGERS if self._values.dtype == object else 1
        if factor * max(cells, default=0) > LARGEST_TABLE:
            return
        self._works = [12 * len(weights.indices)] + [60 + _CELL_WORK * factor * c for c in cells]
        self.work_left, self._weights = sum(self._works), weights
        self._place = {scope[0]: place for place, scope in enumerate(self._scopes)}
        self._buckets: list[list[Factor]] = [[] for _ in range(len(cells) + 1)]
        self._choices: list[Array] = []
        self._steps = 0

    @property
    def step_work(self) -> float:
        return self._works[self._steps]

    def step(self) -> float:
        """Sort the edges into buckets at first, and then empty one a step; return the work."""
        if self._steps:
            self._eliminate(self._steps - 1)
        else:
            for factor in edge_factors(self._weights, self._values, self._lists):
                self._file(factor)
        work, self._steps = self.step_work, self._steps + 1
        self.work_left -= work
        if self._steps == len(self._works):
            self.cost = sum(factor.table.item() for factor in self._buckets[-1])
        return work

    def coloring(self) -> Array:
        picks = [0] * len(self._lists)
        for (vertex, *around), choices in zip(self._scopes[::-1], self._choices[::-1], strict=True):
            picks[vertex] = int(choices[tuple(picks[other] for other in around)])
        return np.array([colors[pick] for colors, pick in zip(self._lists, picks, strict=True)])

    def _file(self, factor: Factor) -> None:
        first = min((self._place[vertex] for vertex in factor.scope), default=-1)
        self._buckets[first].append(factor)

    def _eliminate(self, place: int) -> None:
        scope = self._scopes[place]
        table = summed(self._buckets[place], scope, self._lists)
        rows = table.reshape(len(table), -1)
        least, choices = rows.min(0), np.zeros(rows.shape[1], np.min_scalar_type(len(rows)))
        for pick in range(1, len(rows)):  # many times quicker than argmin along this axis
            np.maximum(choices, (rows[pick] == least) * choices.dtype.type(pick), out=choices)
        self._buckets[place] = []
        self._choices.append(choices.reshape(table.shape[1:]))
        self._file(Factor(tuple(scope[1:]), least.reshape(table.shape[1:])))


def _plan(model: CostModel, lists: list[Array], order: list[int] | None) -> Plan | None:
    """In this order, or else always a vertex of least degree; None if the tables grow too large."""
    sizes, weights = [len(colors) for colors in lists], model.weights
    free = {vertex for vertex, size in enumerate(sizes) if size > 1}
    rows = np.split(weights.indices, weights.indptr[1:-1])
    neighbors = {vertex: free.intersection(rows[vertex].tolist()) for vertex in free}
    if order:
        heap = [(place, vertex) for place, vertex in enumerate(order) if vertex in free]
    else:
        heap = sorted((len(around), vertex) for vertex, around in neighbors.items())
    plan, total = Plan([], []), 0
    while heap:
        key, vertex = heapq.heappop(heap)
        if vertex not in neighbors or (not order and key != len(neighbors[vertex])):
            continue
        around = neighbors.pop(vertex)
        plan.scopes.append([vertex, *sorted(around)])
        plan.cells.append(math.prod(sizes[each] for each in plan.scopes[-1]))
        total += plan.cells[-1]
        if plan.cells[-1] > LARGEST_TABLE or total > _MOST_CELLS:
            return None
        for other in around:
            neighbors[other] |= around
            neighbors[other] -= {vertex, other}
            if not order:
                heapq.heappush(heap, (len(neighbors[other]), other))
    return plan
