"""Edge lists: a row for each edge, with two labels and perhaps a weight."""

import re
from collections.abc import Hashable, Iterable, Iterator, Sequence
from functools import partial
from itertools import islice

import numpy as np

from vcolor._formats.graph_file import GraphFile
from vcolor._formats.number_rows import parse_rows
from vcolor._formats.options import Options, Unsettled
from vcolor._formats.table import SPACES, Row, Table, split_rows, table_lines
from vcolor._formats.table_comments import check_comments
from vcolor._formats.table_labels import parse_labels
from vcolor._formats.table_layout import Layout, find_layout, warn_of_header
from vcolor._formats.table_weights import parse_weights
from vcolor._formats.text import blocks, line_error, quoted
from vcolor._graph import Graph
from vcolor._graph.column_names import named_ends, names_ends, names_total
from vcolor._graph.labels import compact_labels
from vcolor._graph.parts import parts_of_pairs
from vcolor._wording import warn

_INTEGER = "(?:0|-?[1-9][0-9]{0,14})"  # Prints as it was typed, and is exact even as a float.

_Edges = tuple[Sequence[Hashable], np.ndarray, np.ndarray | None]  # Labels, ends and weights.


def parse_edge_list(table: Table, options: Options) -> GraphFile:
    text, delimiter = table.text, table.delimiter
    table.check_labels_are_whole()
    filled = {column for row in table.sample for column, field in enumerate(row.fields) if field}
    # Margins and spacers of a spreadsheet, which count where the user has counted the columns.
    blank = set() if options.columns else set(range(max(filled))) - filled
    sample = list(_without_columns(table.sample, blank))
    try:
        layout = find_layout(
            sample, options, partial(_recurs, text, delimiter), delimiter == SPACES
        )
    except Unsettled as doubt:
        for way in (way for way in doubt.ways if "columns" in way):
            kept = sorted(filled)
            way["columns"] = tuple(kept[at] if isinstance(at, int) else at for at in way["columns"])
        raise
    first_line = sample[min(layout.first_row, len(sample) - 1)].line

    edges = None
    if layout.first_row < len(sample) and not blank and options.decimal != ",":
        edges = _read_integer_table(text, first_line, delimiter, layout)
    if edges is None:
        rows: Iterator[Row] = islice(table.rows(), layout.first_row, None)
        rows = _without_columns(rows, blank) if blank else rows
        edges = _read_any_table(rows, layout, table, options.decimal)
    labels, ends, weights = edges
    if options.header is None and not layout.header:
        _check_counts(sample[layout.first_row], labels, ends)
    check_comments(table, labels, layout.header.line if layout.header else first_line, layout.width)
    graph = Graph._from_parts(parts_of_pairs(labels, ends[:, 0], ends[:, 1], weights))
    return GraphFile(graph, _described(layout, first_line))


def _check_counts(first: Row, labels: Sequence[Hashable], ends: np.ndarray) -> None:
    """Over vertices that are not numbered 1..n, a line of counts would pass for an edge."""
    if first.fields[1:] == [str(len(ends) - 1)] and first.fields[0].isdecimal() and len(ends) > 2:
        n_others = len(labels) - len(np.setdiff1d(ends[0], ends[1:]))
        is_apart = n_others == len(labels) - len(set(first.fields))
        if is_apart and n_others <= int(first.fields[0]) <= 2 * n_others:
            if isinstance(labels[0], int):  # Only among words do two numbers stand out.
                return warn_of_header(first)
            message = f"{quoted(' '.join(first.fields))} could count the vertices and the edges"
            raise Unsettled(first.line, message, {"header": True}, {"header": False})


def _described(layout: Layout, first_line: int) -> str:
    names = layout.header.fields if layout.header else []
    names = names if len(names) >= layout.width else []  # Fewer may not stand over their columns.
    first, second, weight = (
        None
        if at is None
        else quoted(names[at])
        if at < len(names) and names[at]
        else f"column {at}"
        for at in layout.columns
    )
    weights = f", weights in {weight}" if weight else ""
    return f"edges from line {first_line}, between {first} and {second}{weights}"


