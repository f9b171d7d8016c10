"""Equitable coloring by optimal assignment, for graphs that are easy to color and hard to balance.

The vertices of an independent set cannot clash with each other, so a linear assignment gives them
their best places all at once. That finds the long chains of exchanges which the class of a vertex
of very high degree needs, as few others may join it.
"""

import numpy as np
from scipy.optimize import linear_sum_assignment

from vcolor._constructions.dsatur import dsatur
from vcolor._constructions.dsatur_serial import dsatur_work
from vcolor._cost_matrix.matrix import neighbor_costs
from vcolor._graph import Array
from vcolor._objective import Objective, Trait, class_totals
from vcolor._scheduler import Claim, Meter, Search


class Tuning:
    idle_rounds = 12  # then a new greedy coloring, since one is balanced soon or never
    first_price, price_step = 0.5, 0.1  # of a place in a class that stays too empty or too full
    noise = 0.3  # lets vertices wander between classes that are equally good
    most_vertices, most_moved = 4096, 400  # an assignment takes cubic time
    head_start, share = 150_000, 0.5


class Reassignment(Search):
    """It keeps a proper coloring, so it is `finished` if a greedy one has too many colors."""

    needs = Trait.UNIT | Trait.NO_LISTS | Trait.EQUITABLE
    head_start = Tuning.head_start
    _idle = Tuning.idle_rounds

    @classmethod
    def suits(cls, objective: Objective) -> bool:
        return objective.weights.dense and objective.n <= Tuning.most_vertices

    @property
    def setup_work(self) -> float:
        return dsatur_work(self.objective.graph) + 0.001 * self.objective.n**2

    def claim(self, meter: Meter) -> Claim:
        return Claim(Tuning.share)  # since it has no score until it succeeds

    def advance(self, meter: Meter) -> None:
        objective = self.objective
        while meter.grant(1, 1, 170 + 0.4 * objective.n + objective.graph.pass_work):
            if self._idle >= Tuning.idle_rounds:
                self._colors = dsatur(objective.graph, self.rng)
                self._prices = np.full((2, objective.k), Tuning.first_price)
                self._least_excess = np.inf
                meter.charge(7 * objective.n)
                if self._colors.max() >= objective.k:
                    self.finished = True
                    return
            moved = self._reassign(self._independent_set())
            meter.charge(0.04 * moved * (moved + objective.k))
            excess = objective.excess(self._colors[None])[0]
            self._idle = 0 if excess < self._least_excess else self._idle + 1
            self._least_excess = min(self._least_excess, excess)
            if not excess:
                self.keep(self._colors, meter)
                return
            if meter.paused:
                return

    def _independent_set(self) -> Array:
        rows, members = self.objective.weights.rows(np.uint8)[:, 0], []
        blocked = np.zeros(self.objective.n, np.uint8)
        for vertex in self.rng.permutation(self.objective.n).tolist():
            if not blocked[vertex]:
                members.append(vertex)
                blocked |= rows[vertex]
        return np.array(members[: Tuning.most_moved])

    def _reassign(self, vertices: Array) -> int:
        """Each class offers places that it needs filled, that it may fill, and beyond its bound."""
        objective, colors, bound = self.objective, self._colors, self.objective.bounds[0]
        sizes = class_totals(colors[None], objective.k)[0]
        self._prices += Tuning.price_step * np.array([sizes < bound.lower, sizes > bound.upper])
        staying = sizes - np.bincount(colors[vertices], minlength=objective.k)
        needed = np.maximum(bound.lower - staying, 0)
        free = np.maximum(bound.upper - staying - needed, 0)
        beyond = np.maximum(sizes - staying - needed - free, 0) + 1  # so that all may stay
        counts = np.concatenate([needed, free, beyond])
        prices = np.concatenate([-self._prices[0], np.zeros(objective.k), self._prices[1]])
        classes = np.tile(np.arange(objective.k), 3).repeat(counts)

        clashes = neighbor_costs(objective.weights, colors[None], objective.k)[:, 0, vertices].T
        costs = np.where(clashes, np.inf, Tuning.noise * self.rng.random(clashes.shape))
        places = linear_sum_assignment(costs[:, classes] + prices.repeat(counts))[1]
        colors[vertices] = classes[places]
        return len(vertices)
