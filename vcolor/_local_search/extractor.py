"""Taking heavy independent sets out of a graph as color classes, after Wu and Hao (2012)."""

import numpy as np

from vcolor._constructions.recoloring import UNASSIGNED
from vcolor._graph import Adjacency, Array
from vcolor._graph.bits import count_neighbors, pack, unpack
from vcolor._local_search.set_pool import SetPool
from vcolor._local_search.swaps import SwapSearch, step_work
from vcolor._scheduler import Meter


class Tuning:
    degree_worth = 1.7  # see `_worth`
    steps_per_member, steps_per_vertex, most_steps = 75, 0.75, 750  # more find few better sets
    first_searches = 4  # at the full effort; they fill the pool, and many of their sets last
    # Between two searches, so many classes or this share of the vertices, whichever is more.
    classes_per_search, share_per_search = 4, 0.04
    # Beyond so many vertices, a class gets its first members greedily. On a denser graph the limit
    # is higher, so that such a member leaves as many candidates as at a density of one half.
    most_searched, most_growth = 1100, 4
    sampled, fewest_sampled = 256, 16  # candidates for each such member
    # With another rest or less effort, `starts` take longer than they save.
    rest_for_starts, effort_for_starts = range(150, 500), 0.6


def ample_steps(graph: Adjacency) -> float:
    """For each search. The smaller the sets that a greedy rule would find, the fewer."""
    size = np.log(graph.n + 1) / -np.log1p(-_density(graph.degrees))
    return min(Tuning.steps_per_member * size, Tuning.steps_per_vertex * graph.n, Tuning.most_steps)


