import csv
import dataclasses
import errno
import io
import itertools
import json
import os
import subprocess
import sys
from importlib import metadata
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pytest
from format_samples import SCENARIO
from scipy import sparse
from scipy.io import mmwrite

import vcolor
from vcolor._cli import coloring_jobs, jobs, main, outputs
from vcolor._frequencies import smallest_span
from vcolor._scheduler import Budget

FILES = {
    "triangle.col": "p edge 4 3\ne 1 2\ne 2 3\ne 1 3\n",
    "lists.col": "p edge 3 2\ne 1 2\ne 2 3\nf 1 3\nf 2 2 3\nf 3 1 2\n",
    "band.col": "p band 3 3\ne 1 2 3\ne 2 3 2\ne 1 3 4\n",
    "town.scen": SCENARIO,
    "weights.csv": "source,target,weight\nSão Paulo,=1+1,3\n=1+1,007,0.5\n007,São Paulo,2\n",
    "header.csv": "Lima,Quito\nOslo,Bergen\nBergen,Rome\n",
    "ids.csv": "id,who,whom\n1,7,8\n2,8,9\n",
    "sizes.txt": "3 2\n1 2\n1 3\n",
    "commas.txt": "1\t2\t1,250\n",
    "gap.tsv": "1\t2\t\n2\t3\t2\n1\t3\t4\n",
    "pair.col.b": "11\np edge 2 0\n\0\0",
    "wide.mtx": "%%MatrixMarket matrix coordinate real general\n2 4 4\n"
    "1 1 0\n1 3 2\n2 3 1\n2 4 1\n",
    "arrow.mtx": "%%MatrixMarket matrix coordinate pattern symmetric\n4 4 3\n2 1\n3 1\n4 1\n",
    "beyond.mtx": "%%MatrixMarket matrix coordinate pattern general\n2 4 2\n1 4\n3 1\n",
    "broken.col": "p edge 2 1\ne 1 5\n",
}


class Outcome(NamedTuple):
    status: int
    out: str
    err: str

    @property
    def json(self):
        return json.loads(self.out, parse_constant=lambda name: pytest.fail(f"{name} is not JSON"))

    @property
    def facts(self):
        lines = (line.split(":", 1) for line in self.out.splitlines()[1:])
        return {key.strip(): fact.strip() for key, fact in lines}


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    """Run a command line, seeded, in a folder that holds FILES and queen.col."""
    monkeypatch.chdir(tmp_path)
    for name, text in FILES.items():
        Path(name).write_bytes(text.encode())
    vcolor.write_dimacs(vcolor.generators.queen(6), "queen.col")
    return lambda line: Outcome(main(["--seed", "0", *line.split()]), *capsys.readouterr())


def rows(path):
    return list(csv.reader(Path(path).read_text(encoding="utf-8-sig").splitlines()))


def raising(error):
    def call(*_, **__):
        raise error

    return call


def write_band(n, seed):
    separations = np.triu(np.random.default_rng(seed).integers(0, 5, (n, n)), 1)
    lines = [f"e {u + 1} {v + 1} {separations[u, v]}" for u, v in np.argwhere(separations)]
    Path("random.col").write_text("\n".join([f"p band {n} {len(lines)}", *lines]))
    return separations + separations.T


def keeps_apart(channels, separations):
    return (abs(np.subtract.outer(channels, channels)) >= separations).all()


def test_summary(run):
    outcome = run("triangle.col")
    assert (outcome.status, outcome.err) == (0, "")
    assert outcome.facts["graph"] == "4 vertices, 3 edges"
    assert outcome.facts["colors"] == "3 (optimal)"


