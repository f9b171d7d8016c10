"""Equitable coloring from a plain coloring with as few colors as can be found.

The searches for plain colorings are far stronger than those within bounds. What they find leaves
classes to spare, into which a tabu search moves the surplus of the large ones.
"""

import numpy as np

from vcolor._constructions.recoloring import fitted, without_gaps
from vcolor._local_search.tabu import WITHIN_BOUNDS, tabu_search
from vcolor._local_search.walk import Walk
from vcolor._objective.objective import Objective
from vcolor._objective.weights import Array
from vcolor._scheduler.meter import Meter
from vcolor._searches.eviction import Eviction
from vcolor._searches.extraction import Extraction, can_extract
from vcolor._searches.search import Scored, Search, Task
from vcolor._searches.tabu_hybrid import hybrid_fits


class Tuning:
    members, steps = 6, 16  # and steps per vertex: later, the tabu search has lost the start
    least_share = 1.0  # its level is known only late


def can_start_plain(model: Objective) -> bool:
    plain = Objective(model.weights, model.k, model.allowed)
    return model.equitable and can_extract(plain) and not plain.frustrated and hybrid_fits(model)


class Rebalancing(Search):
    follows_best = False
    least_share = Tuning.least_share

    def start(self, colorings: Array) -> None:
        model, self._start = self.model, colorings[0]
        plain = self.task.memory.get("plain coloring", self._start)
        proper = plain.max() < model.k and not model.weights.cost(plain[None])[0]
        self._plain: Array | None = plain if proper else None
        self._search_lead = 0.0  # the work by which the plain search is ahead of the tabu search
        self._search_below()

    def advance(self, budget: Meter) -> None:
        before, search = budget.work, self._search
        if self._plain is not None and (self._search_lead > 0 or search.finished):
            self._level(self._plain, budget)
            self._search_lead -= budget.work - before
            return
        search.task.model = self._plain_model  # a worker is not sent it
        search.advance(budget)
        if not search.best.score:
            self._plain = self.task.memory["plain coloring"] = without_gaps(search.best.colors)
            self._search_below()
        elif self._plain is not None:
            self._search_lead += budget.work - before
        else:
            self.finished = search.finished

    def offer(self, coloring: Scored) -> None:
        """Its starts are its own."""

    @property
    def _plain_model(self) -> Objective:
        k = self.model.k if self._plain is None else int(self._plain.max())
        return Objective(self.model.weights, max(k, 1))

    def _search_below(self) -> None:
        model, memory = self._plain_model, self.task.memory.setdefault("plain memory", {})
        kind = Extraction if model.weights.quasirandom else Eviction
        self._search: Search = kind(Task(model, self.rng, True, memory))
        start = self._start if self._plain is None else self._plain
        self._search.start(fitted(model, start[None], self.rng))
        self._search.finished = model.k == 1  # only a graph without edges could do with so few
        self._walk: Walk | None = None

    def _level(self, plain: Array, budget: Meter) -> None:
        model = self.model
        walk = self._walk = self._walk or Walk(np.tile(plain, (Tuning.members, 1)))
        steps = Tuning.steps * model.n
        if tabu_search(
            model, walk, self.rng, budget, steps=steps, aspiration=False, tenure=WITHIN_BOUNDS
        ):
            self._walk = None
        if (score := int(walk.scores.min())) < self.best.score:
            self.best = Scored(walk.best[walk.scores.argmin()].copy(), score)
