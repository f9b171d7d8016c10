"""An equitable coloring from a proper one, by moving vertices to small classes that admit them."""

import numpy as np
from scipy.sparse.csgraph import reverse_cuthill_mckee

from vcolor._graph import Adjacency

_MOST_CLASSES = 64  # the work grows with their square
_MOST_ADDED = 3


def balanced(graph: Adjacency, colors: np.ndarray, movable: np.ndarray) -> np.ndarray | None:
    """Return a proper, equitable coloring with the same colors or a few more, or None."""
    count = int(colors.max()) + 1
    if count > _MOST_CLASSES:
        return None
    # Vertices that move from one neighborhood leave the most room for others elsewhere.
    order = np.arange(graph.n) if graph.is_packed else reverse_cuthill_mckee(graph.matrix(), True)
    for k in range(count, min(count + _MOST_ADDED, len(colors)) + 1):
        if (found := _balance(graph, colors.copy(), k, order[movable[order]])) is not None:
            return found
    return None


def _balance(graph: Adjacency, colors: np.ndarray, k: int, order: np.ndarray) -> np.ndarray | None:
    surplus = np.bincount(colors, minlength=k)
    rank = np.argsort(-surplus, kind="stable").argsort()
    surplus -= len(colors) // k + (rank < len(colors) % k)
    givers = {
        color: order[colors[order] == color] for color in np.flatnonzero(surplus > 0).tolist()
    }
    for taker in np.flatnonzero(surplus < 0).tolist():
        blocked = np.zeros(len(colors), bool)
        blocked[graph.tally(np.flatnonzero(colors == taker))[0]] = True
        for giver, members in givers.items():
            free = members[~blocked[members] & (colors[members] == giver)]
            moving = free[: min(surplus[giver], -surplus[taker])]
            colors[moving] = taker
            blocked[graph.tally(moving)[0]] = True
            surplus[giver] -= len(moving)
            surplus[taker] += len(moving)
        if surplus[taker]:
            return None
    return colors
