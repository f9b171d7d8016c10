"""From each form of input to the parts of a graph. Nothing of the input is changed or kept."""

import os
import sys
from collections.abc import Hashable, Iterable, Sequence
from typing import Any, NamedTuple

import numpy as np
from scipy import sparse

from vcolor._graph.checks import as_count, is_integer, is_number, warn
from vcolor._graph.limits import check_graph_size
from vcolor._graph.structure import Structure, entry_rows, is_symmetric, structure_of_pairs
from vcolor._graph.weights import GivenWeights, keep_weights

_BLOCK_ENTRIES = 2**22


class Parts(NamedTuple):
    structure: Structure
    weights: GivenWeights | None
    labels: Sequence[Hashable]


def is_networkx(data: object) -> bool:
    # Whoever holds a networkx graph has imported networkx.
    networkx = sys.modules.get("networkx")
    return networkx is not None and isinstance(data, networkx.Graph)


def as_matrix(data: Any) -> Any:
    """A two-dimensional sparse matrix or NumPy array of numbers, which may share memory."""
    if isinstance(data, str | os.PathLike):
        raise TypeError(f"expected a matrix, not the path {str(data)!r}; see vcolor.read_graph")
    matrix = data
    if not sparse.issparse(data):
        try:
            matrix = np.asarray(data.filled(0) if np.ma.isMaskedArray(data) else data)
        except ValueError:
            raise ValueError("the rows of the matrix differ in length") from None
        if matrix.ndim == 0:
            raise TypeError(
                "expected a sparse matrix, an array, a nested list or a graph, "
                f"not {type(data).__name__}"
            )
        if matrix.shape == (0,):
            matrix = matrix.reshape(0, 0)
        if matrix.dtype.kind not in "biufc" and not all(map(is_number, matrix.flat)):
            raise TypeError("a matrix must hold numbers; for pairs of labels, use Graph.from_edges")
    if matrix.ndim != 2:
        raise ValueError(f"a matrix must have two dimensions, but the shape is {matrix.shape}")
    return matrix


