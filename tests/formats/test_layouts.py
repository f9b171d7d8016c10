"""Tables that are no plain edge lists. A `/` parts the lines of a file."""

import warnings

import numpy as np
import pytest
from format_samples import save, ways_out
from graph_reference import as_edges, edges, weighted_edges
from hypothesis import given, settings
from hypothesis import strategies as st

from vcolor import read_graph
from vcolor._formats import text_table

pytestmark = pytest.mark.filterwarnings("error")

TREES = ("Ash", "Birch", "Cedar", "Elm")
PAW = [(0, 1), (0, 2), (1, 2), (2, 3)]
TRIANGLE = [(1, 2), (2, 3), (1, 3)]
TENS = [(10, 20), (20, 30), (10, 30)]


@pytest.fixture(scope="module")
def read(tmp_path_factory):
    folder = tmp_path_factory.mktemp("layouts")

    def read(lines, name="graph.txt", **options):
        return read_graph(save(folder, lines.replace(" / ", "\n") + "\n", name), **options)

    return read


@pytest.mark.parametrize(
    "lines",
    [
        ",Ash,Birch,Cedar,Elm / Ash,0,1,1,0 / Birch,1,0,1,0 / Cedar,1,1,0,1 / Elm,0,0,1,0",
        "tree,Ash,Birch,Cedar,Elm / Ash,0,1,1,0 / Birch,1,0,1,0 / Cedar,1,1,0,1 / Elm,0,0,1,0",
        ",Ash,Birch,Cedar,Elm / Ash,9,3,2,0 / Birch,3,7,5,0 / Cedar,2,5,8,1 / Elm,0,0,1,4",
        ",Ash,Birch,Cedar,Elm / Ash,,1,1, / Birch,1,,1, / Cedar,1,1,,1 / Elm,,,1,",
        ",Ash,Birch,Cedar,Elm / Ash,,x,x / Birch,x,,x / Cedar,x,x,,x / Elm,,,x",
        ",Elm,Cedar,Birch,Ash / Ash,0,1,1,- / Birch,0,1,-,1 / Cedar,1,-,1,1 / Elm,-,1,0,0",
        "4 / ,Ash,Birch,Cedar,Elm / Ash,0,1,1,0 / Birch,1,0,1,0 / Cedar,1,1,0,1 / Elm,0,0,1,0",
        "Ash Birch Cedar Elm / Ash 0 1 1 0 / Birch 1 0 1 0 / Cedar 1 1 0 1 / Elm 0 0 1 0",
        "Ash;Birch;Cedar;Elm / 0;0,5;1;0 / 0,5;0;1;0 / 1;1;0;1 / 0;0;1;0",
        "Ash,0,1,1,0 / Birch,1,0,1,0 / Cedar,1,1,0,1 / Elm,0,0,1,0",
        ",Ash,Birch,Cedar,Elm / Ash,0 / Birch,1,0 / Cedar,1,1,0 / Elm,0,0,1,0",
        "Clashes / ,, / ,,Ash,Birch,Cedar,Elm / ,Ash,0,1,1,0 / ,Birch,0,0,1,0 / ,Cedar,0,0,0,1"
        " / ,Elm,0,0,0,0",
        'tree,neighbors / Ash,"Birch, Cedar" / Birch,Cedar / Cedar,Elm / Elm,',
        'Borders / neighbors,tree,note / "Birch, Cedar",Ash,old / Cedar,Birch / Elm,Cedar / ,Elm',
        "Ash,Birch,Cedar,Elm,tree,note / 0,1,1,0,Ash,old / 1,0,1,0,Birch, / 1,1,0,1,Cedar,"
        " / 0,0,1,0,Elm,",
        "```csv / Ash,Birch / Ash,Cedar / Birch,Cedar / Cedar,Elm / ```",
        '"","Ash","Birch","Cedar","Elm" / "1",F,T,T,F / "2",T,F,T,F / "3",T,T,F,T / "4",F,F,T,F',
        ",0,1,2,3 / Ash,0,1,1,0 / Birch,1,0,1,0 / Cedar,1,1,0,1 / Elm,0,0,1,0",
        "Rows,Ash,Birch,Cedar,Elm,Grand Total / Ash,,1,1,,2 / Birch,1,,1,,2 / Cedar,1,1,,1,3"
        " / Elm,,,1,,1 / Grand Total,2,2,3,1,8",
        'fid,name,n_neighbors,neighbors / 1,Ash,2,"Birch,Cedar" / 2,Birch,1,Cedar / 3,Cedar,1,Elm'
        " / 4,Elm,0,",
        "tree,neighbor1,neighbor2 / Ash,Birch,Cedar / Birch,Cedar, / Cedar,Elm,",
        "Ash:Birch,Cedar / Birch:Cedar / Cedar:Elm / Elm:",
        "Ash-Birch / Ash-Cedar / Birch-Cedar / Cedar-Elm",
        "Ash - Birch: 5 / Ash - Cedar: 1 / Birch - Cedar: 2 / Cedar - Elm: 3",
        "edge(Ash,Birch). / edge(Ash,Cedar). / edge(Birch,Cedar). / edge(Cedar,Elm).",
        "source,target / Ash,Birch / Ash,Cedar / source,target / Birch,Cedar / Cedar,Elm",
        "#,source,target / 1,Ash,Birch / 2,Ash,Cedar / 3,Birch,Cedar / 4,Cedar,Elm",
        "Unnamed: 0,0,1 / 0,Ash,Birch / 1,Ash,Cedar / 2,Birch,Cedar / 3,Cedar,Elm",
        "node1,node2,start,end / Ash,Birch,8,9 / Ash,Cedar,7,9 / Birch,Cedar,7,8 / Cedar,Elm,1,2",
        "Ash: Birch Cedar / Birch: Cedar / Cedar: Elm / Elm:",
        "Ash,\"['Birch', 'Cedar']\" / Birch,['Cedar'] / Cedar,['Elm'] / Elm,[]",
        "Ash Birch Cedar / Birch Ash Cedar / Cedar Ash Birch Elm / Elm Cedar",
        "('Ash', 'Birch'), / ('Ash', 'Cedar'), / ('Birch', 'Cedar'), / ('Cedar', 'Elm'),",
        "| from | to | / |---|---| / | Ash | Birch | / | Ash | Cedar | / | Birch | Cedar |"
        " / | Cedar | Elm |",
        "0,1 / Ash,Birch / Ash,Cedar / Birch,Cedar / Cedar,Elm",
        ",0,1 / 0,Ash,Birch / 1,Ash,Cedar / 2,Birch,Cedar / 3,Cedar,Elm",
        "no,tree_a,tree_b / 1,Ash,Birch / 2,Ash,Cedar / 3,Birch,Cedar / 4,Cedar,Elm",
    ],
)
def test_one_graph_in_many_layouts(read, lines):
    graph = read(lines)
    assert graph.labels == TREES
    assert edges(graph) == as_edges((TREES[u], TREES[v]) for u, v in PAW)