def swap_work(graph: Adjacency, k: int, rest: int) -> float:
    """About the work of one step of each search, on the way down to `rest` vertices."""
    most = _most_searched(graph)
    return _searches(graph.n, k, rest, most) * step_work(min(graph.n, most) // 2)


def _density(degrees: Array) -> float:
    """Kept from 0 and 1, as its logarithms must stay finite and nonzero."""
    return min(max(degrees.sum() / max(len(degrees) * (len(degrees) - 1), 1), 0.01), 0.99)


def _most_searched(graph: Adjacency) -> int:
    growth = np.clip(0.5 / (1 - _density(graph.degrees)), 1, Tuning.most_growth)
    return int(Tuning.most_searched * growth)


def _searches(n: int, k: int, rest: int, most: int) -> float:
    pooled = max(min(n, most), rest + 1)
    by_classes = (pooled - rest) * k / n / Tuning.classes_per_search
    by_share = np.log(pooled / rest) / Tuning.share_per_search
    return max(max(n - most, 0) * k / n + min(by_classes, by_share), 1)


def _setup_work(n_searched: int, n: int) -> float:
    return 1000 + n_searched * (0.002 * n_searched + 0.0001 * n + 2)


class Extractor:
    """`colors` has the classes in the order of their taking, and the rest `UNASSIGNED`."""

    def __init__(self, graph: Adjacency, steps: int) -> None:
        self.colors, self.count, self._steps = np.full(graph.n, UNASSIGNED), 0, steps
        self.largest_size = graph.n  # of a set, as far as the last class has shown
        self._degrees = graph.degrees.copy()  # within the rest
        self._most_searched = _most_searched(graph)
        self._effort = steps / ample_steps(graph)
        self._pool = SetPool(graph.n, min(graph.n, self._most_searched), self._effort)
        self._searched_at = 0, graph.n  # the classes and the vertices left, at the last search

    @property
    def rest(self) -> Array:
        return np.flatnonzero(self.colors == UNASSIGNED)

    def work_left(self, k: int, rest: int) -> float:
        """About that of taking classes down to `rest` vertices, at the usual pace."""
        n, k = len(self.rest), k - self.count
        size = min(n, self._most_searched)
        searches = _searches(n, k, rest, self._most_searched)
        each = _setup_work(size * 4 // 5, len(self.colors)) + self._steps * step_work(size // 2)
        return searches * each + self._pool.work_of_choices(size, rest, k / n)

    def take_class(
        self, graph: Adjacency, rng: np.random.Generator, meter: Meter, pace: float = 1
    ) -> None:
        """Take nothing only if `meter` grants nothing. A `pace` below 1 is the share of its usual
        work that it can have: the class is then built greedily, from ever fewer candidates."""
        n, rest, rows, pool = graph.n, self.rest, graph.packed, self._pool
        worth, is_hasty = self._worth(rest), pace < 1
        if len(rest) <= self._most_searched and not is_hasty:
            self._replenish(rows, rest, worth, rng, meter)
        if meter.over:
            return
        if pool:
            chosen, largest = pool.choose(worth, len(rest), meter).tolist(), pool.largest_size
        else:
            chosen, largest = self._one_set(rows, rest, worth, rng, meter, pace), 0
        if not chosen:
            return
        members = self._made_maximal(rows, chosen, worth)
        self.colors[members] = self.count
        self.largest_size = max(len(members) + is_hasty, largest)  # a search would find one more
        self.count += 1
        self._degrees -= unpack(rows[members], n).sum(0)
        if pool:
            pool.drop_those_with(self.colors != UNASSIGNED, meter)
        meter.charge(200 + 0.05 * n)

    def starts(
        self, graph: Adjacency, size: int, k: int, rng: np.random.Generator, meter: Meter
    ) -> Array | None:
        """(size, vertices of the rest): partial colorings with k colors, if good ones are cheap."""
        rest = self.rest
        if len(rest) not in Tuning.rest_for_starts or self._effort < Tuning.effort_for_starts:
            return None
        self._replenish(graph.packed, rest, worth := self._worth(rest), rng, meter)
        return self._pool.packings(size, k, worth, rng, meter)[:, rest] if self._pool else None

    def _worth(self, rest: Array) -> Array:
        """What taking out each vertex is worth: 1, and more if it leaves the others sparser.

        The divisor is the change in degree that alters the expected number of colorings of a
        random graph about as much as a vertex does.
        """
        degrees, worth = self._degrees[rest], np.ones(len(self.colors))
        density = _density(degrees)
        extra = (degrees - degrees.mean()) / (len(rest) * (1 - density) * -np.log1p(-density))
        worth[rest] = np.maximum(1 + Tuning.degree_worth * extra, 0.1)
        return worth

    def _replenish(
        self, rows: Array, rest: Array, worth: Array, rng: np.random.Generator, meter: Meter
    ) -> None:
        """Search for more sets, if that is due."""
        pool, (count, left) = self._pool, self._searched_at
        is_stale = self.count >= count + Tuning.classes_per_search
        is_stale &= len(rest) <= (1 - Tuning.share_per_search) * left
        first = 1 + round((Tuning.first_searches - 1) * min(self._effort, 1))
        n_searches = int(is_stale or not pool) if pool.is_priced else first
        for _ in range(n_searches):
            if meter.over:
                return
            found = self._search(rows, rest, pool.prices(worth), pool.intake, rng, meter)
            pool.add(found, worth, rng, meter)
            self._searched_at = self.count, len(rest)

    def _search(
        self,
        rows: Array,
        among: Array,
        weights: Array,
        keep: int,
        rng: np.random.Generator,
        meter: Meter,
    ) -> Array:
        """Up to `keep` heavy sets of the vertices `among`, padded with n."""
        n = len(rows)
        adjacency = unpack(rows[among], n).take(among, 1)
        meter.charge(_setup_work(len(among), n))
        found = SwapSearch(adjacency, weights[among], rng).run(self._steps, keep, meter)
        return np.append(among, n).take(found.members)

    def _one_set(
        self,
        rows: Array,
        rest: Array,
        worth: Array,
        rng: np.random.Generator,
        meter: Meter,
        pace: float,
    ) -> list[int]:
        """Its first members are chosen greedily, until few enough are left to search among."""
        n, members, candidates = len(rows), [], rest
        sampled = int(np.clip(2 * pace * Tuning.sampled, Tuning.fewest_sampled, Tuning.sampled))
        # How the size of the largest independent set grows with the log of the candidates.
        growth = 1.5 / -np.log1p(-_density(self._degrees[rest]))
        while len(candidates) > (0 if pace < 1 else self._most_searched):
            among = np.zeros(n, bool)
            among[candidates] = True
            sample = candidates
            if len(candidates) > sampled:
                sample = rng.choice(candidates, sampled, replace=False)
            left_open = len(candidates) - count_neighbors(rows, sample, pack(among))
            members.append(int(sample[(worth[sample] + growth * np.log(left_open)).argmax()]))
            apart = ~unpack(rows[members[-1]], n)
            apart[members[-1]] = False
            candidates = candidates[apart[candidates]]
            meter.charge(25 + 0.005 * n + len(sample) * (0.1 + 0.00004 * n))
        if len(candidates):
            found = self._search(rows, candidates, worth, 1, rng, meter)
            members += found[found < n].tolist()
        return members

    def _made_maximal(self, rows: Array, members: list[int], worth: Array) -> list[int]:
        """A short search may not have had the steps to fill a large class."""
        n = len(rows)
        open_ = (self.colors == UNASSIGNED) & ~unpack(np.bitwise_or.reduce(rows[members]), n)
        open_[members] = False
        while open_.any():
            members.append(int((worth * open_).argmax()))
            open_ &= ~unpack(rows[members[-1]], n)
            open_[members[-1]] = False
        return members
