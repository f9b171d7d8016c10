"""The Matrix Market format.

SciPy's reader allocates what the header promises, and passes over stray fields and fractions.
"""

import re
from typing import Any

import numpy as np
from scipy import sparse

from vcolor._formats.graph_file import GraphFile
from vcolor._formats.number_rows import (
    check_row_count,
    content_lines,
    line_of_row,
    parse_rows,
    plain_numbers,
    split_sizes,
    vertex_pairs,
)
from vcolor._formats.text import numbered_lines
from vcolor._graph import Graph
from vcolor._graph.limits import check_graph_size
from vcolor._graph.parts import parts_of_matrix
from vcolor._tables.options import line_error, quoted
from vcolor._wording import advice

READING = "Matrix Market"

_VALUE_WIDTHS = dict.fromkeys(("integer", "unsigned-integer", "real", "double"), 1)
_VALUE_WIDTHS |= {"pattern": 0, "complex": 2}
_BANNER = re.compile(
    rf"%%?matrixmarket matrix (coordinate|array(?! pattern)) ({'|'.join(_VALUE_WIDTHS)}) "
    r"(general|symmetric|skew-symmetric|hermitian)"
)


def parse_matrix_market(text: str) -> GraphFile:
    matrix = parse_entries(text, is_graph=True)
    labels = range(1, matrix.shape[0] + 1)
    return GraphFile(Graph._from_parts(parts_of_matrix(matrix)._replace(labels=labels)), READING)


def parse_entries(text: str, is_graph: bool = False) -> Any:
    """The sparse or dense matrix."""
    layout, field, symmetry = _read_banner(text)
    is_sparse = layout == "coordinate"
    line, sizes, body = split_sizes(text, ["ROWS", "COLUMNS", "ENTRIES"][: 2 + is_sparse])
    n_rows, n = sizes[:2]
    if n_rows != n and (is_graph or symmetry != "general"):
        in_python = "column_graph(scipy.io.mmread(path))" * text.startswith("%%MatrixMarket")
        way = advice(in_python, "--jacobian") * (symmetry == "general")  # SciPy needs the banner.
        hint = f"; to color its columns, use {way}" * bool(way)
        raise line_error(line, f"the matrix must be square, not {n_rows} x {n}{hint}")
    n_entries = sizes[2] if is_sparse else _dense_entries(n_rows, n, symmetry)
    check_graph_size(f"line {line}: the header", max(n_rows, n), n_entries // 2)

    rows = parse_rows(body, [2 * is_sparse + _VALUE_WIDTHS[field]])
    if is_sparse:
        places = vertex_pairs(body, rows, n).T if is_graph else _places(body, rows, n_rows, n)
    check_row_count(body, len(rows), n_entries, "entries")
    cells = rows[:, 2 * is_sparse :]
    values = np.ones(len(rows)) if field == "pattern" else cells[:, 0]
    values = values.astype(np.promote_types(values.dtype, np.int64))
    if field not in ("integer", "unsigned-integer"):
        values = values + 1j * cells[:, 1] if field == "complex" else values.astype(float)
    if not is_sparse and symmetry == "general":
        return values.reshape(n, n_rows).T
    # A triangle is listed column by column.
    down, across = places if is_sparse else np.triu_indices(n, symmetry == "skew-symmetric")[::-1]
    if is_graph and symmetry == "symmetric":  # One triangle makes the same graph, in half the time.
        down, across = np.maximum(down, across), np.minimum(down, across)
    elif symmetry != "general":
        off = down != across
        mirrored = values[off].conj() if symmetry == "hermitian" else values[off]
        values = np.append(values, -mirrored if symmetry == "skew-symmetric" else mirrored)
        down, across = np.append(down, across[off]), np.append(across, down[off])
    matrix = sparse.coo_array((values, (down, across)), shape=(n_rows, n))
    return matrix if is_sparse else matrix.toarray()


def _read_banner(text: str) -> tuple[str, ...]:
    line, content = next(numbered_lines(text), (1, ""))
    banner = _BANNER.fullmatch(" ".join(re.findall(r'[^\s,;"]+', content.lower())))
    if banner is None and "matrixmarket" not in content.lower():
        # Without one, the sizes must be those of a sparse matrix, and an entry shows its kind.
        _, sizes = next(content_lines(text), (1, ""))
        if re.fullmatch(r"(?:\s*[0-9]+\b){3}\s*", plain_numbers(sizes, decimal_commas=False)):
            entries = split_sizes(text, ["ROWS", "COLUMNS", "ENTRIES"])[2].lstrip()
            width = len(entries.partition("\n")[0].split())
            return "coordinate", {3: "integer", 4: "complex"}.get(width, "pattern"), "general"
    if banner is None:
        raise line_error(
            line,
            "expected a banner such as '%%MatrixMarket matrix coordinate real general', "
            f"not {quoted(content)}",
        )
    return banner.groups()


def _dense_entries(n_rows: int, n: int, symmetry: str) -> int:
    if symmetry == "general":
        return n_rows * n
    return n * (n - 1) // 2 + (0 if symmetry == "skew-symmetric" else n)


def _places(body: str, entries: np.ndarray, *shape: int) -> np.ndarray:
    """The rows and the columns, from 0."""
    for axis, places, size in zip(("row", "column"), entries.T, shape, strict=False):
        for entry in np.flatnonzero(~((places >= 1) & (places <= size) & (places // 1 == places))):
            message = f"{axis} {places[entry]} is out of range: the {axis}s are 1 to {size}"
            raise line_error(line_of_row(body, int(entry)), message)
    return entries[:, :2].T.astype(np.int32) - 1
