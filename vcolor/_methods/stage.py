"""A problem, and what is left of it to search at a given k."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
from scipy.sparse.csgraph import connected_components

from vcolor._costs.constraints import Constraints
from vcolor._costs.model import CostModel
from vcolor._costs.weights import Array, Weights
from vcolor._methods.parameters import Parameters
from vcolor._search.peeling import Peeling, peel

_WORTH_PEELING = 1 / 16  # of the vertices; for fewer, the whole graph's tables are worth more
_MOST_TO_SPLIT = 200_000  # vertices; the searches of larger graphs are local anyway
_SMALLEST_PART, _MOST_PARTS = 48, 16


@dataclass(frozen=True, eq=False)
class Problem:
    """All that a worker has to be sent once."""

    weights: Weights
    constraints: Constraints
    parameters: Parameters | None  # None is the automatic method
    target: int | None = None  # a proved least score

    def model(self, k: int) -> CostModel:
        return self.constraints.model(self.weights, k, self.target)


class Part(NamedTuple):
    vertices: Array  # of the whole graph
    model: CostModel


class Stage:
    """The parts of a problem that need a search. Their scores add up to that of the whole."""

    def __init__(self, problem: Problem, k: int) -> None:
        self.model = model = problem.model(k)
        self._peeling: Peeling | None = None
        self.parts = [Part(np.arange(model.n), model)]
        if problem.parameters is not None or model.bounds:
            return
        if model.interchangeable and not model.weights.signed:
            peeling = peel(model.weights.pattern, k)
            if len(peeling.peeled) >= _WORTH_PEELING * model.n:
                self._peeling = peeling
                self.parts = [Part(peeling.core, _restricted(model, peeling.core, model.target))]
        core, core_model = self.parts[0]
        groups = core_model.weights.derived("groups", lambda: _groups(core_model.weights))
        if len(groups) != 1:
            self.parts = [Part(core[group], _restricted(core_model, group)) for group in groups]

    def whole(self, pieces: list[Array]) -> Array:
        """One coloring of the graph from one of each part, at no further cost."""
        colors = np.zeros(self.model.n, np.intp)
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
    # The pattern is symmetric, and the strong search is the one that needs no transpose.
    component_of = connected_components(weights.pattern, connection="strong")[1]
    sizes = np.bincount(component_of)
    if sizes.max() > (1 - _WORTH_PEELING) * weights.n:
        return [np.arange(weights.n)]
    order = np.argsort(-sizes, kind="stable")
    group_of = np.empty(len(sizes), np.intp)
    group_of[order] = (sizes[order].cumsum() - sizes[order]) // max(
        _SMALLEST_PART, weights.n // _MOST_PARTS
    )
    return [np.flatnonzero(group_of[component_of] == group) for group in np.unique(group_of)]
