"""First fit: each vertex in turn takes the lowest color that no neighbor has."""

import math
from itertools import pairwise

import numpy as np

from vcolor._graph import Adjacency, descending
from vcolor._graph.bits import WORD_BITS, octets_of
from vcolor._graph.packed_rows import LONG_ROW

# Codes beside the colors 0..63. Shifting a word by either gives zero: they forbid no color.
_NO_COLOR = WORD_BITS
_IN_BLOCK = WORD_BITS + 1
_FULL_WORD = 2**WORD_BITS - 1


class Room:
    """What the classes can still take, of a capacity that the vertices' sizes use up."""

    def __init__(self, start: np.ndarray, sizes: np.ndarray, capacity: float) -> None:
        self._sizes, self._capacity = sizes, capacity
        self._loads = np.bincount(start[start >= 0], sizes[start >= 0], len(start) + 2).astype(
            float
        )

    def take_first(self, vertex: int, closed: np.ndarray) -> int:
        """Load the lowest color that is not `closed` and has room; return it."""
        size = self._sizes[vertex]
        is_full = self._loads[: len(closed)] + size > self._capacity
        self._loads[color := int((closed | is_full).argmin())] += size
        return color


def first_fit(
    graph: Adjacency, order: np.ndarray, start: np.ndarray | None = None, room: Room | None = None
) -> np.ndarray:
    """Color the vertices of `order` in turn, in time linear in their edges whatever the order.

    `start` colors the other vertices, and holds -1 for those of `order`.
    """
    n = graph.n
    colors = np.full(n, -1, dtype=np.intp) if start is None else start.astype(np.intp)
    order = np.asarray(order, dtype=np.intp)
    if graph.n_entries <= LONG_ROW * n and not room:
        colors[order] = _fit_low_colors(graph, order, colors)
        order = order[colors[order] == _NO_COLOR]
        colors[order] = -1
    (_fit_by_bits if graph.is_packed else _fit_one_by_one)(graph, order, colors, room)
    return colors


def shuffled_by_degree(graph: Adjacency, rng: np.random.Generator) -> np.ndarray:
    """Return the vertices by falling degree, with ties in random order."""
    shuffled = rng.permutation(graph.n)
    return shuffled[descending(graph.degrees[shuffled])]


def first_fit_work(graph: Adjacency) -> float:
    if graph.is_packed:  # The last term is for the colors, which are many if it is very dense.
        return graph.n * (2 + 0.00006 * graph.n + 0.0008 * graph.n_entries**2 / graph.n**3)
    return 300 + 0.1 * graph.n + 0.012 * graph.n_entries


def in_own_order(graph: Adjacency, rng: np.random.Generator) -> np.ndarray:
    """The input's order often keeps like vertices together, as in a Hamiltonian."""
    return first_fit(graph, np.arange(graph.n))


def largest_first(graph: Adjacency, rng: np.random.Generator) -> np.ndarray:
    """Color by falling degree.

    Ties keep the numbering, which on bands and meshes saves colors, so `rng` is not drawn from.
    """
    return first_fit(graph, descending(graph.degrees))


def lowest_free_color(taken: np.ndarray) -> np.ndarray:
    """Return the lowest clear bit of each uint64 word as uint8: 64 for a full word."""
    return np.bitwise_count(taken & ~(taken + np.uint64(1)))


def _fit_low_colors(graph: Adjacency, order: np.ndarray, colors: np.ndarray) -> np.ndarray:
    """Return the first-fit color of each vertex of `order`, or _NO_COLOR where it is above 63.

    The order is cut into blocks. Edges that leave a block take one vectorized pass, and only
    those inside it need their turn: few in a scattered order, and cheap where they form a chain.
    """
    # One byte a vertex keeps the random reads in the cache.
    codes = np.where((colors < 0) | (colors > _NO_COLOR), _NO_COLOR, colors).astype(np.uint8)
    degrees = graph.degrees[order]
    codes[order[degrees == 0]] = 0
    connected = order[degrees > 0]
    row_ends = degrees[degrees > 0].cumsum()
    # This size balances the calls per block against the edges expected inside it.
    block_entries = 32 * math.isqrt(graph.n_entries) + 1
    cuts = np.flatnonzero(np.diff(row_ends // block_entries, prepend=-1)).tolist()
    place_in_block = np.empty(colors.size, dtype=np.int32)

    for first, last in pairwise([*cuts, connected.size]):
        block = connected[first:last]
        codes[block] = _IN_BLOCK
        place_in_block[block] = np.arange(block.size)
        neighbors, lengths = graph.rows(block)
        row_starts = lengths.cumsum() - lengths
        neighbor_codes = codes.take(neighbors)
        bits = np.left_shift(1, neighbor_codes, dtype=np.uint64, casting="unsafe")
        taken = np.bitwise_or.reduceat(bits, row_starts)

        inside = np.flatnonzero(neighbor_codes == _IN_BLOCK)
        heads = row_starts.searchsorted(inside, side="right") - 1
        tails = place_in_block[neighbors[inside]]
        backward = tails < heads
        _pass_colors_on(taken, heads[backward], tails[backward])
        codes[block] = lowest_free_color(taken)
    return codes[order]


def _pass_colors_on(taken: np.ndarray, heads: np.ndarray, tails: np.ndarray) -> None:
    """Add each tail's color to its head's word in `taken`. Heads ascend and follow their tails."""
    color_bits = (~taken & (taken + np.uint64(1))).tolist()
    ends = np.flatnonzero(np.diff(heads, append=-1))
    waiting = heads[ends]
    words, earlier = [], tails.tolist()
    start = 0
    for head, word, end in zip(
        waiting.tolist(), taken[waiting].tolist(), ends.tolist(), strict=True
    ):
        while start <= end:
            word |= color_bits[earlier[start]]
            start += 1
        words.append(word)
        color_bits[head] = (word + 1) & ~word & _FULL_WORD
    taken[waiting] = words


def _fit_one_by_one(
    graph: Adjacency, order: np.ndarray, colors: np.ndarray, room: Room | None
) -> None:
    """Fill in `colors` along `order`, with any number of colors."""
    n_colors = int(colors.max(initial=-1)) + 1
    for vertex in order.tolist():
        # The last flag absorbs the -1 of uncolored neighbors; the one before it is a new color.
        taken = np.zeros(n_colors + 2, dtype=bool)
        taken[colors.take(graph.row(vertex))] = True
        colors[vertex] = color = room.take_first(vertex, taken) if room else int(taken.argmin())
        n_colors = max(n_colors, color + 1)


def _fit_by_bits(
    graph: Adjacency, order: np.ndarray, colors: np.ndarray, room: Room | None
) -> None:
    """The same from packed rows. Each class keeps the set of the vertices that it shuts out."""
    rows, n_colors = octets_of(graph.packed), int(colors.max(initial=-1)) + 1
    # Memory that is never written takes no room, so there can be a row for every possible color.
    shut_out = np.zeros((n_colors + len(order) + 1, rows.shape[1]), np.uint8)
    for vertex in np.flatnonzero(colors >= 0).tolist():
        shut_out[colors[vertex]] |= rows[vertex]
    bits = list(np.uint8(1) << np.arange(8, dtype=np.uint8)[:, None])
    for vertex in order.tolist():
        taken = shut_out[: n_colors + 1, vertex >> 3] & bits[vertex & 7]
        color = room.take_first(vertex, taken) if room else int(taken.argmin())
        colors[vertex], row = color, shut_out[color]
        row |= rows[vertex]
        n_colors += color == n_colors
