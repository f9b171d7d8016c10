"""The default's genetic algorithm: crossover and tabu search, steered by progress and diversity."""

from __future__ import annotations

import numpy as np

from vcolor._costs.model import INFEASIBLE, CostModel
from vcolor._costs.weights import Array
from vcolor._crossover.gh import gh_children, vertex_worth
from vcolor._local_search.tabu import GALINIER_HAO, Tenure, tabu_search
from vcolor._local_search.walk import Walk
from vcolor._methods.budget import Budget
from vcolor._methods.genetic import Members, Scheme

_TOLERANCE = 0.35  # of the mean distance from the goal, by which a child may be worse
_PROGRESS, _PATIENCE = 0.03, 7  # the mean must fall by this share within so many generations
_LEAST_PROGRESS = 0.25  # and by this share of a conflict
_LENGTHEN = 2.5
_STALLS = 2  # after which the population is given up
_COLLAPSED = 0.07  # the diversity below which crossover has nothing left to combine
_RESTART_LENGTHEN = 1.3
_HASTY, _CATCH_UP = 0.5, 2.5  # a hasty start gets to a full effort in few restarts
_MOST_EFFORT = 16  # after which it starts over


def _tenure(model: CostModel) -> Tenure:
    if model.frustrated:  # a tenure in proportion to the conflicted vertices would ban every move
        return Tenure(10 + model.n / 10, 0)
    # All the vertices of a class that is too full count as conflicted.
    return Tenure(10, 0.25) if model.bounds else GALINIER_HAO


class Steered(Scheme):
    """Each member is crossed with a random other, and its child may take its place.

    No member is chosen for its cost, since selection only hastens the collapse. A child may be a
    little worse than its parent, the less so the nearer the goal. When the mean cost stalls, that
    tolerance halves and the tabu searches grow longer. When that does not help, or the members have
    become alike, the population starts again, with longer searches than it began with.
    """

    def __init__(self, size: int, steps: int, effort: float = 1.0) -> None:
        """`effort` scales the searches; well below 1 it also halves the population."""
        self._full_size, self._full_steps = size, steps
        self._found(effort)

    def _found(self, effort: float) -> None:
        self.effort, self._steps = effort, effort * self._full_steps
        self.size = self._full_size if effort > _HASTY else max(self._full_size // 2, 2)
        self._tolerance = 0.0
        self._record, self._idle, self._stalls = np.inf, 0, 0

    @property
    def stalled(self) -> bool:
        return self._stalls > 0

    def breed(self, model: CostModel, parents: Members, rng: np.random.Generator) -> Array:
        mates = np.roll(parents.colors, 1, 0)
        return gh_children(model, parents.colors, mates, rng, vertex_worth(model.weights))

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
        self._tolerance = _TOLERANCE * scale / (1 + self._stalls)
        self._idle += 1
        if distance < self._record - max(
            _PROGRESS * scale, _LEAST_PROGRESS * model.weights.typical
        ):
            self._record, self._idle = distance, 0
        elif self._idle >= _PATIENCE:
            self._idle, self._stalls = 0, self._stalls + 1
            self._steps *= _LENGTHEN
        if diversity > _COLLAPSED and self._stalls < _STALLS:
            return None
        effort = max(self.effort * _RESTART_LENGTHEN, min(self.effort * _CATCH_UP, 1))
        self._found(effort if effort <= _MOST_EFFORT else 1)
        return model.random_population(self.size, rng)
