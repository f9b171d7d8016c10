"""Other coloring libraries. An adapter builds the library's graph, and returns the call to time."""

import random
from collections.abc import Callable, Iterable
from importlib.util import find_spec

import numpy as np
from scipy.sparse import csc_array, csr_array, eye_array, triu

import vcolor

Call = Callable[[], object]  # gives a sequence of colors, or a mapping from vertex to color


GCOL_SEARCHES = {"GCol TabuCol": 2, "GCol PartialCol": 3}
_GCOL_ITERATION_SECONDS = 3e-8  # roughly, per vertex and color
_MODULES = {"python-sat": "pysat"}


def installed_peers(names: Iterable[str]) -> list[str]:
    return [name for name in names if find_spec(_MODULES.get(name, name))]


def note_missing_peers(names: Iterable[str]) -> None:
    for name in names:
        if not installed_peers([name]):
            print(f"{name} is not installed, and is skipped.\n")


def as_colors(answer: object) -> np.ndarray:
    if isinstance(answer, dict):
        answer = [answer[vertex] for vertex in range(len(answer))]
    return np.asarray(answer)


def _edges(adjacency: csr_array) -> np.ndarray:
    return np.column_stack(triu(adjacency, 1, format="coo").coords)


def igraph_greedy(adjacency: csr_array, method: str) -> Call:
    import igraph

    graph = igraph.Graph(adjacency.shape[0], _edges(adjacency))
    return lambda: graph.vertex_coloring_greedy(method)


def rustworkx_greedy(adjacency: csr_array, strategy: str) -> Call:
    import rustworkx

    graph = rustworkx.PyGraph()
    graph.add_nodes_from(range(adjacency.shape[0]))
    graph.add_edges_from_no_data(list(map(tuple, _edges(adjacency).tolist())))
    rule = getattr(rustworkx.ColoringStrategy, strategy)
    return lambda: rustworkx.graph_greedy_color(graph, strategy=rule)


def casadi_colors(pattern: csr_array, is_hessian: bool) -> int:
    """The fewest of its rules, each in the given order and by falling degree."""
    import casadi

    ones = csr_array((np.ones(pattern.nnz), pattern.indices, pattern.indptr), shape=pattern.shape)
    ones = csc_array(ones + ones.T + eye_array(ones.shape[0]) if is_hessian else ones)
    ones.sort_indices()
    sparsity = casadi.Sparsity(*ones.shape, ones.indptr.tolist(), ones.indices.tolist())
    if is_hessian:
        rules = sparsity.star_coloring, sparsity.star_coloring2
        return min(rule(order).size2() for rule in rules for order in (0, 1))
    by_degree = sparsity.sub(list(range(ones.shape[0])), sparsity.largest_first())[0]
    return min(each.uni_coloring().size2() for each in (sparsity, by_degree))


def networkx_dsatur(adjacency: csr_array) -> Call:
    import networkx

    graph = networkx.from_scipy_sparse_array(adjacency)
    return lambda: networkx.greedy_color(graph, "DSATUR")


def gcol_pace(graph: vcolor.Graph) -> float:
    """Roughly, its iterations a second. GCol has no time limit."""
    cells = graph.n_vertices * (int(vcolor.greedy_color(graph, rng=0).max()) + 1)
    return 1 / (cells * _GCOL_ITERATION_SECONDS)


def gcol_search(adjacency: csr_array, algorithm: int, iterations: int, seed: int) -> Call:
    import gcol
    import networkx

    graph = networkx.from_scipy_sparse_array(adjacency)
    random.seed(seed)  # GCol draws from the global generator
    return lambda: gcol.node_coloring(graph, opt_alg=algorithm, it_limit=iterations)
