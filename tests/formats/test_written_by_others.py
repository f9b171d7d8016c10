"""Whatever another library writes is read as the same graph, or refused with a cause."""

import json
import re
import warnings

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import pytest
from coloring_reference import generators
from graph_reference import as_edges, edges, weighted_edges
from hypothesis import given, settings
from scipy import io, sparse

from vcolor import read_graph

LABELS = [
    lambda n: list(range(n)),
    lambda n: list(range(1, n + 1)),
    lambda n: [7 * i + 10 for i in range(n)],
    lambda n: [f"v{i}" for i in range(n)],
    lambda n: ["Ash", "Birch", "Cedar", "Elm", "Fir", "Oak", "Pine", "Rowan", "Yew"][:n],
    lambda n: [f"{name} Hall" for name in ("Old", "New", "São", "Río", *"NESWC")][:n],
]


def random_graph(rng):
    n, weights = int(rng.integers(3, 10)), rng.integers(3)
    labels = LABELS[rng.integers(len(LABELS))](n)
    graph = nx.Graph()
    graph.add_nodes_from([labels[at] for at in rng.permutation(n)] if rng.integers(2) else labels)
    pairs = np.column_stack(np.triu_indices(n, 1))
    for u, v in rng.permutation(pairs)[: rng.integers(2, len(pairs) + 1)]:
        weight = [{}, {"weight": int(rng.integers(1, 9))}, {"weight": rng.integers(9).item() + 0.5}]
        graph.add_edge(labels[u], labels[v], **weight[weights])
    return graph


def as_igraph(graph):
    converted = igraph.Graph.from_networkx(graph)
    converted.vs["name"] = list(map(str, graph))
    del converted.vs["_nx_name"]
    return converted


def frame_writers(name, frame_of, keeps):
    """`keeps` tells what a layout holds, from whether it has an index and a header."""
    for index in True, False:
        for header in True, False:
            options = {"index": index, "header": header}
            for sep in ",;\t ":
                yield (
                    f"{name} csv {sep!r} {index=} {header=}",
                    lambda g, p, o=options, sep=sep: frame_of(g).to_csv(p, sep=sep, **o),
                    keeps(index, header),
                )
            yield (
                f"{name} string {index=} {header=}",
                lambda g, p, o=options: frame_of(g).to_string(p, **o),
                keeps(index, header),
            )
    for orient in "split", "records", "index", "columns", "values", "table":
        yield f"{name} json {orient}", lambda g, p, o=orient: frame_of(g).to_json(p, orient=o), ""
    yield (
        f"{name} json lines",
        lambda g, p: frame_of(g).to_json(p, orient="records", lines=True),
        "",
    )
    yield f"{name} html", lambda g, p: frame_of(g).to_html(p), ""


def matrix_keeps(index, header):
    return "labels isolated weights" if index or header else "isolated weights"


def adjacency(graph):
    return nx.to_pandas_adjacency(graph)


def matrix(graph):
    return nx.to_scipy_sparse_array(graph)