def dense_structure(is_entry: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The CSR offsets and indices of a boolean array, without an int64 pair for each entry."""
    n_rows, n_columns = is_entry.shape
    indptr = np.concatenate([[0], np.count_nonzero(is_entry, axis=1).cumsum()])
    indices = np.empty(indptr[-1], np.int32)
    step = max(1, _BLOCK_ENTRIES // max(1, n_columns))
    for start in range(0, n_rows, step):
        stop = min(start + step, n_rows)
        indices[indptr[start] : indptr[stop]] = np.flatnonzero(is_entry[start:stop]) % n_columns
    return indptr, indices


def parts_of_matrix(data: Any) -> Parts:
    matrix = as_matrix(data)
    n = int(matrix.shape[0])
    if matrix.shape != (n, n):
        hint = "Graph.from_edges takes edges" if matrix.shape[1] == 2 else "see column_graph"
        raise ValueError(f"the matrix must be square, but its shape is {matrix.shape} ({hint})")
    check_graph_size("the matrix", n)
    if not sparse.issparse(matrix):
        return _parts_of_dense(matrix)
    if matrix.format not in ("csr", "csc"):
        entries = matrix.tocoo(copy=False)
        return parts_of_pairs(range(n), *_without_loops(entries.row, entries.col, entries.data))

    # Direction does not matter, so CSC is read as CSR. A new object takes the cached flag that
    # `has_canonical_format` leaves behind, and cannot hold a stale one.
    matrix = sparse.csr_array((matrix.data, matrix.indices, matrix.indptr), shape=(n, n))
    if matrix.indices.view(f"u{matrix.indices.itemsize}").max(initial=0) >= max(n, 1):
        raise ValueError(f"the sparse matrix has an index out of range for its shape {(n, n)}")
    rows, columns, values = _without_loops(entry_rows(matrix.indptr), matrix.indices, matrix.data)
    if not (matrix.has_canonical_format and is_symmetric(n, rows, columns)):
        return parts_of_pairs(range(n), rows, columns, values)
    check_graph_size("the matrix", n, len(rows) // 2)
    has_loops = len(rows) < matrix.nnz
    indptr = np.searchsorted(rows, np.arange(n + 1, dtype=np.int32)) if has_loops else matrix.indptr
    del rows  # Makes room for the copies.
    structure = Structure(indptr.astype(np.int32), columns.astype(np.int32, copy=not has_loops))
    return Parts(structure, keep_weights(values), range(n))


def parts_of_pairs(
    labels: Sequence[Hashable],
    rows: np.ndarray,
    columns: np.ndarray,
    values: np.ndarray | None = None,
) -> Parts:
    """Edges between vertex indices that are in range. Loops are dropped with one warning."""
    is_loop = rows == columns
    if is_loop.any():
        count, label = np.count_nonzero(is_loop), labels[rows[is_loop.argmax()]]
        warn(f"dropped {count} self-loop{'s, the first' * int(count > 1)} at vertex {label!r}")
        rows, columns, values = _without_loops(rows, columns, values)
    structure = structure_of_pairs(len(labels), rows, columns)
    return Parts(structure, keep_weights(values, (rows, columns)), labels)


def parts_of_edges(edges: Any, weights: Any, n_vertices: int | None) -> Parts:
    if n_vertices is not None:
        n_vertices = as_count("n_vertices", n_vertices)
    if hasattr(edges, "__array__"):
        edges = np.asarray(edges)
    labels: Sequence[Hashable]
    if n_vertices is not None or (isinstance(edges, np.ndarray) and edges.dtype.kind in "iuf"):
        labels, ends = _index_pairs(edges, n_vertices)
    else:
        labels, ends = number_labels(_flatten_pairs(edges))
    values = None if weights is None else _weight_array(weights)
    if values is not None and values.shape != (len(ends),):
        raise ValueError(
            f"weights must hold one number for each of the {len(ends)} edges, "
            f"but its shape is {values.shape}"
        )
    return parts_of_pairs(labels, ends[:, 0], ends[:, 1], values)


def parts_of_networkx(graph: Any, weight: Hashable | None) -> Parts:
    if not is_networkx(graph):
        raise TypeError(f"expected a networkx graph, not {type(graph).__name__}")
    vertex_of = {label: vertex for vertex, label in enumerate(graph)}
    ends: list[int] = []
    weights = []
    for u, v, attributes in graph.edges(data=True):
        ends += vertex_of[u], vertex_of[v]
        weights.append(attributes.get(weight, 1))
    rows, columns = np.array(ends, np.int32).reshape(-1, 2).T
    values = None if weight is None else _weight_array(weights)
    return parts_of_pairs(compact_labels(vertex_of), rows, columns, values)


def number_labels(ends: Sequence[Hashable]) -> tuple[Sequence[Hashable], np.ndarray]:
    """The distinct labels among u0, v0, u1, v1, ..., and the (m, 2) edges as their indices.

    Integers are sorted, so that 0..n-1 are their own indices. Others come as they first appear.
    """
    try:
        distinct: list[Any] = list(dict.fromkeys(ends))
    except TypeError as error:
        raise TypeError(f"vertex labels must be hashable ({error})") from None
    if all(map(is_integer, distinct)):
        distinct = sorted(map(int, distinct))
    vertex_of = {label: vertex for vertex, label in enumerate(distinct)}
    indices = np.fromiter(map(vertex_of.__getitem__, ends), np.int32, len(ends))
    return compact_labels(distinct), indices.reshape(-1, 2)


def compact_labels(labels: Iterable[Any]) -> Sequence[Hashable]:
    """A range for the integers from 0 or 1 in order, and a tuple for anything else."""
    labels = tuple(labels)
    if all(map(is_integer, labels)):
        for first in (0, 1):
            if labels == tuple(consecutive := range(first, first + len(labels))):
                return consecutive
    return labels


def _parts_of_dense(matrix: np.ndarray) -> Parts:
    n = len(matrix)
    is_given = matrix != 0
    np.fill_diagonal(is_given, False)
    is_edge = is_given | is_given.T
    check_graph_size("the matrix", n, int(np.count_nonzero(is_edge)) // 2)
    indptr, indices = dense_structure(is_edge)
    values = None
    if matrix.dtype != bool:
        values = matrix[is_edge]
        if not values.all():  # A pair that is given in one direction only has that weight.
            np.copyto(values, matrix.T[is_edge], where=values == 0)
    return Parts(Structure(indptr.astype(np.int32), indices), keep_weights(values), range(n))


def _without_loops(
    rows: np.ndarray, columns: np.ndarray, values: np.ndarray | None
) -> tuple[np.ndarray, np.ndarray, np.ndarray | None]:
    keep = rows != columns
    if keep.all():
        return rows, columns, values
    return rows[keep], columns[keep], None if values is None else values[keep]


def _index_pairs(edges: Any, n_vertices: int | None) -> tuple[range, np.ndarray]:
    """Check pairs of vertex indices. Whole floats pass, because `numpy.loadtxt` returns them."""
    if not isinstance(edges, np.ndarray) or edges.dtype == object:
        ends = _flatten_pairs(edges)
        edges = np.fromiter((end if is_number(end) else np.nan for end in ends), float)
        edges = edges.reshape(-1, 2)
    if edges.size == 0:
        edges = np.empty((0, 2), np.int32)
    if edges.ndim != 2 or edges.shape[1] != 2:
        raise ValueError(f"an array of edges must have the shape (m, 2), not {edges.shape}")
    kind = edges.dtype.kind
    if kind not in "iu" and not (
        kind == "f" and np.all(np.isfinite(edges) & (edges == edges.round()))
    ):
        raise ValueError(
            "edges must be whole vertex indices; for labels, pass a list of pairs "
            "and leave out n_vertices"
        )
    if n_vertices is None:
        n_vertices = max(0, int(edges.max()) + 1) if edges.size else 0
    check_graph_size("the graph", n_vertices)
    if edges.size and (edges.min() < 0 or edges.max() >= n_vertices):
        position = ((edges < 0) | (edges >= n_vertices)).any(axis=1).argmax()
        u, v = map(int, edges[position])
        raise ValueError(f"edge ({u}, {v}) is out of range for {n_vertices} vertices, from 0")
    return range(n_vertices), edges.astype(np.int32, copy=False)


def _flatten_pairs(edges: Any) -> list[Any]:
    if not isinstance(edges, Iterable):
        raise TypeError(f"edges must be pairs of vertices, not {type(edges).__name__}")
    ends: list[Any] = []
    for edge in edges.tolist() if isinstance(edges, np.ndarray) else edges:
        try:
            u, v = () if isinstance(edge, str | bytes) else edge  # type: ignore[misc]
        except (TypeError, ValueError):
            raise ValueError(
                f"each edge must be a pair of vertices, not {edge!r}; weights go in weights="
            ) from None
        ends += u, v
    return ends


def _weight_array(weights: Any) -> np.ndarray:
    """An array of numbers; or of objects, whose faults only a weighted call reports."""
    if not isinstance(weights, Iterable):
        raise TypeError(f"weights must hold one number for each edge, not {weights!r}")
    if not hasattr(weights, "__array__"):
        weights = list(weights)
        if not all(map(is_number, weights)):
            return np.fromiter(weights, object, len(weights))
    values = np.asarray(weights) if len(weights) else np.empty(0, np.int64)
    return values if values.dtype.kind in "biufc" else values.astype(object)
