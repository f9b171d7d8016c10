"""The state of one process's search at one k. It holds no graph, so it travels light."""

from __future__ import annotations

import numpy as np

from vcolor._constructions.recoloring import fitted
from vcolor._costs.model import INFEASIBLE
from vcolor._costs.weights import Array
from vcolor._methods.budget import Best, Budget, Status
from vcolor._methods.lineup import lineup
from vcolor._methods.parameters import Parameters
from vcolor._methods.portfolio import Experience, Portfolio
from vcolor._methods.stage import Stage


class Island:
    """A portfolio for each part of a stage. The unsolved ones take turns."""

    def __init__(
        self,
        stage: Stage,
        parameters: Parameters | None,
        starts: Array,
        last: Experience,
        rng: np.random.Generator,
    ) -> None:
        self.k, self._rng, self._turns = stage.model.k, rng, 0
        self.narrowed, self.experience = stage.narrowed, last
        if stage.model.allowed is not None:  # only the whole shows which colors are pinned
            starts = fitted(stage.model, starts, rng)
        self._portfolios = [
            Portfolio(
                model,
                lineup(model, parameters, last.effort),
                fitted(model, starts[:, vertices], rng),
                last,
            )
            for vertices, model in stage.parts
        ]

    @property
    def score(self) -> int:
        return sum(portfolio.best.score for portfolio in self._portfolios)

    def _unsolved(self, stage: Stage) -> list[int]:
        pairs = enumerate(zip(self._portfolios, stage.parts, strict=True))
        return [i for i, (portfolio, part) in pairs if portfolio.best.score > part.model.floor]

    def solved(self, stage: Stage) -> bool:
        return self.score <= stage.model.floor or not self._unsolved(stage)

    def take_turn(self, stage: Stage, budget: Budget) -> None:
        unsolved = self._unsolved(stage)
        index = unsolved[self._turns % len(unsolved)]
        self._turns += 1
        self._portfolios[index].take_turn(stage.parts[index].model, self._rng, budget)
        self.experience = self._portfolios[index].experience

    def best(self, stage: Stage) -> Best:
        return Best(
            stage.whole([portfolio.best.colors for portfolio in self._portfolios]), self.score
        )

    def population(self, stage: Stage) -> Array:
        """(P, n): the main populations of all parts, side by side."""
        parts = [portfolio.members.colors for portfolio in self._portfolios]
        rows = range(max(map(len, parts), default=1))
        return np.array([stage.whole([part[row % len(part)] for part in parts]) for row in rows])

    @property
    def status(self) -> Status:
        mean, diversity = 0.0, np.nan
        for portfolio in reversed(self._portfolios):
            scores = portfolio.members.scores
            scores = scores[scores < INFEASIBLE]
            mean += scores.mean() if len(scores) else np.nan
            diversity = portfolio.diversity
        return Status(self.k, self.score if self.score < INFEASIBLE else np.nan, mean, diversity)

    def send_member_to(self, other: Island) -> None:
        """A member at random, since sending the best would soon make the islands alike."""
        for source, target in zip(self._portfolios, other._portfolios, strict=True):
            colors, scores = source.members
            row = self._rng.integers(len(scores))
            if scores[row] < INFEASIBLE:
                target.welcome(Best(colors[row].copy(), int(scores[row])))
