"""Crossovers of color classes, batched over the population. All arrays are (P, n) intp."""

from __future__ import annotations

import numpy as np
from scipy.optimize import linear_sum_assignment

from vcolor._costs.model import CostModel, class_indicator, class_totals
from vcolor._costs.weights import Array
from vcolor._graph.limits import check_memory
from vcolor._search.recoloring import UNASSIGNED

_SAMPLED_PAIRS = 6


def overlaps(a: Array, b: Array, k: int) -> Array:
    """(P, k, k): how many vertices have color i in `a` and color j in `b`."""
    check_memory(f"comparing {len(a)} colorings of {k} colors", 8 * len(a) * k * k)
    return class_totals(a * k + b, k * k).reshape(len(a), k, k)


def _first_vertices(colors: Array, k: int) -> Array:
    """(P, k): the lowest vertex of each class, or 0 for an empty one."""
    size, n = colors.shape
    first = np.zeros((size, k), np.intp)
    first[np.arange(size)[:, None], colors[:, ::-1]] = np.arange(n)[::-1]
    return first


def gh_classes(a: Array, b: Array, k: int, rng: np.random.Generator, by_size: bool = True) -> Array:
    """Galinier and Hao's child: color t is the class taken at turn t; the rest is `UNASSIGNED`.

    The parents take turns to give their largest remaining class (or any, without `by_size`).
    The turns are played on the table of class overlaps, and never touch the vertices.
    """
    size, n = a.shape
    members = np.arange(size)
    labels = int(max(a.max(initial=0), b.max(initial=0))) + 1
    shared = overlaps(a, b, labels)
    sides = (shared, shared.transpose(0, 2, 1))
    # A tie is broken by a draw for each class's first vertex, which no relabeling changes.
    draws = rng.random((2, size, max(n, 1)))
    ties = [
        np.take_along_axis(draw, _first_vertices(parent, labels), 1)
        for draw, parent in zip(draws, (a, b), strict=True)
    ]
    remaining = [side.sum(2) for side in sides]
    taken_at = np.full((2, size, labels), k)
    for turn in range(min(k, 2 * labels)):
        giver = turn % 2
        merit = remaining[giver] if by_size else remaining[giver] > 0
        chosen = (merit + ties[giver]).argmax(1)
        taken_at[giver, members, chosen] = np.minimum(taken_at[giver, members, chosen], turn)
        remaining[1 - giver] -= sides[giver][members, chosen]
        remaining[giver][members, chosen] = 0
        sides[giver][members, chosen] = 0
    child = np.minimum(np.take_along_axis(taken_at[0], a, 1), np.take_along_axis(taken_at[1], b, 1))
    child[child == k] = UNASSIGNED
    return child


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


def _matched_to_colors(model: CostModel, classes: Array, origin: Array) -> Array:
    """Give each of `classes` the color that suits it, where colors are not interchangeable.

    First comes the number of vertices that may take the color and fit in it, then the number that
    had it in `origin`.
    """
    k, size = model.k, len(classes)
    assigned = classes != UNASSIGNED
    classes, origin = np.where(assigned, classes, k), np.where(assigned, origin, k)
    fitting = np.zeros((size, k, k))
    if model.allowed is not None:
        welcome = class_indicator(classes, k + 1, np.int32) @ model.allowed.T.astype(np.int32)
        fitting += welcome.reshape(k + 1, size, k)[:k].transpose(1, 0, 2)
    for bound in model.bounds:
        loads = class_totals(classes, k + 1, bound.sizes)[:, :k, None]
        fitting -= np.maximum(loads - bound.upper, 0) / bound.unit
    colors = _best_matchings(fitting * model.n + overlaps(classes, origin, k + 1)[:, :k, :k])
    return np.where(assigned, np.take_along_axis(colors, classes % k, 1), UNASSIGNED)


def gh_children(model: CostModel, a: Array, b: Array, rng: np.random.Generator) -> Array:
    """GH crossover within the model's color lists. The search that follows restores its bounds."""
    classes = gh_classes(a, b, model.k, rng)
    if not model.interchangeable:
        classes = _matched_to_colors(model, classes, np.where(classes % 2, b, a))
    return model.mend(classes, rng)


def uniform_mix(a: Array, b: Array, rng: np.random.Generator) -> Array:
    return np.where(rng.random(a.shape) < 0.5, a, b)


def uniform_children(model: CostModel, a: Array, b: Array, rng: np.random.Generator) -> Array:
    """Appendix B's crossover. Channels are not aligned, as their order matters."""
    if not model.weights.reach:
        b = aligned(a, b, model.k) if model.interchangeable else _matched_to_colors(model, b, a)
    return model.mend(uniform_mix(a, b, rng), rng)
