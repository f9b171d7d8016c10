"""The count of a search's time, moves and work, against their limits."""

import math
import time

OUT_OF_TIME = "time_limit was reached"
OUT_OF_MOVES = "max_moves was reached"
OUT_OF_WORK = "the default effort was spent"
_WORK_PER_MOVE = 4  # from 2 to 10 in the searches that there are


class Meter:
    """Grants steps until a limit is reached, and from then on says why it does not.

    *Work* is a search's own estimate of its time in microseconds, made from sizes and never from
    the clock, so that whatever is scheduled by work repeats exactly.
    """

    moves, work, max_work = 0, 0.0, math.inf
    pause_at = math.inf  # the work that ends this turn
    reason = ""  # why the search has stopped, if it has

    def __init__(self, time_limit: float = math.inf, max_moves: float = math.inf) -> None:
        self._started = time.perf_counter()
        self.time_limit, self.max_moves = time_limit, max_moves

    @property
    def runtime(self) -> float:
        return time.perf_counter() - self._started

    @property
    def seconds_left(self) -> float:
        return self.time_limit - self.runtime

    @property
    def work_left(self) -> float:
        """About how much more work the limits allow. It does not read the clock."""
        by_moves = _WORK_PER_MOVE * (self.max_moves - self.moves)
        return max(min(min(self.max_work, 1e6 * self.time_limit) - self.work, by_moves), 0)

    @property
    def over(self) -> bool:
        if self.moves >= self.max_moves:
            self.stop(OUT_OF_MOVES)
        elif self.work >= self.max_work:
            self.stop(OUT_OF_WORK)
        elif self.runtime >= self.time_limit:
            self.stop(OUT_OF_TIME)
        return bool(self.reason)

    @property
    def paused(self) -> bool:
        """Whether the search should hand back control at its next convenient point."""
        return self.work >= self.pause_at or bool(self.reason)

    def affords(self, work: float) -> bool:
        """Whether a step that cannot look at the clock is likely to end within the time limit."""
        return work <= 1e6 * self.seconds_left

    def stop(self, reason: str, override: bool = False) -> None:
        self.reason = reason if override else self.reason or reason

    def grant(self, steps: int, moves: int, work: float) -> int:
        """How many of `steps` may be taken, at `moves` and `work` each. They are then spent."""
        if self.over:
            return 0
        if self.moves + steps * moves > self.max_moves:
            steps = int(self.max_moves - self.moves) // moves
            if not steps:
                self.stop(OUT_OF_MOVES)
        self.moves += steps * moves
        self.work += steps * work
        return steps

    def refund(self, moves: int, work: float) -> None:
        """Take back granted moves that were not needed, at `work` each."""
        self.moves -= moves
        self.work -= moves * work

    def charge(self, work: float) -> None:
        """Count work that makes no move."""
        self.work += work

    def charge_as_moves(self, work: float) -> None:
        """Count work that makes no move, but must use up `max_moves` as moves would."""
        self.moves += int(min(1 + work / _WORK_PER_MOVE, self.max_moves - self.moves))
        self.work += work