@pytest.mark.parametrize(
    ("lines", "n_vertices", "pairs"),
    [
        ("0,1,1,0 / 1,0,1,0 / 1,1,0,1 / 0,0,1,0", 4, PAW),
        ("4 / 0 1 1 0 / 1 0 1 0 / 1 1 0 1 / 0 0 1 0", 4, PAW),
        (",1,1,, / 1,,1,, / 1,1,,1, / ,,1,, / ,,,,", 5, PAW),
        (",0,1,2,3 / 0,0,1,1,0 / 1,1,0,1,0 / 2,1,1,0,1 / 3,0,0,1,0", 4, PAW),
        ("0 2 3 / 2 0 0 / 3 0 0", 3, PAW[:2]),
        ("id,node1,node2 / 1,10,20 / 2,20,30 / 3,10,30", 3, TENS),
        ("OBJECTID,src_FID,nbr_FID,LENGTH / 1,10,20,0.5 / 2,20,30,2 / 3,10,30,1", 3, TENS),
        ('region,neighbors / 1,"2,3" / 2,"1,3" / 3,"1,2"', 3, TRIANGLE),
        ("1,2;3 / 2,1;3 / 3,1;2", 3, TRIANGLE),
        ("1 -> 2, 3 / 2 -> 3 / 3 ->", 3, TRIANGLE),
        ("(0, 1) / (1, 2) / (2, 0)", 3, PAW[:3]),
        ("[1,2] / [2,3] / [1,3]", 3, TRIANGLE),
        ("1 -- 2 / 2 -- 3 / 1 -- 3", 3, TRIANGLE),
        ("1 -> 2; / 2 -> 3; / 1 -> 3;", 3, TRIANGLE),
        ("1--2 / 2--3 / 1--3", 3, TRIANGLE),
        ("1 2; / 2 3; / 1 3;", 3, TRIANGLE),
        ("1.01E+02,7 / 101,8", 3, [(101, 7), (101, 8)]),
        ("101.00,7 / 101,8", 3, [(101, 7), (101, 8)]),
        ("1.01E+02,a / 101,b / a,b", 3, [("1.01E+02", "a"), ("1.01E+02", "b"), "ab"]),
        ("a b c / b c / d", 4, ["ab", "ac", "bc"]),
        ("g h 2 / h i 3 / i j 4", 4, ["gh", "hi", "ij"]),
        ("id,neighbor,km / 1,2,2 / 2,3,6 / 3,1,5", 3, TRIANGLE),
        ("0 [1, 2] / 1 [0, 2] / 2 [0, 1, 3] / 3 [2]", 4, PAW),
        ("0,,,1.5, / 1,,,, / 2,1.5,,, / 3,,,,", 4, [(0, 2)]),
        ("#a / # GMT now / #  / 2 0 / 1 0 / 0", 3, [(0, 1), (0, 2)]),
        ("# 3 / 0 1 / 0 2 / 1 2", 3, PAW[:3]),
        ("# id,source,target / 11,1,2 / 12,2,3 / 13,1,3", 3, TRIANGLE),
        ('id,neighbors / 1,"c(2, 3)" / 2,"c(1, 3)" / 3,1', 3, TRIANGLE),
        ("from,to / A - x,B - y / B - y,C - z", 3, [("A - x", "B - y"), ("B - y", "C - z")]),
        ("from,to / A: x,C / B: y,C", 3, [("A: x", "C"), ("B: y", "C")]),
        ("New York -- Ohio / Ohio -- Iowa", 3, [("New York", "Ohio"), ("Ohio", "Iowa")]),
        ("who,what,mark1,mark2 / a,x,80,90 / a,y,70,75 / b,x,60,65", 4, ["ax", "ay", "bx"]),
        ("Na,Cl / Cl,K", 3, [("Na", "Cl"), ("Cl", "K")]),
        ("from,to / a,d / d,e / d,f / e,f", 4, ["ad", "de", "df", "ef"]),
        ("a d / d e / d f / e f", 4, ["ad", "de", "df", "ef"]),
        ("NA,ZA / ZA,BW", 3, [("NA", "ZA"), ("ZA", "BW")]),
        ("a,b / #a,c / # note, more / b,c", 3, ["ab", "bc"]),
        ("0 1 5 / 1 2 3 / 2 0 4", 3, PAW[:3]),
        ("1,2,5 / 2,3,7 / 3,1,2", 3, TRIANGLE),
        ("1 2 3 / 2 3 1 / 3 1 2", 3, TRIANGLE),
        ("1,2 / 2,0 / 1,0", 3, PAW[:3]),
        ("2 3 1 / 2 1 1 / 1 0 1 / 3 0 1", 4, [(2, 3), (2, 1), (1, 0), (3, 0)]),
        ("2,1,1 / 3,1,1", 3, [(2, 1), (3, 1)]),
        ("x y 1 / n y 1 / x n 1", 3, ["xy", "ny", "xn"]),
        ("n,y / x,n / x,y", 3, ["xy", "ny", "xn"]),
        ("1,c,1 / 2,c,1", 3, ["1c", "2c"]),
        ("student,exam,grade / 7,x,1 / 7,y,2", 3, [(("7", "x")), ("7", "y")]),
    ],
)
def test_other_layouts(read, lines, n_vertices, pairs):
    graph = read(lines)
    assert (graph.n_vertices, edges(graph)) == (n_vertices, as_edges(pairs))


