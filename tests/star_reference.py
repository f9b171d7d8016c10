"""Star colorings by their definition, and a tridiagonal matrix."""

from itertools import count, permutations

import numpy as np

from asv_benchmarks.benchmarks.inputs import stencil


def neighbor_lists(matrix):
    joined = np.asarray(matrix) != 0
    return [set(np.flatnonzero(row).tolist()) - {i} for i, row in enumerate(joined | joined.T)]


def is_star(neighbors, colors):
    """Whether no edge has one color, and no path of four vertices two, among those colored."""
    n = len(colors)
    edges = [(b, c) for b in range(n) for c in neighbors[b] if c < n]
    return all(colors[b] != colors[c] for b, c in edges) and not any(
        colors[a] == colors[c] and colors[b] == colors[d]
        for b, c in edges
        for a in neighbors[b] - {c}
        for d in neighbors[c] - {b}
        if a < n and d < n
    )


def star_chromatic_number(neighbors):
    def extends(colors, k):
        options = range(min(k, max(colors, default=-1) + 2))
        return is_star(neighbors, colors) and (
            len(colors) == len(neighbors) or any(extends([*colors, c], k) for c in options)
        )

    return next(k for k in count() if extends([], k))


def share_no_row(matrix, colors):
    rows = (np.flatnonzero(row) for row in np.asarray(matrix))
    return all(colors[a] != colors[b] for row in rows for a, b in permutations(row, 2))


def line(n):
    return stencil(n)
