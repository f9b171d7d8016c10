"""From a table of known layout to its graph."""

import re
from collections.abc import Hashable, Sequence

import numpy as np
from scipy import sparse

from vcolor._formats.graph_file import GraphFile
from vcolor._formats.number_rows import parse_rows
from vcolor._formats.table_labels import parse_labels
from vcolor._formats.table_weights import parse_weights
from vcolor._formats.text import blocks
from vcolor._formats.text_table import TextTable
from vcolor._graph import Graph
from vcolor._graph.derived import column_graph
from vcolor._graph.labels import compact_labels
from vcolor._graph.parts import Parts, parts_of_matrix, parts_of_pairs
from vcolor._tables import names as words
from vcolor._tables.edge_columns import EdgeSheet, edge_layout
from vcolor._tables.graph_formats import likeliest_grid
from vcolor._tables.grids import mark
from vcolor._tables.header import above_edges, above_lists, either_header, warn_of_header
from vcolor._tables.lists import NeighborSheet, group_layout, memberships
from vcolor._tables.options import Options, line_error, quoted
from vcolor._tables.table import Layout, Row, Sheet, field_at
from vcolor._wording import warn

_INTEGER = "(?:0|-?[1-9][0-9]{0,14})"  # Prints as it was typed, and is exact even as a float.

_Edges = tuple[Sequence[Hashable], np.ndarray, np.ndarray | None]  # Labels, ends and weights.


def parse_edge_list(table: TextTable, options: Options) -> GraphFile:
    table.check_labels_are_whole()
    sheet = EdgeSheet(table, *above_edges(table, options))
    layout = edge_layout(sheet, options.columns)
    quick = _integer_edges(table, sheet, layout) if options.decimal != "," else None
    labels, ends, weights = quick or _any_edges(table, sheet, layout, options.decimal)
    if options.header is None and not sheet.top:
        _check_counts(table, sheet.body[0], labels, ends)
    table.check_comments(labels, sheet.line, sheet.width)
    u, v, weight = (
        quoted(sheet.name(at))
        if len(sheet.names) >= sheet.n_fields and sheet.name(at)
        else f"column {at}"
        for at in (layout.owner or 0, layout.members[0], layout.weight or 0)
    )
    line = sheet.body[0].line if sheet.body else sheet.line
    reading = f"edges from line {line}, between {u} and {v}"
    reading += f", weights in {weight}" * (layout.weight is not None)
    return _file(parts_of_pairs(labels, ends[:, 0], ends[:, 1], weights), reading)


def parse_matrix(table: TextTable, options: Options) -> GraphFile:
    table.check_labels_are_whole()
    grid = likeliest_grid(table, options.header)
    n, names = len(grid.rows), grid.labels
    order = np.array(grid.order or range(n))
    first_lines: dict[str, int] = {}
    for (line, cells), own in zip(grid.rows, order, strict=True):
        # The diagonal is ignored, whatever fills it.
        for cell in dict.fromkeys(cells[:own] + cells[own + 1 :]):
            first_lines.setdefault(cell, line)
    marks = {cell: mark(cell) for cell in first_lines if not cell[-1:].isdigit()}
    numbers = {cell: line for cell, line in first_lines.items() if marks.get(cell) is None}
    value_of = parse_weights(numbers, options.decimal, table.delimiter)
    for cell in (cell for cell, value in value_of.items() if not np.isfinite(value)):
        raise line_error(first_lines[cell], f"{quoted(cell)} is no weight; write 0 for no edge")
    value_of |= {cell: 1 for cell, value in marks.items() if value}
    matrix = np.zeros((n, n), np.array([0, *value_of.values()]).dtype)
    for values, (_, cells) in zip(matrix, grid.rows, strict=True):
        values[: len(cells)] = [value_of.get(cell, 0) for cell in cells[:n]]
    if not names:
        return _file(parts_of_matrix(matrix), "an adjacency matrix, with vertices from 0")
    is_pivoted = words.named(words.TOTAL, names[-1:]) and np.allclose(
        matrix[-1, order[:-1]], matrix[:-1].sum(0)[order[:-1]], rtol=1e-3
    )
    labels, vertices = parse_labels(names[:-1] if is_pivoted else names)
    rows = vertices.argsort()
    parts = parts_of_matrix(matrix[np.ix_(rows, order[rows])])._replace(labels=labels)
    return _file(parts, "an adjacency matrix with labels")


def parse_adjlist(table: TextTable, options: Options) -> GraphFile:
    lists, table = [], table.as_lists
    if not table.declares_lists or next(table.rows(), None):
        sheet = NeighborSheet(table, options)
        sheet.check_is_filled()
        lists = list(memberships(sheet.layout, sheet.rows()))
        if sheet.layout.listing:
            sheet.check(lists, options.header)
    heads, named = [head for _, head, _ in lists], [it for *_, names in lists for it in names]
    labels, vertices = parse_labels(heads + named)
    if table.declares_lists and not len(labels) == len(heads) == len(set(heads)):
        raise ValueError(
            "networkx wrote this adjacency list, but not every vertex in it has one line of its "
            "own; it is cut short, or its labels hold the delimiter"
        )
    owners = vertices[: len(lists)].repeat([len(names) for *_, names in lists])
    parts = parts_of_pairs(labels, owners, vertices[len(lists) :])
    return _file(parts, "each vertex with its neighbors")


