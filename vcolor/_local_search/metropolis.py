"""Annealing for dense problems: test all moves against noise at once, then apply the few that pass.

Independent sets are tiny here, but when it is cold, few vertices want to move. Most of those are
free to go anywhere and would flicker for nothing, so a vertex that moves often is woken less often.
"""

from typing import NamedTuple

import numpy as np

from vcolor._graph import Array
from vcolor._local_search.walk import Walk
from vcolor._objective import Weights, class_indicator


class _Pace(NamedTuple):
    passes: int  # in one call of `heat`
    move_rate: float  # the moves a pass to which a restless vertex is held
    surcharge: float  # by which the price of a hard constraint rises, if a call leaves it broken


def _pace(weights: Weights) -> _Pace:
    """With nothing but hard constraints, it is their prices that drive the search."""
    return _Pace(4, 0.15, 1.05) if weights.only_hard else _Pace(32, 0.025, 1.3)


_NOISE_OFFSETS = 2**15  # noise is drawn once and read at random offsets
_RATE_GAIN = 0.3  # how fast a vertex's wakefulness follows its rate of moves
_DEAREST = 1e4  # times its first price, for a hard constraint; float32 can still add to that
_REBUILD_EVERY = 512  # calls of `heat`, so that rounding cannot pile up in the table


class Metropolis:
    """A population that can be passed over at any temperature. Its table is (P, k, n) float32.

    Each hard constraint has a price of its own, from `price` up, so that the search can cross
    forbidden ground but cannot settle there.
    """

    def __init__(self, walk: Walk, price: float):
        self._objective, self._rng, self._first_price = walk.objective, walk.rng, price
        weights, k, reach = walk.objective.weights, walk.objective.k, walk.objective.weights.reach
        size, n = walk.colors.shape
        soft, hard = weights.soft_and_hard(weights.values)
        heads, tails = np.arange(n).repeat(weights.graph.degrees), weights.graph.indices
        distances = np.abs(np.arange(-reach, reach + 1))
        self._rows = np.zeros((n, 2 * reach + 1, n), np.float32)
        self._rows[heads, :, tails] = soft[distances].T
        self._flat_rows = list(self._rows.reshape(n, -1))

        limited = hard[0].nonzero()[0]
        self._heads, self._tails = heads[limited], tails[limited].astype(np.intp)
        self._gaps = hard[:, limited].sum(0)
        self._bans = hard[:, limited][distances].T.astype(np.float32)
        self._prices = walk.learned.setdefault("prices", np.full(len(limited), price))
        self._wakefulness = walk.learned.setdefault("wakefulness", np.ones(size * n))
        self._rows[self._heads, :, self._tails] += self._bans * self._prices[:, None]

        self._table = np.empty((size, k, n), np.float32)
        self._cells = cells = self._table.ravel()
        # Bands that would run past an end belong to colors that nobody may take.
        self._bands = [
            cells[max(row - reach, 0) * n : (row + reach + 1) * n] for row in range(size * k)
        ]
        self._own = ((np.arange(size)[:, None] * k + walk.colors) * n + np.arange(n)).ravel()
        self._noise = walk.rng.standard_exponential(_NOISE_OFFSETS + cells.size, np.float32)
        self._calls, self._pace = 0, _pace(weights)
        self._recount()

        passes, move_rate, _ = self._pace  # from which follows what a call of `heat` is charged
        per_vertex = k * 3.5e-4 + 0.005 + 1.3 * move_rate * (2.5 + (2 * reach + 1) * n * 3.5e-4)
        self.moves = passes * -(-size * n // 64)
        self.work = 90 + passes * (7 + size * n * per_vertex)

    @property
    def colors(self) -> Array:
        size, k, n = self._table.shape
        return (self._own // n % k).reshape(size, n)

    def _recount(self) -> None:
        (size, k, n), reach = self._table.shape, self._objective.weights.reach
        added = class_indicator(self.colors, k, np.float32) @ self._rows.reshape(n, -1)
        added = added.reshape(k, size, -1, n).transpose(2, 1, 0, 3)
        padded = np.zeros((size, k + 2 * reach, n), np.float32)
        for shift, layer in enumerate(added):
            padded[:, shift : shift + k] += layer
        self._table[:] = padded[:, reach : reach + k]
        if self._objective.allowed is not None:
            self._table[:, ~self._objective.allowed] = np.inf

    def sample_costs(self, count: int) -> Array:
        """c(i, mu) of the first member for about `count` vertices: (k, vertices), inf if barred."""
        return self._table[0, :, :: -(-self._objective.n // count)].astype(float)

    def heat(self, temperature: float, everyone: bool = False) -> None:
        """Make a few Metropolis passes, in each of which a vertex moves once at most."""
        (size, k, n), cells, own, rng = self._table.shape, self._cells, self._own, self._rng
        passes, move_rate, _ = self._pace
        noise = self._noise * np.float32(temperature)
        awake = 1 if everyone else self._wakefulness
        handicaps = (rng.random((passes, size * n), np.float32) >= awake) * np.float32(1e30)
        hurdles, wanted = np.empty_like(self._table), np.empty(self._table.shape, bool)
        flat_hurdles, flat_wanted = hurdles.ravel(), wanted.ravel()
        # Single elements are read faster through a memoryview than through NumPy.
        cost, own_cell, bands, rows = cells.data, own.data, self._bands, self._flat_rows
        moved_at, moved, per_member = [-1] * (size * n), [], k * n

        for turn, offset in enumerate(rng.integers(_NOISE_OFFSETS, size=passes).tolist()):
            allowances = noise[offset : offset + cells.size]
            np.subtract(cells, allowances, flat_hurdles)
            np.less(hurdles, (cells[own] - handicaps[turn]).reshape(size, 1, n), wanted)
            flat_wanted[own] = False
            candidates = flat_wanted.nonzero()[0]
            rng.shuffle(candidates)
            for cell in candidates.tolist():
                vertex = cell % n
                slot = cell // per_member * n + vertex
                left = own_cell[slot]
                if moved_at[slot] < turn and cost[cell] - cost[left] < allowances.item(cell):
                    own_cell[slot], moved_at[slot] = cell, turn
                    bands[left // n] -= rows[vertex]
                    bands[cell // n] += rows[vertex]
                    moved.append(slot)

        rates = (np.bincount(moved, minlength=size * n) + 0.5) / (move_rate * passes + 0.5)
        np.minimum(self._wakefulness * rates**-_RATE_GAIN, 1, out=self._wakefulness)
        self._surcharge_broken()
        self._calls += 1
        if self._calls % _REBUILD_EVERY == 0:
            self._recount()

    def _surcharge_broken(self) -> None:
        colors = self.colors
        too_close = np.abs(colors[:, self._heads] - colors[:, self._tails]) < self._gaps
        broken = too_close.any(0).nonzero()[0]
        broken = broken[self._prices[broken] < _DEAREST * self._first_price]
        if not len(broken):
            return
        rises = (self._pace.surcharge - 1) * self._prices[broken]
        self._prices[broken] += rises
        heads, tails = self._heads[broken], self._tails[broken]
        added = (self._bans[broken] * rises[:, None]).astype(np.float32)
        self._rows[heads, :, tails] += added
        reach = self._objective.weights.reach
        near = colors[:, heads, None] + np.arange(-reach, reach + 1)
        np.add.at(self._table, (np.arange(len(colors))[:, None, None], near, tails[:, None]), added)
