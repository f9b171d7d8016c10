"""What a worker does: one round of one island."""

import io
import pickle
import threading
from collections.abc import Callable
from typing import NamedTuple

from vcolor._portfolio.problem import Problem
from vcolor._portfolio.search_at_k import SearchAtK
from vcolor._reductions.reduction import Reduction
from vcolor._scheduler import Budget

_KEPT_PROBLEMS = 4  # a user's executor may serve several calls at once, and outlives them

_known: dict[str, tuple[int, Problem, dict[tuple[int, bool], Reduction]]] = {}
_lock = threading.Lock()


class Round(NamedTuple):
    """Islands travel pickled even to a thread, so every kind of executor gives the same answer."""

    token: str  # names the call
    serial: int  # and its problem, since a Hessian has several graphs
    island: bytes  # from `detached`
    k: int  # this and the next name its reduction
    lossy: bool
    length: float  # in work
    seconds: float  # this and the next two are the limits of the whole search
    moves: float
    work: float


class Outcome(NamedTuple):
    island: bytes
    moves: int
    work: float
    reason: str  # why it has stopped, if it has


def _shared(reduction: Reduction) -> list[object]:
    """What both sides have, and so need not travel."""
    objectives = [reduction.objective, *(part.objective for part in reduction.parts)]
    return [reduction, *(item for each in objectives for item in (each, each.weights, each.graph))]


def detached(island: SearchAtK) -> bytes:
    places = {id(item): place for place, item in enumerate(_shared(island.reduction))}

    class Pickler(pickle.Pickler):
        def persistent_id(self, item: object) -> int | None:
            return places.get(id(item))

    Pickler(file := io.BytesIO()).dump(island)
    return file.getvalue()


def attached(pickled: bytes, reduction: Reduction) -> SearchAtK:
    class Unpickler(pickle.Unpickler):
        persistent_load = _shared(reduction).__getitem__

    return Unpickler(io.BytesIO(pickled)).load()


def play_round(
    task: Round, problem: bytes | None, is_needless: Callable[[], bool] | None = None
) -> Outcome | None:
    """None if this worker has yet to be sent the problem, or once the round `is_needless`."""
    budget = Budget(task.seconds, task.moves)
    budget.max_work = task.work
    budget.pause_at = task.length  # a stop would cut short a search that cannot pause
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
            _, problem, reductions = _known.pop(task.token)
        elif payload is None:
            return None
        else:
            problem, reductions = pickle.loads(payload), {}
        if (task.k, task.lossy) not in reductions:
            reductions = {key: each for key, each in reductions.items() if key[0] == task.k}
            reductions[task.k, task.lossy] = problem.reduction(problem.at(task.k), task.lossy)
        _known[task.token] = task.serial, problem, reductions
        for stale in list(_known)[:-_KEPT_PROBLEMS]:
            del _known[stale]
        return reductions[task.k, task.lossy]


def forget(token: str) -> None:
    with _lock:
        _known.pop(token, None)
