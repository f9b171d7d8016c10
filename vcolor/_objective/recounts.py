"""Counting afresh what colorings leave in conflict."""

import numpy as np

from vcolor._graph import Adjacency, Array, row_positions
from vcolor._graph.bits import octets_of

_PAIR_COST = 24  # looking up a pair of vertices takes as long as passing this many entries
_CHUNK_CELLS = 2**22  # a recount gathers about this many colors at a time


def conflict_entries(graph: Adjacency, colors: Array) -> Array:
    """One CSR position for each edge that one coloring (n,) leaves in conflict."""
    narrow = _narrowed(colors)
    entries = (_gathered(narrow, graph.indices) == narrow.repeat(graph.degrees)).nonzero()[0]
    return entries[graph.indices[entries] >= graph.indptr.searchsorted(entries, "right")]


def conflict_ends(graph: Adjacency, colors: Array) -> tuple[Array, Array]:
    """The lower and the higher end of each of those edges, in no set order."""
    if (found := _conflicts_by_class(graph, colors[None])) is not None:
        return found
    entries = conflict_entries(graph, colors)
    return graph.indptr.searchsorted(entries, "right") - 1, graph.indices[entries]


def conflict_counts(graph: Adjacency, colors: Array) -> Array:
    """The edges in conflict, for each row of `colors` (P, n)."""
    if (found := _conflicts_by_class(graph, colors)) is not None:
        return np.bincount(found[0] // graph.n, minlength=len(colors))
    return edge_totals(graph, np.broadcast_to(1, (1, graph.n_entries)), colors)


def _conflicts_by_class(graph: Adjacency, colors: Array) -> tuple[Array, Array] | None:
    """Look up the pairs within each class, where they are far fewer than the edges.

    Returns both ends of each conflict, as positions in the flattened `colors` (P, n).
    """
    n = graph.n
    if not graph.has_packed or graph.n_entries <= _PAIR_COST * n or colors.max(initial=0) > n:
        return None
    members = np.arange(len(colors))[:, None]
    sizes = np.bincount((colors + members * (n + 1)).ravel())
    if _PAIR_COST * (sizes @ sizes) > 2 * len(colors) * graph.n_entries:
        return None
    order = (_narrowed(colors).argsort(1, "stable") + members * n).ravel()
    stops = sizes.cumsum().repeat(sizes)
    later = stops - np.arange(1, len(order) + 1)
    firsts, seconds = order.repeat(later), order[row_positions(stops, later)]
    octets, columns = octets_of(graph.packed), seconds % n
    found = octets.take(firsts % n * octets.shape[1] + (columns >> 3)) >> (columns & 7)
    joined = (found & 1).nonzero()[0]
    return firsts[joined], seconds[joined]


def _narrowed(colors: Array) -> Array:
    """Colors in the narrowest signed dtype, which gathers fastest and holds any difference."""
    return colors.astype(np.min_scalar_type(-int(colors.max(initial=0)) - 1))


def _gathered(colors: Array, indices: Array) -> Array:
    """`colors[..., indices]` in pieces, since `take` first copies all its indices as intp."""
    if len(indices) <= _CHUNK_CELLS:
        return colors.take(indices, -1)
    pieces = np.array_split(indices, len(indices) // _CHUNK_CELLS + 1)
    return np.concatenate([colors.take(piece, -1) for piece in pieces], -1)


def edge_totals(graph: Adjacency, values: Array, colors: Array) -> Array:
    """Per row of `colors`, the sum of `values[d]` over the edges whose colors are d apart."""
    totals = np.zeros(len(colors), np.result_type(values.dtype, np.int64))
    narrow = _narrowed(colors)
    indptr, indices, degrees = graph.indptr, graph.indices, graph.degrees
    batch = max(1, _CHUNK_CELLS // max(len(indices), 1))
    for first in range(0, len(colors), batch):
        members = narrow[first : first + batch]
        gaps = _gathered(members, indices)
        gaps -= members.repeat(degrees, 1)
        near = np.abs(gaps, out=gaps).ravel() < len(values)
        member, entry = np.divmod(near.nonzero()[0], max(len(indices), 1))
        once = indices[entry] >= indptr.searchsorted(entry, "right")
        member, entry = member[once], entry[once]
        np.add.at(totals, member + first, values[gaps[member, entry], entry].astype(totals.dtype))
    return totals
