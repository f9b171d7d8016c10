"""Matula and Beck's order, in which first fit needs at most the degeneracy plus one colors."""

import numpy as np

from vcolor._constructions.first_fit import first_fit
from vcolor._graph import Adjacency

# Microseconds: a turn of NumPy calls, a scanned degree, and an entry that Python visits.
_PER_TURN, _PER_SCANNED, _PER_ENTRY = 3, 1e-4, 0.15


def smallest_last_work(graph: Adjacency) -> float:
    return min(_scanning_work(graph), _bucket_work(graph))


def _scanning_work(graph: Adjacency) -> float:
    n = graph.n
    updates = 2e-4 * n * n if graph.is_packed else 0.005 * graph.n_entries
    return n * (_PER_TURN + _PER_SCANNED * n) + updates


def _bucket_work(graph: Adjacency) -> float:
    return graph.n + _PER_ENTRY * graph.n_entries


def smallest_last(graph: Adjacency, rng: np.random.Generator) -> np.ndarray:
    """Remove a vertex of least degree again and again, and color them in reverse."""
    return first_fit(graph, removal_order(graph)[::-1])


def removal_order(graph: Adjacency) -> np.ndarray:
    scan = _scanning_work(graph) < _bucket_work(graph)
    return np.array(_by_scanning(graph) if scan else _by_buckets(graph), np.intp)


def _by_scanning(graph: Adjacency) -> list[int]:
    n, order = graph.n, []
    degrees = graph.degrees.astype(np.int32)
    for _ in range(n):
        order.append(vertex := int(degrees.argmin()))
        graph.subtract_row(degrees, vertex)
        degrees[vertex] = 2 * n  # stays above the others, however many neighbors follow it
    return order


def _by_buckets(graph: Adjacency) -> list[int]:
    """A vertex stays in the buckets of its earlier degrees, and is passed over there."""
    starts, indices = graph.indptr.data, graph.indices.data
    degrees = graph.degrees.tolist()
    buckets: list[list[int]] = [[] for _ in range(max(degrees, default=0) + 1)]
    for vertex, degree in enumerate(degrees):
        buckets[degree].append(vertex)
    order: list[int] = []
    least = 0
    while len(order) < len(degrees):
        if not buckets[least]:
            least += 1
        elif degrees[vertex := buckets[least].pop()] == least:
            order.append(vertex)
            degrees[vertex], least = -1, max(least - 1, 0)
            for neighbor in indices[starts[vertex] : starts[vertex + 1]]:
                if (degree := degrees[neighbor] - 1) >= 0:
                    degrees[neighbor] = degree
                    buckets[degree].append(neighbor)
    return order
