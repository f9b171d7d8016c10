"""The public operators that read a graph. The solvers run the same code."""

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
from scipy.sparse import coo_array

from vcolor._arguments.arrays import as_color_count, as_colorings, as_generator
from vcolor._arguments.by_label import PerVertex
from vcolor._arguments.edge_costs import EdgeCosts
from vcolor._cost_matrix.matrix import neighbor_costs
from vcolor._graph import Array, GraphLike, as_graph
from vcolor._graph.checks import as_count, as_flag
from vcolor._graph.limits import check_memory
from vcolor._local_search import tabu
from vcolor._local_search import vertex_descent as descent
from vcolor._local_search.walk import Walk
from vcolor._objective import class_indicator, conflict_counts, edge_sum
from vcolor._objective.recounts import edge_totals
from vcolor._scheduler import Meter
from vcolor._searches.genetic import check_population

_BYTES_PER_COLOR = 1024  # for a search's random orders of the colors, however small the graph


class _Input:
    """A graph and its colorings, checked, with `members` always (P, n)."""

    def __init__(self, graph: GraphLike, colors: PerVertex, k: int | None, weighted: bool) -> None:
        graph = as_graph(graph)
        self.costs = EdgeCosts(graph, weighted)
        colors = as_colorings("colors", colors, graph.labels, k)
        self.members, self.single = np.atleast_2d(colors), colors.ndim == 1

    def shaped(self, per_member: Any) -> Any:
        return per_member[0] if self.single else per_member

    def check_table(self, k: int) -> None:
        size, n = self.members.shape
        what = f"a cost matrix of {size:,} colorings, {n:,} vertices and {k:,} colors"
        check_memory(what, 16 * size * max(n, 1) * k)


def conflicts(graph: GraphLike, colors: PerVertex, *, weighted: bool = False) -> Any:
    """Count the edges whose ends have one color, or add up their weights.

    Parameters
    ----------
    graph : Graph, or whatever makes one
    colors : (n,) or (P, n) array_like of int, or mapping from label to color
        One coloring, or a population.
    weighted : bool
        Whether an edge counts as its weight, and not as 1.

    Returns
    -------
    int, float or (P,) ndarray

    Examples
    --------
    >>> import vcolor
    >>> path = vcolor.Graph.from_edges([(0, 1), (1, 2)], weights=[0.5, 2])
    >>> vcolor.conflicts(path, [0, 0, 0]), vcolor.conflicts(path, [0, 0, 0], weighted=True)
    (2, 2.5)
    >>> vcolor.conflicts(path, [[0, 1, 0], [0, 1, 1]])
    array([0, 1])
    """
    given = _Input(graph, colors, None, weighted)
    if given.single:
        return given.costs.recount(given.members[0])[0]
    if given.costs.values is None:
        return conflict_counts(given.costs.graph, given.members)
    return edge_totals(given.costs.graph, _summable(given.costs.values)[None], given.members)


def is_proper(graph: GraphLike, colors: PerVertex, *, weighted: bool = False) -> Any:
    """Tell whether no edge has one color at both ends.

    Parameters
    ----------
    graph, colors
        As in `conflicts`.
    weighted : bool
        True only refuses bad weights, such as NaN, as `conflicts` would. It does not change the
        answer: an edge of any weight counts.

    Returns
    -------
    bool or (P,) ndarray of bool

    Examples
    --------
    >>> import vcolor
    >>> vcolor.is_proper([[0, 1], [1, 0]], [[0, 1], [1, 1]])
    array([ True, False])
    """
    given = _Input(graph, colors, None, weighted)
    proper = conflict_counts(given.costs.graph, given.members) == 0
    return bool(proper[0]) if given.single else proper


def cost_matrix(
    graph: GraphLike, colors: PerVertex, k: int, *, sparse: bool = False, weighted: bool = False
) -> Any:
    """Compute c(i, μ): what vertex i would pay in color μ, with all others as they are.

    Parameters
    ----------
    graph, colors, weighted
        As in `conflicts`.
    k : int
        The number of colors.
    sparse : bool
        Whether to return a SciPy array: CSR for one coloring, and COO for a population.

    Returns
    -------
    (n, k) or (P, n, k) array
        Of int64, or of float64 for floating-point weights.

    Examples
    --------
    >>> import vcolor
    >>> path = vcolor.Graph.from_edges([(0, 1), (1, 2)])
    >>> vcolor.cost_matrix(path, [0, 1, 0], 2)
    array([[0, 1],
           [2, 0],
           [0, 1]])
    """
    k = as_color_count(k)
    given = _Input(graph, colors, k, weighted)
    (size, n), values = given.members.shape, given.costs.values
    if not as_flag("sparse", sparse):
        given.check_table(k)
        if values is None:
            table = neighbor_costs(given.costs.scaled, given.members, k)
            return given.shaped(table.transpose(1, 2, 0).astype(np.int64, order="C"))
    check_memory(f"a cost matrix of {size:,} colorings and {k:,} colors", 16 * size * k)
    adjacency = given.costs.graph.matrix(np.int64)
    if values is not None:
        adjacency.data = _summable(values).copy()
    cells = (class_indicator(given.members, k, adjacency.dtype) @ adjacency).tocoo()
    color, member = np.divmod(cells.row, size)
    if given.single:
        table = coo_array((cells.data, (cells.col, color)), shape=(n, k)).tocsr()
    else:
        table = coo_array((cells.data, (member, cells.col, color)), shape=(size, n, k))
    return table if sparse else table.toarray()


