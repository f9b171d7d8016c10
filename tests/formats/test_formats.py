import contextlib
import csv
import gzip

import numpy as np
import pytest
from format_samples import (
    DIMACS,
    EDGE_LIST,
    GSET,
    MATRIX_MARKET,
    SAVED_AS,
    SAVED_AS_TABLE,
    SCENARIO,
    save,
)
from graph_reference import as_edges, edges, weighted_edges
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import io, sparse

from vcolor import Graph, read_allowed, read_graph, write_dimacs
from vcolor._formats import text
from vcolor._formats.read import read_file
from vcolor.generators import gnp

WEIGHTS = {frozenset((1, 2)): 1.5, frozenset((2, 3)): -1, frozenset((1, 3)): 2}
SAMPLES = {"dimacs": DIMACS, "gset": GSET, "mtx": MATRIX_MARKET, "edgelist": EDGE_LIST}
BANNER = "%%MatrixMarket matrix coordinate integer general\n"


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("formats")


def binary_dimacs(graph):
    preamble = f"c binary\np edge {graph.n_vertices} {graph.n_edges}\n".encode()
    rows = [np.packbits(row[: i + 1]).tobytes() for i, row in enumerate(graph.adjacency.toarray())]
    return b"%d\n" % len(preamble) + preamble + b"".join(rows)


@pytest.mark.parametrize("way", SAVED_AS | SAVED_AS_TABLE)
@pytest.mark.parametrize("format", SAMPLES)
def test_untidy_text(folder, format, way):
    path = save(folder, (SAVED_AS | SAVED_AS_TABLE)[way](SAMPLES[format]))
    for graph in read_graph(path), read_graph(str(path), format):
        assert graph.labels == range(1, 4 if format == "edgelist" else 5)
        assert weighted_edges(graph) == (
            dict.fromkeys(WEIGHTS, 1) if format == "dimacs" else WEIGHTS
        )


@given(st.integers(0, 20), st.floats(0, 1), st.sampled_from(["a.col", "a.col.gz", "a"]))
def test_what_is_written_reads_back(folder, n, p, name):
    graph = gnp(n, p, rng=n)
    write_dimacs(graph, folder / name)
    assert (folder / name).read_bytes().startswith(b"\x1f\x8b") == name.endswith(".gz")
    for path in folder / name, save(folder, binary_dimacs(graph)):
        assert np.array_equal(read_graph(path).adjacency.toarray(), graph.adjacency.toarray())


def test_a_binary_preamble_may_count_one_byte_too_many(folder):
    graph = gnp(12, 0.5, rng=0)
    length, _, rest = binary_dimacs(graph).partition(b"\n")
    assert edges(read_graph(save(folder, b"%d\n" % (int(length) + 1) + rest))) == edges(
        read_graph(save(folder, binary_dimacs(graph)))
    )
    with pytest.raises(ValueError, match="truncated"):
        read_graph(save(folder, binary_dimacs(graph)[:-1]))


@pytest.mark.parametrize("form", [np.array, sparse.coo_array])
@pytest.mark.parametrize("dtype", [int, float, complex])
@pytest.mark.parametrize("mirror", [0, 1, -1])
def test_matrix_market_as_scipy_writes_it(folder, form, dtype, mirror):
    matrix = np.random.default_rng(0).choice([0, 0, 0, 7, 120], (6, 6)).astype(dtype)
    matrix = form(matrix + mirror * matrix.T)
    io.mmwrite(folder / "a.mtx", matrix)
    assert (read_graph(folder / "a.mtx").adjacency != Graph(matrix).adjacency).nnz == 0


