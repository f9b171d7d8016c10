"""The course of a search."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from vcolor._solvers.result import Plan, Result
from vcolor.plot._canvas import axes_or_new

if TYPE_CHECKING:
    from matplotlib.axes import Axes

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

    def draw(on: Axes, name: str, paint: str, width: float) -> list:
        values = result.history[name]
        if np.isnan(values).all():
            return []
        # A line breaks where k changes, and a point that this leaves alone gets a dot.
        x, y = np.insert(seconds, changes, np.nan), np.insert(values, changes, np.nan)
        is_gap = np.isnan(np.r_[np.nan, y, np.nan])
        dots = np.flatnonzero(~is_gap[1:-1] & is_gap[:-2] & is_gap[2:]).tolist()
        style = "steps-post" if name == "best_cost" else "default"
        label = name.replace("_", " ")
        return on.plot(
            x, y, ".-", color=paint, lw=width, markevery=dots, drawstyle=style, label=label
        )

    mean = draw(ax, "mean_cost", "C1", 1)
    lines = draw(ax, "best_cost", "C0", 2) + mean
    if not np.isnan(result.history["diversity"]).all():
        right = ax.twinx()
        lines += draw(right, "diversity", "0.6", 0.8)
        right.set_ylim(0, 1)
        right.set_ylabel("diversity", color="0.4")
        ax.set_zorder(right.get_zorder() + 1)  # The costs lie in front.
        ax.patch.set_visible(False)

    _choose_scales(ax, result.history)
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


def _choose_scales(ax: Axes, course: dict[str, np.ndarray]) -> None:
    seconds = course["runtime"]
    if len(seconds) and seconds[-1] > _WIDE_RANGE * seconds[0] > 0:
        ax.set_xscale("log")
        ax.xaxis.set_major_formatter("{x:g}")
    costs = np.r_[course["best_cost"], course["mean_cost"]]
    positive = costs[costs > 0]
    if (costs < 0).any():
        return
    if len(positive) and positive.max() > _WIDE_RANGE * positive.min():
        if (costs == 0).any():
            ax.set_yscale(
                "symlog", linthresh=10 ** np.floor(np.log10(positive.min())), linscale=0.3
            )
        else:
            ax.set_yscale("log")
        ax.yaxis.set_major_formatter("{x:g}")
    elif (course["best_cost"] % 1 == 0).all():
        ax.locator_params(axis="y", integer=True, min_n_ticks=1)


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
