"""The ways to see an adjacency matrix in a table, and how plainly each is one."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import product

import numpy as np

from vcolor._tables import names as words
from vcolor._tables.cells import NO, YES, is_numeric, label_key
from vcolor._tables.header import counts
from vcolor._tables.options import line_error, quoted
from vcolor._tables.table import MOST_TITLES, Row, field_at

CORNER = 50  # So many rows and columns tell a matrix from any other table.


@dataclass(frozen=True)
class Grid:
    rows: list[Row]  # Only their cells, of which the last may be missing.
    labels: list[str] | None = None
    has_header: bool = False
    has_heads: bool = False  # Whether a column has labels.
    order: Sequence[int] | None = None  # The column of each row, if it has labels on both axes.
    is_titled: bool = False
    is_declared: bool = False  # By the same words on both axes, or by a line that gives n.
    fault: ValueError | None = None

    @cached_property
    def _corner(self) -> np.ndarray:
        """Its values, or NaN for a cell that is none."""
        n = min(len(self.rows), CORNER)
        columns = (self.order or range(n))[:n]
        cells = [field_at(fields, at) for _, fields in self.rows[:n] for at in columns]
        value_of = {cell: _value(cell) for cell in set(cells)}
        return np.reshape([value_of[cell] for cell in cells], (n, n))

    @cached_property
    def is_mirrored(self) -> bool:
        return bool((self._corner == self._corner.T).all() and not np.ptp(self._corner.diagonal()))

    @cached_property
    def likelihood(self) -> int:
        """2 if it is plainly a matrix, 1 if it may be one, and else 0."""
        corner, n, is_matched = self._corner, len(self.rows), self.order is not None
        if self.is_declared and (is_matched or not np.isnan(corner).any()):
            return 2
        is_blank = self.is_titled and not is_matched and (n <= 2 or not corner.any())
        if n > 3 and np.isnan(corner).sum() == 1:  # One damaged cell is left for an error to name.
            corner = np.nan_to_num(corner)
        if np.isnan(corner).any() or is_blank or (n < 2 and not is_matched):
            return 0
        is_hollow, is_binary = not corner.diagonal().any(), np.isin(corner, (0, 1)).all()
        is_triangle = is_hollow and not (np.tril(corner).any() and np.triu(corner).any())
        is_regular = self.is_mirrored or is_triangle
        if n <= 2:  # These few numbers are as likely to be edges.
            is_small = is_matched or (is_binary and not self.has_heads)
            return 1 + is_matched if is_hollow and is_regular else int(is_small)
        if is_regular or is_binary or (is_hollow and n > 3):
            return 2
        is_wide = n + self.has_heads > 3 and all(len(row.fields) == n for row in self.rows)
        is_named = self.has_header and words.paired_names(self.labels or [])
        return int(is_matched or is_hollow or (is_wide and not (self.is_titled or is_named)))


def mark(cell: str) -> int | None:
    """1 or 0 for a word such as yes or no, which R shortens to T and F."""
    if cell in ("T", "t") or YES.fullmatch(cell):
        return 1
    return 0 if cell in ("F", "f") or NO.fullmatch(cell) else None


def find_grids(all_rows: list[Row], header: bool | None, is_spaced: bool) -> Iterator[Grid]:
    """The rows keep their empty fields. An empty row is a spacer, or else an isolated vertex."""
    filled = [row for row in all_rows if any(row.fields)]
    for at in () if header is False else _starts(filled[:-1], is_spaced):
        if grid := _matched_by_label(filled[at], filled[at + 1 :], is_spaced):
            yield grid
            if grid.is_declared:
                return
    margin = min(_n_blank(row.fields) for row in filled[len(filled) // 2 :])
    may_be_isolated = len(filled) < len(all_rows) and not has_zero(filled[1:])
    for table, left in product([all_rows] * may_be_isolated + [filled], sorted({0, margin})):
        rows = [Row(line, fields[left:]) for line, fields in table] if left else table
        for at in _starts(rows, is_spaced):
            titles = [field for title in rows[:at] for field in title.fields if field]
            for grid in _by_position(rows[at:], header, is_spaced):
                is_counted = titles == [str(len(grid.rows))]
                is_worded = not (titles and all(map(is_numeric, titles)))
                if is_counted or (is_worded and {*titles}.isdisjoint(grid.labels or ())):
                    yield replace(grid, is_titled=bool(titles), is_declared=is_counted)


def _starts(rows: list[Row], is_spaced: bool) -> Iterator[int]:
    """The rows that have only titles above them."""
    for at, (_, fields) in enumerate(rows[:MOST_TITLES]):
        yield at
        is_wide = not is_spaced and len(list(filter(None, fields))) > 2
        is_even = len({len(_trimmed(row.fields)) for row in rows[at : at + 3]}) == 1
        if is_wide or (len({*_trimmed(fields)}) > 1 and (is_even or all(map(_is_value, fields)))):
            return


def has_zero(rows: list[Row]) -> bool:
    return any("0" in row.fields[1:] or "0.0" in row.fields[1:] for row in rows)


def _matched_by_label(top: Row, body: list[Row], is_spaced: bool) -> Grid | None:
    """A column names the rows as the header names the columns: all, or all but a few faults."""
    names, first, n = _trimmed(top.fields), body[0].fields, len(body)
    named = {label_key(name) for name in names if name}
    middle = body[n // 2].fields
    worded = (at for at, cell in enumerate(middle) if not is_numeric(cell) and cell in named)
    left = next(worded, _n_blank(middle))
    heads = [field_at(row.fields, left) for row in body]
    keys, are_words = list(map(label_key, heads)), not all(map(is_numeric, filter(None, heads)))
    n_repeats, n_shared = len(names) - _n_blank(names) - len(named), len(named.intersection(keys))
    if field_at(names, left) in filter(None, heads):  # R writes no name over the labels.
        if _trimmed(first)[1:] and all(len(row.fields) <= len(names) for row in body):
            return None
        names = [*names[:left], "", *names[left:]]
    corner = field_at(names, left)
    is_wide = len(names) > 4 or (are_words and len(names) > 3 - (not corner))
    is_whole = n_shared == n and (n > 1 or not corner)
    is_near = is_wide and 2 * n_shared >= max(n, 3) and len(set(keys)) >= n - 1
    is_near = is_near and (are_words or all(heads))
    if is_numeric(corner) or n_repeats > are_words or not (is_whole or is_near):
        return None

    known, others = set(keys) - {""}, [at for at in range(len(names)) if at != left]
    kept = [at for at in others if label_key(names[at]) in known or _has_values(names, at, body)]
    if kept == list(range(left + 1, len(names))):
        rows = [Row(line, fields[left + 1 :]) for line, fields in body]
    else:  # Remarks are left out.
        rows = [Row(line, [fields[at] for at in kept if at < len(fields)]) for line, fields in body]
    cells = {cell for row in rows[:CORNER] for cell in row.fields[:CORNER]}
    if (len(kept) > n and not is_wide) or 2 * sum(map(_is_value, cells)) < len(cells):
        return None
    fault = _unmatched(Row(top.line, [names[at] for at in kept]), heads, body)
    if misfit := _misfit(rows, is_spaced):
        fault = fault or line_error(misfit.line, f"expected {n} cells, not {len(misfit.fields)}")
    place = {label_key(names[at]): index for index, at in enumerate(kept)}
    order, is_declared = [place.get(key, 0) for key in keys], are_words or len(kept) != n
    return Grid(rows, heads, True, True, order, is_declared=is_declared, fault=fault)


def _has_values(names: list[str], at: int, body: list[Row]) -> bool:
    """Whether a column is that of a vertex, and holds neither remarks nor totals."""
    name = names[at]
    cells = (cell for row in body[:CORNER] for cell in row.fields[at : at + 1])
    return bool(name) and not words.named(words.TOTAL, [name]) and all(map(_is_value, cells))


def _unmatched(top: Row, heads: list[str], body: list[Row]) -> ValueError | None:
    unused = {label_key(name): name for name in top.fields}
    for row, head in zip(body, heads, strict=True):
        if unused.pop(label_key(head), None) is None:
            return line_error(row.line, f"the matrix's row {quoted(head)} has no column of its own")
    if len(top.fields) == len(heads):
        return None
    name = next(iter(unused.values()), None) or max(top.fields, key=top.fields.count)
    return line_error(top.line, f"the matrix's column {quoted(name)} has no row of its own")


def _by_position(rows: list[Row], header: bool | None, is_spaced: bool) -> Iterator[Grid]:
    """With labels on one axis or none, or on both where R or pandas has numbered one."""
    top = _trimmed(rows[0].fields)
    for has_header, has_heads in product([True, False] if header is None else [header], [0, 1]):
        body = rows[has_header:]
        n, heads = len(body), [field_at(row.fields, 0) for row in body]
        has_corner = has_heads and len(top) == n + 1 and not _is_value(top[0] or "_")
        corner, names = (top[:1], top[1:]) if has_corner else ([""], top)
        if not n or (has_heads and not _are_labels(heads, n)):
            continue
        if has_header and (not _are_labels(names, n) or words.named_ends(names)):
            continue
        cells = [Row(line, fields[1:]) for line, fields in body] if has_heads else body
        if _misfit(cells, is_spaced):
            continue
        labels = names if has_header else heads if has_heads else None
        grid = Grid(cells, labels, has_header, bool(has_heads))
        if has_header and has_heads:
            if n <= 2 or words.names_ends(names) or set(names) == set(heads):
                continue
            # Under a name such as "student", the rows are other things than the columns.
            is_numbered = words.named(words.ROW_ID, corner) and any(
                map(_are_serial, (heads, names))
            )
            if not (is_numbered or grid.is_mirrored):
                continue
            grid = grid if _are_serial(heads) else replace(grid, labels=heads)
        yield grid


def _misfit(rows: list[Row], is_spaced: bool) -> Row | None:
    """The first row that is too long or too short, unless the rows are a lower triangle."""
    n, widths = len(rows), [len(_trimmed(row.fields)) for row in rows]
    if n > 2 and any(widths == list(range(first, first + n)) for first in (0, 1)):
        return None
    misfits = [row for row, w in zip(rows, widths, strict=True) if w > n or len(row.fields) < n]
    if not misfits or is_spaced or max(widths) > n or len(misfits) == n or has_zero(rows):
        return next(iter(misfits), None)
    # Spreadsheets leave out some of the empty cells at the ends of rows.
    return None if any("" in _trimmed(row.fields) for row in rows) else misfits[0]


def _are_labels(names: list[str], n: int) -> bool:
    return len(names) == n == len(set(map(label_key, names))) and all(names)


def _are_serial(names: list[str]) -> bool:
    """Such as 0, 1, 2 or V1, V2, V3."""
    return any(counts([name.lstrip("VX") for name in names], start) for start in (0, 1))


def _value(cell: str) -> float:
    """It tells cells apart. Weights are read once the decimal mark is known."""
    if (marked := mark(cell)) is not None:
        return marked
    return (
        float(re.sub(r"[.,](?=.*[.,])", "", cell).replace(",", ".")) if is_numeric(cell) else np.nan
    )


def _is_value(cell: str) -> bool:
    return is_numeric(cell) or mark(cell) is not None


def _n_blank(fields: list[str]) -> int:
    return next(at for at, field in enumerate(fields) if field)


def _trimmed(fields: list[str]) -> list[str]:
    stop = len(fields)
    while stop and not fields[stop - 1]:
        stop -= 1
    return fields if stop == len(fields) else fields[:stop]
