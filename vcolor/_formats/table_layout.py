"""Where the edges of a table begin, below any title and header, and which columns hold them."""

import re
from collections import Counter
from collections.abc import Callable
from typing import NamedTuple

from vcolor._formats.table import Row, is_numeric
from vcolor._formats.text import line_error, quoted
from vcolor._graph.wording import argument

_MOST_LEADING_ROWS = 20
_FIRST_NAMES = {"source", "src", "from", "origin", "start", "tail", "parent", "first"}
_SECOND_NAMES = {"target", "dst", "dest", "destination", "to", "end", "head", "child", "second"}
_LETTER_NAMES = [["u", "v"], ["i", "j"]]
_WEIGHT_NAMES = {"weight", "weights", "w", "cost", "value", "count"}
_NUMBERED_NAMES = re.compile(r"(\w{2,}? ?)(?:1\n\1 ?2|(?<= )a\n\1b)")  # As node1 and node2.


class Layout(NamedTuple):
    first_row: int
    width: int  # The most fields that a row may have.
    ends: tuple[int, int]
    weight: int | None


def find_layout(rows: list[Row], header: bool | None, recurs: Callable[[Row, str], bool]) -> Layout:
    """The layout, from the first rows. `recurs` tells if a field is found again below a row."""
    counts = Counter(len(row.fields) for row in reversed(rows) if len(row.fields) > 1)
    if not counts:
        raise line_error(rows[0].line, f"expected two vertices, not {_shown(rows[0])}")
    width = counts.most_common(1)[0][0]
    first = _skip_titles(rows, width, header, recurs)
    if header is None:
        header = _is_header(rows[first], rows[first + 1 :], recurs)
    if header:
        return _named_layout(rows, first, width)
    if width > 3:
        raise line_error(
            rows[first].line,
            f"expected two vertices and perhaps a weight, not {width} fields; put labels that "
            "hold the delimiter in quotes, or add a header that names source, target and weight",
        )
    return Layout(first, width, (0, 1), 2 if width == 3 else None)


def _skip_titles(
    rows: list[Row], width: int, header: bool | None, recurs: Callable[[Row, str], bool]
) -> int:
    """The first row that is a header or an edge, even a broken edge."""
    leading = rows[:_MOST_LEADING_ROWS]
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
        if _named_ends(row) and not any(recurs(above, above.fields[0]) for above in rows[:index]):
            return index
    for index, row in enumerate(leading[:edge]):
        if len(row.fields) == width or any(recurs(row, name) for name in _words(row)):
            return index
    return edge if edge < len(leading) else 0


def _is_header(row: Row, below: list[Row], recurs: Callable[[Row, str], bool]) -> bool:
    names = row.fields[:2]
    if not all(names):
        return len(row.fields) > 2 and not is_numeric(row.fields[-1])  # Over an index column.
    if all(map(is_numeric, names)) or (len(row.fields) == 3 and is_numeric(row.fields[2])):
        return False
    labels = [label for other in below for label in other.fields[:2]]
    if labels and all(map(is_numeric, labels)):
        if not any(map(is_numeric, names)):
            return True
    elif _named_ends(row) and not all(recurs(row, name) for name in names):
        return not any(recurs(row, name) for name in names) or _ask(row)
    elif len(row.fields) < 2 or any(recurs(row, name) for name in names):
        return False
    elif len(row.fields) > 2 and below and any(map(is_numeric, below[0].fields[2:])):
        return True
    elif not below or {_shape(name) for name in names} <= {_shape(label) for label in labels}:
        return False
    elif _NUMBERED_NAMES.fullmatch("\n".join(map(_plain, names))):
        return True
    return _ask(row)


def _ask(row: Row) -> bool:
    raise line_error(
        row.line,
        f"{_shown(row)} could be a header or an edge; pass "
        + argument("header=True", "header=False"),
    )


def _named_layout(rows: list[Row], header: int, width: int) -> Layout:
    names = [_plain(field) for field in rows[header].fields]
    has_index = len(names) > 2 and not names[0]
    ends = _named_ends(rows[header]) or ((1, 2) if has_index else (0, 1))
    width = max(width, len(names)) if _named_ends(rows[header]) else width
    others = [column for column in range(width) if column not in ends]
    weight = next((c for c in others if c < len(names) and names[c] in _WEIGHT_NAMES), None)
    last = width - 1
    if weight is None and last in others and width == 3 + has_index:
        values = [row.fields[last] for row in rows[header + 1 :] if len(row.fields) > last]
        weight = last if any(map(is_numeric, values)) else None
    return Layout(header + 1, width, ends, weight)


def _named_ends(row: Row) -> tuple[int, int] | None:
    """The columns that a header calls by the usual names for the ends of an edge."""
    names = [re.sub(r" ?(node|vertex)? ?(id)?$", "", _plain(field)) for field in row.fields]
    if names[:2] in _LETTER_NAMES:
        return 0, 1
    first = [column for column, name in enumerate(names) if name in _FIRST_NAMES]
    second = [column for column, name in enumerate(names) if name in _SECOND_NAMES]
    return (first[0], second[0]) if first and second else None


def _words(row: Row) -> list[str]:
    return [field for field in row.fields[:2] if field and not is_numeric(field)]


def _plain(name: str) -> str:
    return " ".join(name[:100].lower().replace("_", " ").split())


def _shape(label: str) -> str:
    """What serial labels have in common: v1 and v22, or a and b."""
    return "a" if len(label) == 1 else re.sub("[0-9]+", "0", label)


def _shown(row: Row) -> str:
    return quoted(", ".join(row.fields))
