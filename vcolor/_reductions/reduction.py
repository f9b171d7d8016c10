"""What is left to search of a model, and the way back to a coloring of the whole graph."""

from dataclasses import replace
from typing import NamedTuple, Protocol

import numpy as np

from vcolor._graph.traversal import components
from vcolor._objective.objective import Objective
from vcolor._objective.weights import Array, Weights
from vcolor._reductions.blocks import blocks_work, split
from vcolor._reductions.domination import folding_of
from vcolor._reductions.forced_colors import Settling, narrowed
from vcolor._reductions.peeling import peel

_WORTH_REMOVING = 1 / 16  # of the vertices; for fewer, the whole graph's tables are worth more
_MOST_ROUNDS = 32  # of all reductions in turn, as each can make way for the others
_MOST_TO_SPLIT = 200_000  # vertices; the searches of larger graphs are local anyway
_MOST_FOR_BLOCKS = 20_000  # vertices, for each of which Python takes a few steps
_SMALLEST_PART, _MOST_PARTS = 48, 16  # each part pays the fixed cost of the NumPy calls


class Part(NamedTuple):
    vertices: Array  # of the whole graph; a cut vertex is there once for each of its blocks
    model: Objective


class Step(Protocol):
    @property
    def core(self) -> Array:
        """The vertices that are left, in their numbers before the step."""

    def extend(self, core_colors: Array) -> Array:
        """The coloring before the step."""


class Reduction:
    """The parts of a problem that need a search. Their scores add up to that of the whole.

    With `only_proper`, colorings that cannot lead to a proper one may be left out, and
    `Impossible` is raised if that leaves none. Then the whole may also score more than its parts,
    unless they score 0. With `thorough`, no gain is too small, and each component is a part.
    """

    def __init__(
        self,
        model: Objective,
        reduce: bool = True,
        only_proper: bool = False,
        thorough: bool = False,
    ) -> None:
        self.model, self._thorough = model, thorough
        self._left = Part(np.arange(model.n), model)
        self._steps: list[Step] = []
        self.parts, self._groups = [self._left], [self._left.vertices]
        self.narrowed = False  # whether colorings were left out
        self.work = 0.0  # that it took
        if not reduce:
            return
        if not (model.bounds or model.weights.reach):
            self._shrink(only_proper)
        if only_proper and model.allowed is not None and not model.weights.reach:
            self._narrow()
        vertices, left = self._left
        self._groups = [np.arange(left.n)] if model.bounds else self._grouped(left.weights)
        self.parts = [self._left]
        if len(self._groups) != 1:
            self.parts = [Part(vertices[each], self._among(each)) for each in self._groups]

    def whole(self, pieces: list[Array]) -> Array:
        """One coloring of the graph from one of each part."""
        colors = np.zeros(self._left.model.n, np.intp)
        for group, piece in zip(self._groups, pieces, strict=True):
            colors[group] = piece
        for step in reversed(self._steps):
            colors = step.extend(colors)
        return colors

    def _shrink(self, only_proper: bool) -> None:
        steps = [] if self.model.weights.signed else [self._peel]
        if only_proper:
            steps.append(self._fold)
        if self.model.interchangeable:
            steps.append(self._split)
        spent = set()  # the steps that have nothing to gain on what is left
        for step in steps * _MOST_ROUNDS:
            if step in spent or not self._left.model.n:
                continue
            if not step():
                spent.add(step)
            else:
                spent = set() if step == self._fold else {step}  # only folding feeds itself

    def _peel(self) -> bool:
        model = self._left.model
        peeling = peel(model.weights.pattern, model.k, _restricted(model))
        self.work += 100 + 0.01 * model.n + 0.03 * model.weights.degrees[peeling.peeled].sum()
        return self._is_worth(len(peeling.peeled)) and self._take(peeling)

    def _fold(self) -> bool:
        model = self._left.model
        folding = folding_of(model.weights, _restricted(model))
        self.work += folding.work
        if not self._is_worth(model.n - len(folding.core)):
            return False
        self.narrowed = True
        return self._take(folding)

    def _split(self) -> bool:
        model = self._left.model
        weights, fewest = model.weights, 0 if self._thorough else _SMALLEST_PART
        if not fewest < model.n <= _MOST_FOR_BLOCKS or 2 * weights.degrees.min() >= model.n:
            return False
        if model.n < weights.degrees.min() ** 2 and weights.quasirandom:  # seldom has a cut vertex
            return False
        self.work += blocks_work(weights.pattern)
        blocks = split(weights.pattern, model.k)
        outside_largest = model.n - np.bincount(blocks.block_of).max()
        if len(blocks.core) == model.n or not self._is_worth(outside_largest):
            return False
        apart = weights.rejoined(len(blocks.core), *blocks.ends)
        return self._take(blocks, replace(model, weights=apart))

    def _narrow(self) -> None:
        vertices, model = self._left
        assert model.allowed is not None
        allowed, settled = narrowed(model.weights.pattern, model.allowed)
        if self._is_worth(settled.sum()):
            self.narrowed, self._left = True, Part(vertices, replace(model, allowed=allowed))
            if not model.bounds:  # under which the settled vertices stay, as they take up room
                self._take(Settling(np.flatnonzero(~settled), allowed.argmax(0)))

    def _is_worth(self, removed: int) -> bool:
        return removed >= max(1, 0 if self._thorough else _WORTH_REMOVING * self._left.model.n)

    def _take(self, step: Step, model: Objective | None = None) -> bool:
        target = None if self.narrowed else self.model.target
        model = model or replace(self._among(step.core), target=target)
        self._left = Part(self._left.vertices[step.core], model)
        self._steps.append(step)
        return True

    def _among(self, vertices: Array) -> Objective:
        model = self._left.model
        self.work += 200 + 0.01 * model.weights.degrees[vertices].sum() + 0.02 * len(vertices)
        return model.among(vertices)

    def _grouped(self, weights: Weights) -> list[Array]:
        if not self._thorough:
            return weights.derived("groups", lambda: _groups(weights))
        component_of = components(weights.pattern)
        ends = np.bincount(component_of).cumsum()
        return np.split(component_of.argsort(kind="stable"), ends)[:-1]


def _restricted(model: Objective) -> Array:
    """A mask of the vertices that may not take every color."""
    return np.zeros(model.n, bool) if model.allowed is None else model.allowed.sum(0) < model.k


def _groups(weights: Weights) -> list[Array]:
    """The vertices of each large component, and of several small ones together."""
    if not weights.n:
        return []
    if weights.n > _MOST_TO_SPLIT or 2 * weights.degrees.max() > 1.5 * weights.n:
        return [np.arange(weights.n)]
    component_of = components(weights.pattern)
    sizes = np.bincount(component_of)
    if sizes.max() > (1 - _WORTH_REMOVING) * weights.n:
        return [np.arange(weights.n)]
    order = np.argsort(-sizes, kind="stable")
    group_of = np.empty(len(sizes), np.intp)
    width = max(_SMALLEST_PART, weights.n // _MOST_PARTS)
    group_of[order] = (sizes[order].cumsum() - sizes[order]) // width
    return [np.flatnonzero(group_of[component_of] == group) for group in np.unique(group_of)]
