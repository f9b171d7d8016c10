"""The searches for a star coloring. Each colors derived graphs, with the searches of `color`."""

from collections.abc import Callable, Iterator
from dataclasses import replace

import numpy as np

from vcolor._constructions.recoloring import without_gaps
from vcolor._derivatives.orientations import Edges
from vcolor._goals.fewest_colors import FewestColors
from vcolor._goals.goal import Resources
from vcolor._graph import Array
from vcolor._methods.parameters import Parameters
from vcolor._portfolio.problem import Problem, conflicts_of
from vcolor._scheduler import Claim, Memory, Meter, Status, Subsolver
from vcolor._searches.tabucol import MOST_FOR_TABUCOL, TabuCol

Record = Callable[[Array], object]


class Tuning:
    round_work, round_per_vertex, round_per_build = 10_000, 20, 3  # of the first round
    round_growth = 1.05  # so that the searches that are slow to start get their chance too
    round_share = 1 / 2  # it wins on meshes, where the descents soon end and leave it all the work
    size_exponent, noise = 0.5, 0.1  # a vertex's rank is its degree over its class's size
    column_share = 2  # while the columns alone do as well as any
    trailing_share = 1 / 3  # for a graph that has more conflicts left than another


def _build_work(problem: Problem) -> float:
    graph = problem.objective.graph
    return 1000 + 0.05 * graph.n_entries + 0.1 * graph.n


class DerivedDescent(Subsolver):
    """The whole descent of `color` on one derived graph, with its own branch of the budget.

    One that `stands_alone` goes just as it would without the others: it does not skip to their
    best, and its moves do not count against theirs.
    """

    rivals: list["DerivedDescent"]  # those on all the graphs
    _conflicts = np.inf  # the fewest, with fewer colors than the best has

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
        self._whole.charge(_build_work(problem))
        self._counted, self._reported = (0, 0.0), self._own.best
        self._own.listener = self._report

    def construct(self, initial: Array | None) -> None:
        self._descent.start(initial)
        self._report()

    def claim(self, meter: Meter) -> Claim:
        if self._stands_alone and self._own.best_score == self._whole.best_score:
            return Claim(Tuning.column_share)
        leads = all(self._conflicts <= each._conflicts for each in self.rivals if not each.finished)
        return Claim(1 if leads else Tuning.trailing_share)

    def advance(self, meter: Meter) -> None:
        own, whole, colors = self._own, self._whole, self._whole.best_score
        if not self._stands_alone:
            own.max_moves = own.moves + whole.max_moves - whole.moves
            self._descent.aim_below(colors)
        self.finished = self._descent.lower_bound >= colors or self._descent.finished
        if not self.finished:
            self._descent.advance()
            self._report()
            if own.status and own.status.k < colors:
                whole.log(own.status)
                self._conflicts = own.status.best

    def _report(self) -> None:
        """Pass on to the whole budget what this one has spent and found."""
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


def reorienting(
    edges: Edges, method: Parameters | None, resources: Resources, record: Record
) -> Iterator[Claim]:
    """Rounds with one color fewer than the best. Each reads every edge where that is easiest."""
    budget, memory, k = resources.budget, Memory(resources.islands, descending=True), 0
    while budget.best:
        if k != budget.best.score - 1:
            k, colors, growth = budget.best.score - 1, budget.best.colors, 1.0
        sizes = np.bincount(colors)[colors] ** Tuning.size_exponent
        ranks = edges.degrees / sizes * resources.rng.lognormal(0, Tuning.noise, len(colors))
        try:
            graph = edges.derived(edges.by_coloring(colors, ranks))
            problem = Problem(conflicts_of(graph), method=method)
            if len(colors) <= MOST_FOR_TABUCOL:
                # It mends the coloring at once, where a portfolio would spend the round warming up.
                problem = replace(problem, searches=(TabuCol,))
            reduction = problem.reduction(problem.at(k))
            turns = resources.turns(problem, reduction, colors[None], memory)
            search = next(turns)
        except ValueError:  # its graph or its tables are beyond the limits on size
            return
        budget.charge_as_moves(setup := _build_work(problem) + reduction.work)
        length = Tuning.round_work + Tuning.round_per_vertex * len(colors)
        growth *= Tuning.round_growth
        end = budget.work + growth * max(length, Tuning.round_per_build * setup)
        while not (search.finished or budget.over or budget.work >= end):
            search = next(turns)
        colors, memory = search.best().colors, search.memory
        budget.log(Status(k, conflicts := edges.conflicts(colors)))
        if not conflicts:
            record(without_gaps(colors))
        yield Claim(Tuning.round_share)
