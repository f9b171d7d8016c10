"""From a greedy coloring down, each number of colors started from the last."""

import math
from abc import abstractmethod
from collections.abc import Generator, Iterator

import numpy as np

from vcolor._bounds.clique import clique_work, is_in_odd_wheel
from vcolor._goals.clique_search import clique_rounds
from vcolor._goals.goal import FORCED, Goal, Resources
from vcolor._graph import Array
from vcolor._objective import INFEASIBLE, Impossible, Objective
from vcolor._portfolio.lineup import TooLarge
from vcolor._portfolio.problem import Problem
from vcolor._portfolio.search_at_k import SearchAtK
from vcolor._scheduler import EXHAUSTED, Claim, Status, Steps
from vcolor._scheduler.meter import GRACE

_TOO_LARGE = "a search with fewer colors would not fit in memory"


class DescentOverK(Goal):
    """The least k at which the objective can be 0. A coloring's score is its k."""

    def __init__(self, problem: Problem, resources: Resources) -> None:
        super().__init__(problem.with_facts(within_reach=True), resources)
        self._constraints, self._memory.descending = problem.constraints, True
        self._starts = np.empty((0, self._graph.n), np.intp)  # for the next search
        self._begun: dict[int, Iterator[SearchAtK]] = {}  # the search just below the best k
        self._refuted: dict[int, str] = {}  # values of k, and the proof that they will not do
        self._given_up: dict[int, str] = {}  # others, and why
        graph, rng, n_colors = self._graph, self._rng, lambda: self._best_score
        self._cliques = Steps(clique_rounds(graph, rng, self._budget, n_colors, self._bound_by))

    @abstractmethod
    def _construct(self, initial: Array | None) -> None:
        """Set the first bound, and record the first colorings."""

    @abstractmethod
    def _starts_for(self, objective: Objective) -> Array:
        """The colorings (P, n) to search from. Classes beyond the objective's k are dissolved."""

    def _attempts(self) -> Iterator[tuple[int, float]]:
        """The values of k to try in turn until one succeeds, each with its work. It never ends."""
        while True:
            yield self._best_score - 1, math.inf

    def _bound_by(self, clique: Array) -> None:
        self._raise_bound(len(clique), f"a clique of {len(clique)} vertices")
        is_largest = self.lower_bound == len(clique) < self._best_score
        is_timely = self._budget.affords(10 * self._graph.pass_work - GRACE)
        if is_largest and is_timely and is_in_odd_wheel(self._graph, clique):
            self._raise_bound(len(clique) + 1, "an odd wheel")

    def start(self, initial: Array | None) -> None:
        self._construct(initial)
        self._scheduler.add(Steps(self._descend()))
        self._scheduler.add(self._cliques, clique_work(self._graph))  # a quick proof spares them

    def _recount(self, colors: Array) -> tuple[int, Status]:
        k = int(colors.max(initial=-1)) + 1 + self._constraints.margin
        cost = self.problem.objective.cost(colors[None])[0]
        return k if not cost and self._constraints.met_by(colors, k) else INFEASIBLE, Status(k, 0)

    def _raise_bound(self, colors: int, proof: str) -> None:
        super()._raise_bound(colors, proof)
        while self.lower_bound in self._refuted:
            self.lower_bound, self._proof = self.lower_bound + 1, self._refuted[self.lower_bound]

    def _descend(self) -> Iterator[Claim]:
        attempts = self._attempts()
        while not (reason := self._dead_end()):
            k, work = next(attempts)
            if not self._has_time_to_search(k):
                return
            if not self._is_closed(k) and (yield from self._attempt(k, work)):
                attempts = self._attempts()
            yield Claim()
        self._budget.stop(reason)

    def _attempt(self, k: int, work: float) -> Generator[Claim, None, bool]:
        """Whether this much more work at k gives a coloring."""
        turns, until = self._begun.get(k) or self._turns_at(k), None
        if k == self._best_score - 1:
            self._begun = {k: turns}
        for search in turns:  # the same search, after one more turn each time
            until, proof = until or self._budget.work + work, search.proof
            self._raise_bound(proof.colors, proof.method)
            if proof.conflicts:
                self._refute(k, proof.method)
            elif search.solved:
                return self._go_on_from(search)
            elif search.finished:
                self._given_up[k] = EXHAUSTED
            if k < self.lower_bound or k in self._refuted:
                self._budget.population = None  # which is of no use to go on from
            if self._is_closed(k) or self._budget.work >= until:
                break
            yield Claim()
            if self._is_closed(k):  # by a clique, or by a coloring from elsewhere
                break
        return False

    def _turns_at(self, k: int) -> Iterator[SearchAtK]:
        """There are none if k is seen at once to be impossible, or too large."""
        try:
            objective = self._objective_at(k)
            starts, self._memory.least_colors = self._starts_for(objective), self.lower_bound
            yield from self._turns(self.problem.reduction(objective, only_proper=True), starts)
        except Impossible:
            self._budget.charge_as_moves(500 + 0.01 * k * self._graph.n)
            self._refute(k, FORCED)
        except TooLarge:
            self._given_up[k] = _TOO_LARGE

    def _objective_at(self, k: int) -> Objective:
        try:
            objective = self.problem.at(k)
            self._check_method(objective)
        except ValueError as error:
            if self.problem.method is not None and not self._constraints.equitable:
                raise  # a smaller population would do, and every later k is smaller
            raise TooLarge(error) from None
        return objective

    def _go_on_from(self, search: SearchAtK) -> bool:
        colors, self._memory, self._begun = search.best().colors, search.memory, {}
        self._memory.n_solved += 1
        self._starts = np.concatenate([colors[None], search.population()[1:]])
        return self._record(colors)

    def _refute(self, k: int, proof: str) -> None:
        self._refuted[k] = proof
        # Then fewer will not do either, unless the coloring is to be equitable.
        self._raise_bound(0 if self._constraints.equitable else k + 1, proof)

    def _is_closed(self, k: int) -> bool:
        is_of_use = self.lower_bound <= k < self._best_score
        return not is_of_use or k in self._refuted or k in self._given_up

    def _dead_end(self) -> str | None:
        """Why no k is left to try, if none is."""
        lowest = self.lower_bound if self._constraints.equitable else self._best_score - 1
        none_left = all(map(self._is_closed, range(lowest, self._best_score)))
        return self._given_up[lowest] if none_left else None
