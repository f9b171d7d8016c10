"""What the color lists leave of a problem, if only a proper coloring will do."""

from typing import NamedTuple

import numpy as np

from vcolor._graph import Adjacency, Array
from vcolor._graph.bits import strips
from vcolor._objective import Impossible

_MOST_ROUNDS = 256  # a chain would need one for each vertex; what is left stays in the search


class Settling(NamedTuple):
    core: Array  # the vertices that are not settled
    forced: Array  # (n,): the colors of the others

    def extend(self, core_colors: Array) -> Array:
        colors = self.forced.copy()
        colors[self.core] = core_colors
        return colors


def narrowed(graph: Adjacency, allowed: Array) -> tuple[Array, Array]:
    """Strike each forced color from the lists (k, n) of the neighbors, which may force more.

    Returns the lists, and a mask of the vertices that are settled: forced, and in nobody's way.
    """
    allowed, settled = allowed.copy(), np.zeros(allowed.shape[1], bool)
    forced = np.flatnonzero(allowed.sum(0) == 1)
    for _ in range(_MOST_ROUNDS):
        if not len(forced):
            break
        settled[forced] = True
        is_touched, colors = np.zeros(graph.n, bool), allowed[:, forced].argmax(0)
        for strip in strips(len(forced), graph.n_entries // graph.n):
            neighbors, lengths = graph.rows(forced[strip])
            allowed[colors[strip].repeat(lengths), neighbors] = False
            is_touched[neighbors] = True
        touched = np.flatnonzero(is_touched)
        choices = allowed[:, touched].sum(0)
        if not choices.all():
            raise Impossible
        forced = touched[(choices == 1) & ~settled[touched]]
    return allowed, settled