def test_a_first_column_that_could_number_the_rows_holds_vertices(read):
    with pytest.warns(UserWarning, match=r"number the rows.*columns=\(1, 2\)"):
        graph = read("1,3,7 / 2,3,4 / 3,4,8 / 4,5,9", "a.csv")
    weights = {(1, 3): 7, (2, 3): 4, (3, 4): 8, (4, 5): 9}
    assert weighted_edges(graph) == {frozenset(edge): weight for edge, weight in weights.items()}


@pytest.mark.parametrize(
    ("lines", "size", "way", "other_size"),
    [
        ("0,10,20 / 1,20,30 / 2,10,30", (5, 3), {"columns": (1, 2)}, (3, 3)),
        ("match,home,away / 1,0,1 / 2,0,2 / 3,1,2 / 4,2,3", (5, 4), {"columns": (1, 2)}, (4, 4)),
        ("id,friend,years / 1,3,9 / 4,5,1", (4, 2), {"columns": (1, 2)}, (4, 2)),
        ("source,target / 5,1,2 / 7,2,3", (4, 2), {"columns": (1, 2)}, (3, 2)),
        ("e1 1 2 / e2 2 3 / e3 1 3", (5, 3), {"columns": (1, 2)}, (3, 3)),
        ("140 1 2 / 140 2 3 / 160 1 3", (4, 3), {"columns": (1, 2)}, (3, 3)),
        ("0,1 / 5,6 / 6,7", (5, 3), {"header": True}, (3, 2)),
        ("7 2 / 6 4 / 5 8", (6, 3), {"header": True}, (4, 2)),
        ("4,3 / 0,1 / 1,2 / 1,3", (5, 4), {"format": "gset"}, (4, 3)),
    ],
)
def test_doubtful_edges_are_read_with_one_warning_of_the_other_way(
    read, lines, size, way, other_size
):
    with pytest.warns(UserWarning) as caught:
        graph = read(lines, "a.csv")
    assert (graph.n_vertices, graph.n_edges) == size
    assert [ways_out(str(each.message).replace(" pass ", "; pass ")) for each in caught] == [[way]]
    other = read(lines, "a.csv", **way)
    assert (other.n_vertices, other.n_edges) == other_size


