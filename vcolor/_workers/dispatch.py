"""Islands on an executor, in rounds. A round's length is counted in work, so runs repeat."""

import math
import pickle
import time
import uuid
from concurrent.futures import BrokenExecutor, Executor, Future, ProcessPoolExecutor, wait
from contextlib import suppress

from vcolor._graph.checks import warn
from vcolor._schedule.budget import Budget
from vcolor._schedule.search_at_k import Problem, SearchAtK
from vcolor._workers import pool
from vcolor._workers.rounds import Outcome, Round, attached, detached, forget, play_round

_GRACE = 0.15  # seconds past the time limit for which a round's results are awaited
_POLL = 0.2  # a wait without end would not see Ctrl-C on Windows
_FEWEST_MOVES = 1024  # an island's share of `max_moves` below which one island takes them all


class Workers:
    """The workers of one call of a solver. If they fail, their rounds are played here."""

    def __init__(self, workers: int | Executor) -> None:
        self._executor = workers if isinstance(workers, Executor) else None
        self.size = pool.width_of(workers) if isinstance(workers, Executor) else workers
        self._own_pool: ProcessPoolExecutor | None = None
        self._token, self._payload = uuid.uuid4().hex, b""
        self._futures: list[Future[Outcome | None]] = []
        self._answered = self._failed = False

    def play(
        self, problem: Problem, islands: list[SearchAtK], work: float, budget: Budget
    ) -> list[SearchAtK]:
        """The islands after one more round, which is charged to `budget`."""
        first = not self._payload
        self._payload = self._payload or pickle.dumps(problem)
        moves = budget.max_moves - budget.moves
        playing = islands if moves >= _FEWEST_MOVES * len(islands) else islands[:1]
        moves = moves if math.isinf(moves) else moves // len(playing)
        limits = budget.seconds_left, moves, budget.max_work - budget.work
        reduction = islands[0].reduction
        settings = reduction.model.k, reduction.narrowed, work, *limits
        tasks = [Round(self._token, detached(island), *settings) for island in playing]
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
            self._executor = self._own_pool = pool.start_pool(self.size)
        answers: dict[int, Outcome] = {}
        while len(answers) < len(tasks) and not budget.over:
            missing = [index for index in range(len(tasks)) if index not in answers]
            timely = [tasks[index]._replace(seconds=budget.seconds_left) for index in missing]
            if self._failed:
                replies = [play_round(timely[0], self._payload)]
            else:
                replies = self._replies(self._executor, timely, payload, budget.seconds_left)
            answers |= {
                index: reply for index, reply in zip(missing, replies, strict=False) if reply
            }
            payload = self._payload
        return answers

    def _replies(
        self, executor: Executor, tasks: list[Round], payload: bytes | None, seconds: float
    ) -> list[Outcome | None]:
        deadline = time.perf_counter() + seconds + _GRACE
        self._futures = []
        try:
            for task in tasks:
                self._futures.append(executor.submit(play_round, task, payload))
        except Exception as error:
            died_at_once = bool(self._futures) and isinstance(error, BrokenExecutor)
            if not self._answered and not died_at_once:
                raise ValueError(f"workers: the executor takes no task: {error}") from error
            return self._give_up(executor, error)
        # `wait` alone never counts a task as done that was cancelled before it started.
        while pending := [future for future in self._futures if not future.done()]:
            seconds = deadline - time.perf_counter()
            if seconds <= 0:
                break
            wait(pending, min(seconds, _POLL))
        try:
            replies = [future.result() if future.done() else None for future in self._futures]
        except Exception as error:
            return self._give_up(executor, error)
        self._answered = True
        return replies

    def _give_up(self, executor: Executor, error: Exception) -> list[Outcome | None]:
        if isinstance(error, BrokenExecutor) and not self._answered and pool.imports_main(executor):
            raise RuntimeError(
                "the workers died as they started. Each imports your script, so call vcolor "
                'under `if __name__ == "__main__":`, or use workers=1'
            ) from error
        self._failed = True
        warn(
            f"a worker failed ({type(error).__name__}: {error}); the search goes on in this process"
        )
        return []

    def close(self) -> None:
        """Leave nothing of ours running, and a user's executor as it was."""
        forget(self._token)
        if self._own_pool is not None:
            pool.stop_pool(self._own_pool)
        elif self._executor is not None and self._payload:
            for future in self._futures:
                future.cancel()
            with suppress(RuntimeError):  # the executor is broken, or its owner has shut it down
                if not self._failed:
                    parting = [self._executor.submit(forget, self._token) for _ in range(self.size)]
                    wait(parting, _GRACE)  # Dask logs errors if its client closes on pending tasks
