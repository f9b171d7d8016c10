"""Graph coloring in pure NumPy."""

from vcolor._graph import Graph

__all__ = [
    "Graph",
]
