"""Per-vertex arguments that come with labels: mappings, and pandas' Series and frames."""

from collections.abc import Hashable, Mapping, Sequence
from typing import Any, TypeAlias

from numpy.typing import ArrayLike

from vcolor._graph.checks import warn
from vcolor._graph.frames import is_default, is_frame, is_series
from vcolor._graph.labels import check_distinct

Labels: TypeAlias = Sequence[Hashable]
PerVertex: TypeAlias = ArrayLike | Mapping[Any, Any] | Sequence[Mapping[Any, Any]]

REQUIRED: Any = object()


def in_vertex_order(
    name: str, values: Any, labels: Labels, default: Any = REQUIRED, *, ignore_others: bool = False
) -> Any:
    """A list with the value, or the frame's row, of each label. Other input stays as it is.

    A label that is left out has the `default`, if there is one.
    """
    if is_series(values) or is_frame(values):
        if _goes_by_position(name, values.index, labels):
            return values.to_numpy()
        keys = values.index.tolist()
        check_distinct(name, keys)
        values = dict(zip(keys, values.to_numpy().tolist(), strict=True))
    if not isinstance(values, Mapping):
        return values
    if not ignore_others:
        known = set(labels)
        for label in (key for key in values if key not in known):
            raise ValueError(f"{name}: there is no vertex labeled {label!r}{_hint(label, labels)}")
    if default is REQUIRED:
        for label in (label for label in labels if label not in values):
            raise ValueError(f"{name} has no value for the vertex labeled {label!r}")
    return [values.get(label, default) for label in labels]


def members_in_vertex_order(name: str, values: Any, labels: Labels) -> Any:
    """The same for one coloring, or for a population: a list of them, or the rows of a frame."""
    if is_frame(values):
        return list(zip(*in_vertex_order(name, values.T, labels), strict=True))
    if isinstance(values, list | tuple) and any(own_labels(each) is not None for each in values):
        return [in_vertex_order(name, member, labels) for member in values]
    return in_vertex_order(name, values, labels)


def own_labels(values: Any) -> Labels | None:
    """The labels that a coloring or a population brings along, where there is no graph."""
    if isinstance(values, Mapping):
        return list(values)
    if is_series(values) or is_frame(values):
        return values.axes[-1].tolist()
    is_listed = isinstance(values, list | tuple) and len(values) > 0
    return own_labels(values[0]) if is_listed else None


def _goes_by_position(name: str, index: Any, labels: Labels) -> bool:
    if len(index) != len(labels):
        return False
    if is_default(index):
        return isinstance(labels, range) or set(labels) != set(range(len(labels)))
    if labels != range(len(labels)) or index.dtype.kind in "iuf" or index.isin(labels).any():
        return False
    warn(
        f"{name} has labels such as {index[0]!r}, but the graph has none, so it is taken by "
        "position; pass its .to_numpy() to say so"
    )
    return True


def _hint(label: Hashable, labels: Labels) -> str:
    alike = next((other for other in labels if str(other) == str(label)), None)
    return "" if alike is None else f", but there is {alike!r}"
