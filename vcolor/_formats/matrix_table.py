"""An adjacency matrix as a table, with labels on its rows, its columns, both or neither."""

import re

import numpy as np

from vcolor._formats.graph_file import GraphFile
from vcolor._formats.matrix_grids import BYTES_PER_CELL, WORDS, Grid, find_grids, has_zero, is_value
from vcolor._formats.options import Options, Unsettled
from vcolor._formats.table import MOST_LEADING_ROWS, SPACES, Evidence, Row, Table, is_numeric
from vcolor._formats.table_labels import label_key, parse_labels
from vcolor._formats.table_weights import parse_weights
from vcolor._formats.text import line_error, quoted
from vcolor._graph import Graph
from vcolor._graph.column_names import named_ends, names_total, paired_names
from vcolor._graph.limits import MAX_WORK_BYTES
from vcolor._graph.parts import parts_of_matrix

_EDGE_OF_LETTERS = re.compile("[a-z] [a-z]( [-0-9.,]+)?", re.I)  # x, y and n could also be cells.


def parse_matrix(table: Table, options: Options) -> GraphFile:
    table.check_labels_are_whole()
    grids = list(find_grids(table, options.header))
    if not grids:
        raise _not_square(table)
    grid = _likeliest(grids)
    n, names = len(grid.rows), grid.row_labels or (grid.header and grid.header.fields)
    columns = list(range(n))
    if grid.row_labels and grid.header:
        columns = _columns_by_label(grid.rows, grid.row_labels, grid.header)
    if grid.misfit:
        raise line_error(grid.misfit.line, f"expected {n} cells, not {len(grid.misfit.fields)}")
    first_lines: dict[str, int] = {}
    for index, (line, cells) in enumerate(grid.rows):
        # The diagonal is ignored, whatever fills it.
        for cell in {cell for column, cell in enumerate(cells) if column != columns[index]}:
            first_lines.setdefault(cell, line)
    numbers = {cell: line for cell, line in first_lines.items() if cell.lower() not in WORDS}
    value_of = parse_weights(
        dict(sorted(numbers.items(), key=lambda item: item[::-1])), options.decimal, table.delimiter
    )
    for cell, value in value_of.items():
        if not np.isfinite(value):
            raise line_error(first_lines[cell], f"{quoted(cell)} is no weight; write 0 for no edge")
    value_of |= {cell: WORDS[cell.lower()] for cell in first_lines.keys() - numbers.keys()}
    matrix = np.zeros((n, n), np.array([0, *value_of.values()]).dtype)
    for values, (_, cells) in zip(matrix, grid.rows, strict=True):
        values[: len(cells)] = [value_of.get(cell, 0) for cell in cells]
    if names and _has_totals(names[-1], matrix):
        names, matrix = names[:-1], matrix[:-1].take(columns[:-1], 1)
        columns = list(range(n - 1))
    if not names:
        return GraphFile(Graph(matrix), "an adjacency matrix, with vertices from 0")
    labels, vertices = parse_labels(names, table)
    order = vertices.argsort()
    parts = parts_of_matrix(matrix[order][:, np.array(columns)[order]])._replace(labels=labels)
    return GraphFile(Graph._from_parts(parts), "an adjacency matrix with labels")


def matrix_evidence(table: Table, header: bool | None) -> Evidence:
    n_sampled, separator = len(table.sample), None if table.delimiter == SPACES else table.delimiter
    widest = max(len(line.split(separator)) for line in table.first_lines)
    if n_sampled > widest + MOST_LEADING_ROWS or table.text.count("\n") > 4 * widest + 400:
        return Evidence.NONE
    rows = [" ".join(row.fields) for row in table.sample[1:]]
    if rows and all(map(_EDGE_OF_LETTERS.fullmatch, rows)):
        return Evidence.NONE
    if BYTES_PER_CELL * table.text.count(table.delimiter) > MAX_WORK_BYTES:
        return Evidence.NONE
    return max(map(_evidence, find_grids(table, header)), default=Evidence.NONE)


def _likeliest(grids: list[Grid]) -> Grid:
    """The first with the most evidence. Numbers that pass for labels may be weights, though."""
    best = max(grids, key=_evidence)
    names = best.header.fields if best.header and best.row_labels else []
    is_serial = len(names) > 2 and set(map(label_key, names)) == set(range(1, len(names) + 1))
    if names and all(map(is_numeric, names)) and not is_serial and "0" not in names:
        for bare in (grid for grid in grids if not (grid.header or grid.row_labels)):
            if _evidence(bare) is Evidence.CLEAR and not any(map(has_zero, bare.rows)):
                message = "the first row and column could be labels or weights"
                raise Unsettled(bare.rows[0].line, message, {"header": True}, {"header": False})
    return best


