"""How a registrar's table is laid out: by its header, or else by its shape."""

from itertools import zip_longest
from typing import NamedTuple

from vcolor._formats import enrollment_words as words
from vcolor._formats.list_rows import ragged_rows
from vcolor._formats.options import Options
from vcolor._formats.table import MOST_LEADING_ROWS, Row, Table, is_numeric, split_rows, table_lines
from vcolor._formats.text import line_error, quoted
from vcolor._graph.column_names import names_total
from vcolor._wording import argument

LAYOUTS = {
    "groups": "a line of exams for each student",
    "registrations": "rows of a student and their exams",
    "marks": "a row for each student, with marks under the exams",
}
_SAMPLE_ROWS = 200
_MANY_ROWS = 10  # from which on a pattern in a column is no accident


class Sheet(NamedTuple):
    top: Row | None  # the header
    body: list[Row]

    @property
    def names(self) -> list[str]:
        return self.top.fields if self.top else []

    def columns(self) -> list[tuple[str, tuple[str, ...]]]:
        """Each one's name and cells."""
        cells = zip_longest(self.names, *(row.fields for row in self.body), fillvalue="")
        return [(column[0], column[1:]) for column in cells]


def laid_out(table: Table, options: Options) -> tuple[str, Sheet]:
    """One of `LAYOUTS`, and the rows without titles and totals."""
    if not (rows := list(ragged_rows(table))):
        raise line_error(1, "the file is empty, or holds only comments")
    if 4 * sum("\t" in "".join(row.fields) for row in rows) > len(rows):
        rows = list(split_rows(table_lines(table.text), "\t"))  # names with commas have misled it
    layout = options.format or ("registrations" if options.columns else None)
    if all(":" in row.fields[0] for row in rows) and layout in (None, "registrations"):
        rows = [Row(line, [*map(str.strip, row[0].split(":", 1)), *row[1:]]) for line, row in rows]
        layout = "registrations"  # as in "Ann: Art, Law"

    top, body = _split_off_header(rows, options)
    if top:
        body = [row for row in body if row.fields != top.fields]  # joined files repeat it
        body = body[:-1] if body and names_total(body[-1].fields[0]) else body
        if not body:
            raise line_error(top.line, "there is no line below the header")
        top = Row(top.line, ["", *top.fields]) if _has_row_names(top.fields, body) else top
    sheet = Sheet(top, body)
    return layout or (top and _by_header(top, sheet)) or _by_shape(sheet, options), sheet


def _has_row_names(names: list[str], body: list[Row]) -> bool:
    """R writes no name over that column. But a student's exams may outrun their names, too."""
    if any(len(row.fields) != len(names) + 1 for row in body):
        return False
    if words.student_column(names) is None:
        return not words.exam_columns(names)
    are_counted = all(row.fields[0] == str(at) for at, row in enumerate(body, 1))
    return are_counted and not words.has_several_exams(names)


def _split_off_header(rows: list[Row], options: Options) -> Sheet:
    """Titles above the header, and words above lines of numbers, are left out."""
    if options.header is False:
        return Sheet(None, rows)
    wanted = {name for name in options.columns or () if isinstance(name, str)}
    for at, row in enumerate(rows[:MOST_LEADING_ROWS]):
        if wanted.issubset(row.fields) if wanted else _is_header(rows[:_SAMPLE_ROWS], at):
            return Sheet(row, rows[at + 1 :])
    for cells in (slice(None), slice(-1, None)):  # all are numbers, or at least the exams
        worded = [at for at, row in enumerate(rows) if not all(map(is_numeric, row.fields[cells]))]
        if worded and worded[-1] + 1 == len(worded) <= min(len(rows) / 2, MOST_LEADING_ROWS):
            return Sheet(rows[worded[-1]], rows[len(worded) :])
    has_one = options.header or options.format == "marks"
    return Sheet(rows[0], rows[1:]) if has_one else Sheet(None, rows)


