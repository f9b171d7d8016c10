"""DSATUR at any size: on a large sparse graph, a batch of the most saturated vertices at a time."""

import math

import numpy as np

from vcolor._bounds.bipartite import bipartition
from vcolor._constructions.dsatur_serial import serial_dsatur
from vcolor._constructions.first_fit import lowest_free_color
from vcolor._constructions.stray_colors import drop_stray_colors
from vcolor._graph import Adjacency, distinct
from vcolor._graph.bits import WORD_BITS

_SATURATION_SHIFT = 24

# The first choices fix the pattern of a whole mesh, and must not be made side by side. So a batch
# grows by one vertex for this many colored.
_SLOW_START = 16

# The front on a mesh colors about r^2 vertices in r rounds, but that on a band only about r.
# Batching ends once the rounds exceed this multiple of the square root of the vertices colored.
_PACE = 16


_FEWEST_BATCHED = 10_000


def batching_pays(graph: Adjacency) -> bool:
    """Tell whether there are sqrt(n) vertices to color at once, and they are seldom adjacent."""
    n = graph.n
    return n > _FEWEST_BATCHED and graph.n_entries < n**1.5


def dsatur(graph: Adjacency, rng: np.random.Generator) -> np.ndarray:
    """Color the most saturated vertices first. This is exact on bipartite graphs."""
    if batching_pays(graph):
        # Batches start in several places of a later component, which could cost a third color.
        colors = bipartition(graph)
        if colors is None:
            colors = batched_dsatur(graph, rng)
        if colors.min() >= 0:
            return colors
    return serial_dsatur(graph, rng)


def batched_dsatur(graph: Adjacency, rng: np.random.Generator) -> np.ndarray:
    """Color in O(sqrt(n)) vectorized rounds; the result is proper but may be partial.

    It leaves -1 on the remaining vertices if the batches stay narrow or 64 colors are too few.
    The vertices are split into groups, and a round takes the best vertex of each group, provided
    that none anywhere is more saturated.
    """
    n = graph.n
    group_size = math.isqrt(n) // 2 + 1
    group_starts = np.arange(0, n, group_size)
    # (saturation << 24) + uncolored neighbors; -1 once colored, and in the last group's padding.
    priority = np.full(group_starts.size * group_size, -1, dtype=np.int32)
    priority[:n] = graph.degrees
    groups = priority.reshape(-1, group_size)
    leaders = group_starts + groups.argmax(axis=1)
    taken = np.zeros(n, dtype=np.uint64)  # a bit for each color among the neighbors
    colors = np.full(n, -1, dtype=np.int8)
    n_colored = n_rounds = 0

    while n_colored < n and n_rounds <= _PACE * math.isqrt(n_colored):
        batch = _most_saturated(leaders, priority[leaders], 1 + n_colored // _SLOW_START, rng)
        proposed = lowest_free_color(taken[batch])
        if proposed.max() == WORD_BITS:
            break
        colored, neighbors, bits = _color_without_clashes(graph, colors, batch, proposed)
        priority[colored] = -1

        before = taken[neighbors]
        np.bitwise_or.at(taken, neighbors, bits)
        gained = np.bitwise_count(taken[neighbors] ^ before).astype(np.int32)
        priority[neighbors] += gained << _SATURATION_SHIFT  # once, however often a vertex recurs
        np.subtract.at(priority, neighbors, np.int32(1))

        changed = distinct(np.concatenate([colored, neighbors]) // group_size)
        leaders[changed] = group_starts[changed] + groups[changed].argmax(axis=1)
        n_colored += colored.size
        n_rounds += 1

    return (colors if n_colored < n else drop_stray_colors(graph, colors, rng)).astype(np.intp)


def _most_saturated(
    vertices: np.ndarray, priority: np.ndarray, limit: int, rng: np.random.Generator
) -> np.ndarray:
    """Return up to `limit` of the vertices that share the top saturation, by priority."""
    saturation = priority >> _SATURATION_SHIFT
    chosen = np.flatnonzero(saturation == saturation.max())
    if chosen.size > limit:
        chosen = chosen[np.argsort(rng.random(chosen.size) - priority[chosen])[:limit]]
    return vertices[chosen]


def _color_without_clashes(
    graph: Adjacency, colors: np.ndarray, batch: np.ndarray, proposed: np.ndarray
) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Write `proposed` into `colors`; of two neighbors that want one color, the higher waits.

    Return the vertices colored, and for each edge from them to an uncolored vertex, that vertex
    and the bit of the color that it now sees.
    """
    colors[batch] = proposed
    neighbors, lengths = graph.rows(batch)
    owners, offered = batch.repeat(lengths), proposed.repeat(lengths)
    colors[owners[(colors[neighbors] == offered) & (owners > neighbors)]] = -1
    told = np.flatnonzero((colors[neighbors] < 0) & (colors[owners] >= 0))
    return batch[colors[batch] >= 0], neighbors[told], np.uint64(1) << offered[told]
