"""Weighted eviction: a search over proper colorings that leave some vertices out.

A waiting vertex takes the color whose neighbors weigh least, and those neighbors wait in turn.
A vertex grows more difficult each time that it is evicted, so the hard ones come to stay. It weighs
the geometric mean of that and of its next best color's cost: one with somewhere to go leaves first.
This is the *conflict optimizer* of the CG:SHOP 2022 challenge, and a weighted form of PartialCol.
Where it would only push a gap along a path, as in edge coloring, it flips Kempe chains too.
"""

import math
from collections import deque
from operator import length_hint

import numpy as np

from vcolor._graph import Array
from vcolor._local_search.bans import bans, without_clashes
from vcolor._local_search.class_loads import ClassLoads
from vcolor._local_search.kempe import chains_work, insert_by_chains
from vcolor._objective import Objective, Trait
from vcolor._scheduler import Meter, Task
from vcolor._searches.batch_eviction import BatchEviction
from vcolor._searches.partial import PartialSearch

_NO_LISTS: Array = np.empty(0, np.intp)


class Tuning:
    # A vertex evicted q times has the difficulty 1 + q ** growth, times the square of its degree
    # over the mean. That ratio is bounded, or a hub could never move.
    growth, degree_ratios = 1.2, (0.1, 3)
    # Bounds on the cost of its next best color. With none, it weighs as much as a fixed vertex.
    least_cost, most_cost = 1e-3, 1e36
    noise = 0.15  # in the log of each color's cost; at 0 it cycles, and at 0.35 it never settles
    noise_with_bounds = 0.03  # full classes leave so few good moves that more only undoes them
    offsets = 2**10  # noise is drawn once a turn, and read at random offsets
    block = 256  # evictions between two looks at the budget
    most_with_bounds = 300_000  # vertices; beyond that, sweeps balance the classes far sooner
    listed_entries = 2**23  # up to here, neighbors are kept as intp, which gathers fastest
    thin_degree = 2.1  # neighbors in each other color, up to which Kempe chains stay small
    least_head_start = 500  # it goes first, as the quickest on easy problems
    head_start_per_vertex, most_head_start = 40, 1_000_000  # a few evictions for each vertex


