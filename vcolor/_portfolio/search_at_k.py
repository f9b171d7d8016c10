"""The search at one k: a portfolio for each part that the reductions leave."""

from collections.abc import Callable, Iterator

import numpy as np

from vcolor._constructions.recoloring import fitted
from vcolor._graph import Array
from vcolor._objective import INFEASIBLE, Trait
from vcolor._portfolio.lineup import lineup
from vcolor._portfolio.portfolio import Portfolio
from vcolor._portfolio.problem import Problem
from vcolor._reductions.reduction import Reduction
from vcolor._scheduler import Budget, Meter, Proof, Scheduler, Scored, Status, Subsolver, Task

_PARTS_PER_TURN = 8  # summing up so many takes about as long as a turn of one


class SearchAtK(Subsolver):
    """The parts have equal shares. After each turn, the attributes sum them up."""

    score: int  # of `best()`
    solved: bool  # whether that is the objective's floor, or all that the parts can give
    proof: Proof

    def __init__(self, problem: Problem, reduction: Reduction, whole: Task) -> None:
        self.reduction, self.memory, starts = reduction, whole.memory, whole.starts
        rng = np.random.default_rng(whole.rng.integers(2**63))  # its own, to take to a worker
        if not reduction.objective.has(Trait.NO_LISTS):  # only the whole shows the fixed colors
            starts = fitted(reduction.objective, starts, rng)
        self.portfolios = []
        self._scheduler: Scheduler[Portfolio] = Scheduler()
        for vertices, objective in reduction.parts:
            own_starts = fitted(objective, starts[:, vertices], rng)
            task = Task(objective, rng, own_starts, self.memory.copy())
            self.portfolios.append(Portfolio(task, lineup(problem, task)))
            self._scheduler.add(self.portfolios[-1])
        self._sum_of_parts: int | None = None
        self._sum_up()

    def advance(self, meter: Meter) -> None:
        for _ in range(1 + len(self.portfolios) // _PARTS_PER_TURN):
            self.memory = self._scheduler.turn(meter).subsolver.task.memory
            if self._scheduler.finished or meter.over:
                break
        self._sum_up()

    def _sum_up(self) -> None:
        parts, objective, lossy = self.portfolios, self.reduction.objective, self.reduction.lossy
        if (total := sum(part.best.score for part in parts)) != self._sum_of_parts:
            # A vertex that copies another's color may copy its conflicts too.
            self.score = int(objective.score(self._best_colors()[None])[0]) if lossy else total
            self._sum_of_parts = total
        self.solved = all(part.solved for part in parts) or self.score <= objective.floor
        self.finished = self.solved or self._scheduler.finished

        proof = Proof.strongest(part.proof for part in parts)
        conflicts = sum(part.proof.conflicts for part in parts)
        # With rewards on several channels, rounding may hide a better plan at the floor.
        floor_is_exact = objective.traits & (Trait.SAME_COLOR | Trait.NONNEGATIVE | Trait.PRICED)
        optimal = all(part.proof.optimal or (part.solved and floor_is_exact) for part in parts)
        if lossy:  # The parts then show only whether some coloring is proper.
            conflicts, optimal = min(conflicts, 1), False
        least = sum(part.least_score for part in parts)
        self.proof = proof._replace(
            conflicts=conflicts, optimal=proof.optimal and optimal, score=least
        )

    @property
    def status(self) -> Status:
        populations, mean = [part.population for part in self.portfolios], 0.0
        for _, scores, _ in populations:
            scores = scores[scores < INFEASIBLE]
            mean += scores.mean() if len(scores) else np.nan
        best = self.score if self.score < INFEASIBLE else np.nan
        diversity = populations[0].diversity if populations else np.nan
        return Status(self.reduction.objective.k, best, mean, diversity)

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
        return colors[self.reduction.objective.excess(colors) == 0]


def in_this_process(
    problem: Problem, build: Callable[[], SearchAtK], budget: Budget
) -> Iterator[SearchAtK]:
    """Yield a new search, and yield it again after each turn. `on_islands` is the other way."""
    search = build()
    while True:
        yield search
        search.advance(budget)
