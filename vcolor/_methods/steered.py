"""The default's genetic algorithm: crossover and tabu search, steered by progress and diversity."""

from __future__ import annotations

import numpy as np

from vcolor._costs.model import INFEASIBLE, CostModel
from vcolor._costs.weights import Array
from vcolor._methods.budget import Budget
from vcolor._methods.genetic import Members, Scheme
from vcolor._search.crossover import gh_children, vertex_worth
from vcolor._search.tabu import GALINIER_HAO, Tenure, tabu_search
from vcolor._search.walk import Walk

_TOLERANCE = 1 / 6  # of the mean distance from the goal, by which a child may be worse
_PROGRESS, _PATIENCE = 0.03, 7  # the mean must fall by this share within so many generations
_LENGTHEN = 2.0
_STALLS = 3  # after which the population is given up
_COLLAPSED = 0.07  # the diversity below which crossover has nothing left to combine
_RESTART_LENGTHEN = 1.3
_LONGEST = 32  # times the first length, after which the lengths start over


def _tenure(model: CostModel) -> Tenure:
    if model.frustrated:  # a tenure in proportion to the conflicted vertices would ban every move
        return Tenure(10 + model.n / 10, 0)
    # All the vertices of a class that is too full count as conflicted.
    return Tenure(10, 0.25) if model.bounds else GALINIER_HAO


class Steered(Scheme):
    """Each member is crossed with a random other, and its child may take its place.

    No member is chosen for its cost, since selection only hastens the collapse. A child may be a
    little worse than its parent, the less so the nearer the goal. When the mean cost stalls the
    tabu searches grow longer. When that does not help, or the members have become alike, the
    population starts again, with longer searches than it began with.
    """

    def __init__(self, size: int, steps: int) -> None:
        self.size = size
        self._shortest = self._founding_steps = self._steps = float(steps)
        self._tolerance = 0.0
        self._record, self._idle, self._stalls = np.inf, 0, 0

    def breed(self, model: CostModel, parents: Members, rng: np.random.Generator) -> Array:
        mates, worth = np.roll(parents.colors, 1, 0), None
        if not model.frustrated:
            own_worth = vertex_worth(model, parents.colors)
            worth = own_worth, np.roll(own_worth, 1, 0)
        return gh_children(model, parents.colors, mates, rng, worth)

    def improve(
        self, model: CostModel, walk: Walk, rng: np.random.Generator, budget: Budget
    ) -> bool:
        steps, tenure = int(self._steps), _tenure(model)
        return tabu_search(model, walk, rng, budget, steps=steps, aspiration=False, tenure=tenure)

    def select(self, parents: Members, children: Members) -> Members:
        return parents.unless_beaten_by(children, self._tolerance)

    def renew(
        self, model: CostModel, members: Members, diversity: float, rng: np.random.Generator
    ) -> Array | None:
        feasible = members.scores[members.scores < INFEASIBLE]
        scores = feasible if len(feasible) else members.scores - INFEASIBLE
        distance = scores.mean() - model.floor
        # In a frustrated problem, the goal is unknown and far above the floor.
        scale = scores.std() if model.frustrated else distance
        self._tolerance = _TOLERANCE * scale
        self._idle += 1
        if distance < self._record - _PROGRESS * scale:
            self._record, self._idle = distance, 0
        elif self._idle >= _PATIENCE:
            self._idle, self._stalls = 0, self._stalls + 1
            self._steps *= _LENGTHEN
        if diversity > _COLLAPSED and self._stalls < _STALLS:
            return None
        self._founding_steps *= _RESTART_LENGTHEN
        if self._founding_steps > _LONGEST * self._shortest:
            self._founding_steps = self._shortest
        self._steps = self._founding_steps
        self._record, self._idle, self._stalls = np.inf, 0, 0
        return model.random_population(self.size, rng)
