"""Substitution in a forest, where each unknown is a given sum less the unknowns just below it.

A level at a time would take a step for each node of a path. This is Miller and Reif's tree
contraction, whose steps grow as the logarithm: in each round the leaves go, and so do scattered
nodes with one child. Those pass their value up at once, and get that child's on the way back.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from vcolor._graph import Array


class Step(NamedTuple):
    operation: np.ufunc
    targets: Array
    sources: Array


def substitution_steps(above: Array, parities: Array) -> list[Step]:
    """`above` is each node's parent, or -1. The `parities` alternate down each tree."""
    steps = []
    for targets, sources in _contraction(above.copy()):
        is_even = parities[targets] == parities[sources]
        steps.append(Step(np.add, targets[is_even], sources[is_even]))
        steps.append(Step(np.subtract, targets[~is_even], sources[~is_even]))
    return [step for step in steps if len(step.targets)]


@np.errstate(over="ignore", invalid="ignore")
def solved(sums: Array, steps: list[Step]) -> Array:
    """It takes over `sums`."""
    values = sums.astype(np.int8) if sums.dtype == bool else sums
    for operation, targets, sources in steps:
        operation.at(values, targets, values.take(sources))
    return values


def _contraction(above: Array) -> Iterator[tuple[Array, Array]]:
    nodes = np.flatnonzero(above >= 0)
    n_children = np.bincount(above[nodes], minlength=len(above))
    child = np.zeros(len(above), np.intp)  # the sum of their numbers, which names an only child
    np.add.at(child, above[nodes], nodes)
    rng, tickets, way_back = np.random.default_rng(0), np.zeros(len(above)), []
    while len(nodes):
        count, parents = n_children[nodes], above[nodes]
        is_link = count == 1
        # A node goes if its ticket beats those of its parent and of an only child.
        tickets[nodes] = own = (count == 0) + is_link * rng.random(len(nodes))
        goes = (own > tickets[parents]) & (own > is_link * tickets[child[nodes] * is_link])
        going, parents, is_link = nodes[goes], parents[goes], is_link[goes]
        yield parents, going
        links = going[is_link]
        way_back.append((links, child[links]))
        above[child[links]] = above[links]
        np.add.at(child, parents, child[going] - going)
        np.subtract.at(n_children, parents[~is_link], 1)
        nodes = nodes[~goes]
    yield from reversed(way_back)
