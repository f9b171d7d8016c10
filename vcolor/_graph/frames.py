"""A data frame as a table: the rules for files find its layout. Its cells keep their types."""

from collections.abc import Hashable, Sequence
from typing import Any

import numpy as np

from vcolor._graph.edge_pairs import parts_of_edges
from vcolor._graph.labels import check_distinct, check_one_spelling, compact_labels, is_missing
from vcolor._graph.neighbor_dicts import parts_of_neighbor_dict
from vcolor._graph.pandas_types import frame_values, has_only_numbers, is_default
from vcolor._graph.parts import Parts, parts_of_matrix
from vcolor._tables import names as words
from vcolor._tables.cells import members
from vcolor._tables.edge_columns import EdgeSheet, edge_layout
from vcolor._tables.graph_formats import likely_formats
from vcolor._tables.lists import NeighborSheet
from vcolor._tables.options import Options, Unsettled, quoted
from vcolor._tables.table import SAMPLE_ROWS, Row, Table
from vcolor._wording import shown, warn

_MOST_EDGE_COLUMNS = 8
_LISTS = (list, set, np.ndarray)
_FOR_EDGES = "pick the edges with Graph.from_edges(frame[[first, second]])"
_WAYS_OUT = f"{_FOR_EDGES}, or pass a matrix as frame.to_numpy()"


class _FrameTable(Table):
    """The header and the first rows, as text."""

    def __init__(self, frame: Any) -> None:
        self.names = list(map(str, frame.columns))
        columns = [column.tolist() for _, column in frame.head(SAMPLE_ROWS).items()]
        lists = words.named(words.NEIGHBORS, self.names)
        texts = ([_text(it, at in lists) for it in column] for at, column in enumerate(columns))
        self.sample = [Row(0, list(row)) for row in (self.names, *zip(*texts, strict=True))]
        cells = (cell for at in lists or [1] * (len(columns) == 2) for cell in columns[at])
        self.declares_lists = any(isinstance(cell, _LISTS) for cell in cells)

    def warn(self, doubt: str, **way: Any) -> None:
        warn(f"{doubt} {_FOR_EDGES}")


def parts_of_frame(frame: Any) -> Parts:
    """Its axes show whether it is a matrix. Any other frame is a table like that of a file."""
    n_rows, n_columns = frame.shape
    if n_rows and n_columns == n_rows + 1 and _column_order(frame.iloc[:, 0], frame.columns[1:]):
        frame = frame.set_index(frame.columns[0])  # It was read without index_col.
    holds_numbers, order = has_only_numbers(frame), _column_order(frame.index, frame.columns)
    if order is not None and (holds_numbers or not is_default(frame.index)):
        return _parts_of_adjacency(frame.iloc[:, order], frame.index)
    is_named = _names_ends(frame)
    if not is_named and (frame.index.nlevels > 1 or frame.index.name is not None):
        with_index = frame.reset_index(allow_duplicates=True)
        if frame.columns.nlevels == 1 and _names_ends(with_index):
            return parts_of_edge_frame(with_index, None, None)
    if holds_numbers and n_rows == n_columns:
        return _parts_of_square(frame, is_named)
    if holds_numbers and not is_named and (n_columns != 2 or _is_crossed(frame)):
        fault = f"a frame of shape {frame.shape} is not square, and names no source and target"
        raise ValueError(f"{fault}; {_FOR_EDGES}; for an incidence matrix, see column_graph")
    if holds_numbers or is_named or not n_rows:
        return parts_of_edge_frame(frame, None, None)
    listed = frame
    if len(words.named(words.NEIGHBORS, list(map(str, frame.columns)))) == 1:
        listed = frame.assign(_index=frame.index.to_flat_index())  # The lists may refer to it.
    table, options = _FrameTable(listed), Options(header=True)
    formats = likely_formats(table, options)
    if formats[1:]:
        raise ValueError(f"this frame could hold edges or lists of neighbors; {_FOR_EDGES}")
    if formats == ["adjlist"]:
        return _parts_of_lists(listed, NeighborSheet(table, options))
    return parts_of_edge_frame(frame, None, None)


