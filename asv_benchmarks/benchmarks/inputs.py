"""Seeded inputs."""

from functools import partial, reduce
from itertools import combinations

import numpy as np
from scipy.sparse import block_array, csr_array, diags_array, eye_array, kronsum, triu
from scipy.spatial import Delaunay

import vcolor
from vcolor import generators

# For random graphs of density 1/2, by their vertices: a k that takes a long search.
HARD_K = {125: 17, 250: 28, 1000: 84}
COMPRESS = {
    "jacobian": vcolor.compress_jacobian,
    "hessian": vcolor.compress_hessian,
    "substitution": partial(vcolor.compress_hessian, recovery="substitution"),
    "both": partial(vcolor.compress_jacobian, by="both"),
}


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


def quartets(n_qubits: int) -> list[str]:
    """Pauli strings like those of a molecule's two-electron terms, after Jordan and Wigner."""
    return [
        f"{'I' * a}{p}{'Z' * (b - a - 1)}{p}{'I' * (c - b - 1)}{q}{'Z' * (d - c - 1)}{q}".ljust(
            n_qubits, "I"
        )
        for a, b, c, d in combinations(range(n_qubits), 4)
        for p, q in ("XX", "XY", "YX", "YY")
    ]


def crossings(points: np.ndarray, ends: np.ndarray) -> np.ndarray:
    """Which segments cross at an inner point. `ends` (2, n) indexes the whole `points` (m, 2)."""
    (x, y), (dx, dy) = points[ends[0]].T, (points[ends[1]] - points[ends[0]]).T
    sides = np.array([np.sign(dx * (v - y) - dy * (u - x)).astype(np.int8) for u, v in points])
    straddles = sides[ends[0]] * sides[ends[1]] < 0
    return straddles & straddles.T


def random_crossings(n: int) -> np.ndarray:
    """Of n segments among random points, about half of all that could be drawn."""
    rng = np.random.default_rng(0)
    points = rng.integers(10**5, size=(2 * round(n**0.5), 2))
    return crossings(points, rng.permutation(np.triu_indices(len(points), 1), axis=1)[:, :n])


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


def stencil(*shape: int) -> csr_array:
    """The Laplacian of a grid."""
    lines = (diags_array([-1.0, 2.0, -1.0], offsets=[-1, 0, 1], shape=(n, n)) for n in shape)
    return csr_array(reduce(kronsum, lines))


def mesh(n: int) -> csr_array:
    """A triangulation of n random points."""
    starts, neighbors = Delaunay(np.random.default_rng(0).random((n, 2))).vertex_neighbor_vertices
    return csr_array((np.ones(len(neighbors)), neighbors, starts), shape=(n, n))


def elements(n: int) -> csr_array:
    """The pattern of linear finite elements on that mesh."""
    return mesh(n) + eye_array(n)


def arrowhead(n: int) -> csr_array:
    first_row = csr_array((np.ones(n), (np.zeros(n, int), np.arange(n))), shape=(n, n))
    return csr_array(first_row + first_row.T + eye_array(n))


def band(n: int, half_width: int) -> csr_array:
    offsets = range(-half_width, half_width + 1)
    return diags_array([1.0] * len(offsets), offsets=offsets, shape=(n, n), format="csr")


def bordered(matrix: csr_array, width: int) -> csr_array:
    """With so many more rows and columns, all of them full."""
    side, corner = np.ones((matrix.shape[0], width)), np.ones((width, width))
    return block_array([[matrix, side], [side.T, corner]], format="csr")


def robertson(t: float, y: np.ndarray) -> list[float]:
    """The rates of Robertson's three reactions, whose time scales are far apart."""
    slow, back, fast = 0.04 * y[0], 1e4 * y[1] * y[2], 3e7 * y[1] ** 2
    return [back - slow, slow - back - fast, fast]


CARTER = [16, 8, 4, 2, 1]


def exam_clashes(n: int) -> csr_array:
    """The students that each two of n exams share. Each student sits four related ones."""
    rng = np.random.default_rng(0)
    exams = (rng.integers(n, size=(10 * n, 1)) + rng.integers(12, size=(10 * n, 4))) % n
    sits = csr_array((np.ones(exams.size, bool), (np.arange(10 * n).repeat(4), exams.ravel())))
    return sits.T.astype(int) @ sits


def random_matchings(n: int, count: int, seed: int = 0) -> vcolor.Graph:
    """The edges of so many perfect matchings on n + n vertices, which need that many colors."""
    others = np.random.default_rng(seed).permuted(np.tile(np.arange(n), (count, 1)), axis=1)
    ends = np.append(np.tile(np.arange(n), count), n + others), np.tile(np.arange(n * count), 2)
    return vcolor.column_graph(csr_array((np.ones(2 * n * count), ends)))


def planar_map(n: int, seed: int = 0) -> vcolor.Graph:
    corners = Delaunay(np.random.default_rng(seed).random((n, 2))).simplices
    return vcolor.Graph.from_edges(
        np.concatenate([corners[:, :2], corners[:, 1:], corners[:, ::2]])
    )


def full_classes(seed: int = 0, k: int = 10, density: float = 0.4) -> tuple[np.ndarray, dict]:
    """A graph and its constraints, with k planted classes of 3 or 4 that are exactly full."""
    rng = np.random.default_rng(seed)
    cuts = [np.sort(rng.choice(39, rng.integers(2, 4), replace=False)) + 1 for _ in range(k)]
    sizes = np.concatenate([np.diff(each, prepend=0, append=40) for each in cuts])
    order = rng.permutation(len(sizes))
    planted = np.arange(k).repeat([len(each) + 1 for each in cuts])[order]
    upper = np.triu(rng.random((len(sizes),) * 2) < density) & (planted[:, None] != planted)
    return upper, {"capacity": 40, "sizes": sizes[order]}
