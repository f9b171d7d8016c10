"""Where the entries of a Hessian are read.

Edge (i, j) of its graph can be read in row i if no other neighbor of i has the color of j, or
likewise in row j. A proper coloring in which every edge can be read is a *star coloring*.
An *orientation* is a boolean for each edge: whether it is read in the row of its lower end.
"""

import numpy as np

from vcolor._graph import Graph
from vcolor._graph.derived import star_graph

_CELLS_PER_EDGE = 16  # up to here, counting in a table of all rows and colors beats sorting


class Edges:
    def __init__(self, graph: Graph) -> None:
        self.graph, self.degrees = graph, np.diff(graph._indptr)
        self.lower, self.upper = graph._edges()

    def counts(self, colors: np.ndarray) -> np.ndarray:
        """(2, m): how often the row of each edge's lower end, and upper, has the other's color."""
        k = int(colors.max(initial=0)) + 1
        ends = np.array([self.lower, self.upper], np.intp)
        cells = (ends * k + colors[ends[::-1]]).ravel()
        if len(colors) * k > _CELLS_PER_EDGE * len(self.lower):
            cells = np.unique(cells, return_inverse=True)[1]
        return np.bincount(cells)[cells].reshape(2, -1)

    def conflicts(self, colors: np.ndarray) -> int:
        """The edges that lie within a class, or can be read in neither row."""
        is_lost = self.counts(colors).min(0) > 1
        return int(np.count_nonzero(is_lost | (colors[self.lower] == colors[self.upper])))

    def by_rank(self, ranks: np.ndarray) -> np.ndarray:
        """Read each edge at its end of lower rank, or else at the lower end."""
        return ranks[self.lower] <= ranks[self.upper]

    def by_coloring(self, colors: np.ndarray, ranks: np.ndarray) -> np.ndarray:
        """Read each edge where the fewest neighbors are in its way, or else by rank."""
        at_lower, at_upper = self.counts(colors)
        return np.where(at_lower == at_upper, self.by_rank(ranks), at_lower < at_upper)

    def entries(self, orientation: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """The row and the column at which each edge is read."""
        rows = np.where(orientation, self.lower, self.upper)
        return rows, self.lower + self.upper - rows

    def fewest_colors(self, orientation: np.ndarray) -> int:
        """A row needs a color for itself, for each entry that it reads, and for any others."""
        read = np.bincount(self.entries(orientation)[0], minlength=len(self.degrees))
        return int((1 + read + (read < self.degrees)).max(initial=0))

    def derived(self, orientation: np.ndarray) -> Graph:
        """The graph whose proper colorings are the star colorings that can be read this way."""
        return star_graph(self.graph, *self.entries(orientation))
