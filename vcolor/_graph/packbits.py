"""The parts of a graph from the output of `numpy.packbits`."""

from typing import Any

import numpy as np

from vcolor._graph.bits import pack, reverse_octets, strips
from vcolor._graph.packed_rows import PackedRows, blank_rows, clear_diagonal, symmetrized
from vcolor._graph.parts import Parts


def parts_of_packbits(given: Any) -> Parts:
    expected = "rows must be what numpy.packbits(adjacency, axis=1) gives"
    try:
        octets = np.asarray(given)
    except ValueError:
        raise ValueError(f"{expected}, but they differ in length") from None
    if octets.dtype != np.uint8:
        raise TypeError(f"{expected}: an array of uint8, not of {octets.dtype}")
    if octets.ndim != 2 or octets.shape[1] != -(-len(octets) // 8):
        raise ValueError(f"{expected}: of shape (n, ceil(n / 8)), not {octets.shape}")
    graph, n_bits, is_symmetric = _read(octets, highest_first=True)
    if not is_symmetric:
        del graph  # so that only one copy is held at a time
        n_little_bits, is_symmetric = _read(octets, highest_first=False)[1:]
        # Read that way, bits may fall off the end of a row, or in a tiny graph pair up by chance.
        if is_symmetric and n_little_bits >= n_bits > 2 * len(octets) > 16:
            raise ValueError(f"{expected}, but these were packed with bitorder='little'")
        graph = _read(octets, highest_first=True)[0]
    return Parts(graph, None, range(len(octets)))


def _read(octets: np.ndarray, highest_first: bool) -> tuple[PackedRows, int, bool]:
    """The graph, the bits within its columns, and whether it had each edge in both directions."""
    n, width = octets.shape
    rows = blank_rows("the graph", n)
    columns = pack(np.ones(n, bool))  # `~rows` sets the bits that pad the last byte too
    for strip in strips(n, width):
        padded = np.zeros((strip.stop - strip.start, 8 * len(columns)), np.uint8)
        padded[:, :width] = octets[strip]
        words = padded.view("<u8")
        if highest_first:
            reverse_octets(words)
        rows[strip] = words & columns
    n_bits = PackedRows(rows).n_entries
    clear_diagonal(rows)
    n_given = PackedRows(rows).n_entries
    graph = symmetrized(rows)
    return graph, n_bits, graph.n_entries == n_given
