"""Each layout of a registrar's file gives the same exams, or an error that names the cause."""

import csv
import io
from itertools import combinations

import numpy as np
import pandas as pd
import pytest
from coloring_reference import generators
from hypothesis import given

import vcolor

STUDENTS = {"Ann": ["Math", "Art", "Law"], "Bob": ["Art", "Bio", "Law"], "Cy": ["Math"]}


def read(tmp_path, text, name="term.csv", **options):
    path = tmp_path / name
    path.write_text(text.replace(" / ", "\n") + "\n", encoding="utf-8")
    return counts_of(*vcolor.read_enrollments(path, **options))


def counts_of(graph, sizes):
    shared, labels = graph.adjacency.toarray(), graph.labels
    pairs = {frozenset([labels[u], labels[v]]): shared[u, v] for u, v in np.argwhere(shared)}
    return dict(zip(labels, sizes.tolist(), strict=True)), pairs


def expected(lists, offered=()):
    sizes, pairs = dict.fromkeys(offered, 0), {}
    for exams in map(set, lists):
        for exam in exams:
            sizes[exam] = sizes.get(exam, 0) + 1
        for pair in map(frozenset, combinations(exams, 2)):
            pairs[pair] = pairs.get(pair, 0) + 1
    return sizes, pairs


PAIRS = " / ".join(f"{who},{exam}" for who, exams in STUDENTS.items() for exam in exams)


@pytest.mark.parametrize(
    "text",
    [
        "Math Art Law / Art Bio Law Art /  / Math",
        "Math,Art,Law / Art,Bio,Law / Math,,",
        "Exam 1;Exam 2;Exam 3 / Math;Art;Law / Art;Bio;Law / Math;-;-",
        "sep=; / Math;Art;Law / Art;Bio;Law / Math",
        'Exams / "Math, Art, Law" / "Art; Bio; Law" / Math',
        "Ann Lee: Math, Art, Law / Bob:Art,Bio,Law / Cy: Math",
        PAIRS,
        f"student,exam / {PAIRS} / Ann,Art",
        f"Spring term, 2026 /  / StudentID,CourseCode / {PAIRS} / StudentID,CourseCode",
        f"Teilnehmer,Course / {PAIRS} / Di,",
        "exam\tstudent / Math\t1 / Art\t1 / Law\t1 / Art\t2 / Bio\t2 / Law\t2 / Math\t3",
        "id,name,student_id,course_title,course_code,term / "
        + " / ".join(
            f"{at},Kim,{pair.replace(',', ',A title,')},1"
            for at, pair in enumerate(PAIRS.split(" / "))
        ),
        "Student,Exam 1,Exam 2,Exam 3 / Ann,Math,Art,Law / Bob,Art,Bio,Law / Cy,,Math,",
        "Ann: Math, Art, Law / Bob: Art, Bio, Law / Cy: Math",
        "Reg No,First exam,Second exam,Third exam / 1,Math,Art,Law / 2,Art,Bio,Law / 3,Math,NA,0",
        "Student,Math,Art,Law,Bio,Count / Ann,x,x,x,,3 / Bob,,x,x,x,3 / Cy,x,,,,1",
        "student exam / 1 A Math / 2 A Art / 3 A Law / 4 B Art / 5 B Bio / 6 B Law / 7 C Math",
        "Student,Exams / Ann,Math,Art,Law / Bob,Art,Bio,Law / Cy,Math",
        'Student,Courses / Ann,"Math, Art, Law" / Bob,Art; Bio; Law / Cy,Math',
        "Student,Math,Art,Law,Bio / Ann,1,1,1,0 / Bob,0,2,1,1 / Cy,1,0,0,0",
        "Student;Year;Math;Art;Law;Bio / Ann;1;x;X;x; / Bob;2;;x;x;x / Cy;1;x;;;",
        ",Math,Art,Law,Bio,Total / Ann,1,1,1,0,3 / Bob,0,1,1,1,3 / Cy,1,0,0,0,1 / Total,2,2,2,1,7",
        "Math,Art,Law,Bio / yes,yes,yes,no / no,yes,yes,yes / yes,no,no,no",
        "Math Art Law Bio / Ann 1 1 1 0 / Bob 0 1 1 1 / Cy 1 0 0 0",
        "Matrikel,Math,Art,Law,Bio / 101,1.0,1.0,1.0, / 102,,1.0,1.0,1.0 / 103,1.0,,,",
    ],
)
def test_each_layout_gives_the_same_exams(tmp_path, text):
    assert read(tmp_path, text) == expected(STUDENTS.values())


