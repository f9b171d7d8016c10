"""The adjacency matrix, ordered by class."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from vcolor._arguments.by_label import PerVertex
from vcolor._graph import GraphLike, as_graph
from vcolor._objective import conflict_ends
from vcolor._results import Plan, Result
from vcolor.plot._canvas import CONFLICT_PAINT, as_coloring, axes_or_new, caption, class_paints

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_MOST_CELLS = 400  # To a side: about one for each pixel.


def adjacency(
    graph: GraphLike, colors: Result | Plan | PerVertex, *, ax: Axes | None = None
) -> Axes:
    """Draw the adjacency matrix with its vertices ordered by color.

    Each class is a block on the diagonal, empty but for its conflicts, which are red. Beyond
    400 vertices a cell stands for several, and its shade for their density of edges, so a
    graph of any size can be drawn.

    Parameters
    ----------
    graph : Graph, or whatever makes one
    colors : Result, Plan or (n,) array_like of int
    ax : matplotlib.axes.Axes, optional
        Where to draw; on a new figure by default.

    Returns
    -------
    matplotlib.axes.Axes

    Examples
    --------
    >>> import vcolor
    >>> from matplotlib.figure import Figure
    >>> board = vcolor.generators.queen(5)
    >>> ax = vcolor.plot.adjacency(board, vcolor.color(board, rng=0), ax=Figure().subplots())
    >>> ax.get_title()
    'Adjacency by class: 5 colors, 0 conflicts'
    """
    graph = as_graph(graph)
    n = graph.n_vertices
    colors = as_coloring(colors, graph.labels)
    ax = axes_or_new(ax, (6, 6))
    from matplotlib.collections import PolyCollection

    side = max(min(n, _MOST_CELLS), 1)
    cell_of, order = np.empty(n, np.intp), colors.argsort(kind="stable")
    cell_of[order] = np.arange(n) * side // max(n, 1)
    layout, members = graph._layout(), np.bincount(cell_of, minlength=side)
    counts = np.zeros((side, side), np.int64)
    for row, vertices in zip(counts, np.split(order, members.cumsum()[:-1]), strict=True):
        neighbors, amounts = layout.tally(vertices)
        np.add.at(row, cell_of[neighbors], amounts)
    lower, higher = conflict_ends(layout, colors)
    in_conflict = np.unique(cell_of[lower] * side + cell_of[higher])

    density = counts / np.outer(members, members).clip(min=1)
    # A few hubs should not turn all other cells white.
    darkest = np.quantile(density[density > 0], 0.99) if layout.n_entries else 1
    extent = (0, max(n, 1), max(n, 1), 0)
    shades = np.sqrt(density / darkest).clip(max=1)
    # The fuller the matrix, the paler, so that the classes stand out from it.
    ax.imshow(shades, "Greys", vmin=0, vmax=1 + 2 * shades.mean(), extent=extent)

    sizes = np.unique(colors, return_counts=True)[1]
    bounds = np.column_stack([sizes.cumsum() - sizes, sizes.cumsum()])
    squares = np.stack([bounds[:, [0, 1, 1, 0]], bounds[:, [0, 0, 1, 1]]], axis=2)
    paints = class_paints(len(sizes))
    ax.add_collection(PolyCollection(list(squares), facecolors=paints, alpha=0.7, linewidths=0))

    # Marks, and not cells, so that a single conflict shows in a matrix of any size.
    rows, columns = (np.array(np.divmod(in_conflict, side)) + 0.5) * n / side
    area = np.clip(250 / side, 2.5 if len(rows) < 1000 else 0.7, 12) ** 2
    ax.scatter(np.r_[rows, columns], np.r_[columns, rows], area, CONFLICT_PAINT, linewidths=0)
    title = f"Adjacency by class: {caption(len(sizes), len(lower))}"
    ax.set(xlim=extent[:2], ylim=extent[2:], xlabel="vertices, ordered by color", title=title)
    ax.locator_params(integer=True, nbins=5)
    return ax