class Eviction(PartialSearch):
    """One trajectory. Color k stands for a vertex that is waiting."""

    needs = Trait.NONNEGATIVE
    _loads: ClassLoads | None = None

    def __init__(self, task: Task) -> None:
        super().__init__(task)
        work = min(Tuning.head_start_per_vertex * task.objective.n, Tuning.most_head_start)
        # An extraction that goes on from the last k is done before this search has set up.
        self.head_start = 0 if task.memory.extracted else Tuning.least_head_start + work

    @classmethod
    def suits(cls, objective: Objective) -> bool:
        """To it every edge is a ban, so it cannot take interference; nor two class bounds."""
        if objective.has(BatchEviction.needs) and BatchEviction.suits(objective):
            return False
        most_bounds = 1 if objective.n <= Tuning.most_with_bounds else 0
        are_bans = objective.has(Trait.PROPER_IS_FREE) or objective.weights.only_hard
        return are_bans and len(objective.bounds) <= most_bounds

    def start(self) -> None:
        objective = self.objective
        self._evictions = np.zeros(objective.n, np.int64)
        degrees = objective.graph.degrees
        self._crowding = np.clip(degrees / max(degrees.mean(), 1), *Tuning.degree_ratios) ** 2
        self._weight: Array = self._crowding.copy()
        self._take_over(self.task.starts[0])
        self._waiting = float(len(self._queue))  # of late
        graph, k = objective.graph, objective.k
        is_thin = k > 1 and graph.n_entries <= Tuning.thin_degree * graph.n * (k - 1)
        has_chains = is_thin and objective.has(Trait.SAME_COLOR | Trait.NO_BOUNDS)
        self._chains_due = chains_work(graph) if has_chains and not graph.is_vast else math.inf
        self._cost_per_vertex = objective.weights.typical
        self._unpaid = 3 * objective.graph.pass_work + 0.2 * objective.n  # the work of all this

    def advance(self, meter: Meter) -> None:
        objective = self.objective
        meter.charge(self._unpaid)
        self._unpaid = 0.0
        if (offered := self._far_better_offer()) is not None:
            self._take_over(offered)
            meter.charge(objective.graph.pass_work)
        if not self._queue:  # its last coloring failed a recount of the bounds
            self._take_over(objective.random_population(1, self.rng)[0])
            meter.grant(1, 1, objective.graph.pass_work)
        self._note_progress(*self._evict(meter), meter)

    def _take_over(self, colors: Array) -> None:
        """Go on from `colors`, less one end of each conflict, and keep the weights learned."""
        objective = self.objective
        self._weight[objective.n_choices == 1] = 1e18  # so that it is never evicted
        self._colors = without_clashes(objective, colors, self._weight)
        waiting = self.rng.permutation(np.flatnonzero(self._colors == objective.k))
        self._queue = deque(waiting.tolist())
        if objective.bounds:
            self._loads = ClassLoads(objective.bounds[0], self._colors, self._weight)
            removed = self._loads.clear_surplus()
            self._colors[removed] = objective.k
            self._queue.extend(removed)

    def _evict(self, meter: Meter) -> tuple[Array, int]:
        """Evict until paused; return the fullest coloring met, and how many it leaves out."""
        objective, rng = self.objective, self.rng
        weights, k = objective.weights, objective.k
        row_of = objective.graph.row if objective.graph.is_vast else None
        indptr, indices, offsets = (_NO_LISTS, _NO_LISTS, None) if row_of else bans(weights)
        if len(indices) <= Tuning.listed_entries:
            indptr, indices = weights.derived(
                "neighbor lists", lambda: (indptr.tolist(), indices.astype(np.intp))
            )
        colors, weight, queue = self._colors, self._weight, self._queue
        # Views of the same memory, which are far quicker for single elements.
        color_of, evictions = colors.data, self._evictions.data
        barred, crowding = objective.barred_colors, self._crowding.data
        least, most, sqrt = Tuning.least_cost, Tuning.most_cost, math.sqrt
        n_bans = objective.graph.n_entries + objective.n**2 / 4 if row_of else len(indices)
        work = 3.3 + (2 + 0.006 * n_bans / objective.n) * objective.graph.miss_factor
        work += 0.001 * k
        best, fewest = colors.copy(), len(queue)
        bincount, loads, growth, copy_below = np.bincount, self._loads, Tuning.growth, Tuning.block
        spread = Tuning.noise_with_bounds if loads else Tuning.noise
        noise = rng.lognormal(0, spread, Tuning.offsets + k)
        work += (16 + 0.1 * k) * objective.graph.miss_factor if loads else 0

        self._insert_by_chains(meter)
        while queue and self._chains_due > 0 and (block := meter.grant(Tuning.block, 1, work)):
            draws = iter(rng.integers(Tuning.offsets, size=block).tolist())
            for draw in draws:
                vertex = queue.popleft()
                if row_of:
                    neighbors = row_of(vertex)
                else:
                    first, last = indptr[vertex], indptr[vertex + 1]
                    neighbors = indices[first:last]
                taken = colors[neighbors]
                if offsets is not None:
                    taken += offsets[first:last]
                costs: Array = bincount(taken, weight[neighbors], k + 1)[:k]
                if vertex in barred:
                    costs = costs + barred[vertex]
                if loads:
                    costs = costs + loads.surcharges(vertex, neighbors, taken)
                costs = costs * noise[draw : draw + k]
                color_of[vertex] = color = int(costs.argmin())
                leaving = neighbors[taken == color].tolist() if costs.item(color) else []
                costs[color] = most  # so that the next best is the cheapest
                difficulty = crowding[vertex] * (1 + evictions[vertex] ** growth)
                weight[vertex] = sqrt(difficulty * (costs.item(costs.argmin()) + least))
                if loads:
                    leaving = loads.add(vertex, color, leaving)
                if leaving:
                    for evicted in leaving:
                        color_of[evicted] = k
                        evictions[evicted] += 1
                        queue.append(evicted)
                elif not queue:
                    meter.refund(length_hint(draws), work)
                    break
                elif len(queue) < fewest and len(queue) < copy_below:
                    best, fewest = colors.copy(), len(queue)
            self._chains_due -= block * work
            if meter.paused:
                break
        if len(queue) <= fewest:
            best, fewest = colors.copy(), len(queue)
        return best, fewest

    def _insert_by_chains(self, meter: Meter) -> None:
        """For as long as that gains. Then the evictions have as much work as the last try took."""
        queue, k, work = self._queue, self.objective.k, chains_work(self.objective.graph)
        while queue and self._chains_due <= 0 and meter.grant(1, 1, work):
            first = np.array([queue.popleft() for _ in range(min(len(queue), Tuning.block))])
            insert_by_chains(self.objective, self._colors, first, self.rng)
            queue.extend(left := first[self._colors[first] == k].tolist())
            self._chains_due = work if len(left) == len(first) else 0
            if meter.paused:
                return
