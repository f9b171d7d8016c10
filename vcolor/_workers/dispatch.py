"""Islands on an executor, in rounds. A round's length is counted in work, so runs repeat."""

import math
import pickle
import time
import uuid
from collections.abc import Callable
from concurrent.futures import BrokenExecutor, Executor, Future, wait
from contextlib import suppress

from vcolor._portfolio.problem import Problem
from vcolor._portfolio.search_at_k import SearchAtK
from vcolor._scheduler import Budget
from vcolor._wording import warn
from vcolor._workers import pool
from vcolor._workers.rounds import Outcome, Round, attached, detached, forget, play_round

_GRACE = 0.15  # seconds past the time limit for which a round's results are awaited
_POLL = 0.2  # a wait without end would not see Ctrl-C on Windows
_FEWEST_MOVES = 1024  # an island's share of `max_moves` below which one island takes them all
# An overdue round is played here too, which shows whether the workers are slow or absent.
_LEAST_PATIENCE, _PATIENCE_IN_ROUNDS, _PATIENCE_IN_TIME_LIMIT = 1.0, 4, 1 / 4


class Workers:
    """The workers of one call of a solver. While they fail, their rounds are played here."""

    def __init__(self, workers: int | Executor) -> None:
        self._executor = workers if isinstance(workers, Executor) else None
        self.size = pool.width_of(workers) if isinstance(workers, Executor) else workers
        self._stop_own_pool: Callable[[], None] | None = None
        self._token, self._payload = uuid.uuid4().hex, b""
        self._problem: Problem | None = None  # the latest, which is the one in `_payload`
        self._serial = 0
        self._futures: list[Future[Outcome | None]] = []
        self._answered = self._failed = self._warned = False
        self._overdue: list[Future] = []  # the workers are back once one is done
        self._longest_round = 0.0  # in seconds

    def play(
        self, problem: Problem, islands: list[SearchAtK], work: float, budget: Budget
    ) -> list[SearchAtK]:
        """The islands after one more round, which is charged to `budget`."""
        if first := problem is not self._problem:
            self._problem, self._payload = problem, pickle.dumps(problem)
            self._serial += 1
        moves = budget.max_moves - budget.moves
        playing = islands if moves >= _FEWEST_MOVES * len(islands) else islands[:1]
        moves = moves if math.isinf(moves) else moves // len(playing)
        limits = budget.seconds_left, moves, budget.max_work - budget.work
        reduction = islands[0].reduction
        settings = reduction.objective.k, reduction.lossy, work, *limits
        tasks = [Round(self._token, self._serial, detached(each), *settings) for each in playing]
        answers = self._ask(tasks, self._payload if first else None, budget)

        outcomes, islands = list(answers.values()), list(islands)
        budget.moves += sum(outcome.moves for outcome in outcomes)
        budget.charge(max((outcome.work for outcome in outcomes), default=0))
        if not budget.over and all(outcome.reason and not outcome.moves for outcome in outcomes):
            budget.stop(outcomes[0].reason)  # as when less than one step's moves are left
        for index, outcome in answers.items():
            islands[index] = attached(outcome.island, reduction)
        return islands

    def _ask(self, tasks: list[Round], payload: bytes | None, budget: Budget) -> dict[int, Outcome]:
        """The answers that came in time, by the index of their task."""
        if self._executor is None:
            self._executor = self._start_pool(budget)
        answers: dict[int, Outcome] = {}
        while len(answers) < len(tasks) and not budget.over:
            missing = [index for index in range(len(tasks)) if index not in answers]
            timely = [tasks[index]._replace(seconds=budget.seconds_left) for index in missing]
            if self._failed or self._are_absent(self._executor):
                replies = [play_round(timely[0], self._payload)]
            else:
                replies = self._replies(self._executor, timely, payload, budget)
            answers |= {
                index: reply for index, reply in zip(missing, replies, strict=False) if reply
            }
            payload = self._payload
        return answers

    def _start_pool(self, budget: Budget) -> Executor:
        own_pool = pool.start_pool(self.size)
        started = pool.start_fork_server(own_pool, self.size)
        # It cannot be stopped while it starts.
        self._stop_own_pool = lambda: started.add_done_callback(lambda _: pool.stop_pool(own_pool))
        self._overdue = [started]
        is_pending = _pending_after(self._overdue, self._patience(0, budget))
        if not is_pending and (error := started.exception()):
            self._refuse_unless_dead(error)
        return own_pool

    def _refuse_unless_dead(self, error: BaseException) -> None:
        """An executor that takes no first task is the caller's mistake."""
        # A fork server that dies importing the script shows as a connection that breaks.
        died_at_once = isinstance(error, ConnectionError | EOFError) or (
            bool(self._futures) and isinstance(error, BrokenExecutor)
        )
        if not self._answered and not died_at_once:
            raise ValueError(f"workers: the executor takes no task: {error}") from error

    def _patience(self, work: float, budget: Budget) -> float:
        """The seconds after which a round of this much work is overdue."""
        expected = max(self._longest_round, work / 1e6)
        return min(
            _LEAST_PATIENCE + _PATIENCE_IN_ROUNDS * expected,
            max(_PATIENCE_IN_TIME_LIMIT * budget.time_limit, 2 * self._longest_round),
            budget.seconds_left,
        )

    def _are_absent(self, executor: Executor) -> bool:
        for future in [future for future in self._overdue if future.done()][:1]:
            self._overdue = []
            try:
                self._answered |= future.result() is not None
            except Exception as error:
                self._give_up(executor, error)
        return self._failed or bool(self._overdue)

    def _replies(
        self, executor: Executor, tasks: list[Round], payload: bytes | None, budget: Budget
    ) -> list[Outcome | None]:
        started, self._futures = time.perf_counter(), []
        try:
            for task in tasks:
                self._futures.append(executor.submit(play_round, task, payload))
        except Exception as error:
            self._refuse_unless_dead(error)
            return self._give_up(executor, error)
        played_here = {}
        patience = self._patience(tasks[0].length, budget)
        if _pending_after(self._futures, patience) and not budget.over:
            played_here = self._play_overdue(tasks, budget)
        if not self._overdue:
            _pending_after(self._futures, budget.seconds_left + _GRACE)
            self._longest_round = max(self._longest_round, time.perf_counter() - started)
        try:
            replies = [future.result() if future.done() else None for future in self._futures]
        except Exception as error:
            return self._give_up(executor, error)
        self._answered |= any(future.done() for future in self._futures)
        return [played_here.get(index) or reply for index, reply in enumerate(replies)]

    def _play_overdue(self, tasks: list[Round], budget: Budget) -> dict[int, Outcome]:
        """Play the unanswered rounds, and take the workers for absent if that is quicker."""
        played = {}
        for index, future in enumerate(self._futures):
            task = tasks[index]._replace(seconds=budget.seconds_left)
            if not future.done() and (outcome := play_round(task, self._payload, future.done)):
                played[index] = outcome
        self._overdue = _pending_after(self._futures, _GRACE)
        if self._overdue:
            self._warn_of_absence()
        return played

    def _warn_of_absence(self) -> None:
        # Our own processes often take over a second to import NumPy and SciPy.
        is_starting = self._stop_own_pool and not self._answered
        if not self._warned and not is_starting:
            self._warned = True
            state = "do not answer" if self._answered else "have not started"
            warn(f"the workers {state}; the search goes on in this process meanwhile")

    def _give_up(self, executor: Executor, error: Exception) -> list[Outcome | None]:
        self._failed = True
        has_died = isinstance(error, BrokenExecutor | ConnectionError | EOFError)
        if has_died and not self._answered and pool.imports_main(executor):
            raise RuntimeError(
                "the workers died as they started. Each imports your script, so call vcolor "
                'under `if __name__ == "__main__":`, or use workers=1'
            ) from error
        warn(
            f"a worker failed ({type(error).__name__}: {error}); the search goes on in this process"
        )
        return []

    def close(self) -> None:
        """Leave nothing of ours running, and a user's executor as it was."""
        forget(self._token)
        if self._stop_own_pool is not None:
            self._stop_own_pool()
        elif self._executor is not None and self._payload:
            for future in self._futures:
                future.cancel()
            with suppress(RuntimeError):  # the executor is broken, or its owner has shut it down
                if not (self._failed or self._overdue):
                    parting = [self._executor.submit(forget, self._token) for _ in range(self.size)]
                    wait(parting, _GRACE)  # Dask logs errors if its client closes on pending tasks


def _pending_after(futures: list[Future], seconds: float) -> list[Future]:
    deadline = time.perf_counter() + seconds
    # `wait` alone never counts a task as done that was cancelled before it started.
    while pending := [future for future in futures if not future.done()]:
        if (seconds := deadline - time.perf_counter()) <= 0:
            break
        wait(pending, min(seconds, _POLL))
    return pending
