"""The default's genetic algorithm: crossover and tabu search, steered by progress and diversity."""

from __future__ import annotations

import numpy as np

from vcolor._costs.model import INFEASIBLE, CostModel
from vcolor._costs.weights import Array
from vcolor._methods.budget import Budget
from vcolor._methods.genetic import Members, Scheme
from vcolor._search.crossover import gh_children
from vcolor._search.tabu import GALINIER_HAO, Tenure, tabu_search
from vcolor._search.walk import Walk

_NEAR = 10  # conflicts from the goal, within which a worse child no longer replaces its parent
_PATIENCE = 12  # generations without a new best mean, after which the searches lengthen
_LENGTHEN = 1.3
_COLLAPSED = 0.1  # the diversity below which crossover has nothing left to combine
_STALLS = 3  # in a row, after which the population is given up
_RESTART_LENGTHEN = 1.5
_LONGEST = 64  # times the first length, after which the lengths start over


class Steered(Scheme):
    """Each member is crossed with a random other, and its child may take its place.

    No member is chosen for its cost, since selection only hastens the collapse. Far from the goal
    a child always replaces its parent, which keeps the population moving; near it, only if it is no
    worse. When the mean cost stalls the tabu searches grow longer, and when that does not help, or
    the members have become alike, the population starts again with longer ones.
    """

    def __init__(self, size: int, steps: int) -> None:
        self.size = size
        self._shortest = self._founding_steps = self._steps = float(steps)
        self._tolerance = 0.0
        self._record, self._idle, self._stalls = np.inf, 0, 0

    def breed(self, model: CostModel, parents: Members, rng: np.random.Generator) -> Array:
        return gh_children(model, parents.colors, np.roll(parents.colors, 1, 0), rng)

    def improve(
        self, model: CostModel, walk: Walk, rng: np.random.Generator, budget: Budget
    ) -> bool:
        # With most vertices in conflict, a tenure in proportion to them would ban every move.
        tenure = Tenure(10 + model.n / 10, 0) if model.frustrated else GALINIER_HAO
        steps = int(self._steps)
        return tabu_search(model, walk, rng, budget, steps=steps, aspiration=False, tenure=tenure)

    def select(self, parents: Members, children: Members) -> Members:
        return parents.unless_beaten_by(children, self._tolerance)

    def renew(
        self, model: CostModel, members: Members, diversity: float, rng: np.random.Generator
    ) -> Array | None:
        mean = members.scores.mean()
        far = not model.frustrated and mean - model.floor > _NEAR * model.weights.typical
        self._tolerance = INFEASIBLE / 2 if far else 0
        self._idle = 0 if mean < self._record else self._idle + 1
        if mean < self._record:
            self._record, self._stalls = mean, 0
        if self._idle >= _PATIENCE:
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
