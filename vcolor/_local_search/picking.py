"""Choosing among many moves at once."""

import numpy as np

from vcolor._graph import Array

_ORDERS = 32  # of the colors, drawn once


def last_claims(claims: Array, wanted: Array, numbers: Array) -> Array:
    """The positions in `wanted` of the last claim on each value.

    `claims` is scratch space with a place for each value, and `numbers` a long enough `arange`.
    """
    numbers = numbers[: len(wanted)]
    claims[wanted] = numbers
    return (claims.take(wanted) == numbers).nonzero()[0]


class BestColors:
    """An argmin over the first axis, where NumPy's own is slow and always takes the first tie."""

    def __init__(self, k: int, rng: np.random.Generator) -> None:
        ranks = rng.random((_ORDERS, k)).argsort(1)
        self._ranks = ranks.astype(np.min_scalar_type(k))[:, :, None]
        self._colors = ranks.argsort(1)

    def __call__(self, options: Array, least: Array, draw: int) -> Array:
        """For each column of `options` (k, m), a color that costs `least` (m,)."""
        order = draw % _ORDERS
        ranks = (options == least).view(np.uint8) * self._ranks[order]
        return self._colors[order].take(np.maximum.reduce(ranks))
