"""How well a descent repairs a good coloring after a kick."""

from typing import Any

import numpy as np

import vcolor
from asv_benchmarks.common.recount import count_conflicts
from asv_benchmarks.reproduce.paper import KICKED_SHARE

KICKED_SHARES = (0.01, 0.02, 0.05, KICKED_SHARE)
IN_ORDER, STEEPEST_FIRST = "in order", "greatest gains first"
_KICKS = 32


def steepest_descent(graph: vcolor.Graph, population: np.ndarray, k: int) -> np.ndarray:
    """Each member makes the move that gains most, until none gains."""
    colors, members = population.copy(), np.arange(len(population))
    while True:
        costs = vcolor.cost_matrix(graph, colors, k)
        gains = np.take_along_axis(costs, colors[..., None], 2) - costs
        vertex, color = np.divmod(gains.reshape(len(colors), -1).argmax(1), k)
        gaining = gains[members, vertex, color] > 0
        if not gaining.any():
            return colors
        colors[members[gaining], vertex[gaining]] = color[gaining]


def recovery(
    graph: vcolor.Graph, colors: np.ndarray, k: int, share: float, rng: np.random.Generator
) -> dict[str, Any]:
    """Kick copies of a coloring. Each descends in Appendix A's order, and again steepest first."""

    def conflicts(population: np.ndarray) -> list[int]:
        return [count_conflicts(graph.adjacency, member, k) for member in population]

    def descent_from(starts: np.ndarray) -> dict[str, list]:
        descended = vcolor.vertex_descent(graph, starts, k, rng=rng)
        distances = vcolor.partition_distance(colors, descended) / len(colors)
        return {"conflicts": conflicts(descended), "distances": distances.tolist()}

    kicked = vcolor.kick(np.tile(colors, (_KICKS, 1)), k, share, rng=rng)
    return {
        "kicked": conflicts(kicked),
        IN_ORDER: descent_from(kicked),
        STEEPEST_FIRST: descent_from(steepest_descent(graph, kicked, k)),
    }
