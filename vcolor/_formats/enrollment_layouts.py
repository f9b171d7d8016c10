"""Which cells of a table are students and which are exams: by its header, or else by its shape."""

import re
from itertools import zip_longest
from typing import NamedTuple

from vcolor._formats.list_rows import ragged_rows
from vcolor._formats.options import Options
from vcolor._formats.table import MOST_LEADING_ROWS, Row, Table, is_numeric, split_rows, table_lines
from vcolor._formats.text import line_error, quoted
from vcolor._graph.checks import warn
from vcolor._graph.column_names import (
    EXAM_NAME,
    exam_columns,
    names_a_detail,
    names_total,
    plain,
    student_column,
)
from vcolor._wording import argument

LAYOUTS = {
    "groups": "a line of exams for each student",
    "registrations": "rows of a student and their exams",
    "marks": "a row for each student, with marks under the exams",
}
_WHOLE = r"(?:[.,]0+)?(?:[eE]\+0+)?"
_BLANK = re.compile(r"(?i)|[-\u2013\u2014]|nan|n/a|<na>|none|null")
_NO = re.compile(rf"{_BLANK.pattern}|[n✗☐]|no|na|false|0{_WHOLE}")
_YES = re.compile(rf"(?i)[xy*+✓✔✅☑]|yes|true|enrolled|registered|1{_WHOLE}")
_COUNT = re.compile(rf"[2-9]{_WHOLE}")  # of a repeated registration, in a pivot table
_SAMPLE_ROWS = 200
_MANY_ROWS = 10  # from which on a pattern in the first column is no accident


class Registrations(NamedTuple):
    layout: str
    pairs: list[tuple[str, str]]  # student and exam
    offered: list[str]  # exams that exist even without a student


def registrations(table: Table, options: Options) -> Registrations:
    if not (rows := list(ragged_rows(table))):
        raise line_error(1, "the file is empty, or holds only comments")
    if 4 * sum("\t" in "".join(row.fields) for row in rows) > len(rows):
        rows = list(split_rows(table_lines(table.text), "\t"))  # names with commas have misled it
    if options.columns and options.format not in (None, "registrations"):
        raise ValueError(
            f"{argument('columns=')} does not apply to {LAYOUTS[options.format or '']}"
        )
    top, body = _split_off_header(rows, options)
    body = [row for row in body if not (top and row.fields == top.fields)]  # of joined files
    body = body[: -1 if top and body and names_total(body[-1].fields[0]) else None]
    if not body:
        raise line_error(rows[-1].line, "there is no line below the header")
    layout = "registrations" if options.columns else options.format
    layout = (
        layout or (top and _layout_by_header(top, body)) or _layout_by_shape(body, top, options)
    )
    if layout == "marks":
        return _from_marks(top, body, takes_any_mark=bool(options.format))
    if layout == "registrations":
        return Registrations(layout, _from_cells(top, body, options.columns), [])
    cells = [(str(line), cell) for line, fields in body for cell in fields]
    for line, cell in (pair for pair in cells if ";" in pair[1]):
        raise line_error(int(line), f"{quoted(cell)} could be several exams; use one delimiter")
    return Registrations(layout, [pair for pair in cells if not _BLANK.fullmatch(pair[1])], [])


def _split_off_header(rows: list[Row], options: Options) -> tuple[Row | None, list[Row]]:
    """Titles above the header, and words above lines of numbers, are left out."""
    if options.header is False:
        return None, rows
    wanted = {name for name in options.columns or () if isinstance(name, str)}
    for at, row in enumerate(rows[:MOST_LEADING_ROWS]):
        if wanted.issubset(row.fields) if wanted else _is_header(rows[:_SAMPLE_ROWS], at):
            return row, rows[at + 1 :]
    for cells in (slice(None), slice(-1, None)):  # all are numbers, or at least the exams
        worded = [at for at, row in enumerate(rows) if not all(map(is_numeric, row.fields[cells]))]
        if worded and worded[-1] + 1 == len(worded) <= min(len(rows) / 2, MOST_LEADING_ROWS):
            return rows[worded[-1]], rows[len(worded) :]
    return (rows[0], rows[1:]) if options.header or options.format == "marks" else (None, rows)


