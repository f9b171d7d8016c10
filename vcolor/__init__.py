"""Graph coloring in pure NumPy."""

from vcolor._graph import Graph
from vcolor._solvers.greedy_color import greedy_color

__all__ = [
    "Graph",
    "greedy_color",
]
