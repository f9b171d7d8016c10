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


def subtree_steps(above: Array) -> list[tuple[Array, Array]]:
    """Sources and targets to add them to, in turn, so that each node gets the sum of its subtree.

    A level at a time would take a step for each node of a path. This is Miller and Reif's tree
    contraction, whose steps grow as the logarithm: leaves go, and so do scattered nodes with one
    child. Those pass their value up at once, and get that child's sum on the way back.
    """
    above, nodes = above.copy(), np.flatnonzero(above >= 0)
    n_children = np.bincount(above[nodes], minlength=len(above))
    child = np.zeros(len(above), np.intp)  # the sum of their numbers, which names an only child
    np.add.at(child, above[nodes], nodes)
    rng, tickets = np.random.default_rng(0), np.zeros(len(above))
    upward, downward = [], []
    while len(nodes):
        count, parents = n_children[nodes], above[nodes]
        is_link = count == 1
        # A node goes if its ticket beats those of its parent and its child.
        tickets[nodes] = own = (count == 0) + is_link * rng.random(len(nodes))
        goes = (own > tickets[parents]) & (own > is_link * tickets[child[nodes] * is_link])
        going, parents, is_link = nodes[goes], parents[goes], is_link[goes]
        links = going[is_link]
        upward.append((going, parents))
        downward.append((child[links], links))
        above[child[links]] = above[links]
        np.add.at(child, parents, child[going] - going)
        np.subtract.at(n_children, parents[~is_link], 1)
        nodes = nodes[~goes]
    return [step for step in upward + downward[::-1] if len(step[0])]
