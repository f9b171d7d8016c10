"""Take back the last colors of a construction, where only a few unlucky vertices hold them."""

import numpy as np

from vcolor._graph import Adjacency, distinct

_STRAY_SHARE = 0.1  # of the mean class size
_PATIENCE = 200  # rounds without fewer homeless vertices than ever
_EVICTION_WEIGHT = 0.4  # in mean degrees
_NOISE = 0.2  # breaks ties, so that evictions do not cycle


def drop_stray_colors(graph: Adjacency, colors: np.ndarray, rng: np.random.Generator) -> np.ndarray:
    """Return a proper coloring without as many of the small last classes as will dissolve."""
    while (last := int(colors.max(initial=0))) > 1:
        if np.count_nonzero(colors == last) > _STRAY_SHARE * colors.size / last:
            break
        fewer = _dissolve(graph, colors, last, rng)
        if fewer is None:
            break
        colors = fewer
    return colors


def _dissolve(
    graph: Adjacency, colors: np.ndarray, k: int, rng: np.random.Generator
) -> np.ndarray | None:
    """Move class k into the classes below it, or return None after half a pass's work.

    In each round, every homeless vertex takes the color whose holders among its neighbors weigh
    least, and evicts them. In a sparse graph, the chains of evictions soon end at a free color.
    """
    colors = colors.copy()  # k marks the homeless
    homeless = np.flatnonzero(colors == k)
    # Low degrees find a new color soonest, and weight gained by eviction breaks cycles.
    degrees = graph.degrees
    weights = degrees / max(degrees.mean(), 1)
    fewest, idle_rounds, entries_left = homeless.size, 0, graph.n_entries // 2
    while homeless.size:
        if idle_rounds > _PATIENCE or entries_left < 0:
            return None
        neighbors, lengths = graph.rows(homeless)
        rows, held = np.arange(homeless.size).repeat(lengths), colors[neighbors]
        loads = np.bincount(rows * (k + 1) + held, weights[neighbors], homeless.size * (k + 1))
        costs = loads * rng.uniform(1, 1 + _NOISE, loads.size)
        colors[homeless] = chosen = costs.reshape(-1, k + 1)[:, :k].argmin(axis=1)
        weights[homeless] += _EVICTION_WEIGHT
        # Of two homeless neighbors that choose alike, the lower stays.
        must_yield = (held < k) | (neighbors > homeless[rows])
        homeless = distinct(neighbors[must_yield & (colors[neighbors] == chosen[rows])])
        colors[homeless] = k
        entries_left -= neighbors.size
        idle_rounds = 0 if homeless.size < fewest else idle_rounds + 1
        fewest = min(fewest, homeless.size)
    return colors
