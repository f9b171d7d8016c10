"""The fewest colors for a Hessian: a star coloring, or an acyclic one."""

from collections.abc import Iterator
from functools import partial

import numpy as np
from scipy.sparse.csgraph import dijkstra, reverse_cuthill_mckee

from vcolor._bounds.clique import large_clique
from vcolor._constructions.first_fit import first_fit_work, largest_first
from vcolor._constructions.recoloring import without_gaps
from vcolor._derivatives.acyclic_eviction import AcyclicEviction
from vcolor._derivatives.backtracking import AcyclicTree, StarTree, Tree
from vcolor._derivatives.bounds import bound_steps, edges_among_first, fewest_forest_colors
from vcolor._derivatives.eviction import size_ranks, within
from vcolor._derivatives.fewest_products import FewestProducts
from vcolor._derivatives.forests import Forest
from vcolor._derivatives.orientations import Edges
from vcolor._derivatives.star_eviction import StarEviction
from vcolor._goals.goal import Resources
from vcolor._graph import Array, Graph
from vcolor._graph.shared_rows import SharedRows
from vcolor._graph.traversal import components
from vcolor._methods.parameters import Parameters
from vcolor._scheduler import Claim, Status, Steps


class Tuning:
    clique_effort = 1 / 8
    # The bounds go first. Then their share falls, so that their work grows as the root of the rest.
    proof_head_start, first_proof_share, halving_work = 20_000, 1.5, 10_000
    eviction_share = 2
    leap, leap_patience = 1 / 3, 100  # of the gap to the bound; moves in vain before it is halved


class HessianGoal(FewestProducts):
    tree: type[Tree]
    eviction: type[StarEviction | AcyclicEviction]

    def __init__(self, graph: Graph, method: Parameters | None, resources: Resources) -> None:
        super().__init__(graph, method, resources)
        self._edges = Edges(graph)

    def start(self, initial: Array | None) -> None:
        super().start(initial)
        self._scheduler.add(evictions := Steps(self._evictions()))
        bounds = Steps(self._bounds(evictions))
        if self._best_score > self.lower_bound:
            bounds.advance(self._budget)  # a clique, even with no budget left
        self._scheduler.add(bounds, -Tuning.proof_head_start)

    def _record(self, colors: Array) -> bool:
        return super()._record(without_gaps(colors))

    def _bound_by_counting(self, order: Array) -> int:
        return fewest_forest_colors(edges_among_first(self._edges.ends, order))

    def _color_forest(self, period: int) -> None:
        """By depth. With a period of 3, a parent differs from the other neighbors of its child."""
        graph, n_edges = self._graph, len(self._edges.lower)
        if 0 < n_edges < graph.n:
            roots = np.unique(components(graph), return_index=True)[1]
            if n_edges + len(roots) == graph.n:
                depths = dijkstra(graph.matrix(float), indices=roots, min_only=True)
                self._record(depths.astype(np.intp) % period)

    def _descend_on(self, rows: SharedRows, initial: Array | None = None) -> None:
        if graph := self._graph_of(rows, self._best_score - 1):
            self._add_descent(graph, rows.fewest_colors, self._record).construct(initial)

    def _evictions(self) -> Iterator[Claim]:
        """Do without the smallest classes of the best coloring, whichever search has found that.

        While the bound is far off, it drops several at once, until that no longer goes smoothly.
        """
        budget, stride = self._budget, self._best_score
        while budget.best:
            stride = max(min(stride, int(Tuning.leap * (budget.best.score - self.lower_bound))), 1)
            k = budget.best.score - stride
            if not self.eviction.is_worth_starting(self._graph, k, budget):
                return
            search = self.eviction(
                self._graph, self._edges, within(budget.best.colors, k), self._rng
            )
            while budget.best_score > k:
                if stride > 1 and search.moves_in_vain > Tuning.leap_patience:
                    stride //= 2
                    break
                search.advance(budget)
                if search.n_waiting:
                    budget.log(Status(k, search.n_waiting))
                else:
                    self._record(search.colors)
                yield Claim(Tuning.eviction_share)

    def _bounds(self, evictions: Steps) -> Iterator[Claim]:
        graph, effort, spent = self._graph, Tuning.clique_effort, 0.0
        clique = large_clique(
            graph, self._rng, self._budget, effort=effort, target=self._best_score
        )
        self._raise_bound(len(clique), f"a clique of {len(clique)} vertices")
        yield Claim()
        steps = bound_steps(self.tree, graph, clique, self.lower_bound, self._rng)
        for work, least_colors, colors in steps:
            self._budget.charge_as_moves(work)
            self._raise_bound(least_colors, "backtracking")
            if colors is not None:
                self._record(colors)
            if all(each.finished for each in (evictions, *self._descents, *self._simpler)):
                return
            spent += work
            beyond = max(spent - Tuning.proof_head_start, 0)
            yield Claim(Tuning.first_proof_share / (1 + beyond / Tuning.halving_work))


