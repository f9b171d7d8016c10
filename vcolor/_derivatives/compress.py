"""Colorings that compress a sparse Jacobian or Hessian."""

import os
from collections.abc import Callable
from concurrent.futures import Executor
from functools import partial
from typing import Any, Literal, TypeVar

import numpy as np
from scipy.sparse import csr_array

from vcolor._arguments.arrays import as_starts
from vcolor._arguments.by_label import Labels, PerVertex
from vcolor._derivatives.border import Border
from vcolor._derivatives.compression import Compression
from vcolor._derivatives.fewest_star_colors import FewestStarColors
from vcolor._goals.fewest_colors import FewestColors
from vcolor._graph import Graph
from vcolor._graph.derived import closed_neighborhoods, column_graph, pattern_of, with_column_labels
from vcolor._graph.limits import check_graph_size
from vcolor._graph.pandas_types import is_frame
from vcolor._graph.parts import parts_of_matrix
from vcolor._methods.parameters import Method
from vcolor._portfolio.problem import Problem, conflicts_of
from vcolor._results import Result
from vcolor._solvers.call import Call
from vcolor._solvers.color import solve_for_fewest
from vcolor._solvers.palette import Palette
from vcolor._wording import advice

_Answer = TypeVar("_Answer")


def compress_jacobian(
    pattern: Any,
    *,
    by: Literal["columns", "rows"] = "columns",
    method: Method = "auto",
    time_limit: float | None = None,
    max_moves: int | None = None,
    initial: PerVertex | None = None,
    rng: Any = None,
    workers: int | Executor = 1,
    callback: Callable[[Compression], object] | None = None,
    progress: bool = False,
) -> Compression:
    """Find few vectors whose products with a sparse Jacobian give all its entries.

    Columns that share no row get one color, and each color costs one product, or one evaluation
    of the function.

    Parameters
    ----------
    pattern : (m, n) sparse array or matrix, array_like or data frame
        Where the Jacobian may be nonzero: the nonzeros of a dense matrix, and everything that a
        sparse one stores. In the DIA format, as from ``sparse.diags``, a zero is only padding.
    by : "columns" or "rows"
        Columns are for finite differences and forward mode. Rows are for reverse mode, and suit a
        Jacobian with a dense row.
    method, time_limit, max_moves, initial, rng, workers, progress
        As in `color`. `initial` has a color for each column, or for each row.
    callback : callable, optional
        Called with the best `Compression` so far. Raising `StopIteration` ends the search.

    Returns
    -------
    Compression

    Raises
    ------
    Interrupted
        On Ctrl-C, with the best `Compression` so far.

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
    """
    call = Call(method, time_limit, max_moves, rng, workers, callback, progress)
    if not isinstance(by, str) or by not in ("columns", "rows"):
        raise ValueError(f"by must be 'columns' or 'rows', not {by!r}")
    structure, labels = as_pattern(pattern)
    colored = structure
    if by == "rows":
        colored = structure.T.tocsr()
        labels = with_column_labels(pattern.T)[1] if is_frame(pattern) else range(colored.shape[1])
    present = partial(Compression._of, by, structure)
    return color_columns(call, colored, labels, initial, present)._prepared()


def compress_hessian(
    pattern: Any,
    *,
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
    method, time_limit, max_moves, initial, rng, workers, progress
        As in `color`.
    callback : callable, optional
        Called with the best `Compression` so far. Raising `StopIteration` ends the search.

    Returns
    -------
    Compression
        Its `lower_bound` holds for every star coloring.

    Raises
    ------
    Interrupted
        On Ctrl-C, with the best `Compression` so far.

    References
    ----------
    T. F. Coleman and J. J. Moré, "Estimation of sparse Hessian matrices and graph coloring
    problems", Mathematical Programming 28 (1984).

    Examples
    --------
    >>> import numpy as np, vcolor
    >>> arrowhead = np.array([[9, 1, 2, 3], [1, 4, 0, 0], [2, 0, 5, 0], [3, 0, 0, 6]])
    >>> compression = vcolor.compress_hessian(np.triu(arrowhead))
    >>> compression
    <Compression of a 4 x 4 Hessian: 2 colors, optimal>
    >>> np.array_equal(compression.recover(arrowhead @ compression.seeds).toarray(), arrowhead)
    True
    """
    call = Call(method, time_limit, max_moves, rng, workers, callback, progress)
    graph = pattern if isinstance(pattern, Graph) else hessian_graph(*as_pattern(pattern))
    rows = list(pattern.index) if is_frame(pattern) else None
    if rows and set(rows) == set(graph.labels) and rows != list(graph.labels):
        raise ValueError("a Hessian must have its rows in the order of its columns")
    whole = closed_neighborhoods(graph)
    return color_stars(call, graph, initial, partial(Compression._of, "hessian", whole))._prepared()


def color_columns(
    call: Call,
    pattern: csr_array,
    labels: Labels,
    initial: PerVertex | None,
    present: Callable[[Result], _Answer],
) -> _Answer:
    starts, longest_row = as_starts(initial, labels), int(np.diff(pattern.indptr).max(initial=0))
    try:
        graph = column_graph(pattern)
    except ValueError as error:
        way = advice("the other choice of by=, or compress_hessian", "the transpose, or --hessian")
        raise ValueError(
            f"{error}; its longest row or column takes {longest_row:,} colors, so try {way}"
        ) from None
    goal = FewestColors(
        Problem(conflicts_of(graph), method=call.method), call.resources, longest_row
    )
    return solve_for_fewest(call, goal, Palette(None), starts, labels, present)


def color_stars(
    call: Call, graph: Graph, initial: PerVertex | None, present: Callable[[Result], _Answer]
) -> _Answer:
    starts, border = as_starts(initial, graph.labels), Border(graph)
    goal = FewestStarColors(border.core, call.method, call.resources)
    return solve_for_fewest(call, goal, border, starts, graph.labels, present)


def hessian_graph(pattern: csr_array, labels: Labels) -> Graph:
    if pattern.shape[0] != pattern.shape[1]:
        raise ValueError(
            f"a Hessian must be square, but the pattern's shape is {pattern.shape}; "
            f"see {advice('compress_jacobian', '--jacobian')}"
        )
    return Graph._from_parts(parts_of_matrix(pattern)._replace(labels=labels))


def as_pattern(data: Any) -> tuple[csr_array, Labels]:
    expected = "pattern must be a SciPy sparse matrix or a dense one of numbers"
    if isinstance(data, tuple) and [type(each) for each in data] == [np.ndarray] * 2:
        raise TypeError(f"{expected}; from rows and columns, make a scipy.sparse.coo_array")
    try:
        matrix, labels = with_column_labels(data)
    except TypeError:
        hint = "; scipy.io.mmread reads a file" * isinstance(data, str | os.PathLike)
        raise TypeError(f"{expected}, not this {type(data).__name__}{hint}") from None
    check_graph_size("the pattern", max(matrix.shape))
    return pattern_of(matrix), labels
