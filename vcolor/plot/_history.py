"""The course of a search."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from vcolor._results import Plan, Result
from vcolor.plot._canvas import axes_or_new

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.axis import Axis
    from matplotlib.lines import Line2D

_WIDE_RANGE = 30  # The ratio of largest to smallest beyond which an axis is logarithmic.
_MARK_GAP = 0.05  # Between the marks of two k, as a share of the width.


def history(result: Result | Plan, *, ax: Axes | None = None) -> Axes:
    """Draw the best cost, the population's mean cost and its diversity, against time.

    The costs of `color` start anew at each number of colors, which is marked along the top.
    Diversity, the share of vertices by which members differ, has its own axis on the right.

    Parameters
    ----------
    result : Result or Plan
    ax : matplotlib.axes.Axes, optional
        Where to draw; on a new figure by default.

    Returns
    -------
    matplotlib.axes.Axes

    Examples
    --------
    >>> import vcolor
    >>> from matplotlib.figure import Figure
    >>> result = vcolor.k_color(vcolor.generators.queen(6), 6, max_moves=2000, rng=0)
    >>> vcolor.plot.history(result, ax=Figure().subplots()).get_xlabel()
    'seconds'
    """
    if not isinstance(result, Result | Plan):
        raise TypeError(f"result must be a Result or a Plan, not {type(result).__name__}")
    ax = axes_or_new(ax)
    seconds, k = result.history["runtime"], result.history["k"]
    changes = np.flatnonzero(np.diff(k)) + 1

    def draw(on: Axes, name: str, paint: str, width: float) -> list[Line2D]:
        values = result.history[name]
        if np.isnan(values).all():
            return []
        # A line breaks where k changes, and a point that this leaves alone gets a dot.
        x, y = np.insert(seconds, changes, np.nan), np.insert(values, changes, np.nan)
        is_gap = np.isnan(np.r_[np.nan, y, np.nan])
        dots = np.flatnonzero(~is_gap[1:-1] & is_gap[:-2] & is_gap[2:]).tolist()
        label = name.replace("_", " ")
        return on.plot(
            x, y, ".-", color=paint, lw=width, markevery=dots, drawstyle="steps-post", label=label
        )

    mean = draw(ax, "mean_cost", "C1", 1)
    lines = draw(ax, "best_cost", "C0", 2) + mean
    if not np.isnan(result.history["diversity"]).all():
        right = ax.twinx()
        lines += draw(right, "diversity", "0.6", 0.8)
        right.set_ylim(-0.03, 1.03)
        right.set_ylabel("diversity", color="0.4")
        ax.set_zorder(right.get_zorder() + 1)  # The costs lie in front.
        ax.patch.set_visible(False)

    _scale_time(ax, seconds)
    _scale_costs(ax, np.r_[result.history["best_cost"], result.history["mean_cost"]])
    if len(changes):
        _mark_k(ax, seconds, k, "channels" if isinstance(result, Plan) else "colors")
    else:
        ax.set_title("Course of the search")
    ax.set(xlabel="seconds", ylabel="cost")
    if lines:
        # Below the axes, since the lines can be anywhere within them.
        ax.legend(
            handles=lines, ncols=3, frameon=False, loc="upper center", bbox_to_anchor=(0.5, -0.14)
        )
    return ax


def _scale_time(ax: Axes, seconds: np.ndarray) -> None:
    if len(seconds) and seconds[-1] > _WIDE_RANGE * seconds[0] > 0:
        ax.set_xscale("log")
        _label_plainly(ax.xaxis)


def _scale_costs(ax: Axes, costs: np.ndarray) -> None:
    positive = costs[costs > 0]
    if (costs < 0).any() or not len(positive) or positive.max() <= _WIDE_RANGE * positive.min():
        if not (costs[np.isfinite(costs)] % 1).any():
            ax.locator_params(axis="y", integer=True, min_n_ticks=1)
        return
    if (costs == 0).any():
        decade = 10 ** np.floor(np.log10(positive.min()))
        ax.set_yscale("symlog", linthresh=decade, linscale=0.3)
        ax.set_ylim(-0.2 * decade, 1.3 * positive.max())
    else:
        ax.set_yscale("log")
    _label_plainly(ax.yaxis)


def _label_plainly(axis: Axis) -> None:
    axis.set_major_formatter("{x:,.10g}")
    axis.set_minor_formatter("")


def _mark_k(ax: Axes, seconds: np.ndarray, k: np.ndarray, unit: str) -> None:
    """Mark where each k was first tried. Where marks crowd, the later ones stay."""
    firsts = np.sort(np.unique(k, return_index=True)[1])
    along = np.log(seconds) if ax.get_xscale() == "log" else seconds
    kept = [firsts[-1]]
    for row in firsts[-2::-1]:
        if along[kept[-1]] - along[row] >= _MARK_GAP * np.ptp(along):
            kept.append(row)
    for row in kept:
        ax.axvline(seconds[row], color="0.9", linewidth=0.8, zorder=0)
    top = ax.secondary_xaxis("top")
    top.set_xticks(seconds[kept], [str(count) for count in k[kept]])
    top.minorticks_off()
    top.set_xlabel(f"{unit} being tried")