def _evidence(grid: Grid) -> Evidence:
    n = len(grid.rows)
    heads, top = grid.row_labels or [], grid.header or Row(0, [])
    is_labeled = bool(heads and top.fields)
    cells = {cell for row in grid.rows for cell in row.fields}
    if n <= 2 and grid.above - {str(n)} and top.fields[:1] != heads[:1]:
        return Evidence.NONE
    if is_labeled and not all(map(is_numeric, heads)):
        return Evidence.CLEAR if 2 * sum(map(is_value, cells)) >= len(cells) else Evidence.NONE
    if not all(map(is_value, cells)) or (n < 2 and not is_labeled):
        return Evidence.NONE
    if not is_labeled and named_ends(top.fields):
        return Evidence.NONE
    if grid.misfit and n <= 3 and {len(row.fields) for row in grid.rows} == {n - 1}:
        return Evidence.NONE  # Edges, of which the first names the sources of the others.
    if grid.above == {str(n)} or (is_labeled and len(top.fields) != n):
        return Evidence.CLEAR
    # Equal cells get equal codes, which are 0 for no edge and 1 for a one.
    codes: dict[str, int] = {"0": 0, "1": 1}
    code_of = {cell: codes.setdefault(_spelling(cell), len(codes)) for cell in cells}
    matrix: np.ndarray = np.zeros((n, n), np.int32)
    for values, row in zip(matrix, grid.rows, strict=True):
        values[: len(row.fields)] = [code_of[cell] for cell in row.fields[:n]]
    if is_labeled:
        matrix = matrix.take(_columns_by_label(grid.rows, heads, top), 1)
    is_hollow, is_binary = not matrix.diagonal().any(), matrix.max() <= 1
    is_mirrored = (matrix == matrix.T).all() and np.ptp(matrix.diagonal()) == 0
    is_triangle = is_hollow and not (np.tril(matrix).any() and np.triu(matrix).any())
    if grid.above and not is_labeled and (n <= 2 or not matrix.any()):
        return Evidence.NONE
    if n <= 2:  # These few numbers are as likely to be edges.
        if is_labeled:
            return Evidence.CLEAR if is_hollow and (is_mirrored or is_triangle) else Evidence.SOME
        is_matrix = (is_hollow and (is_mirrored or is_triangle)) or (is_binary and not heads)
        return Evidence.SOME if is_matrix else Evidence.NONE
    if is_mirrored or is_binary or is_triangle or (is_hollow and n > 3):
        return Evidence.CLEAR
    is_full = all(len(row.fields) == n for row in grid.rows)
    is_wide = n + bool(heads) > 3 and not (grid.above or paired_names(top.fields))
    return Evidence.SOME if is_labeled or is_hollow or (is_wide and is_full) else Evidence.NONE


def _columns_by_label(rows: list[Row], row_labels: list[str], header: Row) -> list[int]:
    """The column of each row."""
    column_of = {label_key(name): column for column, name in enumerate(header.fields)}
    keys = list(map(label_key, row_labels))
    first_row = {key: index for index, key in reversed(list(enumerate(keys)))}
    for index, (row, key) in enumerate(zip(rows, keys, strict=True)):
        if key not in column_of or first_row[key] < index:
            fault = "has no column" if key not in column_of else "comes twice"
            raise line_error(row.line, f"the matrix's row {quoted(row_labels[index])} {fault}")
    if len(header.fields) > len(rows):
        kept = {column_of[key] for key in keys}
        name = next(name for column, name in enumerate(header.fields) if column not in kept)
        raise line_error(header.line, f"the matrix's column {quoted(name)} has no row of its own")
    return [column_of[key] for key in keys]


def _has_totals(last_label: str, matrix: np.ndarray) -> bool:
    """Whether the last row and column are the margins of a pivot table."""
    return names_total(last_label) and np.allclose(
        matrix[-1, :-1], matrix[:-1, :-1].sum(0), rtol=1e-3
    )


def _not_square(table: Table) -> ValueError:
    rows = list(table.rows())
    width = max(len(row.fields) for row in rows)
    return line_error(
        rows[-1].line,
        f"a matrix must be square, but this has {len(rows)} rows of up to {width} fields; "
        "labels must be distinct, and the same for rows and columns",
    )


def _spelling(cell: str) -> str:
    try:
        return f"{float(WORDS.get(cell.lower(), cell.replace(',', '.'))) + 0:.17g}"
    except ValueError:
        return cell
