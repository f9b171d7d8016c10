"""Depth-first search on many nodes at once, and an estimate of how much of it is left."""

import math
from abc import ABC, abstractmethod
from typing import NamedTuple

import numpy as np

from vcolor._graph import Array

_MOST_BYTES = 2**25  # of waiting nodes. Batches shrink on the way there, and so does the stack
_BATCH_SHARE = 1 / 16  # of the work so far: a narrow first dive gives an early estimate
_LEAST_LEFT = 1 / 16  # of the work so far, as the last share of a tree is often the largest


class Progress:
    """Each node splits its share of the tree among its children, and a leaf uses its share up.

    Early leaves can hold most of the shares and few of the nodes, so only the recent rate counts.
    """

    work, share_left = 0.0, 1.0
    _since = _halfway = 0.0  # the work at which the last two windows began
    _earlier = _latest = 0.0  # the shares that ended in them

    def add(self, work: float, ended: float) -> None:
        if self.work > 2 * self._halfway:
            self._since, self._halfway = self._halfway, self.work
            self._earlier, self._latest = self._latest, 0.0
        self.work += work
        self._latest += ended
        self.share_left -= ended

    @property
    def work_left(self) -> float:
        if not (ended := self._earlier + self._latest):
            return math.inf
        return max(self.share_left * (self.work - self._since) / ended, _LEAST_LEFT * self.work)


class Children(NamedTuple):
    """Those that are no leaves. The last is searched first."""

    nodes: Array
    parents: Array  # the row of each one's parent
    fractions: Array  # of its parent's share
    work: float


class Tree(ABC):
    """A stack of arrays of nodes. A step takes a batch from the top, and puts back its children."""

    fixed_work: float  # about what a step takes,
    node_work: float  # and each of its nodes
    widest: int  # nodes in a batch, so that its arrays stay in the cache
    overflowed = False  # then it has stopped, and has proved nothing

    def __init__(self, roots: Array) -> None:
        self.progress = Progress()
        self._stack = [(roots, np.ones(len(roots)))] if len(roots) else []
        self._bytes = roots.nbytes

    @abstractmethod
    def expand(self, nodes: Array) -> Children: ...

    @property
    def exhausted(self) -> bool:
        return not self._stack and not self.overflowed

    def step(self) -> float:
        """Expand one batch; return the work."""
        nodes, shares = self._popped(self._batch_size())
        children, parents, fractions, work = self.expand(nodes)
        ended = 1 - np.bincount(parents, fractions, len(nodes))
        self.progress.add(work, float((shares * ended)[ended > 1e-5].sum()))
        if len(children):
            self._stack.append((children, shares[parents] * fractions))
        self._bytes += children.nbytes - nodes.nbytes
        if self._bytes > _MOST_BYTES:
            self._stack, self.overflowed = [], True
        return work

    def _batch_size(self) -> int:
        wanted = (self.fixed_work + _BATCH_SHARE * self.progress.work) / self.node_work
        return max(1, int(min(wanted, self.widest) * (1 - self._bytes / _MOST_BYTES) ** 4))

    def _popped(self, count: int) -> tuple[Array, Array]:
        taken = []
        while self._stack and count:
            nodes, shares = self._stack.pop()
            if len(nodes) > count:
                self._stack.append((nodes[:-count], shares[:-count]))
            taken.append((nodes[-count:], shares[-count:]))
            count -= len(taken[-1][0])
        nodes, shares = map(np.concatenate, zip(*reversed(taken), strict=True))
        return nodes, shares