def _is_header(rows: list[Row], at: int) -> bool:
    """By its names, or by the marks below. An exam may be called "Exam 1", but then comes again."""
    names, below = rows[at].fields, rows[at + 1 :]
    others = {cell for row in rows if row.fields != names for cell in row.fields if cell}
    if len(names) > 1 and (student_column(names) is not None or exam_columns(names)):
        return others.isdisjoint(name for name in names if not is_numeric(name))
    cells = [cell for row in below for cell in row.fields[1:]]
    are_marks = _are_plain_marks if all(map(is_numeric, names[1:])) else _are_marks
    is_wide = all(len(row.fields) <= len(names) + 1 for row in below)
    return len(names) > 1 and is_wide and are_marks(cells) and not _are_marks(names[1:])


def _are_plain_marks(cells: list[str]) -> bool:
    """Such as could not be the numbers of exams."""
    has_counts = any(map(_COUNT.fullmatch, cells))
    return _are_marks(cells) and not has_counts and any(cell != "1" for cell in cells)


def _are_marks(cells: list[str] | tuple[str, ...]) -> bool:
    others = [cell for cell in cells if not (_NO.fullmatch(cell) or _YES.fullmatch(cell))]
    return 2 * len(others) <= len(cells) > 0 and all(map(_COUNT.fullmatch, others))


def _columns(top: Row, body: list[Row]) -> list[tuple[str, tuple[str, ...]]]:
    """Each name and its cells. R leaves out the name over the rows' names."""
    is_short = all(len(row.fields) == len(top.fields) + 1 for row in body)
    cells = zip_longest([""] * is_short + top.fields, *(row.fields for row in body), fillvalue="")
    return [(column[0], column[1:]) for column in cells]


def _layout_by_header(top: Row, body: list[Row]) -> str | None:
    columns = _columns(top, body)
    student, exams = student_column(top.fields), exam_columns(top.fields)
    if exams:
        cells = [cell for at in exams for cell in columns[at][1]]
        # "Exam 1" may be an exam's name, or only say that a student's first exam stands there.
        if len(exams) == 1 or not _are_marks(cells):
            return "groups" if len(exams) == len(top.fields) and not student else "registrations"
        if any(map(_COUNT.fullmatch, cells)):
            raise _doubt(
                top.line, f"the numbers under {quoted(top.fields[exams[0]])} could be exams"
            )
        return "marks"
    marked = [
        _are_marks(cells)
        for name, cells in columns[1:]
        if not (names_a_detail(name) or names_total(name))
    ]
    is_wide = len(columns) > 2 or _are_plain_marks(list(columns[-1][1]))
    if is_wide and (2 if student is not None else 1) * sum(marked) >= len(marked) > 0:
        return "marks"
    if student is not None and len(columns) > 2:
        raise _doubt(top.line, "no column is named as exams are, and the cells are no marks")
    return None if student is None else "registrations"


def _layout_by_shape(body: list[Row], top: Row | None, options: Options) -> str:
    """A student is no exam, and has one row only, unless each row has one exam."""
    line, first = body[0]
    heads, others = {row.fields[0] for row in body}, [cell for _, row in body for cell in row[1:]]
    if _are_plain_marks(others):
        raise line_error(line, "the cells look like marks, but no row above them names the exams")
    is_apart, is_unique = heads.isdisjoint(others), len(heads) == len(body)
    is_paired = len(body) > 2 and all(len(row.fields) == 2 for row in body)
    if others and is_apart and (len(body) >= _MANY_ROWS if is_unique else is_paired):
        is_alone = not any(set(first) & set(row.fields) for row in body[1:])
        if is_alone and top is None and options.header is None:
            way_out = argument("header=True", "header=False")
            raise line_error(line, f"{quoted(', '.join(first))} could be a header; pass {way_out}")
        return "registrations"
    if is_paired or (others and is_unique and len(body) >= (3 if is_apart else _MANY_ROWS)):
        raise _doubt(line, f"{quoted(first[0])} could be a student or an exam")
    return "groups"


def _doubt(line: int, reason: str) -> ValueError:
    ways = (f"{argument(f'format={name!r}')} for {meaning}" for name, meaning in LAYOUTS.items())
    return line_error(line, f"{reason}; pass {'; or '.join(ways)}")


