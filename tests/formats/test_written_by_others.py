"""What another library writes is read as the same graph. A format that is not read is refused."""

import json
import re
import warnings

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import pytest
from coloring_reference import generators
from format_samples import ways_out
from graph_reference import as_edges, edges, weighted_edges
from hypothesis import assume, given, settings
from scipy import io, sparse

from vcolor import read_graph

LABELS = [
    lambda n: list(range(n)),
    lambda n: list(range(1, n + 1)),
    lambda n: [7 * i + 10 for i in range(n)],
    lambda n: [f"v{i}" for i in range(n)],
    lambda n: ["Ash", "Birch", "Cedar", "Elm", "Fir", "Oak", "Pine", "Rowan", "Yew"][:n],
    lambda n: [f"{name} Hall" for name in ("Old", "New", "São", "Río", *"NESWC")][:n],
    lambda n: ["007", "é,è", "O'Neil", 'a"b', "x;y", "=1+1", "<&>", "东京", "1e5"][:n],
]
WEIGHTS = [
    lambda rng: {},
    lambda rng: {"weight": int(rng.integers(1, 9))},
    lambda rng: {"weight": rng.integers(9).item() + 0.5},
    lambda rng: {"weight": float(rng.choice([5e-05, 2.5e-07, 1e-300, 3e20, 1e300, -4e-09]))},
    lambda rng: {"weight": int(rng.choice([1, 2**31, 10**12, 10**14 + 1]))},
]


def random_graph(rng):
    n, weight = int(rng.integers(3, 10)), WEIGHTS[rng.integers(len(WEIGHTS))]
    labels = LABELS[rng.integers(len(LABELS))](n)
    graph = nx.Graph()
    graph.add_nodes_from([labels[at] for at in rng.permutation(n)] if rng.integers(2) else labels)
    pairs = np.column_stack(np.triu_indices(n, 1))
    for u, v in rng.permutation(pairs)[: rng.integers(2, len(pairs) + 1)]:
        graph.add_edge(labels[u], labels[v], **weight(rng))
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
        ("igraph edgelist", lambda g, p: as_igraph(g).write_edgelist(str(p)), "edges"),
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


def is_same(read, graph, keeps, writer):
    if "labels" not in keeps:
        graph = nx.convert_node_labels_to_integers(graph, int("one" in keeps))
    vertices = set(graph) if "isolated" in keeps else set().union(*graph.edges)
    weights = {frozenset(edge): weight for *edge, weight in graph.edges(data="weight", default=1)}
    digits = 6 if "string" in writer else 14  # So many are written.
    is_weighed = weighted_edges(read) == pytest.approx(weights, rel=10.0**-digits, abs=0)
    is_joined = set(read.labels) == vertices and edges(read) == as_edges(graph.edges)
    return is_joined and (is_weighed or "weights" not in keeps)


def outcome(graph, writer, path):
    """It is "same", "settled" by what an error or a warning suggests, "refused" or "misread"."""
    write, keeps = WRITERS[writer]
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        write(graph, path)
        caught.clear()
        try:
            if is_same(read_graph(path), graph, keeps, writer):
                return "same"
            failure = "misread"
            advice = [str(each.message).replace(" pass ", "; pass ") for each in caught]
        except ValueError as error:
            assert re.match(rf"{re.escape(str(path))}: .{{20}}", str(error))
            failure, advice = "refused", [error]
        ways = (way for each in advice for way in ways_out(each))
        is_settled = any(is_same(read_graph(path, **way), graph, keeps, writer) for way in ways)
    return "settled" if is_settled else failure


def is_decidable(graph, writer):
    """Whether the file shows what it holds."""
    labels = "".join(map(str, graph))
    if re.search("string|nx .*(list|pairs|weighted)$|ncol|lgl", writer) and " " in labels:
        return False  # These do not quote a label that holds their delimiter.
    if "commas" in writer and "," in labels:
        return False
    if re.search("ncol|lgl", writer) and not labels.isascii():
        return False  # igraph refuses to write it.
    if any(sum(mark not in f"{u}{v}" for u, v in graph.edges) < 2 for mark in ",;"):
        return False  # It parts each line but a title, as a delimiter would.
    # The index and the header `0,1` of pandas may be the very lines of other edges.
    return not (LIKE_EDGES.match(writer) and {0, 1, 2, "007"} & set(graph))


def allowed_outcomes(graph, writer):
    if not WRITERS[writer][1]:
        return {"refused"}
    # A first edge may pass for a header, or for a line of counts.
    may_be_header = 2 in map(len, nx.connected_components(graph)) or graph.size() - 1 in graph
    is_open = LIKE_EDGES.match(writer) or "gaps" in writer or may_be_header or graph.size() < 5
    return {"same", "settled"} if is_open else {"same"}


@pytest.mark.parametrize("writer", WRITERS)
@settings(max_examples=8)
@given(generators)
def test_what_is_written_reads_back(tmp_path_factory, writer, rng):
    graph, path = random_graph(rng), tmp_path_factory.getbasetemp() / "written.txt"
    assume(is_decidable(graph, writer))
    assert outcome(graph, writer, path) in allowed_outcomes(graph, writer)
