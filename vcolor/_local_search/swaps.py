"""Heavy independent sets, and so cliques, by a tabu search of many walkers in lockstep.

Each step, a walker takes in the vertex with the fewest neighbors in its set, and lets one such
neighbor go, which may not come back for a while. If there are more, it only lets one go.
"""

from collections import deque
from typing import NamedTuple

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from vcolor._graph import Adjacency, Array
from vcolor._graph.traversal import dense_part
from vcolor._scheduler import Meter

WALKERS = 128  # share the fixed cost of each NumPy call, and still fit the cache
_MOVES_PER_STEP = WALKERS // 8  # for `max_moves`, as a swap is so much quicker than a move
_TENURE = 4
_UNIT = 8  # what a neighbor counts in the table; noise below it breaks the ties
_BIAS = 1.4  # of that noise's spread, for each standard deviation of a vertex's weight
_OFFSETS = 64  # noise is drawn once and read at random offsets
_BLOCK = 64  # steps whose sets are logged before the lighter ones are dropped
_MOST_FOR_CLIQUES = 1024  # vertices
_FIRST_WIDTH, _WIDEST_FOR_BYTES = 16, 30  # places for a set; 30 * _UNIT and noise fit a byte


class Sets(NamedTuple):
    """Sets of vertices, each padded with the number of vertices n."""

    members: Array  # (sets, width)
    weights: Array


def step_work(n: int) -> float:
    return 30 + WALKERS * (0.1 + 0.00025 * n)


def _joined(first: Array, second: Array, n: int) -> Array:
    """The rows of two arrays of sets, padded to one width."""
    both = np.full((len(first) + len(second), max(first.shape[1], second.shape[1])), n)
    both[: len(first), : first.shape[1]], both[len(first) :, : second.shape[1]] = first, second
    return both


