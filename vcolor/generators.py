"""Graphs for examples, tests and benchmarks. Their vertices are labeled 0..n-1."""

import math
from collections.abc import Iterable, Iterator
from typing import Any

import numpy as np

from vcolor._graph import Graph
from vcolor._graph.bits import strips
from vcolor._graph.checks import as_count, as_real
from vcolor._graph.limits import MAX_EDGES, check_graph_size, check_limit
from vcolor._graph.packed_rows import packs_smaller
from vcolor._graph.parts import Parts
from vcolor._graph.structure import packed_of_pairs

__all__ = ["flat", "geometric", "gnp", "mycielski", "queen"]

_BLOCK_EDGES = 2**20


def __dir__() -> list[str]:
    """Keeps this module's imports out of tab completion."""
    return list(__all__)


def gnp(n: int, p: float, *, rng: Any = None) -> Graph:
    """A random graph in which each pair is an edge with probability `p`.

    Time and memory follow the number of edges, not of pairs.

    Parameters
    ----------
    n : int
        The number of vertices.
    p : float
        The probability of each edge.
    rng : optional
        Whatever `numpy.random.default_rng` takes.

    Returns
    -------
    Graph

    Examples
    --------
    >>> import vcolor
    >>> vcolor.generators.gnp(100, 0.5, rng=0).n_vertices
    100
    """
    n, p = as_count("n", n), as_real("p", p, maximum=1)
    check_graph_size("the graph", n)
    return _graph_of_blocks(n, p * n * (n - 1) / 2, _random_pairs(n, p, np.random.default_rng(rng)))


def _random_pairs(n: int, p: float, rng: np.random.Generator) -> Iterator[np.ndarray]:
    """Number the pairs row by row below the diagonal, and draw the gaps between the chosen ones."""
    n_pairs = n * (n - 1) // 2
    row_starts = np.arange(n, dtype=np.int64).cumsum() - np.arange(n)
    block_size, last = min(int(p * n_pairs) + 16, _BLOCK_EDGES), -1
    while p > 0 and last < n_pairs:
        gaps = np.minimum(rng.geometric(p, block_size), n_pairs + 1)  # Keeps the sum in int64.
        chosen = last + gaps.cumsum()
        last, chosen = chosen[-1], chosen[chosen < n_pairs]
        rows = np.searchsorted(row_starts, chosen, side="right") - 1
        yield _pairs(rows, chosen - row_starts[rows])


def geometric(n: int, radius: float, *, rng: Any = None) -> Graph:
    """Random points in the unit square, joined where they are at most `radius` apart.

    Parameters
    ----------
    n : int
        The number of vertices. Their positions are ``default_rng(rng).random((n, 2))``.
    radius : float
        The longest edge.
    rng : optional
        Whatever `numpy.random.default_rng` takes.

    Returns
    -------
    Graph

    Examples
    --------
    >>> import vcolor
    >>> vcolor.generators.geometric(5, 1.5, rng=0)
    <Graph with 5 vertices and 10 edges>
    """
    from scipy.spatial import KDTree  # Slow to import, and needed only here.
    from scipy.spatial.distance import cdist

    n, radius = as_count("n", n), as_real("radius", radius, maximum=math.inf)
    check_graph_size("the graph", n)
    reach = min(radius, 1)
    p = math.pi * reach**2 - 8 * reach**3 / 3 + reach**4 / 2  # That two points are within reach.
    rng, n_edges = np.random.default_rng(rng), p * n * (n - 1) / 2

    def blocks() -> Iterator[np.ndarray]:
        tree = KDTree(points := rng.random((n, 2)))
        if not packs_smaller(n, round(2 * n_edges)):
            yield tree.query_pairs(radius, output_type="ndarray")
            return
        for strip in strips(n, n):
            later = cdist(points[strip], points[strip.start :], "sqeuclidean") <= radius * radius
            yield strip.start + np.argwhere(np.triu(later, 1))

    return _graph_of_blocks(n, n_edges, blocks())


def flat(n: int, k: int, p: float, *, rng: Any = None) -> Graph:
    """A random graph with a planted `k`-coloring that the degrees do not give away.

    The vertices are dealt at random into `k` classes whose sizes differ by at most one. Each
    vertex is joined to a share `p` of every other class, to within one vertex (two, where the
    sizes differ), as in Culberson's flat graphs.

    Parameters
    ----------
    n : int
        The number of vertices.
    k : int
        The number of planted classes.
    p : float
        The density between two classes.
    rng : optional
        Whatever `numpy.random.default_rng` takes.

    Returns
    -------
    Graph

    Examples
    --------
    >>> import vcolor
    >>> vcolor.generators.flat(30, 3, 0.5, rng=0)
    <Graph with 30 vertices and 150 edges>
    """
    n, k = as_count("n", n), as_count("k", k, minimum=1)
    p, k = as_real("p", p, maximum=1), min(k, max(n, 1))
    check_graph_size("the graph", n)
    blocks = _flat_pairs(n, k, p, np.random.default_rng(rng))
    return _graph_of_blocks(n, p * n * (n - n / k) / 2, blocks)


