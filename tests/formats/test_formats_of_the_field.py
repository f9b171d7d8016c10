"""METIS, PACE, GraphML, GML and SciPy's archives; and the formats that are refused by name."""

import io
import sys
import zipfile

import networkx as nx
import numpy as np
import pytest
from coloring_reference import generators
from format_samples import SAVED_AS, SAVED_AS_TABLE, save
from graph_reference import as_edges, edges, weighted_edges
from hypothesis import given
from hypothesis import strategies as st
from scipy import sparse
from scipy.io import hb_write, mmwrite

from vcolor import Graph, read_graph
from vcolor._formats import text

PATH = as_edges([(1, 2), (2, 4)])
SAMPLES = {
    "metis": "% São Paulo\n5 2\n2\n1 4\n\n% note\n2\n\n",
    "pace": "c São Paulo\np td 5 2\n1 2\nc note\n2 4\n",
    "mtx": "5 5 2\n2 1\n4 2\n",
    "adjlist": "# São Paulo\n1 2\n2 1 4\n3\n4 2\n5\n",
    "groups": "1 2\n2 4\n3\n5\n2 1\n",
    "matrix": "x 1 2 3 4 5\n1 0 1 0 0 0\n2 1 0 0 0.5 0\n3 0 0 0 0 0\n4 0 0.5 0 0 0\n5 0 0 0 0 0\n",
}
GRAPHML = '<graphml><graph edgedefault="undirected"><node id="a"/></graph></graphml>'


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("field")


@pytest.mark.parametrize("way", SAVED_AS | SAVED_AS_TABLE)
@pytest.mark.parametrize("format", SAMPLES)
def test_untidy_text(folder, format, way):
    path = save(folder, (SAVED_AS | SAVED_AS_TABLE)[way](SAMPLES[format]))
    for given_format in [format] if format == "groups" else [format, None]:
        graph = read_graph(path, given_format)
        assert (graph.labels, edges(graph)) == (range(1, 6), PATH)


@given(generators, st.sampled_from(["", "0", "1", "10", "011", "111", "11 3"]))
def test_metis_with_any_flags(folder, rng, flags):
    n, digits = rng.integers(1, 12), flags.partition(" ")[0].zfill(3)
    weights = np.triu(rng.integers(1, 9, (n, n)) * (rng.random((n, n)) < 0.3), 1)
    weights = weights + weights.T if digits[2] == "1" else np.sign(weights + weights.T)
    n_leading = int(digits[0]) + int(digits[1]) * int(flags.partition(" ")[2] or 1)
    lines = [f"{n} {np.count_nonzero(weights) // 2} {flags}"]
    for row in weights:
        pairs = np.column_stack([row.nonzero()[0] + 1, row[row != 0]])[:, : 1 + int(digits[2])]
        lines.append(" ".join(map(str, [*rng.integers(9, size=n_leading), *pairs.ravel()])))
    path = save(folder, "\n".join(lines) + "\n")
    assert np.array_equal(read_graph(path, "metis").adjacency.toarray(), weights)


def test_metis_is_found_from_its_content_or_its_name(folder, monkeypatch):
    monkeypatch.setattr(text, "_BLOCK_SIZE", 4)
    star = read_graph(save(folder, "5 4\n2 3 4 5\n1\n1\n1\n1\n"))
    assert edges(star) == as_edges((1, v) for v in range(2, 6))
    assert weighted_edges(read_graph(save(folder, "3 1 1\n\n3 7\n2 7\n"))) == {frozenset((2, 3)): 7}
    assert read_graph(save(folder, "4 4\n2 4\n1 3\n2 4\n1 3\n", "ring.graph")).n_edges == 4


@pytest.mark.parametrize("problem", ["td", "tw", "cep"])
def test_pace(folder, problem):
    assert edges(read_graph(save(folder, f"p {problem} 4 2\n1 2\n2 4\n"))) == PATH


