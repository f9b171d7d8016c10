"""Edge lists: a row for each edge, with two labels and perhaps a weight."""

import re
from collections.abc import Hashable, Iterable, Iterator, Sequence
from functools import partial
from itertools import islice

import numpy as np

from vcolor._formats.graph_file import GraphFile
from vcolor._formats.number_rows import parse_rows
from vcolor._formats.table import SPACES, Row, find_delimiter, split_rows, table_lines
from vcolor._formats.table_labels import parse_labels
from vcolor._formats.table_layout import Layout, find_layout
from vcolor._formats.table_weights import parse_weights
from vcolor._formats.text import Decoded, blocks, line_error, quoted
from vcolor._graph import Graph
from vcolor._graph.convert import compact_labels, parts_of_pairs

_SAMPLE_ROWS = 200
_INTEGER = "(?:0|-?[1-9][0-9]{0,14})"  # Prints as it was typed, and is exact even as a float.

_Edges = tuple[Sequence[Hashable], np.ndarray, np.ndarray | None]  # Labels, ends and weights.


def parse_edge_list(decoded: Decoded, header: bool | None, decimal: str | None) -> GraphFile:
    text = decoded.text
    delimiter = find_delimiter(text)
    sample = list(islice(_rows(text, delimiter), _SAMPLE_ROWS))
    if not sample:
        raise line_error(1, "the file is empty, or holds only comments")
    filled = {column for row in sample for column, field in enumerate(row.fields) if field}
    blank = set(range(max(filled))) - filled  # Margins and spacers of a spreadsheet.
    sample = list(_without_columns(sample, blank))
    layout = find_layout(sample, header, partial(_recurs, text, delimiter))

    edges = None
    if layout.first_row < len(sample) and not blank and decimal != ",":
        edges = _read_integer_table(text, sample[layout.first_row].line, delimiter, layout)
    if edges is None:
        rows: Iterator[Row] = islice(_rows(text, delimiter), layout.first_row, None)
        rows = _without_columns(rows, blank) if blank else rows
        edges = _read_any_table(rows, layout, decoded, decimal, delimiter)
    labels, ends, weights = edges
    return GraphFile(Graph._from_parts(parts_of_pairs(labels, ends[:, 0], ends[:, 1], weights)))


def _rows(text: str, delimiter: str) -> Iterator[Row]:
    return split_rows(table_lines(text), delimiter)


def _recurs(text: str, delimiter: str, row: Row, field: str) -> bool:
    """Whether a field of this row is also one of a later row."""
    start = field.partition('"')[0]  # A quote is doubled in the text.
    if not field or text.count(start) < 2:
        return False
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


def _without_columns(rows: Iterable[Row], blank: set[int]) -> Iterator[Row]:
    for line, fields in rows:
        if any(fields[column] for column in blank if column < len(fields)):
            raise line_error(line, "a field lies in a column that is otherwise empty")
        yield Row(line, [field for column, field in enumerate(fields) if column not in blank])


def _read_any_table(
    rows: Iterator[Row], layout: Layout, decoded: Decoded, decimal: str | None, delimiter: str
) -> _Edges:
    first, second = layout.ends
    widths = range(max(first, second, layout.weight or 0) + 1, layout.width + 1)
    distinct: dict[str, str] = {}  # So that a label is stored once, however often it is used.
    ends: list[str] = []
    weight_fields: list[str] = []
    first_lines: dict[str, int] = {}
    for line, fields in rows:
        if len(fields) not in widths or not (fields[first] and fields[second]):
            expected = "two vertices" if layout.weight is None else "two vertices and a weight"
            raise line_error(line, f"expected {expected}, not {quoted(delimiter.join(fields))}")
        u, v = fields[first], fields[second]
        ends += distinct.setdefault(u, u), distinct.setdefault(v, v)
        if layout.weight is not None:
            weight_fields.append(fields[layout.weight])
            first_lines.setdefault(fields[layout.weight], line)

    weights = None
    if weight_fields:
        value_of = parse_weights(first_lines, decimal, delimiter)
        weights = np.array([value_of[field] for field in weight_fields])
    return *parse_labels(ends, decoded, delimiter), weights