def parse_groups(table: TextTable, options: Options) -> GraphFile:
    sheet = Sheet(table, *above_lists(table, options, lambda at: False, slice(None)))
    sheet.check_is_filled()
    layout = group_layout(sheet, options.header)
    groups = [names for *_, names in memberships(layout, sheet.rows())]
    labels, members = parse_labels([name for group in groups for name in group])
    cells = np.ones(len(members), bool), members, np.cumsum([0, *map(len, groups)])
    graph = column_graph(sparse.csr_array(cells, shape=(len(groups), len(labels))))
    reading = f"{len(groups):,} groups whose members all clash"
    return _file(graph._parts._replace(labels=labels), reading)


def _file(parts: Parts, reading: str) -> GraphFile:
    return GraphFile(Graph._from_parts(parts), reading)


def _any_edges(table: TextTable, sheet: EdgeSheet, layout: Layout, decimal: str | None) -> _Edges:
    first, (second,), weight, blank = layout.owner or 0, layout.members, layout.weight, sheet.blank
    widths = range(max(first, second, weight or 0) + 1, sheet.n_fields + 1)
    names = words.names_ends(sheet.names) and sheet.names  # Joined files repeat their header.
    distinct: dict[str, str] = {}  # So that a label is stored once, however often it is used.
    ends: list[str] = []
    weight_fields: list[str] = []
    first_lines: dict[str, int] = {}
    for line, fields in sheet.rows():
        is_stray = blank and any(field_at(fields, at) for at in blank)
        if len(fields) not in widths or is_stray or not (fields[first] and fields[second]):
            expected = "two vertices" if weight is None else "two vertices and a weight"
            raise line_error(
                line, f"expected {expected}, not {quoted(table.delimiter.join(fields))}"
            )
        u, v = fields[first], fields[second]
        if fields == names:
            continue
        ends += distinct.setdefault(u, u), distinct.setdefault(v, v)
        if weight is not None:
            weight_fields.append(fields[weight])
            first_lines.setdefault(fields[weight], line)
    if ends and first and second and words.named(words.TOTAL, fields[:1]):
        doubt = f"line {line} is read as an edge, though it begins with {quoted(fields[0])}"
        warn(f"{doubt}; if it holds sums, delete it")
    value_of = parse_weights(first_lines, decimal, table.delimiter)
    weights = np.array([value_of[field] for field in weight_fields]) if weight_fields else None
    labels, vertices = parse_labels(ends)
    return labels, vertices.reshape(-1, 2), weights


def _integer_edges(table: TextTable, sheet: EdgeSheet, layout: Layout) -> _Edges | None:
    """Read the usual large file, of plain integer labels, without a Python step for each row."""
    columns = layout.owner, *layout.members, layout.weight, sheet.n_fields
    if not sheet.body or columns not in ((0, 1, None, 2), (0, 1, 2, 3)):
        return None
    body = table.text.split("\n", sheet.body[0].line - 1)[-1]
    gap = r"[ \t]+" if table.is_spaced else f" *{re.escape(table.delimiter)} *"
    fields = [_INTEGER, _INTEGER, r"-?[0-9]+(?:\.[0-9]+)?(?:e[-+]?[0-9]+)?"][: sheet.n_fields]
    other_line = re.compile(rf"\n(?!(?: *{gap.join(fields)} *)?\n|\Z)")
    if any(other_line.search("\n" + block) for _, block in blocks(body)):
        return None
    rows = parse_rows(body.replace(table.delimiter, " "), [len(fields)])
    ends = rows[:, :2].astype(np.int64)
    if 0 <= ends.min() <= ends.max() < 4 * ends.size:  # Small numbers need no sort.
        is_used = np.zeros(ends.max() + 1, bool)
        is_used[ends] = True
        labels, ends = np.flatnonzero(is_used), (is_used.cumsum(dtype=np.int32) - 1)[ends]
    else:
        labels, ends = np.unique(ends, return_inverse=True)
    return compact_labels(labels.tolist()), ends.reshape(-1, 2), rows[:, 2] if fields[2:] else None


def _check_counts(table: TextTable, top: Row, labels: Sequence[Hashable], ends: np.ndarray) -> None:
    """Over vertices that are not numbered 1..n, a line of counts would pass for an edge."""
    if top.fields[1:] == [str(len(ends) - 1)] and top.fields[0].isdecimal() and len(ends) > 2:
        n_others = len(labels) - len(np.setdiff1d(ends[0], ends[1:]))
        is_apart = n_others == len(labels) - len(set(top.fields))
        if is_apart and n_others <= int(top.fields[0]) <= 2 * n_others:
            if isinstance(labels[0], int):  # Only among words do two numbers stand out.
                return warn_of_header(table, top.line)
            doubt = f"{quoted(*top.fields)} could count the vertices and the edges"
            raise either_header(top.line, doubt)
