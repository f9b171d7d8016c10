"""The colorings that a search for few colors starts from."""

from collections.abc import Iterator

import numpy as np
from scipy.sparse import csr_array

from vcolor._search.greedy.orders import largest_first
from vcolor._search.greedy.saturation import serial_dsatur


def starting_colorings(pattern: csr_array, rng: np.random.Generator) -> Iterator[np.ndarray]:
    """Yield proper colorings, cheapest first."""
    yield largest_first(pattern, rng)
    yield serial_dsatur(pattern, rng)
