"""Coloring as a cover by independent sets, for dense graphs, which have few and small ones.

The largest set shows how small a class can be. All maximal sets from that size up are listed, and
any coloring extends to a cover by those.
"""

import math

import numpy as np
from scipy.sparse import csr_array, vstack

from vcolor._exact.maximal_sets import MaximalSets
from vcolor._exact.set_cover import SetCover
from vcolor._graph import Array
from vcolor._graph.bits import unpack
from vcolor._objective import Objective, Trait
from vcolor._scheduler import Meter, Proof, Task
from vcolor._searches.exact import ExactSearch


class Tuning:
    most_vertices, least_density = 1024, 0.2  # beyond these, there are too many sets to list
    most_sets = 2**17  # beyond which one linear program takes too long
    trial = 3000  # work, before which it has seldom met the larger sets
    first_bound = 500_000  # about the work of the first programs, once the sets are listed
    bound_discount = 8  # a bound is worth so much less than a proof


class Covering(ExactSearch):
    """Its proofs hold whatever the lists and class bounds."""

    needs = Trait.PROPER_IS_FREE
    method = "a bound on covers by independent sets"
    _sets: MaximalSets | None = None
    _cover: SetCover | None = None

    def __init__(self, task: Task) -> None:
        super().__init__(task)
        self.step_work = 2000 + 0.01 * task.objective.n**2

    @classmethod
    def suits(cls, objective: Objective) -> bool:
        dense = objective.graph.n_entries >= Tuning.least_density * objective.n**2
        return dense and objective.n <= Tuning.most_vertices and not objective.floor

    def _work_left(self) -> float:
        sets, cover = self._sets, self._cover
        if cover and cover.has_branched:
            return cover.progress.work_left
        if (
            sets
            and sets.only_largest
            and sets.progress.work > Tuning.trial
            and self._smallest_class(sets) >= sets.least_size - 1
        ):
            # No set is large enough so far, or only the largest can be classes.
            return sets.progress.work_left
        if not self.task.memory.descending or not (sets or cover):
            return math.inf
        listing = sets.progress.work_left if sets else 0
        too_many = sets and sets.count > Tuning.most_sets * (1 - sets.progress.share_left)
        return math.inf if too_many else Tuning.bound_discount * (listing + Tuning.first_bound)

    def _step(self, meter: Meter) -> float:
        if self._cover:
            return self._branch(self._cover, meter)
        n, k, sets = self.objective.n, self.objective.k, self._sets
        if sets is None:
            return self._list_from(-(-n // k), only_largest=True)
        work, self.step_work = sets.step(), 0.0
        if sets.overflowed or sets.count > Tuning.most_sets:
            self.finished = True
        elif not sets.only_largest:
            work += self._begin_cover(sets) if sets.exhausted else 0
        elif sets.exhausted and (sets.least_size - 1) * k < n:
            self._refute()
        elif sets.exhausted or self._smallest_class(sets) <= 1:
            work += self._list_from(self._smallest_class(sets))
        return work

    def _smallest_class(self, largest: MaximalSets) -> int:
        """If all others are as large as the largest set found."""
        return self.objective.n - (self.objective.k - 1) * (largest.least_size - 1)

    def _list_from(self, size: int, only_largest: bool = False) -> float:
        graph = self.objective.graph
        self._order = graph.degrees.argsort(kind="stable")  # pivots with few neighbors first
        adjacent = graph.block()[self._order][:, self._order]
        self._sets = MaximalSets(adjacent, size, only_largest)
        return 200 + 0.01 * adjacent.size

    def _begin_cover(self, sets: MaximalSets) -> float:
        chunks = np.array_split(sets.sets(), 1 + sets.count // 4096)
        self._members = vstack([csr_array(unpack(chunk, self.objective.n)) for chunk in chunks])
        self._cover = SetCover(self._members.astype(np.int8), self.objective.k)
        self._sets, self.step_work = None, self._cover.step_work
        return 500 + 0.006 * sets.count * self.objective.n

    def _branch(self, cover: SetCover, meter: Meter) -> float:
        work = cover.step(meter.seconds_left)
        self.proof, self.step_work = Proof(self.method, colors=cover.fewest), cover.step_work
        if cover.cover is not None:
            colors: Array = self._members[cover.cover].toarray().argmax(0)
            self.keep(colors[self._order.argsort()], meter)
            self.finished = True
        elif cover.exhausted:
            self._refute()
        return work
