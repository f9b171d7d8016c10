"""Generated graphs of about n vertices, as symmetric SciPy matrices."""

import math

from scipy.sparse import csr_array, diags_array

import vcolor
from asv_benchmarks.benchmarks.inputs import stencil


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
    return vcolor.column_graph(stencil(*[math.isqrt(n)] * 2)).adjacency
