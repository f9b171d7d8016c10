"""Inputs that invite a wrong graph or bad advice, each with its right result."""

import csv
import sys
import tracemalloc

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import pytest
from coloring_reference import generators
from format_samples import save, ways_out
from graph_reference import as_edges, edges, weighted_edges
from hypothesis import given
from hypothesis import strategies as st
from scipy.io import mmread

import vcolor
from vcolor import Graph, read_graph
from vcolor._cli import main
from vcolor._formats.output import write_rows
from vcolor._formats.pattern_file import read_pattern

pytestmark = pytest.mark.filterwarnings("error")

NODES = '<node id="a"/><node id="b"/>'
EDGE = '<edge source="a" target="b"/>'


@pytest.fixture(scope="module")
def file(tmp_path_factory):
    folder = tmp_path_factory.mktemp("misreadings")
    return lambda lines, name="graph.txt": save(folder, lines.replace(" / ", "\n") + "\n", name)


def graphml(body, keys=""):
    return f'<graphml>{keys}<graph edgedefault="undirected">{body}</graph></graphml>'


@pytest.mark.parametrize(
    ("lines", "n_periods"),
    [
        ("Student,Exam 1,Exam 2,Exam 3 / Ann,Math,Art,Law / Bob,Art,Bio,Law / Cy,Law,Geo,Math", 3),
        ("Student,Exam 1,Exam 2,Exam 3 / Ann,Math / Bob,Art,Bio,Law / Cy,Law", 3),
        ("Student,Exam 1,Exam 2,Exam 3 / 1,11,12,13 / 2,14,15,16", 3),
        ("Student,Math,Art / Ann,1,1 / Bob,0,1 / Cy,1,0 / Di,1,1", 2),
        ("Student,Math,Art / 1,1,1 / 2,0,1 / 3,1,0 / 4,1,1", 2),
        (",Math,Art / Ann,1,1 / Bob,0,1 / Cy,1,0", 2),
        ("Student,Exam 1,Exam 2 / Ann,1,1 / Bob,0,1 / Cy,1,0", 2),
        ("Student,1,2,3 / 11,x,x, / 12,,x,x / 13,x,,", 2),
        ('Student,Exams / 1,"2, 3" / 2,"1, 3" / 3,1', 2),
    ],
)
def test_enrollments_are_no_graph(file, lines, n_periods):
    with pytest.raises(ValueError, match="use read_enrollments"):
        read_graph(file(lines))
    assert vcolor.color(vcolor.read_enrollments(file(lines))[0]).n_colors == n_periods


def test_the_summary_points_to_enrollments(file, capsys):
    assert main([str(file("student_id,exam_id / 1,3 / 1,4 / 2,4"))]) == 0
    assert "use --enrollments" in capsys.readouterr().out
    assert main([str(file("source,target / 1,3 / 1,4 / 2,4"))]) == 0
    assert "--enrollments" not in capsys.readouterr().out


MORE_VERTICES = [
    "node1,node2,node3 / 1,2,3 / 2,3,4 / 4,5,6",
    "first,second,third / a,b,c / b,c,d",
    "source,target,also / a,b,c / b,c,",
    "source,target,target2 / 1,2,3 / 2,3,4",
    "Name,Monday,Tuesday / Ann,Math,Art / Bob,Law,Bio",
    "Exam,Clash 1,Clash 2 / 101,102,103 / 102,103,104 / 103,105,101",
    "p,q,r,s / 1,2,3,4 / 2,3,4,5 / 1,3,5,6",
    "Person,Friend,Other / a,b,c / a,c, / c,d,",
]


@pytest.mark.parametrize("lines", MORE_VERTICES)
def test_a_column_of_more_vertices_is_never_dropped_without_a_word(file, lines):
    for read in read_graph, lambda path: Graph(pd.read_csv(path)):
        with pytest.raises((ValueError, UserWarning), match=r"columns=|from_edges"):
            read(file(lines))


def test_other_columns_are_dropped_without_one(file):
    lines = "home,away,year,km,date / a,b,1999,2.5,2026-01-01 / b,c,2001,3,2026-01-02"
    assert edges(read_graph(file(lines))) == as_edges(["ab", "bc"])


@pytest.mark.parametrize(
    ("lines", "pairs"),
    [
        ("node,neighbor,neighbor_weight / 1,2,5 / 1,3,7", [(1, 2), (1, 3)]),
        ("GO:1,x / GO:2,x / GO:2,y", [("GO:1", "x"), ("GO:2", "x"), ("GO:2", "y")]),
        ("source,target,date / a,b,01.05.2024 / b,c,02.05.2024", ["ab", "bc"]),
    ],
)
def test_edges_that_look_like_lists_or_weights(file, lines, pairs):
    assert edges(read_graph(file(lines))) == as_edges(pairs)


