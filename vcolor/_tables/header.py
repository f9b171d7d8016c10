"""Where the rows of a table begin, below any titles and header."""

import re
from collections import Counter
from collections.abc import Callable

from vcolor._tables import names as words
from vcolor._tables.cells import is_numeric
from vcolor._tables.options import Options, Unsettled, line_error, quoted
from vcolor._tables.rules import EDGE_HEADER, decide
from vcolor._tables.table import MOST_TITLES, Row, Table, field_at

Split = tuple[Row | None, list[Row]]  # The header, and the sampled rows below it.


class FirstRow:
    """The facts for `EDGE_HEADER`: how the first row differs from those below it."""

    n_recurring: int  # Of its first two fields.
    is_of_pandas: bool  # That numbers the columns without names, and gives the index none.
    is_of_numbers: bool  # Or it has a weight, or is a broken edge.
    is_over_numbers: bool
    has_usual_names: bool
    has_paired_names: bool
    is_like_the_rest: bool

    def __init__(self, table: Table, row: Row, below: list[Row]) -> None:
        fields, names = row.fields, row.fields[:2]
        labels = [label for other in below for label in other.fields[:2]]
        are_words, are_numbers = ({*map(is_numeric, labels)} == {it} for it in (False, True))
        kinds = [is_numeric(it) or (at > 1 and it in ("NA", "-")) for at, it in enumerate(fields)]
        next_kinds = list(map(is_numeric, below[0].fields)) if below else []
        self.n_recurring = 0 if are_numbers else sum(table.recurs(row, name) for name in names)
        self.is_of_pandas = (
            (0 in words.named(words.ROW_ID, names) and counts(fields[1:]))
            or (counts(fields) and are_words and not self.n_recurring)
            or (not all(names) and len(fields) > 2 and not kinds[-1])
        )
        is_weighted = kinds[2:] == [True] or (len(kinds) > 2 and any(kinds) and kinds == next_kinds)
        self.is_of_numbers = all(kinds[:2]) or is_weighted or len(fields) < 2 or not all(names)
        has_numbers = are_numbers or (len(fields) > 2 and any(next_kinds) and not self.n_recurring)
        self.is_over_numbers = has_numbers and not any(kinds[:2])
        self.has_usual_names = bool(words.named_ends(fields))
        is_named = words.names_ends(fields) or 1 in words.named(words.NEIGHBORS, names)
        self.has_paired_names = is_named and bool(below)
        is_serial = {*map(_shape, names)} <= {*map(_shape, labels)} and len(fields) == 2
        is_alone = not (below or is_named or words.names_enrollments(fields))
        is_shared = any(table.recurs(row, field) for field in fields[2:])
        self.is_like_the_rest = not are_numbers and (is_serial or is_alone or is_shared)


def above_edges(table: Table, options: Options) -> Split:
    """For rows of one width."""
    sample = table.sample
    if (at := _row_of_chosen_names(table, options)) is not None:
        return sample[at], sample[at + 1 :]
    rows = _without_blank_columns(sample)
    at = _count_titles(table, rows, options.header)
    (line, fields), rows, has_header = rows[at], rows[at:], options.header
    if has_header is None and options.columns:
        columns = list(map(int, options.columns))
        is_named = words.named_ends(fields) and not table.recurs(rows[0], fields[0])
        has_header = True if is_named or not fields[0] else None
        rows = [Row(n, [field_at(row, c) for c in columns]) for n, row in sample[at:]]
    if has_header is None:
        verdict = decide(EDGE_HEADER, FirstRow(table, rows[0], rows[1:]))
        if verdict == "ask":
            raise either_header(line, f"{quoted(*fields)} could be a header or an edge")
        has_header = verdict == "header"
        if not has_header and _may_be_of_pandas(table, rows):
            warn_of_header(table, line)
    return (sample[at], sample[at + 1 :]) if has_header else (None, sample[at:])


