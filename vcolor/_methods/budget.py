"""The one object that owns time, work, the best coloring so far and the course of the search."""

from __future__ import annotations

import math
import time
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from vcolor._costs.model import CostModel
from vcolor._costs.weights import Array
from vcolor._local_search.walk import Meter

PROVED = "the lower bound was met"
HISTORY_ROWS = 512
_REPORT_WORK = 1e5  # the listener hears at least this often, improvement or not


class Best(NamedTuple):
    colors: Array
    score: int  # lower is better


class Status(NamedTuple):
    """Where the search stands. Scores are those of the cost model."""

    k: int
    best: float
    mean: float
    diversity: float


class Budget(Meter):
    """Grants steps until a limit is reached, and from then on says why it does not."""

    def __init__(
        self,
        time_limit: float | None = None,
        max_moves: float | None = None,
        max_work: float = math.inf,
    ) -> None:
        self._started = time.perf_counter()
        self.time_limit = math.inf if time_limit is None else time_limit
        self.max_moves = math.inf if max_moves is None else max_moves
        self.max_work = max_work
        self.moves, self.work, self.pause_at = 0, 0.0, math.inf
        self._reason = ""

        self.best: Best | None = None
        self.lower_bound: float = 0
        self.population: Callable[[], Array] | None = None
        self.listener: Callable[[], None] | None = None
        self._reported_at = 0.0
        self._rows: list[tuple[float, ...]] = []
        self._row_stride, self._row_count = 1, 0

    @property
    def runtime(self) -> float:
        return time.perf_counter() - self._started

    @property
    def seconds_left(self) -> float:
        return self.time_limit - self.runtime

    @property
    def reason(self) -> str:
        """Why the search has stopped, or nothing if it has not."""
        return self._reason

    @property
    def over(self) -> bool:
        if self.moves >= self.max_moves:
            self.stop("max_moves was reached")
        elif self.work >= self.max_work:
            self.stop("the default effort was spent")
        elif self.runtime >= self.time_limit:
            self.stop("time_limit was reached")
        return bool(self._reason)

    @property
    def paused(self) -> bool:
        return self.work >= self.pause_at or bool(self._reason)

    @property
    def share_spent(self) -> float:
        shares = (
            (self.runtime, self.time_limit),
            (self.moves, self.max_moves),
            (self.work, self.max_work),
        )
        return min(1.0, max(spent / limit if limit else 1.0 for spent, limit in shares))

    def stop(self, reason: str, override: bool = False) -> None:
        self._reason = reason if override else self._reason or reason

    def grant(self, steps: int, moves: int, work: float) -> int:
        if self.over:
            return 0
        if self.moves + steps * moves > self.max_moves:
            steps = int(self.max_moves - self.moves) // moves
            if not steps:
                self.stop("max_moves was reached")
        self.moves += steps * moves
        self.work += steps * work
        return steps

    def refund(self, moves: int, work: float) -> None:
        self.moves -= moves
        self.work -= moves * work

    def charge(self, work: float) -> None:
        self.work += work

    def settled(self, model: CostModel, scores: Array) -> bool:
        """One member at the floor is all that a solver needs."""
        return bool(scores.min() <= model.floor)

    def improves(self, score: int) -> bool:
        return self.best is None or score < self.best.score

    def record(self, colors: Array, score: int) -> None:
        """Keep a coloring that meets all constraints, if it is the best so far."""
        if self.improves(score):
            self.best = Best(colors, score)
            self._report()

    def log(self, status: Status) -> None:
        """Add to the history, which is thinned out evenly so that it never grows past a size."""
        if self._row_count and (self._row_count - 1) % self._row_stride:
            self._rows.pop()  # it was kept only for being the latest
        if len(self._rows) == HISTORY_ROWS:
            self._rows, self._row_stride = self._rows[::2], 2 * self._row_stride
        self._rows.append((self.moves, self.runtime, *status))
        self._row_count += 1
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
                self.stop("the callback stopped the search", override=True)
