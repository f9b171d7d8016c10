"""Generated graphs of about n vertices, as symmetric SciPy matrices."""

import math

import numpy as np
from scipy.sparse import csr_array, diags_array, eye_array, kron
from scipy.spatial import Delaunay

import vcolor


def random_sparse(n: int, mean_degree: float = 10) -> csr_array:
    return vcolor.generators.gnp(n, min(1, mean_degree / (n - 1)), rng=0).adjacency


def random_dense(n: int) -> csr_array:
    return vcolor.generators.gnp(n, 0.5, rng=0).adjacency


def _bands(n: int, *offsets: int) -> csr_array:
    return diags_array([1.0] * len(offsets), offsets=offsets, shape=(n, n), format="csr")


def path(n: int) -> csr_array:
    return _bands(n, -1, 1)


def pentadiagonal_columns(n: int) -> csr_array:
    return vcolor.column_graph(_bands(n, -2, -1, 0, 1, 2)).adjacency


def stencil_columns(n: int) -> csr_array:
    side = math.isqrt(n)
    line, identity = _bands(side, -1, 0, 1), eye_array(side)
    # In the block format that kron prefers, the zeros within a block would be edges.
    stencil = kron(line, identity, format="csr") + kron(identity, line, format="csr")
    return vcolor.column_graph(stencil).adjacency


def mesh(n: int) -> csr_array:
    indptr, indices = Delaunay(np.random.default_rng(0).random((n, 2))).vertex_neighbor_vertices
    return csr_array((np.ones(len(indices)), indices, indptr), shape=(n, n))