def test_a_first_edge_without_its_weight_is_no_header(file):
    with pytest.raises(ValueError, match="line 1: expected a weight"):
        read_graph(file("TP53,MDM2,NA / EGFR,KRAS,0.5 / KRAS,BRAF,0.3"))


@pytest.mark.parametrize("others", [{}, {"people": [50, 60, 70]}])
def test_the_lists_of_a_frame_may_refer_to_its_index(others):
    frame = pd.DataFrame(others | {"neighbors": [["b"], ["a", "c"], []]}, list("abc"))
    assert edges(Graph(frame)) == as_edges(["ab", "bc"])


def test_a_table_that_has_lost_its_exams_is_refused(file):
    with pytest.raises(ValueError, match="no student has an exam"):
        vcolor.read_enrollments(file("student,term / 1,2026 / 2,2026"))


def test_gml_keeps_an_exponent_without_a_point(tmp_path):
    graph = igraph.Graph.TupleList([("2e5 x", " 3e1", 5e-05)], weights=True)
    graph.write_gml(str(tmp_path / "a.gml"))
    assert weighted_edges(read_graph(tmp_path / "a.gml")) == {frozenset(("2e5 x", " 3e1")): 5e-05}


def test_the_keys_of_a_multigraph_are_no_weights(file):
    multigraph = nx.MultiGraph(["ab", "ab", "bc"])
    frame = nx.to_pandas_edgelist(multigraph, edge_key="key")
    for graph in (
        Graph(frame),
        Graph.from_edges(frame),
        Graph.from_edges(multigraph.edges(keys=True)),
        read_graph(file(frame.to_csv(index=False))),
    ):
        assert weighted_edges(graph) == {frozenset("ab"): 1, frozenset("bc"): 1}


@pytest.mark.parametrize("kind", [nx.MultiGraph, nx.MultiDiGraph])
def test_parallel_edges_add_up_in_every_view(kind):
    graph = kind([("a", "b", {"weight": 2})] * 2)
    views = graph.edges(data="weight"), graph.edges(data=True, keys=True)
    for read in Graph(graph), Graph(graph.edges), *map(Graph.from_edges, views):
        assert weighted_edges(read) == {frozenset("ab"): 4}


@pytest.mark.parametrize(
    ("content", "weight"),
    [
        *(
            (
                graphml(
                    NODES + EDGE, f'<key id="w" attr.name="weight" {to}><default>5</default></key>'
                ),
                5,
            )
            for to in ('for="all"', 'for="edge"', "")
        ),
        (graphml(NODES + EDGE, '<key id="weight" for="node"><default>5</default></key>'), 1),
        (graphml(NODES + '<edge source="a" target="b" directed="true"/>'), 1),
        (graphml(NODES + EDGE, '<key id="d0" for="edge"/>'), 1),
        (graphml(NODES + EDGE + "<!-- <graph> -->"), 1),
        (graphml(EDGE + NODES + EDGE), 2),
    ],
)
def test_graphml_as_its_specification_allows(file, content, weight, monkeypatch):
    monkeypatch.setitem(sys.modules, "networkx", None)  # No version of it matters.
    assert weighted_edges(read_graph(file(content))) == {frozenset("ab"): weight}


def test_graphml_with_an_undeclared_node_is_refused(file):
    with pytest.raises(ValueError, match="node 'b', which the file does not declare"):
        read_graph(file(graphml('<node id="a"/>' + EDGE)))


@pytest.mark.parametrize("format", ["graphml", "gml"])
def test_igraphs_numeric_names_are_the_labels(tmp_path, format):
    igraph.Graph([(0, 1)], vertex_attrs={"name": [10, 20]}).write(str(tmp_path / "a"), format)
    assert read_graph(tmp_path / "a").labels == (10, 20)


def test_binary_dimacs_counts_its_edges_as_text_does(tmp_path):
    def path(n_edges):
        return save(tmp_path, b"11\np edge 3 %d\n\0\x80\x40" % n_edges)

    assert read_graph(path(2)).n_edges == read_graph(path(4)).n_edges == 2
    with pytest.raises(ValueError, match="2 of the 3 edges"):
        read_graph(path(3))
    with pytest.warns(UserWarning, match="promises 1 edges"):
        read_graph(path(1))