@pytest.mark.filterwarnings("ignore::UserWarning")
@settings(max_examples=500)
@given(
    st.sampled_from(
        [sample.encode() for sample in (*SAMPLES.values(), SCENARIO, 'a,b\n"b",c\nc,a\n')]
        + [binary_dimacs(gnp(12, 0.5, rng=0)), SAVED_AS["gzip"](DIMACS)]
    ),
    st.lists(
        st.tuples(
            st.integers(0, 1000),
            st.sampled_from([0, 1, 1, 5, 1000]),
            st.binary(max_size=2) | st.text('019 \n.,;-e"{}#', max_size=3).map(str.encode),
        ),
        max_size=3,
    ),
)
def test_damage_gives_a_graph_or_a_value_error(folder, content, edits):
    for position, length, inserted in edits:
        position %= len(content) + 1
        content = content[:position] + inserted + content[position + length :]
    with contextlib.suppress(ValueError):
        read_file(save(folder, content))


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("", "line 1: the file is empty"),
        ("p edge 3 3\ne 1 2\n", "line 2: .*1 of the 3 edges.*truncated"),
        ("p edge 3 2\ne 1 2\ne 2", "line 3: expected 2 numbers"),
        ("p edge 3 2\ne 1 2\ne", "line 3: expected 'e VERTEX"),
        ("p edge 3 2\nc\n\ne 1 2\ne 2 4\n", "line 5: vertex 4 is out of range"),
        ("p edge 3 1\ne 0 1\n", "line 2: vertex 0"),
        ("p edge 3 1\ne 1.5 1\n", "line 2: vertex 1.5"),
        ("p edge 3 1\ne 1 18446744073709551618\n", "line 2: vertex"),
        ("p edge 3 1\ne 1 x\n", "line 2: expected a number, not 'x'"),
        ("p edge 3 2\ne 1 2\ne 2 3 4\n", "line 3: expected 2 numbers"),
        ("p edge 3 1\n1 2\n", "line 2: expected 'e VERTEX"),
        ("p edge 3 0\np edge 3 0\n", "line 2"),
        ("p edge 3 0\nf 4 1\n", "line 2: vertex 4"),
        ("p edge 3 0\nf 1 0\n", "line 2: colors are numbered from 1"),
        ("p edge 3 0\nn 1 x\n", "line 2: expected a number"),
        ("p edge -3 0\n", "line 1: expected a whole number"),
        ("p cnf 3 0\n", "line 1: expected the header"),
        ("c no header\ne 1 2\n", "line 2: expected the header"),
        ("p band 3 1\ne 1 2 -1\n", "line 2: a separation"),
        ("p edge 1000000000000 0\n", "line 1: .*1,000,000,000,000 vertices.*limit is 100,000,000"),
        ("p edge 9 1000000000000\n", "line 1: .*edges.*limit"),
        (b"15\np edge 90000 1\n\0", "line 2: .*truncated"),
        (b"11\np edge 1 1\n\x01", "passes the diagonal"),
        ("3 2\n1 2 1\n", "line 2: .*truncated"),
        ("3 1\n1 2 1\n2 3 1\n", "line 3: the header promises 1"),
        ("3 1\n1 4 1\n", "line 2: vertex 4"),
        ("1000000000000 1\n1 2 1\n", "line 1: .*limit"),
        ("4 2\n1 2\n2 3\n", "line 1: .*format='edgelist' or format='gset'"),
        ("%%MatrixMarket vector\n", "line 1: expected a banner"),
        (BANNER, "line 1: expected the sizes"),
        (BANNER + "2 3 0\n", "line 2: .*square.*column_graph"),
        (BANNER + "2 2 2\n1 2 1\n", "line 3: .*truncated"),
        (BANNER + "%\n2 2 1\n1 3 1\n", "line 4: vertex 3"),
        (BANNER + "2 2 1\n1 2 1 1\n", "line 3: expected 3 numbers"),
        (BANNER + "2 2 1\n1 1.5 1\n", "line 3: vertex 1.5"),
        (BANNER + "2 2 1000000000000\n", "line 2: .*limit"),
        ("%%MatrixMarket matrix array real general\n1000000 1000000\n", "line 2: .*limit"),
        (b"p edge 2 1\ne 1 2\0\n", "line 2: a zero byte"),
        (gzip.compress(DIMACS.encode(), mtime=0)[:-9], "gzip data is damaged or truncated"),
        (b"PK\x03\x04\x14\0", "save a workbook as CSV"),
        (SCENARIO, "read_cost259"),
    ],
)
def test_broken_files(folder, content, message):
    with pytest.raises(ValueError, match=f"graph.txt: .*{message}"):
        read_graph(save(folder, content))