class SwapSearch:
    """Vertex n is a dummy with no neighbors, which stands for an empty place and for no move.

    `_table` (walkers, n + 1) holds `_UNIT` times each vertex's neighbors in the set. Adding half
    the dtype's range marks a member or a banned vertex, as it marks the dummy for good. That cannot
    wrap, since a banned vertex has gained at most one neighbor for each step of its ban.
    """

    def __init__(self, adjacency: Array, weights: Array, rng: np.random.Generator) -> None:
        self._n = n = len(adjacency)
        self._rng, self._weights = rng, np.append(weights, 0)
        self._adjacency = np.zeros((n + 1, n + 1), np.uint8)
        self._adjacency[:n, :n] = adjacency
        # How much a vertex wants each one's place: a neighbor's most, and then an empty one.
        self._wants = self._adjacency + self._adjacency
        self._wants[:, n] = 1
        # Each row is the last one shifted, which spares drawing them all.
        draws = rng.standard_normal(WALKERS + _OFFSETS + n, np.float32) * np.float32(_UNIT / 5.6)
        bias = np.append(_BIAS * (weights - weights.mean()) / (weights.std() + 1e-9), 0)
        noise = sliding_window_view(draws, n + 1) + (_UNIT * (0.6 - bias / 5.6)).astype(np.float32)
        self._noise = np.clip(noise, 0, _UNIT - 1, noise).astype(np.uint8)
        self._sets = np.full((WALKERS, _FIRST_WIDTH), n)
        self._sets[:, 0] = rng.integers(n, size=WALKERS)
        self._count_afresh(np.uint8)

    def start_from(self, members: Array) -> None:
        """Each walker keeps another share of this independent set, from none of it to all."""
        self._sets = self._rng.permuted(np.tile(members, (WALKERS, 1)), axis=1)
        kept = np.linspace(0, len(members), WALKERS)
        self._sets[np.arange(len(members)) >= kept[:, None]] = self._n
        self._widen(len(members) + _FIRST_WIDTH)
        self._count_afresh(self._table.dtype.type)

    def _count_afresh(self, dtype: type[np.unsignedinteger]) -> None:
        self._mark = np.array(np.iinfo(dtype).max // 2 + 1, dtype)
        self._rows = self._adjacency * dtype(_UNIT)
        np.fill_diagonal(self._rows[: self._n], self._mark)
        self._table = np.zeros((WALKERS, self._n + 1), dtype)
        for place in self._sets.T[(self._sets < self._n).any(0)]:
            self._table += self._rows[place]
        self._table[:, self._n] = self._mark
        self._noise = self._noise.astype(dtype, copy=False)
        self._bans = deque([np.empty(0, np.intp)] * _TENURE)

    def run(self, steps: int, keep: int, meter: Meter) -> Sets:
        """The heaviest distinct sets that the walkers meet in `steps` more steps, up to `keep`."""
        found = Sets(np.empty((0, 1), np.intp), np.empty(0))
        for done in range(0, steps, _BLOCK):
            block = meter.grant(min(_BLOCK, steps - done), _MOVES_PER_STEP, step_work(self._n))
            if not block:
                break
            least = found.weights[-1] if len(found.weights) == keep else -np.inf
            members, weights = self._block(block)
            good = np.flatnonzero(weights > least)
            if len(good) > 2 * keep:
                good = good[np.argpartition(weights[good], -2 * keep)[-2 * keep :]]
            members = _joined(found.members, members[good], self._n)
            found = self._heaviest(members, np.append(found.weights, weights[good]), keep)
            if (self._sets < self._n).all(1).any():
                width = self._sets.shape[1]
                self._widen(width + 6 if width + 6 <= _WIDEST_FOR_BYTES else 2 * width)
        return found

    def _heaviest(self, members: Array, weights: Array, keep: int) -> Sets:
        """A sum of a polynomial of the members tells sets apart; a rare clash only loses one."""
        marks = (members - self._n) ** 2
        order = np.argsort(keys := (marks * (marks + 1_000_003) * (members + 7)).sum(1))
        order = order[np.diff(keys[order], prepend=-1) != 0]
        order = order[np.argsort(-weights[order], kind="stable")[:keep]]
        return Sets(members[order], weights[order])

    def _widen(self, width: int) -> None:
        added = width - self._sets.shape[1]
        self._sets = np.pad(self._sets, ((0, 0), (0, added)), constant_values=self._n)
        if width > _WIDEST_FOR_BYTES:
            self._count_afresh(np.uint16 if width * _UNIT < 2**15 else np.uint32)

    def _block(self, steps: int) -> Sets:
        n, sets, table, rows, mark = self._n, self._sets, self._table, self._rows, self._mark
        places, cells, scratch = sets.ravel(), table.ravel(), np.empty_like(table)
        first_cells, first_places = np.arange(WALKERS) * (n + 1), np.arange(WALKERS) * sets.shape[1]
        wants, bans, two_neighbors = self._wants.ravel(), self._bans, mark.dtype.type(2 * _UNIT)
        log, moved = np.empty((steps, *sets.shape), np.int32), np.empty((2, steps, WALKERS), int)
        first_weights = self._weights.take(sets).sum(1)

        for step, offset in enumerate(self._rng.integers(_OFFSETS, size=steps).tolist()):
            entering = np.add(table, self._noise[offset : offset + WALKERS], scratch).argmin(1)
            place = wants.take(sets + (entering * (n + 1))[:, None], None, None, "wrap").argmax(1)
            place += first_places
            leaving = places.take(place)
            entering[cells.take(entering + first_cells) >= two_neighbors] = n
            places[place] = entering
            table += rows.take(entering, 0, scratch, "wrap")
            table -= rows.take(leaving, 0, scratch, "wrap")
            bans.append((leaving + first_cells)[leaving < n])
            cells[bans[-1]] += mark
            cells[bans.popleft()] -= mark
            log[step], moved[0, step], moved[1, step] = sets, entering, leaving

        weights = first_weights + np.subtract(*self._weights.take(moved)).cumsum(0)
        return Sets(log.reshape(steps * WALKERS, -1), weights.ravel())


def swapped_clique(graph: Adjacency, clique: Array, rng: np.random.Generator, work: float) -> Array:
    """The largest clique met within about `work`, from `clique` on and near it."""
    near = np.arange(graph.n)
    if len(clique) >= _MOST_FOR_CLIQUES:
        return clique
    if graph.n > _MOST_FOR_CLIQUES:
        near = dense_part(graph, clique, min(_MOST_FOR_CLIQUES, 16 * len(clique)))
    misses = ~graph.among(near).block() & ~np.eye(len(near), dtype=bool)
    search = SwapSearch(misses, np.ones(len(near)), rng)
    search.start_from(near.searchsorted(clique))
    steps = work / (2 * step_work(len(near)) + 2 * len(clique))
    members = search.run(max(int(steps), len(clique) // 2, 16), 1, Meter()).members[0]
    members = members[members < len(near)]
    assert not misses[members][:, members].any()  # claims of optimality rest on it
    return near[members]
