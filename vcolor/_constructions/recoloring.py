"""Small changes to colorings: kicks, fewer colors, and filling gaps."""

import numpy as np

from vcolor._graph import Array
from vcolor._objective import Objective, class_totals

UNASSIGNED = -1


def uncolored(colors: Array, fraction: float, rng: np.random.Generator) -> Array:
    """`colors` (P, n), with `fraction` of each member's vertices, rounded up, `UNASSIGNED`."""
    n = colors.shape[1]
    chosen = np.broadcast_to(np.arange(n) < np.ceil(round(fraction * n, 9)), colors.shape)
    return np.where(rng.permuted(chosen, axis=1), UNASSIGNED, colors)


def compacted(colors: Array) -> Array:
    """`colors` (P, n), with each member's colors renumbered from 0 in the same order."""
    order = colors.argsort(1, kind="stable")
    ordered = np.take_along_axis(colors, order, 1)
    ranks = np.empty(colors.shape, np.intp)
    np.put_along_axis(ranks, order, (np.diff(ordered, prepend=ordered[:, :1]) != 0).cumsum(1), 1)
    return ranks


def without_gaps(colors: Array) -> Array:
    """`compacted`, in linear time, for one coloring whose numbers are small."""
    return ((np.bincount(colors) > 0).cumsum() - 1)[colors]


def largest_classes(colors: Array, k: int, pinned: int = 0) -> Array:
    """`colors` (P, n) within k colors: the vertices of the smallest classes become `UNASSIGNED`.

    The colors below `pinned` stay as they are.
    """
    count = int(colors.max(initial=0)) + 1
    if count <= k:
        return colors
    sizes = class_totals(colors, count)
    sizes[:, :pinned] = colors.shape[1] + 1
    ranks = (-sizes).argsort(1, kind="stable").argsort(1)
    return np.take_along_axis(np.where(ranks < k, ranks, UNASSIGNED), colors, 1)


def fitted(objective: Objective, colors: Array, rng: np.random.Generator) -> Array:
    """`colors` (P, n), which may have too many classes, within k colors and the color lists."""
    pinned = 0
    if objective.allowed is not None:
        forced = objective.allowed[:, objective.n_choices == 1].any(1)
        pinned = int(np.flatnonzero(forced).max(initial=-1)) + 1
    return objective.mend(largest_classes(colors, objective.k, pinned), rng)
