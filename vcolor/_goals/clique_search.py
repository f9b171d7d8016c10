"""When to look for a larger clique, and for how long."""

import math

import numpy as np

from vcolor._bounds.clique import clique_work, large_clique
from vcolor._bounds.clique_swaps import swapped_clique
from vcolor._objective.weights import Array, Weights
from vcolor._reductions.domination import folding_of
from vcolor._scheduler.budget import Budget


class Tuning:
    # Of `clique_work`, for greedy growth and for swaps: in the first round, which holds up the
    # greedy colorings, in the second, and from then on.
    efforts = ((1 / 8, 0), (3 / 8, 1 / 4), (1 / 4, 1))
    most_swap_work = 50_000  # as it keeps to one region of a large graph
    near = 0.9  # of the colors: such a clique may yet meet them, and is worth more work
    near_share, far_share = 1 / 8, 1 / 32
    near_patience, far_patience = 32, 4  # rounds without a gain
    fewest_for_swaps = (
        64  # vertices; on fewer, greedy growth seldom misses and backtracking is quick
    )


class CliqueRounds:
    """Greedy growth, and after the first round a tabu search from what that finds."""

    due = 0.0  # the budget's work at which the next round is

    def __init__(self, weights: Weights, budget: Budget, rng: np.random.Generator) -> None:
        self._weights, self._budget, self._rng = weights, budget, rng
        self._pattern, self._vertices = weights.pattern, np.arange(weights.n)
        self.best: Array = np.empty(0, np.intp)
        self._rounds = self._idle = 0

    def play(self, colors: int) -> Array:
        """One round, given a coloring with so many colors. Returns the clique that it found."""
        if self._rounds == 1:
            self._leave_out_dominated()
        pattern, unit = self._pattern, clique_work(self._pattern)
        effort, swap_effort = Tuning.efforts[min(self._rounds, 2)]
        clique, work = large_clique(pattern, self._rng, effort=effort, target=colors), effort * unit
        is_small = pattern.shape[0] < Tuning.fewest_for_swaps
        if swap_effort and len(clique) < colors and not is_small:
            swaps = min(swap_effort * unit, Tuning.most_swap_work)
            clique, work = swapped_clique(pattern, clique, self._rng, swaps, colors), work + swaps
        self._budget.charge(work)
        clique = self._vertices[clique]
        self._idle = 0 if len(clique) > len(self.best) else self._idle + 1
        self.best = max(self.best, clique, key=len)

        near = len(self.best) + 1 >= Tuning.near * colors
        share = Tuning.near_share if near else Tuning.far_share
        gives_up = self._idle >= (Tuning.near_patience if near else Tuning.far_patience)
        gives_up |= is_small and self._rounds > 0
        wait = math.inf if gives_up else max(work, unit) / share if self._rounds else unit
        self.due, self._rounds = self._budget.work + wait, self._rounds + 1
        return clique

    def _leave_out_dominated(self) -> None:
        """Some largest clique has none of them, and they lead a search astray."""
        core = folding_of(self._weights, np.zeros(self._weights.n, bool)).core
        if len(core) < self._weights.n:
            self._vertices, self._pattern = core, self._weights.among(core).pattern
            self._budget.charge(200 + 10 * self._weights.recount_work)
