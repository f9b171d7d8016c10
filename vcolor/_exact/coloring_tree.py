"""Backtracking for a proper coloring within color lists.

A node is (k, words): for each color, the vertices that may still take it, as bits. A vertex with
one color left has that color, and has been struck from it at its neighbors.
"""

import numpy as np
from scipy.sparse import csr_array

from vcolor._bounds.clique import large_clique
from vcolor._exact.tree import Children, Tree
from vcolor._graph import Array
from vcolor._graph.bits import WORD_BITS, count_bits, lowest_bits, octets_of, pack, unpack
from vcolor._objective import Objective
from vcolor._scheduler import Meter

MOST_VERTICES, _MOST_NODE_WORK = 4096, 400  # beyond these, no tree is ever finished
_CLIQUE_EFFORT = 1 / 4
_BATCH_CELLS = 2**19
# What it is worth to take a color from a vertex, by the number that it has left.
_PRESSURE = np.array([0, 0, 64, 26, 10, 4, 2, 1])
_SOFTNESS = 192  # a total pressure that leaves a sixteenth of the subtree


def _node_work(n: int, n_entries: int, k: int) -> float:
    return 1 + k * (0.003 * n + 0.00009 * n_entries)


def tree_fits(objective: Objective) -> bool:
    work = _node_work(objective.n, objective.graph.n_entries, objective.k)
    return objective.n <= MOST_VERTICES and work <= _MOST_NODE_WORK


