"""A coloring of a sparse derivative, and the way back from its products."""

from collections.abc import Callable
from functools import cached_property
from typing import Any, Literal, NoReturn

import numpy as np
from numpy.typing import ArrayLike
from scipy import sparse

from vcolor._derivatives.differences import differences
from vcolor._derivatives.recovery import RECOVERIES, ByColumns, ByRows
from vcolor._graph import Array
from vcolor._graph.graph import read_only
from vcolor._graph.limits import check_memory
from vcolor._results import Result
from vcolor._wording import counted


class Compression:
    """Vectors to multiply a sparse derivative by, and how to get it back from the products.

    `compress_jacobian` and `compress_hessian` make one. It is immutable, and can be pickled.

    Attributes
    ----------
    colors : (n,) ndarray of int
        The color of each column, from 0; by rows, of each row.
    n_colors : int
        The products that one derivative takes.
    lower_bound : int
        A proved bound on `n_colors`. That of a Hessian holds for every star coloring.
    optimal : bool
        Whether the bound is met.

    Examples
    --------
    >>> import numpy as np, vcolor
    >>> compression = vcolor.compress_jacobian(np.eye(1000))
    >>> compression.n_colors, compression.optimal
    (1, True)
    """

    colors: Array
    n_colors: int
    lower_bound: int
    optimal: bool
    _recovery: ByColumns

    def __init__(self) -> None:
        raise TypeError("a Compression comes from compress_jacobian or compress_hessian")

    @cached_property
    def seeds(self) -> Array:
        """The vectors to multiply by, as read-only floats of shape ``(len(colors), n_colors)``.

        Each is 1 at the members of its color, and 0 elsewhere.

        Examples
        --------
        >>> import vcolor
        >>> vcolor.compress_jacobian([[1, 1, 0], [0, 1, 1]], initial=[0, 1, 0]).seeds
        array([[1., 0.],
               [0., 1.],
               [1., 0.]])
        """
        n = len(self.colors)
        check_memory(f"an array of {n:,} x {self.n_colors:,} seeds", 8 * n * self.n_colors)
        seeds = np.zeros((n, self.n_colors))
        seeds[np.arange(n), self.colors] = 1
        return read_only(seeds)

    def recover(self, products: Any) -> sparse.csr_array:
        """The derivative, from its products with `seeds`.

        Parameters
        ----------
        products : array_like or sparse array
            ``J @ seeds``, or by rows ``J.T @ seeds``: one column for each color. An entry of J
            outside the pattern goes unnoticed, and spoils others.

        Returns
        -------
        csr_array
            A new array with the dtype of `products`. It stores every entry of the pattern, zeros
            too. A Hessian has both triangles and the diagonal, and is exactly symmetric:
            a complex one is mirrored without conjugation.

        Examples
        --------
        >>> import numpy as np, vcolor
        >>> jacobian = np.array([[1, 2, 3], [4, 0, 0], [0, 5, 0]])
        >>> compression = vcolor.compress_jacobian(jacobian, by="rows")
        >>> compression.recover(jacobian.T @ compression.seeds).toarray()
        array([[1., 2., 3.],
               [4., 0., 0.],
               [0., 5., 0.]])
        """
        return self._recovery.matrix(self._as_products(products).take(self._recovery.cells))

    def estimate(
        self,
        fun: Callable[[Array], ArrayLike],
        x: ArrayLike,
        *,
        method: Literal["2-point", "3-point", "cs"] = "2-point",
        step: ArrayLike | None = None,
    ) -> sparse.csr_array:
        """The derivative at `x`, by finite differences.

        Parameters
        ----------
        fun : callable
            ``fun(x)`` has a value for each row. For a Hessian, it is the gradient.
        x : (n,) array_like
        method : "2-point", "3-point" or "cs"
            Forward differences call `fun` once for each color, and central ones twice; both call
            it once more, at `x`. The complex step calls it once for each color and loses no
            digits, but `fun` must be analytic, real for a real `x`, and keep imaginary parts.
        step : float or (n,) array_like, optional
            The absolute step, whose sign is its direction. By default, as in SciPy, it is
            ``max(1, abs(x))`` times a root of the precision of `x` or `fun`, away from zero.
            Give your own for variables far below 1, or near a bound.

        Returns
        -------
        csr_array
            As from `recover`.

        Raises
        ------
        ValueError
            For a compression by rows: differences can only combine columns.

        Examples
        --------
        >>> import numpy as np, vcolor
        >>> compression = vcolor.compress_jacobian(np.eye(3))
        >>> compression.estimate(np.square, [1, 2, 3], method="cs").diagonal()
        array([2., 4., 6.])
        """
        if isinstance(self._recovery, ByRows):
            raise ValueError(
                "estimate needs a compression by='columns', since a difference combines columns; "
                "by rows, pass the products of reverse mode to recover"
            )
        recovery = self._recovery
        changes, steps = differences(fun, x, method, step, self.colors, recovery.shape[0])
        return recovery.matrix(changes.take(recovery.cells) / steps.take(recovery.places[1]))

    def _as_products(self, products: Any) -> Array:
        shape = self._recovery.shape[self._recovery.product_axis], self.n_colors
        expected = f"products must be {self._recovery.factor} @ seeds, of shape {shape}"
        try:
            array: Any = products if sparse.issparse(products) else np.asarray(products)
        except ValueError:
            raise ValueError(f"{expected}, but their rows differ in length") from None
        if array.shape != shape:
            hint = "; transpose them" * (array.shape == shape[::-1])
            raise ValueError(f"{expected}, not {array.shape}{hint}")
        if array.dtype.kind not in "biufc":
            raise TypeError(f"products must be numbers, not of type {array.dtype}")
        array = array.toarray() if sparse.issparse(array) else array
        return array.astype(np.float32) if array.dtype == np.float16 else array  # SciPy has none

    @classmethod
    def _of(cls, kind: str, pattern: sparse.csr_array, result: Result) -> "Compression":
        compression, structure = cls.__new__(cls), (pattern.indptr, pattern.indices)
        shape = tuple(map(int, pattern.shape))
        compression.__setstate__((kind, shape, *structure, result.colors, int(result.lower_bound)))
        return compression

    def _prepared(self) -> "Compression":
        """With the gather worked out, which those given to a callback seldom need."""
        self._recovery.cells  # noqa: B018
        return self

    def __getstate__(self) -> tuple[Any, ...]:
        held = self._recovery
        return held.key, held.shape, held.indptr, held.indices, self.colors, self.lower_bound

    def __setstate__(self, state: tuple[Any, ...]) -> None:
        kind, shape, indptr, indices, colors, lower_bound = state
        count = int(colors.max(initial=-1)) + 1
        vars(self).update(_recovery=RECOVERIES[kind](shape, indptr, indices, colors))
        vars(self).update(colors=read_only(colors), n_colors=count)
        vars(self).update(lower_bound=lower_bound, optimal=count <= lower_bound)

    def __setattr__(self, name: str, value: object) -> NoReturn:
        raise AttributeError("a Compression is immutable")

    def __delattr__(self, name: str) -> NoReturn:
        raise AttributeError("a Compression is immutable")

    def __repr__(self) -> str:
        what = self._recovery.title
        bound = "optimal" if self.optimal else f"lower bound {self.lower_bound}"
        size = " x ".join(map(str, self._recovery.shape))
        return f"<Compression of a {size} {what}: {counted(self.n_colors, 'color')}, {bound}>"
