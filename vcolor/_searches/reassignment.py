"""Equitable coloring by optimal assignment, for graphs that are easy to color and hard to level.

The vertices of an independent set cannot clash with each other, so a linear assignment gives them
their best places all at once. That finds the long chains of exchanges which the class of a vertex
of very high degree needs, as few others may join it.
"""

import numpy as np
from scipy.optimize import linear_sum_assignment

from vcolor._constructions.dsatur import dsatur
from vcolor._cost_matrix.matrix import neighbor_costs
from vcolor._objective.objective import Objective, class_totals
from vcolor._objective.weights import Array
from vcolor._scheduler.meter import Meter
from vcolor._searches.search import Scored, Search


class Tuning:
    idle_rounds = 12  # then a new greedy coloring, since one is leveled soon or never
    first_price, price_step = 0.5, 0.1  # of a place in a class that stays too empty or too full
    noise = 0.3  # lets vertices wander between classes that are equally good
    most_vertices, most_moved = 4096, 400  # an assignment takes cubic time
    head_start, least_share = 200_000, 1.0  # it reports no level, only success


def can_reassign(model: Objective) -> bool:
    plain = model.weights.uniform and model.weights.dense and model.allowed is None
    return plain and model.equitable and model.n <= Tuning.most_vertices


class Reassignment(Search):
    """It keeps a proper coloring, so it is `finished` if a greedy one has too many colors."""

    follows_best = False
    head_start, least_share = Tuning.head_start, Tuning.least_share

    def start(self, colorings: Array) -> None:
        self._idle = Tuning.idle_rounds

    def advance(self, budget: Meter) -> None:
        model = self.model
        while budget.grant(1, 1, 250 + 0.5 * model.n + model.weights.recount_work):
            if self._idle >= Tuning.idle_rounds:
                self._colors = dsatur(model.weights.pattern, self.rng)
                self._prices = np.full((2, model.k), Tuning.first_price)
                self._least_excess = np.inf
                budget.charge(10 * model.n)
                if self._colors.max() >= model.k:
                    self.finished = True
                    return
            moved = self._reassign(self._independent_set())
            budget.charge(0.05 * moved * (moved + model.k))
            excess = model.excess(self._colors[None])[0]
            self._idle = 0 if excess < self._least_excess else self._idle + 1
            self._least_excess = min(self._least_excess, excess)
            if not excess:
                self.best = Scored(self._colors.copy(), int(model.score(self._colors[None])[0]))
                return
            if budget.paused:
                return

    def offer(self, coloring: Scored) -> None:
        """A coloring with conflicts is of no use to it."""

    def _independent_set(self) -> Array:
        rows, members = self.model.weights.rows(np.uint8)[:, 0], []
        blocked = np.zeros(self.model.n, np.uint8)
        for vertex in self.rng.permutation(self.model.n).tolist():
            if not blocked[vertex]:
                members.append(vertex)
                blocked |= rows[vertex]
        return np.array(members[: Tuning.most_moved])

    def _reassign(self, vertices: Array) -> int:
        """Each class offers places that it needs filled, that it may fill, and beyond its bound."""
        model, colors, bound = self.model, self._colors, self.model.bounds[0]
        sizes = class_totals(colors[None], model.k)[0]
        self._prices += Tuning.price_step * np.array([sizes < bound.lower, sizes > bound.upper])
        staying = sizes - np.bincount(colors[vertices], minlength=model.k)
        needed = np.maximum(bound.lower - staying, 0)
        free = np.maximum(bound.upper - staying - needed, 0)
        beyond = np.maximum(sizes - staying - needed - free, 0) + 1  # so that all may stay
        counts = np.concatenate([needed, free, beyond])
        prices = np.concatenate([-self._prices[0], np.zeros(model.k), self._prices[1]])
        classes = np.tile(np.arange(model.k), 3).repeat(counts)

        clashes = neighbor_costs(model.weights, colors[None], model.k)[:, 0, vertices].T
        costs = np.where(clashes, np.inf, Tuning.noise * self.rng.random(clashes.shape))
        places = linear_sum_assignment(costs[:, classes] + prices.repeat(counts))[1]
        colors[vertices] = classes[places]
        return len(vertices)
