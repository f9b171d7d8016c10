"""Splitting lines of any length into names, however a list is set off from its vertex."""

import re
from collections.abc import Collection, Iterator
from itertools import islice
from typing import NamedTuple

from vcolor._formats.table import (
    MOST_LEADING_ROWS,
    SPACES,
    Row,
    Table,
    is_numeric,
    split_rows,
    table_lines,
)
from vcolor._formats.table_labels import whole_numbers
from vcolor._formats.text import line_error, quoted
from vcolor._graph.column_names import names_neighbors

_DELIMITERS = "\t;,|"
_POINTER = re.compile(r":|->|=>|→| (?=\[)")
_BRACKETED = re.compile(r"(?:set|c)?[(\[{](.*)[)\]}],?")
_LISTED = re.compile(r"""\s*(?:'([^']*)'|"([^"]*)"|([^,;|]+))""")
_WHOLE_NUMBERS = re.compile(r"(?:0|[1-9][0-9]*)(?:\s*[,; ]\s*(?:0|[1-9][0-9]*))+")
_COUNT = re.compile(r"^n_|num|count", re.IGNORECASE)
_NO_NEIGHBORS = {"", "none", "nan", "-"}


class _Lists(NamedTuple):
    rows: list[Row]
    header: Row | None
    style: str  # What parts a vertex from its list: ":" or an arrow, "cell" for a column, or "".


def read_lists(table: Table, header: bool | None, most: int | None = None) -> _Lists:
    """Each row as a vertex and its neighbors, however those are set off."""
    first_lines = [line for _, line in islice(table_lines(table.decoded.text), 200)]
    arrows = list(map(_pointed, first_lines))
    if any(arrows) and all(arrows[len(arrows) > 2 :]):
        style = next(arrow[1] for arrow in arrows if arrow)
        rows = list(islice(_pointing_rows(table.decoded.text, skips_first=not arrows[0]), most))
        header = header if arrows[0] else False
    else:
        style, rows = "", list(islice(ragged_rows(table), most))
    top, rows = _below_header(rows, header)
    for line, fields in rows:
        if not fields or not fields[0]:
            raise line_error(line, f"expected a vertex beside {quoted(', '.join(fields))}")
    if style or all(len(row.fields) <= 2 for row in rows):
        cells = ["".join(row.fields[1:]) for row in rows]
        if not re.search("[.eE]", "".join(cells)):
            rows = _with_plain_heads(rows)
        heads = {row.fields[0] for row in rows}
        is_named = bool(style) or (top is not None and names_neighbors(top.fields[-1]))
        lists = [_members(cell, heads, is_named, is_spaced=bool(style)) for cell in cells]
        if any(members not in ([cell], []) for cell, members in zip(cells, lists, strict=True)):
            style = style or "cell"
        rows = [Row(row.line, row.fields[:1] + each) for row, each in zip(rows, lists, strict=True)]
    return _Lists([Row(line, list(filter(None, fields))) for line, fields in rows], top, style)


def _with_plain_heads(rows: list[Row]) -> list[Row]:
    """A spreadsheet formats a column of ids as numbers, and leaves the lists beside it as typed."""
    numbers = whole_numbers([row.fields[0] for row in rows])
    if numbers is None:
        return rows
    pairs = zip(numbers, rows, strict=True)
    return [Row(line, [str(number), *fields[1:]]) for number, (line, fields) in pairs]


def _below_header(rows: list[Row], header: bool | None) -> tuple[Row | None, list[Row]]:
    """A header that names the neighbors may stand below a title, and over further columns."""
    for index, top in enumerate(rows[: 0 if header is False else MOST_LEADING_ROWS]):
        named = [at for at, name in enumerate(top.fields) if names_neighbors(name)]
        if named and len(top.fields) > 1 and all(len(name.split()) <= 3 for name in top.fields):
            body = rows[index + 1 :]
            named = [at for at in named if not _COUNT.search(top.fields[at])] or named
            if len(named) > 1 or any(len(row.fields) > len(top.fields) for row in body):
                return top, body
            columns = _referred_column(body[:200], named[0], len(top.fields)), named[0]
            picked = [
                Row(line, [fields[at] for at in columns if at < len(fields)])
                for line, fields in (top, *body)
            ]
            return picked[0], picked[1:]
    if header is None:
        header = is_over_numbers([Row(line, fields[:1]) for line, fields in rows])
    return (rows[0], rows[1:]) if header and rows else (None, rows)