class ColoringTree(Tree):
    fixed_work = 420.0
    coloring: Array | None = None

    def __init__(self, objective: Objective, rng: np.random.Generator) -> None:
        k, n, graph, degrees = objective.k, objective.n, objective.graph, objective.graph.degrees
        allowed, self.planting_work = objective.allowed, 400 + 0.003 * n * n
        if allowed is None or allowed.all():
            # Any coloring can be renamed to give a clique the first colors.
            clique = large_clique(graph, rng, meter := Meter(), effort=_CLIQUE_EFFORT, target=k + 1)
            self.planting_work += meter.work
            allowed = np.ones((k, n), bool)
            allowed[:, clique] = np.eye(k, len(clique), dtype=bool)
        self._n, self._apart = n, ~graph.packed
        self._everyone = pack(np.ones(n, bool))
        self._row = np.dtype(f"V{self._everyone.nbytes}")  # NumPy scatters items quicker than rows
        dtype = np.uint16 if _PRESSURE.max() * degrees.max(initial=0) < 2**16 else np.uint32
        self._pressure = _PRESSURE[np.arange(k + 1).clip(max=len(_PRESSURE) - 1)].astype(dtype)
        self._adjacency = graph.matrix(dtype).copy()  # with ones that no product must unfold
        self.node_work = _node_work(n, graph.n_entries, k)
        self.widest = max(1, _BATCH_CELLS // (k * n))
        lists = pack(allowed)[:, None]
        self.root = self._propagated(lists, np.zeros_like(lists[0]))[0]  # none if it is a dead end
        super().__init__(self.root)

    def expand(self, nodes: Array) -> Children:
        lists = np.ascontiguousarray(nodes.transpose(1, 0, 2))
        colored = ~_some_and_several(lists)[1] & self._everyone
        if (complete := count_bits(colored) == self._n).any():
            self.coloring = unpack(nodes[complete.argmax()], self._n).argmax(0)
            return Children(nodes[:0], np.empty(0, np.intp), np.empty(0), self.fixed_work)
        # The nodes of a batch share most of their path, and so most of their colored vertices.
        uncolored = np.flatnonzero(~unpack(np.bitwise_and.reduce(colored), self._n))
        if (self._n - len(uncolored)) / self._n * len(nodes) * self.node_work > self.fixed_work:
            adjacency = self._adjacency[uncolored][:, uncolored]
        else:
            uncolored, adjacency = np.arange(self._n), self._adjacency
        vertices, sizes = self._choices(lists, uncolored, adjacency)
        # Colors that the same vertices may take are alike, and only the first of them is tried.
        sizes[:, 1:] *= (nodes[:, 1:] != nodes[:, :-1]).any(2)
        parents, colors = sizes.nonzero()
        fractions = sizes[parents, colors] / sizes.sum(1)[parents]
        order = np.argsort(parents + fractions / 2.0, kind="stable")  # the most open goes first
        parents, colors, fractions = parents[order], colors[order], fractions[order]

        children, rows = lists.take(parents, 1), np.arange(len(parents))
        words, places = np.divmod(vertices[parents], WORD_BITS)
        bits = np.left_shift(1, places, dtype=np.uint64, casting="unsafe")
        children[:, rows, words] &= ~bits
        children[colors, rows, words] |= bits
        alive, rows, work = self._propagated(children, colored.take(parents, 0))
        work += self.fixed_work + len(nodes) * _node_work(len(uncolored), adjacency.nnz, len(lists))
        return Children(alive, parents[rows], fractions[rows], work)

    def _choices(self, lists: Array, among: Array, adjacency: csr_array) -> tuple[Array, Array]:
        """For nodes (k, B, words), look ahead for the vertices whose subtrees seem smallest.

        Returns those (B,), and the relative size for each of their colors (B, k). A choice shrinks
        the tree by the colors that it takes from neighbors, and most from those that have few.
        """
        (k, count, _), n = lists.shape, len(among)
        octets = np.ascontiguousarray(octets_of(lists)[..., : -(-self._n // 8)].transpose(2, 0, 1))
        bits = (1 << among % 8).astype(np.uint8)[:, None, None]
        is_open = (octets.take(among // 8, 0) & bits != 0).view(np.uint8)  # (n, k, B)
        left = is_open.sum(1, dtype=np.min_scalar_type(k))
        pressure = is_open * self._pressure.take(left)[:, None]
        sizes = (adjacency @ pressure.reshape(n, -1)).astype(np.float32).reshape(n, k, -1)
        sizes += _SOFTNESS
        sizes *= sizes
        sizes *= sizes
        np.divide(is_open, sizes, out=sizes)
        places = (sizes.sum(1) + (left == 1)).argmin(0)
        return among[places], sizes[places, :, np.arange(count)]

    def _propagated(self, lists: Array, struck: Array) -> tuple[Array, Array, float]:
        """Strike forced colors from the neighbors, in nodes (k, B, words) that are overwritten.

        `struck` (B, words) holds the vertices for which that is done. Returns the nodes in which
        no list runs empty, their rows, and the work.
        """
        rows, width, work = np.arange(lists.shape[1]), lists.shape[2], 0.0
        stable, stable_rows = [], []
        while len(rows):
            work += 62 + 0.007 * lists.size + 0.15 * len(rows)
            some, several = _some_and_several(lists)
            forced = some & ~(several | struck)
            alive, goes_on = count_bits(some) == self._n, count_bits(forced) > 0
            ended, active = (alive & ~goes_on).nonzero()[0], (alive & goes_on).nonzero()[0]
            stable.append(lists.take(ended, 1))
            stable_rows.append(rows[ended])
            lists, struck, rows = lists.take(active, 1), struck.take(active, 0), rows[active]
            # One vertex for each color of each node, so that no row is written twice.
            hits = (lists & forced.take(active, 0)).ravel()
            cells = hits.astype(bool).nonzero()[0]
            changed = cells // width
            if width > 1:
                last = np.append(changed[1:], -1) != changed
                cells, changed = cells[last], changed[last]
            bits, places = lowest_bits(hits.take(cells))
            np.add.at(struck.ravel(), cells - cells // max(struck.size, 1) * struck.size, bits)
            remaining = self._apart.take((cells - changed * width) * WORD_BITS + places, 0)
            remaining &= lists.reshape(-1, width).take(changed, 0)
            lists.ravel().view(self._row)[changed] = remaining.ravel().view(self._row)
        order = (rows := np.concatenate(stable_rows)).argsort()
        return np.concatenate(stable, 1).transpose(1, 0, 2)[order], rows[order], work


def _some_and_several(lists: Array) -> tuple[Array, Array]:
    """The bits that are set in at least one of `lists`, and in at least two."""
    several = np.zeros_like(lists[0])
    while half := len(lists) // 2:
        several |= np.bitwise_or.reduce(lists[:half] & lists[-half:])
        merged = lists[:-half].copy()
        merged[:half] |= lists[-half:]
        lists = merged
    return lists[0], several
