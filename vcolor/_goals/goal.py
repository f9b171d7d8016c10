"""What all goals share: the best coloring, the bound on it, and a scheduler that closes the gap."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Iterator
from functools import cached_property, partial
from typing import NamedTuple

import numpy as np

from vcolor._bounds.bipartite import bipartition
from vcolor._constructions.starts import starting_colorings
from vcolor._goals.effort import DefaultEffort
from vcolor._graph import Array
from vcolor._objective import INFEASIBLE, Objective, Trait
from vcolor._portfolio.lineup import named_search
from vcolor._portfolio.problem import Problem
from vcolor._portfolio.search_at_k import SearchAtK, in_this_process
from vcolor._reductions.reduction import Reduction
from vcolor._scheduler import EXHAUSTED, Budget, Memory, Scheduler, Scored, Status, Subsolver, Task
from vcolor._scheduler.budget import PROVED

FORCED = "what the constraints force"
_PART_WORK = 1100  # of setting up a portfolio


class Resources(NamedTuple):
    budget: Budget
    rng: np.random.Generator
    run_turns: Callable[..., Iterator[SearchAtK]] = in_this_process  # or `on_islands`
    islands: int = 1

    def turns(
        self, problem: Problem, reduction: Reduction, starts: Array, memory: Memory
    ) -> Iterator[SearchAtK]:
        """Iterating runs a search at one k. It is yielded as it starts, and after each turn."""
        task = Task(reduction.objective, self.rng, starts, memory)
        return self.run_turns(problem, partial(SearchAtK, problem, reduction, task), self.budget)


class Goal(ABC):
    """Records ever better colorings in the budget, until that is over or `lower_bound` is met."""

    needs = Trait.NONE  # of the objective
    lower_bound = 0  # on the score that `_recount` gives
    _proof = ""  # of that bound, unless it is plain to see
    _parts_work = 0.0  # of setting up the parts at the latest k

    def __init__(self, problem: Problem, resources: Resources) -> None:
        problem.objective.require(self.needs, type(self).__name__)
        self.problem, self._graph = problem, problem.objective.graph
        self._resources, self._budget, self._rng = resources, resources.budget, resources.rng
        self._memory = Memory(resources.islands)
        self._effort = DefaultEffort(self._budget, self._graph.n)
        self._scheduler: Scheduler[Subsolver] = Scheduler()

    @abstractmethod
    def start(self, initial: Array | None) -> None:
        """Record the first colorings and bounds, and give the scheduler its subsolvers."""

    @abstractmethod
    def _recount(self, colors: Array) -> tuple[int, Status]:
        """A coloring's score, `INFEASIBLE` or more if it is no answer, and its row of history."""

    def run(self, initial: Array | None) -> None:
        """Raises `Impossible` if it is proved that no coloring meets the constraints."""
        self.start(initial)
        while not self.finished:
            self.advance()

    def advance(self) -> None:
        if self._scheduler.finished:
            self._budget.stop(EXHAUSTED)
        else:
            self._scheduler.turn(self._budget)

    @property
    def finished(self) -> bool:
        self._stop_if_proved()
        return self._budget.over

    def _stop_if_proved(self) -> None:
        if self._best_score <= self.lower_bound:
            self._budget.stop(f"{PROVED}: proved by {self._proof}" if self._proof else PROVED, True)

    @property
    def _best_score(self) -> int:
        return self._budget.best_score

    def _raise_bound(self, score: int, proof: str) -> None:
        if score > self.lower_bound:
            self.lower_bound, self._proof = score, proof

    def _record(self, colors: Array) -> bool:
        """Keep a coloring if it is the best so far; return whether it is an answer at all."""
        score, status = self._recount(colors)
        if score < self._best_score:
            self._budget.log(status)
            self._budget.record(Scored(colors, score))
        return score < INFEASIBLE

    @cached_property
    def _sides(self) -> Array | None:
        return bipartition(self._graph)

    def _greedy_colorings(self) -> Iterable[Array]:
        """Proper colorings that know of no constraint, cheapest first."""
        if self._sides is not None:
            return [self._sides]
        return starting_colorings(self._graph, self._rng, self._budget)

    def _has_time_to_search(self, k: int) -> bool:
        """From a reduction to its search's first look at the clock. If not, the call stops."""
        given = self.problem.constraints
        list_cells = 0 if given.fixed is None and given.allowed is None else k * self._graph.n
        work = 10 * self._graph.pass_work + 0.005 * list_cells + 2 * self._parts_work
        return self._budget.can_finish(work)

    def _check_method(self, objective: Objective) -> None:
        """Refuse a named method that does not apply or cannot fit, before any work is done."""
        if self.problem.method is not None:
            named_search(self.problem.method, Task(objective, self._rng, np.empty(0)))

    def _turns(self, reduction: Reduction, starts: Array) -> Iterator[SearchAtK]:
        """`Resources.turns`, each of which is shown in the history."""
        self._effort.follow(reduction, automatic=self.problem.method is None)
        self._parts_work = _PART_WORK * len(reduction.parts[1:])
        if not self._budget.can_finish(self._parts_work):
            return
        self._budget.charge(300 + 4 * self._graph.pass_work + self._parts_work)
        for search in self._resources.turns(self.problem, reduction, starts, self._memory):
            self._budget.population = search.population
            self._budget.log(search.status)
            yield search