def test_the_weights_of_a_matrix(read):
    graph = read(";b;c;a / a;0,5;2;0 / b;0;0;0,5 / c;0;0;2")
    assert weighted_edges(graph) == {frozenset("ab"): 0.5, frozenset("ac"): 2}


@pytest.mark.parametrize(
    ("lines", "way", "n_vertices", "n_edges"),
    [
        (",0,1 / 0,5,6 / 1,6,7", {"format": "edgelist"}, 3, 2),
        (",0,1 / 0,5,6 / 1,6,7", {"format": "matrix"}, 2, 1),
        ("4 3 / 0 1 / 1 2 / 1 3", {"format": "gset"}, 4, 3),
        ("9 3 / 0 1 / 1 2 / 1 3", {"format": "gset"}, 9, 3),
        (
            "4 5 / 1 2 / 2 1 / 1 3 / 3 1 / 1 4 / 4 1 / 2 3 / 3 2 / 3 4 / 4 3",
            {"format": "gset"},
            4,
            5,
        ),
        ("4 4 / 2 4 / 1 3 / 2 4 / 1 3", {"format": "metis"}, 4, 4),
        ("5 5 2 / 2 1 0.5 / 3 2 1", {"format": "mtx"}, 5, 2),
        ("exam1,exam2", {"header": True}, 0, 0),
        ("0,a,b / 1,b,c / 2,a,c", {"columns": (1, 2)}, 3, 3),
        ("id,who,whom / 1,1,2 / 2,2,3 / 3,1,3", {"columns": ("who", "whom")}, 3, 3),
        ("n,day,who,whom / 1,Mon,a,b / 2,Mon,b,c", {"columns": ("who", "whom")}, 3, 2),
        (",2,3 / 2,,1 / 3,1,", {"header": False}, 3, 3),
        ("source target / 0 5 6 / 1 6 7", {"columns": (1, 2)}, 3, 2),
        ("5 4 / A B / B C / C D / D E", {"header": True}, 5, 4),
        ("6 / 1 2 / 2 3 / 1 3 / 3 4", {"format": "gset"}, 6, 4),
        ("Ann: x, y, z / Bob: z, w", {"format": "adjlist"}, 6, 5),
        ('exam,clashes / A,"B,C" / B,C / C,D', {"format": "adjlist", "header": True}, 4, 4),
        ("1 pp 2 / 2 pp 3 / 1 pp 3", {"columns": (0, 2)}, 3, 3),
        ("1 2 0.5 1999 / 2 3 0.5 2000 / 1 3 1 2000", {"columns": (0, 1)}, 3, 3),
        ("1 2 4 / 2 1 3 / 3 2 4 / 4 1 3", {"format": "adjlist"}, 4, 4),
        ("1 2 / 2 3 / 3", {"format": "adjlist"}, 3, 2),
        ("1 2 3 / 1 4 / 5", {"format": "groups"}, 5, 4),
        ("# a / b 1.5 / c 1.5", {"format": "edgelist"}, 3, 2),
    ],
)
def test_a_doubt_is_settled_by_what_the_error_suggests(read, lines, way, n_vertices, n_edges):
    with pytest.raises(ValueError) as refusal:
        read(lines)
    assert way in ways_out(refusal.value)
    graph = read(lines, **way)
    assert (graph.n_vertices, graph.n_edges) == (n_vertices, n_edges)


