"""Where the edges of a table begin, below any title and header."""

import re
from collections import Counter
from collections.abc import Callable
from typing import NamedTuple

from vcolor._formats.options import Options, Unsettled
from vcolor._formats.table import MOST_LEADING_ROWS, Row, is_numeric
from vcolor._formats.table_columns import Columns, chosen_columns, named_columns, unnamed_columns
from vcolor._formats.text import line_error, quoted
from vcolor._graph.column_names import (
    named_ends,
    names_ends,
    names_neighbors,
    names_row_numbers,
    paired_names,
    plain,
)
from vcolor._wording import argument, warn

_NUMBERED_NAMES = re.compile(r"(\w{2,}? ?)(?:1\n\1 ?2|(?<= )a\n\1b)")  # As node1 and node2.
_COLUMN_WORDS = re.compile(r"\b(id|name|node|vertex|edge|label|student|exam|course|item)s?$")

_Recurs = Callable[[Row, str], bool]  # Whether a field is found again below a row.


class Layout(NamedTuple):
    first_row: int
    width: int  # The most fields that a row may have.
    columns: Columns
    header: Row | None


def find_layout(rows: list[Row], options: Options, recurs: _Recurs, is_spaced: bool) -> Layout:
    """The layout, from the first rows."""
    counts = Counter(len(row.fields) for row in reversed(rows) if len(row.fields) > 1)
    if not counts:
        raise line_error(rows[0].line, f"expected two vertices, not {_shown(rows[0])}")
    width = counts.most_common(1)[0][0]
    first = _skip_titles(rows, width, options.header, recurs)
    if options.columns is not None:
        return _chosen_layout(rows, first, options, recurs)
    has_header = options.header
    if has_header is None:
        has_header = _is_header(rows[first], rows[first + 1 :], recurs)
        if not (has_header or is_spaced):
            _warn_of_default_header(rows[first:], recurs)
    if not has_header:
        return Layout(first, width, unnamed_columns(rows[first:], width, is_spaced), None)
    header = rows[first]
    if named_ends(header.fields) or paired_names(header.fields):
        width = max(width, len(header.fields))
    columns = named_columns(header, rows[first + 1 :], width, is_spaced)
    return Layout(first + 1, width, columns, header)


def _chosen_layout(rows: list[Row], first: int, options: Options, recurs: _Recurs) -> Layout:
    assert options.columns is not None
    words = {
        plain(name) for name in options.columns if isinstance(name, str) and not name.isdigit()
    }
    has_header = options.header
    if words and has_header is not False:
        leading = enumerate(rows[:MOST_LEADING_ROWS])
        named = (index for index, row in leading if words <= set(map(plain, row.fields)))
        first, has_header = next(named, first), True
    if has_header is None:
        positions = list(map(int, options.columns))
        picked = [
            Row(line, [fields[at] if at < len(fields) else "" for at in positions])
            for line, fields in rows[first:]
        ]
        has_header = not rows[first].fields[0] or _has_usual_names(rows[first], recurs)
        has_header = has_header or _is_header(picked[0], picked[1:], recurs)
    header = rows[first] if has_header else None
    columns = chosen_columns(options.columns, header, rows[first].line)
    width = max(len(row.fields) for row in rows[first:])
    if (last := max(column or 0 for column in columns)) >= width:
        raise line_error(rows[first].line, f"there is no column {last}: they are 0 to {width - 1}")
    if header and len(header.fields) < width and len(options.columns) == 2 and not words:
        columns = columns._replace(weight=None)  # The names may not stand over their columns.
    return Layout(first + has_header, width, columns, header)


def _has_usual_names(row: Row, recurs: _Recurs) -> bool:
    ends = named_ends(row.fields)
    return ends is not None and not any(recurs(row, row.fields[at]) for at in ends)


