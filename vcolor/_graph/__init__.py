"""The graph type, and the one converter that every `graph` argument goes through."""

from vcolor._graph.graph import Graph, GraphLike, as_graph

__all__ = ["Graph", "GraphLike", "as_graph"]
