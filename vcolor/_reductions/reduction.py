"""What is left to search of a model, and the way back to a coloring of the whole graph."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import connected_components

from vcolor._costs.model import CostModel
from vcolor._costs.weights import Array, Weights
from vcolor._reductions.forced_colors import narrowed
from vcolor._reductions.peeling import Peeling, peel

_WORTH_REMOVING = 1 / 16  # of the vertices; for fewer, the whole graph's tables are worth more
_MOST_TO_SPLIT = 200_000  # vertices; the searches of larger graphs are local anyway
_SMALLEST_PART, _MOST_PARTS = 48, 16  # each part pays the fixed cost of the NumPy calls


class Part(NamedTuple):
    vertices: Array  # of the whole graph
    model: CostModel


class Reduction:
    """The parts of a problem that need a search. Their scores add up to that of the whole.

    With `only_proper`, colorings that cannot lead to a proper one may be left out, and
    `Impossible` is raised if that leaves none.
    """

    def __init__(self, model: CostModel, reduce: bool = True, only_proper: bool = False) -> None:
        self.model = model
        self.parts = [Part(np.arange(model.n), model)]
        self.narrowed = False  # whether colorings were left out
        self._forced = np.zeros(model.n, np.intp)
        self._peeling: Peeling | None = None
        if not reduce:
            return
        if only_proper and model.allowed is not None and not model.weights.reach:
            self._narrow(model.allowed)
        if model.bounds:
            return
        if model.interchangeable and not model.weights.signed:
            self._peel()
        core, core_model = self.parts[0]
        groups = core_model.weights.derived("groups", lambda: _groups(core_model.weights))
        if len(groups) != 1:
            self.parts = [Part(core[group], _restricted(core_model, group)) for group in groups]

    def _narrow(self, allowed: Array) -> None:
        allowed, settled = narrowed(self.model.weights.pattern, allowed)
        if settled.sum() >= _WORTH_REMOVING * self.model.n:
            self.narrowed, self._forced = True, allowed.argmax(0)
            model = replace(self.model, allowed=allowed)
            # Under class bounds the settled vertices stay, since they take up room.
            free = np.flatnonzero(~settled | bool(model.bounds))
            self.parts = [Part(free, _restricted(model, free))]

    def _peel(self) -> None:
        model, peeling = self.model, peel(self.model.weights.pattern, self.model.k)
        if len(peeling.peeled) >= _WORTH_REMOVING * model.n:
            self._peeling = peeling
            self.parts = [Part(peeling.core, _restricted(model, peeling.core, model.target))]

    def whole(self, pieces: list[Array]) -> Array:
        """One coloring of the graph from one of each part, at no further cost."""
        colors = self._forced.copy()
        for part, piece in zip(self.parts, pieces, strict=True):
            colors[part.vertices] = piece
        return self._peeling.extend(colors[self._peeling.core]) if self._peeling else colors


def _restricted(model: CostModel, vertices: Array, target: int | None = None) -> CostModel:
    allowed = None if model.allowed is None else model.allowed.take(vertices, 1)
    return replace(model, weights=model.weights.among(vertices), allowed=allowed, target=target)


def _groups(weights: Weights) -> list[Array]:
    """The vertices of each large component, and of several small ones together."""
    if not weights.n:
        return []
    if weights.n > _MOST_TO_SPLIT or 2 * weights.degrees.max() > 1.5 * weights.n:
        return [np.arange(weights.n)]
    # The strong search needs no transpose, and values that are floats already need no copy.
    arrays = np.broadcast_to(1.0, weights.indices.shape), weights.indices, weights.indptr
    pattern = csr_array(arrays, shape=(weights.n, weights.n))
    component_of = connected_components(pattern, connection="strong")[1]
    sizes = np.bincount(component_of)
    if sizes.max() > (1 - _WORTH_REMOVING) * weights.n:
        return [np.arange(weights.n)]
    order = np.argsort(-sizes, kind="stable")
    group_of = np.empty(len(sizes), np.intp)
    width = max(_SMALLEST_PART, weights.n // _MOST_PARTS)
    group_of[order] = (sizes[order].cumsum() - sizes[order]) // width
    return [np.flatnonzero(group_of[component_of] == group) for group in np.unique(group_of)]
