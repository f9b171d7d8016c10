"""What all plots share: the axes, the coloring to show, and a paint for each class."""

from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING

import numpy as np

from vcolor._arguments.arrays import as_integers
from vcolor._arguments.by_label import Labels, PerVertex, in_vertex_order
from vcolor._results import Plan, Result
from vcolor._wording import counted

if TYPE_CHECKING:
    from matplotlib.axes import Axes

CONFLICT_PAINT = "#e00000"
_GOLDEN_RATIO = (5**0.5 - 1) / 2


def require_matplotlib() -> None:
    try:
        import matplotlib  # noqa: F401
    except ImportError as error:
        raise ImportError("plots need matplotlib: pip install matplotlib") from error


def axes_or_new(ax: Axes | None, size: tuple[float, float] = (7, 4.5)) -> Axes:
    if ax is not None:
        return ax
    require_matplotlib()
    from matplotlib import pyplot

    return pyplot.subplots(figsize=size, layout="constrained")[1]


def as_coloring(colors: Result | Plan | PerVertex, labels: Labels | None = None) -> np.ndarray:
    if isinstance(colors, Result | Plan):
        colors = colors.colors if isinstance(colors, Result) else colors.channels
    if labels is not None:
        colors = in_vertex_order("colors", colors, labels)
    elif isinstance(colors, Mapping):
        colors = list(colors.values())
    array, n = as_integers("colors", colors), None if labels is None else len(labels)
    if array.ndim != 1 or n not in (None, len(array)):
        raise ValueError(f"colors must have shape ({'n' if n is None else n},), not {array.shape}")
    return array


def class_paints(count: int) -> np.ndarray:
    """(count, 3) RGB values. None is red, which marks conflicts."""
    from matplotlib import colormaps
    from matplotlib.colors import hsv_to_rgb

    if count <= 9:
        return np.delete(colormaps["tab10"](range(10)), 3, axis=0)[:count, :3]
    # Golden steps keep each hue far from those just before it, however many there are.
    index = np.arange(count)
    hue = 0.08 + 0.78 * (index * _GOLDEN_RATIO % 1)
    saturation, value = np.array([[0.8, 0.45, 0.85], [0.85, 0.95, 0.58]])[:, index % 3]
    return hsv_to_rgb(np.column_stack([hue, saturation, value]))


def caption(n_classes: int, n_conflicts: int) -> str:
    return f"{counted(n_classes, 'color')}, {counted(n_conflicts, 'conflict')}"
