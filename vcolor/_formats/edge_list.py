"""Edge lists: a row for each edge, with two labels and perhaps a weight."""

import re
from collections.abc import Hashable, Iterator, Sequence
from functools import partial
from itertools import islice

import numpy as np

from vcolor._formats.graph_file import GraphFile
from vcolor._formats.number_rows import parse_rows
from vcolor._formats.table import (
    COMMENT_MARKS,
    SPACES,
    Row,
    find_delimiter,
    split_rows,
    table_lines,
)
from vcolor._formats.table_layout import Layout, find_layout
from vcolor._formats.text import Decoded, blocks, line_error, numbered_lines, quoted
from vcolor._graph import Graph
from vcolor._graph.checks import warn
from vcolor._graph.convert import compact_labels, number_labels, parts_of_pairs

_SAMPLE_ROWS = 200
_INTEGER = "(?:0|-?[1-9][0-9]{0,14})"  # Prints as it was typed, and is exact even as a float.
_NUMBERS = {  # By decimal mark; the other mark may group thousands.
    mark: re.compile(
        rf"[-+]?(?:(?:(?:[1-9][0-9]{{0,2}}(?:[{group}][0-9]{{3}})+|[0-9]+)(?:[{mark}][0-9]*)?"
        rf"|[{mark}][0-9]+)(?:e[-+]?[0-9]+)?|nan|inf|infinity)",
        re.IGNORECASE,
    )
    for mark, group in ((".", ","), (",", "."))
}

_Edges = tuple[Sequence[Hashable], np.ndarray, np.ndarray | None]  # Labels, ends and weights.


def parse_edge_list(decoded: Decoded, header: bool | None, decimal: str | None) -> GraphFile:
    text = decoded.text
    delimiter = find_delimiter(text)
    sample = list(islice(_rows(text, delimiter), _SAMPLE_ROWS))
    if not sample:
        raise line_error(1, "the file is empty, or holds only comments")
    margin = min(next(i for i, field in enumerate(row.fields) if field) for row in sample)
    sample = [Row(line, fields[margin:]) for line, fields in sample]
    layout = find_layout(sample, header, partial(_recurs, text, delimiter))

    edges = None
    if layout.first_row < len(sample) and margin == 0 and decimal != ",":
        edges = _read_integer_table(text, sample[layout.first_row].line, delimiter, layout)
    if edges is None:
        rows = islice(_rows(text, delimiter), layout.first_row, None)
        edges = _read_any_table(rows, layout, margin, decimal, delimiter)
        _check_labels(edges[0], decoded, delimiter)
    labels, ends, weights = edges
    return GraphFile(Graph._from_parts(parts_of_pairs(labels, ends[:, 0], ends[:, 1], weights)))


def _rows(text: str, delimiter: str) -> Iterator[Row]:
    return split_rows(table_lines(text), delimiter)


def _recurs(text: str, delimiter: str, row: Row, field: str) -> bool:
    """Whether a field of this row is also one of a later row."""
    if not field or text.count(field.partition('"')[0]) < 2:
        return False
    start = field.partition('"')[0]
    lines = (line for line in table_lines(text) if line[0] > row.line and start in line[1])
    return any(field in other.fields for other in split_rows(lines, delimiter))


def _read_integer_table(
    text: str, first_line: int, delimiter: str, layout: Layout
) -> _Edges | None:
    """Read the usual large file, of plain integer labels, without a Python step for each row."""
    if layout.ends != (0, 1) or layout.width != 2 + (layout.weight is not None):
        return None
    body = text.split("\n", first_line - 1)[-1]
    gap = r"[ \t]+" if delimiter == SPACES else f" *{re.escape(delimiter)} *"
    fields = [_INTEGER, _INTEGER, r"-?[0-9]+(?:\.[0-9]+)?(?:e[-+]?[0-9]+)?"][: layout.width]
    other_line = re.compile(rf"\n(?!(?: *{gap.join(fields)} *)?\n|\Z)")
    if any(other_line.search("\n" + block) for _, block in blocks(body)):
        return None
    rows = parse_rows(body.replace(delimiter, " "), [layout.width])
    labels, ends = np.unique(rows[:, :2].astype(np.int64), return_inverse=True)
    weights = None if layout.weight is None else rows[:, 2]
    return compact_labels(labels.tolist()), ends.reshape(-1, 2), weights