@pytest.mark.parametrize("method", ["auto", "gpb", "hca", "kick_start"])
def test_json_and_csv_hold_what_the_library_gives(run, method):
    fields = run(f"queen.col --method {method} --json -o out.csv").json
    result = vcolor.color(vcolor.generators.queen(6), method=method, rng=0)
    names = {field.name for field in dataclasses.fields(result)}
    assert set(fields) == names - {"population", "_labels"} | {"labels"}
    assert (fields["colors"], fields["moves"]) == (result.colors.tolist(), result.moves)
    assert fields["labels"] == list(range(1, 37))
    assert fields["history"]["diversity"][0] is None
    expected = [[str(vertex), str(color)] for vertex, color in enumerate(result.colors, 1)]
    assert rows("out.csv") == [["vertex", "color"], *expected]


@pytest.mark.parametrize(
    ("line", "status", "key", "fact"),
    [
        ("triangle.col -k 3", 0, "conflicts", "0"),
        ("triangle.col -k 2", 1, "conflicts", "1 (optimal)"),
        ("triangle.col --capacity 1", 0, "colors", "4 (optimal)"),
        ("weights.csv -k 2 --weighted", 0, "cost", "0.5 (optimal)"),
        ("weights.csv -k 2 --weighted", 0, "cut", "5"),
        ("lists.col", 0, "colors", "3 of 3"),
        ("band.col", 0, "span", "6 channels (optimal)"),
        ("band.col -k 6", 0, "violations", "0"),
        ("band.col -k 5", 1, "violations", "1"),
        ("header.csv --header", 0, "graph", "3 vertices, 2 edges"),
        ("header.csv --no-header", 0, "graph", "5 vertices, 3 edges"),
        ("header.csv --header", 0, "read as", "edges from line 2, between 'Lima' and 'Quito'"),
        ("queen.col", 0, "read as", "DIMACS"),
        ("ids.csv --columns who,whom", 0, "graph", "3 vertices, 2 edges"),
        ("ids.csv --columns 1,2", 0, "graph", "3 vertices, 2 edges"),
        ("sizes.txt --format gset", 0, "graph", "3 vertices, 2 edges"),
        ("commas.txt --decimal , -k 1 --weighted", 0, "cost", "1.25 (optimal)"),
        ("commas.txt --decimal . -k 1 --weighted", 0, "cost", "1,250 (optimal)"),
        ("--demo --time-limit 0", 0, "graph", "200 vertices, 9,958 edges"),
    ],
)
def test_status_and_facts(run, line, status, key, fact):
    outcome = run(line)
    assert (outcome.status, outcome.facts[key], outcome.err) == (status, fact, "")


def test_equitable(run):
    Path("star.txt").write_text("a b\na c\na d\na e\n")
    assert sorted(np.bincount(run("star.txt --equitable --json").json["colors"])) == [1, 2, 2]


@pytest.mark.parametrize(("line", "seconds"), [("--demo", 2), ("queen.col --time-limit 7", 7)])
def test_search_flags_reach_the_solver(run, monkeypatch, line, seconds):
    seen = {}
    monkeypatch.setattr(
        coloring_jobs, "color", lambda _, **given: seen.update(given) or vcolor.color([[0]])
    )
    run(f"{line} --workers -1")
    assert (seen["time_limit"], seen["workers"], seen["progress"]) == (seconds, -1, False)


@pytest.mark.parametrize("k", ["", "-k 5"])
def test_color_lists_are_kept(run, k):
    assert run(f"lists.col {k} --json").json["colors"] == [2, 1, 0]


@pytest.mark.parametrize("header", ["p edge 0 0", "p band 0 0", "p band 2 0"])
def test_files_without_edges(run, header):
    Path("empty.col").write_text(header)
    fields = run("empty.col --json").json
    assert fields["colors"] == [0] * int(header.split()[2])
    assert fields["optimal"]


def test_labels_are_written_as_typed(run):
    assert run("weights.csv --json -o out.csv").json["labels"] == ["São Paulo", "=1+1", "007"]
    assert [row[0] for row in rows("out.csv")[1:]] == ["São Paulo", "'=1+1", "007"]


