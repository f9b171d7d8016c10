"""Leighton's recursive largest first (RLF), which builds one whole class at a time.

A class starts from the vertex with the most uncolored neighbors. Each member shuts its neighbors
out, and the next member is the candidate with the most shut-out neighbors.
"""

from heapq import heappop, heappush

import numpy as np

from vcolor._graph import Adjacency
from vcolor._graph.bits import count_neighbors, n_words, pack, unpack


def rlf_work(graph: Adjacency) -> float:
    """On a dense graph. Each member that is chosen reads the rows of the candidates left."""
    density = graph.n_entries / max(graph.n, 1) ** 2
    return graph.n * (30 + 0.0002 * (1 - density) * graph.n * n_words(graph.n))


def rlf(graph: Adjacency, rng: np.random.Generator) -> np.ndarray:
    """Color by RLF, with ties at random.

    For k colors, a sparse graph takes O(k (n + m) log n) steps of Python. A dense one takes
    O(n^3 / 64) vectorized operations on words, and n^2 / 8 bytes.
    """
    n = graph.n
    rows = graph.packed if graph.packs_well else None
    colors = np.full(n, -1, dtype=np.intp)
    uncolored = rng.permutation(n)  # earlier vertices win ties
    uncolored_degrees = graph.degrees.copy()
    color = 0
    while uncolored.size:
        if rows is None:
            members = _class_by_heap(graph, uncolored, uncolored_degrees)
        else:
            members = _class_by_bits(rows, uncolored, uncolored_degrees)
        colors[members] = color
        np.subtract.at(uncolored_degrees, *graph.tally(members))
        uncolored = uncolored[colors[uncolored] < 0]
        color += 1
    return colors


def _class_by_bits(rows: np.ndarray, uncolored: np.ndarray, degrees: np.ndarray) -> np.ndarray:
    """Build one class, counting the shut-out neighbors anew from packed `rows` at each step."""
    n = len(rows)
    is_uncolored = np.zeros(n, dtype=bool)
    is_uncolored[uncolored] = True
    uncolored_bits = pack(is_uncolored)
    shut_out = np.zeros_like(uncolored_bits)
    members = []
    candidates, scores = uncolored, degrees[uncolored]
    while candidates.size:
        member = candidates[scores.argmax()]
        members.append(member)
        shut_out |= rows[member] & uncolored_bits
        candidates = candidates[~unpack(shut_out, n)[candidates] & (candidates != member)]
        scores = count_neighbors(rows, candidates, shut_out)
    return np.array(members)


def _class_by_heap(graph: Adjacency, uncolored: np.ndarray, degrees: np.ndarray) -> np.ndarray:
    """Build one class, keeping the counts of shut-out neighbors in a heap."""
    size = uncolored.size
    starts, indices, vertex_at = graph.indptr.data, graph.indices.data, uncolored.data
    # A candidate's key is its place in `uncolored` - size * shut-out neighbors; others hold `size`.
    initial_keys = np.full(graph.n, size)
    initial_keys[uncolored] = np.arange(size)
    keys = initial_keys.tolist()
    heap = [int(degrees[uncolored].argmax())]
    untouched = iter(range(size))  # their turn comes whenever the heap runs dry
    members = []
    n_candidates = size
    while n_candidates:
        member = vertex_at[heappop(heap) % size if heap else next(untouched)]
        if keys[member] == size:
            continue
        members.append(member)
        shut_out = [v for v in indices[starts[member] : starts[member + 1]] if keys[v] != size]
        for vertex in (member, *shut_out):
            keys[vertex] = size
        n_candidates -= 1 + len(shut_out)
        for vertex in shut_out:
            for neighbor in indices[starts[vertex] : starts[vertex + 1]]:
                if keys[neighbor] != size:
                    keys[neighbor] -= size
                    heappush(heap, keys[neighbor])
    return np.array(members)
