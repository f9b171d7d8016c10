import csv
import io

import networkx as nx
import pytest
from format_samples import save
from graph_reference import as_edges, edges, weighted_edges
from hypothesis import given
from hypothesis import strategies as st

from vcolor import read_graph

PATH = [("a", "b"), ("b", "c")]
NUMBERS = [(10, 2), (2, 30)]
CITIES = [("São Paulo", "Rio"), ("Rio", "007")]


@pytest.mark.parametrize(
    ("content", "pairs"),
    [
        ("a b\nb c", PATH),
        ("a b", PATH[:1]),
        ("a,b\nc,d", ["ab", "cd"]),
        ("v1,v2\nv3,v40", [("v1", "v2"), ("v3", "v40")]),
        ("u v\na b\nb c", PATH),
        ("# note\na b # why\n% note\nb c", PATH),
        ("Clashes of this year\n\na b\nb c", PATH),
        ("Clashes, 2024\nFrom,To\na,b\nb,c", PATH),
        ("sep=;\nexam_1;exam_2\na;b\n;\nb;c;", PATH),
        ("Exam clashes,\n,\nSource,Target\na , b\nb,c", PATH),
        (",source,target\n0,a,b\n1,b,c", PATH),
        (",,\n,a,b\n,b,c", PATH),
        ("Id,Source,Target,Type\n0,a,b,Undirected\n1,b,c,", PATH),
        ("who,whom,how\na,b,1\nb,c,1", PATH),
        ("a|b\nb|c", PATH),
        ("10 2\n2 30", NUMBERS),
        ("left,right\n10,2\n2,30", NUMBERS),
        ('"10", "2"\n# note\n2,30 # why', NUMBERS),
        ("Graph of 2 edges\nFromNodeId\tToNodeId\n10\t2\n2\t30", NUMBERS),
        ("007,7\n7,1.0", [("007", "7"), ("7", "1.0")]),
        ("São Paulo,Rio\nRio,007", CITIES),
        ("São Paulo\tRio\nRio\t007", CITIES),
        ('"São Paulo" Rio\nRio 007', CITIES),
        ("Rio, RJ;Lima\nLima;Quito, EC", [("Rio, RJ", "Lima"), ("Lima", "Quito, EC")]),
        ('"x, ""y""",=1\n=1,O\'Neil', [('x, "y"', "=1"), ("=1", "O'Neil")]),
        ("p,e\ne,c\nc,E", ["pe", "ec", "cE"]),
        ("source,target", []),
        ("a,,b\nb,,c", PATH),
        ("10,2.0\n2,30.0", NUMBERS),
        ("\n".join(f"{u:.18e} {v:.18e}" for u, v in NUMBERS), NUMBERS),
        ("São Paulo,Rio\nRio,007\nRio,Sa\u0303o\xa0Paulo", CITIES),
    ],
)
def test_layouts(tmp_path, content, pairs):
    graph = read_graph(save(tmp_path, content))
    assert weighted_edges(graph) == dict.fromkeys(as_edges(pairs), 1)
    assert set(graph.labels) == {label for pair in pairs for label in pair}