def test_scenario_is_written_by_cell_and_carrier(run):
    Path("wide.scen").write_text(SCENARIO.replace("(10, 16)", "(10, 19)"), encoding="utf-8")
    outcome = run("wide.scen -o plan.csv")
    header, *plan = rows("plan.csv")
    problem = vcolor.read_cost259("wide.scen")
    interference, violations = problem.evaluate([int(row[2]) for row in plan])
    assert header == ["cell", "carrier", "channel"]
    assert [(int(cell), int(number)) for cell, number, _ in plan] == list(problem.labels)
    assert (outcome.status, outcome.facts["violations"], violations) == (0, "0", 0)
    assert float(outcome.facts["interference"].split()[0]) == interference


def test_scenario_with_violations_exits_1(run):
    Path("tight.scen").write_text(SCENARIO.replace("(10, 16)", "(11, 13)"), encoding="utf-8")
    outcome = run("tight.scen --json")
    assert outcome.status == 1
    assert outcome.json["violations"] > 0
    assert outcome.json["labels"][:3] == [[7, 0], [7, 1], [3, 0]]


@pytest.mark.parametrize("seed", range(4))
def test_smallest_span_is_that_of_brute_force(run, seed):
    separations = write_band(6, seed)

    def span_in(order):
        channels = {}
        for v in order:
            channels[v] = max((c + separations[u, v] for u, c in channels.items()), default=0)
        return max(channels.values()) + 1

    fields = run("random.col --json").json
    assert keeps_apart(fields["channels"], separations)
    assert fields["colors"] == fields["channels"]
    assert fields["span"] == max(fields["colors"]) + 1
    assert fields["span"] == min(map(span_in, itertools.permutations(range(6))))


def test_span_search_is_valid_from_the_start_and_then_narrows(run):
    separations = write_band(20, 0)
    start, end = run("random.col --time-limit 0 --json").json, run("random.col --json").json
    assert keeps_apart(start["channels"], separations)
    assert keeps_apart(end["channels"], separations)
    assert end["span"] < start["span"]
    assert end["history"]["moves"] == sorted(end["history"]["moves"])


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("", "either a FILE or --demo"),
        ("queen.col --demo", "either a FILE or --demo"),
        ("queen.col --time 1", "unrecognized arguments"),
        ("queen.col -k 0", "-k: expected a whole number of 1 or more"),
        ("queen.col --time-limit nan", "--time-limit: expected a number of 0 or more"),
        ("queen.col --workers 0", "--workers: expected"),
        ("queen.col --method best", "--method: invalid choice"),
        ("missing.col", "missing.col: No such file"),
        ("broken.col", "broken.col: line 2"),
        ("queen.col -k 2 --capacity 3", "too little total capacity"),
        ("lists.col -k 2", "vertex 1 has no allowed color"),
        ("band.col -k 1000000000000", "the limit is"),
        ("queen.col --weighted", "--weighted does not apply"),
        ("band.col --equitable", "--equitable does not apply"),
        ("band.col -k 9 --weighted", "--weighted does not apply"),
        ("town.scen -k 3", "-k does not apply"),
        ("town.scen --capacity 3", "--capacity does not apply"),
        ("--demo --no-header", "--no-header does not apply"),
        ("queen.col --header", "--header or --no-header applies only to tables"),
        ("town.scen --decimal ,", "--decimal applies only to edge lists"),
        ("pair.col.b --encoding utf-8", "--encoding applies only to text files"),
        ("gap.tsv", "the file was taken as a line of counts"),
        ("ids.csv", "pass --columns who,whom or --columns id,who,whom"),
        ("ids.csv --columns who", "expected two or more different columns"),
        ("header.csv", "pass --header or --no-header"),
        ("sizes.txt", "pass --format edgelist or --format gset"),
        ("commas.txt", "pass --decimal , or --decimal ."),
        ("weights.csv --encoding ascii", "another --encoding"),
        ("queen.col --format band", "--format band needs"),
    ],
)
def test_bad_input_is_one_line(run, line, message):
    status, out, err = run(line)
    assert (status, out, err.count("\n")) == (2, "", 1)
    assert err.startswith("vcolor: error: ")
    assert message in err


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        ("-o queen.col", "it is the input file"),
        ("-o nowhere/out.csv", "cannot write nowhere/out.csv"),
        ("--plot nowhere/out.png", "cannot write nowhere/out.png"),
        ("--plot out.doc", "ending in .png"),
        ("-o out.png --plot ./out.png", "both name"),
        ("--plot out.png", "pip install matplotlib"),
    ],
)
def test_outputs_are_checked_before_the_search(run, monkeypatch, flags, message):
    monkeypatch.setattr(coloring_jobs, "color", raising(AssertionError("the search began")))
    monkeypatch.setitem(sys.modules, "matplotlib", None)
    outcome = run(f"queen.col {flags}")
    assert outcome.status == 2
    assert message in outcome.err


