"""Split a graph at its cut vertices. Each block is colored alone, and then renamed to fit."""

from typing import NamedTuple

import numpy as np

from vcolor._graph import Adjacency, Array
from vcolor._graph.structure import entry_rows
from vcolor._graph.traversal import breadth_first_forest, components


class Blocks(NamedTuple):
    """The blocks side by side: the graph's own vertices, and then the copies of cut vertices."""

    core: Array  # the vertex that each stands for
    block_of: Array  # of each of those. A copy's block comes after that of its original
    ends: tuple[Array, Array]  # of each entry of the graph, among those
    k: int

    def extend(self, core_colors: Array) -> Array:
        """Rotate each block's colors, which changes no cost, until its copy agrees."""
        n, blocks = int(self.core.max()) + 1, self.block_of
        originals, shifts = self.core[n:], [0] * len(blocks)
        gaps = (core_colors[originals].astype(np.intp) - core_colors[n:]).tolist()
        for block, above, gap in zip(blocks[n:].data, blocks[originals].data, gaps, strict=True):
            shifts[block] = shifts[above] + gap
        return (core_colors[:n] + np.array(shifts)[blocks[:n]]) % self.k


def blocks_work(graph: Adjacency) -> float:
    return 600 + graph.n + 0.04 * graph.n_entries


def split(graph: Adjacency, k: int) -> Blocks:
    """Tarjan and Vishkin's method, on a breadth-first forest. A vertex stands for its edge up."""
    n, rows, columns = graph.n, entry_rows(graph.indptr), graph.indices
    roots = np.unique(components(graph), return_index=True)[1]
    order, parents = breadth_first_forest(graph, roots)
    place = order.argsort()
    later = np.where(place[rows] > place[columns], rows, columns)
    in_forest = parents[later] == rows + columns - later
    # Two edges up share a block if an edge joins their vertices, unless it is the one edge up and
    # nothing below it reaches past the other.
    joins = ~in_forest | _reaches_past_parent(graph, order, parents)[later]
    block_of = components(graph.with_entries(joins))

    firsts = order[1:][np.sort(np.unique(block_of[order[1:]], return_index=True)[1])]
    firsts = firsts[parents[firsts] < n]
    at_root = firsts[parents[parents[firsts]] == n]
    block_of[parents[at_root]] = block_of[at_root]  # a root has no edge up, and joins any block
    firsts = firsts[block_of[parents[firsts]] != block_of[firsts]]
    copy_in = np.zeros(n, np.intp)
    copy_in[block_of[firsts]] = n + np.arange(len(firsts))
    block = block_of[later]
    heads, tails = (
        np.where(block_of[end] == block, end, copy_in[block]) for end in (rows, columns)
    )
    core = np.append(np.arange(n), parents[firsts])
    return Blocks(core, np.append(block_of, block_of[firsts]), (heads, tails), k)


def _reaches_past_parent(graph: Adjacency, order: Array, parents: Array) -> Array:
    """Per vertex, whether an edge from its subtree leaves that of its parent."""
    n, parent, downward = graph.n, parents.tolist(), order[1:].tolist()
    sizes, first, free = [1] * (n + 1), [0] * (n + 1), [1] * (n + 1)
    for vertex in reversed(downward):
        sizes[parent[vertex]] += sizes[vertex]
    for vertex in downward:  # in preorder, each subtree is one range of numbers
        first[vertex] = number = free[parent[vertex]]
        free[parent[vertex]], free[vertex] = number + sizes[vertex], number + 1
    numbers, linked = np.array(first), np.flatnonzero(graph.degrees)
    lowest, highest, around = numbers.copy(), numbers.copy(), numbers[graph.indices]
    lowest[linked] = np.minimum.reduceat(around, graph.indptr[linked])
    highest[linked] = np.maximum.reduceat(around, graph.indptr[linked])
    low, high = lowest.data, highest.data
    for vertex in reversed(downward):
        above = parent[vertex]
        low[above], high[above] = min(low[above], low[vertex]), max(high[above], high[vertex])
    return (lowest < numbers[parents]) | (highest >= (numbers + sizes)[parents])