def _from_marks(top: Row | None, body: list[Row], takes_any_mark: bool) -> Registrations:
    if top is None:
        raise line_error(body[0].line, "marks need a row above them that names the exams")
    columns = _columns(top, body)
    student = student_column([name for name, _ in columns])
    if student is None and not (columns[0][0] and _are_marks(columns[0][1])):
        student = 0
    students = [str(row.line) for row in body] if student is None else columns[student][1]
    pairs, exams = [], []
    for at, (name, cells) in enumerate(columns):
        sits = [row for row, cell in enumerate(cells) if not _NO.fullmatch(cell)]
        if (
            at == student
            or names_total(name)
            or (names_a_detail(name) and (name or not at or not sits))
        ):
            continue
        if not name:
            raise line_error(body[sits[0]].line, f"{quoted(cells[sits[0]])} stands under no exam")
        if not (takes_any_mark or _are_marks(cells)):
            if not any(map(_YES.fullmatch, cells)):
                warn(f"the column {quoted(name)} holds no marks, and was left out")
                continue
            row = next(row for row in sits if not _YES.fullmatch(cells[row]))
            raise line_error(
                body[row].line,
                f"{quoted(cells[row])} under {quoted(name)} is no mark such as x or 1; to count "
                f"every filled cell, pass {argument('format=' + repr('marks'))}",
            )
        exams.append(name)
        pairs += [(_student(students[row], body[row]), name) for row in sits]
    return Registrations("marks", pairs, exams)


def _from_cells(
    top: Row | None, body: list[Row], chosen: tuple[str | int, ...] | None
) -> list[tuple[str, str]]:
    names, width = top.fields if top else [], max(len(row.fields) for row in body)
    holds_lists = False
    if chosen:
        for name in (name for name in chosen if name not in (*names, *range(width))):
            raise line_error((top or body[0]).line, f"there is no column {name!r}")
        student, *exams = (names.index(name) if isinstance(name, str) else name for name in chosen)
    elif top and exam_columns(names):
        student, exams = _named_columns(top, body)
        holds_lists = all(
            plain(names[at]).endswith("s") != plain(names[at]).endswith("ss") for at in exams
        )
        if (holds_lists or len(exams) > 1) and exams[-1] == len(names) - 1:
            exams += range(len(names), width)
        else:
            for line, fields in (row for row in body if len(row.fields) > len(names)):
                raise line_error(line, f"{quoted(fields[-1])} stands under no name")
    else:
        student = student_column(names) or 0
        exams = [at for at in range(width) if at != student]
    pairs = []
    for row in body:
        cells = row.fields + [""] * (width + len(names) - len(row.fields))
        listed = [cells[at] for at in exams]
        if holds_lists:
            listed = [name.strip(" []'") for cell in listed for name in re.split("[,;|]", cell)]
        pairs += [
            (_student(cells[student], row), each) for each in listed if not _BLANK.fullmatch(each)
        ]
    return pairs


def _named_columns(top: Row, body: list[Row]) -> tuple[int, list[int]]:
    """The students' column and the exams'. One that holds more exams is never left out."""
    student, exams = student_column(top.fields), exam_columns(top.fields)
    columns = list(zip_longest(top.fields, *(row.fields for row in body), fillvalue=""))
    others = [at for at in range(len(top.fields)) if at != student and at not in exams]
    way_out = f"name the students' column and the exams' with {argument('columns=')}"
    if student is None:
        if others != [0] and not (len(others) == len(exams) == 1):
            raise line_error(top.line, f"no column is named as students are; {way_out}")
        student = others.pop()
    nouns = {found["noun"] for name in top.fields if (found := EXAM_NAME.fullmatch(plain(name)))}
    if len(nouns) > 1:
        raise line_error(top.line, f"{' or '.join(sorted(nouns))} could be the exam; {way_out}")
    known = {cell for at in exams for cell in columns[at][1:] if not _BLANK.fullmatch(cell)}
    for name, *cells in (columns[at] for at in others):
        shared = known.intersection(cells)
        if shared and (is_numeric(name) or not all(map(is_numeric, shared))):
            raise line_error(top.line, f"the column {quoted(name)} holds exams too; {way_out}")
    return student, exams


def _student(name: str, row: Row) -> str:
    if not name:
        raise line_error(row.line, f"there is no student beside {quoted(', '.join(row.fields))}")
    return name
