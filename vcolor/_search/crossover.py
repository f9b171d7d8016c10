"""Crossovers of color classes, batched over the population. All arrays are (P, n) intp."""

from __future__ import annotations

from collections.abc import Callable
from typing import TypeAlias

import numpy as np
from scipy.optimize import linear_sum_assignment

from vcolor._costs.model import CostModel, class_indicator, class_totals
from vcolor._costs.weights import Array, Weights
from vcolor._graph.limits import check_memory
from vcolor._search.recoloring import UNASSIGNED

Crossover: TypeAlias = Callable[[CostModel, Array, Array, np.random.Generator], Array]

_SAMPLED_PAIRS = 6
_DEGREE_WORTH = 2  # per share by which a degree exceeds the mean
_WORTH_NOISE = 0.3  # the draw that breaks ties is worth up to this much of a vertex


def overlaps(a: Array, b: Array, k: int, amounts: Array | None = None) -> Array:
    """(P, k, k): the number, or sum of `amounts`, of vertices with color i in `a` and j in `b`."""
    check_memory(f"comparing {len(a)} colorings of {k} colors", 8 * len(a) * k * k)
    return class_totals(a * k + b, k * k, amounts).reshape(len(a), k, k)


def _first_vertices(colors: Array, k: int) -> Array:
    """(P, k): the lowest vertex of each class, or 0 for an empty one."""
    size, n = colors.shape
    first = np.zeros((size, k), np.intp)
    first[np.arange(size)[:, None], colors[:, ::-1]] = np.arange(n)[::-1]
    return first


def gh_classes(
    a: Array,
    b: Array,
    k: int,
    rng: np.random.Generator,
    by_size: bool = True,
    worth: Array | None = None,
) -> Array:
    """Galinier and Hao's child: color t is the class taken at turn t; the rest is `UNASSIGNED`.

    The parents take turns to give their largest remaining class (or any, without `by_size`), where
    a vertex counts as 1, or as its `worth` (n,). The turns are played on the table of
    class overlaps, and never touch the vertices.
    """
    size, n = a.shape
    members = np.arange(size)
    labels = int(max(a.max(initial=0), b.max(initial=0))) + 1
    shared = overlaps(a, b, labels, worth)
    tables = (shared, np.ascontiguousarray(shared.transpose(0, 2, 1)))
    # Row c of a parent's table is what the other's classes lose when its class c is taken.
    remaining = [table.sum(2) for table in tables]
    # A tie is broken by a draw for each class's first vertex, which no relabeling changes.
    draws = rng.random((2, size, max(n, 1)))
    ties = [
        np.take_along_axis(draw, _first_vertices(parent, labels), 1)
        for draw, parent in zip(draws, (a, b), strict=True)
    ]
    taken_at = np.full((2, size, labels), k)
    for turn in range(min(k, 2 * labels)):
        giver = turn % 2
        merit = remaining[giver] if by_size else remaining[giver] > 0
        chosen = (merit + ties[giver]).argmax(1)
        taken_at[giver, members, chosen] = np.minimum(taken_at[giver, members, chosen], turn)
        remaining[1 - giver] -= tables[giver][members, chosen]
        ties[giver][members, chosen] = -np.inf
    child = np.minimum(np.take_along_axis(taken_at[0], a, 1), np.take_along_axis(taken_at[1], b, 1))
    child[child == k] = UNASSIGNED
    return child


def vertex_worth(weights: Weights) -> Array:
    """More for a high degree: taking such vertices leaves a sparser graph to the other classes."""
    crowding = np.clip(weights.degrees / max(weights.degrees.mean(), 1) - 1, -0.25, 0.25)
    return (1 + _DEGREE_WORTH * crowding) / _WORTH_NOISE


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


def gh_children(
    model: CostModel,
    a: Array,
    b: Array,
    rng: np.random.Generator,
    worth: Array | None = None,
) -> Array:
    """GH crossover within the model's color lists. The search that follows restores its bounds."""
    classes = gh_classes(a, b, model.k, rng, worth=worth)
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
