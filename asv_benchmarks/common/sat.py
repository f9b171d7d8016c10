"""Coloring by the SAT solver CaDiCaL, through python-sat. It shares no code with vcolor."""

import networkx
import numpy as np
from scipy.sparse import csr_array, triu


def largest_clique(adjacency: csr_array) -> list[int]:
    return networkx.max_weight_clique(networkx.from_scipy_sparse_array(adjacency), None)[0]


def is_colorable(adjacency: csr_array, allowed: np.ndarray) -> bool:
    """Whether a proper coloring exists within the lists (n, k)."""
    from pysat.solvers import Cadical195

    has = np.arange(1, allowed.size + 1).reshape(allowed.shape)
    u, v = triu(adjacency, 1, format="coo").coords
    differ = np.stack([-has[u].ravel(), -has[v].ravel()], 1)
    clauses = has.tolist() + differ.tolist() + (-has[~allowed][:, None]).tolist()
    with Cadical195(bootstrap_with=clauses) as solver:
        return solver.solve()


def chromatic_number(adjacency: csr_array, clique: list[int]) -> int:
    """Each k from the clique's size up, with the clique's colors fixed."""
    k = len(clique)
    while True:
        allowed = np.ones((adjacency.shape[0], k), bool)
        allowed[clique] = np.eye(len(clique), k, dtype=bool)
        if is_colorable(adjacency, allowed):
            return k
        k += 1
