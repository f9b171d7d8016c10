"""A cost over the proper colorings: for each vertex's color, and for the colors of each edge."""

from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np
from scipy.sparse import csr_array

from vcolor._graph import Array
from vcolor._graph.structure import entry_rows
from vcolor._objective.objective import INFEASIBLE, Objective, Trait
from vcolor._objective.recounts import conflict_counts

_MOST_DENSE = 2048  # vertices


@dataclass(frozen=True, eq=False)
class ProperCost(Objective):
    """A coloring with a conflict is not valid, and `weights` only says where the edges are.

    A vertex pays `prices[color, vertex]`, and an edge its amount times `nearness[color, color]`.
    These are floats. Their unit makes all sums whole if `is_whole`, and is otherwise very fine.
    """

    prices: Array = field(default_factory=lambda: np.empty((1, 0)))  # (k, n)
    amounts: Array | None = None  # for each entry of the graph
    nearness: Array | None = None  # (k, k), symmetric with a diagonal of 0; given with `amounts`
    is_whole: bool = True

    @property
    def cost_traits(self) -> Trait:
        return Trait.PRICED | Trait.SEPARABLE

    def cost(self, colors: Array) -> Array:
        conflicts = conflict_counts(self.graph, colors)
        return np.where(
            conflicts, INFEASIBLE + conflicts, np.ceil(self.paid(colors)).astype(np.int64)
        )

    def paid(self, colors: Array) -> Array:
        """For each row of `colors` (P, n), whatever its conflicts."""
        total = self.prices[colors, np.arange(self.n)].sum(1)
        if self.nearness is None:
            return total
        lower, higher, amounts = self.edges
        pairs = (colors.astype(np.intp) * self.k).take(lower, 1) + colors.take(higher, 1)
        return total + (self.nearness.take(pairs) * amounts).sum(1)

    @cached_property
    def edges(self) -> tuple[Array, Array, Array]:
        """The lower end, the higher end and the amount of each."""
        rows, columns = entry_rows(self.graph.indptr), self.graph.indices
        once = rows < columns
        amounts = np.ones(once.sum()) if self.amounts is None else self.amounts[once]
        return rows[once].astype(np.intp), columns[once].astype(np.intp), amounts

    @cached_property
    def least_for_edges(self) -> Array:
        """What each of `edges` pays at least."""
        assert self.nearness is not None
        apart, amounts = self.nearness[~np.eye(self.k, dtype=bool)], self.edges[2]
        return np.minimum(amounts * apart.min(), amounts * apart.max())

    @cached_property
    def least_cost(self) -> int:
        least = np.where(self.mask, self.prices, np.inf).min(0).sum()
        return int(np.floor(least + (0 if self.nearness is None else self.least_for_edges.sum())))

    @cached_property
    def highest_prices(self) -> Array:
        """(n,): no vertex pays or earns more, with its edges."""
        highest = np.abs(self.prices).max(0)
        if self.nearness is not None:
            highest += abs(self._amounts_matrix()).sum(1) * np.abs(self.nearness).max()
        return highest

    def rows(self, weighted: bool) -> Array | csr_array:
        """(n, n): the amounts, or a 1 for each edge. It is sparse where that is quicker."""

        def build() -> Array | csr_array:
            matrix = self._amounts_matrix() if weighted else self.graph.matrix(float).copy()
            return matrix.toarray() if self.weights.dense and self.n <= _MOST_DENSE else matrix

        return self.weights.derived(("priced rows", weighted), build)

    def _amounts_matrix(self) -> csr_array:
        return csr_array((self.amounts, self.graph.indices, self.graph.indptr), (self.n, self.n))

    def among(self, vertices: Array) -> "ProperCost":
        part, amounts = super().among(vertices), None
        if self.amounts is not None:
            amounts = self._amounts_matrix()[vertices][:, vertices].sorted_indices().data
        assert isinstance(part, ProperCost)
        return replace(part, prices=self.prices[:, vertices], amounts=amounts)
