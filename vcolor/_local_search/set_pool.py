"""Independent sets that compete to become color classes, judged together by prices.

Taking the heaviest set each time would leave vertices that no good set covers. The prices of a
fractional cover favor those vertices, both in the choice of a class and in the search for sets.
"""

import numpy as np
from scipy.sparse import csr_array, vstack

from vcolor._constructions.recoloring import UNASSIGNED
from vcolor._graph import Array
from vcolor._local_search.prices import pricing_work, smoothed_cover
from vcolor._scheduler import Meter


class Tuning:
    """At an *effort* of 1, a search finds most of the best sets. `sets_per_vertex`, `depth` and
    `steps` are multiplied by it."""

    sets_per_vertex, most_sets = 7, 28  # those with the highest total price are kept
    intakes = 3  # searches that it takes to fill the pool
    sharpness = 12  # for each vertex; a sharper program counts on sets that will not fit together
    # A set may have so many vertices less than the best. In a poor pool, lighter ones only mislead.
    depth, most_depth = 2, 3
    steps, most_steps = 48, 96  # of pricing before a choice, and half as many after a search
    settled_share = 1 / 80  # of the vertices; after a smaller class, fewer steps will do
    most_drawn_from = 2000  # sets, for `packings`
    chance = 0.45  # at 1 those are drawn by their shares, and at 0 all members get the same


class SetPool:
    """A vertex's price is its worth times its markup, so that prices follow the worth."""

    _markups: Array | None = None

    def __init__(self, n: int, n_searched: int, effort: float) -> None:
        self._sets = csr_array((0, n), dtype=np.float32)
        self._room = 1 + int(n_searched * min(Tuning.sets_per_vertex * effort, Tuning.most_sets))
        self._depth = min(Tuning.depth * effort, Tuning.most_depth)
        self._steps = min(Tuning.steps * effort, Tuning.most_steps)
        self.intake = 1 + self._room // Tuning.intakes  # the sets that it wants of one search

    def __len__(self) -> int:
        return self._sets.shape[0]

    @property
    def is_priced(self) -> bool:
        return self._markups is not None

    @property
    def largest_size(self) -> int:
        return int(np.diff(self._sets.indptr).max())

    def prices(self, worth: Array) -> Array:
        return worth if self._markups is None else worth * self._markups

    def work_of_choices(self, n: int, rest: int, classes_per_vertex: float) -> float:
        """About that of pricing on the way from n vertices down to `rest`."""
        classes, sets = max(n - rest, 0) * classes_per_vertex, self._room // 2
        solves = min(classes, np.log(max(n / rest, 1)) / Tuning.settled_share)
        step = pricing_work(sets, n, sets / classes_per_vertex)
        return solves * self._steps * step + classes * (200 + 3 * step)

    def add(self, padded: Array, worth: Array, rng: np.random.Generator, meter: Meter) -> None:
        """Each row of `padded` is a set, with n in its empty places."""
        n = len(worth)
        starts = np.append(0, (padded < n).sum(1).cumsum()).astype(np.int32)
        members = padded[padded < n].astype(np.int32)
        new = csr_array((np.ones(len(members), np.float32), members, starts), (len(padded), n))
        sets = vstack([self._sets, new], "csr")
        distinct = np.unique(sets @ rng.integers(2**40, size=n), return_index=True)[1]
        dearest = np.argsort(-(sets @ self.prices(worth))[distinct], kind="stable")
        self._sets = sets[distinct[dearest[: self._room]]]
        meter.charge(300 + 0.01 * n + 0.2 * sets.shape[0] + 0.01 * sets.nnz)
        if len(self) > 1:
            self._shares(worth, self._steps / 2, meter)

    def choose(self, worth: Array, n_left: int, meter: Meter) -> Array:
        """The members of the set with the largest share of a cover."""
        sets, best = self._sets, 0
        if len(self) > 1:
            change = min(self.largest_size / n_left / Tuning.settled_share, 1)
            best = int(self._shares(worth, change * self._steps, meter).argmax())
        return sets.indices[sets.indptr[best] : sets.indptr[best + 1]]

    def packings(
        self, size: int, k: int, worth: Array, rng: np.random.Generator, meter: Meter
    ) -> Array:
        """(size, n): up to k disjoint sets as the classes of each member, drawn by their shares."""
        shares, members = self._shares(worth, self._steps / 2, meter), np.arange(size)
        likely = np.argsort(-shares, kind="stable")[: Tuning.most_drawn_from]
        sets, colors = self._sets[likely], np.full((size, len(worth)), UNASSIGNED)
        odds = shares[likely, None] / rng.exponential(size=(len(likely), size)) ** Tuning.chance
        for color in range(k):
            best = odds.argmax(0)
            taken = sets[best].toarray() * (odds[best, members] > 0)[:, None]
            if meter.over or not taken.any():
                break
            colors[taken > 0] = color
            odds[sets @ taken.T > 0] = 0
            meter.charge(150 + 0.004 * odds.size + 0.0003 * size * sets.nnz)
        return colors

    def drop_those_with(self, gone: Array, meter: Meter) -> None:
        meter.charge(150 + 0.005 * self._sets.nnz)
        self._sets = self._sets[self._sets @ gone == 0]

    def _shares(self, worth: Array, steps: float, meter: Meter) -> Array:
        """Each set's share of a cover, after `steps` more steps on the markups.

        A vertex that no set covers is charged as if for a class lighter than the best.
        """
        sets, steps = self._sets, 1 if meter.over else 1 + int(steps)
        top = (sets @ worth).max()
        light = max(top - self._depth, top / 2)
        prices = self.prices(worth) if self.is_priced else worth / top
        shares, prices = smoothed_cover(
            sets, prices, worth / light, Tuning.sharpness * light, steps
        )
        self._markups = prices / worth
        meter.charge((steps + 2) * pricing_work(len(self), len(worth), sets.nnz))
        return shares