def above_lists(
    table: Table, options: Options, is_header: Callable[[int], object], *cells: slice
) -> Split:
    """For rows of any width, where only a header shows that those above it are titles.

    Without a row that `is_header`, it is the last of words over rows whose `cells` are numbers.
    """
    rows, at = table.sample, _row_of_chosen_names(table, options)
    if options.header is False or (table.is_pointed and options.header is None):
        return None, rows
    if at is None:
        at = next(filter(is_header, range(min(len(rows), MOST_TITLES))), None)
    for part in cells if at is None else ():
        are_numbers = (all(map(is_numeric, row.fields[part])) for row in rows)
        n_worded = next((index for index, is_so in enumerate(are_numbers) if is_so), 0)
        last, is_few = rows[n_worded - 1], 0 < n_worded <= min(len(rows) / 2, MOST_TITLES)
        if is_few and all(are_numbers) and not table.recurs(last, last.fields[part][0]):
            at = n_worded - 1
            break
    if at is None and not (options.header or options.format == "marks"):
        return None, rows
    at = at or 0
    return rows[at], rows[at + 1 :]


def either_header(line: int, doubt: str) -> Unsettled:
    return Unsettled(line, doubt, {"header": True}, {"header": False})


def warn_of_header(table: Table, line: int) -> None:
    table.warn(f"line {line} was read as an edge; if it is a header,", header=True)


def counts(fields: list[str], start: int = 0) -> bool:
    return len(fields) > 1 and fields == list(map(str, range(start, start + len(fields))))


def _row_of_chosen_names(table: Table, options: Options) -> int | None:
    chosen = {words.plain(name) for name in map(str, options.columns or ()) if not name.isdecimal()}
    if chosen and options.header is False:
        raise ValueError(f"no column is named {min(chosen)!r}, since there is no header")
    leading = enumerate(table.sample[:MOST_TITLES])
    found = (at for at, row in leading if chosen <= set(map(words.plain, row.fields)))
    return next(found, 0) if chosen else None


def _without_blank_columns(rows: list[Row]) -> list[Row]:
    """Those are the margins and spacers of a spreadsheet."""
    filled = {at for row in rows for at, field in enumerate(row.fields) if field}
    return [Row(n, [field for at, field in enumerate(row) if at in filled]) for n, row in rows]


def _count_titles(table: Table, rows: list[Row], header: bool | None) -> int:
    """The rows above the first that is a header or an edge, even a broken edge."""
    widths = Counter(len(row.fields) for row in reversed(rows) if len(row.fields) > 1)
    if not widths:
        raise line_error(rows[0].line, f"expected two vertices, not {quoted(*rows[0].fields)}")
    first, usual = None, widths.most_common(1)[0][0]
    for at, row in enumerate(rows[:MOST_TITLES]):
        fields, width = row.fields, len(row.fields)
        is_named = words.named_ends(fields) or (at and width > 2 and words.names_ends(fields))
        recurring = [field for field in fields[:2] if is_numeric(field) or table.recurs(row, field)]
        is_edge = recurring == fields[:2]
        if (is_named or words.names_enrollments(fields)) and header is not False and not is_edge:
            return at  # A title of two words is as wide as an edge; only this gives it away.
        has_vertex = is_edge or not all(map(is_numeric, recurring))
        if first is None and (
            has_vertex or width == usual or (width > usual and not table.is_spaced)
        ):
            first = at
        if has_vertex or (first is not None and table.recurs(row, fields[0])):
            break
    return first or 0


def _may_be_of_pandas(table: Table, rows: list[Row]) -> bool:
    """Only a path is likely to have the edge 0,1 first, and vertex 0 nowhere else."""
    top = rows[0]
    if not counts(top.fields) or len(rows) == 1 or table.recurs(top, "0"):
        return False
    if not table.recurs(top, "1") and not any("2" in row.fields[:2] for row in rows[1:]):
        return True
    return len(top.fields) == 2 and not (table.is_spaced or counts([r.fields[0] for r in rows]))


def _shape(label: str) -> str:
    """What serial labels have in common: v1 and v22, or a and b."""
    return "a" if len(label) == 1 else re.sub("[0-9]+", "0", label)
