"""Weighted eviction, as in `_searches/eviction.py`, for colorings that no one graph describes.

The colored vertices always obey the rules. A waiting vertex takes the color for which the others
that must leave weigh least, and a vertex grows heavier each time that it leaves.
"""

from abc import ABC, abstractmethod
from collections import deque

import numpy as np

from vcolor._graph import Adjacency, Array, descending
from vcolor._graph.limits import MAX_WORK_BYTES
from vcolor._scheduler import Meter


class Tuning:
    degree_power = 1.5  # of a vertex's first weight: a hub that leaves is hard to place again
    growth = 1.2  # after q evictions, it weighs 1 + q ** growth times that
    noise = 0.15  # in the log of each color's cost
    least_cost = 1e-3  # added to each, so that the noise also chooses among the free colors
    offsets = 2**10  # noise is drawn once a turn, and read at random offsets
    turn_work = 5000


def size_ranks(colors: Array) -> Array:
    """The same classes, numbered from the largest."""
    return descending(np.bincount(colors)).argsort()[colors]


def within(colors: Array, k: int) -> Array:
    """The largest k classes, from 0. The vertices of the others get k."""
    return np.minimum(size_ranks(colors), k)


class Eviction(ABC):
    work_per_entry: float  # of the set-up

    def __init__(self, graph: Adjacency, colors: Array, rng: np.random.Generator) -> None:
        """`colors` obey the rules, and are taken over. The highest, k, stands for waiting."""
        self._graph, self._rng = graph, rng
        self.colors, self._k = colors, int(colors.max())
        self._queue = deque(rng.permutation(np.flatnonzero(colors == self._k)).tolist())
        self._first_weights = graph.degrees**Tuning.degree_power
        self._weights, self._evictions = self._first_weights.copy(), [0] * graph.n
        self._fewest_waiting, self.moves_in_vain = self.n_waiting, 0  # since it was that low

    @classmethod
    def is_worth_starting(cls, graph: Adjacency, k: int, meter: Meter) -> bool:
        """Whether there is memory and time to set it up. If so, that is charged."""
        work = 200 + cls.work_per_entry * graph.n_entries + 0.003 * k * graph.n
        if 8 * k * graph.n > MAX_WORK_BYTES // 4 or not meter.affords(2 * work):
            return False
        meter.charge_as_moves(work)
        return True

    @property
    def n_waiting(self) -> int:
        return len(self._queue)

    def advance(self, meter: Meter) -> None:
        k, queue, work = self._k, self._queue, 0.0
        noise = self._rng.lognormal(0, Tuning.noise, Tuning.offsets + k)
        for offset in self._rng.integers(Tuning.offsets, size=Tuning.offsets).tolist():
            if not queue or work > Tuning.turn_work:
                break
            work += self._place(queue.popleft(), noise[offset : offset + k])
            self.moves_in_vain = (self.moves_in_vain + 1) * (len(queue) >= self._fewest_waiting)
            self._fewest_waiting = min(self._fewest_waiting, len(queue))
        meter.charge_as_moves(50 + work)

    @abstractmethod
    def _place(self, vertex: int, noise: Array) -> float:
        """Give it a color, and `_evict` those in its way. Returns the work."""

    @abstractmethod
    def _uncolor(self, vertex: int) -> None: ...

    def _evict(self, vertex: int) -> None:
        self._uncolor(vertex)
        self._evictions[vertex] = count = self._evictions[vertex] + 1
        self._weights[vertex] = self._first_weights[vertex] * (1 + count**Tuning.growth)
        self._queue.append(vertex)
