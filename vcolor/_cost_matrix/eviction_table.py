"""The weighted cost matrix of a proper partial coloring, on packed rows."""

from functools import lru_cache
from typing import Any

import numpy as np

from vcolor._graph import Array
from vcolor._graph.bits import WORD_BITS, octets_of, set_bits, unpack

# Weights that grow as fast as `Eviction`'s break up the large classes of Pauli strings.
_GROWTH = 0.8
_LEAST_REGRET, _MOST_REGRET = 0.15, 9  # times a vertex's difficulty
_LARGE_CLASS = 4096  # vertices; with more, 16 bits would leave their weights no room to grow
# For a cell of `barred`: open, beside a vertex that has no other color, and not allowed.
_SURCHARGES = np.array([0, 1e20, np.inf], np.float32)


def _difficulty(evictions: Any) -> Any:
    """Of one vertex or many. The factor keeps the first few apart as integers."""
    return 2 * (1 + evictions**_GROWTH)


def _weight(evictions: int, next_best: float) -> int:
    """The geometric mean of how hard a vertex has been to place, and how hard it would be now.

    So one that has another class to go to is evicted first, as a short search would have it.
    """
    difficulty = _difficulty(evictions)
    return round(difficulty * (min(next_best / difficulty, _MOST_REGRET) + _LEAST_REGRET) ** 0.5)


@lru_cache(2048)
def _spread(weight: int, dtype: np.dtype) -> Array:
    """(256, 8): for each byte of a row, what it adds to its eight cells."""
    return unpack(np.arange(256, dtype=np.uint64)[:, None], 8) * dtype.type(weight)


class EvictionTable:
    """`costs` (k, n) is c(i, mu) with each placed neighbor counted by its weight.

    The graph's packed `rows` are passed to each method, so that a pickle does not hold them.
    Color k stands for a waiting vertex. A cell may wrap only if its class outweighs `_most`, and
    then all are counted afresh before any is read.
    """

    def __init__(
        self, rows: Array, colors: Array, k: int, evictions: Array, allowed: Array | None
    ) -> None:
        n = len(rows)
        self.k, self.colors, self.evictions = k, colors, evictions
        placed = np.flatnonzero(colors < k)
        self.waiting = np.flatnonzero(colors == k).tolist()
        self._left: dict[int, int] = {}  # the class that each evicted vertex last left
        self._classes = np.zeros((k, rows.shape[1]), np.uint64)
        set_bits(self._classes, colors[placed], placed)
        is_narrow = np.bincount(colors[placed]).max(initial=n // k) <= _LARGE_CLASS
        self.costs = np.zeros((k, WORD_BITS * rows.shape[1]), np.uint16 if is_narrow else np.uint32)
        self._most = 256**self.costs.itemsize - 1
        self._barred = None
        if allowed is not None:
            self._barred = np.uint8(2) * ~allowed
            for vertex in placed[allowed.sum(0)[placed] == 1]:
                row = self._barred[colors[vertex]]
                np.maximum(row, unpack(rows[vertex], n), out=row)
        self._weigh()

    def _weigh(self) -> None:
        """Set the weights, with as many evictions forgotten as it takes to fit the cells."""
        while True:
            self._weights = _difficulty(self.evictions).astype(np.int64)
            totals = np.bincount(self.colors, self._weights, self.k + 1)[: self.k]
            if totals.max() <= self._most // 4 or not self.evictions.any():
                break
            self.evictions //= 2
        self._totals = totals.astype(np.int64).tolist()
        self.stale = list(range(self.k))  # the rows of `costs` that await `recount`

    def recount(self, rows: Array) -> int:
        """Count one stale row afresh; return the size of its class."""
        color, n = self.stale.pop(), self.costs.shape[1]
        members, row = np.flatnonzero(self.colors == color), self.costs[color]
        row[:] = 0
        weights = self._weights[members]
        for weight in np.unique(weights).tolist():
            alike = members[weights == weight]
            for start in range(0, len(alike), 32):
                flags = unpack(rows[alike[start : start + 32]], n).view(np.uint8)
                row += flags.sum(0, np.uint8) * row.dtype.type(weight)
        return len(members)

    def step(self, rows: Array, noise: Array, most: int) -> int:
        """Put up to `most` waiting vertices in, one into a class; return how many."""
        # Vertices that left a class together choose in turn, so that one can follow another.
        leaders: dict[int, int] = {}
        for vertex in (front := self.waiting[:most]):
            leaders.setdefault(self._left.get(vertex, ~vertex), vertex)
        batch = list(leaders.values())
        costs = self.costs.take(batch, 1).T * noise[: len(batch) * self.k].reshape(-1, self.k)
        if self._barred is not None:
            costs += _SURCHARGES.take(self._barred.take(batch, 1).T)
        wanted = costs.argmin(1)
        costs[np.arange(len(batch)), wanted] = np.inf
        weights, evictions, colors = self._weights.data, self.evictions.data, self.colors.data
        claims: dict[int, int] = {}  # by color
        for vertex, color, other in zip(batch, wanted.tolist(), costs.min(1).tolist(), strict=True):
            if claims.setdefault(color, vertex) == vertex:
                colors[vertex] = color
                weights[vertex] = min(_weight(evictions[vertex], other), self._most)
        self.waiting[:most] = [vertex for vertex in front if colors[vertex] == self.k]
        targets = list(claims)
        clashes = rows.take(list(claims.values()), 0)
        clashes &= self._classes.take(targets, 0)
        places = (clashes.ravel() != 0).nonzero()[0]

        octets, width, table, totals = octets_of(rows), rows.shape[1], self.costs, self._totals
        words = self._classes.ravel().data
        change = np.empty((octets.shape[1], 8), dtype := table.dtype)
        table = table.reshape(self.k, -1, 8)
        for color, vertex in claims.items():
            words[color * width + (vertex >> 6)] |= 1 << (vertex & 63)
            totals[color] += (weight := weights[vertex])
            row = table[color]
            row += _spread(weight, dtype).take(octets[vertex], 0, change, "wrap")
        for place, bits in zip(places.tolist(), clashes.take(places).tolist(), strict=True):
            color, word = targets[place // width], place % width
            words[color * width + word] ^= bits
            row = table[color]
            while bits:
                bit = bits.bit_length() - 1
                bits, vertex = bits ^ 1 << bit, WORD_BITS * word + bit
                totals[color] -= (weight := weights[vertex])
                row -= _spread(weight, dtype).take(octets[vertex], 0, change, "wrap")
                colors[vertex], self._left[vertex] = self.k, color
                evictions[vertex] += 1
                self.waiting.append(vertex)
        if max(map(totals.__getitem__, targets)) >= self._most:
            self._weigh()
        return len(claims)

    def drop_class(self, among: Array) -> None:
        """Empty the smallest class of those in the mask `among`, which has the last one too."""
        sizes = np.bincount(self.colors, minlength=self.k)
        color = int(np.where(among[: self.k], sizes, len(self.colors) + 1).argmin())
        self.k = last = self.k - 1
        self.waiting = np.flatnonzero(self.colors == color).tolist()
        self.colors[self.colors == last] = color
        self.colors[self.waiting] = last
        self._totals[color] = self._totals[last]
        for table in (self.costs, self._classes, self._barred):
            if table is not None:
                table[color] = table[last]
        self.costs, self._classes = self.costs[:last], self._classes[:last]
        self._barred = None if self._barred is None else self._barred[:last]
