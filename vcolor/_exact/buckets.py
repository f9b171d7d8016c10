"""Variable elimination: the least cost of a graph that is tiny, or thin.

Taking a vertex out leaves one table of the best that it can do for each coloring of its neighbors,
which are joined from then on. So the tables stay small only if the treewidth is low.
"""

import heapq
import math
from collections.abc import Iterable
from typing import NamedTuple

import numpy as np
from scipy.sparse.csgraph import reverse_cuthill_mckee

from vcolor._exact.factors import (
    Edge,
    Factor,
    color_lists,
    edge_factor,
    edges_of,
    exact_values,
    summed,
)
from vcolor._graph import Array
from vcolor._objective import Objective

LARGEST_TABLE = 2**22  # cells
_MOST_CELLS = 2**26  # in all, of which at most half are kept
_CELL_WORK, _BIG_INTEGERS = 0.012, 8  # Python's integers take so many times the time and the room


class Plan(NamedTuple):
    scopes: list[list[int]]  # each vertex as it is taken out, and then its neighbors
    cells: list[int]


def planning_work(objective: Objective) -> float:
    return 300 + 20 * objective.n + 2 * objective.graph.n_entries


class Buckets:
    """Class bounds are ignored. If no order keeps the tables small, `work_left` is infinite."""

    cost: int | None = None  # in the unit of `exact_values`, once all vertices are out
    work_left = math.inf

    def __init__(self, objective: Objective) -> None:
        weights, self._lists = objective.weights, color_lists(objective)
        sweep = reverse_cuthill_mckee(objective.graph.matrix(), symmetric_mode=True).tolist()
        plans = [plan for order in (None, sweep) if (plan := _plan(objective, self._lists, order))]
        if not plans:
            return
        self._scopes, cells = min(plans, key=lambda plan: sum(plan.cells))
        self._values = exact_values(weights)
        factor = _BIG_INTEGERS if self._values.dtype == object else 1
        if factor * max(cells, default=0) > LARGEST_TABLE or factor * sum(cells) > _MOST_CELLS:
            return
        # The last bucket is for what depends on no choice.
        self._place = {scope[0]: place for place, scope in enumerate(self._scopes)}
        self._edges: list[list[Edge]] = [[] for _ in range(len(cells) + 1)]
        self._tables: list[list[Factor]] = [[] for _ in range(len(cells) + 1)]
        self._works = [60 + _CELL_WORK * factor * count for count in [*cells, 0]]
        for edge in edges_of(weights):
            place = self._bucket_for((edge.u, edge.v))
            self._edges[place].append(edge)
            pairs = len(self._lists[edge.u]) * len(self._lists[edge.v])
            self._works[place] += 24 + _CELL_WORK * factor * pairs
        self._choices: list[Array] = []
        self.work_left = sum(self._works)

    @property
    def step_work(self) -> float:
        return self._works[len(self._choices)]

    def step(self) -> float:
        """Empty one bucket; return the work."""
        place, work = len(self._choices), self.step_work
        factors = [edge_factor(edge, self._values, self._lists) for edge in self._edges[place]]
        factors, self._tables[place] = factors + self._tables[place], []
        if place < len(self._scopes):
            self._eliminate(self._scopes[place], factors)
        else:
            self.cost = sum(factor.table.item() for factor in factors)
        self.work_left -= work
        return work

    def coloring(self) -> Array:
        picks = [0] * len(self._lists)
        for (vertex, *around), choices in zip(self._scopes[::-1], self._choices[::-1], strict=True):
            picks[vertex] = int(choices[tuple(picks[other] for other in around)])
        return np.array([colors[pick] for colors, pick in zip(self._lists, picks, strict=True)])

    def _bucket_for(self, vertices: Iterable[int]) -> int:
        last = len(self._scopes)
        return min((self._place.get(vertex, last) for vertex in vertices), default=last)

    def _eliminate(self, scope: list[int], factors: list[Factor]) -> None:
        table = summed(factors, scope, self._lists)
        rows = table.reshape(len(table), -1)
        least, choices = rows.min(0), np.zeros(rows.shape[1], np.min_scalar_type(len(rows)))
        for pick in range(1, len(rows)):  # many times quicker than argmin along this axis
            np.maximum(choices, (rows[pick] == least) * choices.dtype.type(pick), out=choices)
        self._choices.append(choices.reshape(table.shape[1:]))
        left = Factor(tuple(scope[1:]), least.reshape(table.shape[1:]))
        self._tables[self._bucket_for(left.scope)].append(left)


def _plan(objective: Objective, lists: list[Array], order: list[int] | None) -> Plan | None:
    """In this order, or else always a vertex of least degree; None if the tables grow too large."""
    sizes = [len(colors) for colors in lists]
    free = {vertex for vertex, size in enumerate(sizes) if size > 1}
    neighbors = {vertex: free.intersection(objective.graph.row(vertex).tolist()) for vertex in free}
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
