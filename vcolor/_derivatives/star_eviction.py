"""Eviction for direct recovery, where each edge must be alone in one of its two cells."""

import numpy as np

from vcolor._derivatives.eviction import Eviction, Tuning
from vcolor._derivatives.orientations import Edges
from vcolor._graph import Adjacency, Array


class StarEviction(Eviction):
    work_per_entry = 0.01

    def __init__(
        self, graph: Adjacency, edges: Edges, colors: Array, rng: np.random.Generator
    ) -> None:
        super().__init__(graph, colors, rng)
        # (k + 1, n): the neighbors of each vertex in each color. The waiting ones never reach 2.
        self._counts = np.zeros((self._k + 1, graph.n), np.int32)
        cells = colors[edges.ends[::-1]] * graph.n + edges.ends
        np.add.at(self._counts.reshape(-1), cells.ravel(), np.int32(1))
        self._counts[self._k] -= graph.n

    def _place(self, vertex: int, noise: Array) -> float:
        neighbors = self._graph.row(vertex).astype(np.intp)
        second, lengths = self._graph.rows(neighbors)
        counts, rows = self._counts.reshape(-1), self.colors[neighbors] * self._graph.n
        # Were it to share a color with a second neighbor, they would share a cell of the first.
        # Both their edges to that one must then be alone in their own rows.
        is_crowded = counts.take(rows + vertex) > 1
        is_rival = is_crowded.repeat(lengths) | (counts.take(rows.repeat(lengths) + second) > 1)
        rivals = np.concatenate([neighbors, second[is_rival]])
        color, leaving = self._cheapest(vertex, rivals, neighbors[is_crowded], noise)
        for rival in (distinct := dict.fromkeys(leaving.tolist())):
            self._evict(rival)
        self._recolor(vertex, color)
        return 14 + 3 * len(distinct) + 0.008 * len(second) + 0.003 * self._k

    def _cheapest(
        self, vertex: int, rivals: Array, crowded: Array, noise: Array
    ) -> tuple[int, Array]:
        """A color, and those who must leave."""
        color = int((self._costs(rivals) * noise).argmin())
        return color, rivals[self.colors[rivals] == color]

    def _costs(self, rivals: Array) -> Array:
        costs = np.bincount(self.colors[rivals], self._weights[rivals], self._k + 1)
        return costs[:-1] + Tuning.least_cost

    def _uncolor(self, vertex: int) -> None:
        self._recolor(vertex, self._k)

    def _recolor(self, vertex: int, color: int) -> None:
        neighbors = self._graph.row(vertex).astype(np.intp)
        self._counts[self.colors[vertex]][neighbors] -= 1
        self._counts[color][neighbors] += 1
        self.colors[vertex] = color


class TwoSidedEviction(StarEviction):
    """The columns come first, and the rows after. Color 0 stands for being in no product."""

    def __init__(
        self,
        graph: Adjacency,
        edges: Edges,
        colors: Array,
        rng: np.random.Generator,
        n_columns: int,
        width: int,
    ) -> None:
        """The columns may take the colors from 1 to `width`, and the rows the rest."""
        super().__init__(graph, edges, colors, rng)
        self._counts[0] += 2  # no cell of that color can be read
        self._n_columns, is_for_rows = n_columns, np.arange(self._k) > width
        self._barred = np.where([is_for_rows, ~is_for_rows], np.inf, 0)

    def _cheapest(
        self, vertex: int, rivals: Array, crowded: Array, noise: Array
    ) -> tuple[int, Array]:
        costs = self._costs(rivals) + self._barred[int(vertex >= self._n_columns)]
        costs[0] = self._weights[crowded].sum()  # it would depend on the products of its neighbors
        color = int((costs * noise).argmin())
        return color, rivals[self.colors[rivals] == color] if color else crowded
