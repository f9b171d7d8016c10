"""What a worker does: one round of one island."""

from __future__ import annotations

import pickle
import threading
from typing import NamedTuple

from vcolor._methods.budget import Budget
from vcolor._methods.island import Island
from vcolor._methods.stage import Problem, Stage

_KEPT_PROBLEMS = 4  # a user's executor may serve several calls at once, and outlives them

_known: dict[str, tuple[Problem, Stage | None]] = {}
_lock = threading.Lock()


class Round(NamedTuple):
    """Islands travel pickled even to a thread, so every kind of executor gives the same answer."""

    token: str  # names the problem
    island: bytes
    length: float  # in work
    seconds: float  # this and the next two are the limits of the whole search
    moves: float
    work: float


class Outcome(NamedTuple):
    island: Island
    moves: int
    work: float
    stopped: bool  # by one of those limits


class _RoundBudget(Budget):
    """The end of a round is only a pause: a stop would cut short a search that cannot pause."""

    def __init__(self, task: Round) -> None:
        super().__init__(task.seconds, task.moves, task.work)
        self.length = task.length

    @property
    def paused(self) -> bool:
        return self.work >= self.length or super().paused


def play_round(task: Round, problem: bytes | None) -> bytes | None:
    """The pickled `Outcome`, or None if this worker has yet to be sent the problem."""
    budget = _RoundBudget(task)
    island: Island = pickle.loads(task.island)
    stage = _stage(task.token, problem, island)
    if stage is None:
        return None
    while not island.solved(stage) and not budget.over and budget.work < budget.length:
        island.take_turn(stage, budget)
    return pickle.dumps(Outcome(island, budget.moves, budget.work, budget.over))


def _stage(token: str, payload: bytes | None, island: Island) -> Stage | None:
    with _lock:
        if token in _known:
            problem, stage = _known.pop(token)
        elif payload is None:
            return None
        else:
            problem, stage = pickle.loads(payload), None
        if stage is None or (stage.model.k, stage.narrowed) != (island.k, island.narrowed):
            stage = Stage(problem, island.k, island.narrowed)
        _known[token] = problem, stage
        for stale in list(_known)[:-_KEPT_PROBLEMS]:
            del _known[stale]
        return stage


def forget(token: str) -> None:
    with _lock:
        _known.pop(token, None)
