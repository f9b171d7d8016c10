"""What is left to search of an objective, and the way back to a coloring of the whole graph."""

from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from vcolor._graph import Adjacency, Array
from vcolor._graph.traversal import components
from vcolor._objective import Objective, Trait
from vcolor._reductions.blocks import Blocks, blocks_work, split
from vcolor._reductions.domination import Folding, folding_of
from vcolor._reductions.forced_colors import Settling, narrowed
from vcolor._reductions.peeling import Peeling, peel

_WORTH_REMOVING = 1 / 16  # of the vertices; for fewer, the whole graph's tables are worth more
_WORTH_IF_VAST = 1 / 3  # since eviction keeps its table only while the graph stays the same
_MOST_ROUNDS = 32  # of all reductions in turn, as each can make way for the others
_MOST_TO_SPLIT = 200_000  # vertices; the searches of larger graphs are local anyway
_MOST_FOR_BLOCKS = 20_000  # vertices, for each of which Python takes a few steps
_SMALLEST_PART, _MOST_PARTS = 32, 256  # each part pays the fixed cost of the NumPy calls


class Part(NamedTuple):
    vertices: Array  # of the whole graph; a cut vertex is there once for each of its blocks
    objective: Objective


class Reduction:
    """The parts of a problem that need a search. Their scores add up to that of the whole.

    With `only_proper`, colorings that cannot lead to a proper one may be left out, and
    `Impossible` is raised if that leaves none. Then the whole may also score more than its parts,
    unless they score 0. With `thorough`, no gain is too small, and each component is a part.
    """

    lossy = False  # whether colorings were left out
    work = 0.0  # that it took

    def __init__(
        self,
        objective: Objective,
        reduce: bool = True,
        only_proper: bool = False,
        thorough: bool = False,
    ) -> None:
        self.objective, self._thorough = objective, thorough
        self._left = Part(np.arange(objective.n), objective)
        self._extensions: list[Callable[[Array], Array]] = []  # each undoes a step
        self.parts, self._groups = [self._left], [self._left.vertices]
        if not reduce:
            return
        only_proper &= objective.has(Trait.PROPER_IS_FREE)
        if objective.has(Trait.SEPARABLE):
            self._shrink(only_proper)
        if only_proper and objective.allowed is not None:
            self._narrow()
        vertices, left = self._left
        if objective.has(Trait.SEPARABLE):
            self._groups = self._grouped(left.graph)
        self.parts = [self._left]
        if len(self._groups) != 1:
            self.parts = [Part(vertices[each], self._among(each)) for each in self._groups]

    def whole(self, pieces: list[Array]) -> Array:
        """One coloring of the graph from one of each part."""
        colors = np.zeros(self._left.objective.n, np.intp)
        for group, piece in zip(self._groups, pieces, strict=True):
            colors[group] = piece
        for extend in reversed(self._extensions):
            colors = extend(colors)
        return colors

    def _shrink(self, only_proper: bool) -> None:
        needs = {
            self._peel: Trait.PEELABLE,
            self._fold: Trait.PROPER_IS_FREE,
            self._split: Trait.SAME_COLOR | Trait.INTERCHANGEABLE,
        }
        if not only_proper:
            del needs[self._fold]
        if self.objective.graph.is_vast:  # the others list the edges, and seldom gain there
            needs = {self._peel: needs[self._peel]}
        steps = [step for step in needs if self.objective.has(needs[step])]
        spent = set()  # the steps that have nothing to gain on what is left
        for step in steps * _MOST_ROUNDS:
            if step in spent or not self._left.objective.n:
                continue
            if not step():
                spent.add(step)
            else:
                spent = set() if step == self._fold else {step}  # only folding feeds itself

    def _peel(self) -> bool:
        objective = self._left.objective
        peeling = peel(objective.graph, objective.k, objective.n_choices < objective.k)
        self.work += 100 + 0.01 * objective.n + 0.03 * objective.graph.degrees[peeling.peeled].sum()
        return self._is_worth(len(peeling.peeled)) and self._take(peeling)

    def _fold(self) -> bool:
        objective = self._left.objective
        folding = folding_of(objective.graph, objective.n_choices < objective.k)
        self.work += folding.work
        if not self._is_worth(objective.n - len(folding.core)):
            return False
        self.lossy = True
        return self._take(folding)

    def _split(self) -> bool:
        objective = self._left.objective
        graph, fewest = objective.graph, 0 if self._thorough else _SMALLEST_PART
        if not fewest < objective.n <= _MOST_FOR_BLOCKS or 2 * graph.degrees.min() >= objective.n:
            return False
        if graph.is_packed or (objective.n < graph.degrees.min() ** 2 and graph.quasirandom):
            return False  # it seldom has a cut vertex
        self.work += blocks_work(graph)
        blocks = split(graph, objective.k)
        outside_largest = objective.n - np.bincount(blocks.block_of).max()
        if len(blocks.core) == objective.n or not self._is_worth(outside_largest):
            return False
        apart = objective.weights.rejoined(len(blocks.core), *blocks.ends)
        return self._take(blocks, replace(objective, weights=apart))

    def _narrow(self) -> None:
        vertices, objective = self._left
        assert objective.allowed is not None
        allowed, settled = narrowed(objective.graph, objective.allowed)
        if self._is_worth(settled.sum()):
            self.lossy, self._left = True, Part(vertices, replace(objective, allowed=allowed))
            if objective.has(Trait.SEPARABLE):  # or else the settled vertices still count
                self._take(Settling(np.flatnonzero(~settled), allowed.argmax(0)))

    def _is_worth(self, removed: int) -> bool:
        objective = self._left.objective
        share = _WORTH_IF_VAST if objective.graph.is_vast else _WORTH_REMOVING
        return removed >= max(1, 0 if self._thorough else share * objective.n)

    def _take(
        self, step: Peeling | Folding | Blocks | Settling, objective: Objective | None = None
    ) -> bool:
        target = None if self.lossy else self.objective.target
        objective = objective or replace(self._among(step.core), target=target)
        self._left = Part(self._left.vertices[step.core], objective)
        self._extensions.append(step.extend)
        return True

    def _among(self, vertices: Array) -> Objective:
        objective = self._left.objective
        self.work += 200 + 0.01 * objective.graph.degrees[vertices].sum() + 0.02 * len(vertices)
        return objective.among(vertices)

    def _grouped(self, graph: Adjacency) -> list[Array]:
        if not self._thorough:
            return graph.derived("groups", lambda: _groups(graph))
        component_of = components(graph)
        ends = np.bincount(component_of).cumsum()
        return np.split(component_of.argsort(kind="stable"), ends)[:-1]


def _groups(graph: Adjacency) -> list[Array]:
    """The vertices of each large component, and of several small ones together."""
    if not graph.n:
        return []
    if graph.n > _MOST_TO_SPLIT or 2 * graph.degrees.max() > 1.5 * graph.n:
        return [np.arange(graph.n)]
    component_of = components(graph)
    sizes = np.bincount(component_of)
    if sizes.max() > (1 - _WORTH_REMOVING) * graph.n:
        return [np.arange(graph.n)]
    order = np.argsort(-sizes, kind="stable")
    group_of = np.empty(len(sizes), np.intp)
    width = max(_SMALLEST_PART, graph.n // _MOST_PARTS)
    group_of[order] = (sizes[order].cumsum() - sizes[order]) // width
    return [np.flatnonzero(group_of[component_of] == group) for group in np.unique(group_of)]
