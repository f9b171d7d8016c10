"""Per-vertex arguments that come with labels: mappings, and pandas' Series and frames."""

from collections.abc import Hashable, Mapping, Sequence
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from vcolor._graph.labels import check_distinct, is_missing
from vcolor._graph.pandas_types import is_default, is_frame, is_series
from vcolor._wording import shown, warn

Labels: TypeAlias = Sequence[Hashable]
PerVertex: TypeAlias = ArrayLike | Mapping[Any, Any] | Sequence[Mapping[Any, Any]]

REQUIRED: Any = object()


def in_vertex_order(
    name: str, values: Any, labels: Labels, default: Any = REQUIRED, *, ignore_others: bool = False
) -> Any:
    """A list with the value, or the frame's row, of each label. Other input stays as it is.

    A label that is left out, or whose cell is empty, has the `default`, if there is one.
    """
    way_out = ""
    if is_series(values) or is_frame(values):
        keys = values.index.tolist()
        if len(keys) == len(labels):
            if _goes_by_position(name, values.index, labels):
                return values.to_numpy()
            way_out = "; to go by position, pass its .to_numpy()"
        check_distinct(name, keys)
        values = dict(zip(keys, values.to_numpy(), strict=True))
    if not isinstance(values, Mapping):
        return values
    known = set(labels)
    for label in () if ignore_others else (key for key in values if key not in known):
        way_out = _hint(label, labels) or way_out
        raise ValueError(f"{name}: there is no vertex labeled {shown(label)}{way_out}")
    listed = [default if is_missing(value) else value for value in map(values.get, labels)]
    for label, value in zip(labels, listed, strict=True):
        if value is REQUIRED:
            raise ValueError(f"{name} has no value for the vertex labeled {shown(label)}")
    return listed


def unknown_labels(values: Any, labels: Labels) -> list[Hashable]:
    """Those of a mapping or a Series that are no vertex's."""
    if not (isinstance(values, Mapping) or is_series(values)):
        return []
    known = set(labels)
    return [key for key in values.keys() if key not in known]  # noqa: SIM118  # as for a Series


def members_in_vertex_order(name: str, values: Any, labels: Labels) -> Any:
    """The same for one coloring, or for a population: a list of them, or the rows of a frame."""
    if is_frame(values):
        return list(zip(*in_vertex_order(name, values.T, labels), strict=True))
    if isinstance(values, list | tuple) and any(own_labels(each) is not None for each in values):
        return [in_vertex_order(name, member, labels) for member in values]
    return in_vertex_order(name, values, labels)


def as_order(order: Any, labels: Labels) -> np.ndarray:
    """The indices of all the vertices, from their labels in some order."""
    if isinstance(order, str | bytes | set | frozenset | Mapping) or not np.iterable(order):
        raise TypeError(f"order must be a list of the vertices' labels, not {type(order).__name__}")
    listed = order.tolist() if hasattr(order, "tolist") else list(order)
    waiting = {label: vertex for vertex, label in enumerate(labels)}
    found = (waiting.pop(each, -1) if isinstance(each, Hashable) else -1 for each in listed)
    vertices = np.fromiter(found, np.intp)
    for label in (listed[place] for place in np.flatnonzero(vertices < 0)):
        if not isinstance(label, Hashable):
            raise TypeError(f"order must be a flat list of labels, but it holds {shown(label)}")
        if label in labels:
            raise ValueError(f"order has the vertex labeled {shown(label)} twice")
        way_out = _hint(label, labels)
        if not way_out and label in range(len(labels)):
            way_out = "; to go by position, pass [graph.labels[i] for i in order]"
        raise ValueError(f"order: there is no vertex labeled {shown(label)}{way_out}")
    for label in waiting:
        raise ValueError(f"order leaves out the vertex labeled {shown(label)}")
    return vertices


def own_labels(values: Any) -> Labels | None:
    """The labels that a coloring or a population brings along, where there is no graph."""
    if isinstance(values, Mapping):
        return list(values)
    if is_series(values) or is_frame(values):
        return values.axes[-1].tolist()
    is_listed = isinstance(values, list | tuple) and len(values) > 0
    return own_labels(values[0]) if is_listed else None


def _goes_by_position(name: str, index: Any, labels: Labels) -> bool:
    if is_default(index):
        return isinstance(labels, range) or set(labels) != set(range(len(labels)))
    if index.tolist() == list(labels):
        return True
    if labels != range(len(labels)) or not set(labels).isdisjoint(index.tolist()):
        return False
    warn(
        f"{name} has labels such as {index.tolist()[0]!r}, but the graph has none, so it is taken "
        "by position; pass its .to_numpy() to say so"
    )
    return True


def _hint(label: Hashable, labels: Labels) -> str:
    alike = next((other for other in labels if str(other) == str(label)), None)
    return "" if alike is None else f", but there is {shown(alike)}"
