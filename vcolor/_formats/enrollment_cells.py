"""From a table of known layout to who sits what. No column that may matter is left out unsaid."""

import re
from collections import Counter
from typing import NamedTuple

from vcolor._formats import enrollment_words as words
from vcolor._formats.enrollment_layouts import Sheet
from vcolor._formats.table import Row, is_numeric
from vcolor._formats.text import line_error, quoted
from vcolor._wording import argument, warn


class Registrations(NamedTuple):
    pairs: list[tuple[str, str]]  # student and exam
    offered: tuple[str, ...] = ()  # exams that exist even without a student


def from_groups(sheet: Sheet) -> Registrations:
    cells = [(line, cell) for line, fields in sheet.body for cell in fields]
    for line, cell in (pair for pair in cells if ";" in pair[1]):
        raise line_error(line, f"{quoted(cell)} could be several exams; use one delimiter")
    return Registrations(
        [(str(line), cell) for line, cell in cells if not words.BLANK.fullmatch(cell)]
    )


def from_marks(sheet: Sheet, takes_any_mark: bool) -> Registrations:
    columns, body = sheet.columns(), sheet.body
    if sheet.top is None:
        raise line_error(body[0].line, "marks need a row above them that names the exams")
    student = words.student_column(sheet.names)
    if student is None and not (columns[0][0] and words.are_marks(columns[0][1])):
        student = 0
    students = [str(row.line) for row in body] if student is None else columns[student][1]
    pairs, marks = [], {}
    for at, (name, cells) in enumerate(columns):
        sits = [row for row, cell in enumerate(cells) if not words.NO.fullmatch(cell)]
        if at and sits and not name:
            raise line_error(body[sits[0]].line, f"{quoted(cells[sits[0]])} stands under no exam")
        if at == student or words.tells_of_a_student(name):
            continue
        if not (takes_any_mark or words.are_marks(cells)):
            if not any(map(words.YES.fullmatch, cells)):
                warn(f"the column {quoted(name)} holds no marks, and was left out")
                continue
            row = next(row for row in sits if not words.YES.fullmatch(cells[row]))
            raise line_error(
                body[row].line,
                f"{quoted(cells[row])} under {quoted(name)} is no mark such as x or 1; remove the "
                f"column if it is no exam, or pass {argument('format=' + repr('marks'))} to count "
                "every filled cell",
            )
        marks[name] = {"1" if is_numeric(cells[row]) else cells[row].casefold() for row in sits}
        pairs += [(_student(students[row], body[row]), name) for row in sits]
    for usual, _ in Counter(mark for each in marks.values() for mark in each).most_common(1):
        for name in (name for name, own in marks.items() if own and usual not in own):
            warn(f"the column {quoted(name)} is read as an exam, though its marks are its own")
    return Registrations(pairs, tuple(marks))


def from_cells(sheet: Sheet, chosen: tuple[str | int, ...] | None) -> Registrations:
    columns, names = sheet.columns(), sheet.names
    if chosen:
        for name in (name for name in chosen if name not in (*names, *range(len(columns)))):
            raise line_error((sheet.top or sheet.body[0]).line, f"there is no column {name!r}")
        student, *exams = (names.index(name) if isinstance(name, str) else name for name in chosen)
    elif sheet.top and words.exam_columns(names):
        student, exams = _named_columns(sheet.top, sheet)
    else:
        student = words.student_column(names) or 0
        exams = [at for at in range(len(columns)) if at != student]
        exams = [at for at in exams if not (columns[at][0] and words.tells_of_a_student(names[at]))]
    pairs = []
    for name, cells in (columns[at] for at in exams):
        holds_lists = (parts := words.exam_name(name)) and parts["several"]
        for row, who, cell in zip(sheet.body, columns[student][1], cells, strict=True):
            listed = (
                [each.strip(" []'") for each in re.split("[,;|]", cell)] if holds_lists else [cell]
            )
            pairs += [
                (row.line, _student(who, row), each)
                for each in listed
                if not words.BLANK.fullmatch(each)
            ]
    is_padded = len(exams) > 1 and not all(is_numeric(exam) for *_, exam in pairs)
    pairs.sort(key=lambda pair: pair[0])
    return Registrations([(who, exam) for _, who, exam in pairs if not (is_padded and exam == "0")])


def _named_columns(top: Row, sheet: Sheet) -> tuple[int, list[int]]:
    names, columns = top.fields, sheet.columns()
    student, exams = words.student_column(names), words.exam_columns(names)
    others = [at for at in range(len(names)) if at != student and at not in exams]
    way_out = f"name the students' column and then the exams' with {argument('columns=')}"
    joined = "if it takes two columns to tell them apart, join those into one first"
    if student is None:
        if others != [0] and not (len(others) == len(exams) == 1):
            raise line_error(top.line, f"no column is named as students are; {way_out}; {joined}")
        student = others.pop()
    parts = [each for each in map(words.exam_name, names) if each]
    if len(nouns := sorted({each["noun"] for each in parts})) > 1:
        raise line_error(top.line, f"{' or '.join(nouns)} could be the exam; {way_out}; {joined}")

    has_several = words.has_several_exams(names)
    known = {cell for at in exams for cell in columns[at][1] if not is_numeric(cell)}
    for name, cells in (columns[at] for at in others):
        filled = {cell for cell in cells if not words.BLANK.fullmatch(cell)}
        is_known = words.tells_of_a_student(name) or words.tells_of_a_sitting(name)
        if (
            filled
            and not words.exam_name(name)
            and (filled & known or (has_several and not is_known))
        ):
            raise line_error(top.line, f"the column {quoted(name)} could hold exams too; {way_out}")
        if len(filled) > 1 and not is_known:
            warn(f"the column {quoted(name)} was left out, so each row counts whatever it says")
    if has_several and exams[-1] == len(names) - 1:
        return student, [*exams, *range(len(names), len(columns))]
    for line, fields in (row for row in sheet.body if len(row.fields) > len(names)):
        raise line_error(line, f"{quoted(fields[-1])} stands under no name")
    return student, exams


def _student(name: str, row: Row) -> str:
    if not name:
        beside = quoted(", ".join(filter(None, row.fields)))
        raise line_error(row.line, f"there is no student beside {beside}; name one in each row")
    return name
