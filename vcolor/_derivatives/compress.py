"""Colorings that compress a sparse Jacobian or Hessian."""

from collections.abc import Callable, Iterable
from concurrent.futures import Executor
from functools import partial
from typing import Any, Literal, overload

from vcolor._arguments.by_label import Labels, PerVertex
from vcolor._derivatives.compression import Compression
from vcolor._derivatives.patterns import as_pattern, hessian_graph
from vcolor._derivatives.recovery import BySubstitution, BySymmetry
from vcolor._derivatives.solvers import (
    HESSIAN_GOALS,
    SIDES,
    color_both_sides,
    color_columns,
    color_hessian,
)
from vcolor._derivatives.two_sided import TwoSidedCompression
from vcolor._graph import Graph
from vcolor._graph.derived import closed_neighborhoods, with_column_labels
from vcolor._graph.pandas_types import is_frame
from vcolor._methods.parameters import Method
from vcolor._solvers.call import Call


@overload
def compress_jacobian(
    pattern: Any,
    *,
    by: Literal["columns", "rows"] = ...,
    method: Method = ...,
    time_limit: float | None = ...,
    max_moves: int | None = ...,
    initial: PerVertex | None = ...,
    rng: Any = ...,
    workers: int | Executor = ...,
    callback: Callable[[Compression], object] | None = ...,
    progress: bool = ...,
) -> Compression: ...
@overload
def compress_jacobian(
    pattern: Any,
    *,
    by: Literal["both"],
    method: Method = ...,
    time_limit: float | None = ...,
    max_moves: int | None = ...,
    initial: tuple[PerVertex, PerVertex] | None = ...,
    rng: Any = ...,
    workers: int | Executor = ...,
    callback: Callable[[TwoSidedCompression], object] | None = ...,
    progress: bool = ...,
) -> TwoSidedCompression: ...
def compress_jacobian(
    pattern: Any,
    *,
    by: Literal["columns", "rows", "both"] = "columns",
    method: Method = "auto",
    time_limit: float | None = None,
    max_moves: int | None = None,
    initial: Any = None,
    rng: Any = None,
    workers: int | Executor = 1,
    callback: Callable[[Any], object] | None = None,
    progress: bool = False,
) -> Compression | TwoSidedCompression:
    """Find few vectors whose products with a sparse Jacobian give all its entries.

    Columns that share no row get one color, and each color costs one product, or one evaluation
    of the function.

    Parameters
    ----------
    pattern : (m, n) sparse array or matrix, array_like or data frame
        Where the Jacobian may be nonzero: the nonzeros of a dense matrix, and everything that a
        sparse one stores. In the DIA format, as from ``sparse.diags``, a zero is only padding.
    by : "columns", "rows" or "both"
        Columns are for finite differences and forward mode. Rows are for reverse mode, and suit a
        Jacobian with a dense row. Both take the two modes together, and suit one that has dense
        rows and dense columns.
    method, time_limit, max_moves, initial, rng, workers, progress
        As in `color`. `initial` has a color for each column, or for each row; for both, it is the
        pair ``(column_colors, row_colors)`` of an earlier result.
    callback : callable, optional
        Called with the best result so far. Raising `StopIteration` ends the search.

    Returns
    -------
    Compression, or for both sides, TwoSidedCompression

    Raises
    ------
    Interrupted
        On Ctrl-C, with the best result so far.

    See Also
    --------
    compress_hessian : Fewer colors for a symmetric matrix.

    Examples
    --------
    >>> import numpy as np, vcolor
    >>> jacobian = np.array([[1, 2, 0, 0], [0, 3, 4, 0], [0, 0, 5, 6]])
    >>> compression = vcolor.compress_jacobian(jacobian != 0)
    >>> compression
    <Compression of a 3 x 4 Jacobian by columns: 2 colors, optimal>
    >>> compression.recover(jacobian @ compression.seeds).toarray()
    array([[1., 2., 0., 0.],
           [0., 3., 4., 0.],
           [0., 0., 5., 6.]])

    An arrow has a dense row and a dense column, so neither side alone saves anything.

    >>> arrow = np.eye(1000)
    >>> arrow[0] = arrow[:, 0] = 1
    >>> vcolor.compress_jacobian(arrow, by="both")
    <TwoSidedCompression of a 1000 x 1000 Jacobian: 2 + 1 colors, optimal>
    """
    call = Call(method, time_limit, max_moves, rng, workers, callback, progress)
    _check_choice("by", by, SIDES)
    structure, labels = as_pattern(pattern)
    if by == "both":
        sides = labels, _row_labels(pattern, structure.shape[0])
        present_both = partial(TwoSidedCompression._of, by, structure)
        return color_both_sides(call, structure, sides, initial, present_both)._prepared()
    colored = structure
    if by == "rows":
        colored, labels = structure.T.tocsr(), _row_labels(pattern, structure.shape[0])
    present = partial(Compression._of, by, structure)
    return color_columns(call, colored, labels, initial, present)._prepared()


