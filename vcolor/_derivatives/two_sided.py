"""A coloring of a Jacobian's columns and rows together, and the way back from both products."""

from functools import cached_property
from typing import Any

import numpy as np
from scipy import sparse

from vcolor._derivatives.compressed import Compressed, as_products, seeds_of
from vcolor._derivatives.splits import Colors
from vcolor._graph import Array
from vcolor._graph.graph import read_only


class TwoSidedCompression(Compressed):
    """Vectors to multiply a Jacobian and its transpose by, and how to get it back.

    ``compress_jacobian(pattern, by="both")`` makes one. It is immutable, and can be pickled. It
    has no ``estimate``, since finite differences give no products with the transpose.

    Attributes
    ----------
    column_colors : (n,) ndarray of int
        The color of each column, from 0, or -1 for one that is in no seed.
    row_colors : (m,) ndarray of int
        The same for the rows.
    n_colors : int
        The products that one Jacobian takes, on both sides together. One side may have none.
    lower_bound : int
        A proved bound on `n_colors`, for any seeds.
    optimal : bool
        Whether the bound is met.

    Examples
    --------
    >>> import numpy as np, vcolor
    >>> cross = np.zeros((4, 5))
    >>> cross[1] = cross[:, 2] = 1
    >>> compression = vcolor.compress_jacobian(cross, by="both")
    >>> compression.column_colors, compression.row_colors
    (array([-1, -1,  0, -1, -1]), array([-1,  0, -1, -1]))
    """

    column_colors: Array
    row_colors: Array

    def __init__(self) -> None:
        raise TypeError("a TwoSidedCompression comes from compress_jacobian, with by='both'")

    @cached_property
    def column_seeds(self) -> Array:
        """The vectors for forward mode, as read-only floats: n rows, and a column for each color.

        Examples
        --------
        >>> import vcolor
        >>> vcolor.compress_jacobian([[1], [1]], by="both").column_seeds
        array([[1.]])
        """
        return seeds_of(self.column_colors)

    @cached_property
    def row_seeds(self) -> Array:
        """The vectors for reverse mode, as read-only floats: m rows, and a column for each color.

        Examples
        --------
        >>> import vcolor
        >>> vcolor.compress_jacobian([[1, 1]], by="both").row_seeds
        array([[1.]])
        """
        return seeds_of(self.row_colors)

    def recover(self, column_products: Any, row_products: Any) -> sparse.csr_array:
        """The Jacobian, from its products with both kinds of seeds. It adds no error.

        Parameters
        ----------
        column_products : array_like or sparse array
            ``J @ column_seeds``.
        row_products : array_like or sparse array
            ``J.T @ row_seeds``, without conjugation. An entry of J outside the pattern goes
            unnoticed, and spoils others.

        Returns
        -------
        csr_array
            A new array with the common dtype of the products. It stores every entry of the
            pattern, zeros too.

        Examples
        --------
        >>> import numpy as np, vcolor
        >>> J = np.array([[1, 2, 3, 4], [5, 6, 0, 0], [7, 0, 8, 0], [9, 0, 0, 10]])
        >>> both = vcolor.compress_jacobian(J, by="both")
        >>> both.n_colors
        3
        >>> np.array_equal(both.recover(J @ both.column_seeds, J.T @ both.row_seeds).toarray(), J)
        True
        """
        (m, n), (width, height) = self._recovery.shape, self._widths
        forward = as_products("column_products", column_products, "J @ column_seeds", (m, width))
        reverse = as_products("row_products", row_products, "J.T @ row_seeds", (n, height))
        used = [
            each.ravel() for each in (forward, reverse) if each.size
        ]  # the others have no dtype
        return self._recovery.of_products(np.concatenate(used) if used else forward)

    def __setstate__(self, state: tuple[Any, ...]) -> None:
        super().__setstate__(state)
        columns, rows = Colors.of(self._recovery.colors, self._recovery.shape[1])
        vars(self).update(column_colors=columns, row_colors=read_only(rows))

    @property
    def _widths(self) -> tuple[int, int]:
        return Colors(self.column_colors, self.row_colors).widths

    def _counted_colors(self) -> str:
        return "{:,} + {:,} colors".format(*self._widths)