@pytest.mark.parametrize(
    ("text", "lists"),
    [
        ("student_id,exam_id / 1,1 / 1,2 / 2,2", [[1, 2], [2]]),
        ("Student,Exam 1,Exam 2 / Ann,1,2 / Bob,2,3 / Cy,3,1", [[1, 2], [2, 3], [3, 1]]),
        ("Student,Exam 1,Exam 2 / Ann,1,1 / Bob,0,1", [["Exam 1", "Exam 2"], ["Exam 2"]]),
        ("student,101,102 / 1,1,1 / 2,0,1", [[101, 102], [102]]),
        ("Student,Math / Ann,x / Cy,", [["Math"]]),
        (
            "Exam 1,Exam 2 / Exam 2,Exam 3,Exam 1",
            [["Exam 1", "Exam 2"], ["Exam 1", "Exam 2", "Exam 3"]],
        ),
        ("Enrollments of 2026 / 1 2 / 2 3 4 / 1", [[1, 2], [2, 3, 4], [1]]),
        ("1 2 / 1 3 1 / 1", [[1, 2], [1, 3], [1]]),
        ("0 1 / 1 2 0 / 1", [[0, 1], [0, 1, 2], [1]]),
        (" / ".join(f"s{at},A,B / t{at},B,A" for at in range(5)), ["AB"] * 10),
        ("Time,Student,Exam / 9:00,Ann,A / 9:01,Ann,B / 10:02,Bob,B", ["AB", "B"]),
        ("Exam,Student / A: x,Ann / B: y,Ann / B: y,Bob", [["A: x", "B: y"], ["B: y"]]),
        ("Student,A,B,C / Ann,x,x, / Bob,,x,x / Count,1,2,1", ["AB", "BC"]),
        ("Student,A,B,C / Total students,1,2,1 / Ann,x,x, / Bob,,x,x", ["AB", "BC"]),
        ("Student,Exam code 1,Exam code 2,Exam 3 / Ann,A,B,C", ["ABC"]),
        ("Ann:A,B / Bob:B / Cy:C,A,B", ["AB", "B", "ABC"]),
        ("Student,Exams / 1,A,B / 2,B,C", ["AB", "BC"]),
    ],
)
def test_numbers_and_short_names_are_not_taken_for_something_else(tmp_path, text, lists):
    assert read(tmp_path, text) == expected(lists)


def test_torontos_exams_come_in_their_order(tmp_path):
    (path := tmp_path / "uni.stu").write_bytes(b"0010 0002 \r\n0001 0002 \r\n\r\n0003 0002 \r\n")
    graph, sizes = vcolor.read_enrollments(path)
    assert graph.labels == ("0001", "0002", "0003", "0010")
    assert sizes.tolist() == [1, 3, 1, 1]
    assert graph.adjacency[[1]].toarray().tolist() == [[1, 0, 1, 1]]