def _is_header(rows: list[Row], at: int) -> bool:
    """By its names, or by the marks below. An exam may be called "Exam 1", but then comes again."""
    names, below = rows[at].fields, rows[at + 1 :]
    others = {cell for row in rows if row.fields != names for cell in row.fields if cell}
    if len(names) > 1 and (words.student_column(names) is not None or words.exam_columns(names)):
        return others.isdisjoint(name for name in names if not is_numeric(name))
    cells = [cell for row in below for cell in row.fields[1:]]
    are_marks = words.are_plain_marks if all(map(is_numeric, names[1:])) else words.are_marks
    is_wide = all(len(row.fields) <= len(names) + 1 for row in below)
    return len(names) > 1 and is_wide and are_marks(cells) and not words.are_marks(names[1:])


def _by_header(top: Row, sheet: Sheet) -> str | None:
    columns, student = sheet.columns(), words.student_column(top.fields)
    others = (cells for name, cells in columns[1:] if not words.tells_of_a_student(name))
    marked = list(map(words.are_marks, others))
    if exams := words.exam_columns(top.fields):
        if exams == [0] and student is None and len(marked) > 1 and all(marked):
            raise line_error(
                top.line, "the rows seem to be exams; transpose it, to a row a student"
            )
        # "Exam 1" may be an exam's name, or only say that a student's first exam stands there.
        cells = [cell for at in exams for cell in columns[at][1]]
        if len(exams) == 1 or not words.are_marks(cells):
            return "groups" if len(exams) == len(top.fields) else "registrations"
        if any(map(words.COUNT.fullmatch, cells)):
            raise _doubt(top.line, f"the numbers under {quoted(top.fields[-1])} could be exams")
        return "marks"
    is_wide = len(columns) > 2 or words.are_plain_marks(columns[-1][1])
    if is_wide and (1 if student is None else 2) * sum(marked) >= len(marked) > 0:
        return "marks"
    if student is not None and len(columns) > 2:
        raise _doubt(top.line, "no column is named as exams are, and the cells are no marks")
    return None if student is None else "registrations"


def _by_shape(sheet: Sheet, options: Options) -> str:
    """A student is no exam, and has one row only, unless each row has one exam."""
    body, (line, first) = sheet.body, sheet.body[0]
    if words.are_plain_marks([cell for row in body for cell in row.fields[1:]]):
        raise line_error(line, "the cells look like marks, but no row above them names the exams")
    heads, *others = (set(cells) - {""} for _, cells in sheet.columns())
    if len(body) == 1 or not any(others):
        return "groups"
    is_alone = len(first) > 1 and not any(set(first) & set(row.fields) for row in body[1:])
    if is_alone and len(body) > 2 and sheet.top is None and options.header is None:
        way_out = argument("header=True", "header=False")
        raise line_error(line, f"{quoted(', '.join(first))} could be a header; pass {way_out}")

    is_apart, is_unique = all(map(heads.isdisjoint, others)), len(heads) == len(body)
    is_paired = len(body) > 2 and all(len(row.fields) == 2 for row in body)
    is_long = len(body) >= _MANY_ROWS
    if is_paired and not is_unique:  # the students come first, and are the more numerous
        is_clear = len(heads) >= len(others[0]) or not (is_long or sheet.top)
    else:  # the second column holds exams as the later ones do, and no names
        is_clear = is_unique and is_long and (len(others) == 1 or bool(others[0] & others[1]))
    if is_apart and is_clear:
        return "registrations"
    if is_apart or is_paired or (is_unique and is_long):
        raise _doubt(line, f"{quoted(first[0])} could be a student or an exam")
    return "groups"


def _doubt(line: int, reason: str) -> ValueError:
    ways = [f"{argument(f'format={name!r}')} for {meaning}" for name, meaning in LAYOUTS.items()]
    ways.append(f"{argument('columns=')} to name the students' column and the exams'")
    return line_error(line, f"{reason}; pass {'; or '.join(ways)}")
