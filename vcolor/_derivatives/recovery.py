"""Where in the products each entry of a derivative is read."""

from functools import cached_property

import numpy as np
from scipy.sparse import csr_array

from vcolor._derivatives.orientations import Edges
from vcolor._graph import Array, Graph
from vcolor._graph.structure import entry_rows


class ByColumns:
    """Entry (i, j) is in row i of the products, and in the column of j's color."""

    key, title, factor = "columns", "Jacobian by columns", "J"  # for pickles, and for messages
    product_axis = 0  # the derivative's axis that is as long as the products are

    def __init__(
        self, shape: tuple[int, int], indptr: Array, indices: Array, colors: Array
    ) -> None:
        """The first three are the canonical CSR structure of the derivative."""
        self.shape, self.indptr, self.indices, self.colors = shape, indptr, indices, colors

    def _locate(self, rows: Array, columns: Array) -> tuple[Array, Array]:
        return rows, columns

    @cached_property
    def places(self) -> tuple[Array, Array]:
        """For each entry, its row of the products, and its row of the seeds."""
        return self._locate(entry_rows(self.indptr), self.indices)

    @cached_property
    def cells(self) -> Array:
        """Each entry's place in the flattened products."""
        rows, seeds = self.places
        return rows * np.intp(self.colors.max(initial=-1) + 1) + self.colors[seeds]

    def matrix(self, values: Array) -> csr_array:
        # Each has its own structure, which methods such as `eliminate_zeros` change in place.
        matrix = csr_array((values, self.indices.copy(), self.indptr.copy()), shape=self.shape)
        matrix.has_canonical_format = True
        return matrix


class ByRows(ByColumns):
    key, title, factor = "rows", "Jacobian by rows", "J.T"
    product_axis = 1

    def _locate(self, rows: Array, columns: Array) -> tuple[Array, Array]:
        return columns, rows


class BySymmetry(ByColumns):
    """An entry is read in its own row, or in that of its mirror image."""

    key, title, factor = "hessian", "Hessian", "H"

    def _locate(self, rows: Array, columns: Array) -> tuple[Array, Array]:
        edges = Edges(Graph(self.matrix(np.ones(len(rows), bool))))
        # A shorter row is likely to have less rounding error.
        at_lower = edges.by_coloring(self.colors, edges.degrees)
        is_mirrored = np.zeros(len(rows), bool)
        is_mirrored[rows < columns] = ~at_lower
        is_mirrored[rows > columns] = at_lower[edges.upper.argsort(kind="stable")]
        return np.where(is_mirrored, columns, rows), np.where(is_mirrored, rows, columns)


RECOVERIES = {kind.key: kind for kind in (ByColumns, ByRows, BySymmetry)}
