"""From a greedy coloring down, each number of colors started from the last."""

from abc import abstractmethod
from collections.abc import Generator, Iterator

import numpy as np

from vcolor._bounds.clique import clique_work, is_in_odd_wheel
from vcolor._goals.clique_search import CliqueRounds
from vcolor._goals.goal import FORCED, Goal, Resources
from vcolor._objective.constraints import Impossible
from vcolor._objective.objective import INFEASIBLE, Objective
from vcolor._objective.weights import Array
from vcolor._portfolio.lineup import TooLarge
from vcolor._portfolio.search_at_k import Problem, SearchAtK
from vcolor._scheduler.budget import EXHAUSTED

_TOO_LARGE = "a search with fewer colors would not fit in memory"


class Tuning:
    first_slice = 16  # times the work of a clique search, between changes of an equitable k
    setup, setup_per_cell = 500, 0.01  # the work of a k that is refuted before its search


class DescentOverK(Goal):
    descending = True

    def __init__(self, problem: Problem, resources: Resources) -> None:
        super().__init__(problem, resources)
        self._constraints = problem.constraints
        self._starts = np.empty((0, self._weights.n), np.intp)  # for the next search
        self._next: SearchAtK | None = None  # the search at one color fewer, while it goes on
        self._refuted: dict[int, str] = {}  # values of k, and the proof that they will not do
        self._given_up: dict[int, str] = {}  # others, and why
        self._failed_work: dict[int, float] = {}  # the latest slice that each k has had in vain
        self._cliques = CliqueRounds(self._weights, self._budget, self._rng)

    @abstractmethod
    def _construct(self, initial: Array | None) -> None:
        """Set the first bound, and record the first colorings."""

    @abstractmethod
    def _starts_for(self, model: Objective) -> Array:
        """The colorings (P, n) to search from. Classes beyond the model's k are dissolved."""

    def _bound_by(self, clique: Array) -> None:
        self._raise_bound(len(clique), f"a clique of {len(clique)} vertices")
        is_largest = self.lower_bound == len(clique) < self._best_score
        if is_largest and is_in_odd_wheel(self._weights.pattern, clique):
            self._raise_bound(len(clique) + 1, "an odd wheel")

    def _candidates(self, failures: int) -> Iterator[tuple[int, float]]:
        """The numbers of colors to try, each with its share of a slice of work."""
        yield self._best_score - 1, 1

    def run(self, initial: Array | None) -> None:
        for _ in self.steps(initial):
            pass

    def steps(self, initial: Array | None) -> Iterator[None]:
        """`run`, which yields after the constructions and between turns."""
        self._construct(initial)
        yield
        first_slice = Tuning.first_slice * clique_work(self._weights.pattern)
        work, failures = first_slice, 0
        while not self._finished:
            for k, share in self._candidates(failures):
                if (yield from self._try(k, share * work)):
                    work, failures = first_slice, 0
                    break
            else:
                if not self._finished and (reason := self._dead_end()):
                    self._budget.stop(reason)
                work, failures = 2 * work, failures + 1

    def _recount(self, colors: Array) -> tuple[int, int]:
        k = int(colors.max(initial=-1)) + 1 + self._constraints.margin
        valid = not self._weights.cost(colors[None])[0] and self._constraints.met_by(colors, k)
        return k, 0 if valid else INFEASIBLE

    def _raise_bound(self, colors: int, proof: str) -> None:
        super()._raise_bound(colors, proof)
        while self.lower_bound in self._refuted:
            self.lower_bound, self._proof = self.lower_bound + 1, self._refuted[self.lower_bound]

    def _seek_clique_if_due(self) -> None:
        if self._budget.work >= self._cliques.due and not self._finished:
            self._bound_by(self._cliques.play(self._best_score))

    def _try(self, k: int, work: float) -> Generator[None, None, bool]:
        """Whether this much more work at k gives a coloring."""
        repeats = k < self._best_score - 1 and work <= self._failed_work.get(k, 0)
        if self._finished or self._is_closed(k) or repeats:
            return False
        try:
            search = self._search_at(k)
        except Impossible:
            self._budget.spend(Tuning.setup + Tuning.setup_per_cell * k * self._weights.n)
            self._refute(k, FORCED)
            return False
        except TooLarge:
            self._given_up[k] = _TOO_LARGE
            return False
        for _ in self._turns(search, work):
            for each in search.searches:
                self._raise_bound(each.least_colors, each.proof)
            if search.least_conflicts:
                self._refute(k, search.proof)
            if self._is_closed(k):
                self._budget.population = None  # which is of no use to go on from
                return False
            if not search.solved:
                self._seek_clique_if_due()
                yield
        if not search.solved:
            self._failed_work[k] = work
            if search.finished:
                self._given_up[k] = EXHAUSTED
            return False
        colors, self._memory, self._next = search.best().colors, search.memory, None
        self._memory["values of k solved"] = self._memory.get("values of k solved", 0) + 1
        self._starts = np.concatenate([colors[None], search.population()[1:]])
        return self._record(colors)

    def _search_at(self, k: int) -> SearchAtK:
        if self._next and self._next.reduction.model.k == k:
            return self._next
        try:
            model = self.problem.model(k)
            self._check_method(model)
        except ValueError as error:
            if self.problem.parameters is not None and not self._constraints.equitable:
                raise  # a smaller population would do, and every later k is smaller
            raise TooLarge(error) from None
        starts, self._memory["least colors"] = self._starts_for(model), self.lower_bound
        search = self._search_of(self.problem.reduction(model, only_proper=True), starts)
        if k == self._best_score - 1:
            self._next = search
        return search

    def _refute(self, k: int, proof: str) -> None:
        self._refuted[k] = proof
        # Then fewer will not do either, unless the coloring is to be equitable.
        self._raise_bound(0 if self._constraints.equitable else k + 1, proof)

    def _is_closed(self, k: int) -> bool:
        return k < self.lower_bound or k in self._refuted or k in self._given_up

    def _dead_end(self) -> str | None:
        """Why no k is left to try, if none is."""
        lowest = self.lower_bound if self._constraints.equitable else self._best_score - 1
        none_left = all(map(self._is_closed, range(lowest, self._best_score)))
        return self._given_up[lowest] if none_left else None
