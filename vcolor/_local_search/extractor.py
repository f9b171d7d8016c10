"""Taking heavy independent sets out of a graph as color classes, after Wu and Hao (2012)."""

import numpy as np

from vcolor._constructions.recoloring import UNASSIGNED
from vcolor._graph import Adjacency, Array
from vcolor._graph.bits import count_neighbors, pack, unpack
from vcolor._local_search.swaps import SwapSearch, joined, step_work
from vcolor._scheduler import Meter


class Tuning:
    degree_worth = 1.7  # see `_worth`
    classes_per_search = 3  # later ones would have to come from too few sets
    pool = 1000  # sets kept from a search, of which few outlast its classes
    most_searched = 1100  # vertices; from more, a class gets its first members greedily
    sampled, fewest_sampled = 256, 16  # candidates for each such member


def swap_work(n: int, k: int, rest: int) -> float:
    """About the work of one step of each search, on the way from n vertices down to `rest`."""
    return _searches(n, k, rest) * step_work(min(n, Tuning.most_searched) // 2)


def _searches(n: int, k: int, rest: int) -> float:
    one_each = max(n - Tuning.most_searched, 0)
    return max((one_each + (n - one_each - rest) / Tuning.classes_per_search) * k / n, 1)


def _setup_work(n_searched: int, n: int) -> float:
    return 1000 + n_searched * (0.002 * n_searched + 0.0001 * n + 2)


def _worth(degrees: Array, n: int, density: float) -> Array:
    """What taking out each vertex is worth: 1, and more if it leaves the other n sparser.

    The divisor is the change in degree that alters the expected number of colorings of a random
    graph about as much as a vertex does.
    """
    extra = (degrees - degrees.mean()) / (n * (1 - density) * -np.log1p(-density))
    return np.maximum(1 + Tuning.degree_worth * extra, 0.1)


class Extractor:
    """`colors` has the classes in the order of their taking, and the rest `UNASSIGNED`."""

    def __init__(self, graph: Adjacency, steps: int) -> None:
        self.colors, self.count, self.steps = np.full(graph.n, UNASSIGNED), 0, steps
        self.last_size = graph.n
        self._degrees = graph.degrees.copy()  # within the rest
        self._pool = np.empty((0, 1), np.intp)  # independent sets of the rest, padded with n
        self._searched_at = -Tuning.classes_per_search

    @property
    def rest(self) -> Array:
        return np.flatnonzero(self.colors == UNASSIGNED)

    def work_left(self, k: int, rest: int) -> float:
        """About that of taking classes down to `rest` vertices, at the usual pace."""
        n = len(self.rest)
        searches, size = _searches(n, k - self.count, rest), min(n, Tuning.most_searched)
        setup = _setup_work(size * 4 // 5, len(self.colors))
        return searches * (setup + self.steps * step_work(size // 2))

    def take_class(
        self, graph: Adjacency, rng: np.random.Generator, meter: Meter, pace: float = 1
    ) -> None:
        """Take nothing only if `meter` grants nothing. A `pace` below 1 is the share of its usual
        work that it can have: the class is then built greedily, from ever fewer candidates."""
        n, rest, rows = graph.n, self.rest, graph.packed
        density = self._degrees[rest].sum() / max(len(rest) * (len(rest) - 1), 1)
        density = min(max(density, 0.01), 0.99)  # its logarithms must stay finite and nonzero
        worth = np.zeros(n + 1)
        worth[rest] = _worth(self._degrees[rest], len(rest), density)
        if not len(self._pool) or self.count >= self._searched_at + Tuning.classes_per_search:
            found = self._search(rows, rest, worth, density, rng, meter, pace)
            self._pool, self._searched_at = joined(self._pool, found, n), self.count
        if not len(self._pool):
            return
        chosen = self._pool[worth.take(self._pool).sum(1).argmax()]
        members = self._made_maximal(rows, chosen[chosen < n].tolist(), worth)
        self.colors[members], self.last_size = self.count, len(members)
        self.count += 1
        self._degrees -= unpack(rows[members], n).sum(0)
        gone = np.append(self.colors != UNASSIGNED, False)
        self._pool = self._pool[~gone.take(self._pool).any(1)]
        meter.charge(200 + 0.05 * n + 0.005 * self._pool.size)

    def _search(
        self,
        rows: Array,
        rest: Array,
        worth: Array,
        density: float,
        rng: np.random.Generator,
        meter: Meter,
        pace: float,
    ) -> Array:
        n, first_members, candidates = len(rows), [], rest
        sampled = int(np.clip(2 * pace * Tuning.sampled, Tuning.fewest_sampled, Tuning.sampled))
        while len(candidates) > (0 if pace < 1 else Tuning.most_searched):
            among = np.zeros(n, bool)
            among[candidates] = True
            sample = candidates
            if len(candidates) > sampled:
                sample = rng.choice(candidates, sampled, replace=False)
            left_open = len(candidates) - count_neighbors(rows, sample, pack(among))
            # How the size of the largest independent set grows with the log of the candidates.
            growth = 1.5 / -np.log1p(-density)
            first_members.append(sample[(worth[sample] + growth * np.log(left_open)).argmax()])
            apart = ~unpack(rows[first_members[-1]], n)
            apart[first_members[-1]] = False
            candidates = candidates[apart[candidates]]
            meter.charge(25 + 0.005 * n + len(sample) * (0.1 + 0.00004 * n))
        if len(candidates):
            adjacency = unpack(rows[candidates], n).take(candidates, 1)
            meter.charge(_setup_work(len(candidates), n))
            keep = 1 if first_members else Tuning.pool  # the others would lose their first members
            found = SwapSearch(adjacency, worth[candidates], rng).run(self.steps, keep, meter)
            sets = np.append(candidates, n).take(found.members)
        else:
            sets = np.empty((1, 0), np.intp)
        return np.hstack([np.tile(np.array(first_members, np.intp), (len(sets), 1)), sets])

    def _made_maximal(self, rows: Array, members: list[int], worth: Array) -> list[int]:
        """A short search may not have had the steps to fill a large class."""
        n = len(rows)
        open_ = (self.colors == UNASSIGNED) & ~unpack(np.bitwise_or.reduce(rows[members]), n)
        open_[members] = False
        while open_.any():
            members.append(int((worth[:n] * open_).argmax()))
            open_ &= ~unpack(rows[members[-1]], n)
            open_[members[-1]] = False
        return members