@given(generators, st.sampled_from(["general", "symmetric", "skew-symmetric", "hermitian"]))
def test_matrix_market_agrees_with_scipy_on_entries_in_both_triangles(file, rng, symmetry):
    kind = "complex" if symmetry == "hermitian" else rng.choice(["integer", "real", "pattern"])
    kind = "real" if (kind, symmetry) == ("pattern", "skew-symmetric") else kind
    width = {"pattern": 2, "complex": 4}.get(kind, 3)
    entries = [[2, 1, 3, 1], [1, 2, 3, 1], *rng.integers(1, 5, (4, 4)).tolist()]
    lines = [" ".join(map(str, entry[:width])) for entry in entries]
    path = file(
        " / ".join([f"%%MatrixMarket matrix coordinate {kind} {symmetry}", "4 4 6", *lines])
    )
    matrix = mmread(path, spmatrix=False)
    assert (read_graph(path).adjacency != Graph(matrix).adjacency).nnz == 0
    assert set(zip(*read_pattern(path, None, None).pattern.nonzero(), strict=True)) == set(
        zip(*matrix.coords, strict=True)
    )


@pytest.mark.parametrize("label", ["x\r=3+3", "x\n=3+3", "x\r\n=3+3"])
def test_a_label_with_a_line_end_is_one_quoted_field(tmp_path, label):
    write_rows(tmp_path / "out.csv", ["vertex", "color"], [(label, 0)])
    assert (tmp_path / "out.csv").read_bytes() == f'vertex,color\n"{label}",0\n'.encode()
    with open(tmp_path / "out.csv", newline="") as file:
        assert list(csv.reader(file))[1:] == [[label, "0"]]


def test_the_treedepth_problem_of_pace(file):
    assert edges(read_graph(file("p tdp 3 2 / 1 2 / 2 3"))) == as_edges([(1, 2), (2, 3)])


def test_coordinates_are_not_offered_as_vertices(file):
    with pytest.raises(ValueError) as refusal:
        read_graph(file("3 / 0.5 0.1 1 / 1.5 0.2 0 2 / 2.5 0.3 1"))
    assert ways_out(refusal.value) == []


@pytest.mark.parametrize("given", [{"allowed": {}}, {"k": 3}, {"weighted": True}])
def test_color_points_to_k_color(given):
    with pytest.raises(TypeError, match=f"takes no {next(iter(given))}; use k_color"):
        vcolor.color([[0]], **given)


@pytest.mark.parametrize(
    "call",
    [
        lambda graph, label: vcolor.color(graph, fixed={label: 0}),
        lambda graph, label: vcolor.k_color(graph, 2, allowed={label: [0]}),
        lambda graph, label: vcolor.greedy_color(graph, order=[label, "Art"]),
        lambda graph, label: Graph.from_edges([(label, label)]),
    ],
)
def test_a_numpy_string_is_shown_as_a_string(call):
    with pytest.raises((ValueError, UserWarning), match=r"(labeled|vertex) 'Bio'"):
        call(Graph.from_edges([("Art", "Law")]), np.str_("Bio"))


def test_a_stray_color_is_refused_before_its_mask_is_made(file, capsys):
    path = file("p edge 3 3 / e 1 2 / e 2 3 / e 1 3 / f 1 100000000")
    assert main([str(path)]) == 2
    assert "lists the color 100,000,000" in capsys.readouterr().err
    assert vcolor.read_allowed(file("p edge 1 0 / f 1 900")).shape == (1, 900)


@pytest.mark.parametrize("solve", [vcolor.color, lambda graph: vcolor.k_color(graph, 2)])
def test_isolated_vertices_take_only_the_offsets_and_the_answer(file, solve):
    n, path = 2_000_000, file("p edge 2000000 1 / e 7 2000000")
    read_graph(file("a b", "first"))  # What the first reading imports is not counted.
    tracemalloc.start()
    result = solve(read_graph(path))
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 4 * n + result.colors.nbytes + result.population.nbytes + 2**20
    assert (result.n_colors, result.colors.shape) == (2, (n,))
    assert result.colors[6] != result.colors[-1]


@given(generators, st.integers(0, 8))
def test_a_graph_of_mostly_isolated_vertices_has_the_answer_of_the_rest(rng, n_edges):
    pairs = np.column_stack(np.triu_indices(5, 1))[rng.permutation(10)[:n_edges]]
    weights, places = rng.integers(-2, 5, n_edges), rng.permutation(60)[:5]
    small, large = (
        Graph.from_edges(*it) for it in ((pairs, weights, 5), (places[pairs], weights, 60))
    )
    fewest, least = vcolor.color(large, rng=0), vcolor.k_color(large, 2, weighted=True, rng=0)
    assert vcolor.is_proper(large, fewest.colors) and len(fewest.to_dict()) == 60
    assert fewest.n_colors == len(set(fewest.colors)) == vcolor.color(small, rng=0).n_colors
    assert least.cost == vcolor.conflicts(large, least.population[0], weighted=True)
    assert least.cost == vcolor.k_color(small, 2, weighted=True, rng=0).cost
