"""GraphML, through the standard library's XML parser, and GML, through networkx."""

import re
from collections.abc import Hashable, Sequence
from contextlib import suppress
from typing import Any
from xml.etree import ElementTree

from vcolor._formats.graph_file import GraphFile
from vcolor._formats.table_labels import whole_numbers
from vcolor._graph import Graph
from vcolor._graph.labels import compact_labels, indices_among
from vcolor._graph.libraries import ListedEdges, edges_of_networkx
from vcolor._graph.limits import check_memory

_BYTES_PER_ELEMENT = 1500  # For the parsed text and its dicts, of a vertex or an edge.
_BARE_EXPONENT = re.compile(r'("[^"]*")|(?<=\s)([-+]?[0-9]+)(?=[eE][-+]?[0-9]+\b)')


def parse_graphml(text: str) -> GraphFile:
    if "<!ENTITY" in text:
        raise ValueError("the file defines XML entities, which could unpack without limit")
    _check_size("GraphML", text.count("<") // 2)
    try:
        root = ElementTree.fromstring(text.lstrip())
    except ElementTree.ParseError as error:
        raise ValueError(f"not valid GraphML: {error}") from None
    graphs = root.findall(".//{*}graph")
    if len(graphs) > 1:
        raise ValueError("the file holds several graphs, or nested ones; save the one to color")
    if not graphs or graphs[0].find("{*}hyperedge") is not None:
        raise ValueError("not valid GraphML: it needs one graph, of nodes and plain edges")
    nodes = list({node.get("id"): node for node in graphs[0].iterfind("{*}node")}.values())
    ids, edges = [node.get("id") for node in nodes], graphs[0].findall("{*}edge")
    named = [edge.get(end) for edge in edges for end in ("source", "target")]
    if None in ids or None in named:
        raise ValueError("not valid GraphML: an edge lacks an end, or a node its id")
    try:
        ends = indices_among(ids, named).reshape(-1, 2)
    except KeyError as error:
        raise ValueError(
            f"an edge names the node {error}, which the file does not declare"
        ) from None
    weights = [_weight(each) for each in _attribute(root, "edge", "weight", edges)]
    is_directed = graphs[0].get("edgedefault") == "directed"
    listed = ListedEdges(ids, ends, weights, is_directed, range(len(edges)))
    # igraph numbers the ids, and keeps a vertex's own name as an attribute.
    is_numbered = ids == [f"n{index}" for index in range(len(ids))]
    names = {it: _attribute(root, "node", it, nodes) for it in ("name", "_nx_name") * is_numbered}
    return _graph_file(
        listed if listed.has_parallels else listed._replace(keys=None), names, "GraphML"
    )


def parse_gml(text: str) -> GraphFile:
    _check_size("GML", text.count("["))
    try:
        import networkx
    except ImportError as error:
        raise ImportError("reading GML needs networkx: pip install networkx") from error
    if re.search(r"\s[-+]?[0-9]+[eE]", text):  # networkx takes igraph's 5e-05 for 5.
        text = _BARE_EXPONENT.sub(lambda found: found[1] or f"{found[2]}.0", text)
    try:
        try:
            graph = networkx.parse_gml(text, label=None)
        except networkx.NetworkXError as error:
            if "is duplicated" not in str(error) or "edge" not in str(error):
                raise
            # Only networkx announces parallel edges.
            text = re.sub(r"\bgraph\s*\[", r"\g<0> multigraph 1 ", text, count=1)
            graph = networkx.parse_gml(text, label=None)
    except (
        networkx.NetworkXException,
        *(LookupError, TypeError, AttributeError, ValueError, RecursionError),
    ) as error:  # networkx trips over a damaged file in many ways.
        raise ValueError(f"not valid GML: {error}") from None
    names = {it: [name for _, name in graph.nodes(data=it)] for it in ("label", "name")}
    edges = edges_of_networkx(graph, "weight")  # It writes large integers as strings.
    weights = [_weight(each) if isinstance(each, str) else each for each in edges.weights or ()]
    return _graph_file(edges._replace(weights=weights), names, "GML")


def _check_size(format: str, n_elements: int) -> None:
    check_memory(f"a {format} file of {n_elements:,} elements", _BYTES_PER_ELEMENT * n_elements)


def _attribute(root: Any, kind: str, name: str, elements: list[Any]) -> list[str | None]:
    """Its text in each of the nodes or edges. A key without a name goes by its id."""
    keys = {
        key.get("id"): key.findtext("{*}default")
        for key in root.iterfind("{*}key")
        if key.get("attr.name", key.get("id")) == name and key.get("for", "all") in (kind, "all")
    }
    default = next(filter(None, keys.values()), None)
    found = ([data.text for data in each if data.get("key", "") in keys] for each in elements)
    return [texts[0] if texts else default for texts in found]


def _weight(text: str | None) -> Any:
    """A text that is no number stays, for weighted calls to refuse."""
    if text is None:
        return 1
    with suppress(ValueError):
        return int(text) if len(text) < 19 and text.lstrip("-").isdecimal() else float(text)
    return text


def _graph_file(edges: ListedEdges, attributes: dict[str, list[Any]], format: str) -> GraphFile:
    """The labels are those of the first attribute that tells all vertices apart, or the ids."""
    labels: Sequence[Hashable] = edges.labels
    for attribute, names in attributes.items():
        are_labels = all(isinstance(name, str | int | float) for name in names)
        if are_labels and len(set(names)) == len(names):
            labels, format = names, f"{format}, labeled by {attribute!r}"
            break
    numbers = whole_numbers(list(map(str, labels)))
    if numbers is not None and len(set(numbers)) == len(numbers):
        labels = numbers
    return GraphFile(
        Graph._from_parts(edges._replace(labels=compact_labels(labels)).parts()), format
    )
