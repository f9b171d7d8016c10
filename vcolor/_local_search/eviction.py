"""Weighted eviction: a search over proper colorings that leave some vertices out.

A waiting vertex takes the color whose neighbors weigh least, and those neighbors wait in turn.
A vertex grows heavier each time that it is evicted, so the hard ones come to be placed first.
"""

from __future__ import annotations

from collections import deque
from operator import length_hint

import numpy as np

from vcolor._costs.model import CostModel
from vcolor._costs.weights import Array, Weights
from vcolor._graph.neighborhoods import row_positions
from vcolor._local_search.class_loads import Seating
from vcolor._local_search.walk import Meter

_GROWTH = 1.2  # a vertex evicted q times weighs 1 + q ** _GROWTH
_JITTER = 0.1  # and a little more at random, which breaks ties
_BLOCK = 256
_MOST_TO_SEAT = 300_000  # vertices; beyond that, sweeps balance the classes far sooner
_LISTED_ENTRIES = 2**23  # up to here, neighbors are kept as intp, which gathers fastest


def can_evict(model: CostModel) -> bool:
    seats = not model.bounds or (len(model.bounds) == 1 and model.n <= _MOST_TO_SEAT)
    weights = model.weights
    return seats and not weights.signed and (weights.only_hard or not weights.reach)


def _bans(weights: Weights) -> tuple[Array, Array, Array | None]:
    """Per vertex, as CSR, the neighbors whose colors it may not take, once shifted by an offset.

    With separations, a neighbor is listed once for each offset. The color of a waiting one then
    falls in the margin of the spectrum, or past it.
    """
    if not weights.reach:
        return weights.indptr, weights.indices, None

    def build() -> tuple[Array, Array, Array]:
        offsets = np.arange(-weights.reach, weights.reach + 1)
        entries, shifts = weights.values[np.abs(offsets)].T.nonzero()
        return entries.searchsorted(weights.indptr), weights.indices[entries], offsets[shifts]

    return weights.derived("bans", build)


def _banned(weights: Weights, colors: Array, vertices: Array) -> tuple[Array, Array, Array]:
    """For each ban on `vertices`: the vertex's place among them, the neighbor, and the color."""
    indptr, neighbors, offsets = _bans(weights)
    lengths = (indptr[vertices + 1] - indptr[vertices]).astype(np.intp)
    entries = row_positions(indptr[vertices + 1], lengths)
    banned = colors[neighbors[entries]] + (0 if offsets is None else offsets[entries])
    return np.arange(len(vertices)).repeat(lengths), neighbors[entries], banned


def _clashes(weights: Weights, colors: Array) -> tuple[Array, Array]:
    if not weights.reach:
        return weights.conflicts(colors)
    vertices, neighbors, banned = _banned(weights, colors, np.arange(weights.n))
    clashing = (banned == colors[vertices]) & (vertices < neighbors)
    return vertices[clashing], neighbors[clashing]


def completed(model: CostModel, colors: Array) -> Array:
    """One coloring, in which each waiting vertex takes the color that fewest neighbors ban."""
    colors, k = colors.copy(), model.k
    waiting = (colors == k).nonzero()[0]
    rows, _, banned = _banned(model.weights, colors, waiting)
    cells = rows * (k + 1) + np.minimum(banned, k)
    counts = np.bincount(cells, minlength=len(waiting) * (k + 1)).reshape(-1, k + 1)[:, :k]
    if model.allowed is not None:
        counts = np.where(model.allowed.T[waiting], counts, model.n)
    colors[waiting] = counts.argmin(1)
    return colors


class Eviction:
    """One trajectory. Color k stands for a vertex that is waiting."""

    def __init__(self, model: CostModel, colors: Array, rng: np.random.Generator) -> None:
        self._evictions = np.zeros(model.n, np.int64)
        self._heft = 1 + _JITTER * rng.random(model.n)
        self.start_from(model, colors, rng)

    def start_from(self, model: CostModel, colors: Array, rng: np.random.Generator) -> None:
        """Take over `colors`, less one end of each conflict, and keep the weights learned."""
        self._colors = np.array(colors, np.intp)
        ends = _clashes(model.weights, colors)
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
        indptr, indices, offsets = _bans(weights)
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
                first, last = indptr[vertex], indptr[vertex + 1]
                neighbors = indices[first:last]
                taken = colors[neighbors]
                if offsets is not None:
                    taken += offsets[first:last]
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
