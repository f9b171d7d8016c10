"""Where in the products each entry of a derivative is read."""

from functools import cached_property
from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_array

from vcolor._derivatives.forests import Forest
from vcolor._derivatives.orientations import Edges
from vcolor._derivatives.splits import is_read
from vcolor._derivatives.substitution import Step, solved, substitution_steps
from vcolor._graph import Array, Graph, descending
from vcolor._graph.structure import entry_rows


class Recovery:
    """By columns: entry (i, j) is in row i of the products, and in the column of j's color."""

    key, title, factor = "columns", "Jacobian by columns", "J"  # for pickles, and for messages
    product_axis = 0  # the derivative's axis that is as long as the products are

    def __init__(
        self, shape: tuple[int, int], indptr: Array, indices: Array, colors: Array
    ) -> None:
        """The first three are the canonical CSR structure of the derivative."""
        self.shape, self.indptr, self.indices, self.colors = shape, indptr, indices, colors
        self.n_colors = np.intp(colors.max(initial=-1) + 1)

    def _locate(self, rows: Array, columns: Array) -> tuple[Array, Array]:
        return rows, columns

    @cached_property
    def _places(self) -> tuple[Array, Array]:
        """For each entry, its row of the products, and its row of the seeds."""
        return self._locate(entry_rows(self.indptr), self.indices)

    @cached_property
    def cells(self) -> Array:
        """The places that are read in the flattened products."""
        rows, seeds = self._places
        return rows * self.n_colors + self.colors[seeds]

    def plan(self) -> Array:
        """Do now what the first recovery would have to."""
        return self.cells

    def of_products(self, products: Array) -> csr_array:
        return self._matrix(products.take(self.cells))

    def of_differences(self, changes: Array, steps: Array) -> csr_array:
        """From products with seeds that hold each column's step in place of 1."""
        return self._matrix(changes.take(self.cells) / steps.take(self._places[1]))

    def _matrix(self, values: Array) -> csr_array:
        # Each has its own structure, which methods such as `eliminate_zeros` change in place.
        matrix = csr_array((values, self.indices.copy(), self.indptr.copy()), shape=self.shape)
        matrix.has_canonical_format = True
        return matrix


class ByRows(Recovery):
    key, title, factor = "rows", "Jacobian by rows", "J.T"
    product_axis = 1

    def _locate(self, rows: Array, columns: Array) -> tuple[Array, Array]:
        return columns, rows


class FromBothSides(Recovery):
    """The colors are as in `splits`. The products of the rows follow those of the columns."""

    key, title = "both", "Jacobian"

    @cached_property
    def cells(self) -> Array:
        (rows, columns), (m, n) = self._places, self.shape
        column_colors, row_colors = self.colors[columns], self.colors[n + rows]
        width = np.intp(self.colors[:n].max(initial=-1) + 1)
        by_row = m * width + columns * (self.n_colors - width) + row_colors - width
        return np.where(is_read(rows, column_colors), rows * width + column_colors, by_row)


class BySymmetry(Recovery):
    """An entry is read in its own row, or in that of its mirror image."""

    key, title, factor = "hessian", "Hessian", "H"

    def _locate(self, rows: Array, columns: Array) -> tuple[Array, Array]:
        edges = self._edges()
        # A shorter row is likely to have less rounding error.
        read_rows, read_columns = _with_diagonal(edges, edges.by_coloring(self.colors))
        unknowns = _unknowns(edges, rows, columns)
        return read_rows[unknowns], read_columns[unknowns]

    def _edges(self) -> Edges:
        return Edges(Graph(self._matrix(np.ones(len(self.indices), bool))))


class _Substitution(NamedTuple):
    """The unknowns are the edges, and then the diagonal."""

    rows: Array  # of each unknown, at which it is read
    columns: Array
    steps: list[Step]
    unknowns: Array  # of each entry


class BySubstitution(BySymmetry):
    """An entry is its cell, less the entries below it in the forest."""

    key, title = "substitution", "Hessian by substitution"

    @cached_property
    def _substitution(self) -> _Substitution:
        edges = self._edges()
        orientation, above = Forest(edges, self.colors).rooted()
        rows, columns = _with_diagonal(edges, orientation)
        steps = substitution_steps(above, self.colors[rows] < self.colors[columns])
        unknowns = _unknowns(edges, entry_rows(self.indptr), self.indices)
        return _Substitution(rows, columns, steps, unknowns)

    @cached_property
    def _places(self) -> tuple[Array, Array]:
        return self._substitution.rows, self._substitution.columns

    def of_products(self, products: Array) -> csr_array:
        values = solved(products.take(self.cells), self._substitution.steps)
        return self._matrix(values.take(self._substitution.unknowns))

    def of_differences(self, changes: Array, steps: Array) -> csr_array:
        """An entry must be the same in both its cells, so the rows are scaled by steps too."""
        rows, columns = self._places
        scales = (steps / np.abs(steps).max(initial=0)).take(rows)
        values = solved(changes.take(self.cells) * scales, self._substitution.steps)
        return self._matrix(
            (values / scales / steps.take(columns)).take(self._substitution.unknowns)
        )


def _with_diagonal(edges: Edges, orientation: Array) -> tuple[Array, Array]:
    rows, columns = edges.entries(orientation)
    diagonal = np.arange(len(edges.degrees), dtype=rows.dtype)
    return np.append(rows, diagonal), np.append(columns, diagonal)


def _unknowns(edges: Edges, rows: Array, columns: Array) -> Array:
    """For each entry of a Hessian, the number of its edge. Those of the diagonal come after."""
    unknowns = rows + np.intp(len(edges.lower))
    unknowns[rows < columns] = np.arange(len(edges.lower))
    unknowns[rows > columns] = descending(len(edges.degrees) - edges.upper)
    return unknowns


_KINDS = Recovery, ByRows, FromBothSides, BySymmetry, BySubstitution
RECOVERIES = {kind.key: kind for kind in _KINDS}
