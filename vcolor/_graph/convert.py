"""The one way from any form of graph to its parts. Nothing of the input is changed or kept."""

from collections.abc import Mapping
from typing import Any

from scipy import sparse

from vcolor._graph.checks import is_instance
from vcolor._graph.edge_pairs import parts_of_edges
from vcolor._graph.frames import parts_of_frame
from vcolor._graph.libraries import listed_edges
from vcolor._graph.neighbor_dicts import parts_of_neighbor_dict
from vcolor._graph.pandas_types import is_frame
from vcolor._graph.parts import Parts, parts_of_matrix


def parts_of(data: Any) -> Parts:
    if (edges := listed_edges(data)) is not None:
        return edges.parts()
    if is_instance(data, "networkx.classes.reportviews", "OutEdgeView"):  # It is a mapping too.
        return parts_of_edges(data(data=True), None, None)
    if is_frame(data):
        return parts_of_frame(data)
    if isinstance(data, Mapping) and not sparse.issparse(data):  # A DOK matrix is a dict.
        return parts_of_neighbor_dict(data)
    return parts_of_matrix(data)