@pytest.mark.parametrize(
    ("text", "cause", "options", "lists"),
    [
        (
            "1,1 / 1,2 / 2,2",
            "line 1: '1' could be a student",
            {"format": "registrations"},
            [[1, 2], [2]],
        ),
        (
            "Ann,A,B / Bob,B / Cy,C",
            "'Ann' could be a student",
            {"format": "registrations"},
            ["AB", "B", "C"],
        ),
        ("Wer,Was / Ann,A / Ann,B / Bob,B", "could be a header", {"header": True}, ["AB", "B"]),
        ("Cy,C / Ann,A / Ann,B / Bob,B", "could be a header", {"header": False}, ["C", "AB", "B"]),
        ("Student,A,B / Ann,P,P / Bob,,P", "cells are no marks", {"format": "marks"}, ["AB", "B"]),
        (
            "Student,A,B,C / Ann,x,x,x / Bob,?,x,",
            "line 3: '\\?' under 'A'",
            {"format": "marks"},
            ["ABC", "AB"],
        ),
        (
            "Wer,Was,Wann / Ann,A,1 / Ann,B,1",
            "no column is named 'Wo'",
            {"columns": ("Wer", "Was")},
            ["AB"],
        ),
        ("student,course,exam / 1,M,A / 1,N,B", "course or exam", {"columns": (0, 2)}, ["AB"]),
        (
            "Student,Exam,Resit / 1,A,B / 2,B,",
            "'Resit' could hold exams",
            {"columns": (0, 1, 2)},
            ["AB", "B"],
        ),
    ],
)
def test_an_ambiguous_file_names_the_cause_and_can_be_settled(
    tmp_path, text, cause, options, lists
):
    with pytest.raises(ValueError, match=cause):
        read(tmp_path, text, **({"columns": ("Wer", "Wo")} if "Wann" in text else {}))
    assert read(tmp_path, text, **options) == expected(lists)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", "the file is empty"),
        ("student,exam", "no line below the header"),
        ("student,exam / Ann,Art / ,Law", "line 3: there is no student"),
        ("student,exam / Ann,Art / Ann,Law, Ethics", "line 3: 'Ethics' stands under no name"),
        ("1,0,1 / 0,1,1 / 1,1,0", "no row above them names the exams"),
        ("Exam,Ann,Bob / Art,x, / Law,x,x", "transpose it"),
        ("First Name,Last Name,Exam / Ann,Lee,Art", "join those into one"),
        ("Student,Exam 1,Exam 2,Elective / Ann,A,B,C / Bob,A,,D", "'Elective' could hold exams"),
        ("1,Ann,A / 1,Ann,B / 2,Bob,A / 2,Bob,C", "'1' could be a student"),
        ("Ann,Art / Bob,Law", "'Ann' could be a student"),
        (" / ".join(f"{at},S{at // 2},E{at % 3}" for at in range(12)), "'0' could be a student"),
        ("Fach,Nummer / Art,11 / Art,12 / Law,11 / Law,13", "'Art' could be a student"),
        ("Art,Law,Bio / Ann,Ann,Bob / Bob,Cy,Di / Di,,", "could be a header"),
        ("Student,Art,Law / Ann,0,0", "no student has an exam"),
        ("student / Ann / Bob", "no student has an exam"),
    ],
)
def test_a_broken_file_names_the_cause(tmp_path, text, cause):
    with pytest.raises(ValueError, match=rf"term\.csv: .*{cause}"):
        read(tmp_path, text)


@pytest.mark.parametrize(
    ("text", "doubt"),
    [
        ("Student,Town,Art,Law / Ann,Ely,x,x / Bob,Rye,,x", "'Town' holds no marks"),
        ("student,exam,status / Ann,A,in / Ann,B,dropped", "'status' was left out"),
        ("Student,A,B,Fees paid / Ann,x,x,Y / Bob,,x,N", "'Fees paid' is read as an exam"),
        ("Student,Subject,Number / 1,A,101 / 1,A,102 / 1,B,101", "'Number' was left out"),
        ("Spring term / A,B / B,C,A", "'Spring term' was read as a group"),
        ("A,B,Remarks / B,C,checked / A,C,checked,D", "if it is a title or a header"),
        ("student,exams / Ann,A B / Bob,B C / Cy,A C", "no student has two exams"),
    ],
)
def test_a_doubt_gives_a_warning(tmp_path, text, doubt):
    with pytest.warns(UserWarning, match=doubt):
        read(tmp_path, text)


@given(generators)
def test_what_pandas_and_csv_write_reads_back(tmp_path_factory, rng):
    exams = [[3, 14, 15, 92, 65], ["Law, Ethics", "Art", "Éco 101", "007", "x ray"]][
        rng.integers(2)
    ]
    lists = [[exams[at] for at in rng.integers(5, size=rng.integers(1, 4))] for _ in range(12)]
    lists.append(exams)
    pairs = pd.DataFrame(
        [(who, exam) for who, each in enumerate(lists) for exam in each],
        columns=["student", "exam"],
    )
    marks, separator = pd.crosstab(pairs.student, pairs.exam), rng.choice(list(",;\t"))
    wide = pd.DataFrame([{f"Exam {at}": exam for at, exam in enumerate(each)} for each in lists])
    lines = io.StringIO()
    csv.writer(lines, delimiter=separator, quoting=csv.QUOTE_NONNUMERIC).writerows(lists)
    frames = [
        pairs.sample(frac=1, random_state=rng),
        marks,
        marks > 0,
        marks.replace(0, None),
        wide,
    ]
    for text in [lines.getvalue(), *(frame.to_csv(sep=separator) for frame in frames)]:
        assert read(tmp_path_factory.mktemp("term"), text) == expected(lists)