def _flat_pairs(n: int, k: int, p: float, rng: np.random.Generator) -> Iterator[np.ndarray]:
    check_limit("the graph", n * k // 2, MAX_EDGES, "pairs of vertex and class")
    size = -(-n // k)
    # One row per class; a short class ends in a stand-in, numbered n or more.
    classes = np.concatenate([rng.permutation(n), np.arange(n, k * size)]).reshape(size, k).T
    places = np.arange(size)
    for first in range(k - 1):
        # Between this class and each later one, both shuffled, fill random cyclic diagonals.
        later = rng.permuted(classes[first + 1 :], axis=1)
        own = rng.permuted(np.tile(classes[first], (len(later), 1)), axis=1)
        shifts = rng.permuted(np.tile(places, (len(later), 1)), axis=1)
        counts = np.floor(p * size**2 + rng.random((len(later), 1)))
        for strip in strips(int(counts.max()), len(later)):
            diagonal, place = np.divmod(cells := np.arange(strip.start, strip.stop), size)
            ends = own[:, place], np.take_along_axis(later, (place + shifts[:, diagonal]) % size, 1)
            keep = (cells < counts) & (ends[0] < n) & (ends[1] < n)
            yield _pairs(ends[0][keep], ends[1][keep])


def queen(n: int) -> Graph:
    """The squares of an `n` x `n` board, row by row, joined where a queen can move.

    Parameters
    ----------
    n : int
        The side of the board.

    Returns
    -------
    Graph

    Examples
    --------
    >>> import vcolor
    >>> vcolor.generators.queen(5)
    <Graph with 25 vertices and 160 edges>
    """
    n = as_count("n", n)
    check_graph_size("the graph", n * n)

    def blocks() -> Iterator[np.ndarray]:
        board = np.arange(n * n).reshape(n, n)
        for step in range(1, n):
            yield _pairs(board[:, :-step], board[:, step:])
            yield _pairs(board[:-step], board[step:])
            yield _pairs(board[:-step, :-step], board[step:, step:])
            yield _pairs(board[:-step, step:], board[step:, :-step])

    return _graph_of_blocks(n * n, n * (n - 1) * (5 * n - 1) // 3, blocks())


def mycielski(order: int) -> Graph:
    """A graph without triangles that needs ``order + 1`` colors.

    Parameters
    ----------
    order : int
        As in the DIMACS names: 3 gives myciel3, with 11 vertices. Order 1 is a single edge.

    Returns
    -------
    Graph

    Examples
    --------
    >>> import vcolor
    >>> vcolor.generators.mycielski(3)
    <Graph with 11 vertices and 20 edges>
    """
    order = as_count("order", order, minimum=1)
    n, n_edges = 2, 1
    for step in range(2, order + 1):
        n, n_edges = 2 * n + 1, 3 * n_edges + n
        check_graph_size(f"order {step} of the Mycielski graph", n, n_edges)

    n, edges = 2, np.array([[0, 1]], np.int32)
    for _ in range(order - 1):
        u, v = edges.T
        spokes = _pairs(np.arange(n, 2 * n), np.full(n, 2 * n))
        n, edges = 2 * n + 1, np.concatenate([edges, _pairs(u, v + n), _pairs(u + n, v), spokes])
    return Graph.from_edges(edges, n_vertices=n)


def _pairs(u: np.ndarray, v: np.ndarray) -> np.ndarray:
    return np.stack([u.ravel(), v.ravel()], axis=1, dtype=np.int32)


def _graph_of_blocks(n: int, n_edges: float, blocks: Iterable[np.ndarray]) -> Graph:
    """From blocks (m, 2) of about so many edges in all. A dense graph holds one at a time."""
    if packs_smaller(n, round(2 * n_edges)):
        packed = packed_of_pairs(n, ((block[:, 0], block[:, 1]) for block in blocks))
        return Graph._from_parts(Parts(packed, None, range(n)))
    check_graph_size("the graph", n, round(n_edges))
    return Graph.from_edges(np.concatenate([np.empty((0, 2), np.int32), *blocks]), n_vertices=n)
