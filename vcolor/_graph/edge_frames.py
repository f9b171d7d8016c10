"""A data frame with a row for each edge, or for each vertex and its list of neighbors."""

from collections.abc import Hashable
from typing import Any

import numpy as np

from vcolor._graph.column_names import (
    named_ends,
    named_weight,
    names_ends,
    names_neighbors,
    names_row_numbers,
    paired_names,
)
from vcolor._graph.edge_pairs import parts_of_edges
from vcolor._graph.labels import check_one_spelling, is_missing
from vcolor._graph.pandas_types import has_only_numbers
from vcolor._graph.parts import Parts


def parts_of_edge_frame(frame: Any, weights: Any, n_vertices: int | None) -> Parts:
    first, second, weight = _edge_columns(frame)
    if weights is None and weight is not None:
        weights = frame.iloc[:, weight].to_numpy()
    pairs = zip(_ends(frame.iloc[:, first]), _ends(frame.iloc[:, second]), strict=True)
    parts = parts_of_edges(pairs, weights, n_vertices)
    check_one_spelling(parts.labels)
    return parts


def neighbor_lists(frame: Any) -> dict[Hashable, list[Any]] | None:
    """For two columns, of which the second holds lists, or is named for them."""
    vertices, cells = _ends(frame.iloc[:, 0]), frame.iloc[:, 1].tolist()
    is_named, known = (
        names_neighbors(column_names(frame)[1]),
        {str(vertex): vertex for vertex in vertices},
    )
    kinds = (list, set, np.ndarray) + (tuple,) * (
        is_named and not any(isinstance(v, tuple) for v in vertices)
    )
    has_commas = is_named and any(
        isinstance(cell, str) and "," in cell and cell not in known for cell in cells
    )
    if not (has_commas or any(isinstance(cell, kinds) for cell in cells)):
        return None
    lists: dict[Hashable, list[Any]] = {vertex: [] for vertex in vertices}
    for vertex, cell in zip(vertices, cells, strict=True):
        if isinstance(cell, str):
            names = [cell] if cell in known else map(str.strip, cell.split(","))
            lists[vertex] += [known.get(name, name) for name in names if name]
        elif not is_missing(cell):
            lists[vertex] += list(cell) if isinstance(cell, kinds) else [cell]
    return lists


def _edge_columns(frame: Any) -> tuple[int, int, int | None]:
    names = column_names(frame)
    pairs = [pair for pair in paired_names(names) if pair[0] <= 1 or names_ends(names)]
    ends = named_ends(names) or (pairs[0] if len(pairs) == 1 else None)
    has_third = len(names) == 3 and has_only_numbers(frame.iloc[:, 2:])
    is_pair = len(names) == 2 and names[1].lower() not in ("weight", "weights")
    if ends is None and (is_pair or (has_third and _may_begin_with_ends(frame, names))):
        ends = 0, 1
    if ends is None:
        raise ValueError(
            f"the frame has the columns {', '.join(names[:9])}, and none are named source and "
            "target; pick two with Graph.from_edges(frame[[first, second]])"
        )
    weight = named_weight(names, ends)
    return *ends, 2 if weight is None and has_third and 2 not in ends else weight


def _may_begin_with_ends(frame: Any, names: list[str]) -> bool:
    """Of three columns, the first could also number or name the rows."""
    if named_weight(names, (0, 1)) or not has_only_numbers(frame.iloc[:, 1:2]):
        return True
    is_id = names_row_numbers(names[0]) or frame.iloc[:, 0].is_unique
    return has_only_numbers(frame.iloc[:, :1]) and not is_id


def _ends(column: Any) -> list[Any]:
    """pandas holds whole numbers as floats once a column has had an empty cell."""
    if column.dtype.kind == "f" and (column % 1 == 0).all() and not column.isna().any():
        return list(map(int, column))
    return [None if isinstance(end, str) and not end else end for end in column.tolist()]


def column_names(frame: Any) -> list[str]:
    return list(map(str, frame.columns))
