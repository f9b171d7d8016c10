"""The ways to see a square of cells in a table, and which of its fields are labels."""

from collections.abc import Iterator
from typing import NamedTuple

from vcolor._formats.table import MOST_LEADING_ROWS, SPACES, Row, Table, is_numeric
from vcolor._formats.table_labels import label_key
from vcolor._graph.column_names import names_ends
from vcolor._graph.limits import check_memory

WORDS = {
    **dict.fromkeys(("", "false", "falsch", "f", "no", "n", "-", "nan", "na", "<na>", "n/a"), 0),
    **dict.fromkeys(("true", "wahr", "t", "yes", "y", "x", "\u2713", "\u2714"), 1),
}
BYTES_PER_CELL = 80


class Grid(NamedTuple):
    rows: list[Row]  # Without their labels, and perhaps without empty cells at their ends.
    row_labels: list[str] | None
    header: Row | None  # Without its corner.
    above: set[str]  # The fields of any lines above it: a title, or just the number n.
    misfit: Row | None = None  # A row of the wrong length, where the labels leave no doubt.


def find_grids(table: Table, header: bool | None) -> Iterator[Grid]:
    """The ways to see a square in the table, below any title and beside any margin."""
    check_memory("the matrix", BYTES_PER_CELL * table.text.count(table.delimiter))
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
    may_be_isolated = len(filled) < len(all_rows) and not any(map(has_zero, filled))
    for rows in [all_rows, filled] if may_be_isolated else [filled]:
        for left in dict.fromkeys((0, margin)):
            shifted = [Row(line, fields[left:]) for line, fields in rows] if left else rows
            for start in range(min(len(rows), MOST_LEADING_ROWS)):
                yield from _grids_below(shifted[:start], shifted[start:], header, table.delimiter)
                fields = _trimmed(shifted[start]).fields
                is_wide = table.delimiter != SPACES and len(list(filter(None, fields))) > 2
                widths = {len(_trimmed(row).fields) for row in shifted[start : start + 3]}
                is_row = len(set(fields)) > 1 and (all(map(is_value, fields)) or len(widths) == 1)
                if is_wide or is_row:
                    break  # No title.


def _with_labels_first(rows: list[Row]) -> list[Row]:
    """Bring the column that names the others to the front, and drop any of remarks."""
    top, *body = (row.fields for row in rows if any(row.fields))
    if len(top) < 4 or not body:
        return rows
    texts = {
        column: {cells[column] for cells in body if column < len(cells)} - {""}
        for column in range(len(top))
        if any(not is_value(cells[column]) for cells in body[:50] if column < len(cells))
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
) -> Iterator[Grid]:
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
            yield Grid(list(map(_trimmed, labeled)), heads, names, above, misfit)
        elif has_header:
            if _are_labels(top.fields, n) and _is_square(body, delimiter):
                yield Grid(list(map(_trimmed, body)), None, top, above)
            is_framed = len(top.fields) in (n, n + 1) and _are_labels(top.fields[-n:], n)
            if is_framed and n > 2 and _are_labels(heads, n) and _is_square(labeled, delimiter):
                yield from _grid_by_position(list(map(_trimmed, labeled)), heads, top, above)
        else:
            if _is_square(body, delimiter):
                yield Grid(list(map(_trimmed, body)), None, None, above)
            is_untitled = counts or above.isdisjoint(heads)
            if is_untitled and _are_labels(heads, n) and _is_square(labeled, delimiter):
                yield Grid(list(map(_trimmed, labeled)), heads, None, above)


def _grid_by_position(
    rows: list[Row], heads: list[str], top: Row, above: set[str]
) -> Iterator[Grid]:
    """Rows and columns with different labels, as R and pandas number one of the two."""
    names = Row(top.line, top.fields[-len(rows) :])
    if names_ends(names.fields) or (top.fields[0] and is_value(top.fields[0])):
        return
    if _are_serial(heads):
        yield Grid(rows, None, names, above)
    elif _are_serial(names.fields) or _is_mirrored(rows):
        yield Grid(rows, heads, None, above)


def _are_serial(names: list[str]) -> bool:
    """Such as 0, 1, 2 or V1, V2, V3."""
    numbers = [name.lstrip("VX") for name in names]
    return any(numbers == list(map(str, range(at, at + len(names)))) for at in (0, 1))


def _is_mirrored(rows: list[Row]) -> bool:
    cells = [[*row.fields, *[""] * (len(rows) - len(row.fields))] for row in rows]
    return cells == list(map(list, zip(*cells, strict=True)))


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
    is_sparse = is_sparse and not any(map(has_zero, rows))
    is_sparse = is_sparse and any("" in _trimmed(row).fields for row in rows)
    for row, width in zip(rows, widths, strict=True):
        if width > n or (len(row.fields) < n and not is_sparse):
            return row
    return None


def _are_labels(names: list[str], n: int) -> bool:
    return len(names) == n == len(set(map(label_key, names))) and all(names)


def has_zero(row: Row) -> bool:
    return "0" in row.fields[1:] or "0.0" in row.fields[1:]


def is_value(cell: str) -> bool:
    return is_numeric(cell) or cell.lower() in WORDS


def _trimmed(row: Row) -> Row:
    stop = len(row.fields)
    while stop and not row.fields[stop - 1]:
        stop -= 1
    return row if stop == len(row.fields) else Row(row.line, row.fields[:stop])
