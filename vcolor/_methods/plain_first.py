"""Equitable coloring from a plain coloring with as few colors as can be found.

The searches for plain colorings are far stronger than those within bounds. What they find leaves
classes to spare, into which a tabu search moves the surplus of the large ones.
"""

import numpy as np

from vcolor._constructions.recoloring import fitted
from vcolor._costs.model import CostModel
from vcolor._costs.weights import Array
from vcolor._local_search.meter import Meter
from vcolor._local_search.tabu import WITHIN_BOUNDS, tabu_search
from vcolor._local_search.walk import Walk
from vcolor._methods.eviction import Eviction
from vcolor._methods.extraction import Extraction, can_extract
from vcolor._methods.hybrid import hybrid_fits
from vcolor._methods.search import InnerTask, Scored, Search


class Tuning:
    members, steps = 6, 16  # and steps per vertex: later, the tabu search has lost the start
    plain_share = 0.5  # of the work, while a plain coloring with fewer colors is not in sight
    least_share = 1.0  # its level is known only late


def can_start_plain(model: CostModel) -> bool:
    plain = CostModel(model.weights, model.k, model.allowed)
    return model.equitable and can_extract(plain) and not plain.frustrated and hybrid_fits(model)


class PlainFirst(Search):
    follows_best = False
    least_share = Tuning.least_share

    def start(self, colorings: Array) -> None:
        plain = self.task.memory.get("plain coloring")
        usable = plain is not None and len(plain) == self.model.n and plain.max() < self.model.k
        self._plain: Array | None = plain if usable else None
        self._start = colorings[0]
        self._walk: Walk | None = None
        self._plain_lead = 0.0  # the work by which the plain search is ahead of its share
        self._search = self._search_below()

    def advance(self, budget: Meter) -> None:
        before = budget.work
        if self._plain is not None and self._plain_lead > 0:
            self._level(self._plain, budget)
            self._plain_lead -= (budget.work - before) * Tuning.plain_share
            return
        self._search.advance(budget)
        if not self._search.best.score:
            self._plain = self.task.memory["plain coloring"] = self._search.best.colors
            self._search, self._walk = self._search_below(), None
            self._plain_lead = 0 if self._plain.any() else np.inf  # one color is the fewest
        elif self._search.finished:
            self._plain_lead, self.finished = np.inf, self._plain is None
        elif self._plain is not None:
            self._plain_lead += (budget.work - before) * (1 - Tuning.plain_share)

    def offer(self, coloring: Scored) -> None:
        """Its starts are its own."""

    def _search_below(self) -> Search:
        k = self.model.k if self._plain is None else max(int(self._plain.max()), 1)
        memory = self.task.memory.setdefault("plain memory", {})
        model = CostModel(self.model.weights, k)
        kind = Extraction if model.weights.random_like else Eviction
        search = kind(InnerTask(model, self.rng, True, memory))
        start = self._start if self._plain is None else self._plain
        search.start(fitted(model, start[None], self.rng))
        return search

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
