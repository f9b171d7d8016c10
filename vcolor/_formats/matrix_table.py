"""An adjacency matrix as a table, with labels on its rows, its columns, both or neither."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from vcolor._formats.graph_file import GraphFile
from vcolor._formats.options import Options, Unsettled
from vcolor._formats.table import MOST_LEADING_ROWS, SPACES, Evidence, Row, Table, is_numeric
from vcolor._formats.table_labels import label_key, parse_labels
from vcolor._formats.table_weights import parse_weights
from vcolor._formats.text import line_error, quoted
from vcolor._graph import Graph
from vcolor._graph.column_names import named_ends, paired_names
from vcolor._graph.limits import MAX_WORK_BYTES, check_memory
from vcolor._graph.parts import parts_of_matrix

_WORDS = {
    **dict.fromkeys(("", "false", "no", "-", "nan", "na", "<na>", "n/a"), 0),
    **dict.fromkeys(("true", "yes", "x"), 1),
}
_BYTES_PER_CELL = 80


class _Grid(NamedTuple):
    rows: list[Row]  # Without their labels, and perhaps without empty cells at their ends.
    row_labels: list[str] | None
    header: Row | None  # Without its corner.
    above: set[str]  # The fields of any lines above it: a title, or just the number n.
    misfit: Row | None = None  # A row of the wrong length, where the labels leave no doubt.


def parse_matrix(table: Table, options: Options) -> GraphFile:
    table.check_labels_are_whole()
    grids = list(_grids(table, options.header))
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
    numbers = {cell: line for cell, line in first_lines.items() if cell.lower() not in _WORDS}
    value_of = parse_weights(
        dict(sorted(numbers.items(), key=lambda item: item[::-1])), options.decimal, table.delimiter
    )
    for cell, value in value_of.items():
        if not np.isfinite(value):
            raise line_error(first_lines[cell], f"{quoted(cell)} is no weight; write 0 for no edge")
    value_of |= {cell: _WORDS[cell.lower()] for cell in first_lines.keys() - numbers.keys()}
    matrix = np.zeros((n, n), np.array([0, *value_of.values()]).dtype)
    for values, (_, cells) in zip(matrix, grid.rows, strict=True):
        values[: len(cells)] = [value_of.get(cell, 0) for cell in cells]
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
    if _BYTES_PER_CELL * table.text.count(table.delimiter) > MAX_WORK_BYTES:
        return Evidence.NONE
    return max(map(_evidence, _grids(table, header)), default=Evidence.NONE)


def _likeliest(grids: list[_Grid]) -> _Grid:
    """The first with the most evidence. Numbers that pass for labels may be weights, though."""
    best = max(grids, key=_evidence)
    names = best.header.fields if best.header and best.row_labels else []
    is_serial = len(names) > 2 and set(map(label_key, names)) == set(range(1, len(names) + 1))
    if names and all(map(is_numeric, names)) and not is_serial and "0" not in names:
        for bare in (grid for grid in grids if not (grid.header or grid.row_labels)):
            if _evidence(bare) is Evidence.CLEAR and not any(map(_has_zero, bare.rows)):
                message = "the first row and column could be labels or weights"
                raise Unsettled(bare.rows[0].line, message, {"header": True}, {"header": False})
    return best


def _grids(table: Table, header: bool | None) -> Iterator[_Grid]:
    """The ways to see a square in the table, below any title and beside any margin."""
    check_memory("the matrix", _BYTES_PER_CELL * table.text.count(table.delimiter))
    all_rows = _with_labels_first(list(table.rows(keep_empty=True)))
    filled = [row for row in all_rows if any(row.fields)]
    margin = min(
        (
            next(i for i, cell in enumerate(row.fields) if cell)
            for row in filled[len(filled) // 2 :]
        ),
        default=0,
    )
    # A row of empty cells is a spacer, or else an isolated vertex.
    may_be_isolated = len(filled) < len(all_rows) and not any(map(_has_zero, filled))
    for rows in [all_rows, filled] if may_be_isolated else [filled]:
        for left in dict.fromkeys((0, margin)):
            shifted = [Row(line, fields[left:]) for line, fields in rows] if left else rows
            for start in range(min(len(rows), MOST_LEADING_ROWS)):
                yield from _grids_below(shifted[:start], shifted[start:], header, table.delimiter)
                fields = _trimmed(shifted[start]).fields
                is_wide = table.delimiter != SPACES and len(list(filter(None, fields))) > 2
                if is_wide or (len(set(fields)) > 1 and all(map(_is_value, fields))):
                    break  # No title.


def _with_labels_first(rows: list[Row]) -> list[Row]:
    """Bring the column that names the others to the front, and drop any of remarks."""
    top, *body = (row.fields for row in rows if any(row.fields))
    if len(top) < 4 or not body:
        return rows
    texts = {
        column: {cells[column] for cells in body if column < len(cells)} - {""}
        for column in range(len(top))
        if any(not _is_value(cells[column]) for cells in body[:50] if column < len(cells))
    }
    naming = [
        column for column, names in texts.items() if len(names) == len(body) and names <= set(top)
    ]
    if len(naming) != 1 or any(len(cells) > len(top) for cells in body):
        return rows
    others = (at for at in range(len(top)) if at not in texts or top[at] in texts[naming[0]])
    order = [naming[0], *others]
    if order == list(range(len(top))):
        return rows
    return [Row(line, [cells[at] for at in order if at < len(cells)]) for line, cells in rows]


def _grids_below(
    titles: list[Row], rows: list[Row], header: bool | None, delimiter: str
) -> Iterator[_Grid]:
    above = {field for title in titles for field in title.fields if field}
    counts = set(filter(is_numeric, above)) if all(map(is_numeric, above)) else set()
    for has_header in (True, False) if header is None else (header,):
        body, top = rows[has_header:], _trimmed(rows[0])
        n = len(body)
        if not n or counts - {str(n)}:
            continue
        heads = [row.fields[0] if row.fields else "" for row in body]
        labeled = [Row(line, fields[1:]) for line, fields in body]
        if has_header and _heads_the_rows(top, heads):
            has_corner = not top.fields[0] or (
                len(top.fields) != n and label_key(top.fields[0]) not in map(label_key, heads)
            )
            names = Row(top.line, top.fields[has_corner:])
            misfit = _misfit(labeled, n, delimiter)
            yield _Grid(list(map(_trimmed, labeled)), heads, names, above, misfit)
        elif has_header:
            if _are_labels(top.fields, n) and _is_square(body, delimiter):
                yield _Grid(list(map(_trimmed, body)), None, top, above)
        else:
            if _is_square(body, delimiter):
                yield _Grid(list(map(_trimmed, body)), None, None, above)
            is_untitled = counts or above.isdisjoint(heads)
            if is_untitled and _are_labels(heads, n) and _is_square(labeled, delimiter):
                yield _Grid(list(map(_trimmed, labeled)), heads, None, above)


def _heads_the_rows(top: Row, heads: list[str]) -> bool:
    """Whether the first row names the rows too: all, or so many that the rest are faults."""
    keys, n = set(map(label_key, heads)), len(heads)
    names = [label_key(name) for name in top.fields]
    if not names or not all(heads) or len(set(names)) < len(names) - 2 * (len(names) > 4):
        return False
    has_corner = not is_numeric(top.fields[0]) and (n > 1 or not top.fields[0])
    if has_corner and len(names) == n + 1 and set(names[1:]) == keys:
        return True
    if len(names) == n > 1 and set(names) == keys:
        return True
    is_wide = len(names) > 4 or (len(names) > 3 - (not names[0]) and not is_numeric(heads[0]))
    is_distinct = len(keys) >= n - 1
    return has_corner and is_wide and is_distinct and 2 * len(keys.intersection(names)) >= max(n, 3)


def _is_square(rows: list[Row], delimiter: str) -> bool:
    return _misfit(rows, len(rows), delimiter) is None


def _misfit(rows: list[Row], n: int, delimiter: str) -> Row | None:
    """The first row that has not n cells, unless the rows are those of a lower triangle."""
    widths = [len(_trimmed(row).fields) for row in rows]
    if n > 2 and any(widths == list(range(first, first + n)) for first in (0, 1)):
        return None
    # Spreadsheets leave out some of the empty cells at the ends of rows.
    is_sparse = delimiter != SPACES and any(len(row.fields) == n for row in rows)
    is_sparse = is_sparse and not any(map(_has_zero, rows))
    is_sparse = is_sparse and any("" in _trimmed(row).fields for row in rows)
    for row, width in zip(rows, widths, strict=True):
        if width > n or (len(row.fields) < n and not is_sparse):
            return row
    return None


def _evidence(grid: _Grid) -> Evidence:
    n = len(grid.rows)
    heads, top = grid.row_labels or [], grid.header or Row(0, [])
    is_labeled = bool(heads and top.fields)
    cells = {cell for row in grid.rows for cell in row.fields}
    if is_labeled and not all(map(is_numeric, heads)):
        return Evidence.CLEAR if 2 * sum(map(_is_value, cells)) >= len(cells) else Evidence.NONE
    if not all(map(_is_value, cells)) or (n < 2 and not is_labeled):
        return Evidence.NONE
    if not is_labeled and named_ends(top.fields):
        return Evidence.NONE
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
        is_matrix = (is_hollow and (is_mirrored or is_triangle)) or is_binary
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


def _not_square(table: Table) -> ValueError:
    rows = list(table.rows())
    width = max(len(row.fields) for row in rows)
    return line_error(
        rows[-1].line,
        f"a matrix must be square, but this has {len(rows)} rows of up to {width} fields; "
        "labels must be distinct, and the same for rows and columns",
    )


def _are_labels(names: list[str], n: int) -> bool:
    return len(names) == n == len(set(map(label_key, names))) and all(names)


def _has_zero(row: Row) -> bool:
    return "0" in row.fields[1:] or "0.0" in row.fields[1:]


def _is_value(cell: str) -> bool:
    return is_numeric(cell) or cell.lower() in _WORDS


def _spelling(cell: str) -> str:
    try:
        return f"{float(_WORDS.get(cell.lower(), cell.replace(',', '.'))) + 0:.17g}"
    except ValueError:
        return cell


def _trimmed(row: Row) -> Row:
    stop = len(row.fields)
    while stop and not row.fields[stop - 1]:
        stop -= 1
    return row if stop == len(row.fields) else Row(row.line, row.fields[:stop])
