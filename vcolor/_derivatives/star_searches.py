"""The searches for a star coloring. Each colors derived graphs, with the searches of `color`."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import replace

import numpy as np

from vcolor._constructions.recoloring import without_gaps
from vcolor._derivatives.orientations import Edges
from vcolor._goals.fewest_colors import FewestColors
from vcolor._goals.goal import Resources
from vcolor._local_search.serial_tabu import serial_tabu_fits
from vcolor._methods.parameters import Parameters
from vcolor._objective.weights import Array
from vcolor._portfolio.search_at_k import Problem, SearchAtK
from vcolor._scheduler.budget import Status
from vcolor._searches.tabucol import TabuCol

Record = Callable[[Array], object]


class Tuning:
    round_work, round_per_vertex, round_per_build = 10_000, 20, 3  # of the first round
    round_growth = 1.05  # so that the searches that are slow to start get their chance too
    size_exponent, noise = 0.5, 0.1  # a vertex's rank is its degree over its class's size


def build_work(problem: Problem) -> float:
    return 1000 + 0.05 * len(problem.weights.indices) + 0.1 * problem.weights.n


class StarSearch(ABC):
    finished = False
    conflicts = np.inf  # the fewest of late, with one color fewer than the best
    due = 0.0  # the lowest is next

    @abstractmethod
    def advance(self, best: Array, work: float) -> None:
        """Search for about this much work, for fewer colors than `best` has."""


class OneGraph(StarSearch):
    """The whole descent of `color`, on its own branch of the budget.

    One that `stands_alone` goes just as it would without the others: it does not skip to their
    best, and its moves do not count against theirs.
    """

    def __init__(
        self,
        problem: Problem,
        resources: Resources,
        record: Record,
        longest_row: int,
        stands_alone: bool,
    ) -> None:
        self._whole, self._own = resources.budget, resources.budget.branch()
        self._record, self._stands_alone = record, stands_alone
        self._descent = FewestColors(problem, resources._replace(budget=self._own), longest_row)
        self._whole.charge(build_work(problem))
        self._counted, self._reported = (0, 0.0), self._own.best
        self._own.listener = self._report

    @property
    def n_colors(self) -> float:
        return self._own.best.score if self._own.best else np.inf

    def construct(self, initial: Array | None) -> None:
        self._steps = self._descent.steps(initial)
        next(self._steps)
        self._report()

    def advance(self, best: Array, work: float) -> None:
        own, colors, until = self._own, int(best.max()) + 1, self._own.work + work
        if not self._stands_alone:
            own.max_moves = own.moves + self._whole.max_moves - self._whole.moves
            self._descent.aim_below(colors)
        while not self.finished and own.work < until:
            self.finished = self._descent.lower_bound >= colors or next(self._steps, True) is True
            self._report()
            if own.status and own.status.k < colors:
                self._whole.log(own.status)
                self.conflicts = own.status.best

    def _report(self) -> None:
        own, whole = self._own, self._whole
        whole.moves += (moves := own.moves - self._counted[0])
        whole.max_moves += moves * self._stands_alone
        whole.charge(own.work - self._counted[1])
        self._counted = own.moves, own.work
        if own.best and own.best is not self._reported:
            self._reported = own.best
            self._record(own.best.colors)
        if whole.is_cut_short:
            own.stop(whole.reason)


class Turning(StarSearch):
    """Rounds at one k. Before each, every edge turns to the row where it is easier to read."""

    def __init__(
        self, edges: Edges, parameters: Parameters | None, resources: Resources, record: Record
    ) -> None:
        self._edges, self._parameters, self._record = edges, parameters, record
        self._budget, self._rng, self._new_search, islands = resources
        self._memory = {"islands": islands}
        self._k, self._length = 0, 1.0

    def advance(self, best: Array, work: float) -> None:
        budget, until = self._budget, self._budget.work + work
        if (k := int(best.max())) != self._k:
            self._k, self._colors, self._length = k, best, 1.0
        while budget.work < until and not budget.over:
            try:
                search, length = self._next_round()
            except ValueError:  # its graph or its tables are beyond the limits on size
                self.finished = True
                return
            end = budget.work + length
            while not (search.finished or budget.over or budget.work >= end):
                search.advance(budget)
            self._colors, self._memory = search.best().colors, search.memory
            self.conflicts = self._edges.conflicts(self._colors)
            budget.log(Status(k, self.conflicts, np.nan, np.nan))
            if not self.conflicts:
                self._record(without_gaps(self._colors))
                return

    def _next_round(self) -> tuple[SearchAtK, float]:
        """A search from the latest coloring on its graph, and the work to give it."""
        budget, edges, colors = self._budget, self._edges, self._colors
        sizes = np.bincount(colors)[colors] ** Tuning.size_exponent
        ranks = edges.degrees / sizes * self._rng.lognormal(0, Tuning.noise, len(colors))
        problem = Problem.of(edges.derived(edges.by_coloring(colors, ranks)), self._parameters)
        model = problem.model(self._k)
        if self._parameters is None and serial_tabu_fits(model):
            # It mends the coloring at once, where a portfolio would spend the round warming up.
            problem = replace(problem, only=TabuCol)
        reduction = problem.reduction(model)
        budget.spend(setup := build_work(problem) + reduction.work)
        search = self._new_search(
            problem, reduction, colors[None], self._rng, True, memory=self._memory
        )
        length = Tuning.round_work + Tuning.round_per_vertex * len(colors)
        self._length *= Tuning.round_growth
        return search, self._length * max(length, Tuning.round_per_build * setup)
