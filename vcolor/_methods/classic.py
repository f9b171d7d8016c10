"""The paper's three methods, as parts for the genetic loop."""

from __future__ import annotations

import numpy as np

from vcolor._constructions.recoloring import kicked
from vcolor._costs.model import CostModel
from vcolor._costs.weights import Array
from vcolor._crossover.gh import gh_children
from vcolor._crossover.uniform import uniform_children
from vcolor._local_search.sweeps import sweep_descent
from vcolor._local_search.tabu import tabu_search
from vcolor._local_search.vertex_descent import vertex_descent
from vcolor._local_search.walk import Walk
from vcolor._methods.budget import Budget
from vcolor._methods.genetic import Members, Scheme
from vcolor._methods.parameters import GPB, HCA, KickStart

_COLLAPSED = 0.02  # a diversity at which the members are all but one partition
_STALLED = 100  # generations with no new best mean, or as many as it took to get there
_KICK_MEMBERS = 16


class _Restarting(Scheme):
    """The paper's runs end when the population has converged. These start again."""

    def __init__(self, size: int) -> None:
        self.size = size
        self._age, self._record, self._record_age = 0, np.inf, 0

    def renew(
        self, model: CostModel, members: Members, diversity: float, rng: np.random.Generator
    ) -> Array | None:
        self._age += 1
        if members.scores.mean() < self._record:
            self._record, self._record_age = members.scores.mean(), self._age
        if diversity < _COLLAPSED or self._age > _STALLED + 2 * self._record_age:
            self._age, self._record = 0, np.inf
            return model.random_population(self.size, rng)
        return None


class Generational(_Restarting):
    """GPB: the best member stays, and children of random pairs replace all the others."""

    def __init__(self, parameters: GPB) -> None:
        super().__init__(parameters.population)
        self._parameters = parameters

    def breed(self, model: CostModel, parents: Members, rng: np.random.Generator) -> Array:
        if self._parameters.crossover is None:
            return parents.colors
        first = rng.integers(self.size, size=self.size - 1)
        second = (first + rng.integers(1, self.size, size=len(first))) % self.size
        cross = gh_children if self._parameters.crossover == "gh" else uniform_children
        return cross(model, parents.colors[first], parents.colors[second], rng)

    def improve(
        self, model: CostModel, walk: Walk, rng: np.random.Generator, budget: Budget
    ) -> bool:
        return vertex_descent(model, walk, rng, budget, patience=self._parameters.patience)

    def select(self, parents: Members, children: Members) -> Members:
        if self._parameters.crossover is None:
            return children
        elite = parents.take(parents.scores.argmin(0, keepdims=True))
        return Members(*(np.concatenate(pair) for pair in zip(elite, children, strict=True)))

    def renew(
        self, model: CostModel, members: Members, diversity: float, rng: np.random.Generator
    ) -> Array | None:
        return super().renew(model, members, diversity if self.size > 1 else 1.0, rng)


class SteadyState(_Restarting):
    """HCA: a child replaces its worse parent. All disjoint pairs breed at once, in lockstep."""

    def __init__(self, parameters: HCA) -> None:
        super().__init__(parameters.population)
        self._steps, self._pairs = parameters.steps, parameters.population // 2

    def breed(self, model: CostModel, parents: Members, rng: np.random.Generator) -> Array:
        first, second = parents.colors[: 2 * self._pairs].reshape(2, self._pairs, model.n)
        return gh_children(model, first, second, rng)

    def improve(
        self, model: CostModel, walk: Walk, rng: np.random.Generator, budget: Budget
    ) -> bool:
        if not model.weights.dense and not model.weights.reach and not walk.steps:
            # One move a step would take too long to tidy a large graph.
            sweep_descent(model, walk, rng, budget, patience=0)
        return tabu_search(model, walk, rng, budget, steps=self._steps)

    def select(self, parents: Members, children: Members) -> Members:
        pair_scores = parents.scores[: 2 * self._pairs].reshape(2, -1)
        worse = np.arange(self._pairs) + self._pairs * pair_scores.argmax(0)
        parents.colors[worse], parents.scores[worse] = children
        return parents


class Kicking(Scheme):
    """Kick-start: each member is kicked and descends, and keeps the outcome unless it is worse."""

    def __init__(self, parameters: KickStart) -> None:
        self.size, self._fraction = _KICK_MEMBERS, parameters.fraction

    def breed(self, model: CostModel, parents: Members, rng: np.random.Generator) -> Array:
        return kicked(model, parents.colors, self._fraction, rng)

    def improve(
        self, model: CostModel, walk: Walk, rng: np.random.Generator, budget: Budget
    ) -> bool:
        return vertex_descent(model, walk, rng, budget, patience=GPB.patience)

    def select(self, parents: Members, children: Members) -> Members:
        return parents.unless_beaten_by(children)


def scheme_of(parameters: GPB | HCA | KickStart) -> Scheme:
    if isinstance(parameters, GPB):
        return Generational(parameters)
    return SteadyState(parameters) if isinstance(parameters, HCA) else Kicking(parameters)
