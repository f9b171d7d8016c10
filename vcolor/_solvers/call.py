"""One call of a solver: the keywords that all solvers share, from their checks to Ctrl-C."""

import math
import numbers
from collections.abc import Callable, Iterator
from concurrent.futures import Executor
from contextlib import ExitStack
from functools import partial
from typing import Any, TypeVar

import numpy as np

from vcolor._arguments.arrays import as_generator
from vcolor._arguments.constraints import no_proper_coloring, unmet
from vcolor._goals.goal import Goal, Resources
from vcolor._graph import Array
from vcolor._graph.checks import as_flag, is_integer
from vcolor._methods.parameters import as_parameters
from vcolor._objective import Impossible, Trait
from vcolor._portfolio.search_at_k import SearchAtK, in_this_process
from vcolor._progress import ProgressBar
from vcolor._results import Interrupted
from vcolor._scheduler import Budget

_Answer = TypeVar("_Answer")

_HISTORY_NAMES = ("moves", "runtime", "k", "best_cost", "mean_cost", "diversity")
_MOST_WORKERS = 1024


class Call:
    """The search keywords, checked. The clock starts here, before any input is converted."""

    def __init__(
        self,
        method: Any,
        time_limit: Any,
        max_moves: Any,
        rng: Any,
        workers: Any,
        callback: Callable[[Any], object] | None,
        progress: Any,
    ) -> None:
        self.budget = Budget(_as_limit("time_limit", time_limit), _as_limit("max_moves", max_moves))
        self.method = as_parameters(method)
        self._clean_up = ExitStack()
        self.resources = Resources(self.budget, as_generator(rng), *self._search_on(workers))
        if callback is not None and not callable(callback):
            raise TypeError(f"callback must be callable, not {callback!r}")
        self._callback, self._progress = callback, as_flag("progress", progress)

    def _search_on(self, workers: Any) -> tuple[Callable[..., Iterator[SearchAtK]], int]:
        if (workers := _as_workers(workers)) == 1:
            return in_this_process, 1
        from vcolor._workers.dispatch import Workers
        from vcolor._workers.islands import on_islands

        processes = Workers(workers)
        self._clean_up.callback(processes.close)
        return partial(on_islands, processes), processes.size

    def solve(
        self,
        goal: Goal,
        initial: Array | None,
        answer: Callable[[Array], _Answer],
        caption: Callable[[Array], str],
        k: int | None = None,
    ) -> _Answer:
        """`answer` and `caption` word the best coloring for the user, and for the progress bar."""
        budget = self.budget
        bar = ProgressBar(budget, lambda: caption(self._best)) if self._progress else None

        def listener() -> None:
            if bar:
                bar.update()
            if self._callback is not None:
                self._callback(answer(self._best))

        def refusal(proved: bool) -> ValueError:
            if k is not None and goal.problem.objective.has(Trait.PRICED):
                return no_proper_coloring(goal.problem.constraints, k, proved)
            return unmet(goal.problem.constraints, k, proved)

        budget.listener = listener
        try:
            goal.run(initial)
            if budget.best is None:
                raise refusal(proved=False)
            return answer(self._best)
        except Impossible:
            raise refusal(proved=True) from None
        except KeyboardInterrupt:
            if budget.best is None:
                raise
            budget.stop("interrupted", override=True)
            raise Interrupted(answer(self._best)) from None
        finally:
            # These hold the searches' tables, in cycles that would await the garbage collector.
            budget.listener = budget.population = None
            vars(goal).clear()
            self._clean_up.close()
            if bar:
                bar.close()

    @property
    def _best(self) -> Array:
        assert self.budget.best is not None
        return self.budget.best.colors

    def course(self, outward: Callable[[Array], Array], unit: float = 1) -> dict[str, Any]:
        """The fields that all answers have. A score of 1 is a cost of `unit`."""
        budget, best = self.budget, self._best
        others = budget.population() if budget.population else best[None]
        population = np.concatenate([best[None], others[(others != best).any(1)]])
        history = dict(zip(_HISTORY_NAMES, budget.history.T.copy(), strict=True))
        for name in ("moves", "k"):
            history[name] = history[name].astype(np.int64)
        for name in ("best_cost", "mean_cost"):
            history[name] = history[name] * unit
        return {
            "message": budget.reason or "searching",
            "runtime": budget.runtime,
            "moves": budget.moves,
            "history": history,
            "population": outward(population),
        }


def _as_limit(name: str, value: Any) -> float | None:
    if value is None:
        return None
    if not isinstance(value, numbers.Real) or isinstance(value, bool):
        raise TypeError(f"{name} must be a number or None, not {value!r}")
    if math.isnan(value) or value < 0:
        raise ValueError(f"{name} must not be negative or NaN, but is {value}")
    return float(value)


def _as_workers(workers: Any) -> int | Executor:
    if isinstance(workers, Executor):
        return workers
    if not is_integer(workers):
        hint = "; for a Dask client, pass client.get_executor()" * hasattr(workers, "get_executor")
        raise TypeError(f"workers must be an integer or an Executor, not {workers!r}{hint}")
    if workers != -1 and not 1 <= workers <= _MOST_WORKERS:
        raise ValueError(
            f"workers must be from 1 to {_MOST_WORKERS}, or -1 for all cores, not {workers}"
        )
    if workers != -1:
        return int(workers)
    from vcolor._workers.pool import core_count

    return core_count()