@pytest.mark.parametrize(
    ("lines", "message"),
    [
        (",a,b,c,d / a,0,1,1,0 / b,1,0,1,0 / c,1,1,0,1", "line 1: .*column 'd' has no row"),
        (",a,b,c,d / a,0,1,1,0 / b,1,0,1,0 / c,1,1,0,1 / e,0,0,1,0", "line 5: .*'e' has no column"),
        (",a,b,c,d / a,0,1,1,0 / b,1,0,1,0 / c,1,1,0,1 / d,0,0", "line 5: expected 4 cells"),
        (",a,b,c,d / a,0,1,1,0 / b,0,1,0 / c,0,1 / d,0", "line 3: expected 4 cells"),
        (",a,b,c / a,0,1,inf / b,1,0,1 / c,inf,1,0", "line 2: 'inf' is no weight"),
        (",x,y,z / s,1,0,1 / t,1,1,0", "which columns"),
        ("source,target / 1,2 / #N/A,3", "line 3: '#N/A' is a spreadsheet's error"),
        ("A: B(5), C(2) / B: A(5) / C: A(2)", "line 1"),
        ("% bip unweighted / 1 2 / 2 1", "KONECT"),
        ("1 A / 2 B / # / 1 2", "TGF"),
        ("0110 / 1010 / 1101 / 0010", "line 1: expected two vertices, not '0110'$"),
        ("0,1,1,0 / 1,0,?,0 / 1,1,0,1 / 0,0,1,0", "line 2: expected a weight.*'\\?'"),
        ("source   target / Old Oak     Elm / Ash     New Elm", "quotes"),
        ("from to / Old Oak New Elm / New Elm Old Ash", "4 fields stand below 2 names"),
        ("a: b / b: a / c: a / " * 70 + "d e", "line 211: expected"),
        (",a,b,c,d / ,-,-,-,- / a,0,1,1,0 / b,1,0,1,0 / c,1,1,0,1 / d,0,0,1,0", "2: .*row ''"),
        ("#REF!,3 / 1,2", "line 1: '#REF!'"),
        ("(0, 0) (0, 1) / (0, 0) (1, 0)", "bracket .* is not closed"),
    ],
)
def test_refusals(read, lines, message):
    with pytest.raises(ValueError, match=message):
        read(lines)


@pytest.mark.parametrize(
    ("lines", "name", "message"),
    [
        ("source,target / 1,2 / 3,n/a / 4,n/a", "a", "'n/a' is read as a vertex"),
        ("source,target / 1,2 / 3,#N/A", "a", "'#N/A' is read as a vertex"),
        ("0.5 XXIZ / -0.25 ZZII / 0.5 IIZZ", "a", "'0.5' is read as a vertex"),
        ("Ash,Elm / Elm,Ash.", "a", "'Ash' and 'Ash.' are read as two"),
        ("source,target / 1,2 / Total,1", "a", "'Total' is read as a vertex"),
        ('id,neighbors / 1,"2,3" / 2,1 / 3,1 / 4,0', "a", "0 is read as a vertex"),
        ("0,1 / 1,2 / 1,3 / 2,3", "a", "if it is a header, pass header=True"),
        ("a,b / #rust,b", "a", "line 2 was skipped as a comment"),
        ("1.23457E+11,5 / 5,6", "a", "may have lost digits"),
        ("0,1,5 / 1,2,3 / 2,0,4", "a", r"number the rows.*columns=\(1, 2\)"),
        ("3,2 / 1,2 / 1,3", "a.csv", "first row was read as an edge"),
        ('source,target / a,b / a,c / d,"b,c"', "a", "looks like a list"),
    ],
)
def test_warnings(read, lines, name, message):
    with pytest.warns(UserWarning, match=message):
        read(lines, name)


