"""One call of a solver: the keywords that all solvers share, from their checks to Ctrl-C."""

from __future__ import annotations

import math
import numbers
from abc import ABC, abstractmethod
from collections.abc import Callable
from concurrent.futures import Executor
from typing import Any, Generic, TypeVar

import numpy as np

from vcolor._costs.weights import Array
from vcolor._graph.checks import is_integer
from vcolor._methods.budget import Budget
from vcolor._methods.parameters import as_parameters
from vcolor._methods.pool import core_count
from vcolor._methods.team import Team
from vcolor._solvers.arguments import as_flag, as_generator
from vcolor._solvers.progress import ProgressBar
from vcolor._solvers.result import Interrupted

_Answer = TypeVar("_Answer")

_HISTORY_NAMES = ("moves", "runtime", "k", "best_cost", "mean_cost", "diversity")
_LEAST_EFFORT, _EFFORT_PER_PAIR, _MOST_EFFORT = 10_000, 12, 3_200_000
_MOST_WORKERS = 1024


class Options:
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
        self.has_limit = time_limit is not None or max_moves is not None
        self.parameters = as_parameters(method)
        self.rng = as_generator(rng)
        self.workers = _as_workers(workers)
        if callback is not None and not callable(callback):
            raise TypeError(f"callback must be callable, not {callback!r}")
        self.callback = callback
        self.progress = as_flag("progress", progress)


class Run(ABC, Generic[_Answer]):
    """A solver says how to search and how to report; this sees the search through."""

    def __init__(self, options: Options, n: int) -> None:
        self.options, self.budget, self.rng = options, options.budget, options.rng
        self.team = None if options.workers == 1 else Team(options.workers)
        if not options.has_limit:
            self.budget.max_work = min(_LEAST_EFFORT + _EFFORT_PER_PAIR * n * n, _MOST_EFFORT)

    @abstractmethod
    def search(self) -> None:
        """Record colorings in the budget until it is over, or one is proved best."""

    @abstractmethod
    def answer(self) -> _Answer:
        """The best so far, as the user is to see it."""

    @abstractmethod
    def best_value(self) -> str:
        """The best so far, for the progress bar."""

    def solve(self) -> _Answer:
        bar = ProgressBar(self.budget, self.best_value) if self.options.progress else None

        def listener() -> None:
            if bar:
                bar.update()
            if self.options.callback is not None:
                self.options.callback(self.answer())

        self.budget.listener = listener
        try:
            self.search()
            return self.answer()
        except KeyboardInterrupt:
            if self.budget.best is None:
                raise
            self.budget.stop("interrupted", override=True)
            raise Interrupted(self.answer()) from None
        finally:
            self.budget.listener = self.budget.population = None  # they hold the search's tables
            if self.team:
                self.team.close()
            if bar:
                bar.close()

    @property
    def best_colors(self) -> Array:
        assert self.budget.best is not None
        return self.budget.best.colors

    def course(self, outward: Callable[[Array], Array], unit: float = 1) -> dict[str, Any]:
        """The fields that all answers have. A score of 1 is a cost of `unit`."""
        budget, best = self.budget, self.best_colors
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
    return core_count() if workers == -1 else int(workers)
