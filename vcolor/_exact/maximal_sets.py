"""The maximal independent sets from a given size up, by Bron and Kerbosch's backtracking.

A node is (3, words): the members, the vertices that may join them, and those that could join but
have had their turn.
"""

import numpy as np

from vcolor._exact.tree import Children, Tree
from vcolor._graph import Array
from vcolor._graph.bits import WORD_BITS, count_bits, lowest_bits, pack, unpack

_BATCH_WORDS = 2**12


class MaximalSets(Tree):
    """With `only_largest`, each set found raises `least_size` past its own."""

    fixed_work = 130.0

    def __init__(self, adjacent: Array, least_size: int, only_largest: bool = False) -> None:
        self.least_size, self.only_largest = least_size, only_largest
        self.count, self._found = 0, [pack(adjacent[:0])]
        n = self._n = len(adjacent)
        self._apart = pack(~adjacent & ~np.eye(n, dtype=bool))
        self._own, self._later = pack(np.eye(n, dtype=bool)), pack(~np.tri(n, dtype=bool))
        width = self._own.shape[1]
        self.node_work, self.widest = 0.5 + 0.2 * width, _BATCH_WORDS // width
        super().__init__(pack(np.array([[0], [1], [0]], bool).repeat(n, 1))[None])

    def sets(self) -> Array:
        """(count, words): those found so far."""
        return np.concatenate(self._found)

    def expand(self, nodes: Array) -> Children:
        members, free, passed = map(np.ascontiguousarray, nodes.transpose(1, 0, 2))
        # A maximal set holds the pivot or one of its neighbors.
        either = free | passed
        words = (either != 0).argmax(1)
        pivots = words * WORD_BITS + lowest_bits(either[np.arange(len(nodes)), words])[1]
        turns = free & ~self._apart.take(pivots, 0)
        parents, joining = np.divmod(unpack(turns, self._n).ravel().nonzero()[0], self._n)
        work = self.fixed_work + (len(parents) + 6 * len(nodes)) * (0.02 + 0.005 * turns.shape[1])

        earlier = turns.take(parents, 0) & self._later.take(joining, 0)
        free = (free.take(parents, 0) ^ earlier) & self._apart.take(joining, 0)
        sizes, room = count_bits(members).take(parents) + 1, count_bits(free)
        fractions = (room + 1.0) ** 4  # about how the subtrees grow
        fractions /= np.bincount(parents, fractions).take(parents)
        kept = np.flatnonzero(sizes + room >= self.least_size)
        parents, joining, sizes, room = parents[kept], joining[kept], sizes[kept], room[kept]
        members = members.take(parents, 0) | self._own.take(joining, 0)
        passed = (passed.take(parents, 0) | earlier.take(kept, 0)) & self._apart.take(joining, 0)
        maximal = room + count_bits(passed) == 0
        if self.only_largest:
            self.least_size = max(self.least_size, int(sizes.max(initial=-1)) + 1)
        else:
            self._found.append(members[maximal])
            self.count += len(self._found[-1])
        inner = room.nonzero()[0]
        children = np.stack([members, free.take(kept, 0), passed], 1).take(inner, 0)
        return Children(children, parents[inner], fractions[kept[inner]], work + 0.08 * len(kept))
