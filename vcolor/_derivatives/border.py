"""The dense rows of a Hessian, which each take a color of their own and need no search."""

import numpy as np

from vcolor._constructions.recoloring import compacted
from vcolor._graph import Array, Graph
from vcolor._solvers.palette import Palette


class Border(Palette):
    """A `Palette` for the search of the rest, or `core`, which needs `n_apart` colors fewer."""

    def __init__(self, graph: Graph) -> None:
        self._is_apart = _dense_rows(graph)
        self.n_apart, self.core = int(self._is_apart.sum()), graph
        if self.n_apart:
            self.core = Graph(graph.adjacency[~self._is_apart][:, ~self._is_apart].astype(bool))

    def inward(self, colors: Array | None) -> Array | None:
        return None if colors is None else compacted(colors[:, ~self._is_apart])

    def outward(self, colors: Array) -> Array:
        whole = np.empty((*colors.shape[:-1], len(self._is_apart)), np.intp)
        whole[..., self._is_apart] = np.arange(self.n_apart)
        whole[..., ~self._is_apart] = colors + self.n_apart
        return whole


def _dense_rows(graph: Graph) -> Array:
    """Rows that are joined to all of the rest.

    They need not be joined to each other, as in a saddle point problem. Were two to share a color,
    all of the rest would have to differ, which takes more than a greedy coloring of a sparse rest.
    """
    n, degrees = graph.n_vertices, np.diff(graph._indptr)
    is_dense = degrees > n // 2
    if n_dense := int(is_dense.sum()):
        to_dense = graph.adjacency.astype(bool) @ is_dense.astype(np.int32)
        within_rest = int((degrees - to_dense)[~is_dense].max(initial=0))
        if (to_dense[~is_dense] == n_dense).all() and within_rest**2 + n_dense <= n - n_dense:
            return is_dense
    return degrees == n - 1
