"""The graph that joins the columns of a boolean pattern wherever they share a row.

Boolean products neither cancel nor wrap, so no edge is lost.
"""

from collections.abc import Hashable, Sequence
from itertools import pairwise

import numpy as np
from scipy.sparse import csr_array

from vcolor._graph.bits import n_words, set_bits
from vcolor._graph.graph import Graph
from vcolor._graph.limits import MAX_EDGES, check_limit
from vcolor._graph.packed_rows import blank_rows, symmetrized
from vcolor._graph.parts import Parts, parts_of_matrix
from vcolor._graph.structure import entry_rows

_BLOCK_ENTRIES = 2**24
_BLOCK_WORDS = 2**21
# Microseconds: for an entry of the pattern, a pair of them in a sparse product, and a result.
_PER_ENTRY, _PER_PAIR, _PER_RESULT = 0.02, 0.002, 0.03
_PER_COLUMN, _PER_WORD = 3, 0.0003  # on packed rows


class SharedRows:
    def __init__(self, pattern: csr_array, chosen: csr_array | None = None) -> None:
        """With `chosen`, a part of `pattern`, only pairs of entries that include one of those."""
        self.pattern, self.chosen = pattern, pattern if chosen is None else chosen
        n_rows, n = map(int, pattern.shape)
        self._row_sizes = np.diff(pattern.indptr).astype(float)
        self._n_pairs = float(np.diff(self.chosen.indptr) @ self._row_sizes)
        self._fits_anyway = n * (n - 1) // 2 <= MAX_EDGES
        by_lists = _PER_PAIR * self._n_pairs + _PER_RESULT * min(self._n_pairs, n * n)
        by_bits = _PER_COLUMN * n * (1 + n_rows * n_words(n) // _BLOCK_WORDS)
        by_bits += _PER_WORD * n_words(n) * (self.chosen.nnz + 20 * n)
        self._packs = self._fits_anyway and by_bits < by_lists
        self.work = 300 + _PER_ENTRY * pattern.nnz + (by_bits if self._packs else by_lists)

    @property
    def fewest_colors(self) -> int:
        """A row needs a color for each of its chosen entries, and one for all the others."""
        n_chosen = np.diff(self.chosen.indptr)
        return int((n_chosen + (n_chosen < self._row_sizes)).max(initial=0))

    def graph(self, what: str, labels: Sequence[Hashable] | None = None) -> Graph:
        """`what` names it, should it be too large."""
        labels = range(self.pattern.shape[1]) if labels is None else labels
        if self._packs:
            return Graph._from_parts(Parts(symmetrized(self._packed_product()), None, labels))
        columns = self.chosen.T.tocsr()
        if not self._fits_anyway and self._n_pairs > 2 * MAX_EDGES:
            self._check_size(what, columns)
        product = columns @ self.pattern
        product.sort_indices()
        return Graph._from_parts(parts_of_matrix(product)._replace(labels=labels))

    def _packed_product(self) -> np.ndarray:
        """(n, words): for each column, the union of the rows in which it is chosen."""
        n_rows, n = self.pattern.shape
        unions, step = blank_rows("the graph", n), max(1, _BLOCK_WORDS // n_words(n))
        for start in range(0, n_rows, step):
            block = self.pattern[start : start + step]
            words = np.zeros((block.shape[0], n_words(n)), np.uint64)
            set_bits(words, entry_rows(block.indptr), block.indices)
            chosen = self.chosen[start : start + step].tocsc()
            for union, (first, last) in zip(unions, pairwise(chosen.indptr.tolist()), strict=True):
                union |= np.bitwise_or.reduce(words.take(chosen.indices[first:last], 0))
        return unions

    def _check_size(self, what: str, columns: csr_array) -> None:
        """Count the edges a block at a time, and stop as soon as they are known to be too many."""
        n, row_sizes = columns.shape[0], self._row_sizes
        is_used = np.diff(columns.indptr) > 0
        # Neighbors of each column: at first those in its largest row, and then the exact number.
        degrees = np.zeros(n, np.int64)
        degrees[is_used] = (
            np.maximum.reduceat(row_sizes[columns.indices], columns.indptr[:-1][is_used]) - 1
        )
        most_entries = np.minimum(columns @ row_sizes, n).cumsum()
        stops = np.searchsorted(most_entries, np.arange(0, most_entries[-1], _BLOCK_ENTRIES))
        for start, stop in zip([0, *stops], [*stops, n], strict=True):
            product = columns[start:stop] @ self.pattern
            degrees[start:stop] = np.diff(product.indptr) - is_used[start:stop]
            check_limit(what, int(degrees.sum()) // 2, MAX_EDGES, "edges or more")