@pytest.mark.parametrize(
    ("content", "decimal", "weights"),
    [
        ("a;b;1,250\nb;c;2", None, [1.25, 2]),
        ("a;b;1.250\nb;c;1.234,5", None, [1250, 1234.5]),
        ("a;b;0.5\nb;c;2", None, [0.5, 2]),
        ("a b 0,5\nb c 2", None, [0.5, 2]),
        ('a,b,"1,234.5"\nb,c,-2E1', None, [1234.5, -20]),
        ("a\tb\t1,250\nb\tc\t2", ",", [1.25, 2]),
        ("a\tb\t1,250\nb\tc\t2", ".", [1250, 2]),
        ("a;b;1\xa0200,5\nb;c;\u22121", None, [1200.5, -1]),
        ("1;2;1.250\n2;3;2", ",", [1250, 2]),
        ("weight,to,from,kind\n3,a,b,x\n0,b,c,y", None, [0, 3]),
    ],
)
def test_weights(tmp_path, content, decimal, weights):
    graph = read_graph(save(tmp_path, content), decimal=decimal)
    assert sorted(weighted_edges(graph).values()) == sorted(weights)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("Oslo,Bergen\nLima,Quito", "line 1: .*header=True or header=False"),
        ("Graph 1\n1 2\n2 3", "line 1: .*header=True"),
        ("a\tb\t2\nb\tc\t1,250", "line 2: .*decimal=','"),
        ("a;b;0,5\nb;c;0.5", "line 2: expected a weight"),
        ("a,b,1\nb,c,x", "line 2: expected a weight"),
        ("a,b,x\nb,c,1", "line 1: expected a weight"),
        ("a,b,1\nb,c,1\nc,d", "line 3: expected two vertices and a weight"),
        ("a,b\nb,c,1\nc,d,1", "line 1: expected two vertices and a weight"),
        ("1 2\n2 3\n3", "line 3: expected two vertices"),
        ("1\n1 2\n2 3", "line 1: expected two vertices"),
        ("a b\nb c\nc d e", "line 3: expected two vertices"),
        ("a,b\nb,c\n,c", "line 3: expected two vertices"),
        ("1,2,3,4\n1,3,3,4", "line 1: .*4 fields"),
        ('a,b\nb,c\nb,"c', "line 3: a quote is not closed"),
        ("a,#b\n#b,c\nc,a", "line 2: .*put it in quotes"),
    ],
)
def test_broken_or_ambiguous(tmp_path, content, message):
    with pytest.raises(ValueError, match=message):
        read_graph(save(tmp_path, content))


def test_header_argument(tmp_path):
    path = save(tmp_path, "Oslo,Bergen\nLima,Quito")
    assert read_graph(path, header=True).labels == ("Lima", "Quito")
    assert read_graph(path, header=False).labels == ("Oslo", "Bergen", "Lima", "Quito")


def test_code_pages(tmp_path):
    with pytest.warns(UserWarning, match="Windows-1252.*São Paulo.*encoding="):
        assert read_graph(save(tmp_path, "São Paulo;Rio".encode("cp1252"))).labels[0] == "São Paulo"
    path = save(tmp_path, "Łódź;Kraków".encode("cp1250"))
    assert read_graph(path, encoding="cp1250").labels == ("Łódź", "Kraków")


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-32", "cp1252"])
@pytest.mark.filterwarnings("ignore:the file is not UTF-8")
def test_a_few_bytes_show_their_encoding(tmp_path, encoding):
    assert read_graph(save(tmp_path, "é,è".encode(encoding))).labels == ("é", "è")


def test_utf_16_without_its_mark_needs_the_encoding(tmp_path):
    path = save(tmp_path, "a,b".encode("utf-16-le"))
    with pytest.raises(ValueError, match="pass encoding='utf-16-le'"):
        read_graph(path)
    assert read_graph(path, encoding="utf-16-le").labels == ("a", "b")


def test_a_given_encoding_is_never_replaced(tmp_path):
    with pytest.raises(ValueError, match="line 2: not valid utf-8"):
        read_graph(save(tmp_path, "a,b\nb,é".encode("cp1252")), encoding="utf-8")


def test_bytes_that_windows_lacks_stay_distinct(tmp_path):
    with pytest.warns(UserWarning, match="Windows-1252"):
        assert read_graph(save(tmp_path, b"a,b\x81\na,b\x8d")).n_vertices == 3


def test_similar_labels(tmp_path):
    with pytest.warns(UserWarning, match="'Rio' and 'RIO'"):
        assert read_graph(save(tmp_path, "Lima,Rio\nLima,RIO")).n_vertices == 3


def test_as_networkx_writes_it(tmp_path):
    nx.write_edgelist(nx.Graph([(0, 1, {"weight": 2.5, "x": 1}), (1, 2)]), tmp_path / "edges")
    assert sorted(weighted_edges(read_graph(tmp_path / "edges")).values()) == [1, 2.5]


labels = st.text("ab07ã ,;'\"=#", min_size=1, max_size=5).map(lambda text: f"x{text}".strip())


@given(st.lists(st.tuples(labels, labels), max_size=6), st.sampled_from(",;\t"))
def test_what_is_written_reads_back(tmp_path_factory, pairs, delimiter):
    pairs = [(u, v) for u, v in pairs if u != v]
    table = io.StringIO()
    csv.writer(table, delimiter=delimiter).writerows([("source", "target"), *pairs])
    assert edges(read_graph(save(tmp_path_factory.getbasetemp(), table.getvalue()))) == as_edges(
        pairs
    )
