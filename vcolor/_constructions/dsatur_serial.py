"""Brélaz's DSATUR, one vertex at a time.

The next vertex is the one that sees the most colors (its saturation), then the one with the most
uncolored neighbors; remaining ties fall at random. It takes its lowest free color.
"""

from heapq import heappop, heappush, heapreplace

import numpy as np

from vcolor._graph import Adjacency
from vcolor._graph.bits import octets_of


def dsatur_work(graph: Adjacency) -> float:
    if graph.is_packed:
        return graph.n * (12 + 0.0016 * graph.n)
    return 6 * graph.n + 0.015 * graph.n_entries


def serial_dsatur(graph: Adjacency, rng: np.random.Generator) -> np.ndarray:
    """Color by DSATUR, in the quickest of three ways that give the same coloring."""
    n = graph.n
    if graph.is_packed:
        return _by_bits(graph, rng.permutation(n))
    # Per vertex, a scan costs as much as 50 entries of the heap's loop and one per 1000 vertices.
    scan_pays = graph.n_entries > n * (50 + n / 1000)
    return (_by_scans if scan_pays else _by_heaps)(graph, rng.permutation(n))


def _by_scans(graph: Adjacency, tie_order: np.ndarray) -> np.ndarray:
    """Find each vertex by a scan of all priorities: O(n^2 + m), vectorized per vertex."""
    n = graph.n
    colors = np.empty(n, dtype=np.intp)
    # Vertices are held at their place in `tie_order`, so that argmax breaks ties by it.
    place_of = tie_order.argsort()
    # saturation * n + uncolored neighbors, which is below n^2; negative once colored.
    priority = graph.degrees[tie_order].astype(np.int64)
    is_free = np.ones((1, n), dtype=bool)  # (color, place); the last color is always unused
    gain_if_free = np.array([-1, n - 1], dtype=np.int64)

    for _ in range(n):
        place = priority.argmax()
        vertex = tie_order[place]
        colors[vertex] = color = is_free[:, place].argmax()
        if color == len(is_free) - 1:
            is_free = np.concatenate([is_free, np.ones_like(is_free)])
        neighbors = place_of.take(graph.row(vertex))
        free_row = is_free[color]
        np.add.at(priority, neighbors, gain_if_free.take(free_row.take(neighbors)))
        free_row[neighbors] = False
        priority[place] = -n * n
    return colors


def _by_bits(graph: Adjacency, tie_order: np.ndarray) -> np.ndarray:
    """As `_by_scans`, with whole packed rows. Narrow counts make each pass over them quick."""
    n, rows, place_of = graph.n, octets_of(graph.packed), tie_order.argsort()
    colors, n_colors, most = np.empty(n, dtype=np.intp), 0, int(graph.degrees.max(initial=0))
    degrees = graph.degrees.astype(np.min_scalar_type(most))  # among the uncolored vertices
    saturation = np.zeros(n, np.min_scalar_type(-most - 2))  # negative once colored
    is_free = np.full((1, rows.shape[1]), 255, np.uint8)  # packed, and as in `_by_scans`

    for _ in range(n):
        ties = (saturation == saturation.max()).nonzero()[0]
        vertex = ties.item((degrees[ties] * np.intp(n) - place_of[ties]).argmax())
        open_colors = is_free[: n_colors + 1, vertex >> 3] & 1 << (vertex & 7)
        colors[vertex] = color = int(open_colors.argmax())
        n_colors += color == n_colors
        if n_colors == len(is_free):
            is_free = np.concatenate([is_free, np.full_like(is_free, 255)])
        gaining = is_free[color] & rows[vertex]
        is_free[color] ^= gaining
        saturation += np.unpackbits(gaining, None, n, "little")
        saturation[vertex] = -most - 2
        graph.subtract_row(degrees, vertex)
    return colors


def _by_heaps(graph: Adjacency, tie_order: np.ndarray) -> np.ndarray:
    """Keep one heap per saturation: O((n + m) log n), in plain Python."""
    n = graph.n
    starts, indices = graph.indptr.data, graph.indices.data
    # place in `tie_order` - n * uncolored neighbors. Keys only grow, so heaps are mended lazily.
    initial_keys = -n * graph.degrees.astype(np.int64)
    initial_keys[tie_order] += np.arange(n)
    keys, vertex_at = initial_keys.tolist(), tie_order.data
    heaps = [np.sort(initial_keys).tolist()]
    taken = [0] * n  # a bit for each color among the neighbors; -1 once colored
    colors = [0] * n
    top = 0  # no uncolored vertex has a higher saturation

    for _ in range(n):
        while True:
            while not (heap := heaps[top]):
                top -= 1
            vertex = vertex_at[heap[0] % n]
            if taken[vertex] < 0:
                heappop(heap)
            elif keys[vertex] != heap[0]:
                heapreplace(heap, keys[vertex])
            else:
                break

        bit = (taken[vertex] + 1) & ~taken[vertex]
        taken[vertex] = -1
        colors[vertex] = bit.bit_length() - 1
        if bit.bit_length() == len(heaps):
            heaps.append([])
        for neighbor in indices[starts[vertex] : starts[vertex + 1]]:
            seen = taken[neighbor]
            if seen >= 0:
                keys[neighbor] += n
                if not seen & bit:
                    taken[neighbor] = seen = seen | bit
                    saturation = seen.bit_count()
                    heappush(heaps[saturation], keys[neighbor])
                    if saturation > top:
                        top = saturation
    return np.array(colors, dtype=np.intp)
