"""Backtracking over the packings of a few vertices, in Python's exact integers."""

import numpy as np

from vcolor._graph import Array
from vcolor._objective import Impossible, Objective

_MOST_NODES = 20_000  # about a tenth of a second


def exact_packing(objective: Objective, most: Array, fewest: Array) -> Array | None:
    """A coloring within the capacities and lists, with `fewest` to `most` (k,) vertices a class.

    Raises `Impossible` if there is none, and gives None if that is not settled in time.
    """
    bound, allowed = objective.bounds[-1], objective.mask
    order = np.lexsort((-bound.sizes, objective.n_choices > 1))
    sizes = [int(size) for size in bound.sizes[order]]
    lists = [np.flatnonzero(column).tolist() for column in allowed.T[order]]
    # From each vertex on: the total and the least size, and which classes admit the same vertices.
    totals = [sum(sizes[index:]) for index in range(objective.n)]
    least = [min(sizes[index:]) for index in range(objective.n)]
    kinds = [[row[index:].tobytes() for row in allowed[:, order]] for index in range(objective.n)]
    # Per class: its room, how many more vertices it needs, and how many more it may take.
    classes = list(zip(map(int, bound.upper), fewest.tolist(), most.tolist(), strict=True))
    limited = (most < objective.n).tolist()  # elsewhere a count would only set equal states apart
    colors = np.empty(objective.n, np.intp)
    failed: set[tuple] = set()

    def completes(index: int) -> bool:
        if sum(needed for _, needed, _ in classes) > objective.n - index:
            return False
        if index == objective.n:
            return True
        usable = sum(room for room, _, places in classes if places and room >= least[index])
        if usable < totals[index] or len(failed) >= _MOST_NODES:
            return False
        state = index, *sorted(zip(classes, kinds[index], strict=True))
        if state in failed:
            return False
        for color in lists[index]:
            room, needed, places = before = classes[color]
            if places and room >= sizes[index]:
                classes[color] = room - sizes[index], max(needed - 1, 0), places - limited[color]
                colors[order[index]] = color
                if completes(index + 1):
                    return True
                classes[color] = before
        failed.add(state)
        return False

    if completes(0):
        return colors
    if len(failed) < _MOST_NODES:
        raise Impossible
    return None
