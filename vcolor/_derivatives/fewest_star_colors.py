"""The fewest colors for a Hessian: several searches take turns, and share the best coloring."""

import copy
from collections.abc import Iterator
from contextlib import suppress

import numpy as np

from vcolor._bounds.clique import large_clique
from vcolor._constructions.first_fit import largest_first
from vcolor._constructions.recoloring import without_gaps
from vcolor._derivatives.orientations import Edges
from vcolor._derivatives.star_bounds import bound_steps
from vcolor._derivatives.star_searches import DerivedDescent, reorienting
from vcolor._goals.goal import Goal, Resources
from vcolor._graph import Array, Graph, descending
from vcolor._graph.derived import square_graph
from vcolor._methods.parameters import Parameters
from vcolor._objective import INFEASIBLE
from vcolor._portfolio.problem import Problem, conflicts_of
from vcolor._scheduler import Claim, Status, Steps, Subsolver
from vcolor._scheduler.budget import CALLED_OFF


class Tuning:
    clique_effort = 1 / 8
    # The bounds go first. Then their share falls, so that their work grows as the root of the rest.
    proof_head_start, first_proof_share, halving_work = 20_000, 0.5, 10_000


class FewestStarColors(Goal):
    def __init__(self, graph: Graph, method: Parameters | None, resources: Resources) -> None:
        super().__init__(Problem(conflicts_of(graph), method=method), resources)
        self._edges = Edges(graph)
        # With this copy, the columns are colored just as those of a Jacobian would be.
        self._column_rng = copy.deepcopy(resources.rng)
        self._columns: DerivedDescent | None = None
        self._descents: list[DerivedDescent] = []

    def start(self, initial: Array | None) -> None:
        self._bound_by_paths()
        for colors in () if initial is None else initial:
            self._record(without_gaps(colors))
        rounds = reorienting(self._edges, self.problem.method, self._resources, self._record)
        self._construct(initial)
        searches = [*self._descents, Steps(rounds)]
        self._effort.allow_for([self._graph.n] * 2)
        bounds = Steps(self._bounds(searches))
        if self._best_score > self.lower_bound:
            bounds.advance(self._budget)  # a clique, even with no budget left
        self._scheduler.add(bounds, -Tuning.proof_head_start)
        for search in searches:
            self._scheduler.add(search)

    def run(self, initial: Array | None) -> None:
        super().run(initial)
        # The columns go on to the end of their own budget, so that a Jacobian has no fewer colors.
        columns, budget = self._columns, self._budget
        while columns and not (columns.finished or budget.is_cut_short):
            columns.advance(budget)
            self._stop_if_proved()

    def _recount(self, colors: Array) -> tuple[int, Status]:
        self._budget.charge(30 * self._graph.pass_work)
        k = int(colors.max(initial=-1)) + 1
        return INFEASIBLE if self._edges.conflicts(colors) else k, Status(k, 0)

    def _bound_by_paths(self) -> None:
        edges = self._edges
        self._raise_bound(min(self._graph.n, 1) + bool(len(edges.lower)), "")
        if (np.minimum(edges.degrees[edges.lower], edges.degrees[edges.upper]) > 1).any():
            self._raise_bound(3, "a triangle, or a path of four vertices")

    def _construct(self, initial: Array | None) -> None:
        """Begin a descent on each graph that could have fewer colors than those before them."""
        edges, tried = self._edges, [self._edges.by_rank(self._edges.degrees)]
        self._descent_on(edges.derived(tried[0]), edges.fewest_colors(tried[0])).construct(initial)
        longest_row = int(edges.degrees.max(initial=-1)) + 1
        if longest_row < self._best_score and self._budget.reason != CALLED_OFF:
            with suppress(ValueError):  # it is beyond the limits on size
                self._columns = self._descent_on(square_graph(edges.graph), longest_row, True)
        if self._columns:
            self._columns.construct(None)
        if self.finished:
            return
        for orientation in self._orientations_by_class():
            is_new = not any(np.array_equal(orientation, other) for other in tried)
            fewest = edges.fewest_colors(orientation)
            if is_new and fewest < self._best_score and not self.finished:
                tried.append(orientation)
                self._descent_on(edges.derived(orientation), fewest).construct(None)

    def _orientations_by_class(self) -> Iterator[Array]:
        """Read in the larger class of a plain coloring, whose rows may then all share a color."""
        colors = largest_first(self._graph, self._rng) if self._sides is None else self._sides
        ranks = descending(np.bincount(colors)).argsort()[colors]
        self._budget.charge(40 * self._graph.pass_work)
        yield self._edges.by_rank(self._edges.degrees * np.int64(len(colors)) + ranks)
        yield self._edges.by_rank(ranks)

    def _descent_on(self, graph: Graph, fewest: int, is_square: bool = False) -> DerivedDescent:
        problem = Problem(conflicts_of(graph), method=self.problem.method)
        resources = self._resources._replace(rng=self._column_rng if is_square else self._rng)
        descent = DerivedDescent(problem, resources, self._record, fewest, stands_alone=is_square)
        descent.rivals = self._descents
        self._descents.append(descent)
        return descent

    def _bounds(self, searches: list[Subsolver]) -> Iterator[Claim]:
        graph, effort, spent = self._graph, Tuning.clique_effort, 0.0
        clique = large_clique(
            graph, self._rng, self._budget, effort=effort, target=self._best_score
        )
        self._raise_bound(len(clique), f"a clique of {len(clique)} vertices")
        yield Claim()
        for work, least_colors, colors in bound_steps(graph, clique, self.lower_bound, self._rng):
            self._budget.charge_as_moves(work)
            self._raise_bound(least_colors, "backtracking")
            if colors is not None:
                self._record(colors)
            if all(search.finished for search in searches):
                return
            spent += work
            beyond = max(spent - Tuning.proof_head_start, 0)
            yield Claim(Tuning.first_proof_share / (1 + beyond / Tuning.halving_work))
