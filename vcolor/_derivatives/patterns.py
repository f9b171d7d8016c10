"""The pattern of a derivative, from what users hand in."""

import os
from typing import Any

import numpy as np
from scipy.sparse import csr_array

from vcolor._arguments.by_label import Labels
from vcolor._graph import Graph
from vcolor._graph.derived import pattern_of, with_column_labels
from vcolor._graph.limits import check_graph_size
from vcolor._graph.parts import parts_of_matrix
from vcolor._wording import advice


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
