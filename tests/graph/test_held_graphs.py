"""Frames, dicts, and the graphs of igraph and rustworkx, against networkx."""

import io
import subprocess
import sys
from types import SimpleNamespace

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import pytest
import rustworkx
from coloring_reference import generators
from graph_reference import as_edges, edges, weighted_edges
from hypothesis import given
from hypothesis import strategies as st

import vcolor
from vcolor import Graph

pytestmark = pytest.mark.filterwarnings("error")


def random_graph(rng):
    """Without an isolated vertex, which a table of edges could not hold."""
    n = rng.integers(3, 8)
    labels = rng.permutation(list("abcdefg")[:n] if rng.integers(2) else 10 * np.arange(n)).tolist()
    graph = nx.path_graph(labels)
    graph.add_edges_from(rng.permutation(labels)[:2].tolist() for _ in range(n))
    for *_, attributes in graph.edges(data=True):
        attributes["weight"] = int(rng.integers(1, 9))
    return graph


def through_csv(frame, **options):
    return pd.read_csv(io.StringIO(frame.to_csv()), **options)


FORMS = {
    "adjacency": nx.to_pandas_adjacency,
    "columns reversed": lambda g: nx.to_pandas_adjacency(g).iloc[:, ::-1],
    "empty cells": lambda g: nx.to_pandas_adjacency(g, nonedge=np.nan),
    "nullable": lambda g: nx.to_pandas_adjacency(g, nonedge=np.nan).astype("Int64"),
    "columns alone": lambda g: nx.to_pandas_adjacency(g).reset_index(drop=True),
    "from csv": lambda g: through_csv(nx.to_pandas_adjacency(g), index_col=0),
    "from csv, no index": lambda g: through_csv(nx.to_pandas_adjacency(g)),
    "frame as dict": lambda g: nx.to_pandas_adjacency(g).to_dict(),
    "edges": nx.to_pandas_edgelist,
    "edges with ids": lambda g: nx.to_pandas_edgelist(g).reset_index().iloc[:, ::-1],
    "edges, other names": lambda g: nx.to_pandas_edgelist(g, "exam1", "exam2"),
    "edges from_edges": lambda g: Graph.from_edges(nx.to_pandas_edgelist(g)),
    "edges, source as index": lambda g: nx.to_pandas_edgelist(g).set_index("source"),
    "edges, both as index": lambda g: nx.to_pandas_edgelist(g).set_index(["source", "target"]),
    "itertuples": lambda g: Graph.from_edges(nx.to_pandas_edgelist(g).itertuples()),
    "records": lambda g: Graph.from_edges(nx.to_pandas_edgelist(g).to_records()),
    "edge view": lambda g: g.edges,
    "multigraph's dicts": lambda g: nx.MultiGraph(g).adj,
    "triples": lambda g: Graph.from_edges(g.edges(data="weight")),
    "attributes": lambda g: Graph.from_edges(g.edges(data=True)),
    "dict of dicts": nx.to_dict_of_dicts,
    "dict of weights": lambda g: {u: {v: g[u][v]["weight"] for v in g[u]} for u in g},
    "igraph": igraph.Graph.from_networkx,
    "igraph names": lambda g: igraph.Graph.TupleList(g.edges(data="weight"), weights=True),
}


@pytest.mark.parametrize("form", FORMS)
@given(generators)
def test_every_form_gives_the_same_graph(form, rng):
    source = random_graph(rng)
    graph = Graph(FORMS[form](source))
    assert set(graph.labels) == set(source)
    assert weighted_edges(graph) == weighted_edges(Graph(source))


@given(generators, st.booleans())
def test_rustworkx_is_labeled_by_its_indices(rng, is_directed):
    source = random_graph(rng)
    graph = rustworkx.networkx_converter(source.to_directed() if is_directed else source)
    source.remove_node(graph[1])
    graph.remove_node(1)
    read = Graph(graph)
    assert list(read.labels) == list(graph.node_indices())
    named = {frozenset(graph[v] for v in edge): w for edge, w in weighted_edges(read).items()}
    assert named == weighted_edges(Graph(source))


def test_a_dict_of_lists():
    graph = Graph({"a": ["b", "c"], "d": (), "b": {"a"}})
    assert (graph.labels, edges(graph)) == (tuple("adbc"), as_edges(["ab", "ac"]))


def multigraphs():
    triples = [(0, 1, 2), (1, 0, 3), (1, 2, 1)]
    in_networkx, in_rustworkx = nx.MultiGraph(), rustworkx.PyGraph()
    in_networkx.add_weighted_edges_from(triples)
    in_rustworkx.extend_from_weighted_edge_list(triples)
    return in_networkx, in_rustworkx, igraph.Graph.TupleList(triples, weights=True)


@pytest.mark.parametrize("graph", multigraphs())
def test_parallel_edges_add_up_and_are_each_colored(graph):
    assert vcolor.conflicts(graph, [0, 0, 1], weighted=True) == 5
    line = vcolor.line_graph(graph)
    assert (len(set(line.labels)), line.n_edges) == (3, 3)
    assert sorted(label[:2] for label in line.labels) == [(0, 1), (0, 1), (1, 2)]


