"""Weighted eviction: a search over proper colorings that leave some vertices out.

A waiting vertex takes the color whose neighbors weigh least, and those neighbors wait in turn.
A vertex grows heavier each time that it is evicted, so the hard ones come to be placed first.
"""

from __future__ import annotations

from collections import deque
from operator import length_hint

import numpy as np

from vcolor._costs.model import CostModel
from vcolor._costs.weights import Array
from vcolor._search.seating import Seating
from vcolor._search.walk import Meter

_GROWTH = 1.2  # a vertex evicted q times weighs 1 + q ** _GROWTH
_JITTER = 0.1  # and a little more at random, which breaks ties
_BLOCK = 256
_MOST_TO_SEAT = 20_000  # vertices; beyond that, sweeps balance the classes far sooner
_LISTED_ENTRIES = 2**23  # up to here, neighbors are kept as intp, which gathers fastest


def can_evict(model: CostModel) -> bool:
    seats = not model.bounds or (len(model.bounds) == 1 and model.n <= _MOST_TO_SEAT)
    return seats and not (model.weights.signed or model.weights.reach)


class Eviction:
    """One trajectory. Color k stands for a vertex that is waiting."""

    def __init__(self, model: CostModel, colors: Array, rng: np.random.Generator) -> None:
        self._evictions = np.zeros(model.n, np.int64)
        self._heft = 1 + _JITTER * rng.random(model.n)
        self.start_from(model, colors, rng)

    def start_from(self, model: CostModel, colors: Array, rng: np.random.Generator) -> None:
        """Take over `colors`, less one end of each conflict, and keep the weights learned."""
        self._colors = np.array(colors, np.intp)
        ends = model.weights.conflicts(colors)
        if model.allowed is not None:
            self._heft[model.allowed.sum(0) == 1] = 1e18
        lighter = np.where(self._heft[ends[0]] < self._heft[ends[1]], *ends)
        waiting = rng.permutation(np.unique(lighter))
        self._colors[waiting] = model.k
        self._queue = deque(waiting.tolist())
        self._seating = Seating(model.bounds[0], self._colors, self._heft) if model.bounds else None
        if self._seating:
            unseated = self._seating.clear_surplus()
            self._colors[unseated] = model.k
            self._queue.extend(unseated)

    @property
    def waiting(self) -> int:
        return len(self._queue)

    def run(self, model: CostModel, rng: np.random.Generator, meter: Meter) -> tuple[Array, int]:
        """Evict until paused; return the fullest coloring met, and how many it leaves out."""
        weights, k = model.weights, model.k
        indptr, indices = weights.indptr, weights.indices
        if len(indices) <= _LISTED_ENTRIES:
            indptr, indices = weights.derived(
                "neighbor lists", lambda: (indptr.tolist(), indices.astype(np.intp))
            )
        colors, heft, evictions, queue = self._colors, self._heft, self._evictions, self._queue
        barred = None if model.allowed is None else np.where(model.allowed.T, 0, np.inf)
        work = 3 + 0.005 * len(indices) / max(model.n, 1) + 0.001 * k + 2 * (model.n > 10**5)
        best, fewest = colors.copy(), len(queue)
        bincount, seating = np.bincount, self._seating
        work += 14 if seating else 0

        while queue and (block := meter.grant(_BLOCK, 1, work)):
            jitters = iter((1 + _JITTER * rng.random(block)).tolist())
            for jitter in jitters:
                vertex = queue.popleft()
                neighbors = indices[indptr[vertex] : indptr[vertex + 1]]
                taken = colors[neighbors]
                costs = bincount(taken, heft[neighbors], k + 1)[:k]
                if barred is not None:
                    costs = costs + barred[vertex]
                if seating:
                    costs = costs + seating.surcharges(vertex, neighbors, taken)
                colors[vertex] = color = costs.argmin()
                leaving = neighbors[taken == color].tolist() if costs[color] else []
                if seating:
                    leaving = seating.seat(vertex, int(color), leaving)
                if leaving:
                    for evicted in leaving:
                        colors[evicted] = k
                        evictions[evicted] = count = evictions.item(evicted) + 1
                        heft[evicted] = jitter + count**_GROWTH
                        queue.append(evicted)
                elif not queue:
                    meter.refund(length_hint(jitters), work)
                    break
                elif len(queue) < fewest and len(queue) < _BLOCK:
                    best, fewest = colors.copy(), len(queue)
            if meter.paused:
                break
        if len(queue) <= fewest:
            best, fewest = colors.copy(), len(queue)
        return best, fewest
