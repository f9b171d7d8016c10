"""pandas' frames and Series, recognized without importing it."""

from typing import Any

import numpy as np

from vcolor._graph.checks import is_instance
from vcolor._graph.parts import as_matrix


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


def has_only_numbers(frame: Any) -> bool:
    if frame.size and isinstance(frame.iat[0, 0], str):  # A long column of words is not copied.
        return False
    try:
        frame_values(frame)
    except (TypeError, ValueError):
        return False
    return True
