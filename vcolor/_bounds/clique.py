"""A large clique, and what it proves of the colors and the conflicts."""

import math

import numpy as np

from vcolor._bounds.bipartite import bipartition
from vcolor._graph import Adjacency, descending
from vcolor._graph.bits import count_neighbors, pack, unpack
from vcolor._scheduler import Meter

# The clique search counts the words that it reads. A step's NumPy calls take as long as reading
# `_STEP_WORDS`, and an entry of a sparse row as `_ENTRY_WORDS`.
_STEP_WORDS, _ENTRY_WORDS, _WORD_WORK = 10_000, 8, 0.002
_LONG_GROWTH = 2 * 10**6  # words, after which the growth of one clique looks at the clock
_TIME_SHARE = 1 / 6  # of the time left, at most
_MOST_SCORED_WORDS, _FEWEST_SCORED = 2**15, 16  # at one step; of more candidates, a sample


def fewest_conflicts(graph: Adjacency, k: int, clique_size: int) -> int:
    """A bound from below on the conflicts of any k-coloring, given the size of some clique."""

    def in_complete_graph(n: int) -> int:  # Turán: even classes are best
        size, larger = divmod(n, k)
        return k * math.comb(size, 2) + larger * size

    n = graph.n
    missing_edges = math.comb(n, 2) - graph.n_entries // 2
    return max(in_complete_graph(clique_size), in_complete_graph(n) - missing_edges)


def is_in_odd_wheel(graph: Adjacency, clique: np.ndarray) -> bool:
    """Whether all but two of a clique surround an odd cycle, which needs one color more."""
    if len(clique) < 3:
        return False
    hubs = clique[descending(graph.degrees[clique])[:-2]]
    np.add.at(joined := np.zeros(graph.n, np.intp), *graph.tally(hubs))
    rim = np.flatnonzero(joined == len(hubs))
    return len(rim) >= 3 and bipartition(graph.among(rim)) is None


def clique_work(graph: Adjacency) -> float:
    """The work of `large_clique`: from 1 ms on ten vertices to over 1 s on a million."""
    n, n_entries = graph.n, graph.n_entries
    return _WORD_WORK * _STEP_WORDS * min(4 * n, 2500 + min(n / 20 + n_entries / 2000, 50_000))


def large_clique(
    graph: Adjacency,
    rng: np.random.Generator,
    meter: Meter,
    *,
    effort: float = 1.0,
    target: int | None = None,
) -> np.ndarray:
    """Return the sorted vertices of the largest clique found by greedy growth from many seeds.

    Its work is `effort` times `clique_work`, or less if it finds `target` vertices.
    """
    n, n_entries = graph.n, graph.n_entries
    if n_entries == 0:
        return np.arange(min(n, 1))
    degrees = graph.degrees
    # A clique of s vertices needs s vertices of degree s - 1.
    at_least = np.bincount(degrees)[::-1].cumsum()[::-1]
    ceiling = int(np.count_nonzero(at_least > np.arange(at_least.size)))
    enough = ceiling if target is None else min(target, ceiling)
    words, most_words = 0, effort * clique_work(graph) / _WORD_WORK

    can_pack = graph.is_packed or graph.has_packed or meter.affords(0.001 * n**2)
    rows = graph.packed if graph.packs_well and can_pack else None
    places = np.full(n, -1, dtype=np.int32)
    by_degree = descending(degrees)
    best = by_degree[:1]
    attempt, clock = 0, Meter(_TIME_SHARE * meter.seconds_left)
    while best.size < enough and ((words < most_words and not clock.over) or attempt == 0):
        # Seeds take turns: the next by degree, any vertex, and a member of the best clique.
        turn, kind = divmod(attempt, 3)
        attempt += 1
        seed = by_degree[turn % n] if kind == 0 else rng.choice(n if kind == 1 else best)
        # From a seed that has been tried, growth must vary to find anything new.
        n_blind = int(rng.integers(3)) if kind == 2 or turn >= n else 0
        around = graph.row(seed).astype(np.intp)
        words += _STEP_WORDS + 2 * _ENTRY_WORDS * around.size
        around = rng.permutation(around[degrees[around] >= best.size])
        if around.size < best.size:
            continue
        if rows is None:
            # No clique outgrows sqrt(2m) + 1, so this cut only spares memory around hubs.
            around = around[descending(degrees[around])[: math.isqrt(n_entries)]]
            local_rows, work = _packed_subgraph(graph, around, places)
            words += work
            found, work = _grow(local_rows, np.arange(around.size), best.size, n_blind, clock)
            found = around[found]
        else:
            found, work = _grow(rows, around, best.size, n_blind, clock)
        words += work
        if found.size >= best.size:
            best = np.append(found, seed)

    meter.charge(200 + graph.pass_work + _WORD_WORK * words)
    # Claims of optimality rest on this clique.
    n_joined = np.bitwise_count(_packed_subgraph(graph, best, places)[0]).sum()
    assert n_joined == best.size * (best.size - 1)
    return np.sort(best)


def _packed_subgraph(
    graph: Adjacency, vertices: np.ndarray, places: np.ndarray
) -> tuple[np.ndarray, int]:
    """Return the packed rows of the subgraph on `vertices`, and the words read.

    `places` is scratch space, one -1 for each vertex of the graph.
    """
    size = vertices.size
    if graph.is_packed:
        return graph.among(vertices).packed, 10 * _STEP_WORDS + 4 * size * graph.packed.shape[1]
    neighbors, lengths = graph.rows(vertices)
    places[vertices] = np.arange(size)
    adjacent = np.zeros((size, size + 1), dtype=bool)  # the last column absorbs the outsiders
    adjacent[np.arange(size).repeat(lengths), places[neighbors]] = True
    places[vertices] = -1
    return pack(adjacent[:, :size]), 2 * _STEP_WORDS + _ENTRY_WORDS * neighbors.size + size**2 // 8


def _grow(
    rows: np.ndarray, candidates: np.ndarray, needed: int, n_blind: int, clock: Meter
) -> tuple[np.ndarray, int]:
    """Grow a clique among `candidates`; return it and the words read.

    Each step takes the candidate with the most neighbors among the others, but the first
    `n_blind` steps take any. It gives up once the clique cannot reach `needed` vertices.
    """
    n = len(rows)
    members: list[int] = []
    work = _STEP_WORDS
    while candidates.size and len(members) + candidates.size >= needed:
        scored = candidates[: max(_MOST_SCORED_WORDS // rows.shape[1], _FEWEST_SCORED)]
        work += _STEP_WORDS + scored.size * rows.shape[1] + candidates.size * _ENTRY_WORDS
        is_candidate = np.zeros(n, dtype=bool)
        is_candidate[candidates] = True
        counts = np.full(candidates.size, -1)
        counts[: scored.size] = count_neighbors(rows, scored, pack(is_candidate))
        viable = (counts >= needed - len(members) - 1) | (counts < 0)
        chosen = counts == candidates.size - 1  # adjacent to all the others: free to take
        if chosen.any():
            members += candidates[chosen].tolist()
            candidates = candidates[viable & ~chosen]
        else:
            member = candidates[(viable if len(members) < n_blind else counts).argmax()]
            members.append(member)
            candidates = candidates[viable & unpack(rows[member], n)[candidates]]
        if work > _LONG_GROWTH and clock.over:
            break
    return np.array(members, dtype=np.intp), work
