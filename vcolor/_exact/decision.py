"""Whether a graph has a proper list coloring: all reductions, then a tree for each component."""

import math

import numpy as np

from vcolor._exact.coloring_tree import ColoringTree, tree_fits
from vcolor._graph import Adjacency, Array
from vcolor._objective import Conflicts, Impossible, Weights
from vcolor._reductions.reduction import Reduction


def setup_work(graph: Adjacency) -> float:
    return 1000 + 10 * graph.n + 0.1 * graph.n_entries


class Decision:
    """It ends `refuted`, with a `coloring`, or with neither."""

    refuted = False
    coloring: Array | None = None

    def __init__(
        self, graph: Adjacency, k: int, allowed: Array | None, rng: np.random.Generator
    ) -> None:
        self.k, self._rng, self.work = k, rng, 0.0
        self._trees: dict[int, ColoringTree] = {}  # by part
        self._pieces: dict[int, Array] = {}
        self._waiting: list[int] = []  # parts that have no tree yet
        try:
            plain = Conflicts(Weights(graph), k, allowed)
            self._reduction = Reduction(plain, only_proper=True, thorough=True)
        except Impossible:
            self.refuted = True
            return
        self.work, parts = self._reduction.work, self._reduction.parts
        fitting = (index for index, part in enumerate(parts) if tree_fits(part.objective))
        self._waiting = sorted(fitting, key=lambda index: -parts[index].objective.n)
        self._join()

    @property
    def ended(self) -> bool:
        return self.refuted or not (self._trees or self._waiting)

    @property
    def work_left(self) -> float:
        """Until the next tree ends."""
        return min((tree.progress.work_left for tree in self._trees.values()), default=math.inf)

    def take(self, colors: Array) -> None:
        """Spare the components on which a coloring from elsewhere is proper."""
        for index in [*self._trees, *self._waiting]:
            vertices, objective = self._reduction.parts[index]
            piece = colors[vertices][None]
            self.work += 30 + objective.graph.pass_work
            if not objective.misplaced(piece).any() and not objective.cost(piece)[0]:
                self._close(index, piece[0])

    def step(self) -> None:
        """Plant a tree, or else go on with one: those that have had less, or seem smaller."""
        if self._waiting:
            index = self._waiting.pop()
            part = self._reduction.parts[index]
            tree = self._trees[index] = ColoringTree(part.objective, self._rng)
            self.work += tree.planting_work
        else:
            index, tree = min(self._trees.items(), key=lambda item: _claim(item[1]))
            self.work += tree.step()
        if tree.coloring is not None or tree.overflowed:
            self._close(index, tree.coloring)
        elif tree.exhausted:
            self.refuted = True

    def _close(self, index: int, piece: Array | None) -> None:
        if not self._trees.pop(index, None):
            self._waiting.remove(index)
        if piece is not None:
            self._pieces[index] = piece
            self._join()

    def _join(self) -> None:
        if len(self._pieces) == (count := len(self._reduction.parts)):
            self.coloring = self._reduction.whole([self._pieces[index] for index in range(count)])


def _claim(tree: ColoringTree) -> float:
    work = tree.progress.work
    return work + min(tree.progress.work_left, 8 * work)
