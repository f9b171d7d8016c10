"""Weighted eviction: a search over proper colorings that leave some vertices out.

A waiting vertex takes the color whose neighbors weigh least, and those neighbors wait in turn.
A vertex grows heavier each time that it is evicted, so the hard ones come to be placed first.
"""

from collections import deque
from operator import length_hint

import numpy as np

from vcolor._local_search.bans import bans, clashes, completed
from vcolor._local_search.class_loads import ClassLoads
from vcolor._objective.objective import INFEASIBLE, Objective
from vcolor._objective.weights import Array
from vcolor._scheduler.meter import Meter
from vcolor._searches.search import Scored, Search, Task


class Tuning:
    growth = 1.2  # a vertex evicted q times weighs 1 + q ** growth
    noise = 0.15  # in the log of each color's cost; at 0 it cycles, and at 0.35 it never settles
    noise_with_bounds = 0.03  # full classes leave so few good moves that more only undoes them
    offsets = 2**10  # noise is drawn once a turn, and read at random offsets
    block = 256  # evictions between two looks at the budget
    most_with_bounds = 300_000  # vertices; beyond that, sweeps balance the classes far sooner
    listed_entries = 2**23  # up to here, neighbors are kept as intp, which gathers fastest
    least_head_start = 500  # it goes first, as the quickest on easy problems
    head_start_per_vertex, most_head_start = 40, 1_000_000  # a few evictions for each vertex
    patience = 1_000_000  # its level stays flat while it learns the weights
    inertia = 0.7  # of the level from turn to turn, as the number of waiting vertices swings
    restart_share = 0.5  # of the level: only a far better offer is worth leaving the trajectory


def can_evict(model: Objective) -> bool:
    takes_bounds = not model.bounds or (
        len(model.bounds) == 1 and model.n <= Tuning.most_with_bounds
    )
    weights = model.weights
    return takes_bounds and not weights.signed and (weights.only_hard or not weights.reach)


class Eviction(Search):
    """One trajectory. Color k stands for a vertex that is waiting."""

    patience = Tuning.patience
    _loads: ClassLoads | None = None
    _offered: Scored | None = None

    def __init__(self, task: Task) -> None:
        super().__init__(task)
        work = min(Tuning.head_start_per_vertex * task.model.n, Tuning.most_head_start)
        self.head_start = Tuning.least_head_start + work

    def start(self, colorings: Array) -> None:
        model = self.model
        self._evictions = np.zeros(model.n, np.int64)
        self._weight = np.ones(model.n)
        self._take_over(colorings[0])
        self._fewest, self._waiting = model.n + 1, float(len(self._queue))  # ever, and lately
        self._cost_per_vertex = model.weights.typical

    def advance(self, budget: Meter) -> None:
        model = self.model
        if self._offered and self._offered.score < Tuning.restart_share * self.level:
            self._take_over(self._offered.colors)
            budget.charge(model.weights.recount_work)
        self._offered = None
        if not self._queue:  # its last coloring failed a recount of the bounds
            self._take_over(model.random_population(1, self.rng)[0])
            budget.grant(1, 1, model.weights.recount_work)
        partial, waiting = self._evict(budget)
        self._waiting += (1 - Tuning.inertia) * (waiting - self._waiting)
        if waiting < self._fewest:
            self._fewest, colors = waiting, completed(model, partial)
            score = int(model.score(colors[None])[0])
            if score < INFEASIBLE:
                self._cost_per_vertex = score / max(waiting, 1)
            budget.charge(30 + model.weights.recount_work)
            if score < self.best.score:
                self.best = Scored(colors, score)

    def offer(self, coloring: Scored) -> None:
        self._offered = coloring

    @property
    def level(self) -> float:
        """The least cost of its latest turns, were its waiting vertices put in."""
        return self._waiting * self._cost_per_vertex

    def _take_over(self, colors: Array) -> None:
        """Go on from `colors`, less one end of each conflict, and keep the weights learned."""
        model, self._colors = self.model, np.array(colors, np.intp)
        ends = clashes(model.weights, colors)
        if model.allowed is not None:
            self._weight[model.allowed.sum(0) == 1] = 1e18
        lighter = np.where(self._weight[ends[0]] < self._weight[ends[1]], *ends)
        waiting = self.rng.permutation(np.unique(lighter))
        self._colors[waiting] = model.k
        self._queue = deque(waiting.tolist())
        if model.bounds:
            self._loads = ClassLoads(model.bounds[0], self._colors, self._weight)
            removed = self._loads.clear_surplus()
            self._colors[removed] = model.k
            self._queue.extend(removed)

    def _evict(self, meter: Meter) -> tuple[Array, int]:
        """Evict until paused; return the fullest coloring met, and how many it leaves out."""
        model, rng, weights, k = self.model, self.rng, self.model.weights, self.model.k
        indptr, indices, offsets = bans(weights)
        if len(indices) <= Tuning.listed_entries:
            indptr, indices = weights.derived(
                "neighbor lists", lambda: (indptr.tolist(), indices.astype(np.intp))
            )
        colors, weight, queue = self._colors, self._weight, self._queue
        # Views of the same memory, which are far quicker for single elements.
        color_of, weight_of, evictions = colors.data, weight.data, self._evictions.data
        barred = model.barred_colors
        work = 4.5 + 0.006 * len(indices) / max(model.n, 1) + 0.001 * k + 2 * (model.n > 10**5)
        best, fewest = colors.copy(), len(queue)
        bincount, loads, growth, copy_below = np.bincount, self._loads, Tuning.growth, Tuning.block
        spread = Tuning.noise_with_bounds if loads else Tuning.noise
        noise = rng.lognormal(0, spread, Tuning.offsets + k)
        work += 14 if loads else 0

        while queue and (block := meter.grant(Tuning.block, 1, work)):
            draws = iter(rng.integers(Tuning.offsets, size=block).tolist())
            for draw in draws:
                vertex = queue.popleft()
                first, last = indptr[vertex], indptr[vertex + 1]
                neighbors = indices[first:last]
                taken = colors[neighbors]
                if offsets is not None:
                    taken += offsets[first:last]
                costs = bincount(taken, weight[neighbors], k + 1)[:k]
                if vertex in barred:
                    costs = costs + barred[vertex]
                if loads:
                    costs = costs + loads.surcharges(vertex, neighbors, taken)
                color_of[vertex] = color = int((costs * noise[draw : draw + k]).argmin())
                leaving = neighbors[taken == color].tolist() if costs[color] else []
                if loads:
                    leaving = loads.add(vertex, color, leaving)
                if leaving:
                    for evicted in leaving:
                        color_of[evicted] = k
                        evictions[evicted] = count = evictions[evicted] + 1
                        weight_of[evicted] = 1 + count**growth
                        queue.append(evicted)
                elif not queue:
                    meter.refund(length_hint(draws), work)
                    break
                elif len(queue) < fewest and len(queue) < copy_below:
                    best, fewest = colors.copy(), len(queue)
            if meter.paused:
                break
        if len(queue) <= fewest:
            best, fewest = colors.copy(), len(queue)
        return best, fewest