def degrees_of_freedom(
    graph: GraphLike, colors: PerVertex, k: int, *, weighted: bool = False
) -> Array:
    """Count, for each vertex, its best colors less one.

    Parameters
    ----------
    graph, colors, k, weighted
        As in `cost_matrix`.

    Returns
    -------
    (n,) or (P, n) ndarray of int

    Examples
    --------
    >>> import vcolor
    >>> path = vcolor.Graph.from_edges([(0, 1), (1, 2)])
    >>> vcolor.degrees_of_freedom(path, [0, 1, 2], 3)
    array([1, 0, 1])
    """
    k = as_color_count(k)
    given = _Input(graph, colors, k, weighted)
    given.check_table(k)
    table = neighbor_costs(given.costs.scaled, given.members, k)
    return given.shaped((table == table.min(0)).sum(0) - 1)


def vertex_descent(
    graph: GraphLike,
    colors: PerVertex,
    k: int,
    *,
    patience: int = 100,
    simultaneous: bool = False,
    weighted: bool = False,
    rng: Any = None,
) -> Array:
    """Sweep the vertices in order, giving each one of its best colors at random.

    This is Appendix A of Glass and Prügel-Bennett (2003). The cost never rises, and the outcome is
    a local minimum: no single vertex has a better color.

    Parameters
    ----------
    graph, colors, k, weighted
        As in `cost_matrix`.
    patience : int
        The descent ends after this many sweeps without a gain.
    simultaneous : bool
        Whether to leave that order for steps that visit all vertices at once, and keep one move
        out of each class and one into it. A step counts as a sweep, and is many times quicker.
        A large sparse graph is swept by whole independent sets either way.
    rng : int, numpy.random.Generator or None

    Returns
    -------
    (n,) or (P, n) ndarray of int

    Examples
    --------
    >>> import vcolor
    >>> path = vcolor.Graph.from_edges([(0, 1), (1, 2), (2, 3)])
    >>> vcolor.is_proper(path, vcolor.vertex_descent(path, [0, 0, 0, 0], 2, rng=0))
    True
    """
    search = partial(
        descent.vertex_descent,
        patience=as_count("patience", patience),
        simultaneous=as_flag("simultaneous", simultaneous),
    )
    return _searched(search, graph, colors, k, weighted, rng)


def tabu_search(
    graph: GraphLike,
    colors: PerVertex,
    k: int,
    *,
    steps: int,
    weighted: bool = False,
    rng: Any = None,
) -> Array:
    """Run Galinier and Hao's tabu search from each coloring.

    Each step makes the best move of a vertex in conflict. The vertex may not return to its color
    for a random 0 to 9 steps plus 0.6 for each vertex in conflict, unless that beats the best cost.

    Parameters
    ----------
    graph, colors, k, weighted
        As in `cost_matrix`.
    steps : int
        The number of moves of each member. A wide population makes each move cheaper.
    rng : int, numpy.random.Generator or None

    Returns
    -------
    (n,) or (P, n) ndarray of int
        The best coloring that each member met.

    Examples
    --------
    >>> import numpy as np, vcolor
    >>> board = vcolor.generators.queen(5)
    >>> starts = np.random.default_rng(0).integers(5, size=(8, 25))
    >>> int(vcolor.conflicts(board, vcolor.tabu_search(board, starts, 5, steps=500, rng=0)).min())
    0
    """
    search = partial(tabu.tabu_search, steps=as_count("steps", steps))
    return _searched(search, graph, colors, k, weighted, rng)


def _searched(
    search: Callable[..., bool],
    graph: GraphLike,
    colors: PerVertex,
    k: int,
    weighted: bool,
    rng: Any,
) -> Array:
    k = as_color_count(k)
    given = _Input(graph, colors, k, weighted)
    objective = edge_sum(given.costs.scaled, k)
    check_memory(f"a search on {k:,} colors", (_BYTES_PER_COLOR + 32 * len(given.members)) * k)
    check_population(objective, len(given.members))
    walk = Walk(objective, given.members, as_generator(rng))
    search(walk, Meter())
    return given.shaped(walk.best)


def _summable(values: Array) -> Array:
    """Integer weights whose total could wrap are added up as floats."""
    return values.astype(float) if np.abs(values.astype(float)).sum() >= 2**63 else values
