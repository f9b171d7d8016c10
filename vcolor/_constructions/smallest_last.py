"""Matula and Beck's order, in which first fit needs at most the degeneracy plus one colors."""

import numpy as np
from scipy.sparse import csr_array

from vcolor._constructions.first_fit import first_fit
from vcolor._graph.neighborhoods import degrees_of

# Microseconds: a turn of NumPy calls, a scanned degree, and an entry that Python visits.
_PER_TURN, _PER_SCANNED, _PER_ENTRY = 3, 1e-4, 0.15


def smallest_last_work(pattern: csr_array) -> float:
    return min(_scanning_work(pattern), _bucket_work(pattern))


def _scanning_work(pattern: csr_array) -> float:
    n = pattern.shape[0]
    return n * (_PER_TURN + _PER_SCANNED * n) + 0.005 * len(pattern.indices)


def _bucket_work(pattern: csr_array) -> float:
    return pattern.shape[0] + _PER_ENTRY * len(pattern.indices)


def smallest_last(pattern: csr_array, rng: np.random.Generator) -> np.ndarray:
    """Remove a vertex of least degree again and again, and color them in reverse."""
    return first_fit(pattern, removal_order(pattern)[::-1])


def removal_order(pattern: csr_array) -> np.ndarray:
    scan = _scanning_work(pattern) < _bucket_work(pattern)
    return np.array(_by_scanning(pattern) if scan else _by_buckets(pattern), np.intp)


def _by_scanning(pattern: csr_array) -> list[int]:
    n, starts, order = pattern.shape[0], pattern.indptr.tolist(), []
    degrees = degrees_of(pattern).astype(np.int32)
    for _ in range(n):
        order.append(vertex := int(degrees.argmin()))
        degrees[pattern.indices[starts[vertex] : starts[vertex + 1]].astype(np.intp)] -= 1
        degrees[vertex] = 2 * n  # stays above the others, however many neighbors follow it
    return order


def _by_buckets(pattern: csr_array) -> list[int]:
    """A vertex stays in the buckets of its earlier degrees, and is passed over there."""
    starts, indices = pattern.indptr.data, pattern.indices.data
    degrees = degrees_of(pattern).tolist()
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
