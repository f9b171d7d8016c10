"""The colorings of derivatives by their definitions, and patterns to try them on."""

from itertools import count, permutations

import networkx as nx
import numpy as np
from hypothesis import strategies as st
from patterns import seeds
from scipy import sparse

from asv_benchmarks.benchmarks.inputs import stencil

DTYPES = st.sampled_from([np.float64, np.float32, np.complex128, np.complex64, np.int32])
FORMS = st.sampled_from([sparse.csr_array, sparse.csc_matrix, sparse.coo_array, sparse.lil_array])


@st.composite
def masks(draw, most=14, square=False):
    m = draw(st.integers(0, most))
    n = m if square else draw(st.integers(0, most))
    density = draw(st.sampled_from([0, 0.05, 0.1, 0.2, 0.35, 0.6, 1]))
    return np.random.default_rng(draw(seeds)).random((m, n)) < density


def filled(mask, dtype, seed):
    real, imaginary = np.random.default_rng(seed).normal(0, 100, (2, *mask.shape))
    values = real + 1j * imaginary if np.dtype(dtype).kind == "c" else real
    return np.where(mask & (real < 100), values, 0).astype(dtype)


def of_stored_zeros(mask, form):
    pattern = sparse.csr_array(mask, dtype=float)
    pattern.data[:] = 0
    return form(pattern)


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


def is_acyclic(neighbors, colors):
    """The same, with no cycle in two colors."""
    n = len(colors)
    edges = [(a, b) for a in range(n) for b in neighbors[a] if b < a]
    cells = nx.Graph(((a, colors[b]), (b, colors[a])) for a, b in edges)
    return all(colors[a] != colors[b] for a, b in edges) and not nx.cycle_basis(cells)


def is_two_sided(mask, columns, rows):
    """Whether each entry is the only one of its color in its row, or in its column."""
    return all(
        (columns[j] >= 0 and list(columns[mask[i]]).count(columns[j]) == 1)
        or (rows[i] >= 0 and list(rows[mask[:, j]]).count(rows[i]) == 1)
        for i, j in zip(*np.nonzero(mask), strict=True)
    )


def chromatic_number(is_valid, neighbors):
    def extends(colors, k):
        options = range(min(k, max(colors, default=-1) + 2))
        return is_valid(neighbors, colors) and (
            len(colors) == len(neighbors) or any(extends([*colors, c], k) for c in options)
        )

    return next(k for k in count() if extends([], k))


def share_no_row(matrix, colors):
    rows = (np.flatnonzero(row) for row in np.asarray(matrix))
    return all(colors[a] != colors[b] for row in rows for a, b in permutations(row, 2))


def line(n):
    return stencil(n)
