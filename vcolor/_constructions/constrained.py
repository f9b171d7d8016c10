"""Proper colorings that meet constraints, made from one that knows of none."""

from collections.abc import Iterator

import numpy as np
from scipy.optimize import linear_sum_assignment

from vcolor._constructions.balancing import balanced
from vcolor._constructions.first_fit import Room, first_fit, first_fit_work
from vcolor._graph import Adjacency
from vcolor._objective import Constraints, Objective, conflict_ends
from vcolor._objective.whole_sizes import EXACT
from vcolor._scheduler import Meter

RUNS_PER_CLASS = 2  # with this many colors for each greedy class, bounds are met by cutting
_MOST_TO_LOOP_OVER = 50_000


def constrained_colorings(
    graph: Adjacency, colors: np.ndarray, constraints: Constraints, meter: Meter
) -> Iterator[np.ndarray]:
    """Yield proper colorings with the fixed colors. The caller checks their class bounds."""
    fixed = np.full(len(colors), -1) if constraints.fixed is None else constraints.fixed
    if constraints.fixed is not None:
        colors = _with_fixed(graph, colors, fixed)
    yield colors
    if constraints.capacity is not None and constraints.sizes is not None:
        sizes, capacity = constraints.sizes, float(constraints.capacity)
        yield (colors := _split_to_fit(colors, fixed, sizes, capacity))
        if len(colors) <= _MOST_TO_LOOP_OVER and meter.affords(5 * graph.n + first_fit_work(graph)):
            order = np.lexsort((-graph.degrees, -sizes))  # first fit decreasing
            yield first_fit(graph, order[fixed[order] < 0], fixed, Room(fixed, sizes, capacity))
    if constraints.equitable:
        yield _split_evenly(colors, fixed)
        if (level := balanced(graph, colors, fixed < 0)) is not None:
            yield level


def in_even_runs(colors: np.ndarray, objective: Objective, rng: np.random.Generator) -> np.ndarray:
    """Line the classes up, and cut the line into k runs of about equal size.

    Only a run that spans two classes, or holds a fixed vertex, can have a conflict.
    """
    k, sizes = objective.k, objective.bounds[0].sizes
    order, runs = colors.argsort(kind="stable"), np.empty(len(colors), np.intp)
    before = sizes[order].cumsum() - sizes[order]
    runs[order] = np.minimum(before * k // sizes.sum(), k - 1)
    if objective.allowed is not None:  # The free vertices move along, into the places left.
        fixed = np.where(objective.allowed.all(0), -1, objective.random_population(1, rng)[0])
        places = np.bincount(runs, minlength=k) - np.bincount(fixed[fixed >= 0], minlength=k)
        free = order[fixed[order] < 0]
        runs = fixed.astype(np.intp)
        runs[free] = np.arange(k).repeat(np.maximum(places, 0))[: len(free)]
    return runs


def _with_fixed(graph: Adjacency, colors: np.ndarray, fixed: np.ndarray) -> np.ndarray:
    """Rename the classes to agree with most fixed vertices, and recolor around the others."""
    pinned = np.flatnonzero(fixed >= 0)
    count = int(max(colors.max(), fixed.max())) + 1
    agreement = np.zeros((colors.max() + 1, count))
    np.add.at(agreement, (colors[pinned], fixed[pinned]), 1)
    colors = linear_sum_assignment(agreement, maximize=True)[1][colors]
    colors[pinned] = fixed[pinned]
    clashing = np.concatenate(conflict_ends(graph, colors))
    colors[clashing[fixed[clashing] < 0]] = -1
    return first_fit(graph, np.flatnonzero(colors < 0), colors)


def _by_class(colors: np.ndarray, fixed: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The vertices class by class, the fixed ones first in each, and the size of each class."""
    return np.lexsort((fixed < 0, colors)), np.bincount(colors)


def _renumbered(colors: np.ndarray, order: np.ndarray, opens: np.ndarray) -> np.ndarray:
    """Each vertex of `order` that `opens` a piece takes a new color, up to the end of its class."""
    pieces = opens.cumsum()
    starts_class = np.diff(colors[order], prepend=-1) != 0
    split = pieces > np.maximum.accumulate(np.where(starts_class, pieces, 0))
    colors = colors.copy()
    colors[order[split]] = colors.max() + pieces[split]
    return colors


def _split_to_fit(
    colors: np.ndarray, fixed: np.ndarray, sizes: np.ndarray, capacity: float
) -> np.ndarray:
    order, counts = _by_class(colors, fixed)
    # A running total beyond the exact floats must not tip a piece over the capacity.
    margin = 0 if sizes.sum() + capacity < EXACT else 1e-9 * capacity + 1e-13 * sizes.sum()
    totals = sizes[order].cumsum()
    reach = totals.searchsorted(totals - sizes[order] + capacity - margin, "right")
    free_from = np.arange(len(order)) + 1
    n_fixed = np.bincount(colors[fixed >= 0], minlength=len(counts))
    starts = counts.cumsum() - counts
    free_from = np.maximum(free_from, (starts + n_fixed).repeat(counts))
    next_piece = np.maximum(reach, free_from)
    opens = np.zeros(len(order), bool)
    for position, stop in zip(starts.tolist(), counts.cumsum().tolist(), strict=True):
        while position < stop and (position := next_piece.item(position)) < stop:
            opens[position] = True
    return _renumbered(colors, order, opens)


def _split_evenly(colors: np.ndarray, fixed: np.ndarray) -> np.ndarray:
    """Cut every class into pieces of s or s + 1 vertices, for the largest s that allows it."""
    order, counts = _by_class(colors, fixed)
    sizes = np.arange(counts[counts > 0].min(), 0, -1)[:, None]
    size = sizes[(-(-counts // (sizes + 1)) <= counts // sizes).all(1).argmax(), 0]
    place = np.arange(len(order)) - (counts.cumsum() - counts).repeat(counts)
    piece = place * (-(-counts // (size + 1))).repeat(counts) // counts.repeat(counts)
    opens = (np.diff(piece, prepend=0) > 0) & (fixed[order] < 0)
    split = _renumbered(colors, order, opens)
    return np.where(fixed < 0, split, fixed)