class FewestStarColors(HessianGoal):
    tree, eviction = StarTree, StarEviction

    def _is_valid(self, colors: Array) -> bool:
        return self._edges.is_star(colors)

    def _construct(self, initial: Array | None) -> None:
        edges, tried = self._edges, [self._edges.by_rank(self._edges.degrees)]
        if (edges.degrees[edges.ends].min(0) > 1).any():
            self._raise_bound(3, "a triangle, or a path of four vertices")
            self._color_forest(3)
        self._descend_on(edges.read_directly(tried[0]), initial)
        self._add_one_side(SharedRows(edges.pattern), self._record)
        for orientation in self._orientations_by_class():
            if not (self._is_over or any(np.array_equal(orientation, each) for each in tried)):
                tried.append(orientation)
                self._descend_on(edges.read_directly(orientation))

    def _orientations_by_class(self) -> Iterator[Array]:
        """Read in the larger class of a plain coloring, whose rows may then all share a color."""
        work = first_fit_work(self._graph)
        if self._is_over or not self._budget.affords(work + 2 * self._recount_work):
            return
        colors = largest_first(self._graph, self._rng) if self._sides is None else self._sides
        ranks = size_ranks(colors)
        self._budget.charge(work + self._recount_work)
        yield self._edges.by_rank(self._edges.degrees * np.int64(len(colors)) + ranks)
        yield self._edges.by_rank(ranks)


class FewestAcyclicColors(HessianGoal):
    tree, eviction = AcyclicTree, AcyclicEviction
    recount_per_entry = 0.05

    def _is_valid(self, colors: Array) -> bool:
        return self._edges.is_proper(colors) and not Forest(self._edges, colors).has_cycle

    def _construct(self, initial: Array | None) -> None:
        edges = self._edges
        self._color_forest(2)
        # Of these two, the own order may have a dense row, but is the one that suits a grid.
        triangles = [edges.triangle(-np.arange(self._graph.n)), edges.triangle(edges.degrees)]
        for rows in sorted(triangles, key=lambda rows: rows.fewest_colors):
            self._descend_on(rows)
        for order in self._orders():
            self._descend_on(edges.triangle(-order.argsort()))
        if self._has_time_for(edges.read_directly(edges.by_rank(edges.degrees))):
            star_goal = partial(FewestStarColors, edges.graph, self.problem.method)
            self._add_simpler(star_goal, self._record, initial)

    def _orders(self) -> Iterator[Array]:
        """The one with the shortest rows, and a sweep, which finds a grid that is shuffled."""
        if not self._is_over and (order := self._smallest_last()) is not None:
            yield order
        if not self._is_over and self._budget.affords(self._recount_work):
            yield reverse_cuthill_mckee(self._graph.matrix(), symmetric_mode=True)[::-1]
