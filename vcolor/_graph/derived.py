"""Graphs derived from a matrix or from another graph."""

from collections.abc import Hashable, Iterable, Sequence
from itertools import compress
from typing import Any

import numpy as np
from scipy import sparse

from vcolor._graph.graph import Graph, GraphLike, as_graph
from vcolor._graph.labels import compact_labels
from vcolor._graph.libraries import ListedEdges, listed_edges
from vcolor._graph.limits import check_graph_size
from vcolor._graph.pandas_types import frame_values, is_frame
from vcolor._graph.parts import as_matrix, dense_structure
from vcolor._graph.shared_rows import SharedRows
from vcolor._wording import warn


def column_graph(matrix: Any) -> Graph:
    """Join the columns of a matrix that have an entry in the same row.

    With a row per student and a column per exam, the edges are the clashes. For a sparse
    Jacobian, `compress_jacobian` colors this graph and recovers the entries too.

    Parameters
    ----------
    matrix : (m, n) sparse array or matrix, array_like or data frame
        Only its structure counts: the nonzeros of a dense matrix, and everything that a sparse
        one stores. ``pandas.crosstab`` makes such a frame from a list of pairs.

    Returns
    -------
    Graph
        An unweighted graph with a vertex for each column. Those of a frame keep their labels.

    Examples
    --------
    >>> import vcolor
    >>> vcolor.column_graph([[1, -1, 0, 0], [1, 1, 0, 0], [0, 1, 1, 0]])
    <Graph with 4 vertices and 2 edges>
    """
    matrix, labels = _incidences(matrix) if is_frame(matrix) else with_column_labels(matrix)
    check_graph_size("the column graph", matrix.shape[1])
    return SharedRows(pattern_of(matrix, keeps_empty_rows=False)).graph("the column graph", labels)


def _incidences(frame: Any) -> tuple[Any, Sequence[Hashable]]:
    """As `with_column_labels`, but wary of a frame that lists ids, a pair in each row."""
    way_out = "for a list of pairs, such as (student, exam), pass pandas.crosstab(students, exams)"
    try:
        values, labels = with_column_labels(frame)
    except TypeError:
        raise TypeError(f"a matrix must hold numbers; {way_out}") from None
    if values.dtype.kind in "iu" and frame.columns.name is None and len(values) > 2:
        is_full = values.shape[1] == 2 or values.all()
        if is_full and values.min(initial=0) >= 0 and len(np.unique(values)) > 2:
            warn(f"each column of the frame is read as a vertex; {way_out}")
    return values, labels


def with_column_labels(data: Any) -> tuple[Any, Sequence[Hashable]]:
    """A sparse matrix or an array, and the labels of its columns."""
    matrix = frame_values(data) if is_frame(data) else as_matrix(data)
    if is_frame(data) and data.columns.is_unique:
        return matrix, compact_labels(data.columns.tolist())
    return matrix, range(matrix.shape[1])


def pattern_of(matrix: Any, keeps_empty_rows: bool = True) -> sparse.csr_array:
    """New and canonical: the nonzeros of an array, or all that a sparse matrix stores."""
    if not sparse.issparse(matrix):
        return _pattern(*dense_structure(matrix != 0), matrix.shape[1])
    entries = matrix.tocoo(copy=False)
    rows, (n_rows, n) = entries.row, matrix.shape
    if n_rows > 2 * len(rows) and not keeps_empty_rows:  # They may be ids, too large to index by.
        rows, n_rows = np.unique(rows, return_inverse=True)[1], len(rows)
    return pattern_at(rows, entries.col, (n_rows, n))


def pattern_at(rows: np.ndarray, columns: np.ndarray, shape: tuple[int, int]) -> sparse.csr_array:
    return sparse.csr_array((np.ones(len(rows), bool), (rows, columns)), shape=shape)


def square_graph(graph: GraphLike) -> Graph:
    """Join the vertices that are at distance 1 or 2, for distance-2 coloring.

    Parameters
    ----------
    graph : Graph, or whatever makes one

    Returns
    -------
    Graph
        An unweighted graph with the same labels.

    Examples
    --------
    >>> import vcolor
    >>> path = vcolor.Graph.from_edges([(0, 1), (1, 2), (2, 3)])
    >>> vcolor.square_graph(path)
    <Graph with 4 vertices and 5 edges>
    """
    graph = as_graph(graph)
    return SharedRows(closed_neighborhoods(graph)).graph("the square graph", graph.labels)


def closed_neighborhoods(graph: Graph) -> sparse.csr_array:
    n = graph.n_vertices
    return _pattern(graph._indptr, graph._indices, n) + sparse.eye_array(n, dtype=bool)


def line_graph(graph: GraphLike) -> Graph:
    """Join the edges that share an end, for edge coloring.

    Parameters
    ----------
    graph : Graph, or whatever makes one

    Returns
    -------
    Graph
        An unweighted graph whose labels are the edges of `graph`. Each is a pair of labels,
        the earlier vertex first. A multigraph with parallel edges has a vertex for each of them,
        labeled ``(u, v, key)``, where igraph's and rustworkx's key is the index of the edge.

    Examples
    --------
    >>> import vcolor
    >>> games = vcolor.Graph.from_edges([("Ann", "Bo"), ("Bo", "Cy")])
    >>> vcolor.line_graph(games).labels
    (('Ann', 'Bo'), ('Bo', 'Cy'))
    """
    listed = listed_edges(graph)
    graph = as_graph(graph) if listed is None else Graph._from_parts(listed.parts())
    if listed is not None and listed.has_parallels:
        ends, keys = _keyed_edges(listed)
    else:
        ends, keys = np.column_stack(graph._edges()), []
        degrees = np.diff(graph._indptr).astype(np.int64)
        check_graph_size("the line graph", len(ends), int(degrees @ (degrees - 1)) // 2)
    incidence = _pattern(np.arange(0, ends.size + 1, 2), ends.ravel(), graph.n_vertices).T
    names = np.fromiter(graph.labels, object, graph.n_vertices)
    labels = tuple(zip(names[ends[:, 0]], names[ends[:, 1]], *keys, strict=True))
    return SharedRows(incidence.tocsr()).graph("the line graph", labels)


def _keyed_edges(listed: ListedEdges) -> tuple[np.ndarray, list[Iterable[Hashable]]]:
    """Without loops. A directed edge keeps its direction, within which its key is unique."""
    is_kept = listed.ends[:, 0] != listed.ends[:, 1]
    ends = listed.ends[is_kept] if listed.is_directed else np.sort(listed.ends[is_kept], axis=1)
    return ends, [compress(listed.keys or (), is_kept)]


def _pattern(indptr: np.ndarray, indices: np.ndarray, n_columns: int) -> sparse.csr_array:
    arrays = (np.ones(len(indices), bool), indices, indptr.astype(np.int32, copy=False))
    return sparse.csr_array(arrays, shape=(len(indptr) - 1, n_columns))
