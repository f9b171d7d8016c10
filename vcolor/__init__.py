"""Graph coloring in pure NumPy."""

from vcolor import generators
from vcolor._formats.dimacs import write_dimacs
from vcolor._formats.read import read_allowed, read_cost259, read_graph
from vcolor._graph import Graph
from vcolor._graph.derived import column_graph, line_graph, square_graph
from vcolor._solvers.greedy_color import greedy_color

__all__ = [
    "Graph",
    "column_graph",
    "generators",
    "greedy_color",
    "line_graph",
    "read_allowed",
    "read_cost259",
    "read_graph",
    "square_graph",
    "write_dimacs",
]
