"""Seeded inputs."""

import numpy as np
from scipy.sparse import csr_array, triu

import vcolor
from vcolor import generators

# For random graphs of density 1/2, by their vertices: a k that takes a long search.
HARD_K = {125: 17, 250: 28, 1000: 84}


def fixed_search(n: int) -> dict[str, int]:
    """The keywords of a search that repeats exactly, with more moves for more vertices."""
    return {"max_moves": min(n * n, 200_000), "rng": 0}


def dense_graph(n: int) -> vcolor.Graph:
    return generators.gnp(n, 0.5, rng=0)


def sparse_graph(n: int) -> vcolor.Graph:
    return generators.gnp(n, 10 / n, rng=0)


def family_graph(family: str) -> vcolor.Graph:
    return {
        "queen": lambda: generators.queen(9),
        "random": lambda: dense_graph(250),
        "flat": lambda: generators.flat(300, 20, 0.5, rng=0),
        "geometric": lambda: generators.geometric(500, 0.5, rng=0),
        "sparse": lambda: sparse_graph(10_000),
    }[family]()


def random_colorings(size: int, n: int, k: int, seed: int = 0) -> np.ndarray:
    return np.random.default_rng(seed).integers(k, size=(size, n))


def _with_weights(graph: vcolor.Graph, low: float, high: float) -> csr_array:
    upper = triu(graph.adjacency, format="csr").astype(float)
    upper.data = np.random.default_rng(0).uniform(low, high, upper.nnz)
    return upper


def weighted_graph(n: int, signed: bool = False) -> vcolor.Graph:
    return vcolor.Graph(_with_weights(generators.gnp(n, 20 / n, rng=0), -1 if signed else 0, 1))


def network(n: int) -> vcolor.FrequencyProblem:
    """Carriers in the unit square, which interfere nearby and must be kept apart close by."""

    def within(neighbors: int) -> vcolor.Graph:
        return generators.geometric(n, (neighbors / (np.pi * n)) ** 0.5, rng=0)

    co_channel = _with_weights(within(60), 0, 1)
    return vcolor.FrequencyProblem(range(30), co_channel, co_channel / 10, 2 * within(4).adjacency)
