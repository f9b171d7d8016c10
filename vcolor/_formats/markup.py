"""GraphML and GML, through networkx."""

import re
from collections.abc import Hashable, Iterator, Sequence
from contextlib import contextmanager
from typing import Any
from xml.etree.ElementTree import ParseError

from vcolor._formats.graph_file import GraphFile
from vcolor._formats.table_labels import whole_numbers
from vcolor._graph import Graph
from vcolor._graph.labels import compact_labels
from vcolor._graph.libraries import edges_of_networkx
from vcolor._graph.limits import check_memory

_BYTES_PER_ELEMENT = 1500  # For the parsed text and networkx's dicts, of a vertex or an edge.


def parse_graphml(text: str) -> GraphFile:
    if "<!ENTITY" in text:
        raise ValueError("the file defines XML entities, which could unpack without limit")
    if len(re.findall(r"<(?:\w+:)?graph[\s>]", text)) > 1:
        raise ValueError("the file holds several graphs, or nested ones; save the one to color")
    with _networkx("GraphML", text.count("<") // 2) as networkx:
        graph = networkx.parse_graphml(text.lstrip())
    if "None" in graph and not re.search("[\"']None[\"']", text):
        raise ValueError("not valid GraphML: an edge lacks an end, or a node its id")
    if (default := graph.graph.get("edge_default", {}).get("weight")) is not None:
        for *_, attributes in graph.edges(data=True):
            attributes.setdefault("weight", default)
    # igraph numbers the ids, and keeps a vertex's own name as an attribute.
    is_numbered = list(graph) == [f"n{index}" for index in range(len(graph))]
    return _graph_file(graph, ["name"] * is_numbered, "GraphML")


def parse_gml(text: str) -> GraphFile:
    with _networkx("GML", text.count("[")) as networkx:
        try:
            graph = networkx.parse_gml(text, label=None)
        except networkx.NetworkXError as error:
            if "is duplicated" not in str(error) or "edge" not in str(error):
                raise
            # Only networkx announces parallel edges.
            text = re.sub(r"\bgraph\s*\[", r"\g<0> multigraph 1 ", text, count=1)
            graph = networkx.parse_gml(text, label=None)
    return _graph_file(graph, ["label", "name"], "GML")


@contextmanager
def _networkx(format: str, n_elements: int) -> Iterator[Any]:
    check_memory(f"a {format} file of {n_elements:,} elements", _BYTES_PER_ELEMENT * n_elements)
    try:
        import networkx
    except ImportError as error:
        raise ImportError(f"reading {format} needs networkx: pip install networkx") from error
    try:
        yield networkx
    except (
        networkx.NetworkXException,
        ParseError,
        *(LookupError, TypeError, AttributeError, ValueError, RecursionError),
    ) as error:  # networkx trips over a damaged file in many ways.
        raise ValueError(f"not valid {format}: {error}") from None


def _graph_file(graph: Any, attributes: list[str], format: str) -> GraphFile:
    """The labels are those of the first attribute that tells all vertices apart, or the ids."""
    labels: Sequence[Hashable] = list(graph)
    for attribute in attributes:
        names = [name for _, name in graph.nodes(data=attribute)]
        if all(isinstance(name, str | int) for name in names) and len(set(names)) == len(names):
            labels, format = names, f"{format}, labeled by {attribute!r}"
            break
    numbers = whole_numbers(list(map(str, labels)))
    if numbers is not None and len(set(numbers)) == len(numbers):
        labels = numbers
    edges = edges_of_networkx(graph, "weight")._replace(labels=compact_labels(labels))
    return GraphFile(Graph._from_parts(edges.parts()), format)