def test_lines_are_counted_across_blocks(folder, monkeypatch):
    monkeypatch.setattr(text, "_BLOCK_SIZE", 16)
    for fault in "e 1 x", "e 1 9", "e 1 2 3":
        with pytest.raises(ValueError, match="line 62:"):
            read_graph(save(folder, "p edge 2 31\n" + "e 1 2\nc\n" * 30 + fault))


def test_endless_gzip(folder):
    with pytest.raises(ValueError, match=r"unpacking.*limit is 67,108,864"):
        read_graph(save(folder, gzip.compress(b"\n" * 2**22) * 100))


@pytest.mark.parametrize("name", ["format", "header", "decimal", "encoding"])
def test_bad_arguments(folder, name):
    with pytest.raises(ValueError, match=f"{name}.*'nonsense'"):
        read_graph(save(folder, GSET), **{name: "nonsense"})


def test_sizes_or_edge(folder):
    path = save(folder, "4 2\n1 2\n2 3\n")
    assert edges(read_graph(path, "gset")) == as_edges([(1, 2), (2, 3)])
    assert edges(read_graph(path, "edgelist")) == as_edges([(4, 2), (1, 2), (2, 3)])


def test_repeated_edges_and_loops(folder):
    with pytest.warns(UserWarning, match="2 self-loops") as caught:
        graph = read_graph(save(folder, "p edges 3 4\ne 1 2\ne 2 1\ne 3 3\ne 2 2\n"))
    assert (graph.n_vertices, graph.n_edges, len(caught)) == (3, 1, 1)
    with pytest.warns(UserWarning, match="promises 1 edges"):
        assert read_graph(save(folder, "p col 3 1\ne 1 2\ne 2 3\n")).n_edges == 2


def test_color_lists(folder):
    path = save(folder, DIMACS)
    assert read_allowed(path).tolist() == [[1, 1, 1], [1, 0, 1], [1, 1, 1], [1, 1, 1]]
    assert read_allowed(path, 2)[1].tolist() == [1, 0]
    assert read_allowed(path, 4)[1].tolist() == [1, 0, 1, 0]
    with pytest.raises(ValueError, match="limit"):
        read_allowed(path, 10**12)
    with pytest.raises(ValueError, match="lists no colors"):
        read_allowed(save(folder, "p edge 1 0\n"))


def test_band_files_are_never_plain_coloring(folder):
    path = save(folder, "p band 2 1\ne 1 2 3\n")
    for format in None, "dimacs":
        with pytest.raises(ValueError, match=r"vcolor command.*FrequencyProblem"):
            read_graph(path, format)
    assert read_file(path).is_band
    assert read_graph(path, "band")._weights().tolist() == [3, 3]
    with pytest.raises(ValueError, match="p band"):
        read_graph(save(folder, DIMACS), "band")


@pytest.mark.filterwarnings("ignore:dropped")
def test_published_files(data):
    with open(data / "best_known.csv") as file:
        known = {row[0]: row[2:4] for row in csv.reader(file)}
    for path in (data / "dimacs").iterdir():
        graph = read_file(path).graph
        sizes = [str(graph.n_vertices), str(graph.n_edges)]
        assert known.get(path.name.partition(".col")[0], sizes) == sizes
    for path in (data / "dimacs").glob("*.b"):
        if path.with_suffix("").exists():
            assert edges(read_graph(path)) == edges(read_graph(path.with_suffix("")))
    assert read_graph(data / "dimacs/2-Insertions_3.col.b").n_edges == 72
    assert read_allowed(data / "dimacs/qwhdec.order18.holes120.1.col").all(axis=1).sum() == 120
    assert read_graph(data / "gset/G11")._weights().sum() == 2 * 34
