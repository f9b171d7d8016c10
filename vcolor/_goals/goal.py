"""What every objective shares: constructing, bounding, recording, and running a search at one k."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Iterator
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from vcolor._bounds.bipartite import bipartition
from vcolor._constructions.starts import starting_colorings
from vcolor._goals.effort import DefaultEffort
from vcolor._objective.objective import INFEASIBLE, Objective
from vcolor._objective.weights import Array
from vcolor._portfolio.search_at_k import Problem, SearchAtK
from vcolor._reductions.reduction import Reduction
from vcolor._scheduler.budget import PROVED, Budget, Status
from vcolor._searches.genetic import check_population
from vcolor._searches.search import Scored, Task

FORCED = "what the constraints force"


class Resources(NamedTuple):
    budget: Budget
    rng: np.random.Generator
    new_search: Callable[..., SearchAtK]  # that class, or its form on several workers
    islands: int  # one for each worker


class Goal(ABC):
    """Records ever better colorings in the budget, until that is over or `lower_bound` is met."""

    descending: bool  # whether a coloring's score is its number of colors, and not its cost
    lower_bound = 0  # on that score
    _proof = ""  # of that bound, unless it is plain to see

    def __init__(self, problem: Problem, resources: Resources) -> None:
        self.problem, self._weights = problem, problem.weights
        self._budget, self._rng, self._new_search, islands = resources
        self._memory: dict[str, Any] = {"islands": islands}
        self._effort = DefaultEffort(self._budget, self._weights.n)

    @abstractmethod
    def run(self, initial: Array | None) -> None:
        """Raises `Impossible` if it is proved that no coloring meets the constraints."""

    @abstractmethod
    def _recount(self, colors: Array) -> tuple[int, int]:
        """The k and the cost of one coloring; the cost is `INFEASIBLE` or more if it is none."""

    @property
    def _best_score(self) -> int:
        return self._budget.best.score if self._budget.best else INFEASIBLE

    @property
    def _finished(self) -> bool:
        if self._best_score <= self.lower_bound:
            self._budget.stop(PROVED + f": proved by {self._proof}" * bool(self._proof), True)
        return self._budget.over

    def _raise_bound(self, score: int, proof: str) -> None:
        if score > self.lower_bound:
            self.lower_bound, self._proof = score, proof

    def _record(self, colors: Array) -> bool:
        """Keep a coloring if it is the best so far; return whether it is an answer at all."""
        k, cost = self._recount(colors)
        score = k if self.descending else cost
        if cost < INFEASIBLE and score < self._best_score:
            self._budget.log(Status(k, cost, np.nan, np.nan))
            self._budget.record(Scored(colors, score))
        return cost < INFEASIBLE

    @cached_property
    def _sides(self) -> Array | None:
        return bipartition(self._weights.pattern)

    def _greedy_colorings(self) -> Iterable[Array]:
        """Proper colorings that know of no constraint, cheapest first."""
        if self._sides is not None:
            return [self._sides]
        return starting_colorings(self._weights.pattern, self._rng, self._budget.charge)

    def _check_method(self, model: Objective) -> None:
        """Refuse a named method whose population cannot fit, before any work is done."""
        if self.problem.parameters is not None:
            check_population(model, self.problem.parameters._search(Task(model, self._rng)).size)

    def _search_of(self, reduction: Reduction, starts: Array) -> SearchAtK:
        self._effort.follow(reduction, automatic=self.problem.parameters is None)
        settings = self._rng, self.descending
        return self._new_search(self.problem, reduction, starts, *settings, memory=self._memory)

    def _turns(self, search: SearchAtK, work: float) -> Iterator[None]:
        """Run `search` for this much work or until it is finished, and yield between its turns."""
        budget = self._budget
        budget.population = search.population
        budget.charge(300 + 4 * self._weights.recount_work)
        until = budget.work + work
        while True:
            yield
            budget.log(search.status)
            if search.finished or self._finished or budget.work >= until:
                return
            search.advance(budget)
