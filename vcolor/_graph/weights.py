"""Edge weights: kept as given, and lined up with the structure only when someone asks."""

from collections.abc import Hashable, Iterable, Sequence
from typing import Any, NamedTuple

import numpy as np
from scipy import sparse

from vcolor._graph.adjacency import Adjacency
from vcolor._graph.checks import is_number
from vcolor._graph.structure import entry_rows, pair_keys
from vcolor._wording import advice, shown


class GivenWeights(NamedTuple):
    """Private copies of the input's values, in its own order and dtype."""

    values: np.ndarray
    # The two ends of each value's edge; None where the values follow the structure's entries.
    ends: tuple[np.ndarray, np.ndarray] | None = None


class _Clash(NamedTuple):
    position: int  # Of a given value whose pair has another weight too.
    other_weight: float


def weight_array(weights: Any) -> np.ndarray:
    """An array of numbers; or of objects, whose faults only a weighted call reports."""
    if not isinstance(weights, Iterable):
        raise TypeError(f"weights must hold one number for each edge, not {weights!r}")
    if not hasattr(weights, "__array__"):
        weights = list(weights)
        if not all(map(is_number, weights)):
            return np.fromiter(weights, object, len(weights))
    values = np.asarray(weights) if len(weights) else np.empty(0, np.int64)
    return values if values.dtype.kind in "biufc" else values.astype(object)


def added_up(edges: Iterable[Any], weights: Iterable[Any]) -> dict[Any, Any]:
    """Parallel edges as one. A weight that is no number stays, for weighted calls to refuse."""
    totals: dict[Any, Any] = {}
    for edge, weight in zip(edges, weights, strict=True):
        weight = weight.item() if isinstance(weight, np.generic) else weight  # It could wrap.
        if is_number(total := totals.get(edge, 0)):
            totals[edge] = total + weight if is_number(weight) else weight
    return totals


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
    structure: Adjacency, given: GivenWeights | None, labels: Sequence[Hashable]
) -> tuple[np.ndarray, str | None]:
    """An int64 or float64 for each entry, the largest if it was given several; and any fault."""
    indptr, indices = structure.indptr, structure.indices
    if given is None or given.values.ndim == 0:
        return np.ones(len(indices), np.int64 if given is None else np.float64), None

    def describe(position: int) -> str:
        if given.ends:
            u, v = (end[position] for end in given.ends)
        else:
            u, v = np.searchsorted(indptr, position, side="right") - 1, indices[position]
        return f"edge ({shown(labels[u])}, {shown(labels[v])})"

    values, is_real = _as_real(given.values)
    if given.ends:
        largest, clash = _merge_pairs(structure, given.ends, values)
    else:
        largest, clash = _merge_directions(structure, values)

    fault = None
    if not is_real.all():
        first = int(is_real.argmin())
        fault = (
            f"{describe(first)} has the weight {given.values.item(first)!r}, "
            "but weights must be finite real numbers"
        )
    elif clash:
        fault = (
            f"{describe(clash.position)} has two different weights, {values[clash.position]} and "
            f"{clash.other_weight}; give each pair one weight"
            + advice(", or add up both directions of a matrix W with W + W.T", "")
        )
    wide = np.float64 if largest.dtype.kind == "f" else np.int64
    return largest.astype(wide, copy=False), fault


def _merge_directions(structure: Adjacency, values: np.ndarray) -> tuple[np.ndarray, _Clash | None]:
    """The weights of the entries, from a value for each entry."""
    mirrored = _transposed(structure.indptr, structure.indices, values)
    differs = values != mirrored
    if not differs.any():
        return mirrored, None
    first = int(differs.argmax())
    return np.fmax(values, mirrored), _Clash(first, mirrored[first])


def _merge_pairs(
    structure: Adjacency, ends: tuple[np.ndarray, np.ndarray], values: np.ndarray
) -> tuple[np.ndarray, _Clash | None]:
    """The weights of the entries, from one or more values for each edge."""
    indptr, indices, n = structure.indptr, structure.indices, structure.n
    keys = pair_keys(n, np.minimum(*ends), np.maximum(*ends))
    order = np.argsort(keys)  # Groups by edge, in the order of the upper triangle.
    keys, grouped = keys[order], values[order]
    is_first = np.ones(len(keys), bool)
    is_first[1:] = keys[1:] != keys[:-1]
    clash = None
    if not is_first.all():
        differs = ~is_first[1:] & (grouped[1:] != grouped[:-1])
        if differs.any():
            first = differs.argmax()
            clash = _Clash(int(order[first]), grouped[first + 1])
        grouped = np.fmax.reduceat(grouped, np.flatnonzero(is_first))
    del keys, order

    rows = entry_rows(indptr)
    is_upper = rows < indices
    upper_indptr = np.searchsorted(rows[is_upper], np.arange(n + 1, dtype=np.int32))
    merged = np.empty(len(indices), values.dtype)
    merged[is_upper] = grouped
    merged[~is_upper] = _transposed(upper_indptr.astype(np.int32), indices[is_upper], grouped)
    return merged, clash


def _transposed(indptr: np.ndarray, indices: np.ndarray, values: np.ndarray) -> np.ndarray:
    """The values of a square CSR matrix, column by column."""
    n = len(indptr) - 1
    return sparse.csr_array((values, indices, indptr), shape=(n, n)).tocsc().data


def _as_real(values: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The values as integers that fit int64, or else as float64; and which are finite and real."""
    if values.dtype.kind in "biu" and values.max(initial=0) <= np.iinfo(np.int64).max:
        return values.astype(values.dtype.newbyteorder("="), copy=False), np.array(True)
    if values.dtype == object:
        values = np.array([_to_complex(value) for value in values], complex)
    is_real = np.array(True)
    if values.dtype.kind == "c":
        is_real = values.imag == 0
        values = np.where(is_real, values.real, abs(values))
    with np.errstate(over="ignore"):  # A long double may become infinite, which is reported.
        values = values.astype(np.float64, copy=False)
    return values, np.isfinite(values) & is_real


def _to_complex(value: Any) -> complex:
    try:
        return complex(value) if is_number(value) else np.nan
    except (OverflowError, ValueError):
        return np.nan
