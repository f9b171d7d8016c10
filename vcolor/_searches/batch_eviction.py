"""Weighted eviction of many vertices a step, for large dense graphs.

There a vertex has thousands of neighbors, so it reads its k costs from a table instead.
"""

from dataclasses import dataclass, field
from itertools import cycle

import numpy as np

from vcolor._cost_matrix.eviction_table import EvictionTable
from vcolor._graph import Array
from vcolor._local_search.bans import without_clashes
from vcolor._objective import Objective, Trait
from vcolor._scheduler import Meter
from vcolor._searches.partial import PartialSearch


class Tuning:
    # In the log of each color's cost. Small classes cannot bear much: it goes by their mean size.
    noise_per_member, least_noise, most_noise = 0.0035, 0.03, 0.25
    batch = 32  # waiting vertices that choose in one step
    offsets = 2**14  # noise is drawn once a turn, and read at random offsets
    passes = 32  # over the rows: its shortest turn, since each k and each recount takes a few


@dataclass
class _Notes:
    """The table of the last k, and its graph's degrees. Parts share the list, so one gets it."""

    left: list[tuple[EvictionTable, Array]] = field(default_factory=list)


class BatchEviction(PartialSearch):
    """In a descent, it goes on from one k to the next within a turn."""

    needs = Trait.PROPER_IS_FREE | Trait.NO_BOUNDS
    _table: EvictionTable

    @classmethod
    def suits(cls, objective: Objective) -> bool:
        return objective.graph.is_vast

    def start(self) -> None:
        objective, left = self.objective, self.task.memory.notes(_Notes).left
        table, degrees = left.pop() if left else (None, np.empty(0))
        if table is None or not np.array_equal(degrees, objective.graph.degrees):
            self._take_over(self.task.starts[0], np.zeros(objective.n, np.int64))
        elif table.k != objective.k:
            self._take_over(self.task.starts[0], table.evictions)
        else:
            self._table = table
        self._waiting = float(len(self._table.waiting))
        self._cost_per_vertex = objective.weights.typical

    def advance(self, meter: Meter) -> None:
        graph = self.objective.graph
        if (offered := self._far_better_offer()) is not None:
            self._take_over(offered, self._table.evictions)
        table = self._table
        until = max(meter.pause_at, meter.work + Tuning.passes * graph.pass_work)
        proper = None
        while self._evict(meter, until):
            proper, droppable = table.colors.copy(), self._droppable()
            if droppable[: table.k].sum() < 2 or table.k <= self.task.memory.least_colors:
                break
            table.drop_class(droppable)
        if proper is None:
            self._note_progress(table.colors, len(table.waiting), meter)
        elif self.keep(proper, meter):  # the table was that of another part with the same degrees
            self._take_over(proper, table.evictions)
        else:
            self.task.memory.notes(_Notes).left = [(table, graph.degrees)]

    def _take_over(self, colors: Array, evictions: Array) -> None:
        objective = self.objective
        partial = without_clashes(objective, colors, np.where(objective.n_choices == 1, np.inf, 1))
        partial[objective.misplaced(colors[None])[0]] = objective.k
        rows = objective.graph.packed
        self._table = EvictionTable(rows, partial, objective.k, evictions, objective.allowed)

    def _droppable(self) -> Array:
        """(k,): the colors that are just like the last, so that any of them can go in its place."""
        allowed, k = self.objective.allowed, self.objective.k
        if allowed is None or not self.task.memory.descending:
            return np.full(k, self.task.memory.descending)
        return (allowed == allowed[self._table.k - 1]).all(1)

    def _evict(self, meter: Meter, until: float) -> bool:
        """Whether no vertex is waiting before the work reaches `until`."""
        table, rows, n = self._table, self.objective.graph.packed, self.objective.n
        step_work, move_work = 25.0, 5 + 0.0007 * n + 0.003 * table.k
        noise = self.rng.standard_normal(Tuning.offsets + Tuning.batch * table.k, np.float32)
        spread = Tuning.noise_per_member * n / table.k
        noise = np.exp(noise * min(max(spread, Tuning.least_noise), Tuning.most_noise))
        meter.charge(100 + 0.01 * (len(noise) + n))
        offsets = cycle(self.rng.integers(Tuning.offsets, size=Tuning.offsets // 8).tolist())
        while table.waiting or table.stale:
            if meter.over or meter.work >= until:
                return False
            if table.stale:
                meter.charge_as_moves(20 + table.recount(rows) * move_work / 3)
            elif granted := meter.grant(min(Tuning.batch, len(table.waiting)), 1, move_work):
                meter.refund(granted - table.step(rows, noise[next(offsets) :], granted), move_work)
                meter.charge(step_work)
        return True
