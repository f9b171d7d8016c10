"""A greedy rule for too few colors: each vertex takes the one that fewest neighbors have."""

import numpy as np

from vcolor._graph import Adjacency, Array, descending
from vcolor._objective import Objective


def least_conflicts_work(graph: Adjacency) -> float:
    return graph.n * (4 + 0.0004 * graph.n)


def least_conflicts(objective: Objective) -> Array:
    """The vertices with the fewest choices go first, and among them those of high degree."""
    graph, barred = objective.graph, objective.barred_colors
    dtype = np.min_scalar_type(-int(graph.degrees.max(initial=0)) - 1)
    gains = np.zeros((objective.k, graph.n), dtype)  # c(i, mu) negated, of the vertices so far
    colors, order = np.empty(graph.n, np.intp), descending(graph.degrees)
    for vertex in order[objective.n_choices[order].argsort(kind="stable")].tolist():
        options = gains[:, vertex] - barred[vertex] if vertex in barred else gains[:, vertex]
        colors[vertex] = color = options.argmax()
        graph.subtract_row(gains[color], vertex)
    return colors
