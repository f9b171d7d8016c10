"""The parts of a graph, from a matrix or from pairs of indices."""

import os
from collections.abc import Hashable, Sequence
from typing import Any, NamedTuple

import numpy as np
from scipy import sparse

from vcolor._graph.adjacency import Adjacency
from vcolor._graph.bits import pack, strips
from vcolor._graph.checks import is_instance, is_number
from vcolor._graph.limits import check_graph_size
from vcolor._graph.packed_rows import blank_rows, symmetrized
from vcolor._graph.structure import entry_rows, is_symmetric, structure_of_pairs
from vcolor._graph.weights import GivenWeights, keep_weights
from vcolor._wording import shown, warn

_BLOCK_ENTRIES = 2**22
_PAULI_LISTS = ("SparsePauliOp", "PauliList")


class Parts(NamedTuple):
    structure: Adjacency
    weights: GivenWeights | None
    labels: Sequence[Hashable]


def as_matrix(data: Any) -> Any:
    """A two-dimensional sparse matrix or NumPy array of numbers, which may share memory."""
    if isinstance(data, str | os.PathLike):
        raise TypeError(f"expected a matrix, not the path {str(data)!r}; see vcolor.read_graph")
    matrix = data
    if not sparse.issparse(data):
        _refuse_lookalike(data)
        try:
            matrix = np.asarray(data.filled(0) if np.ma.isMaskedArray(data) else data)
        except ValueError:
            raise ValueError("the rows of the matrix differ in length") from None
        if matrix.ndim == 0:
            library = type(data).__module__.partition(".")[0]
            raise TypeError(
                "expected a matrix, a data frame, a dict of neighbors, or a graph of networkx, "
                "igraph or rustworkx, not "
                + f"{library}.{type(data).__name__}".removeprefix("builtins.")
            )
        if matrix.shape == (0,):
            matrix = matrix.reshape(0, 0)
        if matrix.dtype.kind not in "biufc" and not all(map(is_number, matrix.flat)):
            raise TypeError("a matrix must hold numbers; for pairs of labels, use Graph.from_edges")
    if matrix.ndim != 2:
        raise ValueError(f"a matrix must have two dimensions, but the shape is {matrix.shape}")
    return matrix


def _refuse_lookalike(data: Any) -> None:
    """NumPy would make an array of these, slowly, and not the one that is meant."""
    name = type(data).__name__
    if hasattr(data, "todense") and not hasattr(data, "__array__"):
        raise TypeError(f"a sparse matrix must be one of SciPy's, not a {name}")
    if any(is_instance(data, "qiskit.quantum_info", each) for each in _PAULI_LISTS):
        raise TypeError(f"a {name} is no graph: pauli_graph joins its strings that do not commute")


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
        matrix = _added_up(matrix)

    # Direction does not matter, so CSC is read as CSR. A new object takes the cached flag that
    # `has_canonical_format` leaves behind, and cannot hold a stale one.
    matrix = sparse.csr_array((matrix.data, matrix.indices, matrix.indptr), shape=(n, n))
    if matrix.indices.view(f"u{matrix.indices.itemsize}").max(initial=0) >= max(n, 1):
        raise ValueError(f"the sparse matrix has an index out of range for its shape {(n, n)}")
    if not matrix.has_canonical_format:
        matrix = _added_up(matrix)
    rows, columns, values = _without_loops(entry_rows(matrix.indptr), matrix.indices, matrix.data)
    if not is_symmetric(n, rows, columns):
        return parts_of_pairs(range(n), rows, columns, values)
    check_graph_size("the matrix", n, len(rows) // 2)
    has_loops = len(rows) < matrix.nnz
    indptr = np.searchsorted(rows, np.arange(n + 1, dtype=np.int32)) if has_loops else matrix.indptr
    del rows  # Makes room for the copies.
    structure = Adjacency(indptr.astype(np.int32), columns.astype(np.int32, copy=not has_loops))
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
        warn_of_loops(labels, rows[is_loop])
        rows, columns, values = _without_loops(rows, columns, values)
    structure = structure_of_pairs(len(labels), rows, columns)
    return Parts(structure, keep_weights(values, (rows, columns)), labels)


def warn_of_loops(labels: Sequence[Hashable], looped: np.ndarray) -> None:
    if count := len(looped):
        label = labels[looped[0]]
        warn(f"dropped {count} self-loop{'s, the first' * int(count > 1)} at vertex {shown(label)}")


def _parts_of_dense(matrix: np.ndarray) -> Parts:
    n = len(matrix)
    rows, is_unit = blank_rows("the matrix", n), matrix.dtype != object
    in_memory_order = matrix.T if matrix.flags.f_contiguous else matrix
    for strip in strips(n, n):
        is_entry = block = in_memory_order[strip]
        if block.dtype != bool:
            is_entry = block != 0
            is_unit = is_unit and np.array_equal(block, is_entry)
        rows[strip] = pack(is_entry)
    structure, values = symmetrized(rows), np.ones(1, matrix.dtype)
    if not is_unit:
        values = matrix[is_edge := structure.block()]
        if not values.all():  # A pair that is given in one direction only has that weight.
            np.copyto(values, matrix.T[is_edge], where=values == 0)
    return Parts(structure, keep_weights(values), range(n))


def _without_loops(
    rows: np.ndarray, columns: np.ndarray, values: np.ndarray | None
) -> tuple[np.ndarray, np.ndarray, np.ndarray | None]:
    keep = rows != columns
    if keep.all():
        return rows, columns, values
    return rows[keep], columns[keep], None if values is None else values[keep]


def _added_up(matrix: Any) -> Any:
    """A new CSR array, with repeated entries added up as SciPy does, but with no wrapping."""
    entries = matrix.tocoo(copy=False)
    total = sparse.csr_array((entries.data, (entries.row, entries.col)), shape=matrix.shape)
    if total.nnz == entries.nnz or entries.dtype.kind not in "iu":
        return total
    wide = np.int64 if np.abs(entries.data.astype(float)).sum() < 2**63 else float
    return sparse.csr_array((entries.data.astype(wide), entries.coords), shape=matrix.shape)
