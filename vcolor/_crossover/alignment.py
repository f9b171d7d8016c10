"""Matching the classes of one coloring with those of another, or with the colors on offer."""

import numpy as np
from scipy.optimize import linear_sum_assignment

from vcolor._constructions.recoloring import UNASSIGNED
from vcolor._graph import Array
from vcolor._graph.limits import check_memory
from vcolor._objective import Objective, class_indicator, class_totals

_SAMPLED_PAIRS = 6  # each takes a matching, in every generation


def overlaps(a: Array, b: Array, k: int, amounts: Array | None = None) -> Array:
    """(P, k, k): the number, or sum of `amounts`, of vertices with color i in `a` and j in `b`."""
    check_memory(f"comparing {len(a)} colorings of {k} colors", 8 * len(a) * k * k)
    return class_totals(a * k + b, k * k, amounts).reshape(len(a), k, k)


def _best_matchings(gains: Array) -> Array:
    """(P, k): for each row of each (k, k) table, its column in the matching that gains most."""
    matched = [linear_sum_assignment(table, maximize=True)[1] for table in gains]
    return np.array(matched, np.intp).reshape(gains.shape[:2])


def aligned(a: Array, b: Array, k: int) -> Array:
    """`b`, relabeled to agree with `a` on as many vertices as possible."""
    return np.take_along_axis(_best_matchings(overlaps(b, a, k)), b, 1)


def diversity(colors: Array, k: int) -> float:
    """The mean partition distance between a few pairs of members, as a share of the vertices."""
    pairs = min(len(colors) // 2, _SAMPLED_PAIRS)
    if not pairs or not colors.size:
        return 0.0
    a, b = colors[:pairs], colors[pairs : 2 * pairs]
    return float((aligned(a, b, k) != a).mean())


def matched_to_colors(objective: Objective, classes: Array, origin: Array) -> Array:
    """Give each of `classes` the color that suits it, where colors are not interchangeable.

    First comes the number of vertices that may take the color and fit in it, then the number that
    had it in `origin`.
    """
    k, size = objective.k, len(classes)
    assigned = classes != UNASSIGNED
    classes, origin = np.where(assigned, classes, k), np.where(assigned, origin, k)
    fitting = np.zeros((size, k, k))
    if objective.allowed is not None:
        welcome = class_indicator(classes, k + 1, np.int32) @ objective.allowed.T.astype(np.int32)
        fitting += welcome.reshape(k + 1, size, k)[:k].transpose(1, 0, 2)
    for bound in objective.bounds:
        loads = class_totals(classes, k + 1, bound.sizes)[:, :k, None]
        fitting -= np.maximum(loads - bound.upper, 0) / bound.unit
    colors = _best_matchings(fitting * objective.n + overlaps(classes, origin, k + 1)[:, :k, :k])
    return np.where(assigned, np.take_along_axis(colors, classes % k, 1), UNASSIGNED)
