"""Galinier and Hao's crossover: the parents take turns to give the child their largest class."""

import numpy as np

from vcolor._constructions.recoloring import UNASSIGNED
from vcolor._crossover.alignment import matched_to_colors, overlaps
from vcolor._graph import Adjacency, Array
from vcolor._objective import Objective, Trait

_DEGREE_WORTH = 2  # per share by which a degree exceeds the mean
_WORTH_NOISE = 0.3  # the draw that breaks ties is worth up to this much of a vertex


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


def vertex_worth(graph: Adjacency) -> Array:
    """More for a high degree: taking such vertices leaves a sparser graph to the other classes."""
    crowding = np.clip(graph.degrees / max(graph.degrees.mean(), 1) - 1, -0.25, 0.25)
    return (1 + _DEGREE_WORTH * crowding) / _WORTH_NOISE


def gh_inherited(
    objective: Objective, a: Array, b: Array, rng: np.random.Generator, worth: Array | None = None
) -> Array:
    """`gh_classes`, each with the color that suits it."""
    classes = gh_classes(a, b, objective.k, rng, worth=worth)
    if objective.has(Trait.INTERCHANGEABLE):
        return classes
    return matched_to_colors(objective, classes, np.where(classes % 2, b, a))


def gh_children(
    objective: Objective, a: Array, b: Array, rng: np.random.Generator, worth: Array | None = None
) -> Array:
    """GH crossover within the color lists. The search that follows restores the class bounds."""
    return objective.mend(gh_inherited(objective, a, b, rng, worth), rng)
