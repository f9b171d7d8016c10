"""The labels of vertices, and their numbers."""

import sys
from collections.abc import Hashable, Iterable, Sequence
from typing import Any

import numpy as np

from vcolor._graph.checks import is_integer
from vcolor._wording import shown


def number_labels(ends: Sequence[Hashable]) -> tuple[Sequence[Hashable], np.ndarray]:
    """The distinct labels among `ends`, and the index of each end among them.

    Integers are sorted, so that 0..n-1 are their own indices. Others come as they first appear.
    """
    distinct = distinct_labels(ends)
    if all(map(is_integer, distinct)):
        distinct = sorted(map(int, distinct))
    return compact_labels(distinct), indices_among(distinct, ends)


def distinct_labels(ends: Iterable[Hashable]) -> list[Any]:
    """In the order of their first appearance."""
    try:
        return list(dict.fromkeys(ends))
    except TypeError as error:
        raise TypeError(f"vertex labels must be hashable ({error})") from None


def indices_among(labels: Iterable[Hashable], ends: Sequence[Hashable]) -> np.ndarray:
    vertex_of = {label: vertex for vertex, label in enumerate(labels)}
    return np.fromiter(map(vertex_of.__getitem__, ends), np.int32, len(ends))


def compact_labels(labels: Iterable[Any]) -> Sequence[Hashable]:
    """A range for the integers from 0 or 1 in order, and a tuple for anything else."""
    labels = tuple(labels)
    if all(map(is_integer, labels)):
        for first in (0, 1):
            if labels == tuple(consecutive := range(first, first + len(labels))):
                return consecutive
    return labels


def check_distinct(what: str, labels: Iterable[Hashable]) -> None:
    seen = set()
    for label in labels:
        if label in seen:
            raise ValueError(f"{what} has the label {shown(label)} twice")
        seen.add(label)


def check_one_spelling(labels: Sequence[Hashable]) -> None:
    """JSON and CSV turn some numbers into strings, and one vertex would pass for two."""
    if not isinstance(labels, range):
        strings = {label for label in labels if isinstance(label, str)}
        for label in labels if strings else ():
            if is_integer(label) and str(label) in strings:
                raise ValueError(f"both {label} and '{label}' are labels; make them one type")


def is_missing(value: Any) -> bool:
    """Whether this is what an empty cell becomes: None, NaN, or pandas' NA or NaT."""
    if isinstance(value, float | np.floating):
        return bool(np.isnan(value))
    pandas = sys.modules.get("pandas")
    return value is None or (pandas is not None and (value is pandas.NA or value is pandas.NaT))
