"""The default's scheme where conflicts are many or the graph is large: ever slower annealing."""

from __future__ import annotations

from typing import Any

import numpy as np

from vcolor._costs.model import CostModel
from vcolor._costs.weights import Array
from vcolor._crossover.uniform import uniform_children
from vcolor._local_search.annealing import Temperatures, anneal, temperatures_at
from vcolor._local_search.walk import Walk
from vcolor._methods.budget import Budget
from vcolor._methods.genetic import Members, Scheme

_FIRST_STEPS, _GROWTH = 8, 1.35
_FIRST_PRICING_STEPS = 1000  # the prices of hard constraints take long to learn
_FIRST_WARMTH = 0.25
_WARMTHS = (0.6, 1.0, 0.8)  # in turn, since what melts one problem only refines another


class Annealed(Scheme):
    """Each generation anneals for longer than the last, so a result is at hand at any time."""

    def __init__(self, size: int, cross: Any = uniform_children) -> None:
        self.size, self._cross = size, cross
        self._generation = 0
        self._sample: Array | None = None  # the coloring by which to set the temperatures
        self._temperatures: Temperatures | None = None

    def breed(self, model: CostModel, parents: Members, rng: np.random.Generator) -> Array:
        self._generation += 1
        self._sample, self._temperatures = parents.colors[parents.scores.argmin()].copy(), None
        if self.size == 1:
            return parents.colors
        return self._cross(model, parents.colors, np.roll(parents.colors, 1, 0), rng)

    def improve(
        self, model: CostModel, walk: Walk, rng: np.random.Generator, budget: Budget
    ) -> bool:
        if self._temperatures is None:
            sample = walk.colors[0] if self._sample is None else self._sample
            self._temperatures = temperatures_at(model, sample, rng)
            budget.charge(2000 + 10 * model.weights.recount_work)
        first_steps = _FIRST_PRICING_STEPS if model.weights.only_hard else _FIRST_STEPS
        steps = int(first_steps * _GROWTH**self._generation)
        warmth = _WARMTHS[self._generation % len(_WARMTHS)] if self._generation else _FIRST_WARMTH
        return anneal(
            model, walk, rng, budget, steps=steps, temperatures=self._temperatures, warmth=warmth
        )

    def select(self, parents: Members, children: Members) -> Members:
        return parents.unless_beaten_by(children)
