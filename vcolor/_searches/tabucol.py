"""Hertz and de Werra's TabuCol: tabu search on one coloring, a move at a time.

Some graphs need one long trajectory, which a population in lockstep makes several times slower.
"""

from typing import Any

import numpy as np

from vcolor._graph import Array
from vcolor._local_search.tabu import GALINIER_HAO
from vcolor._objective import Objective, Trait, class_indicator
from vcolor._scheduler import Meter, Search
from vcolor._searches.regimes import Regime, regime_of

MOST_FOR_TABUCOL = 4096  # vertices: a move looks at them all, and their rows are a dense matrix
_UNIT = 8  # what a conflict counts in the table; noise below it breaks the ties
_CLOSED = 2**20  # more than any cost; added for an own, banned or forbidden color
_BLOCK_WORK = 2000  # between two looks at the budget
_OFFSETS = 2**12  # noise is drawn once and read at random offsets
_INERTIA = 0.5  # of its recent score, from turn to turn


class TabuCol(Search):
    needs = Trait.UNIT | Trait.NO_BOUNDS
    _table: Array | None = None  # (k, n): c(i, mu) in `_UNIT`s
    _recent = 0.0

    def __getstate__(self) -> dict[str, Any]:
        return {**vars(self), "_table": None, "_noise": None}

    @classmethod
    def suits(cls, objective: Objective) -> bool:
        return objective.n <= MOST_FOR_TABUCOL and regime_of(objective) is Regime.STRUCTURED

    @property
    def setup_work(self) -> float:
        return 0.005 * self.objective.n**2  # mostly for fresh memory

    @property
    def recent_score(self) -> float:
        """The fewest conflicts of its latest turns, and not those of a good start."""
        return self._recent

    def start(self) -> None:
        self.colors = self.task.starts[0].copy()

    def advance(self, meter: Meter) -> None:
        """Of each turn, it keeps the coloring with the fewest vertices in conflict."""
        n, k = self.objective.n, self.objective.k
        rows = self.objective.graph.derived("tabucol rows", self._rows)
        if self._table is None:
            self._table = self._build(rows)
            meter.charge(200 + 0.001 * n**2)
        best, fewest = self.colors, self._in_conflict
        while self._in_conflict:
            work = 7.5 + 0.0015 * n + 0.0013 * k * self._in_conflict
            if not (moves := meter.grant(int(_BLOCK_WORK / work) + 1, 1, work)):
                break
            lowest, colors = self._move(rows, self._table, moves)
            if lowest <= fewest:
                best, fewest = colors, lowest
            if meter.paused:
                break
        score = self.keep(best, meter)
        self._recent = score + _INERTIA * ((self._recent or score) - score)

    def _rows(self) -> Array:
        """(n, n): what a vertex adds to the row of its color, where it also closes its own cell."""
        rows = self.objective.graph.block() * np.int32(_UNIT)
        np.fill_diagonal(rows, _CLOSED)
        return rows

    def _build(self, rows: Array) -> Array:
        table = class_indicator(self.colors[None], self.objective.k, np.int32) @ rows
        self._in_conflict = int((table[self.colors, np.arange(len(rows))] > _CLOSED).sum())
        table[~self.objective.mask] += _CLOSED
        self._noise = self.rng.integers(_UNIT, size=_OFFSETS + table.size, dtype="u1").astype("i4")
        self._bans: dict[int, list[int]] = {}  # cells, by the move that lifts them
        self._now = 0
        return table

    def _move(self, rows: Array, table: Array, moves: int) -> tuple[int, Array]:
        n, cells, classes = len(rows), table.ravel(), list(table)
        noise, bans = self._noise, self._bans
        own_cells, closed = self.colors * n + np.arange(n), np.array(_CLOSED, np.int32)
        cell_at, own_cell_of = cells.data, own_cells.data  # far quicker for single elements
        offsets = self.rng.integers(_OFFSETS, size=moves + 1).tolist()
        spread, per_vertex = GALINIER_HAO
        fewest, best, end = n + 1, own_cells, self._now + moves

        for now, offset in enumerate(offsets, self._now):
            own = cells.take(own_cells, None, None, "wrap")
            conflicted = (own > closed).nonzero()[0]
            if (count := len(conflicted)) < fewest:
                fewest, best = count, own_cells.copy()
            if now == end or not count:
                break
            for cell in bans.pop(now, ()):
                cell_at[cell] -= _CLOSED
            changes = table.take(conflicted, 1, None, "wrap")
            changes -= own[conflicted]
            changes = changes.ravel()
            changes += noise[offset : offset + len(changes)]
            color, place = divmod(int(changes.argmin()), count)
            vertex = conflicted.item(place)
            left, entered = own_cell_of[vertex], color * n + vertex
            if cell_at[entered] < _CLOSED:
                neighbors, old, new = rows[vertex], classes[left // n], classes[color]
                old -= neighbors
                new += neighbors
                own_cell_of[vertex] = entered
                cell_at[left] += _CLOSED
                tenure = int(offset % spread + per_vertex * count)
                bans.setdefault(now + 2 + tenure, []).append(left)

        self.colors, self._in_conflict, self._now = own_cells // n, count, now
        return fewest, best // n
