"""Where a registrar's table has its students and exams. No column is dropped unsaid."""

from collections import Counter
from collections.abc import Iterator
from functools import cached_property

from vcolor._tables import names as words
from vcolor._tables.cells import BLANK, COUNT, NO, YES, are_marks, are_plain_marks, is_numeric
from vcolor._tables.header import above_lists, counts, either_header
from vcolor._tables.lists import group_layout
from vcolor._tables.options import Options, Unsettled, line_error, quoted
from vcolor._tables.rules import ENROLLMENT_FORMAT, decide
from vcolor._tables.table import SAMPLE_ROWS, Layout, Row, Sheet, Table
from vcolor._wording import argument, warn

LAYOUTS = {
    "groups": "a line of exams for each student",
    "registrations": "rows of a student and their exams",
    "marks": "a row for each student, with marks under the exams",
}

_MANY_ROWS = 10  # From which on a pattern in a column is no accident.


class ExamSheet(Sheet):
    """The facts for `ENROLLMENT_FORMAT`. All rows count, and not only a sample."""

    student: int | None  # The columns that are named so.
    exams: list[int]

    def __init__(self, table: Table, options: Options) -> None:
        rows = table.sample
        top, _ = above_lists(
            table, options, lambda at: _is_header(rows, at), slice(None), slice(-1, None)
        )
        body = list(table.rows())
        if top:  # Joined files repeat it.
            body = [row for row in body if row.line > top.line and row.fields != top.fields]
            is_summed = body[1:] and words.named(words.TOTAL, body[-1].fields[:1])
            body = body[:-1] if is_summed else body
            body = [row for row in body if not words.SURELY_TOTAL.fullmatch(row.fields[0])]
            top = Row(top.line, ["", *top.fields]) if _has_row_names(top.fields, body) else top
        super().__init__(table, top, body)
        self.check_is_filled()
        self.student, self.exams = words.student_column(self.names), words.exam_columns(self.names)
        self._header = options.header

    def rows(self) -> Iterator[Row]:
        return iter(self.body)

    def beside(self, student: int | None) -> list[int]:
        """The other columns, but for those that tell of the student, such as a name or a year."""
        told = words.named(words.OF_A_STUDENT, self.names)
        return [at for at in range(len(self.columns)) if at != student and at not in told]

    @cached_property
    def _marked(self) -> list[bool]:
        return [are_marks(self.columns[at]) for at in self.beside(0) if self.top]

    @cached_property
    def _under_exams(self) -> list[str]:
        return [cell for at in self.exams for cell in self.columns[at]]

    @cached_property
    def has_marked_exams(self) -> bool:
        """A name such as Exam 1 may be an exam's, or stand over each student's first exam."""
        if self.exams == [0] and self.student is None and self._marked[1:] and all(self._marked):
            raise line_error(self.line, "the rows seem to be exams, not students; transpose it")
        return len(self.exams) > 1 and are_marks(self._under_exams)

    @property
    def has_counts(self) -> bool:
        return any(map(COUNT.fullmatch, set(self._under_exams)))

    @property
    def holds_marks(self) -> bool:
        is_wide = len(self.columns) > 2 or are_plain_marks(self.columns[-1])
        if not self.top and are_plain_marks({c for row in self.body for c in row.fields[1:]}):
            return True
        share = sum(self._marked) * (1 if self.student is None else 2)
        return is_wide and share >= len(self._marked) > 0

    @cached_property
    def first_column(self) -> str:
        """What it holds, by its cells alone: "students", "exams" or "either".

        A student is no exam, and has one row only, unless each row has one exam.
        """
        body, first = self.body, self.body[0]
        heads, *others = (set(cells) - {""} for cells in self.columns)
        if len(body) == 1 or not any(others):
            return "exams"
        is_alone = first.fields[1:] and not any(self.table.recurs(first, it) for it in first.fields)
        if is_alone and len(body) > 2 and self.top is None and self._header is None:
            raise either_header(first.line, f"{quoted(*first.fields)} could be a header")
        is_apart, is_unique = all(map(heads.isdisjoint, others)), len(heads) == len(body)
        is_paired = len(body) > 2 and all(len(row.fields) == 2 for row in body)
        is_long = len(body) >= _MANY_ROWS
        if is_paired and not is_unique:  # The students come first, and are the more numerous.
            is_clear = len(heads) >= len(others[0]) or not (is_long or self.top)
        else:  # The second column holds exams as the later ones do, and no names.
            is_clear = is_unique and is_long and (len(others) == 1 or bool(others[0] & others[1]))
        if is_apart and is_clear:
            return "students"
        return "either" if is_apart or is_paired or (is_unique and is_long) else "exams"


def likely_format(sheet: ExamSheet) -> str:
    format, *others = decide(ENROLLMENT_FORMAT, sheet).split()
    if not others:
        return format
    if others == ["groups"]:
        doubt = f"{quoted(sheet.body[0].fields[0])} could be a student or an exam"
    elif sheet.exams:
        doubt = f"the numbers under {quoted(sheet.names[-1])} could be marks or exams"
    else:
        doubt = "no column is named as exams are, and the cells are no marks"
    meanings = ", or ".join(LAYOUTS[each] for each in (format, *others))
    doubt += f", so the file could be {meanings} ({argument('columns=')} picks among its columns)"
    raise Unsettled(sheet.line, doubt, *({"format": each} for each in (format, *others)))


