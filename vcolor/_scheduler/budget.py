"""The one object that owns time, work, the best coloring so far and the course of the search."""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from vcolor._graph import Array
from vcolor._objective import INFEASIBLE
from vcolor._scheduler.meter import OUT_OF_MOVES, OUT_OF_WORK, Meter
from vcolor._scheduler.search import Scored

PROVED = "the lower bound was met"
CALLED_OFF = "the callback stopped the search"
EXHAUSTED = "every search has finished"
_HISTORY_ROWS = 512
_REPORT_WORK = 1e5  # the listener hears at least this often, improvement or not


class Status(NamedTuple):
    """Where the search stands. Scores are the objective's."""

    k: int
    best: float
    mean: float = math.nan
    diversity: float = math.nan


class Budget(Meter):
    best: Scored | None = None
    population: Callable[[], Array] | None = None  # of the latest search
    listener: Callable[[], None] | None = None
    status: Status | None = None  # the latest
    _reported_at, _row_stride, _row_count = 0.0, 1, 0

    def __init__(self, time_limit: float | None = None, max_moves: float | None = None) -> None:
        super().__init__(
            *(math.inf if limit is None else limit for limit in (time_limit, max_moves))
        )
        self.has_limit = time_limit is not None or max_moves is not None
        self._rows: list[tuple[float, ...]] = []

    @property
    def best_score(self) -> int:
        return self.best.score if self.best else INFEASIBLE

    @property
    def share_spent(self) -> float:
        limits = self.time_limit, self.max_moves, self.max_work
        shares = zip((self.runtime, self.moves, self.work), limits, strict=True)
        return min(1.0, max(spent / limit if limit else 1.0 for spent, limit in shares))

    @property
    def is_cut_short(self) -> bool:
        """Whether it has stopped for any reason but the end of its work or its moves."""
        return self.reason not in ("", OUT_OF_WORK, OUT_OF_MOVES)

    def branch(self) -> "Budget":
        """For a search within this one: the same clock, but its own work and best coloring."""
        branch = Budget(self.time_limit, self.max_moves - self.moves)
        branch._started, branch.has_limit = self._started, self.has_limit
        return branch

    def limit_default_effort(self, max_work: float) -> None:
        """Unless the user has set a limit."""
        if not self.has_limit:
            self.max_work = max_work
            self.reason = "" if self.reason == OUT_OF_WORK else self.reason

    def record(self, best: Scored) -> None:
        self.best = best
        self._report()

    def log(self, status: Status) -> None:
        """Add to the history, which is thinned out evenly so that it never grows past a size."""
        if self._row_count and (self._row_count - 1) % self._row_stride:
            self._rows.pop()  # it was kept only for being the latest
        if len(self._rows) == _HISTORY_ROWS:
            self._rows, self._row_stride = self._rows[::2], 2 * self._row_stride
        self._rows.append((self.moves, self.runtime, *status))
        self.status, self._row_count = status, self._row_count + 1
        if self.work >= self._reported_at + _REPORT_WORK:
            self._report()

    @property
    def history(self) -> Array:
        """(rows, 6): the moves and runtime at each logged `Status`, and its fields."""
        return np.array(self._rows, float).reshape(-1, 2 + len(Status._fields))

    def _report(self) -> None:
        self._reported_at = self.work
        if self.listener and self.best:
            try:
                self.listener()
            except StopIteration:
                self.listener = None
                self.stop(CALLED_OFF, override=True)