@pytest.mark.parametrize(
    ("content", "format", "message"),
    [
        ("3 2\n2\n1 3\n", "metis", "line 3: .*truncated"),
        ("3 2\n2\n3 1\n1\n", "metis", "line 2: vertex 1 must list just"),
        ("3 1\n2\n1 3\n2\n", "metis", "line 1: .*promises 1 edges"),
        ("2 1\n2\n%\n3\n", "metis", "line 4: vertex 3 is out of range"),
        ("2 1\n2\n1.5\n", "metis", "line 3: .*'1.5'"),
        ("2 1\n2\n-1\n", "metis", "line 3: .*'-1'"),
        ("2 1\n2\n" + "9" * 30, "metis", "line 3: expected a whole number"),
        ("2 1 1\n2 5\n1\n", "metis", "line 3: a weight"),
        ("1 0\n1\n1\n", "metis", "line 3: .*more lines"),
        ("2 1 7\n", "metis", "line 1: expected 'VERTICES EDGES'"),
        ("1000000000000 1\n", "metis", "limit"),
        ("p td 3 2\n1 2\n", None, "line 2: .*truncated"),
        ("c\np td 3 1\nc\n1 4\n", None, "line 4: vertex 4"),
        ("p td 1000000000000 0\n", None, "limit"),
        *(("", format, "empty") for format in ("adjlist", "groups", "matrix")),
        ("1 2\n", "pace", "line 1: expected a header"),
        ("1 2 3\n4 5 6\n7 8\n9\n", "matrix", "must be square"),
        (GRAPHML[:-9], None, "not valid GraphML"),
        (GRAPHML.replace("</graph>", "</graph><graph></graph>"), None, "several graphs"),
        ('<!DOCTYPE a [<!ENTITY b "c">]>' + GRAPHML, "graphml", "XML entities"),
        ("graph [ node [ id 0 ] edge [ source 0 target 1 ] ]", None, "not valid GML"),
        (GRAPHML.replace(' id="a"', ""), None, "or a node its id"),
        (GRAPHML.replace("<node", "<hyperedge/><node"), None, "plain edges"),
        ("graph [" + " a [" * 5000, None, "not valid GML"),
        pytest.param("graph " + "[" * 3_000_000, None, "limit", id="huge GML"),
        ("a b", "npz", "not a sparse matrix"),
        ("*Vertices 2\n*Edges\n1 2\n", None, "Pajek, which is not read"),
        ("F~|~w\n", None, "graph6"),
        ("graph G {\n a -- b;\n}\n", None, "DOT"),
        ("[[0, 1], [1, 2]]", None, "JSON"),
    ],
)
def test_broken_or_foreign(folder, content, format, message):
    with pytest.raises(ValueError, match=message):
        read_graph(save(folder, content), format)


def test_harwell_boeing_is_refused_by_name(folder):
    hb_write(str(folder / "a.rua"), sparse.csc_array(np.ones((3, 3))))
    with pytest.raises(ValueError, match="Harwell-Boeing"):
        read_graph(folder / "a.rua")


def test_a_dimacs_header_may_count_each_edge_twice(folder):
    with pytest.warns(UserWarning, match="cut short"):
        assert read_graph(save(folder, "p edge 3 6\ne 1 2\ne 2 3\ne 1 3\n")).n_edges == 3


def test_the_other_lines_of_the_dimacs_specification(folder):
    content = "p edge 4 2\nd 2 L2\nv 0.5 1\nx MINLENGTH 3\ne 1 2\ne 2 4\n"
    assert edges(read_graph(save(folder, content))) == PATH


@pytest.mark.parametrize("dtype", [np.uint8, np.uint32, np.uint64])
def test_unsigned_matrix_market(folder, dtype):
    mmwrite(folder / "a.mtx", sparse.coo_array(np.array([[0, 7], [7, 0]], dtype)))
    assert weighted_edges(read_graph(folder / "a.mtx")) == {frozenset((1, 2)): 7}


@pytest.mark.parametrize("write", [nx.write_graphml, nx.write_gml])
def test_markup_keeps_labels_and_adds_parallel_edges(folder, write):
    graph = nx.MultiGraph([("São", "b", {"weight": 2}), ("São", "b", {"weight": 3})])
    graph.add_node("alone")
    write(graph, folder / "graph")
    read = read_graph(folder / "graph")
    assert read.labels == ("São", "b", "alone")
    assert weighted_edges(read) == {frozenset(("São", "b")): 5}


def test_gml_asks_for_networkx(folder, monkeypatch):
    nx.write_gml(nx.path_graph(2), folder / "graph")
    monkeypatch.setitem(sys.modules, "networkx", None)
    with pytest.raises(ImportError, match="pip install networkx"):
        read_graph(folder / "graph")


@pytest.mark.parametrize("layout", ["csr", "csc", "coo", "dia"])
def test_npz(folder, layout):
    matrix = sparse.csr_array([[0, 2, 0], [0, 0, 0], [5, 0, 0]]).asformat(layout)
    sparse.save_npz(folder / "a.npz", matrix)
    assert weighted_edges(read_graph(folder / "a.npz")) == weighted_edges(Graph(matrix))


def test_npz_is_never_unpickled_or_trusted(folder):
    path, parts = folder / "a.npz", {"format": "csr", "shape": (2, 2), "indices": [1], "data": [1]}
    for arrays, message in [
        (parts | {"indptr": [0, 1, 1], "data": np.array([{}])}, "pickle"),
        (parts | {"indptr": [0, 5, 1]}, "not a sparse matrix"),
        (parts | {"indptr": [0, 1, 1], "shape": (2, 3)}, "square"),
        ({"colors": [1]}, "holds none"),
    ]:
        np.savez(path, **arrays)
        with pytest.raises(ValueError, match=message):
            read_graph(path)
    header = io.BytesIO()
    fields = {"descr": "<i8", "fortran_order": False, "shape": (10**12,)}
    np.lib.format.write_array_header_1_0(header, fields)
    with zipfile.ZipFile(path, "w") as archive:
        archive.writestr("data.npy", header.getvalue())
    with pytest.raises(ValueError, match="limit"):
        read_graph(path)
