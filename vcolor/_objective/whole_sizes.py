"""Sizes and capacities as whole numbers, so that what fits depends on no order of adding.

The unit is the 14th significant digit of the largest capacity. Finer digits are dropped, which can
only make more fit, so what is proved of the whole numbers holds for the given ones. A float holds
whole numbers exactly up to 2**53, and a sum that passes that is above every capacity anyway.
"""

import math

import numpy as np

from vcolor._graph import Array
from vcolor._wording import warn

EXACT = 2**53
_DIGITS = 14
# Enough to lift a decimal that its float falls short of, and too little to reach the next unit.
# The capacity's is larger, which forgives one that was itself added up in floats.
_SIZE_LIFT, _CAPACITY_LIFT = 1 + 1e-15, 1 + 5e-15
_FEWEST_UNITS = 1e6  # in a capacity, below which dropped digits could be noticed


def in_whole_units(sizes: Array, capacity: Array) -> tuple[Array, Array]:
    """Both as floats that hold whole numbers. A capacity beyond all need is cut down."""
    largest = float(min(capacity.max(), sizes.sum()))
    if not largest:
        return np.sign(sizes), np.zeros_like(capacity)
    sizes, capacity = np.minimum(sizes, 2 * largest), np.minimum(capacity, 2 * largest)
    if 10**_DIGITS <= largest < EXACT and not (sizes % 1).any():
        whole, room = sizes, np.floor(capacity)
    else:
        digits = _DIGITS - 1 - math.floor(math.log10(largest))
        first, second = 10.0 ** (digits // 2), 10.0 ** (digits - digits // 2)  # one could overflow
        scaled = sizes * first * second
        whole = np.floor(scaled * _SIZE_LIFT)
        room = np.floor(capacity * first * second * _CAPACITY_LIFT)
        if ((capacity > 0) & (room < _FEWEST_UNITS)).any() and (scaled > whole * _SIZE_LIFT).any():
            warn(f"the capacities differ so much that sizes count only in steps of 1e{-digits}")
    common = max(int(np.gcd.reduce(whole.astype(np.int64))), 1)
    return whole // common, room // common


def exact_total(whole: Array) -> int:
    return sum(whole.astype(np.int64).ravel().tolist())
