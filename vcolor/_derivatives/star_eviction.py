"""Eviction for direct recovery, where each edge must be alone in one of its two cells."""

import numpy as np

from vcolor._derivatives.eviction import Eviction, Tuning
from vcolor._derivatives.orientations import Edges
from vcolor._graph import Adjacency, Array


class StarEviction(Eviction):
    work_per_entry = 0.01
    _unread: int | None = None  # a color that is in no product

    def __init__(
        self, graph: Adjacency, edges: Edges, colors: Array, rng: np.random.Generator
    ) -> None:
        super().__init__(graph, colors, rng)
        # (k + 1, n): the neighbors of each vertex in each color. The waiting ones never reach 2.
        self._counts = np.zeros((self._k + 1, graph.n), np.int32)
        cells = colors[edges.ends[::-1]] * graph.n + edges.ends
        np.add.at(self._counts.reshape(-1), cells.ravel(), np.int32(1))
        self._counts[self._k] -= graph.n
        self._repeats = np.zeros(graph.n)  # scratch

    def _place(self, vertex: int, noise: Array) -> float:
        colors, weights, width = self.colors, self._weights, self._k + 1
        neighbors = self._graph.row(vertex).astype(np.intp)
        second, lengths = self._graph.rows(neighbors)
        counts, rows = self._counts.reshape(-1), colors[neighbors] * self._graph.n
        # Were it to share a color with a neighbor's neighbor, they would share a cell of that one.
        # Unless both their edges to it are alone in their own rows, they are rivals.
        is_crowded = counts.take(rows + vertex) > 1
        is_rival = is_crowded.repeat(lengths) | (counts.take(rows.repeat(lengths) + second) > 1)
        rivals, links = second[is_rival], np.arange(len(neighbors)).repeat(lengths)[is_rival]
        self._repeats[rivals] = 0
        np.add.at(self._repeats, rivals, 1.0)
        # (neighbors, colors): the weight of the rivals behind each neighbor. It may leave instead.
        shares, own = weights[rivals] / self._repeats[rivals], weights[neighbors]
        behind = np.bincount(links * width + colors[rivals], shares, len(neighbors) * width)
        behind = behind.astype(float, copy=False).reshape(-1, width)
        behind[np.arange(len(neighbors)), colors[neighbors]] = np.inf
        costs = np.minimum(behind, own[:, None]).sum(0)[:-1] + Tuning.least_cost
        if (color := self._choice(vertex, costs, own[is_crowded], noise)) == self._unread:
            leaves, clashing = is_crowded, rivals[:0]
        else:
            leaves = behind[:, color] > own
            clashing = rivals[(colors[rivals] == color) & ~leaves[links]]
        for other in (leaving := dict.fromkeys(neighbors[leaves].tolist() + clashing.tolist())):
            self._evict(other)
        self._recolor(vertex, color)
        return 40 + 5 * len(leaving) + 0.016 * len(second) + 0.003 * behind.size

    def _choice(self, vertex: int, costs: Array, crowded_weights: Array, noise: Array) -> int:
        return int((costs * noise).argmin())

    def _uncolor(self, vertex: int) -> None:
        self._recolor(vertex, self._k)

    def _recolor(self, vertex: int, color: int) -> None:
        neighbors = self._graph.row(vertex).astype(np.intp)
        self._counts[self.colors[vertex]][neighbors] -= 1
        self._counts[color][neighbors] += 1
        self.colors[vertex] = color