def parts_of_edge_frame(frame: Any, weights: Any, n: int | None) -> Parts:
    table = _FrameTable(frame)
    sheet, names = EdgeSheet(table, table.sample[0], table.sample[1:]), table.names
    columns = f"the frame has the columns {quoted(*names)}"
    if len(pairs := words.paired_names(names)) == 1 and words.names_ends(names):
        sheet.named_ends = sheet.named_ends or pairs[0]  # Wherever they stand.
    if sheet.may_be_weighted:  # Text is no weight, even if it has digits.
        sheet.may_be_weighted = has_only_numbers(frame.iloc[:, sheet.filled[2:]])
    is_pair = sheet.width == 2 <= len(names) and words.plain(names[1]) not in ("weight", "weights")
    if not (is_pair or sheet.named_ends or sheet.may_be_weighted) or sheet.holds_marks:
        raise ValueError(f"{columns}, and none are named source and target; {_FOR_EDGES}")
    try:
        _, u, (v,), weight, *_ = edge_layout(sheet, None)
    except Unsettled as doubt:
        raise ValueError(f"{columns}, and {doubt}; {_FOR_EDGES}") from None
    if weights is None and weight is not None:
        weights = frame.iloc[:, weight].to_numpy()
    ends = zip(_ends(frame.iloc[:, u]), _ends(frame.iloc[:, v]), strict=True)
    parts = parts_of_edges(ends, weights, n)
    check_one_spelling(parts.labels)
    return parts


def _parts_of_lists(frame: Any, sheet: NeighborSheet) -> Parts:
    _, owner, columns, _, rest, *_ = sheet.layout
    vertices = _ends(frame.iloc[:, owner])
    known = {str(vertex): vertex for vertex in vertices}
    kinds = _LISTS + (tuple,) * (not any(isinstance(vertex, tuple) for vertex in vertices))
    lists: dict[Hashable, list[Any]] = {vertex: [] for vertex in vertices}
    for at in columns or range(rest or 1, frame.shape[1]):
        for vertex, cell in zip(vertices, frame.iloc[:, at].tolist(), strict=True):
            if isinstance(cell, str):
                lists[vertex] += [known.get(name, name) for name in members(cell, known)]
            elif not is_missing(cell):
                lists[vertex] += list(cell) if isinstance(cell, kinds) else [cell]
    return parts_of_neighbor_dict(lists)


def _parts_of_square(frame: Any, is_named: bool) -> Parts:
    """Its rows and columns have different labels, so they go by position, unless some agree."""
    values, n = frame_values(frame), len(frame)
    is_hollow, is_symmetric = not values.diagonal().any(), np.array_equal(values, values.T)
    if is_named and n <= _MOST_EDGE_COLUMNS and not (is_hollow and is_symmetric and n > 2):
        return parts_of_edge_frame(frame, None, None)
    counts_rows = frame.index.tolist() in (list(range(n)), list(range(1, n + 1)))
    is_numbered = counts_rows or is_default(frame.columns)
    is_positional = is_symmetric if is_numbered == _is_crossed(frame) else is_numbered
    if frame.columns.name is not None or not is_positional:
        for stray in frame.columns.difference(frame.index, sort=False).tolist():
            raise ValueError(f"the frame has a column {shown(stray)}, but no such row; {_WAYS_OUT}")
    # A wider table of edges is rare, and would have few zeros.
    if not (is_hollow or is_symmetric) and (n <= 3 or np.count_nonzero(values == 0) <= n):
        raise ValueError(f"this frame could hold edges or a matrix; {_WAYS_OUT}")
    is_named_above = counts_rows and not is_default(frame.columns)
    return _parts_of_adjacency(frame, frame.columns if is_named_above else frame.index)


def _parts_of_adjacency(frame: Any, index: Any) -> Parts:
    labels: Sequence[Hashable] = compact_labels(index.tolist())
    check_distinct("the frame", labels)
    return parts_of_matrix(frame_values(frame))._replace(labels=labels)


def _names_ends(frame: Any) -> bool:
    return words.names_ends(list(map(str, frame.columns)))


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


def _ends(column: Any) -> list[Any]:
    """pandas holds whole numbers as floats once a column has had an empty cell."""
    if column.dtype.kind == "f" and (column % 1 == 0).all() and not column.isna().any():
        return list(map(int, column))
    return [None if isinstance(end, str) and not end else end for end in column.tolist()]


def _text(cell: Any, may_list: bool) -> str:
    if isinstance(cell, tuple) and not may_list:
        return "_".join(map(str, cell))  # It is one label.
    return "" if is_missing(cell) else str(cell) or "_"
