"""The members that a local search is handed."""

from collections.abc import Callable
from typing import Any, TypeVar

import numpy as np

from vcolor._graph import Array
from vcolor._objective import Objective
from vcolor._scheduler.search import UNSCORED

_T = TypeVar("_T")


class Walk:
    """A local search in progress: where its members stand, and the best that each has met.

    A search can pause and go on, in another process too. Its tables stay behind, and are rebuilt.
    """

    def __init__(
        self,
        objective: Objective,
        colors: Array,
        rng: np.random.Generator,
        one_will_do: bool = False,
    ) -> None:
        """With `one_will_do`, as in a solver, it ends once any member is at the floor."""
        self.objective, self.rng, self.one_will_do = objective, rng, one_will_do
        self.colors = np.array(colors, np.intp)  # (P, n)
        self.best = self.colors.copy()
        self.scores = np.full(len(colors), UNSCORED)  # of `best`
        self.steps = 0
        self.learned: dict[str, Array] = {}  # what else the search needs to go on
        self._engine: Any = None

    def __getstate__(self) -> dict[str, Any]:
        return {**vars(self), "_engine": None}

    def engine(self, build: Callable[[], _T]) -> _T:
        """The search's tables, built on first use."""
        if self._engine is None:
            self._engine = build()
        return self._engine

    def is_settled(self, scores: Array | None = None) -> bool:
        """Whether members with these scores, or with its best, have nothing left to search for."""
        at_floor = (self.scores if scores is None else scores) <= self.objective.floor
        return bool(at_floor.any() if self.one_will_do else at_floor.all())

    def arrive(self, colors: Array, scores: Array) -> None:
        """Stand at `colors`, and keep those that are no worse than the best."""
        self.colors = colors
        better = scores <= self.scores
        self.best[better], self.scores[better] = colors[better], scores[better]
