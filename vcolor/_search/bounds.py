"""Proofs of how many colors a graph needs: two or more than two, and at least a clique's size."""

import math

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import connected_components

from vcolor._search.neighborhoods import (
    count_neighbors,
    degrees_of,
    distinct,
    neighbors_of,
    pack,
    packed_adjacency,
    packs_well,
    unpack,
)

_PROBE_DEPTH = 16

# The clique search counts its work in words read; a step's NumPy calls are worth this many.
_STEP_WORK = 10_000
_ENTRY_WORK = 8  # of one entry of a sparse row


def bipartition(pattern: csr_array) -> np.ndarray | None:
    """Return a proper coloring with at most two colors, or None if there is none."""
    n, n_entries = pattern.shape[0], int(pattern.indptr[-1])
    if n_entries == 0:
        return np.zeros(n, dtype=np.intp)
    if _finds_short_odd_cycle(pattern):
        return None
    # In the double cover, each edge joins the two copies of the graph. A vertex reaches its own
    # copy exactly by a walk of odd length.
    index_type = np.int32 if 2 * max(n, n_entries) < 2**31 else np.int64
    indptr, indices = (np.asarray(a, dtype=index_type) for a in (pattern.indptr, pattern.indices))
    cover = csr_array(
        (
            np.broadcast_to(1.0, 2 * n_entries),
            np.concatenate([indices + n, indices]),
            np.concatenate([indptr, indptr[1:] + n_entries]),
        ),
        shape=(2 * n, 2 * n),
    )
    # The cover is symmetric, and asking for strong components spares SciPy a transpose.
    original, copy = connected_components(cover, connection="strong")[1].reshape(2, n)
    return None if (original == copy).any() else (original > copy).astype(np.intp)


def _finds_short_odd_cycle(pattern: csr_array) -> bool:
    """Search breadth first around the largest degree, which settles most graphs at once."""
    depths = np.full(pattern.shape[0], -1, dtype=np.int8)
    level = np.diff(pattern.indptr).argmax(keepdims=True)
    # A random graph closes a cycle within a few times sqrt(n) vertices.
    widest = 8 * math.isqrt(depths.size)
    for depth in range(_PROBE_DEPTH):
        depths[level] = depth
        neighbors = neighbors_of(pattern, level)[0]
        if (depths[neighbors] == depth).any():
            return True
        level = distinct(neighbors[depths[neighbors] < 0])[:widest]
        if not level.size:
            break
    return False


def large_clique(
    pattern: csr_array, rng: np.random.Generator, *, effort: float = 1.0, target: int | None = None
) -> np.ndarray:
    """Return the sorted vertices of the largest clique found by greedy growth from many seeds.

    The work is counted, and proportional to `effort`. The search ends early with a clique of at
    least `target` vertices.
    """
    n, n_entries = pattern.shape[0], int(pattern.indptr[-1])
    if n_entries == 0:
        return np.arange(min(n, 1))
    degrees = degrees_of(pattern)
    # A clique of s vertices needs s vertices of degree s - 1.
    at_least = np.bincount(degrees)[::-1].cumsum()[::-1]
    ceiling = np.count_nonzero(at_least > np.arange(at_least.size))
    enough = ceiling if target is None else min(target, ceiling)
    work_left = effort * _STEP_WORK * min(5 * n, 4000 + min(n / 16 + n_entries / 1000, 60_000))

    rows = packed_adjacency(pattern) if packs_well(pattern) else None
    places = np.full(n, -1, dtype=np.int32)
    best = np.empty(0, dtype=np.intp)
    for attempt, seed in enumerate(_seeds(degrees, rng)):
        work_left -= _STEP_WORK / 10
        if degrees[seed] >= best.size:
            around = pattern.indices[pattern.indptr[seed] : pattern.indptr[seed + 1]]
            around = rng.permutation(around[degrees[around] >= best.size].astype(np.intp))
            # Once each vertex has had its turn, growth must vary to find anything new.
            n_blind = int(rng.integers(3)) if attempt >= n else 0
            if rows is None:
                # No clique outgrows sqrt(2m) + 1, so this spares memory only around hubs.
                around = around[np.argsort(-degrees[around], kind="stable")]
                around = around[: math.isqrt(n_entries)]
                local_rows, work = _packed_subgraph(pattern, around, places)
                work_left -= work
                found, work = _grow(local_rows, np.arange(around.size), best.size, n_blind)
                found = around[found]
            else:
                found, work = _grow(rows, around, best.size, n_blind)
            work_left -= work
            if found.size >= best.size:
                best = np.append(found, seed)
        if best.size >= enough or work_left <= 0:
            break
    return np.sort(best)


def _seeds(degrees, rng):
    by_degree = np.argsort(-degrees, kind="stable")
    while True:
        for pair in zip(by_degree, rng.permutation(degrees.size), strict=True):
            yield from pair


def _packed_subgraph(
    pattern: csr_array, vertices: np.ndarray, places: np.ndarray
) -> tuple[np.ndarray, int]:
    """Return the packed rows of the subgraph on `vertices`, and the work done.

    `places` is scratch space, one -1 for each vertex of the graph.
    """
    size = vertices.size
    neighbors, lengths = neighbors_of(pattern, vertices)
    places[vertices] = np.arange(size)
    adjacent = np.zeros((size, size + 1), dtype=bool)  # the last column absorbs the outsiders
    adjacent[np.arange(size).repeat(lengths), places[neighbors]] = True
    places[vertices] = -1
    return pack(adjacent[:, :size]), 2 * _STEP_WORK + _ENTRY_WORK * neighbors.size + size**2 // 8


def _grow(
    rows: np.ndarray, candidates: np.ndarray, needed: int, n_blind: int
) -> tuple[np.ndarray, int]:
    """Grow a clique among `candidates`; return it and the work done.

    Each step takes the candidate with the most neighbors among the others, but the first
    `n_blind` steps take any. It gives up once the clique cannot reach `needed` vertices.
    """
    n = len(rows)
    members: list[int] = []
    work = _STEP_WORK
    while candidates.size and len(members) + candidates.size >= needed:
        work += _STEP_WORK + candidates.size * (rows.shape[1] + _ENTRY_WORK)
        is_candidate = np.zeros(n, dtype=bool)
        is_candidate[candidates] = True
        counts = count_neighbors(rows, candidates, pack(is_candidate))
        viable = counts >= needed - len(members) - 1
        chosen = counts == candidates.size - 1  # adjacent to all the others: free to take
        if chosen.any():
            members += candidates[chosen].tolist()
            candidates = candidates[viable & ~chosen]
        else:
            member = candidates[(viable if len(members) < n_blind else counts).argmax()]
            members.append(member)
            candidates = candidates[viable & unpack(rows[member], n)[candidates]]
    return np.array(members, dtype=np.intp), work
