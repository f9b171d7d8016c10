"""The default's scheme where conflicts are many or the graph is large: ever slower annealing."""

from __future__ import annotations

import numpy as np

from vcolor._costs.model import CostModel
from vcolor._costs.weights import Array
from vcolor._methods.budget import Budget
from vcolor._methods.genetic import Members, Scheme
from vcolor._search.annealing import Temperatures, anneal, temperatures_at
from vcolor._search.crossover import uniform_children
from vcolor._search.walk import Walk

_FIRST_STEPS, _GROWTH = 8, 1.5
_FIRST_WARMTH = 0.25
_WARMTHS = (1.0, 0.6)  # in turn: one forgets the start, and the other refines it


class Annealed(Scheme):
    """Each generation anneals for longer than the last, so a result is at hand at any time."""

    def __init__(self, size: int) -> None:
        self.size = size
        self._generation = 0
        self._temperatures: Temperatures | None = None

    def breed(self, model: CostModel, parents: Members, rng: np.random.Generator) -> Array:
        self._generation += 1
        self._temperatures = None
        if self.size == 1:
            return parents.colors
        return uniform_children(model, parents.colors, np.roll(parents.colors, 1, 0), rng)

    def improve(
        self, model: CostModel, walk: Walk, rng: np.random.Generator, budget: Budget
    ) -> bool:
        if self._temperatures is None:
            self._temperatures = temperatures_at(model, self._sample(walk), rng)
            budget.charge(2000 + 10 * model.weights.recount_work)
        steps = int(_FIRST_STEPS * _GROWTH**self._generation)
        warmth = _WARMTHS[self._generation % 2] if self._generation else _FIRST_WARMTH
        return anneal(
            model, walk, rng, budget, steps=steps, temperatures=self._temperatures, warmth=warmth
        )

    def _sample(self, walk: Walk) -> Array:
        return self._best if self._generation else walk.colors[0]

    def renew(
        self, model: CostModel, members: Members, diversity: float, rng: np.random.Generator
    ) -> Array | None:
        self._best = members.colors[members.scores.argmin()].copy()
        return None

    def select(self, parents: Members, children: Members) -> Members:
        return parents.unless_beaten_by(children)
