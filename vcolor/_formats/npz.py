"""What `scipy.sparse.save_npz` writes. SciPy loads it without pickles."""

import io
import math
import tokenize
import zipfile
import zlib
from typing import Any

from numpy.lib import format as npy
from scipy import sparse

from vcolor._formats.graph_file import GraphFile
from vcolor._formats.text import unpacked_limit
from vcolor._graph import Graph
from vcolor._graph.limits import check_limit
from vcolor._wording import advice


def is_npz(data: bytes) -> bool:
    return data.startswith(b"PK\x03\x04") and b".npy" in data[30:100]


def parse_npz(data: bytes) -> GraphFile:
    matrix = load_matrix(data)
    if matrix.ndim == 2 and matrix.shape[0] != matrix.shape[1]:
        raise ValueError(
            f"the matrix must be square, not {matrix.shape[0]} x {matrix.shape[1]}; to color its "
            f"columns, use {advice('column_graph(scipy.sparse.load_npz(path))', '--jacobian')}"
        )
    return GraphFile(Graph(matrix), "a SciPy matrix, with vertices from 0")


def load_matrix(data: bytes) -> Any:
    try:
        n_bytes = _promised_bytes(data)
        if n_bytes <= unpacked_limit(len(data)):
            matrix = sparse.load_npz(io.BytesIO(data))
            if hasattr(matrix, "check_format"):
                matrix.check_format(full_check=True)
    except (
        *(zipfile.BadZipFile, zlib.error, tokenize.TokenError, OSError, EOFError, RuntimeError),
        *(ValueError, LookupError, TypeError, AttributeError, SyntaxError),
    ) as error:
        cause = "it holds none" if "does not contain a sparse" in str(error) else error
        raise ValueError(f"not a sparse matrix from scipy.sparse.save_npz: {cause}") from None
    what = f"unpacking an archive of {len(data):,} bytes"
    check_limit(what, n_bytes, unpacked_limit(len(data)), "bytes")
    return matrix


def _promised_bytes(data: bytes) -> int:
    """NumPy allocates what the header of each array promises."""
    total = 0
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        for member in archive.infolist():
            with archive.open(member) as file:
                is_first = npy.read_magic(file) == (1, 0)
                read = npy.read_array_header_1_0 if is_first else npy.read_array_header_2_0
                shape, _, dtype = read(file)
            total += abs(math.prod(shape)) * dtype.itemsize
    return total
