"""What a worker does: one round of one island."""

import copy
import pickle
import threading
from collections.abc import Callable
from typing import NamedTuple

from vcolor._portfolio.search_at_k import Problem, SearchAtK
from vcolor._reductions.reduction import Reduction
from vcolor._scheduler.budget import Budget

_KEPT_PROBLEMS = 4  # a user's executor may serve several calls at once, and outlives them

_known: dict[str, tuple[int, Problem, Reduction | None]] = {}
_lock = threading.Lock()


class Round(NamedTuple):
    """Islands travel pickled even to a thread, so every kind of executor gives the same answer."""

    token: str  # names the call
    serial: int  # and its problem, since a Hessian has several graphs
    island: bytes  # from `detached`
    k: int  # this and the next name its reduction
    narrowed: bool
    length: float  # in work
    seconds: float  # this and the next two are the limits of the whole search
    moves: float
    work: float


class Outcome(NamedTuple):
    island: bytes
    moves: int
    work: float
    reason: str  # why it has stopped, if it has


def detached(island: SearchAtK) -> bytes:
    """An island, pickled without the graph that both sides have."""
    bare = copy.copy(island)
    del bare.reduction
    return pickle.dumps(bare)


def attached(pickled: bytes, reduction: Reduction) -> SearchAtK:
    island: SearchAtK = pickle.loads(pickled)
    island.reduction = reduction
    for portfolio, part in zip(island.portfolios, reduction.parts, strict=True):
        portfolio.task.model = part.model
    return island


def play_round(
    task: Round, problem: bytes | None, is_needless: Callable[[], bool] | None = None
) -> Outcome | None:
    """None if this worker has yet to be sent the problem, or once the round `is_needless`."""
    budget = Budget(task.seconds, task.moves)
    budget.max_work = task.work
    budget.pause_by = task.length  # a stop would cut short a search that cannot pause
    reduction = _reduction(task, problem)
    if reduction is None:
        return None
    island = attached(task.island, reduction)
    while not island.finished and not budget.over and budget.work < task.length:
        if is_needless and is_needless():
            return None
        island.advance(budget)
    reason = budget.reason if budget.over else ""
    return Outcome(detached(island), budget.moves, budget.work, reason)


def _reduction(task: Round, payload: bytes | None) -> Reduction | None:
    with _lock:
        if task.token in _known and _known[task.token][0] == task.serial:
            _, problem, last = _known.pop(task.token)
        elif payload is None:
            return None
        else:
            problem, last = pickle.loads(payload), None
        if last is None or (last.model.k, last.narrowed) != (task.k, task.narrowed):
            last = problem.reduction(problem.model(task.k), task.narrowed)
        _known[task.token] = task.serial, problem, last
        for stale in list(_known)[:-_KEPT_PROBLEMS]:
            del _known[stale]
        return last


def forget(token: str) -> None:
    with _lock:
        _known.pop(token, None)
