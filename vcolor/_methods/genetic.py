"""The genetic loop. Every method is this loop, with a `Scheme` for its parts."""

from __future__ import annotations

from abc import ABC, abstractmethod
from typing import NamedTuple

import numpy as np

from vcolor._costs.model import CostModel
from vcolor._costs.weights import Array
from vcolor._crossover.alignment import diversity
from vcolor._graph.limits import check_memory
from vcolor._local_search.walk import UNSCORED, Walk
from vcolor._methods.budget import Best, Budget

_BYTES_PER_CELL, _BYTES_PER_SLOT = 3, 80  # of a member's table and of its other arrays


class Members(NamedTuple):
    colors: Array  # (P, n)
    scores: Array  # (P,)

    def take(self, rows: Array | slice) -> Members:
        return Members(self.colors[rows], self.scores[rows])

    def unless_beaten_by(self, rivals: Members, tolerance: float = 0) -> Members:
        """Each member gives way to its rival, unless that is worse by more than `tolerance`."""
        beaten = rivals.scores - self.scores <= tolerance
        colors = np.where(beaten[:, None], rivals.colors, self.colors)
        return Members(colors, np.where(beaten, rivals.scores, self.scores))


class Scheme(ABC):
    """How a population of `size` members is bred, improved and replaced."""

    size: int

    @abstractmethod
    def breed(self, model: CostModel, parents: Members, rng: np.random.Generator) -> Array:
        """Children of `parents`, which come in random order."""

    @abstractmethod
    def improve(
        self, model: CostModel, walk: Walk, rng: np.random.Generator, budget: Budget
    ) -> bool:
        """Run the local search; return False if it paused before its end."""

    @abstractmethod
    def select(self, parents: Members, children: Members) -> Members:
        """The next generation."""

    def renew(
        self, model: CostModel, members: Members, diversity: float, rng: np.random.Generator
    ) -> Array | None:
        """Founders of a new population, if this one is spent."""
        return None


def member_bytes(model: CostModel) -> int:
    cell_bytes = _BYTES_PER_CELL * (1 if model.weights.uniform and not model.bounds else 8)
    return model.n * (model.k * cell_bytes + _BYTES_PER_SLOT)


def check_population(model: CostModel, size: int) -> None:
    what = f"a population of {size:,} on {model.n:,} vertices and {model.k:,} colors"
    check_memory(what, size * member_bytes(model))


class Evolution:
    """A population that evolves whenever it is given a turn."""

    def __init__(
        self, model: CostModel, scheme: Scheme, starts: Array, rng: np.random.Generator
    ) -> None:
        check_population(model, scheme.size)
        self.scheme = scheme
        starts = starts[: scheme.size]
        others = model.random_population(scheme.size - len(starts), rng)
        self._walk = Walk(np.concatenate([starts, others]))
        self._parents: Members | None = None  # None while the founders are being improved
        self._guests: list[Best] = []
        self.best = Best(self._walk.colors[0].copy(), UNSCORED)
        self.diversity = float("nan")
        self.generations = 0
        self.level = float("inf")  # the best score that this population has reached by itself

    @property
    def members(self) -> Members:
        return self._parents or Members(self._walk.best, self._walk.scores)

    def advance(self, model: CostModel, rng: np.random.Generator, budget: Budget) -> None:
        """Run until the budget pauses, or a member cannot be bettered."""
        scheme = self.scheme
        while True:
            finished = scheme.improve(model, self._walk, rng, budget)
            if any(bound.fractional for bound in model.bounds):
                # Sizes with fractions may have drifted in the search's own sums.
                self._walk.scores[:] = model.score(self._walk.best)
                budget.charge(scheme.size * model.weights.recount_work)
            children = Members(self._walk.best, self._walk.scores)
            first = children.scores.argmin()
            self.level = min(self.level, float(children.scores[first]))
            if children.scores[first] <= self.best.score:
                self.best = Best(children.colors[first].copy(), int(children.scores[first]))
            if not finished or self.best.score <= model.floor:
                return

            members = children if self._parents is None else scheme.select(self._parents, children)
            members = self._with_guests(members).take(rng.permutation(scheme.size))
            self.diversity = diversity(members.colors, model.k)
            founders = scheme.renew(model, members, self.diversity, rng)
            self._parents = members if founders is None else None
            self._walk = Walk(scheme.breed(model, members, rng) if founders is None else founders)
            self.generations += 1
            # A generation is a move of its own, so that one in which nothing moves is not free.
            budget.grant(1, 1, 300 + 12 * model.k + scheme.size * model.n * 0.04)
            if budget.paused:
                return

    def welcome(self, guest: Best) -> None:
        """Take in a coloring from elsewhere, in place of the worst of the next generation."""
        self._guests = [*self._guests, guest][-max(self.scheme.size // 2, 1) :]

    def _with_guests(self, members: Members) -> Members:
        worst_first = np.argsort(-members.scores, kind="stable")
        for row, guest in zip(worst_first, self._guests, strict=False):
            members.colors[row], members.scores[row] = guest
        self._guests = []
        return members
