"""Edge weights: kept as given, and lined up with the structure only when someone asks."""

from collections.abc import Hashable, Sequence
from typing import Any, NamedTuple

import numpy as np

from vcolor._graph.checks import is_number
from vcolor._graph.structure import Structure, entry_rows, pair_keys


class GivenWeights(NamedTuple):
    """Private copies of the input's values, in its own order and dtype."""

    values: np.ndarray
    # The two ends of each value's edge; None where the values follow the structure's entries.
    ends: tuple[np.ndarray, np.ndarray] | None = None


class Weights(NamedTuple):
    """One int64 or float64 per entry of the structure, and why they cannot be used, if so."""

    values: np.ndarray
    fault: str | None = None


def keep_weights(
    values: np.ndarray | None, ends: tuple[np.ndarray, np.ndarray] | None = None
) -> GivenWeights | None:
    """Copy what is needed to resolve the weights later; nothing, if they are integer ones."""
    if values is None:
        return None
    if values.dtype != object and (values == 1).all():
        return None if values.dtype.kind in "biu" else GivenWeights(np.array(1.0))
    if ends is not None:
        ends = (ends[0].astype(np.int32), ends[1].astype(np.int32))
    return GivenWeights(values.copy(), ends)


def resolve_weights(
    structure: Structure, given: GivenWeights | None, labels: Sequence[Hashable]
) -> Weights:
    """Give both entries of each edge its weight: the largest, where it was given several."""
    indptr, indices = structure
    if given is None or given.values.ndim == 0:
        return Weights(np.ones(len(indices), np.int64 if given is None else np.float64))

    n = len(labels)
    rows, columns = given.ends or (entry_rows(indptr), indices)
    values, is_real = _widen(given.values)

    def describe(position: Any) -> str:
        return f"edge ({labels[rows[position]]!r}, {labels[columns[position]]!r})"

    # Grouped by edge, in the order of the structure's upper triangle.
    keys = pair_keys(n, np.minimum(rows, columns), np.maximum(rows, columns))
    order = np.argsort(keys)
    keys, grouped = keys[order], values[order]
    is_repeat = np.zeros(len(keys), bool)
    is_repeat[1:] = keys[1:] == keys[:-1]
    differs = is_repeat[1:] & (grouped[1:] != grouped[:-1])

    fault = None
    if not is_real.all():
        first = is_real.argmin()
        fault = (
            f"{describe(first)} has the weight {given.values.item(first)!r}, "
            "but weights must be finite real numbers"
        )
    elif differs.any():
        first = differs.argmax()
        fault = (
            f"{describe(order[first])} has two different weights, {grouped[first]} and "
            f"{grouped[first + 1]}; give each pair one weight, or add up both directions of a "
            "matrix W with W + W.T"
        )
    if is_repeat.any():
        grouped = np.fmax.reduceat(grouped, np.flatnonzero(~is_repeat))
    return Weights(_mirror(structure, grouped), fault)


def _mirror(structure: Structure, upper_values: np.ndarray) -> np.ndarray:
    """Spread the values of the upper triangle over all entries."""
    indptr, indices = structure
    rows = entry_rows(indptr)
    is_upper = rows < indices
    mirrored = pair_keys(len(indptr) - 1, indices[is_upper], rows[is_upper])
    values = np.empty(len(indices), upper_values.dtype)
    values[is_upper] = upper_values
    values[~is_upper] = upper_values[np.argsort(mirrored)]
    return values


def _widen(values: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The values as int64 where that holds them, else float64; and which are finite and real."""
    if values.dtype.kind in "biu" and values.max(initial=0) <= np.iinfo(np.int64).max:
        return values.astype(np.int64), np.ones(len(values), bool)
    if values.dtype == object:
        values = np.array([_to_complex(value) for value in values], complex)
    is_complex = values.imag != 0
    with np.errstate(over="ignore"):  # A long double may become infinite, which is reported.
        widened = np.where(is_complex, abs(values), values.real).astype(np.float64, copy=False)
    return widened, np.isfinite(widened) & ~is_complex


def _to_complex(value: Any) -> complex:
    try:
        return complex(value) if is_number(value) else np.nan
    except (OverflowError, ValueError):
        return np.nan
