"""Eviction for a two-sided coloring: a star coloring of the graph that joins rows to columns."""

import numpy as np

from vcolor._derivatives.eviction import within
from vcolor._derivatives.orientations import Edges
from vcolor._derivatives.splits import UNUSED, Colors
from vcolor._derivatives.star_eviction import StarEviction
from vcolor._graph import Adjacency, Array


class TwoSidedEviction(StarEviction):
    """Here color 0 stands for being in no product. The columns' colors follow, and the rows'."""

    _unread = 0

    def __init__(
        self,
        graph: Adjacency,
        edges: Edges,
        start: Colors,
        widths: tuple[int, int],
        rng: np.random.Generator,
    ) -> None:
        """Each side may have so many colors. The smallest classes of `start` beyond them wait."""
        self._n_columns, self._width, k = len(start.columns), widths[0], 1 + sum(widths)
        sides = []
        for colors, width, first in zip(start, widths, (1, 1 + widths[0]), strict=True):
            is_used, side = colors != UNUSED, np.zeros(len(colors), np.intp)
            kept = within(colors[is_used], width)
            side[is_used] = np.where(kept < width, first + kept, k)
            sides.append(side)
        super().__init__(graph, edges, np.concatenate(sides), rng)
        self._counts[0] += 2  # no cell of that color can be read
        is_for_rows = np.arange(k) > widths[0]
        self._barred = np.where([is_for_rows, ~is_for_rows], np.inf, 0)

    @property
    def sides(self) -> Colors:
        columns, rows = np.split(self.colors + UNUSED, [self._n_columns])
        return Colors(columns, np.maximum(rows - self._width, UNUSED))

    def _choice(self, vertex: int, costs: Array, crowded_weights: Array, noise: Array) -> int:
        costs += self._barred[int(vertex >= self._n_columns)]
        costs[0] = crowded_weights.sum()  # all its entries must then be alone in its own cells
        return super()._choice(vertex, costs, crowded_weights, noise)
