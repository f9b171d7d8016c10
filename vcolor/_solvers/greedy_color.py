"""One pass of a greedy construction, with no search."""

from collections.abc import Hashable, Iterable
from typing import Any, Literal

import numpy as np

from vcolor._arguments.by_label import as_order
from vcolor._constructions.dsatur import dsatur
from vcolor._constructions.first_fit import first_fit, largest_first
from vcolor._constructions.rlf import rlf
from vcolor._constructions.smallest_last import smallest_last
from vcolor._graph import GraphLike, as_graph

_STRATEGIES = {
    "dsatur": dsatur,
    "largest_first": largest_first,
    "rlf": rlf,
    "smallest_last": smallest_last,
}


def greedy_color(
    graph: GraphLike,
    strategy: Literal["dsatur", "largest_first", "rlf", "smallest_last"] = "dsatur",
    *,
    order: Iterable[Hashable] | None = None,
    rng: Any = None,
) -> np.ndarray:
    """Color a graph properly and at once, by a greedy rule.

    Parameters
    ----------
    graph : Graph, or whatever makes one
        The graph, with n vertices and m edges. Weights are ignored.
    strategy : {"dsatur", "largest_first", "rlf", "smallest_last"}
        ``"dsatur"`` [1]_ next colors the vertex whose neighbors show the most colors. It is
        exact on bipartite graphs, and takes O((n + m) log n) time on sparse graphs and O(n^2)
        on dense ones. Above 10,000 vertices, a sparse graph is colored in O(sqrt(n)) batches of
        equally saturated vertices where its shape allows, and a last color that few vertices
        hold is then recolored away if possible.

        ``"largest_first"`` goes by falling degree, with ties in vertex order. It is the
        quickest, O(n + m), and usually needs the most colors.

        ``"rlf"`` [2]_ builds one whole class at a time. It is the slowest, and usually needs
        the fewest colors on dense graphs. For k colors it takes O(k (n + m) log n) steps of
        Python on a sparse graph, and O(n^3 / 64) vectorized operations on a dense one.

        ``"smallest_last"`` [3]_ removes a vertex of least degree again and again, and colors in
        reverse. It needs at most the degeneracy plus one colors, so 6 on a planar graph, and
        takes O(n + m) steps of Python.
    order : iterable of labels, optional
        Every vertex once. In place of a `strategy`, each in turn takes the lowest color that no
        neighbor has (first fit). The labels of a matrix are its indices.
    rng : int, numpy.random.Generator or None
        Breaks the ties of ``"dsatur"`` and ``"rlf"``; whatever `numpy.random.default_rng` takes.

    Returns
    -------
    colors : (n,) ndarray of int
        The color of each vertex. All colors from 0 to the largest are used.

    See Also
    --------
    color : Searches on from a greedy coloring, for fewer colors.

    References
    ----------
    .. [1] Brélaz, D., "New methods to color the vertices of a graph", 1979.
    .. [2] Leighton, F. T., "A graph coloring algorithm for large scheduling problems", 1979.
    .. [3] Matula, D. W. and Beck, L. L., "Smallest-last ordering and clustering and graph
       coloring algorithms", 1983.

    Examples
    --------
    >>> import vcolor
    >>> rim, spokes = [(0, 1), (1, 2), (2, 3), (3, 0)], [(0, 4), (1, 4), (2, 4), (3, 4)]
    >>> wheel = vcolor.Graph.from_edges(rim + spokes)
    >>> vcolor.greedy_color(wheel, "largest_first")
    array([1, 2, 1, 2, 0])
    >>> int(vcolor.greedy_color(wheel, rng=0).max()) + 1
    3
    >>> vcolor.greedy_color(wheel, order=[3, 2, 1, 0, 4])
    array([1, 0, 1, 0, 2])
    """
    if not isinstance(strategy, str) or strategy not in _STRATEGIES:
        error = ValueError if isinstance(strategy, str) else TypeError
        hint = "; an order goes in order=" * (error is TypeError and np.iterable(strategy))
        raise error(
            f"strategy must be one of {', '.join(map(repr, _STRATEGIES))}, not {strategy!r}{hint}"
        )
    if order is not None and strategy != "dsatur":
        raise ValueError(f"order takes the place of a strategy, so leave out {strategy!r}")
    generator, graph = np.random.default_rng(rng), as_graph(graph)
    if order is not None:
        return first_fit(graph._layout(), as_order(order, graph.labels))
    return _STRATEGIES[strategy](graph._layout(), generator)