def _read_any_table(
    rows: Iterator[Row], layout: Layout, margin: int, decimal: str | None, delimiter: str
) -> _Edges:
    columns = [*layout.ends] if layout.weight is None else [*layout.ends, layout.weight]
    columns = [margin + column for column in columns]
    widths = range(max(columns) + 1, margin + layout.width + 1)
    first, second = columns[:2]
    distinct: dict[str, str] = {}  # So that a label is stored once, however often it is used.
    ends: list[str] = []
    weight_fields: list[str] = []
    first_lines: dict[str, int] = {}
    for line, fields in rows:
        if (
            len(fields) not in widths
            or not (fields[first] and fields[second])
            or any(fields[:margin])
        ):
            expected = "two vertices" if layout.weight is None else "two vertices and a weight"
            raise line_error(line, f"expected {expected}, not {quoted(delimiter.join(fields))}")
        u, v = fields[first], fields[second]
        ends += distinct.setdefault(u, u), distinct.setdefault(v, v)
        if layout.weight is not None:
            weight_fields.append(fields[columns[2]])
            first_lines.setdefault(weight_fields[-1], line)

    weights = None
    if layout.weight is not None:
        value_of = _weight_values(first_lines, decimal or _decimal_mark(first_lines, delimiter))
        weights = np.array([value_of[field] for field in weight_fields])
    is_integer = re.compile("0|-?[1-9][0-9]{0,99}").fullmatch
    labels, pairs = number_labels(list(map(int, ends)) if all(map(is_integer, distinct)) else ends)
    return labels, pairs, weights


def _decimal_mark(first_lines: dict[str, int], delimiter: str) -> str:
    """The mark of the first weight that can be read in only one way."""
    for field in first_lines:
        marks = [mark for mark, number in _NUMBERS.items() if number.fullmatch(field)]
        if len(marks) == 1:
            return marks[0]
    for field, line in first_lines.items():
        if "," in field and _NUMBERS[","].fullmatch(field):
            if delimiter == ";":
                return ","
            raise line_error(
                line,
                f"the comma in {quoted(field)} could mark decimals or thousands; "
                "pass decimal=',' or decimal='.'",
            )
    return "."


def _weight_values(first_lines: dict[str, int], decimal: str) -> dict[str, float]:
    values: dict[str, float] = {}
    for field, line in first_lines.items():
        if not _NUMBERS[decimal].fullmatch(field):
            raise line_error(
                line, f"expected a weight with {decimal!r} as its decimal mark, not {quoted(field)}"
            )
        plain = field.replace("," if decimal == "." else ".", "").replace(",", ".")
        values[field] = int(plain) if re.fullmatch("[-+]?[0-9]{1,18}", plain) else float(plain)
    return values


def _check_labels(labels: Sequence[Hashable], decoded: Decoded, delimiter: str) -> None:
    """Speak up where labels may have been misread."""
    if not labels or not isinstance(labels[0], str):
        return
    names = list(map(str, labels))
    if decoded.is_guess and (name := next((n for n in names if not n.isascii()), None)):
        warn(
            "the file is not UTF-8, and was read as Windows-1252; "
            f"if the label {quoted(name)} is wrong, pass encoding="
        )
    if like_comments := {name for name in names if name.startswith(COMMENT_MARKS)}:
        for number, line in numbered_lines(decoded.text):
            first = line.split(None if delimiter == SPACES else delimiter)[0].strip()
            if first in like_comments:
                raise line_error(
                    number, f"{quoted(first)} is a label, but begins a comment; put it in quotes"
                )
