"""What a data frame holds: an adjacency matrix with labels, or a table of edges."""

from collections.abc import Hashable, Sequence
from typing import Any

import numpy as np

from vcolor._graph.column_names import named_weight, names_ends
from vcolor._graph.edge_frames import column_names, neighbor_lists, parts_of_edge_frame
from vcolor._graph.labels import check_distinct, compact_labels
from vcolor._graph.neighbor_dicts import parts_of_neighbor_dict
from vcolor._graph.pandas_types import frame_values, has_only_numbers, is_default
from vcolor._graph.parts import Parts, parts_of_matrix

_MOST_EDGE_COLUMNS = 8
_WAYS_OUT = (
    "for edges, use Graph.from_edges(frame[[first, second]]); for a matrix, frame.to_numpy()"
)


def parts_of_frame(frame: Any) -> Parts:
    n_rows, n_columns = frame.shape
    if n_rows and n_columns == n_rows + 1 and _column_order(frame.iloc[:, 0], frame.columns[1:]):
        frame = frame.set_index(frame.columns[0])  # It was read without index_col.
    holds_numbers, order = has_only_numbers(frame), _column_order(frame.index, frame.columns)
    if order is not None and (holds_numbers or not is_default(frame.index)):
        return _parts_of_adjacency(frame.iloc[:, order], frame.index)
    names = column_names(frame)
    if not names_ends(names) and (frame.index.nlevels > 1 or frame.index.name is not None):
        with_index = frame.reset_index(allow_duplicates=True)
        if frame.columns.nlevels == 1 and names_ends(column_names(with_index)):
            return parts_of_edge_frame(with_index, None, None)
    if n_rows == n_columns and holds_numbers:
        return _parts_of_square(frame)
    if holds_numbers and not names_ends(names) and (n_columns != 2 or _is_crossed(frame)):
        raise ValueError(
            f"a frame of shape {frame.shape} is not square, and names no source and target; for "
            "edges, use Graph.from_edges(frame[[first, second]]), and for an incidence matrix, "
            "column_graph"
        )
    if n_columns == 2 and not names_ends(names) and (lists := neighbor_lists(frame)):
        return parts_of_neighbor_dict(lists)
    return parts_of_edge_frame(frame, None, None)


def _is_crossed(frame: Any) -> bool:
    """Whether both axes hold vertices, as those of a cross-tabulation do."""
    if frame.columns.name is not None:
        return True
    are_shared = not set(frame.columns.tolist()).isdisjoint(frame.index.tolist())
    return are_shared and not is_default(frame.columns)


def _column_order(rows: Any, columns: Any) -> list[int] | None:
    """The column of each row, if both have the same labels. `read_csv` makes a header strings."""
    if len(rows) != len(columns):
        return None
    if rows.tolist() == columns.tolist():
        return list(range(len(rows)))
    for key in (lambda label: label, str):
        column_of = {key(label): column for column, label in enumerate(columns.tolist())}
        order = [column_of.get(key(label), -1) for label in rows.tolist()]
        if sorted(order) == list(range(len(order))):
            return order
    return None


def _parts_of_adjacency(frame: Any, index: Any) -> Parts:
    labels: Sequence[Hashable] = compact_labels(index.tolist())
    check_distinct("the frame", labels)
    return parts_of_matrix(frame_values(frame))._replace(labels=labels)


def _parts_of_square(frame: Any) -> Parts:
    """A square of numbers whose rows and columns have different labels."""
    values, names, n = frame_values(frame), column_names(frame), len(frame)
    is_hollow, is_symmetric = not values.diagonal().any(), np.array_equal(values, values.T)
    if names_ends(names) and n <= _MOST_EDGE_COLUMNS and not (is_hollow and is_symmetric and n > 2):
        if n > 2 and is_hollow and named_weight(names, (-1, -1)) is None:
            raise ValueError(f"this frame could hold edges or a matrix; {_WAYS_OUT}")
        return parts_of_edge_frame(frame, None, None)
    counts_rows = frame.index.tolist() in (list(range(n)), list(range(1, n + 1)))
    is_numbered = counts_rows or is_default(frame.columns)
    # Rows and columns with other labels go by position, unless some labels are the same.
    is_positional = is_symmetric if is_numbered == _is_crossed(frame) else is_numbered
    if frame.columns.name is not None or not is_positional:
        rows = set(frame.index.tolist())
        for stray in (label for label in frame.columns.tolist() if label not in rows):
            raise ValueError(f"the frame has a column {stray!r}, but no such row; {_WAYS_OUT}")
    # A wider table of edges is rare, and would have few zeros.
    if not (is_hollow or is_symmetric) and (n <= 3 or np.count_nonzero(values == 0) <= n):
        raise ValueError(f"this frame could hold edges or a matrix; {_WAYS_OUT}")
    is_named_above = counts_rows and not is_default(frame.columns)
    return _parts_of_adjacency(frame, frame.columns if is_named_above else frame.index)
