"""Patterns for the tests of constructions, bounds and peeling, and a verifier."""

import numpy as np
from hypothesis import strategies as st
from scipy import sparse

from vcolor._graph import Adjacency

seeds = st.integers(0, 2**32 - 1)


def pattern_of(matrix):
    """The read-only pattern of a matrix's entries off the diagonal. Its values are all zero."""
    upper = sparse.triu(sparse.csr_array(matrix) + sparse.csr_array(matrix).T, 1)
    pattern = sparse.csr_array(upper + upper.T, dtype=float)
    pattern.eliminate_zeros()
    pattern.sort_indices()
    pattern.data[:] = 0
    pattern.indptr, pattern.indices = (
        a.astype(np.int32) for a in (pattern.indptr, pattern.indices)
    )
    pattern.indptr.flags.writeable = pattern.indices.flags.writeable = False
    return pattern


def ones_of(pattern):
    return sparse.csr_array((np.ones(pattern.nnz), pattern.indices, pattern.indptr), pattern.shape)


def neighbor_sets(pattern):
    starts = pattern.indptr
    return [
        set(pattern.indices[starts[v] : starts[v + 1]].tolist()) for v in range(len(starts) - 1)
    ]


@st.composite
def small_patterns(draw, max_vertices=24, bipartite=False):
    n = draw(st.integers(0, max_vertices))
    density = draw(st.sampled_from([0, 0.03, 0.06, 0.1, 0.2, 0.4, 0.7, 1]))
    rng = np.random.default_rng(draw(seeds))
    adjacent = rng.random((n, n)) < density
    if bipartite:
        sides = rng.integers(2, size=n)
        adjacent &= sides[:, None] != sides
    return pattern_of(adjacent)


def random_pattern(n, n_edges):
    ends = np.random.default_rng(0).integers(n, size=(2, n_edges))
    return pattern_of(sparse.coo_array((np.ones(n_edges), tuple(ends)), shape=(n, n)))


def band(n, width):
    return pattern_of(sum(sparse.eye_array(n, k=offset) for offset in range(1, width + 1)))


def mesh(side, steps):
    """A square grid whose points are joined by each (down, right) of `steps`."""
    shifts = [[sparse.eye_array(side, k=offset) for offset in step] for step in steps]
    return pattern_of(sum(sparse.kron(*pair, format="csr") for pair in shifts))


def triangulated_grid(side):
    return mesh(side, [(0, 1), (1, 0), (1, 1)])


def stencil_columns(side):
    """The column graph of the five-point stencil."""
    return mesh(side, [(0, 1), (1, 0), (1, 1), (1, -1), (0, 2), (2, 0)])


def star(n):
    return pattern_of(sparse.coo_array((np.ones(n), (np.zeros(n, int), np.arange(n))), (n, n)))


def side_by_side(*patterns):
    return pattern_of(sparse.block_diag([ones_of(pattern) for pattern in patterns]))


def shuffled(pattern):
    order = np.random.default_rng(0).permutation(pattern.shape[0])
    return pattern_of(ones_of(pattern)[order][:, order])


def count_conflicts(pattern, colors):
    return np.count_nonzero(colors.repeat(np.diff(pattern.indptr)) == colors[pattern.indices]) // 2


def count_colors(pattern, colors):
    """The number of colors, after checking that the coloring is proper and skips none."""
    assert colors.shape == (pattern.shape[0],)
    assert colors.dtype == np.intp
    assert count_conflicts(pattern, colors) == 0
    class_sizes = np.bincount(colors)
    assert class_sizes.all()
    return class_sizes.size


def layout(pattern):
    """As the algorithms take a graph."""
    return Adjacency(pattern.indptr, pattern.indices)
