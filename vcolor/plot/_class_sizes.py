"""How many vertices each class holds."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from vcolor._arguments.by_label import PerVertex, own_labels
from vcolor._arguments.constraints import as_sizes
from vcolor._results import Plan, Result
from vcolor.plot._canvas import as_coloring, axes_or_new, class_paints

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_MOST_PAINTS = 30  # More cannot be told apart, and only hide the heights.
_MOST_BARS = 300  # Narrower ones would fall between the pixels.


def class_sizes(
    colors: Result | Plan | PerVertex, *, sizes: PerVertex | None = None, ax: Axes | None = None
) -> Axes:
    """Draw a bar for each color, as high as its number of vertices, or the sum of their sizes.

    Parameters
    ----------
    colors : Result, Plan or (n,) array_like of int
        For a plan, the bars are the carriers on each channel.
    sizes : (n,) array_like, or mapping from label to size, optional
        As in `color`: the students of each exam, say.
    ax : matplotlib.axes.Axes, optional
        Where to draw; on a new figure by default.

    Returns
    -------
    matplotlib.axes.Axes

    Examples
    --------
    >>> import vcolor
    >>> from matplotlib.figure import Figure
    >>> ax = vcolor.plot.class_sizes([0, 1, 1, 2, 1], ax=Figure().subplots())
    >>> [int(bar.get_height()) for bar in ax.patches]
    [1, 3, 1]
    """
    used, class_of = np.unique(as_coloring(colors), return_inverse=True)
    labels = colors._labels if isinstance(colors, Result | Plan) else own_labels(colors)
    amounts = None if sizes is None else as_sizes(labels or range(len(class_of)), sizes)
    loads = np.bincount(class_of, amounts)
    ax = axes_or_new(ax)
    if len(used) <= _MOST_BARS:
        paints = class_paints(len(used)) if len(used) <= _MOST_PAINTS else "C0"
        ax.bar(used, loads, width=0.8, color=paints, snap=False)
    else:
        ax.vlines(used, 0, loads)
        ax.set_ylim(bottom=0)
    x_name, y_name = ("channel", "carriers") if isinstance(colors, Plan) else ("color", "vertices")
    y_name = y_name if sizes is None else "load"
    ax.set(xlabel=x_name, ylabel=y_name, title=f"{y_name.capitalize()} per {x_name}")
    ax.locator_params(integer=True, min_n_ticks=1)
    ax.margins(x=0.01)
    return ax
