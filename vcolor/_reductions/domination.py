"""Set aside each vertex whose neighbors all belong to another, whose color it can then copy."""

from typing import NamedTuple

import numpy as np

from vcolor._graph import Adjacency, Array
from vcolor._graph.bits import pack, unpack

_MOST_PATHS = 2**22  # of two edges, which a sparse product passes in under a tenth of a second
_MOST_FOR_BITS = 4096  # vertices
_PATH_WORK, _WORD_WORK = 0.012, 0.001


class Folding(NamedTuple):
    """A proper coloring of the core extends to one of the whole. A conflict may be copied."""

    core: Array  # sorted
    follows: Array  # (n,): the place in `core` of the vertex whose color each takes
    work: float  # that it took to find

    def extend(self, core_colors: Array) -> Array:
        return core_colors[self.follows]


def folding_of(graph: Adjacency, stays: Array) -> Folding:
    """`fold`, done once for all k."""
    key = "folding", np.packbits(stays).tobytes()
    return graph.derived(key, lambda: fold(graph, stays))


def fold(graph: Adjacency, stays: Array) -> Folding:
    """Remove the dominated vertices outside the mask `stays`, unless they cost too much to find."""
    degrees, n = graph.degrees, graph.n
    if n <= _MOST_FOR_BITS and 8 * degrees @ degrees > n * n:
        dominated, by, work = _pairs_by_bits(graph, degrees)
    elif (paths := degrees @ degrees) <= _MOST_PATHS:
        dominated, by, work = *_pairs_by_product(graph, degrees), 300 + _PATH_WORK * paths
    else:
        dominated, by, work = degrees[:0], degrees[:0], 0
    # Domination is transitive, so the highest in rank is itself no follower. Twins rank by number.
    by_rank = degrees.argsort(kind="stable")
    rank, free = by_rank.argsort(), ~stays[dominated]
    highest = rank.copy()
    np.maximum.at(highest, dominated[free], rank[by[free]])
    in_core = highest == rank
    return Folding(np.flatnonzero(in_core), (in_core.cumsum() - 1)[by_rank[highest]], work)


def _pairs_by_product(graph: Adjacency, degrees: Array) -> tuple[Array, Array]:
    adjacency = graph.matrix(np.int32)
    common = (adjacency @ adjacency).tocoo()
    contained = common.data == degrees[common.row]
    return common.row[contained], common.col[contained]


def _pairs_by_bits(graph: Adjacency, degrees: Array) -> tuple[Array, Array, float]:
    """Intersect the rows of each vertex's neighbors, until only the vertex itself is left."""
    n = len(degrees)
    rows = graph.packed
    dominators = pack(~np.eye(n, dtype=bool) & (degrees > 0)[:, None])
    active, done, work = np.flatnonzero(degrees), 0, 100 + 0.002 * n * n + 0.005 * degrees.sum()
    while len(active):
        # Few vertices outlast the first rounds, and those then take many neighbors at once.
        count = max(4, 2**15 // (len(active) * rows.shape[1]))
        # Neighbors with near numbers are often alike, so they are taken a large prime apart.
        places = 1_000_003 * np.arange(done, done + count)[:, None] % degrees[active]
        met = rows.take(graph.indices[graph.indptr[active] + places], 0)
        dominators[active] &= np.bitwise_and.reduce(met)
        done, work = done + count, work + 40 + _WORD_WORK * met.size + 0.02 * places.size
        active = active[dominators[active].any(1) & (degrees[active] > done)]
    dominated = np.flatnonzero(dominators.any(1))
    places, by = unpack(dominators[dominated], n).nonzero()
    return dominated[places], by, work
