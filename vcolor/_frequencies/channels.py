"""A frequency problem as an objective: channels become colors, in order and at their distances."""

from typing import NamedTuple

import numpy as np

from vcolor._graph import Adjacency, Array
from vcolor._graph.limits import check_memory
from vcolor._objective import Objective, Weights, edge_sum
from vcolor._objective.weights import TOTAL_BITS, whole_numbers

_INTERFERENCE_BITS = 34  # leaves the rest of a score to count violations in


class Pairs(NamedTuple):
    """All pairs of carriers that matter to each other, as one symmetric CSR structure."""

    indptr: Array
    indices: Array
    interference: Array  # (2, entries): on equal and on adjacent channels
    separation: Array  # (entries,)


def channel_objective(
    channels: Array, pairs: Pairs, allowed: Array
) -> tuple[Objective, Array, float]:
    """The objective, the color for each of `channels`, and the interference that a score of 1 is.

    Gaps in the spectrum are colors that nobody may take, and so is a margin at each end, which
    keeps a move's band of rows inside the table.
    """
    span = int(channels.max()) - int(channels.min())
    reach = max(
        int(pairs.interference[1].any()), min(int(pairs.separation.max(initial=0)) - 1, span)
    )
    order = channels.argsort()
    colors = np.empty(len(channels), np.intp)
    colors[order] = reach + np.concatenate(
        [[0], np.diff(channels[order]).clip(max=reach + 1).cumsum()]
    )
    k, n = int(colors.max()) + reach + 1, len(allowed)
    what = f"a problem of {n:,} carriers with separations of up to {reach + 1:,}"
    check_memory(what, 32 * (reach + 1) * len(pairs.indices) + 32 * k * n)

    layers = min(reach + 1, 2)
    values = np.zeros((reach + 1, len(pairs.indices)), np.int64)
    bits = _INTERFERENCE_BITS if pairs.separation.any() else TOTAL_BITS
    values[:layers] = whole_numbers(pairs.interference[:layers], bits)
    unit = np.abs(pairs.interference[:layers]).max() / np.abs(values).max() if values.any() else 0.5
    too_close = np.arange(reach + 1)[:, None] < pairs.separation
    hard = 2 * int(np.abs(values).sum()) + 2 if too_close.any() else 0
    values += too_close * hard
    open_colors = np.zeros((k, n), bool)
    open_colors[colors] = allowed.T
    weights = Weights(
        Adjacency(pairs.indptr, pairs.indices), values, hard, pairs.interference[:layers]
    )
    return edge_sum(weights, k, None if open_colors.all() else open_colors), colors, float(unit)


def least_interference(pairs: Pairs, conflicts: int) -> Array:
    """The terms of a bound from below for valid plans that have so many pairs on equal channels."""
    valid = np.where(np.arange(2)[:, None] < pairs.separation, 0, pairs.interference)
    # Each pair is stored twice, and sorting brings its copies together.
    if (valid < 0).any():
        return np.sort(valid.min(0, initial=0))[::2]
    return np.sort(valid[0])[: 2 * conflicts : 2]