# With a bare index or the header `0,1`, pandas writes what is also a plain list of edges.
LIKE_EDGES = re.compile(
    "(edges|unnamed) .* index=True header=False|unnamed .* index=False header=True"
)
ALL = "labels isolated weights"
WRITERS = {
    name: (write, keeps)
    for name, write, keeps in [
        *frame_writers("adjacency", adjacency, matrix_keeps),
        *frame_writers("flags", lambda g: adjacency(g) != 0, lambda *a: matrix_keeps(*a)[:-8]),
        *frame_writers("gaps", lambda g: adjacency(g).replace(0, np.nan), matrix_keeps),
        *frame_writers("edges", nx.to_pandas_edgelist, lambda *_: "labels weights"),
        *frame_writers("unnamed", lambda g: pd.DataFrame(list(g.edges)), lambda *_: "labels"),
        ("nx edgelist", nx.write_edgelist, "labels weights"),
        ("nx pairs", lambda g, p: nx.write_edgelist(g, p, data=False), "labels"),
        ("nx commas", lambda g, p: nx.write_edgelist(g, p, delimiter=","), "labels weights"),
        ("nx weighted", nx.write_weighted_edgelist, "labels weights"),
        ("nx adjlist", nx.write_adjlist, "labels isolated"),
        (
            "nx adjlist commas",
            lambda g, p: nx.write_adjlist(g, p, delimiter=","),
            "labels isolated",
        ),
        (
            "nx directed adjlist",
            lambda g, p: nx.write_adjlist(g.to_directed(), p),
            "labels isolated",
        ),
        ("nx multiline", nx.write_multiline_adjlist, ""),
        ("nx gml", nx.write_gml, ALL),
        ("nx graphml", nx.write_graphml, ALL),
        ("nx gexf", nx.write_gexf, ""),
        ("nx pajek", nx.write_pajek, ""),
        ("nx graph6", nx.write_graph6, ""),
        ("nx bare graph6", lambda g, p: nx.write_graph6(g, p, header=False), ""),
        ("nx sparse6", lambda g, p: nx.write_sparse6(nx.convert_node_labels_to_integers(g), p), ""),
        ("nx text", lambda g, p: nx.write_network_text(g, p), ""),
        ("nx json", lambda g, p: p.write_text(json.dumps(nx.adjacency_data(g), indent=1)), ""),
        ("igraph edgelist", lambda g, p: as_igraph(g).write_edgelist(str(p)), ""),
        ("igraph adjacency", lambda g, p: as_igraph(g).write_adjacency(str(p)), "isolated"),
        *(
            (f"igraph {format}", lambda g, p, f=format: as_igraph(g).write(str(p), f), keeps)
            for format, keeps in [
                *(("ncol", "labels weights"), ("gml", ALL), ("graphml", ALL), ("graphmlz", ALL)),
                *(("lgl", ""), ("pajek", ""), ("dot", ""), ("leda", "")),
            ]
        ),
        (
            "igraph dimacs",
            lambda g, p: as_igraph(g).write_dimacs(str(p), 0, 1, [1] * len(g.edges)),
            "",
        ),
        ("scipy mtx", lambda g, p: with_file(p, io.mmwrite, matrix(g)), "isolated weights one"),
        (
            "scipy dense",
            lambda g, p: with_file(p, io.mmwrite, matrix(g).toarray()),
            "isolated weights one",
        ),
        ("scipy npz", lambda g, p: with_file(p, sparse.save_npz, matrix(g)), "isolated weights"),
        ("scipy harwell", lambda g, p: io.hb_write(str(p), matrix(g).tocsc()), ""),
        ("scipy matlab", lambda g, p: with_file(p, io.savemat, {"A": matrix(g)}), ""),
        ("numpy savetxt", lambda g, p: np.savetxt(p, matrix(g).toarray()), "isolated weights"),
    ]
}


def with_file(path, write, data):
    with open(path, "wb") as file:
        write(file, data)


def outcome(graph, writer, path):
    """ "same", "refused", "warned", "unwritten", "undecidable", or else what was read."""
    write, keeps = WRITERS[writer]
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        try:
            write(graph, path)
        except igraph.InternalError:  # Some formats have no room for a space in a label.
            return "unwritten"
        caught.clear()
        try:
            read = read_graph(path)
        except ValueError as error:
            assert re.match(rf"{re.escape(str(path))}: .{{20}}", str(error))
            return "refused"
    if re.match("unnamed .* index=False header=True", writer) and {0, 1, 2} & set(graph):
        return "undecidable"  # Its header is the very line that the edge (0, 1) would be.
    if "labels" not in keeps:
        graph = nx.convert_node_labels_to_integers(graph, int("one" in keeps))
    vertices = set(graph) if "isolated" in keeps else set().union(*graph.edges)
    weights = {frozenset(edge): weight for *edge, weight in graph.edges(data="weight", default=1)}
    is_same = set(read.labels) == vertices and edges(read) == as_edges(graph.edges)
    if is_same and ("weights" not in keeps or weighted_edges(read) == weights):
        return "same"
    return (
        "warned" if any("pass " in str(each.message) for each in caught) else weighted_edges(read)
    )


@pytest.mark.parametrize("writer", WRITERS)
@settings(max_examples=6)
@given(generators)
def test_the_same_graph_or_a_refusal(tmp_path_factory, writer, rng):
    path = tmp_path_factory.getbasetemp() / "written.txt"
    assert outcome(random_graph(rng), writer, path) in (
        "same",
        "refused",
        "unwritten",
        "undecidable",
        *(["warned"] if LIKE_EDGES.match(writer) else []),
    )