def compress_hessian(
    pattern: Any,
    *,
    recovery: Literal["direct", "substitution"] = "direct",
    method: Method = "auto",
    time_limit: float | None = None,
    max_moves: int | None = None,
    initial: PerVertex | None = None,
    rng: Any = None,
    workers: int | Executor = 1,
    callback: Callable[[Compression], object] | None = None,
    progress: bool = False,
) -> Compression:
    """Find few vectors whose products with a sparse symmetric matrix give all its entries.

    An entry can be read in its own row or in that of its mirror image, so a *star coloring* is
    enough. A dense row then costs one color, where it would cost a Jacobian all of them.

    Parameters
    ----------
    pattern : (n, n) sparse array or matrix, array_like or Graph
        Where the Hessian may be nonzero, as in `compress_jacobian`. One triangle is enough, and
        the diagonal is always taken as present.
    recovery : "direct" or "substitution"
        Substitution also gets an entry by subtracting others from a product, so an *acyclic
        coloring* is enough. A band then takes about half the colors, but errors add up from entry
        to entry, where direct recovery adds none.
    method, time_limit, max_moves, initial, rng, workers, progress
        As in `color`.
    callback : callable, optional
        Called with the best `Compression` so far. Raising `StopIteration` ends the search.

    Returns
    -------
    Compression
        Its `lower_bound` holds for every star coloring, or by substitution, every acyclic one.

    Raises
    ------
    Interrupted
        On Ctrl-C, with the best `Compression` so far.

    References
    ----------
    T. F. Coleman and J. J. Moré, "Estimation of sparse Hessian matrices and graph coloring
    problems", Mathematical Programming 28 (1984).

    T. F. Coleman and J.-Y. Cai, "The cyclic coloring problem and estimation of sparse Hessian
    matrices", SIAM Journal on Algebraic and Discrete Methods 7 (1986).

    Examples
    --------
    >>> import numpy as np, vcolor
    >>> arrowhead = np.array([[9, 1, 2, 3], [1, 4, 0, 0], [2, 0, 5, 0], [3, 0, 0, 6]])
    >>> compression = vcolor.compress_hessian(np.triu(arrowhead))
    >>> compression
    <Compression of a 4 x 4 Hessian: 2 colors, optimal>
    >>> np.array_equal(compression.recover(arrowhead @ compression.seeds).toarray(), arrowhead)
    True
    >>> band = np.tri(100, k=4) * np.tri(100, k=4).T
    >>> vcolor.compress_hessian(band, recovery="substitution")
    <Compression of a 100 x 100 Hessian by substitution: 5 colors, optimal>
    """
    call = Call(method, time_limit, max_moves, rng, workers, callback, progress)
    _check_choice("recovery", recovery, HESSIAN_GOALS)
    graph = pattern if isinstance(pattern, Graph) else hessian_graph(*as_pattern(pattern))
    rows = list(pattern.index) if is_frame(pattern) else None
    if rows and set(rows) == set(graph.labels) and rows != list(graph.labels):
        raise ValueError("a Hessian must have its rows in the order of its columns")
    kind = BySymmetry if recovery == "direct" else BySubstitution
    present = partial(Compression._of, kind.key, closed_neighborhoods(graph))
    return color_hessian(call, graph, recovery, initial, present)._prepared()


def _check_choice(name: str, value: object, choices: Iterable[str]) -> None:
    if not isinstance(value, str) or value not in choices:
        *others, last = map(repr, choices)
        raise ValueError(f"{name} must be {', '.join(others)} or {last}, not {value!r}")


def _row_labels(pattern: Any, n_rows: int) -> Labels:
    return with_column_labels(pattern.T)[1] if is_frame(pattern) else range(n_rows)
