"""The search at one k: a portfolio for each part that the reductions leave."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from vcolor._constructions.recoloring import fitted
from vcolor._graph import Graph
from vcolor._methods.parameters import Parameters
from vcolor._objective.constraints import Constraints
from vcolor._objective.objective import INFEASIBLE, Objective
from vcolor._objective.weights import Array, Weights
from vcolor._portfolio.lineup import lineup
from vcolor._portfolio.portfolio import Portfolio
from vcolor._reductions.reduction import Reduction
from vcolor._scheduler.budget import Budget, Status
from vcolor._searches.search import Scored, Search, Task

_NONE = Constraints()


@dataclass(frozen=True, eq=False)
class Problem:
    """What is the same at every k."""

    weights: Weights
    constraints: Constraints
    parameters: Parameters | None  # None is the automatic method
    target: int | None = None  # a proved least score
    only: type[Search] | None = None  # a search to run in place of the whole portfolio

    @classmethod
    def of(
        cls, graph: Graph, parameters: Parameters | None, constraints: Constraints = _NONE
    ) -> "Problem":
        """With no regard to weights."""
        return cls(Weights(graph._indptr, graph._indices), constraints, parameters)

    def model(self, k: int) -> Objective:
        return self.constraints.model(self.weights, k, self.target)

    def reduction(self, model: Objective, only_proper: bool = False) -> Reduction:
        """The paper's methods search the whole graph, as in the paper."""
        return Reduction(model, self.parameters is None, only_proper)


class SearchAtK:
    """The unfinished parts take turns. `descending` and `memory` are as in `Task`."""

    def __init__(
        self,
        problem: Problem,
        reduction: Reduction,
        starts: Array,
        rng: np.random.Generator,
        descending: bool,
        *,
        memory: dict[str, Any],
    ) -> None:
        self.reduction, self.memory, self._turns = reduction, memory, 0
        self._recounted: tuple[list[Scored], int] = [], 0  # the parts' bests, and the whole's score
        rng = np.random.default_rng(rng.integers(2**63))  # its own, to take to a worker
        if reduction.model.allowed is not None:  # only the whole shows which colors are pinned
            starts = fitted(reduction.model, starts, rng)
        self.portfolios = []
        for vertices, model in reduction.parts:
            task = Task(model, rng, descending, dict(memory))
            searches = [problem.only(task)] if problem.only else lineup(task, problem.parameters)
            self.portfolios.append(
                Portfolio(task, searches, fitted(model, starts[:, vertices], rng))
            )

    def advance(self, budget: Budget) -> None:
        unfinished = [portfolio for portfolio in self.portfolios if not portfolio.finished]
        portfolio = unfinished[self._turns % len(unfinished)]
        self._turns += 1
        portfolio.advance(budget)
        self.memory = portfolio.task.memory

    @property
    def score(self) -> int:
        bests = [portfolio.best for portfolio in self.portfolios]
        if not self.reduction.narrowed:
            return sum(best.score for best in bests)
        # A vertex that copies a color may copy a conflict.
        if list(map(id, bests)) != list(map(id, self._recounted[0])):
            self._recounted = bests, int(self.reduction.model.score(self._best_colors()[None])[0])
        return self._recounted[1]

    @property
    def solved(self) -> bool:
        each_solved = all(portfolio.solved for portfolio in self.portfolios)
        return each_solved or self.score <= self.reduction.model.floor

    @property
    def finished(self) -> bool:
        return self.solved or all(portfolio.finished for portfolio in self.portfolios)

    @property
    def least_conflicts(self) -> int:
        """Proved of the whole graph. Narrowed lists can show only that none is proper."""
        conflicts = sum(portfolio.least_conflicts for portfolio in self.portfolios)
        return min(conflicts, 1) if self.reduction.narrowed else conflicts

    @property
    def optimal(self) -> bool:
        """Whether it is proved that no coloring beats `best`, by the weights as given."""
        weights, parts = self.reduction.model.weights, self.portfolios
        if self.reduction.narrowed or not any(part.optimal for part in parts):
            return False
        floor_is_exact = not (weights.signed and weights.reach)
        return all(part.optimal or (part.solved and floor_is_exact) for part in parts)

    @property
    def searches(self) -> list[Search]:
        return [search for portfolio in self.portfolios for search in portfolio.searches]

    @property
    def proof(self) -> str:
        """The methods that `least_conflicts` and `optimal` rest on."""
        proving = (each for each in self.searches if each.least_conflicts or each.optimal)
        return " and ".join(dict.fromkeys(search.proof for search in proving))

    @property
    def status(self) -> Status:
        mean, score = 0.0, self.score
        for portfolio in reversed(self.portfolios):
            scores = portfolio.population.scores
            scores = scores[scores < INFEASIBLE]
            mean += scores.mean() if len(scores) else np.nan
        diversity = self.portfolios[0].diversity if self.portfolios else np.nan
        k = self.reduction.model.k
        return Status(k, score if score < INFEASIBLE else np.nan, mean, diversity)

    def best(self) -> Scored:
        return Scored(self._best_colors(), self.score)

    def _best_colors(self) -> Array:
        return self.reduction.whole([portfolio.best.colors for portfolio in self.portfolios])

    def population(self) -> Array:
        """(P, n): the main populations side by side, less the members outside the class bounds."""
        parts = [portfolio.population.colors for portfolio in self.portfolios]
        rows = range(max(map(len, parts), default=1))
        whole = self.reduction.whole
        colors = np.array([whole([part[row % len(part)] for part in parts]) for row in rows])
        return colors[self.reduction.model.excess(colors) == 0]
