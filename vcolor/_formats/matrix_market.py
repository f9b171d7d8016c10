"""The Matrix Market format, through SciPy.

SciPy allocates what the header promises and passes over stray fields, so the text is checked first.
"""

import io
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
from vcolor._formats.text import line_at, line_error, numbered_lines, quoted
from vcolor._graph import Graph
from vcolor._graph.limits import check_graph_size
from vcolor._graph.parts import parts_of_matrix
from vcolor._wording import advice

READING = "Matrix Market"

_VALUE_WIDTHS = {
    "pattern": 0,
    "integer": 1,
    "unsigned-integer": 1,
    "real": 1,
    "double": 1,
    "complex": 2,
}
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
    from scipy.io import mmread  # Slow to import, and needed only here.

    layout, field, symmetry = _read_banner(text)
    field = field.removeprefix("unsigned-")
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
    if is_sparse and is_graph:
        vertex_pairs(body, rows, n)
    elif is_sparse:
        _check_places(body, rows, n_rows, n)
    check_row_count(body, len(rows), n_entries, "entries")
    if field == "double" or (field == "integer" and rows.dtype.kind == "f"):
        field = "real"  # SciPy would cut fractions off.
    if rows.dtype.kind == "f" and is_sparse:
        _check_plain_indices(body)
    del rows

    if is_graph and is_sparse and symmetry == "symmetric":
        symmetry = "general"  # One triangle makes the same graph, in half the time.

    # The header keeps its length, so that SciPy's own line numbers hold.
    header = f"%%MatrixMarket matrix {layout} {field} {symmetry}\n" + "%\n" * (line - 2)
    header += " ".join(map(str, sizes))
    source = io.BytesIO((header + body[line - 1 :].replace("+", "")).encode("ascii", "replace"))
    if not n_entries:
        return sparse.coo_array((n_rows, n), dtype=np.int64)
    return mmread(source, spmatrix=False)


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


def _check_places(body: str, entries: np.ndarray, *shape: int) -> None:
    for axis, places, size in zip(("row", "column"), entries.T, shape, strict=False):
        for entry in np.flatnonzero(~((places >= 1) & (places <= size)))[:1]:
            message = f"{axis} {places[entry]} is out of range: the {axis}s are 1 to {size}"
            raise line_error(line_of_row(body, entry), message)


def _check_plain_indices(body: str) -> None:
    """SciPy would take the "2.0" of "1 2.0 5" for the column 2 and the value .0."""
    if found := re.search(r"\n *(?:[+0-9]+ +)?[+0-9]+[.e]", body):
        raise line_error(line_at(body, found.end()), "rows and columns must be plain integers")