def _skip_titles(rows: list[Row], width: int, header: bool | None, recurs: _Recurs) -> int:
    """The first row that is a header or an edge, even a broken edge."""
    leading = rows[:MOST_LEADING_ROWS]
    edge = next(
        (
            index
            for index, row in enumerate(leading)
            if all(is_numeric(field) or recurs(row, field) for field in row.fields[:2])
        ),
        len(leading),
    )
    # A title of two words is as wide as an edge; only a header below it gives it away.
    for index, row in enumerate(leading[: 0 if header is False else edge]):
        is_named = named_ends(row.fields) or (
            index and len(row.fields) > 2 and names_ends(row.fields)
        )
        if is_named and not any(_has_vertex(above, recurs) for above in rows[:index]):
            return index
    for index, row in enumerate(leading[:edge]):
        if len(row.fields) == width or any(recurs(row, name) for name in _words(row)):
            return index
    return edge if edge < len(leading) else 0


def _has_vertex(row: Row, recurs: _Recurs) -> bool:
    """In a path, only the second label of a row comes again."""
    return any(recurs(row, name) for name in row.fields[:1] + _words(row))


def _is_header(row: Row, below: list[Row], recurs: _Recurs) -> bool:
    names = row.fields[:2]
    labels = [label for other in below for label in other.fields[:2]]
    if names_row_numbers(names[0]) and _counts(row.fields[1:]):
        return True
    if not all(names):  # Over an index column.
        return len(row.fields) > 2 and not is_numeric(row.fields[-1])
    if _counts(row.fields) and labels and not any(recurs(row, name) for name in names):
        if not any(map(is_numeric, labels)):
            return True
        if "2" not in labels:
            warn_of_header(row)
        return False
    if all(map(is_numeric, names)) or (len(row.fields) == 3 and is_numeric(row.fields[2])):
        return False
    kinds = list(map(is_numeric, row.fields))
    if len(kinds) > 2 and any(kinds) and below and kinds == list(map(is_numeric, below[0].fields)):
        return False
    if labels and all(map(is_numeric, labels)):
        if not any(map(is_numeric, names)):
            return True
    elif named_ends(row.fields) and not all(recurs(row, name) for name in names):
        return not any(recurs(row, name) for name in names) or _ask(row)
    elif len(row.fields) < 2 or any(recurs(row, name) for name in names):
        return False
    elif len(row.fields) > 2 and below and any(map(is_numeric, below[0].fields[2:])):
        return True
    elif len(row.fields) > 2 and below and not any(recurs(row, name) for name in row.fields):
        return _is_over_ids(row, below) or names_ends(row.fields) or _ask(row)
    elif not below:
        return _may_name_columns(names) and _ask(row)
    elif {_shape(name) for name in names} <= {_shape(label) for label in labels}:
        return False
    elif _NUMBERED_NAMES.fullmatch("\n".join(map(plain, names))):
        return True
    return _ask(row)


def _counts(fields: list[str]) -> bool:
    """Whether these are 0, 1, ..., which pandas calls columns that have no names."""
    return len(fields) > 1 and fields == list(map(str, range(len(fields))))


def _warn_of_default_header(rows: list[Row], recurs: _Recurs) -> None:
    """Only a path is likely to have vertex 0 in its first row alone."""
    is_path = _counts([row.fields[0] for row in rows]) or len(rows) == 1
    if rows[0].fields == ["0", "1"] and not is_path and not recurs(rows[0], "0"):
        warn_of_header(rows[0])


def warn_of_header(row: Row) -> None:
    warn(f"line {row.line} was read as an edge; if it is a header, pass {argument('header=True')}")


def _may_name_columns(names: list[str]) -> bool:
    words = (_COLUMN_WORDS.search(plain(name)) or names_neighbors(name) for name in names)
    return names_ends(names) or any(words)


def _is_over_ids(row: Row, below: list[Row]) -> bool:
    """Whether a row of words stands over a first column of numbers."""
    is_worded = not any(map(is_numeric, row.fields))
    return is_worded and all(is_numeric(other.fields[0]) for other in below)


def _ask(row: Row) -> bool:
    message = f"{_shown(row)} could be a header or an edge"
    raise Unsettled(row.line, message, {"header": True}, {"header": False})


def _words(row: Row) -> list[str]:
    return [field for field in row.fields[:2] if field and not is_numeric(field)]


def _shape(label: str) -> str:
    """What serial labels have in common: v1 and v22, or a and b."""
    return "a" if len(label) == 1 else re.sub("[0-9]+", "0", label)


def _shown(row: Row) -> str:
    return quoted(", ".join(row.fields))
