"""The count of a search's time, moves and work, against their limits."""

import math
import time

OUT_OF_TIME = "time_limit was reached"
OUT_OF_MOVES = "max_moves was reached"
OUT_OF_WORK = "the default effort was spent"
GRACE = 10_000  # work, by which a step may pass the time limit
_SLOWEST_PACE = 3  # microseconds for a unit of work; more is taken for a passing delay
_WORK_PER_MOVE = 4  # from 2 to 10 in the searches that there are


class Meter:
    """Grants steps until a limit is reached, and from then on says why it does not.

    *Work* is a search's own estimate of its time in microseconds, made from sizes and never from
    the clock, so that whatever is scheduled by work repeats exactly.
    """

    moves, work, max_work = 0, 0.0, math.inf
    pause_at = math.inf  # the work that ends this turn
    reason = ""  # why the search has stopped, if it has
    _idle = 0.0  # the seconds before any work, in which the input was converted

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
        """About how much more work the limits allow.

        It reads the clock only once half of the time limit's work is done: a run that ends sooner
        repeats, and on a quick machine the work does not run out before the time does.
        """
        by_time = 1e6 * self.time_limit - self.work
        by_time = by_time if by_time > self.work else 1e6 * self.seconds_left
        by_moves = _WORK_PER_MOVE * (self.max_moves - self.moves)
        return max(min(self.max_work - self.work, by_time, by_moves), 0)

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
        """Whether a step that cannot look at the clock is likely to end within the time limit.

        It allows for a machine on which the work so far has taken longer than it was charged.
        """
        runtime = self.runtime
        pace = min(max(1e6 * (runtime - self._idle) / max(self.work, 1), 1), _SLOWEST_PACE)
        return work * pace <= 1e6 * (self.time_limit - runtime)

    def can_finish(self, work: float) -> bool:
        """The same, give or take a little. If not, the search stops, as its time is nearly up."""
        if work > GRACE and not self.affords(work - GRACE):
            self.stop(OUT_OF_TIME)
        return self.reason != OUT_OF_TIME

    def stop(self, reason: str, override: bool = False) -> None:
        self.reason = reason if override else self.reason or reason

    def grant(self, steps: int, moves: int, work: float) -> int:
        """How many of `steps` may be taken, at `moves` and `work` each. They are then spent."""
        if self.over or not self.can_finish(work):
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
        self._idle = self._idle if self.work else self.runtime
        self.work += work

    def charge_as_moves(self, work: float) -> None:
        """Count work that makes no move, but must use up `max_moves` as moves would."""
        self.moves += int(min(1 + work / _WORK_PER_MOVE, self.max_moves - self.moves))
        self.work += work