@pytest.mark.parametrize(
    "damage",
    [lambda b: b.replace(b"\n", b"\r\n"), lambda b: b"\xef\xbb\xbf" + b, lambda b: b[:20]],
)
def test_a_damaged_binary_file_is_called_so(run, damage):
    preamble = b"c\n" * 8 + b"p edge 2 1\n"
    whole = b"%d\n%s\0\x80" % (len(preamble), preamble)
    Path("whole.col.b").write_bytes(whole)
    Path("damaged.col.b").write_bytes(damage(whole))
    assert run("whole.col.b").facts["graph"] == "2 vertices, 1 edge"
    assert "binary DIMACS file is truncated, or was saved" in run("damaged.col.b").err


def test_the_files_own_words_are_not_taken_for_arguments(run):
    Path("odd.col").write_text("p edge 2 1\nencoding= 1 2\n")
    assert "'encoding= 1 2'" in run("odd.col").err


def test_the_library_names_arguments_again_after_the_command(run):
    assert run("header.csv").status == 2
    with pytest.raises(ValueError, match="pass header=True or header=False"):
        vcolor.read_graph("header.csv")


def test_advice_for_python_alone_is_left_out(run):
    Path("twice.txt").write_text("a b 1\nb a 2\n")
    assert run("twice.txt -k 1 --weighted").err.endswith("give each pair one weight\n")


@pytest.mark.parametrize("options", ["--method gpb", "--method hca", "--workers 2"])
def test_span_search_takes_the_search_flags(run, options):
    separations = write_band(10, 1)
    start, end = run("random.col --time-limit 0 --json"), run(f"random.col {options} --json")
    assert keeps_apart(end.json["channels"], separations)
    assert end.json["span"] < start.json["span"]
    assert end.json["history"]["k"][0] == start.json["span"]
    assert end.json["history"]["k"][-1] == end.json["span"] - 1


def test_a_span_too_wide_to_search_keeps_its_greedy_plan(run, monkeypatch):
    separations = write_band(60, 0)
    monkeypatch.setattr("vcolor._graph.limits.MAX_WORK_BYTES", 2**20)
    Path("random.col").write_text(Path("random.col").read_text().replace("band 60", "band 900"))
    fields = run("random.col --json").json
    assert keeps_apart(fields["channels"][:60], separations)
    assert (fields["moves"], fields["message"].endswith("would not fit in memory")) == (0, True)


def test_a_clique_proves_a_span_even_with_no_time(run):
    Path("even.col").write_text("p band 3 3\ne 1 2 3\ne 2 3 3\ne 1 3 3\n")
    assert run("even.col --time-limit 0").facts["span"] == "7 channels (optimal)"


def test_lack_of_memory_is_one_line(run, monkeypatch):
    monkeypatch.setattr(coloring_jobs, "color", raising(MemoryError()))
    assert run("queen.col") == (2, "", "vcolor: error: out of memory\n")