def test_the_keys_of_a_multigraph_are_no_weights():
    assert weighted_edges(Graph.from_edges(nx.MultiGraph(["ab"]).edges)) == {frozenset("ab"): 1}
    assert vcolor.line_graph(nx.MultiGraph(["ab"])).labels == (("a", "b"),)


def test_three_rows_of_edges_are_no_matrix():
    frame = pd.DataFrame({"source": [10, 20, 10], "target": [20, 30, 30], "weight": [1, 2, 3]})
    assert edges(Graph(frame)) == as_edges([(10, 20), (20, 30), (10, 30)])


@pytest.mark.parametrize(
    ("data", "pairs"),
    [
        (pd.DataFrame(1 - np.eye(3), columns=list("uvw")), ["uv", "uw", "vw"]),
        (pd.DataFrame(1 - np.eye(2), [1, 2], list("xy")), ["xy"]),
        (pd.DataFrame({"node1": [0, 1], "node2": [1, 2]}), [(0, 1), (1, 2)]),
        (pd.DataFrame([("a", "b"), ("c", "d")]), ["ab", "cd"]),
        (pd.DataFrame({"exam1": ["a"], "exam2": ["b"], "start": [9], "end": [11]}), ["ab"]),
        (pd.DataFrame({"region": list("ab"), "neighbors": ["b,c", "c"]}), ["ab", "ac", "bc"]),
        (pd.DataFrame({"region": list("ab"), "near": [["b", "c"], []]}), ["ab", "ac"]),
        ({"a": {"b": 1, "c": 0}, "b": {"a": 1, "c": 0}, "c": {"a": 0, "b": 0}}, ["ab"]),
    ],
)
def test_forms_that_look_like_others(data, pairs):
    assert edges(Graph(data)) == as_edges(pairs)


def test_the_columns_of_a_frame_keep_their_labels():
    graph = vcolor.column_graph(pd.DataFrame({"x": [1, np.nan], "y": [1, 1], "z": [np.nan, 1]}))
    assert edges(graph) == as_edges(["xy", "yz"])


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (pd.DataFrame({"who": [1, 2, 3], "whom": [2, 3, 1], "km": [4, 5, 6]}), "edges or a matrix"),
        (pd.DataFrame(np.eye(2), list("ab"), list("ac")), "column 'c', but no such row"),
        (pd.DataFrame(np.eye(2), list("aa"), list("aa")), "label 'a' twice"),
        (pd.DataFrame(np.ones((5, 4))), "not square"),
        (pd.DataFrame([list("abc")] * 2), "none are named source and target"),
        (pd.DataFrame({"source": ["a", "b"], "target": ["b", None]}), "edge 1 has a missing end"),
        (pd.crosstab(pd.Series([0, 0, 1, 2]), pd.Series([2, 3, 3, 1])), "no such row"),
        (pd.crosstab(pd.Series(list("abdd")), pd.Series(list("bccb"))), "not square"),
        (pd.DataFrame({"who": list("aab"), "math": [1, 0, 1], "art": [0, 1, 1]}), "none are named"),
        (pd.DataFrame({"source": [1, 2, 3], "target": list("231")}), "both . and '.' are labels"),
        (pd.DataFrame({"source": ["a"], "target": [""]}), "missing end"),
        ({"0": [1], "1": [0]}, "both 1 and '1' are labels"),
        ({(0, 1): {"weight": 2}}, "edge table"),
        ({0: {"source": "a", "target": "b"}}, "edge table"),
        ({"nodes": [1, 2, 3], "edges": [(1, 2)]}, "edge table"),
        ({"a": [0, 2, 3], "b": [2, 0, 4], "c": [3, 4, 0]}, "rows of a matrix"),
        ({"a": 0, "b": 1}, "must list the neighbors"),
        ({"a": "bc"}, "must list the neighbors"),
        ({"a": [("b", 2)], "b": []}, "a neighbor with its weight"),
        ({"a": [0, 1], "b": [1, 0]}, "rows of a matrix"),
        ({"source": [1, 2, 3], "target": [2, 3, 4]}, "edge table"),
        (type("Graph", (), {"__module__": "graph_tool"})(), "not graph_tool.Graph"),
    ],
)
def test_what_is_unclear_is_refused(data, message):
    with pytest.raises((ValueError, TypeError), match=message):
        Graph(data)


@pytest.mark.parametrize("dtype", [float, "Int64", "string", object])
def test_an_empty_cell_is_no_vertex(dtype):
    with pytest.raises(ValueError, match="edge 1 has a missing end"):
        Graph.from_edges(pd.DataFrame({"a": [1, 2], "b": [2, None]}).astype(dtype))


def test_none_of_these_libraries_is_imported():
    script = (
        "import sys, vcolor; vcolor.color({1: [2]}, fixed={1: 0})\n"
        "print({'pandas', 'igraph', 'rustworkx', 'networkx'} & set(sys.modules))"
    )
    assert subprocess.check_output([sys.executable, "-c", script], text=True) == "set()\n"


def test_pauli_strings_are_not_taken_for_their_matrix(monkeypatch):
    operator = type("SparsePauliOp", (), {"__array__": lambda *_, **__: np.eye(4)})
    monkeypatch.setitem(sys.modules, "qiskit.quantum_info", SimpleNamespace(SparsePauliOp=operator))
    with pytest.raises(TypeError, match="do not commute"):
        Graph(operator())
