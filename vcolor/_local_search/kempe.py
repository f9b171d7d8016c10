"""Kempe chains: the components of two classes, each of which can trade its two colors."""

import numpy as np

from vcolor._graph import Adjacency, Array
from vcolor._graph.traversal import components
from vcolor._objective import Objective


def random_mates(size: int, k: int, rng: np.random.Generator) -> Array:
    """(size, k): the colors paired off at random. One that is left over is its own mate."""
    mates = np.tile(np.arange(k), (size, 1))
    pairs = rng.permuted(mates, axis=1)[:, : k // 2 * 2].reshape(size, -1, 2)
    mates[np.arange(size)[:, None, None], pairs] = pairs[..., ::-1]
    return mates


def kempe_chains(graph: Adjacency, colors: Array, others: Array) -> Array:
    """The number of each vertex's chain, member after member.

    `others` (P, n) has the mate of each of `colors`.
    """
    narrow = np.min_scalar_type(-int(others.max()) - 2)
    wanted = np.where(others == colors, -1, others).astype(narrow).repeat(graph.degrees, 1)
    links = np.flatnonzero(colors.astype(narrow).take(graph.indices, 1) == wanted)
    whole = graph.copies(len(colors))
    ends = links.searchsorted(whole.indptr), whole.indices.take(links)
    return components(Adjacency(*(each.astype(np.int32) for each in ends)))


def stuck_chains(objective: Objective, chain_of: Array, others: Array) -> Array:
    """Those with a vertex that may not take its other color."""
    return (
        chain_of[objective.misplaced(others).ravel()]
        if objective.allowed is not None
        else chain_of[:0]
    )


def insert_by_chains(
    objective: Objective, colors: Array, waiting: Array, rng: np.random.Generator
) -> None:
    """Flip chains of a proper coloring (n,) in place, so that `waiting` vertices find a color.

    Their own color is k. The chains that none of them cares about flip at random.
    """
    k, (neighbors, lengths) = objective.k, objective.graph.rows(waiting)
    owners, taken = np.arange(len(waiting)).repeat(lengths), colors[neighbors]
    cells = np.bincount(owners * (k + 1) + taken, minlength=len(waiting) * (k + 1))
    counts = cells.reshape(-1, k + 1)[:, :k] + rng.random((len(waiting), k))
    counts[~objective.mask[:, waiting].T] = np.inf
    # Each would like its two rarest colors paired, as in the proof of Konig's theorem.
    mates, wishes = np.arange(k + 1), counts.argpartition(1)[:, :2]
    for pair in wishes[: min(len(waiting), k)]:  # by then, few colors are left to pair
        if (mates[pair] == pair).all():
            mates[pair] = pair[::-1]
    others = mates[colors]
    chain_of = kempe_chains(objective.graph, colors[None], others[None])
    flips = rng.random(objective.n) < 0.5
    wanted = wishes[:, 0]
    is_in_the_way = taken == wanted[owners]
    is_near = is_in_the_way | (taken == mates[wanted][owners])
    flips[chain_of[neighbors[is_near]][::-1]] = is_in_the_way[is_near][::-1]  # the first decides
    flips[stuck_chains(objective, chain_of, np.where(colors < k, others, 0)[None])] = False
    np.copyto(colors, others, where=flips[chain_of])

    is_blocked = np.bincount(owners, colors[neighbors] == wanted[owners], len(waiting)) > 0
    for vertex, color in zip(
        waiting[~is_blocked].tolist(), wanted[~is_blocked].tolist(), strict=True
    ):
        if color not in colors[objective.graph.row(vertex)]:  # another may just have taken it
            colors[vertex] = color


def chains_work(graph: Adjacency) -> float:
    return 300 + (0.05 * graph.n + 0.003 * graph.n_entries) * graph.miss_factor
