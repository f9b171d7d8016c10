"""pandas' data frames: an adjacency matrix with labels, or a table of edges."""

from collections.abc import Hashable, Sequence
from typing import Any

import numpy as np

from vcolor._graph.checks import is_instance
from vcolor._graph.column_names import (
    named_ends,
    named_weight,
    names_ends,
    names_row_numbers,
    paired_names,
)
from vcolor._graph.edge_pairs import parts_of_edges
from vcolor._graph.labels import check_distinct, compact_labels
from vcolor._graph.parts import Parts, as_matrix, parts_of_matrix

_WAYS_OUT = (
    "for edges, use Graph.from_edges(frame[[first, second]]); for a matrix, frame.to_numpy()"
)


def is_frame(data: object) -> bool:
    return is_instance(data, "pandas", "DataFrame")


def is_series(data: object) -> bool:
    return is_instance(data, "pandas", "Series")


def is_default(index: Any) -> bool:
    """Whether an axis only counts from 0."""
    return index.dtype.kind in "iu" and np.array_equal(index, np.arange(len(index)))


def frame_values(frame: Any) -> Any:
    """The matrix of a frame. An empty cell is no entry."""
    values = frame.to_numpy()
    is_empty = frame.isna().to_numpy()
    if values.dtype == object:
        values = np.array(np.where(is_empty, 0, values).tolist()).reshape(values.shape)
    elif is_empty.any():
        values = np.where(is_empty, 0, values)
    return as_matrix(values)


def parts_of_frame(frame: Any) -> Parts:
    n_rows, n_columns = frame.shape
    if n_rows and n_columns == n_rows + 1 and _column_order(frame.iloc[:, 0], frame.columns[1:]):
        frame = frame.set_index(frame.columns[0])  # It was read without index_col.
    if (order := _column_order(frame.index, frame.columns)) is not None:
        return _parts_of_adjacency(frame.iloc[:, order], frame.index)
    is_square = n_rows == n_columns and _holds_numbers(frame)
    if named_ends(_names(frame)) and not (is_square and n_columns > 8):
        return parts_of_edge_frame(frame, None, None)
    if is_square:
        return _parts_of_square(frame)
    if n_columns == 2 or not _holds_numbers(frame) or names_ends(_names(frame)):
        return parts_of_edge_frame(frame, None, None)
    raise ValueError(
        f"a frame of shape {frame.shape} is not square, and names no source and target; for "
        "edges, use Graph.from_edges(frame[[first, second]]), and for an incidence matrix, "
        "column_graph"
    )


def parts_of_edge_frame(frame: Any, weights: Any, n_vertices: int | None) -> Parts:
    first, second, weight = _edge_columns(frame)
    if weights is None and weight is not None:
        weights = frame.iloc[:, weight].to_numpy()
    pairs = zip(_ends(frame.iloc[:, first]), _ends(frame.iloc[:, second]), strict=True)
    return parts_of_edges(pairs, weights, n_vertices)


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
    if not (is_default(frame.index) or is_default(frame.columns)):
        rows = set(frame.index.tolist())
        stray = next((label for label in frame.columns.tolist() if label not in rows), None)
        if stray is None:
            check_distinct("the frame", frame.columns.tolist())
        raise ValueError(f"the frame has a column {stray!r}, but no such row; {_WAYS_OUT}")
    values = frame_values(frame)
    is_matrix = not values.diagonal().any() or np.array_equal(values, values.T)
    # A wider table of edges is rare, and would have few zeros.
    if not is_matrix and (len(values) <= 3 or np.count_nonzero(values == 0) <= len(values)):
        if names_ends(_names(frame)):
            return parts_of_edge_frame(frame, None, None)
        raise ValueError(f"this frame could hold edges or a matrix; {_WAYS_OUT}")
    return _parts_of_adjacency(frame, frame.columns if is_default(frame.index) else frame.index)


def _edge_columns(frame: Any) -> tuple[int, int, int | None]:
    names = _names(frame)
    pairs = paired_names(names)
    ends = named_ends(names) or (pairs[0] if len(pairs) == 1 else None)
    has_third = len(names) == 3 and _holds_numbers(frame.iloc[:, 2:])
    if ends is None and (len(names) == 2 or (has_third and _may_begin_with_ends(frame, names))):
        ends = 0, 1
    if ends is None:
        raise ValueError(
            f"the frame has the columns {', '.join(names[:9])}, and none are named source and "
            "target; pick two with Graph.from_edges(frame[[first, second]])"
        )
    weight = named_weight(names, ends)
    return *ends, 2 if weight is None and has_third and 2 not in ends else weight


def _may_begin_with_ends(frame: Any, names: list[str]) -> bool:
    """Of three columns, the first could also number the rows."""
    if named_weight(names, (0, 1)) or not _holds_numbers(frame.iloc[:, :2]):
        return True
    return not (names_row_numbers(names[0]) or frame.iloc[:, 0].is_unique)


def _ends(column: Any) -> list[Any]:
    """pandas holds whole numbers as floats once a column has had an empty cell."""
    is_whole = column.dtype.kind == "f" and (column % 1 == 0).all()
    return list(map(int, column)) if is_whole and not column.isna().any() else column.tolist()


def _names(frame: Any) -> list[str]:
    return list(map(str, frame.columns))


def _holds_numbers(frame: Any) -> bool:
    try:
        frame_values(frame)
    except (TypeError, ValueError):
        return False
    return True
