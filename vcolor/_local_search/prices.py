"""The linear program of a fractional cover by given sets, smoothed by entropy.

Each vertex has a price, and a set's share falls off exponentially as the sum of its prices falls
below 1. A price rises while its vertex is covered less than once. A step is two sparse products.
"""

import numpy as np
from scipy.sparse import csr_array

from vcolor._graph import Array

_MOMENTUM = 0.8
_EXPONENTS = -30, 5  # beyond which float32 would slow down, or a step overshoot


def pricing_work(sets: float, n: int, entries: float) -> float:
    """Of one step."""
    return 25 + 0.0016 * entries + 0.005 * (sets + n)


def smoothed_cover(
    sets: csr_array, prices: Array, ceilings: Array, sharpness: float, steps: int
) -> tuple[Array, Array]:
    """The share of each of `sets` (count, n) and the prices (n,), after `steps` more steps.

    A vertex may also be covered by itself, at the cost of its ceiling.
    """
    prices, ceilings = prices.astype(np.float32), ceilings.astype(np.float32)
    through, velocity = sets.T, np.zeros_like(prices)
    sharpness = float(sharpness)  # a NumPy scalar would widen the arrays
    rate = sets.shape[0] / (sharpness * sets.nnz)
    for _ in range(steps):
        shares = np.exp((sharpness * (sets @ prices - 1)).clip(*_EXPONENTS))
        cover = through @ shares + np.exp((sharpness * (prices - ceilings)).clip(*_EXPONENTS))
        velocity = _MOMENTUM * velocity - rate * np.log(cover).clip(-1, 1)
        prices = np.maximum(prices + velocity, 0)
    return shares, prices
