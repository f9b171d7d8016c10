"""The forests of an acyclic coloring, from which substitution gives the entries of a Hessian.

Each edge joins its two cells (see `orientations`). The coloring is *acyclic* if it is proper, and
the cells then form a forest. A leaf gives its edge, which is taken from the cell above, and so on.
"""

import numpy as np

from vcolor._constructions.recoloring import without_gaps
from vcolor._derivatives.orientations import Edges, cell_numbers
from vcolor._graph import Array
from vcolor._graph.structure import structure_of_pairs
from vcolor._graph.traversal import breadth_first_forest, components


class Forest:
    def __init__(self, edges: Edges, colors: Array) -> None:
        self._edges = edges
        numbers = cell_numbers(edges.ends, colors[edges.ends[::-1]])
        self._cells = without_gaps(numbers.ravel()).reshape(2, -1)  # of each edge
        self._graph = structure_of_pairs(int(self._cells.max(initial=-1)) + 1, *self._cells)
        self._trees = components(self._graph)  # of each cell
        self._n_trees = int(self._trees.max(initial=-1)) + 1
        self.has_cycle = len(edges.lower) > self._graph.n - self._n_trees

    def rooted(self) -> tuple[Array, Array]:
        """The orientation that reads each edge further from its root, and the edge above, or -1."""
        (at_lower, at_upper), n = self._cells, self._graph.n
        parents = breadth_first_forest(self._graph, self._roots())[1]
        orientation = parents[at_lower] == at_upper
        edge_up = np.full(n, -1)
        edge_up[np.where(orientation, at_lower, at_upper)] = np.arange(len(orientation))
        return orientation, edge_up[np.where(orientation, at_upper, at_lower)]

    def _roots(self) -> Array:
        """A root is never read, so it is the fullest cell, and of those, in the longest row."""
        row_lengths = np.empty(self._graph.n, np.int64)
        row_lengths[self._cells] = self._edges.degrees[self._edges.ends]
        ranks = self._graph.degrees.astype(np.int64) << 32 | row_lengths
        highest, roots = np.zeros(self._n_trees, np.int64), np.empty(self._n_trees, np.intp)
        np.maximum.at(highest, self._trees, ranks)
        candidates = np.flatnonzero(ranks == highest[self._trees])
        roots[self._trees[candidates]] = candidates
        return roots
