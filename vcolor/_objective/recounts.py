"""Counting afresh what colorings leave in conflict."""

from collections.abc import Iterator

import numpy as np

from vcolor._graph import Adjacency, Array
from vcolor._graph.bits import count_bits, set_bits, strips, unpack

_VERTEX_COST = 24  # putting a vertex into its packed class takes as long as passing these entries
_CHUNK_CELLS = 2**22  # a recount gathers about this many colors at a time


def conflict_entries(graph: Adjacency, colors: Array) -> Array:
    """One CSR position for each edge that one coloring (n,) leaves in conflict."""
    entries = _alike_ends(graph, colors).nonzero()[0]
    return entries[graph.indices[entries] >= graph.indptr.searchsorted(entries, "right")]


def conflict_ends(graph: Adjacency, colors: Array) -> tuple[Array, Array]:
    """The lower and the higher end of each of those edges, in sorted order."""
    if not _bits_pay(graph):
        entries = conflict_entries(graph, colors)
        return graph.indptr.searchsorted(entries, "right") - 1, graph.indices[entries]
    found = [np.empty(0, np.intp)]
    for strip, (alike,) in _neighbors_in_class(graph, colors[None]):
        if len(words := (alike.ravel() != 0).nonzero()[0]):
            places = np.flatnonzero(unpack(alike.reshape(-1, 1)[words], 64))
            found.append(64 * (strip.start * alike.shape[1] + words[places >> 6]) + (places & 63))
    lower, higher = np.divmod(np.concatenate(found), 64 * graph.packed.shape[1])
    return lower[lower < higher], higher[lower < higher]


def conflict_counts(graph: Adjacency, colors: Array) -> Array:
    """The edges in conflict, for each row of `colors` (P, n)."""
    if not _bits_pay(graph):
        batch = max(1, _CHUNK_CELLS // max(graph.n_entries, 1))
        batches = (colors[first : first + batch] for first in range(0, len(colors), batch))
        counts = [np.count_nonzero(row) for each in batches for row in _alike_ends(graph, each)]
        return np.array(counts, np.int64) // 2
    ends = np.zeros(len(colors), np.int64)
    for _, alike in _neighbors_in_class(graph, colors):
        if alike.max(initial=0):
            ends += count_bits(alike.reshape(len(colors), -1))
    return ends // 2


def _alike_ends(graph: Adjacency, colors: Array) -> Array:
    """For each CSR position, whether its edge is in conflict, in one coloring or in many."""
    narrow = _narrowed(colors)
    return _gathered(narrow, graph.indices) == narrow.repeat(graph.degrees, -1)


def _bits_pay(graph: Adjacency) -> bool:
    return graph.is_packed or (graph.has_packed and graph.n_entries > _VERTEX_COST * graph.n)


def _neighbors_in_class(graph: Adjacency, colors: Array) -> Iterator[tuple[slice, Array]]:
    """For a strip of vertices at a time, (P, strip, words): the neighbors of the same color."""
    (size, n), rows = colors.shape, graph.packed
    if colors.max(initial=0) >= n or colors.min(initial=0) < 0:
        colors = np.array([np.unique(each, return_inverse=True)[1] for each in colors])
    k = int(colors.max(initial=0)) + 1
    class_of = colors.astype(np.intp) + k * np.arange(size)[:, None]
    classes = np.zeros((size * k, rows.shape[1]), np.uint64)
    set_bits(classes, class_of.ravel(), np.tile(np.arange(n), size))
    for strip in strips(n, 8 * size * rows.shape[1]):
        alike = classes.take(class_of[:, strip], 0)
        yield strip, np.bitwise_and(alike, rows[strip], alike)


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
