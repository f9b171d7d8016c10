"""A colored graph, with its conflicts marked."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from vcolor._arguments.by_label import PerVertex, in_vertex_order
from vcolor._graph import Graph, GraphLike, as_graph
from vcolor._results import Plan, Result
from vcolor.plot._canvas import CONFLICT_PAINT, as_coloring, axes_or_new, caption, class_paints

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_MOST_EDGES = 20_000
_MOST_LABELS = 40


def coloring(
    graph: GraphLike,
    colors: Result | Plan | PerVertex,
    *,
    positions: PerVertex | None = None,
    ax: Axes | None = None,
) -> Axes:
    """Draw a graph with its vertices painted by class, and its conflicts in red.

    Up to 40 vertices are labeled. Of more than 20,000 edges, or conflicts, a sample is drawn.
    `adjacency` shows more of a large or dense graph.

    Parameters
    ----------
    graph : Graph, or whatever makes one
    colors : Result, Plan or (n,) array_like of int
    positions : (n, 2) array_like, or mapping from label to (x, y), optional
        Where the vertices are. By default they are laid out by their distances in the graph.
    ax : matplotlib.axes.Axes, optional
        Where to draw; on a new figure by default.

    Returns
    -------
    matplotlib.axes.Axes

    Examples
    --------
    >>> import vcolor
    >>> from matplotlib.figure import Figure
    >>> triangle = vcolor.Graph.from_edges([("a", "b"), ("b", "c"), ("a", "c")])
    >>> vcolor.plot.coloring(triangle, [0, 1, 1], ax=Figure().subplots()).get_title()
    '2 colors, 1 conflict'
    """
    graph = as_graph(graph)
    n = graph.n_vertices
    used, classes = np.unique(as_coloring(colors, graph.labels), return_inverse=True)
    places = _as_places(graph, positions)
    ax = axes_or_new(ax, (6, 6))

    edges = np.column_stack(graph._edges())
    is_conflict = classes[edges[:, 0]] == classes[edges[:, 1]]
    _draw_edges(ax, places, edges[~is_conflict], "0.45", width=0.8, solid_up_to=300, zorder=1)
    _draw_edges(ax, places, edges[is_conflict], CONFLICT_PAINT, width=2, solid_up_to=30, zorder=2)

    diameter = np.clip(110 / np.sqrt(max(n, 1)), 1.5, 16)
    paints = class_paints(len(used))[classes]
    in_conflict = np.isin(np.arange(n), edges[is_conflict])
    # Among thousands of dots, a few conflicts must still catch the eye.
    marked = max(diameter, 5) if in_conflict.sum() <= 200 else diameter
    order = in_conflict.argsort(kind="stable")  # The ends of conflicts lie on top.
    ax.scatter(
        places[order, 0],
        places[order, 1],
        s=np.where(in_conflict[order], marked, diameter) ** 2,
        facecolors=paints[order],
        edgecolors=np.where(in_conflict[order], CONFLICT_PAINT, "white").tolist(),
        linewidths=np.where(in_conflict[order], marked / 6, diameter / 20).tolist(),
        zorder=3,
    )
    if n <= _MOST_LABELS:
        _draw_labels(ax, places, [str(label) for label in graph.labels], paints, diameter)
    ax.margins(0.08 if n <= _MOST_LABELS else 0.03)
    ax.set_aspect("equal", adjustable="datalim")
    ax.set_axis_off()
    ax.set_title(caption(len(used), int(is_conflict.sum())))
    return ax


def _as_places(graph: Graph, positions: PerVertex | None) -> np.ndarray:
    if not graph.n_vertices:
        return np.empty((0, 2))
    if positions is None:
        from vcolor.plot._layout import layout  # Keeps scipy.spatial out of `import vcolor`.

        return layout(graph)
    # The layout of a whole graph may serve for a part of it.
    places = np.array(
        in_vertex_order("positions", positions, graph.labels, ignore_others=True), float
    )
    if places.shape != (graph.n_vertices, 2):
        raise ValueError(f"positions must have shape ({graph.n_vertices}, 2), not {places.shape}")
    if not np.isfinite(places).all():
        raise ValueError("positions must be finite")
    return places


def _draw_edges(
    ax: Axes,
    places: np.ndarray,
    edges: np.ndarray,
    paint: str,
    *,
    width: float,
    solid_up_to: int,
    zorder: int,
) -> None:
    """The more lines there are, the thinner and fainter, so that they never fill the picture."""
    from matplotlib.collections import LineCollection

    if len(edges) > _MOST_EDGES:
        edges = np.random.default_rng(0).choice(edges, _MOST_EDGES, replace=False)
    segments = places[edges]
    # Short lines take little room: ink counts in lines of a third of the picture's width.
    extent = np.ptp(places, axis=0).max() if len(places) else 0
    ink = 3 * np.linalg.norm(segments[:, 0] - segments[:, 1], axis=1).sum() / (extent or 1)
    fade = min(1, solid_up_to / max(ink, 1))
    lines = LineCollection(
        list(segments),
        colors=paint,
        linewidths=width * fade**0.3,
        alpha=max(0.7 * fade**0.7, 0.02),
        zorder=zorder,
    )
    ax.add_collection(lines)


def _draw_labels(
    ax: Axes, places: np.ndarray, labels: list[str], paints: np.ndarray, diameter: float
) -> None:
    """Within the vertices if all fit there, and otherwise above them."""
    fit = all(len(label) <= 2 for label in labels)
    for label, (x, y), paint in zip(labels, places, paints, strict=True):
        is_dark = paint @ [0.3, 0.59, 0.11] < 0.5
        ax.annotate(
            label,
            (x, y),
            xytext=(0, 0 if fit else diameter / 2 + 6),
            textcoords="offset points",
            ha="center",
            va="center_baseline",
            color="white" if fit and is_dark else "black",
            fontsize="small",
            parse_math=False,
        )
