"""Which entries of a Jacobian are read from products with its columns, and which with its rows.

A *two-sided coloring* has a color for each column, and then for each row. The columns' colors come
before the rows', so each color is one product. A column or row that is in no product has -1.
A *split* is a boolean for each entry: whether it is read from its column's product.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_array

from vcolor._constructions.recoloring import without_gaps
from vcolor._derivatives.orientations import cell_sizes
from vcolor._graph import Array
from vcolor._graph.derived import pattern_at
from vcolor._graph.shared_rows import SharedRows
from vcolor._graph.structure import entry_rows

UNUSED = -1


class Tuning:
    ratios = (1 / 2, 2, 1 / 4, 4, 1 / 8, 8, 1 / 32, 32)  # of a row's length to a column's
    length_step = 1.4  # between the lengths up to which a row, or a column, counts as short


def is_read(rows: Array, colors: Array) -> Array:
    """For each entry, from its row and its column's color: whether that product shows it alone."""
    return (colors != UNUSED) & (cell_sizes(rows, colors - UNUSED) == 1)


class Colors(NamedTuple):
    """The same coloring by side, each counting from 0."""

    columns: Array
    rows: Array

    @classmethod
    def of(cls, joined: Array, n_columns: int) -> "Colors":
        columns, rows = np.split(joined, [n_columns])
        return cls(columns, np.maximum(rows - columns.max(initial=UNUSED) - 1, UNUSED))

    @property
    def widths(self) -> tuple[int, int]:
        return int(self.columns.max(initial=UNUSED)) + 1, int(self.rows.max(initial=UNUSED)) + 1

    def without_gaps(self) -> "Colors":
        return Colors(*(without_gaps(np.append(0, each - UNUSED))[1:] + UNUSED for each in self))

    def joined(self) -> Array:
        return np.append(self.columns, self.rows + self.widths[0] * (self.rows != UNUSED))


class Side(NamedTuple):
    """The columns, or the rows, that are in some product, and which of them must differ."""

    is_used: Array
    shared: SharedRows

    def spread(self, colors: Array) -> Array:
        whole = np.full(len(self.is_used), UNUSED)
        whole[self.is_used] = colors
        return whole


class Entries:
    def __init__(self, pattern: csr_array) -> None:
        self.shape, self.rows, self.columns = (
            pattern.shape,
            entry_rows(pattern.indptr),
            pattern.indices,
        )
        self._row_lengths = np.diff(pattern.indptr)[self.rows]
        self._column_lengths = np.bincount(self.columns).astype(np.int32)[self.columns]

    def are_read(self, colors: Array) -> bool:
        by_columns = is_read(self.rows, colors[self.columns])
        return bool((by_columns | is_read(self.columns, colors[self.shape[1] + self.rows])).all())

    def splits(self) -> Iterator[Array]:
        """The first reads each entry along the shorter of its row and its column.

        So no two entries of a dense row are ever compared, unless their columns are denser still.
        The others favor one side: by some ratio, or wherever its rows are short.
        """
        in_row, in_column = self._row_lengths, self._column_lengths
        yield (shorter := in_row <= in_column)
        for ratio in Tuning.ratios:
            yield in_row <= ratio * in_column
        for length in _some_lengths(in_row):
            yield in_row <= length
            yield shorter | (in_row <= length)
        for length in _some_lengths(in_column):
            yield in_column > length
            yield (in_row < in_column) & (in_column > length)

    def fewest_colors(self, split: Array) -> int:
        """At a glance: each side needs as many as it reads in one row or column."""
        counts = np.bincount(self.rows[split]), np.bincount(self.columns[~split])
        return sum(int(each.max(initial=0)) for each in counts)

    def sides(self, split: Array) -> tuple[Side, Side]:
        return (
            _side(self.rows, self.columns, split, self.shape),
            _side(self.columns, self.rows, ~split, self.shape[::-1]),
        )


def _some_lengths(lengths: Array) -> list[int]:
    """The longest of each group of like lengths."""
    found = np.flatnonzero(np.bincount(lengths))
    groups = np.floor(np.log(found) / np.log(Tuning.length_step))
    return found[np.diff(groups, append=np.inf) > 0].tolist()


def _side(rows: Array, columns: Array, is_chosen: Array, shape: tuple[int, int]) -> Side:
    """A column of which no entry is read here is left out, and so is in the way of no other."""
    is_used = np.bincount(columns[is_chosen], minlength=shape[1]) > 0
    numbers, shape = is_used.cumsum(dtype=np.int32) - 1, (shape[0], int(is_used.sum()))
    pattern, chosen = (
        pattern_at(rows[kept], numbers[columns[kept]], shape)
        for kept in (is_used[columns], is_chosen)
    )
    return Side(is_used, SharedRows(pattern, chosen))