def _referred_column(rows: list[Row], lists: int, width: int) -> int:
    """The column that has the most of the names that the lists hold."""
    cells = [row.fields[lists] for row in rows if lists < len(row.fields)]
    named = {name for cell in cells for name in _members(cell, (), is_list=True, is_spaced=False)}
    return max(
        (at for at in range(width) if at != lists),
        key=lambda at: len(named & {row.fields[at] for row in rows if at < len(row.fields)}),
    )


def ragged_rows(table: Table) -> Iterator[Row]:
    """By the delimiter that parts the most lines, and of those by the one that comes first."""
    bare = [
        re.sub(r'"[^"]*"|\[[^][]*\]|\{.*\}', "_", line).strip(" " + _DELIMITERS)
        for line in table.first_lines
    ]

    def rank(delimiter: str) -> tuple[int, int]:
        places = [line.index(delimiter) for line in bare if delimiter in line]
        return len(places), -sum(places)

    best = max(_DELIMITERS, key=rank)
    # A title may have a comma, and lines of one label may still end in delimiters.
    is_rare = 2 * rank(best)[0] < sum(len(line.split()) > 1 for line in bare)
    is_absent = not any(best in line.partition("{")[0] for line in table.first_lines)
    return split_rows(table_lines(table.text), SPACES if is_rare or is_absent else best)


def _pointed(line: str) -> tuple[str, str, str] | None:
    """The vertex, the sign and the list of a line such as `a: b, c`."""
    if sign := _POINTER.search(line := line.strip()):
        head, tail = line[: sign.start()].strip(), line[sign.end() :].strip()
        is_quoted = re.fullmatch(r""""[^"]*"|'[^']*'""", head)
        if head and ":" not in tail and (is_quoted or not re.search(r'[,;\t"{]', head)):
            return head[1:-1] if is_quoted else head, sign[0], tail
    return None


def _pointing_rows(text: str, skips_first: bool) -> Iterator[Row]:
    for number, line in islice(table_lines(text), skips_first, None):
        if (parts := _pointed(line)) is None:
            raise line_error(number, f"expected 'VERTEX: NEIGHBORS', not {quoted(line)}")
        yield Row(number, [parts[0], parts[2]])


def _members(cell: str, heads: Collection[str], is_list: bool, is_spaced: bool) -> list[str]:
    """The names in one cell. Unless it `is_list`, they must show that they are several."""
    if cell in heads:
        return [cell]
    if bracketed := _BRACKETED.fullmatch(cell):
        if any(map(_BRACKETED.fullmatch, islice(heads, 1))):
            return [cell]  # Its labels are tuples.
        cell, is_list = bracketed[1], True
    names = ["".join(parts).strip() for parts in _LISTED.findall(cell)]
    if len(names) == 1 and names[0] not in heads:
        words = [word.strip("\"'") for word in cell.split()]
        if is_spaced or all(word in heads or word.isdigit() for word in words):
            names = words
    if is_list:
        return [name for name in names if name in heads or name.lower() not in _NO_NEIGHBORS]
    if sum(name in heads for name in names) > len(names) // 2 or _WHOLE_NUMBERS.fullmatch(cell):
        return names
    return [cell] if cell else []


def is_over_numbers(rows: list[Row]) -> bool:
    """Whether the first row is of words, and the next ones are of numbers."""
    below = [field for row in rows[1:200] for field in row.fields if field]
    return bool(below) and all(map(is_numeric, below)) and not any(map(is_numeric, rows[0].fields))
