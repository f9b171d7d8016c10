"""The descent over k for separations. Its colors are the channels, between two margins."""

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import minimum_spanning_tree

from vcolor._constructions.first_fit import first_fit_channels
from vcolor._goals.descent_over_k import DescentOverK
from vcolor._goals.effort import DefaultEffort
from vcolor._goals.goal import Resources
from vcolor._graph.indexing import Array
from vcolor._objective.objective import Objective
from vcolor._portfolio.problem import Problem


class SmallestSpan(DescentOverK):
    def __init__(self, problem: Problem, resources: Resources, separation: csr_array) -> None:
        super().__init__(problem, resources)
        self._separation, self._margin = separation, problem.constraints.margin

    def _construct(self, initial: Array | None) -> None:
        widest = int(self._separation.data.max(initial=0))
        self._raise_bound(widest + (self._graph.n > 0) + 2 * self._margin, "")
        self._record(first_fit_channels(self._separation, np.argsort(-self._separation.sum(1))))
        if self._best_score > self.lower_bound:  # even with no time
            self._cliques.advance(self._budget)

    def _record(self, colors: Array) -> bool:
        """In the order of a valid plan, first fit moves no vertex up, and often frees channels."""
        self._effort = DefaultEffort(self._budget, self._graph.n)  # for each span anew
        channels = first_fit_channels(self._separation, colors.argsort())
        return super()._record(channels + self._margin)

    def _starts_for(self, objective: Objective) -> Array:
        assert self._budget.best is not None
        return np.minimum(self._budget.best.colors, objective.k - 1 - self._margin)[None]

    def _bound_by(self, clique: Array) -> None:
        """In the order of their channels, a clique's vertices form a spanning tree."""
        tree = minimum_spanning_tree(self._separation[clique][:, clique])
        span = int(tree.sum()) + 1 + 2 * self._margin
        self._raise_bound(span, f"the separations in a clique of {len(clique)} vertices")
