"""From a registrar's file to a timetable and a re-plan, by the command."""

import json
from pathlib import Path

import pytest

from vcolor._cli import main, picture
from vcolor._formats.coloring_file import read_coloring
from vcolor._formats.output import write_rows

TERM = "student,exam\nAnn,Art\nAnn,Law\nBob,Law\nBob,Math\nCy,Law\nCy,Art\nCy,Art\n"


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    Path("term.csv").write_text(TERM)
    Path("old.csv").write_text("vertex,color\nArt,0\nLaw,0\nMath,1\n")
    return lambda line: (main(["--seed", "0", *line.split()]), *capsys.readouterr())


def facts(out):
    return {
        key.strip(): fact.strip()
        for key, fact in (line.split(":", 1) for line in out.splitlines()[1:])
    }


def test_the_fewest_periods(run):
    status, out, _ = run("term.csv --enrollments")
    assert (status, facts(out)["periods"]) == (0, "2 (optimal)")
    assert facts(out)["enrollments"] == "3 exams, 3 students"


def test_capacity_counts_seats(run):
    Path("term.csv").write_text(TERM + "Di,Math\n")
    _, out, _ = run("term.csv --enrollments --capacity 3")
    assert (facts(out)["periods"], facts(out)["seats"]) == (
        "3 (optimal)",
        "3 of 3 in the fullest period",
    )


def test_the_summary_and_the_json_give_each_term(run):
    line = "term.csv --enrollments -k 3 --proximity 4,1 --keep old.csv --move-cost 10"
    status, out, _ = run(line)
    assert (status, facts(out)["cost"], facts(out)["keep"][:16]) == (
        0,
        "16 (optimal)",
        "10, for 1 move: ",
    )
    assert facts(out)["proximity"] == "6, or 2 for each student"
    answer = json.loads(run(f"{line} --json")[1])
    assert (answer["terms"], answer["sizes"]) == ({"proximity": 6, "keep": 10}, [2, 3, 1])
    assert answer["labels"] == ["Art", "Law", "Math"]
    assert answer["colors"] in ([0, 2, 1], [2, 0, 1])


def test_its_own_output_is_kept_as_it_is(run):
    run("term.csv --enrollments -k 5 --proximity 4,1 -o plan.csv")
    status, out, err = run("term.csv --enrollments --keep plan.csv -o again.csv")
    assert (status, facts(out)["keep"], err) == (0, "0, for 0 moves", "")
    assert Path("again.csv").read_text() == Path("plan.csv").read_text()


def test_an_outdated_plan_gives_warnings(run):
    Path("old.csv").write_text("exam;period\nLatin;0\nArt;7\nLaw;0\n")
    status, out, err = run("term.csv --enrollments -k 2 --keep old.csv")
    assert (status, facts(out)["cost"]) == (0, "1 (optimal)")
    assert "--keep has 1 label that the graph lacks, now dropped: 'Latin'" in err
    assert "must move: 'Art'" in err


@pytest.mark.parametrize(
    "labels",
    [["=1+1", "'=2", "#1", "Law, Ethics", "-5", "São", "vertex", "a # b"], ["0042", "007"], [1, 2]],
)
def test_any_label_comes_back_from_the_output(tmp_path, labels):
    colors = {label: at for at, label in enumerate(labels)}
    write_rows(tmp_path / "plan.csv", ["vertex", "color"], colors.items())
    assert read_coloring(tmp_path / "plan.csv", labels) == colors


@pytest.mark.parametrize(
    "text",
    [
        "vertex,students,color\nArt,9,0\nLaw,9,1\nMath,9,",
        ",vertex,color\n0,Art,0\n1,Law,1\n2,Math,-1",
    ],
)
def test_an_edited_plan_is_read_by_its_names(tmp_path, text):
    (tmp_path / "plan.csv").write_text(text)
    colors = read_coloring(tmp_path / "plan.csv", ["Art", "Law", "Math"])
    assert colors == {"Art": 0, "Law": 1, "Math": -1}


def test_a_spreadsheet_may_drop_leading_zeros(tmp_path):
    (tmp_path / "plan.csv").write_text("color;vertex\n3;42\n1.0;7\n")
    assert read_coloring(tmp_path / "plan.csv", ["0042", "007"]) == {"0042": 3, "007": 1}


def test_the_picture_shows_the_load_of_each_period(run, monkeypatch):
    from matplotlib.figure import Figure

    saved = []
    monkeypatch.setattr(Figure, "savefig", lambda figure, *_, **__: saved.append(figure))
    monkeypatch.setattr(picture, "_MOST_VERTICES_DRAWN", 0)
    assert run("term.csv --enrollments --capacity 4 --plot plan.png")[0] == 0
    (loads,) = (ax for ax in saved[0].axes if ax.get_title() == "Students per period")
    assert [bar.get_height() for bar in loads.patches] == [3, 3]
    assert list(loads.lines[0].get_ydata()) == [4, 4]


@pytest.mark.parametrize(
    ("flags", "old", "message"),
    [
        ("--proximity 4,1", "", "--proximity needs -k, the number of periods"),
        ("-k 3 --proximity 4,x", "", "expected finite numbers between commas"),
        ("-k 3 --proximity inf", "", "expected finite numbers between commas"),
        ("-k 3 --proximity 1 --weighted", "", "--weighted does not apply"),
        ("-k 3 --move-cost 2", "", "--move-cost does not apply"),
        ("-k 1 --proximity 1", "", "proved that there is no proper coloring with 1 color;"),
        ("--capacity 2", "", "'Law' has size 3, which is more than the capacity of 2"),
        ("--format mtx", "", "format must be one of"),
        ("--jacobian", "", "--enrollments does not apply"),
        ("--keep old.csv -o old.csv", "Art,0", "it is the input file"),
        ("--keep old.csv", "vertex,color\nArt,0\nLaw,Monday", "old.csv: line 3: expected a vertex"),
        ("--keep old.csv", "Art,0\nArt,1", "line 2: 'Art' has two different colors"),
        ("--keep old.csv", "exam,seats,period\nArt,2,0", "name two of them 'vertex' and 'color'"),
        ("--keep old.csv", "vertex,color", "no row has a vertex and its color"),
        ("--keep old.csv", "Latin,0", "there is no vertex labeled 'Latin'"),
    ],
)
def test_bad_input_names_its_cause(run, flags, old, message):
    Path("old.csv").write_text(old)
    status, out, err = run(f"term.csv --enrollments {flags}")
    assert (status, out) == (2, "") and message in err