def _recurs(text: str, delimiter: str, row: Row, field: str) -> bool:
    """Whether a field of this row is also one of a later row."""
    start = field.partition('"')[0]  # A quote is doubled in the text.
    if not field or text.count(start) < 2:
        return False
    lines = (line for line in table_lines(text) if line[0] > row.line and start in line[1])
    repeat = row.fields if named_ends(row.fields) else None  # Joined files repeat their header.
    return any(field in fields and fields != repeat for _, fields in split_rows(lines, delimiter))


def _read_integer_table(
    text: str, first_line: int, delimiter: str, layout: Layout
) -> _Edges | None:
    """Read the usual large file, of plain integer labels, without a Python step for each row."""
    if (layout.columns, layout.width) not in (((0, 1, None), 2), ((0, 1, 2), 3)):
        return None
    body = text.split("\n", first_line - 1)[-1]
    gap = r"[ \t]+" if delimiter == SPACES else f" *{re.escape(delimiter)} *"
    fields = [_INTEGER, _INTEGER, r"-?[0-9]+(?:\.[0-9]+)?(?:e[-+]?[0-9]+)?"][: layout.width]
    other_line = re.compile(rf"\n(?!(?: *{gap.join(fields)} *)?\n|\Z)")
    if any(other_line.search("\n" + block) for _, block in blocks(body)):
        return None
    rows = parse_rows(body.replace(delimiter, " "), [layout.width])
    labels, ends = _numbered(rows[:, :2].astype(np.int64))
    weights = rows[:, 2] if layout.width == 3 else None
    return compact_labels(labels.tolist()), ends.reshape(-1, 2), weights


def _numbered(ends: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """`np.unique` and its inverse, without a sort where the numbers are small."""
    if not 0 <= ends.min() <= ends.max() < 4 * ends.size:
        return np.unique(ends, return_inverse=True)
    is_used = np.zeros(ends.max() + 1, bool)
    is_used[ends] = True
    return np.flatnonzero(is_used), (is_used.cumsum(dtype=np.int32) - 1)[ends]


def _without_columns(rows: Iterable[Row], blank: set[int]) -> Iterator[Row]:
    for line, fields in rows:
        if any(fields[column] for column in blank if column < len(fields)):
            raise line_error(line, "a field lies in a column that is otherwise empty")
        yield Row(line, [field for column, field in enumerate(fields) if column not in blank])


def _warn_of_sums(last: Row, layout: Layout) -> None:
    if 0 not in layout.columns and names_total(last.fields[0]):
        warn(
            f"line {last.line} is read as an edge, though it begins with "
            f"{quoted(last.fields[0])}; if it holds sums, delete it"
        )


def _read_any_table(
    rows: Iterator[Row], layout: Layout, table: Table, decimal: str | None
) -> _Edges:
    (first, second, weight), delimiter = layout.columns, table.delimiter
    widths = range(max(first, second, weight or 0) + 1, layout.width + 1)
    names = layout.header and names_ends(layout.header.fields) and layout.header.fields
    distinct: dict[str, str] = {}  # So that a label is stored once, however often it is used.
    ends: list[str] = []
    weight_fields: list[str] = []
    first_lines: dict[str, int] = {}
    for line, fields in rows:
        if len(fields) not in widths or not (fields[first] and fields[second]):
            expected = "two vertices" if weight is None else "two vertices and a weight"
            raise line_error(line, f"expected {expected}, not {quoted(delimiter.join(fields))}")
        u, v = fields[first], fields[second]
        if fields == names:
            continue
        ends += distinct.setdefault(u, u), distinct.setdefault(v, v)
        if weight is not None:
            weight_fields.append(fields[weight])
            first_lines.setdefault(fields[weight], line)
    if ends:
        _warn_of_sums(Row(line, fields), layout)

    weights = None
    if weight_fields:
        value_of = parse_weights(first_lines, decimal, delimiter)
        weights = np.array([value_of[field] for field in weight_fields])
    labels, vertices = parse_labels(ends, table)
    return labels, vertices.reshape(-1, 2), weights
