"""Weighted eviction, as a search that takes turns with the populations."""

from __future__ import annotations

import numpy as np

from vcolor._costs.model import INFEASIBLE, CostModel
from vcolor._costs.weights import Array
from vcolor._local_search.eviction import Eviction, completed
from vcolor._local_search.walk import UNSCORED
from vcolor._methods.budget import Best, Budget

_MEMORY = 0.7  # of the level, from one turn to the next


class Evicting:
    def __init__(self, model: CostModel, starts: Array, rng: np.random.Generator) -> None:
        self._eviction = Eviction(model, starts[0], rng)
        self._fewest = model.n + 1
        self._guest: Best | None = None
        self.best = Best(starts[0], UNSCORED)
        self._waiting = float(self._eviction.waiting)  # lately
        self._cost_per_vertex = model.weights.typical

    @property
    def level(self) -> float:
        """The cost at which this search dwells, were its waiting vertices put in."""
        return self._waiting * self._cost_per_vertex

    def advance(self, model: CostModel, rng: np.random.Generator, budget: Budget) -> None:
        if self._guest is not None and self._guest.score < self.level / 2:
            self._eviction.start_from(model, self._guest.colors, rng)
            budget.charge(model.weights.recount_work)
        self._guest = None
        if not self._eviction.waiting:  # its last coloring failed a recount of the bounds
            self._eviction.start_from(model, model.random_population(1, rng)[0], rng)
            budget.grant(1, 1, model.weights.recount_work)
        partial, waiting = self._eviction.run(model, rng, budget)
        self._waiting += (1 - _MEMORY) * (self._eviction.waiting - self._waiting)
        if waiting < self._fewest:
            self._fewest, colors = waiting, completed(model, partial)
            score = int(model.score(colors[None])[0])
            if score < INFEASIBLE:
                self._cost_per_vertex = score / max(waiting, 1)
            budget.charge(30 + model.weights.recount_work)
            if score < self.best.score:
                self.best = Best(colors, score)

    def welcome(self, guest: Best) -> None:
        """Go on from `guest`, if it is far better than where this search dwells."""
        self._guest = guest