def exam_layout(sheet: ExamSheet, format: str, options: Options) -> Layout:
    if format == "marks":
        return _marks(sheet, takes_any_mark=options.format is not None)
    if format == "groups":
        for line, fields in () if len(sheet.names) == 1 else sheet.body:
            for cell in (cell for cell in fields if ";" in cell):
                raise line_error(line, f"{quoted(cell)} could be several exams; use one delimiter")
        return group_layout(sheet, options.header)
    if options.columns:
        student, *exams = sheet.positions(options.columns)
    elif sheet.exams:
        student, exams = _named_columns(sheet)
    else:
        student = sheet.student or 0
        told = {} if options.format else words.named(words.OF_A_SITTING, sheet.names)
        exams = [at for at in range(len(sheet.columns)) if not sheet.name(at) and at > student]
        exams = sorted({*exams, *sheet.beside(student)} - {*told})
    plural = words.plural_exam_columns(sheet.names)
    return Layout(sheet, student, exams, listing=[1] if sheet.table.is_pointed else plural)


def _is_header(rows: list[Row], at: int) -> bool:
    """By its names, or by the marks below. An exam may be called "Exam 1", but then comes again."""
    names, below = rows[at].fields, rows[at + 1 : SAMPLE_ROWS]
    is_named = words.student_column(names) is not None or words.exam_columns(names)
    if is_named and (len(names) > 1 or all(len(row.fields) == 1 for row in below)):
        others = {cell for row in rows if row.fields != names for cell in row.fields if cell}
        return others.isdisjoint(name for name in names if not is_numeric(name))
    cells = [cell for row in below for cell in row.fields[1:]]
    are_marked = are_plain_marks if all(map(is_numeric, names[1:])) else are_marks
    is_wide = all(len(row.fields) <= len(names) + 1 for row in below)
    return len(names) > 1 and is_wide and are_marked(cells) and not are_marks(names[1:])


def _has_row_names(names: list[str], body: list[Row]) -> bool:
    """R writes no name over that column. But a student's exams may outrun their names, too."""
    if any(len(row.fields) != len(names) + 1 for row in body):
        return False
    if words.student_column(names) is None:
        return not words.exam_columns(names)
    return counts([row.fields[0] for row in body], 1) and not _has_several_exams(names)


def _has_several_exams(names: list[str]) -> bool:
    return bool(words.plural_exam_columns(names)) or len(words.exam_columns(names)) > 1


def _named_columns(sheet: ExamSheet) -> tuple[int, list[int]]:
    names, columns, student, exams = sheet.names, sheet.columns, sheet.student, sheet.exams
    others = [at for at in range(len(names)) if at != student and at not in exams]
    way_out = f"name the students' column and then the exams' with {argument('columns=')}"
    joined = "if it takes two columns to tell them apart, join those into one first"
    if student is None:
        if others != [0] and not (len(others) == len(exams) == 1):
            raise line_error(sheet.line, f"no column is named as students are; {way_out}; {joined}")
        student = others.pop()
    of_exams = words.named(words.EXAM, names)
    if len(nouns := sorted({name["noun"] for name in of_exams.values()})) > 1:
        raise line_error(sheet.line, f"{' or '.join(nouns)} could be the exam; {way_out}; {joined}")

    has_several = _has_several_exams(names)
    known = {cell for cell in {c for at in exams for c in columns[at]} if not is_numeric(cell)}
    told = words.named(words.OF_A_STUDENT, names) | words.named(words.OF_A_SITTING, names)
    for at in (at for at in others if at not in of_exams):
        filled, name = {cell for cell in set(columns[at]) if not BLANK.fullmatch(cell)}, names[at]
        if filled & known or (filled and has_several and at not in told):
            raise line_error(sheet.line, f"{quoted(name)} could hold exams too; {way_out}")
        if len(filled) > 1 and (at not in told or words.plain(name) in ("number", "code")):
            warn(f"the column {quoted(name)} was left out, so each row counts whatever it says")
    if has_several and exams[-1] == len(names) - 1:
        return student, [*exams, *range(len(names), len(columns))]
    for line, fields in (row for row in sheet.body if len(row.fields) > len(names)):
        raise line_error(line, f"{quoted(fields[-1])} stands under no name")
    return student, exams


def _marks(sheet: ExamSheet, takes_any_mark: bool) -> Layout:
    if sheet.top is None:
        raise line_error(sheet.line, "the cells are marks, but no row above them names the exams")
    student, exams, first = sheet.student, sheet.beside(sheet.student), sheet.columns[0]
    marks = {}
    if student is None and not (sheet.name(0) and are_marks(first) and not counts([*first], 1)):
        student = 0
    for at, cells in enumerate(sheet.columns):
        name, filled = sheet.name(at), [it for it in dict.fromkeys(cells) if not NO.fullmatch(it)]
        strays = [cell for cell in filled if not (name and YES.fullmatch(cell))]
        line = sheet.body[cells.index(strays[0])].line if strays else None
        if at and filled and not name:
            raise line_error(line, f"{quoted(strays[0])} stands under no exam")
        if at == student or at not in exams or not name:
            continue
        if takes_any_mark or are_marks(cells):
            marks[at] = {"1" if is_numeric(cell) else cell.casefold() for cell in filled}
        elif strays == filled:
            warn(f"the column {quoted(name)} holds no marks, and was left out")
        else:
            raise line_error(
                line,
                f"{quoted(strays[0])} under {quoted(name)} is no mark such as x or 1; remove the "
                f"column if it is no exam, or pass {argument('format=' + repr('marks'))} to count "
                "every filled cell",
            )
    for usual, _ in Counter(mark for each in marks.values() for mark in each).most_common(1):
        for at in (at for at, own in marks.items() if own and usual not in own):
            name = quoted(sheet.name(at))
            warn(f"the column {name} is read as an exam, though its marks are its own")
    return Layout(sheet, student, list(marks), is_marked=True)
