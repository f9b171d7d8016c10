"""From a greedy coloring down, each number of colors started from the last."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from vcolor._bounds.bipartite import bipartition
from vcolor._bounds.clique import clique_work, large_clique
from vcolor._constructions.constrained import constrained_colorings
from vcolor._constructions.orders import iterated_greedy
from vcolor._constructions.packing import packed
from vcolor._constructions.recoloring import fitted, without_gaps
from vcolor._constructions.starts import starting_colorings
from vcolor._costs.constraints import Impossible
from vcolor._costs.weights import Array
from vcolor._methods.attempt import Attempt
from vcolor._methods.budget import PROVED, Budget, Status
from vcolor._methods.lineup import TooLarge, check_method
from vcolor._methods.portfolio import Experience
from vcolor._methods.stage import Problem, Stage
from vcolor._methods.team import Team

_IDLE_PASSES = 3  # of iterated greedy, which only a graph too large for tables is given
_CLIQUE_SEARCHES = 8
_CLIQUES_PER_SLICE = 1 / 16  # the share of a first slice that one more clique search takes
_SIDE_SHARE = 1 / 8  # of a slice, for a k other than the next


class Ladder:
    """Records proper colorings in the budget, with their number of colors as the score."""

    def __init__(
        self, problem: Problem, rng: np.random.Generator, team: Team | None, budget: Budget
    ) -> None:
        self._problem, self._rng, self._team, self._budget = problem, rng, team, budget
        self._weights, self._constraints = problem.weights, problem.constraints
        self._loose: Array | None = None  # the best proper coloring, whatever its class bounds
        self._starts = np.empty((0, self._weights.n), np.intp)
        self._experience = Experience(effort=0)  # the first colors come off with little
        self._next: Attempt | None = None  # the attempt at one color fewer, while it goes on
        self._ruled_out: set[int] = set()
        self._impossible: set[int] = set()  # those of them for which it is proved
        self._clique_searches = 0

    @property
    def _count(self) -> int:
        return self._budget.best.score if self._budget.best else self._weights.n + 1

    @property
    def _finished(self) -> bool:
        if self._count <= self._budget.lower_bound:
            self._budget.stop(PROVED)
        return self._budget.over

    def descend(self, initial: Array | None) -> None:
        budget = self._budget
        budget.lower_bound = self._constraints.fewest_colors(self._weights.degrees)
        check_method(
            self._problem.model(max(self._constraints.n_pinned, 1)), self._problem.parameters
        )
        if initial is not None:
            for colors in initial:
                self._offer(colors)
        self._construct()
        assert self._loose is not None
        best = (
            budget.best.colors if budget.best and not self._constraints.equitable else self._loose
        )
        self._starts = np.concatenate(
            [best[None], initial if initial is not None else self._starts]
        )

        first_slice = work = clique_work(self._weights.pattern) / _CLIQUES_PER_SLICE
        turn = 0
        while not self._finished:
            if any(self._try(k, share * work) for k, share in self._candidates(turn)):
                work, turn = first_slice, 0
            elif not self._finished:
                self._find_clique()
                work, turn = 2 * work, turn + 1
        if self._count <= budget.lower_bound:
            budget.stop(PROVED, override=True)

    def _construct(self) -> None:
        pattern, budget = self._weights.pattern, self._budget
        sides = bipartition(pattern)
        least = 3 if sides is None else int(sides.max(initial=-1)) + 1
        budget.lower_bound = max(budget.lower_bound, least)
        for colors in starting_colorings(pattern, self._rng) if sides is None else [sides]:
            self._offer_within_constraints(colors)
            if not self._clique_searches and not self._finished:
                self._find_clique()
            if self._finished:
                return
        idle = 0
        while not self._weights.dense and idle < _IDLE_PASSES and not self._finished:
            assert self._loose is not None
            count = self._count
            self._offer_within_constraints(iterated_greedy(pattern, self._loose, self._rng))
            budget.charge(8 * self._weights.recount_work)
            idle = 0 if self._count < count else idle + 1

    def _offer_within_constraints(self, colors: Array) -> None:
        variants = constrained_colorings(self._weights.pattern, colors, self._constraints)
        loose = next(variants)
        if self._loose is None or loose.max(initial=0) <= self._loose.max(initial=0):
            self._loose = loose
            if not self._offer(loose):
                for variant in variants:
                    self._offer(variant)

    def _offer(self, colors: Array) -> bool:
        """Record a coloring if a recount finds it proper and within the constraints."""
        colors = without_gaps(colors)
        count = int(colors.max(initial=-1)) + 1
        proper = not self._weights.cost(colors[None])[0]
        if not proper or not self._constraints.met_by(colors, count):
            return False
        if count < self._count:
            self._budget.log(Status(count, 0, np.nan, np.nan))
            self._budget.record(colors, count)
        return True

    def _find_clique(self) -> None:
        if self._clique_searches < _CLIQUE_SEARCHES:
            self._clique_searches += 1
            clique = large_clique(self._weights.pattern, self._rng, target=self._count)
            self._budget.lower_bound = max(self._budget.lower_bound, len(clique))
            self._budget.charge(clique_work(self._weights.pattern))

    def _candidates(self, turn: int) -> Iterator[tuple[int, float]]:
        """The numbers of colors to try, each with its share of a slice of work.

        An equitable coloring can exist for one k and not for the next, and the first one found may
        have far too many colors. So there, others are tried beside the next one down.
        """
        lowest, below = int(self._budget.lower_bound), self._count - 1
        if not self._constraints.equitable:
            yield below, 1
            return
        assert self._loose is not None
        first, step = max(lowest, int(self._loose.max()) + 1), 0
        while first + step < below:
            yield first + step, 1 if not turn else _SIDE_SHARE
            step = 2 * step or 1
        yield below, 1
        if below > lowest:
            yield below - 1 - turn % (below - lowest), _SIDE_SHARE

    def _try(self, k: int, work: float) -> bool:
        """Whether this much more work at k gives a coloring."""
        if self._finished or k in self._ruled_out:
            self._stop_if_all_ruled_out()
            return False
        try:
            attempt = self._next if self._next and self._next.k == k else self._attempt(k)
        except (Impossible, TooLarge) as reason:
            self._rule_out(k, proved=isinstance(reason, Impossible))
            return False
        if k == self._count - 1:
            self._next = attempt
        for _ in attempt.run(self._budget, work):
            pass
        if not attempt.solved:
            return False
        colors, self._experience, self._next = attempt.best().colors, attempt.experience, None
        self._starts = np.concatenate([colors[None], attempt.population()[1:]])
        return self._offer(colors)

    def _attempt(self, k: int) -> Attempt:
        try:
            starts, model = self._starts, self._problem.model(k)
            check_method(model, self._problem.parameters)
        except ValueError as error:
            if self._problem.parameters is not None and not self._constraints.equitable:
                raise  # a smaller population would do, and every later k is smaller
            raise TooLarge(error) from None
        given = self._constraints
        if given.equitable and (given.fixed is not None or given.capacity is not None):
            packed(model, fitted(model, starts[:1], self._rng)[0], self._rng)
        stage = Stage(self._problem, k, only_proper=True)
        return Attempt(self._problem, stage, starts, self._rng, self._team, self._experience)

    def _rule_out(self, k: int, proved: bool) -> None:
        self._ruled_out.add(k)
        if proved:
            self._impossible.add(k)
        if proved and not self._constraints.equitable:  # then fewer colors will not do either
            self._budget.lower_bound = max(self._budget.lower_bound, k)
        while self._budget.lower_bound in self._impossible:
            self._budget.lower_bound += 1

    def _stop_if_all_ruled_out(self) -> None:
        open_counts = range(int(self._budget.lower_bound), self._count)
        if not self._constraints.equitable or self._ruled_out.issuperset(open_counts):
            self._budget.stop("a search with fewer colors would not fit in memory")
