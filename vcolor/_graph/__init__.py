"""The public graph and its converter, and the graph as the algorithms see it."""

from vcolor._graph.adjacency import Adjacency
from vcolor._graph.graph import Graph, GraphLike, as_graph
from vcolor._graph.indexing import Array, descending, distinct, row_entries