def test_a_full_disk_still_lets_the_answer_be_printed(run, monkeypatch):
    monkeypatch.setattr(outputs, "write_rows", raising(OSError(errno.ENOSPC, "No space", "a.csv")))
    outcome = run("triangle.col --json -o a.csv")
    assert (outcome.status, outcome.err) == (2, "vcolor: error: a.csv: No space\n")
    assert outcome.json["proper"]


def test_warnings_are_one_line_each_and_name_the_flag(run):
    Path("cities.csv").write_bytes("from,to\nЛиф,Ёж\nЁж,Ёж\n".encode("cp1251"))
    lines = run("cities.csv").err.splitlines()
    assert [line.startswith("vcolor: warning: ") for line in lines] == [True, True]
    assert lines[-1].endswith("pass --encoding")
    assert run("cities.csv --encoding cp1251 --json").json["labels"] == ["Лиф", "Ёж"]


@pytest.mark.parametrize("line", ["queen.col", "queen.col -k 6", "town.scen", "random.col"])
def test_ctrl_c_writes_the_best_so_far(run, monkeypatch, line):
    separations = write_band(20, 0)
    monkeypatch.setattr(Budget, "grant", raising(KeyboardInterrupt()))
    outcome = run(f"{line} --json -o out.csv")
    values = outcome.json.get("colors") or outcome.json["channels"]
    assert (outcome.status, outcome.json["message"]) == (130, "interrupted")
    assert [int(row[-1]) for row in rows("out.csv")[1:]] == values
    assert line != "random.col" or keeps_apart(values, separations)


@pytest.mark.parametrize(
    ("module", "name"), [(jobs, "read_file"), (smallest_span, "first_fit_channels")]
)
def test_ctrl_c_before_any_answer(run, monkeypatch, module, name):
    monkeypatch.setattr(module, name, raising(KeyboardInterrupt()))
    outcome = run("band.col -o out.csv")
    assert (outcome.status, outcome.out, os.path.exists("out.csv")) == (130, "", False)


@pytest.mark.parametrize(("name", "unit"), [("queen.col", "colors"), ("random.col", "channels")])
def test_progress_shows_on_a_terminal(run, monkeypatch, name, unit):
    write_band(20, 0)
    monkeypatch.setattr(sys.stderr, "isatty", lambda: True)
    outcome = run(f"{name} --json")
    assert f"best: {max(outcome.json['colors']) + 1} {unit}" in outcome.err


def test_an_ascii_terminal_gets_escapes(run, monkeypatch):
    os.rename("triangle.col", "três.col")
    terminal = io.TextIOWrapper(io.BytesIO(), "ascii")
    monkeypatch.setattr(sys, "stdout", terminal)
    assert run("três.col").status == 0
    assert terminal.buffer.getvalue().startswith(rb"tr\xeas.col")


def test_a_closed_pipe_changes_neither_status_nor_file(run):
    reader, writer = os.pipe()
    os.close(reader)
    command = [sys.executable, "-m", "vcolor", "triangle.col", "-k", "2", "-o", "out.csv"]
    done = subprocess.run(command, stdout=writer, stderr=subprocess.PIPE)
    os.close(writer)
    assert (done.returncode, done.stderr, len(rows("out.csv"))) == (1, b"", 5)


@pytest.mark.parametrize(
    ("name", "picture", "start"),
    [("weights.csv", "out.png", b"\x89PNG"), ("band.col", "out.SVG", b"<?xml")],
)
def test_plot(run, name, picture, start):
    assert run(f"{name} --plot {picture}").status == 0
    assert Path(picture).read_bytes().startswith(start)


def test_version(capsys):
    with pytest.raises(SystemExit, match="0"):
        main(["--version"])
    assert capsys.readouterr().out == f"vcolor {metadata.version('vcolor')}\n"