@pytest.mark.parametrize("columns", [("to", "Whom", "km"), ("TO", "whom", "km"), (3, 1, 2)])
def test_chosen_columns(read, columns):
    graph = read("Roads / id,Whom,km,to / 1,a,5,b / 2,b,7,c", columns=columns)
    assert weighted_edges(graph) == {frozenset("ab"): 5, frozenset("bc"): 7}


@pytest.mark.parametrize(
    ("columns", "message"),
    [
        (("a", "z"), "no column is named 'z'; the columns are 'a, b, b'"),
        (("a", "b"), "several columns are named 'b'"),
        ((0, 7), "no column 7"),
        (("a", 0), "one column twice"),
        *((wrong, "columns must be") for wrong in ("ab", ("a",), ("a", "a"), (0, -1), 5)),
    ],
)
def test_bad_columns(read, columns, message):
    with pytest.raises(ValueError, match=message):
        read("a,b,b / 1,2,3", columns=columns)


def test_groups(read, data):
    assert edges(read("a,b,c / c,d,,c", format="groups")) == as_edges(["ab", "ac", "bc", "cd"])
    graph = read_graph(data / "toronto" / "hec-s-92.stu")
    assert (graph.n_vertices, graph.n_edges) == (81, 1363)


def test_a_group_is_held_to_the_limit_on_edges(read):
    with pytest.raises(ValueError, match="limit is 200,000,000"):
        read(" ".join(map(str, range(30_000))), format="groups")


FIELDS = st.sampled_from([*"0011223459ab", "", "0.5", "1,250", "id", "source", "target", '"1,2"'])
ROWS = st.integers(2, 4).flatmap(
    lambda width: st.lists(
        st.lists(FIELDS, min_size=width, max_size=width) | st.lists(FIELDS, max_size=5),
        min_size=1,
        max_size=5,
    )
)


@settings(max_examples=400)
@given(ROWS, st.sampled_from(",;\t "), st.sampled_from(["a.txt", "a.csv"]))
def test_every_way_out_works(read, rows, delimiter, name):
    lines = " / ".join(map(delimiter.join, rows))
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        try:
            read(lines, name)
            advice = [str(each.message).replace(" pass ", "; pass ") for each in caught]
        except ValueError as error:
            advice = [error]
            assert bool(ways_out(error)) == ("; pass " in str(error))
        for way in (way for each in advice for way in ways_out(each)):
            read(lines, name, **way)


@pytest.mark.parametrize("kind", ["shuffled", "many to one", "tree"])
def test_a_long_edge_list_is_not_split_into_neighbor_lists(read, monkeypatch, kind):
    split_rows, lines = text_table.split_rows, []

    def spy(*arguments):
        for row in split_rows(*arguments):
            lines.append(row.line)
            yield row

    monkeypatch.setattr(text_table, "split_rows", spy)
    rng = np.random.default_rng(0)
    heads = rng.permutation(3000) + 10
    pairs = {
        "shuffled": zip(rng.choice(heads, 3000), heads + 5000, strict=True),
        "many to one": zip(heads, heads % 10, strict=True),
        "tree": zip(heads, rng.integers(heads), strict=True),
    }[kind]
    assert read(" / ".join(f"{a} {b}" for a, b in pairs)).n_edges == 3000
    assert 0 < len(lines) < 1000


def test_neighbor_lists_longer_than_the_sample_are_recognized(read):
    path = [[v, *(u for u in (v - 1, v + 1) if 10 <= u < 500)] for v in range(10, 500)]
    graph = read(" / ".join(" ".join(map(str, row)) for row in path))
    assert (graph.n_vertices, graph.n_edges) == (490, 489) and graph.labels[0] == 10


def test_sums_below_an_id_column_are_pointed_out(read):
    with pytest.warns(UserWarning, match="line 5 .* 'Total'; if it holds sums"):
        read("id,node1,node2 / 1,10,20 / 2,20,30 / 3,10,30 / Total,40,80")


@pytest.mark.parametrize("spelling", ["{}.0", "{}E+00"])
def test_ids_formatted_as_numbers_match_their_lists(read, spelling):
    one, two, three = map(spelling.format, (1, 2, 3))
    graph = read(f'region,neighbors / {one},"2,3" / {two},"1,3" / {three},"1,2"')
    assert edges(graph) == as_edges(TRIANGLE)
