"""Where the entries of a Hessian are read.

A *cell* is a row and a color: one number of the products, which is the sum of that row's entries
of that color. Edge (i, j) of the Hessian's graph lies in a cell of row i, and in one of row j. A
proper coloring in which every edge is alone in one of the two is a *star coloring*.
An *orientation* is a boolean for each edge: whether it is read in the row of its lower end.
"""

from functools import cached_property

import numpy as np
from scipy.sparse import csr_array, eye_array

from vcolor._graph import Array, Graph
from vcolor._graph.derived import closed_neighborhoods, pattern_at
from vcolor._graph.shared_rows import SharedRows

_CELLS_PER_ENTRY = 12  # up to here, a table of all rows and colors beats sorting


def cell_numbers(rows: Array, colors: Array) -> Array:
    """From each entry's row and color, a number below their count that only its cell has."""
    cells = rows * np.intp(colors.max(initial=0) + 1) + colors
    if (n_cells := cells.max(initial=0) + 1) > _CELLS_PER_ENTRY * cells.size:
        return np.unique(cells, return_inverse=True)[1].reshape(rows.shape)
    last_entry = np.empty(n_cells, np.int32)
    last_entry[cells.ravel()] = np.arange(cells.size, dtype=np.int32)
    return last_entry.take(cells)


def cell_sizes(rows: Array, colors: Array) -> Array:
    """How many entries lie in the cell of each."""
    cells = cell_numbers(rows, colors)
    return np.bincount(cells.ravel())[cells]


class Edges:
    def __init__(self, graph: Graph) -> None:
        self.graph, self.degrees = graph, np.diff(graph._indptr)
        self.ends: Array = np.array(graph._edges())
        self.lower, self.upper = self.ends

    @cached_property
    def pattern(self) -> csr_array:
        """Both triangles, and the diagonal."""
        return closed_neighborhoods(self.graph)

    def is_proper(self, colors: Array) -> bool:
        return bool((colors[self.lower] != colors[self.upper]).all())

    def is_star(self, colors: Array) -> bool:
        return self.is_proper(colors) and bool((self._cell_sizes(colors).min(0) == 1).all())

    def _cell_sizes(self, colors: Array) -> Array:
        """(2, m): in the row of each edge's lower end, and of its upper."""
        return cell_sizes(self.ends, colors[self.ends[::-1]])

    def by_rank(self, ranks: Array) -> Array:
        """Read each edge at its end of lower rank, or else at the lower end."""
        return ranks[self.lower] <= ranks[self.upper]

    def by_coloring(self, colors: Array) -> Array:
        """Read each edge where it is alone, and of two such rows in the shorter."""
        at_lower, at_upper = self._cell_sizes(colors)
        return np.where(at_lower == at_upper, self.by_rank(self.degrees), at_lower < at_upper)

    def entries(self, orientation: Array) -> tuple[Array, Array]:
        """The row and the column at which each edge is read."""
        rows = np.where(orientation, self.lower, self.upper)
        return rows, self.lower + self.upper - rows

    def read_directly(self, orientation: Array) -> SharedRows:
        """Its graph's colorings are the star colorings that can be read this way."""
        return SharedRows(self.pattern, pattern_at(*self.entries(orientation), self.pattern.shape))

    def triangle(self, ranks: Array) -> SharedRows:
        """Its graph's colorings are acyclic: by rising rank, a row's other entries are known."""
        n = len(self.degrees)
        read = pattern_at(*self.entries(self.by_rank(ranks)), (n, n))
        return SharedRows(read + eye_array(n, dtype=bool))