def test_a_jacobian_of_any_shape(run):
    outcome = run("wide.mtx --jacobian -o out.csv")
    assert outcome.status == 0
    assert (outcome.facts["Jacobian"], outcome.facts["colors"]) == (
        "2 x 4, 4 entries",
        "2 (optimal)",
    )
    header, *rows = csv.reader(Path("out.csv").read_text().splitlines())
    colors = dict(rows)
    assert header == ["column", "color"] and list(colors) == ["1", "2", "3", "4"]
    assert colors["1"] == colors["4"] != colors["3"]  # A stored zero counts.


def test_a_symmetric_file_as_a_jacobian_and_as_a_hessian(run):
    assert run("arrow.mtx --jacobian --json").json["n_colors"] == 3
    answer = run("arrow.mtx --hessian --json --plot out.png").json
    assert (answer["n_colors"], answer["optimal"], answer["labels"]) == (2, True, [1, 2, 3, 4])
    assert Path("out.png").exists()


def test_a_hessian_by_substitution(run):
    mmwrite("wide_band.mtx", sparse.coo_array(np.tri(30, k=3) * np.tri(30, k=3).T))
    outcome = run("wide_band.mtx --hessian --recovery substitution -o out.csv --plot out.png")
    assert outcome.facts["colors"] == "4 (optimal), by substitution"
    assert run("wide_band.mtx --hessian --recovery direct --json").json["n_colors"] == 7


def test_a_jacobian_by_rows(run):
    assert run("wide.mtx --jacobian --by rows -o out.csv").facts["colors"] == "2 (optimal), by rows"
    assert Path("out.csv").read_text() in ("row,color\n1,0\n2,1\n", "row,color\n1,1\n2,0\n")


def test_a_jacobian_from_both_sides(run):
    cross = np.zeros((4, 5))
    cross[1] = cross[:, 2] = 1
    mmwrite("cross.mtx", sparse.coo_array(cross))
    outcome = run("cross.mtx --jacobian --by both -o out.csv --plot out.png")
    assert outcome.facts["colors"] == "2 (optimal), 1 for columns and 1 for rows"
    assert Path("out.csv").read_text() == "side,number,color\ncolumn,3,0\nrow,2,1\n"
    answer = run("cross.mtx --jacobian --by both --json").json
    assert (answer["labels"], answer["colors"]) == ([["column", 3], ["row", 2]], [0, 1])
    mmwrite("blank.mtx", sparse.coo_array((2, 3)))
    assert run("blank.mtx --jacobian --by both --json --plot out.png").json["n_colors"] == 0


def test_one_side_that_is_too_large_points_to_both(run):
    sparse.save_npz("long.npz", sparse.csr_array(np.ones((1, 100_000))))
    assert "so try --by both" in run("long.npz --jacobian").err


def test_a_dense_file_and_an_archive_as_jacobians(run):
    matrix = np.array([[1, 0, 2], [0, 3, 4]])
    mmwrite("dense.mtx", matrix)
    sparse.save_npz("stored.npz", sparse.csr_array(matrix))
    for name, first in [("dense.mtx", 1), ("stored.npz", 0)]:
        answer = run(f"{name} --jacobian --json").json
        assert answer["colors"][0] == answer["colors"][1] != answer["colors"][2]
        assert answer["labels"][0] == first


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("wide.mtx", "use --jacobian"),
        ("wide.mtx --hessian", "must be square"),
        ("beyond.mtx --jacobian", "line 4: row 3 is out of range: the rows are 1 to 2"),
        ("arrow.mtx --jacobian --hessian", "either"),
        ("arrow.mtx --hessian -k 2", "-k does not apply"),
        ("arrow.mtx --jacobian --header", "--header does not apply"),
        ("arrow.mtx --hessian --by both", "--by does not apply: it is for --jacobian"),
        ("arrow.mtx --recovery substitution", "it is for --hessian"),
        ("arrow.mtx --jacobian --by sides", "invalid choice"),
        ("triangle.col --jacobian", "Matrix Market"),
        ("--demo --hessian", "--hessian does not apply"),
    ],
)
def test_bad_derivatives(run, line, cause):
    outcome = run(line)
    assert outcome.status == 2 and cause in outcome.err
