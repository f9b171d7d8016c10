"""A coloring of a sparse derivative, and the way back from its products."""

from collections.abc import Callable
from functools import cached_property
from typing import Any, Literal

from numpy.typing import ArrayLike
from scipy import sparse

from vcolor._derivatives.compressed import Compressed, as_products, seeds_of
from vcolor._derivatives.differences import Differences
from vcolor._derivatives.recovery import ByRows, BySubstitution
from vcolor._graph import Array


class Compression(Compressed):
    """Vectors to multiply a sparse derivative by, and how to get it back from the products.

    `compress_jacobian` and `compress_hessian` make one. It is immutable, and can be pickled.

    Attributes
    ----------
    colors : (n,) ndarray of int
        The color of each column, from 0; by rows, of each row.
    n_colors : int
        The products that one derivative takes.
    lower_bound : int
        A proved bound on `n_colors`. That of a Hessian holds for every coloring of its kind.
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
        return seeds_of(self.colors)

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
        recovery = self._recovery
        shape = recovery.shape[recovery.product_axis], self.n_colors
        products = as_products("products", products, f"{recovery.factor} @ seeds", shape)
        return recovery.of_products(products)

    def estimate(
        self,
        fun: Callable[..., ArrayLike],
        x: ArrayLike,
        *,
        method: Literal["2-point", "3-point", "cs"] = "2-point",
        step: ArrayLike | None = None,
        args: Any = (),
        f0: ArrayLike | None = None,
        bounds: Any = None,
        x_scale: ArrayLike = 1,
    ) -> sparse.csr_array:
        """The derivative at `x`, by finite differences.

        Parameters
        ----------
        fun : callable
            ``fun(x, *args)`` has a value for each row. For a Hessian, it is the gradient.
        x : (n,) array_like
        method : "2-point", "3-point" or "cs"
            Forward differences call `fun` once for each color, and central ones twice; without
            `f0`, both call it once more. The complex step calls it once for each color and loses
            no digits, but `fun` must be analytic, real for a real `x`, and keep imaginary parts.
        step : float or (n,) array_like, optional
            The absolute step, whose sign is its direction. By default it is
            ``max(x_scale, abs(x))`` times a root of the precision of `x` or `fun`, away from zero.
            By substitution, all columns get the same multiple of `x_scale`, since the error of a
            long step would swamp the entries of a short one.
        args : tuple, optional
            Further arguments of `fun`. Anything but a tuple or a list is one argument.
        f0 : (m,) array_like, optional
            The value of `fun` at `x`, if it is known. That saves a call.
        bounds : (lower, upper) or scipy.optimize.Bounds, optional
            As for `scipy.optimize.least_squares`: each is one number, or one for each column.
            `fun` is never called outside them. A step turns round at a bound, or is shortened,
            and central differences become one-sided ones of the same order.
        x_scale : float or (n,) array_like
            The size below which a variable counts as zero. For `scipy.integrate.solve_ivp`, pass
            its ``atol``.

        Returns
        -------
        csr_array
            As from `recover`.

        Raises
        ------
        ValueError
            For a compression by rows: differences can only combine columns. Also if `x` is outside
            its bounds, or they leave it no room.

        Warns
        -----
        UserWarning
            If `fun` gives values that are not finite.

        Examples
        --------
        >>> import numpy as np, vcolor
        >>> compression = vcolor.compress_jacobian(np.eye(3))
        >>> compression.estimate(np.square, [1, 2, 3], method="cs").diagonal()
        array([2., 4., 6.])
        >>> def root(x, top):
        ...     return np.sqrt(top - x) ** 3
        >>> slope = compression.estimate(root, [0, 3, 4], args=(4,), bounds=(0, 4))
        >>> slope.diagonal().round(3)
        array([-3. , -1.5, -0. ])
        """
        if isinstance(self._recovery, ByRows):
            raise ValueError(
                "estimate needs a compression by='columns', since a difference combines columns; "
                "by rows, pass the products of reverse mode to recover"
            )
        recovery = self._recovery
        differences = Differences(
            recovery.shape,
            fun,
            x,
            method=method,
            step=step,
            args=args,
            f0=f0,
            bounds=bounds,
            x_scale=x_scale,
        )
        changes, steps = differences.along(self.colors, isinstance(recovery, BySubstitution))
        return recovery.of_differences(changes, steps)

    def __setstate__(self, state: tuple[Any, ...]) -> None:
        super().__setstate__(state)
        vars(self).update(colors=self._recovery.colors)
