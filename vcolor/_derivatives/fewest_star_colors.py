"""The fewest colors for a Hessian: several searches take turns, and share the best coloring."""

import copy
from collections.abc import Iterator
from contextlib import suppress

import numpy as np

from vcolor._bounds.clique import clique_work, large_clique
from vcolor._constructions.orders import largest_first
from vcolor._constructions.recoloring import without_gaps
from vcolor._derivatives.orientations import Edges
from vcolor._derivatives.star_bounds import findings
from vcolor._derivatives.star_searches import OneGraph, StarSearch, Turning
from vcolor._goals.goal import Goal, Resources
from vcolor._graph import Graph
from vcolor._graph.derived import square_graph
from vcolor._graph.neighborhoods import descending
from vcolor._methods.parameters import Parameters
from vcolor._objective.objective import INFEASIBLE
from vcolor._objective.weights import Array
from vcolor._portfolio.search_at_k import Problem
from vcolor._scheduler.budget import CALLED_OFF, EXHAUSTED


class Tuning:
    shortest_turn, turn_share = 10_000, 1 / 16  # of the work so far
    lesser_share = 1 / 3  # for a graph that has more conflicts left than another
    column_share = 2  # while the columns alone do as well as any
    first_proof_work, proof_scale = 20_000, 100  # times the root of the work so far
    clique_effort = 1 / 8


class FewestStarColors(Goal):
    descending = True

    def __init__(self, graph: Graph, parameters: Parameters | None, resources: Resources) -> None:
        super().__init__(Problem.of(graph, parameters), resources)
        self._edges, self._resources = Edges(graph), resources
        # With this copy, the columns are colored just as those of a Jacobian would be.
        self._column_rng = copy.deepcopy(resources.rng)
        self._columns: OneGraph | None = None
        self._proof_work = 0.0

    def run(self, initial: Array | None) -> None:
        self._bound_by_paths()
        for colors in () if initial is None else initial:
            self._record(without_gaps(colors))
        searches = self._constructed(initial)
        self._effort.allow_for([self._weights.n] * 2)
        proofs = self._proofs()
        if self._best_score > self.lower_bound:
            next(proofs)  # a clique, even with no budget left
        if not self._finished:
            self._take_turns(searches, proofs)
        if not self._budget.is_cut_short:
            self._finish_columns()
        if not self._finished:
            self._budget.stop(EXHAUSTED)

    def _recount(self, colors: Array) -> tuple[int, int]:
        self._budget.charge(30 * self._weights.recount_work)
        return int(colors.max(initial=-1)) + 1, INFEASIBLE if self._edges.conflicts(colors) else 0

    @property
    def _best(self) -> Array:
        assert self._budget.best is not None
        return self._budget.best.colors

    def _bound_by_paths(self) -> None:
        edges = self._edges
        self._raise_bound(min(self._weights.n, 1) + bool(len(edges.lower)), "")
        if (np.minimum(edges.degrees[edges.lower], edges.degrees[edges.upper]) > 1).any():
            self._raise_bound(3, "a triangle, or a path of four vertices")

    def _constructed(self, initial: Array | None) -> list[OneGraph]:
        """The searches on the graphs that could have fewer colors than those before them."""
        edges, tried = self._edges, [self._edges.by_rank(self._edges.degrees)]
        searches = [self._search_on(edges.derived(tried[0]), edges.fewest_colors(tried[0]))]
        searches[0].construct(initial)
        longest_row = int(edges.degrees.max(initial=-1)) + 1
        if longest_row < self._best_score and self._budget.reason != CALLED_OFF:
            with suppress(ValueError):  # it is beyond the limits on size
                self._columns = self._search_on(square_graph(edges.graph), longest_row, True)
        if self._columns:
            self._columns.construct(None)
            searches.append(self._columns)
        for orientation in () if self._finished else self._orientations_by_class():
            is_new = not any(np.array_equal(orientation, other) for other in tried)
            fewest = edges.fewest_colors(orientation)
            if is_new and fewest < self._best_score and not self._finished:
                tried.append(orientation)
                searches.append(self._search_on(edges.derived(orientation), fewest))
                searches[-1].construct(None)
        return searches

    def _orientations_by_class(self) -> Iterator[Array]:
        """Read in the larger class of a plain coloring, whose rows may then all share a color."""
        colors = (
            largest_first(self._weights.pattern, self._rng) if self._sides is None else self._sides
        )
        ranks = descending(np.bincount(colors)).argsort()[colors]
        self._budget.charge(40 * self._weights.recount_work)
        yield self._edges.by_rank(self._edges.degrees * np.int64(len(colors)) + ranks)
        yield self._edges.by_rank(ranks)

    def _search_on(self, graph: Graph, fewest: int, is_square: bool = False) -> OneGraph:
        problem = Problem.of(graph, self.problem.parameters)
        resources = self._resources._replace(rng=self._column_rng if is_square else self._rng)
        return OneGraph(problem, resources, self._record, fewest, stands_alone=is_square)

    def _take_turns(self, graphs: list[OneGraph], proofs: Iterator[None]) -> None:
        budget = self._budget
        turning = Turning(self._edges, self.problem.parameters, self._resources, self._record)
        searches: list[StarSearch] = [*graphs, turning]
        started = budget.work
        while searches := [search for search in searches if not search.finished]:
            so_far = budget.work - started
            allowance = Tuning.first_proof_work + Tuning.proof_scale * so_far**0.5
            while self._proof_work < allowance and not self._finished:
                next(proofs)
            if self._finished:
                return
            search, before = min(searches, key=lambda search: search.due), budget.work
            search.advance(self._best, Tuning.shortest_turn + Tuning.turn_share * so_far)
            search.due += (budget.work - before) / self._share(search, graphs)

    def _share(self, search: StarSearch, graphs: list[OneGraph]) -> float:
        if search is self._columns and self._columns.n_colors == self._best_score:
            return Tuning.column_share
        leads = all(search.conflicts <= each.conflicts for each in graphs if not each.finished)
        return 1 if leads or search not in graphs else Tuning.lesser_share

    def _proofs(self) -> Iterator[None]:
        pattern, effort = self._weights.pattern, Tuning.clique_effort
        clique = large_clique(pattern, self._rng, effort=effort, target=self._best_score)
        self._budget.charge(effort * clique_work(pattern))
        self._raise_bound(len(clique), f"a clique of {len(clique)} vertices")
        yield
        for work, least_colors, colors in findings(pattern, clique, self.lower_bound, self._rng):
            self._budget.spend(work)
            self._proof_work += work
            self._raise_bound(least_colors, "backtracking")
            if colors is not None:
                self._record(colors)
            yield

    def _finish_columns(self) -> None:
        """To the end of their own budget, so that a Jacobian would not have fewer colors."""
        while self._columns and not self._columns.finished and self._best_score > self.lower_bound:
            self._columns.advance(self._best, Tuning.shortest_turn)
